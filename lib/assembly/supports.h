/* From prescribed displacements, in any direction, to fixed unknowns. A node that is held obliquely
 * gets axes of its own, with the held directions first. */
#ifndef CT_SUPPORTS_H
#define CT_SUPPORTS_H

#include "assembly/solid.h"

/* direction . u = value * the factor of its support */
typedef struct ct_hold {
  int32_t node, support;
  bool along_normal;
  ct_vector direction;
  double value;
} ct_hold;

typedef struct ct_holds {
  int32_t count;
  ct_hold *hold;
} ct_holds;

/* Appends the holds of support number `index`. `members` are faces for a support along the normal,
 * which holds a node on a sharp edge once for each side, and otherwise nodes. */
contact_status ct_holds_add(ct_arena *arena, ct_holds *holds, const ct_solid *solid,
                            const contact_support *support, int32_t index, const ct_list *members);

typedef struct ct_supports {
  const ct_solid *solid;
  const ct_holds *holds;
  const ct_axes **axes; /* For each node; NULL if no node has its own. */
  bool *fixed;          /* For each unknown. Unused nodes are fixed, and the axis radially. */
  int32_t *unknown;     /* That each hold fixes; -1 if earlier holds already decide it. */
  ct_vector *direction; /* Of each hold, in its node's axes. */
} ct_supports;

contact_status ct_supports_create(ct_arena *arena, const ct_solid *solid, const ct_holds *holds,
                                  ct_supports *supports);

/* The values of the fixed unknowns, for one factor for each support. Returns a hold that
 * contradicts earlier ones, or NULL. */
const ct_hold *ct_supports_prescribe(const ct_supports *supports, const double *factors,
                                     double *prescribed);

/* Adds to each support's force its share of the reactions on the unknowns, which it spoils. */
void ct_supports_share(const ct_supports *supports, double *reactions, ct_vector *forces);

/* Whether a node cannot move along a unit vector. */
bool ct_supports_hold(const ct_supports *supports, int32_t node, ct_vector direction);

/* The direction of one of a node's unknowns. */
ct_vector ct_supports_axis(const ct_supports *supports, int32_t node, int32_t k);

#endif
