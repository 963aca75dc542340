/* The stiffness, assembled straight into its compressed pattern. */
#include "assembly/strain.h"
#include "linalg/dense.h"

enum { MOST_COMPONENTS = 3 * CT_MAX_NODES };

/* Inlined into each caller, so that loops unroll where it passes constant sizes. */
#define SPECIALISED static inline __attribute__((always_inline))

typedef struct assembler {
  const ct_solid *solid;
  const ct_axes *const *axes;
  ct_sparse *k;
} assembler;

/* Lists the nodes from `node` on that share a cell with it, unsorted. */
static int32_t later_neighbours(const ct_solid *solid, int32_t node, int32_t *seen, int32_t *list) {
  const contact_mesh *mesh = solid->mesh;
  int32_t count = 0;
  list[count++] = node;
  FOR_ENTRIES(c, &solid->incidence, node) {
    FOR_ENTRIES(k, mesh, solid->incidence.cell[c]) {
      const int32_t other = mesh->node[k];
      if (other <= node || seen[other] == node + 1) continue;
      seen[other] = node + 1;
      list[count++] = other;
    }
  }
  return count;
}

static contact_status make_pattern(ct_arena *arena, const ct_solid *solid, ct_sparse *k) {
  SCOPE(scratch, arena->context);
  const int32_t d = solid->mesh->dimension;
  const int32_t nodes = solid->mesh->nodes;
  int32_t *seen = NULL;
  int32_t *list = NULL;
  NEW(scratch, seen, nodes);
  NEW(scratch, list, nodes);
  TRY(ct_sparse_begin(arena, d * nodes, d * nodes, k));
  for (int32_t node = 0; node < nodes; node++) {
    const int32_t count = later_neighbours(solid, node, seen, list);
    for (int32_t j = 0; j < d; j++) k->start[d * node + j + 1] = d * count - j;
  }
  TRY(ct_sparse_allocate(arena, k));
  ZERO(seen, nodes);
  for (int32_t node = 0; node < nodes; node++) {
    const int32_t count = later_neighbours(solid, node, seen, list);
    ct_sort(count, list, NULL);
    for (int32_t j = 0; j < d; j++) {
      int32_t *row = k->row + k->start[d * node + j + 1];
      for (int32_t i = j; i < d; i++) *row++ = d * node + i;
      for (int32_t a = 1; a < count; a++) {
        for (int32_t i = 0; i < d; i++) *row++ = d * list[a] + i;
      }
      k->start[d * node + j + 1] = row - k->row;
    }
  }
  return CONTACT_OK;
}

/* The integrals of the products of all gradient components, in the blocks on and below the
 * diagonal. An isotropic stiffness is made of these alone. */
SPECIALISED void integrate_products(const ct_cell *cell, int32_t nodes, int32_t components,
                                    double *product) {
  const int32_t width = components * nodes;
  double g[MOST_COMPONENTS + 1] = {0};
  ZERO(product, width * width);
  for (const ct_sample *sample = cell->sample; sample < cell->sample + cell->points; sample++) {
    for (int32_t a = 0; a < nodes; a++) COPY(g + components * a, sample->gradient[a].c, 3);
    for (int32_t end = components; end <= width; end += components) {
      for (int32_t r = end - components; r < end; r++) {
        const double factor = sample->volume * g[r];
        for (int32_t c = 0; c < end; c++) product[r * width + c] += factor * g[c];
      }
    }
  }
}

/* The d x d block of two nodes, by rows, from their block `g` of the products. */
SPECIALISED void form_block(const ct_elastic *m, int32_t d, bool hoop, const double *g,
                            int32_t width, double *block) {
  double trace = 0;
  for (int32_t i = 0; i < d; i++) trace += g[i * width + i];
  for (int32_t i = 0; i < d; i++) {
    for (int32_t j = 0; j < d; j++) {
      block[d * i + j] = m->lame * g[i * width + j] + m->shear * g[j * width + i];
    }
    block[d * i + i] += m->shear * trace;
  }
  if (!hoop) return;
  for (int32_t i = 0; i < d; i++) {
    block[i] += m->lame * g[2 * width + i];
    block[d * i] += m->lame * g[i * width + 2];
  }
  block[0] += (m->lame + 2 * m->shear) * g[2 * width + 2];
}

static void transpose(int32_t d, double *block) {
  for (int32_t i = 1; i < d; i++) {
    for (int32_t j = 0; j < i; j++) {
      const double upper = block[d * j + i];
      block[d * j + i] = block[d * i + j];
      block[d * i + j] = upper;
    }
  }
}

static void turn_block(const ct_axes *row_axes, const ct_axes *column_axes, int32_t d,
                       double *block) {
  for (int32_t side = 0; side < 2 && (row_axes || column_axes); side++) {
    for (int32_t i = 0; i < d; i++)
      ct_to_axes(side == 0 ? column_axes : row_axes, d, block + d * i);
    transpose(d, block);
  }
}

/* The change of volume of each unknown that smoothing drops, scaled so that the products of two are
 * the stiffness that goes with it. */
