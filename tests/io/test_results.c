#include <contact/io.h>
#include <errno.h>
#include <sys/stat.h>
#include <zlib.h>

#include "analysis/analysis.h"
#include "io/block.h"
#include "io/results/vtu.h"
#include "io/writing.h"

#define ALL_FILES "contact-base.csv report.html result-0001.vtu result.pvd summary.json"

static void destroy_mesh(void *mesh) { contact_mesh_destroy(mesh); }

/* Unpacks an array of a VTU file, which must hold `bytes`. */
static void *vtu_array(const char *file, const char *name, int64_t bytes) {
  const char *text = read_bytes(file, NULL);
  const char *line = strstr(text, text_of("Name=\"%s\"", name));
  const char *at = strstr(text, "\n_") + 2 + (int64_t)number_after(line, "offset=", 0);
  int64_t head[3];
  memcpy(head, at, sizeof head);
  assert_int_equal((head[0] - (head[2] > 0)) * head[1] + head[2], bytes);
  Bytef *values = ARRAY(Bytef, bytes);
  const char *packed = at + 8 * (3 + head[0]);
  for (int64_t b = 0; b < head[0]; b++) {
    int64_t size = 0;
    memcpy(&size, at + 8 * (3 + b), sizeof size);
    uLongf room = (uLongf)MIN(head[1], bytes - b * head[1]);
    assert_int_equal(uncompress(values + b * head[1], &room, (const Bytef *)packed, (uLong)size),
                     Z_OK);
    packed += size;
  }
  return values;
}

TEST(the_summary_holds_every_increment) {
  run(BLOCK_CASE "time: {increments: 2}\n", 2, NULL);
  const char *summary = read_bytes("out/summary.json", NULL);
  const char *last = strstr(summary, "{\"time\": 1,");
  CONTAINS(summary, "\"status\": \"converged\"}");
  NEAR(number_after(summary, "\"unknowns\"", 0), 15, 0);
  CLOSE(number_after(summary, "\"strain_energy\"", 0), 0.1, 1e-9);
  CLOSE(number_after(last, "\"strain_energy\"", 0), 0.4, 1e-9);
  CLOSE(number_after(last, "\"A\": {\"displacement\"", 1), -BLOCK_SETTLEMENT, 1e-9);
  CLOSE(number_after(last, "\"stress\"", 1), -10, 1e-9);
  CLOSE(number_after(last, "\"base\": {\"force\"", 1), 40, 1e-9);
  CLOSE(number_after(last, "\"slip\"", 0), 4, 1e-9);
  NEAR(number_after(last, "\"left\"", 0), 0, 1e-8);
  assert_int_equal(occurrences(summary, "{"), occurrences(summary, "}"));
  CONTAINS(read_bytes("out/result.pvd", NULL), "timestep=\"0.5\" file=\"result-0001.vtu\"");
}

TEST(the_table_has_a_row_for_each_point_and_increment) {
  run(BLOCK_CASE "time: {increments: 2}\n", 2, NULL);
  const char *table = read_bytes("out/contact-base.csv", NULL);
  assert_int_equal(occurrences(table, "\n"), 7);
  assert_int_equal(occurrences(table, ","), 7 * 13);
  const double expected[] = {1, 0, 10, 0, 0, 0, 0.01, 0, 0};
  for (int32_t i = 0; i < COUNT_OF(expected); i++) {
    NEAR(number_after(table, "\n1,4,0,0,", i), expected[i], 1e-8);
  }
}

TEST(fields_are_at_their_nodes) {
  run(BLOCK_CASE, 1, NULL);
  const char *file = "out/result-0001.vtu";
  const double *x = vtu_array(file, "points", 9 * 24);
  const double *u = vtu_array(file, "displacement", 9 * 24);
  const double *stress = vtu_array(file, "stress", 9 * 48);
  const double *von_mises = vtu_array(file, "von_mises", 9 * 8);
  const double *pressure = vtu_array(file, "contact_pressure", 9 * 8);
  const uint8_t *touch = vtu_array(file, "contact_state", 9);
  const int64_t *label = vtu_array(file, "node_id", 9 * 8);
  for (int32_t i = 0; i < 9; i++) {
    NEAR(u[3 * i + 1], -0.01 * x[3 * i + 1], 1e-10);
    NEAR(stress[6 * i + 1], -10, 1e-8);
    NEAR(von_mises[i], 10, 1e-8);
    NEAR(pressure[i], x[3 * i + 1] == 0 ? 10 : 0, 1e-8);
    assert_int_equal(touch[i] != 0, x[3 * i + 1] == 0);
    assert_int_equal(label[i], i + 1);
  }
}

/* Counts up from `which`, in 18 numbers at the nodes or 4 in the cells. */
static contact_status count_up(const void *source, int32_t which, double *values) {
  for (int32_t i = 0; i < *(const int32_t *)source; i++) values[i] = which + i;
  return CONTACT_OK;
}

