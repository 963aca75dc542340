/* Most products in a sparse factorisation are small and end scattered. Through the BLAS each needs
 * a buffer and a second pass, and its threads cannot be shared out among branches. So processors
 * with AVX2 or AVX-512, told apart at run time, get a kernel that scatters tile by tile. */
#include "linalg/direct/dense_kernel.h"

#include "linalg/blas.h"

#define INLINE static inline __attribute__((always_inline))

enum { BLAS_ROWS = 1024 };

static inline int32_t row_in_c(const ct_product *p, int32_t i) {
  return p->place ? p->place[p->row[i]] : i;
}

static inline int64_t column_in_c(const ct_product *p, int32_t j) {
  return p->place ? p->place[p->column[j]] : j;
}

INLINE void divide(int32_t rows, int32_t columns, const double *t, double *x, int64_t lead) {
  for (int64_t j = 0; j < columns; j++) {
    double *restrict target = x + j * lead;
    for (int64_t k = 0; k < j; k++) {
      const double factor = t[j + k * lead];
      for (int32_t i = 0; i < rows; i++) target[i] -= factor * x[i + k * lead];
    }
    const double inverse = 1 / t[j + j * lead];
    for (int32_t i = 0; i < rows; i++) target[i] *= inverse;
  }
}

static void divide_plain(int32_t rows, int32_t columns, const double *t, double *x, int32_t lead) {
  divide(rows, columns, t, x, lead);
}

static void subtract_blas(const ct_product *p, double *work) {
  const double minus = -1;
  const double keep = !p->place;
  int32_t place[BLAS_ROWS];
  for (int32_t first = 0; first < p->rows; first += BLAS_ROWS) {
    const int32_t rows = MIN(BLAS_ROWS, p->rows - first);
    dgemm_("N", "T", BLAS_INT(rows), BLAS_INT(p->columns), BLAS_INT(p->depth), &minus, p->a + first,
           BLAS_INT(p->lead), p->b, BLAS_INT(p->lead), &keep, p->place ? work : p->c + first,
           BLAS_INT(p->place ? rows : p->c_lead), 1, 1);
    if (!p->place) continue;
    for (int32_t i = 0; i < rows; i++) place[i] = row_in_c(p, first + i);
    for (int32_t j = 0; j < p->columns; j++) {
      double *c = p->c + column_in_c(p, j) * p->c_lead;
      for (int32_t i = 0; i < rows; i++) c[place[i]] += work[i + j * rows];
    }
  }
}

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>

/* A tile of the product is VECTORS registers high and as wide as a register has lanes. */
enum { VECTORS = 3, MOST_LANES = 8, TALLEST = VECTORS * MOST_LANES, LINE = 8 };

/* A factor of a tile, in place or packed. */
typedef struct operand {
  const double *x;
  int64_t step;
} operand;

/* What is left to fetch of a factor that is needed soon. No hardware foresees its strides. */
typedef struct stream {
  const double *column;
  int64_t lead;
  int32_t rows, columns, row;
} stream;

/* Asks for one line; false if none is left. */
INLINE bool fetch(stream *s) {
  if (s->columns == 0) return false;
  __builtin_prefetch(s->column + s->row, 0, 2);
  s->row += LINE;
  if (s->row >= s->rows) *s = (stream){s->column + s->lead, s->lead, s->rows, s->columns - 1, 0};
  return true;
}

/* Fetches A and then B of `ahead` as it goes: asked for all at once, their lines would queue. */
typedef void multiply_tile(int32_t depth, operand a, operand b, double *tile, stream ahead[2]);

INLINE operand pack(const double *x, int64_t lead, int32_t depth, int32_t size, double *to) {
  for (int64_t k = 0; k < depth; k++) memcpy(to + k * size, x + k * lead, size * sizeof *x);
  return (operand){to, size};
}

/* Subtracts the first `rows` and `columns` of a tile from C, a register at a time where it can. */
INLINE void scatter(const double *restrict tile, int32_t lanes, int32_t rows, const int32_t *place,
                    int32_t columns, double *const *column) {
  for (int32_t v = 0; v < rows; v += lanes) {
    const int32_t end = MIN(rows, v + lanes);
    if (end == v + lanes && place[end - 1] - place[v] == lanes - 1) {
      for (int32_t j = 0; j < columns; j++) {
        double *restrict c = column[j] + place[v];
#pragma omp simd
        for (int32_t i = 0; i < lanes; i++) c[i] -= tile[v + i + j * VECTORS * lanes];
      }
      continue;
    }
    for (int32_t i = v; i < end; i++) {
      for (int32_t j = 0; j < columns; j++) column[j][place[i]] -= tile[i + j * VECTORS * lanes];
    }
  }
}

/* The rows of A after those from `row`, less the line that they share; or the next product's. */
INLINE stream rows_after(const ct_product *p, int32_t row, int32_t height) {
  if (row + height < p->rows)
    return (stream){p->a + row + height + LINE - 1, p->lead, height, p->depth, 0};
  const ct_product *n = p->next;
  return n ? (stream){n->a, n->lead, height + LINE, n->depth, 0} : (stream){0};
}

