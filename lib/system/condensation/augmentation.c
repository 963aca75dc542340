/* The springs at the contact and at the pins, as a matrix to add to K. */
#include "system/condensation/condensation.h"

/* Builds H T H' column by column (Gustavson), since the rows of mortar overlap many times over. */
typedef struct product {
  const contact_problem *problem;
  const double *weights;
  ct_sparse by_unknown; /* H' */
  int32_t *point;       /* Of each row of the problem. */
  int32_t count, *row;  /* The entries of the column at hand. */
  bool *present;        /* For each unknown, as is the next. */
  double *value;
} product;

static void add_column_of_h(product *t, int32_t column, double factor, int32_t first_row) {
  const ct_sparse *h = &t->problem->constraints;
  for (int64_t k = h->start[column + 1] - 1; k >= h->start[column] && h->row[k] >= first_row; k--) {
    if (!t->present[h->row[k]]) t->row[t->count++] = h->row[k];
    t->present[h->row[k]] = true;
    t->value[h->row[k]] += factor * h->value[k];
  }
}

static void put_product(product *t, int32_t column, ct_sparse *out) {
  const contact_problem *p = t->problem;
  FOR_ENTRIES(k, &t->by_unknown, column) {
    const int64_t i = t->point[t->by_unknown.row[k]];
    const int32_t b = t->by_unknown.row[k] - p->first[i];
    for (int32_t a = 0; a < p->first[i + 1] - p->first[i]; a++) {
      const double weight = t->weights ? t->weights[9 * i + 3 * a + b] : a == b;
      if (weight != 0) add_column_of_h(t, p->first[i] + a, weight * t->by_unknown.value[k], column);
    }
  }
  for (; t->count > 0; t->count--) {
    const int32_t row = t->row[t->count - 1];
    ct_sparse_put(out, row, column, t->value[row]);
    t->present[row] = false;
    t->value[row] = 0;
  }
}

static void put_augmentation(const ct_condensation *c, product *t, ct_sparse *out) {
  const contact_problem *p = c->problem;
  const ct_sparse *h = &p->constraints;
  for (int32_t j = 0; j < h->rows; j++) put_product(t, j, out);
  for (int32_t k = 0; k < c->pins; k++) {
    ct_sparse_put(out, c->pin[k], c->pin[k], p->diagonal[c->pin[k]]);
  }
  for (int32_t row = 0; h->rows + row < out->rows; row++) {
    FOR_ENTRIES(k, h, row) ct_sparse_put(out, h->rows + row, h->row[k], -h->value[k]);
    ct_sparse_put(out, h->rows + row, h->rows + row, 2);
  }
}

contact_status ct_augmentation(ct_arena *arena, const ct_condensation *c, const double *weights,
                               bool bordered, ct_sparse *out) {
  SCOPE(scratch, arena->context);
  const contact_problem *p = c->problem;
  const int32_t unknowns = p->system->unknowns;
  product t = {.problem = p, .weights = weights};
  TRY(ct_sparse_transpose(scratch, &p->constraints, &t.by_unknown));
  NEW(scratch, t.point, p->rows);
  NEW(scratch, t.row, unknowns);
  NEW(scratch, t.value, unknowns);
  NEW(scratch, t.present, unknowns);
  for (int32_t i = 0; i < p->points; i++) {
    for (int32_t row = p->first[i]; row < p->first[i + 1]; row++) t.point[row] = i;
  }

  const int32_t order = unknowns + (bordered ? p->rows : 0);
  TRY(ct_sparse_begin(arena, order, order, out));
  put_augmentation(c, &t, out);
  TRY(ct_sparse_allocate(arena, out));
  put_augmentation(c, &t, out);
  ct_sparse_end(out);
  return CONTACT_OK;
}

ct_symmetric ct_augmented_stiffness(const contact_problem *problem, const ct_sparse *augmentation) {
  const contact_system *system = problem->system;
  return (ct_symmetric){.order = augmentation->rows,
                        .term = {&system->stiffness, augmentation},
                        .border = augmentation->rows - system->unknowns,
                        .skip = system->fixed,
                        .coordinates = system->coordinates,
                        .dimension = system->dimension};
}
