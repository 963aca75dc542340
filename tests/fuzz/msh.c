/* Any bytes as a Gmsh file. A mesh that is accepted must be whole. */
#include "fuzz.h"

static const uint8_t *input;
static size_t input_size;

/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's name */
contact_status __wrap_ct_load(ct_arena *arena, const char *path, int64_t limit, ct_bytes *bytes) {
  (void)limit;
  REQUIRE(arena->context, strcmp(path, "a.msh") == 0, "%s: cannot open the file", path);
  return as_file(arena, input, input_size, bytes);
}

static void expect_whole(const contact_mesh *mesh) {
  const int32_t nodes = contact_mesh_nodes(mesh);
  const int32_t dimension = contact_mesh_dimension(mesh);
  EXPECT(contact_mesh_cells(mesh) > 0);
  for (int32_t i = 0; i < dimension * nodes; i++) {
    EXPECT(isfinite(contact_mesh_coordinates(mesh)[i]));
  }
  for (int32_t c = 0; c < contact_mesh_cells(mesh); c++) {
    contact_cell kind = CONTACT_TRI3;
    const int32_t *node = contact_mesh_cell(mesh, c, &kind);
    EXPECT(contact_cell_dimension(kind) == dimension);
    for (int32_t i = 0; i < contact_cell_nodes(kind); i++) EXPECT(node[i] >= 0 && node[i] < nodes);
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  /* That might be a deck, which looks for the files that it includes. */
  if (memchr(data, '*', size) && data[0] != '$') return 0;
  contact_context *context = fresh_context();
  contact_mesh *mesh = NULL;
  input = data;
  input_size = size;
  const contact_status status = contact_mesh_read(context, "a.msh", &mesh);
  expect_verdict(context, status);
  EXPECT((mesh != NULL) == (status == CONTACT_OK));
  if (mesh) expect_whole(mesh);
  contact_mesh_destroy(mesh);
  contact_context_destroy(context);
  return 0;
}
