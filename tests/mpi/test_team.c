/* The library on three ranks. mpirun starts this, and each rank runs every test. */
#include <contact/mpi.h>

#include "solver/latin.h"
#include "system/substructures/decomposition.h"

static int32_t join(void) {
  OK(contact_mpi_join(context, MPI_COMM_WORLD));
  OK(contact_context_set_threads(context, 1));
  assert_int_equal(contact_context_ranks(context), 3);
  return contact_context_rank(context);
}

static contact_model *block(void) { return greco(CONTACT_QUA4, 12, COULOMB(1), 100, 50); }

TEST(every_rank_gets_the_answer_of_newton) {
  join();
  contact_model *model = block();
  OK(contact_model_set_steps(model, 1, (double[]){1}, (int32_t[]){2}));
  check_against_newton(model, latin(9));
  check_against_newton(two_blocks(NULL, 1, 0), latin(7));
  check_against_newton(two_blocks(COULOMB(0.3), 1, 1), latin(7));
}

TEST(there_may_be_more_ranks_than_substructures) {
  join();
  check_against_newton(block(), latin(1));
  check_against_newton(block(), latin(2));
}

TEST(a_rank_stores_only_its_own_substructures) {
  const int32_t rank = join();
  const contact_system *system = NULL;
  OK(contact_analysis_next_system(analyse(block(), latin(9)), &system));
  assert_int_equal(system->stiffness.start[system->unknowns], 0);
  for (int32_t e = 0; e < 9; e++)
    assert_int_equal(system->decomposition->part[e].stiffness.value != NULL, e / 3 == rank);
}

TEST(a_host_gives_each_rank_its_own_matrices) {
  join();
  check_pulled_chain();
}

TEST(a_team_may_be_part_of_the_world) {
  int rank = 0;
  MPI_Comm half = MPI_COMM_NULL;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_split(MPI_COMM_WORLD, rank % 2, 0, &half);
  OK(contact_mpi_join_fortran(context, MPI_Comm_c2f(half)));
  MPI_Comm_free(&half);
  assert_int_equal(contact_context_ranks(context), 2 - rank % 2);
  check_pulled_chain();
  FAILS(contact_mpi_start(context), CONTACT_ERROR_STATE, "started before");
}

static int32_t count_down(const char *stage, double fraction, void *left) {
  (void)stage;
  (void)fraction;
  return --*(int32_t *)left == 0;
}

/* The countdowns end in the factorisation, in the homogenisation, and in the iterations. */
TEST(one_rank_may_cancel_at_any_time_and_all_can_go_on) {
  const int32_t rank = join();
  const contact_model *model = block();
  for (int32_t calls = 1; calls < 12; calls += 4) {
    contact_analysis *a = analyse(model, latin(9));
    contact_report report = {.size = sizeof report};
    int32_t left = calls;
    if (rank == calls % 3) contact_context_set_progress(context, count_down, &left);
    FAILS(contact_analysis_advance(a, &report), CONTACT_CANCELLED, "cancelled at");
    contact_context_set_progress(context, NULL, NULL);
    FAILS(contact_context_agree(context, CONTACT_OK), CONTACT_CANCELLED, "cancelled at");
    advance(a);
    CLOSE(totals_of(a, 0).force[1], 2000, 1e-8);
  }
}

TEST(a_rank_that_fails_elsewhere_ends_the_solve_of_the_others) {
  const int32_t rank = join();
  contact_analysis *a = analyse(block(), latin(4));
  contact_report report = {.size = sizeof report};
  const contact_status status = rank == 2 ? FAIL(context, CONTACT_ERROR_OUTPUT, "no room on rank 2")
                                          : contact_analysis_advance(a, &report);
  FAILS(contact_context_agree(context, status), CONTACT_ERROR_OUTPUT, "no room on rank 2");
  OK(contact_context_agree(context, CONTACT_OK));
}

TEST(ranks_with_different_input_are_told_so) {
  const int32_t rank = join();
  contact_analysis *a = analyse(greco(CONTACT_QUA4, 6 + rank, NULL, 0, 50), latin(4));
  contact_report report = {.size = sizeof report};
  FAILS(contact_analysis_advance(a, &report), CONTACT_ERROR_STATE, "out of step");
}

TEST(a_system_serves_only_its_own_team) {
  join();
  contact_analysis *a = analyse(block(), latin(4));
  contact_report report = {.size = sizeof report};
  OK(contact_context_set_team(context, NULL));
  FAILS(contact_analysis_advance(a, &report), CONTACT_ERROR_STATE, "another team");
}

/* A rank that fails a check leaves the others waiting, so it ends them all. */
static int end_or_abort(void **state) {
  MPI_Request arrived = MPI_REQUEST_NULL;
  int all = 0;
  MPI_Ibarrier(MPI_COMM_WORLD, &arrived);
  for (const double begun = ct_now(); !all; MPI_Test(&arrived, &all, MPI_STATUS_IGNORE)) {
    if (ct_now() > begun + 60) MPI_Abort(MPI_COMM_WORLD, 1);
  }
  return end_test(state);
}

#define TOGETHER(name) cmocka_unit_test_setup_teardown(name, begin_test, end_or_abort)

int main(int argc, char **argv) {
  const struct CMUnitTest tests[] = {
      TOGETHER(every_rank_gets_the_answer_of_newton),
      TOGETHER(there_may_be_more_ranks_than_substructures),
      TOGETHER(a_rank_stores_only_its_own_substructures),
      TOGETHER(a_host_gives_each_rank_its_own_matrices),
      TOGETHER(a_team_may_be_part_of_the_world),
      TOGETHER(one_rank_may_cancel_at_any_time_and_all_can_go_on),
      TOGETHER(a_rank_that_fails_elsewhere_ends_the_solve_of_the_others),
      TOGETHER(ranks_with_different_input_are_told_so),
      TOGETHER(a_system_serves_only_its_own_team)};
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  const int failures = cmocka_run_group_tests(tests, NULL, NULL);
  MPI_Finalize();
  return failures;
}
