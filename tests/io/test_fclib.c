#include <contact/fclib.h>

#include "support/files.h"
#include "support/planted.h"
#include "support/scene.h"

TEST(settings_give_the_options) {
  contact_options *options = NULL;
  OK(contact_fclib_options(context, NULL, &options));
  NEAR(contact_options_value(options, "tolerance"), 1e-8, 0);
  contact_options_destroy(options);
  OK(contact_fclib_options(
      context, &CONTACT_STRUCT(contact_overrides, .settings = NAMES("solver.tolerance=1e-5")),
      &options));
  NEAR(contact_options_value(options, "tolerance"), 1e-5, 0);
  contact_options_destroy(options);
  REFUSED(contact_fclib_options(
              context, &CONTACT_STRUCT(contact_overrides, .settings = NAMES("solver.tolerence=1")),
              &options),
          "tolerance");
  REFUSED(contact_fclib_options(
              context, &CONTACT_STRUCT(contact_overrides, .settings = NAMES("mesh=a")), &options),
          "mesh");
}

#ifndef CONTACT_WITH_HDF5

TEST(a_build_without_hdf5_says_so) {
  contact_system *system = NULL;
  FAILS(contact_fclib_read(context, "a.hdf5", CONTACT_FCLIB_AUTO, &system),
        CONTACT_ERROR_UNSUPPORTED, "a.hdf5: FCLIB files need HDF5");
}

RUN_TESTS(CASE(settings_give_the_options), CASE(a_build_without_hdf5_says_so))

#else

#include <hdf5.h>
#include <stdio.h>

/* A data set; `count` 0 leaves it out, and a negative one claims so many numbers and stores none.
 */
typedef struct item {
  const char *path;
  int64_t count;
  double value[6];
  bool real;
} item;

#define W "fclib_local/W/"
#define M "fclib_global/M/"
#define H "fclib_global/H/"
#define ITEMS(...) ((const item[]){__VA_ARGS__, {0}})

/* W = [2 1; 0 1] by columns. The point slips, with r = (2, -1). */
static const item LOCAL[] = {{"fclib_local/spacedim", 1, {2}, false},
                             {W "m", 1, {2}, false},
                             {W "n", 1, {2}, false},
                             {W "nz", 1, {-1}, false},
                             {W "p", 3, {0, 1, 3}, false},
                             {W "i", 3, {0, 0, 1}, false},
                             {W "x", 3, {2, 1, 1}, true},
                             {"fclib_local/vectors/q", 2, {-3, 4}, true},
                             {"fclib_local/vectors/mu", 1, {0.5}, true},
                             {0}};

/* The same, with M the inverse of W, and H = I. */
static const item GLOBAL[] = {{"fclib_global/spacedim", 1, {2}, false},
                              {M "m", 1, {2}, false},
                              {M "n", 1, {2}, false},
                              {M "nz", 1, {3}, false},
                              {M "i", 3, {0, 0, 1}, false},
                              {M "p", 3, {0, 1, 1}, false},
                              {M "x", 3, {0.5, -0.5, 1}, true},
                              {H "m", 1, {2}, false},
                              {H "n", 1, {2}, false},
                              {H "nz", 1, {2}, false},
                              {H "i", 2, {0, 1}, false},
                              {H "p", 2, {0, 1}, false},
                              {H "x", 2, {1, 1}, true},
                              {"fclib_global/vectors/f", 2, {-2, 1}, true},
                              {"fclib_global/vectors/w", 2, {0, 3}, true},
                              {"fclib_global/vectors/mu", 1, {0.5}, true},
                              {0}};

static void put(hid_t file, const item *it) {
  const hid_t links = H5Pcreate(H5P_LINK_CREATE);
  const hid_t space = H5Screate_simple(1, &(hsize_t){MAX(it->count, -it->count)}, NULL);
  assert_true(H5Pset_create_intermediate_group(links, 1) >= 0);
  const hid_t set = H5Dcreate2(file, it->path, it->real ? H5T_IEEE_F64BE : H5T_STD_I64LE, space,
                               links, H5P_DEFAULT, H5P_DEFAULT);
  assert_true(it->count < 0 ||
              H5Dwrite(set, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, it->value) >= 0);
  assert_true(H5Dclose(set) >= 0 && H5Sclose(space) >= 0 && H5Pclose(links) >= 0);
}

