/* Each case is solved and held against a closed form, so a key that is read but lost shows. */
#include <contact/io.h>
#include <sys/stat.h>

#include "analysis/model.h"
#include "io/block.h"
#include "io/writing.h"

#define SET(...)                                                                                   \
  (&CONTACT_STRUCT(contact_overrides, .settings = (const char *const[]){__VA_ARGS__, NULL}))

static contact_status try_file(const char *path, const contact_overrides *changes,
                               contact_case **input) {
  TRY(contact_case_read(context, path, changes, input));
  return ct_defer(arena, destroy_case, *input);
}

static contact_status try_text(const char *text, const contact_overrides *changes) {
  contact_case *input = NULL;
  return try_file(write_text("case.yaml", text), changes, &input);
}

static contact_case *read_text(const char *text, const contact_overrides *changes) {
  contact_case *input = NULL;
  OK(try_file(write_text("case.yaml", text), changes, &input));
  return input;
}

static const contact_analysis *solved(contact_case *input) {
  contact_analysis *analysis = NULL;
  OK(contact_analysis_create(contact_case_model(input), contact_case_options(input), &analysis));
  OK(ct_defer(arena, destroy_analysis, analysis));
  for (int32_t i = 0; i < contact_model_increments(contact_case_model(input)); i++) {
    contact_report report = {.size = sizeof report};
    OK(contact_analysis_advance(analysis, &report));
    assert_int_equal(report.outcome, CONTACT_CONVERGED);
  }
  return analysis;
}

static double settlement_of(contact_case *input) {
  const int32_t dimension = contact_mesh_dimension(contact_model_mesh(contact_case_model(input)));
  double displacement[3];
  OK(contact_analysis_get_probe(solved(input), 0, displacement, NULL));
  return -displacement[dimension - 1];
}

static double settlement(const contact_overrides *changes) {
  return settlement_of(read_text(BLOCK_CASE, changes));
}

static contact_totals totals(const contact_overrides *changes) {
  contact_totals sums = {.size = sizeof sums};
  OK(contact_analysis_get_totals(solved(read_text(BLOCK_CASE, changes)), 0, &sums));
  return sums;
}

TEST(one_case_may_be_typed_many_ways) {
  const char *const changes[][2] = {
      {"model", "\xEF\xBB\xBFmodel"},
      {"model", "# c\xF4t\xE9\r\n\t\r\n---\r\nversion: 1\r\nformulation: displacement\r\nmodel"},
      {"plane_stress", "Plane Stress"},
      {"model", "\xE2\x80\x8Bmodel"},
      {"young: 1000", "YOUNG:\xC2\xA0"
                      "1.0D+03"},
      {"1000", "\" 1000\""},
      {"1000", "1000,000"},
      {"1000", "10^3"},
      {"0.25", "0,250"},
      {"boundary: top", "boundary: [TOP]"},
      {"pressure: 10", "traction: [0, \xE2\x88\x92"
                       "10, 0]"},
      {"pressure: 10", "pressure: 5 * y"},
      {"ux: 0", "un: 0"},
      {"boundary: left", "point: [0, 2]"},
      {"  - {boundary: left", "  {boundary: left"},
      {"{boundary: top, pressure: 10}",
       "&p {boundary: top, pressure: 3}\n  - *p\n  - {<<: *p, pressure: 4}"},
      {"  A: [4, 2]\n", "  A: [4,2]\n---\n\x1A"}};
  for (int32_t i = 0; i < COUNT_OF(changes); i++) {
    const char *text = replaced(BLOCK_CASE, changes[i][0], changes[i][1]);
    CLOSE(settlement_of(read_text(text, NULL)), BLOCK_SETTLEMENT, 1e-9);
  }
}

TEST(utf16_is_read) {
  char *wide = ARRAY(char, 2 * sizeof BLOCK_CASE);
  COPY(wide, "\xFF\xFE", 2);
  for (size_t i = 0; BLOCK_CASE[i]; i++) wide[2 + 2 * i] = BLOCK_CASE[i];
  contact_case *input = NULL;
  OK(try_file(write_bytes("case.yaml", wide, 2 * sizeof BLOCK_CASE), NULL, &input));
  CLOSE(settlement_of(input), BLOCK_SETTLEMENT, 1e-9);
}

