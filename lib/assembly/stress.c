#include "assembly/stress.h"

#include "assembly/strain.h"
#include "linalg/dense.h"

typedef struct averager {
  const ct_solid *solid;
  const double *u;
  double *stresses;
} averager;

/* A cell's stress at each of its nodes. */
static void compute(const void *data, int32_t index, double *stresses) {
  const averager *av = data;
  ct_cell cell;
  double strain[CT_CELL_POINTS][6];
  ct_cell_open(av->solid, index, &cell);
  ct_cell_strains(av->solid, &cell, av->u, strain);
  const ct_element *element = cell.placed.element;
  ZERO(stresses, 6 * element->nodes);
  for (int32_t q = 0; q < cell.points; q++) {
    double stress[6];
    ct_elastic_stress(cell.material, strain[q], stress);
    for (int32_t a = 0; a < element->nodes; a++)
      ct_axpy(6, element->recovery[a][q], stress, stresses + 6 * a);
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
      solid, 6 * ct_solid_widest_cell(solid), &(averager){solid, u, stresses}, compute, scatter,
      NULL};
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

double ct_strain_energy(const ct_solid *solid, const double *u) {
  double energy = 0;
  for (int32_t index = 0; index < solid->mesh->cells; index++) {
    ct_cell cell;
    double strain[CT_CELL_POINTS][6];
    ct_cell_open(solid, index, &cell);
    ct_cell_strains(solid, &cell, u, strain);
    for (int32_t q = 0; q < cell.points; q++) {
      double stress[6];
      ct_elastic_stress(cell.material, strain[q], stress);
      energy += cell.sample[q].volume * ct_contract(stress, strain[q]) / 2;
    }
  }
  return energy;
}

/* Raises `*strain` and `*rotation` to those at the first so many integration points of a cell. */
static void scan_cell(const ct_solid *solid, const double *u, int32_t index, int32_t points,
                      double *strain, double *rotation) {
  ct_placed cell;
  ct_mesh_place_cell(solid->mesh, index, &cell);
  for (int32_t q = 0; q < MIN(points, cell.element->stiffness.rule.count); q++) {
    ct_sample sample;
    double tensor[6];
    double vector[3];
    ct_solid_sample(solid, &cell, q, &sample);
    ct_distortion(solid->mesh->dimension, &cell, &sample, u, tensor, vector);
    for (int32_t k = 0; k < 6; k++) *strain = MAX(*strain, fabs(tensor[k]));
    *rotation = MAX(*rotation, ct_norm(3, vector));
  }
}

void ct_largest_distortion(const ct_solid *solid, const double *u, double *strain,
                           double *rotation) {
  *strain = *rotation = 0;
  for (int32_t index = 0; index < solid->mesh->cells; index++)
    scan_cell(solid, u, index, 1, strain, rotation);
}

double ct_largest_strain_at(const ct_solid *solid, const double *u, int32_t node, double *edge) {
  double strain = 0;
  double rotation = 0;
  *edge = INFINITY;
  FOR_ENTRIES(k, &solid->incidence, node) {
    ct_placed cell;
    ct_mesh_place_cell(solid->mesh, solid->incidence.cell[k], &cell);
    scan_cell(solid, u, solid->incidence.cell[k], CT_CELL_POINTS, &strain, &rotation);
    for (int32_t i = 0; i < cell.element->domain->edges; i++) {
      const int32_t *ends = cell.element->domain->edge[i];
      if (cell.node[ends[0]] != cell.node[ends[1]])
        *edge = fmin(*edge, vec_distance(cell.x[ends[0]], cell.x[ends[1]]));
    }
  }
  return strain;
}
