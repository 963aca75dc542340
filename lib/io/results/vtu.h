/* VTK's XML format for unstructured grids, with appended binary data. */
#ifndef CT_IO_VTU_H
#define CT_IO_VTU_H

#include <contact/mesh.h>

#include "io/results/sink.h"

typedef enum ct_vtu_type { CT_FLOAT64, CT_INT64, CT_INT32, CT_UINT8 } ct_vtu_type;

typedef struct ct_vtu_array {
  const char *name; /* Cut to 64 bytes; all but letters, digits and "-." become underscores. */
  ct_vtu_type type;
  int32_t components;
  const void *values;
  bool repetitive; /* Mostly runs of one byte, which deflate quickly and to almost nothing. */
} ct_vtu_array;

/* Writes a mesh with `count` arrays: first `at_nodes` of values at its nodes, then the rest, of
 * values in its cells. */
contact_status ct_vtu_write(ct_sink *sink, const contact_mesh *mesh, int32_t count,
                            int32_t at_nodes, const ct_vtu_array *arrays);

#endif
