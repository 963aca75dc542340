/* Properties of contact between random toothed profiles. CONTACT_TEST_SEEDS=200 makes a long run,
 * and CONTACT_TEST_FIRST_SEED says where it begins. */
#include <stdio.h>
#include <stdlib.h>

#include "support/scene.h"

enum { LOWER, UPPER };
enum { TEETH = 2, FLANKS = 2 * TEETH, SPANS = 2 * FLANKS + 1, MOST_CELLS = 6, MOST_PROBES = 2000 };

/* Teeth are about 1 high, on a base of this depth. */
static const double BASE = 1.5;

/* How far the bodies are pushed beyond their first touch, and the share of that by which a node may
 * enter the other body: mortar closes weighted gaps, not those of single nodes. */
static const double CLOSURE = 1e-3;
static const double PENETRATION = 0.1;

/* The share of the force that a few cells on a flank may miss. */
static const double DISCRETISATION = 0.05;

/* A body, in its own axes: x along the row of teeth, y up, and z across. Odd spans are flanks. */
typedef struct body {
  contact_cell kind;
  ct_vector corner[SPANS + 1];
  double back, near, far; /* The y of its flat side, and the z of its ends. */
  int32_t columns, rows, layers;
  int32_t first[SPANS + 1];            /* The first column of each span. */
  double line[SPANS * MOST_CELLS + 1]; /* The x of the lines between columns. */
} body;

typedef struct joint {
  contact_hypothesis hypothesis;
  body body[2];
  ct_vector origin, axis[3];
  ct_vector motion; /* Of the upper body, for a unit of travel. */
  double touch;     /* The travel that closes the clearance. */
  double friction;
  bool skins; /* Whole skins are named, or else only the flanks. */
} joint;

/* The geometry */

static ct_vector turned(const joint *j, ct_vector v) {
  return vec_add(vec_add(vec_scale(v.c[0], j->axis[0]), v.c[1], j->axis[1]), v.c[2], j->axis[2]);
}

static ct_vector placed(const joint *j, ct_vector x) { return vec_add(j->origin, 1, turned(j, x)); }

static ct_vector in_own_axes(const joint *j, ct_vector v) {
  return XYZ(vec_dot(v, j->axis[0]), vec_dot(v, j->axis[1]), vec_dot(v, j->axis[2]));
}

static double height_at(const body *b, double x) {
  int32_t s = 0;
  while (s < SPANS - 1 && x > b->corner[s + 1].c[0]) s++;
  const ct_vector along = vec_minus(b->corner[s + 1], b->corner[s]);
  return b->corner[s].c[1] + (x - b->corner[s].c[0]) * along.c[1] / along.c[0];
}

/* The point of the profile that is nearest to x, at the same z. */
static ct_vector nearest_on(const body *b, ct_vector x) {
  ct_vector best = XYZ(INFINITY);
  for (int32_t s = 0; s < SPANS; s++) {
    const ct_vector from = vec_add(b->corner[s], x.c[2], vec_axis(2));
    const ct_vector along = vec_minus(b->corner[s + 1], b->corner[s]);
    const double t = vec_dot(vec_minus(x, from), along) / vec_dot(along, along);
    const ct_vector foot = vec_add(from, fmin(fmax(t, 0), 1), along);
    if (vec_length(vec_minus(foot, x)) < vec_length(vec_minus(best, x))) best = foot;
  }
  return best;
}

/* The outline crosses each vertical between its ends twice, and a point is in it if it is between
 * those crossings. */
static double depth_in(const body *b, ct_vector x) {
  const bool inside = x.c[0] > b->corner[0].c[0] && x.c[0] < b->corner[SPANS].c[0] &&
                      (x.c[1] < height_at(b, x.c[0])) != (x.c[1] < b->back);
  return inside ? vec_length(vec_minus(nearest_on(b, x), x)) : 0;
}

/* The random joint */

static double between(uint64_t *seed, double low, double high) {
  return low + (high - low) * uniform(seed);
}

static int32_t one_of(uint64_t *seed, int32_t low, int32_t high) {
  return (int32_t)between(seed, low, high + 1);
}

/* Cuts the tips and fills the roots of a zigzag between y = 0 and 1, and lifts it. */
static void shape(body *b, const double *zigzag, double low, double high, double lift) {
  for (int32_t f = 0; f < FLANKS; f++) {
    for (int32_t end = 0; end < 2; end++) {
      const double y = (f + end) % 2 ? high : low;
      const double x = zigzag[f] + (f % 2 ? 1 - y : y) * (zigzag[f + 1] - zigzag[f]);
      b->corner[1 + 2 * f + end] = XYZ(x, y + lift);
    }
  }
  b->corner[0] = XYZ(zigzag[0] - 0.3, low + lift);
  b->corner[SPANS] = XYZ(zigzag[FLANKS] + 0.3, low + lift);
}

