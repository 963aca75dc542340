/* The default condensation: one factorisation of the flexibility, bordered by the ports' forces. */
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
contact_status ct_condense_by_border(ct_arena *arena, const ct_airy *airy, ct_ordering ordering,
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
