#include "system/system.h"

#include <stdio.h>

#include "system/penalty.h"

contact_status ct_system_create(contact_context *context, int32_t dimension, int32_t unknowns,
                                int32_t points, contact_system **out) {
  SCOPE(arena, context);
  REQUIRE(context, (int64_t)unknowns + (int64_t)dimension * points < INT32_MAX,
          "the system has more than %d unknowns and forces", INT32_MAX);
  contact_system *system = NULL;
  NEW(arena, system, 1);
  *system = (contact_system){.dimension = dimension, .unknowns = unknowns, .points = points};
  NEW(arena, system->law, points);
  NEW(arena, system->area, points);
  NEW(arena, system->gap, dimension * points);
  NEW(arena, system->load, unknowns);
  NEW(arena, system->prescribed, unknowns);
  NEW(arena, system->fixed, unknowns);
  for (int32_t p = 0; p < points; p++) {
    system->law[p] = CONTACT_STRUCT(contact_law, .exponent = 1);
    system->area[p] = 1;
  }
  system->arena = ct_arena_move(arena);
  *out = system;
  return CONTACT_OK;
}

static contact_status check_components(contact_context *context, const char *what,
                                       int32_t dimension, int32_t columns) {
  REQUIRE(context, dimension == 2 || dimension == 3, "the dimension is %d; it must be 2 or 3",
          dimension);
  REQUIRE(context, columns % dimension == 0, "%s has %d columns; each point needs %d", what,
          columns, dimension);
  return CONTACT_OK;
}

contact_status ct_check_diagonal(contact_context *context, const char *what, const ct_sparse *a,
                                 const char *advice) {
  for (int32_t j = 0; j < a->columns; j++) {
    REQUIRE(context, ct_sparse_at(a, j, j) >= 0,
            "%s is not positive semi-definite: diagonal entry %d (from 0) is %g%s", what, j,
            ct_sparse_at(a, j, j), advice);
  }
  return CONTACT_OK;
}

contact_status ct_require_assembled(const contact_system *system, const char *purpose) {
  if (!system->decomposition) return CONTACT_OK;
  return FAIL(system->arena.context, CONTACT_ERROR_UNSUPPORTED,
              "%s needs an assembled stiffness, and this one is in substructures", purpose);
}

contact_status ct_constraints_import(ct_arena *arena, int32_t dimension, int32_t unknowns,
                                     const contact_matrix *theirs, ct_sparse *h) {
  TRY(ct_sparse_import(arena, "constraint matrix H", theirs, false, h));
  REQUIRE(arena->context, h->rows == unknowns,
          "H has %d rows, and K has %d; H needs one for each unknown", h->rows, unknowns);
  return check_components(arena->context, "H", dimension, h->columns);
}

contact_status contact_system_create(contact_context *context, int32_t dimension,
                                     const contact_matrix *stiffness,
                                     const contact_matrix *constraints, contact_system **out) {
  BEGIN_CREATE(context, out);
  SCOPE(matrices, context);
  ct_sparse k;
  ct_sparse h;
  TRY(ct_sparse_import(matrices, "stiffness K", stiffness, true, &k));
  TRY(ct_constraints_import(matrices, dimension, k.rows, constraints, &h));
  TRY(ct_check_diagonal(context, "K", &k, "; " CT_INDEFINITE_ADVICE));
  contact_system *system = NULL;
  TRY(ct_system_create(context, dimension, k.rows, h.columns / dimension, &system));
  ct_arena_adopt(&system->arena, matrices);
  system->stiffness = k;
  system->constraints = h;
  const contact_status status = ct_penalties_find(system);
  if (status == CONTACT_OK) *out = system;
  if (status != CONTACT_OK) contact_system_destroy(system);
  return status;
}

contact_status contact_system_create_condensed(contact_context *context, int32_t dimension,
                                               const contact_matrix *flexibility,
                                               contact_system **out) {
  BEGIN_CREATE(context, out);
  SCOPE(matrices, context);
  ct_sparse w;
  TRY(ct_sparse_import(matrices, "flexibility W", flexibility, false, &w));
  REQUIRE(context, w.rows == w.columns, "W is %d x %d; it must be square", w.rows, w.columns);
  TRY(check_components(context, "W", dimension, w.columns));
  TRY(ct_check_diagonal(context, "W", &w, ""));
  TRY(ct_system_create(context, dimension, 0, w.columns / dimension, out));
  ct_arena_adopt(&(*out)->arena, matrices);
  (*out)->condensed = true;
  (*out)->flexibility = w;
  return CONTACT_OK;
}

