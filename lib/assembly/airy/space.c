/* The unknowns, and the prescribed tractions as rules between them. */
#include "assembly/airy/airy.h"

/* Directions that differ by less are the same. */
static const double STRAIGHT = 1e-12;

/* The least shear in a prescribed traction for which the slope of its edge is eliminated. */
static const double ENOUGH_SHEAR = 1e-3;

ct_hct ct_airy_place(const ct_airy *airy, int32_t triangle) {
  const contact_mesh *mesh = airy->mesh.mesh;
  const int32_t *node = airy->mesh.triangle[triangle].node;
  return ct_hct_place(ct_mesh_position(mesh, node[0]), ct_mesh_position(mesh, node[1]),
                      ct_mesh_position(mesh, node[2]));
}

const ct_elastic *ct_airy_material(const ct_airy *airy, int32_t triangle) {
  return &airy->solid->material[airy->solid->material_of[airy->mesh.triangle[triangle].cell]];
}

contact_status ct_airy_begin(ct_arena *arena, const ct_solid *solid, ct_airy *airy) {
  *airy = (ct_airy){.solid = solid};
  TRY(ct_triangulate(arena, solid->mesh, &airy->mesh));
  NEW(arena, airy->rim_of, airy->mesh.edges);
  for (int32_t e = 0; e < airy->mesh.edges; e++) airy->rim_of[e] = -1;
  return CONTACT_OK;
}

contact_status ct_airy_open_rim(ct_arena *arena, ct_airy *airy, int32_t edge, ct_rim **rim) {
  if (airy->rim_of[edge] < 0) {
    RESERVE(arena, airy->rim, airy->rims + 1);
    airy->rim[airy->rims] = (ct_rim){.edge = edge, .port = -1, .axes = {{{1}, {0, 1}, {0, 0, 1}}}};
    airy->rim_of[edge] = airy->rims++;
  }
  *rim = &airy->rim[airy->rim_of[edge]];
  return CONTACT_OK;
}

static int32_t next_edge(const ct_airy *airy, int32_t edge) {
  return airy->mesh.leaving[airy->mesh.edge[edge].node[1]];
}

/* Where a roller bends, or holds nearly but not quite the tangent, each rule would take in all
 * those before it. */
static bool is_awkward(const ct_airy *airy, const ct_rim *rim) {
  if (rim->holds != 1) return false;
  const ct_vector tangent = vec_unit(ct_edge_vector(&airy->mesh, rim->edge));
  const double shear = vec_length(vec_cross(rim->held[0], tangent));
  const int32_t next = airy->rim_of[next_edge(airy, rim->edge)];
  const bool goes_on = next >= 0 && airy->rim[next].holds == 1;
  const double bend = goes_on ? vec_length(vec_cross(rim->held[0], airy->rim[next].held[0])) : 0;
  return (shear > STRAIGHT && shear < ENOUGH_SHEAR) || (bend > STRAIGHT && bend < 1 - STRAIGHT);
}

/* Roots are taken among the rims, so that a loop with prescribed tractions alone needs no cut. */
static contact_status choose_ports_and_roots(ct_arena *arena, ct_airy *airy) {
  SCOPE(scratch, arena->context);
  ct_list edges = {0};
  for (ct_rim *rim = airy->rim; rim < airy->rim + airy->rims; rim++) {
    if (rim->touches || is_awkward(airy, rim)) rim->port = airy->ports++;
    TRY(ct_list_add(scratch, &edges, rim->edge));
  }
  return ct_triangulation_root(arena, &airy->mesh, &edges);
}

