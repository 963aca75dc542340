#include "solver/newton/steps.h"

enum {
  INNER_STEPS = 5,      /* Newton steps for one implicit step. */
  ROUND_OFF_STEPS = 30, /* Iterates with nothing but round-off left, before giving up. */
  BISECTIONS = 60
};

static const double ROUND_OFF = 1e-15;
static const double LEAST_WEIGHT = 1e-11;
static const double FIRST_PROXIMAL_WEIGHT = 0.1;

/* A full step may be this many times the size of the iterate and the gaps. A body that floats thus
 * crosses any gap at once, without going to infinity. */
static const double REACH = 1e3;

/* A step is cut where F reaches this many times its old size, or that of the forces. */
static const double OVERSHOOT = 3;

/* A step that changes nothing is stretched by up to this factor. */
static const double STRETCH = 1e4;

/* The fraction of the residual that a linear solve may leave while states still change. */
static const double FORCING = 1e-2;

contact_status ct_steps_create(ct_arena *arena, contact_problem *problem, ct_steps *steps) {
  ct_steps *s = steps;
  s->problem = problem;
  ct_iterate *const iterates[] = {&s->now, &s->best, &s->step, &s->trial, &s->anchor, NULL};
  for (int32_t v = 0; iterates[v]; v++) TRY(ct_iterate_create(arena, problem->rows, iterates[v]));
  NEW(arena, s->residual, problem->rows);
  NEW(arena, s->shear, problem->rows);
  NEW(arena, s->states, problem->points);
  return ct_tangent_create(arena, problem, &s->tangent);
}

static void linearise(ct_steps *s) {
  s->now.norm = ct_problem_residual(s->problem, s->now.force, s->now.gap, s->residual,
                                    s->tangent->derivative, s->states);
}

contact_status ct_steps_begin(ct_steps *steps) {
  ct_steps *s = steps;
  s->pattern = 0;
  s->motion = 0;
  s->at_round_off = 0;
  contact_problem_start(s->problem, s->now.x);
  TRY(contact_problem_respond(s->problem, s->now.x, s->now.force, s->now.gap));
  linearise(s);
  ct_iterate_copy(s->problem->rows, &s->now, &s->best);
  return CONTACT_OK;
}

static void note_pattern(ct_steps *s) {
  const contact_problem *p = s->problem;
  uint64_t pattern = 0;
  for (int32_t i = 0; i < p->points; i++) {
    const int32_t tangent = p->first[i] + 1;
    const bool backwards = p->law[i].rows == 2 && s->states[i] != CONTACT_STICK &&
                           s->now.force[tangent] < s->residual[tangent];
    pattern = pattern * 1099511628211U + 2 * s->states[i] + backwards + 1;
  }
  s->settled = pattern == s->pattern;
  s->pattern = pattern;
}

contact_status ct_steps_submit(ct_steps *steps) {
  ct_steps *s = steps;
  contact_problem *p = s->problem;
  linearise(s);
  note_pattern(s);
  contact_context_log(
      p->arena.context, CONTACT_LOG_DEBUG,
      "newton %d: |F| %.3e, weight %.1e, %.0f products and %.0f factorisations so far",
      p->submitted, s->now.norm, s->tangent->weight, (double)s->tangent->products,
      (double)s->tangent->factorisations);

  for (int32_t k = 0; k < p->rows; k++) {
    s->motion = MAX(s->motion, fabs(s->now.gap[k] - p->initial_gap[k]));
  }
  TRY(ct_problem_submit(p, s->now.force, s->now.gap, 0, &s->stop));
  /* A body that a step has flung far away leaves a small F, and nothing to go on from. */
  if (ct_problem_has_run_away(p) && s->now.norm > CT_GROSS_ERROR * ct_problem_force(p))
    return CONTACT_OK;
  if (s->now.norm < s->best.norm) ct_iterate_copy(p->rows, &s->now, &s->best);
  s->at_round_off += s->now.norm <= ROUND_OFF * ct_norm(p->rows, s->now.x);
  s->stop |= s->at_round_off > ROUND_OFF_STEPS;
  return CONTACT_OK;
}

double ct_steps_try(const ct_steps *steps, double length, const ct_iterate *step) {
  const ct_steps *s = steps;
  for (int32_t k = 0; k < s->problem->rows; k++) {
    s->trial.force[k] = s->now.force[k] + length * step->force[k];
    s->trial.gap[k] = s->now.gap[k] + length * step->gap[k];
  }
  return ct_problem_residual(s->problem, s->trial.force, s->trial.gap, NULL, NULL, NULL);
}

/* Solves for the step against s->residual, which it negates. */
static contact_status find_step(const ct_steps *s, double weight, double forcing) {
  const contact_problem *p = s->problem;
  const double enough =
      s->stop ? 0 : 0.05 * p->settings.tolerance * s->now.norm / ct_problem_last_residual(p);
  s->tangent->weight = fmax(weight, LEAST_WEIGHT);
  ct_scale(p->rows, -1, s->residual);
  TRY(ct_tangent_solve(s->tangent, s->residual,
                       fmax(forcing * ct_norm(p->rows, s->residual), enough), s->step.x));
  return ct_iterate_complete(s->tangent, &s->step);
}

/* Nearly always 1. The step of a floating body has no length of its own, and is made to end soon
 * after the body lands. */
static double choose_length(const ct_steps *s) {
  const double most = OVERSHOOT * fmax(s->now.norm, ct_norm(s->problem->rows, s->now.force));
  double low = 0;
  double high = 1;
  double norm = ct_steps_try(s, high, &s->step);
  const bool falling = fabs(norm - s->now.norm) < 0.01 * s->now.norm;
  while (falling && norm < 1.1 * s->now.norm) {
    high *= 4;
    if (high > STRETCH) return 1;
    norm = ct_steps_try(s, high, &s->step);
  }
  for (int32_t k = 0; k < BISECTIONS && norm > most; k++) {
    const double length = (low + high) / 2;
    const double there = ct_steps_try(s, length, &s->step);
    if (there <= most && there > most / 2) return length;
    *(there > most ? &high : &low) = length;
  }
  return high;
}

