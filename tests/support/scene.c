#include "support/scene.h"

#include "mesh/mesh.h"

/* Every object of the library starts with its arena. */
static void *kept(void *object) {
  OK(ct_defer(arena, ct_arena_release, object));
  return object;
}

contact_mesh *grid(contact_cell kind, ct_vector low, ct_vector high, const int32_t *cells) {
  contact_mesh *mesh = NULL;
  OK(contact_mesh_create_grid(context, kind, low.c, high.c, cells, &mesh));
  return kept(mesh);
}

static void move_node(contact_mesh *mesh, int32_t node, ct_vector x) {
  COPY(mesh->coordinates + mesh->dimension * node, x.c, mesh->dimension);
}

contact_mesh *warp(contact_mesh *mesh, ct_vector (*map)(ct_vector x)) {
  for (int32_t i = 0; i < mesh->nodes; i++) move_node(mesh, i, map(ct_mesh_position(mesh, i)));
  return mesh;
}

/* Puts the other nodes of a cell where its corners' own interpolation has them. */
static void straighten(contact_mesh *mesh, int32_t index, const ct_elements *linear) {
  ct_placed cell;
  ct_mesh_place_cell(mesh, index, &cell);
  const ct_element *full = cell.element;
  for (int32_t kind = CT_CELL_KINDS - 1; kind >= 0; kind--) {
    if (linear->of[kind]->domain == full->domain) cell.element = linear->of[kind];
  }
  for (int32_t i = full->corners; i < full->nodes; i++) {
    move_node(mesh, cell.node[i], ct_map_at_point(&cell, full->node[i]).x);
  }
}

contact_mesh *jiggle(contact_mesh *mesh, double amount) {
  const ct_vector low = ct_mesh_position(mesh, 0);
  const ct_vector high = ct_mesh_position(mesh, mesh->nodes - 1);
  uint64_t seed = mesh->nodes;
  for (int32_t i = 0; i < mesh->dimension * mesh->nodes; i++) {
    double *x = &mesh->coordinates[i];
    const int32_t k = i % mesh->dimension;
    if (*x != low.c[k] && *x != high.c[k]) *x += amount * (2 * uniform(&seed) - 1);
  }
  ct_elements all = {0};
  for (int32_t kind = 0; kind < CT_CELL_KINDS; kind++)
    OK(ct_elements_require(arena, &all, (contact_cell)kind));
  for (int32_t c = 0; c < mesh->cells; c++) straighten(mesh, c, &all);
  return mesh;
}

contact_mesh *stack(const contact_mesh *lower, const contact_mesh *upper) {
  contact_mesh *mesh = NULL;
  OK(contact_mesh_create(context, lower->dimension, &mesh));
  OK(contact_mesh_add_part(kept(mesh), lower, "lower"));
  OK(contact_mesh_add_part(mesh, upper, "upper"));
  return mesh;
}

contact_model *model_of(const contact_mesh *mesh, contact_hypothesis hypothesis, double young,
                        double poisson) {
  contact_model *model = NULL;
  OK(contact_model_create(mesh, hypothesis, &model));
  OK(contact_model_add_material(
      kept(model), &CONTACT_STRUCT(contact_material, .young = young, .poisson = poisson)));
  return model;
}

void hold(contact_model *model, const char *boundary, contact_direction direction, double value) {
  OK(contact_model_add_support(model, &CONTACT_STRUCT(contact_support, .boundary = boundary,
                                                      .direction = direction,
                                                      .displacement = {.value = value})));
}

void press(contact_model *model, const char *boundary, double pressure) {
  OK(contact_model_add_load(model, &CONTACT_STRUCT(contact_load, .kind = CONTACT_PRESSURE,
                                                   .groups = NAMES(boundary),
                                                   .value = {{.value = pressure}})));
}

void pull(contact_model *model, const char *boundary, ct_vector traction) {
  contact_load load = {.size = sizeof load, .kind = CONTACT_TRACTION, .groups = NAMES(boundary)};
  for (int32_t k = 0; k < 3; k++) load.value[k].value = traction.c[k];
  OK(contact_model_add_load(model, &load));
}

void on_floor(contact_model *model, const char *boundary, const contact_law *law) {
  contact_obstacle ground = {.size = sizeof ground};
  ground.direction[contact_model_mesh(model)->dimension - 1] = 1;
  OK(contact_model_add_interface(model, &CONTACT_STRUCT(contact_interface, .name = boundary,
                                                        .boundary = NAMES(boundary),
                                                        .obstacle = &ground, .law = law)));
}

