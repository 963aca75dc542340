/* Steps of Newton's method on the residual F = l - P(l - y), for newton.c to arrange. */
#ifndef CT_STEPS_H
#define CT_STEPS_H

#include "solver/newton/iterate.h"

typedef struct ct_steps {
  contact_problem *problem;
  ct_tangent *tangent;
  ct_iterate now, best;
  ct_iterate step, trial, anchor; /* Workspace. */
  double *residual;               /* F at `now`; a step spoils it. */
  double *shear;                  /* Of the points that slipped in the last full step. */
  int32_t *states;
  uint64_t pattern; /* A hash of the states and, in the plane, the directions of slip. */
  bool settled;     /* Whether the last step left the pattern as it was. */
  double motion;    /* The largest component of y - g so far. */
  int32_t at_round_off;
  bool stop;
} ct_steps;

contact_status ct_steps_create(ct_arena *arena, contact_problem *problem, ct_steps *steps);

/* Begins a solve at the problem's start, and finds F there, without submitting it. */
contact_status ct_steps_begin(ct_steps *steps);

/* Submits `now`, and finds F there. */
contact_status ct_steps_submit(ct_steps *steps);

/* The norm of F after `length` times a step from `now`. It takes no product. */
double ct_steps_try(const ct_steps *steps, double length, const ct_iterate *step);

/* Takes Newton steps from `now`, which was submitted, for as long as some step of every `patience`
 * brings the norm of F below `gain` times the last that did. */
contact_status ct_steps_full(ct_steps *steps, int32_t patience, double gain);

/* After convergence. The residual allows for round-off that may not be there, so if F is large
 * beside the contact forces, one more step is tried. */
contact_status ct_steps_polish(ct_steps *steps);

/* Follows the flow dz/dt = -F, for z = l + y, from the best iterate for about `count` Newton steps.
 * Each implicit step has the length 1 / weight. A large weight gives a damped Douglas-Rachford
 * step, which is safe; a small one gives Newton's again. */
contact_status ct_steps_proximal(ct_steps *steps, int32_t count);

#endif
