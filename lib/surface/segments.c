#include "surface/segments.h"

#include "linalg/dense.h"
#include "surface/multipliers.h"
#include "surface/overlap.h"
#include "surface/side_point.h"

/* The rules at hand, by their degree in the plane. */
enum { DEGREES = 4 };
static const int32_t DEGREE[DEGREES] = {5, 8, 10, 14};

/* How exactly the shape functions themselves are integrated, which decides the patch test. */
static const double EXACTNESS = 1e-10;

typedef struct integrator {
  ct_arena *arena, *scratch;
  ct_segments *out;
  const ct_sides *sides;
  ct_rule rule[DEGREES];
  int64_t nodes_used, values_used;

  /* The cover at hand. */
  int32_t cover;
  ct_side_point own, other;
  ct_overlap overlap;
  int32_t column[CT_MAX_FACE_NODES]; /* Of each node of the other facet. */
  double *plain;                     /* Its rows with shape functions in place of multipliers. */
  bool by_height;                    /* Whether its gap is interpolated from `height`. */
  double height[2][CT_MAX_FACE_NODES];
} integrator;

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
  const int32_t degree = MAX(own + MAX(own, other), MAX(own, other) + (int32_t)terms);
  int32_t k = 0;
  while (k + 1 < DEGREES && DEGREE[k] < degree) k++;
  return &in->rule[k];
}

/* Places the facet at a point of the plane; returns its area for each unit of the plane's. The
 * parts of a curved facet are stretched over it, so that they leave no sliver along its edges. */
static double place_own(integrator *in, int32_t part, const double at[2]) {
  const ct_overlap *o = &in->overlap;
  const ct_element *e = o->facet->element;
  ct_facet_point *spot = &in->own.at;
  if (o->outline.parts == 1) {
    if (!ct_locate(o->facet, ct_overlap_point(o, at), &o->view.axis[2], spot->xi, &spot->shape))
      return 0;
    const ct_map map = ct_map_at(o->facet, &spot->shape);
    const double stretch = 1 / vec_dot(vec_unit(ct_map_normal(&map)), o->view.axis[2]);
    spot->x = map.x;
    return e->dimension == 1 ? stretch / o->size : stretch;
  }
  const ct_polygon *p = &o->outline.part[part];
  const int32_t *node = o->outline.node[part];
  const double twice_area = ct_turn(p->vertex[0], p->vertex[1], p->vertex[2]);
  ZERO(spot->xi, 3);
  for (int32_t v = 0; v < 3; v++) {
    const double share = ct_turn(at, p->vertex[(v + 1) % 3], p->vertex[(v + 2) % 3]) / twice_area;
    ct_axpy(2, share, e->node[node[v]], spot->xi);
  }
  ct_element_shape(e, spot->xi, &spot->shape);
  const ct_map map = ct_map_at(o->facet, &spot->shape);
  spot->x = map.x;
  return vec_length(ct_map_normal(&map)) *
         ct_turn(e->node[node[0]], e->node[node[1]], e->node[node[2]]) / twice_area;
}

/* Places both facets; returns what place_own does, or 0 if either cannot be placed. */
static double place_both(integrator *in, int32_t part, const double at[2]) {
  const double stretch = place_own(in, part, at);
  ct_side_point *other = &in->other;
  if (stretch > 0 && ct_locate(&other->facet, in->own.at.x, &in->overlap.view.axis[2], other->at.xi,
                               &other->at.shape)) {
    other->at.x = other->facet.x[0];
    for (int32_t j = 1; j < other->facet.element->nodes; j++) {
      other->at.x = vec_add(other->at.x, other->at.shape.value[j],
                            vec_minus(other->facet.x[j], other->facet.x[0]));
    }
    return stretch;
  }
  COPY(in->own.at.xi, in->own.facet.element->centre, 3);
  COPY(other->at.xi, other->facet.element->centre, 3);
  return 0;
}

