#include "io/report/scene.h"

enum { MOST_OBSTACLES = 16, HATCH = 14 };

/* In pixels. */
static const double OUTLINE = 2, STATE_LINE = 11;

static ct_xyz seen(const ct_scene *scene, int32_t node, double magnification) {
  const ct_xyz x = ct_page_position(scene->page, node, magnification);
  return scene->page->dimension == 2 ? x : ct_camera_see(&scene->camera, x);
}

void ct_scene_show_all(ct_scene *scene) {
  scene->window[0] = scene->window[1] = CT_EMPTY_RANGE;
  for (int32_t t = 0; t < scene->skin->count; t++) {
    const ct_tile *tile = &scene->skin->tile[t];
    for (int32_t i = 0; i < contact_cell_nodes(tile->kind); i++) {
      const ct_xyz x = seen(scene, tile->node[i], scene->magnification);
      for (int32_t k = 0; k < 2; k++) ct_range_add(&scene->window[k], x.at[k]);
    }
  }
}

typedef struct painting {
  const ct_scene *scene;
  const ct_colouring *colouring;
  const ct_picture *picture;
} painting;

/* A bit for each side of the canvas that the spot is beyond. */
static uint32_t beyond(const ct_canvas *canvas, const ct_spot *spot) {
  return (uint32_t)(spot->x < 0) | (uint32_t)(spot->x > canvas->width) << 1U |
         (uint32_t)(spot->y < 0) << 2U | (uint32_t)(spot->y > canvas->height) << 3U;
}

static void paint_facet(const painting *p, contact_cell kind, const int32_t *nodes, int32_t cell,
                        const ct_brush *brush) {
  const ct_colouring *c = p->colouring;
  const int32_t count = contact_cell_nodes(kind);
  ct_spot spots[CT_FACET_NODES];
  uint32_t outside = ~0U;
  for (int32_t i = 0; i < count; i++) {
    const double value = c ? c->values[c->on_cells ? cell : nodes[i]] : 0;
    spots[i] =
        ct_picture_spot(p->picture, seen(p->scene, nodes[i], p->scene->magnification), value);
    outside &= beyond(&p->picture->canvas, &spots[i]);
  }
  if (!outside) ct_canvas_facet(&p->picture->canvas, kind, spots, brush);
}

static void paint_cells(const painting *p) {
  const contact_mesh *mesh = p->scene->page->mesh;
  ct_brush brush = ct_picture_brush(p->picture, 0);
  for (const int32_t cells = contact_mesh_cells(mesh); brush.facet < cells; brush.facet++) {
    contact_cell kind = CONTACT_TRI3;
    const int32_t *nodes = contact_mesh_cell(mesh, brush.facet, &kind);
    paint_facet(p, kind, nodes, brush.facet, &brush);
  }
}

/* The light comes from the viewer's left, and from above unless the view is from below. */
static void paint_skin(const painting *p) {
  const ct_scene *scene = p->scene;
  const ct_xyz light = xyz_unit((ct_xyz){{-0.35, copysign(0.55, scene->camera.out.at[2]), 0.75}});
  for (int32_t t = 0; t < scene->skin->count; t++) {
    const ct_tile *tile = &scene->skin->tile[t];
    const ct_xyz normal =
        ct_camera_see(&scene->camera, ct_tile_normal(scene->page, tile, scene->magnification));
    if (!(normal.at[2] > -0.5)) continue; /* A curved face shows a little past the horizon. */
    ct_brush brush = ct_picture_brush(p->picture, t);
    brush.shade = (int32_t)fmin(5.5 * fmax(0.95 - xyz_dot(normal, light), 0), CT_DARKEST_LIGHTING);
    paint_facet(p, tile->kind, tile->node, tile->cell, &brush);
  }
}

/* Strokes the part of an edge from `from` to `to`, as fractions of its length. */
static void stroke_edge(const ct_picture *picture, const ct_xyz *x, int32_t nodes, double from,
                        double to, double width, int32_t paint) {
  const int32_t pieces = nodes == 3 ? MAX(picture->canvas.divisions, 2) : 1;
  const ct_xyz chord = xyz_step(x[1], -1, x[0]);
  const ct_xyz bow = nodes == 3 ? xyz_step(xyz_step(x[2], -1, x[0]), -0.5, chord) : (ct_xyz){{0}};
  ct_spot ends[2] = {{0}};
  for (int32_t i = 0; i <= pieces; i++) {
    const double t = from + (to - from) * i / pieces;
    ends[i % 2] =
        ct_picture_spot(picture, xyz_step(xyz_step(x[0], t, chord), 4 * t * (1 - t), bow), 0);
    if (i > 0) ct_canvas_stroke(&picture->canvas, ends[0], ends[1], width, paint, 0);
  }
}

static int32_t place_edge(const ct_scene *scene, const ct_tile *edge, ct_xyz x[3]) {
  const int32_t nodes = edge->kind == CONTACT_LINE3 ? 3 : 2;
  for (int32_t i = 0; i < nodes; i++) x[i] = seen(scene, edge->node[i], scene->magnification);
  return nodes;
}

static void paint_outline(const ct_scene *scene, const ct_picture *picture) {
  for (int32_t t = 0; t < scene->skin->count; t++) {
    ct_xyz x[3];
    stroke_edge(picture, x, place_edge(scene, &scene->skin->tile[t], x), 0, 1, OUTLINE, CT_INK);
  }
}

