/* Finds the bodies, and those of their rigid motions that meet no support and no stiffness. */
#include "system/rigid/bodies.h"

#include <stdio.h>

#include "core/disjoint_sets.h"
#include "linalg/dense.h"
#include "system/stiffness.h"

enum { MOST_MODES = 60000, BLOCK = 8192 /* Nodes that are worth a thread. */ };

/* An eigenvalue of a Gram matrix below this fraction of its natural size is round-off. */
static const double NEGLIGIBLE = 1e-13;

typedef struct gram {
  double entry[CT_RIGID * CT_RIGID]; /* modes x modes */
  double size;
} gram;

static contact_status find_components(ct_arena *arena, ct_bodies *b) {
  SCOPE(scratch, arena->context);
  const contact_system *system = b->system;
  const int32_t d = b->width;
  const int32_t nodes = system->unknowns / d;
  int32_t *parent = NULL;
  NEW(scratch, parent, nodes);
  NEW(arena, b->body_of, nodes);
  TRY(ct_stiffness_connect(system, d, parent));
  for (int32_t i = 0; i < nodes; i++) b->body_of[i] = -1;
  for (int32_t j = 0; j < system->unknowns; j++) {
    int32_t *body = &b->body_of[ct_set_of(parent, j / d)];
    if (!system->fixed[j] && *body < 0) *body = b->count++;
  }
  for (int32_t i = 0; i < nodes; i++) b->body_of[i] = b->body_of[ct_set_of(parent, i)];
  return CONTACT_OK;
}

static void position(const contact_system *system, int32_t node, const double *origin,
                     double x[3]) {
  x[0] = x[1] = x[2] = 0;
  for (int32_t k = 0; k < system->dimension; k++) {
    x[k] = system->coordinates[system->dimension * node + k] - origin[k];
  }
}

/* The squared distance of a node from the centre, from the first landmark, or from the line through
 * the first two (times a constant). */
static double remoteness(const contact_system *system, const ct_body *body, int32_t stage,
                         int32_t node) {
  const double *first = system->coordinates + system->dimension * body->landmark[0];
  double x[3];
  position(system, node, stage == 0 ? body->centre : first, x);
  if (stage < 2) return ct_dot(3, x, x);
  double line[3];
  position(system, body->landmark[1], first, line);
  return ct_dot(3, x, x) * ct_dot(3, line, line) - ct_dot(3, x, line) * ct_dot(3, x, line);
}

static contact_status measure(const ct_bodies *b) {
  SCOPE(scratch, b->system->arena.context);
  const int32_t d = b->system->dimension;
  double *tally = NULL;
  NEW(scratch, tally, b->count);
  for (int32_t i = 0; i < b->system->unknowns / d; i++) {
    if (b->body_of[i] < 0) continue;
    double *centre = b->body[b->body_of[i]].centre;
    const double share = 1 / ++tally[b->body_of[i]];
    for (int32_t k = 0; k < d; k++)
      centre[k] += share * (b->system->coordinates[d * i + k] - centre[k]);
  }
  for (int32_t stage = 0; stage < 3; stage++) {
    for (int32_t k = 0; k < b->count; k++) tally[k] = -INFINITY;
    for (int32_t i = 0; i < b->system->unknowns / d; i++) {
      if (b->body_of[i] < 0) continue;
      ct_body *body = &b->body[b->body_of[i]];
      const double far = remoteness(b->system, body, stage, i);
      if (far <= tally[b->body_of[i]]) continue;
      tally[b->body_of[i]] = far;
      body->landmark[stage] = i;
      if (stage == 0) body->radius = far > 0 ? sqrt(far) : 1;
    }
  }
  return CONTACT_OK;
}

