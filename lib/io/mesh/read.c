#include <contact/io.h>

#include "io/deck/geometry.h"
#include "io/mesh/gmsh.h"
#include "io/text/encoding.h"

static contact_status read_gmsh(ct_draft *draft, ct_bytes file, contact_mesh **mesh) {
  TRY(ct_gmsh_read(draft, file));
  return ct_draft_finish(draft, mesh);
}

static const struct format {
  bool (*recognise)(const char *start);
  contact_status (*read)(ct_draft *draft, ct_bytes file, contact_mesh **mesh);
} formats[] = {{ct_gmsh_recognise, read_gmsh}, {ct_inp_recognise, ct_inp_read_mesh}};

static contact_status read_file(ct_draft *draft, contact_mesh **mesh) {
  ct_bytes file = {0};
  TRY(ct_load(draft->arena, draft->place.path, INT64_MAX, &file));
  TRY(ct_decode_wide(draft->arena, &file));
  const char *start = file.data + strspn(file.data, " \t\r\n");
  REQUIRE_AT(&draft->place, start < file.data + file.size, "the file is empty");
  for (int32_t i = 0; i < COUNT_OF(formats); i++) {
    if (formats[i].recognise(start)) return formats[i].read(draft, file, mesh);
  }
  return FAIL_AT(&draft->place, CONTACT_ERROR_UNSUPPORTED,
                 "this is not a mesh in a supported format; save it as Gmsh MSH 2 or 4, "
                 "or as an Abaqus or CalculiX .inp file");
}

contact_status contact_mesh_read(contact_context *context, const char *path, contact_mesh **out) {
  BEGIN_CREATE(context, out);
  REQUIRE(context, path, "the path of the mesh is NULL");
  SCOPE(scratch, context);
  ct_draft draft = {.arena = scratch, .place = {context, path, 0}};
  const contact_status status = read_file(&draft, out);
  if (status != CONTACT_OK) {
    contact_mesh_destroy(*out);
    *out = NULL;
  }
  return status;
}
