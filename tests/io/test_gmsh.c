#include <contact/io.h>
#include <stdio.h>
#include <stdlib.h>

#include "io/mesh/folds.h"
#include "support/files.h"

#define MSH2 "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
#define SQUARE_NODES "$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes\n"

/* The element is on line 13. */
static const char square[] = MSH2 SQUARE_NODES "$Elements\n1\n7 3 2 0 1 1 2 3 4\n$EndElements\n";

static void destroy_mesh(void *mesh) { contact_mesh_destroy(mesh); }

static contact_status try_bytes(const char *bytes, size_t size, contact_mesh **mesh) {
  TRY(contact_mesh_read(context, write_bytes("a.msh", bytes, size), mesh));
  return ct_defer(arena, destroy_mesh, *mesh);
}

static contact_status try_text(const char *text) {
  contact_mesh *mesh = NULL;
  return try_bytes(text, strlen(text), &mesh);
}

static contact_mesh *read_text(const char *text) {
  contact_mesh *mesh = NULL;
  OK(try_bytes(text, strlen(text), &mesh));
  return mesh;
}

/* Each group as "name=cells,faces,nodes;". */
static const char *groups_of(const contact_mesh *mesh) {
  const char *text = "";
  const char *name = NULL;
  int32_t n[3];
  for (int32_t g = 0; (name = contact_mesh_group(mesh, g, n)); g++) {
    text = text_of("%s%s=%d,%d,%d;", text, name, n[0], n[1], n[2]);
  }
  return text;
}

/* One mesh in each version: two triangles, an edge and a point, with an unused node, gaps in the
 * numbering and parametric nodes. Words are ints, sizes with s, doubles with d, and plain text with
 * '. Those with t are only in the ASCII form, and those with b only in the binary one. */
static const char *const layouts[][2] = {
    {"2.2",
     "'$ParametricNodes\n5\n| 10 d0 d0 d0 0 1 ; 20 d2 d0 d0 1 1 d1 ; 30 d2 d1 d0 2 1 d1 d1 ; "
     "45 d0 d1 d0 3 1 ; 99 d7 d7 d7 0 2 ; '\n$EndParametricNodes\n$Elements\n4\n| "
     "b15 b1 b2 1 t15 t2 3 1 10 ; b1 b1 b2 2 t1 t2 2 1 10 20 ; "
     "b2 b2 b2 5 t2 t2 1 1 10 20 30 ; 6 t2 t2 1 1 10 30 45 ; '\n$EndElements\n|"},
    {"4", "'$Entities\n| s1 s1 s1 s0 ; 1 d0 d0 d0 d0 d0 d0 s1 3 ; "
          "1 d0 d0 d0 d2 d0 d0 s1 -2 s2 1 -1 ; 1 d0 d0 d0 d2 d1 d0 s1 1 s0 ; "
          "'\n$EndEntities\n$Nodes\n| s2 s5 ; 7 1 1 s2 ; 10 d0 d0 d0 d0 ; 20 d2 d0 d0 d1 ; "
          "1 2 0 s3 ; 30 d2 d1 d0 ; 45 d0 d1 d0 ; 99 d7 d7 d7 ; '\n$EndNodes\n$Elements\n| "
          "s3 s4 ; 1 0 15 s1 ; 1 10 ; 1 1 1 s1 ; 2 10 20 ; 1 2 2 s2 ; 5 10 20 30 ; 6 10 30 45 ; "
          "'\n$EndElements\n|"},
    {"4.1", "'$Entities\n| s1 s1 s1 s0 ; 1 d0 d0 d0 s1 3 ; 1 d0 d0 d0 d2 d0 d0 s1 -2 s2 1 -1 ; "
            "1 d0 d0 d0 d2 d1 d0 s1 1 s0 ; '\n$EndEntities\n$Nodes\n| s2 s5 s10 s99 ; 1 7 1 s2 ; "
            "s10 ; s20 ; d0 d0 d0 d0 ; d2 d0 d0 d1 ; 2 1 0 s3 ; s30 ; s45 ; s99 ; d2 d1 d0 ; "
            "d0 d1 d0 ; d7 d7 d7 ; '\n$EndNodes\n$Elements\n| s3 s4 s1 s6 ; 0 1 15 s1 ; s1 s10 ; "
            "1 1 1 s1 ; s2 s10 s20 ; 2 1 2 s2 ; s5 s10 s20 s30 ; s6 s10 s30 s45 ; "
            "'\n$EndElements\n|"}};

typedef struct form {
  bool binary, big_endian;
  int32_t size_bytes;
  const char *line_end;
} form;