/* A factor is packed only if it is deep, and used often enough to repay that. */
INLINE void subtract_tiles(const ct_product *product, double *work, int32_t lanes,
                           multiply_tile *multiply) {
  const ct_product p = *product;
  const int32_t height = VECTORS * lanes;
  const bool pack_a = p.depth > 16 && p.columns > 2 * lanes;
  const bool pack_b = p.depth > 16 && p.rows > 2 * height;
  stream ahead[2] = {{0}};
  if (p.next)
    ahead[1] = (stream){p.next->b, p.next->lead, p.next->columns + LINE, p.next->depth, 0};
  double *packed_a = work + (LINE - (uintptr_t)work / sizeof *work % LINE);
  double *packed_b = packed_a + height * p.depth;
  double *column[CT_PANEL];
  _Alignas(64) double tile[TALLEST * MOST_LANES];
  for (int32_t j = 0; j < p.columns; j++) column[j] = p.c + column_in_c(&p, j) * p.c_lead;
  for (int32_t j = 0; pack_b && j < p.columns; j += lanes) {
    pack(p.b + j, p.lead, p.depth, lanes, packed_b + j * p.depth);
  }
  for (int32_t i = 0; i < p.rows; i += height) {
    const int32_t rows = MIN(height, p.rows - i);
    int32_t place[TALLEST];
    for (int32_t k = 0; k < rows; k++) place[k] = row_in_c(&p, i + k);
    const operand a =
        pack_a ? pack(p.a + i, p.lead, p.depth, height, packed_a) : (operand){p.a + i, p.lead};
    ahead[0] = rows_after(&p, i, height);
    for (int32_t j = 0; j < p.columns; j += lanes) {
      if (p.lower && column_in_c(&p, j) > place[rows - 1]) break;
      const operand b =
          pack_b ? (operand){packed_b + j * p.depth, lanes} : (operand){p.b + j, p.lead};
      multiply(p.depth, a, b, tile, ahead);
      scatter(tile, lanes, rows, place, MIN(lanes, p.columns - j), column + j);
    }
  }
}

#define UNROLLED _Pragma("GCC unroll 8") for

/* One kernel, for registers of `bits` bits. */
#define DEFINE_KERNEL(name, features, bits)                                                        \
  __attribute__((target(features))) static void multiply_##name(                                   \
      int32_t depth, operand a, operand b, double *tile, stream ahead[2]) {                        \
    enum { LANES = (bits) / 64 };                                                                  \
    __m##bits##d sum[LANES * VECTORS];                                                             \
    UNROLLED(int32_t j = 0; j < LANES; j++) {                                                      \
      UNROLLED(int32_t v = 0; v < VECTORS; v++) sum[j * VECTORS + v] = _mm##bits##_setzero_pd();   \
    }                                                                                              \
    for (int64_t k = 0; k < depth; k++) {                                                          \
      if (k % 4 == 0 && !fetch(&ahead[0])) fetch(&ahead[1]);                                       \
      UNROLLED(int32_t j = 0; j < LANES; j++) {                                                    \
        UNROLLED(int32_t v = 0; v < VECTORS; v++) {                                                \
          sum[j * VECTORS + v] = _mm##bits##_fmadd_pd(                                             \
              _mm##bits##_loadu_pd(a.x + k * a.step + v * LANES),                                  \
              _mm##bits##_set1_pd(b.x[k * b.step + j]), sum[j * VECTORS + v]);                     \
        }                                                                                          \
      }                                                                                            \
    }                                                                                              \
    UNROLLED(int32_t j = 0; j < LANES; j++) {                                                      \
      UNROLLED(int32_t v = 0; v < VECTORS; v++) {                                                  \
        _mm##bits##_store_pd(tile + (j * VECTORS + v) * LANES, sum[j * VECTORS + v]);              \
      }                                                                                            \
    }                                                                                              \
  }                                                                                                \
  __attribute__((target(features))) static void subtract_##name(const ct_product *p,               \
                                                                double *work) {                    \
    subtract_tiles(p, work, (bits) / 64, multiply_##name);                                         \
  }                                                                                                \
  __attribute__((target(features))) static void divide_##name(                                     \
      int32_t rows, int32_t columns, const double *t, double *x, int32_t lead) {                   \
    divide(rows, columns, t, x, lead);                                                             \
  }                                                                                                \
  static const ct_kernel name = {                                                                  \
      #name, bits, false, CT_PANEL + TALLEST + 2 * LINE, subtract_##name, divide_##name}

DEFINE_KERNEL(avx512, "avx512f", 512);
DEFINE_KERNEL(avx2, "avx2,fma", 256);
#endif

const ct_kernel *ct_kernel_at(int32_t rank) {
  static const ct_kernel blas = {"blas", 0, true, BLAS_ROWS, subtract_blas, divide_plain};
#ifdef DEFINE_KERNEL
  if (__builtin_cpu_supports("avx512f") && rank-- == 0) return &avx512;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && rank-- == 0) return &avx2;
#endif
  return rank == 0 ? &blas : NULL;
}