/* A force along x, a force along y and a couple enter through `edge`, and climb the tree. */
static contact_status add_cut(const ct_airy *airy, int32_t edge, ct_triplets *cuts) {
  const ct_triangulation *mesh = &airy->mesh;
  const ct_vector n = ct_outward(vec_unit(ct_edge_vector(mesh, edge)));
  const ct_ends entering[3] = {
      {{{1, 0}, {1, 0}}}, {{{0, 1}, {0, 1}}}, {{{n.c[0], n.c[1]}, {-n.c[0], -n.c[1]}}}};
  for (int32_t mode = 0; mode < 3; mode++, cuts->rows += CT_HCT_UNKNOWNS) {
    ct_ends carried = entering[mode];
    for (int32_t t = mesh->edge[edge].triangle[0], through = edge; t >= 0;) {
      const ct_triangle *triangle = &mesh->triangle[t];
      const ct_hct hct = ct_airy_place(airy, t);
      ct_ends forces[3] = {{{{0}}}};
      double phi[CT_HCT_UNKNOWNS];
      forces[ct_side_of(triangle, through)] = carried;
      ct_hct_balance(&hct, forces, triangle->up, phi);
      for (int32_t k = 0; k < CT_HCT_UNKNOWNS; k++) {
        if (phi[k] != 0) TRY(ct_triplets_add(cuts, cuts->rows + k, t, phi[k]));
      }
      carried = ct_ends_swapped(ct_hct_forces(&hct, phi, triangle->up));
      for (int32_t k = 0; k < 4; k++) carried.at[k / 2][k % 2] *= -1;
      through = triangle->edge[triangle->up];
      t = ct_neighbour(mesh, t, triangle->up);
    }
  }
  return CONTACT_OK;
}

static contact_status add_loop(ct_arena *arena, const ct_airy *airy, int32_t edge, bool *seen,
                               ct_list *loops) {
  if (edge < 0 || seen[edge]) return CONTACT_OK;
  for (int32_t e = edge; !seen[e]; e = next_edge(airy, e)) seen[e] = true;
  return ct_list_add(arena, loops, edge);
}

/* Lists one edge of each loop of the boundary, the roots first, and cuts the other loops that have
 * a rim. */
static contact_status find_loops(ct_arena *arena, ct_airy *airy, ct_list *loops) {
  SCOPE(scratch, arena->context);
  const ct_triangulation *mesh = &airy->mesh;
  ct_triplets cuts = {.arena = scratch, .columns = mesh->triangles};
  bool *seen = NULL;
  NEW(scratch, seen, mesh->edges);
  for (int32_t b = 0; b < mesh->bodies; b++) TRY(add_loop(arena, airy, mesh->root[b], seen, loops));
  for (int32_t r = 0; r < airy->rims; r++) {
    if (!seen[airy->rim[r].edge]) TRY(add_cut(airy, airy->rim[r].edge, &cuts));
    TRY(add_loop(arena, airy, airy->rim[r].edge, seen, loops));
  }
  for (int32_t node = 0; node < mesh->mesh->nodes; node++)
    TRY(add_loop(arena, airy, mesh->leaving[node], seen, loops));
  airy->first_slope = 3 * mesh->mesh->nodes;
  airy->first_cut = airy->first_slope + mesh->edges;
  airy->first_excess = airy->first_cut + cuts.rows / CT_HCT_UNKNOWNS;
  airy->unknowns = airy->first_excess + 4 * mesh->bodies;
  return ct_triplets_compress(arena, &cuts, &airy->cuts);
}

/* Writes combinations of the forces on one boundary edge in terms of the unknowns. */
typedef struct writer {
  ct_arena *arena;
  ct_airy *airy;
  int32_t edge;
  ct_ends force[CT_HCT_UNKNOWNS]; /* Of each unknown of its triangle. */
  ct_terms row;
  ct_triplets prescribed, port_forces;
} writer;

static void turn_to(writer *w, int32_t edge) {
  const int32_t triangle = w->airy->mesh.edge[edge].triangle[0];
  const ct_hct hct = ct_airy_place(w->airy, triangle);
  w->edge = edge;
  for (int32_t k = 0; k < CT_HCT_UNKNOWNS; k++) {
    double phi[CT_HCT_UNKNOWNS] = {0};
    phi[k] = 1;
    w->force[k] = ct_hct_forces(&hct, phi, ct_side_of(&w->airy->mesh.triangle[triangle], edge));
  }
}

