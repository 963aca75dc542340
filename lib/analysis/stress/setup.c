/* From a model to the condensed system, whose stiffness waits for the first solve. */
#include "analysis/stress/stress.h"

/* The condensed stiffness is dense, and its factor takes 32 bytes times the square of this. */
enum { MOST_PORT_FORCES = 16000 };

/* A middle node this near the middle of its side, as a fraction of it, leaves that straight. */
static const double STRAIGHT = 1e-9;

static const char *unsupported_feature(const contact_model *model) {
  if (model->solid.hypothesis == CONTACT_3D) return "three dimensions";
  if (model->solid.hypothesis == CONTACT_AXISYMMETRIC) return "axisymmetry";
  if (ct_model_is_inelastic(model)) return "inelastic materials";
  if (model->equations > 0) return "equations between displacements";
  for (int32_t i = 0; i < model->loads; i++) {
    if (model->load[i].given.kind == CONTACT_POINT_FORCE) return "point forces";
  }
  return NULL;
}

static void review_cells(ct_stress *s) {
  const contact_mesh *mesh = s->model->solid.mesh;
  for (int32_t c = 0; c < mesh->cells; c++) {
    if (ct_mesh_element(mesh, c)->order == 1) continue;
    ct_placed cell;
    ct_mesh_place_cell(mesh, c, &cell);
    const int32_t n = cell.element->corners;
    for (int32_t i = 0; i < n; i++) {
      const ct_vector side = vec_minus(cell.x[(i + 1) % n], cell.x[i]);
      const ct_vector offset = vec_minus(cell.x[n + i], vec_add(cell.x[i], 0.5, side));
      if (vec_length(offset) > STRAIGHT * vec_length(side))
        ct_stress_doubt(s, "the mesh has curved elements");
    }
  }
}

static void name_body(const void *owner, int32_t node, char *name, size_t size) {
  const ct_stress *s = owner;
  const ct_rim *rim = s->airy.rim;
  while (rim->port != node / 2) rim++;
  ct_model_name_body(s->model, s->airy.mesh.edge[rim->edge].node[node % 2], name, size);
}

static contact_status describe_ports(ct_stress *s) {
  contact_system *system = s->system;
  const ct_axes **axes = NULL;
  NEW(&system->arena, axes, system->unknowns / 2);
  NEW(&system->arena, system->coordinates, system->unknowns);
  for (const ct_rim *rim = s->airy.rim; rim != s->airy.rim + s->airy.rims; rim++) {
    for (int32_t end = 0; end < 2 && rim->port >= 0; end++) {
      const int32_t node = 2 * rim->port + end;
      COPY(system->coordinates + 2 * node, ct_third_point(s, rim->edge, end).c, 2);
      for (int32_t k = 0; k < rim->holds; k++) system->fixed[2 * node + k] = true;
      if (rim->holds > 0) system->axes = axes;
      axes[node] = &rim->axes;
    }
  }
  system->expected_solves = s->model->timeline.increments;
  system->owner = s;
  system->name_body = name_body;
  return CONTACT_OK;
}

static contact_status describe_point(const ct_stress *s, int32_t point, ct_triplets *constraints) {
  const ct_link *link = &s->link[point / 2];
  s->system->law[point] = *s->model->interface[link->interface].given.law;
  s->system->area[point] = link->area;
  for (int32_t side = 0; side < 2 && link->edge[side] >= 0; side++) {
    const ct_rim *rim = ct_rim_of(s, link->edge[side]);
    const int32_t node = 2 * rim->port + (point + side) % 2;
    for (int32_t k = 0; k < 2; k++) {
      ct_vector share = vec_scale(1 - 2 * side, ct_link_axis(link, point % 2, k));
      ct_to_axes(&rim->axes, 2, share.c);
      for (int32_t axis = 0; axis < 2; axis++) {
        if (fabs(share.c[axis]) > 1e-14)
          TRY(ct_triplets_add(constraints, 2 * node + axis, 2 * point + k, share.c[axis]));
      }
    }
  }
  return CONTACT_OK;
}

