/* The key `mesh`: files, rectangles and boxes. */
#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "core/text.h"
#include "io/case/case.h"
#include "io/mesh/draft.h"

enum { MOST_KINDS = 32 };

static void destroy_mesh(void *mesh) { contact_mesh_destroy(mesh); }

/* A path counts from the case's folder. One written on Windows works elsewhere too. */
static contact_status find_file(const ct_reading *reading, const ct_node *node, char **path) {
  const char *given = "";
  const char *joined = NULL;
  TRY(ct_read_text(node, &given));
  const char *own = reading->root->place.path;
  const char *slash = *given == '/' ? NULL : strrchr(own, '/');
  const int folder = slash ? (int)(slash - own) + 1 : 0;
  TRY(ct_format(reading->scratch, &joined, "%.*s%s", folder, own, given));
  CLONE(reading->scratch, *path, joined, (int64_t)strlen(joined) + 1);
  if (access(*path, R_OK) == 0) return CONTACT_OK;
  const int error = errno;
  for (char *at = strchr(*path + folder, '\\'); at; at = strchr(at, '\\')) *at = '/';
  REQUIRE_AT(&node->place, access(*path, R_OK) == 0,
             "cannot open the mesh '%s': %s; a path counts from the folder of the case", joined,
             ct_reason_for(error).text);
  return CONTACT_OK;
}

static contact_status read_file(const ct_reading *reading, const ct_node *node,
                                contact_mesh **mesh) {
  char *path = NULL;
  TRY(find_file(reading, node, &path));
  return contact_mesh_read(node->place.context, path, mesh);
}

static contact_status read_element(const ct_node *node, int32_t dimension, contact_cell *kind) {
  const char *names[MOST_KINDS + 1] = {0};
  contact_cell kinds[MOST_KINDS] = {0};
  int32_t count = 0;
  for (contact_cell k = 0; contact_cell_name(k) && count < MOST_KINDS; k++) {
    if (contact_cell_dimension(k) != dimension) continue;
    names[count] = contact_cell_name(k);
    kinds[count++] = k;
  }
  int32_t which = 0;
  TRY(ct_read_keyword(node, names, &which));
  const contact_cell usual = dimension == 2 ? CONTACT_QUA4 : CONTACT_HEX8;
  *kind = node ? kinds[which] : usual;
  return CONTACT_OK;
}

static contact_status read_grid(const ct_node *node, const ct_node *element, int32_t dimension,
                                contact_mesh **mesh) {
  const char *const *keys = WORDS("min", "max", "cells");
  contact_cell kind = CONTACT_QUA4;
  double low[3] = {0};
  double high[3] = {0};
  int32_t cells[3] = {0};
  TRY(ct_check_keys(node, keys));
  TRY(ct_require_keys(node, keys));
  TRY(read_element(element, dimension, &kind));
  TRY(ct_read_vector(ct_child(node, "min"), dimension, low));
  TRY(ct_read_vector(ct_child(node, "max"), dimension, high));
  const ct_node *counts = ct_child(node, "cells");
  TRY(ct_require_length(counts, dimension));
  for (int32_t k = 0; k < dimension; k++) TRY(ct_read_count(&counts->items[k], &cells[k]));
  TRY_AT(&node->place, contact_mesh_create_grid(node->place.context, kind, low, high, cells, mesh));
  return CONTACT_OK;
}

static contact_status create_part(const ct_reading *reading, const ct_node *part,
                                  contact_mesh **mesh) {
  if (part->kind != CT_MAP) return read_file(reading, part, mesh);
  const ct_node *source = NULL;
  int32_t which = 0;
  TRY(ct_check_keys(part, WORDS("name", "file", "rectangle", "box", "element")));
  TRY(ct_one_of(part, WORDS("file", "rectangle", "box"), &which, &source));
  const ct_node *element = ct_child(part, "element");
  if (which > 0) return read_grid(source, element, which + 1, mesh);
  REQUIRE_AT(&element->place, !element, "a file has its own elements; remove 'element'");
  return read_file(reading, source, mesh);
}

/* The mesh lives in `arena`. */
static contact_status read_part(const ct_reading *reading, ct_arena *arena, const ct_node *part,
                                contact_mesh **mesh, const char **name) {
  TRY(create_part(reading, part, mesh));
  TRY(ct_defer(arena, destroy_mesh, *mesh));
  return ct_read_text(ct_child(part, "name"), name);
}

