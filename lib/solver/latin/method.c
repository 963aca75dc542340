/* The LATIN iteration: its options, its start, its measure of error, and its result. */
#include "solver/method.h"
#include "linalg/dense.h"
#include "solver/latin/latin.h"
#include "system/local_law.h"
#include "system/substructures/team.h"

/* The iteration stalls if a span of iterations does not cut the residual to this fraction. Each
 * stall makes the next span longer. */
static const double HEADWAY = 0.2;
enum { FIRST_SPAN = 20, LONGER = 2 };

/* The interface forces stand for at most this multiple of the loads and the contact forces. */
static const double LEVERAGE = 10;

/* `report` holds the problem's forces, its gaps, and then these sums of squares. */
enum { MISMATCH, CARRIED, SUMS };

static const contact_option OPTIONS[] = {
    {"substructures", "how many parts a mesh is cut into; 0 chooses", CONTACT_OPTION_INTEGER, 0, 0,
     1e6, NULL},
    {"partition", "whether the cuts follow only the coordinates, or the mesh's regions first",
     CONTACT_OPTION_CHOICE, 0, 0, 0, "coordinates|regions"},
    {"interface_forces", "between substructures: at the nodes, or constant on each face",
     CONTACT_OPTION_CHOICE, 0, 0, 0, "nodal|constant"},
    {"scales", "2 balances the macro forces of all interfaces in each iteration",
     CONTACT_OPTION_INTEGER, 2, 1, 2, NULL},
    {"anderson", "how many iterates the acceleration combines; 0 turns it off",
     CONTACT_OPTION_INTEGER, 40, 0, 1000, NULL},
    {"relaxation", "the fraction of each new iterate that is kept", CONTACT_OPTION_REAL, 0.8, 0.01,
     1, NULL},
    {"search_direction", "a factor on the automatic stiffness of the interfaces",
     CONTACT_OPTION_REAL, 1, 1e-4, 1e4, NULL}};

ct_latin_options ct_latin_options_of(const contact_options *options) {
  return (ct_latin_options){
      .substructures = (int32_t)contact_options_value(options, "substructures"),
      .by_region = contact_options_value(options, "partition") == 1,
      .constant_forces = contact_options_value(options, "interface_forces") == 1,
      .scales = (int32_t)contact_options_value(options, "scales"),
      .memory = (int32_t)contact_options_value(options, "anderson"),
      .relaxation = contact_options_value(options, "relaxation"),
      .search = contact_options_value(options, "search_direction")};
}

/* Adds `factor` times the motion that the problem's displacements give a substructure's slots. */
static void add_motion(const contact_problem *p, const ct_substructure *s, double factor,
                       double *x) {
  const ct_sparse *c = &s->columns;
  for (int32_t slot = 0; slot < s->slots; slot++) {
    FOR_ENTRIES(k, c, slot)
      x[s->first + slot] += factor * c->value[k] * p->displacement[s->part->unknown[c->row[k]]];
  }
}

/* Reads the loads, and starts from the last solution, which may have lost a rigid motion since. */
static contact_status start(void *data, int32_t index, ct_arena *arena) {
  (void)arena;
  const ct_latin_state *l = data;
  const contact_system *system = l->problem->system;
  const ct_substructure *s = &l->own[index];
  for (int32_t j = 0; j < s->part->count; j++) {
    s->load[j] = s->share[j] * system->load[s->part->unknown[j]];
    s->u[j] = system->prescribed[s->part->unknown[j]];
  }
  if (ct_norm(s->part->count, s->u) > 0)
    ct_sparse_multiply_symmetric(&s->part->stiffness, -1, s->u, s->load);
  if (s->origin) ZERO(s->origin, s->part->count);
  ZERO(l->offset + s->first, s->slots);
  COPY(l->x + s->first, l->start + s->first, s->slots);
  add_motion(l->problem, s, 1, l->x);
  return CONTACT_OK;
}

static void report_side(const ct_latin_state *l, const ct_side *side, int32_t slot) {
  const contact_problem *p = l->problem;
  double *sum = l->report + 2 * p->rows;
  for (int32_t row = side->row; row < side->row + side->rows; row++, slot++) {
    const double force = l->force[slot];
    const double excess = force - side->weight * l->total[2 * row];
    const double jump = side->weight * l->total[2 * row + 1];
    sum[MISMATCH] += excess * excess + (row < p->rows ? 0 : jump * jump);
    sum[CARRIED] += force * force;
    if (row >= p->rows) continue;
    l->report[row] += side->weight * force * side->scale;
    l->report[p->rows + row] += side->weight * l->motion[slot] / side->scale;
  }
}

