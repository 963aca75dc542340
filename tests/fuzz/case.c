/* Any bytes as a case file. What follows the first byte 1 is a setting, as for --set. The only
 * other file that exists is the mesh a.msh. */
#include <errno.h>
#include <unistd.h>

#include "fuzz.h"

enum { MOST_CELLS = 64, SETTING_MARK = 1 };

static const char square[] =
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n2\n1 1 \"bottom\"\n1 2 \"top\"\n"
    "$EndPhysicalNames\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes\n$Elements\n4\n"
    "1 1 2 1 1 1 2\n2 1 2 2 2 3 4\n3 3 2 1 1 1 2 3 4\n4 15 2 1 1 1\n$EndElements\n";

static const uint8_t *input;
static size_t input_size;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
__typeof__(access) __wrap_access;
__typeof__(contact_mesh_create_grid) __wrap_contact_mesh_create_grid,
    __real_contact_mesh_create_grid;

int __wrap_access(const char *path, int mode) {
  (void)mode;
  errno = ENOENT;
  return strcmp(path, "a.msh") == 0 ? 0 : -1;
}

contact_status __wrap_ct_load(ct_arena *arena, const char *path, int64_t limit, ct_bytes *bytes) {
  (void)limit;
  if (strcmp(path, "a.msh") == 0) return as_file(arena, square, strlen(square), bytes);
  REQUIRE(arena->context, strcmp(path, "case.yaml") == 0, "%s: cannot open the file", path);
  return as_file(arena, input, input_size, bytes);
}

contact_status __wrap_contact_mesh_create_grid(contact_context *context, contact_cell kind,
                                               const double *low, const double *high,
                                               const int32_t *cells, contact_mesh **out) {
  double count = 1;
  for (int32_t k = 0; k < contact_cell_dimension(kind); k++) count *= cells[k];
  REQUIRE(context, count <= MOST_CELLS, "too many cells for a fuzzer");
  return __real_contact_mesh_create_grid(context, kind, low, high, cells, out);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  contact_context *context = fresh_context();
  const uint8_t *mark = memchr(data, SETTING_MARK, size);
  input = data;
  input_size = mark ? (size_t)(mark - data) : size;
  char *setting = mark ? strndup((const char *)mark + 1, size - input_size - 1) : NULL;
  const char *const settings[] = {setting, NULL};
  contact_case *read = NULL;
  const contact_status status = contact_case_read(
      context, "case.yaml", &CONTACT_STRUCT(contact_overrides, .settings = settings), &read);
  expect_verdict(context, status);
  EXPECT((contact_case_model(read) != NULL) == (status == CONTACT_OK));
  contact_case_destroy(read);
  free(setting);
  contact_context_destroy(context);
  return 0;
}
