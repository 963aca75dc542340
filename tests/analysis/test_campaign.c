/* Solves the random piles of pile.h, and checks each increment by statics and the laws of contact.
 * CONTACT_SEEDS=FIRST-LAST, or one number, chooses the seeds. */
#include <stdio.h>
#include <stdlib.h>

#include "analysis/pile.h"
#include "support/files.h"

enum { QUICK_SEEDS = 200, MOST_SEEDS = 1000000 };

/* Of the largest force, and of the largest motion, in the history so far. */
static const double TOLERANCE = 1e-6;

typedef struct trial {
  pile pile;
  const contact_mesh *mesh;
  int32_t first_node[MOST_BLOCKS + 1];
  bool swapped[MOST_JOINTS]; /* The interface's `boundary` is on the joint's `other`. */
  double *weight;            /* At each node. */
  contact_analysis *analysis;
  const step *step;
  bool cut; /* The step was solved in pieces. */
  double *displacements;
  contact_point *points[MOST_JOINTS], *earlier[MOST_JOINTS];
  int32_t count[MOST_JOINTS];
  double force, motion;
} trial;

static ct_vector position_of(const trial *t, int32_t node) {
  const int32_t d = t->pile.dimension;
  return vec_load(d, contact_mesh_coordinates(t->mesh) + d * node);
}

static ct_vector motion_of(const trial *t, int32_t node) {
  return vec_load(3, t->displacements + 3 * node);
}

/* The direction in which a joint pushes its block. */
static ct_vector normal_of(const joint *j) {
  return vec_scale(j->side ? -1 : 1, vec_axis(j->axis));
}

static ct_vector corner_of(const block *b, int32_t side) { return side ? b->high : b->low; }

/* The model ---------------------------------------------------------------------------------- */

static const char *face_name(const pile *p, int32_t index, int32_t axis, int32_t side) {
  static const char *const names[2][2] = {{"left", "right"}, {"bottom", "top"}};
  return text_of("block%d.%s", index, names[axis == p->up][side]);
}

static void destroy_mesh(void *mesh) { contact_mesh_destroy(mesh); }
static void destroy_model(void *model) { contact_model_destroy(model); }

static void make_mesh(trial *t) {
  const pile *p = &t->pile;
  contact_mesh *mesh = NULL;
  OK(contact_mesh_create(context, p->dimension, &mesh));
  OK(ct_defer(arena, destroy_mesh, mesh));
  for (int32_t i = 0; i < p->blocks; i++) {
    const block *b = &p->block[i];
    OK(contact_mesh_add_part(mesh, grid(b->kind, b->low, b->high, b->cells),
                             text_of("block%d", i)));
    t->first_node[i + 1] = contact_mesh_nodes(mesh);
  }
  t->mesh = mesh;
}

/* -1 if block `index` has no node there. */
static int32_t node_at(const trial *t, int32_t index, ct_vector x) {
  for (int32_t node = t->first_node[index]; node < t->first_node[index + 1]; node++) {
    if (vec_distance(position_of(t, node), x) < 1e-9 * t->pile.length) return node;
  }
  return -1;
}

static void share_weights(trial *t) {
  t->weight = ARRAY(double, contact_mesh_nodes(t->mesh));
  for (int32_t i = 0; i < t->pile.blocks; i++) {
    const block *b = &t->pile.block[i];
    for (int32_t node = t->first_node[i]; node < t->first_node[i + 1]; node++)
      t->weight[node] = b->weight / (t->first_node[i + 1] - t->first_node[i]);
    const int32_t corner = node_at(t, i, b->high);
    assert_true(corner >= 0);
    t->weight[corner] += b->surcharge;
  }
}

/* `factor` is a member of the first step, and stands for that member of each. */
static contact_amplitude history_of(const pile *p, const double *factor) {
  double *pairs = ARRAY(double, 2 * (p->steps + 1));
  const ptrdiff_t offset = (const char *)factor - (const char *)p->step;
  for (int32_t i = 0; i < p->steps; i++) {
    pairs[2 * i + 2] = i + 1;
    memcpy(&pairs[2 * i + 3], (const char *)&p->step[i] + offset, sizeof(double));
  }
  return (contact_amplitude){p->steps + 1, pairs};
}

