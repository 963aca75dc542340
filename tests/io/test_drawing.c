/* The parts that the report is drawn with. */
#include "io/report/path.h"
#include "io/report/png.h"
#include "support/files.h"
#include "support/scene.h"

static ct_sink *open_sink(void) {
  ct_folder *folder = NULL;
  ct_sink *sink = NULL;
  OK(ct_folder_open(arena, test_path("out"), &folder));
  OK(ct_sink_open(arena, folder, "a", &sink));
  return sink;
}

TEST(numbers_are_short) {
  ct_sink *sink = open_sink();
  ct_html(sink, "%g %g %g %g %g %g %g %.*g %g %f %f %.*s%%", 0.0, 1200.0, 99999.0, 999999.0,
          0.00123456, 2.5e-7, 0.1 + 0.2, 7, 1234.5678, NAN, -0.26, 1e30, 2, "a\xC3\xA9z");
  OK(ct_sink_commit(sink));
  assert_string_equal(read_bytes("out/a", NULL), "0 1200 100000 1e6 0.001235 2.5e\xE2\x88\x92"
                                                 "7 0.3 1234.568 "
                                                 "&ndash; -0.3 100000.0 a\xC3\xA9&hellip;%");
}

TEST(ticks_are_round_and_enclose_any_range) {
  const ct_ticks usual = ct_ticks_around((ct_range){-3, 72.5}, 5, 0);
  NEAR(ct_tick(&usual, 0), -20, 0);
  NEAR(ct_tick(&usual, usual.intervals), 80, 0);
  const ct_range odd[] = {{0, 0},      {-7, -7},        {1, 1 + 1e-15}, {1000, 1000.001},
                          {0, 1e-320}, {-1e300, 1e300}, {0.1, 1.4}};
  for (int32_t i = 0; i < COUNT_OF(odd); i++) {
    const ct_ticks bands = ct_bands_around(odd[i], CT_MOST_BANDS);
    const ct_range covered = ct_ticks_range(&bands);
    assert_in_range(bands.intervals, 5, CT_MOST_BANDS);
    assert_true(covered.low <= odd[i].low + 1e-5 * bands.step &&
                covered.high >= odd[i].high - 1e-5 * bands.step);
  }
  assert_true(ct_ticks_around(CT_EMPTY_RANGE, 5, 0).step > 0);
}

TEST(a_long_curve_keeps_its_peaks_and_its_end) {
  enum { COUNT = 300001, SPACING = 7919 };
  ct_curve curve = {.width = 2};
  for (int32_t i = 0; i < COUNT; i++) {
    const double value = i % SPACING == 1 ? (i / SPACING % 2 ? 9 : -9) : sin(i);
    OK(ct_curve_add(arena, &curve, (const double[]){i, value}));
    assert_true(curve.rows <= CT_CURVE_ROWS + 1 && (i >= CT_CURVE_ROWS || curve.rows == i + 1));
  }
  int32_t peaks = 0;
  for (int32_t i = 0; i < curve.rows; i++) {
    peaks += fabs(ct_curve_at(&curve, i, 1)) == 9;
    assert_true(i == 0 || ct_curve_at(&curve, i, 0) > ct_curve_at(&curve, i - 1, 0));
  }
  assert_int_equal(peaks, COUNT / SPACING + 1);
  NEAR(ct_curve_at(&curve, curve.rows - 1, 0), COUNT - 1, 0);
}

TEST(nearer_facets_hide_farther_ones_in_any_order) {
  for (int32_t first = 0; first < 2; first++) {
    ct_canvas canvas;
    OK(ct_canvas_create(arena, 8, 8, 1, true, &canvas));
    for (int32_t i = first; i < first + 2; i++) {
      const double tilt = i % 2 ? 1 : -1;
      const ct_spot spots[] = {
          {0, 0, -tilt, 0}, {8, 0, tilt, 0}, {8, 8, tilt, 0}, {0, 8, -tilt, 0}};
      ct_canvas_facet(&canvas, CONTACT_QUA4, spots,
                      &(ct_brush){.paint = CT_BAND_PAINT + i % 2, .paints = 1});
    }
    for (int32_t i = 0; i < 64; i++) {
      assert_int_equal(canvas.pixel[i] / CT_SHADES, CT_BAND_PAINT + (i % 8 >= 4));
    }
  }
}

