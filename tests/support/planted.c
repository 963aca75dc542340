#include "support/planted.h"

#include "linalg/dense.h"

static double between(planted *p, double low, double high) {
  return low + (high - low) * uniform(&p->recipe.seed);
}

/* Fills `count` orthonormal vectors of `count` numbers each. */
static void draw_frame(planted *p, int32_t count, double frame[3][3]) {
  for (int32_t a = 0; a < count; a++) {
    for (int32_t k = 0; k < count; k++) frame[a][k] = between(p, -1, 1);
    for (int32_t b = 0; b < a; b++) {
      ct_axpy(count, -ct_dot(count, frame[a], frame[b]), frame[b], frame[a]);
    }
    ct_normalise(count, frame[a]);
  }
}

/* An anisotropic spring between two nodes, or from one to the ground if they are the same. */
static void add_spring(planted *p, int32_t from, int32_t to) {
  const int32_t d = p->recipe.dimension;
  const int64_t n = p->unknowns;
  double axes[3][3];
  draw_frame(p, d, axes);
  for (int32_t a = 0; a < d; a++) {
    const double stiffness = between(p, 0.5, 1.5);
    for (int32_t k = 0; k < d * d; k++) {
      const int32_t i = k / d;
      const int32_t j = k % d;
      const double value = stiffness * (axes[a][i] * axes[a][j]);
      p->stiffness[(d * from + j) * n + d * from + i] += value;
      if (from == to) continue;
      p->stiffness[(d * to + j) * n + d * to + i] += value;
      p->stiffness[(d * from + j) * n + d * to + i] -= value;
      p->stiffness[(d * to + j) * n + d * from + i] -= value;
    }
  }
}

static void draw_stiffness(planted *p) {
  const int32_t nodes = p->unknowns / p->recipe.dimension;
  for (int32_t node = 0; node < nodes; node++) {
    const int32_t far = (node + 1 + (int32_t)between(p, 0, nodes - 1)) % nodes;
    add_spring(p, node, (node + 1) % nodes);
    add_spring(p, node, far);
    if (!p->recipe.floating && node % 3 == 0) add_spring(p, node, node);
  }
}

/* Even points meet an obstacle; odd ones meet a place between two other nodes. */
static void draw_constraints(planted *p) {
  const int32_t d = p->recipe.dimension;
  const int32_t points = p->recipe.points;
  const int32_t distinct = points - p->recipe.repeated;
  const int64_t n = p->unknowns;
  for (int32_t i = 0; i < distinct; i++) {
    double frame[3][3];
    draw_frame(p, d, frame);
    const double share = between(p, 0, 1);
    for (int32_t a = 0; a < d; a++) {
      double *column = p->constraints + (d * i + a) * n;
      COPY(column + d * i, frame[a], d);
      if (i % 2 == 0) continue;
      ct_axpy(d, -share, frame[a], column + d * (points + i / 2));
      ct_axpy(d, share - 1, frame[a], column + d * (points + i / 2 + 1));
    }
  }
  COPY(p->constraints + d * distinct * n, p->constraints, d * p->recipe.repeated * n);
}

static void condense(planted *p) {
  const int64_t n = p->unknowns;
  double *factor = ARRAY(double, n * p->unknowns);
  double *motions = ARRAY(double, n * p->rows);
  COPY(factor, p->stiffness, n * n);
  COPY(motions, p->constraints, n * p->rows);
  assert_true(ct_dense_cholesky(p->unknowns, factor));
  ct_dense_cholesky_solve(p->unknowns, factor, p->rows, motions);
  p->flexibility = ARRAY(double, (int64_t)p->rows * p->rows);
  for (int64_t j = 0; j < p->rows; j++) {
    ct_dense_multiply(true, p->unknowns, p->rows, 1, p->constraints, motions + j * n, 0,
                      p->flexibility + j * p->rows);
  }
}

static const contact_law *law_at(const planted *p, int32_t point) {
  return &p->recipe.laws[point % MAX(p->recipe.law_count, 1)];
}

static void draw_shear(planted *p, int32_t point, bool sticks) {
  const int32_t d = p->recipe.dimension;
  const contact_law *law = law_at(p, point);
  double *force = p->force + d * point;
  const double bound =
      law->kind == CONTACT_TIED ? 1 : law->friction * force[0] + law->shear_bound * p->area[point];
  double direction[3][3];
  draw_frame(p, d - 1, direction);
  sticks = law->kind == CONTACT_TIED || (sticks && bound > 0);
  ct_axpy(d - 1, sticks ? bound * between(p, 0, 0.8) : bound, direction[0], force + 1);
  if (!sticks) ct_axpy(d - 1, -between(p, 0.2, 1), direction[0], p->gap + d * point + 1);
  p->state[point] = force[0] == 0 ? CONTACT_OPEN : sticks ? CONTACT_STICK : CONTACT_SLIP;
}

