/* Reads the last converged increment. */
#include "analysis/analysis.h"
#include "assembly/stress.h"
#include "linalg/dense.h"

const contact_model *contact_analysis_model(const contact_analysis *analysis) {
  return analysis ? analysis->model : NULL;
}

int32_t contact_analysis_unknowns(const contact_analysis *analysis) {
  int32_t count = 0;
  for (int32_t j = 0; analysis && j < analysis->system->unknowns; j++) count += !analysis->system->fixed[j];
  return count;
}

double contact_analysis_time(const contact_analysis *analysis) {
  return analysis ? analysis->results.time : 0;
}

const double *contact_analysis_history(const contact_analysis *analysis, int32_t *count) {
  return contact_solver_history(analysis ? analysis->solver : NULL, count);
}

static contact_status require_results(const contact_analysis *a, const void *destination) {
  REQUIRE_HANDLE(a);
  if (a->done == 0) return FAIL(a->arena.context, CONTACT_ERROR_STATE, "no increment has converged yet");
  REQUIRE(a->arena.context, destination, "the place for the result is NULL");
  return CONTACT_OK;
}

static contact_status require_index(const contact_analysis *a, const char *what, int32_t index,
                                    int32_t count) {
  REQUIRE(a->arena.context, index >= 0 && index < count, "there is no %s %d, of %d", what, index, count);
  return CONTACT_OK;
}

contact_status contact_analysis_get_energy(const contact_analysis *analysis, double *strain_energy) {
  TRY(require_results(analysis, strain_energy));
  *strain_energy = analysis->results.energy;
  return CONTACT_OK;
}

static ct_vector displacement_of(const contact_analysis *a, int32_t node) {
  return vec_load(a->system->dimension, a->results.displacement + a->system->dimension * node);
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
  return ct_nodal_stresses(analysis->arena.context, &analysis->model->solid,
                           analysis->results.displacement, stresses);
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
    ct_nodal_stress(&model->solid, analysis->results.displacement, cell.node[i], nodal);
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

/* The points of the system come first, then the nodes that face nothing. */
static contact_point point_of(const contact_analysis *a, const ct_joint *joint, int32_t index) {
  const contact_pairing *pairing = joint->pairing;
  const bool idle = index >= pairing->points;
  const ct_site *site = idle ? &pairing->idle[index - pairing->points] : &pairing->point[index];
  const ct_vector x = ct_mesh_position(a->model->solid.mesh, site->node);
  contact_point point = CONTACT_STRUCT(contact_point, .node = site->node, .gap = site->gap,
                                       .area = site->area * a->model->solid.thickness);
  COPY(point.position, x.c, 3);
  COPY(point.normal, idle ? site->normal.c : joint->frame[index][0].c, 3);
  if (idle) return point;
  const int32_t d = a->system->dimension;
  const double *force = a->results.force + d * (joint->first + index);
  const double *gap = a->results.gap + d * (joint->first + index);
  point.state = (contact_state)a->results.state[joint->first + index];
  point.gap = gap[0];
  point.pressure = force[0] / point.area;
  for (int32_t k = 1; k < d; k++) {
    ct_axpy(3, force[k] / point.area, joint->frame[index][k].c, point.shear);
    ct_axpy(3, gap[k], joint->frame[index][k].c, point.slip);
  }
  return point;
}

static int32_t points_of(const ct_joint *joint) {
  return joint->pairing->points + joint->pairing->idle_count;
}

contact_status contact_analysis_get_totals(const contact_analysis *analysis, int32_t interface,
                                           contact_totals *totals) {
  TRY(require_results(analysis, totals));
  TRY(require_index(analysis, "interface", interface, analysis->model->interfaces));
  const ct_joint *joint = &analysis->joint[interface];
  contact_totals sum = CONTACT_STRUCT(contact_totals, .points = points_of(joint));
  for (int32_t i = 0; i < sum.points; i++) {
    const contact_point p = point_of(analysis, joint, i);
    ct_axpy(3, p.area * p.pressure, p.normal, sum.force);
    ct_axpy(3, p.area, p.shear, sum.force);
    *(p.state == CONTACT_OPEN ? &sum.open : p.state == CONTACT_SLIP ? &sum.slip : &sum.stick) += p.area;
    sum.max_pressure = MAX(p.pressure, sum.max_pressure);
    sum.max_penetration = MAX(-p.gap, sum.max_penetration);
  }
  return ct_struct_write(analysis->arena.context, "totals", &sum, sizeof sum, totals);
}

contact_status contact_analysis_get_point(const contact_analysis *analysis, int32_t interface,
                                          int32_t index, contact_point *point) {
  TRY(require_results(analysis, point));
  TRY(require_index(analysis, "interface", interface, analysis->model->interfaces));
  TRY(require_index(analysis, "point", index, points_of(&analysis->joint[interface])));
  const contact_point found = point_of(analysis, &analysis->joint[interface], index);
  return ct_struct_write(analysis->arena.context, "point", &found, sizeof found, point);
}
