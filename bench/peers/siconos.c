/* Times one solver on the local form of an FCLIB problem, and prints the natural-map error of its
 * forces as Siconos measures it. The study `siconos` compiles and runs this.
 *
 *     siconos PROBLEM.hdf5 SOLVER SECONDS PEER_TOLERANCE
 *
 * SOLVER is "newton", ours, or one of the table below. After SECONDS of CPU time, a signal ends the
 * process. */
#include <CSparseMatrix_internal.h>
#include <FrictionContactProblem.h>
#include <Friction_cst.h>
#include <NonSmoothDrivers.h>
#include <SolverOptions.h>
#include <SparseBlockMatrix.h>
#include <contact/fclib.h>
#include <fc3d_compute_error.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>

typedef struct peer {
  const char *name;
  int dimension, id;
  NM_types storage;
  bool full_error, full_steps;
} peer;

static const peer PEERS[] = {
    {"NSGS", 3, SICONOS_FRICTION_3D_NSGS, NM_SPARSE_BLOCK, false, false},
    {"NSGS_FULL", 3, SICONOS_FRICTION_3D_NSGS, NM_SPARSE_BLOCK, true, false},
    {"NSN_AC", 3, SICONOS_FRICTION_3D_NSN_AC, NM_SPARSE_BLOCK, false, false},
    {"NSN_AC_NLS", 3, SICONOS_FRICTION_3D_NSN_AC, NM_SPARSE_BLOCK, false, true},
    {"PROX", 3, SICONOS_FRICTION_3D_PROX, NM_SPARSE_BLOCK, false, false},
    {"PROX_NLS", 3, SICONOS_FRICTION_3D_PROX, NM_SPARSE_BLOCK, false, true},
    {"ADMM", 3, SICONOS_FRICTION_3D_ADMM, NM_SPARSE, false, false},
    {"NSGS", 2, SICONOS_FRICTION_2D_NSGS, NM_SPARSE_BLOCK, false, false},
    {"NSGS_DENSE", 2, SICONOS_FRICTION_2D_NSGS, NM_DENSE, false, false},
    {"CPG", 2, SICONOS_FRICTION_2D_CPG, NM_DENSE, false, false},
    {"LEMKE", 2, SICONOS_FRICTION_2D_LEMKE, NM_DENSE, false, false}};

static void check(const contact_context *context, contact_status status) {
  if (status == CONTACT_OK) return;
  (void)fprintf(stderr, "%s\n", contact_context_message(context));
  exit(2);
}

static double *reals(int count) {
  double *values = calloc((size_t)count + 1, sizeof *values);
  if (!values) exit(2);
  return values;
}

