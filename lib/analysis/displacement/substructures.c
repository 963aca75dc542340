#include "analysis/displacement/substructures.h"

#include "linalg/dense.h"
#include "system/substructures/thread_pool.h"

typedef struct assembly {
  const ct_solid *solid;
  const ct_axes *const *axes;
  const ct_partition *partition;
  ct_decomposition *decomposition;
} assembly;

/* A part's unknowns are those of its nodes, in rising order. */
static contact_status list_unknowns(ct_arena *arena, const assembly *a) {
  SCOPE(scratch, arena->context);
  const contact_mesh *mesh = a->solid->mesh;
  const int32_t d = mesh->dimension;
  int32_t *seen = NULL;
  int32_t *nodes = NULL;
  NEW(scratch, seen, mesh->nodes);
  NEW(scratch, nodes, mesh->nodes);
  for (int32_t e = 0; e < a->partition->parts; e++) {
    ct_part *part = &a->decomposition->part[e];
    int32_t count = 0;
    FOR_ENTRIES(c, a->partition, e) {
      FOR_ENTRIES(k, mesh, a->partition->cell[c]) {
        if (seen[mesh->node[k]] <= e) nodes[count++] = mesh->node[k];
        seen[mesh->node[k]] = e + 1;
      }
    }
    ct_sort(count, nodes, NULL);
    part->count = d * count;
    NEW(arena, part->unknown, part->count);
    for (int32_t j = 0; j < part->count; j++) part->unknown[j] = d * nodes[j / d] + j % d;
  }
  return CONTACT_OK;
}

/* A part as a solid of its own. */
typedef struct piece {
  contact_mesh mesh;
  ct_solid solid;
  int32_t *node; /* The whole mesh's number of each. */
  const ct_axes **axes;
} piece;

static contact_status copy_nodes(ct_arena *arena, const assembly *a, const ct_part *part,
                                 piece *p) {
  const int32_t d = p->mesh.dimension;
  p->mesh.nodes = part->count / d;
  NEW(arena, p->node, p->mesh.nodes);
  NEW(arena, p->mesh.coordinates, part->count);
  if (a->axes) NEW(arena, p->axes, p->mesh.nodes);
  for (int32_t i = 0; i < p->mesh.nodes; i++) {
    p->node[i] = part->unknown[d * i] / d;
    COPY(p->mesh.coordinates + d * i, a->solid->mesh->coordinates + d * p->node[i], d);
    if (a->axes) p->axes[i] = a->axes[p->node[i]];
  }
  return CONTACT_OK;
}

static contact_status copy_cells(ct_arena *arena, const assembly *a, int32_t index, piece *p) {
  const contact_mesh *whole = a->solid->mesh;
  const int32_t *cell = a->partition->cell + a->partition->start[index];
  contact_mesh *mesh = &p->mesh;
  mesh->cells = (int32_t)(a->partition->start[index + 1] - a->partition->start[index]);
  NEW(arena, mesh->kind, mesh->cells);
  NEW(arena, mesh->start, mesh->cells + 1);
  NEW(arena, mesh->node, (int64_t)mesh->cells * ct_solid_widest_cell(a->solid));
  NEW(arena, p->solid.material_of, mesh->cells);
  int64_t next = 0;
  for (int32_t c = 0; c < mesh->cells; c++) {
    mesh->kind[c] = whole->kind[cell[c]];
    p->solid.material_of[c] = a->solid->material_of[cell[c]];
    FOR_ENTRIES(k, whole, cell[c])
      mesh->node[next++] = ct_search(mesh->nodes, p->node, whole->node[k]);
    mesh->start[c + 1] = next;
  }
  return ct_mesh_incidence(arena, mesh, &p->solid.incidence);
}

