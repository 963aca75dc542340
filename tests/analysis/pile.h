/* Random piles and portals of loose blocks, with load histories whose verdict follows from statics.
 * Nothing here calls the solver. The last axis points up, and the floor is at 0. */
#ifndef TEST_PILE_H
#define TEST_PILE_H

#include "support/scene.h"

enum { MOST_BLOCKS = 5, MOST_JOINTS = MOST_BLOCKS + 3, MOST_STEPS = 6, PLANE = -1 };

/* Its weight is shared equally by its nodes, and the surcharge stands on its corner `high`. */
typedef struct block {
  ct_vector low, high;
  contact_cell kind;
  int32_t cells[3];
  double young, poisson, weight, surcharge;
} block;

/* A face of `block` against the opposite face of `other`, or against a rigid plane. */
typedef struct joint {
  int32_t block, other;
  int32_t axis, side; /* Side 0 is the face at `low`, and 1 that at `high`. */
  double gap, friction;
  bool tied;
  bool driven; /* A plane that goes by `move`. The other joints are bearings. */
  ct_vector move;
} joint;

typedef enum verdict { STANDS, UNDECIDED, FALLS } verdict;

/* Factors on the weights, downwards and along `sideways`, and on the moves of the planes. */
typedef struct step {
  double down, across, drive;
  verdict expected;
} step;

/* A block comes after those that bear it. */
typedef struct pile {
  uint64_t random;
  int32_t dimension, up, blocks, joints, steps;
  contact_hypothesis hypothesis;
  double length, modulus; /* The units. */
  ct_vector sideways;
  block block[MOST_BLOCKS];
  joint joint[MOST_JOINTS];
  step step[MOST_STEPS];
} pile;

/* Statics ---------------------------------------------------------------------------------- */

/* All loads are parallel, so a set of them acts as one weight at its centre. */
typedef struct burden {
  double weight;
  ct_vector moment;
  bool braced;    /* A driven plane may hold it, or something that stands on it. */
  bool redundant; /* It shares a lintel with another pier. */
} burden;

/* The face that a bearing's two sides have in common. */
typedef struct seat {
  ct_vector middle, half;
} seat;

static inline seat seat_of(const pile *p, const joint *j) {
  const block *upper = &p->block[j->block];
  const block *lower = j->other == PLANE ? upper : &p->block[j->other];
  seat s = {0};
  for (int32_t k = 0; k < p->up; k++) {
    const double low = fmax(upper->low.c[k], lower->low.c[k]);
    const double high = fmin(upper->high.c[k], lower->high.c[k]);
    s.middle.c[k] = (low + high) / 2;
    s.half.c[k] = (high - low) / 2;
  }
  return s;
}

/* Above 1, the bearing slides or tips under a thrust through the point `at`. */
static inline double utilisation(const pile *p, const joint *j, double tilt, ct_vector at) {
  if (j->tied) return 0;
  const seat s = seat_of(p, j);
  double most = tilt == 0 ? 0 : j->friction > 0 ? fabs(tilt) / j->friction : INFINITY;
  for (int32_t k = 0; k < p->up; k++)
    most = fmax(most, fabs(at.c[k] - s.middle.c[k]) / s.half.c[k]);
  return most;
}

static inline void add_weight(burden *b, double weight, ct_vector at) {
  b->weight += weight;
  b->moment = vec_add(b->moment, weight, at);
}

static inline int32_t find_bearings(const pile *p, int32_t index, const joint *found[2]) {
  int32_t count = 0;
  for (const joint *j = p->joint; j < p->joint + p->joints; j++) {
    if (j->block == index && !j->driven) found[count++] = j;
  }
  return count;
}

/* Passes the burden of a block on to those below. A lintel's goes to the middles of its two seats
 * by the lever rule, which is one equilibrium of many, and so can only show that it stands. */
static inline verdict bear(const pile *p, int32_t index, double tilt, burden *burdens) {
  const burden *own = &burdens[index];
  const joint *bearing[2] = {NULL, NULL};
  const bool lintel = find_bearings(p, index, bearing) == 2;
  ct_vector thrust = vec_scale(1 / own->weight, own->moment);
  const double base = p->block[index].low.c[p->up];
  thrust = vec_add(thrust, tilt * (thrust.c[p->up] - base), p->sideways);
  thrust.c[p->up] = base;
  double most = 0;
  for (int32_t i = 0; i < 2 && bearing[i]; i++) {
    ct_vector at = thrust;
    double share = 1;
    if (lintel) {
      const double far = seat_of(p, bearing[1 - i]).middle.c[0];
      at.c[0] = seat_of(p, bearing[i]).middle.c[0];
      share = (thrust.c[0] - far) / (at.c[0] - far);
    }
    most = fmax(most, share < 0.05 ? INFINITY : utilisation(p, bearing[i], tilt, at));
    if (bearing[i]->other == PLANE) continue;
    burden *below = &burdens[bearing[i]->other];
    add_weight(below, share * own->weight, at);
    below->braced |= own->braced;
    below->redundant |= lintel;
  }
  if (most < 0.9) return STANDS;
  return most > 1.1 && !lintel && !own->braced && !own->redundant ? FALLS : UNDECIDED;
}

