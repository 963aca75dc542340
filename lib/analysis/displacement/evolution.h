/* Inelastic materials in the displacement formulation. The inelastic strain acts as a load on the
 * elastic system, so every solver serves, and keeps its factorisation. */
#ifndef CT_EVOLUTION_H
#define CT_EVOLUTION_H

#include "analysis/displacement/displacement.h"
#include "assembly/inelastic.h"
#include "linalg/iterative/anderson.h"

/* A stress that has relaxed is followed down to this fraction of its peak. */
#define CT_FAINT 1e-2

/* All that a time step starts from. */
typedef struct ct_instant {
  double time;
  double last_step;     /* That led here; 0 at the start. */
  double next_step;     /* That the error allows. */
  double peak;          /* The largest stress of ct_step_sizes so far. */
  double motion, gross; /* The energy norm of the displacement, and that of the diagonal of K. */
  double stress;        /* The largest energy norm of the stress in inelastic cells so far. */
  ct_state *state;
  double *slip;   /* As in ct_displacement. */
  double *relief; /* The load that stands for the inelastic strain, on the system's unknowns. */
  double *trend;  /* Its rate over the last step. */
} ct_instant;

typedef struct ct_evolution {
  /* The last increment kept, and the last step solved. */
  ct_instant kept, now;
  /* To return to: the start of a piece and of a step. The step solved whole, to compare halves
   * with. */
  ct_instant entry, base, whole;
  bool fine;               /* Whether the last step met the tolerance of one that is not rough. */
  bool given_up;           /* On this increment, which shorter pieces would then only repeat. */
  double stalled_at, size; /* The time at which that was; the extent of the mesh. */
  bool warned;
  int64_t steps, iterations; /* So far, rejected ones too. */

  ct_anderson *anderson;
  double *applied, *relief, *previous; /* Loads: the model's, and two iterates of the relief. */
  double *iterate, *image, *residual;  /* Each a displacement u, and then K u. */
  double *u;                           /* Along x, y, z. */
} ct_evolution;

/* Sets d->evolution and adds the internal variables to the results, if any cell is inelastic. */
contact_status ct_evolution_create(ct_arena *arena, ct_displacement *d);

void ct_instant_copy(const ct_displacement *d, const ct_instant *from, ct_instant *to);

/* How a time step ended. */
typedef enum ct_ending {
  CT_BALANCED,
  CT_SOLVER_FAILED, /* The report and the message say how. */
  CT_UNSETTLED,
  CT_RAN_AWAY
} ct_ending;

/* One time step from `now` to `time`, starting from the guess in the evolution's `relief`. It moves
 * `now` only if it is balanced. It adds its work to the report. A step whose results nobody sees
 * may be `rough`: the next step makes up for its small lack of equilibrium. */
contact_status ct_find_equilibrium(ct_displacement *d, double time, bool rough,
                                   contact_report *report, ct_ending *ending);

/* The formulation's `solve`: takes `now` to `end`, in as many steps as the error needs. */
contact_status ct_take_time_steps(ct_displacement *d, double end, contact_report *report);

#endif
