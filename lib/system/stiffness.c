#include "system/stiffness.h"

#include "core/sets.h"
#include "system/decomposition.h"
#include "system/team.h"

contact_status ct_stiffness_diagonal(const contact_system *system, double *diagonal) {
  const ct_decomposition *d = system->decomposition;
  for (int32_t j = 0; j < system->unknowns; j++)
    diagonal[j] = d ? 0 : ct_sparse_at(&system->stiffness, j, j);
  if (!d) return CONTACT_OK;
  for (int32_t k = 0; k < d->owned; k++) {
    const ct_part *part = &d->part[d->own[k]];
    for (int32_t j = 0; j < part->count; j++)
      diagonal[part->unknown[j]] += ct_sparse_at(&part->stiffness, j, j);
  }
  return ct_team_sum(system->arena.context, system->unknowns, diagonal);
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

/* Constants divide faster. */
static int32_t node_of(int32_t unknown, int32_t width) {
  return width == 2 ? unknown / 2 : width == 3 ? unknown / 3 : unknown;
}

/* NULL `unknown` means that the matrix has the system's numbering. */
static void connect(const ct_sparse *a, const int32_t *unknown, int32_t width, int32_t *parent) {
  for (int32_t j = 0; j < a->columns; j++) {
    const int32_t node = node_of(unknown ? unknown[j] : j, width);
    FOR_ENTRIES(k, a, j)
      ct_sets_join(parent, node, node_of(unknown ? unknown[a->row[k]] : a->row[k], width));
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
  if (!d) {
    connect(&system->stiffness, NULL, width, parent);
    return CONTACT_OK;
  }
  for (int32_t k = 0; k < d->owned; k++)
    connect(&d->part[d->own[k]].stiffness, d->part[d->own[k]].unknown, width, parent);
  return d->ranks > 1 ? merge_ranks(system->arena.context, nodes, parent) : CONTACT_OK;
}
