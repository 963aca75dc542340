/* The stiffness of the ports, K = C S^-1 C', for the flexibility S and the ports' forces C. */
#include "analysis/stress/stress.h"
#include "linalg/dense.h"

/* K <- (I - r r') K (I - r r'), for a unit r that is zero but on `rows`. */
static void project_out(int32_t m, const ct_list *rows, const double *r, double *work, double *k) {
  ZERO(work, m);
  for (int32_t j = 0; j < rows->count; j++)
    ct_axpy(m, r[rows->item[j]], k + (int64_t)m * rows->item[j], work);
  ct_axpy(m, -ct_dot(m, r, work) / 2, r, work);
  for (int32_t j = 0; j < rows->count; j++) {
    double *column = k + (int64_t)m * rows->item[j];
    ct_axpy(m, -work[rows->item[j]], r, column);
    ct_axpy(m, -r[rows->item[j]], work, column);
  }
}

/* Takes the round-off out of a body's rigid motions, so that the solver knows them as such. */
static contact_status clean_body(const ct_stress *s, int32_t body, const ct_list *rows,
                                 double *stiffness) {
  SCOPE(scratch, s->arena.context);
  const contact_system *system = s->system;
  const int32_t m = system->unknowns;
  double modes[9];
  double *basis = NULL;
  int32_t count = 0;
  TRY(ct_stress_unstrained(s, body, &count, modes));
  NEW(scratch, basis, (count + (int64_t)1) * m);
  for (int32_t f = 0; f < count; f++) {
    double *r = basis + (int64_t)f * m;
    for (const int32_t *j = rows->item; j != rows->item + rows->count; j++) {
      const ct_vector axis =
          system->axes ? vec_load(2, system->axes[*j / 2]->axis[*j % 2]) : vec_axis(*j % 2);
      double row[3];
      ct_rigid_row(&s->motions.body[body], vec_load(2, system->coordinates + *j - *j % 2), axis,
                   row);
      r[*j] = ct_dot(3, row, modes + 3 * f);
    }
    (void)ct_orthonormalise(m, f, basis);
    project_out(m, rows, r, basis + (int64_t)count * m, stiffness);
  }
  return CONTACT_OK;
}

/* Each body is one dense block. */
static contact_status store(const ct_stress *s, double *stiffness) {
  SCOPE(scratch, s->arena.context);
  const int32_t m = s->system->unknowns;
  ct_sparse *out = &s->system->stiffness;
  ct_list *rows = NULL;
  NEW(scratch, rows, s->airy.mesh.bodies);
  for (const ct_rim *rim = s->airy.rim; rim != s->airy.rim + s->airy.rims; rim++) {
    for (int32_t k = 0; k < 4 && rim->port >= 0; k++)
      TRY(ct_list_add(scratch, &rows[ct_body_of_edge(s, rim->edge)], 4 * rim->port + k));
  }
  for (int32_t b = 0; b < s->airy.mesh.bodies; b++) TRY(clean_body(s, b, &rows[b], stiffness));
  TRY(ct_sparse_begin(&s->system->arena, m, m, out));
  for (int32_t pass = 0; pass < 2; pass++) {
    if (pass == 1) TRY(ct_sparse_allocate(&s->system->arena, out));
    for (const ct_list *body = rows; body < rows + s->airy.mesh.bodies; body++) {
      for (int32_t j = 0; j < body->count; j++) {
        const double *column = stiffness + (int64_t)m * body->item[j];
        for (const int32_t *i = body->item + j; i < body->item + body->count; i++)
          ct_sparse_put(out, *i, body->item[j], s->model->solid.thickness * column[*i]);
      }
    }
  }
  return CONTACT_OK;
}

contact_status ct_stress_condense(ct_stress *s) {
  SCOPE(scratch, s->arena.context);
  SCOPE(made, s->arena.context);
  const contact_options *options = &s->solver->options;
  double *stiffness = NULL;
  ct_inverse inverse;
  NEW(scratch, stiffness, (int64_t)s->system->unknowns * s->system->unknowns);
  if (contact_options_value(options, "method") > CT_CONDENSE_BORDERED &&
      options->method == &ct_condensation_method) {
    TRY(ct_condense_by_multipliers(made, &s->airy, options, &inverse, stiffness));
  } else {
    TRY(ct_condense_by_border(made, &s->airy, ct_settings_of(options).ordering, &inverse,
                              stiffness));
  }
  TRY(store(s, stiffness));
  ct_arena_adopt(&s->arena, made);
  s->inverse = inverse;
  return CONTACT_OK;
}
