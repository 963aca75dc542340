#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/text.h"
#include "io/fclib/format.h"
#include "io/text/source.h"

/* FCLIB's measure adds forces to gaps. Beyond this many powers of ten between them, the round-off
 * of one hides the other. */
enum { WIDEST_DECADES = 6 };

typedef struct writer {
  ct_arena *arena;
  ct_store *store;
  const contact_system *system;
  int decades; /* Gaps are multiplied by ten to this power. */
} writer;

static contact_status write_integer(const writer *w, const char *group, const char *name,
                                    int32_t value) {
  return ct_store_write(w->store, group, name, CT_INT32, 1, &value);
}

/* `power` is that of length in the unit of the values. */
static contact_status write_reals(const writer *w, const char *group, const char *name,
                                  int64_t count, const double *values, int power) {
  SCOPE(scratch, w->arena->context);
  double *scaled = NULL;
  NEW(scratch, scaled, count);
  const double factor = pow(10, power * w->decades);
  for (int64_t k = 0; k < count; k++) scaled[k] = factor * values[k];
  return ct_store_write(w->store, group, name, CT_REAL, count, scaled);
}

/* Turns a sorted lower triangle into the whole matrix, sorted too. */
static contact_status mirror(ct_arena *arena, contact_matrix *a) {
  int64_t *start = NULL;
  int32_t *row = NULL;
  double *value = NULL;
  NEW(arena, start, (int64_t)a->columns + 2);
  NEW(arena, row, 2 * a->start[a->columns]);
  NEW(arena, value, 2 * a->start[a->columns]);
  for (int32_t j = 0; j < a->columns; j++) {
    start[j + 2] += start[j + 1] + a->start[j + 1] - a->start[j];
    for (int64_t k = a->start[j]; k < a->start[j + 1]; k++)
      start[a->row_index[k] + 2] += a->row_index[k] > j;
  }
  for (int32_t j = 0; j < a->columns; j++) {
    for (int64_t k = a->start[j]; k < a->start[j + 1]; k++) {
      const int32_t i = a->row_index[k];
      row[start[j + 1]] = i;
      value[start[j + 1]++] = a->values[k];
      if (i == j) continue;
      row[start[i + 1]] = j;
      value[start[i + 1]++] = a->values[k];
    }
  }
  a->start = start;
  a->row_index = row;
  a->values = value;
  return CONTACT_OK;
}

static contact_status write_matrix(const writer *w, const char *group, contact_matrix_role part,
                                   int power) {
  SCOPE(scratch, w->arena->context);
  contact_matrix a = {.size = sizeof a};
  TRY(contact_system_get_matrix(w->system, part, &a));
  if (a.triangle == CONTACT_LOWER) TRY(mirror(scratch, &a));
  const int64_t entries = a.start[a.columns];
  if (entries >= INT32_MAX) {
    return FAIL(scratch->context, CONTACT_ERROR_UNSUPPORTED,
                "'%s' has %.3g entries, and FCLIB counts them in 32 bits", group, (double)entries);
  }
  TRY(write_integer(w, group, "m", a.rows));
  TRY(write_integer(w, group, "n", a.columns));
  TRY(write_integer(w, group, "nz", CT_BY_COLUMNS));
  TRY(write_integer(w, group, "nzmax", (int32_t)entries));
  TRY(ct_store_write(w->store, group, "p", CT_INT64, (int64_t)a.columns + 1, a.start));
  TRY(ct_store_write(w->store, group, "i", CT_INT32, entries, a.row_index));
  return write_reals(w, group, "x", entries, a.values, power);
}

static contact_status choose_unit(writer *w) {
  const bool local = contact_system_is_condensed(w->system);
  contact_matrix a = {.size = sizeof a};
  TRY(contact_system_get_matrix(w->system, local ? CONTACT_FLEXIBILITY : CONTACT_STIFFNESS, &a));
  double sum = 0;
  int32_t count = 0;
  for (int32_t j = 0; j < a.columns; j++) {
    for (int64_t k = a.start[j]; k < a.start[j + 1] && a.row_index[k] <= j; k++) {
      if (a.row_index[k] < j || a.values[k] <= 0) continue;
      sum += log10(a.values[k]);
      count++;
    }
  }
  const int decades = (int)lround((local ? -sum : sum) / MAX(count, 1));
  if (MAX(decades, -decades) <= WIDEST_DECADES) return CONTACT_OK;
  w->decades = decades;
  contact_context_log(
      w->arena->context, CONTACT_LOG_NOTE,
      "gaps are written times 1e%d, so that FCLIB's measure can weigh them against the forces",
      decades);
  return CONTACT_OK;
}

static contact_status write_info(const writer *w, const char *group, const char *title) {
  const char *description = NULL;
  TRY(ct_format(
      w->arena, &description,
      "Written by libcontact %s. Forces are the model's; gaps are the model's times 1e%d.",
      contact_version(), w->decades));
  TRY(ct_store_write_text(w->store, group, "title", title ? title : ""));
  TRY(ct_store_write_text(w->store, group, "description", description));
  return ct_store_write_text(w->store, group, "math_info", "");
}

