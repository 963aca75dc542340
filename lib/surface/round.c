#include "surface/round.h"

#include <stdio.h>

#include "linalg/dense.h"

/* Shifts along the frame of the axis, tilts about its two other directions, then the sizes. */
enum { SHIFT = 0, TILT = 3, RADIUS = 5, TUBE, ANGLE, PARAMETERS };

static const struct {
  const char *name;
  bool varies[PARAMETERS];
} KINDS[] = {[CT_CIRCLE] = {"circle", {0, 1, 1, 0, 0, 1, 0, 0}},
             [CT_CYLINDER] = {"cylinder", {0, 1, 1, 1, 1, 1, 0, 0}},
             [CT_CONE] = {"cone", {0, 1, 1, 1, 1, 1, 0, 1}},
             [CT_SPHERE] = {"sphere", {1, 1, 1, 0, 0, 0, 1, 0}},
             [CT_TORUS] = {"torus", {1, 1, 1, 1, 1, 1, 1, 0}}};

/* A fit that exists is found in a few steps, each of which gains digits. So many that gain less
 * than SLOW end the search. */
enum { MOST_STEPS = 40, MOST_SLOW_STEPS = 4 };
static const double SLOW = 0.9;

/* A point in the half plane of its meridian. */
typedef struct meridian {
  ct_vector offset, outwards;
  double r, z;
} meridian;

static meridian meridian_of(const ct_round *round, ct_vector x) {
  meridian m = {.offset = vec_minus(x, round->centre)};
  const ct_vector radial = vec_reject(m.offset, round->axis);
  m.outwards = vec_unit(radial);
  m.r = vec_length(radial) - round->radius;
  m.z = vec_dot(m.offset, round->axis);
  return m;
}

/* As if it were not hollow. */
static double distance_of(const ct_round *round, const meridian *m, ct_vector *normal) {
  if (round->kind < CT_SPHERE) {
    const double sine = round->kind == CT_CONE ? sin(round->angle) : 0;
    const double cosine = round->kind == CT_CONE ? cos(round->angle) : 1;
    *normal = vec_add(vec_scale(cosine, m->outwards), -sine, round->axis);
    return m->r * cosine - m->z * sine;
  }
  const ct_vector from_middle = vec_add(vec_scale(m->r, m->outwards), m->z, round->axis);
  *normal = vec_unit(from_middle);
  return vec_length(from_middle) - round->tube;
}

double ct_round_distance(const ct_round *round, ct_vector x, ct_vector *normal) {
  const meridian m = meridian_of(round, x);
  const double sign = round->hollow ? -1 : 1;
  const double distance = distance_of(round, &m, normal);
  *normal = vec_scale(sign, *normal);
  return sign * distance;
}

static ct_vector mean_of(int32_t count, const ct_vector *v) {
  ct_vector mean = {{0}};
  for (int32_t i = 0; i < count; i++) mean = vec_add(mean, 1.0 / count, v[i]);
  return mean;
}

/* The normals of a cylinder are at right angles to its axis, and those of a cone at one angle.
 * Those of any surface of revolution meet the axis, which is linear in Pluecker's coordinates
 * (Pottmann and Randrup). Each time the axis is the direction that makes a quadratic form least. */
