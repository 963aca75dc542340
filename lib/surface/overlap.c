#include "surface/overlap.h"

/* Two facets face each other if the cosine of their normals is below this. */
static const double FACING = -0.2;

/* Lengths below this fraction of a facet are round-off; so are areas. */
static const double TINY = 1e-11;

static bool is_curved(const ct_placed *facet) {
  const ct_element *e = facet->element;
  for (int32_t k = 0; e->dimension == 2 && e->order == 2 && k < e->corners; k++) {
    const ct_vector half = vec_minus(facet->x[e->corners + k], facet->x[k]);
    const ct_vector edge = vec_minus(facet->x[(k + 1) % e->corners], facet->x[k]);
    if (vec_length(vec_add(edge, -2, half)) > 1e-8 * vec_length(edge)) return true;
  }
  return false;
}

static void add_patch(const ct_overlap *o, const ct_placed *facet, int32_t count,
                      const int32_t *nodes, ct_outline *outline) {
  ct_polygon *patch = &outline->patch[outline->patches];
  patch->count = count;
  for (int32_t v = 0; v < count; v++) {
    const ct_vector x = vec_minus(facet->x[nodes[v]], o->view.origin);
    outline->node[outline->patches][v] = nodes[v];
    patch->vertex[v][0] = vec_dot(x, o->view.axis[0]);
    patch->vertex[v][1] =
        facet->element->dimension == 1 ? (v >= 2) * o->size : vec_dot(x, o->view.axis[1]);
  }
  outline->patches++;
}

static void trace_outline(const ct_overlap *o, const ct_placed *facet, ct_outline *outline) {
  const int32_t n = facet->element->corners;
  outline->patches = 0;
  if (n == 2) {
    add_patch(o, facet, 4, (int32_t[]){0, 1, 1, 0}, outline);
  } else if (!is_curved(facet)) {
    add_patch(o, facet, n, (int32_t[]){0, 1, 2, 3}, outline);
  } else {
    for (int32_t c = 0; c < n; c++)
      add_patch(o, facet, 3, (int32_t[]){c, n + c, n + (c + n - 1) % n}, outline);
    for (int32_t c = 2; c < n; c++)
      add_patch(o, facet, 3, (int32_t[]){n, n + c - 1, n + c}, outline);
  }
}

/* Keeps the part of a polygon on the left of the line from a to b. */
static void cut(ct_polygon *polygon, const double a[2], const double b[2]) {
  const ct_polygon whole = *polygon;
  polygon->count = 0;
  for (int32_t v = 0; v < whole.count && polygon->count + 2 <= CT_MAX_VERTICES; v++) {
    const double *p = whole.vertex[v];
    const double *q = whole.vertex[(v + 1) % whole.count];
    const double side_p = ct_turn(a, b, p);
    const double side_q = ct_turn(a, b, q);
    if (side_p >= 0) memcpy(polygon->vertex[polygon->count++], p, sizeof whole.vertex[0]);
    if (side_p * side_q >= 0) continue;
    double *crossing = polygon->vertex[polygon->count++];
    for (int32_t k = 0; k < 2; k++) crossing[k] = p[k] + side_p / (side_p - side_q) * (q[k] - p[k]);
  }
}

static double twice_area(const ct_polygon *p) {
  double sum = 0;
  for (int32_t v = 2; v < p->count; v++)
    sum += ct_turn(p->vertex[0], p->vertex[v - 1], p->vertex[v]);
  return sum;
}

/* Their common part, anticlockwise; false if it has no area. `window` is convex. */
static bool intersect(const ct_polygon *window, const ct_polygon *other, double size,
                      ct_polygon *common) {
  const bool reversed = twice_area(other) < 0;
  common->count = other->count;
  for (int32_t v = 0; v < other->count; v++) {
    COPY(common->vertex[v], other->vertex[reversed ? other->count - 1 - v : v], 2);
  }
  for (int32_t v = 0; v < window->count && common->count > 0; v++) {
    cut(common, window->vertex[v], window->vertex[(v + 1) % window->count]);
  }
  return twice_area(common) > TINY * fmin(size * size, twice_area(window));
}

ct_vector ct_overlap_point(const ct_overlap *overlap, const double at[2]) {
  const ct_prism *view = &overlap->view;
  const ct_vector x = vec_add(view->origin, at[0], view->axis[0]);
  return overlap->facet.element->dimension == 1 ? x : vec_add(x, at[1], view->axis[1]);
}

/* The height of a facet above a point of the plane, and its unit normal there. */
static double height_at(const ct_overlap *o, const ct_placed *facet, const double at[2],
                        ct_vector *normal) {
  ct_shape shape;
  double xi[3];
  COPY(xi, facet->element->centre, 3);
  if (!ct_locate(facet, ct_overlap_point(o, at), &o->view.axis[2], xi, &shape)) {
    ct_element_shape(facet->element, facet->element->centre, &shape);
  }
  const ct_map map = ct_map_at(facet, &shape);
  *normal = vec_unit(ct_map_normal(&map));
  return vec_dot(vec_minus(map.x, o->view.origin), o->view.axis[2]);
}

