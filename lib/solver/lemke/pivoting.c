/* The tableau says: basic variables = value + T nonbasic variables. Variable k is w_k, n + k is
 * z_k, and 2n is the artificial one, which at first adds equally to the basic variables: to all
 * from a cold start, and to the negative ones from a warm start, which keeps that path short. */
#include "solver/lemke/pivoting.h"

#include "linalg/dense.h"

enum { PIVOTS_PER_ROW = 30 };

/* Fractions of the largest entry of a column that count as round-off. */
static const double LEAST_PIVOT = 1e-13;
static const double TIE = 1e-14;
static const double LEXICAL_TIE = 1e-11;

static const double ACCURACY = 1e-8;

typedef struct tableau {
  int32_t n;
  double *entry; /* n x (n + 1) */
  double *value;
  int32_t *basic; /* The variable of each row. */
  int32_t *place; /* Of each variable: its column, or -1 - its row. */
  int32_t *first; /* The basic variables at the start, whose order breaks ties. */
  int32_t *tied;  /* The rows that are left in a ratio test. */
  double noise;   /* In the values. */
} tableau;

static double *column_of(const tableau *t, int32_t column) {
  return t->entry + (int64_t)column * t->n;
}

static int32_t complement(const tableau *t, int32_t variable) {
  return variable < t->n ? variable + t->n : variable - t->n;
}

static double magnitude(int32_t n, const double *x) { return fabs(x[ct_largest(n, x)]); }

/* The column of a variable in w - A z, times a sign. */
static void put_column(const ct_lcp *lcp, int32_t variable, double sign, double *column) {
  const int32_t n = lcp->order;
  ZERO(column, n);
  if (variable < n) {
    column[variable] = sign;
  } else {
    ct_axpy(n, -sign, lcp->matrix + (int64_t)(variable - n) * n, column);
  }
}

static bool is_feasible(const tableau *t) {
  for (int32_t i = 0; i < t->n; i++) {
    if (!(t->value[i] >= -t->noise)) return false;
  }
  return true;
}

/* The values of the starting basis and, unless they solve the problem, its tableau. */
static contact_status begin(contact_context *context, const ct_lcp *lcp, bool warm, tableau *t,
                            bool *regular) {
  SCOPE(scratch, context);
  const int32_t n = t->n;
  double *basis = NULL;
  ct_pivot *exchanges = NULL;
  NEW(scratch, basis, warm ? (int64_t)n * n : 0);
  NEW(scratch, exchanges, n);
  for (int32_t i = 0; i < n; i++) {
    t->first[i] = t->basic[i] = warm && lcp->basic[i] ? n + i : i;
    t->place[t->basic[i]] = -1 - i;
    t->place[complement(t, t->basic[i])] = i;
    if (warm) put_column(lcp, t->basic[i], 1, basis + (int64_t)i * n);
  }
  t->place[2 * n] = n;
  COPY(t->value, lcp->offset, n);
  for (int64_t i = 0; i < n; i++) {
    if (t->basic[i] < n) ct_axpy(n, -lcp->origin[i], lcp->matrix + i * n, t->value);
  }
  *regular = !warm || ct_dense_lu(n, basis, exchanges);
  if (!*regular) return CONTACT_OK;
  if (warm) ct_dense_lu_solve(n, basis, exchanges, 1, t->value);
  for (int32_t i = 0; i < n; i++) t->value[i] += t->basic[i] < n ? 0 : lcp->origin[i];
  t->noise = TIE * magnitude(n, t->value);
  if (is_feasible(t)) return CONTACT_OK;
  for (int32_t i = 0; i < n; i++) {
    put_column(lcp, complement(t, t->basic[i]), -1, column_of(t, i));
    column_of(t, n)[i] = !warm || t->value[i] < -t->noise;
  }
  if (warm) ct_dense_lu_solve(n, basis, exchanges, n, t->entry);
  return CONTACT_OK;
}

static void pivot(tableau *t, int32_t row, int32_t entering) {
  const int32_t column = t->place[entering];
  double *pivots = column_of(t, column);
  const double inverse = 1 / pivots[row];
  for (int32_t j = 0; j <= t->n + 1; j++) {
    double *other = j <= t->n ? column_of(t, j) : t->value;
    const double factor = -other[row] * inverse;
    if (j == column || factor == 0) continue;
    ct_axpy(t->n, factor, pivots, other);
    other[row] = factor;
  }
  ct_scale(t->n, inverse, pivots);
  pivots[row] = inverse;
  t->place[t->basic[row]] = column;
  t->place[entering] = -1 - row;
  t->basic[row] = entering;
}

/* Keeps those of the tied rows in which sign * key / rate is least, where rate = -pivots, and
 * returns how many. */
