#include "element/tables.h"

// clang-format off
static const ct_domain LINE = {1, 0, 2, 1, 0, {{0}, {1}}, {{0, 1}}, {{0}}};

static const ct_domain TRIANGLE = {2, 2, 3, 3, 3,
  {{0, 0}, {1, 0}, {0, 1}},
  {{0, 1}, {1, 2}, {2, 0}},
  {{2, 0, 1}, {2, 1, 2}, {2, 2, 0}}};

static const ct_domain SQUARE = {2, 0, 4, 4, 4,
  {{0, 0}, {1, 0}, {1, 1}, {0, 1}},
  {{0, 1}, {1, 2}, {2, 3}, {3, 0}},
  {{2, 0, 1}, {2, 1, 2}, {2, 2, 3}, {2, 3, 0}}};

static const ct_domain TETRAHEDRON = {3, 3, 4, 6, 4,
  {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
  {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}},
  {{3, 0, 2, 1}, {3, 0, 1, 3}, {3, 1, 2, 3}, {3, 2, 0, 3}}};

static const ct_domain CUBE = {3, 0, 8, 12, 6,
  {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}},
  {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {4, 5}, {5, 6}, {6, 7}, {7, 4}, {0, 4}, {1, 5}, {2, 6}, {3, 7}},
  {{4, 0, 4, 7, 3}, {4, 1, 2, 6, 5}, {4, 0, 1, 5, 4}, {4, 3, 7, 6, 2}, {4, 0, 3, 2, 1},
   {4, 4, 5, 6, 7}}};

static const ct_domain WEDGE = {3, 2, 6, 9, 5,
  {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}},
  {{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {0, 3}, {1, 4}, {2, 5}},
  {{3, 0, 2, 1}, {3, 3, 4, 5}, {4, 0, 1, 4, 3}, {4, 1, 2, 5, 4}, {4, 2, 0, 3, 5}}};

#define LINEAR {CONTACT_LINE2, CONTACT_TRI3, CONTACT_QUA4}
#define SERENDIPITY {CONTACT_LINE3, CONTACT_TRI6, CONTACT_QUA8}
#define QUADRATIC {CONTACT_LINE3, CONTACT_TRI6, CONTACT_QUA9}
#define HEX8 "1 x y z xy yz xz xyz"
#define HEX20 HEX8 " xx yy zz xxy xxz xyy yyz xzz yzz xxyz xyyz xyzz"

static const ct_element_table TABLES[CT_CELL_KINDS] = {
  [CONTACT_LINE2]   = {"line2",   &LINE,         2, 2, LINEAR,      "1 x"},
  [CONTACT_LINE3]   = {"line3",   &LINE,         3, 4, QUADRATIC,   "1 x xx"},
  [CONTACT_TRI3]    = {"tri3",    &TRIANGLE,     3, 1, LINEAR,      "1 x y"},
  [CONTACT_TRI6]    = {"tri6",    &TRIANGLE,     6, 2, QUADRATIC,   "1 x y xx xy yy"},
  [CONTACT_QUA4]    = {"qua4",    &SQUARE,       4, 2, LINEAR,      "1 x y xy"},
  [CONTACT_QUA8]    = {"qua8",    &SQUARE,       8, 4, SERENDIPITY, "1 x y xy xx yy xxy xyy"},
  [CONTACT_QUA9]    = {"qua9",    &SQUARE,       9, 4, QUADRATIC,   "1 x y xy xx yy xxy xyy xxyy"},
  [CONTACT_TET4]    = {"tet4",    &TETRAHEDRON,  4, 1, LINEAR,      "1 x y z"},
  [CONTACT_TET10]   = {"tet10",   &TETRAHEDRON, 10, 2, QUADRATIC,   "1 x y z xx yy zz xy yz xz"},
  [CONTACT_HEX8]    = {"hex8",    &CUBE,         8, 2, LINEAR,      HEX8},
  [CONTACT_HEX20]   = {"hex20",   &CUBE,        20, 4, SERENDIPITY, HEX20},
  [CONTACT_HEX27]   = {"hex27",   &CUBE,        27, 4, QUADRATIC,
                       HEX20 " xxyy yyzz xxzz xxyyz xyyzz xxyzz xxyyzz"},
  [CONTACT_WEDGE6]  = {"wedge6",  &WEDGE,        6, 2, LINEAR,      "1 x y z xz yz"},
  [CONTACT_WEDGE15] = {"wedge15", &WEDGE,       15, 4, SERENDIPITY,
                       "1 x y z xz yz xx xy yy xxz xyz yyz zz xzz yzz"},
};
// clang-format on

const ct_element_table *ct_element_table_of(contact_cell kind) {
  return (uint32_t)kind < CT_CELL_KINDS ? &TABLES[kind] : NULL;
}

const char *contact_cell_name(contact_cell kind) {
  return ct_element_table_of(kind) ? TABLES[kind].name : NULL;
}

int32_t contact_cell_nodes(contact_cell kind) {
  return ct_element_table_of(kind) ? TABLES[kind].nodes : 0;
}

int32_t contact_cell_dimension(contact_cell kind) {
  return ct_element_table_of(kind) ? TABLES[kind].domain->dimension : 0;
}
