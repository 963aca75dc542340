/* Where an included file is. */
#include <sys/stat.h>

#include "io/deck/cards.h"
#include "io/text/lookup.h"

static contact_status path_beside(ct_arena *arena, const char *neighbour, const char *name,
                                  const char **path) {
  const char *slash = strrchr(neighbour, '/');
  const size_t folder = slash && *name != '/' ? (size_t)(slash + 1 - neighbour) : 0;
  char *joined = NULL;
  NEW(arena, joined, (int64_t)(folder + strlen(name) + 1));
  COPY(joined, neighbour, folder);
  for (size_t i = 0; name[i]; i++) joined[folder + i] = (char)(name[i] == '\\' ? '/' : name[i]);
  *path = joined;
  return CONTACT_OK;
}

contact_status ct_find_included(ct_arena *arena, const char *top, const ct_card *card,
                                const char **path, uint64_t *identity) {
  const char *name = NULL;
  struct stat facts;
  TRY(ct_card_require(card, "INPUT", &name));
  TRY(path_beside(arena, card->place.path, name, path));
  if (stat(*path, &facts) != 0) TRY(path_beside(arena, top, name, path));
  REQUIRE_AT(&card->place, stat(*path, &facts) == 0 && S_ISREG(facts.st_mode),
             "*%s names '%s', but there is no such file beside this one", card->keyword, name);
  *identity = ct_scatter(facts.st_dev) + facts.st_ino;
  return CONTACT_OK;
}
