#include "surface/overlap.h"

/* Areas below this fraction of a facet are round-off. */
static const double TINY = 1e-11;

/* The share of a facet within which a node is on an outline, given the digits of a mesh file. */
static const double ON_OUTLINE = 1e-4;

static bool is_curved(const ct_placed *facet) {
  const ct_element *e = facet->element;
  for (int32_t k = 0; e->dimension == 2 && e->order == 2 && k < e->corners; k++) {
    const ct_vector half = vec_minus(facet->x[e->corners + k], facet->x[k]);
    const ct_vector edge = vec_minus(facet->x[(k + 1) % e->corners], facet->x[k]);
    if (vec_length(vec_add(edge, -2, half)) > 1e-8 * vec_length(edge)) return true;
  }
  return false;
}

static void add_part(const ct_overlap *o, const ct_placed *facet, int32_t count,
                     const int32_t *nodes, ct_outline *outline) {
  ct_polygon *part = &outline->part[outline->parts];
  part->count = count;
  for (int32_t v = 0; v < count; v++) {
    const ct_vector x = vec_minus(facet->x[nodes[v]], o->view.origin);
    outline->node[outline->parts][v] = nodes[v];
    part->vertex[v][0] = vec_dot(x, o->view.axis[0]);
    part->vertex[v][1] =
        facet->element->dimension == 1 ? (v >= 2) * o->size : vec_dot(x, o->view.axis[1]);
  }
  outline->parts++;
}

static void trace_outline(const ct_overlap *o, const ct_placed *facet, ct_outline *outline) {
  const int32_t n = facet->element->corners;
  outline->parts = 0;
  if (n == 2) {
    add_part(o, facet, 4, (int32_t[]){0, 1, 1, 0}, outline);
  } else if (!is_curved(facet)) {
    add_part(o, facet, n, (int32_t[]){0, 1, 2, 3}, outline);
  } else {
    for (int32_t c = 0; c < n; c++)
      add_part(o, facet, 3, (int32_t[]){c, n + c, n + (c + n - 1) % n}, outline);
    for (int32_t c = 2; c < n; c++)
      add_part(o, facet, 3, (int32_t[]){n, n + c - 1, n + c}, outline);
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
  return overlap->facet->element->dimension == 1 ? x : vec_add(x, at[1], view->axis[1]);
}

void ct_overlap_begin(ct_overlap *overlap, const ct_placed *facet, ct_vector direction) {
  ct_overlap *o = overlap;
  const ct_vector along = vec_unit(
      vec_reject(vec_minus(facet->x[facet->element->corners / 2], facet->x[0]), direction));
  o->facet = facet;
  o->size = ct_diameter(facet);
  o->view = (ct_prism){facet->x[0], .axis = {along, vec_cross(direction, along), direction}};
  for (int32_t i = 1; i < facet->element->nodes; i++) {
    for (int32_t k = 0; k < 3; k++) {
      const double offset = vec_dot(vec_minus(facet->x[i], facet->x[0]), o->view.axis[k]);
      o->view.low[k] = MIN(o->view.low[k], offset);
      o->view.high[k] = MAX(o->view.high[k], offset);
    }
  }
  trace_outline(o, facet, &o->outline);
}

void ct_overlap_clip(ct_overlap *overlap, const ct_placed *other) {
  ct_overlap *o = overlap;
  ct_outline outline;
  trace_outline(o, other, &outline);
  o->segments = 0;
  for (int32_t a = 0; a < o->outline.parts; a++) {
    for (int32_t b = 0; b < outline.parts; b++) {
      ct_segment *segment = &o->segment[o->segments];
      segment->part = a;
      o->segments += intersect(&o->outline.part[a], &outline.part[b], o->size, &segment->polygon);
    }
  }
}

double ct_overlap_area(const ct_overlap *overlap, double centroid[2]) {
  double sum = 0;
  ZERO(centroid, 2);
  for (int32_t s = 0; s < overlap->segments; s++) {
    const double(*v)[2] = overlap->segment[s].polygon.vertex;
    for (int32_t t = 2; t < overlap->segment[s].polygon.count; t++) {
      const double twice = ct_turn(v[0], v[t - 1], v[t]);
      for (int32_t k = 0; k < 2; k++) centroid[k] += twice * (v[0][k] + v[t - 1][k] + v[t][k]) / 3;
      sum += twice;
    }
  }
  for (int32_t k = 0; k < 2 && sum > 0; k++) centroid[k] /= sum;
  return sum / 2 / (overlap->facet->element->dimension == 1 ? overlap->size : 1);
}

static bool holds(const ct_polygon *p, const double at[2], double margin) {
  for (int32_t v = 0; v < p->count; v++) {
    const double *a = p->vertex[v];
    const double *b = p->vertex[(v + 1) % p->count];
    const double turn = ct_turn(a, b, at);
    const double square = (b[0] - a[0]) * (b[0] - a[0]) + (b[1] - a[1]) * (b[1] - a[1]);
    if (turn < 0 && turn * turn > margin * margin * square) return false;
  }
  return true;
}

bool ct_overlap_holds(const ct_overlap *overlap, ct_vector x) {
  const ct_vector offset = vec_minus(x, overlap->view.origin);
  const double at[2] = {vec_dot(offset, overlap->view.axis[0]),
                        vec_dot(offset, overlap->view.axis[1])};
  for (int32_t s = 0; s < overlap->segments; s++) {
    if (holds(&overlap->segment[s].polygon, at, ON_OUTLINE * overlap->size)) return true;
  }
  return false;
}