static void add_weights(const trial *t, contact_model *model, ct_vector direction,
                        contact_amplitude amplitude) {
  const int32_t d = t->pile.dimension;
  double *nodal = ARRAY(double, d *contact_mesh_nodes(t->mesh));
  for (int32_t i = 0; i < d * contact_mesh_nodes(t->mesh); i++)
    nodal[i] = t->weight[i / d] * direction.c[i % d];
  OK(contact_model_add_load(model, &CONTACT_STRUCT(contact_load, .kind = CONTACT_POINT_FORCE,
                                                   .amplitude = amplitude, .nodal = nodal)));
}

static void add_interface(trial *t, contact_model *model, int32_t index) {
  pile *p = &t->pile;
  const joint *j = &p->joint[index];
  const contact_law law =
      j->tied ? *LAW(.kind = CONTACT_TIED)
              : *LAW(.kind = j->friction > 0 ? CONTACT_COULOMB : CONTACT_FRICTIONLESS,
                     .friction = j->friction);
  const char *const sides[2][2] = {{face_name(p, j->block, j->axis, j->side)},
                                   {face_name(p, j->other, j->axis, !j->side)}};
  t->swapped[index] = j->other != PLANE && chance(p, 0.5);
  contact_interface interface = {.size = sizeof interface,
                                 .name = text_of("joint%d", index),
                                 .boundary = sides[t->swapped[index]],
                                 .law = &law};
  contact_obstacle plane = {.size = sizeof plane};
  if (j->other == PLANE) {
    COPY(plane.point, vec_add(corner_of(&p->block[j->block], j->side), -j->gap, normal_of(j)).c, 3);
    COPY(plane.direction, normal_of(j).c, 3);
    COPY(interface.move, j->move.c, 3);
    interface.obstacle = &plane;
    interface.amplitude = history_of(p, &p->step->drive);
  } else {
    interface.against = sides[!t->swapped[index]];
  }
  OK(contact_model_add_interface(model, &interface));
}

static contact_model *make_model(trial *t) {
  const pile *p = &t->pile;
  contact_model *model = NULL;
  OK(contact_model_create(t->mesh, p->hypothesis, &model));
  OK(ct_defer(arena, destroy_model, model));
  for (int32_t i = 0; i < p->blocks; i++) {
    OK(contact_model_add_material(
        model, &CONTACT_STRUCT(contact_material, .region = text_of("block%d", i),
                               .young = p->block[i].young, .poisson = p->block[i].poisson)));
  }
  double ends[MOST_STEPS];
  int32_t increments[MOST_STEPS];
  for (int32_t i = 0; i < p->steps; i++) {
    ends[i] = i + 1;
    increments[i] = 1;
  }
  OK(contact_model_set_steps(model, p->steps, ends, increments));
  add_weights(t, model, vec_scale(-1, vec_axis(p->up)), history_of(p, &p->step->down));
  add_weights(t, model, p->sideways, history_of(p, &p->step->across));
  for (int32_t i = 0; i < p->joints; i++) add_interface(t, model, i);
  return model;
}

/* The checks --------------------------------------------------------------------------------- */

/* What it takes to build a failing case by hand. */
static void describe(const pile *p) {
  for (const block *b = p->block; b < p->block + p->blocks; b++) {
    print_error("block %d: %s %d x %d x %d, (%g %g %g) to (%g %g %g), E %g, weight %g + %g\n",
                (int)(b - p->block), contact_cell_name(b->kind), b->cells[0], b->cells[1],
                b->cells[2], b->low.c[0], b->low.c[1], b->low.c[2], b->high.c[0], b->high.c[1],
                b->high.c[2], b->young, b->weight, b->surcharge);
  }
  for (const joint *j = p->joint; j < p->joint + p->joints; j++) {
    print_error("joint %d: block %d on %d, gap %g, friction %g%s, move (%g %g %g)\n",
                (int)(j - p->joint), j->block, j->other, j->gap, j->friction,
                j->tied ? " but tied" : "", j->move.c[0], j->move.c[1], j->move.c[2]);
  }
  for (const step *s = p->step; s < p->step + p->steps; s++) {
    print_error("step %d: down %g, across %g, drive %g\n", (int)(s - p->step) + 1, s->down,
                s->across, s->drive);
  }
  print_error("%s", logged);
}

