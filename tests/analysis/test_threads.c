/* Separate contexts share nothing, so several threads may solve at once. */
#include <locale.h>
#include <pthread.h>
#include <signal.h>

#include "support/scene.h"

enum { THREADS = 4, ROUNDS = 5 };

typedef struct job {
  double pressure, friction;
  const char *ordering;
  contact_status status;
  double force[ROUNDS][3];
} job;

static contact_status describe(contact_model *model, const job *j) {
  const contact_obstacle ground = {.size = sizeof ground, .direction = {0, 1}};
  TRY(contact_model_add_material(
      model, &CONTACT_STRUCT(contact_material, .young = YOUNG, .poisson = POISSON)));
  TRY(contact_model_add_support(
      model, &CONTACT_STRUCT(contact_support, .boundary = "left", .displacement = {.value = 1})));
  TRY(contact_model_add_load(model, &CONTACT_STRUCT(contact_load, .groups = NAMES("top"),
                                                    .value = {{.value = j->pressure}})));
  return contact_model_add_interface(
      model, &CONTACT_STRUCT(contact_interface, .name = "base", .boundary = NAMES("bottom"),
                             .obstacle = &ground, .law = COULOMB(j->friction)));
}

/* A block that is pushed until all of it slides. */
static contact_status slide(ct_arena *own, const job *j, double force[3]) {
  contact_mesh *mesh = NULL;
  contact_model *model = NULL;
  contact_options *options = NULL;
  contact_analysis *analysis = NULL;
  contact_report report = {.size = sizeof report};
  contact_totals totals = {.size = sizeof totals};
  TRY(contact_mesh_create_grid(own->context, CONTACT_QUA4, (double[]){0, 0}, (double[]){10, 5},
                               CELLS(40, 20), &mesh));
  TRY(ct_defer(own, ct_arena_release, mesh));
  TRY(contact_model_create(mesh, CONTACT_PLANE_STRAIN, &model));
  TRY(ct_defer(own, ct_arena_release, model));
  TRY(describe(model, j));
  TRY(contact_options_create(own->context, NULL, &options));
  TRY(ct_defer(own, ct_arena_release, options));
  TRY(contact_options_choose(options, "ordering", j->ordering));
  TRY(contact_analysis_create(model, options, &analysis));
  TRY(ct_defer(own, ct_arena_release, analysis));
  TRY(contact_analysis_advance(analysis, &report));
  TRY(contact_analysis_get_totals(analysis, 0, &totals));
  COPY(force, totals.force, 3);
  return CONTACT_OK;
}

static void *work(void *data) {
  job *j = data;
  contact_context *own = NULL;
  j->status = contact_context_create(&own);
  for (int32_t round = 0; round < ROUNDS && j->status == CONTACT_OK; round++) {
    SCOPE(scope, own);
    j->status = slide(scope, j, j->force[round]);
  }
  contact_context_destroy(own);
  return NULL;
}

TEST(several_threads_solve_at_once_and_leave_the_host_as_it_was) {
  job jobs[THREADS];
  pthread_t threads[THREADS];
  struct sigaction before;
  struct sigaction after;
  assert_int_equal(sigaction(SIGTERM, NULL, &before), 0);
  for (int32_t t = 0; t < THREADS; t++) {
    jobs[t] = (job){.pressure = 10.0 * (t + 1),
                    .friction = 0.05 * (t + 1),
                    .ordering = t % 2 ? "amd" : "coordinates"};
    assert_int_equal(pthread_create(&threads[t], NULL, work, &jobs[t]), 0);
  }
  for (int32_t t = 0; t < THREADS; t++) assert_int_equal(pthread_join(threads[t], NULL), 0);
  for (int32_t t = 0; t < THREADS; t++) {
    assert_int_equal(jobs[t].status, CONTACT_OK);
    CLOSE(jobs[t].force[0][0], -10 * jobs[t].pressure * jobs[t].friction, 1e-8);
    CLOSE(jobs[t].force[0][1], 10 * jobs[t].pressure, 1e-8);
    for (int32_t round = 1; round < ROUNDS; round++)
      CLOSE(jobs[t].force[round][0], jobs[t].force[0][0], 1e-12);
  }
  assert_int_equal(sigaction(SIGTERM, NULL, &after), 0);
  assert_true(before.sa_handler == after.sa_handler);
  assert_string_equal(setlocale(LC_ALL, NULL), "C");
}

RUN_TESTS(CASE(several_threads_solve_at_once_and_leave_the_host_as_it_was))
