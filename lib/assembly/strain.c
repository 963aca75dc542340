#include "assembly/strain.h"

#include "linalg/dense.h"

void ct_cell_open(const ct_solid *solid, int32_t index, ct_cell *cell) {
  ct_mesh_place_cell(solid->mesh, index, &cell->placed);
  cell->index = index;
  cell->points = cell->placed.element->stiffness.rule.count;
  cell->material = &solid->material[solid->material_of[index]];
  for (int32_t q = 0; q < cell->points; q++)
    ct_solid_sample(solid, &cell->placed, q, &cell->sample[q]);
}

void ct_distortion(int32_t dimension, const ct_placed *cell, const ct_sample *sample,
                   const double *u, double strain[6], double rotation[3]) {
  ct_vector slope[3] = {{{0}}}; /* Of each component of u. */
  for (int32_t a = 0; a < cell->element->nodes; a++) {
    const double *own = u + dimension * cell->node[a];
    slope[0] = vec_add(slope[0], own[0], sample->gradient[a]);
    slope[1] = vec_add(slope[1], own[1], sample->gradient[a]);
    if (dimension == 3) slope[2] = vec_add(slope[2], own[2], sample->gradient[a]);
  }
  if (dimension == 2) {
    slope[2].c[2] = slope[0].c[2];
    slope[0].c[2] = slope[1].c[2] = 0;
  }
  for (int32_t i = 0; i < 3; i++) {
    const int32_t j = (i + 1) % 3;
    strain[i] = slope[i].c[i];
    strain[3 + i] = (slope[i].c[j] + slope[j].c[i]) / 2;
    rotation[(i + 2) % 3] = (slope[j].c[i] - slope[i].c[j]) / 2;
  }
}

/* A linear cell takes its mean temperature: its strain cannot follow a gradient, and the misfit
 * would show as a false stress. */
static void remove_thermal_strain(const ct_solid *solid, const ct_cell *cell, double (*strain)[6]) {
  const ct_element *element = cell->placed.element;
  const double *nodal = solid->temperature + solid->mesh->start[cell->index];
  double mean = 0;
  for (int32_t a = 0; a < element->nodes; a++) mean += nodal[a] / element->nodes;
  for (int32_t q = 0; q < cell->points; q++) {
    const double *shape = element->stiffness.shape[q].value;
    const double change = element->order == 1 ? mean : ct_dot(element->nodes, shape, nodal);
    for (int32_t k = 0; k < (cell->material->plane_stress ? 2 : 3); k++)
      strain[q][k] -= cell->material->expansion * change;
  }
}

void ct_cell_strains(const ct_solid *solid, const ct_cell *cell, const double *u,
                     double (*strain)[6]) {
  if (!u) ZERO(strain, cell->points);
  for (int32_t q = 0; u && q < cell->points; q++) {
    double rotation[3];
    ct_distortion(solid->mesh->dimension, &cell->placed, &cell->sample[q], u, strain[q], rotation);
  }
  if (solid->temperature) remove_thermal_strain(solid, cell, strain);
}

void ct_cell_forces(const ct_solid *solid, const ct_cell *cell, const double *stress,
                    double *forces) {
  const int32_t d = solid->mesh->dimension;
  const int32_t nodes = cell->placed.element->nodes;
  ZERO(forces, d * nodes);
  for (int32_t q = 0; q < cell->points; q++) {
    const double *s = stress + 6 * q;
    /* In 2D the third component of a gradient is the hoop strain, or zero. */
    const ct_vector row[3] = {
        {{s[0], s[3], d == 2 ? s[2] : s[5]}}, {{s[3], s[1], s[4]}}, {{s[5], s[4], s[2]}}};
    for (int32_t i = 0; i < d; i++) {
      const ct_vector weighted = vec_scale(cell->sample[q].volume, row[i]);
      for (int32_t a = 0; a < nodes; a++)
        forces[d * a + i] += vec_dot(weighted, cell->sample[q].gradient[a]);
    }
  }
}

void ct_cell_scatter(const contact_mesh *mesh, int32_t index, const double *forces, int32_t first,
                     int32_t end, double *total) {
  const int32_t d = mesh->dimension;
  FOR_ENTRIES(k, mesh, index) {
    const int32_t node = mesh->node[k];
    if (node >= first && node < end)
      ct_axpy(d, 1, forces + d * (k - mesh->start[index]), total + d * node);
  }
}