void contact_system_destroy(contact_system *system) {
  if (system) ct_arena_close(&system->arena);
}

contact_context *contact_system_context(const contact_system *system) {
  return system ? system->arena.context : NULL;
}

int32_t contact_system_dimension(const contact_system *system) {
  return system ? system->dimension : 0;
}

int32_t contact_system_unknowns(const contact_system *system) {
  return system ? system->unknowns : 0;
}

int32_t contact_system_points(const contact_system *system) { return system ? system->points : 0; }

contact_status ct_law_read(contact_context *context, const contact_law *theirs, contact_law *law) {
  TRY(ct_struct_read(context, "law", theirs, law, sizeof *law));
  REQUIRE(context, (uint32_t)law->kind <= CONTACT_TIED, "there is no law number %d", law->kind);
  const char *const names[] = {"friction coefficient", "Tresca shear bound", "compliance stiffness",
                               "compliance exponent"};
  const double values[] = {law->friction, law->shear_bound, law->stiffness, law->exponent};
  for (int32_t i = 0; i < COUNT_OF(values); i++) {
    REQUIRE(context, isfinite(values[i]) && values[i] >= 0,
            "the %s is %g; it must be finite and not negative", names[i], values[i]);
  }
  REQUIRE(context, law->friction == 0 || law->kind == CONTACT_COULOMB,
          "a friction coefficient needs the Coulomb law");
  REQUIRE(context, law->shear_bound == 0 || law->kind == CONTACT_TRESCA,
          "a shear bound needs the Tresca law");
  REQUIRE(context, law->stiffness == 0 || law->kind != CONTACT_TIED,
          "a tied interface cannot have a compliance");
  if (law->exponent == 0) law->exponent = 1;
  if (law->kind != CONTACT_TIED && law->friction + law->shear_bound == 0) {
    law->kind = CONTACT_FRICTIONLESS;
  }
  return CONTACT_OK;
}

/* The supports decide a row if they leave less than this fraction of it free. */
static const double HELD = 1e-6;

bool ct_system_holds_row(const contact_system *system, int32_t column) {
  if (system->condensed) return false;
  double all = 0;
  double movable = 0;
  FOR_ENTRIES(k, &system->constraints, column) {
    const double square = system->constraints.value[k] * system->constraints.value[k];
    all += square;
    if (!system->fixed[system->constraints.row[k]]) movable += square;
  }
  return movable <= HELD * HELD * all;
}

contact_status contact_system_set_law(contact_system *system, int32_t first, int32_t count,
                                      const contact_law *law) {
  REQUIRE_HANDLE(system);
  contact_context *context = system->arena.context;
  REQUIRE(context, first >= 0 && count >= 0 && count <= system->points - first,
          "a law is set for %d points from point %d, but the system has %d", count, first,
          system->points);
  contact_law checked;
  TRY(ct_law_read(context, law, &checked));
  for (int32_t p = first; p < first + count; p++) {
    /* A point that the supports hold is in the problem only while it has a compliance. */
    const bool switched = (system->law[p].stiffness > 0) != (checked.stiffness > 0);
    system->revision += system->law[p].kind != checked.kind ||
                        (switched && ct_system_holds_row(system, system->dimension * p));
    system->law[p] = checked;
  }
  return CONTACT_OK;
}

static contact_status set_array(const contact_system *system, const char *what, int32_t count,
                                const double *from, double *to) {
  TRY(ct_require_finite(system->arena.context, what, count, from));
  if (from) COPY(to, from, count);
  return CONTACT_OK;
}

contact_status contact_system_set_areas(contact_system *system, const double *areas) {
  REQUIRE_HANDLE(system);
  for (int32_t p = 0; areas && p < system->points; p++) {
    REQUIRE(system->arena.context, !(areas[p] < 0), "areas: entry %d is negative", p);
  }
  return set_array(system, "areas", system->points, areas, system->area);
}

static contact_status require_unknowns(const contact_system *system, const char *what) {
  REQUIRE_HANDLE(system);
  REQUIRE(system->arena.context, !system->condensed, "a condensed system has no %s", what);
  return CONTACT_OK;
}

contact_status contact_system_set_load(contact_system *system, const double *load) {
  TRY(require_unknowns(system, "load; its q is set as the gaps"));
  TRY(set_array(system, "load", system->unknowns, load, system->load));
  ct_penalties_move(system);
  return CONTACT_OK;
}

