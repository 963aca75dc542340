/* The layout of a triangular factor in dense panels, which Cholesky and LU share. */
#ifndef CT_SUPERNODES_H
#define CT_SUPERNODES_H

#include "core/base.h"

/* A run of columns with one list of rows, stored column after column. What lies above its diagonal
 * means nothing. */
typedef struct ct_supernode {
  int32_t first, width, height;
  bool shared;   /* Whether it is in no branch. */
  int32_t *row;  /* Rising; the first `width` are its own columns. */
  int64_t value; /* Where its panel starts. */
} ct_supernode;

/* A subtree of the elimination tree, as a run of supernodes. No branch depends on another. */
typedef struct ct_branch {
  int32_t begin, end;
} ct_branch;

typedef struct ct_supernodes {
  int32_t order, count;
  ct_supernode *node;
  int32_t *owner;       /* The supernode of each column. */
  int64_t rows, values; /* In all. The lists of rows follow each other, as do the panels. */
  int32_t widest;
  double flops;     /* Of a Cholesky factorisation. */
  int32_t branches; /* None in a small factor. */
  ct_branch *branch;
} ct_supernodes;

/* Threads gain little on less than a few milliseconds of work, and on a busy machine lose much. */
static inline int32_t ct_supernodes_threads(const ct_supernodes *nodes,
                                            const contact_context *owner) {
  return nodes->values < 1000000 ? 1 : contact_context_threads(owner);
}

/* The lower triangle of a pattern by columns, in the order of elimination; rows may come in any
 * order. If `first` is set, index b stands for the unknowns from first[b] up to first[b + 1]. */
typedef struct ct_pattern {
  int32_t size;
  const int64_t *start;
  const int32_t *row, *first;
} ct_pattern;

/* Joining a child to its parent stores zeros and works on them, but saves scattering the child's
 * update, and the overhead of a supernode. The prices are in flops. */
typedef struct ct_panel_shape {
  int32_t widest;
  double scattered; /* For each number of an update. */
  double overhead;
} ct_panel_shape;

/* For the built-in kernel, which scatters from its registers. */
static inline ct_panel_shape ct_builtin_shape(int32_t widest) {
  return (ct_panel_shape){.widest = widest, .scattered = 20, .overhead = 6000};
}

/* No supernode is wider than shape.widest, or parts a block, which must not be wider itself. */
contact_status ct_supernodes_analyse(ct_arena *arena, const ct_pattern *pattern,
                                     ct_panel_shape shape, ct_supernodes *out);

/* The first of a supernode's rows, from its position `from` on, that is not less than `row`. */
static inline int32_t ct_supernode_find(const ct_supernode *s, int32_t from, int32_t row) {
  for (int32_t to = s->height; from < to;) {
    const int32_t middle = from + (to - from) / 2;
    if (s->row[middle] < row) {
      from = middle + 1;
    } else {
      to = middle;
    }
  }
  return from;
}

/* Where those rows of `s` end that are columns of the same supernode as its row at `begin`. */
static inline int32_t ct_update_end(const ct_supernodes *nodes, const ct_supernode *s,
                                    int32_t begin) {
  const ct_supernode *target = &nodes->node[nodes->owner[s->row[begin]]];
  return ct_supernode_find(s, begin, target->first + target->width);
}

#endif
