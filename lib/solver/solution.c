/* From a converged iterate back to the system's displacements, forces and states. */
#include "linalg/dense.h"
#include "solver/solver.h"
#include "system/bodies.h"
#include "system/condensation.h"
#include "system/stiffness.h"

/* The fraction of the forces by which the displacements may miss equilibrium. It catches a motion
 * that nothing resists but the factorisation let through. */
static const double IMBALANCE = 1e-4;
static const double ROUND_OFF = 1e-14;
static const double WORST_ROUND_OFF = 0.01;

/* Slip and penetration below this fraction of the forces or displacements are round-off. */
static const double NOISE = 1e-9;

/* Without the drift, which would only add round-off to K u. */
static contact_status recover_displacements(contact_problem *p, double *u) {
  SCOPE(scratch, p->arena.context);
  if (!p->displacement_known) {
    double *z = NULL;
    NEW(scratch, z, p->rows);
    for (int32_t k = 0; k < p->rows; k++) z[k] = p->force[k] + (p->gap[k] - p->initial_gap[k]);
    TRY(ct_condense(p));
    TRY(ct_condensation_expand(p->condensation, z, p->displacement));
  }
  COPY(u, p->displacement, p->system->unknowns);

  ct_axpy(p->system->unknowns, 1, p->system->prescribed, u);
  return CONTACT_OK;
}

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

/* K u is a difference of terms as large as the diagonal times u, which in a slender body dwarf the
 * load. If that explains a small imbalance, and the interface laws hold, the answer stands, with a
 * warning. */
static bool is_round_off(contact_solver *solver, double imbalance, double forces, double *work) {
  const contact_problem *p = solver->problem;
  if (ct_problem_residual(p, p->force, p->gap, NULL, NULL, NULL) > IMBALANCE * forces) return false;
  for (int32_t j = 0; j < p->system->unknowns; j++) work[j] = p->diagonal[j] * p->displacement[j];
  if (imbalance > fmin(ROUND_OFF * ct_problem_force_norm(p, work), WORST_ROUND_OFF * forces))
    return false;
  if (!solver->warned_of_round_off) {
    contact_context_log(p->arena.context, CONTACT_LOG_WARNING,
                        "round-off leaves the forces out of balance by %.1g of their size, as in a "
                        "very slender body; results have only a few digits",
                        imbalance / forces);
  }
  solver->warned_of_round_off = true;
  return true;
}

/* Checks the forces left on the free unknowns, and then clears them. The size of the motion is no
 * excuse here, because that of a body that runs away would excuse anything. */
static contact_status check_balance(contact_solver *solver, double *reaction, bool *balanced) {
  const contact_problem *p = solver->problem;
  SCOPE(scratch, p->arena.context);
  const contact_system *system = p->system;
  double *left = NULL;
  NEW(scratch, left, system->unknowns);
  for (int32_t j = 0; j < system->unknowns; j++) {
    if (system->fixed[j]) continue;
    left[j] = reaction[j];
    reaction[j] = 0;
  }
  for (int32_t f = 0; p->bodies && f < p->bodies->free_motions; f++) left[p->bodies->pin[f]] = 0;
  const double allowed = fmax(IMBALANCE, 100 * p->settings.tolerance);
  const double forces = p->load_norm + ct_norm(p->rows, p->force) + IMBALANCE * solver->start_size;
  const double imbalance = ct_problem_force_norm(p, left);
  *balanced = p->load_norm == 0 || imbalance <= allowed * forces;
  if (*balanced) return CONTACT_OK;
  *balanced = is_round_off(solver, imbalance, forces, left);
  if (*balanced) return CONTACT_OK;
  char body[256];
  ct_system_name_body(system, ct_largest(system->unknowns, p->displacement), body, sizeof body);
  contact_context_set_message(
      scratch->context,
      "no equilibrium: the load drives a motion of %s that nothing holds; "
      "check the friction and the supports, or look for a hinge or a very slender part",
      body);
  return CONTACT_OK;
}

contact_status ct_solver_recover(contact_solver *solver, bool *balanced) {
  contact_problem *p = solver->problem;
  ct_solution *s = &solver->solution;
  *balanced = true;
  recover_forces(p, s);
  if (!p->system->condensed) {
    TRY(recover_displacements(p, s->displacement));
    TRY(recover_reactions(solver));
    TRY(check_balance(solver, s->reaction, balanced));
  }
  if (p->bodies && p->bodies->modes > 0) {
    if (ct_norm(p->bodies->modes, p->bodies->drift) > 0)
      ct_bodies_move(p->bodies, p->bodies->drift, s->displacement);
    TRY(ct_bodies_centre(p->bodies, s->displacement));
  }
  recover_gaps(p, s);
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