static const char *file_of(const item *items, const item *changes) {
  const char *path = test_path("p.hdf5");
  const hid_t file = H5Fcreate(path, H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT);
  for (const item *it = items; it->path; it++) {
    const item *change = changes;
    while (change->path && strcmp(change->path, it->path) != 0) change++;
    if (!change->path) put(file, it);
  }
  for (const item *it = changes; it->path; it++) {
    if (it->count != 0) put(file, it);
  }
  assert_true(H5Fclose(file) >= 0);
  return path;
}

static double *forces_in(const contact_system *system) {
  contact_options *options = options_of(NULL);
  OK(contact_options_set(options, "tolerance", 1e-9));
  contact_solver *solver = solver_of(system, options);
  double *force = ARRAY(double, contact_system_dimension(system) * contact_system_points(system));
  OK(contact_solver_solve(solver, &CONTACT_STRUCT(contact_report, .iterations = 0)));
  OK(contact_solver_get_forces(solver, force));
  return force;
}

static contact_system *read_system(const char *path, contact_fclib_form form) {
  contact_system *system = NULL;
  OK(contact_fclib_read(context, path, form, &system));
  OK(ct_defer(arena, ct_arena_release, system));
  return system;
}

static void check_example(const char *path) {
  const double *force = forces_in(read_system(path, CONTACT_FCLIB_AUTO));
  NEAR(force[0], 2, 1e-8);
  NEAR(force[1], -1, 1e-8);
}

TEST(columns_rows_and_triplets_are_read) {
  check_example(file_of(LOCAL, ITEMS({W "nzmax", 1, {3}, false})));
  check_example(file_of(LOCAL, ITEMS({W "nz", 1, {-2}, false}, {W "p", 3, {0, 2, 3}, false},
                                     {W "i", 4, {0, 1, 1, 99}, false})));
  check_example(file_of(LOCAL, ITEMS({W "nz", 1, {3}, false}, {W "p", 3, {0, 1, 1}, false})));
}

/* The example behind a first unknown that no contact feels, with rows in `p`. */
TEST(triplets_are_read_as_fclib_describes_them_if_only_that_fits) {
  check_example(file_of(
      GLOBAL, ITEMS({M "m", 1, {3}, false}, {M "n", 1, {3}, false}, {M "nz", 1, {4}, false},
                    {M "p", 4, {0, 1, 1, 2}, false}, {M "i", 4, {0, 1, 2, 2}, false},
                    {M "x", 4, {1, 0.5, -0.5, 1}, true}, {H "m", 1, {3}, false},
                    {H "p", 2, {1, 2}, false}, {"fclib_global/vectors/f", 3, {0, -2, 1}, true})));
  CONTAINS(logged, "rows in 'p'");
}

TEST(an_unsymmetric_mass_is_read_only_as_condensed) {
  const char *path = file_of(GLOBAL, ITEMS({M "nzmax", 1, {3}, false}));
  check_example(path);
  contact_system *system = NULL;
  REFUSED(contact_fclib_read(context, path, CONTACT_FCLIB_GLOBAL, &system), "not symmetric");
}

static void check_refused(const char *path, contact_status status, const char *words) {
  contact_system *system = NULL;
  FAILS(contact_fclib_read(context, path, CONTACT_FCLIB_AUTO, &system), status, words);
  CONTAINS(contact_context_message(context), path);
  assert_null(system);
  assert_int_equal(H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_FILE | H5F_OBJ_DATASET | H5F_OBJ_GROUP),
                   0);
}

TEST(every_missing_data_set_is_named) {
  for (int32_t global = 0; global < 2; global++) {
    const item *items = global ? GLOBAL : LOCAL;
    for (const item *it = items; it->path; it++) {
      check_refused(file_of(items, ITEMS({.path = it->path})), CONTACT_ERROR_INPUT, it->path);
    }
  }
}

