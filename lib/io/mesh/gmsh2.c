/* MSH 2: flat lists, in which an element is repeated for each of its physical groups. */
#include "io/mesh/gmsh_file.h"

static contact_status read_node(ct_gmsh *file, bool parametric) {
  ct_scan *scan = &file->scan;
  int64_t label = 0;
  double x[3] = {0};
  TRY(ct_scan_int(scan, &label));
  TRY(ct_scan_reals(scan, 3, x));
  TRY(ct_draft_add_node(file->draft, label, x));
  if (parametric) {
    int64_t dimension = 0;
    int64_t entity = 0;
    TRY(ct_gmsh_read_dimension(file, &dimension));
    TRY(ct_scan_int(scan, &entity));
    TRY(ct_scan_reals(scan, dimension % 3, x)); /* A volume has no parameters. */
  }
  return ct_scan_end_line(scan);
}

contact_status ct_gmsh2_read_nodes(ct_gmsh *file) {
  const bool parametric = strcmp(file->scan.section, "ParametricNodes") == 0;
  int64_t count = 0;
  TRY(ct_scan_count(&file->scan, "nodes", 4, &count));
  TRY(ct_gmsh_begin_data(file));
  for (int64_t i = 0; i < count; i++) TRY(read_node(file, parametric));
  return CONTACT_OK;
}

/* Reads an element from its tags on. The first tag is its physical group, or 0. */
static contact_status read_tagged(ct_gmsh *file, const ct_gmsh_type *type, int64_t label,
                                  int64_t tags) {
  int64_t physical = 0;
  int64_t other = 0;
  TRY(ct_scan_check_count(&file->scan, "tags", tags, 1));
  for (int64_t i = 0; i < tags; i++) TRY(ct_scan_int(&file->scan, i == 0 ? &physical : &other));
  TRY(ct_gmsh_read_element(file, type, label));
  if (physical == 0) return CONTACT_OK;
  int32_t group = 0;
  TRY(ct_gmsh_group(file, type->dimension, physical, &group));
  return ct_draft_join(file->draft, group, (ct_draft_run){file->draft->element_count - 1, 1});
}

/* Reads one line of text, or one binary block, and counts its elements off. */
static contact_status read_some_elements(ct_gmsh *file, int64_t *left) {
  ct_scan *scan = &file->scan;
  const ct_gmsh_type *type = NULL;
  int64_t label = 0;
  int64_t count = 1;
  int64_t tags = 0;
  if (!file->binary) TRY(ct_scan_int(scan, &label));
  TRY(ct_gmsh_read_type(file, &type));
  if (file->binary) TRY(ct_scan_int(scan, &count));
  TRY(ct_scan_int(scan, &tags));
  REQUIRE_AT(scan->place, count >= 0 && count <= *left,
             "a block of $Elements does not fit the section's count; the file is damaged");
  *left -= count;
  for (int64_t i = 0; i < count; i++) {
    if (file->binary) TRY(ct_scan_int(scan, &label));
    TRY(read_tagged(file, type, label, tags));
  }
  return CONTACT_OK;
}

contact_status ct_gmsh2_read_elements(ct_gmsh *file) {
  int64_t left = 0;
  file->draft->repeats = true;
  TRY(ct_scan_count(&file->scan, "elements", 2, &left));
  TRY(ct_gmsh_begin_data(file));
  while (left > 0) TRY(read_some_elements(file, &left));
  return CONTACT_OK;
}
