/* A case while it is read. Each topic has a file, and a line in the table of case.c. */
#ifndef CT_IO_CASE_H
#define CT_IO_CASE_H

#include <contact/io.h>

#include "io/case/value.h"
#include "io/text/lookup.h"

struct contact_case {
  ct_arena arena;
  const char *title;
  contact_field_output fields;
  bool no_report;
  contact_mesh *mesh;
  contact_model *model;
  contact_options *options;
};

typedef struct ct_reading {
  contact_case *input;
  ct_arena *kept; /* Lives as long as the case. */
  ct_arena *scratch;
  const ct_node *root;
  const char *solver;    /* Replaces the case's own, if set. */
  const char *only_part; /* The name of the mesh's part, if it has just one. */
  int32_t dimension;
  int32_t contacts; /* Read so far. */
  /* By ct_name_key: the names of contacts, and the groups of cells and of points that a mesh file
   * calls the same as one of another dimension, under that plain name. */
  ct_lookup contact_names, regions, points;
} ct_reading;

/* A group's name as the mesh knows it. NULL `node` leaves `name` as it is. */
contact_status ct_case_group(const ct_reading *reading, const ct_node *node, const char **name);

/* The `amplitude` of an entry, if it has one. */
contact_status ct_case_amplitude(ct_reading *reading, const ct_node *entry,
                                 contact_amplitude *amplitude);

/* These take the value of a key of the case. */
contact_status ct_case_mesh(ct_reading *reading, const ct_node *node);
contact_status ct_case_time(ct_reading *reading, const ct_node *node);
contact_status ct_case_formulation(ct_reading *reading, const ct_node *node);
contact_status ct_case_error(ct_reading *reading, const ct_node *node);
contact_status ct_case_solver(ct_reading *reading, const ct_node *node); /* NULL if absent. */

/* Like ct_case_solver, but the caller owns the options, also after a failure. */
contact_status ct_case_options(ct_reading *reading, const ct_node *node);

/* These take one entry of a list. */
contact_status ct_case_material(ct_reading *reading, const ct_node *entry);
contact_status ct_case_support(ct_reading *reading, const ct_node *entry);
contact_status ct_case_load(ct_reading *reading, const ct_node *entry);
contact_status ct_case_contact(ct_reading *reading, const ct_node *entry);

#endif
