/* Contact with friction as a linear complementarity problem on the dense flexibility.
 *
 * A point's unknowns are its pressure, its shear as amounts along the vertices of a polygon, and
 * the length of its slip, which is complementary to what is left of the bound. A tied row is the
 * difference of two unknowns. In 2D the polygon is the exact interval.
 *
 * In 3D it is regular and circumscribes the circle. After each solve it is turned so that a facet
 * touches the circle at the point's shear, and the circle's curvature is added to the flexibility
 * across that direction. A compliance is likewise replaced by its tangent. The problems then
 * converge quadratically to the round cone, and each starts from the basis of the last. */
#include "linalg/dense.h"
#include "solver/lemke/pivoting.h"
#include "solver/method.h"
#include "solver/step_rules.h"
#include "system/condensation/dual.h"
#include "system/local_law.h"

/* The most compliance that a tangent or a curvature may add. */
static const double SOFTEST = 1e6;

/* Solves without a new best residual, after which the method gives up. */
enum { PATIENCE = 20 };

/* The force of one unknown of the complementarity problem, on the rows of its point. */
typedef struct generator {
  int32_t point;
  double force[3];
} generator;

typedef struct lemke {
  ct_arena arena;
  contact_problem *problem;
  int32_t facets;
  ct_dual dual;
  ct_lcp lcp;
  int32_t *first; /* The first unknown of each point, and then their number. */
  generator *generator;
  double *angle;       /* For each point, the direction of the facet that is aimed. */
  double *force, *gap; /* Workspace. */
} lemke;

static int32_t vertices(const lemke *l, const ct_law *law) {
  return law->rows == 3 ? l->facets : law->rows == 2 ? 2 : 0;
}

static int32_t unknowns_of(const lemke *l, const ct_law *law) {
  if (law->kind == CONTACT_TIED) return 2 * law->rows;
  return law->rows == 1 ? 1 : 2 + vertices(l, law);
}

static void set_generators(const lemke *l, int32_t point) {
  const ct_law *law = &l->problem->law[point];
  generator *g = l->generator + l->first[point];
  for (int32_t k = 0; k < unknowns_of(l, law); k++) {
    g[k] = (generator){.point = point};
    if (law->kind == CONTACT_TIED) {
      g[k].force[k / 2] = k % 2 ? -1 : 1;
    } else if (k == 0) {
      g[k].force[0] = 1;
    } else if (k <= vertices(l, law) && law->rows == 2) {
      g[k].force[1] = k == 1 ? 1 : -1;
    } else if (k <= vertices(l, law)) {
      const double half = CT_PI / l->facets;
      g[k].force[1] = cos(l->angle[point] + (2 * k - 1) * half) / cos(half);
      g[k].force[2] = sin(l->angle[point] + (2 * k - 1) * half) / cos(half);
    }
  }
}

static double work_of(const lemke *l, int32_t unknown, const double *gap) {
  const generator *g = &l->generator[unknown];
  return ct_dot(l->problem->law[g->point].rows, g->force, gap + l->problem->first[g->point]);
}

/* The laws at the trial l - y of one point: aims its polygon, and gives what their linearisation
 * adds to its gaps, `shift` + `added` l, with `added` 3 x 3. */
static void linearise(const lemke *l, const ct_iterate *it, int32_t point, double *shift,
                      double *added) {
  const ct_law *law = &l->problem->law[point];
  const int32_t row = l->problem->first[point];
  double trial[3] = {0};
  double force[3] = {0};
  double derivative[9];
  for (int32_t k = 0; k < law->rows; k++) trial[k] = it->force[row + k] - it->gap[row + k];
  const contact_state state = ct_law_project(law, trial, force, derivative);
  if (law->compliant && state != CONTACT_OPEN) {
    added[0] = fmin(1 / derivative[0] - 1, SOFTEST);
    *shift = trial[0] - force[0] - added[0] * force[0];
  }
  const double length = ct_norm(2, trial + 1);
  const double shear = ct_norm(2, force + 1);
  if (law->rows < 3 || length == 0) return;
  l->angle[point] = atan2(trial[2], trial[1]);
  const double across[3] = {0, -trial[2] / length, trial[1] / length};
  const double curvature = shear > 0 ? fmin(length / shear - 1, SOFTEST) : 0;
  for (int32_t a = 1; a < 3; a++) ct_axpy(3, curvature * across[a], across, added + 3 * a);
}

static void add_product(const ct_law *law, const double *added, const double *force, double *gap) {
  for (int32_t a = 0; a < law->rows; a++) gap[a] += ct_dot(law->rows, added + 3 * a, force);
}

/* Fills the columns of one point's unknowns; `added` is as above. */
static void put_columns(const lemke *l, int32_t point, const double *added) {
  const contact_problem *p = l->problem;
  const ct_law *law = &p->law[point];
  const int64_t n = l->lcp.order;
  const int64_t row = p->first[point];
  for (int32_t j = l->first[point]; j < l->first[point + 1]; j++) {
    const double *force = l->generator[j].force;
    ct_dense_multiply(false, p->rows, law->rows, 1, l->dual.matrix + row * p->rows, force, 0,
                      l->gap);
    add_product(law, added, force, l->gap + row);
    for (int32_t i = 0; i < n; i++) l->lcp.matrix[j * n + i] = work_of(l, i, l->gap);
  }
  if (law->rows == 1 || law->kind == CONTACT_TIED) return;
  const int64_t pressure = l->first[point];
  const int64_t slip = l->first[point + 1] - 1;
  const double *z = l->lcp.origin;
  l->lcp.offset[slip] = law->bound + law->friction * z[pressure];
  l->lcp.matrix[pressure * n + slip] = law->friction;
  for (int64_t vertex = pressure + 1; vertex < slip; vertex++) {
    l->lcp.matrix[vertex * n + slip] = -1;
    l->lcp.matrix[slip * n + vertex] = 1;
    l->lcp.offset[slip] -= z[vertex];
    l->lcp.offset[vertex] += z[slip];
  }
}

