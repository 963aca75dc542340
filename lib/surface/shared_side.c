#include "surface/shared_side.h"

#include "surface/visibility.h"

bool ct_sides_meet(const ct_sides *small, const ct_sides *large) {
  for (int32_t i = 0; i < small->skin.nodes; i++) {
    if (ct_search(large->skin.nodes, large->skin.node, small->skin.node[i]) >= 0) return true;
  }
  return false;
}

/* A ball round the small side that holds the nearest part of the large one, and all that its facets
 * look at. It is twice as wide as that, since an overlap may be twice the shortest way out. */
static ct_ball find_neighbourhood(const ct_sides *small, const ct_sides *large) {
  const double reach = small->rules.reach > 0 ? small->rules.reach : (double)INFINITY;
  ct_ball ball = ct_tree_bounds(&small->tree);
  double distance = ct_tree_distance(&large->tree, ball.centre);
  for (const ct_facet_form *f = small->form; f < small->form + small->surface.facets; f++) {
    const double ahead = ct_sight_length(&large->tree, f->centre, f->normal, reach);
    if (isfinite(ahead)) distance = fmax(distance, ahead);
  }
  ball.radius = 2 * (ball.radius + distance);
  return ball;
}

/* Some facets of a side, rising. */
typedef struct excerpt {
  const ct_sides *side;
  int32_t count, *facet;
} excerpt;

static contact_status take_all(ct_arena *arena, excerpt *e) {
  e->count = e->side->surface.facets;
  NEW(arena, e->facet, e->count);
  for (int32_t f = 0; f < e->count; f++) e->facet[f] = f;
  return CONTACT_OK;
}

/* Labels each facet of an excerpt by the lowest one of its set, counting from `first`. */
static contact_status relabel(contact_context *context, const excerpt *e, const int32_t *set,
                              int32_t first, int32_t *label) {
  SCOPE(scratch, context);
  int32_t *sets = NULL;
  int32_t *lowest = NULL;
  NEW(scratch, sets, e->count);
  for (int32_t i = 0; i < e->count; i++) sets[i] = set[e->facet[i]];
  const int32_t count = ct_sort_unique(e->count, sets);
  NEW(scratch, lowest, count);
  for (int32_t i = e->count - 1; i >= 0; i--) lowest[ct_search(count, sets, set[e->facet[i]])] = i;
  for (int32_t i = 0; i < e->count; i++)
    label[first + i] = first + lowest[ct_search(count, sets, set[e->facet[i]])];
  return CONTACT_OK;
}

/* Appends the round surfaces that the facets from `first` on lie on, and renumbers those. */
static contact_status copy_rounds(ct_arena *arena, const excerpt *e, int32_t first, ct_sides *to) {
  int32_t *used = NULL;
  int32_t count = 0;
  NEW(arena, used, e->count);
  ct_facet_form *form = to->form + first;
  for (int32_t i = 0; i < e->count; i++) {
    if (form[i].round >= 0) used[count++] = form[i].round;
  }
  count = ct_sort_unique(count, used);
  for (int32_t i = 0; i < e->count; i++) {
    if (form[i].round >= 0) form[i].round = to->rounds + ct_search(count, used, form[i].round);
  }
  RESERVE(arena, to->round, to->rounds + count + 1);
  for (int32_t k = 0; k < count; k++) to->round[to->rounds++] = e->side->round[used[k]];
  return CONTACT_OK;
}

/* Edges and nodes keep their kinds, so the cut is no rim. */
static contact_status copy_excerpt(ct_arena *arena, const excerpt *e, int32_t first, ct_sides *to) {
  const ct_sides *from = e->side;
  for (int32_t i = 0; i < e->count; i++) {
    const int32_t f = e->facet[i];
    const ct_element *element = from->surface.facet[f].element;
    to->form[first + i] = from->form[f];
    for (int32_t edge = 0; edge < element->corners; edge++) {
      const int32_t next = ct_search(e->count, e->facet, from->neighbours[f].facet[edge]);
      to->neighbours[first + i].facet[edge] = next < 0 ? -1 : first + next;
    }
    for (int32_t k = 0; k < element->nodes; k++) {
      const int32_t slot = CT_MAX_FACE_NODES * (first + i) + k;
      const int32_t source = CT_MAX_FACE_NODES * f + k;
      to->normal[slot] = from->normal[source];
      to->turn[slot] = from->turn[source];
      to->node_kind[to->skin.local[slot]] = from->node_kind[from->skin.local[source]];
    }
  }
  TRY(copy_rounds(arena, e, first, to));
  TRY(relabel(arena->context, e, from->patch, first, to->patch));
  return relabel(arena->context, e, from->component, first, to->component);
}

static contact_status join(ct_arena *arena, const excerpt e[2], const ct_pairing_rules *rules,
                           ct_sides *s) {
  const int32_t facets = e[0].count + e[1].count;
  *s = (ct_sides){*rules, e[0].side->surface, .split = e[0].count};
  s->surface.facets = facets;
  NEW(arena, s->surface.facet, facets);
  for (int32_t k = 0, f = 0; k < 2; k++) {
    for (int32_t i = 0; i < e[k].count; i++)
      s->surface.facet[f++] = e[k].side->surface.facet[e[k].facet[i]];
  }
  TRY(ct_skin_create(arena, &s->surface, &s->skin));
  TRY(ct_tree_create(arena, &s->surface, &s->tree));

  NEW(arena, s->neighbours, facets);
  NEW(arena, s->form, facets);
  NEW(arena, s->patch, facets);
  NEW(arena, s->component, facets);
  NEW(arena, s->normal, CT_MAX_FACE_NODES * facets);
  NEW(arena, s->turn, CT_MAX_FACE_NODES * facets);
  NEW(arena, s->node_kind, s->skin.nodes);
  TRY(copy_excerpt(arena, &e[0], 0, s));
  return copy_excerpt(arena, &e[1], s->split, s);
}

contact_status ct_pairing_create_shared(const ct_sides *side[2], int32_t large,
                                        contact_pairing **out) {
  SCOPE(scratch, side[0]->surface.arena.context);
  const ct_pairing_rules *rules = &side[!large]->rules;
  const ct_ball near = find_neighbourhood(side[!large], side[large]);
  excerpt e[2] = {{.side = side[0]}, {.side = side[1]}};
  ct_sides sides;
  TRY(take_all(scratch, &e[!large]));
  TRY(ct_tree_gather(scratch, &side[large]->tree, &near, &e[large].count, &e[large].facet));
  TRY(join(scratch, e, rules, &sides));
  return ct_pairing_create(&sides, out);
}