/* Three points against the obstacle are always closed, and so hold a floating body. */
static void draw_point(planted *p, int32_t point) {
  const int32_t row = p->recipe.dimension * point;
  const contact_law *law = law_at(p, point);
  const double lot = point < 6 && point % 2 == 0 ? 1 : between(p, 0, 1);
  const double size = between(p, 0.2, 1);
  if (law->kind == CONTACT_TIED) {
    p->force[row] = lot < 0.5 ? -size : size;
  } else if (lot < 0.3) {
    p->gap[row] = size;
  } else if (law->stiffness > 0) {
    p->gap[row] = -size;
    p->force[row] =
        p->area[point] * law->stiffness * pow(size, law->exponent > 0 ? law->exponent : 1);
  } else {
    p->force[row] = size;
  }
  draw_shear(p, point, lot > 0.65 || lot < 0.1);
}

void replant(planted *problem) {
  planted *p = problem;
  const int32_t n = p->unknowns;
  ZERO(p->force, p->rows);
  ZERO(p->gap, p->rows);
  for (int32_t i = 0; i < p->recipe.points; i++) draw_point(p, i);
  COPY(p->initial_gap, p->gap, p->rows);
  if (p->recipe.condensed) {
    ct_dense_multiply(false, p->rows, p->rows, -1, p->flexibility, p->force, 1, p->initial_gap);
  } else {
    for (int32_t j = 0; j < n; j++) p->displacement[j] = between(p, -1, 1);
    ct_dense_multiply(true, n, p->rows, -1, p->constraints, p->displacement, 1, p->initial_gap);
    ct_dense_multiply(false, n, n, 1, p->stiffness, p->displacement, 0, p->load);
    ct_dense_multiply(false, n, p->rows, -1, p->constraints, p->force, 1, p->load);
    OK(contact_system_set_load(p->system, p->load));
  }
  OK(contact_system_set_gaps(p->system, p->initial_gap));
}

static contact_matrix dense(int32_t rows, int32_t columns, const double *values) {
  return CONTACT_STRUCT(contact_matrix, .format = CONTACT_DENSE, .rows = rows, .columns = columns,
                        .values = values);
}

static void create_system(planted *p) {
  const int32_t d = p->recipe.dimension;
  const contact_matrix k = dense(p->unknowns, p->unknowns, p->stiffness);
  const contact_matrix h = dense(p->unknowns, p->rows, p->constraints);
  const contact_matrix w = dense(p->rows, p->rows, p->flexibility);
  OK(p->recipe.condensed ? contact_system_create_condensed(context, d, &w, &p->system)
                         : contact_system_create(context, d, &k, &h, &p->system));
  OK(ct_defer(arena, ct_arena_release, p->system));
  for (int32_t i = 0; i < p->recipe.points; i++) {
    p->area[i] = between(p, 0.5, 1.5);
    OK(contact_system_set_law(p->system, i, 1, law_at(p, i)));
  }
  OK(contact_system_set_areas(p->system, p->area));
}

planted *plant(planting recipe) {
  planted *p = ARRAY(planted, 1);
  p->recipe = recipe;
  p->unknowns = recipe.dimension * (2 * recipe.points + 2);
  p->rows = recipe.dimension * recipe.points;
  p->stiffness = ARRAY(double, (int64_t)p->unknowns * p->unknowns);
  p->constraints = ARRAY(double, (int64_t)p->unknowns * p->rows);
  double **const vectors[] = {&p->area,         &p->load,  &p->initial_gap,
                              &p->displacement, &p->force, &p->gap};
  for (int32_t v = 0; v < COUNT_OF(vectors); v++) *vectors[v] = ARRAY(double, p->unknowns);
  p->state = ARRAY(int32_t, recipe.points);
  draw_stiffness(p);
  draw_constraints(p);
  if (recipe.condensed) condense(p);
  create_system(p);
  replant(p);
  return p;
}

contact_solver *solver_of(const contact_system *system, const contact_options *options) {
  contact_solver *solver = NULL;
  OK(contact_solver_create(system, options, &solver));
  OK(ct_defer(arena, ct_arena_release, solver));
  return solver;
}

contact_report check_planted(const planted *problem, contact_solver *solver, double tolerance) {
  const planted *p = problem;
  contact_report report = {.size = sizeof report};
  OK(contact_solver_solve(solver, &report));
  if (report.outcome != CONTACT_CONVERGED) fail_msg("%s", contact_context_message(context));
  double *found = ARRAY(double, p->unknowns);
  double *resultant = ARRAY(double, p->unknowns);
  OK(contact_solver_get_gaps(solver, found));
  for (int32_t k = 0; k < p->rows; k++) NEAR(found[k], p->gap[k], tolerance);
  OK(contact_solver_get_forces(solver, found));
  ct_axpy(p->rows, -1, p->force, found);
  ct_dense_multiply(false, p->unknowns, p->rows, 1, p->constraints, found, 0, resultant);
  NEAR(resultant[ct_largest(p->unknowns, resultant)], 0, tolerance);
  if (p->recipe.repeated == 0) NEAR(found[ct_largest(p->rows, found)], 0, tolerance);
  if (p->recipe.condensed) return report;
  OK(contact_solver_get_displacements(solver, found));
  for (int32_t j = 0; j < p->unknowns; j++) NEAR(found[j], p->displacement[j], tolerance);
  return report;
}
