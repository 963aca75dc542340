/* The contacts that the report shows in detail. */
#include "io/report/page.h"

contact_status ct_tiles_add(contact_cell kind, const int32_t *nodes, int32_t cell, void *tiles) {
  ct_tiles *list = tiles;
  RESERVE(list->arena, list->tile, list->count + 1);
  ct_tile *tile = &list->tile[list->count++];
  *tile = (ct_tile){.kind = kind, .cell = cell};
  COPY(tile->node, nodes, contact_cell_nodes(kind));
  return CONTACT_OK;
}

ct_xyz ct_tile_normal(const ct_page *page, const ct_tile *tile, double magnification) {
  const int32_t corners = ct_facet_corners(tile->kind);
  ct_xyz x[4];
  for (int32_t i = 0; i < 4; i++)
    x[i] = ct_page_position(page, tile->node[i % corners], magnification);
  if (corners == 2) return xyz_unit(xyz_cross(xyz_step(x[1], -1, x[0]), (ct_xyz){{0, 0, 1}}));
  return xyz_unit(xyz_cross(xyz_step(x[2], -1, x[0]), xyz_step(x[3], -1, x[1])));
}

const contact_point *ct_shown_contact_point(const ct_page *page, const ct_shown_contact *contact,
                                            const ct_tile *tile, int32_t i) {
  int32_t best = ct_lookup_get(&contact->last_at, (uint64_t)tile->node[i]);
  if (best < 0 || !contact->point) return NULL;
  for (int32_t p = contact->earlier[best]; p >= 0; p = contact->earlier[p]) {
    const ct_xyz turn =
        xyz_step(xyz_of(contact->point[p].normal), -1, xyz_of(contact->point[best].normal));
    if ((xyz_dot(turn, ct_tile_normal(page, tile, 0)) > 0) == contact->swapped) best = p;
  }
  return &contact->point[best];
}

bool ct_tile_is_closed(const ct_page *page, const ct_shown_contact *contact, const ct_tile *tile) {
  for (int32_t i = 0; i < contact_cell_nodes(tile->kind); i++) {
    const contact_point *point = ct_shown_contact_point(page, contact, tile, i);
    if (point && point->state != CONTACT_OPEN) return true;
  }
  return false;
}

double ct_shown_contact_bound(const ct_shown_contact *contact, const contact_point *point) {
  const contact_law *law = contact->given.law;
  if (law->kind == CONTACT_TRESCA) return law->shear_bound;
  return law->kind == CONTACT_COULOMB && law->friction > 0 ? law->friction * point->pressure : NAN;
}

void ct_legend_states(ct_sink *sink) {
  static const char *const names[] = {"open", "slip", "stick"};
  for (int32_t s = CONTACT_STICK; s >= CONTACT_OPEN; s--) {
    ct_legend_swatch(sink, ct_paint_colour(CT_STATE_PAINT + s, 0), names[s]);
  }
}

/* The share of the tiles that have a point at their first node. */
static double share_with_points(const ct_shown_contact *contact, const ct_tiles *tiles) {
  int32_t count = 0;
  for (int32_t i = 0; i < tiles->count; i++) {
    count += ct_lookup_get(&contact->last_at, (uint64_t)tiles->tile[i].node[0]) >= 0;
  }
  return (double)count / MAX(tiles->count, 1);
}

static contact_status read_touch(ct_arena *arena, const ct_page *page, ct_shown_contact *t) {
  t->given.size = sizeof t->given;
  TRY(contact_model_get_interface(page->model, t->index, &t->given));
  NEW(arena, t->point, t->totals.points);
  NEW(arena, t->earlier, t->totals.points);
  for (int32_t p = 0; p < t->totals.points; p++) {
    t->point[p].size = sizeof t->point[p];
    TRY(contact_analysis_get_point(page->analysis, t->index, p, &t->point[p]));
    t->earlier[p] = ct_lookup_get(&t->last_at, (uint64_t)t->point[p].node);
    TRY(ct_lookup_set(arena, &t->last_at, (uint64_t)t->point[p].node, p));
  }
  ct_tiles sides[2] = {{.arena = arena}, {.arena = arena}};
  for (int32_t s = 0; s < 2; s++) {
    TRY(contact_model_visit_side(page->model, t->index, s, ct_tiles_add, &sides[s]));
  }
  t->swapped = share_with_points(t, &sides[1]) > share_with_points(t, &sides[0]);
  t->own = sides[t->swapped];
  t->other = sides[!t->swapped];
  return CONTACT_OK;
}

contact_status ct_page_read_contacts(ct_arena *arena, ct_page *page) {
  while (contact_model_interface_name(page->model, page->interfaces)) page->interfaces++;
  for (int32_t i = 0; page->now && i < page->interfaces; i++) {
    ct_shown_contact contact = {.index = i, .totals = {.size = sizeof contact.totals}};
    TRY(contact_analysis_get_totals(page->analysis, i, &contact.totals));
    const double pressure = (1 - CT_NOISE) * contact.totals.max_pressure;
    int32_t rank = page->contacts;
    while (rank > 0 && pressure > page->contact[rank - 1].totals.max_pressure) rank--;
    if (rank == CT_SHOWN_CONTACTS) continue;
    page->contacts = MIN(page->contacts + 1, CT_SHOWN_CONTACTS);
    COPY(page->contact + rank + 1, page->contact + rank, page->contacts - rank - 1);
    page->contact[rank] = contact;
  }
  for (int32_t i = 0; i < page->contacts; i++) TRY(read_touch(arena, page, &page->contact[i]));
  return CONTACT_OK;
}
