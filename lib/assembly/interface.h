/* From an interface of a model to points of the system. */
#ifndef CT_INTERFACE_H
#define CT_INTERFACE_H

#include "assembly/supports.h"
#include "surface/pairing.h"

/* An interface as the model keeps it. Every pointer of `given` is the model's own; `law` is set. */
typedef struct ct_interface {
  contact_interface given;
  ct_list faces[2];             /* Of `boundary` and of `against`. */
  double least_move, most_move; /* The range of the amplitude. */
} ct_interface;

typedef struct ct_joint {
  const ct_interface *interface;
  contact_pairing *pairing;
  int32_t first;         /* Its first point in the system. */
  ct_vector (*frame)[3]; /* For each point. */
  double *gap;           /* For each point, before anything moves. */
} ct_joint;

/* Pairs the interface, and appends its columns to `constraints`, whose `columns` it advances.
 * `body_of` numbers each node's body. */
contact_status ct_joint_create(ct_arena *arena, const ct_supports *supports,
                               const ct_interface *interface, const int32_t *body_of,
                               ct_triplets *constraints, ct_joint *joint);

#endif