TEST(wrong_contents_are_named) {
  const struct {
    item change;
    const char *words;
  } faults[] = {{{"fclib_local/spacedim", 1, {4}, false}, "must be 2 or 3"},
                {{"fclib_local/spacedim", 1, {3}, false}, "each point needs 3"},
                {{W "m", 1, {-2}, false}, "negative size"},
                {{W "m", 1, {4}, false}, "must be square"},
                {{W "m", 1, {1e12}, false}, "too large"},
                {{W "n", 1, {2e9}, false}, "it needs 2000000001"},
                {{W "n", 2, {2, 2}, false}, "has 2 numbers; it needs 1"},
                {{W "nz", 1, {-3}, false}, "-2, -1 or a count"},
                {{W "nz", 1, {1e9}, false}, "it needs 1000000000"},
                {{W "p", 3, {0, 3, 1}, false}, "never fall"},
                {{W "p", 3, {0, 1, 1e15}, false}, "W/i' has 3 numbers"},
                {{W "i", 3, {0, 0, 2}, false}, "fclib_local/W"},
                {{W "i", 3, {0, 0, 1}, true}, "must hold integers"},
                {{W "x", 3, {2, NAN, 1}, true}, "W/x"},
                {{W "x", 3, {-2, 1, 1}, true}, "not positive semi-definite"},
                {{W "x", -(INT64_C(1) << 40), {0}, true}, "the file does not hold"},
                {{"fclib_local/vectors/q", 3, {0}, true}, "has 3 numbers; it needs 2"},
                {{"fclib_local/vectors/mu", 1, {-1}, true}, "cannot be negative"},
                {{H "m", 1, {3}, false}, "H has 3 rows, and M has 2"},
                {{M "x", 3, {-1, 0, 1}, true}, "not positive semi-definite"}};
  for (int32_t k = 0; k < COUNT_OF(faults); k++) {
    const item *items = strstr(faults[k].change.path, "global") ? GLOBAL : LOCAL;
    check_refused(file_of(items, ITEMS(faults[k].change)), CONTACT_ERROR_INPUT, faults[k].words);
  }
  check_refused(file_of(LOCAL, ITEMS({"fclib_local/V/m", 1, {2}, false})),
                CONTACT_ERROR_UNSUPPORTED, "equality constraints");
  check_refused(file_of(GLOBAL, ITEMS({"fclib_global/G/m", 1, {2}, false})),
                CONTACT_ERROR_UNSUPPORTED, "equality constraints");
  check_refused(file_of(ITEMS({0}), ITEMS({"other", 1, {2}, false})), CONTACT_ERROR_INPUT,
                "no FCLIB problem");
}

static herr_t count_error(hid_t stack, void *count) {
  (void)stack;
  ++*(int *)count;
  return 0;
}

TEST(other_files_are_refused_in_silence_and_the_printer_is_restored) {
  static int errors;
  size_t size = 0;
  (void)file_of(LOCAL, ITEMS({0}));
  const char *bytes = read_bytes("p.hdf5", &size);
  assert_true(H5Eset_auto2(H5E_DEFAULT, count_error, &errors) >= 0);
  check_refused(write_bytes("cut.hdf5", bytes, size / 2), CONTACT_ERROR_INPUT, "damaged");
  check_refused(write_text("text.hdf5", "W = 1"), CONTACT_ERROR_INPUT, "no HDF5 file");
  check_refused(test_path("absent.hdf5"), CONTACT_ERROR_INPUT, "cannot read");
  check_refused(test_path(""), CONTACT_ERROR_INPUT, "not a regular file");
  assert_int_equal(errors, 0);
  assert_true(H5Fopen(test_path("text.hdf5"), H5F_ACC_RDONLY, H5P_DEFAULT) < 0);
  assert_int_equal(errors, 1);
}

static const contact_system *system_of(const contact_model *model) {
  const contact_system *system = NULL;
  OK(contact_analysis_next_system(analyse(model, NULL), &system));
  return system;
}

static void check_round_trip(const contact_system *system, contact_fclib_form written,
                             contact_fclib_form read) {
  OK(contact_fclib_write(system, test_path("out.hdf5"), written, "a title"));
  const contact_system *copy = read_system(test_path("out.hdf5"), read);
  assert_int_equal(contact_system_points(copy), contact_system_points(system));
  const double *expected = forces_in(system);
  const double *force = forces_in(copy);
  double size = 0;
  const int32_t rows = contact_system_dimension(system) * contact_system_points(system);
  for (int32_t k = 0; k < rows; k++) size = fmax(size, fabs(expected[k]));
  assert_true(size > 0);
  for (int32_t k = 0; k < rows; k++) NEAR(force[k], expected[k], 1e-6 * size);
}

