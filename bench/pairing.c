/* bench-pairing N: times the pairing of two wavy surfaces of about N x N quadrilaterals each, whose
 * meshes do not match. */
#include <contact/surface.h>

#include "bench.h"

/* The nodes of a sheet over the unit square. */
static void place_nodes(int32_t across, int32_t along, double lift, double *x) {
  for (int32_t j = 0; j <= along; j++) {
    for (int32_t i = 0; i <= across; i++, x += 3) {
      x[0] = (double)i / across;
      x[1] = (double)j / along;
      x[2] = lift + 0.05 * sin(6 * x[0]) * cos(5 * x[1]);
    }
  }
}

static contact_status add_sheet(contact_surface *surface, int32_t first, int32_t across,
                                int32_t along, bool up) {
  for (int32_t f = 0; f < across * along; f++) {
    const int32_t low = first + f + f / across;
    const int32_t high = low + across + 1;
    const int32_t nodes[4] = {low, up ? low + 1 : high, high + 1, up ? high : low + 1};
    TRY(contact_surface_add_facets(surface, CONTACT_QUA4, 1, nodes, 0, NULL));
  }
  return CONTACT_OK;
}

static contact_status run(ct_arena *arena, char **words) {
  const long given = strtol(words[0], NULL, 10);
  REQUIRE(arena->context, given >= 20 && given <= 5000, "N must be from 20 to 5000");
  const int32_t n = (int32_t)given;
  const int32_t cells[2] = {n + n / 20, n - n / 20};
  const int32_t nodes = (cells[0] + 1) * (cells[1] + 1);
  double *x = NULL;
  NEW(arena, x, 6 * nodes);
  contact_surface *side[2] = {NULL};
  contact_pairing *pairing = NULL;
  for (int32_t s = 0; s < 2; s++) place_nodes(cells[s], cells[1 - s], 1e-4 * s, x + 3 * s * nodes);
  const double begun = ct_now();
  for (int32_t s = 0; s < 2; s++) {
    TRY(contact_surface_create(arena->context, CONTACT_3D, 2 * nodes, x, &side[s]));
    TRY(ct_defer(arena, ct_arena_release, side[s]));
    TRY(add_sheet(side[s], s * nodes, cells[s], cells[1 - s], s == 0));
  }
  TRY(contact_pairing_create(side[1], side[0], 0, &pairing));
  printf("{\"seconds\": %g, \"faces\": %d, \"nodes\": %d, \"points\": %d}\n", ct_now() - begun,
         cells[0] * cells[1], nodes, contact_pairing_points(pairing));
  contact_pairing_destroy(pairing);
  return CONTACT_OK;
}

int main(int argc, char **argv) { return bench_main(run, 1, argc, argv); }