static void divide(uint64_t *seed, body *b) {
  const bool solid = contact_cell_dimension(b->kind) == 3;
  b->rows = solid ? 2 : one_of(seed, 3, 5);
  b->layers = one_of(seed, 2, 3);
  for (int32_t s = 0; s < SPANS; s++) {
    const int32_t cells = s % 2 ? one_of(seed, 3, solid ? 4 : MOST_CELLS) : one_of(seed, 1, 2);
    const double width = (b->corner[s + 1].c[0] - b->corner[s].c[0]) / cells;
    for (int32_t i = 1; i <= cells; i++) {
      const double shift = i < cells ? between(seed, -0.2, 0.2) : 0;
      b->line[++b->columns] = b->corner[s].c[0] + (i + shift) * width;
    }
    b->first[s + 1] = b->columns;
  }
  b->line[0] = b->corner[0].c[0];
}

/* Flanks lean by 15 to 60 degrees, each its own way. Tips clear the roots as in a thread, or with
 * whole skins, may bear on them. */
static void cut_teeth(uint64_t *seed, joint *j) {
  const double clearance = between(seed, 0.001, 0.01);
  double zigzag[FLANKS + 1] = {0};
  j->touch = j->motion.c[1] < 0 ? clearance : (double)INFINITY;
  for (int32_t f = 0; f < FLANKS; f++) {
    const double run = tan(between(seed, 15, 60) * CT_PI / 180);
    const double closing = (f % 2 ? -1 : 1) * j->motion.c[0] / run - j->motion.c[1];
    zigzag[f + 1] = zigzag[f] + run;
    if (closing > 0) j->touch = fmin(j->touch, clearance / closing);
  }
  const double relief = j->skins && one_of(seed, 0, 2) == 0 ? 0 : between(seed, 0.05, 0.15);
  const double low = between(seed, 0.08, 0.15);
  const double high = between(seed, 0.85, 0.92);
  shape(&j->body[LOWER], zigzag, low, high - relief, 0);
  shape(&j->body[UPPER], zigzag, low + relief, high, clearance);
}

/* In axisymmetry the teeth are a thread's, and move along the axis, which alone strains nothing.
 * Elsewhere their row lies at any angle, and they are pushed in straight or aslant. */
static void orient(uint64_t *seed, joint *j) {
  const bool round = j->hypothesis == CONTACT_AXISYMMETRIC;
  const double angle = round ? -CT_PI / 2 : between(seed, 0, 2 * CT_PI);
  const double slant = between(seed, -0.5, 0.5);
  j->motion = round ? XYZ(copysign(1, slant)) : XYZ(slant * one_of(seed, 0, 1), -1);
  j->origin = XYZ(between(seed, 3, 10));
  j->axis[0] = XYZ(cos(angle), sin(angle));
  j->axis[1] = XYZ(-sin(angle), cos(angle));
  j->axis[2] = vec_axis(2);
}

static joint joint_of(int32_t number, contact_hypothesis hypothesis) {
  static const contact_cell flat[] = {CONTACT_TRI3, CONTACT_QUA4, CONTACT_TRI6, CONTACT_QUA8,
                                      CONTACT_QUA9};
  static const contact_cell solid[] = {CONTACT_TET4, CONTACT_HEX8, CONTACT_TET10, CONTACT_HEX20,
                                       CONTACT_WEDGE6};
  const contact_cell *kinds = hypothesis == CONTACT_3D ? solid : flat;
  uint64_t seed = (4 * (uint64_t)number + hypothesis) * 0x9E3779B97F4A7C15U;
  seed ^= seed >> 31U; /* Or the joints of successive numbers would be alike. */
  joint j = {.hypothesis = hypothesis, .skins = number / 5 % 2};
  j.friction = 0.2 * one_of(&seed, 0, 1);
  orient(&seed, &j);
  cut_teeth(&seed, &j);
  for (int32_t side = 0; side < 2; side++) {
    body *b = &j.body[side];
    b->kind = kinds[side == UPPER && one_of(&seed, 0, 2) == 0 ? one_of(&seed, 0, 4) : number % 5];
    b->back = side == UPPER ? 1 + BASE : -BASE;
    b->near = side == UPPER && hypothesis == CONTACT_3D && one_of(&seed, 0, 1)
                  ? between(&seed, 0.05, 0.3)
                  : 0;
    b->far = 1;
    divide(&seed, b);
  }
  return j;
}

/* The model */

static const joint *meshed_joint;
static const body *meshed_body;

