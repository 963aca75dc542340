#include "mesh/list.h"

#include "linalg/sparse.h"

contact_status ct_list_add(ct_arena *arena, ct_list *list, int32_t item) {
  REQUIRE(arena->context, list->count < INT32_MAX, "a list has too many members");
  RESERVE(arena, list->item, list->count + 1);
  list->item[list->count++] = item;
  return CONTACT_OK;
}

void ct_list_sort(ct_list *list) { list->count = ct_sort_unique(list->count, list->item); }