TEST(a_noisy_picture_shrinks_to_its_limit) {
  ct_canvas canvas;
  uint64_t seed = 1;
  ct_sink *sink = open_sink();
  OK(ct_canvas_create(arena, 300, 200, 1, false, &canvas));
  for (int32_t i = 0; i < 300 * 200; i++) canvas.pixel[i] = (uint8_t)(250 * uniform(&seed));
  OK(ct_put_png(sink, &canvas, 10, 15000));
  assert_in_range(sink->size, 8000, 15000);
}

static contact_status add_area(contact_cell kind, const int32_t *nodes, int32_t cell, void *data) {
  ct_page *page = data;
  ct_tiles one = {.arena = arena};
  OK(ct_tiles_add(kind, nodes, cell, &one));
  /* The centre of the box is the origin, so an outward normal has a positive moment. */
  assert_true(xyz_dot(ct_tile_normal(page, one.tile, 0), ct_page_position(page, nodes[0], 0)) >
              0.99);
  page->allowance += kind == CONTACT_TRI3 || kind == CONTACT_TRI6 ? 1 : 2;
  return CONTACT_OK;
}

TEST(the_skin_is_whole_and_faces_outwards) {
  for (contact_cell kind = CONTACT_TRI3; contact_cell_name(kind); kind++) {
    const contact_mesh *mesh = grid(kind, XYZ(-1, -1, -1), XYZ(1, 1, 1), CELLS(3, 3, 3));
    ct_page page = {.dimension = contact_mesh_dimension(mesh),
                    .coordinates = contact_mesh_coordinates(mesh)};
    const bool solid = page.dimension == 3;
    const contact_model *model = model_of(mesh, solid ? CONTACT_3D : CONTACT_PLANE_STRAIN, 1, 0);
    OK(contact_model_visit_skin(model, add_area, &page));
    assert_int_equal(page.allowance, 2 * (solid ? 6 * 9 : 4 * 3));
    REFUSED(contact_model_visit_side(model, 0, 0, add_area, &page), "no interface 0");
  }
}

/* A unit square in 2 x 2 quadratic cells, inside a socket that these sides touch. */
static ct_path path_along(const char *const *sides) {
  const contact_mesh *mesh = grid(CONTACT_QUA8, XYZ(0, 0), XYZ(1, 1), CELLS(2, 2));
  contact_model *model = model_of(mesh, CONTACT_PLANE_STRAIN, YOUNG, POISSON);
  const contact_obstacle socket = CONTACT_STRUCT(contact_obstacle, .shape = CONTACT_SHAPE_SPHERE,
                                                 .hollow = 1, .point = {0.5, 0.5}, .radius = 2);
  OK(contact_model_add_interface(model, &CONTACT_STRUCT(contact_interface, .name = "a",
                                                        .boundary = sides, .obstacle = &socket)));
  hold(model, "left", CONTACT_X, 0);
  hold(model, "left", CONTACT_Y, 0);
  ct_page page = {.analysis = solve(model, NULL),
                  .model = model,
                  .now = &(ct_snapshot){.time = 1},
                  .dimension = 2,
                  .coordinates = contact_mesh_coordinates(mesh)};
  ct_path path;
  OK(ct_page_read_contacts(arena, &page));
  OK(ct_path_follow(arena, &page, page.contact, &path));
  for (int32_t i = 1; i < path.count; i++) {
    if (!path.station[i].first) NEAR(path.station[i].at - path.station[i - 1].at, 0.25, 1e-12);
  }
  return path;
}

TEST(points_are_ordered_along_open_closed_and_broken_boundaries) {
  const ct_path top = path_along(NAMES("top"));
  assert_int_equal(top.count, 5);
  for (int32_t i = 0; i < 5; i++) NEAR(top.station[i].point->position[0], i / 4.0, 1e-12);
  const ct_path ring = path_along(NAMES("top", "bottom", "left", "right"));
  assert_int_equal(ring.pieces, 1);
  NEAR(ring.station[ring.count - 1].at, 4, 1e-12);
  const ct_path apart = path_along(NAMES("left", "right"));
  assert_int_equal(apart.pieces, 2);
  assert_true(apart.count == 10 && apart.station[5].first && apart.station[5].at > 1);
}

RUN_TESTS(CASE(numbers_are_short), CASE(ticks_are_round_and_enclose_any_range),
          CASE(a_long_curve_keeps_its_peaks_and_its_end),
          CASE(nearer_facets_hide_farther_ones_in_any_order),
          CASE(a_noisy_picture_shrinks_to_its_limit), CASE(the_skin_is_whole_and_faces_outwards),
          CASE(points_are_ordered_along_open_closed_and_broken_boundaries))