static void require_small(const trial *t, const char *what, int32_t index, double error,
                          double scale) {
  if (fabs(error) <= TOLERANCE * scale) return;
  describe(&t->pile);
  fail_msg("step %d: %s %d is off by %.2g of its scale", (int)(t->step - t->pile.step) + 1, what,
           index, error / scale);
}

static ct_vector load_on(const trial *t, int32_t node) {
  const ct_vector across = vec_scale(t->step->across, t->pile.sideways);
  return vec_scale(t->weight[node], vec_add(across, -t->step->down, vec_axis(t->pile.up)));
}

/* On the interface's `boundary`. */
static ct_vector force_at(const contact_point *point) {
  const ct_vector traction =
      vec_add(vec_load(3, point->shear), point->pressure, vec_load(3, point->normal));
  return vec_scale(point->area, traction);
}

static void read_results(trial *t) {
  const pile *p = &t->pile;
  OK(contact_analysis_get_displacements(t->analysis, t->displacements));
  for (int32_t node = 0; node < contact_mesh_nodes(t->mesh); node++)
    t->motion = fmax(t->motion, vec_length(motion_of(t, node)));
  for (int32_t j = 0; j < p->joints; j++) {
    const contact_totals totals = totals_of(t->analysis, j);
    t->count[j] = totals.points;
    t->earlier[j] = t->points[j] ? t->points[j] : ARRAY(contact_point, totals.points);
    t->points[j] = ARRAY(contact_point, totals.points);
    for (int32_t i = 0; i < totals.points; i++) t->points[j][i] = point_of(t->analysis, j, i);
    t->force = fmax(t->force, vec_length(vec_load(3, totals.force)));
    t->motion = fmax(t->motion, p->joint[j].gap + t->step->drive * vec_length(p->joint[j].move));
  }
}

typedef struct resultant {
  ct_vector about, force, moment;
} resultant;

static void add_force(resultant *r, ct_vector force, ct_vector at) {
  r->force = vec_add(r->force, 1, force);
  r->moment = vec_add(r->moment, 1, vec_cross(vec_minus(at, r->about), force));
}

/* How far from its position a point's force may act. On a facet that overhangs it stands for a
 * traction on the covered part, and on the next facet it may take a share of that. */
static double reach_of(const trial *t, const joint *j, const contact_point *c) {
  const pile *p = &t->pile;
  const bool on_upper = c->node >= t->first_node[j->block];
  const block *own = &p->block[on_upper ? j->block : j->other];
  const block *other = &p->block[on_upper ? j->other : j->block];
  ct_vector facet = {0};
  bool overhangs = false;
  for (int32_t k = 0; k < p->up; k++) {
    facet.c[k] = (own->high.c[k] - own->low.c[k]) / own->cells[k];
    const double rim = 2 * facet.c[k];
    overhangs |= own->low.c[k] < other->low.c[k] && c->position[k] < other->low.c[k] + rim;
    overhangs |= own->high.c[k] > other->high.c[k] && c->position[k] > other->high.c[k] - rim;
  }
  return overhangs ? vec_length(facet) : 0;
}

/* Of the blocks from `first` up to `end`, as one free body. */
static void check_balance(const trial *t, int32_t first, int32_t end) {
  const pile *p = &t->pile;
  resultant r = {.about = p->block[first].low};
  for (int32_t node = t->first_node[first]; node < t->first_node[end]; node++)
    add_force(&r, load_on(t, node), position_of(t, node));
  double play = 0;
  for (int32_t k = 0; k < p->joints; k++) {
    const joint *j = &p->joint[k];
    const bool holds_block = j->block >= first && j->block < end;
    const bool holds_other = j->other >= first && j->other < end;
    if (!holds_block && !holds_other) continue;
    const double sign = (holds_block - holds_other) * (t->swapped[k] ? -1 : 1);
    for (const contact_point *c = t->points[k]; c < t->points[k] + t->count[k]; c++) {
      add_force(&r, vec_scale(sign, force_at(c)), vec_load(3, c->position));
      if (j->other == PLANE) continue;
      /* A shear acts on both sides of the gap, and small strains neglect that couple. */
      play += j->gap * c->area * vec_length(vec_load(3, c->shear));
      play += fabs(sign) * reach_of(t, j, c) * vec_length(force_at(c));
    }
  }
  const char *body = end - first == 1 ? "block" : "the pile from block";
  require_small(t, text_of("the balance of forces on %s", body), first, vec_length(r.force),
                t->force);
  require_small(t, text_of("the balance of moments on %s", body), first,
                fmax(vec_length(r.moment) - play, 0),
                t->force * vec_distance(p->block[first].low, p->block[first].high));
}