/* The gap and the contact normal where the facets are placed. */
static double measure(const integrator *in, ct_vector *normal) {
  const ct_zones *z = in->out->zones;
  const double share = z->zone[z->cover[in->cover].zone].own_share;
  *normal = vec_add(vec_scale(share, ct_sides_normal(in->sides, &in->own)), share - 1,
                    ct_sides_normal(in->sides, &in->other));
  if (!in->by_height) return ct_sides_gap(in->sides, &in->own, &in->other, vec_unit(*normal));
  return ct_dot(in->own.facet.element->nodes, in->own.at.shape.value, in->height[0]) -
         ct_dot(in->other.facet.element->nodes, in->other.at.shape.value, in->height[1]);
}

/* Heights that are interpolated by parabolas can dip below the true gap between the nodes. */
static double bound_gap(const integrator *in, double gap, ct_vector normal) {
  const ct_facet_form *form = &in->sides->form[in->own.index];
  if (!in->by_height || in->own.facet.element->order == 1 || (!form->plane && form->round < 0))
    return gap;
  return fmax(gap, ct_sides_gap(in->sides, &in->own, &in->other, vec_unit(normal)));
}

static void accumulate(const integrator *in, double weight) {
  ct_mortar_rows *rows = &in->out->rows[in->cover];
  const int32_t n = in->own.facet.element->nodes;
  const double *own = in->own.at.shape.value;
  ct_vector normal;
  const double gap = measure(in, &normal);
  const double error = in->by_height ? 0 : ct_sides_gap_error(in->sides, &in->own, &in->other);
  rows->least_gap = MIN(rows->least_gap, bound_gap(in, gap, normal));
  for (int32_t i = 0; i < n && weight != 0; i++) {
    const double w = weight * own[i];
    double *row = in->plain + (int64_t)i * (CT_WEIGHTS + rows->nodes);
    row[CT_AREA] += w;
    row[CT_GAP] += w * gap;
    row[CT_GAP_ERROR] += w * error;
    ct_axpy(3, w, normal.c, row + CT_NORMAL);
    ct_axpy(n, w, own, row + CT_WEIGHTS);
    for (int32_t j = 0; j < in->other.facet.element->nodes; j++)
      row[in->column[j]] += w * in->other.at.shape.value[j];
  }
}

/* The vertices have no weight, but the least gap is often at one. */
static void integrate_segment(integrator *in, const ct_rule *rule, const ct_segment *segment) {
  const double(*v)[2] = segment->polygon.vertex;
  for (int32_t t = 0; t < segment->polygon.count; t++) {
    if (place_both(in, segment->part, v[t]) > 0) accumulate(in, 0);
    const double twice_area = t < 2 ? 0 : ct_turn(v[0], v[t - 1], v[t]);
    for (int32_t q = 0; q < rule->count && twice_area != 0; q++) {
      const double *s = rule->point[q];
      double at[2];
      for (int32_t k = 0; k < 2; k++)
        at[k] = v[0][k] + s[0] * (v[t - 1][k] - v[0][k]) + s[1] * (v[t][k] - v[0][k]);
      const double stretch = place_both(in, segment->part, at);
      const double sweep = fabs(ct_hoop_factor(in->sides->surface.hypothesis, in->own.at.x));
      if (stretch > 0) accumulate(in, rule->weight[q] * twice_area * stretch * sweep);
    }
  }
}

/* A node's height over a round surface. From a plane it is taken along the plane's normal, as the
 * two would approach, so that a ball is no flatter for being far away. */
static double height_over(const integrator *in, const ct_round *round, ct_vector x) {
  const ct_facet_form *form = &in->sides->form[in->own.index];
  ct_vector normal;
  const double distance = ct_round_distance(round, x, &normal);
  double height = 0;
  double left = distance;
  for (int32_t step = 0; form->plane && step < 6; step++) {
    const double slope = -vec_dot(normal, form->normal);
    if (slope < CT_FACING_SINE) return distance;
    height += left / slope;
    left = ct_round_distance(round, vec_add(x, height, form->normal), &normal);
  }
  return form->plane ? height : distance;
}

