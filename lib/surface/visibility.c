#include "surface/visibility.h"

/* A facet met within this share of a facet's size of either end of a sight is part of that end. */
static const double END = 1e-3;

/* Where the depth of the cells is unknown, a solid may overlap itself by this share of a facet. */
static const double UNKNOWN_DEPTH = 0.01;

/* A face that an edge's own facets reach behind is no way out for it, as a plane of symmetry is
 * none for the tip of a wedge. So that reach counts this many times. */
static const double REACH_BEHIND = 10;

/* The ball's centre is where the ray begins, and its radius how far it has got. */
typedef struct ray {
  ct_ball ball;
  const ct_sides *sides;
  const ct_tree *tree;
  const ct_sight *sight;
  ct_vector direction;
  bool (*concerns)(const struct ray *ray, int32_t facet); /* NULL if all do. */
  /* NULL, or whether a facet that is met at `t` from the sight's point stops it. */
  bool (*stops)(const struct ray *ray, int32_t facet, double t);
  bool stopped, leaves; /* The second tells whether it stopped on its way out of a solid. */
} ray;

/* No axis of the box, crossed with the ray, may separate the two. */
static bool is_on_ray(const ct_ball *ball, ct_vector middle, ct_vector half) {
  const ct_vector d = ((const ray *)ball)->direction;
  const ct_vector offset = vec_minus(middle, ball->centre);
  const ct_vector across = vec_cross(offset, d);
  const double radius = vec_length(half);
  for (int32_t k = 0; k < 3; k++) {
    const int32_t i = (k + 1) % 3;
    const int32_t j = (k + 2) % 3;
    if (fabs(across.c[k]) > half.c[i] * fabs(d.c[j]) + half.c[j] * fabs(d.c[i]) + END * radius)
      return false;
  }
  return vec_dot(offset, d) >= -(1 + END) * radius;
}

static void meet(ct_ball *ball, int32_t index) {
  ray *r = (ray *)ball;
  if (r->concerns && !r->concerns(r, index)) return;
  ct_placed facet;
  ct_shape shape;
  double xi[3];
  ct_surface_place(r->tree->surface, index, &facet);
  COPY(xi, facet.element->centre, 3);
  if (!ct_locate(&facet, ball->centre, &r->direction, xi, &shape)) return;
  if (ct_element_clamp(facet.element, xi) > 1e-9) return;
  const ct_map map = ct_map_at(&facet, &shape);
  const ct_vector normal = vec_unit(ct_map_normal(&map));
  if (fabs(vec_dot(normal, r->direction)) < END) return; /* It grazes a wall. */

  const double length = vec_dot(vec_minus(map.x, ball->centre), r->direction);
  if (length < 0 || length > ball->radius) return;
  if (r->stops && !r->stops(r, index, vec_dot(vec_minus(map.x, r->sight->x), r->direction))) return;
  ball->radius = length;
  r->stopped = true;
  r->leaves = vec_dot(normal, r->direction) > 0;
}

/* The distance from the sight's point to where the ray stops between `from` and `to`; infinite if
 * it does not. */
static double cast(ray *r, double from, double to) {
  r->ball = (ct_ball){vec_add(r->sight->x, from, r->direction), to - from, meet, is_on_ray};
  r->stopped = r->leaves = false;
  if (to > from) ct_tree_search_ball(r->tree, &r->ball);
  return r->stopped ? from + r->ball.radius : (double)INFINITY;
}

double ct_sight_length(const ct_tree *tree, ct_vector x, ct_vector direction, double limit) {
  return cast(&(ray){.tree = tree, &(ct_sight){.x = x}, direction}, 0, limit);
}

static int32_t body_of(const ct_sides *sides, int32_t facet) {
  return sides->surface.facet[facet].body;
}

static bool is_partner(const ray *r, int32_t facet) {
  return vec_dot(r->sides->form[facet].normal, r->sight->direction) < -CT_FACING &&
         ct_sides_may_touch(r->sides, r->sight->facet, facet);
}

static bool is_own_back(const ray *r, int32_t facet) {
  return body_of(r->sides, facet) == body_of(r->sides, r->sight->facet) &&
         vec_dot(r->sides->form[facet].normal, r->direction) > 0;
}

void ct_sight_range(const ct_sides *sides, int32_t facet, double *behind, double *ahead) {
  const ct_facet_form *form = &sides->form[facet];
  const ct_sight sight = {facet, .x = form->centre, .direction = form->normal};
  ray r = {.sides = sides, &sides->tree, &sight, form->normal, is_partner};
  *ahead = cast(&r, -form->size / 2, INFINITY);
  r.direction = vec_scale(-1, form->normal);
  r.concerns = is_own_back;
  *behind = -cast(&r, END * form->size, INFINITY);
}

static bool is_third(const ray *r, int32_t facet) {
  return facet != r->sight->facet && facet != r->sight->other;
}

/* What lies on the first facet, or a little inside it, hides all beyond, at whatever angle the
 * sight leaves. The neighbours of the other facet hide nothing. */
