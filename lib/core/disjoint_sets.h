/* Disjoint sets. parent[i] starts as i, and the root of a set is its lowest member. */
#ifndef CT_DISJOINT_SETS_H
#define CT_DISJOINT_SETS_H

#include "core/base.h"

static inline int32_t ct_set_of(int32_t *parent, int32_t member) {
  while (parent[member] != member) member = parent[member] = parent[parent[member]];
  return member;
}

static inline void ct_sets_join(int32_t *parent, int32_t a, int32_t b) {
  if (parent[a] == parent[b]) return;
  a = ct_set_of(parent, a);
  b = ct_set_of(parent, b);
  parent[MAX(a, b)] = MIN(a, b);
}

#endif
