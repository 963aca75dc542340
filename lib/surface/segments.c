#include "surface/segments.h"

#include "linalg/dense.h"
#include "surface/multipliers.h"

/* A facet counts as whole if this much of it faces the other side. */
static const double WHOLE = 0.95;

/* The rules at hand, by their degree in the plane. */
enum { DEGREES = 4 };
static const int32_t DEGREE[DEGREES] = {5, 8, 10, 14};

/* How exactly the shape functions themselves are integrated, which decides the patch test. */
static const double EXACTNESS = 1e-10;

typedef struct integrator {
  ct_segments *out;
  ct_overlap overlap;
  ct_rule rule[DEGREES];
  int32_t facet;
  int64_t nodes_used, values_used;
  double *plain; /* The facet's rows with shape functions in place of multipliers. */
} integrator;

/* One side at one integration point. */
typedef struct side {
  ct_placed facet;
  const ct_vector *normal; /* At its nodes. */
  double xi[3];
  ct_shape shape;
} side;

/* How far a facet, seen in the plane, is from a parallelogram, relative to its size. */
static double distortion(const ct_overlap *o, const ct_placed *facet) {
  if (facet->element->corners != 4) return 0;
  const ct_vector twist =
      vec_minus(vec_minus(facet->x[1], facet->x[0]), vec_minus(facet->x[2], facet->x[3]));
  return vec_length(vec_reject(twist, o->view.axis[2])) / ct_diameter(facet);
}

static int32_t degree_of(const ct_element *e) { return e->order * (e->corners == 4 ? 2 : 1); }

/* The shape functions of a distorted quadrilateral are series in its distortion, and each degree
 * more takes in one term. */
static const ct_rule *rule_for(const integrator *in, const ct_placed *a, const ct_placed *b) {
  const double distorted = fmax(distortion(&in->overlap, a), distortion(&in->overlap, b));
  const double terms = log(EXACTNESS) / log(fmin(fmax(distorted, EXACTNESS * EXACTNESS), 0.5));
  const int32_t own = degree_of(a->element);
  const int32_t other = degree_of(b->element);
  const int32_t degree = MAX(own + other, MAX(own, other) + (int32_t)terms);
  int32_t k = 0;
  while (k + 1 < DEGREES && DEGREE[k] < degree) k++;
  return &in->rule[k];
}

static void begin_side(const ct_skin *skin, int32_t facet, side *s) {
  ct_surface_place(skin->surface, facet, &s->facet);
  s->normal = skin->normal + CT_MAX_FACE_NODES * facet;
  COPY(s->xi, s->facet.element->centre, 3);
}

static ct_vector smooth_normal(const side *s) {
  ct_vector sum = {{0}};
  for (int32_t i = 0; i < s->facet.element->nodes; i++)
    sum = vec_add(sum, s->shape.value[i], s->normal[i]);
  return sum;
}

/* Places this side at a point of the plane; returns its area for each unit of the plane's. The
 * patches of a curved facet are stretched over it, so that they leave no sliver along its edges. */
static double place_own(const ct_overlap *o, int32_t patch, const double at[2], side *own,
                        ct_map *map) {
  const ct_element *e = own->facet.element;
  if (o->outline.patches == 1) {
    if (!ct_locate(&own->facet, ct_overlap_point(o, at), &o->view.axis[2], own->xi, &own->shape))
      return 0;
    *map = ct_map_at(&own->facet, &own->shape);
    const double stretch = 1 / vec_dot(vec_unit(ct_map_normal(map)), o->view.axis[2]);
    return e->dimension == 1 ? stretch / o->size : stretch;
  }
  const ct_polygon *p = &o->outline.patch[patch];
  const int32_t *node = o->outline.node[patch];
  const double twice_area = ct_turn(p->vertex[0], p->vertex[1], p->vertex[2]);
  ZERO(own->xi, 3);
  for (int32_t v = 0; v < 3; v++) {
    const double share = ct_turn(at, p->vertex[(v + 1) % 3], p->vertex[(v + 2) % 3]) / twice_area;
    ct_axpy(2, share, e->node[node[v]], own->xi);
  }
  ct_element_shape(e, own->xi, &own->shape);
  *map = ct_map_at(&own->facet, &own->shape);
  return vec_length(ct_map_normal(map)) *
         ct_turn(e->node[node[0]], e->node[node[1]], e->node[node[2]]) / twice_area;
}

