/* Maps of a contact in 3D. */
#include "io/report/flatten.h"

enum { WIDTH = 344, HEIGHT = 300 };

typedef enum quantity { STATE, PRESSURE, SHEAR, USED, GAP, SLIP } quantity;

static const char *const headings[] = {
    "Contact states", "Pressure", "Shear", "Shear over the friction bound", "Gap", "Slip"};

typedef struct atlas {
  ct_page *page;
  const ct_shown_contact *contact;
  ct_flattening flattening;
  ct_range window[2];
  bool cropped;
} atlas;

static double value_at(const atlas *a, const contact_point *point, quantity q) {
  const double shear = ct_denoise(xyz_norm(xyz_of(point->shear)), a->contact->totals.max_pressure);
  const double bound = ct_shown_contact_bound(a->contact, point);
  switch (q) {
  case STATE: return point->state;
  case PRESSURE: return point->pressure;
  case SHEAR: return shear;
  case USED: return bound > 0 ? fmin(shear / bound, 1) : 1;
  case GAP: return ct_denoise(point->gap, a->page->farthest);
  default: return ct_denoise(xyz_norm(xyz_of(point->slip)), a->page->farthest);
  }
}

/* Returns the kind to draw the tile as: linear if only its corners have points. */
static contact_cell tile_values(const atlas *a, const ct_tile *tile, quantity q, double *values) {
  const int32_t corners = ct_facet_corners(tile->kind);
  for (int32_t i = 0; i < contact_cell_nodes(tile->kind); i++) {
    const contact_point *point = ct_shown_contact_point(a->page, a->contact, tile, i);
    if (!point && i >= corners) return corners == 3 ? CONTACT_TRI3 : CONTACT_QUA4;
    values[i] = point ? value_at(a, point, q) : 0;
  }
  return tile->kind;
}

static void choose_window(atlas *a) {
  ct_range all[2] = {CT_EMPTY_RANGE, CT_EMPTY_RANGE};
  ct_range closed[2] = {CT_EMPTY_RANGE, CT_EMPTY_RANGE};
  for (int32_t t = 0; t < a->contact->own.count; t++) {
    const ct_tile *tile = &a->contact->own.tile[t];
    ct_xyz places[CT_FACET_NODES];
    if (!ct_flatten(a->page, &a->flattening, tile, places)) continue;
    const bool is_closed = ct_tile_is_closed(a->page, a->contact, tile);
    for (int32_t i = 0; i < 2 * contact_cell_nodes(tile->kind); i++) {
      ct_range_add(&all[i % 2], places[i / 2].at[i % 2]);
      if (is_closed) ct_range_add(&closed[i % 2], places[i / 2].at[i % 2]);
    }
  }
  for (int32_t k = 0; k < 2; k++) {
    a->window[k] = ct_range_focus(all[k], closed[k]);
    a->cropped |= ct_range_length(a->window[k]) < ct_range_length(all[k]);
  }
}

static ct_range range_shown(const atlas *a, quantity q) {
  ct_range range = {0, q == USED};
  for (int32_t t = 0; t < a->contact->own.count; t++) {
    const ct_tile *tile = &a->contact->own.tile[t];
    ct_xyz places[CT_FACET_NODES];
    double values[CT_FACET_NODES] = {0};
    if (!ct_flatten(a->page, &a->flattening, tile, places)) continue;
    for (int32_t i = contact_cell_nodes(tile_values(a, tile, q, values)) - 1; i >= 0; i--) {
      const double *x = places[i].at;
      const bool shown = x[0] >= a->window[0].low && x[0] <= a->window[0].high &&
                         x[1] >= a->window[1].low && x[1] <= a->window[1].high;
      if (shown) ct_range_add(&range, values[i]);
    }
  }
  return range;
}

static ct_spot halfway(ct_spot a, ct_spot b) {
  return (ct_spot){(a.x + b.x) / 2, (a.y + b.y) / 2, (a.depth + b.depth) / 2, 0};
}

/* Each corner of a linear piece colours its own share of it. */
static void paint_piece(const ct_canvas *canvas, const int8_t *node, const ct_spot *spots,
                        const double *states, int32_t facet) {
  const int32_t count = node[3] < 0 ? 3 : 4;
  ct_spot centre = {0};
  for (int32_t i = 0; i < count; i++) {
    centre.x += spots[node[i]].x / count;
    centre.y += spots[node[i]].y / count;
    centre.depth += spots[node[i]].depth / count;
  }
  for (int32_t i = 0; i < count; i++) {
    const ct_spot own = spots[node[i]];
    const ct_spot share[4] = {own, halfway(own, spots[node[(i + 1) % count]]), centre,
                              halfway(own, spots[node[(i + count - 1) % count]])};
    const ct_brush brush = {CT_STATE_PAINT + (int32_t)states[node[i]], 1, .facet = facet};
    ct_canvas_facet(canvas, CONTACT_QUA4, share, &brush);
  }
}

