/* From a converged iterate back to the system's displacements, forces and states. */
#include "linalg/dense.h"
#include "solver/solver.h"
#include "system/rigid/free_motions.h"
#include "system/stiffness.h"

/* Slip and penetration below this fraction of the forces or displacements are round-off. */
static const double NOISE = 1e-9;

/* The projected forces, which obey the law exactly: an open point carries a true zero. */
static void recover_forces(const contact_problem *p, const ct_solution *s) {
  const int32_t d = p->system->dimension;
  ZERO(s->force, d * p->system->points);
  ZERO(s->state, p->system->points);
  for (int32_t i = 0; i < p->points; i++) {
    const int32_t rows = p->law[i].rows;
    const double *gap = p->gap + p->first[i];
    double force[3] = {0};
    for (int32_t k = 0; k < rows; k++) force[k] = p->force[p->first[i] + k] - gap[k];
    contact_state state = ct_law_project(&p->law[i], force, force, NULL);
    const bool moved = ct_norm(rows - 1, gap + 1) >= NOISE * ct_norm(rows - 1, force + 1);
    if (state == CONTACT_SLIP && !moved) state = CONTACT_STICK;
    s->state[p->source[i]] = state;
    for (int32_t k = 0; k < rows; k++) s->force[d * p->source[i] + k] = p->scale[i] * force[k];
  }
}

static void recover_gaps(const contact_problem *p, const ct_solution *s) {
  const contact_system *system = p->system;
  COPY(s->gap, system->gap, system->dimension * system->points);
  if (system->condensed) {
    ct_sparse_multiply(&system->flexibility, 1, s->force, s->gap);
  } else {
    ct_sparse_multiply_transposed(&system->constraints, 1, s->displacement, s->gap);
  }
}

/* Points that the supports took out of the problem: a tied one sticks, and one that they push
 * through the other side earns a warning. */
static void review_held_points(contact_solver *solver) {
  const contact_problem *p = solver->problem;
  const contact_system *system = solver->system;
  const ct_solution *s = &solver->solution;
  if (p->points == system->points || system->unknowns == 0) return;
  const double noise = NOISE * fabs(s->displacement[ct_largest(system->unknowns, s->displacement)]);
  int32_t pushed = 0;
  for (int32_t point = 0, i = 0; point < system->points; point++) {
    if (i < p->points && p->source[i] == point) {
      i++;
    } else if (system->law[point].kind == CONTACT_TIED) {
      s->state[point] = CONTACT_STICK;
    } else if (!solver->dormant || !solver->dormant[point]) {
      pushed += s->gap[system->dimension * point] < -noise;
    }
  }
  if (pushed == 0 || solver->warned_of_supports) return;
  solver->warned_of_supports = true;
  contact_context_log(solver->arena.context, CONTACT_LOG_WARNING,
                      "supports hold %d contact points inside the other side; the supports win",
                      pushed);
}

/* Leaves K u - f - H l in `reaction`, at every unknown. */
static contact_status recover_reactions(contact_solver *solver) {
  const contact_system *system = solver->system;
  ct_solution *s = &solver->solution;
  if (solver->problem->internal_forces) {
    TRY(solver->problem->internal_forces(solver->state, s->reaction, &s->energy));
  } else {
    TRY(ct_stiffness_multiply(system, s->displacement, s->reaction));
    s->energy = ct_dot(system->unknowns, s->displacement, s->reaction) / 2;
  }
  s->energy = fmax(s->energy, 0);
  ct_axpy(system->unknowns, -1, system->load, s->reaction);
  ct_sparse_multiply(&system->constraints, -1, s->force, s->reaction);
  return CONTACT_OK;
}

/* Adds the offset and centres the bodies, and then finds the gaps. A free motion counts as opening
 * nothing, so its leak is left out of them. */
static contact_status place_bodies(const contact_problem *p, const ct_solution *s) {
  const ct_bodies *b = p->bodies;
  SCOPE(scratch, p->arena.context);
  double *centring = NULL;
  double *leak = NULL;
  NEW(scratch, centring, b->modes);
  NEW(scratch, leak, p->rows);
  if (ct_norm(b->modes, b->offset) > 0) ct_bodies_move(b, b->offset, s->displacement);
  TRY(ct_free_motions_centre(p, s->displacement, centring));
  recover_gaps(p, s);
  ct_sparse_multiply_transposed(&b->opening, 1, centring, leak);
  for (int32_t i = 0; i < p->points; i++)
    ct_axpy(p->law[i].rows, -1, leak + p->first[i], s->gap + p->system->dimension * p->source[i]);
  return CONTACT_OK;
}

contact_status ct_solver_recover(contact_solver *solver, bool *verified) {
  contact_problem *p = solver->problem;
  const contact_system *system = p->system;
  ct_solution *s = &solver->solution;
  recover_forces(p, s);
  if (!system->condensed) { /* So far without the offset, which would only add round-off to K u. */
    TRY(ct_problem_expand(p));
    COPY(s->displacement, p->displacement, system->unknowns);
    ct_axpy(system->unknowns, 1, system->prescribed, s->displacement);
    TRY(recover_reactions(solver));
  }
  TRY(ct_solver_verify(solver, verified));
  if (!*verified) return CONTACT_OK;
  for (int32_t j = 0; j < system->unknowns; j++) {
    if (!system->fixed[j] || (system->penalised && system->penalised[j])) s->reaction[j] = 0;
  }
  TRY(place_bodies(p, s));
  review_held_points(solver);
  return CONTACT_OK;
}

static contact_status hand_out(const contact_solver *solver, const void *from, int32_t count,
                               size_t size, void *to) {
  if (!solver->solved) {
    return FAIL(solver->arena.context, CONTACT_ERROR_STATE,
                "there is no solution: the last solve did not converge, or there was none");
  }
  REQUIRE(solver->arena.context, to || count == 0, "the array for the result is NULL");
  if (count > 0) memcpy(to, from, count * size);
  return CONTACT_OK;
}

contact_status contact_solver_get_displacements(const contact_solver *solver,
                                                double *displacements) {
  REQUIRE_HANDLE(solver);
  return hand_out(solver, solver->solution.displacement, solver->system->unknowns, sizeof(double),
                  displacements);
}

contact_status contact_solver_get_reactions(const contact_solver *solver, double *reactions) {
  REQUIRE_HANDLE(solver);
  return hand_out(solver, solver->solution.reaction, solver->system->unknowns, sizeof(double),
                  reactions);
}

contact_status contact_solver_get_forces(const contact_solver *solver, double *forces) {
  REQUIRE_HANDLE(solver);
  return hand_out(solver, solver->solution.force, solver->system->points,
                  solver->system->dimension * sizeof(double), forces);
}

contact_status contact_solver_get_gaps(const contact_solver *solver, double *gaps) {
  REQUIRE_HANDLE(solver);
  return hand_out(solver, solver->solution.gap, solver->system->points,
                  solver->system->dimension * sizeof(double), gaps);
}

contact_status contact_solver_get_states(const contact_solver *solver, int32_t *states) {
  REQUIRE_HANDLE(solver);
  return hand_out(solver, solver->solution.state, solver->system->points, sizeof(int32_t), states);
}
