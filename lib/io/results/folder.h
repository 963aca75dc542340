/* The folder of results: what in it is ours, and what an earlier run left there. */
#ifndef CT_IO_FOLDER_H
#define CT_IO_FOLDER_H

#include "core/base.h"

enum { CT_FILE_NAME_SIZE = 128 };

/* Every file of ours starts with one of these, which is how a later run knows it. */
#define CT_SUMMARY_START "{\"generator\": \"libcontact\","
#define CT_XML_START "<?xml version=\"1.0\"?>\n<!-- libcontact -->\n"
#define CT_SOLUTION_START "r,u\n"
#define CT_REPORT_START "<!DOCTYPE html>\n<!-- libcontact -->\n"
#define CT_TABLE_START                                                                             \
  "time,x,y,z,area,gap,pressure,shear_x,shear_y,shear_z,slip_x,slip_y,slip_z,state\n"

/* In the summary, each table has a line that starts like this, and goes on with the name of its
 * file. */
#define CT_TABLE_ENTRY "  {\"file\": \""

#define CT_SUMMARY_FILE "summary.json"
#define CT_SOLUTION_FILE "solution.csv"
#define CT_REPORT_FILE "report.html"
#define CT_SERIES_FILE "result.pvd"

/* The name of a file while it is written. */
#define CT_PARTIAL_FORMAT ".%s.part"

typedef struct ct_folder {
  contact_context *context;
  char *path;
  int descriptor;
  bool *made; /* For each length, whether that much of `path` is a folder that we made. */
} ct_folder;

/* Makes and locks a folder. When `arena` closes, unfinished files go, and so do the folders that
 * were made, if they are empty. */
contact_status ct_folder_open(ct_arena *arena, const char *path, ct_folder **out);

/* Fails if a file called `name` is there and is not one of our results. */
contact_status ct_folder_claim(const ct_folder *folder, const char *name);

/* The same for result-NNNN.vtu, up to number `last`. */
contact_status ct_folder_claim_fields(const ct_folder *folder, int32_t last);

/* Removes the results of an earlier run. */
contact_status ct_folder_clear(const ct_folder *folder);

/* Sets the message for an errno value met while writing `name`, and yields the status. */
contact_status ct_folder_fail(const ct_folder *folder, const char *name, int error);

#endif