/* The row of the forces along a direction, with a weight for each end. */
static contact_status write_row(writer *w, ct_vector along, double first, double second) {
  const int32_t triangle = w->airy->mesh.edge[w->edge].triangle[0];
  w->row.count = 0;
  for (int32_t k = 0; k < ct_airy_shares(w->airy, triangle); k++) {
    const ct_share share = ct_airy_share(w->airy, triangle, k);
    const ct_vector a = vec_load(2, w->force[share.local].at[0]);
    const ct_vector b = vec_load(2, w->force[share.local].at[1]);
    const double value = first * vec_dot(along, a) + second * vec_dot(along, b);
    if (fabs(value) > STRAIGHT * (vec_length(a) + vec_length(b)))
      TRY(ct_terms_add(w->arena, &w->row, share.unknown, share.coefficient * value));
  }
  return CONTACT_OK;
}

static contact_status keep_row(const writer *w, ct_triplets *matrix) {
  for (int32_t k = 0; k < w->row.count; k++)
    TRY(ct_triplets_add(matrix, w->row.term[k].unknown, matrix->columns,
                        w->row.term[k].coefficient));
  matrix->columns++;
  return CONTACT_OK;
}

/* Makes zero the sum (sign 1) or the difference (sign -1) of the two forces along a direction. */
static contact_status prescribe(writer *w, ct_vector along, double sign, int32_t preferred) {
  ct_airy *airy = w->airy;
  const int32_t body = airy->mesh.triangle[airy->mesh.edge[w->edge].triangle[0]].body;
  bool independent = false;
  TRY(write_row(w, along, 1, sign));
  const int32_t own = w->row.count;
  for (int32_t k = 0; k < 4 && airy->mesh.root[body] == w->edge; k++) {
    TRY(ct_terms_add(w->arena, &w->row, airy->first_excess + 4 * body + k,
                     along.c[k % 2] * (k < 2 ? 1 : sign)));
  }
  TRY(ct_substitution_add(&airy->rules, &w->row, preferred, &independent));
  w->row.count = own;
  return independent ? keep_row(w, &w->prescribed) : CONTACT_OK;
}

/* The resultant gives the gradient at the end of the edge, the difference of the normal forces
 * gives phi there, and that of the shear forces gives the slope. */
static contact_status prescribe_edge(writer *w, const ct_rim *rim) {
  const ct_airy *airy = w->airy;
  const int32_t end = 3 * airy->mesh.edge[w->edge].node[1];
  const int32_t slope = airy->first_slope + w->edge;
  const ct_vector tangent = vec_unit(ct_edge_vector(&airy->mesh, w->edge));
  if (!rim) {
    TRY(prescribe(w, vec_axis(0), 1, end + 2));
    TRY(prescribe(w, vec_axis(1), 1, end + 1));
    TRY(prescribe(w, ct_outward(tangent), -1, end));
    return prescribe(w, tangent, -1, slope);
  }
  const ct_vector along = vec_load(2, rim->axes.axis[1]);
  TRY(prescribe(w, along, 1, fabs(along.c[0]) > fabs(along.c[1]) ? end + 2 : end + 1));
  return prescribe(w, along, -1, fabs(vec_dot(along, tangent)) > ENOUGH_SHEAR / 2 ? slope : end);
}

static contact_status prescribe_loop(writer *w, int32_t first) {
  const ct_airy *airy = w->airy;
  int32_t edge = first;
  do {
    const ct_rim *rim = airy->rim_of[edge] < 0 ? NULL : &airy->rim[airy->rim_of[edge]];
    turn_to(w, edge);
    if (!rim || (rim->holds == 1 && rim->port < 0)) TRY(prescribe_edge(w, rim));
    edge = next_edge(airy, edge);
  } while (edge != first);
  return CONTACT_OK;
}