/* From a grid with one unit of x for each column, and y from 0 to 1. */
static ct_vector onto_body(ct_vector x) {
  const body *b = meshed_body;
  const int32_t column = MIN((int32_t)x.c[0], b->columns - 1);
  const double along =
      b->line[column] + (x.c[0] - column) * (b->line[column + 1] - b->line[column]);
  const double face = height_at(b, along);
  const double low = fmin(face, b->back);
  return placed(meshed_joint, XYZ(along, low + x.c[1] * (fmax(face, b->back) - low), x.c[2]));
}

static ct_vector position_of(const contact_mesh *mesh, int32_t node) {
  const int32_t d = contact_mesh_dimension(mesh);
  return vec_load(d, contact_mesh_coordinates(mesh) + d * node);
}

/* Adds the groups "flank0" and so on, and "held" for the flat side. */
static contact_mesh *mesh_of(const joint *j, int32_t side) {
  const body *b = &j->body[side];
  contact_mesh *mesh = grid(b->kind, XYZ(0, 0, b->near), XYZ(b->columns, 1, b->far),
                            CELLS(b->columns, b->rows, b->layers));
  for (int32_t node = 0; node < contact_mesh_nodes(mesh); node++) {
    const ct_vector x = position_of(mesh, node);
    if (fabs(x.c[1] - side) < 1e-9) OK(contact_mesh_add_node_set(mesh, "held", 1, &node));
    for (int32_t f = 0; f < FLANKS && fabs(x.c[1] - !side) < 1e-9; f++) {
      char name[] = "flank0";
      name[5] = (char)('0' + f);
      if (x.c[0] > b->first[2 * f + 1] - 1e-9 && x.c[0] < b->first[2 * f + 2] + 1e-9)
        OK(contact_mesh_add_node_set(mesh, name, 1, &node));
    }
  }
  meshed_joint = j;
  meshed_body = b;
  return jiggle(warp(mesh, onto_body), 0); /* Which straightens the diagonals. */
}

#define FLANKS_OF(b)                                                                               \
  { b ".flank0", b ".flank1", b ".flank2", b ".flank3" }
#define SKIN_OF(b) b ".left", b ".right", b ".bottom", b ".top"

static const char *const *faces_of(const joint *j, int32_t side) {
  static const char *const names[3][2][7] = {{FLANKS_OF("lower"), FLANKS_OF("upper")},
                                             {{SKIN_OF("lower")}, {SKIN_OF("upper")}},
                                             {{SKIN_OF("lower"), "lower.front", "lower.back"},
                                              {SKIN_OF("upper"), "upper.front", "upper.back"}}};
  return names[!j->skins ? 0 : j->hypothesis == CONTACT_3D ? 2 : 1][side];
}

/* At time 1 a tenth of the clearance is left, and at time 2 the bodies are pressed together. */
static contact_model *model_for(const joint *j, const contact_mesh *mesh, int32_t first) {
  contact_model *model = model_of(mesh, j->hypothesis, YOUNG, POISSON);
  OK(contact_model_set_steps(model, 2, (double[]){1, 2}, (int32_t[]){1, 1}));
  for (int32_t k = 0; k < contact_mesh_dimension(mesh); k++) {
    hold(model, "lower.held", (contact_direction)k, 0);
    OK(contact_model_add_support(
        model, &CONTACT_STRUCT(
                   contact_support, .boundary = "upper.held", .direction = (contact_direction)k,
                   .displacement = {.value = turned(j, j->motion).c[k]},
                   .amplitude = AMPLITUDE(0, 0, 1, 0.9 * j->touch, 2, j->touch + CLOSURE))));
  }
  OK(contact_model_add_interface(
      model, &CONTACT_STRUCT(contact_interface, .name = "teeth", .boundary = faces_of(j, first),
                             .against = faces_of(j, !first), .law = COULOMB(j->friction))));
  return model;
}

/* The properties */

/* A node close to the other body. The probe of the same number is at the nearest point of that. */
typedef struct suspect {
  int32_t node;
  ct_vector x;
  const body *other;
} suspect;

static int32_t find_suspects(const joint *j, contact_model *model, int32_t lower_nodes,
                             suspect *s) {
  const contact_mesh *mesh = contact_model_mesh(model);
  int32_t count = 0;
  for (int32_t node = 0; node < contact_mesh_nodes(mesh); node++) {
    const body *other = &j->body[node < lower_nodes ? UPPER : LOWER];
    const ct_vector x = in_own_axes(j, vec_minus(position_of(mesh, node), j->origin));
    const ct_vector foot = nearest_on(other, x);
    char name[16];
    if (x.c[2] < other->near || vec_length(vec_minus(foot, x)) > 2 * (j->touch + CLOSURE) + 0.01)
      continue;
    assert_true(count < MOST_PROBES);
    (void)snprintf(name, sizeof name, "%d", count);
    OK(contact_model_add_probe(model, name, placed(j, foot).c));
    s[count++] = (suspect){node, x, other};
  }
  assert_true(count > 0);
  return count;
}

