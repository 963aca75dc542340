/* Adds supports, loads, interfaces and equations to a model. A call that fails changes nothing. */
#include <inttypes.h>

#include "analysis/model.h"
#include "core/text.h"
#include "linalg/dense.h"

/* The node nearest to a point. One that is far from every cell is more likely a slip than meant. */
static contact_status select_nearest(ct_arena *arena, const ct_solid *solid, const double *point,
                                     ct_list *nodes) {
  const contact_mesh *mesh = solid->mesh;
  TRY(ct_require_finite(arena->context, "point", mesh->dimension, point));
  const ct_vector x = vec_load(mesh->dimension, point);
  const int32_t node = ct_mesh_nearest_node(mesh, &solid->incidence, x);
  const double distance = vec_length(vec_minus(ct_mesh_position(mesh, node), x));
  ct_placed cell;
  ct_mesh_place_cell(mesh, solid->incidence.cell[solid->incidence.start[node]], &cell);
  if (distance > ct_diameter(&cell)) {
    contact_context_log(arena->context, CONTACT_LOG_WARNING,
                        "the point (%g, %g, %g) is %g away from the nearest node, %" PRId64
                        ", which is used",
                        x.c[0], x.c[1], x.c[2], distance, mesh->node_label[node]);
  }
  return ct_list_add(arena, nodes, node);
}

static contact_status select_members(ct_arena *arena, const contact_model *model, const char *name,
                                     const double *point, ct_member member, ct_list *list) {
  const ct_solid *solid = &model->solid;
  if (name) return ct_mesh_select(arena, solid->mesh, &solid->incidence, name, member, list);
  if (member == CT_NODES) return select_nearest(arena, solid, point, list);
  for (int32_t c = 0; c < solid->mesh->cells; c++) TRY(ct_list_add(arena, list, c));
  return CONTACT_OK;
}

/* Finds the support's place, or prepares it past the end of the list. */
static contact_status find_place(contact_model *model, ct_support *support, int32_t node) {
  const contact_mesh *mesh = model->solid.mesh;
  ct_place_name place = {.name = support->given.boundary, .node = node};
  if (place.name) TRY(ct_mesh_find_group(mesh, place.name, &place.group));
  for (support->place = 0; support->place < model->places; support->place++) {
    const ct_place_name *known = &model->place[support->place];
    if (known->group == place.group && (place.group || known->node == node)) return CONTACT_OK;
  }
  if (!place.name)
    TRY(ct_format(&model->arena, &place.name, "node %" PRId64, mesh->node_label[node]));
  /* Parts may repeat each other's labels. */
  for (int32_t i = 0; i < model->places && !place.group; i++) {
    if (strcmp(model->place[i].name, place.name) != 0) continue;
    TRY(ct_format(&model->arena, &place.name, "%s (%d)", place.name, model->places + 1));
  }
  RESERVE(&model->arena, model->place, model->places + 1);
  model->place[model->places] = place;
  return CONTACT_OK;
}

contact_status contact_model_add_support(contact_model *model, const contact_support *support) {
  REQUIRE_HANDLE(model);
  SCOPE(scratch, model->arena.context);
  ct_support s = {0};
  contact_support *given = &s.given;
  ct_list members = {0};
  TRY(ct_struct_read(scratch->context, "support", support, given, sizeof *given));
  if (given->direction == CONTACT_NORMAL) {
    REQUIRE(scratch->context, given->boundary, "a support along the normal needs a boundary");
    TRY(ct_model_select_skin(scratch, model, given->boundary, &members));
  } else {
    REQUIRE(scratch->context, (uint32_t)given->direction < (uint32_t)model->solid.mesh->dimension,
            "a support in %d dimensions has no such direction", model->solid.mesh->dimension);
    TRY(select_members(scratch, model, given->boundary, given->point, CT_NODES, &members));
  }
  TRY(ct_model_keep_name(model, &given->boundary));
  TRY(ct_amplitude_keep(&model->arena, &given->amplitude));
  TRY(find_place(model, &s, members.count > 0 ? members.item[0] : 0));
  RESERVE(&model->arena, model->support, model->supports + 1);
  const int32_t before = model->holds.count;
  const contact_status status =
      ct_holds_add(&model->arena, &model->holds, &model->solid, given, model->supports, &members);
  if (status != CONTACT_OK) model->holds.count = before;
  TRY(status);
  given->nodal = NULL;
  model->places += s.place == model->places;
  model->support[model->supports++] = s;
  return CONTACT_OK;
}

static contact_status select_used_nodes(ct_arena *arena, const ct_solid *solid, ct_list *nodes) {
  const int64_t *cells = solid->incidence.start;
  for (int32_t node = 0; node < solid->mesh->nodes; node++) {
    if (cells[node + 1] > cells[node]) TRY(ct_list_add(arena, nodes, node));
  }
  return CONTACT_OK;
}