static bool hides(const ray *r, int32_t facet, double t) {
  const ct_sides *s = r->sides;
  const ct_sight *sight = r->sight;
  if (s->patch[facet] == s->patch[sight->other] && t > sight->distance - s->form[facet].size)
    return false;
  if (t > fmax(END * s->form[sight->facet].size, CT_SIGHT_START * sight->distance)) return true;
  return vec_dot(s->form[facet].normal, sight->direction) < 0 &&
         body_of(s, facet) != body_of(s, sight->facet);
}

bool ct_sight_is_clear(const ct_sides *sides, const ct_sight *sight) {
  const double end = END * sides->form[sight->facet].size;
  const double inside = fmax(sides->surface.facet[sight->facet].depth / 2, end);
  ray r = {.sides = sides, &sides->tree, sight, sight->direction, is_third, hides};
  return sight->distance < end || isinf(cast(&r, -inside, sight->distance - end));
}

bool ct_sight_is_own_back(const ct_sides *sides, const ct_sight *sight) {
  const double depth = sides->surface.facet[sight->facet].depth;
  return body_of(sides, sight->facet) == body_of(sides, sight->other) &&
         -sight->distance > (depth > 0 ? depth : UNKNOWN_DEPTH * sides->form[sight->facet].size);
}

static const ct_tree *solids_of(const ct_sides *sides) {
  return sides->rules.solids ? sides->rules.solids : &sides->tree;
}

static bool bounds_either_solid(const ray *r, int32_t facet) {
  const int32_t body = r->tree->surface->facet[facet].body;
  return body == body_of(r->sides, r->sight->facet) || body == body_of(r->sides, r->sight->other);
}

static bool is_one_body(const ct_sides *sides, const ct_sight *sight) {
  return body_of(sides, sight->facet) == body_of(sides, sight->other);
}

/* Beyond the other facet of a solid that overlaps itself, there is still that solid. Beyond the
 * back of a knife edge there is none, however thin that is. */
static bool stays_inside_both(const ct_sides *sides, const ct_sight *sight) {
  const double end = END * fmin(sides->form[sight->facet].size, sides->form[sight->other].size);
  ray r = {.sides = sides,
           solids_of(sides),
           sight,
           vec_scale(-1, sight->direction),
           bounds_either_solid};
  if (isfinite(cast(&r, end, -sight->distance - end))) return false;
  if (!sides->rules.solids || !is_one_body(sides, sight)) return true;
  return isfinite(cast(&r, end - sight->distance, INFINITY)) && r.leaves;
}

/* Looks within the ball for a facet of `body` through which its centre could leave that. */
typedef struct exit_search {
  ct_ball ball;
  const contact_surface *surface;
  int32_t body, corners;
  const ct_vector *corner; /* These have to leave with it. */
} exit_search;

static void try_exit(ct_ball *ball, int32_t index) {
  const exit_search *search = (exit_search *)ball;
  if (search->surface->facet[index].body != search->body) return;
  ct_placed facet;
  ct_facet_point spot;
  ct_surface_place(search->surface, index, &facet);
  (void)ct_closest(&facet, ball->centre, &spot);
  double behind = 0;
  for (int32_t i = 0; i < search->corners; i++)
    behind = fmax(behind, vec_dot(vec_minus(ball->centre, search->corner[i]), spot.normal));
  if (vec_distance(spot.x, ball->centre) + REACH_BEHIND * behind < ball->radius) ball->radius = -1;
}

static bool has_exit(const ct_tree *tree, ct_vector x, double within, exit_search search) {
  search.ball = (ct_ball){x, within, try_exit, NULL};
  search.surface = tree->surface;
  ct_tree_search_ball(tree, &search.ball);
  return search.ball.radius < 0;
}

static bool has_shorter_exit(const ct_sides *sides, const ct_tree *tree, const ct_sight *sight) {
  const ct_vector opposite = vec_add(sight->x, sight->distance, sight->direction);
  const double within = -sight->distance / 2;
  return has_exit(tree, sight->x, within, (exit_search){.body = body_of(sides, sight->other)}) ||
         has_exit(tree, opposite, within, (exit_search){.body = body_of(sides, sight->facet)});
}

/* An overlap that is shallower than it is wide may be the longer way out of a thin part, if the
 * shorter one is through a face that is not named. A deeper one must be proved on the solids. A
 * point of a solid that overlaps itself has its own facet for a way out, so the depth of the cells
 * judges that. */
bool ct_faces_overlap(const ct_sides *sides, const ct_sight *sight, double width) {
  const bool shallow = -sight->distance < width / 2;
  if (!(shallow || sides->rules.solids) || !stays_inside_both(sides, sight)) return false;
  if (is_one_body(sides, sight)) return !ct_sight_is_own_back(sides, sight);
  return !has_shorter_exit(sides, shallow ? &sides->tree : sides->rules.solids, sight);
}

bool ct_edge_overlaps(const ct_sides *sides, const ct_sight *sight, ct_vector inside, int32_t count,
                      const ct_vector *corner) {
  if (!stays_inside_both(sides, sight)) return false;
  if (is_one_body(sides, sight)) return !ct_sight_is_own_back(sides, sight);
  const int32_t body = body_of(sides, sight->other);
  return ct_tree_encloses(solids_of(sides), body, inside, -2 * sight->distance) &&
         !has_exit(solids_of(sides), sight->x, -0.9 * sight->distance,
                   (exit_search){.body = body, count, corner});
}
