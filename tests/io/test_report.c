#include <zlib.h>

#include "analysis/analysis.h"
#include "io/block.h"
#include "io/report/canvas.h"
#include "io/writing.h"

#define CUBE_CASE                                                                                  \
  "mesh: {box: {min: [0, 0, 0], max: [1, 1, 1], cells: [2, 2, 2]}}\n"                              \
  "materials: {young: 1000, poisson: 0}\n"                                                         \
  "supports: [{boundary: left, ux: 0}, {boundary: front, uy: 0}]\n"                                \
  "loads: {boundary: top, pressure: 10}\n"                                                         \
  "contacts: {boundary: bottom, obstacle: {plane: {point: [0, 0, 0], normal: [0, 0, 1]}}, "        \
  "friction: 0.5}\n"

static const char *page(void) { return read_bytes("out/report.html", NULL); }

static const char *page_of(const char *text, int32_t increments) {
  run(text, increments, NULL);
  return page();
}

static const char *figure(const char *html, const char *heading) {
  const char *mark = text_of("<h4>%s</h4>", heading);
  CONTAINS(html, mark);
  const char *start = strstr(html, mark);
  return text_of("%.*s", (int)(strstr(start, "</figure>") - start), start);
}

typedef struct image {
  int32_t width, height;
  uint8_t *rows; /* Each after the byte of its filter. */
} image;

static uint32_t big_endian(const uint8_t *at) {
  return (uint32_t)at[0] << 24U | (uint32_t)at[1] << 16U | (uint32_t)at[2] << 8U | at[3];
}

static const uint8_t *from_base64(const char *text) {
  const char *digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const size_t count = strspn(text, digits);
  uint8_t *bytes = ARRAY(uint8_t, (int64_t)count);
  assert_int_equal(strcspn(text, "\"") % 4, 0);
  for (size_t bit = 0; bit < 6 * count; bit++) {
    const size_t digit = (size_t)(strchr(digits, text[bit / 6]) - digits);
    bytes[bit / 8] |= (uint8_t)((digit >> (5 - bit % 6) & 1U) << (7 - bit % 8));
  }
  return bytes;
}

/* Decodes the PNG of a figure, and checks its chunks. */
static image image_in(const char *svg) {
  const uint8_t *at = from_base64(strstr(svg, "base64,") + strlen("base64,"));
  assert_memory_equal(at, "\x89PNG\r\n\x1A\n", 8);
  image m = {.width = (int32_t)big_endian(at + 16), .height = (int32_t)big_endian(at + 20)};
  const int32_t stride = m.width + 1;
  uLongf size = (uLongf)stride * m.height;
  m.rows = ARRAY(uint8_t, (int64_t)size);
  for (at += 8; memcmp(at + 4, "IEND", 4) != 0; at += 12 + big_endian(at)) {
    assert_int_equal(crc32(0, at + 4, 4 + big_endian(at)), big_endian(at + 8 + big_endian(at)));
    if (memcmp(at + 4, "IDAT", 4) != 0) continue;
    assert_int_equal(uncompress(m.rows, &size, at + 8, big_endian(at)), Z_OK);
  }
  assert_int_equal(size, stride * m.height);
  for (int32_t i = stride; i < stride * m.height; i++) {
    if (i % stride) m.rows[i] += m.rows[i - stride]; /* The filter "up". */
  }
  return m;
}

/* At fractions of the width and the height, from the top left. */
static int32_t paint_at(image m, double x, double y) {
  return m.rows[(int32_t)(y * m.height) * (m.width + 1) + 1 + (int32_t)(x * m.width)] / CT_SHADES;
}

/* The paints from `first` on that the picture uses, as letters. */
static const char *paints_in(image m, int32_t first) {
  bool used[CT_PAINTS] = {0};
  const char *letters = "";
  for (int32_t i = 0; i < (m.width + 1) * m.height; i++) used[m.rows[i] / CT_SHADES] = true;
  for (int32_t p = first; p < CT_PAINTS; p++) {
    if (used[p]) letters = text_of("%s%c", letters, 'a' + p - first);
  }
  return letters;
}

