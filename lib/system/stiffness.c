#include "system/stiffness.h"

#include "core/disjoint_sets.h"
#include "linalg/dense.h"

#include "system/substructures/team.h"

/* An assembled stiffness is one part, without a numbering of its own. */
static int32_t parts_of(const contact_system *system) {
  return system->decomposition ? system->decomposition->owned : 1;
}

static ct_part part_of(const contact_system *system, int32_t k) {
  const ct_decomposition *d = system->decomposition;
  return d ? d->part[d->own[k]]
           : (ct_part){.count = system->unknowns, .stiffness = system->stiffness};
}

static int32_t unknown_of(const ct_part *part, int32_t j) {
  return part->unknown ? part->unknown[j] : j;
}

contact_status ct_stiffness_diagonal(const contact_system *system, double *diagonal) {
  ZERO(diagonal, system->unknowns);
  for (int32_t k = 0; k < parts_of(system); k++) {
    const ct_part part = part_of(system, k);
    for (int32_t j = 0; j < part.stiffness.columns; j++)
      diagonal[unknown_of(&part, j)] += ct_sparse_at(&part.stiffness, j, j);
  }
  if (!system->decomposition) return CONTACT_OK;
  return ct_team_sum(system->arena.context, system->unknowns, diagonal);
}

contact_status ct_stiffness_coupling(const contact_system *system, const double *diagonal,
                                     double *coupling) {
  static const double small = 0.01;
  double most = 0;
  for (int32_t k = 0; k < parts_of(system); k++) {
    const ct_part part = part_of(system, k);
    for (int32_t j = 0; j < part.stiffness.columns; j++) {
      FOR_ENTRIES(e, &part.stiffness, j) {
        const double size = fabs(part.stiffness.value[e]);
        if (size <= most || part.stiffness.row[e] == j) continue;
        const double other = diagonal[unknown_of(&part, part.stiffness.row[e])];
        if (size >= small * fmin(diagonal[unknown_of(&part, j)], other)) most = size;
      }
    }
  }
  *coupling = most;
  return system->decomposition ? ct_team_maximum(system->arena.context, 1, coupling) : CONTACT_OK;
}

contact_status ct_stiffness_check_part(contact_context *context, const contact_system *system,
                                       const ct_part *part) {
  const ct_sparse *a = &part->stiffness;
  for (int32_t j = 0; j < a->columns; j++) {
    const double own = ct_sparse_at(a, j, j);
    FOR_ENTRIES(e, a, j) {
      const int32_t pair[] = {unknown_of(part, j), unknown_of(part, a->row[e])};
      const double other = ct_sparse_at(a, a->row[e], a->row[e]);
      const double most = 1.001 * sqrt(own * other) + 1e-12 * (own + other);
      REQUIRE(context,
              fabs(a->value[e]) <= most || system->fixed[pair[0]] || system->fixed[pair[1]],
              "K is not positive semi-definite: it couples unknowns %d and %d (from 0) by %g, and "
              "their diagonal entries are %g and %g; " CT_INDEFINITE_ADVICE,
              pair[0], pair[1], a->value[e], own, other);
    }
  }
  return CONTACT_OK;
}

contact_status ct_stiffness_check(const contact_system *system) {
  if (system->decomposition) return CONTACT_OK;
  const ct_part whole = part_of(system, 0);
  return ct_stiffness_check_part(system->arena.context, system, &whole);
}

static contact_status multiply_part(contact_context *context, const ct_part *part, const double *u,
                                    double *forces) {
  SCOPE(scratch, context);
  double *local = NULL;
  NEW(scratch, local, 2 * (int64_t)part->count);
  double *product = local + part->count;
  for (int32_t j = 0; j < part->count; j++) local[j] = u[part->unknown[j]];
  ct_sparse_multiply_symmetric(&part->stiffness, 1, local, product);
  for (int32_t j = 0; j < part->count; j++) forces[part->unknown[j]] += product[j];
  return CONTACT_OK;
}

contact_status ct_stiffness_multiply(const contact_system *system, const double *u,
                                     double *forces) {
  const ct_decomposition *d = system->decomposition;
  ZERO(forces, system->unknowns);
  if (!d) {
    ct_sparse_multiply_symmetric(&system->stiffness, 1, u, forces);
    return CONTACT_OK;
  }
  for (int32_t k = 0; k < d->owned; k++)
    TRY(multiply_part(system->arena.context, &d->part[d->own[k]], u, forces));
  return ct_team_sum(system->arena.context, system->unknowns, forces);
}

contact_status ct_stiffness_energy(const contact_system *system, const double *diagonal,
                                   const double *u, ct_energy *energy) {
  SCOPE(scratch, system->arena.context);
  double *forces = NULL;
  NEW(scratch, forces, system->unknowns);
  TRY(ct_stiffness_multiply(system, u, forces));
  *energy = (ct_energy){.strain = ct_dot(system->unknowns, u, forces)};
  for (int32_t j = 0; j < system->unknowns; j++) energy->diagonal += diagonal[j] * u[j] * u[j];
  return CONTACT_OK;
}

/* Constants divide faster. */
static int32_t node_of(int32_t unknown, int32_t width) {
  return width == 2 ? unknown / 2 : width == 3 ? unknown / 3 : unknown;
}

static void connect(const ct_part *part, int32_t width, int32_t *parent) {
  const ct_sparse *a = &part->stiffness;
  for (int32_t j = 0; j < a->columns; j++) {
    const int32_t node = node_of(unknown_of(part, j), width);
    FOR_ENTRIES(k, a, j) ct_sets_join(parent, node, node_of(unknown_of(part, a->row[k]), width));
  }
}

/* Each node joins the lowest root that any rank knows for it, until all ranks know the same. */
static contact_status merge_ranks(contact_context *context, int32_t nodes, int32_t *parent) {
  SCOPE(scratch, context);
  double *negated = NULL;
  NEW(scratch, negated, nodes);
  for (double changed = 1; changed > 0;) {
    for (int32_t i = 0; i < nodes; i++) negated[i] = -ct_set_of(parent, i);
    TRY(ct_team_maximum(context, nodes, negated));
    changed = 0;
    for (int32_t i = 0; i < nodes; i++) {
      const int32_t lowest = (int32_t)-negated[i];
      if (ct_set_of(parent, i) != lowest) changed = 1;
      ct_sets_join(parent, i, lowest);
    }
    TRY(ct_team_maximum(context, 1, &changed));
  }
  return CONTACT_OK;
}

contact_status ct_stiffness_connect(const contact_system *system, int32_t width, int32_t *parent) {
  const ct_decomposition *d = system->decomposition;
  const int32_t nodes = system->unknowns / width;
  for (int32_t i = 0; i < nodes; i++) parent[i] = i;
  for (int32_t k = 0; k < parts_of(system); k++) {
    const ct_part part = part_of(system, k);
    connect(&part, width, parent);
  }
  return d && d->ranks > 1 ? merge_ranks(system->arena.context, nodes, parent) : CONTACT_OK;
}