static inline verdict judge(const pile *p, double down, double across) {
  burden burdens[MOST_BLOCKS] = {0};
  bool braced = false;
  for (const joint *j = p->joint; j < p->joint + p->joints; j++) {
    if (j->driven) braced = burdens[j->block].braced = true;
  }
  if (down == 0 && across == 0) return STANDS;
  if (down <= 0) return braced ? UNDECIDED : FALLS;
  verdict worst = STANDS;
  for (int32_t i = p->blocks - 1; i >= 0; i--) {
    const block *b = &p->block[i];
    add_weight(&burdens[i], b->weight, vec_scale(0.5, vec_add(b->low, 1, b->high)));
    add_weight(&burdens[i], b->surcharge, b->high);
    const verdict own = bear(p, i, across / down, burdens);
    worst = MAX(worst, own);
  }
  return worst;
}

/* Drawing ---------------------------------------------------------------------------------- */

/* Gaps, moves and strains are of about this part of the unit of length. */
static const double SMALL = 1e-4;

static inline double between(pile *p, double least, double most) {
  return least + (most - least) * uniform(&p->random);
}

static inline double decades(pile *p, double least, double most) {
  return pow(10, between(p, least, most));
}

static inline bool chance(pile *p, double odds) { return uniform(&p->random) < odds; }

static inline int32_t one_of(pile *p, int32_t least, int32_t most) {
  return (int32_t)between(p, least, most + 1);
}

static inline double draw_gap(pile *p) {
  return chance(p, 0.5) ? 0 : SMALL * p->length * decades(p, -2, 0.5);
}

static inline joint *add_joint(pile *p, int32_t index, int32_t other, double gap) {
  joint *j = &p->joint[p->joints++];
  *j = (joint){.block = index, .other = other, .axis = p->up, .gap = gap};
  j->friction = chance(p, 0.15) ? 0 : between(p, 0.05, 1.2);
  j->tied = other != PLANE && chance(p, 0.15);
  return j;
}

static inline void draw_mesh(pile *p, block *b) {
  b->kind = (contact_cell)(p->dimension == 2 ? one_of(p, CONTACT_TRI3, CONTACT_QUA9)
                                             : one_of(p, CONTACT_TET4, CONTACT_WEDGE15));
  const int32_t most = p->dimension == 2 ? 6 : contact_cell_nodes(b->kind) > 8 ? 2 : 3;
  for (int32_t k = 0; k < p->dimension; k++) b->cells[k] = one_of(p, 1, most);
}

/* Stands a block with the plan of `outline` on `other`. */
static inline int32_t add_block(pile *p, block outline, int32_t other) {
  block *b = &p->block[p->blocks];
  *b = outline;
  if (b->cells[0] == 0) draw_mesh(p, b);
  const double gap = draw_gap(p);
  b->low.c[p->up] = gap + (other == PLANE ? 0 : p->block[other].high.c[p->up]);
  b->high.c[p->up] = b->low.c[p->up] + p->length * between(p, 0.2, 0.8);
  b->young = p->modulus * (chance(p, 0.5) ? 1 : decades(p, 0, 4));
  b->poisson = between(p, 0, 0.45);
  b->weight = SMALL * p->modulus * pow(p->length, p->up) * decades(p, -2, 0);
  b->surcharge = chance(p, 0.3) ? b->weight * between(p, 0, 0.5) : 0;
  (void)add_joint(p, p->blocks, other, gap);
  return p->blocks++;
}

/* A plan whose sides lie inside those of `b` by up to `most` of its width; outside, if negative. */
static inline block inset(pile *p, const block *b, double most) {
  block outline = {.low = b->low, .high = b->high};
  for (int32_t k = 0; k < p->up; k++) {
    const double width = b->high.c[k] - b->low.c[k];
    outline.low.c[k] += width * most * between(p, 0.2, 1);
    outline.high.c[k] -= width * most * between(p, 0.2, 1);
  }
  return outline;
}

