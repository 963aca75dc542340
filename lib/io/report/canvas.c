#include "io/report/canvas.h"

enum { MOST_DIVISIONS = 16, PATCHES = 60000, LINE_WEIGHTS = 4 };

uint32_t ct_paint_colour(int32_t paint, int32_t bands) {
  static const uint32_t plain[] = {0xFFFFFF, 0x22262B, 0xF1F2F4, 0xE6E8EB,
                                   0xA3A9B1, 0xE69F00, 0x0072B2};
  /* Points on viridis, whose lightness rises evenly. Its darkest end would hide the mesh. */
  static const uint32_t ramp[] = {0x482878, 0x3E4989, 0x31688E, 0x26828E, 0x1F9E89,
                                  0x35B779, 0x6ECE58, 0xB5DE2B, 0xFDE725};
  if (paint < CT_BAND_PAINT) return plain[paint];
  const double along = bands > 1 ? MIN((paint - CT_BAND_PAINT) / (bands - 1.0), 1) : 0.5;
  const int32_t i = MIN((int32_t)(along * (COUNT_OF(ramp) - 1)), COUNT_OF(ramp) - 2);
  const double t = along * (COUNT_OF(ramp) - 1) - i;
  uint32_t colour = 0;
  for (uint32_t shift = 0; shift < 24; shift += 8) {
    const double level = (1 - t) * (ramp[i] >> shift & 255U) + t * (ramp[i + 1] >> shift & 255U);
    colour |= (uint32_t)lround(level) << shift;
  }
  return colour;
}

contact_status ct_canvas_create(ct_arena *arena, int32_t width, int32_t height, int32_t facets,
                                bool deep, ct_canvas *canvas) {
  const int32_t divisions = (int32_t)sqrt((double)PATCHES / MAX(facets, 1)) / 2 * 2;
  *canvas = (ct_canvas){width, height, .divisions = MIN(MAX(divisions, 1), MOST_DIVISIONS)};
  NEW(arena, canvas->pixel, width * height);
  NEW(arena, canvas->owner, width * height);
  if (deep) NEW(arena, canvas->depth, width * height);
  return CONTACT_OK;
}

int32_t ct_facet_corners(contact_cell kind) {
  return kind <= CONTACT_LINE3 ? 2 : kind <= CONTACT_TRI6 ? 3 : 4;
}

/* The first of `count` pixels whose centre is at `at` or beyond. NaN gives 0. */
static int32_t pixel_from(double at, int32_t count) {
  if (!(at > 0.5)) return 0;
  return at > count ? count : count - (int32_t)(count + 0.5 - at);
}

typedef struct painter {
  const ct_canvas *canvas;
  const ct_brush *brush;
  uint32_t owner;
} painter;

static void fill_row(const painter *p, int32_t row, int32_t first, int32_t end, const ct_spot *at,
                     const ct_spot *slope) {
  const ct_brush brush = *p->brush;
  const int32_t start = row * p->canvas->width;
  uint8_t *pixel = p->canvas->pixel + start;
  uint32_t *owner = p->canvas->owner + start;
  float *depths = p->canvas->depth ? p->canvas->depth + start : NULL;
  for (int32_t x = first; x < end; x++) {
    const double run = x + 0.5 - at->x;
    if (depths) {
      const float depth = (float)(at->depth + run * slope->depth);
      if (owner[x] && depth < depths[x]) continue;
      depths[x] = depth;
    }
    const double value = at->value + run * slope->value;
    const int32_t band = value > 0 ? (int32_t)MIN(value, brush.paints - 1) : 0;
    pixel[x] = (uint8_t)(CT_SHADES * (brush.paint + band) + brush.shade);
    owner[x] = p->owner;
  }
}

static void order(const ct_spot **upper, const ct_spot **lower) {
  const ct_spot *first = *upper;
  if (first->y <= (*lower)->y) return;
  *upper = *lower;
  *lower = first;
}

