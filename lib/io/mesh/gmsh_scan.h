/* The words and numbers of an MSH file, as text or as bytes. */
#ifndef CT_IO_GMSH_SCAN_H
#define CT_IO_GMSH_SCAN_H

#include "io/text/source.h"

enum { CT_SECTION_SIZE = 64 };

typedef struct ct_scan {
  ct_place *place;
  const char *at, *end; /* There is a zero at `end`. */
  char section[CT_SECTION_SIZE];
  bool binary;  /* The next numbers are bytes. */
  bool swapped; /* Their byte order is not this machine's. */
  int32_t size_bytes;
} ct_scan;

/* Reads the next "$Name" into `section`, which is left empty at the end of the file. */
contact_status ct_scan_open(ct_scan *scan);

/* Reads the section's "$EndName", which must come next. */
contact_status ct_scan_close(ct_scan *scan);

/* Moves to the section's "$EndName". */
void ct_scan_skip_section(ct_scan *scan);

/* In text, moves past the end of the line, on which nothing may be left. */
contact_status ct_scan_end_line(ct_scan *scan);

/* The rest of the line, without spaces or quotes round it. */
ct_bytes ct_scan_name(ct_scan *scan, ct_arena *arena);

/* What the format calls an int, a size_t and a double. */
contact_status ct_scan_int(ct_scan *scan, int64_t *value);
contact_status ct_scan_size(ct_scan *scan, int64_t *value);
contact_status ct_scan_reals(ct_scan *scan, int64_t count, double *values);

/* Refuses a count of `what` that the rest of the file cannot hold, at `numbers` numbers each. */
contact_status ct_scan_check_count(const ct_scan *scan, const char *what, int64_t count,
                                   int32_t numbers);

/* A size_t, checked in that way. */
contact_status ct_scan_count(ct_scan *scan, const char *what, int32_t numbers, int64_t *count);

/* A count, and that many ints, which are dropped. */
contact_status ct_scan_skip_ints(ct_scan *scan, const char *what, int32_t each);

#endif
