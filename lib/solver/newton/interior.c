#include "solver/newton/interior.h"

#include "solver/newton/cone.h"

static const double WEIGHT = 1e-13;

/* The fraction of its right side that a linear solve may leave. */
static const double FORCING = 1e-5;

/* A corrected step shorter than this is given up for one straight back to the path. */
static const double TOO_SHORT = 0.1;

typedef struct point {
  ct_cone normal, shear;
  bool presses, rubs;           /* Whether each cone is in use. */
  double share;                 /* The shear's product, as a fraction of the normal one. */
  double penetration, softness; /* Of a compliance, and its derivative in the force. */
  /* The shear, linearised: springs along it and across it, and its growth with its bound. */
  double along, across, drag[3];
} point;

struct ct_interior {
  ct_tangent *tangent;
  point *point;
  double shares; /* Of all the cones in use. */
  double *side;
  ct_iterate step;
};

/* Multiplies the part of a tangential vector along the shear by one factor, and the rest by
 * another. `out` may be `v`. */
static void stretch(const point *c, double along, double across, const double *v, double *out) {
  const double *w = c->shear.w;
  const double square = ct_dot(2, w + 1, w + 1);
  const double part = square > 0 ? ct_dot(2, w + 1, v + 1) / square : 0;
  for (int32_t k = 1; k < 3; k++) out[k] = along * part * w[k] + across * (v[k] - part * w[k]);
}

static void linearise_normal(const ct_law *law, point *c, double *d) {
  ct_cone_linearise(&c->normal);
  const double force = c->normal.a[0];
  c->penetration = law->compliant ? pow(force / law->stiffness, 1 / law->exponent) : 0;
  c->softness = c->penetration / (law->exponent * force);
  d[0] = 1 / (1 + 1 / c->normal.stiffness + c->softness);
}

/* With the bound on the slip eliminated, G leaves a spring that is softer along the shear. */
static void linearise_shear(const ct_law *law, point *c, double *d) {
  ct_cone_linearise(&c->shear);
  const double *w = c->shear.w;
  const double softening = 1 + 2 * ct_dot(2, w + 1, w + 1);
  c->across = c->shear.stiffness;
  c->along = c->across / softening;
  for (int64_t i = 1; i < 3; i++) {
    c->drag[i] = 2 * w[0] * w[i] / softening;
    double *row = d + 3 * i;
    row[0] = c->drag[i] * law->friction * d[0] / (1 + c->along);
    row[i] = 1;
    stretch(c, c->along / (1 + c->along), c->across / (1 + c->across), row, row);
  }
}

static void linearise(const ct_interior *s) {
  const contact_problem *p = s->tangent->problem;
  for (int32_t i = 0; i < p->points; i++) {
    double *d = s->tangent->derivative + 9 * (int64_t)i;
    for (int32_t k = 0; k < 9; k++) d[k] = k % 4 == 0 && p->law[i].kind == CONTACT_TIED;
    if (s->point[i].presses) linearise_normal(&p->law[i], &s->point[i], d);
    if (s->point[i].rubs) linearise_shear(&p->law[i], &s->point[i], d);
  }
}

/* The right side for one point: where its cones aim, less where l and y are. */
static void find_side(const ct_law *law, const point *c, const double *d, const double *force,
                      const double *gap, double *side) {
  for (int32_t k = 0; k < law->rows; k++) side[k] = law->kind == CONTACT_TIED ? -gap[k] : -force[k];
  double change = 0; /* Of the normal force, if l - y stayed as it is. */
  if (c->presses) {
    const ct_cone *n = &c->normal;
    side[0] = (1 - d[0]) * (n->a[0] - force[0]) +
              d[0] * (n->aim[0] / n->stiffness + n->b[0] - gap[0] - c->penetration);
    change = side[0] + force[0] - n->a[0];
  }
  const ct_cone *t = &c->shear;
  for (int32_t i = 1; c->rubs && i < law->rows; i++) {
    side[i] = 0;
    for (int32_t j = 1; j < law->rows; j++) {
      const double wanted = t->a[j] + t->aim[j] + c->drag[j] * (law->friction * change - t->aim[0]);
      side[i] +=
          ((i == j) - d[3 * i + j]) * (wanted - force[j]) + d[3 * i + j] * (t->b[j] - gap[j]);
    }
  }
}

/* The steps of the cones, given l and y after a full one. These two functions restore the
 * linearised law mainly through the smaller of force and gap, which the error of the solve would
 * otherwise drown. */
static void step_normal(point *c, double force, double gap) {
  ct_cone *n = &c->normal;
  if (n->stiffness > 1) {
    n->da[0] = force - n->a[0];
    n->db[0] = (n->aim[0] - n->da[0]) / n->stiffness;
  } else {
    const double opening = gap + c->penetration - n->b[0];
    n->da[0] = (n->aim[0] - n->stiffness * opening) / (1 + n->stiffness * c->softness);
    n->db[0] = opening + c->softness * n->da[0];
  }
}