TEST(json_is_read_with_tabs_and_escapes) {
  contact_case *input = read_text(
      "\t{\n\t\"title\":\"\\ud83d\\ude00 \\\\ud83d\\/\",\n\t\"model\": \"plane_stress\",\n"
      "\t\"mesh\": {\"rectangle\": {\"min\": [0, 0], \"max\": [4,2], \"cells\": "
      "[\n\t\t1,\n\t\t1]}},\n"
      "\t\"materials\": [{\"young\":1e3,\"poisson\":0}], \"contacts\": null,\n"
      "\t\"supports\": [{\"boundary\": \"bottom\", \"ux\": 0, \"uy\": 0}],\n"
      "\t\"loads\": [{\"boundary\": \"top\", \"pressure\": 10}], \"probes\": {\"A\": [4, "
      "2]}\n}\t\n",
      NULL);
  assert_string_equal(contact_case_title(input), "\xF0\x9F\x98\x80 \\ud83d/");
  CLOSE(settlement_of(input), BLOCK_SETTLEMENT, 1e-9);
}

TEST(habits_from_other_programs_are_named) {
  const char *const slips[][3] = {
      {"young", "E", "did you mean 'young'"},
      {"friction", "mu", "did you mean 'friction'"},
      {"1000", "1 GPa", "leave out units"},
      {"1000", "1 000", "no separator of thousands"},
      {"1000", "1'000", "no separator of thousands"},
      {"1000", "1000 ; steel", "start a comment"},
      {"0.25", ",25", "case.yaml:6: a value starts with a comma"},
      {"friction: 0", "friction:0", "case.yaml:15: there is no space after 'friction:'"},
      {"ux: 0", "ux = 0", "in place of '='"},
      {"pressure: 10", "pressure: max(0, x)", "quote an expression"},
      {"pressure: 10", "pressure: 10 * t", "give an 'amplitude'"},
      {"[2, 2]", "[2 2]", "separate them with commas"},
      {"plane_stress", "2D", "use one of plane_strain"},
      {BLOCK_CASE, "{}", "lacks the key 'mesh'"}};
  for (int32_t i = 0; i < COUNT_OF(slips); i++) {
    REFUSED(try_text(replaced(BLOCK_CASE, slips[i][0], slips[i][1]), NULL), slips[i][2]);
  }
  OK(try_text(replaced(BLOCK_CASE, "1000", "1.0 + 3"), NULL));
  assert_string_equal(logged, "");
  OK(try_text(replaced(BLOCK_CASE, "1000", "1.0+3"), NULL));
  CONTAINS(logged, "is read as a sum; for a power of ten, write 1.0e+3");
}

TEST(loads_reach_the_model) {
  CLOSE(totals(SET("thickness=3")).force[1], 120, 1e-9);
  CLOSE(totals(SET("loads.0.pressure=10 + x")).force[1], 48, 1e-9);
  CLOSE(totals(SET("loads.1={body_force: [0, -2]}")).force[1], 56, 1e-9);
  CLOSE(totals(SET("loads[1].point=[2, 2]", "loads[1].force=[0, -5]")).force[1], 45, 1e-9);
  CLOSE(totals(SET("model=axisymmetric")).force[1], 160 * CT_PI, 1e-9);
  CLOSE(settlement(SET("model=plane_strain")), BLOCK_SETTLEMENT * (1 - 0.25 * 0.25), 1e-9);
}

TEST(histories_reach_the_model) {
  contact_case *input = read_text(BLOCK_CASE, SET("time={points: [1, 3], increments: [2, 3]}",
                                                  "loads.0.amplitude=[[0, 0], [1, 1], [5, 0]]"));
  assert_int_equal(contact_model_increments(contact_case_model(input)), 5);
  CLOSE(settlement_of(input), BLOCK_SETTLEMENT / 2, 1e-9);
  input = read_text(BLOCK_CASE, SET("time={points: [1, 2], increments: 4}"));
  assert_int_equal(contact_model_increments(contact_case_model(input)), 8);
}

TEST(gaps_and_moves_reach_the_model) {
  CLOSE(settlement(SET("contacts.base.gap=0.5", "contacts.base.offset=-0.1")), 0.42, 1e-9);
  CLOSE(settlement(SET("contacts.bottom.gap=0.5")), 0.52, 1e-9);
  CLOSE(settlement(SET("contacts.0.move=[0, -1]", "contacts.0.amplitude=[[0, 0], [4, 1]]")), 0.27,
        1e-9);
  CLOSE(settlement(SET("contacts.0.compliance={stiffness: 1000, exponent: 2}")), 0.12, 1e-7);
}

TEST(laws_reach_the_model) {
  const char *drag = "supports=[{boundary: top, ux: 1}]";
  CLOSE(totals(SET(drag, "contacts.0.friction=0.1")).force[0], -4, 1e-8);
  CLOSE(totals(SET(drag, "contacts.0.tresca=2")).force[0], -8, 1e-8);
  CLOSE(totals(SET("contacts.0.tied=yes", "loads.0.pressure=-10")).force[1], -40, 1e-8);
}

