#include "support/planted.h"
#include "support/scene.h"

TEST(the_default_solver_finds_planted_solutions) {
  for (int32_t k = 0; k < 8; k++) {
    planted *p = PLANT(.seed = k, .dimension = 2 + k % 2, .points = 12, .laws = COULOMB(0.3),
                       .condensed = k / 2 == 1, .floating = k / 2 == 2);
    contact_solver *solver = solver_of(p->system, NULL);
    check_planted(p, solver, 1e-7);
    replant(p);
    check_planted(p, solver, 1e-7);
  }
}

RUN_TESTS(CASE(the_default_solver_finds_planted_solutions))