static void paint_obstacle(const ct_picture *picture, const contact_obstacle *o, ct_xyz point) {
  const ct_canvas *canvas = &picture->canvas;
  const ct_spot centre = ct_picture_spot(picture, point, 0);
  const double radius = o->radius * picture->density;
  for (int32_t row = 0; row < canvas->height; row++) {
    const double y = centre.y - row - 0.5;
    for (int32_t column = 0; column < canvas->width; column++) {
      const int32_t i = row * canvas->width + column;
      if (canvas->owner[i]) continue;
      const double x = column + 0.5 - centre.x;
      const bool inside = o->shape == CONTACT_SHAPE_PLANE
                              ? x * o->direction[0] + y * o->direction[1] < 0
                              : (x * x + y * y < radius * radius) == !o->hollow;
      const int32_t shade = (row + column) % HATCH < 2 ? 4 : 0;
      if (inside) canvas->pixel[i] = (uint8_t)(CT_SHADES * CT_OBSTACLE_PAINT + shade);
    }
  }
}

static contact_status paint_obstacles(const ct_scene *scene, const ct_picture *picture) {
  const ct_page *page = scene->page;
  for (int32_t i = 0, painted = 0; i < page->interfaces && painted < MOST_OBSTACLES; i++) {
    contact_interface given = {.size = sizeof given};
    ct_xyz shift = {{0}};
    TRY(contact_model_get_interface(page->model, i, &given));
    if (!given.obstacle) continue;
    TRY(contact_analysis_get_shift(page->analysis, i, shift.at));
    paint_obstacle(picture, given.obstacle,
                   xyz_step(xyz_of(given.obstacle->point), scene->magnification, shift));
    painted++;
  }
  return CONTACT_OK;
}

contact_status ct_scene_paint(ct_arena *arena, const ct_scene *scene, const ct_colouring *colouring,
                              ct_picture *picture) {
  const bool solid = scene->page->dimension == 3;
  const bool round = contact_model_hypothesis(scene->page->model) == CONTACT_AXISYMMETRIC;
  const painting p = {scene, colouring, picture};
  picture->frame.x = (ct_chart_axis){solid   ? NULL
                                     : round ? "x (radius)"
                                             : "x",
                                     .range = scene->window[0]};
  picture->frame.y = (ct_chart_axis){solid ? NULL : "y", .range = scene->window[1]};
  picture->triad = solid ? &scene->camera : NULL;
  if (colouring) ct_picture_scale(picture, colouring->name, colouring->range);
  const int32_t facets = solid ? scene->skin->count : contact_mesh_cells(scene->page->mesh);
  TRY(ct_picture_open(arena, picture, facets, solid));
  (solid ? paint_skin : paint_cells)(&p);
  ct_canvas_edges(&picture->canvas);
  if (solid) return CONTACT_OK;
  TRY(paint_obstacles(scene, picture));
  paint_outline(scene, picture);
  return CONTACT_OK;
}

/* For each node, one more than its most closed state, or 0 off the contacts. */
static contact_status find_states(const ct_page *page, uint8_t *state) {
  for (int32_t i = 0; i < page->interfaces; i++) {
    contact_totals totals = {.size = sizeof totals};
    TRY(contact_analysis_get_totals(page->analysis, i, &totals));
    for (int32_t p = 0; p < totals.points; p++) {
      contact_point point = {.size = sizeof point};
      TRY(contact_analysis_get_point(page->analysis, i, p, &point));
      state[point.node] = (uint8_t)MAX(state[point.node], point.state + 1);
    }
  }
  return CONTACT_OK;
}

/* Strokes the share of each node of the edge that is in state `wanted`. */
static void paint_edge_state(const ct_scene *scene, const ct_picture *picture, const ct_tile *edge,
                             const uint8_t *state, int32_t wanted) {
  if (!state[edge->node[0]] || !state[edge->node[1]]) return;
  ct_xyz x[3];
  const int32_t nodes = place_edge(scene, edge, x);
  const double end = nodes == 3 ? 0.25 : 0.5;
  const double shares[3][2] = {{0, end}, {1 - end, 1}, {end, 1 - end}};
  for (int32_t i = 0; i < nodes; i++) {
    if (state[edge->node[i]] != wanted + 1) continue;
    stroke_edge(picture, x, nodes, shares[i][0], shares[i][1], STATE_LINE, CT_STATE_PAINT + wanted);
  }
}

contact_status ct_scene_paint_states(const ct_scene *scene, ct_picture *picture) {
  SCOPE(scratch, scene->page->sink->folder->context);
  uint8_t *state = NULL;
  NEW(scratch, state, contact_mesh_nodes(scene->page->mesh));
  TRY(find_states(scene->page, state));
  uint8_t *pixel = picture->canvas.pixel;
  for (int32_t i = picture->canvas.width * picture->canvas.height - 1; i >= 0; i--) {
    if (pixel[i] < CT_SHADES * CT_BAND_PAINT) continue;
    pixel[i] = (uint8_t)(CT_SHADES * CT_SOLID_PAINT + pixel[i] % CT_SHADES);
  }
  picture->quantity = NULL;
  for (int32_t wanted = CONTACT_OPEN; wanted <= CONTACT_STICK; wanted++) {
    for (int32_t t = 0; t < scene->skin->count; t++) {
      paint_edge_state(scene, picture, &scene->skin->tile[t], state, wanted);
    }
  }
  return CONTACT_OK;
}