void touch(contact_model *model, const char *boundary, const char *against,
           const contact_law *law) {
  OK(contact_model_add_interface(model, &CONTACT_STRUCT(contact_interface, .name = boundary,
                                                        .boundary = NAMES(boundary),
                                                        .against = NAMES(against), .law = law)));
}

contact_model *greco(contact_cell kind, int32_t n, const contact_law *law, double side,
                     double top) {
  const bool solid = contact_cell_dimension(kind) == 3;
  contact_model *model = model_of(grid(kind, XYZ(0), XYZ(40, 40, 40), CELLS(n, n, n)),
                                  solid ? CONTACT_3D : CONTACT_PLANE_STRAIN, 130000, 0.2);
  hold(model, "right", CONTACT_X, 0);
  if (solid) hold(model, "back", CONTACT_Y, 0);
  press(model, "left", side);
  press(model, "top", top);
  on_floor(model, "bottom", law);
  return model;
}

contact_options *options_of(const char *solver) {
  contact_options *options = NULL;
  OK(contact_options_create(context, solver, &options));
  return kept(options);
}

contact_analysis *analyse(const contact_model *model, const contact_options *options) {
  contact_analysis *analysis = NULL;
  OK(contact_analysis_create(model, options, &analysis));
  return kept(analysis);
}

contact_report attempt(contact_analysis *analysis) {
  contact_report report = {.size = sizeof report};
  OK(contact_analysis_advance(analysis, &report));
  return report;
}

contact_report advance(contact_analysis *analysis) {
  const contact_report report = attempt(analysis);
  if (report.outcome != CONTACT_CONVERGED) fail_msg("%s", contact_context_message(context));
  return report;
}

contact_analysis *solve(const contact_model *model, const contact_options *options) {
  contact_analysis *analysis = analyse(model, options);
  for (int32_t i = 0; i < contact_model_increments(model); i++) (void)advance(analysis);
  return analysis;
}

contact_totals totals_of(const contact_analysis *analysis, int32_t interface) {
  contact_totals totals = {.size = sizeof totals};
  OK(contact_analysis_get_totals(analysis, interface, &totals));
  return totals;
}

contact_point point_of(const contact_analysis *analysis, int32_t interface, int32_t index) {
  contact_point point = {.size = sizeof point};
  OK(contact_analysis_get_point(analysis, interface, index, &point));
  return point;
}

ct_vector reaction_of(const contact_analysis *analysis, int32_t supported) {
  ct_vector force = {{0}};
  OK(contact_analysis_get_reaction(analysis, supported, force.c));
  return force;
}

double energy_of(const contact_analysis *analysis) {
  double energy = NAN;
  OK(contact_analysis_get_energy(analysis, &energy));
  return energy;
}

ct_vector displacement_at(const contact_analysis *analysis, ct_vector x) {
  const contact_mesh *mesh = contact_model_mesh(contact_analysis_model(analysis));
  double *u = ARRAY(double, 3 * mesh->nodes);
  OK(contact_analysis_get_displacements(analysis, u));
  int32_t nearest = 0;
  for (int32_t i = 0; i < mesh->nodes; i++) {
    if (vec_length(vec_minus(ct_mesh_position(mesh, i), x)) <=
        vec_length(vec_minus(ct_mesh_position(mesh, nearest), x)))
      nearest = i;
  }
  return vec_load(3, u + 3 * nearest);
}

void check_coulomb(const contact_analysis *analysis, int32_t interface, double friction,
                   double length, double fraction) {
  const contact_totals totals = totals_of(analysis, interface);
  const double stress = fraction * totals.max_pressure;
  for (int32_t i = 0; i < totals.points; i++) {
    const contact_point p = point_of(analysis, interface, i);
    const ct_vector shear = vec_load(3, p.shear);
    const ct_vector slip = vec_load(3, p.slip);
    NEAR(fmin(p.gap, 0), 0, fraction * length);
    NEAR(fmin(p.pressure, 0), 0, stress);
    NEAR(p.pressure * p.gap, 0, stress * length);
    NEAR(fmax(vec_length(shear) - friction * p.pressure, 0), 0, stress);
    NEAR(vec_dot(shear, slip), -friction * p.pressure * vec_length(slip),
         (1 + friction) * stress * length);
  }
}