static contact_status make_system(ct_arena *arena, ct_stress *s) {
  SCOPE(scratch, arena->context);
  ct_triplets constraints = {.arena = scratch, .rows = 4 * s->airy.ports, .columns = 4 * s->links};
  if (constraints.rows > MOST_PORT_FORCES) {
    return FAIL(arena->context, CONTACT_ERROR_UNSUPPORTED,
                "the stress formulation handles at most %d edges in contact, and there are %d",
                MOST_PORT_FORCES / 4, s->airy.ports);
  }
  TRY(ct_system_create(arena->context, 2, constraints.rows, 2 * s->links, &s->system));
  TRY(ct_defer(arena, ct_arena_release, s->system));
  TRY(describe_ports(s));
  for (int32_t p = 0; p < s->system->points; p++) TRY(describe_point(s, p, &constraints));
  return ct_triplets_compress(&s->system->arena, &constraints, &s->system->constraints);
}

static contact_status fill_temperature(const void *source, int32_t which, double *values) {
  (void)which;
  ct_nodal_temperatures(&((const ct_stress *)source)->kept->field.solid, values);
  return CONTACT_OK;
}

static contact_status make_states(ct_arena *arena, ct_stress *s) {
  bool heated = false;
  for (int32_t i = 0; i < s->model->loads; i++)
    heated = heated || s->model->load[i].given.kind == CONTACT_TEMPERATURE;
  NEW(arena, s->phi, s->airy.unknowns);
  NEW(arena, s->excess, 4 * s->airy.mesh.bodies);
  for (ct_stress_state *state = s->state; state < s->state + COUNT_OF(s->state); state++) {
    TRY(ct_airy_field_create(arena, &s->airy, heated, &state->field));
    NEW(arena, state->force, 4 * s->links);
    NEW(arena, state->motion, 4 * s->links);
    NEW(arena, state->state, 2 * s->links);
  }
  s->kept = s->last = s->state;
  for (int32_t j = 0; j < s->airy.unknowns; j++)
    s->results->unknowns += ct_airy_is_active(&s->airy, false, j);
  if (!heated) return CONTACT_OK;
  const contact_variable temperature =
      CONTACT_STRUCT(contact_variable, .name = "temperature", .components = 1);
  return ct_results_add_variable(arena, s->results,
                                 (ct_variable){temperature, fill_temperature, s, 0});
}

/* Builds in the formulation's own arena, which does not move, since the loads and rules point to
 * it. */
static contact_status build(ct_stress *s, const contact_options *options) {
  ct_arena *arena = &s->arena;
  TRY(ct_airy_begin(arena, &s->model->solid, &s->airy));
  review_cells(s);
  TRY(ct_stress_read_supports(arena, s));
  TRY(ct_stress_read_interfaces(arena, s));
  TRY(ct_stress_read_loads(arena, s));
  TRY(ct_airy_constrain(arena, &s->airy));
  TRY(make_system(arena, s));
  TRY(ct_stress_find_motions(arena, s));
  TRY(contact_solver_create(s->system, options, &s->solver));
  return ct_defer(arena, ct_arena_release, s->solver);
}

contact_status ct_stress_create(ct_arena *arena, const contact_model *model,
                                const contact_options *options, ct_results *results, void **self) {
  const char *feature = unsupported_feature(model);
  if (feature) {
    return FAIL(arena->context, CONTACT_ERROR_UNSUPPORTED,
                "the stress formulation does not handle %s", feature);
  }
  ct_stress *s = NULL;
  NEW(arena, s, 1);
  *s = (ct_stress){.arena = {.context = arena->context}, .model = model, .results = results};
  *self = s;
  TRY(ct_defer(arena, ct_arena_release, &s->arena));
  TRY(build(s, options));
  return make_states(arena, s);
}
