/* Abaqus and CalculiX .inp files as meshes. */
#include <contact/io.h>
#include <sys/stat.h>

#include "support/files.h"

#define NODES "*NODE\n1, 0, 0\n2, 1, 0\n3, 2, 0\n4, 0, 1\n5, 1, 1\n6, 2, 1\n"
#define STRIP NODES "*ELEMENT, TYPE=CPS4, ELSET=all\n1, 1, 2, 5, 4\n2, 2, 3, 6, 5\n"

static void destroy(void *mesh) { contact_mesh_destroy(mesh); }

static const contact_mesh *mesh_of(const char *text) {
  contact_mesh *mesh = NULL;
  OK(contact_mesh_read(context, write_text("a.inp", text), &mesh));
  OK(ct_defer(arena, destroy, mesh));
  return mesh;
}

static contact_status attempt(const char *text) {
  contact_mesh *mesh = NULL;
  const contact_status status = contact_mesh_read(context, write_text("a.inp", text), &mesh);
  contact_mesh_destroy(mesh);
  return status;
}

/* Each group as "name cells/faces/nodes;". */
static const char *groups(const contact_mesh *mesh) {
  const char *text = "";
  int32_t n[3];
  for (int32_t g = 0; contact_mesh_group(mesh, g, n); g++) {
    text = text_of("%s%s %d/%d/%d;", text, contact_mesh_group(mesh, g, NULL), n[0], n[1], n[2]);
  }
  return text;
}

TEST(spelling_and_layout_do_not_matter) {
  const contact_mesh *mesh = mesh_of(
      "\xEF\xBB\xBF** caf\xE9\r\n*Heading\r\n a, \"title\r\n* element ,\r\n type = cps4r,\r\n"
      "el set=\"My, set\"\r\n7, 10, 20,\r\n** between\r\n\r\n 30,\t40,\r\n*Node,\r10\r"
      "20, 1.5D+00\r\n30, 15.-1, 1\r\n40, , 1.,\r\n*Nset, nset=b,\r\ngenerate\r\n10, 40");
  assert_string_equal(groups(mesh), "My, set 1/0/0;b 0/0/4;");
  assert_int_equal(contact_mesh_dimension(mesh), 2);
  assert_int_equal(contact_mesh_node_labels(mesh)[3], 40);
  assert_memory_equal(contact_mesh_coordinates(mesh), ((double[]){0, 0, 1.5, 0, 1.5, 1, 0, 1}),
                      8 * sizeof(double));
  assert_string_equal(logged, "");
}

TEST(instances_are_shifted_then_turned) {
  const contact_mesh *mesh =
      mesh_of("*Part, name=P\n" STRIP "*Nset, nset=end\n3, 6\n*End Part\n*Assembly, name=Top\n"
              "*Instance, name=a, part=p\n*End Instance\n"
              "*Instance, name=\"b 2\", part=P\n10, 0, 0\n10, 1, 0, 10, 1, 5, 90\n*End Instance\n"
              "*Nset, nset=both, instance=a\n1\n*Nset, nset=BOTH\n\"b 2\".1, Top.a.end, A.END\n"
              "*Elset, elset=_s, internal, instance=\"b 2\", generate\n1, 2, 1\n"
              "*Surface, type=ELEMENT, name=s\n_s, S3\na.1, S4\n*End Assembly\n");
  assert_string_equal(groups(mesh), "a 2/0/0;b 2 2/0/0;a.all 2/0/0;b 2.all 2/0/0;_s 2/0/0;"
                                    "a.end 0/0/2;b 2.end 0/0/2;both 0/0/4;s 0/3/0;");
  assert_int_equal(contact_mesh_node_labels(mesh)[8], 3);
  NEAR(contact_mesh_coordinates(mesh)[16], 11, 1e-14);
  NEAR(contact_mesh_coordinates(mesh)[17], 3, 1e-14);
}

TEST(a_lone_part_needs_no_instance) {
  assert_string_equal(groups(mesh_of("*PART, NAME=p\n" STRIP "*END PART\n")), "all 2/0/0;");
}

