#include "io/deck/read.h"

#include "core/text.h"

bool ct_is_deck(const char *path) {
  const char *dot = strrchr(path, '.');
  return dot && ct_same_name(dot, ".inp");
}

contact_status ct_deck_read(ct_arena *kept, const char *path, contact_case *input) {
  (void)input;
  return FAIL(kept->context, CONTACT_ERROR_UNSUPPORTED,
              "%s: this kind of file is not supported; write a case in YAML or JSON", path);
}