TEST(the_page_stands_alone_and_names_stay_text) {
  const char *text =
      replaced(BLOCK_CASE "title: '<script>&\"'\n", "name: base", "name: <i>\xC3\xA9");
  run(replaced(text, "A:", "<u>:"), 1,
      &CONTACT_STRUCT(contact_ending, .warnings = (const char *const[]){"<img\xFF\x1B", NULL}));
  const char *html = page();
  CONTAINS(html, "<h1>&#60;script&#62;&#38;&#34;</h1>");
  CONTAINS(html, "Contact: &#60;i&#62;\xC3\xA9<");
  CONTAINS(html, "<li>&#60;img\xEF\xBF\xBD\xEF\xBF\xBD\n");
  const char *const absent[] = {"<script", "<i>", "<u>", "<img", "://", "url(", "src="};
  for (int32_t i = 0; i < COUNT_OF(absent); i++) assert_int_equal(occurrences(html, absent[i]), 0);
  assert_int_equal(occurrences(html, "href="), occurrences(html, "href=\"data:image/png"));
  assert_int_equal(occurrences(html, "<figure"), occurrences(html, "</figure>"));
}

TEST(a_uniform_stress_has_one_colour_and_exact_numbers) {
  const char *html = page_of(BLOCK_CASE, 1);
  const char *stress = figure(html, "Von Mises stress");
  assert_string_equal(paints_in(image_in(stress), CT_BAND_PAINT), "j"); /* From 9 to 10. */
  CONTAINS(stress, "magnified 10 times. Least 10; greatest 10");
  assert_int_equal(paint_at(image_in(stress), 0.5, 0.99), CT_OBSTACLE_PAINT);
  assert_string_equal(paints_in(image_in(figure(html, "Contact states")), CT_STATE_PAINT), "b");
  CONTAINS(html, "frictionless<td>0<td>40<td>10<td>0<td>4<td>0");
  CONTAINS(html, "A<td>0.01<td>\xE2\x88\x92"
                 "0.02<td>0<td>\xE2\x88\x92"
                 "10<td>0<td>0<td>10");
  assert_int_equal(occurrences(html, "Cycle along"), 0);
}

/* Under its own weight the stress is 5 (2 - y). The picture has a margin of 4 % of its height. */
TEST(colours_follow_the_stress) {
  const char *const elements[] = {"qua8", "qua9", "tri6"};
  for (int32_t e = 0; e < COUNT_OF(elements); e++) {
    const char *text =
        replaced(BLOCK_CASE, "{boundary: top, pressure: 10}", "{body_force: [0, -5]}");
    text = replaced(text, "[4, 2], cells: [2, 2]}",
                    text_of("[2, 2], cells: [1, 2]}\n  element: %s", elements[e]));
    text = replaced(replaced(text, "0.25", "0"), "[4, 2]", "[0, 0]");
    const image m = image_in(figure(page_of(text, 1), "Von Mises stress"));
    for (int32_t band = 0; band < 10; band++) {
      const double depth = (band + 0.5) / 10;
      assert_int_equal(paint_at(m, 0.4, (0.04 + depth) / 1.08), CT_BAND_PAINT + band);
    }
  }
}

TEST(magnifying_does_not_push_a_body_through_a_gap) {
  const char *html = page_of(replaced(BLOCK_CASE, "point: [0, 0]", "point: [0, -0.03]"), 1);
  CONTAINS(html, "Displacements at true scale.");
}

TEST(magnifying_does_not_turn_a_thin_layer_inside_out) {
  const char *text = replaced(replaced(BLOCK_CASE, "max: [4, 2]", "max: [400, 2]"), "0.25", "0");
  CONTAINS(page_of(text, 1), "magnified 50 times"); /* The strain is 1 %. */
}

