#include "assembly/thermal.h"

#include "assembly/strain.h"
#include "linalg/dense.h"

contact_status ct_heating_create(ct_arena *arena, const contact_mesh *mesh,
                                 const contact_load *load, const ct_list *cells,
                                 ct_heating *heating) {
  int64_t count = 0;
  for (int32_t c = 0; c < cells->count; c++) count += ct_mesh_element(mesh, cells->item[c])->nodes;
  heating->cells.count = cells->count;
  CLONE(arena, heating->cells.item, cells->item, cells->count);
  NEW(arena, heating->value, count);
  double *value = heating->value;
  for (int32_t c = 0; c < cells->count; c++) {
    FOR_ENTRIES(k, mesh, cells->item[c]) {
      const int32_t node = mesh->node[k];
      const contact_field field =
          load->nodal ? (contact_field){.value = load->nodal[node]} : load->value[0];
      TRY(ct_field_at(arena->context, "temperature", &field, ct_mesh_position(mesh, node),
                      value++));
    }
  }
  return CONTACT_OK;
}

void ct_heating_add(const ct_heating *heating, double factor, const ct_solid *solid) {
  const double *value = heating->value;
  for (int32_t c = 0; factor != 0 && c < heating->cells.count; c++) {
    FOR_ENTRIES(k, solid->mesh, heating->cells.item[c]) solid->temperature[k] += factor * *value++;
  }
}

typedef struct expander {
  const ct_solid *solid;
  double *forces;
} expander;

static void compute(const void *data, int32_t index, double *forces) {
  const ct_solid *solid = ((const expander *)data)->solid;
  ct_cell cell;
  double strain[CT_CELL_POINTS][6];
  double stress[CT_CELL_POINTS * 6];
  ct_cell_open(solid, index, &cell);
  ct_cell_strains(solid, &cell, NULL, strain);
  for (int32_t q = 0; q < cell.points; q++) {
    ct_elastic_stress(cell.material, strain[q], stress + 6 * q);
    ct_scale(6, -1, stress + 6 * q);
  }
  ct_cell_forces(solid, &cell, stress, forces);
}

static void scatter(void *data, int32_t index, const double *forces, int32_t first, int32_t end) {
  const expander *e = data;
  ct_cell_scatter(e->solid->mesh, index, forces, first, end, e->forces);
}

contact_status ct_assemble_expansion(contact_context *context, const ct_solid *solid,
                                     double *forces) {
  const int32_t width = solid->mesh->dimension * ct_solid_widest_cell(solid);
  expander e = {.solid = solid};
  e.forces = forces;
  const ct_cell_loop loop = {solid, width, &e, compute, scatter, NULL};
  return ct_for_each_cell(context, &loop);
}

void ct_nodal_temperatures(const ct_solid *solid, double *temperatures) {
  const contact_mesh *mesh = solid->mesh;
  const int64_t *cells = solid->incidence.start;
  ZERO(temperatures, mesh->nodes);
  for (int64_t k = 0; k < mesh->start[mesh->cells]; k++) {
    const int32_t node = mesh->node[k];
    temperatures[node] += solid->temperature[k] / (double)(cells[node + 1] - cells[node]);
  }
}
