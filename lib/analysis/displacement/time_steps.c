/* Chooses the time steps inside a piece of an increment. An elastic model needs only one. A step
 * over which the flow is nearly steady is taken as it is. Any other is solved again in two halves,
 * and their difference from the whole is its error. */
#include "analysis/displacement/evolution.h"
#include "linalg/dense.h"

enum {
  MOST_REJECTIONS = 200, /* In one piece; after these, steps no longer shrink for their error. */
  MOST_FAILURES = 12     /* Net of the steps that succeed, of which eight make up for one. */
};

/* The shortest step that its error may ask for, as a fraction of the time. */
static const double SHORTEST = 1e-9;

/* A stress below this share of its gross size is round-off, as in a body that only moves. */
static const double NEGLIGIBLE = 1e-8;

/* The error of the step from `base` to `now`, as a multiple of the tolerance. Errors in stress
 * fade, but those in strain add up, so they are compared with the step's own flow. */
static double error_of(const ct_displacement *d, const ct_state *other) {
  ct_evolution *e = d->evolution;
  const ct_step_sizes sizes =
      ct_measure_step(&d->solid, e->now.time - e->base.time, e->base.state, e->now.state, other);
  e->now.peak = fmax(e->base.peak, sizes.stress);
  if (sizes.stress_error == 0 && sizes.strain_error == 0) return 0;
  const double stress = fmax(fmax(sizes.stress, CT_FAINT * e->now.peak),
                             NEGLIGIBLE * e->now.gross / sqrt(sizes.volume));
  return fmax(sizes.stress_error / stress, sizes.strain_error / fmax(stress, 2 * sizes.flow)) /
         d->model->timeline.tolerance;
}

/* The flow is expected to go on as far as every amplitude does. */
static void guess_relief(const ct_displacement *d, double time) {
  const ct_evolution *e = d->evolution;
  const ct_instant *now = &e->now;
  const double times[] = {now->time - now->last_step, now->time, time};
  double share = now->last_step > 0;
  const contact_amplitude *amplitude = NULL;
  for (int32_t i = 0; share > 0 && (amplitude = ct_model_amplitude(d->model, i)); i++)
    share = fmin(share, ct_amplitude_persistence(amplitude, &d->model->timeline, times));
  COPY(e->relief, now->relief, d->system->unknowns);
  ct_axpy(d->system->unknowns, share * fmin(time - now->time, 4 * now->last_step), now->trend,
          e->relief);
}

static contact_status solve_halves(ct_displacement *d, bool last, contact_report *report,
                                   ct_ending *ending) {
  ct_evolution *e = d->evolution;
  const int32_t n = d->system->unknowns;
  for (int32_t j = 0; j < n; j++) e->relief[j] = (e->base.relief[j] + e->whole.relief[j]) / 2;
  TRY(ct_find_equilibrium(d, (e->base.time + e->whole.time) / 2, true, report, ending));
  if (*ending != CT_BALANCED) return CONTACT_OK;
  COPY(e->relief, e->whole.relief, n);
  return ct_find_equilibrium(d, e->whole.time, !last, report, ending);
}

/* Leaves the start of the step in `base`, and its end in `now`. */
static contact_status try_step(ct_displacement *d, double time, bool last, contact_report *report,
                               ct_ending *ending, double *error) {
  ct_evolution *e = d->evolution;
  *error = 0;
  ct_instant_copy(d, &e->now, &e->base);
  guess_relief(d, time);
  TRY(ct_find_equilibrium(d, time, true, report, ending));
  if (*ending != CT_BALANCED || d->model->timeline.tolerance >= 1) return CONTACT_OK;
  const bool steady = error_of(d, NULL) <= 1;
  if (steady && (!last || e->fine)) return CONTACT_OK;
  const ct_instant whole = e->now;
  e->now = e->whole;
  e->whole = whole;
  ct_instant_copy(d, &e->base, &e->now);
  e->now.peak = whole.peak;
  if (steady) return ct_find_equilibrium(d, time, false, report, ending);
  TRY(solve_halves(d, last, report, ending));
  if (*ending == CT_BALANCED) *error = error_of(d, e->whole.state);
  return CONTACT_OK;
}

