#include <contact/io.h>

#include "io/mesh/gmsh.h"
#include "io/text/encoding.h"

static const struct format {
  bool (*recognise)(const char *start);
  contact_status (*read)(ct_draft *draft, ct_bytes file);
} formats[] = {{ct_gmsh_recognise, ct_gmsh_read}};

static contact_status read_draft(ct_draft *draft) {
  ct_bytes file = {0};
  TRY(ct_load(draft->arena, draft->place.path, INT64_MAX, &file));
  TRY(ct_decode_wide(draft->arena, &file));
  const char *start = file.data + strspn(file.data, " \t\r\n");
  REQUIRE_AT(&draft->place, start < file.data + file.size, "the file is empty");
  for (int32_t i = 0; i < COUNT_OF(formats); i++) {
    if (formats[i].recognise(start)) return formats[i].read(draft, file);
  }
  return FAIL_AT(&draft->place, CONTACT_ERROR_UNSUPPORTED,
                 "this is not a mesh in a supported format; save it as Gmsh MSH 2 or 4");
}

contact_status contact_mesh_read(contact_context *context, const char *path, contact_mesh **out) {
  BEGIN_CREATE(context, out);
  REQUIRE(context, path, "the path of the mesh is NULL");
  SCOPE(scratch, context);
  ct_draft draft = {.arena = scratch, .place = {context, path, 0}};
  TRY(read_draft(&draft));
  const contact_status status = ct_draft_finish(&draft, out);
  if (status != CONTACT_OK) {
    contact_mesh_destroy(*out);
    *out = NULL;
  }
  return status;
}
