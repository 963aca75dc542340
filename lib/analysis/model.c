/* The model itself, its materials and its probes. */
#include "analysis/model.h"

#include <inttypes.h>
#include <stdio.h>

#include "core/text.h"

/* How far outside a cell a probe may lie, as a fraction of the cell. */
static const double PROBE_MARGIN = 0.25;

static const double TIME_TOLERANCE = 3e-3;
static const double LEAST_TIME_TOLERANCE = 1e-6;

static contact_status check_mesh(const contact_mesh *mesh, contact_hypothesis hypothesis) {
  contact_context *context = mesh->arena.context;
  REQUIRE(context, (uint32_t)hypothesis <= CONTACT_3D, "there is no hypothesis number %d",
          hypothesis);
  REQUIRE(context, mesh->cells > 0, "the mesh has no cells");
  REQUIRE(context, ct_dimension_of(hypothesis) == mesh->dimension,
          "the model is in %d dimensions, but the mesh is in %d", ct_dimension_of(hypothesis),
          mesh->dimension);
  for (int32_t c = 0; hypothesis == CONTACT_AXISYMMETRIC && c < mesh->cells; c++) {
    ct_placed cell;
    ct_mesh_place_cell(mesh, c, &cell);
    for (int32_t i = 0; i < cell.element->nodes; i++) {
      REQUIRE(context, cell.x[i].c[0] >= 0 || cell.x[i].c[0] > -1e-6 * ct_diameter(&cell),
              "node %" PRId64 " has x = %g, but in axisymmetry x is the radius, never negative",
              mesh->node_label[cell.node[i]], cell.x[i].c[0]);
    }
  }
  return CONTACT_OK;
}

contact_status contact_model_create(const contact_mesh *mesh, contact_hypothesis hypothesis,
                                    contact_model **out) {
  BEGIN_CREATE(mesh, out);
  SCOPE(arena, mesh->arena.context);
  TRY(check_mesh(mesh, hypothesis));
  contact_model *model = NULL;
  NEW(arena, model, 1);
  model->solid = (ct_solid){.mesh = mesh, .hypothesis = hypothesis, .thickness = 1};
  TRY(ct_mesh_incidence(arena, mesh, &model->solid.incidence));
  NEW(arena, model->solid.material_of, mesh->cells);
  for (int32_t c = 0; c < mesh->cells; c++) model->solid.material_of[c] = -1;
  model->timeline.tolerance = TIME_TOLERANCE;
  TRY(ct_timeline_set(arena, &model->timeline, 1, (double[]){1}, (int32_t[]){1}));
  model->arena = ct_arena_move(arena);
  *out = model;
  return CONTACT_OK;
}

void contact_model_destroy(contact_model *model) {
  if (model) ct_arena_close(&model->arena);
}

contact_status contact_model_set_thickness(contact_model *model, double thickness) {
  REQUIRE_HANDLE(model);
  REQUIRE(model->arena.context, thickness > 0 && isfinite(thickness),
          "the thickness is %g; it must be positive", thickness);
  REQUIRE(model->arena.context, model->solid.hypothesis <= CONTACT_PLANE_STRESS,
          "a thickness is only for plane stress and plane strain");
  model->solid.thickness = thickness;
  return CONTACT_OK;
}

contact_status contact_model_set_steps(contact_model *model, int32_t count, const double *ends,
                                       const int32_t *increments) {
  REQUIRE_HANDLE(model);
  return ct_timeline_set(&model->arena, &model->timeline, count, ends, increments);
}

contact_status contact_model_set_time_tolerance(contact_model *model, double tolerance) {
  REQUIRE_HANDLE(model);
  REQUIRE(model->arena.context, tolerance >= LEAST_TIME_TOLERANCE,
          "the tolerance in time is %g; it must be at least %g", tolerance, LEAST_TIME_TOLERANCE);
  model->timeline.tolerance = tolerance;
  return CONTACT_OK;
}

contact_status ct_model_keep_name(contact_model *model, const char **name) {
  return *name ? ct_format(&model->arena, name, "%s", *name) : CONTACT_OK;
}

contact_status ct_model_select_skin(ct_arena *arena, const contact_model *model, const char *name,
                                    ct_list *faces) {
  const ct_solid *solid = &model->solid;
  const int32_t before = faces->count;
  TRY(ct_mesh_select(arena, solid->mesh, &solid->incidence, name, CT_FACES, faces));
  for (int32_t f = before; f < faces->count; f++) {
    REQUIRE(arena->context, ct_mesh_face_is_outer(solid->mesh, &solid->incidence, faces->item[f]),
            "group '%s' lies between cells that share nodes, at element %" PRId64
            ", so it has no outside; mesh the two sides apart",
            name, solid->mesh->cell_label[faces->item[f] / CT_MAX_FACES]);
  }
  return CONTACT_OK;
}