static void collect_forces(const lemke *l) {
  const contact_problem *p = l->problem;
  ZERO(l->force, p->rows);
  for (int32_t j = 0; j < l->lcp.order; j++) {
    const generator *g = &l->generator[j];
    ct_axpy(p->law[g->point].rows, l->lcp.z[j], g->force, l->force + p->first[g->point]);
  }
}

/* About the last solution, since the large terms of M then multiply only small changes. */
static contact_status formulate(const lemke *l, const ct_iterate *it) {
  SCOPE(scratch, l->arena.context);
  const contact_problem *p = l->problem;
  double *added = NULL;
  NEW(scratch, added, 9 * (int64_t)p->points);
  ZERO(l->gap, p->rows);
  for (int32_t i = 0; i < p->points; i++) {
    linearise(l, it, i, l->gap + p->first[i], added + 9 * (int64_t)i);
    set_generators(l, i);
  }
  COPY(l->lcp.origin, l->lcp.z, l->lcp.order);
  collect_forces(l);
  for (int32_t i = 0; i < p->points; i++) {
    add_product(&p->law[i], added + 9 * (int64_t)i, l->force + p->first[i], l->gap + p->first[i]);
  }
  ct_axpy(p->rows, -1, it->force, l->force);
  ct_axpy(p->rows, 1, it->gap, l->gap);
  ct_dense_multiply(false, p->rows, p->rows, 1, l->dual.matrix, l->force, 1, l->gap);
  for (int32_t j = 0; j < l->lcp.order; j++) l->lcp.offset[j] = work_of(l, j, l->gap);
  for (int32_t i = 0; i < p->points; i++) put_columns(l, i, added + 9 * (int64_t)i);
  return CONTACT_OK;
}

static contact_status solve(contact_problem *problem, const contact_options *options, void *state) {
  (void)options;
  lemke *l = state;
  SCOPE(scratch, l->arena.context);
  ct_iterate it;
  if (!l->lcp.solved) ZERO(l->lcp.z, l->lcp.order);
  TRY(ct_dual_begin(&l->dual));
  TRY(ct_iterate_begin(scratch, problem, &it));
  ct_progress progress = {.best = INFINITY};
  while (!it.stop) {
    TRY(formulate(l, &it));
    TRY(ct_lcp_solve(scratch->context, &l->lcp));
    collect_forces(l);
    TRY(ct_dual_move(&l->dual, &it, l->force));
    const double residual = ct_problem_last_residual(problem);
    contact_context_log(scratch->context, CONTACT_LOG_DEBUG, "lemke: %d pivots%s, residual %.3e",
                        l->lcp.pivots, l->lcp.solved ? "" : " to no solution", residual);
    if (ct_stalled(&progress, residual, PATIENCE)) break;
  }
  return CONTACT_OK;
}

static contact_status setup(contact_problem *problem, const contact_options *options,
                            void **state) {
  SCOPE(arena, problem->arena.context);
  lemke *l = NULL;
  NEW(arena, l, 1);
  l->problem = problem;
  l->facets = (int32_t)contact_options_value(options, "facets");
  int64_t n = 0;
  for (int32_t i = 0; i < problem->points; i++) n += unknowns_of(l, &problem->law[i]);
  TRY(ct_require_dense(problem, "lemke", 5, n));
  NEW(arena, l->first, problem->points + 1);
  for (int32_t i = 0; i < problem->points; i++) {
    l->first[i + 1] = l->first[i] + unknowns_of(l, &problem->law[i]);
  }
  l->lcp.order = (int32_t)n;
  NEW(arena, l->lcp.matrix, n * n);
  NEW(arena, l->lcp.offset, n);
  NEW(arena, l->lcp.z, n);
  NEW(arena, l->lcp.origin, n);
  NEW(arena, l->lcp.basic, n);
  NEW(arena, l->generator, n);
  NEW(arena, l->angle, problem->points);
  NEW(arena, l->force, problem->rows);
  NEW(arena, l->gap, problem->rows);
  TRY(ct_dual_create(arena, problem, &l->dual));
  l->arena = ct_arena_move(arena);
  *state = l;
  return CONTACT_OK;
}

static const contact_option OPTIONS[] = {
    {"facets", "the facets of the polyhedral cone in 3D", CONTACT_OPTION_INTEGER, 4, 3, 64, NULL}};

const contact_method ct_lemke_method = {
    .size = sizeof(contact_method),
    .name = "lemke",
    .summary = "Lemke's pivoting on the dense flexibility; in 3D, on a re-aimed polyhedral cone",
    .abilities = CT_EVERY_LAW | CT_EVERY_DIMENSION | CT_EVERY_FORM,
    .max_iterations = 200,
    .option_count = COUNT_OF(OPTIONS),
    .options = OPTIONS,
    .setup = setup,
    .solve = solve,
    .destroy = ct_arena_release};