/* A compliant point whose rows the supports all decide is in no substructure, and needs none. */
static void report_held_points(const contact_problem *p, double *force) {
  static const double rigid[3] = {0};
  for (int32_t i = 0; i < p->points; i++) {
    const ct_law *law = &p->law[i];
    const int32_t row = p->first[i];
    double gap[3];
    if (p->constraints.start[row] < p->constraints.start[row + law->rows]) continue;
    ct_local_normal(law, 0, p->initial_gap[row], force + row, gap);
    ct_local_shear(law->rows - 1, ct_law_bound(law, force[row]), rigid, p->initial_gap + row + 1,
                   force + row + 1, gap + 1);
  }
}

/* The mismatch of the interfaces counts in proportion to the forces that they carry, as the
 * contact's residual does. Otherwise the tolerance would tighten with their number. */
static contact_status submit(const ct_latin_state *l, bool *stop) {
  contact_problem *p = l->problem;
  double *gap = l->report + p->rows;
  const double *sum = gap + p->rows;
  ZERO(l->report, 2 * p->rows + SUMS);
  FOR_OWN(s, l) {
    for (int32_t k = 0; k < s->sides; k++) report_side(l, &s->side[k], s->first + s->side[k].slot);
  }
  TRY(ct_team_sum(l->context, 2 * p->rows + SUMS, l->report));
  report_held_points(p, l->report);
  ct_axpy(p->rows, 1, p->initial_gap, gap);
  const double reference = fmax(ct_norm(p->rows, l->report), p->reference);
  const double carried = fmin(sqrt(sum[CARRIED]), LEVERAGE * (p->load_norm + reference));
  double mismatch = sqrt(sum[MISMATCH]);
  if (reference > 0 && carried > reference) mismatch *= reference / carried;
  return ct_problem_submit(p, l->report, gap, mismatch, stop);
}

/* Each substructure is strained by its own displacements: their mean would add false forces
 * wherever the interfaces leave a jump. */
static contact_status internal_forces(void *state, double *forces, double *energy) {
  const ct_latin_state *l = state;
  const contact_system *system = l->problem->system;
  ZERO(forces, system->unknowns);
  *energy = 0;
  FOR_OWN(s, l) {
    const ct_part *part = s->part;
    for (int32_t j = 0; j < part->count; j++) s->u[j] += system->prescribed[part->unknown[j]];
    ZERO(s->load, part->count);
    ct_sparse_multiply_symmetric(&part->stiffness, 1, s->u, s->load);
    for (int32_t j = 0; j < part->count; j++) forces[part->unknown[j]] += s->load[j];
    *energy += ct_dot(part->count, s->u, s->load) / 2;
  }
  TRY(ct_team_sum(l->context, 1, energy));
  return ct_team_sum(l->context, system->unknowns, forces);
}

static contact_status keep_solution(ct_latin_state *l) {
  contact_problem *p = l->problem;
  TRY(ct_latin_expand(l));
  ZERO(p->displacement, p->system->unknowns);
  FOR_OWN(s, l) {
    if (s->origin) ct_axpy(s->part->count, 1, s->origin, s->u);
    for (int32_t j = 0; j < s->part->count; j++)
      p->displacement[s->part->unknown[j]] += s->share[j] * s->u[j];
  }
  TRY(ct_team_sum(l->context, p->system->unknowns, p->displacement));
  p->displacement_known = true;
  p->internal_forces = internal_forces;
  COPY(l->start, l->force, l->slots);
  FOR_OWN(s, l) {
    ct_sparse_multiply_transposed(&s->columns, 1, s->u, l->start + s->first);
    add_motion(p, s, -1, l->start);
  }
  return CONTACT_OK;
}

/* A mix of the last steps assumes an affine map, and contact is affine only while no state changes.
 * So one that makes things much worse is replaced by the plain step. */
static contact_status step(ct_latin_state *l) {
  static const double worse = 3;
  ct_axpy(l->slots, l->options.relaxation, l->change, l->x);
  if (!l->anderson) return CONTACT_OK;
  double square = ct_dot(l->slots, l->change, l->change);
  TRY(ct_team_sum(l->context, 1, &square));
  const bool mixed = ct_anderson_has_mixed(l->anderson);
  if (mixed && !(sqrt(square) <= worse * l->least_change)) {
    ct_anderson_retreat(l->anderson, l->x);
    return CONTACT_OK;
  }
  l->least_change = mixed ? fmin(l->least_change, sqrt(square)) : sqrt(square);
  return ct_anderson_mix(l->anderson, l->change, l->change, l->x);
}