static contact_status write_problem(const writer *w, const double *mu, const char *title) {
  const contact_system *s = w->system;
  const bool local = contact_system_is_condensed(s);
  const char *vectors = local ? CT_LOCAL "/vectors" : CT_GLOBAL "/vectors";
  const int32_t rows = contact_system_dimension(s) * contact_system_points(s);
  if (local) {
    TRY(write_matrix(w, CT_LOCAL "/W", CONTACT_FLEXIBILITY, 1));
  } else {
    TRY(write_matrix(w, CT_GLOBAL "/M", CONTACT_STIFFNESS, -1));
    TRY(write_matrix(w, CT_GLOBAL "/H", CONTACT_CONSTRAINTS, 0));
    TRY(write_reals(w, vectors, "f", contact_system_unknowns(s), contact_system_load(s), 0));
  }
  TRY(write_reals(w, vectors, local ? "q" : "w", rows, contact_system_gaps(s), 1));
  TRY(write_reals(w, vectors, "mu", contact_system_points(s), mu, 0));
  TRY(write_integer(w, local ? CT_LOCAL : CT_GLOBAL, "spacedim", contact_system_dimension(s)));
  return write_info(w, local ? CT_LOCAL "/info" : CT_GLOBAL "/info", title);
}

static contact_status gather_friction(const writer *w, double **mu) {
  contact_context *context = w->arena->context;
  NEW(w->arena, *mu, contact_system_points(w->system));
  for (int32_t i = 0; i < contact_system_points(w->system); i++) {
    contact_law law = {.size = sizeof law};
    TRY(contact_system_get_law(w->system, i, &law));
    (*mu)[i] = law.friction;
    if (law.kind <= CONTACT_COULOMB && law.stiffness == 0) continue;
    return FAIL(context, CONTACT_ERROR_UNSUPPORTED,
                "FCLIB cannot express %s, which point %d has; it knows only Coulomb friction",
                law.kind == CONTACT_TIED     ? "a tied interface"
                : law.kind == CONTACT_TRESCA ? "Tresca friction"
                                             : "normal compliance",
                i);
  }
  return CONTACT_OK;
}

static contact_status adopt(writer *w, contact_system *system) {
  w->system = system;
  return ct_defer(w->arena, ct_destroy_system, system);
}

static contact_status eliminate_fixed(writer *w) {
  contact_system *made = NULL;
  TRY(contact_system_eliminate_fixed(w->system, &made));
  return adopt(w, made);
}

static contact_status condense(writer *w) {
  const contact_system *s = w->system;
  contact_matrix k = {.size = sizeof k};
  contact_matrix h = {.size = sizeof h};
  contact_system *made = NULL;
  TRY(contact_system_get_matrix(s, CONTACT_STIFFNESS, &k));
  TRY(contact_system_get_matrix(s, CONTACT_CONSTRAINTS, &h));
  TRY(contact_system_create_by_condensing(
      w->arena->context,
      &CONTACT_STRUCT(contact_condensation_input, .dimension = contact_system_dimension(s),
                      .stiffness = &k, .constraints = &h, .load = contact_system_load(s),
                      .gaps = contact_system_gaps(s)),
      &made));
  return adopt(w, made);
}

static contact_status claim(contact_context *context, const char *path) {
  SCOPE(scratch, context);
  struct stat facts = {0};
  ct_store *old = NULL;
  if (lstat(path, &facts) != 0) return CONTACT_OK;
  if (S_ISREG(facts.st_mode) &&
      (facts.st_size == 0 ||
       (ct_store_open(scratch, path, &old) == CONTACT_OK &&
        (ct_store_has(old, "", CT_LOCAL) || ct_store_has(old, "", CT_GLOBAL))))) {
    return CONTACT_OK;
  }
  return FAIL(context, CONTACT_ERROR_OUTPUT,
              "this is in the way, and is no FCLIB problem; move it, or choose another name");
}

static contact_status save(const writer *w, const char *path) {
  char *bytes = NULL;
  int64_t size = 0;
  const char *partial = NULL;
  TRY(ct_store_image(w->store, &bytes, &size));
  TRY(ct_format(w->arena, &partial, "%s.%ld.part", path, (long)getpid()));
  FILE *file = fopen(partial, "wbx");
  int error = file ? 0 : errno;
  if (file) {
    if (fwrite(bytes, 1, (size_t)size, file) != (size_t)size) error = errno;
    if (fclose(file) != 0 && !error) error = errno;
    if (!error && rename(partial, path) != 0) error = errno;
    if (!error) return CONTACT_OK;
    (void)remove(partial);
  }
  return FAIL(w->arena->context, CONTACT_ERROR_OUTPUT, "cannot write: %s",
              ct_reason_for(error).text);
}

static contact_status export(writer *w, const char *path, contact_fclib_form form,
                             const char *title) {
  contact_context *context = w->arena->context;
  const bool condensed = contact_system_is_condensed(w->system);
  REQUIRE(context, contact_system_points(w->system) > 0,
          "FCLIB cannot express a problem without contact points");
  REQUIRE(context, !condensed || form != CONTACT_FCLIB_GLOBAL,
          "a condensed system has no global form");
  double *mu = NULL;
  TRY(claim(context, path));
  if (!condensed) TRY(eliminate_fixed(w));
  TRY(gather_friction(w, &mu));
  if (!condensed && form == CONTACT_FCLIB_LOCAL) TRY(condense(w));
  TRY(choose_unit(w));
  TRY(ct_store_open(w->arena, NULL, &w->store));
  TRY(write_problem(w, mu, title));
  return save(w, path);
}

contact_status contact_fclib_write(const contact_system *system, const char *path,
                                   contact_fclib_form form, const char *title) {
  REQUIRE_HANDLE(system);
  contact_context *context = contact_system_context(system);
  TRY(ct_fclib_check(context, path, form));
  SCOPE(arena, context);
  writer w = {.arena = arena, .system = system};
  const ct_place place = {context, path, 0};
  TRY_AT(&place, export(&w, path, form, title));
  return CONTACT_OK;
}
