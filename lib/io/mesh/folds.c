#include "io/mesh/folds.h"

#include "io/text/lookup.h"

/* The corners of each face, all turning one way seen from outside. */
static const char *faces_of(contact_cell kind) {
  switch (kind) {
  case CONTACT_TRI3:
  case CONTACT_TRI6: return "01 12 20 ";
  case CONTACT_TET4:
  case CONTACT_TET10: return "021 013 123 203 ";
  case CONTACT_WEDGE6:
  case CONTACT_WEDGE15: return "021 345 0143 1254 2035 ";
  default:
    return contact_cell_dimension(kind) == 2 ? "01 12 23 30 " : "0321 4567 0154 1265 2376 3047 ";
  }
}

/* Depends on the way that the face turns, but not on the corner at which it starts. */
static uint64_t face_key(const int32_t *nodes, const char *corners, int32_t count) {
  uint64_t key = 0;
  for (int32_t i = 0; i < (count == 2 ? 1 : count); i++) {
    const uint64_t from = (uint64_t)nodes[corners[i] - '0'];
    const uint64_t to = (uint64_t)nodes[corners[(i + 1) % count] - '0'];
    key += ct_scatter(from << 32U | to);
  }
  return key;
}

/* A face with a repeated node, as in a collapsed cell, may have no sides to tell apart. */
static bool has_collapsed(const int32_t *nodes, const char *corners) {
  for (; *corners != ' '; corners++) {
    for (const char *other = corners + 1; *other != ' '; other++) {
      if (nodes[*corners - '0'] == nodes[*other - '0']) return true;
    }
  }
  return false;
}

contact_status ct_find_fold(contact_context *context, const contact_mesh *mesh, int32_t cells[2]) {
  SCOPE(scratch, context);
  ct_lookup cell_of_face = {0};
  for (cells[1] = 0; cells[1] < contact_mesh_cells(mesh); cells[1]++) {
    contact_cell kind = CONTACT_TRI3;
    const int32_t *nodes = contact_mesh_cell(mesh, cells[1], &kind);
    for (const char *face = faces_of(kind); *face; face += strcspn(face, " ") + 1) {
      const uint64_t key = face_key(nodes, face, (int32_t)strcspn(face, " "));
      if (has_collapsed(nodes, face)) continue;
      cells[0] = ct_lookup_get(&cell_of_face, key);
      if (cells[0] >= 0) return CONTACT_OK;
      TRY(ct_lookup_set(scratch, &cell_of_face, key, cells[1]));
    }
  }
  cells[0] = cells[1] = -1;
  return CONTACT_OK;
}