TEST(a_cycle_is_drawn_against_displacement) {
  const char *text = replaced(BLOCK_CASE "time: {points: [1, 2]}\n", "pressure: 10",
                              "pressure: 10, amplitude: [[0, 0], [1, 1], [2, 0.5]]");
  const char *cycle = figure(page_of(text, 2), "Cycle along y");
  CONTAINS(cycle, "the displacement of probe A");
  /* From the top right corner, (0, 0), to the bottom left, (-0.02, -40), and half-way back. */
  CONTAINS(cycle, "d=\"M420.0 0.0 0.0 250.0 210.0 125.0\"");
}

TEST(the_friction_bound_is_drawn_on_both_sides) {
  const char *text = replaced(replaced(BLOCK_CASE, "friction: 0", "friction: 0.6"), "0.25", "0");
  const char *chart = figure(page_of(text, 1), "Pressure and shear");
  /* The axis goes from -10 to 10: pressure 10, shear 0, bounds 6 and -6. */
  const double levels[] = {10, 0, 6, -6};
  const double low = -10;
  for (int32_t i = 0; i < COUNT_OF(levels); i++) {
    const double y = 250 * (10 - levels[i]) / (10 - low);
    CONTAINS(chart, text_of("d=\"M0.0 %.1f 210.0 %.1f 420.0 %.1f\"", y, y, y));
  }
}

TEST(a_solid_has_views_and_maps) {
  const char *html = page_of(CUBE_CASE, 1);
  assert_string_equal(paints_in(image_in(figure(html, "From behind and below")), CT_BAND_PAINT),
                      "j");
  assert_string_equal(paints_in(image_in(figure(html, "Pressure")), CT_BAND_PAINT), "j");
  assert_string_equal(paints_in(image_in(figure(html, "Contact states")), CT_STATE_PAINT), "c");
  assert_string_equal(
      paints_in(image_in(figure(html, "Shear over the friction bound")), CT_BAND_PAINT), "a");
}

/* The faces in a socket all turn different ways. */
TEST(a_contact_round_an_axis_is_unrolled) {
  const char *text = replaced(
      CUBE_CASE, "boundary: bottom, obstacle: {plane: {point: [0, 0, 0], normal: [0, 0, 1]}}",
      "boundary: [left, right, top, bottom], gap: 0, obstacle: {cylinder: {point: [0.5, 0, 0.5], "
      "axis: [0, 1, 0], radius: 1, hollow: true}}");
  text = replaced(replaced(text, "[2, 2, 2]", "[1, 1, 1]"), "gap: 0", "gap: -0.001");
  CONTAINS(figure(page_of(text, 1), "Pressure"), "The surface is unrolled");
}

TEST(a_run_without_results_shows_the_model_and_the_cause) {
  const contact_report lost = CONTACT_STRUCT(contact_report, .outcome = CONTACT_NO_EQUILIBRIUM);
  const char *const cases[] = {BLOCK_CASE, CUBE_CASE};
  for (int32_t i = 0; i < COUNT_OF(cases); i++) {
    run(cases[i], 0, &CONTACT_STRUCT(contact_ending, .report = &lost, .message = "it lifts"));
    CONTAINS(page(), "<b>No equilibrium.</b> 0 of 1 increment solved.<br>it lifts");
    assert_int_equal(paint_at(image_in(figure(page(), "Mesh")), 0.4, 0.4), CT_SOLID_PAINT);
  }
}

TEST(the_report_may_be_left_out) {
  run(BLOCK_CASE, 1, NULL);
  contact_output output;
  contact_analysis *analysis = analysis_of(BLOCK_CASE, &output);
  output.no_report = 1;
  write_increments(analysis, &output, 1, NULL);
  assert_int_equal(occurrences(listing("out"), "report"), 0);
}

static int32_t fills;

/* `which` is the number of cells. */
static contact_status noise(const void *source, int32_t which, double *values) {
  (void)source;
  uint64_t seed = 1;
  for (int32_t i = 0; i < which; i++) values[i] = uniform(&seed);
  fills++;
  return CONTACT_OK;
}