static void find_dropped(const ct_cell *cell, int32_t d, double (*dropped)[CT_CELL_POINTS]) {
  const int32_t count = d * cell->placed.element->nodes;
  const double bulk = cell->material->lame + 2 * cell->material->shear / 3;
  for (int32_t j = 0; j < count; j++) {
    for (int32_t q = 0; q < cell->points; q++) {
      const double *g = cell->sample[q].gradient[j / d].c;
      dropped[j][q] = g[j % d] + (d == 2 && j % d == 0 ? g[2] : 0);
    }
  }
  ct_cell_remove_fit(cell, count, dropped);
  for (int32_t q = 0; q < cell->points; q++) {
    const double weight = sqrt(bulk * cell->sample[q].volume);
    for (int32_t j = 0; j < count; j++) dropped[j][q] *= weight;
  }
}

/* The blocks of the node pairs (a, b), for b up to a, one after the other. */
SPECIALISED void form_cell(const assembler *as, int32_t index, int32_t d, bool hoop, int32_t nodes,
                           double *blocks) {
  const int32_t components = d + hoop;
  ct_cell cell;
  double product[MOST_COMPONENTS * MOST_COMPONENTS];
  double dropped[MOST_COMPONENTS][CT_CELL_POINTS];
  ct_cell_open(as->solid, index, &cell);
  integrate_products(&cell, nodes, components, product);
  const bool mixed = ct_cell_is_mixed(&cell);
  if (mixed) find_dropped(&cell, d, dropped);
  const int32_t *node = cell.placed.node;
  const int32_t width = components * nodes;
  for (int32_t a = 0; a < nodes; a++) {
    for (int32_t b = 0; b <= a; b++, blocks += d * d) {
      form_block(cell.material, d, hoop, product + components * (a * width + b), width, blocks);
      for (int32_t k = 0; mixed && k < d * d; k++)
        blocks[k] -= ct_dot(cell.points, dropped[d * a + k / d], dropped[d * b + k % d]);
      if (as->axes) turn_block(as->axes[node[a]], as->axes[node[b]], d, blocks);
    }
  }
}

static void compute(const void *data, int32_t index, double *blocks) {
  const assembler *as = data;
  const int32_t nodes = ct_mesh_element(as->solid->mesh, index)->nodes;
  const bool hoop = as->solid->hypothesis == CONTACT_AXISYMMETRIC;
  if (as->solid->mesh->dimension == 3) {
    form_cell(as, index, 3, false, nodes, blocks);
  } else if (nodes == 4 && !hoop) {
    form_cell(as, index, 2, false, 4, blocks);
  } else {
    form_cell(as, index, 2, hoop, nodes, blocks);
  }
}

/* Adds a block, whose entry (i, j) is block[i * down + j * across], at two nodes. */
SPECIALISED void add_block(ct_sparse *k, int32_t d, int32_t row, int32_t column,
                           const double *block, int32_t down, int32_t across) {
  const int64_t *start = k->start + d * column;
  int64_t offset = 0;
  while (k->row[start[0] + offset] != d * row) offset += d;
  for (int32_t j = 0; j < d; j++) {
    double *value = k->value + start[j] + offset - j;
    for (int32_t i = row == column ? j : 0; i < d; i++) value[i] += block[i * down + j * across];
  }
}

SPECIALISED void add_cell(const assembler *as, int32_t index, int32_t d, const double *blocks,
                          int32_t first, int32_t end) {
  const contact_mesh *mesh = as->solid->mesh;
  const int32_t *node = mesh->node + mesh->start[index];
  for (int32_t a = 0; a < ct_mesh_element(mesh, index)->nodes; a++) {
    for (int32_t b = 0; b <= a; b++, blocks += d * d) {
      if (MIN(node[a], node[b]) < first || MIN(node[a], node[b]) >= end) continue;
      /* A collapsed cell has one node twice, and then both happen. */
      if (node[a] >= node[b]) add_block(as->k, d, node[a], node[b], blocks, d, 1);
      if (node[a] <= node[b] && a != b) add_block(as->k, d, node[b], node[a], blocks, 1, d);
    }
  }
}

static void scatter(void *data, int32_t index, const double *blocks, int32_t first, int32_t end) {
  const assembler *as = data;
  if (as->solid->mesh->dimension == 2) {
    add_cell(as, index, 2, blocks, first, end);
  } else {
    add_cell(as, index, 3, blocks, first, end);
  }
}

contact_status ct_assemble_stiffness(ct_arena *arena, const ct_solid *solid,
                                     const ct_axes *const *axes, ct_sparse *stiffness) {
  const int32_t d = solid->mesh->dimension;
  const int32_t n = ct_solid_widest_cell(solid);
  TRY(make_pattern(arena, solid, stiffness));
  const ct_cell_loop loop = {
      solid,     d * d * n * (n + 1) / 2, &(assembler){solid, axes, stiffness}, compute, scatter,
      "assemble"};
  return ct_for_each_cell(arena->context, &loop);
}