static int32_t keep_least(const tableau *t, int32_t count, const double *pivots, const double *key,
                          double sign, double noise) {
  double least = INFINITY;
  for (int32_t k = 0; k < count; k++) {
    least = fmin(least, (sign * key[t->tied[k]] + noise) / -pivots[t->tied[k]]);
  }
  int32_t kept = 0;
  for (int32_t k = 0; k < count; k++) {
    if (sign * key[t->tied[k]] / -pivots[t->tied[k]] <= least) t->tied[kept++] = t->tied[k];
  }
  return kept;
}

/* As if value k of the start were raised by epsilon^k. */
static int32_t break_tie(const tableau *t, int32_t count, const double *pivots) {
  for (int32_t k = 0; k < t->n && count > 1; k++) {
    const int32_t place = t->place[t->first[k]];
    if (place >= 0) {
      const double *key = column_of(t, place);
      count = keep_least(t, count, pivots, key, -1, LEXICAL_TIE * magnitude(t->n, key));
      continue;
    }
    for (int32_t i = 0; i < count; i++) {
      if (t->tied[i] == -1 - place) t->tied[i] = t->tied[--count];
    }
  }
  return count > 0 ? t->tied[0] : -1;
}

/* The row that first falls to zero as a variable rises; -1 if none does. */
static int32_t blocking_row(const tableau *t, int32_t entering) {
  const double *pivots = column_of(t, t->place[entering]);
  const double least = LEAST_PIVOT * magnitude(t->n, pivots);
  int32_t count = 0;
  for (int32_t i = 0; i < t->n; i++) {
    t->value[i] = fmax(t->value[i], 0);
    if (pivots[i] < -least) t->tied[count++] = i;
  }
  count = keep_least(t, count, pivots, t->value, 1, t->noise);
  for (int32_t k = 0; k < count; k++) {
    if (t->basic[t->tied[k]] == 2 * t->n) return t->tied[k];
  }
  return break_tie(t, count, pivots);
}

/* The most negative value; of equals the last, which is the least lexicographically. */
static int32_t worst_row(const tableau *t) {
  int32_t worst = 0;
  for (int32_t i = 1; i < t->n; i++) {
    if (t->value[i] <= t->value[worst]) worst = i;
  }
  return worst;
}

static contact_status follow_path(contact_context *context, tableau *t, ct_lcp *lcp) {
  int32_t entering = 2 * t->n;
  int32_t row = worst_row(t);
  const double height = -t->value[row];
  for (int32_t step = 0; row >= 0 && step < PIVOTS_PER_ROW * t->n; step++) {
    const int32_t leaving = t->basic[row];
    pivot(t, row, entering);
    lcp->pivots++;
    lcp->solved = leaving == 2 * t->n;
    if (lcp->solved) break;
    const double left = t->value[-1 - t->place[2 * t->n]] / height;
    TRY(contact_context_progress(context, "pivot", fmin(fmax(1 - left, 0), 1)));
    entering = complement(t, leaving);
    row = blocking_row(t, entering);
  }
  return CONTACT_OK;
}

/* Whether z solves the problem itself, and not just a tableau that a small pivot has spoilt. */
static bool holds(const ct_lcp *lcp, double *w) {
  const int32_t n = lcp->order;
  COPY(w, lcp->offset, n);
  for (int64_t i = 0; i < n; i++) ct_axpy(n, lcp->z[i] - lcp->origin[i], lcp->matrix + i * n, w);
  for (int32_t i = 0; i < n; i++) w[i] = fmin(w[i], lcp->z[i]);
  return ct_norm(n, w) <= ACCURACY * (ct_norm(n, lcp->offset) + ct_norm(n, lcp->z));
}

static contact_status attempt(contact_context *context, tableau *t, ct_lcp *lcp, bool warm) {
  bool regular = false;
  TRY(begin(context, lcp, warm, t, &regular));
  lcp->solved = regular && is_feasible(t);
  if (regular && !lcp->solved) TRY(follow_path(context, t, lcp));
  for (int32_t i = 0; i < t->n; i++) {
    const int32_t place = t->place[t->n + i];
    lcp->basic[i] = lcp->solved && place < 0;
    lcp->z[i] = place < 0 ? t->value[-1 - place] : 0;
  }
  lcp->solved = lcp->solved && holds(lcp, t->value);
  return CONTACT_OK;
}

contact_status ct_lcp_solve(contact_context *context, ct_lcp *lcp) {
  SCOPE(scratch, context);
  const int32_t n = lcp->order;
  tableau t = {.n = n};
  NEW(scratch, t.entry, (int64_t)n * (n + 1));
  NEW(scratch, t.value, n);
  NEW(scratch, t.basic, n);
  NEW(scratch, t.place, 2 * n + 1);
  NEW(scratch, t.first, n);
  NEW(scratch, t.tied, n);
  bool warm = false;
  for (int32_t i = 0; i < n; i++) warm = warm || lcp->basic[i];
  lcp->pivots = 0;
  lcp->solved = n == 0;
  if (warm) TRY(attempt(context, &t, lcp, true));
  return lcp->solved ? CONTACT_OK : attempt(context, &t, lcp, false);
}
