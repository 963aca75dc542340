#include "solver/step_rules.h"

double ct_secant_step(int32_t n, double step, double *before, const double *after) {
  double along = 0;
  double square = 0;
  for (int32_t k = 0; k < n; k++) {
    const double change = before[k] - after[k];
    along += before[k] * change;
    square += change * change;
    before[k] = after[k];
  }
  return along > 0 ? step * along / square : 1;
}

bool ct_stalled(ct_progress *progress, double error, int32_t patience) {
  const bool better = error < 0.9 * progress->best;
  if (!better && ++progress->idle < patience) return false;
  *progress = (ct_progress){.best = error};
  return !better;
}
