#include "surface/box_tree.h"

enum { LEAF = 2, DEEPEST_BY_SPACE = 100 };

typedef struct box {
  ct_vector low, high;
} box;

/* Holds facet[first] to facet[first + count - 1]. Its first child follows it. */
typedef struct ct_branch {
  box box;
  int32_t first, count, second_child;
} ct_branch;

static box join(box a, box b) {
  for (int32_t k = 0; k < 3; k++) {
    a.low.c[k] = MIN(a.low.c[k], b.low.c[k]);
    a.high.c[k] = MAX(a.high.c[k], b.high.c[k]);
  }
  return a;
}

static ct_vector middle_of(box b) { return vec_scale(0.5, vec_add(b.low, 1, b.high)); }

static box box_of(const contact_surface *surface, int32_t facet) {
  ct_placed placed;
  ct_surface_place(surface, facet, &placed);
  box b = {placed.x[0], placed.x[0]};
  for (int32_t i = 1; i < placed.element->nodes; i++) b = join(b, (box){placed.x[i], placed.x[i]});
  /* A curved edge stays within the control points of its Bezier form. */
  const ct_element *e = placed.element;
  for (int32_t k = 0; e->order == 2 && k < e->domain->edges; k++) {
    const ct_vector ends = vec_add(placed.x[k], 1, placed.x[(k + 1) % e->corners]);
    const ct_vector control = vec_add(vec_scale(2, placed.x[e->corners + k]), -0.5, ends);
    b = join(b, (box){control, control});
  }
  return b;
}

/* Moves the facets below the middle of the longest side to the front, and counts them. */
static int32_t split(const box *boxes, box middles, int32_t count, int32_t *facet) {
  const ct_vector extent = vec_minus(middles.high, middles.low);
  int32_t axis = 0;
  for (int32_t k = 1; k < 3; k++) axis = extent.c[k] > extent.c[axis] ? k : axis;
  int32_t below = 0;
  for (int32_t i = 0; i < count; i++) {
    const int32_t f = facet[i];
    if (middle_of(boxes[f]).c[axis] >= middle_of(middles).c[axis]) continue;
    facet[i] = facet[below];
    facet[below++] = f;
  }
  return below;
}

/* Builds a subtree at `index`, and returns the next free index. */
static int32_t grow(const ct_tree *tree, const box *boxes, int32_t index, int32_t first,
                    int32_t count, int32_t depth) {
  int32_t *facet = tree->facet + first;
  ct_branch *branch = &tree->branch[index];
  *branch = (ct_branch){boxes[facet[0]], first, count, 0};
  box middles = {middle_of(branch->box), middle_of(branch->box)};
  for (int32_t i = 1; i < count; i++) {
    const ct_vector middle = middle_of(boxes[facet[i]]);
    branch->box = join(branch->box, boxes[facet[i]]);
    middles = join(middles, (box){middle, middle});
  }
  if (count <= LEAF) return index + 1;
  int32_t below = split(boxes, middles, count, facet);
  if (below == 0 || below == count || depth > DEEPEST_BY_SPACE) below = count / 2;
  branch->second_child = grow(tree, boxes, index + 1, first, below, depth + 1);
  return grow(tree, boxes, branch->second_child, first + below, count - below, depth + 1);
}

contact_status ct_tree_create(ct_arena *arena, const contact_surface *surface, ct_tree *tree) {
  SCOPE(scratch, arena->context);
  box *boxes = NULL;
  tree->surface = surface;
  NEW(scratch, boxes, surface->facets);
  NEW(arena, tree->facet, surface->facets);
  NEW(arena, tree->branch, 2 * surface->facets + 1);
  for (int32_t f = 0; f < surface->facets; f++) {
    tree->facet[f] = f;
    boxes[f] = box_of(surface, f);
  }
  if (surface->facets > 0) (void)grow(tree, boxes, 0, 0, surface->facets, 0);
  return CONTACT_OK;
}

static box refit(const ct_tree *tree, int32_t index) {
  ct_branch *branch = &tree->branch[index];
  if (branch->count > LEAF)
    return branch->box = join(refit(tree, index + 1), refit(tree, branch->second_child));
  branch->box = box_of(tree->surface, tree->facet[branch->first]);
  for (int32_t i = 1; i < branch->count; i++)
    branch->box = join(branch->box, box_of(tree->surface, tree->facet[branch->first + i]));
  return branch->box;
}

void ct_tree_refit(const ct_tree *tree) {
  if (tree->surface->facets > 0) (void)refit(tree, 0);
}

static bool may_meet(box b, const ct_prism *prism) {
  const ct_vector offset = vec_minus(middle_of(b), prism->origin);
  const ct_vector extent = vec_minus(b.high, b.low);
  for (int32_t k = 0; k < 3; k++) {
    const double *axis = prism->axis[k].c;
    const double centre = vec_dot(offset, prism->axis[k]);
    const double half =
        vec_dot(extent, (ct_vector){{fabs(axis[0]), fabs(axis[1]), fabs(axis[2])}}) / 2;
    if (centre + half < prism->low[k] || centre - half > prism->high[k]) return false;
  }
  return true;
}