TEST(nodes_follow_their_system) {
  const double *x = contact_mesh_coordinates(
      mesh_of("*SYSTEM\n1, 1, 0, 1, 2, 0\n*NODE\n1, 2, 0\n*SYSTEM\n*NODE, SYSTEM=C\n2, 2, 180\n3\n"
              "*ELEMENT, TYPE=CPE3\n1, 1, 2, 3\n"));
  const double expected[] = {1, 3, -2, 0, 0, 0};
  for (int32_t i = 0; i < 6; i++) NEAR(x[i], expected[i], 1e-14);
}

TEST(sets_nest_and_ranges_keep_what_exists) {
  const contact_mesh *mesh = mesh_of(
      STRIP "*NSET, NSET=even, GENERATE\n2, 999999999998, 2\n*NSET, NSET=more\neven, 1, 2, 9\n"
            "*ELSET, ELSET=first\n1\n*NSET, NSET=first, ELSET=first\n"
            "*SURFACE, NAME=skin\nall,\n*SURFACE, NAME=even, TYPE=NODE\n1, 1.\n");
  assert_string_equal(groups(mesh),
                      "all 2/0/0;first 1/0/4;even 0/0/3;more 0/0/4;skin 0/6/0;surface even 0/0/1;");
  CONTAINS(logged, "a.inp:14: there is no node 9");
}

TEST(lower_elements_are_boundaries) {
  const contact_mesh *mesh = mesh_of(
      "*NODE\n1, 0, 0, 0\n2, 2, 0, 0\n3, 0, 2, 0\n4, 1, 0, 0\n5, 1, 1, 0\n6, 0, 1, 0\n"
      "*ELEMENT, type=T3D3, ELSET=Line1\n1, 1, 4, 2\n*ELEMENT, type=CPS6\n2, 1, 2, 3, 4, 5, 6\n"
      "*ELEMENT, TYPE=SPRINGA, ELSET=spring\n3, 1, 2\n*SURFACE, NAME=s\nLine1, SPOS\n");
  assert_string_equal(groups(mesh), "Line1 0/1/0;s 0/1/0;");
  CONTAINS(logged, "SPRINGA are left out");
}

TEST(a_node_that_is_given_again_takes_its_last_place) {
  assert_int_equal(contact_mesh_nodes(mesh_of(STRIP "*NODE\n6, 2., 1.\n")), 6);
  assert_string_equal(logged, "");
  NEAR(contact_mesh_coordinates(mesh_of(STRIP "*NODE\n6, 3, 1\n"))[10], 3, 0);
  CONTAINS(logged, "a.inp:12: *NODE defines node 6 twice");
}

TEST(shells_and_beams_are_warned_of) {
  mesh_of(STRIP "*ELEMENT, TYPE=B21, ELSET=b\n3, 1, 2\n");
  assert_string_equal(logged, "");
  mesh_of(STRIP "*ELEMENT, TYPE=B21, ELSET=b\n3, 1, 2\n*BEAM SECTION, ELSET=b\n");
  CONTAINS(logged, "*BEAM SECTION only mark boundaries");
  assert_int_equal(contact_mesh_cells(mesh_of(replaced(STRIP, "CPS4", "S4R"))), 2);
  CONTAINS(logged, "TYPE=S4R are read as a plane solid");
}

