/* Takes the supports out of a system, and scales it. */
#include "system/problem.h"

#include "linalg/dense.h"
#include "system/rigid/free_motions.h"
#include "system/rigid/offset.h"
#include "system/stiffness.h"

/* r as a fraction of the stiffness next to a point. The answer does not depend on it. */
static const double AUGMENTATION = 0.2;

/* No element's diagonal entry is this many times the stiffest coupling. */
static const double DIAGONAL_RATIO = 100;

/* The share of a motion of the data, as of a support or across a gap, that counts in `peak`. */
static const double MOTION_SHARE = 1e-3;

/* Coulomb friction needs a normal force; the other laws act through any row. A compliance gives
 * way to the supports, so it needs no free row. */
static bool can_carry_force(const contact_system *system, int32_t point) {
  if (system->law[point].stiffness > 0) return true;
  const contact_law_kind kind = system->law[point].kind;
  const int32_t rows = kind == CONTACT_TIED || kind == CONTACT_TRESCA ? system->dimension : 1;
  for (int32_t k = 0; k < rows; k++) {
    if (!ct_system_holds_row(system, system->dimension * point + k)) return true;
  }
  return false;
}

static contact_status choose_points(ct_arena *arena, const bool *dormant, contact_problem *p) {
  const contact_system *system = p->system;
  NEW(arena, p->first, system->points + 1);
  NEW(arena, p->source, system->points);
  for (int32_t s = 0; s < system->points; s++) {
    if ((dormant && dormant[s]) || !can_carry_force(system, s)) continue;
    p->source[p->points++] = s;
    p->rows += ct_law_scaled(&system->law[s], system->dimension, 1, 1).rows;
    p->first[p->points] = p->rows;
  }
  return CONTACT_OK;
}

/* Replaces zeros by the mean of the others, or by 1. */
static void fill_zeros(int32_t count, double *values) {
  double sum = 0;
  int32_t others = 0;
  for (int32_t i = 0; i < count; i++) {
    sum += values[i];
    others += values[i] > 0;
  }
  for (int32_t i = 0; i < count && others < count; i++) {
    if (values[i] == 0) values[i] = others > 0 ? sum / others : 1;
  }
}

/* How far a unit force moves one row. With a stiffness, the nodes on both sides act as springs in
 * series, so the softer body decides. */
static double row_compliance(const contact_problem *p, int32_t column) {
  const contact_system *system = p->system;
  if (system->condensed) return ct_sparse_at(&system->flexibility, column, column);
  if (ct_system_holds_row(system, column)) return 0;
  const ct_sparse *h = &system->constraints;
  double sum = 0;
  FOR_ENTRIES(k, h, column) {
    if (!system->fixed[h->row[k]]) sum += h->value[k] * h->value[k] / p->diagonal[h->row[k]];
  }
  return sum / AUGMENTATION;
}

static contact_status choose_scales(ct_arena *arena, contact_problem *p) {
  const contact_system *system = p->system;
  NEW(arena, p->diagonal, system->unknowns);
  NEW(arena, p->scale, p->points);
  TRY(ct_stiffness_diagonal(system, p->diagonal));
  TRY(ct_stiffness_coupling(system, p->diagonal, &p->stiffest));
  p->stiffest = p->stiffest > 0 ? DIAGONAL_RATIO * p->stiffest : (double)INFINITY;
  fill_zeros(system->unknowns, p->diagonal);
  NEW(arena, p->compliance, system->unknowns);
  for (int32_t j = 0; j < system->unknowns; j++)
    p->compliance[j] = MIN(1, p->stiffest / p->diagonal[j]) / p->diagonal[j] / AUGMENTATION;
  for (int32_t i = 0; i < p->points; i++) {
    double softest = 0;
    for (int32_t k = 0; k < p->first[i + 1] - p->first[i]; k++) {
      softest = fmax(softest, row_compliance(p, system->dimension * p->source[i] + k));
    }
    p->scale[i] = softest;
  }
  fill_zeros(p->points, p->scale);
  for (int32_t i = 0; i < p->points; i++) p->scale[i] = 1 / sqrt(p->scale[i]);
  return CONTACT_OK;
}

