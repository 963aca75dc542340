#include "linalg/ordering/region.h"

void ct_region_distances(const ct_region *r, int32_t origin, int32_t *distance, int32_t *queue) {
  const ct_region own = *r;
  for (int32_t i = 0; i < own.count; i++) distance[i] = -1;
  int32_t end = 0;
  for (int32_t next = 0; next < own.count; next++) {
    if (next == end) {
      while (distance[origin] >= 0) origin = (origin + 1) % own.count;
      distance[origin] = end > 0 ? distance[queue[end - 1]] + 1 : 0;
      queue[end++] = origin;
    }
    const int32_t i = queue[next];
    FOR_NEIGHBOURS(j, &own, i) {
      if (distance[j] >= 0) continue;
      distance[j] = distance[i] + 1;
      queue[end++] = (int32_t)j;
    }
  }
}
