/* The sections of an MSH file, and the names of its groups. */
#include "io/mesh/gmsh.h"

#include <inttypes.h>

#include "core/text.h"
#include "io/mesh/gmsh_file.h"
#include "io/text/encoding.h"

bool ct_gmsh_recognise(const char *start) { return *start == '$'; }

static contact_status read_byte_order(ct_gmsh *file, int64_t size_bytes) {
  ct_scan *scan = &file->scan;
  int64_t one = 0;
  REQUIRE_AT(scan->place, size_bytes == 8 || (size_bytes == 4 && file->version != 2),
             "binary numbers of %" PRId64 " bytes are not supported; save the mesh as ASCII",
             size_bytes);
  scan->size_bytes = (int32_t)size_bytes;
  scan->swapped = false;
  TRY(ct_gmsh_begin_data(file));
  TRY(ct_scan_int(scan, &one));
  REQUIRE_AT(scan->place, one == 1 || one == 1 << 24, "the mark of the byte order is damaged");
  scan->swapped = one != 1;
  scan->place->line = 0;
  return CONTACT_OK;
}

static contact_status read_format(ct_gmsh *file) {
  ct_scan *scan = &file->scan;
  double version = 0;
  int64_t binary = 0;
  int64_t size_bytes = 0;
  TRY(ct_scan_reals(scan, 1, &version));
  if (!(version >= 2 && version < 3) && version != 4 && version != 4.1) {
    return FAIL_AT(scan->place, CONTACT_ERROR_UNSUPPORTED,
                   "MSH version %g is not supported; save the mesh as version 2.2 or 4.1", version);
  }
  file->version = version < 3 ? 2 : (int32_t)lround(10 * version);
  TRY(ct_scan_int(scan, &binary));
  TRY(ct_scan_int(scan, &size_bytes));
  file->binary = binary != 0;
  return file->binary ? read_byte_order(file, size_bytes) : CONTACT_OK;
}

static contact_status read_names(ct_gmsh *file) {
  int64_t count = 0;
  TRY(ct_scan_count(&file->scan, "names", 3, &count));
  for (int64_t i = 0; i < count; i++) {
    int64_t dimension = 0;
    int64_t tag = 0;
    int32_t group = 0;
    TRY(ct_gmsh_read_dimension(file, &dimension));
    TRY(ct_scan_int(&file->scan, &tag));
    TRY(ct_gmsh_group(file, dimension, tag, &group));
    ct_bytes name = ct_scan_name(&file->scan, file->draft->arena);
    if (!name.data) return CONTACT_ERROR_MEMORY;
    TRY(ct_decode_legacy(file->draft->arena, *file->scan.place, &name));
    if (name.size > 0) file->draft->groups[group].name = name.data;
  }
  return CONTACT_OK;
}

static const struct section {
  const char *name;
  contact_status (*read[2])(ct_gmsh *file); /* In version 2, and in version 4. */
} sections[] = {{"PhysicalNames", {read_names, read_names}},
                {"Entities", {NULL, ct_gmsh4_read_entities}},
                {"PartitionedEntities", {NULL, ct_gmsh4_read_entities}},
                {"Nodes", {ct_gmsh2_read_nodes, ct_gmsh4_read_nodes}},
                {"ParametricNodes", {ct_gmsh2_read_nodes, NULL}},
                {"Elements", {ct_gmsh2_read_elements, ct_gmsh4_read_elements}}};

static contact_status read_section(ct_gmsh *file) {
  ct_scan *scan = &file->scan;
  if (strcmp(scan->section, "MeshFormat") == 0) return read_format(file);
  if (strcmp(scan->section, "NOD") == 0) {
    return FAIL_AT(scan->place, CONTACT_ERROR_UNSUPPORTED,
                   "MSH version 1 is not supported; save the mesh as version 2.2 or 4.1");
  }
  for (const struct section *known = sections; known < sections + COUNT_OF(sections); known++) {
    if (strcmp(scan->section, known->name) != 0) continue;
    REQUIRE_AT(scan->place, file->version, "$MeshFormat must come before $%s", known->name);
    if (known->read[file->version != 2]) return known->read[file->version != 2](file);
  }
  ct_scan_skip_section(scan);
  return CONTACT_OK;
}

/* Whether an unnamed boundary or node set of a higher dimension has the same number. */
static bool number_is_taken(const ct_gmsh *file, ct_physical physical) {
  for (int32_t higher = physical.dimension + 1; higher < file->draft->dimension; higher++) {
    const int32_t rival = ct_lookup_get(&file->group_of_tag, ct_gmsh_key(higher, physical.tag));
    if (rival >= 0 && !file->draft->groups[rival].name) return true;
  }
  return false;
}

/* Gmsh keeps each dimension apart, but here groups of one name merge, and a support on a boundary
 * would then hold a whole region. So a group steps aside by taking its kind into its name. */
static contact_status name_groups(ct_gmsh *file, int32_t dimension, ct_lookup *names) {
  ct_draft *draft = file->draft;
  const char *kind = ct_entity_kind(dimension);
  for (int32_t g = 0; g < draft->group_count; g++) {
    const ct_physical physical = file->physicals[g];
    const char **name = &draft->groups[g].name;
    if (physical.dimension != dimension) continue;
    bool taken = !*name && number_is_taken(file, physical);
    if (!*name) TRY(ct_format(draft->arena, name, "%" PRId64, physical.tag));
    if (dimension == draft->dimension) taken = ct_lookup_get(names, ct_text_key(*name)) >= 0;
    if (taken) TRY(ct_format(draft->arena, name, "%s %s", kind, *name));
    if (dimension < draft->dimension)
      TRY(ct_lookup_set(draft->arena, names, ct_text_key(*name), g));
  }
  return CONTACT_OK;
}

static contact_status read_sections(ct_gmsh *file) {
  TRY(ct_scan_open(&file->scan));
  while (*file->scan.section) {
    TRY(read_section(file));
    TRY(ct_scan_close(&file->scan));
    TRY(ct_scan_open(&file->scan));
  }
  return CONTACT_OK;
}

contact_status ct_gmsh_read(ct_draft *draft, ct_bytes file) {
  ct_gmsh gmsh = {.draft = draft,
                  .scan = {.place = &draft->place, .at = file.data, .end = file.data + file.size}};
  draft->place.line = 1;
  const contact_status status = read_sections(&gmsh);
  contact_context *context = draft->place.context;
  const bool windows = file.data[strcspn(file.data, "\r\n")] == '\r';
  REQUIRE(context, status != CONTACT_ERROR_INPUT || !gmsh.binary || !windows,
          "%s; if this binary file was copied as text, as Git may do, copy it again unchanged",
          contact_context_message(context));
  TRY(status);
  if (draft->group_count > 0 && draft->memberships == 0) {
    contact_context_log(context, CONTACT_LOG_WARNING,
                        "%s: no element is in a physical group; with Mesh.SaveAll, use MSH 4.1",
                        draft->place.path);
  }
  ct_lookup names = {0};
  for (int32_t d = 0; d <= 3; d++) TRY(name_groups(&gmsh, d, &names));
  return CONTACT_OK;
}