/* Puts one column of H or W, scaled. A condensed system keeps every point, so its point numbers
 * are the problem's. */
static void put_column(const contact_problem *p, int32_t point, int32_t component, ct_sparse *out) {
  const contact_system *system = p->system;
  const ct_sparse *from = system->condensed ? &system->flexibility : &system->constraints;
  const int32_t column = system->dimension * p->source[point] + component;
  if (ct_system_holds_row(system, column)) return;
  FOR_ENTRIES(k, from, column) {
    int32_t row = from->row[k];
    double value = from->value[k] * p->scale[point];
    if (system->condensed) {
      const int32_t other = row / system->dimension;
      row = p->first[other] + row % system->dimension;
      value *= row < p->first[other + 1] ? p->scale[other] : 0;
    } else if (system->fixed[row]) {
      continue;
    }
    if (value != 0) ct_sparse_put(out, row, p->first[point] + component, value);
  }
}

static contact_status scale_matrix(ct_arena *arena, contact_problem *p) {
  const bool condensed = p->system->condensed;
  ct_sparse *out = condensed ? &p->flexibility : &p->constraints;
  TRY(ct_sparse_begin(arena, condensed ? p->rows : p->system->unknowns, p->rows, out));
  for (int32_t pass = 0; pass < 2; pass++) {
    if (pass == 1) TRY(ct_sparse_allocate(arena, out));
    for (int32_t i = 0; i < p->points; i++) {
      for (int32_t k = 0; k < p->first[i + 1] - p->first[i]; k++) put_column(p, i, k, out);
    }
  }
  return CONTACT_OK;
}

contact_status ct_problem_create(const contact_system *system, const ct_settings *settings,
                                 const bool *dormant, contact_problem **out) {
  SCOPE(arena, system->arena.context);
  contact_problem *p = NULL;
  NEW(arena, p, 1);
  *p = (contact_problem){.system = system, .revision = system->revision, .settings = *settings};
  TRY(choose_points(arena, dormant, p));
  TRY(choose_scales(arena, p));
  TRY(scale_matrix(arena, p));
  NEW(arena, p->law, p->points);
  NEW(arena, p->load, system->unknowns);
  NEW(arena, p->displacement, system->unknowns);
  double **const vectors[] = {&p->initial_gap, &p->force, &p->gap, &p->start_force,
                              &p->start_motion};
  for (int32_t v = 0; v < COUNT_OF(vectors); v++) NEW(arena, *vectors[v], p->rows);
  TRY(ct_bodies_find(arena, p, &p->bodies));
  TRY(ct_bodies_meet_contact(arena, p, p->bodies));
  TRY(ct_free_motions_find(arena, p, &p->free_motions));
  p->arena = ct_arena_move(arena);
  *out = p;
  return CONTACT_OK;
}

void ct_problem_destroy(contact_problem *problem) {
  if (problem) ct_arena_close(&problem->arena);
}

/* The gap of one row with only the prescribed displacements applied. Where they decide a row that
 * would forbid that motion, they win. */
static double initial_gap(const contact_problem *p, int32_t point, int32_t component) {
  const contact_system *system = p->system;
  const int32_t column = system->dimension * p->source[point] + component;
  double gap = system->gap[column];
  if (system->condensed) return gap;
  double size = fabs(gap);
  FOR_ENTRIES(k, &system->constraints, column) {
    const double term =
        system->constraints.value[k] * system->prescribed[system->constraints.row[k]];
    gap += term;
    size += fabs(term);
  }
  const int32_t row = p->first[point] + component;
  if (p->constraints.start[row + 1] > p->constraints.start[row]) return gap;
  const ct_law *law = &p->law[point];
  const bool rigid = component == 0 ? !law->compliant : law->kind == CONTACT_TIED;
  return rigid || fabs(gap) < 1e-12 * size ? 0 : gap;
}