contact_status contact_system_set_gaps(contact_system *system, const double *gaps) {
  REQUIRE_HANDLE(system);
  return set_array(system, "gaps", system->dimension * system->points, gaps, system->gap);
}

contact_status contact_system_set_fixed(contact_system *system, int32_t count,
                                        const int32_t *unknowns, int32_t base,
                                        const double *values) {
  TRY(require_unknowns(system, "unknowns to fix"));
  SCOPE(scratch, system->arena.context);
  TRY(ct_require_indices(scratch->context, "fixed unknowns", count, unknowns, base,
                         system->unknowns));
  if (values) TRY(ct_require_finite(scratch->context, "fixed values", count, values));
  bool *fixed = NULL;
  double *prescribed = NULL;
  NEW(scratch, fixed, system->unknowns);
  NEW(scratch, prescribed, system->unknowns);
  for (int32_t i = 0; i < count; i++) {
    const int32_t j = unknowns[i] - base;
    const double value = values ? values[i] : 0;
    REQUIRE(scratch->context, !fixed[j] || prescribed[j] == value,
            "unknown %d is fixed twice, at %g and at %g", unknowns[i], prescribed[j], value);
    fixed[j] = true;
    prescribed[j] = value;
  }
  ct_penalties_add(system, fixed);
  system->revision += memcmp(fixed, system->fixed, system->unknowns * sizeof *fixed) != 0;
  COPY(system->fixed, fixed, system->unknowns);
  COPY(system->prescribed, prescribed, system->unknowns);
  ct_penalties_move(system);
  return CONTACT_OK;
}

contact_status contact_system_set_coordinates(contact_system *system, const double *coordinates) {
  TRY(require_unknowns(system, "nodes"));
  contact_context *context = system->arena.context;
  REQUIRE(context, system->unknowns % system->dimension == 0,
          "coordinates need %d unknowns for each node, but there are %d unknowns",
          system->dimension, system->unknowns);
  TRY(ct_require_finite(context, "coordinates", system->unknowns, coordinates));
  RESERVE(&system->arena, system->coordinates, system->unknowns);
  if (system->unknowns > 0) COPY(system->coordinates, coordinates, system->unknowns);
  system->revision++;
  return CONTACT_OK;
}

contact_status contact_system_set_measure(contact_system *system, contact_measure measure) {
  REQUIRE_HANDLE(system);
  REQUIRE(system->arena.context, (uint32_t)measure <= CONTACT_MEASURE_NATURAL_MAP,
          "there is no measure number %d", measure);
  system->measure = measure;
  return CONTACT_OK;
}

int32_t contact_system_is_condensed(const contact_system *system) {
  return system && system->condensed;
}

contact_status contact_system_get_matrix(const contact_system *system, contact_matrix_role part,
                                         contact_matrix *view) {
  REQUIRE_HANDLE(system);
  contact_context *context = system->arena.context;
  REQUIRE(context, (uint32_t)part <= CONTACT_FLEXIBILITY, "there is no matrix number %d", part);
  REQUIRE(context, system->condensed == (part == CONTACT_FLEXIBILITY), "the system has only %s",
          system->condensed ? "W" : "K and H");
  if (part == CONTACT_STIFFNESS) TRY(ct_require_assembled(system, "a view of K"));
  const ct_sparse *const parts[] = {&system->stiffness, &system->constraints, &system->flexibility};
  const contact_matrix ours =
      ct_sparse_view(parts[part], part == CONTACT_STIFFNESS ? CONTACT_LOWER : CONTACT_WHOLE);
  return ct_struct_write(context, "matrix", &ours, sizeof ours, view);
}

contact_status contact_system_get_law(const contact_system *system, int32_t point,
                                      contact_law *law) {
  REQUIRE_HANDLE(system);
  REQUIRE(system->arena.context, point >= 0 && point < system->points,
          "there is no point %d; the system has %d", point, system->points);
  return ct_struct_write(system->arena.context, "law", &system->law[point], sizeof *law, law);
}

const double *contact_system_load(const contact_system *system) {
  return system ? system->load : NULL;
}

const double *contact_system_gaps(const contact_system *system) {
  return system ? system->gap : NULL;
}

void ct_system_name_body(const contact_system *system, int32_t unknown, char *name, size_t size) {
  if (system->name_body) {
    system->name_body(system->owner, unknown / system->dimension, name, size);
  } else {
    (void)snprintf(name, size, "the body of unknown %d (from 0)", unknown);
  }
}
