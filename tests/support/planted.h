/* Seeded random algebraic problems with a known solution: the forces, gaps and displacements are
 * drawn first, and the load and the initial gaps follow from them. Everything lives until the test
 * ends. */
#ifndef TEST_PLANTED_H
#define TEST_PLANTED_H

#include "support/check.h"

typedef struct planting {
  uint64_t seed;
  int32_t dimension, points;
  const contact_law *laws; /* The points take them in turn. */
  int32_t law_count;       /* 0 means 1. */
  bool condensed;          /* Hand over W in place of K and H. */
  bool floating;           /* Only the contact holds the body; needs K, and at least 6 points. */
  int32_t repeated;        /* So many of the last points repeat the rows of the first. */
} planting;

typedef struct planted {
  planting recipe;
  contact_system *system;
  int32_t unknowns, rows;
  double *stiffness, *constraints, *flexibility; /* K, H and, if condensed, W: dense, by columns. */
  double *area, *load, *initial_gap;
  double *displacement, *force, *gap; /* The solution, of size about 1. */
  int32_t *state;
} planted;

#define PLANT(...) plant((planting){__VA_ARGS__})

/* The solution is the only one if no rows repeat and Coulomb's coefficient is below about 0.5. */
planted *plant(planting recipe);

/* Plants another solution in the same system, by changing its load and gaps. */
void replant(planted *problem);

/* A solver for the problem; `options` may be NULL. */
contact_solver *solver_of(const contact_system *system, const contact_options *options);

/* Solves, and checks that it converges to the planted solution within `tolerance`. Where rows
 * repeat, the forces are compared through their resultants on the nodes. */
contact_report check_planted(const planted *problem, contact_solver *solver, double tolerance);

#endif
