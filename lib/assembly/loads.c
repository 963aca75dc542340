/* Consistent nodal forces. */
#include "assembly/solid.h"

static const char *const NAMES[] = {"pressure", "traction", "body force", "force"};

/* The load's vector at x; for a pressure, the pressure in the first component. */
static contact_status evaluate(contact_context *context, const contact_load *load,
                               int32_t dimension, ct_vector x, ct_vector *value) {
  *value = (ct_vector){{0}};
  for (int32_t k = 0; k < (load->kind == CONTACT_PRESSURE ? 1 : dimension); k++) {
    TRY(ct_field_at(context, NAMES[load->kind], &load->value[k], x, &value->c[k]));
  }
  return CONTACT_OK;
}

static contact_status add_force(ct_triplets *forces, int32_t dimension, int32_t node,
                                ct_vector force) {
  for (int32_t k = 0; k < dimension; k++) {
    if (force.c[k] != 0) TRY(ct_triplets_add(forces, dimension * node + k, 0, force.c[k]));
  }
  return CONTACT_OK;
}

static contact_status add_point_force(const contact_mesh *mesh, contact_load load, int32_t node,
                                      ct_triplets *forces) {
  const int32_t d = mesh->dimension;
  ct_vector force;
  for (int32_t k = 0; load.nodal && k < d; k++)
    load.value[k] = (contact_field){.value = load.nodal[d * node + k]};
  TRY(evaluate(forces->arena->context, &load, d, ct_mesh_position(mesh, node), &force));
  return add_force(forces, d, node, force);
}

static contact_status integrate(const ct_solid *solid, const contact_load *load,
                                const ct_placed *placed, ct_triplets *forces) {
  const int32_t d = solid->mesh->dimension;
  const ct_element *element = placed->element;
  ct_vector sum[CT_MAX_NODES] = {{{0}}};
  for (int32_t q = 0; q < element->fine.rule.count; q++) {
    const ct_shape *shape = &element->fine.shape[q];
    const ct_map map = ct_map_at(placed, shape);
    ct_vector value;
    TRY(evaluate(forces->arena->context, load, d, map.x, &value));
    if (load->kind == CONTACT_PRESSURE) {
      value = vec_scale(-value.c[0], ct_map_normal(&map));
    } else {
      value = vec_scale(
          element->dimension == d ? ct_map_volume(&map) : vec_length(ct_map_normal(&map)), value);
    }
    const double weight = element->fine.rule.weight[q] * ct_hoop_factor(solid->hypothesis, map.x);
    for (int32_t i = 0; i < element->nodes; i++)
      sum[i] = vec_add(sum[i], weight * shape->value[i], value);
  }
  for (int32_t i = 0; i < element->nodes; i++) TRY(add_force(forces, d, placed->node[i], sum[i]));
  return CONTACT_OK;
}

contact_status ct_assemble_load(const ct_solid *solid, const contact_load *load,
                                const ct_list *members, ct_triplets *forces) {
  const contact_mesh *mesh = solid->mesh;
  for (int32_t m = 0; m < members->count; m++) {
    const int32_t item = members->item[m];
    if (load->kind == CONTACT_POINT_FORCE) {
      TRY(add_point_force(mesh, *load, item, forces));
      continue;
    }
    ct_placed placed;
    (load->kind == CONTACT_BODY_FORCE ? ct_mesh_place_cell : ct_mesh_place_face)(mesh, item,
                                                                                 &placed);
    TRY(integrate(solid, load, &placed, forces));
  }
  return CONTACT_OK;
}