const ct_body *ct_bodies_at(const ct_bodies *bodies, int32_t unknown, double value[CT_RIGID]) {
  static const ct_axes plain = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  const contact_system *system = bodies->system;
  const int32_t node = unknown / system->dimension;
  const ct_body *body = bodies->body_of[node] < 0 ? NULL : &bodies->body[bodies->body_of[node]];
  if (!body || body->modes == 0) return NULL;
  const ct_axes *axes = system->axes && system->axes[node] ? system->axes[node] : &plain;
  const double *e = axes->axis[unknown - node * system->dimension];
  double x[3];
  position(system, node, body->centre, x);
  const double per_radius = 1 / body->radius;
  const double moment[3] = {(x[1] * e[2] - x[2] * e[1]) * per_radius,
                            (x[2] * e[0] - x[0] * e[2]) * per_radius,
                            (x[0] * e[1] - x[1] * e[0]) * per_radius};
  for (int32_t m = 0; m < body->modes; m++) {
    const double *mode = body->mode[m];
    value[m] = mode[0] * e[0] + mode[1] * e[1] + mode[2] * e[2] + mode[3] * moment[0] +
               mode[4] * moment[1] + mode[5] * moment[2];
  }
  return body;
}

void ct_body_combine(ct_body *body, int32_t count, const double *combinations) {
  double mode[CT_RIGID][CT_RIGID] = {{0}};
  for (int32_t k = 0; k < count; k++) {
    for (int32_t m = 0; m < body->modes; m++) {
      ct_axpy(CT_RIGID, combinations[k * body->modes + m], body->mode[m], mode[k]);
    }
  }
  memcpy(body->mode, mode, sizeof mode);
  body->modes = count;
}

/* Keeps of each body's modes those that its Gram matrix annihilates, or else the others. */
static contact_status keep_modes(const ct_bodies *b, gram *grams, double zero, bool annihilated) {
  for (int32_t k = 0; k < b->count; k++) {
    const int32_t n = b->body[k].modes;
    double values[CT_RIGID];
    TRY(ct_dense_eigen(b->system->arena.context, n, grams[k].entry, values));
    int32_t zeros = 0;
    while (zeros < n && values[zeros] <= zero * grams[k].size) zeros++;
    if (zeros != (annihilated ? n : 0)) {
      ct_body_combine(&b->body[k], annihilated ? zeros : n - zeros,
                      grams[k].entry + (annihilated ? 0 : zeros * n));
    }
    grams[k] = (gram){0};
  }
  return CONTACT_OK;
}

static void add_square(const ct_bodies *b, int32_t unknown, gram *grams) {
  double value[CT_RIGID];
  const ct_body *body = ct_bodies_at(b, unknown, value);
  if (!body) return;
  gram *g = &grams[body - b->body];
  for (int32_t m = 0; m < body->modes; m++) {
    ct_axpy(body->modes, value[m], value, g->entry + m * body->modes);
  }
  g->size++;
}

/* Drops motions that move nothing, such as the turns of a single node. */
static contact_status keep_real(const ct_bodies *b, gram *grams) {
  const int32_t d = b->system->dimension;
  for (int32_t k = 0; k < b->count; k++) {
    ct_body *body = &b->body[k];
    for (int32_t m = 0; m < CT_RIGID; m++) {
      if (d == 3 || m < 2 || m == 5) body->mode[body->modes++][m] = 1;
    }
    for (int32_t j = 0; j < 3 * d; j++) add_square(b, d * body->landmark[j / d] + j % d, grams);
  }
  return keep_modes(b, grams, NEGLIGIBLE, false);
}

static contact_status keep_unsupported(const ct_bodies *b, gram *grams) {
  for (int32_t j = 0; j < b->system->unknowns; j++) {
    if (b->system->fixed[j]) add_square(b, j, grams);
  }
  return keep_modes(b, grams, NEGLIGIBLE, true);
}

/* Drops motions that the stiffness resists: those of a ring in axisymmetry, or a host's springs.
 * One product with K serves mode m of every body. */
