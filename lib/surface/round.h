/* Surfaces of revolution whose meridian is a line or a circle, and their fit to nodes. */
#ifndef CT_ROUND_H
#define CT_ROUND_H

#include "element/vector.h"

/* In the order in which they are tried. A circle is the cylinder of two dimensions. */
typedef enum ct_round_kind { CT_CIRCLE, CT_CYLINDER, CT_CONE, CT_SPHERE, CT_TORUS } ct_round_kind;

typedef struct ct_round {
  ct_round_kind kind;
  ct_vector centre, axis;
  double radius; /* From the axis to the surface at the centre, or to the middle of a tube. */
  double tube;   /* The radius of a sphere, or of the tube of a torus. */
  double angle;  /* Between a cone and its axis. */
  bool rounded;  /* Whether its nodes miss it only by the last digit of their coordinates. */
  bool hollow;   /* Whether the solid is on the outside. */
} ct_round;

/* The distance of x from the surface, negative in the solid, and the normal out of the solid. */
double ct_round_distance(const ct_round *round, ct_vector x, ct_vector *normal);

/* Rough outward unit normals at some places of a surface. */
typedef struct ct_round_samples {
  int32_t count;
  const ct_vector *x, *normal;
} ct_round_samples;

/* A first guess of the given kind, about the axis of `coaxial` unless that is NULL. Its numbers are
 * not finite if the samples suggest none. */
contact_status ct_round_guess(contact_context *context, ct_round_kind kind,
                              const ct_round_samples *samples, const ct_round *coaxial,
                              ct_round *round);

/* Improves `round` by least squares, and returns the largest distance of a node from it. */
double ct_round_fit(int32_t count, const ct_vector *nodes, ct_round *round);

/* "a cylinder of radius 10" */
void ct_round_describe(const ct_round *round, char *text, size_t size);

#endif
