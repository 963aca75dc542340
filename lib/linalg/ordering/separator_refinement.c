/* The smallest separator within a band round a given one. By Menger's theorem it takes one site
 * from each of the most paths that cross the band and share no site; these are found by
 * augmentation. In a mesh it runs along the faces of cells, which is far thinner than a layer of
 * quadratic cells. */
#include "linalg/ordering/separator_refinement.h"

/* In `from`: on no path, or first on one. */
enum { FREE = -1, FIRST = -2 };

/* On each side, the band has up to this many sites for each of the separator. */
static const double WIDTH = 2.5;

typedef struct node {
  int32_t site;
  int32_t depth;            /* Layers from the old separator; negative on the left. */
  int32_t from;             /* The node before this one on its path. */
  int32_t entered, left_in; /* The last pass that came into this node, and that went out of it. */
  bool shore[2];            /* Whether it touches what is beyond the band on each side. */
} node;

typedef struct band {
  int32_t count, pass;
  ct_side source; /* Paths run from this side to the other. */
  node *node;
  int64_t *start;
  int32_t
      *neighbour; /* Each list has those nearer the right first, and ends with the node itself. */
  struct step {
    int32_t entered, at;
    int64_t edge;
  } * stack;
} band;

/* `number` is 1 + the node of each site in the band. */
static contact_status grow(ct_arena *arena, const ct_region *r, int32_t *number, band *b) {
  int32_t size[3] = {0};
  int32_t room[3] = {0};
  for (int32_t i = 0; i < r->count; i++) size[r->side[i]]++;
  for (int32_t k = 0; k < 2; k++) room[k] = (int32_t)MIN(WIDTH * size[CT_SEPARATOR], 0.5 * size[k]);
  NEW(arena, b->node, size[CT_SEPARATOR] + room[CT_LEFT] + room[CT_RIGHT]);
  for (int32_t i = 0; i < r->count; i++) {
    if (r->side[i] != CT_SEPARATOR) continue;
    b->node[b->count] = (node){.site = i, .from = FREE};
    number[i] = ++b->count;
  }
  for (int32_t u = 0; u < b->count; u++) {
    FOR_NEIGHBOURS(j, r, b->node[u].site) {
      if (number[j]) continue;
      if (room[r->side[j]]-- <= 0) {
        b->node[u].shore[r->side[j]] = true;
        continue;
      }
      const int32_t depth = b->node[u].depth + (r->side[j] == CT_LEFT ? -1 : 1);
      b->node[b->count] = (node){.site = (int32_t)j, .depth = depth, .from = FREE};
      number[j] = ++b->count;
    }
  }
  return CONTACT_OK;
}

static contact_status link_nodes(ct_arena *arena, const ct_region *r, const int32_t *number,
                                 band *b) {
  int64_t edges = b->count;
  for (int32_t u = 0; u < b->count; u++) {
    const int64_t *start = r->graph->start + r->site[b->node[u].site].vertex;
    edges += start[1] - start[0];
  }
  NEW(arena, b->start, (int64_t)b->count + 1);
  NEW(arena, b->neighbour, edges);
  NEW(arena, b->stack, b->count);
  int64_t end = 0;
  for (int32_t u = 0; u < b->count; u++) {
    int64_t ahead = end;
    FOR_NEIGHBOURS(j, r, b->node[u].site) {
      const int32_t w = number[j] - 1;
      if (w < 0) continue;
      b->neighbour[end++] = w;
      if (b->node[w].depth <= b->node[u].depth) continue;
      b->neighbour[end - 1] = b->neighbour[ahead];
      b->neighbour[ahead++] = w;
    }
    b->neighbour[end++] = u;
    b->start[u + 1] = end;
  }
  return CONTACT_OK;
}

/* Comes into node w. The way on is out of w if it is free, and otherwise out of the node before it,
 * whose path must then turn elsewhere. Returns the new height of the stack. */
