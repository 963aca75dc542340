#include "system/rigid/witness.h"

#include <stdio.h>

#include "linalg/dense.h"
#include "system/rigid/free_motions.h"
#include "system/stiffness.h"

/* The least excess of work that counts, as a fraction of what the loads could do. */
static const double LEAST_EXCESS = 1e-7;

/* A witness is never exact, and what it does against the laws could be opposed. It must take forces
 * of this many times the load to stop an escape in that way, or another kind of witness, which must
 * allow for the leak of curved faces. */
static const double ESCAPE_LEVERAGE = 1e6;
static const double LEVERAGE = 30;

/* A load on a polygon misses the centre of its circle by up to this fraction of the radius. */
static const double STRAY_TORQUE = 1e-3;

/* A motion, measured. */
typedef struct account {
  double largest;   /* Displacement. */
  double violation; /* The largest displacement against a law. */
  double work;      /* Of the load, less what the contact can take. */
  double gross;     /* Of the load, were it all along each body's largest displacement. */
  double stray;     /* What the facets of a round part may add to the work. */
} account;

static contact_status weigh_load(const contact_problem *p, const ct_witness *w,
                                 const double *motion, account *a) {
  const ct_bodies *b = p->bodies;
  SCOPE(scratch, p->arena.context);
  double *load = NULL;
  double *largest = NULL;
  NEW(scratch, load, b->count);
  NEW(scratch, largest, b->count);
  for (int32_t j = 0; j < p->system->unknowns; j++) {
    const int32_t k = b->body_of[j / b->width];
    if (k < 0) continue;
    load[k] += fabs(p->load[j]);
    largest[k] = fmax(largest[k], fabs(motion[j]));
    a->work += p->load[j] * motion[j];
  }
  for (int32_t k = 0; k < b->count; k++) {
    double rigid[CT_RIGID] = {0};
    if (w->amplitude && w->kind == CT_UNRESISTED) ct_body_motion(&b->body[k], w->amplitude, rigid);
    a->largest = fmax(a->largest, largest[k]);
    a->gross += load[k] * largest[k];
    a->stray += load[k] * STRAY_TORQUE * ct_norm(3, rigid + 3);
  }
  return CONTACT_OK;
}

/* The length of a point's longest column of H, which turns its gaps into displacements. */
static double row_length(const contact_problem *p, int32_t point) {
  double longest = 0;
  for (int32_t row = p->first[point]; row < p->first[point + 1]; row++)
    longest = fmax(longest, ct_column_norm(&p->constraints, row));
  return longest;
}

static void weigh_point(const contact_problem *p, ct_witness_kind kind, int32_t point,
                        const double *opening, account *a) {
  const int32_t first = p->first[point];
  ct_law law = p->law[point];
  double force[3] = {0};
  double against[3] = {0};
  if (kind == CT_SLIDING && law.kind != CONTACT_TIED) {
    for (int32_t k = 0; k < law.rows; k++) force[k] = p->force[first + k] - p->gap[first + k];
    (void)ct_law_project(&law, force, force, NULL);
    law.bound += law.friction * force[0];
    law.friction = 0;
  }
  a->work += force[0] * opening[first] - law.bound * ct_norm(law.rows - 1, opening + first + 1);
  law.bound = 0;
  ct_axpy(law.rows, -1, opening + first, against);
  ct_law_nearest(&law, against, against, NULL);
  if (force[0] > 0) against[0] = opening[first];
  const double length = row_length(p, point);
  if (length > 0) a->violation = fmax(a->violation, ct_norm(law.rows, against) / length);
}

static contact_status judge(const contact_problem *p, const ct_witness *w, const double *motion,
                            bool *stands) {
  SCOPE(scratch, p->arena.context);
  account a = {0};
  double *opening = NULL;
  NEW(scratch, opening, p->rows);
  TRY(weigh_load(p, w, motion, &a));
  ct_sparse_multiply_transposed(&p->constraints, 1, motion, opening);
  for (int32_t i = 0; i < p->points; i++) weigh_point(p, w->kind, i, opening, &a);
  const double violation = a.largest > 0 ? a.violation / a.largest : 1;
  const double doubt =
      LEAST_EXCESS + (w->kind == CT_ESCAPING ? ESCAPE_LEVERAGE : LEVERAGE) * violation;
  const double noise = CT_NOISE * p->peak * ct_problem_motion_norm(p, motion);
  contact_context_log(scratch->context, CONTACT_LOG_DEBUG,
                      "witness of kind %d: excess work %.2g, loads %.2g, violation %.2g", w->kind,
                      a.work, a.gross, violation);
  const double margin = doubt * a.gross + a.stray + noise;
  if (!(violation < 10 * CT_LEAK && a.work > margin)) return CONTACT_OK;

  ct_energy energy;
  TRY(ct_stiffness_energy(p->system, p->diagonal, motion, &energy));
  *stands = fabs(energy.strain) <= CT_UNSTRAINED * energy.diagonal;
  if (w->kind != CT_SLIDING) return CONTACT_OK;
  /* The iterate's pressures count only if the excess is what it lacks of a solution. An iterate's
   * own displacement holds its deformation too, and the work on that is no excess. */
  const double excess = a.work - (w->amplitude ? 0 : fmax(energy.strain, 0));
  const double lack =
      ct_problem_residual(p, p->force, p->gap, NULL, NULL, NULL) * ct_norm(p->rows, opening);
  *stands = *stands && excess > fmax(margin, lack / 2) && excess < 2 * lack;
  return CONTACT_OK;
}

static void report(const contact_problem *p, const ct_witness *w, const double *motion) {
  static const char *const why[] = {
      [CT_UNRESISTED] = "nothing resists that; add a support or friction",
      [CT_ESCAPING] =
          "the contact cannot hold it; check the load and the friction, or add a support",
      [CT_SLIDING] =
          "the contact cannot hold it at the pressure that there is; check the friction"};
  char what[400];
  if (w->amplitude) {
    ct_bodies_describe(p->bodies, w->amplitude, true, what, sizeof what);
  } else {
    char body[256];
    ct_system_name_body(p->system, ct_largest(p->system->unknowns, motion), body, sizeof body);
    (void)snprintf(what, sizeof what, "a motion of %s that strains nothing, %s", body,
                   p->system->coordinates ? "as about a hinge"
                                          : "as a rigid one or one about a hinge");
  }
  contact_context_set_message(p->arena.context, "no equilibrium: the load drives %s, and %s", what,
                              why[w->kind]);
}

contact_status ct_witness_test(const contact_problem *problem, const ct_witness *witness,
                               bool *stands) {
  const contact_problem *p = problem;
  SCOPE(scratch, p->arena.context);
  double *motion = NULL;
  NEW(scratch, motion, p->system->unknowns);
  if (witness->amplitude) ct_bodies_move(p->bodies, witness->amplitude, motion);
  if (!witness->amplitude) COPY(motion, witness->motion, p->system->unknowns);
  *stands = false;
  TRY(judge(p, witness, motion, stands));
  if (*stands) report(p, witness, motion);
  return CONTACT_OK;
}
