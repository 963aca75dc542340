/* Factors for a given W: J has the pattern of W, filled up to whole blocks of points. */
#include "linalg/dense.h"
#include "linalg/direct/lu.h"
#include "solver/tangent.h"

typedef struct condensed_factors {
  ct_sparse w;    /* On the pattern of J. */
  int32_t *point; /* Of each row. */
  double *values; /* Of J. */
  ct_lu *lu;
} condensed_factors;

/* Lists the points that a column has entries at, its own included. `seen` marks them. */
static int32_t list_points(const contact_problem *p, const condensed_factors *f, int32_t column,
                           int32_t *seen, int32_t *list) {
  int32_t count = 0;
  FOR_ENTRIES(k, &p->flexibility, column) {
    const int32_t i = f->point[p->flexibility.row[k]];
    if (seen[i] != column + 1) list[count++] = i;
    seen[i] = column + 1;
  }
  if (seen[f->point[column]] == column + 1) return count;
  list[count++] = f->point[column];
  ct_sort(count, list, NULL);
  return count;
}

static contact_status put_blocks(const contact_problem *p, condensed_factors *f) {
  SCOPE(scratch, p->arena.context);
  const ct_sparse *w = &p->flexibility;
  int32_t *seen = NULL;
  int32_t *list = NULL;
  NEW(scratch, seen, p->points);
  NEW(scratch, list, p->points);
  for (int32_t j = 0; j < p->rows; j++) {
    const int32_t count = list_points(p, f, j, seen, list);
    int64_t k = w->start[j];
    for (int32_t b = 0; b < count; b++) {
      for (int32_t row = p->first[list[b]]; row < p->first[list[b] + 1]; row++) {
        const bool stored = k < w->start[j + 1] && w->row[k] == row;
        ct_sparse_put(&f->w, row, j, stored ? w->value[k++] : 0);
      }
    }
  }
  return CONTACT_OK;
}

static contact_status analyse(ct_tangent *t) {
  const contact_problem *p = t->problem;
  condensed_factors *f = NULL;
  NEW(&t->factors, f, 1);
  NEW(&t->factors, f->point, p->rows);
  for (int32_t i = 0; i < p->points; i++) {
    for (int32_t row = p->first[i]; row < p->first[i + 1]; row++) f->point[row] = i;
  }
  TRY(ct_sparse_begin(&t->factors, p->rows, p->rows, &f->w));
  TRY(put_blocks(p, f));
  TRY(ct_sparse_allocate(&t->factors, &f->w));
  TRY(put_blocks(p, f));
  NEW(&t->factors, f->values, f->w.start[p->rows]);
  TRY(ct_lu_create(&t->factors, &f->w, p->points, p->first, &f->lu));
  t->preconditioner = f;
  t->flops = ct_lu_flops(f->lu);
  return CONTACT_OK;
}

static contact_status solve_condensed(const ct_tangent *t, double *x) {
  ct_lu_solve(((const condensed_factors *)t->preconditioner)->lu, x);
  return CONTACT_OK;
}

contact_status ct_tangent_factor_condensed(ct_tangent *tangent) {
  ct_tangent *t = tangent;
  const contact_problem *p = t->problem;
  if (!t->preconditioner) TRY(analyse(t));
  const condensed_factors *f = t->preconditioner;
  double *unit = t->force;
  ZERO(unit, p->rows);
  for (int32_t j = 0; j < p->rows; j++) {
    unit[j] = 1;
    for (int64_t k = f->w.start[j]; k < f->w.start[j + 1];) {
      const int32_t i = f->point[f->w.row[k]];
      ct_tangent_combine(t, i, unit + p->first[i], f->w.value + k, f->values + k);
      k += p->law[i].rows;
    }
    unit[j] = 0;
  }
  (void)ct_lu_factor(f->lu, f->values);
  t->precondition = solve_condensed;
  return CONTACT_OK;
}