TEST(variables_are_point_or_cell_data) {
  const int32_t sizes[] = {4, 18};
  const ct_variable variables[] = {
      {CONTACT_STRUCT(contact_variable, .name = "error", .components = 1, .on_cells = 1), count_up,
       &sizes[0], 100},
      {CONTACT_STRUCT(contact_variable, .name = "a<\"b", .components = 2), count_up, &sizes[1],
       200}};
  contact_output output;
  contact_analysis *a = analysis_of(BLOCK_CASE, &output);
  for (int32_t i = 0; i < 2; i++) OK(ct_results_add_variable(&a->arena, &a->results, variables[i]));
  write_increments(a, &output, 1, NULL);
  const char *file = "out/result-0001.vtu";
  NEAR(((const double *)vtu_array(file, "error", 4 * 8))[3], 103, 0);
  NEAR(((const double *)vtu_array(file, "a__b", 18 * 8))[17], 217, 0);
  CONTAINS(read_bytes(file, NULL), "</PointData>\n<CellData>\n<DataArray Name=\"error\"");
}

static const contact_mesh *grid(contact_cell kind, int32_t n) {
  contact_mesh *mesh = NULL;
  OK(contact_mesh_create_grid(context, kind, (const double[]){0, 0, 0}, (const double[]){1, 1, 1},
                              (const int32_t[]){n, n, n}, &mesh));
  OK(ct_defer(arena, destroy_mesh, mesh));
  return mesh;
}

static void write_vtu(const contact_mesh *mesh, int32_t count, const ct_vtu_array *arrays) {
  ct_folder *folder = NULL;
  ct_sink *sink = NULL;
  OK(ct_folder_open(arena, test_path("out"), &folder));
  OK(ct_sink_open(arena, folder, "a.vtu", &sink));
  OK(ct_vtu_write(sink, mesh, count, count, arrays));
  OK(ct_sink_commit(sink));
}

TEST(arrays_of_many_blocks_read_back) {
  const contact_mesh *mesh = grid(CONTACT_QUA4, 255);
  const int64_t count = 3 * 256 * 256;
  double *sparse = ARRAY(double, count);
  double *dense = ARRAY(double, count);
  uint64_t seed = 3;
  for (int64_t i = 0; i < count; i++) dense[i] = uniform(&seed);
  sparse[count / 2] = 1;
  write_vtu(mesh, 2,
            (const ct_vtu_array[]){{"sparse", CT_FLOAT64, 3, sparse, true},
                                   {"dense", CT_FLOAT64, 3, dense, false}});
  assert_memory_equal(vtu_array("out/a.vtu", "sparse", 8 * count), sparse, 8 * count);
  assert_memory_equal(vtu_array("out/a.vtu", "dense", 8 * count), dense, 8 * count);
}

/* VTK's rule: the normal of corners 0, 1, 2 points away from corners 3, 4, 5. */
TEST(wedges_turn_as_vtk_wants) {
  const int32_t edges[9][2] = {{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5},
                               {5, 3}, {0, 3}, {1, 4}, {2, 5}};
  const contact_mesh *mesh = grid(CONTACT_WEDGE15, 1);
  write_vtu(mesh, 0, NULL);
  const int32_t *node = vtu_array("out/a.vtu", "connectivity", 2 * 15 * 4);
  double(*x)[3] = vtu_array("out/a.vtu", "points", 24 * contact_mesh_nodes(mesh));
  double volume = 0;
  for (int32_t k = 0; k < 3; k++) {
    const int32_t i = (k + 1) % 3;
    const int32_t j = (k + 2) % 3;
    const double *o = x[node[0]];
    volume += (x[node[3]][k] - o[k]) * ((x[node[1]][i] - o[i]) * (x[node[2]][j] - o[j]) -
                                        (x[node[1]][j] - o[j]) * (x[node[2]][i] - o[i]));
    for (int32_t e = 0; e < 9; e++) {
      NEAR(2 * x[node[6 + e]][k], x[node[edges[e][0]]][k] + x[node[edges[e][1]]][k], 0);
    }
  }
  NEAR(volume, -1, 0);
}

TEST(fields_may_be_left_out) {
  run(BLOCK_CASE "time: {increments: 3}\noutput: {fields: last}\n", 2, NULL);
  assert_string_equal(listing("out"), replaced(ALL_FILES, "0001", "0002"));
  run(BLOCK_CASE "output: {fields: none}\n", 1, NULL);
  assert_string_equal(listing("out"), "contact-base.csv report.html summary.json");
}