/* A linear phi carries no stress. */
static contact_status fix_gauge(writer *w) {
  ct_airy *airy = w->airy;
  for (int32_t k = 0; k < 3 * airy->mesh.bodies; k++) {
    ct_term term = {3 * airy->mesh.edge[airy->mesh.root[k / 3]].node[0] + k % 3, 1};
    TRY(ct_substitution_add(&airy->rules, &(ct_terms){1, &term}, term.unknown,
                            &airy->idle[term.unknown]));
  }
  return CONTACT_OK;
}

static contact_status write_ports(writer *w) {
  for (const ct_rim *rim = w->airy->rim; rim < w->airy->rim + w->airy->rims; rim++) {
    if (rim->port < 0) continue;
    turn_to(w, rim->edge);
    for (int32_t k = 0; k < 4; k++) {
      TRY(write_row(w, vec_load(2, rim->axes.axis[k % 2]), k < 2, k >= 2));
      TRY(keep_row(w, &w->port_forces));
    }
  }
  return CONTACT_OK;
}

/* Slopes are forces, and phi is a moment: a force times the size of its body. */
static contact_status size_unknowns(ct_arena *arena, ct_airy *airy, double **size) {
  const ct_triangulation *mesh = &airy->mesh;
  double *extent = NULL;
  NEW(arena, extent, mesh->bodies);
  NEW(arena, *size, airy->unknowns);
  for (int32_t t = 0; t < mesh->triangles; t++)
    extent[mesh->triangle[t].body] += ct_airy_place(airy, t).area;
  for (int32_t j = airy->first_slope; j < airy->first_excess; j++) (*size)[j] = 1;
  for (const ct_triangle *t = mesh->triangle; t < mesh->triangle + mesh->triangles; t++) {
    for (int32_t k = 0; k < CT_HCT_SLOPES; k++)
      (*size)[3 * t->node[k / 3] + k % 3] = k % 3 == 0 ? sqrt(extent[t->body]) : 1;
  }
  for (int32_t j = 0; j < airy->unknowns; j++) airy->idle[j] = (*size)[j] == 0;
  return CONTACT_OK;
}

contact_status ct_airy_constrain(ct_arena *arena, ct_airy *airy) {
  SCOPE(scratch, arena->context);
  ct_list loops = {0};
  double *size = NULL;
  TRY(choose_ports_and_roots(arena, airy));
  TRY(find_loops(arena, airy, &loops));
  const ct_triplets empty = {.arena = scratch, .rows = airy->unknowns};
  writer w = {.arena = scratch, .airy = airy, .prescribed = empty, .port_forces = empty};
  NEW(arena, airy->idle, airy->unknowns);
  TRY(size_unknowns(scratch, airy, &size));
  TRY(ct_substitution_begin(arena, airy->unknowns, size, &airy->rules));
  TRY(fix_gauge(&w));
  for (int32_t l = 0; l < loops.count; l++) TRY(prescribe_loop(&w, loops.item[l]));
  TRY(ct_substitution_finish(&airy->rules));
  TRY(write_ports(&w));
  TRY(ct_triplets_compress(arena, &w.prescribed, &airy->prescribed));
  return ct_triplets_compress(arena, &w.port_forces, &airy->port_forces);
}

void ct_airy_apply_rules(const ct_airy *airy, double *phi) {
  for (int32_t j = 0; j < airy->unknowns; j++) {
    if (airy->rules.rule_of[j] < 0) continue;
    const ct_terms *rule = &airy->rules.rule[airy->rules.rule_of[j]];
    phi[j] = 0;
    for (int32_t k = 0; k < rule->count; k++)
      phi[j] += rule->term[k].coefficient * phi[rule->term[k].unknown];
  }
}

void ct_airy_gather_rules(const ct_airy *airy, double *work) {
  for (int32_t j = 0; j < airy->unknowns; j++) {
    if (airy->rules.rule_of[j] < 0) continue;
    const ct_terms *rule = &airy->rules.rule[airy->rules.rule_of[j]];
    for (int32_t k = 0; k < rule->count; k++)
      work[rule->term[k].unknown] += rule->term[k].coefficient * work[j];
    work[j] = 0;
  }
}