/* States are not interpolated. */
static void paint_states(ct_canvas canvas, contact_cell kind, const ct_spot *spots,
                         const double *states, int32_t facet) {
  static const struct {
    int32_t count;
    int8_t node[5][4];
  } pieces[] = {
      [CONTACT_TRI3] = {1, {{0, 1, 2, -1}}},
      [CONTACT_TRI6] = {4, {{0, 3, 5, -1}, {1, 4, 3, -1}, {2, 5, 4, -1}, {3, 4, 5, -1}}},
      [CONTACT_QUA4] = {1, {{0, 1, 2, 3}}},
      [CONTACT_QUA8] = {5,
                        {{0, 4, 7, -1}, {1, 5, 4, -1}, {2, 6, 5, -1}, {3, 7, 6, -1}, {4, 5, 6, 7}}},
      [CONTACT_QUA9] = {4, {{0, 4, 8, 7}, {1, 5, 8, 4}, {2, 6, 8, 5}, {3, 7, 8, 6}}}};
  canvas.divisions = 1;
  for (int32_t i = 0; i < pieces[kind].count; i++) {
    paint_piece(&canvas, pieces[kind].node[i], spots, states, facet);
  }
}

static void paint(const atlas *a, const ct_picture *picture, quantity q) {
  for (int32_t t = 0; t < a->contact->own.count; t++) {
    const ct_tile *tile = &a->contact->own.tile[t];
    ct_xyz places[CT_FACET_NODES];
    ct_spot spots[CT_FACET_NODES] = {{0}};
    double values[CT_FACET_NODES] = {0};
    if (!ct_flatten(a->page, &a->flattening, tile, places)) continue;
    const contact_cell kind = tile_values(a, tile, q, values);
    for (int32_t i = 0; i < contact_cell_nodes(kind); i++) {
      spots[i] = ct_picture_spot(picture, places[i], values[i]);
    }
    if (q == STATE) {
      paint_states(picture->canvas, kind, spots, values, t);
      continue;
    }
    /* Where it is open there is no traction, which is not the same as a low one. */
    const bool bare = q < GAP && a->contact->given.law->kind != CONTACT_TRESCA &&
                      !ct_tile_is_closed(a->page, a->contact, tile);
    const ct_brush brush =
        bare ? (ct_brush){CT_SOLID_PAINT, 1, .facet = t} : ct_picture_brush(picture, t);
    ct_canvas_facet(&picture->canvas, kind, spots, &brush);
  }
}

static contact_status put_map(const atlas *a, quantity q) {
  ct_sink *sink = a->page->sink;
  SCOPE(scratch, sink->folder->context);
  const ct_flattening *f = &a->flattening;
  ct_picture picture = {.frame = {.x = {f->titles[0], .range = a->window[0]},
                                  .y = {f->titles[1], .range = a->window[1]},
                                  .width = ct_is_slender(a->window) ? CT_FULL_WIDTH : WIDTH,
                                  .height = HEIGHT},
                        .triad = f->titles[0] ? NULL : &f->camera};
  const ct_range range = range_shown(a, q);
  if (q != STATE) ct_picture_scale(&picture, headings[q], range);
  TRY(ct_picture_open(scratch, &picture, 4 * a->contact->own.count, f->kind == CT_OBLIQUE));
  paint(a, &picture, q);
  ct_canvas_edges(&picture.canvas);
  TRY(ct_picture_put(a->page, &picture, headings[q]));
  if (q == STATE) ct_legend_states(sink);
  if (q == STATE && a->cropped) ct_put(sink, "<br>The rest of the boundary is open.");
  if (q == USED) ct_put(sink, "Points stick below 1.");
  if (q != STATE && q != USED) ct_html(sink, "Up to %g.", range.high);
  if (q == PRESSURE && f->kind == CT_UNROLLED) {
    const double *out = f->camera.out.at;
    ct_html(sink, " The surface is unrolled, with 0 in the direction (%g, %g, %g) from its axis.",
            round(100 * out[0]) / 100, round(100 * out[1]) / 100, round(100 * out[2]) / 100);
  }
  ct_figure_end(sink);
  return CONTACT_OK;
}

contact_status ct_page_maps(ct_page *page, const ct_shown_contact *contact) {
  if (contact->totals.points == 0) return CONTACT_OK;
  atlas a = {.page = page, .contact = contact, .flattening = ct_flattening_of(page, contact)};
  choose_window(&a);
  TRY(put_map(&a, PRESSURE));
  if (contact->given.law->kind == CONTACT_TIED) return put_map(&a, SHEAR);
  const bool rubs = !isnan(ct_shown_contact_bound(contact, contact->point));
  TRY(put_map(&a, STATE));
  TRY(put_map(&a, rubs ? SHEAR : GAP));
  return put_map(&a, rubs ? USED : SLIP);
}
