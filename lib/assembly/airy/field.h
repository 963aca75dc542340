/* One stress in equilibrium, and the displacements that go with it. */
#ifndef CT_AIRY_FIELD_H
#define CT_AIRY_FIELD_H

#include "assembly/airy/airy.h"

typedef struct ct_airy_field {
  const ct_airy *airy;
  /* The loads: the four forces on each edge, and then the body force of each triangle. */
  double *load;
  ct_solid solid;                 /* With the temperature, if there is one. */
  double (*phi)[CT_HCT_UNKNOWNS]; /* For each triangle. */
  ct_ends *displacement;          /* For each edge. */
} ct_airy_field;

static inline int32_t ct_airy_load_size(const ct_airy *airy) {
  return 4 * airy->mesh.edges + 2 * airy->mesh.triangles;
}

contact_status ct_airy_field_create(ct_arena *arena, const ct_airy *airy, bool heated,
                                    ct_airy_field *field);

/* Sets `phi` to a stress that balances the loads, but for four forces on each body's root: these go
 * into `excess`. */
void ct_airy_field_balance(ct_airy_field *field, double *excess);

/* Adds the stress of the unknowns. */
void ct_airy_field_add(const ct_airy_field *field, const double *unknowns);

void ct_airy_field_stress(const ct_airy_field *field, int32_t triangle, const ct_hct *hct,
                          ct_hct_tensors *stress);

/* The change of temperature at a triangle's corners and then at its centroid. */
void ct_airy_field_temperature(const ct_airy_field *field, int32_t triangle, double change[4]);

/* All six components of a stress xx, yy, xy at a change of temperature. */
void ct_complete_stress(const ct_elastic *material, const double *plane, double change,
                        double stress[6]);

/* The strain along x and y of a free change of temperature by 1. */
double ct_plane_expansion(const ct_elastic *material);

/* What acts on a boundary edge beside the loads. */
ct_ends ct_airy_field_reaction(const ct_airy_field *field, int32_t edge);

/* Subtracts from `work` that of the strain on the stress of each unknown. */
void ct_airy_field_work(const ct_airy_field *field, double *work);

/* Adds to `work` that of a displacement of a boundary edge. */
void ct_airy_edge_work(const ct_airy *airy, int32_t edge, const ct_ends *displacement,
                       double *work);

/* Fills `displacement`, up to a rigid motion of each body: they are the multipliers of the
 * continuity of tractions. Returns the strain energy. */
double ct_airy_field_integrate(const ct_airy_field *field);

/* Two numbers for each node: the mean of what its edges extrapolate to, or on the boundary, of what
 * its two boundary edges do. */
void ct_airy_field_at_nodes(const ct_airy_field *field, double *displacement);

#endif