static double first_gap(const contact_overrides *changes) {
  contact_point point = {.size = sizeof point};
  const contact_analysis *analysis = solved(read_text(BLOCK_CASE, changes));
  for (int32_t i = 0; i == 0 || point.position[0] != 0 || point.position[1] != 0; i++) {
    OK(contact_analysis_get_point(analysis, 0, i, &point));
  }
  return point.gap;
}

#define HELD "loads=", "supports.0={boundary: top, ux: 0, uy: 0}"
#define SOLID                                                                                      \
  "model=3d", "mesh={box: {min: [0, 0, 0], max: [4, 4, 2], cells: [1, 1, 1]}}", "probes.A=[4, 4, 2]"

TEST(obstacles_reach_the_model) {
  CLOSE(first_gap(SET(HELD, "contacts.0.obstacle={circle: {center: [3, -4], radius: 2}}")), 3,
        1e-9);
  CLOSE(first_gap(
            SET(HELD, "contacts.0.obstacle={circle: {center: [3, 4], radius: 9}, hollow: true}")),
        4, 1e-9);
  CLOSE(first_gap(
            SET(HELD, SOLID, "supports.0.uz=0",
                "contacts.0.obstacle={cylinder: {point: [3, 7, -4], axis: [0, 1, 0], radius: 1}}")),
        4, 1e-9);
  CLOSE(settlement(SET(SOLID, "supports.1={boundary: front, uy: 0}", "mesh.element=TET10",
                       "contacts.0.obstacle.plane={point: [0, 0, 0], normal: [0, 0, 1]}")),
        BLOCK_SETTLEMENT, 1e-9);
}

TEST(parts_have_their_own_groups_and_materials) {
  assert_int_equal(mkdir(test_path("meshes"), 0700), 0);
  write_text("meshes/cap.msh",
             "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 2 0\n2 4 2 0\n3 4 3 0\n4 0 3 0\n"
             "$EndNodes\n$Elements\n4\n1 3 0 1 2 3 4\n2 1 1 1 1 2\n3 1 1 2 3 4\n4 1 1 3 4 1\n"
             "$EndElements\n");
  contact_case *input = read_text(
      "model: plane_stress\n"
      "mesh: [{name: a, rectangle: {min: [0, 0], max: [4, 2], cells: [3, 2]}, element: tri3},\n"
      "       {name: b, file: meshes\\cap.msh}]\n"
      "materials: [{young: 1000, poisson: 0.25}, {region: b, young: 100, poisson: 0}]\n"
      "supports: [{boundary: [a.left, b.3], ux: 0}, {boundary: a.bottom, uy: 0}]\n"
      "loads: {boundary: b.2, pressure: 10}\n"
      "contacts: {boundary: b.1, against: [a.top], reach: 1}\n"
      "probes: {A: [4, 3]}\n",
      NULL);
  assert_string_equal(contact_model_interface_name(contact_case_model(input), 0), "b.1");
  CLOSE(settlement_of(input), BLOCK_SETTLEMENT + 0.1, 1e-9);
  CLOSE(settlement(SET("mesh.name=a", "loads.0.boundary=a.top", "materials.0.region=a")),
        BLOCK_SETTLEMENT, 1e-9);
}

TEST(the_key_decides_between_groups_of_one_number) {
  write_text("a.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 4 0 0\n3 4 2 0\n"
                      "4 0 2 0\n$EndNodes\n$Elements\n4\n1 3 1 1 1 2 3 4\n2 1 1 1 1 2\n"
                      "3 15 1 1 3\n4 15 1 1 4\n$EndElements\n");
  contact_case *input = read_text("model: plane_stress\nmesh: a.msh\nprobes: {A: [4, 2]}\n"
                                  "materials: {region: 1, young: 1000, poisson: 0}\n"
                                  "supports: {boundary: 1, ux: 0, uy: 0}\n"
                                  "loads: {point: 1, force: [0, -20]}\n",
                                  NULL);
  CLOSE(settlement_of(input), BLOCK_SETTLEMENT, 1e-9);
}

/* Two blocks in series, 0.01 apart, under a stress of 10. */
static const char PILE[] =
    "model: plane_stress\n"
    "mesh: [{name: a, rectangle: {min: [0, 0], max: [4, 1], cells: [3, 1]}},\n"
    "       {name: b, rectangle: {min: [0, 1.01], max: [4, 2.01], cells: [4, 1]}}]\n"
    "materials: [{young: 1000, poisson: 0}]\n"
    "supports: [{boundary: [a.left, b.left], ux: 0}, {boundary: a.bottom, uy: 0}]\n"
    "loads: {boundary: b.top, pressure: 10}\n"
    "contacts: [{itself: true}]\n"
    "probes: {A: [4, 2.01]}\n";

