/* What the tests of LATIN share, alone and in a team. */
#ifndef TEST_LATIN_H
#define TEST_LATIN_H

#include <contact/substructures.h>
#include <contact/team.h>

#include "linalg/dense.h"
#include "support/scene.h"

static inline contact_options *with(contact_options *options, const char *name, double value) {
  OK(contact_options_set(options, name, value));
  return options;
}

static inline contact_options *latin(int32_t substructures) {
  return with(options_of("latin"), "substructures", substructures);
}

/* Goes through the history beside Newton's method, which factors the assembled stiffness. Returns
 * the last report. */
static inline contact_report check_against_newton(const contact_model *model,
                                                  const contact_options *options) {
  const contact_mesh *mesh = contact_model_mesh(model);
  const int32_t n = 3 * contact_mesh_nodes(mesh);
  contact_analysis *ours = analyse(model, options);
  contact_analysis *newton = analyse(model, NULL);
  contact_report report = {0};
  double *u = ARRAY(double, 2 * n);
  double largest = 0;
  for (int32_t i = 0; i < contact_model_increments(model); i++) {
    report = advance(ours);
    advance(newton);
    OK(contact_analysis_get_displacements(ours, u));
    OK(contact_analysis_get_displacements(newton, u + n));
    largest = fmax(largest, fabs(u[n + ct_largest(n, u + n)]));
    for (int32_t j = 0; j < n; j++) NEAR(u[j], u[n + j], 1e-7 * largest);
  }
  CLOSE(energy_of(ours), energy_of(newton), 1e-6);
  for (int32_t s = 0; contact_model_supported_name(model, s); s++) {
    const ct_vector reaction = reaction_of(newton, s);
    for (int32_t k = 0; k < 3; k++)
      NEAR(reaction_of(ours, s).c[k], reaction.c[k], 1e-6 * (1 + ct_norm(3, reaction.c)));
  }
  return report;
}

/* A block that only the contact holds, `gap` above a clamped one with another mesh. */
static inline contact_model *two_blocks(const contact_law *law, double ratio, double gap) {
  const contact_mesh *mesh =
      stack(jiggle(grid(CONTACT_TRI3, XYZ(0), XYZ(40, 20), CELLS(12, 6)), 0.5),
            grid(CONTACT_QUA4, XYZ(5, 20 + gap), XYZ(35, 35), CELLS(11, 5)));
  contact_model *model = model_of(mesh, CONTACT_PLANE_STRAIN, YOUNG, POISSON);
  OK(contact_model_add_material(model, &CONTACT_STRUCT(contact_material, .region = "upper",
                                                       .young = ratio * YOUNG, .poisson = 0.2)));
  hold(model, "lower.bottom", CONTACT_X, 0);
  hold(model, "lower.bottom", CONTACT_Y, 0);
  press(model, "upper.top", 50 * fmin(ratio, 1));
  if (law) press(model, "upper.left", 20 * fmin(ratio, 1));
  touch(model, "upper.bottom", "lower.top", law);
  return model;
}

/* A host's beads on a rough floor, each pressed by a weight of 1. Each spring between two beads is
 * a substructure, and the ranks take them in turn. */
enum { BEADS = 6, SPRINGS = BEADS - 1, FREEDOMS = 2 * BEADS };

typedef struct chain {
  int32_t unknowns[SPRINGS][4];
  contact_matrix spring, constraints;
  contact_substructure part[SPRINGS];
  const contact_substructure *list[SPRINGS];
} chain;

static inline chain *chain_of_beads(void) {
  static const double spring[] = {9, -9, 0, 0, -9, 9, 0, 0, 0, 0, 9, -9, 0, 0, -9, 9};
  chain *c = ARRAY(chain, 1);
  double *h = ARRAY(double, FREEDOMS *FREEDOMS);
  for (int32_t j = 0; j < FREEDOMS; j++) h[FREEDOMS * j + (j ^ 1)] = 1;
  c->spring = CONTACT_STRUCT(contact_matrix, .format = CONTACT_DENSE, .rows = 4, .columns = 4,
                             .values = spring);
  c->constraints = CONTACT_STRUCT(contact_matrix, .format = CONTACT_DENSE, .rows = FREEDOMS,
                                  .columns = FREEDOMS, .values = h);
  for (int32_t e = 0; e < SPRINGS; e++) {
    const int32_t rank = e % contact_context_ranks(context);
    COPY(c->unknowns[e], ((int32_t[]){2 * e + 3, 2 * e + 1, 2 * e + 2, 2 * e + 4}), 4);
    c->part[e] = CONTACT_STRUCT(
        contact_substructure, .count = 4, .base = 1, .unknowns = c->unknowns[e], .rank = rank,
        .stiffness = rank == contact_context_rank(context) ? &c->spring : NULL);
    c->list[e] = &c->part[e];
  }
  return c;
}

static inline contact_status create_chain(const chain *c, contact_system **system) {
  TRY(contact_system_create_substructured(context, 2, SPRINGS, c->list, &c->constraints, system));
  return ct_defer(arena, ct_arena_release, *system);
}

/* Pulled by 1.3 against a friction of 0.4, three beads slip and the next holds the rest. */
static inline void check_pulled_chain(void) {
  static const double friction[BEADS] = {0, 0, -0.1, -0.4, -0.4, -0.4};
  contact_system *system = NULL;
  contact_solver *solver = NULL;
  contact_report report = {.size = sizeof report};
  double values[FREEDOMS] = {[FREEDOMS - 2] = 1.3};
  for (int32_t j = 1; j < FREEDOMS; j += 2) values[j] = -1;
  OK(create_chain(chain_of_beads(), &system));
  OK(contact_system_set_law(system, 0, BEADS, COULOMB(0.4)));
  OK(contact_system_set_load(system, values));
  OK(contact_solver_create(system, latin(0), &solver));
  OK(ct_defer(arena, ct_arena_release, solver));
  OK(contact_solver_solve(solver, &report));
  OK(contact_solver_get_forces(solver, values));
  for (int32_t j = 0; j < FREEDOMS; j++) NEAR(values[j], j % 2 ? friction[j / 2] : 1, 1e-8);
  OK(contact_solver_get_displacements(solver, values));
  NEAR(values[FREEDOMS - 2], (0.1 + 0.5 + 0.9) / 9, 1e-8);
}

#endif
