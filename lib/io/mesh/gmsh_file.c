#include "io/mesh/gmsh_file.h"

#include <inttypes.h>
#include <stdlib.h>

static const int8_t tet_order[] = {0, 1, 2, 3, 4, 5, 6, 7, 9, 8};
static const int8_t wedge_order[] = {0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11};
static const int8_t hex_order[] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  11, 13, 9,  16, 18,
                                   19, 17, 10, 12, 14, 15, 22, 23, 21, 24, 20, 25, 26};

static const ct_gmsh_type types[] = {{15, CT_POINT, 0, NULL},
                                     {1, CONTACT_LINE2, 1, NULL},
                                     {8, CONTACT_LINE3, 1, NULL},
                                     {2, CONTACT_TRI3, 2, NULL},
                                     {9, CONTACT_TRI6, 2, NULL},
                                     {3, CONTACT_QUA4, 2, NULL},
                                     {16, CONTACT_QUA8, 2, NULL},
                                     {10, CONTACT_QUA9, 2, NULL},
                                     {4, CONTACT_TET4, 3, NULL},
                                     {11, CONTACT_TET10, 3, tet_order},
                                     {5, CONTACT_HEX8, 3, NULL},
                                     {17, CONTACT_HEX20, 3, hex_order},
                                     {12, CONTACT_HEX27, 3, hex_order},
                                     {6, CONTACT_WEDGE6, 3, NULL},
                                     {18, CONTACT_WEDGE15, 3, wedge_order}};

static const char *why_unsupported(int64_t number) {
  if (number == 7 || number == 14 || number == 19) {
    return "pyramids are not supported; mesh with tetrahedra, hexahedra and wedges";
  }
  if (number == 13) {
    return "wedges of 18 nodes are not supported; set Mesh.SecondOrderIncomplete = 1";
  }
  if (number >= 20 && number <= 137) {
    return "elements of order 3 or more, and polygons, are not supported; mesh with order 1 or 2";
  }
  return "this type is not supported";
}

contact_status ct_gmsh_read_type(ct_gmsh *file, const ct_gmsh_type **type) {
  int64_t number = 0;
  TRY(ct_scan_int(&file->scan, &number));
  for (*type = types; *type < types + COUNT_OF(types); ++*type) {
    if ((*type)->number == number) return CONTACT_OK;
  }
  return FAIL_AT(file->scan.place, CONTACT_ERROR_UNSUPPORTED, "element type %" PRId64 ": %s",
                 number, why_unsupported(number));
}

contact_status ct_gmsh_begin_data(ct_gmsh *file) {
  TRY(ct_scan_end_line(&file->scan));
  file->scan.binary = file->binary;
  return CONTACT_OK;
}

contact_status ct_gmsh_read_dimension(ct_gmsh *file, int64_t *dimension) {
  TRY(ct_scan_int(&file->scan, dimension));
  REQUIRE_AT(file->scan.place, *dimension >= 0 && *dimension <= 3,
             "$%s has the dimension %" PRId64 "; it must be from 0 to 3", file->scan.section,
             *dimension);
  return CONTACT_OK;
}

contact_status ct_gmsh_read_label(ct_gmsh *file, int64_t *label) {
  return file->version == 41 ? ct_scan_size(&file->scan, label) : ct_scan_int(&file->scan, label);
}

contact_status ct_gmsh_read_element(ct_gmsh *file, const ct_gmsh_type *type, int64_t label) {
  const int32_t count = ct_draft_nodes_of(type->kind);
  const int64_t line = file->scan.place->line;
  int64_t theirs[CT_MOST_ELEMENT_NODES] = {0};
  int64_t ours[CT_MOST_ELEMENT_NODES] = {0};
  for (int32_t i = 0; i < count; i++) TRY(ct_gmsh_read_label(file, &theirs[i]));
  const ct_place start = {file->scan.place->context, file->scan.place->path, line};
  REQUIRE_AT(&start, file->scan.place->line == line,
             "element %" PRId64 " has fewer than the %d nodes of its type", label, count);
  for (int32_t i = 0; i < count; i++) ours[i] = theirs[type->order ? type->order[i] : i];
  TRY(ct_draft_add_element(file->draft, type->kind, label, ours));
  return ct_scan_end_line(&file->scan);
}

contact_status ct_gmsh_group(ct_gmsh *file, int64_t dimension, int64_t tag, int32_t *group) {
  const uint64_t key = ct_gmsh_key(dimension, llabs(tag));
  *group = ct_lookup_get(&file->group_of_tag, key);
  if (*group >= 0) return CONTACT_OK;
  TRY(ct_draft_add_group(file->draft, group));
  RESERVE(file->draft->arena, file->physicals, *group + 1);
  file->physicals[*group] = (ct_physical){(int32_t)dimension, llabs(tag)};
  return ct_lookup_set(file->draft->arena, &file->group_of_tag, key, *group);
}
