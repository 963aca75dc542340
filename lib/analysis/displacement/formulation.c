/* Solves the pieces of an increment, and keeps the last. */
#include "analysis/displacement/evolution.h"
#include "assembly/stress.h"
#include "linalg/dense.h"

static void rewind_to_kept(void *self) {
  const ct_displacement *d = self;
  ct_evolution *e = d->evolution;
  COPY(d->slip, d->kept_slip, d->system->dimension * d->system->points);
  if (e) e->given_up = false;
  if (e && e->now.time != e->kept.time) ct_instant_copy(d, &e->kept, &e->now);
}

static contact_status solve(void *self, double begin, double end, contact_report *report) {
  (void)begin;
  return ct_take_time_steps(self, end, report);
}

static void keep_points(const ct_displacement *d, const ct_joint *joint, contact_point *points) {
  const ct_solution *solution = &d->solver->solution;
  const int32_t dimension = d->system->dimension;
  for (int32_t p = 0; p < joint->pairing->points; p++) {
    contact_point *point = &points[p];
    const double *force = solution->force + dimension * (joint->first + p);
    const double *slip = d->slip + dimension * (joint->first + p);
    point->state = (contact_state)solution->state[joint->first + p];
    point->gap = slip[0];
    point->pressure = force[0] / point->area;
    ZERO(point->shear, 3);
    ZERO(point->slip, 3);
    for (int32_t k = 1; k < dimension; k++) {
      ct_axpy(3, force[k] / point->area, joint->frame[p][k].c, point->shear);
      ct_axpy(3, slip[k], joint->frame[p][k].c, point->slip);
    }
  }
}

static void keep(void *self) {
  ct_displacement *d = self;
  const contact_system *system = d->system;
  const ct_solution *solution = &d->solver->solution;
  const int32_t dimension = system->dimension;
  ct_results *r = d->results;
  r->energy = solution->energy;
  COPY(r->displacement, solution->displacement, system->unknowns);
  ct_displacement_turn(d, ct_from_axes, r->displacement);
  const contact_mesh *mesh = d->solid.mesh;
  if (d->solid.temperature)
    COPY(d->solid.temperature, d->trial.temperature, mesh->start[mesh->cells]);
  if (d->evolution) ct_instant_copy(d, &d->evolution->now, &d->evolution->kept);
  if (d->solid.temperature || d->evolution)
    r->energy = ct_strain_energy(&d->solid, r->displacement);
  ZERO(r->reaction, d->model->supports);
  ct_supports_share(&d->supports, solution->reaction, r->reaction);
  for (int32_t i = 0; i < d->model->interfaces; i++)
    keep_points(d, &d->joint[i], r->interface[i].point);
  COPY(d->kept_slip, d->slip, dimension * system->points);
  ct_displacement_check_validity(d);
}

static contact_status stress_at(const void *self, int32_t node, double *stress) {
  const ct_displacement *d = self;
  if (node < 0) return ct_nodal_stresses(d->context, &d->solid, d->results->displacement, stress);
  ct_nodal_stress(&d->solid, d->results->displacement, node, stress);
  return CONTACT_OK;
}

static const contact_solver *solver_of(const void *self) {
  return ((const ct_displacement *)self)->solver;
}

static contact_status system_at(void *self, double time, const contact_system **system) {
  ct_displacement *d = self;
  TRY(ct_displacement_load(d, time));
  if (d->evolution) {
    ct_axpy(d->system->unknowns, 1, d->evolution->now.relief, d->system->load);
    contact_context_log(
        d->system->arena.context, CONTACT_LOG_WARNING,
        "the system is elastic: it leaves out the creep and the plastic flow of this increment");
  }
  *system = d->system;
  return CONTACT_OK;
}

const ct_formulation ct_displacement_formulation = {
    ct_displacement_create, rewind_to_kept, solve, keep, stress_at, solver_of, system_at};