TEST(a_boundary_or_the_whole_skin_touches_itself) {
  contact_case *skin = read_text(PILE, NULL);
  contact_case *named = read_text(PILE, SET("contacts.0.boundary=[a.top, b.bottom]"));
  assert_string_equal(contact_model_interface_name(contact_case_model(skin), 0), "self");
  assert_string_equal(contact_model_interface_name(contact_case_model(named), 0), "a.top");
  CLOSE(settlement_of(skin), 0.03, 1e-9);
  CLOSE(settlement_of(named), 0.03, 1e-9);
}

TEST(itself_stands_in_place_of_the_other_side) {
  REFUSED(try_text(PILE, SET("contacts.0.against=a.top")), "'itself' and 'against' exclude");
  REFUSED(try_text(PILE, SET("contacts.0.move=[0, 1]")), "are for an obstacle");
  REFUSED(try_text(PILE, SET("contacts.0.itself=false")), "lacks the key 'boundary'");
  REFUSED(try_text(PILE, SET("contacts.0={boundary: a.top}")), "or 'itself: true'");
  OK(try_text(PILE, SET("contacts.0={boundary: a.top, against: b.bottom, itself: false}")));
}

TEST(smooth_reaches_the_model) {
  assert_false(contact_case_model(read_text(BLOCK_CASE, NULL))->interface[0].given.faceted);
  assert_true(contact_case_model(read_text(BLOCK_CASE, SET("contacts.0.smooth=false")))
                  ->interface[0]
                  .given.faceted);
}

TEST(unnamed_contacts_get_different_names) {
  const char *wall = "{boundary: right, obstacle: {plane: {point: [9, 0], normal: [-1, 0]}}}";
  const contact_model *model = contact_case_model(
      read_text(BLOCK_CASE, SET(text_of("contacts.1=%s", wall), text_of("contacts.2=%s", wall))));
  assert_string_equal(contact_model_interface_name(model, 1), "right");
  assert_string_equal(contact_model_interface_name(model, 2), "right-3");
}

TEST(solver_options_are_set) {
  contact_case *input = read_text(BLOCK_CASE "solver: Newton\noutput: {fields: last}",
                                  SET("solver.max-iterations=7", "solver.tolerance=1e-6"));
  NEAR(contact_options_value(contact_case_options(input), "max_iterations"), 7, 0);
  NEAR(contact_options_value(contact_case_options(input), "tolerance"), 1e-6, 0);
  assert_int_equal(contact_case_fields(input), CONTACT_FIELDS_LAST);
  input = read_text(BLOCK_CASE "solver: {name: other, knob: 1, max_iterations: 9}",
                    &CONTACT_STRUCT(contact_overrides, .solver = "newton"));
  NEAR(contact_options_value(contact_case_options(input), "max_iterations"), 9, 0);
  CONTAINS(logged, "no option 'knob'");
}

TEST(a_setting_changes_one_use_of_an_alias) {
  const char *text = replaced(BLOCK_CASE, "{boundary: top, pressure: 10}",
                              "&p {boundary: top, pressure: 3}\n  - *p");
  CLOSE(settlement_of(read_text(text, SET("loads.1.pressure=7"))), BLOCK_SETTLEMENT, 1e-9);
  REFUSED(try_text(text, SET("loads.3.pressure=7")), "setting 'loads.3.pressure=7': the list");
  REFUSED(try_text(text, SET("loads.0.presure=7")), "presure=7': unknown key");
  REFUSED(try_text(text, SET("model.kind=3d")), "'model' is one value");
  REFUSED(try_text(text, SET("thickness")), "no '='");
}