/* Signorini's and Coulomb's conditions, with the slip of this increment. */
static void check_law(const trial *t, int32_t index, const contact_point *c,
                      const contact_point *earlier) {
  const joint *j = &t->pile.joint[index];
  const ct_vector slip = vec_minus(vec_load(3, c->slip), vec_load(3, earlier->slip));
  const ct_vector shear = vec_scale(c->area, vec_load(3, c->shear));
  const double pressed = c->area * c->pressure;
  const double work = t->force * t->motion;
  if (j->tied) {
    require_small(t, "the slip of tied joint", index, vec_length(slip), t->motion);
    if (pressed != 0) require_small(t, "the gap of tied joint", index, c->gap, t->motion);
    return;
  }
  const ct_vector normal = vec_scale(t->swapped[index] ? -1 : 1, normal_of(j));
  require_small(t, "the normal force of joint", index, vec_dot(force_at(c), normal) - pressed,
                t->force);
  require_small(t, "the sign of a gap of joint", index, fmin(c->gap, 0), t->motion);
  require_small(t, "the sign of a pressure of joint", index, fmin(pressed, 0), t->force);
  require_small(t, "the complementarity of joint", index, pressed * c->gap, work);
  require_small(t, "the friction cone of joint", index,
                fmax(vec_length(shear) - j->friction * pressed, 0), t->force);
  if (t->cut) return; /* The shear opposes the slip of the last piece, which is not reported. */
  require_small(t, "the dissipation of joint", index,
                vec_dot(shear, slip) + j->friction * pressed * vec_length(slip), work);
}

static bool meshed_alike(const pile *p, const joint *j) {
  const block *a = &p->block[j->block];
  const block *b = &p->block[j->other];
  bool alike = a->kind == b->kind;
  for (int32_t k = 0; k < p->up; k++) {
    alike &=
        a->cells[k] == b->cells[k] && a->low.c[k] == b->low.c[k] && a->high.c[k] == b->high.c[k];
  }
  return alike;
}

/* From the nodal displacements alone. Between unlike meshes, only means of the gap are bound. */
static void check_penetration(const trial *t, int32_t index) {
  const pile *p = &t->pile;
  const joint *j = &p->joint[index];
  if (j->tied || (j->other != PLANE && !meshed_alike(p, j))) return;
  const double level = corner_of(&p->block[j->block], j->side).c[j->axis];
  for (int32_t node = t->first_node[j->block]; node < t->first_node[j->block + 1]; node++) {
    const ct_vector x = position_of(t, node);
    if (fabs(x.c[j->axis] - level) > 1e-9 * p->length) continue;
    ct_vector opposite = vec_scale(t->step->drive, j->move);
    if (j->other != PLANE) {
      const int32_t partner = node_at(t, j->other, vec_add(x, -j->gap, normal_of(j)));
      assert_true(partner >= 0);
      opposite = motion_of(t, partner);
    }
    const double gap = j->gap + vec_dot(vec_minus(motion_of(t, node), opposite), normal_of(j));
    require_small(t, "the sign of a nodal gap of joint", index, fmin(gap, 0), t->motion);
  }
}