/* Each node moves relative to the piece of the other body that it faces. */
static double deepest(const joint *j, const contact_analysis *analysis, int32_t count,
                      const suspect *s) {
  double *u =
      ARRAY(double, 3 * contact_mesh_nodes(contact_model_mesh(contact_analysis_model(analysis))));
  double depth = 0;
  OK(contact_analysis_get_displacements(analysis, u));
  for (int32_t i = 0; i < count; i++) {
    ct_vector faced;
    OK(contact_analysis_get_probe(analysis, i, faced.c, NULL));
    const ct_vector moved = in_own_axes(j, vec_minus(vec_load(3, u + 3 * s[i].node), faced));
    depth = fmax(depth, depth_in(s[i].other, vec_add(s[i].x, 1, moved)));
  }
  return depth;
}

/* NaN where a solve failed. */
typedef struct outcome {
  double early_pressure, depth;
  ct_vector force;
} outcome;

static outcome press_together(const joint *j, int32_t first) {
  const contact_mesh *lower = mesh_of(j, LOWER);
  contact_model *model = model_for(j, stack(lower, mesh_of(j, UPPER)), first);
  suspect *suspects = ARRAY(suspect, MOST_PROBES);
  const int32_t count = find_suspects(j, model, contact_mesh_nodes(lower), suspects);
  contact_analysis *analysis = analyse(model, NULL);
  outcome o = {NAN, NAN, XYZ(NAN)};
  if (attempt(analysis).outcome != CONTACT_CONVERGED) return o;
  o.early_pressure = totals_of(analysis, 0).max_pressure;
  if (attempt(analysis).outcome != CONTACT_CONVERGED) return o;
  o.depth = deepest(j, analysis, count, suspects);
  o.force = reaction_of(analysis, 0);
  return o;
}

static bool has_properties(int32_t seed, contact_hypothesis hypothesis) {
  const joint j = joint_of(seed, hypothesis);
  const outcome a = press_together(&j, LOWER);
  const outcome b = press_together(&j, UPPER);
  const double change = vec_length(vec_minus(a.force, b.force)) / vec_length(a.force);
  if (a.early_pressure == 0 && b.early_pressure == 0 && a.depth <= PENETRATION * CLOSURE &&
      b.depth <= PENETRATION * CLOSURE && change <= DISCRETISATION && !strstr(logged, "at time"))
    return true;
  print_error(
      "seed %d, %s on %s, %s, friction %g: pressures %.3g and %.3g while clear; nodes inside by "
      "%.3g and %.3g of the closure; swapping changes the force by %.3g\n%s",
      seed, contact_cell_name(j.body[UPPER].kind), contact_cell_name(j.body[LOWER].kind),
      j.skins ? "skins" : "flanks", j.friction, a.early_pressure, b.early_pressure,
      a.depth / CLOSURE, b.depth / CLOSURE, change, logged);
  return false;
}

static int32_t setting(const char *name, int32_t otherwise) {
  const char *text = getenv(name);
  return text ? (int32_t)strtol(text, NULL, 10) : otherwise;
}

/* Ten seeds in a row take each kind of cell, with flanks and with skins. */
static void check_seeds(contact_hypothesis hypothesis, int32_t usual) {
  const int32_t first = setting("CONTACT_TEST_FIRST_SEED", 0);
  const int32_t seeds = setting("CONTACT_TEST_SEEDS", usual);
  int32_t failed = 0;
  for (int32_t seed = first; seed < first + seeds; seed++) {
    failed += !has_properties(seed, hypothesis);
    (void)end_test(NULL); /* Releases the models, of which a long run has thousands. */
    (void)begin_test(NULL);
  }
  if (failed) fail_msg("%d of %d seeds fail", failed, seeds);
}

TEST(plane_teeth_touch_only_where_they_meet) { check_seeds(CONTACT_PLANE_STRAIN, 30); }
TEST(round_teeth_touch_only_where_they_meet) { check_seeds(CONTACT_AXISYMMETRIC, 30); }
TEST(solid_teeth_touch_only_where_they_meet) { check_seeds(CONTACT_3D, 10); }

RUN_TESTS(CASE(plane_teeth_touch_only_where_they_meet),
          CASE(round_teeth_touch_only_where_they_meet),
          CASE(solid_teeth_touch_only_where_they_meet))
