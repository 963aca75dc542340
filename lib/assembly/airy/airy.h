/* Stresses in equilibrium on a plane solid of unit thickness, from an Airy function on HCT
 * triangles.
 *
 * A stress is one that balances the loads, found triangle by triangle, plus that of the unknowns.
 * They are, in this order: phi and its gradient at each node; the slope across each edge; three for
 * each cut, which carries a force and a moment from a hole to the root of its body; and for each
 * body the four forces that the first stress leaves unbalanced on the root, which are known. */
#ifndef CT_AIRY_H
#define CT_AIRY_H

#include "assembly/solid.h"
#include "element/hct.h"
#include "linalg/direct/cholesky.h"
#include "linalg/direct/constraint_substitution.h"
#include "mesh/triangulation.h"

/* A boundary edge whose traction is not wholly prescribed. */
typedef struct ct_rim {
  int32_t edge;
  int32_t holds;      /* How many components of its displacement are prescribed, */
  int32_t support[2]; /* by which supports, */
  ct_vector held[2];  /* along which directions, */
  double value[2][3]; /* and at what values: at its start, its middle and its end. */
  bool touches;       /* Whether it is in contact. */
  /* Its number among the ports, or -1. A port's displacement is an unknown of the condensed system,
   * along `axes`, so none of its tractions is eliminated. */
  int32_t port;
  ct_axes axes; /* The first is the first held direction, if there is one. */
} ct_rim;

typedef struct ct_airy {
  const ct_solid *solid;
  ct_triangulation mesh;
  int32_t rims, ports;
  ct_rim *rim;
  int32_t *rim_of; /* For each edge, or -1. */

  int32_t first_slope, first_cut, first_excess, unknowns;
  ct_sparse
      cuts; /* For each triangle; row 12 c + k is its unknown k under unknown c of the cuts. */
  ct_substitution rules; /* The prescribed tractions, and phi = 0 at one node of each body. */
  bool *idle; /* For each unknown, whether that or a lack of cells fixes it, or it is known. */
  /* With a column for each force: the independent prescribed ones, and the four of each port. */
  ct_sparse prescribed, port_forces;
} ct_airy;

/* Triangulates. Then the rims are marked, and ct_airy_constrain completes the space. */
contact_status ct_airy_begin(ct_arena *arena, const ct_solid *solid, ct_airy *airy);

/* The rim of a boundary edge, made if need be. It may move when another is made. */
contact_status ct_airy_open_rim(ct_arena *arena, ct_airy *airy, int32_t edge, ct_rim **rim);

contact_status ct_airy_constrain(ct_arena *arena, ct_airy *airy);

ct_hct ct_airy_place(const ct_airy *airy, int32_t triangle);
const ct_elastic *ct_airy_material(const ct_airy *airy, int32_t triangle);

/* Unknown `local` of a triangle is the sum of its terms. */
typedef struct ct_share {
  int32_t local, unknown;
  double coefficient;
} ct_share;

static inline int32_t ct_airy_shares(const ct_airy *airy, int32_t triangle) {
  return CT_HCT_UNKNOWNS + (int32_t)(airy->cuts.start[triangle + 1] - airy->cuts.start[triangle]);
}

/* Term `k` of the ct_airy_shares of a triangle. */
static inline ct_share ct_airy_share(const ct_airy *airy, int32_t triangle, int32_t k) {
  const ct_triangle *t = &airy->mesh.triangle[triangle];
  if (k < CT_HCT_SLOPES) return (ct_share){k, 3 * t->node[k / 3] + k % 3, 1};
  if (k < CT_HCT_UNKNOWNS) {
    const int32_t edge = t->edge[k - CT_HCT_SLOPES];
    return (ct_share){k, airy->first_slope + edge,
                      airy->mesh.edge[edge].triangle[0] == triangle ? 1 : -1};
  }
  const int64_t at = airy->cuts.start[triangle] + k - CT_HCT_UNKNOWNS;
  return (ct_share){airy->cuts.row[at] % CT_HCT_UNKNOWNS,
                    airy->first_cut + airy->cuts.row[at] / CT_HCT_UNKNOWNS, airy->cuts.value[at]};
}

/* Gives each eliminated unknown of `phi` the value of its rule. */
void ct_airy_apply_rules(const ct_airy *airy, double *phi);

/* The transpose: moves what acts on eliminated unknowns to the others. */
void ct_airy_gather_rules(const ct_airy *airy, double *work);

/* Whether an unknown is left in the flexibility matrix. */
static inline bool ct_airy_is_active(const ct_airy *airy, bool reduced, int32_t unknown) {
  return !airy->idle[unknown] && !(reduced && airy->rules.rule_of[unknown] >= 0);
}

/* The lower triangle of the flexibility matrix S. If `reduced`, the rules are applied to it. */
contact_status ct_airy_flexibility(ct_arena *arena, const ct_airy *airy, bool reduced,
                                   ct_sparse *flexibility);

/* An order in which to factor it. If `border` is not 0, so many further unknowns follow, which meet
 * those of the ports. */
contact_status ct_airy_plan(ct_arena *arena, const ct_airy *airy, bool reduced, int32_t border,
                            ct_ordering ordering, ct_plan *plan);

/* Overwrites the stress xx, yy, xy with its strain, which has the engineering shear. */
static inline void ct_plane_compliance(const ct_elastic *material, double *tensor) {
  const double per_shear = 0.5 / material->shear;
  const double mean =
      (tensor[0] + tensor[1]) * (0.5 * material->lame / (material->lame + material->shear));
  tensor[0] = (tensor[0] - mean) * per_shear;
  tensor[1] = (tensor[1] - mean) * per_shear;
  tensor[2] *= 2 * per_shear;
}

#endif