static int32_t enter(const band *b, int32_t w, int32_t height) {
  b->node[w].entered = b->pass;
  const int32_t at = b->node[w].from == FREE ? w : b->node[w].from;
  if (at == FIRST) return height;
  b->node[at].left_in = b->pass;
  b->stack[height] = (struct step){w, at, b->start[at]};
  return height + 1;
}

/* A neighbour not yet entered in this pass, if possible a free one further on; -1 if there is none.
 */
static int32_t next_node(const band *b, struct step *top) {
  const int64_t end = b->start[top->at + 1];
  for (int64_t e = top->edge; e < end; e++) {
    const node *w = &b->node[b->neighbour[e]];
    if (w->depth <= b->node[top->at].depth) break;
    if (w->from == FREE && w->entered != b->pass) return b->neighbour[e];
  }
  while (top->edge < end) {
    const int32_t w = b->neighbour[top->edge++];
    if (b->node[w].entered != b->pass) return w;
  }
  return -1;
}

/* Searches depth first for one more path, and reroutes the others to make room for it. */
static bool augment(const band *b, int32_t origin) {
  int32_t height = enter(b, origin, 0);
  while (height > 0 && !b->node[b->stack[height - 1].at].shore[!b->source]) {
    const int32_t w = next_node(b, &b->stack[height - 1]);
    height = w < 0 ? height - 1 : enter(b, w, height);
  }
  for (int32_t k = 0; k < height; k++) {
    const int32_t before = k > 0 ? b->stack[k - 1].at : FIRST;
    b->node[b->stack[k].entered].from = before == b->stack[k].entered ? FREE : before;
  }
  return height > 0;
}

/* The last pass finds no path, and so marks all that lies before the separator. */
static void saturate(band *b) {
  for (bool more = true; more;) {
    more = false;
    b->pass++;
    for (int32_t u = 0; u < b->count; u++) {
      const node *n = &b->node[u];
      if (n->shore[b->source] && n->entered != b->pass && n->from != FIRST) more |= augment(b, u);
    }
  }
}

static ct_side side_of(const band *b, const node *n) {
  if (n->left_in == b->pass) return b->source;
  return n->entered == b->pass || n->shore[b->source] ? CT_SEPARATOR : !b->source;
}

static void keep_if_better(const ct_region *r, const band *b, ct_split *split) {
  ct_split moved = *split;
  for (const node *n = b->node; n < b->node + b->count; n++) {
    ct_split_move(&moved, r->site[n->site].weight, r->site[n->site].halo, r->side[n->site],
                  side_of(b, n));
  }
  if (!ct_split_beats(r, &moved, split)) return;
  for (const node *n = b->node; n < b->node + b->count; n++)
    r->side[n->site] = (uint8_t)side_of(b, n);
  *split = moved;
}

/* Turns every path round. */
static void reverse(band *b) {
  for (int32_t u = 0; u < b->count; u++) b->stack[u].at = b->node[u].from == FREE ? FREE : FIRST;
  for (int32_t u = 0; u < b->count; u++) {
    if (b->node[u].from >= 0) b->stack[b->node[u].from].at = u;
  }
  for (int32_t u = 0; u < b->count; u++) b->node[u].from = b->stack[u].at;
  b->source = !b->source;
}

contact_status ct_region_thin(const ct_region *r, ct_split *split) {
  SCOPE(scratch, NULL);
  band b = {.source = CT_LEFT};
  int32_t *number = NULL;
  NEW(scratch, number, r->count);
  TRY(grow(scratch, r, number, &b));
  TRY(link_nodes(scratch, r, number, &b));
  /* Of equally small separators, these are the two outermost; one may balance the sides better. */
  saturate(&b);
  keep_if_better(r, &b, split);
  reverse(&b);
  saturate(&b);
  keep_if_better(r, &b, split);
  return CONTACT_OK;
}