static contact_status keep_unstrained(const ct_bodies *b, const double *diagonal, gram *grams) {
  SCOPE(scratch, b->system->arena.context);
  const int32_t n = b->system->unknowns;
  int32_t most = 0;
  for (int32_t k = 0; k < b->count; k++) most = MAX(most, b->body[k].modes);
  double *u = NULL;
  double *force = NULL;
  NEW(scratch, u, n);
  NEW(scratch, force, n);
  for (int32_t m = 0; m < most; m++) {
    double value[CT_RIGID];
    for (int32_t j = 0; j < n; j++) {
      const ct_body *body = ct_bodies_at(b, j, value);
      u[j] = body && m < body->modes ? value[m] : 0;
    }
    TRY(ct_stiffness_multiply(b->system, u, force));
    for (int32_t j = 0; j < n; j++) {
      const ct_body *body = ct_bodies_at(b, j, value);
      if (!body || m >= body->modes) continue;
      ct_axpy(body->modes, force[j], value, grams[body - b->body].entry + m * body->modes);
      grams[body - b->body].size += diagonal[j] * u[j] * u[j] / body->modes;
    }
  }
  return keep_modes(b, grams, CT_UNSTRAINED, true);
}

static contact_status find_modes(ct_arena *arena, const double *diagonal, ct_bodies *b) {
  SCOPE(scratch, arena->context);
  gram *grams = NULL;
  NEW(arena, b->body, b->count);
  NEW(scratch, grams, b->count);
  TRY(measure(b));
  TRY(keep_real(b, grams));
  TRY(keep_unsupported(b, grams));
  TRY(keep_unstrained(b, diagonal, grams));
  for (int32_t k = 0; k < b->count; k++) {
    b->body[k].first = b->modes;
    b->modes += b->body[k].modes;
  }
  if (b->modes <= MOST_MODES) return CONTACT_OK;
  return FAIL(arena->context, CONTACT_ERROR_UNSUPPORTED,
              "the bodies have %d rigid motions without support, and at most %d are handled; do "
              "cells that should share nodes have their own?",
              b->modes, MOST_MODES);
}

contact_status ct_bodies_find(ct_arena *arena, const contact_problem *problem, ct_bodies **out) {
  const contact_system *system = problem->system;
  ct_bodies *b = NULL;
  NEW(arena, b, 1);
  *b = (ct_bodies){.system = system, .width = system->coordinates ? system->dimension : 1};
  TRY(find_components(arena, b));
  if (system->coordinates) TRY(find_modes(arena, problem->diagonal, b));
  NEW(arena, b->offset, b->modes);
  *out = b;
  return CONTACT_OK;
}

void ct_bodies_work(const ct_bodies *bodies, const double *forces, double *work) {
  ZERO(work, bodies->modes);
  for (int32_t j = 0; j < bodies->system->unknowns; j++) {
    double value[CT_RIGID];
    const ct_body *body = forces[j] == 0 ? NULL : ct_bodies_at(bodies, j, value);
    if (body) ct_axpy(body->modes, forces[j], value, work + body->first);
  }
}

contact_status ct_bodies_load(const contact_problem *problem, double *work) {
  const ct_bodies *b = problem->bodies;
  SCOPE(scratch, problem->arena.context);
  double *gross = NULL;
  NEW(scratch, gross, b->count);
  ct_bodies_work(b, problem->load, work);
  for (int32_t j = 0; j < b->system->unknowns; j++) {
    if (problem->load[j] != 0) gross[b->body_of[j / b->width]] += fabs(problem->load[j]);
  }
  for (int32_t k = 0; k < b->count; k++) {
    const ct_body *body = &b->body[k];
    bool balanced = true;
    for (int32_t m = 0; m < body->modes; m++)
      balanced &=
          fabs(work[body->first + m]) <= CT_NOISE * gross[k] * ct_norm(CT_RIGID, body->mode[m]);
    if (balanced) ZERO(work + body->first, body->modes);
  }
  return CONTACT_OK;
}

