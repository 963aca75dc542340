/* Reads the last converged increment. */
#include "analysis/analysis.h"

#include "analysis/error/bound.h"
#include "linalg/dense.h"

const contact_model *contact_analysis_model(const contact_analysis *analysis) {
  return analysis ? analysis->model : NULL;
}

int32_t contact_analysis_unknowns(const contact_analysis *analysis) {
  return analysis ? analysis->results.unknowns : 0;
}

double contact_analysis_time(const contact_analysis *analysis) {
  return analysis ? analysis->results.time : 0;
}

const double *contact_analysis_history(const contact_analysis *analysis, int32_t *count) {
  return contact_solver_history(analysis ? analysis->formulation->solver(analysis->self) : NULL,
                                count);
}

static contact_status require_results(const contact_analysis *a, const void *destination) {
  REQUIRE_HANDLE(a);
  if (a->done == 0)
    return FAIL(a->arena.context, CONTACT_ERROR_STATE, "no increment has converged yet");
  REQUIRE(a->arena.context, destination, "the place for the result is NULL");
  return CONTACT_OK;
}

static contact_status require_index(const contact_analysis *a, const char *what, int32_t index,
                                    int32_t count) {
  REQUIRE(a->arena.context, index >= 0 && index < count, "there is no %s %d, of %d", what, index,
          count);
  return CONTACT_OK;
}

contact_status contact_analysis_get_energy(const contact_analysis *analysis,
                                           double *strain_energy) {
  TRY(require_results(analysis, strain_energy));
  *strain_energy = analysis->results.energy;
  return CONTACT_OK;
}

int32_t contact_analysis_has_error(const contact_analysis *analysis) {
  return analysis && analysis->bound;
}

contact_status contact_analysis_get_error(const contact_analysis *analysis,
                                          contact_error_bound *error) {
  TRY(require_results(analysis, error));
  contact_context *context = analysis->arena.context;
  if (!analysis->bound)
    return FAIL(context, CONTACT_ERROR_STATE, "the model did not ask for the error");
  return ct_struct_write(context, "error", &analysis->bound->error, sizeof *error, error);
}

static ct_vector displacement_of(const contact_analysis *a, int32_t node) {
  const int32_t dimension = a->model->solid.mesh->dimension;
  return vec_load(dimension, a->results.displacement + dimension * node);
}

contact_status contact_analysis_get_displacements(const contact_analysis *analysis,
                                                  double *displacements) {
  TRY(require_results(analysis, displacements));
  for (int32_t node = 0; node < analysis->model->solid.mesh->nodes; node++) {
    const ct_vector u = displacement_of(analysis, node);
    COPY(displacements + 3 * node, u.c, 3);
  }
  return CONTACT_OK;
}

contact_status contact_analysis_get_stresses(const contact_analysis *analysis, double *stresses) {
  TRY(require_results(analysis, stresses));
  return analysis->formulation->stress(analysis->self, -1, stresses);
}

const contact_variable *contact_analysis_variable(const contact_analysis *analysis, int32_t index) {
  const bool exists = analysis && index >= 0 && index < analysis->results.variables;
  return exists ? &analysis->results.variable[index].description : NULL;
}

contact_status contact_analysis_get_variable(const contact_analysis *analysis, int32_t index,
                                             double *values) {
  TRY(require_results(analysis, values));
  TRY(require_index(analysis, "variable", index, analysis->results.variables));
  const ct_variable *variable = &analysis->results.variable[index];
  return variable->fill(variable->source, variable->which, values);
}

contact_status contact_analysis_get_probe(const contact_analysis *analysis, int32_t probe,
                                          double displacement[3], double stress[6]) {
  TRY(require_results(analysis, analysis));
  const contact_model *model = analysis->model;
  TRY(require_index(analysis, "probe", probe, model->probes));
  ct_placed cell;
  ct_shape shape;
  ct_mesh_place_cell(model->solid.mesh, model->probe[probe].cell, &cell);
  ct_element_shape(cell.element, model->probe[probe].xi, &shape);
  if (displacement) ZERO(displacement, 3);
  if (stress) ZERO(stress, 6);
  for (int32_t i = 0; i < cell.element->nodes; i++) {
    if (fabs(shape.value[i]) < 1e-13) continue;
    const ct_vector u = displacement_of(analysis, cell.node[i]);
    if (displacement) ct_axpy(3, shape.value[i], u.c, displacement);
    if (!stress) continue;
    double nodal[6];
    TRY(analysis->formulation->stress(analysis->self, cell.node[i], nodal));
    ct_axpy(6, shape.value[i], nodal, stress);
  }
  return CONTACT_OK;
}

contact_status contact_analysis_get_reaction(const contact_analysis *analysis, int32_t supported,
                                             double force[3]) {
  TRY(require_results(analysis, force));
  const contact_model *model = analysis->model;
  TRY(require_index(analysis, "supported place", supported, model->places));
  ZERO(force, 3);
  for (int32_t s = 0; s < model->supports; s++) {
    if (model->support[s].place == supported) ct_axpy(3, 1, analysis->results.reaction[s].c, force);
  }
  return CONTACT_OK;
}

contact_status contact_analysis_get_totals(const contact_analysis *analysis, int32_t interface,
                                           contact_totals *totals) {
  TRY(require_results(analysis, totals));
  TRY(require_index(analysis, "interface", interface, analysis->model->interfaces));
  const ct_points *points = &analysis->results.interface[interface];
  contact_totals sum = CONTACT_STRUCT(contact_totals, .points = points->count,
                                      .max_penetration = points->penetration);
  for (int32_t i = 0; i < sum.points; i++) {
    const contact_point p = points->point[i];
    ct_axpy(3, p.area * p.pressure, p.normal, sum.force);
    ct_axpy(3, p.area, p.shear, sum.force);
    *(p.state == CONTACT_OPEN   ? &sum.open
      : p.state == CONTACT_SLIP ? &sum.slip
                                : &sum.stick) += p.area;
    sum.max_pressure = MAX(p.pressure, sum.max_pressure);
    sum.max_penetration = MAX(-p.gap, sum.max_penetration);
  }
  return ct_struct_write(analysis->arena.context, "totals", &sum, sizeof sum, totals);
}

contact_status contact_analysis_get_point(const contact_analysis *analysis, int32_t interface,
                                          int32_t index, contact_point *point) {
  TRY(require_results(analysis, point));
  TRY(require_index(analysis, "interface", interface, analysis->model->interfaces));
  const ct_points *points = &analysis->results.interface[interface];
  TRY(require_index(analysis, "point", index, points->count));
  return ct_struct_write(analysis->arena.context, "point", &points->point[index], sizeof *point,
                         point);
}
