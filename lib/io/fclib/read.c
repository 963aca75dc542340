#include "io/fclib/format.h"
#include "io/text/source.h"

typedef struct reader {
  contact_context *context;
  ct_store *store;
  int32_t dimension;
  bool rows_in_p; /* Of triplets. */
  contact_system *system;
} reader;

static contact_status read_integer(const reader *r, const char *group, const char *name,
                                   int32_t *value) {
  void *values = NULL;
  TRY(ct_store_read(r->store, group, name, CT_INT32, 1, false, &values));
  *value = *(const int32_t *)values;
  return CONTACT_OK;
}

static contact_status read_vector(const reader *r, const char *group, const char *name,
                                  int32_t count, const double **vector) {
  void *values = NULL;
  TRY(ct_store_read(r->store, group, name, CT_REAL, count, false, &values));
  *vector = values;
  return CONTACT_OK;
}

static contact_status read_indices(const reader *r, const char *group, const char *name,
                                   int64_t count, int32_t limit, const int32_t **indices) {
  void *values = NULL;
  TRY(ct_store_read(r->store, group, name, CT_INT32, count, true, &values));
  *indices = values;
  return ct_require_indices(r->context, group, count, *indices, 0, limit);
}

static contact_status read_compressed(const reader *r, const char *group, contact_matrix *a) {
  const bool by_rows = a->format == CONTACT_CSR;
  const int32_t lines = by_rows ? a->rows : a->columns;
  void *start = NULL;
  TRY(ct_store_read(r->store, group, "p", CT_INT64, (int64_t)lines + 1, true, &start));
  a->start = start;
  a->entries = a->start[lines];
  for (int32_t j = 0; j <= lines; j++) {
    REQUIRE(r->context, j == 0 ? a->start[0] == 0 : a->start[j] >= a->start[j - 1],
            "'%s/p' must start at 0 and never fall; see its entry %d", group, j);
  }
  return read_indices(r, group, "i", a->entries, by_rows ? a->columns : a->rows,
                      by_rows ? &a->column_index : &a->row_index);
}

static bool triplets_fit(const contact_matrix *a) {
  for (int64_t k = 0; k < a->entries; k++) {
    if (a->row_index[k] >= a->rows || a->column_index[k] >= a->columns) return false;
  }
  return true;
}

static contact_matrix with_indices_swapped(contact_matrix a) {
  const int32_t *rows = a.row_index;
  a.row_index = a.column_index;
  a.column_index = rows;
  return a;
}

/* The public files have rows in `i` and columns in `p`, as CSparse does, but fclib.h describes the
 * reverse. That is taken if only it fits. */
static contact_status read_triplets(reader *r, const char *group, contact_matrix *a) {
  const int32_t limit = MAX(a->rows, a->columns);
  TRY(read_indices(r, group, "i", a->entries, limit, &a->row_index));
  TRY(read_indices(r, group, "p", a->entries, limit, &a->column_index));
  if (triplets_fit(a)) return CONTACT_OK;
  *a = with_indices_swapped(*a);
  r->rows_in_p = true;
  REQUIRE(r->context, triplets_fit(a), "'%s' has entries outside its %d rows and %d columns", group,
          a->rows, a->columns);
  contact_context_log(
      r->context, CONTACT_LOG_NOTE,
      "the triplets of '%s' fit only with their rows in 'p', so all are read that way", group);
  return CONTACT_OK;
}

static contact_status read_matrix(reader *r, const char *group, contact_matrix *a) {
  int32_t code = 0;
  *a = (contact_matrix){.size = sizeof *a};
  TRY(read_integer(r, group, "m", &a->rows));
  TRY(read_integer(r, group, "n", &a->columns));
  TRY(read_integer(r, group, "nz", &code));
  REQUIRE(r->context, a->rows >= 0 && a->columns >= 0, "'%s' has a negative size", group);
  REQUIRE(r->context, code >= CT_BY_ROWS, "'%s/nz' is %d; it must be -2, -1 or a count", group,
          code);
  a->format = code >= 0 ? CONTACT_TRIPLETS : code == CT_BY_ROWS ? CONTACT_CSR : CONTACT_CSC;
  if (a->format == CONTACT_TRIPLETS) {
    a->entries = code;
    TRY(read_triplets(r, group, a));
  } else {
    TRY(read_compressed(r, group, a));
  }
  void *values = NULL;
  TRY(ct_store_read(r->store, group, "x", CT_REAL, a->entries, true, &values));
  a->values = values;
  return CONTACT_OK;
}

static contact_status read_square(reader *r, const char *group, contact_matrix *a) {
  TRY(read_matrix(r, group, a));
  REQUIRE(r->context, a->rows == a->columns, "'%s' is %d x %d; it must be square", group, a->rows,
          a->columns);
  return CONTACT_OK;
}

/* Vectors are read before a system is made, so that no size is believed that the file cannot fill.
 */
