/* The stiffness of the ports, K = C S^-1 C', for the flexibility S and the ports' forces C. */
#include "analysis/stress/stress.h"
#include "linalg/dense.h"

enum { ATTEMPTS = 4 };

/* The border's diagonal must exceed K. It starts at this many times the modulus times the squared
 * sides over the area of the port's triangle, and grows as much with each attempt. */
static const double MARGIN = 20;

typedef struct eliminated {
  const ct_airy *airy;
  ct_cholesky *cholesky;
  double *x, *half; /* In the numbering with the border, and in the order of elimination. */
} eliminated;

/* The sweeps of the bordered factor solve with S if the border is cleared between them. */
static contact_status solve(void *self, double *x) {
  const eliminated *e = self;
  const ct_cholesky *c = e->cholesky;
  const int32_t border = c->order - e->airy->unknowns;
  ct_airy_gather_rules(e->airy, x);
  if (border == 0) {
    TRY(ct_cholesky_solve(e->cholesky, 1, x));
  } else {
    COPY(e->x, x, e->airy->unknowns);
    TRY(ct_cholesky_forward(c, e->x, e->half));
    ZERO(e->half + c->plan.count - border, border);
    TRY(ct_cholesky_backward(c, e->half, e->x));
    COPY(x, e->x, e->airy->unknowns);
  }
  ct_airy_apply_rules(e->airy, x);
  return CONTACT_OK;
}

static void find_diagonal(const ct_airy *airy, double margin, double *diagonal) {
  for (const ct_rim *rim = airy->rim; rim != airy->rim + airy->rims; rim++) {
    const int32_t triangle = airy->mesh.edge[rim->edge].triangle[0];
    const ct_hct hct = ct_airy_place(airy, triangle);
    const ct_elastic *material = ct_airy_material(airy, triangle);
    for (int32_t k = 0; k < 4 && rim->port >= 0; k++) {
      diagonal[4 * rim->port + k] = margin * (fabs(material->lame) + 2 * material->shear) *
                                    ct_dot(3, hct.length, hct.length) / hct.area;
    }
  }
}

/* The rows [C, diagonal], with the rules applied to C. */
static contact_status make_border(ct_arena *arena, const ct_airy *airy, int32_t rows,
                                  const double *diagonal, ct_sparse *out) {
  const int32_t n = airy->unknowns;
  const ct_sparse *c = &airy->port_forces;
  ct_triplets border = {.arena = arena, .rows = n + rows, .columns = n + rows};
  for (int32_t j = 0; j < rows; j++) {
    TRY(ct_triplets_add(&border, n + j, n + j, diagonal[j]));
    FOR_ENTRIES(k, c, j) {
      const int32_t index = airy->rules.rule_of[c->row[k]];
      ct_term itself = {c->row[k], 1};
      const ct_terms rule = index < 0 ? (ct_terms){1, &itself} : airy->rules.rule[index];
      for (int32_t i = 0; i < rule.count; i++)
        TRY(ct_triplets_add(&border, n + j, rule.term[i].unknown,
                            c->value[k] * rule.term[i].coefficient));
    }
  }
  return ct_triplets_compress(arena, &border, out);
}

static contact_status factor(eliminated *e, ct_arena *arena, ct_ordering ordering, int32_t border,
                             double *diagonal) {
  SCOPE(scratch, arena->context);
  const int32_t n = e->airy->unknowns;
  ct_sparse term[2];
  ct_plan plan;
  const ct_symmetric a = {.order = n + border, .term = {&term[0], &term[1]}, .border = border};
  int32_t singular = n;
  TRY(ct_airy_flexibility(scratch, e->airy, true, &term[0]));
  TRY(ct_airy_plan(scratch, e->airy, true, border, ordering, &plan));
  for (int32_t attempt = 1; attempt <= ATTEMPTS && singular >= n; attempt++) {
    TRY(contact_context_progress(arena->context, "factor", 0));
    find_diagonal(e->airy, pow(MARGIN, attempt), diagonal);
    TRY(make_border(scratch, e->airy, border, diagonal, &term[1]));
    TRY(ct_cholesky_create(arena->context, &a, &plan, 0, &e->cholesky, &singular));
  }
  REQUIRE(arena->context, singular < 0,
          "the flexibility matrix is singular to round-off; the elements are too slender, or their "
          "sizes or materials differ too much");
  return ct_defer(arena, ct_cholesky_destroy, e->cholesky);
}

/* The last block L of the factor of [S, C'; C, D] has L L' = D - K. */
static contact_status condense_by_border(ct_arena *arena, const ct_airy *airy, ct_ordering ordering,
                                         ct_inverse *inverse, double *stiffness) {
  SCOPE(scratch, arena->context);
  const int32_t m = airy->port_forces.columns;
  const int32_t border = ct_backend(arena->context)->trailing ? m : 0;
  eliminated *e = NULL;
  double *diagonal = NULL;
  double *block = NULL;
  NEW(arena, e, 1);
  NEW(scratch, diagonal, m);
  e->airy = airy;
  *inverse = (ct_inverse){e, solve};
  TRY(factor(e, arena, ordering, border, diagonal));
  if (border == 0) return ct_condense_by_columns(arena->context, airy, inverse, stiffness);
  NEW(arena, e->x, e->cholesky->order);
  NEW(arena, e->half, e->cholesky->plan.count);
  NEW(scratch, block, (int64_t)m * m);
  e->cholesky->backend.trailing(e->cholesky->factor, m, block);
  ct_dense_square(m, block, stiffness);
  for (int64_t j = 0; j < m; j++) {
    ct_scale(m, -1, stiffness + j * m);
    stiffness[j * m + j] += diagonal[j];
  }
  return CONTACT_OK;
}

contact_status ct_condense_by_columns(contact_context *context, const ct_airy *airy,
                                      const ct_inverse *inverse, double *stiffness) {
  SCOPE(scratch, context);
  const ct_sparse *c = &airy->port_forces;
  double *x = NULL;
  NEW(scratch, x, airy->unknowns);
  for (int32_t j = 0; j < c->columns; j++) {
    TRY(contact_context_progress(context, "factor", (double)j / c->columns));
    ZERO(x, airy->unknowns);
    FOR_ENTRIES(k, c, j) x[c->row[k]] = c->value[k];
    TRY(inverse->solve(inverse->self, x));
    ct_sparse_multiply_transposed(c, 1, x, stiffness + (int64_t)j * c->columns);
  }
  ct_dense_mirror(c->columns, stiffness);
  return CONTACT_OK;
}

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
    TRY(condense_by_border(made, &s->airy, ct_settings_of(options).ordering, &inverse, stiffness));
  }
  TRY(store(s, stiffness));
  ct_arena_adopt(&s->arena, made);
  s->inverse = inverse;
  return CONTACT_OK;
}