static contact_status assemble_part(void *data, int32_t own, ct_arena *arena) {
  SCOPE(scratch, arena->context);
  const assembly *a = data;
  const int32_t index = a->decomposition->own[own];
  ct_part *part = &a->decomposition->part[index];
  piece p = {.mesh = {.dimension = a->solid->mesh->dimension, .elements = a->solid->mesh->elements},
             .solid = *a->solid};
  p.solid.mesh = &p.mesh;
  TRY(copy_nodes(scratch, a, part, &p));
  TRY(copy_cells(scratch, a, index, &p));
  return ct_assemble_stiffness(arena, &p.solid, p.axes, &part->stiffness);
}

contact_status ct_assemble_parts(ct_arena *arena, const ct_solid *solid, const ct_axes *const *axes,
                                 const ct_partition *partition, ct_decomposition **out) {
  TRY(ct_decomposition_create(arena, partition->parts, out));
  assembly a = {solid, axes, partition, *out};
  ct_thread_pool crew;
  TRY(list_unknowns(arena, &a));
  TRY(ct_decomposition_deal(arena, *out));
  TRY(ct_thread_pool_create(arena, (*out)->owned, &crew));
  return ct_thread_pool_run(&crew, "assemble", assemble_part, &a);
}

/* The integral of each shape function over a face, as a fraction of its area. */
static void weigh_face(const ct_solid *solid, const ct_placed *face, double *weight) {
  const ct_sampling *fine = &face->element->fine;
  double area = 0;
  ZERO(weight, face->element->nodes);
  for (int32_t q = 0; q < fine->rule.count; q++) {
    const ct_map map = ct_map_at(face, &fine->shape[q]);
    const ct_vector normal = ct_map_normal(&map);
    const double patch = fine->rule.weight[q] * sqrt(vec_dot(normal, normal)) *
                         ct_hoop_factor(solid->hypothesis, map.x);
    ct_axpy(face->element->nodes, patch, fine->shape[q].value, weight);
    area += patch;
  }
  if (area > 0) ct_scale(face->element->nodes, 1 / area, weight);
}

/* Appends one column for each of x, y, z. */
static contact_status tie_face(const ct_solid *solid, const ct_axes *const *axes,
                               const ct_placed *face, ct_triplets *weights) {
  const int32_t d = solid->mesh->dimension;
  double weight[CT_MAX_FACE_NODES];
  weigh_face(solid, face, weight);
  for (int32_t axis = 0; axis < d; axis++, weights->columns++) {
    for (int32_t i = 0; i < face->element->nodes; i++) {
      ct_vector share = vec_scale(weight[i], vec_axis(axis));
      if (axes) ct_to_axes(axes[face->node[i]], d, share.c);
      for (int32_t k = 0; k < d; k++) {
        if (fabs(share.c[k]) > 1e-12)
          TRY(ct_triplets_add(weights, d * face->node[i] + k, weights->columns, share.c[k]));
      }
    }
  }
  return CONTACT_OK;
}

contact_status ct_ties_on_faces(ct_arena *arena, const ct_solid *solid, const ct_axes *const *axes,
                                const int32_t *part_of, ct_ties *out) {
  SCOPE(scratch, arena->context);
  const contact_mesh *mesh = solid->mesh;
  ct_triplets weights = {.arena = scratch, .rows = mesh->dimension * mesh->nodes};
  *out = (ct_ties){0};
  for (int32_t index = 0; index < CT_MAX_FACES * mesh->cells; index++) {
    const int32_t cell = index / CT_MAX_FACES;
    if (!ct_mesh_element(mesh, cell)->face[index % CT_MAX_FACES]) continue;
    ct_placed face;
    ct_mesh_place_face(mesh, index, &face);
    const int32_t twin =
        ct_mesh_face_with(mesh, &solid->incidence, face.element->corners, face.node, cell);
    if (twin < 0 || part_of[twin / CT_MAX_FACES] <= part_of[cell]) continue;
    TRY(tie_face(solid, axes, &face, &weights));
    RESERVE(arena, out->part, weights.columns);
    for (int32_t t = weights.columns - mesh->dimension; t < weights.columns; t++) {
      out->part[t][0] = part_of[cell];
      out->part[t][1] = part_of[twin / CT_MAX_FACES];
    }
  }
  return ct_triplets_compress(arena, &weights, &out->weights);
}
