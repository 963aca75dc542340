/* The small problem that the tutorials on plug-ins share. Beads on springs lie on a rough floor,
 * each pressed by a weight of 1, and the last is pulled along.
 *
 *     o--o--o--o--o--o --> 1.3        friction 0.4
 *
 * The last three slip, with 0.4 each, and the one before them holds the remaining 0.1. */
#ifndef CHAIN_H
#define CHAIN_H

#include <contact/contact.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { BEADS = 6, UNKNOWNS = 2 * BEADS };

static void check(const contact_context *context, contact_status status) {
  if (status == CONTACT_OK) return;
  (void)fprintf(stderr, "%s\n", contact_context_message(context));
  exit(EXIT_FAILURE);
}

/* Unknown 2i is bead i along x, and 2i + 1 along y. */
static contact_system *create_chain(contact_context *context) {
  double k[UNKNOWNS][UNKNOWNS] = {{0}};
  double h[UNKNOWNS][UNKNOWNS] = {{0}};
  double load[UNKNOWNS] = {[UNKNOWNS - 2] = 1.3};
  for (int i = 0; i + 2 < UNKNOWNS; i++) {
    k[i][i] += 100;
    k[i + 2][i + 2] += 100;
    k[i][i + 2] = k[i + 2][i] = -100;
  }
  for (int x = 0; x < UNKNOWNS; x += 2) {
    h[x][x + 1] = 1; /* The bead's first column reads the gap, */
    h[x + 1][x] = 1; /* and its second the slip. */
    load[x + 1] = -1;
  }
  const contact_matrix stiffness = {.size = sizeof stiffness,
                                    .format = CONTACT_DENSE,
                                    .rows = UNKNOWNS,
                                    .columns = UNKNOWNS,
                                    .values = k[0]};
  contact_matrix constraints = stiffness;
  constraints.values = h[0];

  contact_system *system = NULL;
  const contact_law rough = {.size = sizeof rough, .kind = CONTACT_COULOMB, .friction = 0.4};
  check(context, contact_system_create(context, 2, &stiffness, &constraints, &system));
  check(context, contact_system_set_law(system, 0, BEADS, &rough));
  check(context, contact_system_set_load(system, load));
  return system;
}

/* Solves the chain, and returns the program's exit status. */
static int solve_chain(contact_context *context, const contact_options *options) {
  static const double expected[BEADS] = {0, 0, -0.1, -0.4, -0.4, -0.4};
  contact_system *system = create_chain(context);
  contact_solver *solver = NULL;
  contact_report report = {.size = sizeof report};
  double forces[BEADS][2];
  check(context, contact_solver_create(system, options, &solver));
  check(context, contact_solver_solve(solver, &report));
  check(context, contact_solver_get_forces(solver, forces[0]));
  contact_solver_destroy(solver);
  contact_system_destroy(system);

  double error = 0;
  printf("after %d iterations the friction forces are", report.iterations);
  for (int i = 0; i < BEADS; i++) {
    printf(" %.3f", forces[i][1]);
    error = fmax(error, fabs(forces[i][1] - expected[i]));
  }
  printf("\n");
  return error < 1e-8 ? EXIT_SUCCESS : EXIT_FAILURE;
}

#endif
