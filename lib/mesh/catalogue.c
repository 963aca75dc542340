#include "mesh/catalogue.h"

#include "core/text.h"

typedef struct ct_named {
  const char *name; /* NULL in an empty slot. */
  int32_t index;
} ct_named;

/* FNV-1a, with the bit set that tells small letters from capitals. */
static int64_t hash_of(const char *name) {
  uint32_t hash = 2166136261U;
  for (; *name; name++) hash = (hash ^ ((unsigned char)*name | 0x20U)) * 16777619U;
  return hash;
}

void ct_catalogue_add(ct_catalogue *names, const char *name, int32_t index) {
  int64_t at = hash_of(name);
  while (names->slot[at % names->slots].name) at++;
  names->slot[at % names->slots] = (ct_named){name, index};
  names->count++;
}

contact_status ct_catalogue_reserve(ct_arena *arena, ct_catalogue *names, int32_t more) {
  if (2 * (names->count + more) <= names->slots) return CONTACT_OK;
  ct_catalogue grown = {.slots = 4 * (names->count + more) + 31};
  NEW(arena, grown.slot, grown.slots);
  for (int64_t k = 0; k < names->slots; k++) {
    if (names->slot[k].name) ct_catalogue_add(&grown, names->slot[k].name, names->slot[k].index);
  }
  ct_free(arena, names->slot);
  *names = grown;
  return CONTACT_OK;
}

static const ct_named *next_entry(const ct_catalogue *names, const char *name, int64_t *cursor) {
  for (const int64_t hash = hash_of(name); names->slots > 0;) {
    const ct_named *entry = &names->slot[(hash + (*cursor)++) % names->slots];
    if (!entry->name) break;
    if (ct_same_name(entry->name, name)) return entry;
  }
  return NULL;
}

int32_t ct_catalogue_next(const ct_catalogue *names, const char *name, int64_t *cursor) {
  const ct_named *entry = next_entry(names, name, cursor);
  return entry ? entry->index : -1;
}

int32_t ct_catalogue_find(const ct_catalogue *names, const char *name) {
  int64_t cursor = 0;
  for (const ct_named *entry; (entry = next_entry(names, name, &cursor));) {
    if (strcmp(entry->name, name) == 0) return entry->index;
  }
  return -1;
}