TEST(the_error_map_comes_first_and_fields_are_computed_once) {
  contact_output output;
  contact_analysis *a = analysis_of(BLOCK_CASE, &output);
  for (int32_t i = 0; i < 8; i++) {
    const contact_variable v = CONTACT_STRUCT(contact_variable, .name = i == 7 ? "error" : "other",
                                              .components = 1 + (i == 0), .on_cells = 1);
    OK(ct_results_add_variable(&a->arena, &a->results, (ct_variable){v, noise, NULL, 4}));
  }
  fills = 0;
  write_increments(a, &output, 1, NULL);
  assert_int_equal(fills, 8);
  assert_true(strstr(page(), "Error map") < strstr(page(), "<h4>other (norm"));
  const image m = image_in(figure(page(), "Error map"));
  assert_int_equal(paint_at(m, 0.1, 0.8), paint_at(m, 0.45, 0.6));
  assert_int_not_equal(paint_at(m, 0.1, 0.8), paint_at(m, 0.8, 0.8));
}

TEST(a_refined_mesh_is_shown_with_its_error) {
  const char *text =
      replaced(BLOCK_CASE "error: {target: 0.2}\n", "[2, 2]}", "[1, 1]}\n  element: tri3");
  const char *html = page_of(replaced(text, "pressure: 10", "pressure: 5 * x"), 1);
  const double cells = number_after(read_bytes("out/result-0001.vtu", NULL), "NumberOfCells", 0);
  assert_true(cells > 2);
  NEAR(number_after(html, "<dt>cells", 0), cells, 0);
  CLOSE(number_after(html, "error in energy norm", 0),
        100 * number_after(read_bytes("out/summary.json", NULL), "\"relative\"", 0), 0.01);
  CONTAINS(html, "<h4>Error map");
}

TEST(many_contacts_increments_and_warnings_keep_the_page_small) {
  const char *contacts = "contacts:\n";
  const char *warnings[1001] = {0};
  const char *nasty = repeated("<", 2000);
  for (int32_t i = 0; i < 1000; i++) warnings[i] = nasty;
  for (int32_t i = 0; i < 120; i++) {
    contacts = text_of("%s  - {name: '%d%.200s', boundary: right, obstacle: {plane: {point: [9, "
                       "0], normal: [-1, 0]}}}\n",
                       contacts, i, nasty);
  }
  run(replaced(BLOCK_CASE, "contacts:\n", contacts), 1,
      &CONTACT_STRUCT(contact_ending, .warnings = warnings));
  assert_in_range(strlen(page()), 1, 700000);
  CONTAINS(page(), "<h2>Contact: base");
  CONTAINS(page(), "the 6 of 121 contacts");
  CONTAINS(page(), "and 900 more");
  assert_in_range(
      strlen(page_of(BLOCK_CASE "time: {increments: 3000}\noutput: {fields: none}\n", 3000)), 1,
      60000);
}

TEST(a_cycle_is_drawn_against_the_move_of_an_obstacle) {
  const char *text =
      replaced(BLOCK_CASE "time: {points: [1, 2]}\n", "loads:\n  - {boundary: top, pressure: 10}",
               "  - {boundary: top, uy: 0}");
  text =
      replaced(text, "friction: 0", "move: [0, 0.02]\n    amplitude: [[0, 0], [1, 1], [2, 0.5]]");
  const char *cycle = figure(page_of(text, 2), "Cycle along y");
  CONTAINS(cycle, "the move of the obstacle");
  /* From (0, 0) to (0.02, 40), and half-way back. */
  CONTAINS(cycle, "d=\"M0.0 250.0 420.0 0.0 210.0 125.0\"");
}

TEST(without_a_probe_a_cycle_is_drawn_against_the_motion_across_the_contact) {
  const char *text = replaced(BLOCK_CASE, "probes:\n  A: [4, 2]", "time: {points: [1, 2]}");
  text = replaced(text, "pressure: 10", "pressure: 10, amplitude: [[0, 0], [1, 1], [2, 0.5]]");
  text = replaced(text, "friction: 0", "compliance: {stiffness: 500}");
  CONTAINS(figure(page_of(text, 2), "Cycle along y"), "mean position relative to the other side");
}

