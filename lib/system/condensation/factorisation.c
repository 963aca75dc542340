/* Factors the augmented stiffness in the form that costs least, and pins what nothing holds. */
#include "linalg/dense.h"
#include "system/condensation/condensation.h"
#include "system/rigid/free_motions.h"
#include "system/stiffness.h"

enum {
  SURELY_DENSE = 1200,   /* Rows up to which the dense block costs too little to weigh. */
  SURELY_SPARSE = 40000, /* Rows past which it cannot be stored. */
  MOST_FOUND_PINS = 60   /* Each costs a factorisation. */
};

/* A pivot below this fraction of its diagonal entry may be round-off. An energy below minus its
 * root is not. */
static const double LEAST_PIVOT = 1e-12;

/* The cost model counts in flops of a blocked factorisation. A flop of a product or a solve is
 * bound by memory, and costs several. The first solve takes more products than a warm one. */
static const double STREAMED_FLOP = 6;
static const double FIRST_PRODUCTS = 150;
static const double WARM_PRODUCTS = 60;

typedef struct candidate {
  bool bordered;
  ct_sparse augmentation;
  ct_plan plan;
} candidate;

static contact_status plan(ct_arena *arena, const ct_condensation *c, bool bordered,
                           candidate *out) {
  out->bordered = bordered;
  TRY(ct_augmentation(arena, c, NULL, bordered, &out->augmentation));
  const ct_symmetric a = ct_augmented_stiffness(c->problem, &out->augmentation);
  return ct_cholesky_plan(arena, &a, c->problem->settings.ordering, &out->plan);
}

static double products(const contact_problem *p) {
  return FIRST_PRODUCTS + WARM_PRODUCTS * MAX(p->system->expected_solves - 1, 0);
}

static double dense_products_cost(const contact_problem *p) {
  return products(p) * STREAMED_FLOP * 2 * p->rows * p->rows;
}

static double solve_cost(double entries) { return STREAMED_FLOP * 4 * entries; }

/* Sets c->dense, and plans the matrix to factor. */
static contact_status choose_form(ct_arena *arena, ct_condensation *c, candidate *chosen) {
  const contact_problem *p = c->problem;
  const double m = p->rows;
  const bool automatic = p->settings.form == CT_FORM_AUTO;
  c->dense = p->rows > 0 && (automatic ? m <= SURELY_SPARSE : p->settings.form == CT_FORM_DENSE);
  TRY(plan(arena, c, c->dense && ct_backend(arena->context)->trailing, chosen));
  if (!automatic || !c->dense) return CONTACT_OK;
  const ct_fill fill = chosen->plan.fill;
  if (!chosen->bordered) { /* W would take one solve for each column, in blocks. */
    c->dense = m / 3 * solve_cost(fill.entries) + dense_products_cost(p) <
               products(p) * solve_cost(fill.entries);
    return CONTACT_OK;
  }
  /* A second ordering is not worth its price where the block is small beside the sparse solves. */
  const double least_sparse = products(p) * solve_cost((fill.entries - m * m / 2) / 2);
  if (m <= SURELY_DENSE || m * m * m + dense_products_cost(p) < least_sparse) return CONTACT_OK;
  candidate plain;
  TRY(plan(arena, c, false, &plain));
  c->dense = fill.flops + dense_products_cost(p) <
             plain.plan.fill.flops + products(p) * solve_cost(plain.plan.fill.entries);
  if (!c->dense) *chosen = plain;
  return CONTACT_OK;
}

contact_status ct_condensation_respond(const ct_condensation *c, double *forces) {
  SCOPE(scratch, c->arena.context);
  double *whole = NULL;
  NEW(scratch, whole, c->cholesky->order);
  COPY(whole, forces, c->problem->system->unknowns);
  TRY(ct_cholesky_solve(c->cholesky, 1, whole));
  COPY(forces, whole, c->problem->system->unknowns);
  return CONTACT_OK;
}

static contact_status refuse_indefinite(const ct_condensation *c, int32_t unknown) {
  return FAIL(c->arena.context, CONTACT_ERROR_INPUT,
              "K is not positive semi-definite: a motion of unknown %d (from 0) has a negative "
              "energy; " CT_INDEFINITE_ADVICE,
              unknown);
}

