/* What the types of *ELEMENT stand for. */
#include "io/deck/geometry.h"
#include "io/text/number.h"

enum { NOT_SOLID = -1 };

/* A type is a family, the number of its nodes, and letters for its variant. */
static const struct family {
  const char *prefix;
  int32_t dimension, hypothesis;
  bool structural;
} families[] = {{"C3D", 3, CONTACT_3D, false},
                {"CPS", 2, CONTACT_PLANE_STRESS, false},
                {"CPE", 2, CONTACT_PLANE_STRAIN, false},
                {"CAX", 2, CONTACT_AXISYMMETRIC, false},
                {"DC3D", 3, NOT_SOLID, false},
                {"F3D", 3, NOT_SOLID, false},
                {"CPEG", 2, NOT_SOLID, false},
                {"CGAX", 2, NOT_SOLID, false},
                {"DC2D", 2, NOT_SOLID, false},
                {"DCAX", 2, NOT_SOLID, false},
                {"S", 2, NOT_SOLID, true},
                {"M3D", 2, NOT_SOLID, true},
                {"R3D", 2, NOT_SOLID, true},
                {"SFM3D", 2, NOT_SOLID, true},
                {"T2D", 1, NOT_SOLID, true},
                {"T3D", 1, NOT_SOLID, true},
                {"R2D", 1, NOT_SOLID, true},
                {"RAX", 1, NOT_SOLID, true}};

int32_t ct_kind_with(int32_t dimension, int32_t nodes) {
  for (contact_cell kind = 0; contact_cell_nodes(kind) > 0; kind++) {
    if (contact_cell_dimension(kind) == dimension && contact_cell_nodes(kind) == nodes) return kind;
  }
  return CT_NO_KIND;
}

bool ct_parse_element_type(const char *name, ct_element_type *type) {
  static const int32_t irregular[] = {CONTACT_TRI3,  CONTACT_TRI6,  CONTACT_LINE2, CONTACT_LINE2,
                                      CONTACT_LINE2, CONTACT_LINE3, CONTACT_LINE3, CONTACT_LINE3};
  const int32_t which = ct_word_index("STRI3|STRI65|B21|B31|B31R|B22|B32|B32R", name);
  *type = (ct_element_type){which < 0 ? CT_NO_KIND : irregular[which], true, NOT_SOLID, ""};
  for (const struct family *f = families; which < 0 && f < families + COUNT_OF(families); f++) {
    const char *at = name;
    const char *prefix = f->prefix;
    for (; *prefix && ct_capital(*at) == *prefix; prefix++) at++;
    if (*prefix || !ct_is_digit(*at)) continue;
    int32_t nodes = *at++ - '0';
    if (ct_is_digit(*at)) nodes = 10 * nodes + (*at++ - '0');
    const bool plain = ct_word_index("|R|I|H|M|RH|IH|MH|HS|S", at) >= 0;
    *type = (ct_element_type){ct_kind_with(f->dimension, nodes), f->structural,
                              plain ? f->hypothesis : NOT_SOLID, at};
    return true;
  }
  return which >= 0;
}