static void step_shear(const ct_law *law, point *c, const double *force, const double *gap) {
  ct_cone *t = &c->shear;
  double error[3] = {0};
  double share[3] = {0};
  t->da[0] = law->friction * c->normal.da[0];
  for (int32_t k = 1; k < 3; k++) {
    t->da[k] = force[k] - t->a[k];
    t->db[k] = gap[k] - t->b[k];
  }
  stretch(c, -c->along, -c->across, t->db, error);
  for (int32_t k = 1; k < 3; k++)
    error[k] += t->aim[k] + c->drag[k] * (t->da[0] - t->aim[0]) - t->da[k];
  stretch(c, 1 / (1 + c->along * c->along), 1 / (1 + c->across * c->across), error, share);
  ct_axpy(2, 1, share + 1, t->da + 1);
  stretch(c, c->along, c->across, share, share);
  ct_axpy(2, 1, share + 1, t->db + 1);
  t->db[0] = (t->aim[0] - t->da[0]) * c->along / (c->across * c->across) -
             ct_dot(2, c->drag + 1, t->db + 1);
}

/* Solves for the step, and gives how much of it stays inside the cones. */
static contact_status find_direction(const ct_interior *s, const ct_iterate *at, double *reach) {
  const contact_problem *p = s->tangent->problem;
  for (int32_t i = 0; i < p->points; i++) {
    const int32_t first = p->first[i];
    find_side(&p->law[i], &s->point[i], s->tangent->derivative + 9 * (int64_t)i, at->force + first,
              at->gap + first, s->side + first);
  }
  TRY(ct_tangent_solve_again(s->tangent, s->side, FORCING * ct_norm(p->rows, s->side), s->step.x));
  TRY(ct_iterate_complete(s->tangent, &s->step));
  *reach = INFINITY;
  for (int32_t i = 0; i < p->points; i++) {
    point *c = &s->point[i];
    double force[3] = {0};
    double gap[3] = {0};
    for (int32_t k = 0, row = p->first[i]; k < p->law[i].rows; k++, row++) {
      force[k] = at->force[row] + s->step.force[row];
      gap[k] = at->gap[row] + s->step.gap[row];
    }
    if (c->presses) step_normal(c, force[0], gap[0]);
    if (c->rubs) step_shear(&p->law[i], c, force, gap);
    if (c->presses) *reach = fmin(*reach, ct_cone_reach(&c->normal));
    if (c->rubs) *reach = fmin(*reach, ct_cone_reach(&c->shear));
  }
  return CONTACT_OK;
}

static double mean_product(const ct_interior *s, double length) {
  double sum = 0;
  for (const point *c = s->point; c < s->point + s->tangent->problem->points; c++) {
    sum += ct_cone_product(&c->normal, length) + ct_cone_product(&c->shear, length);
  }
  return sum / s->shares;
}

static void correct(const ct_interior *s, double product, bool curved) {
  for (point *c = s->point; c < s->point + s->tangent->problem->points; c++) {
    if (c->presses) ct_cone_correct(&c->normal, product, curved);
    if (c->rubs) ct_cone_correct(&c->shear, c->share * product, curved);
  }
}

static void move_cone(ct_cone *cone, double length) {
  ct_axpy(3, length, cone->da, cone->a);
  ct_axpy(3, length, cone->db, cone->b);
}

contact_status ct_interior_step(ct_interior *interior, ct_iterate *iterate, double *length) {
  const ct_interior *s = interior;
  const contact_problem *p = s->tangent->problem;
  double reach = 0;
  *length = 0;
  if (s->shares == 0) return CONTACT_OK;
  linearise(s);
  s->tangent->weight = WEIGHT;
  s->tangent->fresh = false;
  TRY(find_direction(s, iterate, &reach));
  const double product = mean_product(s, 0);
  const double predicted = fmin(reach, 1);
  correct(s, fmin(pow(mean_product(s, predicted) / product, 3), 1) * product, true);
  TRY(find_direction(s, iterate, &reach));
  if (reach < TOO_SHORT) {
    correct(s, product, false);
    TRY(find_direction(s, iterate, &reach));
  }
  reach = fmin(1, (0.9 + 0.095 * predicted) * reach);
  if (!(mean_product(s, reach) > 0) || ct_norm(p->rows, s->step.x) == 0) return CONTACT_OK;
  *length = reach;
  for (point *c = s->point; c < s->point + p->points; c++) {
    move_cone(&c->normal, reach);
    move_cone(&c->shear, reach);
  }
  return ct_iterate_move(s->tangent->problem, reach, &s->step, iterate);
}

static void place(const contact_problem *p, int32_t i, double force, double gap, point *c) {
  const ct_law *law = &p->law[i];
  const int64_t *column = p->system->condensed ? NULL : p->constraints.start + p->first[i];
  const bool held = column && column[0] == column[1];
  c->presses = law->kind != CONTACT_TIED && (law->compliant ? law->stiffness > 0 : !held);
  if (c->presses) c->normal = (ct_cone){.a = {force}, .b = {gap}};
  const double bound = law->bound + law->friction * c->normal.a[0];
  c->rubs = bound > 0;
  if (!c->rubs) return;
  c->share = bound / force;
  c->shear = (ct_cone){.a = {bound}, .b = {gap}};
}

contact_status ct_interior_create(ct_arena *arena, ct_tangent *tangent, const ct_iterate *start,
                                  double force, double gap, ct_interior **out) {
  const contact_problem *p = tangent->problem;
  ct_interior *s = NULL;
  NEW(arena, s, 1);
  s->tangent = tangent;
  NEW(arena, s->point, p->points);
  NEW(arena, s->side, p->rows);
  TRY(ct_iterate_create(arena, p->rows, &s->step));
  for (int32_t i = 0; i < p->points; i++) {
    const double own = gap + fmax(start->gap[p->first[i]], 0);
    place(p, i, force * gap / own, own, &s->point[i]);
    s->shares += s->point[i].presses + s->point[i].share;
  }
  *out = s;
  return CONTACT_OK;
}