static void put_number(FILE *file, form f, char type, long number) {
  if (!f.binary) {
    (void)fprintf(file, "%ld ", number);
    return;
  }
  uint64_t bits = (uint64_t)number;
  if (type == 'd') memcpy(&bits, &(double){(double)number}, sizeof bits);
  const int32_t bytes = type == 'd' ? 8 : type == 's' ? f.size_bytes : 4;
  for (int32_t i = 0; i < bytes; i++) {
    (void)fputc((uint8_t)(bits >> 8U * (f.big_endian ? bytes - 1 - i : i)), file);
  }
}

static void put_layout(FILE *file, form f, const char *at) {
  for (; *at; at += strspn(at, " ")) {
    const char type = *at;
    if (type == '\'') {
      while (*++at != '|') (void)(*at == '\n' ? fputs(f.line_end, file) : fputc(*at, file));
      at++;
    } else if (type == ';') {
      if (!f.binary) (void)fputs(f.line_end, file);
      at++;
    } else {
      char *end = NULL;
      const long number = strtol(at + (type >= 'a'), &end, 10);
      if (type != (f.binary ? 't' : 'b')) put_number(file, f, type, number);
      at = end;
    }
  }
}

static const char *save(int32_t version, form f, size_t *size) {
  char *bytes = NULL;
  FILE *file = open_memstream(&bytes, size);
  put_layout(
      file, f,
      text_of("'$MeshFormat\n%s %d %d\n| b1 '\n$EndMeshFormat\n$Notes\n$Nodes\n$EndNotes\n"
              "$PhysicalNames\n2\n2 1 \"the body\"\n1 2 \"c\xF4t\xE9\"\n$EndPhysicalNames\n| %s",
              layouts[version][0], f.binary, f.size_bytes, layouts[version][1]));
  assert_int_equal(fclose(file), 0);
  OK(ct_defer(arena, free, bytes));
  return bytes;
}

static const form forms[] = {{false, false, 8, "\n"}, {false, false, 8, "\r\n"},
                             {true, false, 8, "\n"},  {true, true, 8, "\n"},
                             {true, false, 4, "\n"},  {true, true, 4, "\n"}};

TEST(every_version_and_form_gives_one_mesh) {
  for (int32_t version = 0; version < COUNT_OF(layouts); version++) {
    for (int32_t f = 0; f < (version == 0 ? 4 : COUNT_OF(forms)); f++) {
      size_t size = 0;
      const char *bytes = save(version, forms[f], &size);
      contact_mesh *mesh = NULL;
      contact_cell kind = CONTACT_LINE2;
      OK(try_bytes(bytes, size, &mesh));
      assert_int_equal(contact_mesh_nodes(mesh), 5);
      assert_int_equal(contact_mesh_cells(mesh), 2);
      assert_memory_equal(contact_mesh_coordinates(mesh),
                          ((const double[]){0, 0, 2, 0, 2, 1, 0, 1, 7, 7}), 10 * sizeof(double));
      assert_int_equal(contact_mesh_node_labels(mesh)[3], 45);
      assert_memory_equal(contact_mesh_cell(mesh, 1, &kind), ((const int32_t[]){0, 2, 3}), 12);
      assert_string_equal(groups_of(mesh), "the body=2,0,0;c\xC3\xB4t\xC3\xA9=0,1,0;3=0,0,1;");
    }
  }
}

TEST(a_binary_file_copied_as_text_is_named) {
  size_t size = 0;
  const char *bytes = save(2, (form){true, false, 8, "\n"}, &size);
  char *copy = ARRAY(char, 2 * (int64_t)size);
  size_t length = 0;
  for (size_t i = 0; i < size; i++) {
    if (bytes[i] == '\n') copy[length++] = '\r';
    copy[length++] = bytes[i];
  }
  contact_mesh *mesh = NULL;
  REFUSED(try_bytes(copy, length, &mesh), "copied as text");
}

TEST(a_file_cut_anywhere_is_refused) {
  for (int32_t version = 0; version < COUNT_OF(layouts); version++) {
    for (int32_t f = 0; f <= 2; f += 2) {
      size_t size = 0;
      const char *bytes = save(version, forms[f], &size);
      contact_mesh *mesh = NULL;
      for (size_t cut = 0; cut < size - 1; cut++) REFUSED(try_bytes(bytes, cut, &mesh), "a.msh");
    }
  }
}