static void accumulate(const integrator *in, const side *own, const side *other,
                       const int32_t *column, double weight) {
  const int32_t n = own->facet.element->nodes;
  const int64_t width = CT_WEIGHTS + in->out->rows[in->facet].nodes;
  const ct_vector normal[2] = {smooth_normal(own), smooth_normal(other)};
  for (int32_t i = 0; i < n; i++) {
    const double w = weight * own->shape.value[i];
    double *row = in->plain + i * width;
    row[CT_AREA] += w;
    ct_axpy(3, w, normal[0].c, row + CT_OWN_NORMAL);
    ct_axpy(3, w, normal[1].c, row + CT_OTHER_NORMAL);
    ct_axpy(n, w, own->shape.value, row + CT_WEIGHTS);
    for (int32_t j = 0; j < other->facet.element->nodes; j++)
      row[column[j]] -= w * other->shape.value[j];
  }
}

static void integrate_piece(const integrator *in, const ct_piece *piece) {
  const ct_overlap *o = &in->overlap;
  const ct_mortar_rows *rows = &in->out->rows[in->facet];
  side own;
  side other;
  begin_side(&in->out->skin, in->facet, &own);
  begin_side(&in->out->other, piece->other, &other);
  const int32_t n = own.facet.element->nodes;
  int32_t column[CT_MAX_FACE_NODES] = {0};
  for (int32_t j = 0; j < other.facet.element->nodes; j++) {
    column[j] =
        CT_WEIGHTS + n +
        ct_search(rows->nodes - n, in->out->node + rows->first_node + n, other.facet.node[j]);
  }
  const ct_rule *rule = rule_for(in, &own.facet, &other.facet);
  const double(*v)[2] = piece->polygon.vertex;
  for (int32_t t = 2; t < piece->polygon.count; t++) {
    const double twice_area = ct_turn(v[0], v[t - 1], v[t]);
    for (int32_t q = 0; q < rule->count && twice_area != 0; q++) {
      const double *s = rule->point[q];
      double at[2];
      for (int32_t k = 0; k < 2; k++)
        at[k] = v[0][k] + s[0] * (v[t - 1][k] - v[0][k]) + s[1] * (v[t][k] - v[0][k]);
      ct_map map;
      const double stretch = place_own(o, piece->patch, at, &own, &map);
      if (stretch > 0 && ct_locate(&other.facet, map.x, &o->view.axis[2], other.xi, &other.shape)) {
        const double sweep = fabs(ct_sweep(in->out->skin.surface->hypothesis, map.x));
        accumulate(in, &own, &other, column, rule->weight[q] * twice_area * stretch * sweep);
      } else {
        COPY(own.xi, own.facet.element->centre, 3);
        COPY(other.xi, other.facet.element->centre, 3);
      }
    }
  }
}