/* Steps end at the corners of amplitudes, and share equally what is left before one. */
static double next_time(const ct_displacement *d, double end) {
  const ct_instant *now = &d->evolution->now;
  const double margin = 1e-12 * end;
  double stop = end;
  const contact_amplitude *amplitude = NULL;
  for (int32_t i = 0; (amplitude = ct_model_amplitude(d->model, i)); i++) {
    const double corner = ct_amplitude_next_corner(amplitude, now->time + 1e-12 * now->time);
    if (corner < end - margin) stop = fmin(stop, corner);
  }
  const double steps = ceil((stop - now->time) / now->next_step - 0.1);
  return steps <= 1 ? stop : now->time + (stop - now->time) / steps;
}

static void warn_of_error(const ct_displacement *d, double error) {
  ct_evolution *e = d->evolution;
  if (e->warned) return;
  e->warned = true;
  const double tolerance = d->model->timeline.tolerance;
  contact_context_log(d->context, CONTACT_LOG_WARNING,
                      "at time %g the error of a time step is %.2g, above the tolerance of %.2g, "
                      "and shorter steps did not lower it enough; use more increments",
                      e->now.time, error * tolerance, tolerance);
}

/* Keeps the step just solved or returns to its start, and sets the length of the next. */
static bool judge(const ct_displacement *d, double error, bool may_reject) {
  ct_evolution *e = d->evolution;
  const double step = e->now.time - e->base.time;
  const double factor = fmin(fmax(0.85 * pow(error, -0.4), 0.1), 4);
  if (error > 1 && may_reject && step > SHORTEST * e->now.time) {
    ct_instant_copy(d, &e->base, &e->now);
    e->now.next_step = factor * step;
    return false;
  }
  if (error > 1) warn_of_error(d, error);
  const double next = (error > 1 ? 1.5 : factor) * step;
  e->now.next_step = factor > 1 ? fmax(next, e->base.next_step) : next;
  return true;
}

static void report_stall(const ct_displacement *d, bool ran_away, contact_report *report) {
  report->outcome = ran_away ? CONTACT_NO_EQUILIBRIUM : CONTACT_NOT_CONVERGED;
  contact_context_set_message(
      d->context,
      ran_away
          ? "no equilibrium: after time %g the plastic strain grows without bound, so the "
            "load is more than the material can carry; lower it, add hardening, or prescribe "
            "a displacement in its place"
          : "no convergence: after time %g the inelastic strain does not settle, even in short "
            "steps; the load may be more than the material can carry",
      d->evolution->stalled_at);
}

static contact_status take_steps(ct_displacement *d, double end, contact_report *report) {
  ct_evolution *e = d->evolution;
  int32_t rejections = 0;
  double failures = 0;
  bool ran_away = false;
  while (e->now.time < end) {
    const double time = next_time(d, end);
    ct_ending ending = CT_BALANCED;
    double error = 0;
    TRY(try_step(d, time, time == end, report, &ending, &error));
    contact_context_log(
        d->context, CONTACT_LOG_DEBUG,
        "step from %g to %g: ending %d, error %.2g of the tolerance; %.0f steps and "
        "%.0f iterations of the flow so far",
        e->base.time, time, ending, error, (double)e->steps, (double)e->iterations);
    if (ending == CT_SOLVER_FAILED) break;
    if (ending == CT_BALANCED) {
      rejections += !judge(d, error, rejections < MOST_REJECTIONS);
      failures = fmax(failures - 0.125, 0);
      continue;
    }
    ct_instant_copy(d, &e->base, &e->now);
    e->now.next_step = (time - e->now.time) / 4;
    ran_away = ran_away || ending == CT_RAN_AWAY;
    failures += 1;
    if (failures < MOST_FAILURES && e->now.next_step > 1e-13 * time) continue;
    e->given_up = true;
    e->stalled_at = e->now.time;
    report_stall(d, ran_away, report);
    break;
  }
  return CONTACT_OK;
}

contact_status ct_take_time_steps(ct_displacement *d, double end, contact_report *report) {
  ct_evolution *e = d->evolution;
  ct_ending ending = CT_BALANCED;
  if (!e) return ct_find_equilibrium(d, end, false, report, &ending);

  ct_instant *entry = e->now.time == e->kept.time ? &e->kept : &e->entry;
  if (entry != &e->kept) ct_instant_copy(d, &e->now, entry);
  if (e->given_up) {
    report_stall(d, false, report);
    return CONTACT_OK;
  }
  TRY(take_steps(d, end, report));
  if (report->outcome != CONTACT_CONVERGED) ct_instant_copy(d, entry, &e->now);
  COPY(d->slip, e->now.slip, d->system->dimension * d->system->points);
  return CONTACT_OK;
}