static void find_heights(integrator *in, const ct_round *round) {
  ct_side_point node = in->own;
  ct_vector normal;
  for (int32_t i = 0; i < node.facet.element->nodes; i++) {
    ZERO(node.at.shape.value, CT_MAX_FACE_NODES);
    node.at.shape.value[i] = 1;
    node.at.x = node.facet.x[i];
    in->height[0][i] = height_over(in, round, ct_sides_true_point(in->sides, &node));
  }
  for (int32_t i = 0; i < in->other.facet.element->nodes; i++)
    in->height[1][i] = round->rounded ? 0 : ct_round_distance(round, in->other.facet.x[i], &normal);
}

/* The round part of a pair, if the other is a curved seat for it. */
static const ct_round *seated_round(const ct_sides *s, const ct_facet_pair *pair) {
  const int32_t facet[2] = {pair->sight.facet, pair->sight.other};
  const ct_round *solid[2];
  for (int32_t side = 0; side < 2; side++) {
    if (s->form[facet[side]].plane) return NULL;
    solid[side] = ct_sides_round_opposite(s, facet[side], pair->sight.x, pair->normal[side]);
    if (solid[side] && solid[side]->hollow) solid[side] = NULL;
  }
  return !solid[0] ? solid[1] : !solid[1] ? solid[0] : NULL;
}

static void integrate_pair(integrator *in, const ct_facet_pair *pair) {
  const ct_sides *sides = in->sides;
  ct_mortar_rows *rows = &in->out->rows[in->cover];
  const int32_t n = in->own.facet.element->nodes;
  const int32_t other = pair->sight.other;
  ct_sides_place(sides, other, &in->other);
  for (int32_t j = 0; j < in->other.facet.element->nodes; j++) {
    in->column[j] =
        CT_WEIGHTS + n +
        ct_search(rows->nodes - n, in->out->node + rows->first_node + n, in->other.facet.node[j]);
  }
  if (in->by_height) find_heights(in, &sides->round[sides->form[other].round]);
  const ct_round *seated = seated_round(sides, pair);
  rows->seated = rows->size == 0 || rows->seated == seated ? seated : NULL;

  const double share = pair->area / in->out->zones->cover[in->cover].area;
  rows->size += share * sides->form[other].size;
  ct_overlap_clip(&in->overlap, &in->other.facet);
  for (int32_t i = 0; i < n; i++)
    rows->covered[i] = rows->covered[i] || ct_overlap_holds(&in->overlap, in->own.facet.x[i]);
  const ct_rule *rule = rule_for(in, &in->own.facet, &in->other.facet);
  for (int32_t k = 0; k < in->overlap.segments; k++)
    integrate_segment(in, rule, &in->overlap.segment[k]);
}

/* Lists the facet's nodes and those that cover it, and makes room for its rows. */
static contact_status open_rows(integrator *in) {
  ct_segments *s = in->out;
  const ct_facet_pairs *pairs = &s->zones->pairs;
  ct_mortar_rows *rows = &s->rows[in->cover];
  const int32_t f = in->own.index;
  const int32_t n = in->own.facet.element->nodes;
  RESERVE(in->arena, s->node,
          in->nodes_used + n + CT_MAX_FACE_NODES * (pairs->start[f + 1] - pairs->start[f]));
  int32_t *node = s->node + in->nodes_used;
  int32_t count = 0;
  COPY(node, in->own.facet.node, n);
  FOR_ENTRIES(k, pairs, f) {
    if (pairs->pair[k].cover != in->cover) continue;
    const ct_facet *other = &in->sides->surface.facet[pairs->pair[k].sight.other];
    COPY(node + n + count, other->node, other->element->nodes);
    count += other->element->nodes;
  }
  *rows = (ct_mortar_rows){n + ct_sort_unique(count, node + n), in->nodes_used, in->values_used,
                           .least_gap = INFINITY};
  const int64_t values = (int64_t)n * (CT_WEIGHTS + rows->nodes);
  in->nodes_used += rows->nodes;
  in->values_used += values;
  RESERVE(in->arena, s->value, in->values_used);
  RESERVE(in->scratch, in->plain, values);
  ZERO(s->value + rows->first_value, values);
  ZERO(in->plain, values);
  return CONTACT_OK;
}

