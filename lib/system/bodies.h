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
  int32_t count, modes;
  ct_body *body;
  int32_t *body_of; /* For each node; -1 if its whole body is fixed. */

  /* modes x rows: how each mode opens each row, unscaled. A body's modes are scaled to move its
   * contact nodes by about 1 in all. */
  ct_sparse opening;

  /* Combinations of modes that open no row: each has `modes` numbers, and they are orthonormal. */
  int32_t free_motions;
  double *free_motion;
  double *leak;   /* How much each still opens rows, since a polygon is not quite round. */
  double *volume; /* For each node, if there are free motions. */
  int32_t *pin;   /* As many unknowns, which remove them if held. */

  double *drift; /* Amplitudes of the modes that are counted in the gaps, not in u: see drift.h. */
} ct_bodies;

/* Needs the problem's rows and the system's coordinates. */
contact_status ct_bodies_find(ct_arena *arena, const contact_problem *problem, ct_bodies **out);

/* Fills in `opening` and the free motions. For ct_bodies_find. */
contact_status ct_bodies_meet_contact(ct_arena *arena, const contact_problem *problem,
                                      ct_bodies *bodies);

/* The value at an unknown of each mode of its body, which is returned; NULL if that has none. */
const ct_body *ct_bodies_at(const ct_bodies *bodies, int32_t unknown, double value[CT_RIGID]);

/* What modes with these amplitudes move an unknown by. */
double ct_bodies_value(const ct_bodies *bodies, const double *amplitude, int32_t unknown);

/* The work of forces on each mode. */
void ct_bodies_work(const ct_bodies *bodies, const double *forces, double *work);

/* Adds modes with these amplitudes to u. */
void ct_bodies_move(const ct_bodies *bodies, const double *amplitude, double *u);

/* Replaces a body's modes by `count` combinations of them, stored one after the other. */
void ct_body_combine(ct_body *body, int32_t count, const double *combinations);

/* "body 'lid' along +x": the body that a combination of modes moves most, and how. */
void ct_bodies_describe(const ct_bodies *bodies, const double *amplitude, bool signed_direction,
                        char *text, size_t size);

/* Adds opening times its transpose to a modes x modes matrix. */
void ct_bodies_opening_gram(const ct_bodies *bodies, double *gram);

/* The shift and the turn of one body under modes with these amplitudes. */
void ct_body_motion(const ct_body *body, const double *amplitude, double motion[CT_RIGID]);

/* Logs a warning for each free motion. */
void ct_bodies_warn(const ct_bodies *bodies);

/* Takes the free motions out of u, so that it depends neither on where they were pinned nor, given
 * the nodes' volumes, on where the mesh is fine. */
contact_status ct_bodies_centre(const ct_bodies *bodies, double *u);

#endif
