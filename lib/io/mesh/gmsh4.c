/* MSH 4: nodes and elements come in blocks, one for each entity, and entities are in groups. */
#include <inttypes.h>

#include "io/mesh/gmsh_file.h"

static contact_status read_physicals(ct_gmsh *file, int64_t dimension, bool keep,
                                     ct_entity *entity) {
  if (!keep) return ct_scan_skip_ints(&file->scan, "physical tags", 1);
  int64_t count = 0;
  TRY(ct_scan_count(&file->scan, "physical tags", 1, &count));
  REQUIRE_AT(file->scan.place, count <= CT_MOST_GROUPS,
             "an entity is in more groups than the limit of %d", CT_MOST_GROUPS);
  if (count > 0) NEW(file->draft->arena, entity->groups, count);
  for (; entity->group_count < count; entity->group_count++) {
    int64_t tag = 0;
    TRY(ct_scan_int(&file->scan, &tag));
    TRY(ct_gmsh_group(file, dimension, tag, &entity->groups[entity->group_count]));
  }
  return CONTACT_OK;
}

static contact_status read_entity(ct_gmsh *file, int64_t dimension, bool partitioned) {
  ct_scan *scan = &file->scan;
  int64_t tag = 0;
  int64_t parent_dimension = dimension;
  TRY(ct_scan_int(scan, &tag));
  if (partitioned) {
    int64_t parent = 0;
    TRY(ct_scan_int(scan, &parent_dimension));
    TRY(ct_scan_int(scan, &parent));
    TRY(ct_scan_skip_ints(scan, "partitions", 1));
  }
  double box[6];
  TRY(ct_scan_reals(scan, dimension == 0 && file->version == 41 ? 3 : 6, box));
  /* A cut between partitions carries the tags of the entity that it cuts, but is in no group. */
  ct_entity entity = {0};
  TRY(read_physicals(file, dimension, parent_dimension == dimension, &entity));
  if (dimension > 0) TRY(ct_scan_skip_ints(scan, "bounding entities", 1));
  REQUIRE_AT(scan->place, file->entity_count < INT32_MAX, "there are too many entities");
  RESERVE(file->draft->arena, file->entities, file->entity_count + 1);
  file->entities[file->entity_count] = entity;
  return ct_lookup_set(file->draft->arena, &file->entity_of_tag, ct_gmsh_key(dimension, tag),
                       file->entity_count++);
}

contact_status ct_gmsh4_read_entities(ct_gmsh *file) {
  ct_scan *scan = &file->scan;
  const bool partitioned = strcmp(scan->section, "PartitionedEntities") == 0;
  int64_t counts[4] = {0};
  REQUIRE_AT(scan->place, file->draft->element_count == 0, "$%s must come before $Elements",
             scan->section);
  TRY(ct_gmsh_begin_data(file));
  if (partitioned) {
    int64_t partitions = 0;
    TRY(ct_scan_size(scan, &partitions));
    TRY(ct_scan_skip_ints(scan, "ghost entities", 2));
  }
  for (int32_t d = 0; d < 4; d++) TRY(ct_scan_count(scan, "entities", 5, &counts[d]));
  for (int32_t d = 0; d < 4; d++) {
    for (int64_t i = 0; i < counts[d]; i++) TRY(read_entity(file, d, partitioned));
  }
  return CONTACT_OK;
}

/* Every block starts with its entity. */
static contact_status read_owner(ct_gmsh *file, int64_t *dimension, int64_t *tag) {
  if (file->version == 40) TRY(ct_scan_int(&file->scan, tag));
  TRY(ct_gmsh_read_dimension(file, dimension));
  return file->version == 40 ? CONTACT_OK : ct_scan_int(&file->scan, tag);
}

static contact_status read_node_block(ct_gmsh *file, int64_t *count) {
  ct_scan *scan = &file->scan;
  SCOPE(scratch, scan->place->context);
  int64_t dimension = 0;
  int64_t tag = 0;
  int64_t parametric = 0;
  int64_t *labels = NULL;
  TRY(read_owner(file, &dimension, &tag));
  TRY(ct_scan_int(scan, &parametric));
  TRY(ct_scan_count(scan, "nodes", 4, count));
  NEW(scratch, labels, *count);
  for (int64_t i = 0; file->version == 41 && i < *count; i++) TRY(ct_scan_size(scan, &labels[i]));
  for (int64_t i = 0; i < *count; i++) {
    double x[6] = {0};
    if (file->version == 40) TRY(ct_scan_int(scan, &labels[i]));
    TRY(ct_scan_reals(scan, 3 + (parametric ? dimension : 0), x));
    TRY(ct_draft_add_node(file->draft, labels[i], x));
  }
  return CONTACT_OK;
}

static contact_status read_element_block(ct_gmsh *file, int64_t *count) {
  int64_t dimension = 0;
  int64_t tag = 0;
  const ct_gmsh_type *type = NULL;
  TRY(read_owner(file, &dimension, &tag));
  TRY(ct_gmsh_read_type(file, &type));
  TRY(ct_scan_count(&file->scan, "elements", 1 + ct_draft_nodes_of(type->kind), count));
  const int32_t first = file->draft->element_count;
  for (int64_t i = 0; i < *count; i++) {
    int64_t label = 0;
    TRY(ct_gmsh_read_label(file, &label));
    TRY(ct_gmsh_read_element(file, type, label));
  }
  const int32_t entity = ct_lookup_get(&file->entity_of_tag, ct_gmsh_key(dimension, tag));
  for (int32_t i = 0; entity >= 0 && *count > 0 && i < file->entities[entity].group_count; i++) {
    TRY(ct_draft_join(file->draft, file->entities[entity].groups[i],
                      (ct_draft_run){first, (int32_t)*count}));
  }
  return CONTACT_OK;
}

static contact_status read_blocks(ct_gmsh *file, const char *what,
                                  contact_status (*read_block)(ct_gmsh *, int64_t *)) {
  ct_scan *scan = &file->scan;
  int64_t blocks = 0;
  int64_t announced = 0;
  int64_t found = 0;
  int64_t label_bound = 0;
  TRY(ct_gmsh_begin_data(file));
  TRY(ct_scan_count(scan, "blocks", 4, &blocks));
  TRY(ct_scan_count(scan, what, 2, &announced));
  for (int32_t i = 0; file->version == 41 && i < 2; i++) TRY(ct_scan_size(scan, &label_bound));
  for (int64_t i = 0; i < blocks; i++) {
    int64_t count = 0;
    TRY(read_block(file, &count));
    found += count;
  }
  REQUIRE_AT(scan->place, found == announced,
             "$%s announces %" PRId64 " %s but holds %" PRId64 "; the file is damaged",
             scan->section, announced, what, found);
  return CONTACT_OK;
}

contact_status ct_gmsh4_read_nodes(ct_gmsh *file) {
  return read_blocks(file, "nodes", read_node_block);
}

contact_status ct_gmsh4_read_elements(ct_gmsh *file) {
  return read_blocks(file, "elements", read_element_block);
}