/* Dragged at the top; the left side holds contact nodes too, in the second case into the floor. */
TEST(a_supported_model_keeps_its_forces_in_either_form_and_any_units) {
  for (int32_t k = 0; k < 4; k++) {
    const bool solid = k == 3;
    contact_model *model =
        model_of(grid(solid ? CONTACT_HEX8 : CONTACT_QUA4, XYZ(0), XYZ(4, 2, 2), CELLS(6, 3, 2)),
                 solid ? CONTACT_3D : CONTACT_PLANE_STRAIN, k == 2 ? 2e11 : 100, POISSON);
    hold(model, "top", solid ? CONTACT_Z : CONTACT_Y, -0.01);
    hold(model, "left", CONTACT_X, 0.003);
    if (k % 2) hold(model, "left", CONTACT_Y, -0.01);
    on_floor(model, "bottom", COULOMB(0.3));
    check_round_trip(system_of(model), CONTACT_FCLIB_LOCAL, CONTACT_FCLIB_AUTO);
    check_round_trip(system_of(model), CONTACT_FCLIB_GLOBAL, CONTACT_FCLIB_GLOBAL);
    check_round_trip(system_of(model), CONTACT_FCLIB_AUTO, CONTACT_FCLIB_LOCAL);
    assert_int_equal(strstr(logged, "gaps are written times 1e1") != NULL, k >= 2);
  }
}

TEST(a_body_held_only_by_contact_has_only_a_global_form) {
  const contact_system *system = system_of(greco(CONTACT_QUA4, 8, COULOMB(1), 100, 50));
  FAILS(contact_fclib_write(system, test_path("out.hdf5"), CONTACT_FCLIB_LOCAL, NULL),
        CONTACT_ERROR_UNSUPPORTED, "only contact holds");
  assert_string_equal(listing(""), "");
  check_round_trip(system, CONTACT_FCLIB_GLOBAL, CONTACT_FCLIB_AUTO);
}

TEST(what_cannot_be_written_is_named_and_nothing_is_lost) {
  const contact_law *const laws[] = {LAW(.kind = CONTACT_TIED),
                                     LAW(.kind = CONTACT_TRESCA, .shear_bound = 1),
                                     LAW(.stiffness = 1)};
  const char *const words[] = {"tied", "Tresca", "compliance"};
  for (int32_t k = 0; k < COUNT_OF(words); k++) {
    FAILS(contact_fclib_write(system_of(greco(CONTACT_QUA4, 2, laws[k], 1, 1)), test_path("a.hdf5"),
                              CONTACT_FCLIB_AUTO, NULL),
          CONTACT_ERROR_UNSUPPORTED, words[k]);
  }
  const contact_system *local = read_system(file_of(LOCAL, ITEMS({0})), CONTACT_FCLIB_AUTO);
  REFUSED(contact_fclib_write(local, test_path("a.hdf5"), CONTACT_FCLIB_GLOBAL, NULL),
          "no global form");
  FAILS(contact_fclib_write(local, test_path("no/a.hdf5"), CONTACT_FCLIB_AUTO, NULL),
        CONTACT_ERROR_OUTPUT, "cannot write");
  FAILS(contact_fclib_write(local, write_text("mine", "text"), CONTACT_FCLIB_AUTO, NULL),
        CONTACT_ERROR_OUTPUT, "in the way");
  assert_string_equal(read_bytes("mine", NULL), "text");
  assert_string_equal(listing(""), "mine p.hdf5");
}

TEST(a_link_to_another_file_is_not_followed) {
  const char *other = test_path("other.hdf5");
  const char *friction = "fclib_local/vectors/mu";
  assert_int_equal(rename(file_of(LOCAL, ITEMS({W "nzmax", 1, {3}, false})), other), 0);
  check_example(other);
  const char *path = file_of(LOCAL, ITEMS({friction, 0, {0}, true}));
  const hid_t file = H5Fopen(path, H5F_ACC_RDWR, H5P_DEFAULT);
  assert_true(H5Lcreate_external(other, friction, file, friction, H5P_DEFAULT, H5P_DEFAULT) >= 0);
  assert_true(H5Fclose(file) >= 0);
  check_refused(path, CONTACT_ERROR_INPUT, friction);
}

RUN_TESTS(CASE(settings_give_the_options), CASE(columns_rows_and_triplets_are_read),
          CASE(triplets_are_read_as_fclib_describes_them_if_only_that_fits),
          CASE(an_unsymmetric_mass_is_read_only_as_condensed),
          CASE(every_missing_data_set_is_named), CASE(wrong_contents_are_named),
          CASE(other_files_are_refused_in_silence_and_the_printer_is_restored),
          CASE(a_supported_model_keeps_its_forces_in_either_form_and_any_units),
          CASE(a_body_held_only_by_contact_has_only_a_global_form),
          CASE(what_cannot_be_written_is_named_and_nothing_is_lost),
          CASE(a_link_to_another_file_is_not_followed))

#endif
