/* How far the sides of a contact have entered each other, by closest points on the deformed mesh.
 * It takes nothing from the pairing but the round surfaces, so it finds what that has missed. */
#ifndef CT_AUDIT_H
#define CT_AUDIT_H

#include "assembly/interface.h"

typedef struct ct_audit ct_audit;

/* The deepest place; all zeros if nothing has entered. */
typedef struct ct_penetration {
  double depth;
  ct_vector x;         /* In the undeformed mesh. */
  int32_t node, other; /* Near it, and near the place opposite or -1. */
  double size;         /* Of the facet there. */
} ct_penetration;

/* Borrows `set`, and a joint for each of its interfaces. */
contact_status ct_audit_create(ct_arena *arena, const ct_joint_set *set, const ct_joint *joints,
                               ct_audit **out);

/* Borrows the displacements, along x, y, z, for the measurements that follow. */
void ct_audit_deform(ct_audit *audit, const double *displacements);

/* `factor` is that of the obstacle's move. A tie has no penetration. */
ct_penetration ct_audit_measure(const ct_audit *audit, int32_t interface, double factor);

/* The same for the round surfaces, which bulge between their nodes. */
ct_penetration ct_audit_measure_bulges(const ct_audit *audit, int32_t interface, double factor);

#endif
