/* The two sides of a contact as one list of facets, with what is known of the true surface: where
 * it is plane or round, and where it has creases. */
#ifndef CT_SIDES_H
#define CT_SIDES_H

#include "surface/box_tree.h"
#include "surface/round.h"

/* Faces can come to lie on each other if their normals are opposite to within 29 degrees: this is
 * its cosine and its sine. Rotations are small, so steeper ones touch only by edges and corners. It
 * is clear of the 30 degrees that designers choose. */
#define CT_FACING 0.875
#define CT_FACING_SINE 0.484

/* How two surfaces are to be paired. Zeros give contact at any distance. */
typedef struct ct_pairing_rules {
  double reach;   /* As in contact_pairing_request. */
  bool tied;      /* No edge points, and each point carries the lever arm of its gap. */
  bool compliant; /* See ct_multipliers. */
  bool faceted;   /* No round surface is fitted. */
  bool given_gap; /* The measured gap will be replaced, so only faces that lie opposite may pair. */
  bool nodal;     /* Every point is a face point at a node of the first side. */
  /* All outer faces of the solids, with their bodies, if they are known. */
  const ct_tree *solids;
  /* NULL, or whether two facets of a surface that touches itself are left to another contact. */
  bool (*excludes)(const void *data, int32_t facet, int32_t other);
  const void *data;
} ct_pairing_rules;

/* An edge where the selection ends counts as convex. */
typedef enum ct_edge_kind { CT_SMOOTH_EDGE, CT_CONVEX_EDGE, CT_CONCAVE_EDGE } ct_edge_kind;

typedef struct ct_facet_form {
  ct_vector centre, normal;
  double size, area; /* Its diameter, and its area without the sweep of axisymmetry. */
  int32_t round;     /* The round surface that it lies on, or -1. */
  bool plane;        /* Whether it lies in a plane that is more than one facet wide. */
  bool flat_patch;   /* Whether its whole patch has one normal. */
  uint8_t edge[4];   /* A ct_edge_kind for each. */
} ct_facet_form;

/* Whether the true surface under the facet is known: a plane, or a round surface. */
static inline bool ct_form_is_known(const ct_facet_form *form) {
  return form->plane || form->round >= 0;
}

/* Whether a node lies on a crease or a rim, and whether that turns, branches or ends there. */
typedef enum ct_node_kind { CT_FACE_NODE, CT_EDGE_NODE, CT_CORNER_NODE } ct_node_kind;

typedef struct ct_sides {
  ct_pairing_rules rules;
  contact_surface surface; /* Every facet has a body here, if need be a guessed one. */
  int32_t split;           /* The first facet of the second side. */
  bool itself;             /* If so, there is no second side. */
  ct_skin skin;
  ct_tree tree;
  ct_neighbours *neighbours;
  ct_facet_form *form;
  int32_t *patch;     /* For each facet, the lowest that it joins without a crease. */
  int32_t *component; /* The same, whatever the creases. */
  ct_vector *normal;  /* In each slot, the best estimate of the true outward normal. */
  ct_vector *turn; /* In each corner's slot, from the facet's normal to that of a smooth surface. */
  uint8_t *node_kind; /* A ct_node_kind for each node of the skin. */
  int32_t rounds;
  ct_round *round;
} ct_sides;

/* `against` is NULL for a surface that touches itself. `sides` must not move afterwards. */
contact_status ct_sides_create(ct_arena *arena, const contact_surface *surface,
                               const contact_surface *against, const ct_pairing_rules *rules,
                               ct_sides *sides);

/* Sets `round` in the forms of the facets that are not plane. For ct_sides_create. */
contact_status ct_sides_find_rounds(ct_arena *arena, ct_sides *sides);

/* Whether the rules let two facets touch. */
bool ct_sides_may_touch(const ct_sides *sides, int32_t facet, int32_t other);

#endif