static contact_status add_piece(ct_overlap *o, const ct_placed *other, ct_piece *piece) {
  for (int32_t v = 0; v < piece->polygon.count; v++) {
    for (int32_t k = 0; k < 2; k++)
      piece->centre[k] += piece->polygon.vertex[v][k] / piece->polygon.count;
  }
  ct_vector normal;
  ct_vector other_normal;
  piece->distance = height_at(o, other, piece->centre, &other_normal) -
                    height_at(o, &o->facet, piece->centre, &normal);
  piece->faces = vec_dot(normal, other_normal) < FACING;
  piece->size = ct_diameter(other);
  /* The far side of the same solid looks like a deep interference. */
  const int32_t body = o->tree->surface->facet[piece->other].body;
  const bool own_back = body >= 0 && body == o->source->body && piece->distance < -o->source->depth;
  if (own_back || fabs(piece->distance) > o->reach) return CONTACT_OK;
  RESERVE(o->arena, o->piece, o->pieces + 1);
  o->piece[o->pieces++] = *piece;
  return CONTACT_OK;
}

static bool same_corners(const ct_placed *a, const ct_placed *b) {
  for (int32_t i = 0; i < a->element->corners; i++) {
    bool found = false;
    for (int32_t j = 0; j < b->element->corners; j++) found = found || a->node[i] == b->node[j];
    if (!found) return false;
  }
  return true;
}

static contact_status visit(void *data, int32_t index) {
  ct_overlap *o = data;
  ct_placed other;
  ct_outline outline;
  ct_surface_place(o->tree->surface, index, &other);
  REQUIRE(o->arena->context, !same_corners(&o->facet, &other),
          "the two sides share a facet; each side needs faces and nodes of its own");
  trace_outline(o, &other, &outline);
  for (int32_t a = 0; a < o->outline.patches; a++) {
    for (int32_t b = 0; b < outline.patches; b++) {
      ct_piece piece = {.other = index, .patch = a};
      if (!intersect(&o->outline.patch[a], &outline.patch[b], o->size, &piece.polygon)) continue;
      TRY(add_piece(o, &other, &piece));
    }
  }
  return CONTACT_OK;
}

contact_status ct_overlap_find(ct_overlap *overlap, const contact_surface *surface, int32_t index) {
  ct_overlap *o = overlap;
  o->source = &surface->facet[index];
  ct_surface_place(surface, index, &o->facet);
  o->size = ct_diameter(&o->facet);
  const ct_map centre = ct_map_at_point(&o->facet, o->facet.element->centre);
  const ct_vector normal = vec_unit(ct_map_normal(&centre));
  const ct_vector along = vec_unit(centre.tangent[0]);
  o->view = (ct_prism){centre.x,
                       {along, vec_cross(normal, along), normal},
                       {0, 0, -o->reach - o->size},
                       {0, 0, o->reach + o->size}};
  for (int32_t i = 0; i < o->facet.element->nodes; i++) {
    for (int32_t k = 0; k < 2; k++) {
      const double offset = vec_dot(vec_minus(o->facet.x[i], centre.x), o->view.axis[k]);
      o->view.low[k] = fmin(o->view.low[k], offset);
      o->view.high[k] = fmax(o->view.high[k], offset);
    }
  }
  trace_outline(o, &o->facet, &o->outline);
  o->pieces = 0;
  return ct_tree_search(o->tree, &o->view, visit, o);
}

static bool holds(const ct_polygon *p, const double at[2], double margin) {
  for (int32_t v = 0; v < p->count; v++) {
    if (ct_turn(p->vertex[v], p->vertex[(v + 1) % p->count], at) < -margin) return false;
  }
  return true;
}

void ct_overlap_keep_visible(ct_overlap *overlap) {
  ct_overlap *o = overlap;
  const double margin = 1e-6 * o->size;
  double nearest = INFINITY;
  for (int32_t i = 0; i < o->pieces; i++) nearest = fmin(nearest, fabs(o->piece[i].distance));
  for (int32_t k = 0; k < o->pieces; k++) {
    ct_piece *piece = &o->piece[k];
    const double ahead = fabs(piece->distance) - margin;
    for (int32_t i = 0; i < o->pieces && piece->faces && ahead > nearest; i++) {
      const ct_piece *screen = &o->piece[i];
      if (screen->other == piece->other || fabs(screen->distance) >= ahead) continue;
      piece->faces = !holds(&screen->polygon, piece->centre, TINY * TINY * o->size * o->size);
    }
  }
  int32_t kept = 0;
  for (int32_t i = 0; i < o->pieces; i++) {
    if (o->piece[i].faces) o->piece[kept++] = o->piece[i];
  }
  o->pieces = kept;
}
