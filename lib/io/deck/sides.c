#include "io/deck/sides.h"

enum { NODES_PER_WORK = 20 };

contact_status ct_mark_nodes(ct_arena *arena, ct_deck *deck, const ct_place *place,
                             const ct_indices *nodes, bool **marked) {
  TRY(ct_geometry_spend(&deck->geometry, place, contact_mesh_nodes(deck->mesh) / NODES_PER_WORK));
  NEW(arena, *marked, contact_mesh_nodes(deck->mesh));
  for (int32_t i = 0; i < nodes->count; i++) (*marked)[nodes->item[i]] = true;
  return CONTACT_OK;
}

static contact_status find_faces(ct_deck *deck, const ct_place *place, const ct_set *set,
                                 ct_indices *faces) {
  SCOPE(scratch, deck->arena->context);
  ct_geometry *g = &deck->geometry;
  bool *member = NULL;
  bool *covered = NULL;
  TRY(ct_mark_nodes(scratch, deck, place, &set->members, &member));
  TRY(ct_mark_nodes(scratch, deck, place, &(ct_indices){0}, &covered));
  TRY(ct_geometry_spend(g, place, g->draft->element_count));
  TRY(ct_find_outer_faces(g));
  for (int32_t face = 0; face < CT_SIDES * g->draft->element_count; face++) {
    if (!g->outer[face]) continue;
    const ct_face f = ct_face_of(g, face);
    int32_t held = 0;
    while (held < f.corners && member[f.node[held]]) held++;
    if (held < f.corners) continue;
    TRY(ct_indices_add(deck->arena, faces, face));
    for (int32_t i = 0; i < f.nodes; i++) covered[f.node[i]] = true;
  }
  int32_t lost = 0;
  for (int32_t i = 0; i < set->members.count; i++) lost += !covered[set->members.item[i]];
  if (lost > 0 && faces->count > 0) {
    ct_log_at(place, CONTACT_LOG_WARNING,
              "%d nodes of surface '%s' are left out, since they span no outer face", lost,
              set->group);
  }
  return CONTACT_OK;
}

contact_status ct_side_find(ct_deck *deck, const ct_scope *scope, const ct_place *place,
                            const char *name, bool by_nodes, ct_side *side) {
  ct_geometry *g = &deck->geometry;
  ct_selection surface;
  TRY(ct_select(g, scope, place, CT_SURFACE, name, &surface));
  const int32_t twin = g->set[CT_SURFACE][surface.set].nodal_twin - 1;
  if (by_nodes && twin >= 0) surface.set = twin;
  const ct_set *set = &g->set[CT_SURFACE][surface.set];
  REQUIRE_AT(place, set->members.count > 0, "surface '%s' is empty", name);
  *side = (ct_side){.surface = surface.set, .group = set->group};
  if (!set->of_nodes) {
    side->faces = set->members;
    return CONTACT_OK;
  }
  TRY(find_faces(deck, place, set, &side->faces));
  if (side->faces.count > 0) return CONTACT_OK;
  return UNSUPPORTED(place,
                     "the nodes of *SURFACE '%s' span no face, and contact at lone nodes is "
                     "not supported",
                     name);
}

double ct_side_face_size(const ct_deck *deck, const ct_side *side) {
  double sum = 0;
  for (int32_t i = 0; i < side->faces.count; i++) {
    const ct_face f = ct_face_of(&deck->geometry, side->faces.item[i]);
    double longest = 0;
    for (int32_t pair = 0; pair < f.corners * f.corners; pair++) {
      const double *a = ct_deck_position(deck, f.node[pair / f.corners]);
      const double *b = ct_deck_position(deck, f.node[pair % f.corners]);
      double length = 0;
      for (int32_t k = 0; k < deck->dimension; k++) length = hypot(length, a[k] - b[k]);
      longest = fmax(longest, length);
    }
    sum += longest;
  }
  return sum / side->faces.count;
}

/* Half the cross product of the diagonals. A triangle takes its first corner twice. */
static double face_area(const ct_deck *deck, const ct_face *f) {
  const double *x[4];
  for (int32_t i = 0; i < 4; i++) x[i] = ct_deck_position(deck, f->node[i % f->corners]);
  if (deck->dimension == 2) return hypot(x[1][0] - x[0][0], x[1][1] - x[0][1]);
  double twice = 0;
  for (int32_t i = 0; i < 3; i++) {
    const int32_t j = (i + 1) % 3;
    twice = hypot(twice, (x[2][i] - x[0][i]) * (x[3][j] - x[1][j]) -
                             (x[2][j] - x[0][j]) * (x[3][i] - x[1][i]));
  }
  return twice / 2;
}

double ct_side_area(const ct_deck *deck, const ct_side *side) {
  double sum = 0;
  for (int32_t i = 0; i < side->faces.count; i++) {
    const ct_face f = ct_face_of(&deck->geometry, side->faces.item[i]);
    sum += face_area(deck, &f);
  }
  return sum;
}
