/* The discrete contact problem, as its owner gave it. */
#ifndef CT_SYSTEM_H
#define CT_SYSTEM_H

#include "linalg/sparse.h"

/* The axes of a node whose unknowns are not x, y, z: unknown k is along axis[k]. */
typedef struct ct_axes {
  double axis[3][3];
} ct_axes;

struct contact_system {
  ct_arena arena;
  int32_t dimension, unknowns, points;
  bool condensed;
  ct_sparse stiffness, constraints;             /* K's lower triangle, and H; empty if condensed. */
  ct_sparse flexibility;                        /* W, whole, if condensed. */
  const struct ct_decomposition *decomposition; /* If set, it is K: see stiffness.h. */
  contact_law *law;
  double *area, *gap;
  double *load, *prescribed; /* `prescribed` is zero where not `fixed`. */
  bool *fixed;
  bool *penalised; /* Fixed only by a diagonal entry above `least_penalty`; NULL if none is. */
  double least_penalty;
  double *coordinates; /* May be NULL. */
  contact_measure measure;
  int64_t revision; /* Rises with each change that makes a factorisation stale. */

  /* What a finite-element model can add; all optional. */
  const ct_axes *const *axes; /* For each node; NULL for x, y, z. */
  const bool *distant;        /* For each point, whether it is unlikely to close. */
  bool exact_coordinates;     /* Whether no file has rounded them. */
  int32_t expected_solves;
  const void *owner;
  void (*name_body)(const void *owner, int32_t node, char *name, size_t size);
  void (*weigh_nodes)(const void *owner, double *volumes); /* Adds each node's share of volume. */
};

/* A system whose matrices the caller then builds in its arena. */
contact_status ct_system_create(contact_context *context, int32_t dimension, int32_t unknowns,
                                int32_t points, contact_system **out);

/* Checks that H suits a stiffness with so many `unknowns`, and copies it. */
contact_status ct_constraints_import(ct_arena *arena, int32_t dimension, int32_t unknowns,
                                     const contact_matrix *theirs, ct_sparse *h);

/* Follows a finding that K is indefinite. */
#define CT_INDEFINITE_ADVICE                                                                       \
  "a Lagrange multiplier or a pressure among the unknowns does that: eliminate it, or give its "   \
  "constraint as a tied point of H"

/* Refuses a negative diagonal entry in a matrix called `what`; `advice` ends the message. */
contact_status ct_check_diagonal(contact_context *context, const char *what, const ct_sparse *a,
                                 const char *advice);

/* Refuses a system whose stiffness is in substructures, which `purpose` cannot use. */
contact_status ct_require_assembled(const contact_system *system, const char *purpose);

/* Whether the supports decide the motion of one column of H. */
bool ct_system_holds_row(const contact_system *system, int32_t column);

/* Checks a caller's law, and copies it with defaults filled in and zero friction made
 * CONTACT_FRICTIONLESS. */
contact_status ct_law_read(contact_context *context, const contact_law *theirs, contact_law *law);

/* Says, for messages, which body holds an unknown: "body 'lid'", or "the body of unknown 12". */
void ct_system_name_body(const contact_system *system, int32_t unknown, char *name, size_t size);

#endif
