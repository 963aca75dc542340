#include "linalg/direct/constraint_substitution.h"

/* A coefficient that is this fraction of what was added to it has cancelled. */
static const double CANCELLED = 1e-11;

/* An equation is spent if no more than this fraction of it is left. */
static const double SPENT = 1e-10;

contact_status ct_terms_add(ct_arena *arena, ct_terms *terms, int32_t unknown, double coefficient) {
  RESERVE(arena, terms->term, terms->count + 1);
  terms->term[terms->count++] = (ct_term){unknown, coefficient};
  return CONTACT_OK;
}

contact_status ct_substitution_begin(ct_arena *arena, int32_t unknowns, const double *size,
                                     ct_substitution *s) {
  *s = (ct_substitution){.arena = arena, .size = size};
  NEW(arena, s->rule_of, unknowns);
  NEW(arena, s->slot, unknowns);
  for (int32_t j = 0; j < unknowns; j++) s->rule_of[j] = -1;
  return CONTACT_OK;
}

static contact_status accumulate(ct_substitution *s, int32_t unknown, double coefficient) {
  if (s->slot[unknown] == 0) {
    RESERVE(s->arena, s->gross, s->row.count + 1);
    s->gross[s->row.count] = 0;
    TRY(ct_terms_add(s->arena, &s->row, unknown, 0));
    s->slot[unknown] = s->row.count;
  }
  s->row.term[s->slot[unknown] - 1].coefficient += coefficient;
  s->gross[s->slot[unknown] - 1] += fabs(coefficient);
  return CONTACT_OK;
}

/* The term whose unknown was eliminated first, or -1. A rule names only unknowns that were
 * eliminated after it, so in this order none comes back. */
static int32_t earliest_eliminated(const ct_substitution *s) {
  int32_t found = -1;
  int32_t earliest = s->rules;
  for (int32_t k = 0; k < s->row.count; k++) {
    const int32_t rule = s->rule_of[s->row.term[k].unknown];
    if (rule < 0 || rule >= earliest || s->row.term[k].coefficient == 0) continue;
    earliest = rule;
    found = k;
  }
  return found;
}

/* Puts `terms` into `row`, with every rule applied. `*scale` is the size of its largest part. */
static contact_status expand(ct_substitution *s, const ct_terms *terms, double *scale) {
  s->row.count = 0;
  for (int32_t k = 0; k < terms->count; k++)
    TRY(accumulate(s, terms->term[k].unknown, terms->term[k].coefficient));
  for (int32_t k = earliest_eliminated(s); k >= 0; k = earliest_eliminated(s)) {
    const ct_term replaced = s->row.term[k];
    const ct_terms *rule = &s->rule[s->rule_of[replaced.unknown]];
    s->row.term[k].coefficient = 0;
    for (int32_t i = 0; i < rule->count; i++)
      TRY(accumulate(s, rule->term[i].unknown, replaced.coefficient * rule->term[i].coefficient));
  }
  int32_t kept = 0;
  *scale = 0;
  for (int32_t k = 0; k < s->row.count; k++) {
    const ct_term term = s->row.term[k];
    s->slot[term.unknown] = 0;
    *scale = fmax(*scale, s->gross[k] * s->size[term.unknown]);
    if (fabs(term.coefficient) > CANCELLED * s->gross[k]) s->row.term[kept++] = term;
  }
  s->row.count = kept;
  return CONTACT_OK;
}

static double coefficient_of(const ct_terms *terms, int32_t unknown) {
  double sum = 0;
  for (int32_t k = 0; k < terms->count; k++)
    sum += terms->term[k].unknown == unknown ? terms->term[k].coefficient : 0;
  return sum;
}

/* The preferred unknown if the rules have not worn it down, or else the largest term; -1 if that is
 * round-off. */
static int32_t choose_pivot(const ct_substitution *s, const ct_terms *equation, int32_t preferred,
                            double scale) {
  const double given = fabs(coefficient_of(equation, preferred));
  if (given > 0 && fabs(coefficient_of(&s->row, preferred)) > given / 2) return preferred;
  int32_t pivot = -1;
  double largest = SPENT * scale;
  for (const ct_term *term = s->row.term; term < s->row.term + s->row.count; term++) {
    if (fabs(term->coefficient) * s->size[term->unknown] <= largest) continue;
    largest = fabs(term->coefficient) * s->size[term->unknown];
    pivot = term->unknown;
  }
  return pivot;
}

/* Stores `factor` times the row, without one unknown. */
static contact_status store(const ct_substitution *s, double factor, int32_t without,
                            ct_terms *rule) {
  rule->count = 0;
  for (int32_t k = 0; k < s->row.count; k++) {
    const ct_term term = s->row.term[k];
    if (term.unknown != without)
      TRY(ct_terms_add(s->arena, rule, term.unknown, factor * term.coefficient));
  }
  return CONTACT_OK;
}

contact_status ct_substitution_add(ct_substitution *s, const ct_terms *equation, int32_t preferred,
                                   bool *independent) {
  double scale = 0;
  TRY(expand(s, equation, &scale));
  const int32_t pivot = choose_pivot(s, equation, preferred, scale);
  *independent = pivot >= 0;
  if (pivot < 0) return CONTACT_OK;
  RESERVE(s->arena, s->rule, s->rules + 1);
  s->rule[s->rules] = (ct_terms){0};
  TRY(store(s, -1 / coefficient_of(&s->row, pivot), pivot, &s->rule[s->rules]));
  s->rule_of[pivot] = s->rules++;
  return CONTACT_OK;
}

contact_status ct_substitution_finish(ct_substitution *s) {
  for (int32_t r = s->rules - 1; r >= 0; r--) {
    double scale = 0;
    TRY(expand(s, &s->rule[r], &scale));
    TRY(store(s, 1, -1, &s->rule[r]));
  }
  return CONTACT_OK;
}
