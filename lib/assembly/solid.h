/* A mesh with its materials: what the element kernels work on. Unknown dimension * i + k belongs to
 * node i. */
#ifndef CT_SOLID_H
#define CT_SOLID_H

#include <contact/model.h>

#include "material/flow.h"
#include "mesh/topology.h"
#include "system/system.h"

typedef struct ct_solid {
  const contact_mesh *mesh;
  ct_incidence incidence;
  contact_hypothesis hypothesis;
  double thickness;
  ct_elastic *material;
  int32_t *material_of; /* For each cell. */
  /* Its change at each node of each cell, ordered like the mesh's `node`. NULL in a model; an
   * analysis with temperature loads sets it in a copy of its own. */
  double *temperature;
  ct_flow *flow; /* For each material. */
  /* Likewise set by an analysis, if it has inelastic cells: the state at each of their integration
   * points, and where each cell's states begin, and then their number. */
  const ct_state *state;
  int64_t *first_state;
} ct_solid;

static inline bool ct_solid_flows(const ct_solid *solid, int32_t cell) {
  return solid->first_state && solid->first_state[cell + 1] > solid->first_state[cell];
}

/* The kinematics of a cell at one integration point. In axisymmetry, the third component of each
 * gradient is N / r, the hoop strain of a radial displacement. */
typedef struct ct_sample {
  ct_vector gradient[CT_MAX_NODES];
  double volume; /* The point's share of the cell. */
} ct_sample;

void ct_solid_sample(const ct_solid *solid, const ct_placed *cell, int32_t point,
                     ct_sample *sample);

/* Work on every cell, in threads, with a result that does not depend on their number. `compute`
 * writes `width` numbers for one cell. `scatter` adds them to what belongs to the nodes from
 * `first` up to `end`, and is called for the cells in order. */
typedef struct ct_cell_loop {
  const ct_solid *solid;
  int32_t width;
  void *data;
  void (*compute)(const void *data, int32_t cell, double *result);
  void (*scatter)(void *data, int32_t cell, const double *result, int32_t first, int32_t end);
  const char *stage; /* For the progress callback; NULL reports nothing. */
} ct_cell_loop;

contact_status ct_for_each_cell(contact_context *context, const ct_cell_loop *loop);

/* Adds to each node an equal share of the volume of each of its cells. */
void ct_solid_weigh_nodes(const ct_solid *solid, double *volumes);

/* The most nodes of any cell. */
int32_t ct_solid_widest_cell(const ct_solid *solid);

/* A field's value at x, or an error that names it as `what` if that is not finite. */
contact_status ct_field_at(contact_context *context, const char *what, const contact_field *field,
                           ct_vector x, double *value);

/* The lower triangle of the stiffness. `axes` gives each node's, or is NULL. */
contact_status ct_assemble_stiffness(ct_arena *arena, const ct_solid *solid,
                                     const ct_axes *const *axes, ct_sparse *stiffness);

/* Adds a load's forces along x, y, z to the rows of `forces`, for unit thickness. `members` are
 * the faces, cells or nodes that its kind acts on. */
contact_status ct_assemble_load(const ct_solid *solid, const contact_load *load,
                                const ct_list *members, ct_triplets *forces);

/* Takes the components of a vector from x, y, z to a node's axes, or back. NULL axes do nothing. */
void ct_to_axes(const ct_axes *axes, int32_t dimension, double *vector);
void ct_from_axes(const ct_axes *axes, int32_t dimension, double *vector);

#endif
