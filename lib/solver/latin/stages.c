/* The linear and the local stage. */
#include "linalg/dense.h"
#include "solver/latin/latin.h"
#include "system/substructures/team.h"

contact_status ct_latin_add_up(const ct_latin_state *l, const double *first, const double *second) {
  FOR_OWN(s, l) {
    FOR_SIDES(side, s)
    ZERO(l->total + 2 * side->row, 2 * side->rows);
  }
  FOR_OWN(s, l) {
    FOR_SIDES(side, s) {
      for (int32_t r = 0; r < side->rows; r++) {
        l->total[2 * (side->row + r)] += side->weight * first[s->first + side->slot + r];
        l->total[2 * (side->row + r) + 1] += side->weight * second[s->first + side->slot + r];
      }
    }
  }
  const ct_sparse *shared = &l->shared;
  const int64_t count = shared->start[shared->columns];
  for (int64_t k = 0; k < count; k++) shared->value[k] = l->total[shared->row[k]];
  TRY(ct_team_exchange(l->context, shared->start, shared->value, l->received));
  for (int64_t k = 0; k < count; k++) l->total[shared->row[k]] += l->received[k];
  return CONTACT_OK;
}

/* Solves (K + C C') u = load + C x. The load includes -C offset. */
static contact_status displace(const ct_substructure *s, const double *x) {
  COPY(s->u, s->load, s->part->count);
  ct_sparse_multiply(&s->columns, 1, x, s->u);
  return ct_cholesky_solve(s->factor, 1, s->u);
}

static contact_status solve_micro(void *data, int32_t index, ct_arena *arena) {
  (void)arena;
  const ct_latin_state *l = data;
  const ct_substructure *s = &l->own[index];
  double *force = l->force + s->first;
  double *motion = l->motion + s->first;
  TRY(displace(s, l->x + s->first));
  COPY(motion, l->offset + s->first, s->slots);
  ct_sparse_multiply_transposed(&s->columns, 1, s->u, motion);
  for (int32_t k = 0; k < s->slots; k++) force[k] = l->x[s->first + k] - motion[k];
  for (int64_t m = 0; m < s->modes; m++)
    s->macro[m] = ct_dot(s->slots, s->basis + m * s->slots, force);
  return CONTACT_OK;
}

/* The responses to the modes are stored, so the macro part needs no second solve. */
static contact_status add_macro(void *data, int32_t index, ct_arena *arena) {
  (void)arena;
  const ct_latin_state *l = data;
  const ct_substructure *s = &l->own[index];
  double *force = l->force + s->first;
  double *motion = l->motion + s->first;
  for (int64_t m = 0; m < s->modes; m++) {
    const double amplitude = l->amplitude[s->mode[m]];
    const double *basis = s->basis + m * s->slots;
    const double *response = s->response + m * s->slots;
    for (int32_t k = 0; k < s->slots; k++) {
      force[k] += amplitude * (basis[k] - response[k]);
      motion[k] += amplitude * response[k];
    }
  }
  for (int32_t k = 0; k < s->slots; k++) l->x[s->first + k] = force[k] + motion[k];
  return CONTACT_OK;
}

contact_status ct_latin_linear_stage(ct_latin_state *l) {
  TRY(ct_thread_pool_run(&l->pool, NULL, solve_micro, l));
  if (!l->macro) return CONTACT_OK;
  ZERO(l->amplitude, l->modes);
  FOR_OWN(s, l) {
    for (int32_t m = 0; m < s->modes; m++) l->amplitude[s->mode[m]] -= s->macro[m];
  }
  TRY(ct_team_sum(l->context, l->modes, l->amplitude));
  TRY(ct_cholesky_solve(l->macro, 1, l->amplitude));
  return ct_thread_pool_run(&l->pool, NULL, add_macro, l);
}

/* The force of a link that obeys its law and lies on the search direction. */
static void obey_law(const ct_latin_state *l, const ct_side *side, double force[3]) {
  const contact_problem *p = l->problem;
  const double *total = l->total + 2 * side->row;
  for (int32_t r = 0; r < side->rows; r++) force[r] = total[2 * r] - total[2 * r + 1];
  if (side->link >= p->points) return;
  ct_law law = p->law[side->link];
  law.bound /= side->scale;
  if (law.compliant) law.stiffness /= pow(side->scale, 1 + law.exponent);
  ct_axpy(side->rows, -side->scale, p->initial_gap + side->row, force);
  (void)ct_law_project(&law, force, force, NULL);
}

static contact_status solve_links(void *data, int32_t index, ct_arena *arena) {
  (void)arena;
  const ct_latin_state *l = data;
  const ct_substructure *s = &l->own[index];
  FOR_SIDES(side, s) {
    double force[3] = {0};
    obey_law(l, side, force);
    for (int32_t r = 0, k = s->first + side->slot; r < side->rows; r++, k++)
      l->change[k] = 2 * (side->weight * force[r] - l->force[k]);
  }
  return CONTACT_OK;
}

contact_status ct_latin_local_stage(ct_latin_state *l) {
  TRY(ct_latin_add_up(l, l->force, l->motion));
  return ct_thread_pool_run(&l->pool, NULL, solve_links, l);
}

static contact_status expand(void *data, int32_t index, ct_arena *arena) {
  (void)arena;
  const ct_latin_state *l = data;
  return displace(&l->own[index], l->x + l->own[index].first);
}

contact_status ct_latin_expand(ct_latin_state *l) {
  return l->macro ? ct_thread_pool_run(&l->pool, NULL, expand, l) : CONTACT_OK;
}