TEST(an_early_end_is_told) {
  const contact_report stuck = CONTACT_STRUCT(contact_report, .outcome = CONTACT_NOT_CONVERGED);
  run(BLOCK_CASE, 0,
      &CONTACT_STRUCT(contact_ending, .report = &stuck, .message = "a\xFF\n\"",
                      .warnings = (const char *const[]){"one", "two", NULL}, .seconds_read = NAN));
  const char *summary = read_bytes("out/summary.json", NULL);
  CONTAINS(summary, "\"status\": \"not_converged\", \"message\": \"a\\ufffd\\u000a\\\"\"}");
  CONTAINS(summary, "\"steps\": [],\n \"seconds\": {\"read\": null");
  CONTAINS(summary, "\"one\",\n  \"two\"]");
  run(BLOCK_CASE "time: {increments: 2}\n", 1, NULL);
  CONTAINS(read_bytes("out/summary.json", NULL), "\"status\": \"cancelled\"");
}

TEST(names_make_safe_and_different_files) {
  const char *wall = "boundary: right, obstacle: {plane: {point: [9, 0], normal: [-1, 0]}}}\n";
  const char *contacts =
      text_of("contacts:\n  - {name: ../A, %s  - {name: '..\"a', %s  - {name: %s, %s", wall, wall,
              repeated("\xC3\xA9", 300), wall);
  run(replaced(BLOCK_CASE, "contacts:\n", contacts), 1, NULL);
  CONTAINS(listing("out"), "contact-.._A.csv contact-.._a-2.csv");
  CONTAINS(listing("out"), text_of("contact-%s.csv", repeated("\xC3\xA9", 40)));
  CONTAINS(read_bytes("out/summary.json", NULL), "\"..\\\"a\": {\"force\"");
  run(BLOCK_CASE, 1, NULL);
  assert_string_equal(listing("out"), ALL_FILES);
}

TEST(only_earlier_results_are_removed) {
  run(replaced(BLOCK_CASE "time: {increments: 3}\n", "base", "old"), 3, NULL);
  write_text("out/contact-copy.csv", read_bytes("out/contact-old.csv", NULL));
  write_text("out/result-0001-copy.vtu", read_bytes("out/result-0001.vtu", NULL));
  write_text("out/result-0009.vtu", "mine");
  write_text("out/.summary.json.part", "left by a run that was killed");
  run(BLOCK_CASE, 1, NULL);
  assert_string_equal(listing("out"),
                      "contact-base.csv contact-copy.csv report.html result-0001-copy.vtu "
                      "result-0001.vtu result-0009.vtu result.pvd summary.json");
}

TEST(a_file_in_the_way_is_kept) {
  contact_output output;
  const contact_analysis *analysis = analysis_of(BLOCK_CASE, &output);
  const char *const names[] = {"summary.json", "result.pvd", "result-0001.vtu", "report.html",
                               "contact-base.csv"};
  for (int32_t i = 0; i < COUNT_OF(names); i++) {
    contact_writer *writer = NULL;
    output.folder = test_path(text_of("%d", i));
    assert_int_equal(mkdir(output.folder, 0700), 0);
    write_text(text_of("%d/%s", i, names[i]), "mine");
    FAILS(contact_writer_create(analysis, &output, &writer), CONTACT_ERROR_OUTPUT, "in the way");
    assert_string_equal(listing(text_of("%d", i)), names[i]);
  }
}

TEST(an_unused_writer_leaves_things_as_they_were) {
  run(BLOCK_CASE, 1, NULL);
  contact_output output;
  const contact_analysis *analysis = analysis_of(BLOCK_CASE, &output);
  const char *const folders[] = {"out", "out/new/newer/"};
  for (int32_t i = 0; i < COUNT_OF(folders); i++) {
    contact_writer *writer = NULL;
    contact_writer *rival = NULL;
    output.folder = test_path(folders[i]);
    OK(contact_writer_create(analysis, &output, &writer));
    FAILS(contact_writer_create(analysis, &output, &rival), CONTACT_ERROR_OUTPUT, "another run");
    contact_writer_destroy(writer);
    assert_string_equal(listing("out"), ALL_FILES);
  }
}

TEST(a_full_disk_is_named) {
  ct_folder *folder = NULL;
  ct_sink *sink = NULL;
  OK(ct_folder_open(arena, test_path("out"), &folder));
  OK(ct_sink_open(arena, folder, "summary.json", &sink));
  sink->error = ENOSPC;
  FAILS(ct_sink_commit(sink), CONTACT_ERROR_OUTPUT, "summary.json: cannot write: the disk is full");
  assert_string_equal(listing("out"), ".summary.json.part");
}

RUN_TESTS(CASE(a_full_disk_is_named), CASE(the_summary_holds_every_increment),
          CASE(the_table_has_a_row_for_each_point_and_increment), CASE(fields_are_at_their_nodes),
          CASE(arrays_of_many_blocks_read_back), CASE(wedges_turn_as_vtk_wants),
          CASE(fields_may_be_left_out), CASE(variables_are_point_or_cell_data),
          CASE(an_early_end_is_told), CASE(names_make_safe_and_different_files),
          CASE(only_earlier_results_are_removed), CASE(a_file_in_the_way_is_kept),
          CASE(an_unused_writer_leaves_things_as_they_were))