/* Nodes as the corners that they lie between, in the order of Gmsh's manual and in ours. */
static const struct solid {
  int32_t type;
  const char *corners, *theirs, *ours;
} solids[] = {
    {11, "000 100 010 001", "0 1 2 3 01 12 20 30 32 31", "0 1 2 3 01 12 20 03 13 23"},
    {18, "000 100 010 001 101 011", "0 1 2 3 4 5 01 02 03 12 14 25 34 35 45",
     "0 1 2 3 4 5 01 12 20 34 45 53 03 14 25"},
    {17, "000 100 110 010 001 101 111 011", "0 1 2 3 4 5 6 7 01 03 04 12 15 23 26 37 45 47 56 67",
     "0 1 2 3 4 5 6 7 01 12 23 30 45 56 67 74 04 15 26 37"},
    {12, "000 100 110 010 001 101 111 011",
     "0 1 2 3 4 5 6 7 01 03 04 12 15 23 26 37 45 47 56 67 0321 0154 0473 1265 2376 4567 06",
     "0 1 2 3 4 5 6 7 01 12 23 30 45 56 67 74 04 15 26 37 0374 1265 0154 3267 0123 4567 06"}};

static double between(const struct solid *solid, const char *order, int32_t node, int32_t axis) {
  while (node-- > 0) order = strchr(order, ' ') + 1;
  const size_t count = strcspn(order, " ");
  double sum = 0;
  for (size_t i = 0; i < count; i++) sum += solid->corners[4 * (order[i] - '0') + axis] - '0';
  return sum / (double)count;
}

TEST(quadratic_solids_get_our_node_order) {
  for (const struct solid *s = solids; s < solids + COUNT_OF(solids); s++) {
    const int32_t count = occurrences(s->ours, " ") + 1;
    const char *nodes = "";
    const char *element = "";
    for (int32_t i = 0; i < count; i++) {
      nodes = text_of("%s%d %g %g %g\n", nodes, i, between(s, s->theirs, i, 0),
                      between(s, s->theirs, i, 1), between(s, s->theirs, i, 2));
      element = text_of("%s %d", element, i);
    }
    const contact_mesh *mesh =
        read_text(text_of(MSH2 "$Nodes\n%d\n%s$EndNodes\n$Elements\n1\n1 %d 0%s\n$EndElements",
                          count, nodes, s->type, element));
    contact_cell kind = CONTACT_LINE2;
    const int32_t *cell = contact_mesh_cell(mesh, 0, &kind);
    assert_int_equal(contact_cell_nodes(kind), count);
    for (int32_t i = 0; i < 3 * count; i++) {
      NEAR(contact_mesh_coordinates(mesh)[3 * cell[i / 3] + i % 3],
           between(s, s->ours, i / 3, i % 3), 0);
    }
  }
}

TEST(an_element_repeated_for_each_group_is_one_cell) {
  const contact_mesh *mesh = read_text(
      MSH2 SQUARE_NODES "$Elements\n4\n1 2 2 5 1 1 2 3\n2 2 2 0 1 1 3 4\n3 2 2 6 1 1 2 3\n"
                        "4 2 2 7 1 1 3 2\n$EndElements\n");
  assert_int_equal(contact_mesh_cells(mesh), 2);
  assert_string_equal(groups_of(mesh), "5=1,0,0;6=1,0,0;7=1,0,0;");
}

TEST(one_tag_may_serve_several_dimensions) {
  const char *text = MSH2 SQUARE_NODES
      "$Elements\n3\n1 15 2 1 1 4\n2 1 2 1 1 1 2\n3 3 2 1 1 1 2 3 4\n$EndElements\n";
  assert_string_equal(groups_of(read_text(text)), "point 1=0,0,1;1=0,1,0;surface 1=1,0,0;");
  text = text_of("%s$PhysicalNames\n2\n1 1 \"base\"\n2 1 \"body\"\n$EndPhysicalNames\n", text);
  assert_string_equal(groups_of(read_text(text)), "1=0,0,1;base=0,1,0;body=1,0,0;");
  text = replaced(text, "body", "base");
  assert_string_equal(groups_of(read_text(text)), "1=0,0,1;base=0,1,0;surface base=1,0,0;");
}

TEST(a_cut_between_partitions_is_in_no_group) {
  const contact_mesh *mesh = read_text(
      "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$PartitionedEntities\n2\n0\n0 1 1 0\n"
      "2 2 1 2 1 2 0 0 0 1 1 0 1 8 0\n2 2 1 1 1 0 0 0 1 1 0 2 8 9 0\n$EndPartitionedEntities\n"
      "$Nodes\n1 3 1 3\n2 2 0 3\n1\n2\n3\n0 0 0\n1 0 0\n1 1 0\n$EndNodes\n"
      "$Elements\n2 2 1 2\n1 2 1 1\n1 1 3\n2 2 2 1\n2 1 2 3\n$EndElements\n");
  assert_string_equal(groups_of(mesh), "8=1,0,0;9=1,0,0;");
}

