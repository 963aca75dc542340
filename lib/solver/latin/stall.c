/* What is done when the iteration stalls. */
#include "linalg/dense.h"
#include "solver/latin/latin.h"

static const double SOFTEST = 1e-7;

/* New factors are worth their price if some k is wrong by this factor. */
static const double WRONG = 10;

/* Gives u a new zero, at which the substructure is in equilibrium with `force`. */
static void balance_at_origin(const ct_latin_state *l, const ct_substructure *s) {
  ZERO(s->load, s->part->count);
  ct_sparse_multiply(&s->columns, -1, l->force + s->first, s->load);
  ct_sparse_multiply(&s->columns, -1, l->offset + s->first, s->load);
  for (int32_t k = s->first; k < s->first + s->slots; k++)
    l->x[k] = l->force[k] + l->offset[k] + l->options.relaxation * l->change[k];
}

/* Of the motions so far only each row's sum matters, and its sides share that as their offsets. */
contact_status ct_latin_move_origin(ct_latin_state *l) {
  TRY(ct_latin_expand(l));
  FOR_OWN(s, l) {
    if (!s->origin) NEW(&l->arena, s->origin, s->part->count);
    ct_axpy(s->part->count, 1, s->u, s->origin);
    FOR_SIDES(side, s) {
      for (int32_t r = 0; r < side->rows; r++)
        l->offset[s->first + side->slot + r] = side->weight * l->total[2 * (side->row + r) + 1];
    }
    balance_at_origin(l, s);
  }
  return CONTACT_OK;
}

/* The spring that a typical force would stretch across the point's gap. */
static double wanted_softness(const contact_problem *p, int32_t point, double typical) {
  const double gap = p->gap[p->first[point]];
  const ct_law *law = &p->law[point];
  if (law->kind == CONTACT_TIED || law->bound > 0 || !(gap > typical)) return 1;
  return fmax(typical / gap, SOFTEST);
}

/* Multiplies a side's k by the square of `root`, and keeps its forces and motions as they are. */
static void rescale(const ct_latin_state *l, const ct_substructure *s, ct_side *side, double root) {
  side->scale *= root;
  for (int32_t slot = side->slot; slot < side->slot + side->rows; slot++) {
    const int32_t k = s->first + slot;
    FOR_ENTRIES(e, &s->columns, slot) s->columns.value[e] *= root;
    l->force[k] /= root;
    l->start[k] /= root;
    l->offset[k] *= root;
    l->change[k] = 0; /* It belongs to the old direction. */
  }
}

contact_status ct_latin_redirect(ct_latin_state *l) {
  const contact_problem *p = l->problem;
  const double typical = fmax(ct_norm(p->rows, p->force), p->load_norm) / sqrt(p->points);
  bool worth_it = false;
  for (int32_t i = 0; i < p->points; i++) {
    const double ratio = wanted_softness(p, i, typical) / l->softness[i];
    worth_it = worth_it || ratio > WRONG || ratio < 1 / WRONG;
  }
  if (!worth_it) return CONTACT_OK;
  FOR_OWN(s, l) {
    FOR_SIDES(side, s) {
      if (side->link >= p->points) continue;
      rescale(l, s, side, sqrt(wanted_softness(p, side->link, typical) / l->softness[side->link]));
    }
    balance_at_origin(l, s);
  }
  for (int32_t i = 0; i < p->points; i++) l->softness[i] = wanted_softness(p, i, typical);
  return ct_latin_factor(l);
}