TEST(includes_are_relative_and_bounded) {
  assert_int_equal(mkdir(test_path("sub"), 0700), 0);
  write_text("sub/nodes", &NODES[strlen("*NODE\n")]);
  write_text("sub/b.inp", "*NODE, INPUT=nodes\n*ELEMENT, TYPE=CPS4\n*INCLUDE, INPUT=cells\n");
  write_text("cells", "1, 1, 2, 5, 4\n");
  assert_int_equal(contact_mesh_cells(mesh_of("*INCLUDE, INPUT=sub\\b.inp\n2, 2, 3, 6, 5\n")), 2);
  write_text("cells", "\n1, 1, 2, 4, 5\n");
  REFUSED(attempt("*INCLUDE, INPUT=sub/b.inp\n"), "cells:2: element 1");
  REFUSED(attempt("*INCLUDE, INPUT=a.inp\n"), "includes itself");
  REFUSED(attempt("\n*INCLUDE, INPUT=none\n"), "a.inp:2: *INCLUDE names 'none'");
  REFUSED(attempt("*INCLUDE, INPUT=sub\n"), "no such file");
  write_text("empty", "");
  REFUSED(attempt(repeated("*INCLUDE, INPUT=empty\n", 101)), "limit of 100 times");
  for (int32_t i = 0; i < 22; i++) {
    write_text(text_of("f%d", i), text_of("*INCLUDE, INPUT=f%d\n", i + 1));
  }
  REFUSED(attempt("*INCLUDE, INPUT=f0\n"), "nested deeper");
}

TEST(mistakes_are_named) {
  REFUSED(attempt(NODES), "no surface or volume elements");
  REFUSED(attempt(STRIP "3, 1, 2, 5\n"), "a.inp:11: element 3 has 3 of its 4 nodes");
  REFUSED(attempt(STRIP "3, 1, 2, 5, 4, 6\n"), "does not have 4 nodes");
  REFUSED(attempt(STRIP "3, 1, 2, 5, 9\n"), "uses node 9");
  REFUSED(attempt(STRIP "2, 1, 2, 5, 4\n"), "element 2 is defined twice");
  REFUSED(attempt(STRIP "*NODE\n7, 1e999\n"), "'1e999' is not a finite number");
  REFUSED(attempt(STRIP "*ELSET, ELSET=a\nal\n"), "did you mean 'all'");
  REFUSED(attempt(STRIP "*ELSET, ELSET=a, GENERATE\n1, 2, 0\n"), "a range must rise");
  REFUSED(attempt(STRIP "*SURFACE, NAME=s\n1, S5\n"), "element 1 has no such face");
  REFUSED(attempt(STRIP "*NSET\n1\n"), "*NSET needs a value for the parameter NSET");
  REFUSED(attempt("*PART, NAME=p\n" STRIP), "lacks its *END PART");
  REFUSED(attempt("*PART, NAME=p\n" STRIP "*END PART\n*PART, NAME=q\n*END PART\n"),
          "no part is placed");
  REFUSED(
      attempt(text_of(STRIP "%s", repeated("*ELSET, ELSET=a\nall\n*ELSET, ELSET=all\na\n", 60))),
      "the limit of");
  FAILS(attempt(STRIP "*NGEN\n1, 3\n"), CONTACT_ERROR_UNSUPPORTED, "a.inp:11: *NGEN");
  FAILS(attempt(STRIP "*ELEMENT, TYPE=C3D5\n"), CONTACT_ERROR_UNSUPPORTED, "C3D5");
  FAILS(attempt(STRIP "*NODE, SCALE=2\n"), CONTACT_ERROR_UNSUPPORTED, "SCALE of *NODE");
}

TEST(an_analytical_surface_is_left_out_with_a_warning) {
  const contact_mesh *mesh =
      mesh_of(STRIP "*SURFACE, NAME=die, TYPE=SEGMENTS\nSTART, 0, 2\nLINE, 2, 2\n");
  assert_int_equal(contact_mesh_cells(mesh), 2);
  assert_null(strstr(groups(mesh), "die"));
  CONTAINS(logged, "a.inp:11: the surface of type SEGMENTS is left out");
}

RUN_TESTS(CASE(spelling_and_layout_do_not_matter), CASE(instances_are_shifted_then_turned),
          CASE(a_lone_part_needs_no_instance), CASE(nodes_follow_their_system),
          CASE(sets_nest_and_ranges_keep_what_exists), CASE(lower_elements_are_boundaries),
          CASE(a_node_that_is_given_again_takes_its_last_place),
          CASE(shells_and_beams_are_warned_of), CASE(includes_are_relative_and_bounded),
          CASE(mistakes_are_named), CASE(an_analytical_surface_is_left_out_with_a_warning))
