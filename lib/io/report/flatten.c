#include "io/report/flatten.h"

typedef struct survey {
  const ct_page *page;
  const ct_shown_contact *contact;
  ct_xyz mean;
  ct_xyz normal[2], centre[2]; /* Of two tiles that face in very different directions. */
} survey;

static ct_xyz centre_of(const ct_page *page, const ct_tile *tile) {
  const int32_t corners = ct_facet_corners(tile->kind);
  ct_xyz sum = {{0}};
  for (int32_t i = 0; i < corners; i++) {
    sum = xyz_step(sum, 1.0 / corners, ct_page_position(page, tile->node[i], 0));
  }
  return sum;
}

/* The next tile that matters after `tile`, or the first after NULL. */
static const ct_tile *next_tile(const survey *s, const ct_tile *tile) {
  const ct_shown_contact *contact = s->contact;
  const bool all_open = !(contact->totals.slip + contact->totals.stick > 0);
  for (int32_t t = tile ? (int32_t)(tile - contact->own.tile) + 1 : 0; t < contact->own.count;
       t++) {
    if (all_open || ct_tile_is_closed(s->page, contact, &contact->own.tile[t]))
      return &contact->own.tile[t];
  }
  return NULL;
}

#define FOR_TILES(tile, s) for (const ct_tile *tile = NULL; (tile = next_tile(s, tile));)

static void look_round(survey *s) {
  double widest = 0;
  FOR_TILES(tile, s) {
    const ct_xyz normal = ct_tile_normal(s->page, tile, 0);
    const double sine = xyz_norm(xyz_cross(s->normal[0], normal));
    const bool second = xyz_norm(s->normal[0]) > 0;
    s->mean = xyz_step(s->mean, 1, normal);
    if (second && sine <= widest) continue;
    widest = sine;
    s->normal[second] = normal;
    s->centre[second] = centre_of(s->page, tile);
  }
  s->mean = xyz_unit(s->mean);
}

/* The nearest coordinate axis if that is close, or else the vector itself. */
static ct_xyz snapped(ct_xyz unit, bool *aligned) {
  const int32_t k = xyz_main_axis(unit);
  *aligned = fabs(unit.at[k]) > 0.97;
  return *aligned ? (ct_xyz){{k == 0, k == 1, k == 2}} : unit;
}

static bool try_face_on(const survey *s, ct_flattening *f) {
  FOR_TILES(tile, s) {
    if (!(xyz_dot(ct_tile_normal(s->page, tile, 0), s->mean) > 0.6)) return false;
  }
  bool aligned = false;
  const ct_xyz out = snapped(s->mean, &aligned);
  *f = (ct_flattening){CT_FACE_ON, ct_camera_from(out), .outward = s->mean};
  if (!aligned) return true;
  const int32_t k = xyz_main_axis(out);
  f->camera.right = (ct_xyz){{k != 0, k == 0, 0}};
  f->camera.up = (ct_xyz){{0, k == 2, k != 2}};
  f->titles[0] = xyz_axis_name(k == 0);
  f->titles[1] = xyz_axis_name(k == 2 ? 1 : 2);
  return true;
}

/* The axis passes where the normals of the two tiles meet. */
static bool try_unrolled(const survey *s, ct_flattening *f) {
  const ct_xyz across = xyz_cross(s->normal[0], s->normal[1]);
  const ct_xyz apart = xyz_step(s->centre[1], -1, s->centre[0]);
  const double depth = xyz_dot(xyz_cross(apart, s->normal[1]), across) / xyz_dot(across, across);
  if (xyz_norm(across) < 0.5 || !(fabs(depth) > 0)) return false;
  bool aligned = false;
  const ct_xyz axis = snapped(xyz_unit(across), &aligned);
  const ct_xyz centre = xyz_step(s->centre[0], depth, s->normal[0]);
  ct_xyz middle = xyz_times(0.01, xyz_cross(axis, s->normal[0]));
  FOR_TILES(tile, s) {
    const ct_xyz around = xyz_cross(axis, xyz_step(centre_of(s->page, tile), -1, centre));
    const ct_xyz turned = xyz_cross(axis, ct_tile_normal(s->page, tile, 0));
    if (fabs(xyz_dot(xyz_unit(around), turned)) < 0.9) return false;
    middle = xyz_step(middle, 1, xyz_unit(around));
  }
  const ct_camera camera = {xyz_unit(middle), axis, xyz_cross(xyz_unit(middle), axis)};
  *f = (ct_flattening){CT_UNROLLED, camera, centre, fabs(depth),
                       .titles = {"distance round the axis",
                                  aligned ? xyz_axis_name(xyz_main_axis(axis)) : "along the axis"}};
  return true;
}

ct_flattening ct_flattening_of(const ct_page *page, const ct_shown_contact *contact) {
  survey s = {.page = page, .contact = contact};
  ct_flattening f = {0};
  look_round(&s);
  if (xyz_norm(s.mean) > 0 && try_face_on(&s, &f)) return f;
  if (try_unrolled(&s, &f)) return f;
  const ct_xyz from = xyz_step((ct_xyz){{-0.3, -0.45, 0.25}}, 1, s.mean);
  return (ct_flattening){.kind = CT_OBLIQUE, .camera = ct_camera_from(from)};
}

bool ct_flatten(const ct_page *page, const ct_flattening *flattening, const ct_tile *tile,
                ct_xyz *places) {
  const ct_flattening *f = flattening;
  const ct_xyz centre = ct_camera_see(&f->camera, f->centre);
  const ct_xyz own = xyz_step(ct_camera_see(&f->camera, centre_of(page, tile)), -1, centre);
  const double angle = atan2(own.at[0], own.at[2]);
  for (int32_t i = 0; i < contact_cell_nodes(tile->kind); i++) {
    places[i] = ct_camera_see(&f->camera, ct_page_position(page, tile->node[i], 0));
    if (f->kind != CT_UNROLLED) continue;
    /* A tile on the cut stays whole. */
    const ct_xyz x = xyz_step(places[i], -1, centre);
    places[i].at[0] = f->radius * (angle + remainder(atan2(x.at[0], x.at[2]) - angle, 2 * CT_PI));
  }
  return f->kind != CT_FACE_ON || xyz_dot(ct_tile_normal(page, tile, 0), f->outward) > 0;
}
