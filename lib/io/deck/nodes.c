/* *NODE, in the axes of *SYSTEM and at the place of its *INSTANCE. */
#include <inttypes.h>

#include "io/deck/geometry.h"

typedef struct node_reader {
  ct_geometry *g;
  double origin[3], axis[3][3]; /* Of the last *SYSTEM. */
  double shift[3], pivot[3];    /* Of the instance, which is shifted and then turned. */
  double turn_axis[3], angle;
} node_reader;

static double dot(const double a[3], const double b[3]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static void cross(const double a[3], const double b[3], double product[3]) {
  for (int32_t k = 0; k < 3; k++) {
    product[k] = a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3];
  }
}

bool ct_normalise(double v[3]) {
  const double length = sqrt(dot(v, v));
  if (!(length > 0) || !isfinite(length)) return false;
  for (int32_t k = 0; k < 3; k++) v[k] /= length;
  return true;
}

bool ct_make_axes(double (*axis)[3]) {
  if (!ct_normalise(axis[0])) return false;
  cross(axis[0], axis[1], axis[2]);
  if (!ct_normalise(axis[2])) return false;
  cross(axis[2], axis[0], axis[1]);
  return true;
}

static contact_status read_system(node_reader *r, const ct_card *card) {
  double point[9] = {0}; /* The origin, one on the x axis, and one in the xy plane. */
  TRY(ct_card_allow(card, ""));
  if (card->lines > 0) TRY(ct_line_reals(&card->line[0], 3 + 3, point));
  if (card->lines > 1) TRY(ct_line_reals(&card->line[1], 3, point + 6));
  const bool shift_only = card->lines < 2 && dot(point + 3, point + 3) == 0;
  for (int32_t k = 0; k < 3; k++) {
    r->origin[k] = point[k];
    r->axis[0][k] = shift_only ? k == 0 : point[3 + k] - point[k];
    r->axis[1][k] = point[6 + k] - point[k];
  }
  if (card->lines < 2) { /* The z axis stays. */
    r->axis[0][2] = 0;
    cross((const double[]){0, 0, 1}, r->axis[0], r->axis[1]);
  }
  REQUIRE_AT(&card->place, ct_make_axes(r->axis), "the points of *SYSTEM lie on one line");
  return CONTACT_OK;
}

static contact_status read_placement(node_reader *r, const ct_card *card) {
  double turn[7] = {0}; /* Two points on the axis, and degrees. */
  REQUIRE_AT(&card->place, card->lines <= 2,
             "*INSTANCE takes a line for a translation and one for a rotation");
  if (card->lines > 0) TRY(ct_line_reals(&card->line[0], 3, r->shift));
  if (card->lines > 1) TRY(ct_line_reals(&card->line[1], 7, turn));
  for (int32_t k = 0; k < 3; k++) r->turn_axis[k] = turn[3 + k] - turn[k];
  COPY(r->pivot, turn, 3);
  r->angle = turn[6] * CT_PI / 180;
  REQUIRE_AT(&card->place, r->angle == 0 || ct_normalise(r->turn_axis),
             "the two points on the axis of *INSTANCE are the same");
  return CONTACT_OK;
}

static void place(const node_reader *r, const double local[3], double x[3]) {
  double arm[3];
  double across[3];
  for (int32_t k = 0; k < 3; k++) {
    x[k] = r->origin[k] + r->shift[k];
    for (int32_t i = 0; i < 3; i++) x[k] += local[i] * r->axis[i][k];
    arm[k] = x[k] - r->pivot[k];
  }
  if (r->angle == 0) return;
  cross(r->turn_axis, arm, across);
  for (int32_t k = 0; k < 3; k++) { /* Rodrigues' formula. */
    const double along = dot(arm, r->turn_axis) * r->turn_axis[k];
    x[k] = r->pivot[k] + along + cos(r->angle) * (arm[k] - along) + sin(r->angle) * across[k];
  }
}

/* In both codes a node may be given again, and its last place holds. */
static contact_status put_node(ct_geometry *g, int64_t label, const double x[3], int32_t *node) {
  ct_draft *draft = g->draft;
  *node = ct_lookup_get(&draft->node_of_label, draft->label_space + (uint64_t)label);
  if (*node < 0) {
    *node = draft->node_count;
    return ct_draft_add_node(draft, label, x);
  }
  double *old = draft->coordinates + 3 * (int64_t)*node;
  REQUIRE_AT(&draft->place, isfinite(dot(x, x)), "node %" PRId64 " is out of range", label);
  if ((old[0] != x[0] || old[1] != x[1] || old[2] != x[2]) && !g->warned_of_nodes) {
    g->warned_of_nodes = true;
    ct_log_at(&draft->place, CONTACT_LOG_WARNING,
              "*NODE defines node %" PRId64 " twice, at different places; the last one holds",
              label);
  }
  COPY(old, x, 3);
  return CONTACT_OK;
}

static contact_status read_node(const node_reader *r, const ct_line *line, bool cylindrical,
                                int32_t *node) {
  ct_row row;
  int64_t label = 0;
  double given[6] = {0}; /* The normal of a shell may follow. */
  double x[3];
  ct_row_start(&row, line);
  TRY(ct_row_label(&row, "the number of a node", &label));
  TRY(ct_row_reals(&row, COUNT_OF(given), given));
  TRY(ct_row_end(&row));
  if (cylindrical) {
    const double angle = given[1] * CT_PI / 180;
    given[1] = given[0] * sin(angle);
    given[0] *= cos(angle);
  }
  place(r, given, x);
  r->g->draft->place = line->place;
  return put_node(r->g, label, x, node);
}

static contact_status read_card(void *reader, const ct_scope *scope, const ct_card *card) {
  node_reader *r = reader;
  ct_geometry *g = r->g;
  if (ct_card_is(card, "SYSTEM")) return read_system(r, card);
  int32_t cylindrical = 0;
  int32_t set = -1;
  TRY(ct_card_allow(card, "NSET|SYSTEM|INPUT"));
  TRY(ct_card_choice(card, "SYSTEM", "R|C", &cylindrical));
  if (ct_card_value(card, "NSET")) TRY(ct_set_open(g, scope, card, CT_NODE_SET, &set));
  for (int32_t i = 0; i < card->lines; i++) {
    int32_t node = 0;
    TRY(read_node(r, &card->line[i], cylindrical, &node));
    if (set < 0) continue;
    TRY(ct_indices_add(g->arena, &g->set[CT_NODE_SET][set].members, node));
  }
  return CONTACT_OK;
}

contact_status ct_read_nodes(ct_geometry *g, const ct_scope *scope) {
  node_reader r = {.g = g, .axis = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  if (scope->instance) TRY(read_placement(&r, scope->instance));
  return ct_scope_visit(g, scope, "SYSTEM|NODE", read_card, &r);
}