/* Where the supports decide the overlap of a compliance, its force is known. Solvers get a linear
 * spring of unit stiffness with that force, since no body softens the true law, and a stiff one
 * would hide an error of the force from the residual. */
static void replace_held_compliance(contact_problem *p, int32_t point) {
  ct_law *law = &p->law[point];
  double *gap = &p->initial_gap[p->first[point]];
  if (!law->compliant || !ct_system_holds_row(p->system, p->system->dimension * p->source[point]))
    return;
  if (*gap < 0) *gap = -law->stiffness * pow(-*gap, law->exponent);
  law->stiffness = law->exponent = 1;
  /* Likewise, of a slip that they decide only the direction counts: it becomes as large as the
   * shear. */
  const int64_t *start = p->constraints.start + p->first[point];
  const double slip = ct_norm(law->rows - 1, gap + 1);
  const double shear = law->bound + law->friction * fmax(-*gap, 0);
  if (start[0] == start[law->rows] && slip > 0 && slip < shear)
    ct_scale(law->rows - 1, shear / slip, gap + 1);
}

static contact_status update_load(contact_problem *p) {
  const contact_system *system = p->system;
  const bool moved = ct_norm(system->unknowns, system->prescribed) > 0;
  if (moved) TRY(ct_stiffness_multiply(system, system->prescribed, p->load));
  for (int32_t j = 0; j < system->unknowns; j++)
    p->load[j] = system->fixed[j] ? 0 : system->load[j] - (moved ? p->load[j] : 0);
  p->load_norm = ct_problem_force_norm(p, p->load);
  p->peak = fmax(p->peak,
                 moved ? fmin(p->load_norm, ct_problem_force_norm(p, system->load)) : p->load_norm);
  if (moved) p->peak = fmax(p->peak, MOTION_SHARE * ct_problem_motion_norm(p, system->prescribed));
  return CONTACT_OK;
}

contact_status ct_problem_update(contact_problem *problem) {
  contact_problem *p = problem;
  const contact_system *system = p->system;
  for (int32_t i = 0; i < p->points; i++) {
    const int32_t s = p->source[i];
    p->law[i] = ct_law_scaled(&system->law[s], system->dimension, system->area[s], p->scale[i]);
    for (int32_t k = 0; k < p->law[i].rows; k++) {
      p->initial_gap[p->first[i] + k] = p->scale[i] * initial_gap(p, i, k);
    }
    replace_held_compliance(p, i);
  }
  ct_offset_open(p, 1, p->bodies->offset, p->initial_gap);
  p->submitted = 0;
  p->displacement_known = false;
  p->updates++;
  return update_load(p);
}

void ct_problem_note_start(contact_problem *problem) {
  contact_problem *p = problem;
  ZERO(p->force, p->rows);
  const double overlap = ct_problem_residual(p, p->force, p->initial_gap, NULL, NULL, NULL);
  const double motion = overlap + ct_norm(p->rows, p->start_motion);
  p->peak = fmax(p->peak, fmax(ct_norm(p->rows, p->start_force), MOTION_SHARE * motion));
}

double ct_problem_force_norm(const contact_problem *problem, const double *forces) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int32_t j = 0; j < problem->system->unknowns; j++)
    sum += ct_problem_force_square(problem, j, forces[j]);
  return sqrt(sum);
}

double ct_problem_motion_norm(const contact_problem *problem, const double *u) {
  double sum = 0;
  for (int32_t j = 0; j < problem->system->unknowns; j++)
    sum += u[j] * u[j] * MIN(problem->diagonal[j], problem->stiffest);
  return sqrt(sum * AUGMENTATION);
}

contact_context *contact_problem_context(const contact_problem *problem) {
  return problem->arena.context;
}

int32_t contact_problem_rows(const contact_problem *problem) { return problem->rows; }

int32_t contact_problem_points(const contact_problem *problem) { return problem->points; }

int32_t contact_problem_first_row(const contact_problem *problem, int32_t point) {
  return problem->first[point];
}