static contact_status read_local(reader *r) {
  contact_matrix w;
  const double *q = NULL;
  TRY(read_square(r, CT_LOCAL "/W", &w));
  TRY(read_vector(r, CT_LOCAL "/vectors", "q", w.rows, &q));
  TRY(contact_system_create_condensed(r->context, r->dimension, &w, &r->system));
  return contact_system_set_gaps(r->system, q);
}

static contact_status read_global(reader *r, contact_fclib_form form) {
  contact_matrix m;
  contact_matrix h;
  contact_condensation_input e =
      CONTACT_STRUCT(contact_condensation_input, .dimension = r->dimension,
                     .optional = form == CONTACT_FCLIB_AUTO, .stiffness = &m, .constraints = &h);
  TRY(read_square(r, CT_GLOBAL "/M", &m));
  TRY(read_matrix(r, CT_GLOBAL "/H", &h));
  if (r->rows_in_p && m.format == CONTACT_TRIPLETS) m = with_indices_swapped(m);
  REQUIRE(r->context, h.rows == m.rows, "H has %d rows, and M has %d", h.rows, m.rows);
  TRY(read_vector(r, CT_GLOBAL "/vectors", "f", m.rows, &e.load));
  TRY(read_vector(r, CT_GLOBAL "/vectors", "w", h.columns, &e.gaps));
  const contact_status status =
      form == CONTACT_FCLIB_GLOBAL
          ? contact_system_create(r->context, r->dimension, &m, &h, &r->system)
          : contact_system_create_by_condensing(r->context, &e, &r->system);
  if (status != CONTACT_OK) {
    return FAIL(r->context, status, "with M as the stiffness: %s",
                contact_context_message(r->context));
  }
  if (form != CONTACT_FCLIB_GLOBAL) return CONTACT_OK;
  TRY(contact_system_set_load(r->system, e.load));
  return contact_system_set_gaps(r->system, e.gaps);
}

static contact_status read_friction(const reader *r, const char *group) {
  const int32_t points = contact_system_points(r->system);
  const double *mu = NULL;
  TRY(read_vector(r, group, "mu", points, &mu));
  for (int32_t i = 0; i < points; i++) {
    REQUIRE(r->context, mu[i] >= 0, "'%s/mu' is %g at contact %d; it cannot be negative", group,
            mu[i], i);
    TRY(contact_system_set_law(
        r->system, i, 1, &CONTACT_STRUCT(contact_law, .kind = CONTACT_COULOMB, .friction = mu[i])));
  }
  return CONTACT_OK;
}

static contact_status refuse_extensions(const reader *r, const char *root) {
  static const struct {
    const char *name, *what;
  } extensions[] = {{"G", "equality constraints"},
                    {"V", "equality constraints"},
                    {"R", "equality constraints"},
                    {"vectors/mu_r", "rolling friction"}};
  for (int32_t k = 0; k < COUNT_OF(extensions); k++) {
    if (!ct_store_has(r->store, root, extensions[k].name)) continue;
    return FAIL(r->context, CONTACT_ERROR_UNSUPPORTED,
                "'%s/%s' gives %s, which libcontact does not support", root, extensions[k].name,
                extensions[k].what);
  }
  return CONTACT_OK;
}

static contact_status read_problem(reader *r, const char *path, contact_fclib_form form) {
  SCOPE(scratch, r->context);
  TRY(ct_store_open(scratch, path, &r->store));
  const bool local = ct_store_has(r->store, "", CT_LOCAL);
  const char *root = local ? CT_LOCAL : CT_GLOBAL;
  TRY(refuse_extensions(r, ct_store_has(r->store, "", root) ? root : CT_GLOBAL "_rolling"));
  REQUIRE(r->context, ct_store_has(r->store, "", root),
          "this is no FCLIB problem: it has neither '" CT_LOCAL "' nor '" CT_GLOBAL "'");
  TRY(read_integer(r, root, "spacedim", &r->dimension));
  REQUIRE(r->context, r->dimension == 2 || r->dimension == 3,
          "'%s/spacedim' is %d; it must be 2 or 3", root, r->dimension);
  TRY(local ? read_local(r) : read_global(r, form));
  TRY(read_friction(r, local ? CT_LOCAL "/vectors" : CT_GLOBAL "/vectors"));
  return contact_system_set_measure(r->system, CONTACT_MEASURE_NATURAL_MAP);
}

contact_status contact_fclib_read(contact_context *context, const char *path,
                                  contact_fclib_form form, contact_system **out) {
  BEGIN_CREATE(context, out);
  TRY(ct_fclib_check(context, path, form));
  reader r = {.context = context};
  const contact_status status = read_problem(&r, path, form);
  if (status == CONTACT_OK) {
    *out = r.system;
  } else {
    contact_system_destroy(r.system);
    ct_cite_place(&(ct_place){context, path, 0});
  }
  return status;
}
