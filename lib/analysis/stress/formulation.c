/* Solves the pieces of an increment, and keeps the last. */
#include "analysis/stress/stress.h"
#include "assembly/stress.h"
#include "linalg/dense.h"

/* The strain, or the rotation in radians, up to which kinematics are linear. */
static const double SMALL = 0.1;

/* The state that is neither kept nor the last. */
static ct_stress_state *spare_state(ct_stress *s) {
  ct_stress_state *state = s->state;
  while (state == s->kept || state == s->last) state++;
  return state;
}

/* Adds the stress that the work in s->phi brings about. */
static contact_status respond(const ct_stress *s, const ct_airy_field *field) {
  if (ct_norm(s->airy.unknowns, s->phi) == 0) return CONTACT_OK;
  TRY(s->inverse.solve(s->inverse.self, s->phi));
  ct_airy_field_add(field, s->phi);
  return CONTACT_OK;
}

/* Leaves in `field` the solution for ports that do not move. */
static contact_status hold_ports(const ct_stress *s, double time, ct_airy_field *field) {
  const ct_airy *airy = &s->airy;
  ct_stress_apply_loads(s, time, field);
  ct_airy_field_balance(field, s->excess);
  ZERO(s->phi, airy->unknowns);
  COPY(s->phi + airy->first_excess, s->excess, 4 * airy->mesh.bodies);
  ct_airy_apply_rules(airy, s->phi);
  ct_airy_field_add(field, s->phi);
  ZERO(s->phi, airy->unknowns);
  ct_airy_field_work(field, s->phi);
  for (const ct_rim *rim = airy->rim; rim != airy->rim + airy->rims; rim++) {
    if (rim->port >= 0) continue;
    const ct_ends prescribed = ct_stress_prescribed(s, rim, time);
    ct_airy_edge_work(airy, rim->edge, &prescribed, s->phi);
  }
  return respond(s, field);
}

/* Friction opposes the slip of this piece alone. */
static contact_status load_system(const ct_stress *s, double time, ct_airy_field *field) {
  const contact_system *system = s->system;
  TRY(hold_ports(s, time, field));
  for (const ct_rim *rim = s->airy.rim; rim != s->airy.rim + s->airy.rims; rim++) {
    if (rim->port < 0) continue;
    const ct_ends force = ct_airy_field_reaction(field, rim->edge);
    const ct_ends prescribed = ct_stress_prescribed(s, rim, time);
    for (int32_t k = 0; k < 4; k++) {
      const double *axis = rim->axes.axis[k % 2];
      system->load[4 * rim->port + k] =
          -s->model->solid.thickness * ct_dot(2, axis, force.at[k / 2]);
      if (k % 2 < rim->holds)
        system->prescribed[4 * rim->port + k] = ct_dot(2, axis, prescribed.at[k / 2]);
    }
  }
  for (int32_t k = 0; k < 4 * s->links; k++) {
    const ct_link *link = &s->link[k / 4];
    const int32_t end = k / 2 % 2;
    system->gap[k] = (k % 2 == 0 ? link->gap[end] : -s->last->motion[k]) -
                     vec_dot(ct_link_axis(link, end, k % 2), ct_link_move(s, link, time));
  }
  return CONTACT_OK;
}

static void measure_motion(const ct_stress *s, const ct_stress_state *state) {
  const ct_ends *u = state->field.displacement;
  for (int32_t k = 0; k < 4 * s->links; k++) {
    const ct_link *link = &s->link[k / 4];
    const int32_t end = k / 2 % 2;
    const ct_vector other = link->edge[1] < 0 ? ct_link_move(s, link, state->time)
                                              : vec_load(2, u[link->edge[1]].at[1 - end]);
    state->motion[k] = vec_dot(ct_link_axis(link, end, k % 2),
                               vec_minus(vec_load(2, u[link->edge[0]].at[end]), other));
  }
}

static contact_status complete(const ct_stress *s, ct_stress_state *state) {
  const ct_solution *solution = &s->solver->solution;
  ZERO(s->phi, s->airy.unknowns);
  ct_sparse_multiply(&s->airy.port_forces, 1, solution->displacement, s->phi);
  TRY(respond(s, &state->field));
  state->energy = s->model->solid.thickness * ct_airy_field_integrate(&state->field);
  TRY(ct_stress_place_bodies(s, state->time, &state->field));
  COPY(state->force, solution->force, 4 * s->links);
  COPY(state->state, solution->state, 2 * s->links);
  measure_motion(s, state);
  return CONTACT_OK;
}

static contact_status solve(void *self, double begin, double end, contact_report *report) {
  (void)begin;
  ct_stress *s = self;
  ct_stress_state *state = spare_state(s);
  const bool first = !s->inverse.solve;
  const double begun = ct_now();
  if (first) TRY(ct_stress_condense(s));
  const double condensed = ct_now();
  bool balanced = false;
  state->time = end;
  TRY(load_system(s, end, &state->field));
  TRY(ct_stress_check_motions(s, &state->field, &balanced));
  report->outcome = CONTACT_NO_EQUILIBRIUM;
  if (balanced) TRY(contact_solver_solve(s->solver, report));
  if (report->outcome == CONTACT_CONVERGED) {
    TRY(complete(s, state));
    s->last = state;
  }
  report->factorisations = first;
  report->seconds_factor = condensed - begun;
  report->seconds_contact = ct_now() - condensed;
  return CONTACT_OK;
}

static void rewind_state(void *self) {
  ct_stress *s = self;
  s->last = s->kept;
}

/* Warns, once each, when the results leave the theory of small sliding and small strain. */
static void check_validity(ct_stress *s) {
  const ct_stress_state *state = s->kept;
  for (int32_t p = 0; p < 2 * s->links && !s->slid; p++) {
    const ct_link *link = &s->link[p / 2];
    const double slip = fabs(state->motion[2 * p + 1]);
    s->slid = state->state[p] != CONTACT_OPEN && slip > link->range;
    if (!s->slid) continue;
    contact_context_log(s->arena.context, CONTACT_LOG_WARNING,
                        "at time %g contact '%s' has a slip of %.3g, more than %.3g: too large for "
                        "small-sliding theory",
                        state->time, s->model->interface[link->interface].given.name, slip,
                        link->range);
  }
  double largest[2] = {0};
  if (s->distorted) return;
  ct_largest_distortion(&s->model->solid, s->results->displacement, &largest[0], &largest[1]);
  s->distorted = fmax(largest[0], largest[1]) > SMALL;
  if (!s->distorted) return;
  contact_context_log(
      s->arena.context, CONTACT_LOG_WARNING,
      "at time %g a strain or a rotation reaches %.2g: too large for the theory of small strain",
      state->time, fmax(largest[0], largest[1]));
}

static void keep(void *self) {
  ct_stress *s = self;
  s->kept = s->last;
  ct_stress_fill_results(s);
  check_validity(s);
}

static const contact_solver *solver_of(const void *self) {
  return ((const ct_stress *)self)->solver;
}

static contact_status system_at(void *self, double time, const contact_system **system) {
  ct_stress *s = self;
  if (!s->inverse.solve) TRY(ct_stress_condense(s));
  TRY(load_system(s, time, &spare_state(s)->field));
  *system = s->system;
  return CONTACT_OK;
}

const ct_formulation ct_stress_formulation = {.create = ct_stress_create,
                                              .rewind = rewind_state,
                                              .solve = solve,
                                              .keep = keep,
                                              .stress = ct_stress_at_nodes,
                                              .solver = solver_of,
                                              .system = system_at};