contact_status ct_model_select_loaded(ct_arena *arena, const contact_model *model,
                                      const contact_load *load, ct_list *members) {
  static const ct_member acts_on[] = {CT_FACES, CT_FACES, CT_CELLS, CT_NODES, CT_CELLS};
  const contact_load_kind kind = load->kind;
  REQUIRE(arena->context, (uint32_t)kind < COUNT_OF(acts_on),
          "there is no kind of load with the number %d", kind);
  REQUIRE(arena->context, load->groups || acts_on[kind] != CT_FACES,
          "a pressure or a traction needs a boundary");
  REQUIRE(arena->context,
          !load->nodal || kind == CONTACT_POINT_FORCE || kind == CONTACT_TEMPERATURE,
          "only a point force or a temperature can have nodal values");
  if (!load->groups) {
    return kind == CONTACT_POINT_FORCE && load->nodal
               ? select_used_nodes(arena, &model->solid, members)
               : select_members(arena, model, NULL, load->point, acts_on[kind], members);
  }
  REQUIRE(arena->context, *load->groups, "the load's list of groups is empty");
  for (const char *const *name = load->groups; *name; name++) {
    TRY(kind == CONTACT_PRESSURE
            ? ct_model_select_skin(arena, model, *name, members)
            : select_members(arena, model, *name, NULL, acts_on[kind], members));
  }
  ct_list_sort(members);
  return CONTACT_OK;
}

/* Replaces a list of names that ends in NULL by the model's own copy. */
static contact_status keep_names(contact_model *model, const char *const **names) {
  if (!*names) return CONTACT_OK;
  int32_t count = 0;
  while ((*names)[count]) count++;
  const char **copy = NULL;
  CLONE(&model->arena, copy, *names, count + 1);
  for (int32_t i = 0; i < count; i++) TRY(ct_model_keep_name(model, &copy[i]));
  *names = copy;
  return CONTACT_OK;
}

contact_status contact_model_add_load(contact_model *model, const contact_load *load) {
  REQUIRE_HANDLE(model);
  SCOPE(scratch, model->arena.context);
  ct_load l = {.forces = {.arena = &model->arena}};
  contact_load *given = &l.given;
  ct_list members = {0};
  TRY(ct_struct_read(scratch->context, "load", load, given, sizeof *given));
  TRY(ct_model_select_loaded(scratch, model, given, &members));
  TRY(keep_names(model, &given->groups));
  TRY(ct_amplitude_keep(&model->arena, &given->amplitude));
  TRY(given->kind == CONTACT_TEMPERATURE
          ? ct_heating_create(&model->arena, model->solid.mesh, given, &members, &l.heating)
          : ct_assemble_load(&model->solid, given, &members, &l.forces));
  given->nodal = NULL;
  RESERVE(&model->arena, model->load, model->loads + 1);
  model->load[model->loads++] = l;
  return CONTACT_OK;
}

static bool are_same_names(const char *const *a, const char *const *b) {
  for (; *a && *b; a++, b++) {
    if (strcmp(*a, *b) != 0) return false;
  }
  return !*a && !*b;
}

static const char *const *names_of(const ct_interface *interface, int32_t side) {
  return side ? interface->given.against : interface->given.boundary;
}

/* Takes the faces from an earlier side with the same names, if there is one. What is prepared of a
 * shared side depends on `faceted`. */
static bool share_side(const contact_model *model, int32_t side, ct_interface *interface) {
  const char *const *names = names_of(interface, side);
  int64_t cursor = 0;
  for (int32_t k; (k = ct_catalogue_next(&model->side_names, *names, &cursor)) >= 0;) {
    const ct_interface *earlier = &model->interface[k / 2];
    if (earlier->given.faceted != interface->given.faceted ||
        !are_same_names(names_of(earlier, k % 2), names))
      continue;
    interface->faces[side] = earlier->faces[k % 2];
    interface->origin[side] = k;
    return true;
  }
  return false;
}

static contact_status keep_side(contact_model *model, int32_t side, ct_interface *interface) {
  const char *const **names = side ? &interface->given.against : &interface->given.boundary;
  REQUIRE(model->arena.context, *names && **names, "each side of a contact needs a boundary");
  if (!share_side(model, side, interface)) {
    for (const char *const *name = *names; *name; name++)
      TRY(ct_model_select_skin(&model->arena, model, *name, &interface->faces[side]));
    ct_list_sort(&interface->faces[side]);
  }
  return keep_names(model, names);
}

