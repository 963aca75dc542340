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

static double integrate_product(const ct_cell *cell, const double *f, const double *g) {
  double sum = 0;
  for (int32_t q = 0; q < cell->points; q++) sum += cell->sample[q].volume * f[q] * g[q];
  return sum;
}

/* Gram-Schmidt, over 1 and the coordinates. */
void ct_cell_remove_fit(const ct_cell *cell, int32_t count, double (*field)[CT_CELL_POINTS]) {
  const ct_element *element = cell->placed.element;
  const int32_t terms = element->order == 1 ? 1 : 1 + element->dimension;
  double basis[4][CT_CELL_POINTS] = {{0}};
  for (int32_t q = 0; q < cell->points; q++) {
    basis[0][q] = 1;
    for (int32_t a = 1; terms > 1 && a < element->nodes; a++) {
      const ct_vector x = vec_minus(cell->placed.x[a], cell->placed.x[0]);
      for (int32_t k = 0; k < 3; k++)
        basis[1 + k][q] += element->stiffness.shape[q].value[a] * x.c[k];
    }
  }
  for (int32_t m = 0; m < terms; m++) {
    const double square = integrate_product(cell, basis[m], basis[m]);
    for (int32_t i = m + 1; i < terms + count; i++) {
      double *f = i < terms ? basis[i] : field[i - terms];
      ct_axpy(cell->points, -integrate_product(cell, basis[m], f) / square, basis[m], f);
    }
  }
}

static void smooth_dilatation(const ct_cell *cell, double (*strain)[6]) {
  double mean[1][CT_CELL_POINTS];
  for (int32_t q = 0; q < cell->points; q++)
    mean[0][q] = (strain[q][0] + strain[q][1] + strain[q][2]) / 3;
  ct_cell_remove_fit(cell, 1, mean);
  for (int32_t q = 0; q < cell->points; q++) {
    for (int32_t k = 0; k < 3; k++) strain[q][k] -= mean[0][q];
  }
}

static void remove_inelastic_strain(const ct_solid *solid, const ct_cell *cell,
                                    double (*strain)[6]) {
  const ct_flow *flow = &solid->flow[solid->material_of[cell->index]];
  for (int32_t q = 0; q < cell->points; q++) {
    double inelastic[6];
    ct_flow_strain(flow, &solid->state[solid->first_state[cell->index] + q], inelastic);
    ct_axpy(6, -1, inelastic, strain[q]);
  }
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
  if (ct_cell_is_mixed(cell)) smooth_dilatation(cell, strain);
  if (solid->state && ct_solid_flows(solid, cell->index))
    remove_inelastic_strain(solid, cell, strain);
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
