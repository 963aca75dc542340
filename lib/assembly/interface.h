/* From an interface of a model to points of the system. */
#ifndef CT_INTERFACE_H
#define CT_INTERFACE_H

#include "assembly/faces.h"
#include "assembly/supports.h"
#include "surface/pairing.h"

/* An interface as the model keeps it. Every pointer of `given` is the model's own; `law` is set. */
typedef struct ct_interface {
  contact_interface given;
  ct_list faces[2]; /* Of `boundary` and of `against`. */
  /* Interfaces that name the same faces share their list. This is 2 i + k, if side k of interface i
   * was the first to have it. */
  int32_t origin[2];
  double least_move, most_move; /* The range of the amplitude. */
} ct_interface;

/* What the interfaces of one model share while they are paired. */
typedef struct ct_joint_set {
  const ct_supports *supports;
  int32_t interfaces;
  const ct_interface *interface;
  bool nodal;                  /* See ct_pairing_rules. */
  ct_outer_faces outer;        /* Made for the first interface between meshes. */
  struct ct_shared_side *side; /* By origin. */
  /* interfaces x cells: those that one which touches itself may yield to, at the cells of their
   * smaller side. */
  ct_sparse rivals;
} ct_joint_set;

/* Borrows the supports and the interfaces. Its joints must be made in the same arena. */
contact_status ct_joint_set_create(ct_arena *arena, const ct_supports *supports, int32_t interfaces,
                                   const ct_interface *interface, bool nodal, ct_joint_set *set);

/* The side with more faces. */
static inline int32_t ct_larger_side(const ct_interface *interface) {
  return interface->faces[1].count > interface->faces[0].count;
}

typedef struct ct_joint {
  const ct_interface *interface;
  contact_pairing *pairing;
  int32_t first;         /* Its first point in the system. */
  ct_vector (*frame)[3]; /* For each point. */
  double *gap;           /* For each point, before anything moves. */
  /* For each face of each side, the round surface that its nodes lie on, or NULL. */
  const ct_round **round[2];
} ct_joint;

/* Pairs interface `index`, and appends its columns to `constraints`, whose `columns` it advances.
 */
contact_status ct_joint_create(ct_arena *arena, ct_joint_set *set, int32_t index,
                               ct_triplets *constraints, ct_joint *joint);

/* Whether an interface that touches itself leaves two faces to another that names them: to one with
 * two sides, or, if it has no boundary, to any. */
bool ct_interface_yields(const ct_joint_set *set, const ct_interface *interface, int32_t face,
                         int32_t other);

#endif