TEST(the_bound_of_tresca_is_named_and_drawn) {
  const char *html =
      page_of(replaced(replaced(BLOCK_CASE, "friction: 0", "tresca: 6"), "0.25", "0"), 1);
  CONTAINS(html, "Tresca 6");
  /* At 6 on an axis from -10 to 10. */
  CONTAINS(figure(html, "Pressure and shear"), "d=\"M0.0 50.0 210.0 50.0 420.0 50.0\"");
}

TEST(a_boundary_that_turns_a_corner_is_drawn_against_distance) {
  const char *text = replaced(BLOCK_CASE, "boundary: bottom", "boundary: [bottom, right]");
  const char *chart = figure(page_of(text, 1), "Gap and slip");
  CONTAINS(chart, "distance along the boundary");
  CONTAINS(chart, "counts from (0,&nbsp;0), at first towards rising x.");
}

TEST(a_small_zone_of_contact_gets_a_close_view) {
  const char *text = replaced(BLOCK_CASE, "loads:\n  - {boundary: top, pressure: 10}",
                              "  - {boundary: top, uy: -0.001}");
  text = replaced(text, "[2, 2]}", "[40, 4]}");
  assert_int_equal(occurrences(page_of(text, 1), "near the contact"), 0);
  const char *html = page_of(replaced(text, "plane: {point: [0, 0], normal: [0, 1]}",
                                      "circle: {center: [2, -1], radius: 1}"),
                             1);
  const char *view = figure(html, "Von Mises stress near the contact");
  CONTAINS(view, "Displacements at true scale.");
  /* The stress is highest over the roller, which is in the middle. */
  const image m = image_in(view);
  assert_true(paint_at(m, 0.5, 0.85) > paint_at(m, 0.05, 0.85));
  assert_true(paint_at(m, 0.5, 0.85) > paint_at(m, 0.95, 0.85));
  CONTAINS(figure(html, "Gap and slip"), "The rest of the boundary is open.");
}

/* No flat map holds three faces round a corner. The floor sticks, and the tops of the walls are
 * open. */
TEST(a_contact_round_a_corner_is_seen_obliquely) {
  const char *html =
      page_of(replaced(CUBE_CASE, "boundary: bottom", "boundary: [bottom, right, back]"), 1);
  assert_int_equal(occurrences(html, "unrolled"), 0);
  const char *paints = paints_in(image_in(figure(html, "Contact states")), CT_STATE_PAINT);
  CONTAINS(paints, "a");
  CONTAINS(paints, "c");
}

RUN_TESTS(CASE(the_page_stands_alone_and_names_stay_text),
          CASE(a_uniform_stress_has_one_colour_and_exact_numbers), CASE(colours_follow_the_stress),
          CASE(magnifying_does_not_push_a_body_through_a_gap),
          CASE(magnifying_does_not_turn_a_thin_layer_inside_out),
          CASE(a_cycle_is_drawn_against_displacement),
          CASE(the_friction_bound_is_drawn_on_both_sides), CASE(a_solid_has_views_and_maps),
          CASE(a_contact_round_an_axis_is_unrolled),
          CASE(a_run_without_results_shows_the_model_and_the_cause),
          CASE(the_report_may_be_left_out), CASE(a_refined_mesh_is_shown_with_its_error),
          CASE(the_error_map_comes_first_and_fields_are_computed_once),
          CASE(many_contacts_increments_and_warnings_keep_the_page_small),
          CASE(a_cycle_is_drawn_against_the_move_of_an_obstacle),
          CASE(without_a_probe_a_cycle_is_drawn_against_the_motion_across_the_contact),
          CASE(the_bound_of_tresca_is_named_and_drawn),
          CASE(a_boundary_that_turns_a_corner_is_drawn_against_distance),
          CASE(a_small_zone_of_contact_gets_a_close_view),
          CASE(a_contact_round_a_corner_is_seen_obliquely))