/* Puts a material's constants past the end of the solid's lists. */
static contact_status prepare_material(contact_model *model, const contact_material *m) {
  contact_context *context = model->arena.context;
  ct_solid *solid = &model->solid;
  RESERVE(&model->arena, solid->material, model->materials + 1);
  RESERVE(&model->arena, solid->flow, model->materials + 1);
  ct_elastic *elastic = &solid->material[model->materials];
  ct_flow *flow = &solid->flow[model->materials];
  TRY(ct_elastic_make(context, solid->hypothesis, m->young, m->poisson, elastic));
  TRY(ct_require_finite(context, "expansion", 1, &m->expansion));
  TRY(ct_flow_make(context, solid->hypothesis, m, flow));
  elastic->expansion = m->expansion;
  elastic->mixed =
      elastic->incompressible || (ct_flow_is_inelastic(flow) && !elastic->plane_stress);
  return CONTACT_OK;
}

contact_status contact_model_add_material(contact_model *model, const contact_material *material) {
  REQUIRE_HANDLE(model);
  SCOPE(scratch, model->arena.context);
  ct_solid *solid = &model->solid;
  const int32_t index = model->materials;
  contact_material m;
  ct_list cells = {0};
  TRY(ct_struct_read(scratch->context, "material", material, &m, sizeof m));
  RESERVE(&model->arena, model->material, index + 1);
  TRY(prepare_material(model, &m));
  if (m.region)
    TRY(ct_mesh_select(scratch, solid->mesh, &solid->incidence, m.region, CT_CELLS, &cells));
  TRY(ct_model_keep_name(model, &m.region));
  m.maxwell = NULL; /* The laws are kept in the solid's `flow`. */
  m.chaboche = NULL;
  model->material[model->materials++] = m;
  for (int32_t i = 0; i < cells.count; i++) solid->material_of[cells.item[i]] = index;
  for (int32_t c = 0; !m.region && c < solid->mesh->cells; c++) {
    if (solid->material_of[c] < 0 || !model->material[solid->material_of[c]].region)
      solid->material_of[c] = index;
  }
  return CONTACT_OK;
}

contact_status contact_model_add_probe(contact_model *model, const char *name,
                                       const double point[3]) {
  REQUIRE_HANDLE(model);
  contact_context *context = model->arena.context;
  const contact_mesh *mesh = model->solid.mesh;
  REQUIRE(context, name && *name, "a probe needs a name");
  REQUIRE(context, ct_catalogue_find(&model->probe_names, name) < 0,
          "there is already a probe '%s'", name);
  TRY(ct_require_finite(context, "the point of a probe", mesh->dimension, point));
  const ct_vector x = vec_load(mesh->dimension, point);
  ct_probe probe = {.name = name};
  probe.cell = ct_mesh_locate(mesh, x, PROBE_MARGIN, probe.xi);
  REQUIRE(context, probe.cell >= 0, "probe '%s' at (%g, %g, %g) is outside the mesh", name, x.c[0],
          x.c[1], x.c[2]);
  TRY(ct_model_keep_name(model, &probe.name));
  RESERVE(&model->arena, model->probe, model->probes + 1);
  TRY(ct_catalogue_reserve(&model->arena, &model->probe_names, 1));
  ct_catalogue_add(&model->probe_names, probe.name, model->probes);
  model->probe[model->probes++] = probe;
  return CONTACT_OK;
}

bool ct_model_is_inelastic(const contact_model *model) {
  const ct_solid *solid = &model->solid;
  for (int32_t c = 0; c < solid->mesh->cells; c++) {
    if (ct_flow_is_inelastic(&solid->flow[solid->material_of[c]])) return true;
  }
  return false;
}

const contact_amplitude *ct_model_amplitude(const contact_model *model, int32_t index) {
  if (index < model->supports) return &model->support[index].given.amplitude;
  index -= model->supports;
  if (index < model->loads) return &model->load[index].given.amplitude;
  index -= model->loads;
  return index < model->interfaces ? &model->interface[index].given.amplitude : NULL;
}

void ct_model_name_body(const void *model, int32_t node, char *name, size_t size) {
  const ct_solid *solid = &((const contact_model *)model)->solid;
  const contact_mesh *mesh = solid->mesh;
  const int32_t cell = solid->incidence.cell[solid->incidence.start[node]];
  const ct_group *smallest = NULL;
  for (int32_t g = 0; g < mesh->groups; g++) {
    const ct_list *cells = &mesh->group[g].members[CT_CELLS];
    if (smallest && cells->count >= smallest->members[CT_CELLS].count) continue;
    for (int32_t i = 0; i < cells->count; i++) {
      if (cells->item[i] == cell) smallest = &mesh->group[g];
    }
  }
  if (smallest) {
    (void)snprintf(name, size, "body '%s' (at node %" PRId64 ")", smallest->name,
                   mesh->node_label[node]);
  } else {
    (void)snprintf(name, size, "the body at node %" PRId64, mesh->node_label[node]);
  }
}

const contact_mesh *contact_model_mesh(const contact_model *model) {
  return model ? model->solid.mesh : NULL;
}

int32_t contact_model_increments(const contact_model *model) {
  return model ? model->timeline.increments : 0;
}

const char *contact_model_interface_name(const contact_model *model, int32_t index) {
  return model && index >= 0 && index < model->interfaces ? model->interface[index].given.name
                                                          : NULL;
}

const char *contact_model_probe_name(const contact_model *model, int32_t index) {
  return model && index >= 0 && index < model->probes ? model->probe[index].name : NULL;
}

const char *contact_model_supported_name(const contact_model *model, int32_t index) {
  return model && index >= 0 && index < model->places ? model->place[index].name : NULL;
}
