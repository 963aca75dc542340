/* A growing list of nodes, cells or faces. Start with all zeros. */
#ifndef CT_LIST_H
#define CT_LIST_H

#include "core/base.h"

typedef struct ct_list {
  int32_t count;
  int32_t *item;
} ct_list;

contact_status ct_list_add(ct_arena *arena, ct_list *list, int32_t item);

/* Sorts a list, and drops its repeats. */
void ct_list_sort(ct_list *list);

#endif