/* Neighbours compute their common edge alike, so no pixel falls between them. */
static double edge_at(const ct_spot *upper, const ct_spot *lower, double y) {
  return upper->x + (y - upper->y) * (lower->x - upper->x) / (lower->y - upper->y);
}

static void fill_triangle(const painter *p, const ct_spot *a, const ct_spot *b, const ct_spot *c) {
  order(&a, &b);
  order(&b, &c);
  order(&a, &b);
  const int32_t top = pixel_from(a->y, p->canvas->height);
  const int32_t bottom = pixel_from(c->y, p->canvas->height);
  const double area = (b->x - a->x) * (c->y - a->y) - (c->x - a->x) * (b->y - a->y);
  if (top >= bottom || area == 0) return;
  const double weight[2] = {(c->y - a->y) / area, (a->y - b->y) / area};
  const ct_spot slope = {
      .depth = weight[0] * (b->depth - a->depth) + weight[1] * (c->depth - a->depth),
      .value = weight[0] * (b->value - a->value) + weight[1] * (c->value - a->value)};
  for (int32_t row = top; row < bottom; row++) {
    const double y = row + 0.5;
    const double t = (y - a->y) / (c->y - a->y);
    const ct_spot at = {edge_at(a, c, y), y, a->depth + t * (c->depth - a->depth),
                        a->value + t * (c->value - a->value)};
    const double other = y < b->y ? edge_at(a, b, y) : edge_at(b, c, y);
    fill_row(p, row, pixel_from(MIN(at.x, other), p->canvas->width),
             pixel_from(MAX(at.x, other), p->canvas->width), &at, &slope);
  }
}

static ct_spot blend(int32_t count, const double *weights, const ct_spot *spots) {
  ct_spot sum = {0};
  for (int32_t i = 0; i < count; i++) {
    sum.x += weights[i] * spots[i].x;
    sum.y += weights[i] * spots[i].y;
    sum.depth += weights[i] * spots[i].depth;
    sum.value += weights[i] * spots[i].value;
  }
  return sum;
}

/* Every facet is a biquadratic patch on 3 x 3 spots; a triangle's last three coincide. */
static void control_net(contact_cell kind, const ct_spot *spots, ct_spot net[3][3]) {
  static const double centre[][CT_FACET_NODES] = {
      [CONTACT_TRI6] = {-0.125, -0.125, 0, 0.25, 0.5, 0.5},
      [CONTACT_QUA4] = {0.25, 0.25, 0.25, 0.25},
      [CONTACT_QUA8] = {-0.25, -0.25, -0.25, -0.25, 0.5, 0.5, 0.5, 0.5},
      [CONTACT_QUA9] = {[8] = 1}};
  static const int8_t triangle[] = {0, 3, 1, 5, 0, 4, 2, 2, 2};
  static const int8_t square[] = {0, 4, 1, 7, 0, 5, 3, 6, 2};
  const int32_t count = contact_cell_nodes(kind);
  for (int32_t k = 0; k < 9; k++) {
    const int32_t i = kind == CONTACT_TRI6 ? triangle[k] : square[k];
    const ct_spot ends[2] = {spots[i % count], spots[(i + 1) % count]};
    net[k / 3][k % 3] = i < count ? ends[0] : blend(2, (const double[]){0.5, 0.5}, ends);
  }
  net[1][1] = blend(count, centre[kind], spots);
}

static ct_spot parabola(const ct_spot spots[3], double t) {
  return blend(3, (const double[]){(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)}, spots);
}

static void fill_patch(const painter *p, contact_cell kind, const ct_spot *spots) {
  const int32_t n = MAX(p->canvas->divisions, 2);
  ct_spot net[3][3];
  ct_spot lines[2][MOST_DIVISIONS + 1];
  control_net(kind, spots, net);
  for (int32_t i = 0; i <= n; i++) {
    const double s = (double)i / n;
    const ct_spot across[3] = {parabola(net[0], s), parabola(net[1], s), parabola(net[2], s)};
    ct_spot *line = lines[i % 2];
    const ct_spot *before = lines[(i + 1) % 2];
    for (int32_t j = 0; j <= n; j++) line[j] = parabola(across, (double)j / n);
    for (int32_t j = 0; i > 0 && j < n; j++) {
      fill_triangle(p, &before[j], &line[j], &line[j + 1]);
      fill_triangle(p, &before[j], &line[j + 1], &before[j + 1]);
    }
  }
}