/* A point whose shear has turned round has stepped over the narrow band in which it sticks, and
 * would step back again. It is made to stick for one step. */
static void stick_reversed(ct_steps *s) {
  const contact_problem *p = s->problem;
  for (int32_t i = 0; i < p->points; i++) {
    const int32_t first = p->first[i];
    const int32_t rows = p->law[i].rows;
    double shear[3] = {0};
    for (int32_t k = 1; k < rows && s->states[i] != CONTACT_STICK; k++) {
      shear[k] = s->now.force[first + k] - s->residual[first + k];
    }
    const bool reversed = ct_dot(rows - 1, shear + 1, s->shear + first + 1) < 0;
    for (int32_t k = 1; k < rows; k++) {
      s->shear[first + k] = reversed ? 0 : shear[k];
      if (!reversed) continue;
      s->settled = false;
      s->residual[first + k] = s->now.gap[first + k];
      for (int32_t j = 0; j < 3; j++) s->tangent->derivative[9 * (int64_t)i + 3 * k + j] = j == k;
    }
  }
}

/* With the states settled, a plane problem is linear, and one exact step ends it. */
static double forcing_of(const ct_steps *s) {
  if (!s->settled) return FORCING;
  return s->problem->system->dimension == 2 ? 0
                                            : fmin(FORCING, ct_problem_last_residual(s->problem));
}

contact_status ct_steps_full(ct_steps *steps, int32_t patience, double gain) {
  ct_steps *s = steps;
  contact_problem *p = s->problem;
  double mark = s->now.norm;
  ZERO(s->shear, p->rows);
  for (int32_t idle = 0; !s->stop && idle < patience;) {
    const double size = ct_norm(p->rows, s->now.x) + ct_norm(p->rows, p->initial_gap) + s->now.norm;
    const double weight = fmin(s->now.norm / size, ct_problem_last_residual(p)) / REACH;
    const bool first = p->submitted == 1; /* F at the start says little: nothing may touch yet. */
    stick_reversed(s);
    TRY(find_step(s, s->settled ? weight / REACH : weight, forcing_of(s)));
    TRY(ct_iterate_move(p, choose_length(s), &s->step, &s->now));
    TRY(ct_steps_submit(s));
    idle = first || s->now.norm < gain * mark ? 0 : idle + 1;
    if (idle == 0) mark = s->now.norm;
  }
  return CONTACT_OK;
}

contact_status ct_steps_polish(ct_steps *steps) {
  ct_steps *s = steps;
  contact_problem *p = s->problem;
  const double tolerance = p->settings.tolerance;
  const double least =
      fmax(10 * tolerance * ct_norm(p->rows, s->now.force), ROUND_OFF * ct_norm(p->rows, s->now.x));
  if (p->submitted == 1 || p->submitted > p->settings.max_iterations ||
      ct_problem_last_residual(p) > tolerance || s->now.norm <= least || ct_problem_has_run_away(p))
    return CONTACT_OK;
  linearise(s);
  TRY(find_step(s, 0, FORCING * FORCING));
  if (!(ct_steps_try(s, 1, &s->step) < FORCING * s->now.norm)) return CONTACT_OK;
  ct_iterate_add(p->rows, 1, &s->step, &s->now);
  return ct_steps_submit(s);
}

/* Adds weight (z - z_anchor) to the residual, and returns the norm of that term. */
static double add_proximal_term(const ct_steps *s, double weight) {
  double sum = 0;
  for (int32_t k = 0; k < s->problem->rows; k++) {
    const double term =
        weight * ((s->now.force[k] - s->anchor.force[k]) + (s->now.gap[k] - s->anchor.gap[k]));
    s->residual[k] += term;
    sum += term * term;
  }
  return sqrt(sum);
}

/* Solves F + weight (z - z_anchor) = 0 well enough; `*taken` passes INNER_STEPS if it does not. */
static contact_status take_implicit_step(ct_steps *s, double weight, int32_t *taken) {
  const int32_t rows = s->problem->rows;
  ct_iterate_copy(rows, &s->anchor, &s->now);
  linearise(s);
  for (*taken = 1; *taken <= INNER_STEPS && !s->stop; ++*taken) {
    TRY(find_step(s, weight, FORCING));
    TRY(ct_iterate_move(s->problem, 1, &s->step, &s->now));
    TRY(ct_steps_submit(s));
    const double pull = add_proximal_term(s, weight);
    const double left = ct_norm(rows, s->residual);
    if (left <= pull || left <= 0.05 * s->anchor.norm) break;
  }
  return CONTACT_OK;
}

contact_status ct_steps_proximal(ct_steps *steps, int32_t count) {
  ct_steps *s = steps;
  double weight = FIRST_PROXIMAL_WEIGHT;
  ct_iterate_copy(s->problem->rows, &s->best, &s->anchor);
  for (int32_t taken = 0; !s->stop && count > 0; count -= taken) {
    TRY(take_implicit_step(s, weight, &taken));
    if (taken <= INNER_STEPS) ct_iterate_copy(s->problem->rows, &s->now, &s->anchor);
    weight *= taken == 1 ? 0.3 : taken == 2 ? 0.5 : taken <= INNER_STEPS ? 0.8 : 3;
    weight = fmin(fmax(weight, LEAST_WEIGHT), 1 / LEAST_WEIGHT);
  }
  return CONTACT_OK;
}