/* Flush with the block below and meshed alike, flush only, narrower, or wider. */
static inline void add_storey(pile *p) {
  const block *below = &p->block[p->blocks - 1];
  const int32_t shape = one_of(p, 0, 4);
  const block outline = shape == 0 ? *below
                                   : inset(p, below,
                                           shape == 1   ? 0
                                           : shape == 2 ? -0.2
                                                        : 0.2);
  (void)add_block(p, outline, p->blocks - 1);
}

/* Two piers under a lintel. */
static inline void add_portal(pile *p, block plan, int32_t base) {
  const double width = plan.high.c[0] - plan.low.c[0];
  block left = inset(p, &plan, 0.1);
  block right = inset(p, &plan, 0.1);
  left.high.c[0] = left.low.c[0] + width * between(p, 0.25, 0.38);
  right.low.c[0] = right.high.c[0] - width * between(p, 0.25, 0.38);
  const int32_t first = add_block(p, left, base);
  const int32_t second = add_block(p, right, base);
  const double shortfall = draw_gap(p);
  p->block[second].high.c[p->up] = p->block[first].high.c[p->up] - shortfall;
  const int32_t lintel = add_block(p, plan, first);
  (void)add_joint(p, lintel, second, p->joint[p->joints - 1].gap + shortfall);
}

/* It closes every gap on its way, presses, and may drag. */
static inline void add_driven_plane(pile *p, int32_t index, int32_t axis, int32_t side) {
  joint *j = add_joint(p, index, PLANE, draw_gap(p));
  j->axis = axis;
  j->side = side;
  j->driven = true;
  /* A corner between two planes jams, with no solution, once the product of their frictions is 1.
   */
  if (axis != p->up) j->friction = fmin(j->friction, 0.9 / p->joint[0].friction);
  const bool drags = chance(p, 0.6);
  for (int32_t k = 0; k < p->dimension && drags; k++)
    j->move.c[k] = SMALL * p->length * between(p, -2, 2);
  double travel = SMALL * p->length * between(p, 0.1, 3);
  for (int32_t i = 0; i < p->joints; i++) travel += p->joint[i].axis == axis ? p->joint[i].gap : 0;
  j->move.c[axis] = side ? -travel : travel;
}

static inline void draw_blocks(pile *p) {
  block plan = {0};
  for (int32_t k = 0; k < p->up; k++) {
    plan.low.c[k] = p->length * between(p, -2, 2);
    plan.high.c[k] = plan.low.c[k] + p->length * between(p, 1, 2);
  }
  const bool portal = chance(p, 0.3);
  const int32_t base = portal && chance(p, 0.5) ? PLANE : add_block(p, plan, PLANE);
  if (portal) add_portal(p, plan, base);
  for (int32_t more = one_of(p, 0, portal ? 1 : 3); more > 0; more--) add_storey(p);
  if (chance(p, 0.3)) add_driven_plane(p, p->blocks - 1, p->up, 1);
  if (chance(p, 0.2)) add_driven_plane(p, 0, 0, 0);
}

/* Full unloading, if no load with the verdict `wanted` turns up. */
static inline step draw_step(pile *p, verdict wanted) {
  for (int32_t tries = 0; tries < 30; tries++) {
    step s = {.drive = chance(p, 0.2) ? 0 : between(p, 0, 1)};
    if (chance(p, 0.8)) s.down = chance(p, 0.05) ? -decades(p, -3, 0) : decades(p, -1, 0);
    if (chance(p, 0.8)) s.across = s.down * between(p, -1.5, 1.5);
    s.expected = judge(p, s.down, s.across);
    if (s.expected == wanted && (s.down != 0 || tries == 0)) return s;
  }
  return (step){.expected = STANDS};
}

static inline pile draw_pile(uint64_t seed) {
  /* Neighbouring seeds must not start alike. */
  pile p = {.random = (seed + 1) * 0x9E3779B97F4A7C15U};
  p.random ^= p.random >> 29U;
  p.dimension = chance(&p, 0.6) ? 2 : 3;
  p.up = p.dimension - 1;
  p.hypothesis = p.dimension == 3 ? CONTACT_3D : (contact_hypothesis)one_of(&p, 0, 1);
  p.length = decades(&p, -3, 3);
  p.modulus = decades(&p, 0, 9);
  const double angle = p.dimension == 3 ? between(&p, 0, CT_PI) : 0;
  p.sideways = XYZ(cos(angle), sin(angle));
  draw_blocks(&p);
  p.steps = one_of(&p, 1, MOST_STEPS);
  const bool collapses = chance(&p, 0.4);
  for (int32_t i = 0; i < p.steps; i++)
    p.step[i] = draw_step(&p, collapses && i == p.steps - 1 ? FALLS : STANDS);
  return p;
}

#endif
