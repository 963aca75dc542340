#include "assembly/stress.h"

#include "linalg/dense.h"

typedef struct averager {
  const ct_solid *solid;
  const double *u;
  double *stresses;
} averager;

/* The strain and the rotation vector at an integration point. */
static void distortion(const ct_solid *solid, const ct_placed *cell, int32_t point, const double *u,
                       double strain[6], double rotation[3]) {
  const int32_t d = solid->mesh->dimension;
  ct_sample sample;
  ct_vector slope[3] = {{{0}}}; /* Of each component of u. */
  ct_solid_sample(solid, cell, point, &sample);
  for (int32_t a = 0; a < cell->element->nodes; a++) {
    for (int32_t i = 0; i < d; i++) slope[i] = vec_add(slope[i], u[d * cell->node[a] + i], sample.gradient[a]);
  }
  if (d == 2) {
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

/* A cell's stress at each of its nodes. */
static void compute(const void *data, int32_t index, double *stresses) {
  const averager *av = data;
  const ct_solid *solid = av->solid;
  ct_placed cell;
  ct_mesh_place_cell(solid->mesh, index, &cell);
  ZERO(stresses, 6 * cell.element->nodes);
  for (int32_t q = 0; q < cell.element->stiffness.rule.count; q++) {
    double strain[6];
    double rotation[3];
    double stress[6];
    distortion(solid, &cell, q, av->u, strain, rotation);
    ct_elastic_stress(&solid->material[solid->material_of[index]], strain, stress);
    for (int32_t a = 0; a < cell.element->nodes; a++) {
      ct_axpy(6, cell.element->recovery[a][q], stress, stresses + 6 * a);
    }
  }
}

/* `stresses` of the averager starts at node `origin`. */
static void add_share(const averager *av, int32_t index, const double *stresses, int32_t first,
                      int32_t end, int32_t origin) {
  const contact_mesh *mesh = av->solid->mesh;
  const int64_t *cells = av->solid->incidence.start;
  FOR_ENTRIES(k, mesh, index) {
    const int32_t node = mesh->node[k];
    if (node < first || node >= end) continue;
    ct_axpy(6, 1 / (double)(cells[node + 1] - cells[node]), stresses + 6 * (k - mesh->start[index]),
            av->stresses + 6 * (node - origin));
  }
}

static void scatter(void *data, int32_t index, const double *stresses, int32_t first, int32_t end) {
  add_share(data, index, stresses, first, end, 0);
}

contact_status ct_nodal_stresses(contact_context *context, const ct_solid *solid, const double *u,
                                 double *stresses) {
  ZERO(stresses, 6 * solid->mesh->nodes);
  const ct_cell_loop loop = {
      solid, 6 * ct_solid_widest_cell(solid), &(averager){solid, u, stresses}, compute, scatter, NULL};
  return ct_for_each_cell(context, &loop);
}

void ct_nodal_stress(const ct_solid *solid, const double *u, int32_t node, double stress[6]) {
  const averager av = {solid, u, stress};
  const int32_t *cell = solid->incidence.cell;
  ZERO(stress, 6);
  FOR_ENTRIES(k, &solid->incidence, node) {
    if (k > solid->incidence.start[node] && cell[k] == cell[k - 1]) continue; /* Collapsed. */
    double stresses[6 * CT_MAX_NODES];
    compute(&av, cell[k], stresses);
    add_share(&av, cell[k], stresses, node, node + 1, node);
  }
}

void ct_largest_distortion(const ct_solid *solid, const double *u, double *strain, double *rotation) {
  *strain = *rotation = 0;
  for (int32_t index = 0; index < solid->mesh->cells; index++) {
    ct_placed cell;
    double tensor[6];
    double vector[3];
    ct_mesh_place_cell(solid->mesh, index, &cell);
    distortion(solid, &cell, 0, u, tensor, vector);
    for (int32_t k = 0; k < 6; k++) *strain = MAX(*strain, fabs(tensor[k]));
    *rotation = MAX(*rotation, ct_norm(3, vector));
  }
}
