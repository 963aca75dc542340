/* Checks a caller's matrix, in any format, and copies it into a ct_sparse. */
#include <inttypes.h>

#include "linalg/sparse.h"

/* Mirrored entries may differ by this fraction of the diagonal: single precision passes. */
static const double ASYMMETRY = 1e-6;

static contact_status check_starts(contact_context *context, const char *what, contact_matrix *m) {
  const int32_t lines = m->format == CONTACT_CSR ? m->rows : m->columns;
  REQUIRE(context, m->start, "%s: `start` is NULL", what);
  REQUIRE(context, m->start[0] == m->base, "%s: `start` begins at %" PRId64 ", but the base is %d",
          what, m->start[0], m->base);
  for (int32_t j = 0; j < lines; j++) {
    REQUIRE(context, m->start[j + 1] >= m->start[j], "%s: `start` falls at entry %d", what, j + 1);
  }
  m->entries = m->start[lines] - m->base;
  return CONTACT_OK;
}

/* Also sets `entries` in the formats that imply it. */
static contact_status check_arrays(contact_context *context, const char *what, contact_matrix *m) {
  REQUIRE(context, (uint32_t)m->format <= CONTACT_DENSE, "%s: unknown format %d", what, m->format);
  REQUIRE(context, (uint32_t)m->triangle <= CONTACT_UPPER, "%s: unknown triangle", what);
  REQUIRE(context, m->base == 0 || m->base == 1, "%s: the base must be 0 or 1", what);
  REQUIRE(context, m->rows >= 0 && m->columns >= 0, "%s: a size is negative", what);
  if (m->format == CONTACT_DENSE) {
    m->entries = (int64_t)m->rows * m->columns;
    REQUIRE(context, m->values || m->entries == 0, "%s: `values` is NULL", what);
    return CONTACT_OK;
  }
  if (m->format != CONTACT_TRIPLETS) TRY(check_starts(context, what, m));
  if (m->format != CONTACT_CSR) {
    TRY(ct_require_indices(context, what, m->entries, m->row_index, m->base, m->rows));
  }
  if (m->format != CONTACT_CSC) {
    TRY(ct_require_indices(context, what, m->entries, m->column_index, m->base, m->columns));
  }
  return ct_require_finite(context, what, m->entries, m->values);
}

/* The place of entry k. `line` follows the rows of CSR or the columns of CSC as k rises. */
static void locate(const contact_matrix *m, int64_t k, int32_t *line, int32_t *i, int32_t *j) {
  if (m->format == CONTACT_DENSE) {
    *i = (int32_t)(k % m->rows);
    *j = (int32_t)(k / m->rows);
    return;
  }
  while (m->format != CONTACT_TRIPLETS && k >= m->start[*line + 1] - m->base) ++*line;
  *i = m->format == CONTACT_CSR ? *line : m->row_index[k] - m->base;
  *j = m->format == CONTACT_CSC ? *line : m->column_index[k] - m->base;
}

/* Counts the entries, or once `out` is allocated, puts them. */
static contact_status pass(contact_context *context, const char *what, const contact_matrix *m,
                           bool lower_only, ct_sparse *out) {
  int32_t line = 0;
  for (int64_t k = 0; k < m->entries; k++) {
    int32_t i = 0;
    int32_t j = 0;
    locate(m, k, &line, &i, &j);
    const bool beyond =
        m->triangle == CONTACT_LOWER ? i < j : m->triangle == CONTACT_UPPER && i > j;
    if (m->format == CONTACT_DENSE && (beyond || m->values[k] == 0)) continue;
    REQUIRE(context, !beyond, "%s: entry (%d, %d) is outside the stated triangle", what,
            i + m->base, j + m->base);
    REQUIRE(context, isfinite(m->values[k]), "%s: entry (%d, %d) is %g", what, i + m->base,
            j + m->base, m->values[k]);
    if (m->triangle == CONTACT_WHOLE) {
      ct_sparse_put(out, i, j, m->values[k]);
      continue;
    }
    ct_sparse_put(out, MAX(i, j), MIN(i, j), m->values[k]);
    if (!lower_only && i != j) ct_sparse_put(out, MIN(i, j), MAX(i, j), m->values[k]);
  }
  return CONTACT_OK;
}

static contact_status check_symmetry(contact_context *context, const char *what, int32_t base,
                                     const ct_sparse *a) {
  SCOPE(scratch, context);
  double *root = NULL;
  NEW(scratch, root, a->columns);
  for (int32_t j = 0; j < a->columns; j++) root[j] = sqrt(fabs(ct_sparse_at(a, j, j)));
  for (int32_t j = 0; j < a->columns; j++) {
    FOR_ENTRIES(k, a, j) {
      const int32_t i = a->row[k];
      const double mirror = ct_sparse_at(a, j, i);
      REQUIRE(context, fabs(a->value[k] - mirror) <= ASYMMETRY * root[i] * root[j],
              "%s is not symmetric: entry (%d, %d) is %g and its mirror is %g; if it holds one "
              "triangle, set `triangle`",
              what, i + base, j + base, a->value[k], mirror);
    }
  }
  return CONTACT_OK;
}

static void keep_lower(ct_sparse *a) {
  int64_t kept = 0;
  int64_t k = 0;
  for (int32_t j = 0; j < a->columns; j++) {
    for (; k < a->start[j + 1]; k++) {
      if (a->row[k] < j) continue;
      a->row[kept] = a->row[k];
      a->value[kept++] = a->value[k];
    }
    a->start[j + 1] = kept;
  }
}

contact_status ct_sparse_import(ct_arena *arena, const char *what, const contact_matrix *theirs,
                                bool symmetric, ct_sparse *out) {
  contact_context *context = arena->context;
  contact_matrix m;
  TRY(ct_struct_read(context, what, theirs, &m, sizeof m));
  TRY(check_arrays(context, what, &m));
  REQUIRE(context, m.rows == m.columns || (!symmetric && m.triangle == CONTACT_WHOLE),
          "%s is %d x %d; a symmetric matrix is square", what, m.rows, m.columns);
  TRY(ct_sparse_begin(arena, m.rows, m.columns, out));
  TRY(pass(context, what, &m, symmetric, out));
  TRY(ct_sparse_allocate(arena, out));
  TRY(pass(context, what, &m, symmetric, out));
  ct_sparse_end(out);
  if (!symmetric || m.triangle != CONTACT_WHOLE) return CONTACT_OK;
  TRY(check_symmetry(context, what, m.base, out));
  keep_lower(out);
  return CONTACT_OK;
}
