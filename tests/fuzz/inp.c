/* Any bytes as an .inp file, both as a mesh and as a deck. What follows the first byte 1 is the
 * file b.inp, the only one that can be included. */
#include "fuzz/fuzz.h"
#include "io/deck/cards.h"

enum { FILE_MARK = 1 };

static const uint8_t *file[2];
static size_t file_size[2];

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
__typeof__(ct_find_included) __wrap_ct_find_included;

contact_status __wrap_ct_find_included(ct_arena *arena, const char *top, const ct_card *card,
                                       const char **path, uint64_t *identity) {
  (void)top;
  TRY(ct_card_require(card, "INPUT", path));
  REQUIRE(arena->context, file[1] && strcmp(*path, "b.inp") == 0, "there is no such file");
  *identity = 1;
  return CONTACT_OK;
}

contact_status __wrap_ct_load(ct_arena *arena, const char *path, int64_t limit, ct_bytes *bytes) {
  (void)limit;
  const bool included = strcmp(path, "b.inp") == 0;
  return as_file(arena, file[included], file_size[included], bytes);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  contact_context *context = fresh_context();
  const uint8_t *mark = memchr(data, FILE_MARK, size);
  file[0] = data;
  file_size[0] = mark ? (size_t)(mark - data) : size;
  file[1] = mark ? mark + 1 : NULL;
  file_size[1] = mark ? size - file_size[0] - 1 : 0;

  contact_case *deck = NULL;
  const contact_status status = contact_case_read(context, "a.inp", NULL, &deck);
  expect_verdict(context, status);
  EXPECT((contact_case_model(deck) != NULL) == (status == CONTACT_OK));
  contact_case_destroy(deck);

  contact_mesh *mesh = NULL;
  if (status != CONTACT_OK) expect_verdict(context, contact_mesh_read(context, "a.inp", &mesh));
  contact_mesh_destroy(mesh);
  contact_context_destroy(context);
  return 0;
}
