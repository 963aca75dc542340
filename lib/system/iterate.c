#include "system/iterate.h"

#include "linalg/dense.h"

contact_status ct_iterate_begin(ct_arena *arena, contact_problem *problem, ct_iterate *it) {
  it->problem = problem;
  double **const vectors[] = {&it->x, &it->force, &it->gap, &it->force_change, &it->gap_change};
  for (int32_t v = 0; v < COUNT_OF(vectors); v++) NEW(arena, *vectors[v], problem->rows);
  contact_problem_start(problem, it->x);
  TRY(contact_problem_respond(problem, it->x, it->force, it->gap));
  return ct_problem_submit(problem, it->force, it->gap, 0, &it->stop);
}

/* A small step updates l and y, so that the round-off of a large rigid motion does not return. */
contact_status ct_iterate_advance(ct_iterate *it, const double *step) {
  contact_problem *p = it->problem;
  const double length = ct_norm(p->rows, step);
  it->stop = !isfinite(length);
  if (it->stop) return CONTACT_OK;
  ct_axpy(p->rows, 1, step, it->x);
  if (length > 1e-2 * ct_norm(p->rows, it->x)) {
    TRY(contact_problem_respond(p, it->x, it->force, it->gap));
  } else {
    TRY(ct_problem_apply(p, step, it->force_change, it->gap_change));
    ct_axpy(p->rows, 1, it->force_change, it->force);
    ct_axpy(p->rows, 1, it->gap_change, it->gap);
  }
  return ct_problem_submit(p, it->force, it->gap, 0, &it->stop);
}
