#include "io/report/path.h"

#include <stdlib.h>

typedef struct head {
  int32_t edge;
  double rank;
} head;

typedef struct walk {
  ct_arena *arena;
  const ct_page *page;
  const ct_shown_contact *contact;
  ct_path *path;
  int32_t tail;                /* The end of each edge, 0 or 1, at which the path enters it. */
  ct_lookup leaving, arriving; /* From a node to an edge. */
  bool *done;
} walk;

static ct_xyz chord(const walk *w, const ct_tile *edge) {
  return xyz_step(ct_page_position(w->page, edge->node[!w->tail], 0), -1,
                  ct_page_position(w->page, edge->node[w->tail], 0));
}

/* The closed edges decide, or if there are none, all. */
static void choose_direction(walk *w) {
  ct_xyz sum[2] = {{{0}}};
  for (int32_t t = 0; t < w->contact->own.count; t++) {
    const ct_tile *edge = &w->contact->own.tile[t];
    const bool closed = ct_tile_is_closed(w->page, w->contact, edge);
    sum[closed] = xyz_step(sum[closed], 1, chord(w, edge));
  }
  const ct_xyz run = sum[xyz_norm(sum[1]) > 0];
  w->path->axis = xyz_main_axis(run);
  w->tail = run.at[w->path->axis] < 0;
}

static contact_status add_station(walk *w, const ct_tile *edge, int32_t i, bool first) {
  ct_path *path = w->path;
  const contact_point *point = ct_shown_contact_point(w->page, w->contact, edge, i);
  const bool repeated = !first && path->count > 0 && path->station[path->count - 1].point == point;
  if (!point || repeated) return CONTACT_OK;
  ct_xyz tangent = {{point->normal[1], -point->normal[0], 0}};
  if (xyz_dot(tangent, chord(w, edge)) < 0) tangent = xyz_times(-1, tangent);
  RESERVE(w->arena, path->station, path->count + 1);
  path->station[path->count++] = (ct_station){point, 0, tangent, first};
  return CONTACT_OK;
}

static contact_status follow_piece(walk *w, int32_t t) {
  const int32_t before = w->path->count;
  while (t >= 0 && !w->done[t]) {
    const ct_tile *edge = &w->contact->own.tile[t];
    w->done[t] = true;
    TRY(add_station(w, edge, w->tail, w->path->count == before));
    if (edge->kind == CONTACT_LINE3) TRY(add_station(w, edge, 2, w->path->count == before));
    TRY(add_station(w, edge, !w->tail, w->path->count == before));
    t = ct_lookup_get(&w->leaving, (uint64_t)edge->node[!w->tail]);
  }
  w->path->pieces += w->path->count > before;
  return CONTACT_OK;
}

static int by_rank(const void *left, const void *right) {
  const head *a = left;
  const head *b = right;
  return a->rank != b->rank ? (a->rank > b->rank) - (a->rank < b->rank) : a->edge - b->edge;
}

/* Follows the pieces that have ends, by where they start; or else the loops. */
static contact_status follow_pieces(walk *w, bool loops, head *heads) {
  int32_t count = 0;
  for (int32_t t = 0; t < w->contact->own.count; t++) {
    const ct_tile *edge = &w->contact->own.tile[t];
    const int32_t node = edge->node[w->tail];
    if (w->done[t] || (!loops && ct_lookup_get(&w->arriving, (uint64_t)node) >= 0)) continue;
    const contact_point *point = ct_shown_contact_point(w->page, w->contact, edge, w->tail);
    const double openness = !point ? INFINITY : point->state == CONTACT_OPEN ? point->gap : 0;
    heads[count++] =
        (head){t, loops ? -openness : ct_page_position(w->page, node, 0).at[w->path->axis]};
  }
  qsort(heads, (size_t)count, sizeof *heads, by_rank);
  for (int32_t i = 0; i < count; i++) TRY(follow_piece(w, heads[i].edge));
  return CONTACT_OK;
}

static void measure(const ct_path *path) {
  ct_station *s = path->station;
  for (int32_t i = 1; i < path->count; i++) {
    const ct_xyz step =
        xyz_step(xyz_of(s[i].point->position), -1, xyz_of(s[i - 1].point->position));
    s[i].at = s[i - 1].at + (s[i].first ? 0 : xyz_norm(step));
  }
  const double space = path->count > 0 ? 0.08 * s[path->count - 1].at / path->pieces : 0;
  for (int32_t i = 1, breaks = 0; i < path->count; i++) {
    breaks += s[i].first;
    s[i].at += breaks * space;
  }
}

contact_status ct_path_follow(ct_arena *arena, const ct_page *page, const ct_shown_contact *contact,
                              ct_path *path) {
  walk w = {.arena = arena, .page = page, .contact = contact, .path = path};
  head *heads = NULL;
  *path = (ct_path){0};
  NEW(arena, w.done, contact->own.count);
  NEW(arena, heads, contact->own.count);
  choose_direction(&w);
  for (int32_t t = 0; t < contact->own.count; t++) {
    const int32_t *node = contact->own.tile[t].node;
    TRY(ct_lookup_set(arena, &w.leaving, (uint64_t)node[w.tail], t));
    TRY(ct_lookup_set(arena, &w.arriving, (uint64_t)node[!w.tail], t));
  }
  TRY(follow_pieces(&w, false, heads));
  TRY(follow_pieces(&w, true, heads));
  measure(path);
  return CONTACT_OK;
}
