/* The rigid motions that supports leave to each body, and what the contact makes of them. */
#ifndef CT_BODIES_H
#define CT_BODIES_H

#include "system/problem.h"

enum { CT_RIGID = 6 }; /* Shifts along x, y, z, then turns about them. */

/* Up to so many modes in all, dense work on them costs little beside a solve. */
enum { CT_FEW_MODES = 150 };

/* A connected part of the stiffness. */
typedef struct ct_body {
  double centre[3], radius; /* Turns are about the centre, and divided by the radius. */
  int32_t landmark[3];      /* Nodes far apart, and not in line. */
  int32_t first, modes;     /* Its modes among those of all bodies. */
  double mode[CT_RIGID][CT_RIGID];
} ct_body;

typedef struct ct_bodies {
  const contact_system *system;
  int32_t width; /* Unknowns in a node. Without coordinates it is 1, and there are no modes. */
  int32_t count, modes;
  ct_body *body;    /* NULL without coordinates. */
  int32_t *body_of; /* For each node; -1 if its whole body is fixed. */

  /* modes x rows: how each mode opens each row, unscaled. A body's modes are scaled to move its
   * contact nodes by about 1 in all. */
  ct_sparse opening;

  double
      *offset; /* Amplitudes of the modes that are counted in the gaps, not in u: see offset.h. */
} ct_bodies;

/* Needs the problem's diagonal. */
contact_status ct_bodies_find(ct_arena *arena, const contact_problem *problem, ct_bodies **out);

/* Completes them, given the problem's rows: scales the modes, and fills in `opening`. */
contact_status ct_bodies_meet_contact(ct_arena *arena, const contact_problem *problem,
                                      ct_bodies *bodies);

/* As `opening`, for the columns of the system's H that are tangents of frictionless points. */
contact_status ct_bodies_sliding(ct_arena *arena, const contact_problem *problem, ct_sparse *out);

/* The value at an unknown of each mode of its body, which is returned; NULL if that has none. */
const ct_body *ct_bodies_at(const ct_bodies *bodies, int32_t unknown, double value[CT_RIGID]);

/* What modes with these amplitudes move an unknown by. */
double ct_bodies_value(const ct_bodies *bodies, const double *amplitude, int32_t unknown);

/* The work of forces on each mode. */
void ct_bodies_work(const ct_bodies *bodies, const double *forces, double *work);

/* The same for the problem's load. One that balances itself, as from an inelastic strain, does no
 * work at all: its round-off would drive a body that nothing holds. */
contact_status ct_bodies_load(const contact_problem *problem, double *work);

/* Adds modes with these amplitudes to u. */
void ct_bodies_move(const ct_bodies *bodies, const double *amplitude, double *u);

/* Replaces a body's modes by `count` combinations of them, stored one after the other. */
void ct_body_combine(ct_body *body, int32_t count, const double *combinations);

/* "body 'lid' along +x": the body that a combination of modes moves most, and how. */
void ct_bodies_describe(const ct_bodies *bodies, const double *amplitude, bool signed_direction,
                        char *text, size_t size);

/* The shift and the turn of one body under modes with these amplitudes. */
void ct_body_motion(const ct_body *body, const double *amplitude, double motion[CT_RIGID]);

#endif