/* The clock of the process goes coarse while a timer runs on it. */
static double cpu_seconds(void) {
  struct timespec t;
  (void)clock_gettime(CLOCK_THREAD_CPUTIME_ID, &t);
  return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

static NumericsMatrix *convert(const contact_matrix *w, int dimension, NM_types storage) {
  NumericsMatrix *m = NM_create(storage == NM_DENSE ? NM_DENSE : NM_SPARSE, w->rows, w->rows);
  if (storage != NM_DENSE) NM_triplet_alloc(m, w->start[w->columns]);
  if (storage == NM_DENSE) memset(m->matrix0, 0, sizeof(double) * w->rows * w->rows);
  for (int j = 0; j < w->columns; j++) {
    for (int64_t k = w->start[j]; k < w->start[j + 1]; k++)
      NM_entry(m, w->row_index[k], j, w->values[k]);
  }
  if (storage != NM_SPARSE_BLOCK) return m;
  NumericsMatrix *blocks = NM_create(NM_SPARSE_BLOCK, w->rows, w->rows);
  (void)SBM_from_csparse(dimension, NM_csc(m), blocks->matrix1);
  return blocks;
}

static FrictionContactProblem problem_of(const contact_context *context,
                                         const contact_system *system, NM_types storage) {
  contact_matrix w = {.size = sizeof w};
  check(context, contact_system_get_matrix(system, CONTACT_FLEXIBILITY, &w));
  const int dimension = contact_system_dimension(system);
  FrictionContactProblem p = {dimension, w.rows / dimension, convert(&w, dimension, storage),
                              reals(w.rows), reals(w.rows)};
  memcpy(p.q, contact_system_gaps(system), sizeof(double) * w.rows);
  for (int i = 0; i < p.numberOfContacts; i++) {
    contact_law law = {.size = sizeof law};
    check(context, contact_system_get_law(system, i, &law));
    p.mu[i] = law.friction;
  }
  return p;
}

static void run_peer(const peer *which, double tolerance, FrictionContactProblem *p, double *r,
                     double *u) {
  SolverOptions *options = solver_options_create(which->id);
  options->dparam[SICONOS_DPARAM_TOL] = tolerance;
  options->iparam[SICONOS_IPARAM_MAX_ITER] = 1000000;
  if (which->full_error) {
    options->iparam[SICONOS_FRICTION_3D_IPARAM_ERROR_EVALUATION] =
        SICONOS_FRICTION_3D_NSGS_ERROR_EVALUATION_FULL;
  }
  if (which->full_steps) {
    SolverOptions *newton =
        which->id == SICONOS_FRICTION_3D_PROX ? options->internalSolvers[0] : options;
    newton->iparam[SICONOS_FRICTION_3D_NSN_LINESEARCH] = SICONOS_FRICTION_3D_NSN_LINESEARCH_NO;
  }
  (void)(p->dimension == 2 ? fc2d_driver : fc3d_driver)(p, r, u, options);
}

static void run_newton(contact_context *context, const contact_system *system, double *r) {
  contact_options *options = NULL;
  contact_solver *solver = NULL;
  contact_report report = {.size = sizeof report};
  check(context, contact_fclib_options(context, NULL, &options));
  check(context, contact_solver_create(system, options, &solver));
  check(context, contact_solver_solve(solver, &report));
  if (report.outcome == CONTACT_CONVERGED) check(context, contact_solver_get_forces(solver, r));
}

/* A plane problem is measured as the solid one with nothing along the third axis. */
static double error_of(const FrictionContactProblem *p, const double *r) {
  const int d = p->dimension;
  const int rows = d * p->numberOfContacts;
  double *u = reals(rows);
  memcpy(u, p->q, sizeof(double) * rows);
  NM_gemv(1, p->M, r, 1, u);
  double error = 0;
  double size = 0;
  for (int i = 0; i < p->numberOfContacts; i++) {
    double point[3][3] = {{0}};
    memcpy(point[0], r + (ptrdiff_t)d * i, sizeof(double) * d);
    memcpy(point[1], u + (ptrdiff_t)d * i, sizeof(double) * d);
    fc3d_unitary_compute_and_add_error(point[0], point[1], p->mu[i], &error, point[2]);
  }
  for (int k = 0; k < rows; k++) size += p->q[k] * p->q[k];
  free(u);
  return fmin(sqrt(error / size), 1);
}

int main(int argc, char **argv) {
  contact_context *context = NULL;
  contact_system *system = NULL;
  if (argc != 5 || contact_context_create(&context) != CONTACT_OK) return 2;
  check(context, contact_fclib_read(context, argv[1], CONTACT_FCLIB_LOCAL, &system));
  const peer *which = NULL;
  for (size_t k = 0; k < sizeof PEERS / sizeof *PEERS; k++) {
    if (!strcmp(PEERS[k].name, argv[2]) && PEERS[k].dimension == contact_system_dimension(system))
      which = &PEERS[k];
  }
  if (!which && strcmp(argv[2], "newton") != 0) return 2;
  FrictionContactProblem given = problem_of(context, system, which ? which->storage : NM_SPARSE);
  const FrictionContactProblem judge = problem_of(context, system, NM_SPARSE);
  double *r = reals(given.M->size0);
  double *u = reals(given.M->size0);
  const long limit = lround(1e6 * strtod(argv[3], NULL));
  (void)setitimer(ITIMER_PROF, &(struct itimerval){.it_value = {limit / 1000000, limit % 1000000}},
                  NULL);
  const double begun = cpu_seconds();
  if (which) {
    run_peer(which, strtod(argv[4], NULL), &given, r, u);
  } else {
    run_newton(context, system, r);
  }
  const double seconds = cpu_seconds() - begun;
  (void)setitimer(ITIMER_PROF, &(struct itimerval){0}, NULL);
  printf("\n{\"seconds\": %g, \"error\": %g, \"contacts\": %d, \"dimension\": %d}\n", seconds,
         error_of(&judge, r), given.numberOfContacts, given.dimension);
  exit(0);
}