/* A zero pivot shows a motion that the coordinates did not: pins it. */
static contact_status add_pin(ct_condensation *c, int32_t unknown) {
  const contact_system *system = c->problem->system;
  const int32_t found = c->pins - c->problem->free_motions->count;
  if (found == 0) TRY(ct_stiffness_check(system));
  REQUIRE(c->arena.context, unknown < system->unknowns,
          "K is not positive semi-definite, or is singular to round-off");
  if (found > 0 && c->pin[c->pins - 1] == unknown) return refuse_indefinite(c, unknown);
  char body[256];
  ct_system_name_body(system, unknown, body, sizeof body);
  REQUIRE(c->arena.context, found < MOST_FOUND_PINS,
          "more than %d motions meet no stiffness, the last in %s; support the loose parts%s",
          MOST_FOUND_PINS, body, system->coordinates ? "" : ", or give coordinates");
  RESERVE(&c->arena, c->pin, c->pins + 1);
  c->pin[c->pins++] = unknown;
  return CONTACT_OK;
}

static contact_status factor_with_pins(ct_arena *arena, ct_condensation *c,
                                       contact_problem *problem, const candidate *form,
                                       double least_pivot) {
  for (bool first = least_pivot > 0;; first = false) {
    SCOPE(scratch, arena->context);
    ct_sparse augmentation = form->augmentation;
    int32_t singular = -1;
    TRY(contact_context_progress(scratch->context, "factor", 0));
    if (!first) TRY(ct_augmentation(scratch, c, NULL, form->bordered, &augmentation));
    const ct_symmetric a = ct_augmented_stiffness(problem, &augmentation);
    problem->factorisations++;
    TRY(ct_cholesky_create(scratch->context, &a, &form->plan, least_pivot, &c->cholesky,
                           &singular));
    if (singular < 0) return ct_defer(arena, ct_cholesky_destroy, c->cholesky);
    TRY(add_pin(c, singular));
  }
}

/* The energy of the motion that a pin holds, relative to that of the diagonal. */
static contact_status measure_pin(const ct_condensation *c, int32_t pin, double *energy) {
  const contact_problem *p = c->problem;
  SCOPE(scratch, c->arena.context);
  double *motion = NULL;
  double *opening = NULL;
  NEW(scratch, motion, p->system->unknowns);
  NEW(scratch, opening, p->rows);
  motion[pin] = p->diagonal[pin];
  TRY(ct_condensation_respond(c, motion));
  ct_energy own;
  TRY(ct_stiffness_energy(p->system, p->diagonal, motion, &own));
  ct_sparse_multiply_transposed(&p->constraints, 1, motion, opening);
  *energy = (own.strain + ct_dot(p->rows, opening, opening)) / own.diagonal;
  return *energy < -sqrt(LEAST_PIVOT) ? refuse_indefinite(c, pin) : CONTACT_OK;
}

/* Keeps only the pins of motions that are free to round-off. A weak spring must carry its load. */
static contact_status review_pins(ct_condensation *c, bool *dropped) {
  int32_t kept = c->problem->free_motions->count;
  for (int32_t k = kept; k < c->pins; k++) {
    double energy = 0;
    TRY(measure_pin(c, c->pin[k], &energy));
    if (energy <= CT_UNSTRAINED) c->pin[kept++] = c->pin[k];
  }
  *dropped = kept < c->pins;
  c->pins = kept;
  return CONTACT_OK;
}

contact_status ct_condensation_factor(ct_condensation *c, contact_problem *problem) {
  SCOPE(scratch, c->arena.context);
  SCOPE(factors, c->arena.context);
  c->pins = problem->free_motions->count;
  CLONE(&c->arena, c->pin, problem->free_motions->pin, c->pins);
  candidate chosen;
  bool dropped = false;
  TRY(choose_form(scratch, c, &chosen));
  contact_context_log(scratch->context, CONTACT_LOG_DEBUG,
                      "%s form, %d contact rows: the factor has %.3g entries and takes %.3g flops",
                      c->dense ? "dense" : "sparse", problem->rows, chosen.plan.fill.entries,
                      chosen.plan.fill.flops);
  TRY(factor_with_pins(factors, c, problem, &chosen, LEAST_PIVOT));
  TRY(review_pins(c, &dropped));
  if (dropped) {
    ct_arena_close(factors);
    TRY(factor_with_pins(factors, c, problem, &chosen, 0));
  }
  ct_arena_adopt(&c->arena, factors);
  for (int32_t k = problem->free_motions->count; k < c->pins; k++) {
    char body[256];
    ct_system_name_body(problem->system, c->pin[k], body, sizeof body);
    contact_context_log(scratch->context, CONTACT_LOG_WARNING,
                        "nothing resists a motion of %s; it is removed", body);
  }
  return CONTACT_OK;
}