TEST(cells_may_turn_either_way_but_not_fold) {
  const char *text = MSH2 SQUARE_NODES "$Elements\n2\n1 2 0 1 2 3\n2 2 0 1 4 3\n$EndElements\n";
  OK(try_text(text));
  REFUSED(try_text(replaced(replaced(text, "1 4 3", "1 3 4"), "4 0 1 0", "4 3 1 0")),
          "a.msh:14: elements 1 and 2 are tangled");
  text = MSH2 "$Nodes\n5\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n5 0 0 -1\n$EndNodes\n"
              "$Elements\n2\n1 4 0 1 2 3 4\n2 4 0 2 3 1 5\n$EndElements\n";
  OK(try_text(text));
  REFUSED(try_text(replaced(replaced(text, "2 3 1 5", "3 2 1 5"), "0 0 -1", "0 0 2")), "tangled");
}

TEST(sound_grids_have_no_fold) {
  for (contact_cell kind = CONTACT_TRI3; contact_cell_name(kind); kind++) {
    contact_mesh *mesh = NULL;
    int32_t cells[2] = {0};
    OK(contact_mesh_create_grid(context, kind, (const double[]){0, 0, 0}, (const double[]){1, 1, 1},
                                (const int32_t[]){2, 2, 2}, &mesh));
    OK(ct_defer(arena, destroy_mesh, mesh));
    OK(ct_find_fold(context, mesh, cells));
    assert_int_equal(cells[0], -1);
  }
}

TEST(mistakes_are_named_with_their_line) {
  const char *const mistakes[][3] = {
      {"$Nodes\n4", "$Nodes\n2000000000", "a.msh:5: $Nodes announces 2000000000 nodes"},
      {"$Nodes\n4", "$Nodes\n3", "a.msh:9: found '4' in $Nodes, where the end of the section"},
      {"3 1 1 0", "3 1,5 1 0", "a.msh:8: found '1,5' in $Nodes, where a number must come; write"},
      {"3 1 1 0", "2 1 1 0", "a.msh:8: node 2 is defined twice"},
      {"3 1 1 0", "3 1e999 1 0", "a.msh:8: node 3 has a coordinate that is not"},
      {"3 1 1 0", "3 1 1 0.1", "not planar"},
      {"1 2 3 4\n", "1 2 3 5\n", "a.msh:13: element 7 uses node 5"},
      {"1 2 3 4\n", "1 3 2 4\n", "a.msh:13: "},
      {"1 2 3 4\n", "1 2 3\n4\n", "a.msh:13: element 7 has fewer than the 4 nodes"},
      {"7 3 2 0 1 1 2 3 4", "7 1 2 0 1 1 2", "no surface or volume elements"},
      {MSH2, "", "a.msh:1: $MeshFormat must come before $Nodes"}};
  for (int32_t i = 0; i < COUNT_OF(mistakes); i++) {
    REFUSED(try_text(replaced(square, mistakes[i][0], mistakes[i][1])), mistakes[i][2]);
  }
  contact_mesh *mesh = NULL;
  REFUSED(contact_mesh_read(context, test_path("lost.msh"), &mesh), "lost.msh: cannot open");
  REFUSED(contact_mesh_read(context, test_path(""), &mesh), "a folder");
}

TEST(what_is_not_supported_is_refused_by_name) {
  const char *const changes[][3] = {{"7 3 2", "7 7 2", "a.msh:13: element type 7: pyramids"},
                                    {"7 3 2", "7 21 2", "order 3"},
                                    {"7 3 2", "7 13 2", "SecondOrderIncomplete"},
                                    {"2.2", "3", "version 3"},
                                    {"$MeshFormat", "$NOD", "MSH version 1"},
                                    {"$MeshFormat", "solid", "not a mesh in a supported format"}};
  for (int32_t i = 0; i < COUNT_OF(changes); i++) {
    FAILS(try_text(replaced(square, changes[i][0], changes[i][1])), CONTACT_ERROR_UNSUPPORTED,
          changes[i][2]);
  }
}

RUN_TESTS(CASE(every_version_and_form_gives_one_mesh), CASE(a_file_cut_anywhere_is_refused),
          CASE(a_binary_file_copied_as_text_is_named), CASE(quadratic_solids_get_our_node_order),
          CASE(an_element_repeated_for_each_group_is_one_cell),
          CASE(one_tag_may_serve_several_dimensions), CASE(a_cut_between_partitions_is_in_no_group),
          CASE(cells_may_turn_either_way_but_not_fold), CASE(sound_grids_have_no_fold),
          CASE(mistakes_are_named_with_their_line), CASE(what_is_not_supported_is_refused_by_name))