TEST(mistakes_are_named_with_their_line) {
  const char *const mistakes[][3] = {
      {"friction", "frction", ":15: unknown key 'frction' in 'contacts'; did you mean 'friction'?"},
      {"plane_stress", "plain_stress", ":1: 'model' cannot be 'plain_stress'; did you mean"},
      {"boundary: top", "boundary: tpo", ":10: "},
      {"0.25", "0.7", ":5: "},
      {"1000", ".nan", ":5: 'young' is .nan, which is not a finite"},
      {"materials", "// steel\nmaterials", ":4: '//' starts no comment"},
      {"model", "```yaml\nmodel", ":1: this is a Markdown fence"},
      {"1000", "1 / 0", ":5: 'young' is 1 / 0, which is not a finite"},
      {"1000", "1000 * x", ":5: 'young' cannot vary"},
      {"1000", "1,000", ":5: 'young' is 1,000, where the comma may mark"},
      {"1000", "1,000.5", "a comma at column 2"},
      {"1000", "1 000", ":5: cannot read"},
      {"1000", "", ":5: 'young' has no value"},
      {"pressure: 10", "pressure: 10,5", ":10: a comma inside braces"},
      {"[4, 2]\n", "[0,5, 0]\n", ":17: 'A' takes 2 values here, but has 3; a comma"},
      {"probes", "time: {points: [1,5, 10]}\nprobes", ":16: a comma in 'points'"},
      {"probes", "time: {points: [1, 2], increments: [3]}\nprobes", "1 values for 2 steps"},
      {"probes", "Model: 3d\nprobes", ":16: the key 'Model' is repeated"},
      {"probes", "solver: {tolerence: 1}\nprobes", ":16: unknown key 'tolerence'"},
      {"probes", "---\nprobes", ":17: a second document"},
      {"    friction", "\tfriction", ":15: a tab indents"},
      {"friction: 0", "friction: 1\n    tied: true", ":12: a contact has one law"},
      {"friction: 0", "against: top", "'against' and 'obstacle' exclude each other"},
      {"friction: 0", "itself: true", "'itself' and 'obstacle' exclude each other"},
      {"friction: 0", "amplitude: [[0, 1]]", "scales its 'move'"},
      {"    poisson: 0.25\n", "", ":5: 'materials' lacks the key 'poisson'"},
      {"ux: 0", "ux:0", ":8: 'ux:0' is read as one key"},
      {", ux: 0", "", ":8: this support holds nothing"},
      {"pressure: 10", "force: [0, 1]", ":10: 'force' acts on a 'point'"},
      {"[2, 2]", "[2, 2.5]", ":3: 'cells' is 2.5"},
      {"ux: 0}", "ux: 0", "that starts on line 8"},
      {"ux: 0", "ux: *zero", ":8: the alias *zero"},
      {"ux: 0", "ux: \x01", ":8: control characters"},
      {"rectangle: {min: [0, 0], max: [4, 2], cells: [2, 2]}", "file: lost.msh",
       ":3: cannot open the mesh"},
      {"model: plane_stress\n", "", "lacks the key 'model'"},
      {BLOCK_CASE, "# nothing\n", "the file is empty"}};
  for (int32_t i = 0; i < COUNT_OF(mistakes); i++) {
    REFUSED(try_text(replaced(BLOCK_CASE, mistakes[i][0], mistakes[i][1]), NULL), mistakes[i][2]);
    CONTAINS(contact_context_message(context), "case.yaml:");
  }
}

TEST(what_is_not_supported_is_refused) {
  FAILS(try_text(BLOCK_CASE, SET("version=2")), CONTACT_ERROR_UNSUPPORTED, "not supported");
}

TEST(limits_are_kept) {
  const char *aliases = "a0: &a0 [1, 1]\n";
  for (int32_t i = 1; i < 40; i++) {
    aliases = text_of("%sa%d: &a%d [*a%d, *a%d]\n", aliases, i, i, i - 1, i - 1);
  }
  REFUSED(try_text(aliases, NULL), "limit of 1000000 values");
  REFUSED(try_text(text_of("title: %s", repeated("[", 100000)), NULL), "limit of 32");
  REFUSED(try_text(repeated("#", (16 << 20) + 1), NULL), "limit of 16 MB");
  REFUSED(try_text(BLOCK_CASE, SET(text_of("loads=[%s]", repeated("1, ", 10001)))),
          "limit of 10000");
}

RUN_TESTS(CASE(one_case_may_be_typed_many_ways), CASE(utf16_is_read),
          CASE(json_is_read_with_tabs_and_escapes), CASE(habits_from_other_programs_are_named),
          CASE(loads_reach_the_model), CASE(histories_reach_the_model),
          CASE(gaps_and_moves_reach_the_model), CASE(laws_reach_the_model),
          CASE(obstacles_reach_the_model), CASE(parts_have_their_own_groups_and_materials),
          CASE(the_key_decides_between_groups_of_one_number),
          CASE(a_boundary_or_the_whole_skin_touches_itself),
          CASE(itself_stands_in_place_of_the_other_side), CASE(smooth_reaches_the_model),
          CASE(unnamed_contacts_get_different_names), CASE(solver_options_are_set),
          CASE(a_setting_changes_one_use_of_an_alias), CASE(mistakes_are_named_with_their_line),
          CASE(what_is_not_supported_is_refused), CASE(limits_are_kept))
