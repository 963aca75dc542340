/* Gives a refined mesh the entries of a model. Fields are evaluated anew. What came as numbers for
 * the nodes is interpolated. */
#include "analysis/analysis.h"
#include "analysis/error/adapt.h"

/* Numbers at the nodes of the refined mesh, for one support or load. */
typedef struct nodal_data {
  const contact_mesh *old;
  const ct_refinement *refinement;
  double *value;
  bool needed; /* Whether the field does not give them. */
} nodal_data;

static void begin(nodal_data *data) {
  ZERO(data->value, data->refinement->mesh->nodes);
  data->needed = false;
}

static void put(nodal_data *data, const contact_field *field, int32_t node, double value) {
  const ct_vector x = ct_mesh_position(data->old, node);
  data->value[node] = value;
  data->needed =
      data->needed || value != (field->function ? field->function(x.c, field->data) : field->value);
}

static const double *interpolated(const nodal_data *data) {
  if (!data->needed) return NULL;
  for (int32_t node = data->old->nodes; node < data->refinement->mesh->nodes; node++) {
    const ct_origin *origin = &data->refinement->origin[node - data->old->nodes];
    ct_placed cell;
    ct_shape shape;
    ct_mesh_place_cell(data->old, origin->cell, &cell);
    ct_element_shape(cell.element, origin->xi, &shape);
    for (int32_t i = 0; i < cell.element->nodes; i++)
      data->value[node] += shape.value[i] * data->value[cell.node[i]];
  }
  return data->value;
}

/* A supported point stays at its node, though a new one may be nearer. */
static contact_status replay_support(const contact_model *from, int32_t index, nodal_data *data,
                                     contact_model *to) {
  contact_support support = from->support[index].given;
  begin(data);
  for (const ct_hold *hold = from->holds.hold; hold < from->holds.hold + from->holds.count;
       hold++) {
    if (hold->support != index) continue;
    put(data, &support.displacement, hold->node, hold->value);
    COPY(support.point, ct_mesh_position(data->old, hold->node).c, 3);
  }
  support.nodal = interpolated(data);
  return contact_model_add_support(to, &support);
}

static contact_status replay_load(const ct_load *from, nodal_data *data, contact_model *to) {
  contact_load load = from->given;
  const double *value = from->heating.value;
  begin(data);
  for (int32_t c = 0; c < from->heating.cells.count; c++) {
    FOR_ENTRIES(k, data->old, from->heating.cells.item[c])
      put(data, &load.value[0], data->old->node[k], *value++);
  }
  load.nodal = interpolated(data);
  return contact_model_add_load(to, &load);
}

/* Children keep the order of their parents, so of two bodies at one point the same has it. */
static contact_status replay_probe(const contact_mesh *old, const ct_probe *probe,
                                   contact_model *to) {
  ct_placed cell;
  ct_mesh_place_cell(old, probe->cell, &cell);
  return contact_model_add_probe(to, probe->name, ct_map_at_point(&cell, probe->xi).x.c);
}

contact_status ct_model_replay(ct_arena *arena, const contact_model *model,
                               const ct_refinement *refinement, contact_model **out) {
  SCOPE(scratch, arena->context);
  nodal_data data = {.old = model->solid.mesh, .refinement = refinement};
  const ct_timeline *timeline = &model->timeline;
  NEW(scratch, data.value, refinement->mesh->nodes);
  TRY(contact_model_create(refinement->mesh, model->solid.hypothesis, out));
  contact_model *to = *out;
  TRY(ct_defer(arena, ct_arena_release, to));
  TRY(contact_model_set_thickness(to, model->solid.thickness));
  TRY(contact_model_set_steps(to, timeline->steps, timeline->end, timeline->count));
  for (int32_t i = 0; i < model->materials; i++)
    TRY(contact_model_add_material(to, &model->material[i]));
  for (int32_t i = 0; i < model->supports; i++) TRY(replay_support(model, i, &data, to));
  for (int32_t i = 0; i < model->loads; i++) TRY(replay_load(&model->load[i], &data, to));
  for (int32_t i = 0; i < model->interfaces; i++)
    TRY(contact_model_add_interface(to, &model->interface[i].given));
  for (int32_t i = 0; i < model->probes; i++) TRY(replay_probe(data.old, &model->probe[i], to));
  if (model->accuracy) CLONE(&to->arena, to->accuracy, model->accuracy, 1);
  return CONTACT_OK;
}