static contact_status guess_axis(contact_context *context, ct_round_kind kind,
                                 const ct_round_samples *s, ct_vector *axis) {
  const ct_vector origin = mean_of(s->count, s->x);
  const ct_vector mean = vec_scale(kind == CT_CONE, mean_of(s->count, s->normal));
  ct_vector normals[3] = {{{0}}};
  ct_vector mixed[3] = {{{0}}};
  ct_vector moments[3] = {{{0}}};
  for (int32_t i = 0; i < s->count; i++) {
    const ct_vector n = vec_minus(s->normal[i], mean);
    const ct_vector moment = vec_cross(vec_minus(s->x[i], origin), n);
    vec_add_outer(normals, 1, n, n);
    vec_add_outer(mixed, 1, moment, n);
    vec_add_outer(moments, 1, moment, moment);
  }

  double form[9];
  double values[3];
  for (int32_t k = 0; k < 9; k++) {
    form[k] = kind != CT_TORUS ? normals[k / 3].c[k % 3]
                               : moments[k / 3].c[k % 3] -
                                     vec_dot(mixed[k / 3], vec_solve(normals, mixed[k % 3]));
  }
  if (isfinite(ct_norm(9, form))) TRY(ct_dense_eigen(context, 3, form, values));
  *axis = vec_load(3, form);
  return CONTACT_OK;
}

/* The point nearest to lines, by least squares. A longer direction weighs more. */
typedef struct crossing {
  ct_vector matrix[3], sum;
} crossing;

static void add_line(crossing *c, ct_vector x, ct_vector direction) {
  vec_add_inertia(c->matrix, direction);
  c->sum = vec_add(c->sum, 1, vec_cross(direction, vec_cross(x, direction)));
}

/* Seen along the axis, the normals meet in it. */
static ct_vector guess_centre(const ct_round *round, const ct_round_samples *s) {
  const ct_vector origin = mean_of(s->count, s->x);
  const ct_vector axis = vec_scale(round->kind != CT_SPHERE, round->axis);
  crossing c = {0};
  for (int32_t i = 0; i < s->count; i++)
    add_line(&c, vec_reject(vec_minus(s->x[i], origin), axis), vec_reject(s->normal[i], axis));
  return vec_add(origin, 1, vec_solve(c.matrix, c.sum));
}

static void guess_meridian(const ct_round_samples *s, ct_round *round) {
  crossing c = {0};
  ct_vector place = {{0}};
  ct_vector direction = {{0}};
  for (int32_t i = 0; i < s->count; i++) {
    const meridian m = meridian_of(round, s->x[i]);
    const ct_vector x = {{m.r, m.z}};
    const ct_vector n = {{vec_dot(s->normal[i], m.outwards), vec_dot(s->normal[i], round->axis)}};
    add_line(&c, x, n);
    place = vec_add(place, 1.0 / s->count, x);
    direction = vec_add(direction, 1, n);
  }
  if (round->kind == CT_TORUS) place = vec_solve(c.matrix, c.sum);
  if (round->kind == CT_CONE) round->angle = -atan(direction.c[1] / direction.c[0]);
  round->radius = place.c[0];
  round->centre = vec_add(round->centre, place.c[1], round->axis);
}

contact_status ct_round_guess(contact_context *context, ct_round_kind kind,
                              const ct_round_samples *samples, const ct_round *coaxial,
                              ct_round *round) {
  *round = (ct_round){.kind = kind, .axis = vec_axis(2)};
  if (coaxial) {
    round->axis = coaxial->axis;
    round->centre = coaxial->centre;
  } else {
    if (KINDS[kind].varies[TILT]) TRY(guess_axis(context, kind, samples, &round->axis));
    round->centre = guess_centre(round, samples);
  }
  if (kind != CT_SPHERE) guess_meridian(samples, round);

  double distance = 0;
  double agreement = 0;
  for (int32_t i = 0; i < samples->count; i++) {
    ct_vector normal;
    distance += ct_round_distance(round, samples->x[i], &normal) / samples->count;
    agreement += vec_dot(normal, samples->normal[i]);
  }
  if (kind >= CT_SPHERE) round->tube = distance;
  round->hollow = agreement < 0;
  return CONTACT_OK;
}

/* The normal equations of the distances at one set of parameters. */
typedef struct linearisation {
  ct_round round;
  ct_vector frame[3];
  double matrix[PARAMETERS * PARAMETERS], gradient[PARAMETERS];
  double squares, largest;
} linearisation;

