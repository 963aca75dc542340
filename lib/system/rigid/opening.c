/* What the bodies' rigid modes do to the contact. */
#include "linalg/dense.h"
#include "system/rigid/bodies.h"

/* Stands in for the motion of the contact under a mode that does not move it. */
static const double FLOOR = 1e-10;

/* Adds to each body's Gram matrix the whole motion of the nodes of one row. */
static void add_motion(const contact_problem *p, const ct_bodies *b, int32_t point, int32_t row,
                       double *grams) {
  const int32_t d = p->system->dimension;
  FOR_ENTRIES(k, &p->constraints, row) {
    const double weight = p->constraints.value[k] / p->scale[point];
    for (int32_t axis = 0; axis < d; axis++) {
      double value[CT_RIGID];
      const ct_body *body = ct_bodies_at(b, p->constraints.row[k] / d * d + axis, value);
      for (int32_t m = 0; body && m < body->modes; m++) {
        ct_axpy(body->modes, weight * weight * value[m], value,
                grams + CT_RIGID * body->first + m * body->modes);
      }
    }
  }
}

static contact_status scale_modes(const contact_problem *p, ct_bodies *b) {
  SCOPE(scratch, p->system->arena.context);
  double *grams = NULL;
  NEW(scratch, grams, CT_RIGID * b->modes);
  for (int32_t i = 0; i < p->points; i++) {
    for (int32_t row = p->first[i]; row < p->first[i + 1]; row++) add_motion(p, b, i, row, grams);
  }
  for (ct_body *body = b->body; body < b->body + b->count; body++) {
    const int32_t n = body->modes;
    double *vectors = grams + CT_RIGID * body->first;
    double values[CT_RIGID];
    TRY(ct_dense_eigen(scratch->context, n, vectors, values));
    for (int32_t m = 0; m < n; m++) {
      const double least = values[n - 1] > 0 ? FLOOR * values[n - 1] : 1;
      ct_scale(n, 1 / sqrt(fmax(values[m], least)), vectors + m * n);
    }
    ct_body_combine(body, n, vectors);
  }
  return CONTACT_OK;
}

static void put_column(const ct_bodies *b, const ct_sparse *h, int32_t column, double factor,
                       ct_sparse *out) {
  FOR_ENTRIES(k, h, column) {
    double value[CT_RIGID];
    const ct_body *body = ct_bodies_at(b, h->row[k], value);
    for (int32_t m = 0; body && m < body->modes; m++)
      ct_sparse_put(out, body->first + m, column, factor * value[m] * h->value[k]);
  }
}

static void put_opening(const contact_problem *p, const ct_bodies *b, ct_sparse *out) {
  for (int32_t i = 0; i < p->points; i++) {
    for (int32_t row = p->first[i]; row < p->first[i + 1]; row++)
      put_column(b, &p->constraints, row, 1 / p->scale[i], out);
  }
}

static void put_sliding(const contact_problem *p, const ct_bodies *b, ct_sparse *out) {
  const int32_t d = p->system->dimension;
  for (int32_t i = 0; i < p->points; i++) {
    for (int32_t k = p->first[i + 1] - p->first[i]; k < d; k++)
      put_column(b, &p->system->constraints, d * p->source[i] + k, 1, out);
  }
}

static contact_status build(ct_arena *arena, const contact_problem *p, const ct_bodies *b,
                            void (*put)(const contact_problem *, const ct_bodies *, ct_sparse *),
                            int32_t columns, ct_sparse *out) {
  TRY(ct_sparse_begin(arena, b->modes, columns, out));
  if (b->modes > 0) put(p, b, out);
  TRY(ct_sparse_allocate(arena, out));
  if (b->modes > 0) put(p, b, out);
  ct_sparse_end(out);
  return CONTACT_OK;
}

contact_status ct_bodies_meet_contact(ct_arena *arena, const contact_problem *problem,
                                      ct_bodies *bodies) {
  if (bodies->modes > 0) TRY(scale_modes(problem, bodies));
  return build(arena, problem, bodies, put_opening, problem->rows, &bodies->opening);
}

contact_status ct_bodies_sliding(ct_arena *arena, const contact_problem *problem, ct_sparse *out) {
  return build(arena, problem, problem->bodies, put_sliding, problem->system->constraints.columns,
               out);
}
