/* The multiscale LATIN solver on 9 x 9 substructures of a cracked square; see cracked_square.h. */
#include "cracked_square.h"

static answer show(const square *s, const char *name, const setting *latin) {
  const answer a = solve_square(s, latin);
  printf("%-26s %3d iterations: energy %.1f; %.1f mm open, %.1f mm slip, %.1f mm stick\n", name,
         a.iterations, a.energy, a.cracks.open, a.cracks.slip, a.cracks.stick);
  return a;
}

int main(void) {
  const square s = create_square(9);
  const answer direct = show(&s, "Newton", NULL);
  const answer paper = show(&s, "LATIN, as in the paper", &(setting){2, 0, "constant", 1e-4});
  const answer usual = show(&s, "LATIN, nodal, accelerated", &(setting){2, 40, "nodal", 1e-4});
  destroy_square(&s);

  /* Constant forces are another discretisation, which is softer at the tips of the cracks. */
  const int agree = fabs(usual.energy / direct.energy - 1) < 1e-4 &&
                    fabs(paper.energy / direct.energy - 1) < 0.05;
  return agree && direct.cracks.open > 0 && direct.cracks.slip > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