static void linearise(int32_t count, const ct_vector *nodes, ct_round round, linearisation *l) {
  *l = (linearisation){.round = round, .frame = {round.axis}};
  vec_complete_frame(3, 1, l->frame);
  for (int32_t i = 0; i < count; i++) {
    const meridian m = meridian_of(&round, nodes[i]);
    ct_vector n;
    const double distance = distance_of(&round, &m, &n);
    double slope[PARAMETERS] = {[RADIUS] = -vec_dot(n, m.outwards), [TUBE] = -1};
    slope[ANGLE] = m.r * vec_dot(n, round.axis) + m.z * slope[RADIUS];
    for (int32_t k = 0; k < 3; k++) slope[SHIFT + k] = -vec_dot(n, l->frame[k]);
    for (int32_t k = 0; k < 2; k++)
      slope[TILT + k] = -vec_dot(n, vec_cross(l->frame[1 + k], m.offset));
    for (int32_t k = 0; k < PARAMETERS; k++) slope[k] *= KINDS[round.kind].varies[k];

    for (int32_t k = 0; k < PARAMETERS; k++)
      ct_axpy(PARAMETERS, slope[k], slope, l->matrix + PARAMETERS * k);
    ct_axpy(PARAMETERS, -distance, slope, l->gradient);
    l->squares += distance * distance;
    l->largest = fmax(l->largest, fabs(distance));
  }
}

/* A step of Levenberg and Marquardt. */
static ct_round step_from(const linearisation *l, double damping) {
  double matrix[PARAMETERS * PARAMETERS];
  double step[PARAMETERS];
  COPY(matrix, l->matrix, PARAMETERS * PARAMETERS);
  COPY(step, l->gradient, PARAMETERS);
  for (int32_t k = 0; k < PARAMETERS; k++) {
    double *diagonal = &matrix[(PARAMETERS + 1) * k];
    *diagonal = *diagonal > 0 ? (1 + damping) * *diagonal : 1;
  }
  ct_round next = l->round;
  if (!ct_dense_cholesky(PARAMETERS, matrix)) return next;
  ct_dense_cholesky_solve(PARAMETERS, matrix, 1, step);

  const ct_vector tilt = vec_add(vec_scale(step[TILT], l->frame[1]), step[TILT + 1], l->frame[2]);
  for (int32_t k = 0; k < 3; k++) next.centre = vec_add(next.centre, step[SHIFT + k], l->frame[k]);
  next.axis = vec_unit(vec_add(next.axis, 1, vec_cross(tilt, next.axis)));
  next.radius += step[RADIUS];
  next.tube += step[TUBE];
  next.angle += step[ANGLE];
  return next;
}

double ct_round_fit(int32_t count, const ct_vector *nodes, ct_round *round) {
  linearisation best;
  linearisation trial;
  linearise(count, nodes, *round, &best);
  if (!isfinite(best.squares)) return INFINITY;
  double damping = 1e-8;
  for (int32_t step = 0, slow = 0; step < MOST_STEPS && slow < MOST_SLOW_STEPS; step++) {
    linearise(count, nodes, step_from(&best, damping), &trial);
    const bool better = trial.squares < best.squares;
    slow = trial.squares < SLOW * best.squares ? 0 : slow + 1;
    damping *= better ? 0.03 : 300;
    if (better) best = trial;
  }
  *round = best.round;
  return best.largest;
}

void ct_round_describe(const ct_round *round, char *text, size_t size) {
  const char *name = KINDS[round->kind].name;
  if (round->kind == CT_CONE) {
    (void)snprintf(text, size, "a %s of half angle %.4g degrees", name,
                   fabs(round->angle) * 180 / CT_PI);
  } else if (round->kind == CT_TORUS) {
    (void)snprintf(text, size, "a %s of radii %.6g and %.6g", name, round->radius, round->tube);
  } else {
    (void)snprintf(text, size, "a %s of radius %.6g", name, round->radius + round->tube);
  }
}