static contact_status read_only_part(ct_reading *reading, const ct_node *part) {
  TRY(read_part(reading, reading->kept, part, &reading->input->mesh, &reading->only_part));
  if (!reading->only_part) return CONTACT_OK;
  contact_mesh *mesh = reading->input->mesh;
  const int32_t count = contact_mesh_cells(mesh);
  for (int32_t g = 0; contact_mesh_group(mesh, g, NULL); g++) {
    if (ct_same_name(contact_mesh_group(mesh, g, NULL), reading->only_part)) return CONTACT_OK;
  }
  int32_t *cells = NULL;
  NEW(reading->scratch, cells, count);
  for (int32_t i = 0; i < count; i++) cells[i] = i;
  TRY_AT(&part->place, contact_mesh_add_region(mesh, reading->only_part, count, cells));
  return CONTACT_OK;
}

static contact_status add_part(ct_reading *reading, const ct_node *parts, int32_t index,
                               ct_lookup *names) {
  SCOPE(scratch, parts->place.context);
  const ct_node *entry = &parts->items[index];
  contact_mesh *part = NULL;
  const char *name = NULL;
  TRY(read_part(reading, scratch, entry, &part, &name));
  REQUIRE_AT(&entry->place, name, "one of several parts has no name; give it a 'name'");
  const int32_t twin = ct_lookup_get(names, ct_text_key(name));
  REQUIRE_AT(&entry->place,
             twin < 0 || strcmp(ct_child(&parts->items[twin], "name")->text, name) != 0,
             "two parts are called '%s'; give each its own name", name);
  TRY(ct_lookup_set(reading->scratch, names, ct_text_key(name), index));
  contact_mesh **mesh = &reading->input->mesh;
  if (index == 0) {
    TRY(contact_mesh_create(scratch->context, contact_mesh_dimension(part), mesh));
    TRY(ct_defer(reading->kept, destroy_mesh, *mesh));
  }
  TRY_AT(&entry->place, contact_mesh_add_part(*mesh, part, name));
  return CONTACT_OK;
}

/* Where a mesh file has one name in several dimensions, its reader puts the kind in front. Lists
 * those groups of one `dimension` under their plain names. */
static contact_status list_plain_names(const ct_reading *reading, int32_t dimension,
                                       ct_lookup *groups) {
  const char *kind = ct_entity_kind(dimension);
  const char *group = NULL;
  for (int32_t g = 0; (group = contact_mesh_group(reading->input->mesh, g, NULL)); g++) {
    const char *at = strstr(group, kind);
    if (!at || at[strlen(kind)] != ' ' || (at > group && at[-1] != '.')) continue;
    const char *plain = NULL;
    TRY(ct_format(reading->scratch, &plain, "%.*s%s", (int)(at - group), group,
                  at + strlen(kind) + 1));
    if (ct_lookup_get(groups, ct_name_key(plain)) < 0)
      TRY(ct_lookup_set(reading->scratch, groups, ct_name_key(plain), g));
  }
  return CONTACT_OK;
}

contact_status ct_case_mesh(ct_reading *reading, const ct_node *node) {
  ct_lookup names = {0};
  const int32_t count = ct_entry_count(node);
  REQUIRE_AT(&node->place, count > 0, "'mesh' is empty; give a path, a part or a list of parts");
  if (count == 1) TRY(read_only_part(reading, ct_entry(node, 0)));
  for (int32_t i = 0; count > 1 && i < count; i++) TRY(add_part(reading, node, i, &names));
  reading->dimension = contact_mesh_dimension(reading->input->mesh);
  TRY(list_plain_names(reading, reading->dimension, &reading->regions));
  return list_plain_names(reading, 0, &reading->points);
}

contact_status ct_case_group(const ct_reading *reading, const ct_node *node, const char **name) {
  if (!node) return CONTACT_OK;
  TRY(ct_read_text(node, name));
  const char *part = reading->only_part; /* "part.side" also works when that is the only part. */
  if (part && strncmp(*name, part, strlen(part)) == 0 && (*name)[strlen(part)] == '.') {
    *name += strlen(part) + 1;
  }
  const bool region = ct_same_keyword(node->key, "region");
  if (region || ct_same_keyword(node->key, "point")) {
    const int32_t g =
        ct_lookup_get(region ? &reading->regions : &reading->points, ct_name_key(*name));
    if (g >= 0) *name = contact_mesh_group(reading->input->mesh, g, NULL);
  }
  return CONTACT_OK;
}