/* Clapeyron's theorem, which ties the reported gaps and slips to the displacements. */
static void check_energy(const trial *t) {
  double work = 0;
  for (int32_t node = 0; node < contact_mesh_nodes(t->mesh); node++)
    work += vec_dot(load_on(t, node), motion_of(t, node));
  for (int32_t k = 0; k < t->pile.joints; k++) {
    const joint *j = &t->pile.joint[k];
    for (const contact_point *c = t->points[k]; c < t->points[k] + t->count[k] && !j->tied; c++) {
      const ct_vector relative =
          vec_add(vec_load(3, c->slip), c->gap - j->gap, vec_load(3, c->normal));
      work += vec_dot(force_at(c), vec_add(relative, t->step->drive, j->move));
    }
  }
  require_small(t, "the energy of the pile from block", 0, 2 * energy_of(t->analysis) - work,
                t->force * t->motion);
}

static void check_step(trial *t) {
  const pile *p = &t->pile;
  const contact_report report = attempt(t->analysis);
  const contact_outcome outcome = report.outcome;
  t->cut = report.cuts > 0;
  const bool stands = t->step->expected == STANDS;
  if (outcome != (stands ? CONTACT_CONVERGED : CONTACT_NO_EQUILIBRIUM)) {
    describe(p);
    fail_msg("step %d: by statics the pile %s, but: %s", (int)(t->step - p->step) + 1,
             stands ? "stands" : "falls",
             outcome == CONTACT_CONVERGED ? "it converged" : contact_context_message(context));
  }
  if (!stands) return;
  read_results(t);
  for (int32_t j = 0; j < p->joints; j++) {
    for (int32_t i = 0; i < t->count[j]; i++) check_law(t, j, &t->points[j][i], &t->earlier[j][i]);
    check_penetration(t, j);
  }
  for (int32_t i = 0; i < p->blocks; i++) check_balance(t, i, i + 1);
  for (int32_t i = 0; i < p->blocks - 1; i++) check_balance(t, i, p->blocks);
  check_energy(t);
}

typedef struct entry {
  uint64_t seed;
  char name[32];
} entry;

static void check_seed(void **state) {
  trial t = {.pile = draw_pile(((const entry *)*state)->seed)};
  /* A history may start without load, and so without a scale of its own. */
  t.motion = 1e-3 * SMALL * t.pile.length;
  for (const block *b = t.pile.block; b < t.pile.block + t.pile.blocks; b++) {
    const double modulus = sqrt(b->young * t.pile.modulus); /* A stiff block has more round-off. */
    t.force = fmax(t.force, t.motion * modulus * pow(t.pile.length, t.pile.dimension - 2));
  }
  OK(contact_context_set_threads(context, 1));
  make_mesh(&t);
  share_weights(&t);
  t.analysis = analyse(make_model(&t), NULL);
  t.displacements = ARRAY(double, 3 * contact_mesh_nodes(t.mesh));
  for (t.step = t.pile.step; t.step < t.pile.step + t.pile.steps; t.step++) check_step(&t);
}

static bool parse_seeds(const char *text, uint64_t *first, uint64_t *last) {
  char *end = NULL;
  *first = *last = strtoull(text, &end, 10);
  if (end > text && *end == '-') *last = strtoull(end + 1, &end, 10);
  return end > text && !*end && *first <= *last && *last - *first < MOST_SEEDS;
}

/* Each seed is a test of its own, so that a failure hides no other. */
int main(void) {
  uint64_t first = 1;
  uint64_t last = QUICK_SEEDS;
  const char *chosen = getenv("CONTACT_SEEDS");
  if (chosen && !parse_seeds(chosen, &first, &last)) {
    (void)fprintf(stderr, "CONTACT_SEEDS must be FIRST-LAST, with up to %d seeds\n", MOST_SEEDS);
    return EXIT_FAILURE;
  }
  const size_t count = last - first + 1;
  entry *entries = calloc(count, sizeof *entries);
  struct CMUnitTest *tests = calloc(count, sizeof *tests);
  for (size_t i = 0; entries && tests && i < count; i++) {
    entries[i].seed = first + i;
    (void)snprintf(entries[i].name, sizeof entries[i].name, "seed %llu",
                   (unsigned long long)entries[i].seed);
    tests[i] = (struct CMUnitTest){entries[i].name, check_seed, begin_test, end_test, &entries[i]};
  }
  const bool passed =
      entries && tests && _cmocka_run_group_tests("campaign", tests, count, NULL, NULL) == 0;
  free(tests);
  free(entries);
  return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