/* The lines of small facets fade, or they would hide the colours. */
static uint32_t line_weight(const ct_spot *s, int32_t corners) {
  const ct_spot *last = &s[corners == 3 ? 0 : 3];
  const double area =
      fabs((s[2].x - s[0].x) * (last->y - s[1].y) - (s[2].y - s[0].y) * (last->x - s[1].x)) / 2;
  return (uint32_t)(area > 30) + (area > 80) + (area > 250);
}

void ct_canvas_facet(const ct_canvas *canvas, contact_cell kind, const ct_spot *spots,
                     const ct_brush *brush) {
  const uint32_t weight = line_weight(spots, ct_facet_corners(kind));
  const painter p = {canvas, brush, LINE_WEIGHTS * ((uint32_t)brush->facet + 1) + weight};
  if (kind != CONTACT_TRI3 && (kind != CONTACT_QUA4 || canvas->divisions > 1)) {
    fill_patch(&p, kind, spots);
    return;
  }
  fill_triangle(&p, &spots[0], &spots[1], &spots[2]);
  if (kind == CONTACT_QUA4) fill_triangle(&p, &spots[0], &spots[2], &spots[3]);
}

/* Whether a solid ends between two pixels, or hides a part of itself, or has a sharp edge. */
static bool is_contour(const ct_canvas *canvas, int32_t a, int32_t b) {
  if (canvas->owner[a] == canvas->owner[b]) return false;
  if (!canvas->owner[a] || !canvas->owner[b]) return true;
  const int32_t turn = canvas->pixel[a] % CT_SHADES - canvas->pixel[b] % CT_SHADES;
  return turn * turn >= 4 || fabsf(canvas->depth[a] - canvas->depth[b]) > 24;
}

void ct_canvas_edges(const ct_canvas *canvas) {
  const uint32_t *owner = canvas->owner;
  const int32_t width = canvas->width;
  for (int32_t row = 0; row + 1 < canvas->height; row++) {
    for (int32_t i = row * width; i + 1 < (row + 1) * width; i++) {
      if (owner[i] == owner[i + 1] && owner[i] == owner[i + width]) continue;
      if (canvas->depth && (is_contour(canvas, i, i + 1) || is_contour(canvas, i, i + width))) {
        canvas->pixel[i] = CT_SHADES * CT_INK;
      } else {
        canvas->pixel[i] = (uint8_t)(canvas->pixel[i] + owner[i] % LINE_WEIGHTS * 5 / 3);
      }
    }
  }
}

void ct_canvas_stroke(const ct_canvas *canvas, ct_spot from, ct_spot to, double width,
                      int32_t paint, int32_t shade) {
  const double length = hypot(to.x - from.x, to.y - from.y);
  if (!(length > 0)) return;
  const double dx = (to.x - from.x) / length;
  const double dy = (to.y - from.y) / length;
  const double half = width / 2;
  /* It overshoots by half a pixel, so that a bend leaves no notch. */
  const ct_spot corner[4] = {{.x = from.x - dx / 2 - half * dy, .y = from.y - dy / 2 + half * dx},
                             {.x = from.x - dx / 2 + half * dy, .y = from.y - dy / 2 - half * dx},
                             {.x = to.x + dx / 2 + half * dy, .y = to.y + dy / 2 - half * dx},
                             {.x = to.x + dx / 2 - half * dy, .y = to.y + dy / 2 + half * dx}};
  ct_canvas flat = *canvas;
  flat.depth = NULL;
  const painter p = {&flat, &(ct_brush){.paint = paint, .paints = 1, .shade = shade}, LINE_WEIGHTS};
  fill_triangle(&p, &corner[0], &corner[1], &corner[2]);
  fill_triangle(&p, &corner[0], &corner[2], &corner[3]);
}
