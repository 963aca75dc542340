#include "system/rigid/witness_search.h"

#include "linalg/dense.h"
#include "system/condensation/condensation.h"
#include "system/rigid/free_motions.h"
#include "system/rigid/limit_load.h"
#include "system/rigid/offset.h"
#include "system/rigid/witness.h"

enum { MOST_ROWS = 4000 /* For an eigenproblem. */ };

/* An eigenvector of W whose value is this close to 1 is tried as a rigid motion. */
static const double NEARLY_RIGID = 1e-11;

static contact_status try_modes(const contact_problem *p, ct_witness_kind kind,
                                const double *amplitude, bool *refuted) {
  if (ct_norm(p->bodies->modes, amplitude) == 0) return CONTACT_OK;
  return ct_witness_test(p, &(ct_witness){.kind = kind, .amplitude = amplitude}, refuted);
}

/* Tries the motion that `forces` cause in the augmented stiffness, and spoils them. */
static contact_status try_response(const contact_problem *p, ct_witness_kind kind, double *forces,
                                   bool *refuted) {
  TRY(ct_condensation_respond(p->condensation, forces));
  return ct_witness_test(p, &(ct_witness){.kind = kind, .motion = forces}, refuted);
}

static contact_status try_escape(const contact_problem *p, const ct_rigid_load *load,
                                 double *amplitude, bool *refuted) {
  (void)load;
  ct_free_motions_remove(p->free_motions, amplitude);
  return try_modes(p, CT_ESCAPING, amplitude, refuted);
}

static contact_status search_modes(const contact_problem *p, bool escapes, bool *refuted) {
  const ct_bodies *b = p->bodies;
  if (b->modes == 0 || (!escapes && p->free_motions->count == 0)) return CONTACT_OK;
  SCOPE(scratch, p->arena.context);
  double *work = NULL;
  double *amplitude = NULL;
  NEW(scratch, work, b->modes);
  NEW(scratch, amplitude, b->modes);
  TRY(ct_bodies_load(p, work));
  ct_free_motions_relieve(p->free_motions, work, amplitude);
  TRY(try_modes(p, CT_UNRESISTED, amplitude, refuted));
  if (*refuted || !escapes) return CONTACT_OK;
  return ct_find_escape(p, &(ct_rigid_load){&b->opening, false, work, try_escape}, refuted);
}

contact_status ct_refute_before(const contact_problem *problem, bool *refuted) {
  *refuted = false;
  return search_modes(problem, problem->bodies->modes <= CT_FEW_MODES, refuted);
}

/* The eigenvectors of W with eigenvalue 1 are what the rigid motions do to the contact. */
static contact_status find_opening(ct_arena *arena, ct_condensation *c, ct_sparse *opening) {
  const int32_t m = c->problem->rows;
  const double *w = NULL;
  double *vectors = NULL;
  double *values = NULL;
  TRY(ct_condensation_matrix(c, &w));
  CLONE(arena, vectors, w, (int64_t)m * m);
  NEW(arena, values, m);
  TRY(ct_dense_eigen(arena->context, m, vectors, values));
  ct_triplets entries = {.arena = arena, .columns = m};
  for (int64_t j = m - 1; j >= 0 && values[j] > 1 - NEARLY_RIGID; j--, entries.rows++) {
    for (int32_t i = 0; i < m; i++)
      TRY(ct_triplets_add(&entries, entries.rows, i, vectors[j * m + i]));
  }
  return ct_triplets_compress(arena, &entries, opening);
}

static contact_status try_contact_escape(const contact_problem *p, const ct_rigid_load *load,
                                         double *amplitude, bool *refuted) {
  SCOPE(scratch, p->arena.context);
  double *gap = NULL;
  double *forces = NULL;
  NEW(scratch, gap, p->rows);
  NEW(scratch, forces, p->system->unknowns);
  ct_sparse_multiply_transposed(load->opening, 1, amplitude, gap);
  ct_sparse_multiply(&p->constraints, 1, gap, forces);
  return try_response(p, CT_ESCAPING, forces, refuted);
}

/* Finds the motions that coordinates do not show: all of them if there are none, or a flap's. */
static contact_status search_flexibility(const contact_problem *p, bool *refuted) {
  ct_condensation *c = p->condensation;
  if (!c || !c->dense || c->updates != p->updates || p->rows > MOST_ROWS) return CONTACT_OK;
  SCOPE(scratch, p->arena.context);
  ct_sparse opening;
  double *work = NULL;
  TRY(find_opening(scratch, c, &opening));
  NEW(scratch, work, opening.rows);
  ct_sparse_multiply(&opening, 1, c->free_motion, work);
  return ct_find_escape(p, &(ct_rigid_load){&opening, true, work, try_contact_escape}, refuted);
}

contact_status ct_refute_after(const contact_problem *problem, bool *refuted) {
  *refuted = false;
  if (problem->bodies->modes > CT_FEW_MODES) TRY(search_modes(problem, true, refuted));
  return *refuted ? CONTACT_OK : search_flexibility(problem, refuted);
}

/* The springs at the pins that the factorisation needed carry the load on the motions they hold. */
static contact_status try_pins(const contact_problem *p, bool *refuted) {
  const ct_condensation *c = p->condensation;
  if (*refuted || !c || c->pins == p->free_motions->count) return CONTACT_OK;
  SCOPE(scratch, p->arena.context);
  double *forces = NULL;
  double *response = NULL;
  NEW(scratch, forces, p->system->unknowns);
  CLONE(scratch, response, p->load, p->system->unknowns);
  TRY(ct_condensation_respond(c, response));
  for (int32_t k = p->free_motions->count; k < c->pins; k++)
    forces[c->pin[k]] = p->diagonal[c->pin[k]] * response[c->pin[k]];
  return try_response(p, CT_UNRESISTED, forces, refuted);
}

/* A body that friction cannot hold has run far, and the residual pulls it further the same way. */
static contact_status try_rigid_slides(const contact_problem *p, bool *refuted) {
  SCOPE(scratch, p->arena.context);
  double *way = NULL;
  double *amplitude = NULL;
  NEW(scratch, way, p->rows);
  NEW(scratch, amplitude, p->bodies->modes);
  for (int32_t k = 0; k < p->rows; k++) way[k] = p->gap[k] - p->initial_gap[k] - p->start_motion[k];
  TRY(ct_offset_fit(p, way, amplitude));
  TRY(try_modes(p, CT_SLIDING, amplitude, refuted));
  if (*refuted) return CONTACT_OK;
  (void)ct_problem_residual(p, p->force, p->gap, way, NULL, NULL);
  ct_scale(p->rows, -1, way);
  TRY(ct_offset_fit(p, way, amplitude));
  return try_modes(p, CT_SLIDING, amplitude, refuted);
}

contact_status ct_refute_from_iterate(contact_problem *problem, bool *refuted) {
  contact_problem *p = problem;
  *refuted = false;
  if (p->system->condensed || p->submitted == 0) return CONTACT_OK;
  if (p->bodies->modes > 0) TRY(try_rigid_slides(p, refuted));
  if (!p->system->coordinates && (p->displacement_known || p->condensation)) {
    TRY(ct_problem_expand(p));
    TRY(ct_witness_test(p, &(ct_witness){.kind = CT_SLIDING, .motion = p->displacement}, refuted));
  }
  return try_pins(p, refuted);
}
