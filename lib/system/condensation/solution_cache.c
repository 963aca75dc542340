#include "system/condensation/solution_cache.h"

#include "linalg/dense.h"

static const double ROUND_OFF = 1e-13;

/* A larger weight would magnify the round-off of the effects. */
static const double HEAVIEST = 1e3;

contact_status ct_solution_cache_create(ct_arena *arena, int32_t causes, int32_t effects,
                                        ct_solution_cache **out) {
  ct_solution_cache *cache = NULL;
  NEW(arena, cache, 1);
  *cache = (ct_solution_cache){.causes = causes, .effects = effects};
  NEW(arena, cache->work, 2 * (int64_t)causes);
  for (int32_t k = 0; k < 2; k++) {
    NEW(arena, cache->cause[k], causes);
    NEW(arena, cache->effect[k], effects);
  }
  *out = cache;
  return CONTACT_OK;
}

/* Takes the part along `base` out of x, and returns how many times `base` that was. */
static double remove_part(int32_t n, const double *base, double *x) {
  const double square = ct_dot(n, base, base);
  const double part = square > 0 ? ct_dot(n, base, x) / square : 0;
  ct_axpy(n, -part, base, x);
  return part;
}

bool ct_solution_cache_recall(const ct_solution_cache *cache, const double *cause, double *effect) {
  const int32_t n = cache->causes;
  const double negligible = ROUND_OFF * ct_norm(n, cause);
  double *rest = cache->work;
  double *second = cache->work + n;
  double weight[2] = {0};
  COPY(rest, cause, n);
  COPY(second, cache->cause[1], n);
  weight[0] = remove_part(n, cache->cause[0], rest);
  if (ct_norm(n, rest) > negligible) {
    const double overlap = remove_part(n, cache->cause[0], second);
    weight[1] = remove_part(n, second, rest);
    weight[0] -= overlap * weight[1];
  }
  if (!(ct_norm(n, rest) <= negligible) || fabs(weight[0]) + fabs(weight[1]) > HEAVIEST)
    return false;
  for (int32_t j = 0; j < cache->effects; j++) {
    effect[j] = weight[0] * cache->effect[0][j] + weight[1] * cache->effect[1][j];
  }
  return true;
}

void ct_solution_cache_remember(ct_solution_cache *cache, const double *cause,
                                const double *effect) {
  double *const freed[2] = {cache->cause[1], cache->effect[1]};
  cache->cause[1] = cache->cause[0];
  cache->effect[1] = cache->effect[0];
  cache->cause[0] = COPY(freed[0], cause, cache->causes);
  cache->effect[0] = COPY(freed[1], effect, cache->effects);
}
