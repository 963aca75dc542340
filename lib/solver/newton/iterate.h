/* A vector x with the l and y that it gives, or a change of all three. */
#ifndef CT_ITERATE_H
#define CT_ITERATE_H

#include "linalg/dense.h"
#include "solver/tangent.h"

typedef struct ct_iterate {
  double *x, *force, *gap;
  double norm; /* Of the residual, where its owner keeps that. */
} ct_iterate;

static inline contact_status ct_iterate_create(ct_arena *arena, int32_t rows, ct_iterate *iterate) {
  NEW(arena, iterate->x, rows);
  NEW(arena, iterate->force, rows);
  NEW(arena, iterate->gap, rows);
  return CONTACT_OK;
}

static inline void ct_iterate_copy(int32_t rows, const ct_iterate *from, ct_iterate *to) {
  COPY(to->x, from->x, rows);
  COPY(to->force, from->force, rows);
  COPY(to->gap, from->gap, rows);
  to->norm = from->norm;
}

static inline void ct_iterate_add(int32_t rows, double length, const ct_iterate *step,
                                  ct_iterate *iterate) {
  ct_axpy(rows, length, step->x, iterate->x);
  ct_axpy(rows, length, step->force, iterate->force);
  ct_axpy(rows, length, step->gap, iterate->gap);
}

/* Gives a step x its changes of l and y. One that is not finite becomes zero. */
static inline contact_status ct_iterate_complete(ct_tangent *tangent, const ct_iterate *step) {
  contact_problem *p = tangent->problem;
  if (!isfinite(ct_norm(p->rows, step->x))) ZERO(step->x, p->rows);
  tangent->products++;
  return ct_problem_apply(p, step->x, step->force, step->gap);
}

/* Adds `length` times a step. After one that outweighs what it leaves, l and y are found anew, to
 * be rid of its round-off. Otherwise they are not, so that the round-off of a large rigid motion
 * does not come back at every step. */
static inline contact_status ct_iterate_move(contact_problem *problem, double length,
                                             const ct_iterate *step, ct_iterate *iterate) {
  const int32_t rows = problem->rows;
  ct_iterate_add(rows, length, step, iterate);
  if (length * ct_norm(rows, step->x) <= ct_norm(rows, iterate->x)) return CONTACT_OK;
  return contact_problem_respond(problem, iterate->x, iterate->force, iterate->gap);
}

#endif
