#include "io/text/lookup.h"

typedef struct ct_lookup_slot {
  uint64_t key;
  int64_t index_from_1; /* 0 in an empty slot. */
} ct_lookup_slot;

uint64_t ct_scatter(uint64_t number) {
  for (int32_t round = 0; round < 2; round++) {
    number = (number ^ number >> 32U) * 0x9E3779B97F4A7C15U + 1;
  }
  return number ^ number >> 32U;
}

uint64_t ct_text_key(const char *text) {
  uint64_t key = 0;
  for (; *text; text++) key = ct_scatter(key ^ (uint8_t)*text);
  return key;
}

uint64_t ct_name_key(const char *name) {
  uint64_t key = 0;
  for (; *name; name++)
    key = ct_scatter(key ^ (uint8_t)(*name >= 'A' && *name <= 'Z' ? *name - 'A' + 'a' : *name));
  return key;
}

/* The slot that holds `key`, or the empty one where it belongs. */
static ct_lookup_slot *slot_for(const ct_lookup *lookup, uint64_t key) {
  const uint64_t mask = (uint64_t)lookup->capacity - 1;
  /* Runs of eight keys stay together, which spares the cache when labels are consecutive. */
  for (uint64_t at = ct_scatter(key >> 3U) + (key & 7U);; at++) {
    ct_lookup_slot *slot = &lookup->slots[at & mask];
    if (slot->index_from_1 == 0 || slot->key == key) return slot;
  }
}

int32_t ct_lookup_get(const ct_lookup *lookup, uint64_t key) {
  return lookup->count ? (int32_t)(slot_for(lookup, key)->index_from_1 - 1) : -1;
}

static contact_status grow(ct_arena *arena, ct_lookup *lookup) {
  ct_lookup grown = {.capacity = MAX(2 * lookup->capacity, 64), .count = lookup->count};
  NEW(arena, grown.slots, grown.capacity);
  for (int64_t i = 0; i < lookup->capacity; i++) {
    if (lookup->slots[i].index_from_1) *slot_for(&grown, lookup->slots[i].key) = lookup->slots[i];
  }
  ct_free(arena, lookup->slots);
  *lookup = grown;
  return CONTACT_OK;
}

contact_status ct_lookup_set(ct_arena *arena, ct_lookup *lookup, uint64_t key, int32_t index) {
  if (2 * lookup->count >= lookup->capacity) TRY(grow(arena, lookup));
  ct_lookup_slot *slot = slot_for(lookup, key);
  lookup->count += slot->index_from_1 == 0;
  *slot = (ct_lookup_slot){key, (int64_t)index + 1};
  return CONTACT_OK;
}