/* Lists the facet's nodes and those it faces, and makes room for its rows. */
static contact_status open_rows(ct_arena *arena, integrator *in) {
  const ct_overlap *o = &in->overlap;
  ct_segments *s = in->out;
  ct_mortar_rows *rows = &s->rows[in->facet];
  const int32_t n = o->facet.element->nodes;
  RESERVE(arena, s->node, in->nodes_used + n + (int64_t)CT_MAX_FACE_NODES * o->pieces);
  int32_t *node = s->node + in->nodes_used;
  int32_t count = 0;
  COPY(node, o->facet.node, n);
  for (int32_t k = 0; k < o->pieces; k++) {
    const ct_piece *piece = &o->piece[k];
    const ct_facet *other = &s->other.surface->facet[piece->other];
    COPY(node + n + count, other->node, other->element->nodes);
    count += other->element->nodes;
    rows->size += piece->size / o->pieces;
  }
  rows->nodes = o->pieces > 0 ? n + ct_sort_unique(count, node + n) : 0;
  rows->first_node = in->nodes_used;
  rows->first_value = in->values_used;
  const int64_t values = (int64_t)n * (CT_WEIGHTS + rows->nodes);
  in->nodes_used += rows->nodes;
  in->values_used += values;
  RESERVE(arena, s->value, in->values_used);
  RESERVE(o->arena, in->plain, values);
  ZERO(s->value + rows->first_value, values);
  ZERO(in->plain, values);
  return CONTACT_OK;
}

/* Turns the integrals of shape functions into those of multipliers. */
static void close_rows(const integrator *in) {
  const ct_placed *facet = &in->overlap.facet;
  ct_mortar_rows *rows = &in->out->rows[in->facet];
  const int32_t n = facet->element->nodes;
  const int64_t width = CT_WEIGHTS + rows->nodes;
  ct_face_matrix all;
  ct_face_matrix covered = {0};
  ct_face_matrix basis = {0};
  double covered_area = 0;
  ct_facet_mass(in->out->skin.surface->hypothesis, facet, &all);
  for (int32_t i = 0; i < n && rows->nodes > 0; i++) {
    COPY(covered.at[i], in->plain + i * width + CT_WEIGHTS, n);
    covered_area += in->plain[i * width + CT_AREA];
  }
  const bool whole = covered_area >= WHOLE * ct_multiplier_areas(n, &basis, &all, rows->whole);
  ct_multipliers(facet->element, &covered, whole, in->out->skin.surface->compliant, &basis);
  (void)ct_multiplier_areas(n, &basis, whole ? &covered : &all, rows->whole);
  for (int32_t i = 0; i < n; i++) {
    double *row = ct_segments_row(in->out, CT_MAX_FACE_NODES * in->facet + i);
    for (int32_t j = 0; j < n; j++)
      ct_axpy((int32_t)width, basis.at[i][j], in->plain + j * width, row);
  }
}

static void keep_within(ct_overlap *o, double reach, double slack) {
  for (int32_t k = 0; k < o->pieces; k++) {
    ct_piece *piece = &o->piece[k];
    if (fabs(piece->distance) > reach + slack * fmax(o->size, piece->size)) piece->faces = false;
  }
}

contact_status ct_segments_integrate(ct_arena *arena, const contact_surface *surface, double reach,
                                     double slack, ct_segments *segments) {
  SCOPE(scratch, arena->context);
  integrator *in = NULL;
  NEW(scratch, in, 1);
  in->out = segments;
  in->overlap = (ct_overlap){
      .arena = scratch, .tree = &segments->tree, .reach = slack > 0 ? (double)INFINITY : reach};
  for (int32_t k = 0; k < DEGREES; k++) ct_rule_make(2, 2, DEGREE[k], &in->rule[k]);
  TRY(ct_skin_create(arena, surface, &segments->skin));
  TRY(ct_skin_create(arena, segments->tree.surface, &segments->other));
  NEW(arena, segments->rows, surface->facets);
  for (; in->facet < surface->facets; in->facet++) {
    if (in->facet % 4096 == 0) {
      TRY(contact_context_progress(arena->context, "pair", (double)in->facet / surface->facets));
    }
    TRY(ct_overlap_find(&in->overlap, surface, in->facet));
    keep_within(&in->overlap, reach, slack);
    ct_overlap_keep_visible(&in->overlap);
    TRY(open_rows(arena, in));
    for (int32_t k = 0; k < in->overlap.pieces; k++) integrate_piece(in, &in->overlap.piece[k]);
    close_rows(in);
  }
  return CONTACT_OK;
}
