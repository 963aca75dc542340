/* Rivara's bisection: a triangle with any side to halve is first cut across its longest, which
 * keeps the angles from degenerating. */
#include "mesh/bisection.h"

#include "mesh/triangulation.h"

/* A triangle within an old cell. */
typedef struct piece {
  int32_t cell;
  struct corner {
    int32_t node;
    int32_t face; /* The cell's face on which the side that starts here lies, or -1. */
    double xi[2];
  } corner[3];
} piece;

typedef struct side {
  int32_t low, high; /* Its nodes; both 0 in an empty slot. */
  int32_t middle;    /* Its middle node, or -1. */
  bool halved;
} side;

typedef struct refiner {
  ct_arena *arena, *scratch;
  const contact_mesh *old;
  ct_refinement *out;
  int32_t pieces;
  piece *piece;
  int64_t label;     /* The highest so far. */
  uint64_t mask;     /* The size of the table, a power of two, less 1. */
  side *side;        /* A hash table. */
  int32_t *first;    /* For each old cell its first child, and then the count of cells. */
  int8_t (*face)[3]; /* For each child, the `face` of each corner. */
} refiner;

static side *side_between(const refiner *r, int32_t a, int32_t b) {
  const side wanted = {MIN(a, b), MAX(a, b), -1, false};
  uint64_t hash =
      ((uint64_t)wanted.low << 32U | (uint32_t)wanted.high) * 0x9E3779B97F4A7C15U >> 24U;
  for (;; hash++) {
    side *slot = &r->side[hash & r->mask];
    if (slot->high == 0) *slot = wanted;
    if (slot->low == wanted.low && slot->high == wanted.high) return slot;
  }
}

static side *side_of(const refiner *r, const piece *p, int32_t k) {
  return side_between(r, p->corner[k].node, p->corner[(k + 1) % 3].node);
}

static piece turned(piece p, int32_t first) {
  return (piece){p.cell, {p.corner[first], p.corner[(first + 1) % 3], p.corner[(first + 2) % 3]}};
}

/* Adds the triangle of three corners of a cell, with its longest side first. */
static void add_piece(refiner *r, int32_t index, const ct_placed *cell, const int32_t local[3]) {
  const ct_element *element = cell->element;
  piece p = {.cell = index};
  int32_t longest = 0;
  double most = 0;
  for (int32_t k = 0; k < 3; k++) {
    const int32_t i = local[k];
    const int32_t j = local[(k + 1) % 3];
    const bool outer = cell->node[j] == cell->node[(i + 1) % element->corners];
    const double length = vec_length(vec_minus(cell->x[j], cell->x[i]));
    const int32_t middle = outer ? element->corners + i : 2 * element->corners;
    p.corner[k] =
        (struct corner){cell->node[i], outer ? i : -1, {element->node[i][0], element->node[i][1]}};
    if (middle < element->nodes)
      side_between(r, cell->node[i], cell->node[j])->middle = cell->node[middle];
    if (length > most) longest = k;
    most = fmax(most, length);
  }
  r->piece[r->pieces++] = turned(p, longest);
}

/* A collapsed quadrilateral is one triangle. */
static void cut_cell(refiner *r, int32_t index) {
  ct_placed cell;
  ct_mesh_place_cell(r->old, index, &cell);
  const int32_t n = cell.element->corners;
  int32_t kept[4] = {0};
  int32_t count = 0;
  for (int32_t i = 0; i < n; i++) {
    if (cell.node[i] != cell.node[(i + 1) % n]) kept[count++] = i;
  }
  if (count == 4) {
    const int32_t d = ct_better_diagonal(cell.x[0], cell.x[1], cell.x[2], cell.x[3]);
    add_piece(r, index, &cell, (const int32_t[]){d, d + 1, d + 2});
    add_piece(r, index, &cell, (const int32_t[]){d, d + 2, (d + 3) % 4});
    return;
  }
  add_piece(r, index, &cell, kept);
}

static side *side_of_face(const refiner *r, int32_t face) {
  ct_placed placed;
  ct_mesh_place_face(r->old, face, &placed);
  return side_between(r, placed.node[0], placed.node[1]);
}