static contact_status search(const ct_tree *tree, int32_t index, const ct_prism *prism,
                             contact_status (*visit)(void *, int32_t), void *data) {
  const ct_branch *branch = &tree->branch[index];
  if (!may_meet(branch->box, prism)) return CONTACT_OK;
  if (branch->count > LEAF) {
    TRY(search(tree, index + 1, prism, visit, data));
    return search(tree, branch->second_child, prism, visit, data);
  }
  for (int32_t i = 0; i < branch->count; i++) TRY(visit(data, tree->facet[branch->first + i]));
  return CONTACT_OK;
}

contact_status ct_tree_search(const ct_tree *tree, const ct_prism *prism,
                              contact_status (*visit)(void *data, int32_t facet), void *data) {
  return search(tree, 0, prism, visit, data);
}

static double box_distance(box b, ct_vector x) {
  ct_vector outside;
  for (int32_t k = 0; k < 3; k++) {
    outside.c[k] = MAX(MAX(b.low.c[k] - x.c[k], x.c[k] - b.high.c[k]), 0);
  }
  return vec_length(outside);
}

static void search_ball(const ct_tree *tree, int32_t index, ct_ball *ball) {
  const ct_branch *branch = &tree->branch[index];
  const box b = branch->box;
  if (box_distance(b, ball->centre) > ball->radius) return;
  if (ball->admits && !ball->admits(ball, middle_of(b), vec_minus(b.high, middle_of(b)))) return;
  if (branch->count <= LEAF) {
    for (int32_t i = 0; i < branch->count; i++) ball->visit(ball, tree->facet[branch->first + i]);
    return;
  }
  const int32_t child[2] = {index + 1, branch->second_child};
  const bool second_first = box_distance(tree->branch[child[1]].box, ball->centre) <
                            box_distance(tree->branch[child[0]].box, ball->centre);
  search_ball(tree, child[second_first], ball);
  search_ball(tree, child[!second_first], ball);
}

void ct_tree_search_ball(const ct_tree *tree, ct_ball *ball) { search_ball(tree, 0, ball); }

typedef struct gathering {
  ct_ball ball;
  int32_t count, *facet; /* NULL while they are counted. */
} gathering;

static void gather(ct_ball *ball, int32_t facet) {
  gathering *g = (gathering *)ball;
  if (g->facet) g->facet[g->count] = facet;
  g->count++;
}

contact_status ct_tree_gather(ct_arena *arena, const ct_tree *tree, const ct_ball *ball,
                              int32_t *count, int32_t **facets) {
  gathering g = {.ball = {ball->centre, ball->radius, gather, NULL}};
  ct_tree_search_ball(tree, &g.ball);
  NEW(arena, g.facet, g.count);
  g.count = 0;
  ct_tree_search_ball(tree, &g.ball);
  *count = ct_sort_unique(g.count, g.facet);
  *facets = g.facet;
  return CONTACT_OK;
}

ct_ball ct_tree_bounds(const ct_tree *tree) {
  const box b = tree->branch[0].box;
  return (ct_ball){middle_of(b), .radius = vec_distance(b.low, b.high) / 2};
}

typedef struct nearest {
  ct_ball ball;
  const contact_surface *surface;
} nearest;

static void shrink(ct_ball *ball, int32_t index) {
  ct_placed facet;
  ct_facet_point point;
  ct_surface_place(((nearest *)ball)->surface, index, &facet);
  (void)ct_closest(&facet, ball->centre, &point);
  ball->radius = fmin(ball->radius, vec_distance(ball->centre, point.x));
}

double ct_tree_distance(const ct_tree *tree, ct_vector x) {
  nearest n = {{x, INFINITY, shrink, NULL}, tree->surface};
  ct_tree_search_ball(tree, &n.ball);
  return n.ball.radius;
}

typedef struct enclosure {
  ct_ball ball;
  const contact_surface *surface;
  int32_t body;
  double height; /* Over the nearest facet so far. */
} enclosure;

/* Of two facets that meet in the closest point, the one that x is more squarely over decides. */
static void approach(ct_ball *ball, int32_t index) {
  enclosure *e = (enclosure *)ball;
  if (e->surface->facet[index].body != e->body) return;
  ct_placed facet;
  ct_facet_point point;
  ct_surface_place(e->surface, index, &facet);
  (void)ct_closest(&facet, ball->centre, &point);
  const double distance = vec_distance(ball->centre, point.x);
  const double height = vec_dot(vec_minus(ball->centre, point.x), point.normal);
  const double tie = 1e-9 * distance;
  if (distance > ball->radius) return;
  if (distance > ball->radius - 3 * tie && fabs(height) <= fabs(e->height)) return;
  ball->radius = distance + tie;
  e->height = height;
}

bool ct_tree_encloses(const ct_tree *tree, int32_t body, ct_vector x, double radius) {
  enclosure e = {{x, radius, approach, NULL}, tree->surface, body, 0};
  ct_tree_search_ball(tree, &e.ball);
  return e.height < 0;
}