double ct_bodies_value(const ct_bodies *bodies, const double *amplitude, int32_t unknown) {
  const ct_bodies *b = bodies;
  double value[CT_RIGID];
  const ct_body *body = b->system->fixed[unknown] ? NULL : ct_bodies_at(b, unknown, value);
  return body ? ct_dot(body->modes, value, amplitude + body->first) : 0;
}

/* Moves the nodes from `first` up to `end`. They come in runs of one body, whose motion is kept. */
static void move_nodes(const ct_bodies *b, const double *amplitude, int32_t first, int32_t end,
                       double *restrict u) {
  const contact_system *system = b->system;
  const int32_t d = system->dimension;
  for (int32_t node = first; node < end;) {
    const int32_t index = b->body_of[node];
    if (index < 0 || b->body[index].modes == 0) {
      node++;
      continue;
    }
    const double *centre = b->body[index].centre;
    double m[CT_RIGID];
    ct_body_motion(&b->body[index], amplitude, m);
    ct_scale(3, 1 / b->body[index].radius, m + 3);
    for (; node < end && b->body_of[node] == index; node++) {
      const double *at = system->coordinates + d * node;
      const double x[3] = {at[0] - centre[0], at[1] - centre[1], d == 3 ? at[2] - centre[2] : 0};
      const double moved[3] = {m[0] + m[4] * x[2] - m[5] * x[1], m[1] + m[5] * x[0] - m[3] * x[2],
                               m[2] + m[3] * x[1] - m[4] * x[0]};
      const ct_axes *axes = system->axes ? system->axes[node] : NULL;
      for (int32_t k = 0; k < MIN(d, 3); k++) {
        if (!system->fixed[d * node + k])
          u[d * node + k] += axes ? ct_dot(3, axes->axis[k], moved) : moved[k];
      }
    }
  }
}

void ct_bodies_move(const ct_bodies *bodies, const double *amplitude, double *u) {
  const int32_t nodes = bodies->system->unknowns / bodies->width;
#pragma omp parallel for if (nodes > 2 * BLOCK)                                                    \
    num_threads(contact_context_threads(bodies->system->arena.context))
  for (int32_t first = 0; first < nodes; first += BLOCK)
    move_nodes(bodies, amplitude, first, first + MIN(BLOCK, nodes - first), u);
}

void ct_body_motion(const ct_body *body, const double *amplitude, double motion[CT_RIGID]) {
  ZERO(motion, CT_RIGID);
  for (int32_t m = 0; m < body->modes; m++)
    ct_axpy(CT_RIGID, amplitude[body->first + m], body->mode[m], motion);
}

void ct_bodies_describe(const ct_bodies *bodies, const double *amplitude, bool signed_direction,
                        char *text, size_t size) {
  int32_t node = 0;
  double motion[CT_RIGID] = {0};
  for (const ct_body *body = bodies->body; body < bodies->body + bodies->count; body++) {
    double own[CT_RIGID];
    ct_body_motion(body, amplitude, own);
    if (ct_norm(CT_RIGID, own) <= ct_norm(CT_RIGID, motion)) continue;
    COPY(motion, own, CT_RIGID);
    node = body->landmark[0];
  }
  const bool turns = ct_norm(3, motion + 3) > 0.5 * ct_norm(3, motion);
  const double *vector = motion + (turns ? 3 : 0);
  const int32_t axis = ct_largest(3, vector);
  const char *sign = !signed_direction ? "" : vector[axis] > 0 ? "+" : "-";
  char name[256];
  ct_system_name_body(bodies->system, bodies->system->dimension * node, name, sizeof name);
  (void)snprintf(text, size, "%s %s%s %s%c", name,
                 fabs(vector[axis]) < 0.95 * ct_norm(3, vector) ? "mostly " : "",
                 turns ? "in rotation about" : "along", sign, "xyz"[axis]);
}