static void mark_sides(const refiner *r, const bool *marked, const ct_list *twins) {
  for (bool changed = true; changed;) {
    changed = false;
    for (const piece *p = r->piece; p < r->piece + r->pieces; p++) {
      side *longest = side_of(r, p, 0);
      if (longest->halved) continue;
      longest->halved = marked[p->cell] || side_of(r, p, 1)->halved || side_of(r, p, 2)->halved;
      changed = changed || longest->halved;
    }
    for (int32_t k = 0; k + 1 < twins->count; k += 2) {
      side *a = side_of_face(r, twins->item[k]);
      side *b = side_of_face(r, twins->item[k + 1]);
      changed = changed || a->halved != b->halved;
      a->halved = b->halved = a->halved || b->halved;
    }
  }
}

/* The middle of the side that starts at corner `k`. Its node is made if need be. */
static contact_status find_middle(refiner *r, const piece *p, int32_t k, struct corner *middle) {
  const struct corner *a = &p->corner[k];
  const struct corner *b = &p->corner[(k + 1) % 3];
  const ct_origin origin = {p->cell, {(a->xi[0] + b->xi[0]) / 2, (a->xi[1] + b->xi[1]) / 2}};
  side *s = side_of(r, p, k);
  if (s->middle < 0) {
    ct_placed cell;
    ct_mesh_place_cell(r->old, p->cell, &cell);
    s->middle = r->out->mesh->nodes;
    r->label += r->label < INT64_MAX;
    TRY(contact_mesh_add_nodes(r->out->mesh, 1, ct_map_at_point(&cell, origin.xi).x.c, &r->label));
    RESERVE(r->arena, r->out->origin, s->middle - r->old->nodes + 1);
    r->out->origin[s->middle - r->old->nodes] = origin;
  }
  *middle = (struct corner){s->middle, a->face, {origin.xi[0], origin.xi[1]}};
  return CONTACT_OK;
}

static contact_status add_child(refiner *r, const piece *p) {
  contact_mesh *mesh = r->out->mesh;
  const bool quadratic = ct_mesh_element(r->old, p->cell)->order == 2;
  int32_t node[6];
  RESERVE(r->scratch, r->face, mesh->cells + 1);
  for (int32_t k = 0; k < 3; k++) {
    struct corner middle = {0};
    if (quadratic) TRY(find_middle(r, p, k, &middle));
    node[k] = p->corner[k].node;
    node[3 + k] = middle.node;
    r->face[mesh->cells][k] = (int8_t)p->corner[k].face;
  }
  r->first[p->cell + 1] = mesh->cells + 1;
  return contact_mesh_add_cells(mesh, quadratic ? CONTACT_TRI6 : CONTACT_TRI3, 1, node,
                                r->old->cell_label + p->cell);
}

/* Halves the first side if it is marked. Each half then has an old side first. */
static contact_status split(refiner *r, const piece *p, int32_t depth) {
  if (depth == 2 || !side_of(r, p, 0)->halved) return add_child(r, p);
  struct corner middle;
  TRY(find_middle(r, p, 0, &middle));
  piece first = {p->cell, {p->corner[2], p->corner[0], middle}};
  piece second = {p->cell, {p->corner[1], p->corner[2], middle}};
  first.corner[2].face = second.corner[1].face = -1;
  TRY(split(r, &first, depth + 1));
  return split(r, &second, depth + 1);
}

/* Adds the children of an old face to a group, as faces or as their nodes. */
static contact_status add_halves(const refiner *r, int32_t face, ct_member member, ct_group *to) {
  contact_mesh *mesh = r->out->mesh;
  const int32_t cell = face / CT_MAX_FACES;
  for (int32_t k = 3 * r->first[cell]; k < 3 * r->first[cell + 1]; k++) {
    if (r->face[k / 3][k % 3] != face % CT_MAX_FACES) continue;
    const int32_t half = CT_MAX_FACES * (k / 3) + k % 3;
    ct_placed placed;
    ct_mesh_place_face(mesh, half, &placed);
    if (member == CT_FACES) TRY(ct_list_add(&mesh->arena, &to->members[member], half));
    for (int32_t i = 1; member == CT_NODES && i < placed.element->nodes; i++) {
      if (placed.node[i] >= r->old->nodes)
        TRY(ct_list_add(&mesh->arena, &to->members[member], placed.node[i]));
    }
  }
  return CONTACT_OK;
}

