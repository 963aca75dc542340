/* The search directions: the stiffness k that each side of a link is given. */
#include "solver/latin/latin.h"
#include "system/substructures/team.h"

/* Factors on k. The macro problem takes the long waves off the ties, which may then be stiffer. */
static const double PLAIN_SEARCH = 0.6;
static const double TIE_SEARCH = 2;

/* The copies of an unknown share it by their stiffness. */
static contact_status find_shares(ct_arena *arena, const ct_latin_state *l) {
  SCOPE(scratch, l->context);
  const contact_problem *p = l->problem;
  double *sum = NULL;
  NEW(scratch, sum, p->system->unknowns);
  for (int32_t i = 0; i < l->owned; i++) {
    ct_substructure *s = &l->own[i];
    NEW(arena, s->share, s->part->count);
    NEW(arena, s->load, s->part->count);
    NEW(arena, s->u, s->part->count);
    for (int32_t j = 0; j < s->part->count; j++)
      sum[s->part->unknown[j]] += s->share[j] = ct_latin_diagonal(p, s->part, j);
  }
  TRY(ct_team_sum(scratch->context, p->system->unknowns, sum));
  FOR_OWN(s, l) {
    for (int32_t j = 0; j < s->part->count; j++) s->share[j] /= sum[s->part->unknown[j]];
  }
  return CONTACT_OK;
}

/* k as a fraction of the stiffness next to a side. A substructure that is n nodes across resists
 * the shortest waves on its boundary with that stiffness, and the longest with 1 / n of it. The
 * geometric mean reflects both least. */
static double search_fraction(const ct_latin_state *l, const ct_part *part, const ct_side *side) {
  const double d = l->problem->system->dimension;
  const bool balanced = side->link >= l->problem->points && l->options.scales == 2;
  const double factor = balanced ? TIE_SEARCH : PLAIN_SEARCH;
  return l->options.search * factor / sqrt(pow(part->count / d, 1 / d));
}

/* Scales a side's columns by the root of k, and returns 1 / k. */
static double scale_side(const contact_problem *p, ct_substructure *s, const ct_side *side,
                         double fraction) {
  ct_sparse *c = &s->columns;
  double compliance = 0;
  for (int32_t slot = side->slot; slot < side->slot + side->rows; slot++) {
    double sum = 0;
    FOR_ENTRIES(k, c, slot) {
      if (side->link < p->points) c->value[k] *= s->share[c->row[k]];
      sum += c->value[k] * c->value[k] / ct_latin_diagonal(p, s->part, c->row[k]);
    }
    compliance = fmax(compliance, sum / fraction);
  }
  for (int64_t k = c->start[side->slot]; k < c->start[side->slot + side->rows]; k++)
    c->value[k] /= sqrt(compliance);
  return compliance;
}

/* The sides of a link act as springs in series. */
contact_status ct_latin_direct(ct_arena *arena, const ct_latin_state *l) {
  TRY(find_shares(arena, l));
  FOR_OWN(s, l) {
    FOR_SIDES(side, s) {
      side->weight = sqrt(scale_side(l->problem, s, side, search_fraction(l, s->part, side)));
      l->force[s->first + side->slot] = side->weight;
    }
  }
  TRY(ct_latin_add_up(l, l->force, l->force));
  FOR_OWN(s, l) {
    FOR_SIDES(side, s) {
      side->scale = 1 / sqrt(l->total[2 * side->row]);
      side->weight *= side->scale;
    }
  }
  return CONTACT_OK;
}