/* Turns the integrals of shape functions into those of multipliers. */
static void close_rows(const integrator *in) {
  const ct_placed *facet = &in->own.facet;
  ct_mortar_rows *rows = &in->out->rows[in->cover];
  const int32_t n = facet->element->nodes;
  const int64_t width = CT_WEIGHTS + rows->nodes;
  ct_face_matrix all;
  ct_face_matrix covered = {0};
  ct_face_matrix basis = {0};
  double covered_area = 0;
  ct_facet_mass(in->sides->surface.hypothesis, facet, &all);
  for (int32_t i = 0; i < n; i++) {
    COPY(covered.at[i], in->plain + i * width + CT_WEIGHTS, n);
    covered_area += in->plain[i * width + CT_AREA];
  }
  rows->whole =
      covered_area >= (1 - CT_NEARLY_WHOLE) * ct_multiplier_areas(n, &basis, &all, rows->full);
  ct_multipliers(facet->element, &covered, rows->whole, in->sides->rules.compliant, &basis);
  (void)ct_multiplier_areas(n, &basis, rows->whole ? &covered : &all, rows->full);
  for (int32_t i = 0; i < n; i++) {
    rows->covered[i] = rows->covered[i] || rows->whole;
    double *row = ct_segments_row(in->out, in->cover, i);
    for (int32_t j = 0; j < n; j++)
      ct_axpy((int32_t)width, basis.at[i][j], in->plain + j * width, row);
  }
}

/* The nodes lie on the true surface, whatever that is. So under one round surface their heights are
 * the gaps, as against an obstacle. */
static bool lies_under_one_round(const integrator *in) {
  const ct_zones *z = in->out->zones;
  const ct_round *round = NULL;
  FOR_ENTRIES(k, &z->pairs, in->own.index) {
    const ct_facet_pair *pair = &z->pairs.pair[k];
    if (pair->cover != in->cover) continue;
    const ct_round *found =
        ct_sides_round_opposite(in->sides, pair->sight.other, pair->sight.x, pair->normal[1]);
    if (!found || (round && found != round)) return false;
    round = found;
  }
  return z->cover[in->cover].area >= (1 - CT_NEARLY_WHOLE) * in->sides->form[in->own.index].area;
}

static contact_status integrate_cover(integrator *in) {
  const ct_zones *z = in->out->zones;
  const ct_cover *cover = &z->cover[in->cover];
  ct_sides_place(in->sides, cover->facet, &in->own);
  ct_overlap_begin(&in->overlap, &in->own.facet,
                   ct_view_direction(in->sides, cover->facet, cover->other_patch));
  in->by_height = lies_under_one_round(in);
  TRY(open_rows(in));
  FOR_ENTRIES(k, &z->pairs, cover->facet) {
    if (z->pairs.pair[k].cover == in->cover) integrate_pair(in, &z->pairs.pair[k]);
  }
  close_rows(in);
  return CONTACT_OK;
}

contact_status ct_segments_integrate(ct_arena *arena, const ct_zones *zones,
                                     ct_segments *segments) {
  SCOPE(scratch, arena->context);
  integrator *in = NULL;
  NEW(scratch, in, 1);
  *segments = (ct_segments){.zones = zones};
  in->arena = arena;
  in->scratch = scratch;
  in->out = segments;
  in->sides = zones->sides;
  for (int32_t k = 0; k < DEGREES; k++) ct_rule_make(2, 2, DEGREE[k], &in->rule[k]);
  NEW(arena, segments->rows, zones->covers);
  for (; in->cover < zones->covers; in->cover++) {
    if (in->cover % 4096 == 0)
      TRY(contact_context_progress(arena->context, "pair", 0.5 + 0.5 * in->cover / zones->covers));
    if (zones->zone[zones->cover[in->cover].zone].chosen) TRY(integrate_cover(in));
  }
  return CONTACT_OK;
}