/* A set of nodes gains those on the outer faces that it holds. */
static contact_status keep_nodes(const refiner *r, const ct_incidence *incidence,
                                 const ct_list *nodes, ct_group *to) {
  SCOPE(scratch, r->arena->context);
  bool *held = NULL;
  NEW(scratch, held, r->old->nodes);
  for (int32_t i = 0; i < nodes->count; i++) {
    held[nodes->item[i]] = true;
    TRY(ct_list_add(&r->out->mesh->arena, &to->members[CT_NODES], nodes->item[i]));
  }
  for (int32_t c = 0; c < r->old->cells; c++) {
    for (int32_t f = 0; f < ct_mesh_element(r->old, c)->corners; f++) {
      if (!held[r->old->node[r->old->start[c] + f]]) continue;
      const int32_t face = CT_MAX_FACES * c + f;
      ct_placed placed;
      ct_mesh_place_face(r->old, face, &placed);
      const bool within = held[placed.node[1]] && held[placed.node[placed.element->nodes - 1]];
      if (within && ct_mesh_face_is_outer(r->old, incidence, face))
        TRY(add_halves(r, face, CT_NODES, to));
    }
  }
  return CONTACT_OK;
}

static contact_status keep_group(const refiner *r, const ct_incidence *incidence,
                                 const ct_group *from) {
  contact_mesh *mesh = r->out->mesh;
  const ct_list *members = from->members;
  ct_group *to = NULL;
  TRY(ct_mesh_open_group(mesh, from->name, &to));
  to->strays = from->strays;
  for (int32_t i = 0; i < members[CT_CELLS].count; i++) {
    const int32_t *first = r->first + members[CT_CELLS].item[i];
    for (int32_t c = first[0]; c < first[1]; c++)
      TRY(ct_list_add(&mesh->arena, &to->members[CT_CELLS], c));
  }
  for (int32_t i = 0; i < members[CT_FACES].count; i++)
    TRY(add_halves(r, members[CT_FACES].item[i], CT_FACES, to));
  return members[CT_NODES].count > 0 ? keep_nodes(r, incidence, &members[CT_NODES], to)
                                     : CONTACT_OK;
}

contact_status ct_mesh_bisect(ct_arena *arena, const contact_mesh *mesh,
                              const ct_incidence *incidence, const bool *marked,
                              const ct_list *twins, ct_refinement *out) {
  SCOPE(scratch, arena->context);
  refiner r = {.arena = arena, .scratch = scratch, .old = mesh, .out = out};
  int64_t slots = 0;
  *out = (ct_refinement){0};
  /* A linear triangle has 3 sides, and a quadratic one up to 9 more after it is split. */
  for (int32_t c = 0; c < mesh->cells; c++) {
    const ct_element *element = ct_mesh_element(mesh, c);
    slots += (element->corners - 2) * (element->order == 2 ? 16 : 5);
  }
  for (int32_t node = 0; node < mesh->nodes; node++) r.label = MAX(r.label, mesh->node_label[node]);
  while ((int64_t)r.mask < slots) r.mask = 2 * r.mask + 1;
  NEW(scratch, r.side, (int64_t)r.mask + 1);
  NEW(scratch, r.piece, 2 * mesh->cells);
  RESERVE(scratch, r.face, mesh->cells);
  NEW(scratch, r.first, mesh->cells + 1);
  TRY(contact_mesh_create(arena->context, 2, &out->mesh));
  TRY(ct_defer(arena, ct_arena_release, out->mesh));
  TRY(contact_mesh_add_nodes(out->mesh, mesh->nodes, mesh->coordinates, mesh->node_label));
  for (int32_t c = 0; c < mesh->cells; c++) cut_cell(&r, c);
  mark_sides(&r, marked, twins);
  for (int32_t p = 0; p < r.pieces; p++) TRY(split(&r, &r.piece[p], 0));
  for (int32_t g = 0; g < mesh->groups; g++) TRY(keep_group(&r, incidence, &mesh->group[g]));
  return CONTACT_OK;
}
