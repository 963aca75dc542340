/* The second example of Ladeveze, Nouy and Loiseau (2002): a square of 90 mm with periodic cracks,
 * clamped below, and compressed and bent from above by 100 MPa each. Friction is 1, and each
 * substructure has 6 x 6 QUA8.
 *
 * The paper gives the cracks and the loads only in a figure, so these are this project's choice:
 * the bending is by a shear traction, and the cracks are every other horizontal interface,
 * staggered, and clear of the edges. On 5 x 5 substructures:
 *
 *     +---------------+
 *     |      ===      |
 *     |   ===   ===   |
 *     |      ===      |
 *     |   ===   ===   |
 *     +---------------+                                                                          */
#ifndef CRACKED_SQUARE_H
#define CRACKED_SQUARE_H

#include <contact/contact.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Cells along a substructure, and steps from node to node along it. */
enum { CELLS = 6, STEPS = 2 * CELLS, SIDE = 90 };

typedef struct square {
  contact_context *context;
  int32_t across; /* Substructures along a side. */
  contact_mesh *mesh;
  contact_model *model;
} square;

static void check(const square *s, contact_status status) {
  if (status == CONTACT_OK) return;
  (void)fprintf(stderr, "%s\n", contact_context_message(s->context));
  exit(EXIT_FAILURE);
}

/* A position along x or y, in steps. */
static int32_t steps_to(const square *s, double x) {
  return (int32_t)lround(x / SIDE * STEPS * s->across);
}

/* Whether the step from (i, j) to the right runs along a crack. */
static int is_cracked(const square *s, int32_t i, int32_t j) {
  const int32_t column = i / STEPS;
  const int32_t line = j / STEPS;
  return j % STEPS == 0 && line > 0 && line < s->across && column > 0 && column < s->across - 1 &&
         (column + line) % 2 == 0;
}

/* Puts a node in its groups, and returns the node that the cells above it use: inside a crack, a
 * new one. */
static int32_t place_node(const square *s, int32_t node, const double x[2]) {
  const int32_t i = steps_to(s, x[0]);
  const int32_t j = steps_to(s, x[1]);
  const int cracked_sides = is_cracked(s, i - 1, j) + is_cracked(s, i, j);
  const int32_t upper = cracked_sides == 2 ? contact_mesh_nodes(s->mesh) : node;
  if (upper != node) check(s, contact_mesh_add_nodes(s->mesh, 1, x, NULL));
  if (cracked_sides > 0) {
    check(s, contact_mesh_add_node_set(s->mesh, "lower lips", 1, &node));
    check(s, contact_mesh_add_node_set(s->mesh, "upper lips", 1, &upper));
  }
  if (j % (STEPS * s->across) == 0)
    check(s, contact_mesh_add_node_set(s->mesh, j == 0 ? "bottom" : "top", 1, &node));
  return upper;
}

static void cut_cracks(square *s, const contact_mesh *grid) {
  const double *x = contact_mesh_coordinates(grid);
  const int32_t nodes = contact_mesh_nodes(grid);
  int32_t *upper = calloc((size_t)nodes, sizeof *upper);
  if (!upper) exit(EXIT_FAILURE);
  check(s, contact_mesh_create(s->context, 2, &s->mesh));
  check(s, contact_mesh_add_nodes(s->mesh, nodes, x, NULL));
  for (int32_t node = 0; node < nodes; node++) upper[node] = place_node(s, node, x + 2 * node);
  for (int32_t c = 0; c < contact_mesh_cells(grid); c++) {
    contact_cell kind = CONTACT_QUA8;
    const int32_t *node = contact_mesh_cell(grid, c, &kind);
    const double middle = (x[2 * node[0] + 1] + x[2 * node[2] + 1]) / 2;
    int32_t cell[8];
    for (int32_t k = 0; k < 8; k++)
      cell[k] = x[2 * node[k] + 1] < middle ? upper[node[k]] : node[k];
    check(s, contact_mesh_add_cells(s->mesh, kind, 1, cell, NULL));
  }
  free(upper);
}

static void describe_square(square *s) {
  const char *const lower[] = {"lower lips", NULL};
  const char *const upper[] = {"upper lips", NULL};
  const contact_law rough = {.size = sizeof rough, .kind = CONTACT_COULOMB, .friction = 1};
  const contact_interface cracks = {
      .size = sizeof cracks, .name = "cracks", .boundary = upper, .against = lower, .law = &rough};
  const contact_load load = {.size = sizeof load,
                             .kind = CONTACT_TRACTION,
                             .groups = CONTACT_NAMES("top"),
                             .value = {{.value = 100}, {.value = -100}}};
  contact_support clamp = {.size = sizeof clamp, .boundary = "bottom"};
  check(s, contact_model_create(s->mesh, CONTACT_PLANE_STRAIN, &s->model));
  check(s, contact_model_add_material(
               s->model, &CONTACT_STRUCT(contact_material, .young = 130000, .poisson = 0.2)));
  for (clamp.direction = CONTACT_X; clamp.direction <= CONTACT_Y; clamp.direction++)
    check(s, contact_model_add_support(s->model, &clamp));
  check(s, contact_model_add_load(s->model, &load));
  check(s, contact_model_add_interface(s->model, &cracks));
}

static square create_square(int32_t across) {
  square s = {.across = across};
  contact_mesh *grid = NULL;
  check(&s, contact_context_create(&s.context));
  check(&s,
        contact_mesh_create_grid(s.context, CONTACT_QUA8, (double[]){0, 0}, (double[]){SIDE, SIDE},
                                 (int32_t[]){CELLS * across, CELLS * across}, &grid));
  cut_cracks(&s, grid);
  contact_mesh_destroy(grid);
  describe_square(&s);
  return s;
}

static void destroy_square(const square *s) {
  contact_model_destroy(s->model);
  contact_mesh_destroy(s->mesh);
  contact_context_destroy(s->context);
}

typedef struct setting {
  int32_t scales, anderson;
  const char *forces;
  double tolerance;
} setting;

typedef struct answer {
  int32_t unknowns, iterations;
  double energy;
  contact_totals cracks;
} answer;

/* By LATIN, or with a NULL `latin`, by the default solver. */
static answer solve_square(const square *s, const setting *latin) {
  contact_options *options = NULL;
  contact_analysis *analysis = NULL;
  contact_report report = {.size = sizeof report};
  answer a = {.cracks.size = sizeof a.cracks};
  if (latin) {
    check(s, contact_options_create(s->context, "latin", &options));
    check(s, contact_options_set(options, "substructures", s->across * s->across));
    check(s, contact_options_set(options, "scales", latin->scales));
    check(s, contact_options_set(options, "anderson", latin->anderson));
    check(s, contact_options_set(options, "tolerance", latin->tolerance));
    check(s, contact_options_choose(options, "interface_forces", latin->forces));
  }
  check(s, contact_analysis_create(s->model, options, &analysis));
  check(s, contact_analysis_advance(analysis, &report));
  check(s, contact_analysis_get_totals(analysis, 0, &a.cracks)); /* Fails unless it converged. */
  check(s, contact_analysis_get_energy(analysis, &a.energy));
  a.unknowns = contact_analysis_unknowns(analysis);
  a.iterations = report.iterations;
  contact_analysis_destroy(analysis);
  contact_options_destroy(options);
  return a;
}

#endif