/* Only the accelerated method is watched, so that the other stays that of the paper. */
static contact_status iterate(ct_latin_state *l) {
  const contact_problem *p = l->problem;
  int32_t since = 0;
  if (l->anderson) ct_anderson_reset(l->anderson);
  for (int32_t span = FIRST_SPAN;;) {
    bool stop = true;
    TRY(ct_latin_linear_stage(l));
    TRY(ct_latin_local_stage(l));
    TRY(submit(l, &stop));
    if (stop) return CONTACT_OK;
    const int32_t recent = p->submitted - span;
    if (!l->anderson || p->submitted - since < span + span / 2 ||
        ct_problem_least_residual(p, recent, p->submitted) <
            HEADWAY * ct_problem_least_residual(p, recent - span / 2, recent)) {
      TRY(step(l));
      continue;
    }
    TRY(ct_latin_move_origin(l));
    TRY(ct_latin_redirect(l));
    ct_anderson_reset(l->anderson);
    since = p->submitted;
    span += LONGER;
  }
}

static contact_status solve(contact_problem *problem, const contact_options *options, void *state) {
  (void)options;
  ct_latin_state *l = state;
  const bool cold = ct_norm(problem->rows, problem->start_force) == 0 &&
                    ct_norm(problem->system->unknowns, problem->displacement) == 0;
  if (cold) ZERO(l->start, l->slots);
  if (!l->is_factored) TRY(ct_latin_factor(l));
  TRY(ct_thread_pool_run(&l->pool, NULL, start, l));
  TRY(iterate(l));
  const bool converged = ct_problem_last_residual(problem) <= problem->settings.tolerance;
  return converged ? keep_solution(l) : CONTACT_OK;
}

static contact_status find_decomposition(ct_arena *arena, ct_latin_state *l) {
  const contact_system *system = l->problem->system;
  l->decomposition = system->decomposition;
  if (l->decomposition) return CONTACT_OK;
  TRY(ct_decomposition_of_bodies(arena, system, &l->decomposition));
  if (l->options.substructures > l->decomposition->count) {
    contact_context_log(
        arena->context, CONTACT_LOG_NOTE,
        "an assembled stiffness cannot be cut, so its bodies are the substructures");
  }
  return CONTACT_OK;
}

static contact_status setup(contact_problem *problem, const contact_options *options,
                            void **state) {
  SCOPE(arena, problem->arena.context);
  ct_latin_state *l = NULL;
  NEW(arena, l, 1);
  *l = (ct_latin_state){.context = arena->context,
                        .problem = problem,
                        .factors.context = arena->context,
                        .options = ct_latin_options_of(options)};
  TRY(find_decomposition(arena, l));
  l->owned = l->decomposition->owned;
  NEW(arena, l->own, l->owned);
  TRY(ct_latin_link(arena, l));
  double **const vectors[] = {&l->x, &l->force, &l->motion, &l->change, &l->offset, &l->start};
  for (int32_t v = 0; v < COUNT_OF(vectors); v++) NEW(arena, *vectors[v], l->slots);
  NEW(arena, l->report, 2 * problem->rows + SUMS);
  const ct_anderson_shape shape = {l->slots, l->slots, l->options.memory, .ridge = 1e-12,
                                   .sum = ct_team_sum};
  if (shape.depth > 0) TRY(ct_anderson_create(arena, shape, &l->anderson));
  TRY(ct_latin_direct(arena, l));
  NEW(arena, l->softness, problem->points);
  for (int32_t i = 0; i < problem->points; i++) l->softness[i] = 1;
  TRY(ct_defer(arena, ct_arena_release, &l->factors));
  l->arena = ct_arena_move(arena);
  *state = l;
  return CONTACT_OK;
}

const contact_method ct_latin_method = {
    .size = sizeof(contact_method),
    .name = "latin",
    .summary = "LATIN on substructures, with one scale or two, on threads and on MPI",
    .abilities = CT_EVERY_LAW | CT_EVERY_DIMENSION | CONTACT_CAN_STIFFNESS,
    .max_iterations = 10000,
    .option_count = COUNT_OF(OPTIONS),
    .options = OPTIONS,
    .setup = setup,
    .solve = solve,
    .destroy = ct_arena_release};
