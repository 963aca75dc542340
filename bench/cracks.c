/* Solves the cracked square by LATIN, to 1e-4: bench-cracks ACROSS SCALES ANDERSON FORCES. */
#include "../examples/cracked_square.h"

static int32_t number(const char *text) { return (int32_t)strtol(text, NULL, 10); }

int main(int argc, char **argv) {
  if (argc != 5) return EXIT_FAILURE;
  const square s = create_square(number(argv[1]));
  const answer a = solve_square(&s, &(setting){number(argv[2]), number(argv[3]), argv[4], 1e-4});
  printf("{\"unknowns\": %d, \"iterations\": %d}\n", a.unknowns, a.iterations);
  destroy_square(&s);
  return EXIT_SUCCESS;
}