static contact_status keep_other_side(contact_model *model, ct_interface *interface) {
  contact_context *context = model->arena.context;
  contact_interface *given = &interface->given;
  const int32_t d = model->solid.mesh->dimension;
  REQUIRE(context, !!given->against + !!given->obstacle + !!given->itself == 1,
          "contact '%s' needs either `against` or an obstacle, or else `itself`", given->name);
  if (d == 2) given->move[2] = 0;
  TRY(ct_require_finite(context, "move", 3, given->move));
  if (!given->obstacle) {
    REQUIRE(context, vec_length(vec_load(3, given->move)) == 0,
            "only an obstacle can move; move a body by its supports");
    return given->itself ? CONTACT_OK : keep_side(model, 1, interface);
  }
  contact_obstacle *obstacle = NULL;
  NEW(&model->arena, obstacle, 1);
  TRY(ct_obstacle_read(context, d, given->obstacle, obstacle));
  given->obstacle = obstacle;
  interface->most_move = given->amplitude.count == 0;
  for (int64_t i = 0; i < given->amplitude.count; i++) {
    interface->least_move = fmin(interface->least_move, given->amplitude.pairs[2 * i + 1]);
    interface->most_move = fmax(interface->most_move, given->amplitude.pairs[2 * i + 1]);
  }
  return CONTACT_OK;
}

static contact_status append_interface(contact_model *model, const ct_interface *interface) {
  RESERVE(&model->arena, model->interface, model->interfaces + 1);
  TRY(ct_catalogue_reserve(&model->arena, &model->interface_names, 1));
  TRY(ct_catalogue_reserve(&model->arena, &model->side_names, 2));
  ct_catalogue_add(&model->interface_names, interface->given.name, model->interfaces);
  for (int32_t side = 0; side < 2; side++) {
    const char *const *names = names_of(interface, side);
    if (names && interface->origin[side] == 2 * model->interfaces + side)
      ct_catalogue_add(&model->side_names, *names, interface->origin[side]);
  }
  model->interface[model->interfaces++] = *interface;
  return CONTACT_OK;
}

contact_status contact_model_add_interface(contact_model *model,
                                           const contact_interface *interface) {
  REQUIRE_HANDLE(model);
  ct_arena *arena = &model->arena;
  ct_interface kept = {.origin = {2 * model->interfaces, 2 * model->interfaces + 1}};
  contact_interface *given = &kept.given;
  contact_law *law = NULL;
  TRY(ct_struct_read(arena->context, "interface", interface, given, sizeof *given));
  REQUIRE(arena->context, given->name && *given->name, "a contact needs a name");
  REQUIRE(arena->context, ct_catalogue_find(&model->interface_names, given->name) < 0,
          "there is already a contact '%s'", given->name);
  REQUIRE(arena->context, given->reach >= 0, "the reach is %g; it must not be negative",
          given->reach);
  TRY(ct_model_keep_name(model, &given->name));
  TRY(ct_amplitude_keep(arena, &given->amplitude));
  TRY(given->itself && !given->boundary
          ? ct_mesh_outer_faces(arena, model->solid.mesh, &model->solid.incidence, &kept.faces[0])
          : keep_side(model, 0, &kept));
  TRY(keep_other_side(model, &kept));
  NEW(arena, law, 1);
  TRY(ct_law_read(arena->context,
                  given->law ? given->law : &CONTACT_STRUCT(contact_law, .exponent = 1), law));
  given->law = law;
  const contact_field *gap = given->gap;
  if (gap) CLONE(arena, given->gap, gap, 1);
  return append_interface(model, &kept);
}

contact_status contact_model_add_equation(contact_model *model, const contact_equation *equation) {
  REQUIRE_HANDLE(model);
  ct_arena *arena = &model->arena;
  const contact_mesh *mesh = model->solid.mesh;
  const int64_t *cells = model->solid.incidence.start;
  contact_equation e;
  TRY(ct_struct_read(arena->context, "equation", equation, &e, sizeof e));
  TRY(ct_require_indices(arena->context, "the nodes of an equation", e.terms, e.nodes, 0,
                         mesh->nodes));
  TRY(ct_require_indices(arena->context, "the directions of an equation", e.terms, e.directions, 0,
                         mesh->dimension));
  TRY(ct_require_finite(arena->context, "the coefficients of an equation", e.terms,
                        e.coefficients));
  REQUIRE(arena->context, ct_norm(e.terms, e.coefficients) > 0,
          "an equation has only zero coefficients");
  for (int32_t t = 0; t < e.terms; t++) {
    REQUIRE(arena->context, cells[e.nodes[t] + 1] > cells[e.nodes[t]],
            "an equation names node %" PRId64 ", which no cell uses", mesh->node_label[e.nodes[t]]);
  }
  RESERVE(arena, model->equation, model->equations + 1);
  contact_equation *kept = &model->equation[model->equations];
  *kept = e;
  CLONE(arena, kept->nodes, e.nodes, e.terms);
  CLONE(arena, kept->directions, e.directions, e.terms);
  CLONE(arena, kept->coefficients, e.coefficients, e.terms);
  model->equations++;
  return CONTACT_OK;
}
