/* Solves the whole history, halves the cells that hold most of the error, and starts again. */
#include "analysis/error/adapt.h"

#include <stdlib.h>

#include "analysis/analysis.h"
#include "analysis/error/bound.h"

enum { MOST_PASSES = 200 };

/* The share of the squared error in the cells that one pass halves. */
static const double BULK = 0.5;

/* Cells are not halved below this fraction of their body: round-off in the stress grows as the
 * inverse square of it. */
static const double SMALLEST = 1e-5;

/* Edges that meet at an angle with a sine in this range are taken for the chords of a curve. */
static const double LEAST_BEND = 1e-6;
static const double MOST_BEND = 0.5;

/* What one mesh gave. */
typedef struct trial {
  bool converged;
  int32_t unknowns; /* Of the displacement formulation. */
  double relative;  /* The largest in the history. */
  double *share;    /* For each cell, its largest share in the square of a relative error. */
  ct_list twins;
  const char *faceted; /* A contact whose linear edges stand for a curve, or NULL. */
} trial;

static contact_status run_history(contact_analysis *a, trial *t) {
  const ct_bound *bound = a->bound;
  for (int32_t i = 0; i < a->model->timeline.increments; i++) {
    contact_report report = {.size = sizeof report};
    TRY(contact_analysis_advance(a, &report));
    if (report.outcome != CONTACT_CONVERGED) return CONTACT_OK;
    if (bound->error.relative <= a->model->accuracy->request.target) continue;
    const double scale = pow(bound->error.relative / bound->error.bound, 2);
    for (int32_t c = 0; c < a->model->solid.mesh->cells; c++)
      t->share[c] = fmax(t->share[c], scale * bound->share[c]);
    t->relative = fmax(t->relative, bound->error.relative);
  }
  t->converged = true;
  return CONTACT_OK;
}

static void spare_small_cells(const ct_stress *s, double *share) {
  const ct_triangulation *mesh = &s->airy.mesh;
  for (int32_t t = 0; t < mesh->triangles; t++) {
    const ct_triangle *triangle = &mesh->triangle[t];
    if (ct_airy_place(&s->airy, t).area <
        SMALLEST * SMALLEST * s->motions.body[triangle->body].area)
      share[triangle->cell] = 0;
  }
}

static const char *find_faceted(const ct_stress *s) {
  const ct_triangulation *mesh = &s->airy.mesh;
  for (const ct_link *link = s->link; link != s->link + s->links; link++) {
    const int32_t next = mesh->leaving[mesh->edge[link->edge[0]].node[1]];
    if (ct_mesh_element(mesh->mesh, link->face[0] / CT_MAX_FACES)->order == 2) continue;
    if (s->airy.rim_of[next] < 0 || !ct_rim_of(s, next)->touches) continue;
    const double bend = vec_length(vec_cross(vec_unit(ct_edge_vector(mesh, link->edge[0])),
                                             vec_unit(ct_edge_vector(mesh, next))));
    if (bend > LEAST_BEND && bend < MOST_BEND)
      return s->model->interface[link->interface].given.name;
  }
  return NULL;
}

static contact_status try_mesh(ct_arena *arena, const contact_model *model,
                               const contact_options *options, trial *t) {
  SCOPE(scratch, arena->context);
  QUIETLY(arena->context);
  contact_analysis *a = NULL;
  NEW(arena, t->share, model->solid.mesh->cells);
  TRY(ct_analysis_open(scratch, model, options, &a));
  TRY(run_history(a, t));
  const ct_stress *s = a->bound->stress;
  t->unknowns = a->bound->primal->unknowns;
  t->faceted = find_faceted(s);
  spare_small_cells(s, t->share);
  for (const ct_link *link = s->link; link != s->link + s->links; link++) {
    for (int32_t k = 0; k < 2 && link->face[1] >= 0; k++)
      TRY(ct_list_add(arena, &t->twins, link->face[k]));
  }
  return CONTACT_OK;
}

static int larger_first(const void *a, const void *b) {
  return (*(const double *)a < *(const double *)b) - (*(const double *)a > *(const double *)b);
}

/* Doerfler's choice: the fewest cells that hold a given share. Halving takes away about a third of
 * theirs, so near the target the share shrinks. `*marked` stays NULL if what is left to halve
 * cannot bring the error down. */
static contact_status mark(ct_arena *arena, int32_t cells, const trial *t, double target,
                           bool **marked) {
  double *sorted = NULL;
  double total = 0;
  CLONE(arena, sorted, t->share, cells);
  qsort(sorted, cells, sizeof *sorted, larger_first);
  for (int32_t c = 0; c < cells; c++) total += sorted[c];
  const double excess = t->relative * t->relative - target * target;
  if (total < excess) return CONTACT_OK;
  double left = fmin(BULK * total, 3 * excess + 0.05 * total);
  int32_t last = 0;
  for (; last + 1 < cells && sorted[last] < left; last++) left -= sorted[last];
  NEW(arena, *marked, cells);
  for (int32_t c = 0; c < cells; c++) (*marked)[c] = t->share[c] >= (1 - 1e-6) * sorted[last];
  return CONTACT_OK;
}

static contact_status give_up(const contact_model *model, const trial *t, const char *why) {
  contact_context_log(
      model->arena.context, CONTACT_LOG_WARNING,
      "refinement stops at a relative error of %.3g, above the target of %g, with %d "
      "unknowns: %s",
      t->relative, model->accuracy->request.target, t->unknowns, why);
  return CONTACT_OK;
}

/* `*finer` stays NULL if this mesh is the last. An increment that fails is left for the analysis
 * to report. */
static contact_status refine_once(ct_arena *arena, const contact_model *model,
                                  const contact_options *options, int32_t pass,
                                  contact_model **finer) {
  SCOPE(scratch, arena->context);
  const contact_error_request *request = &model->accuracy->request;
  const ct_solid *solid = &model->solid;
  trial t = {0};
  bool *marked = NULL;
  ct_refinement refinement;
  TRY(try_mesh(scratch, model, options, &t));
  if (!t.converged || t.relative <= request->target) return CONTACT_OK;
  contact_context_log(arena->context, CONTACT_LOG_DEBUG,
                      "mesh %d: %d unknowns, relative error %.3g", pass, t.unknowns, t.relative);
  TRY(mark(scratch, solid->mesh->cells, &t, request->target, &marked));
  if (!marked || pass == MOST_PASSES)
    return give_up(model, &t, "the error lies in the smallest elements, at a singular point");
  TRY(ct_mesh_bisect(arena, solid->mesh, &solid->incidence, marked, &t.twins, &refinement));
  if (t.unknowns + 2 * (refinement.mesh->nodes - solid->mesh->nodes) > request->max_unknowns)
    return give_up(model, &t, "the next mesh would pass `max_unknowns`");
  if (pass == 0 && t.faceted) {
    contact_context_log(
        arena->context, CONTACT_LOG_WARNING,
        "contact '%s' is curved, but its elements are linear, so refinement keeps their "
        "corners and the pressure will peak there; use quadratic elements",
        t.faceted);
  }
  return ct_model_replay(arena, model, &refinement, finer);
}

contact_status ct_adapt(ct_arena *arena, const contact_options *options,
                        const contact_model **model, int32_t *refinements) {
  SCOPE(current, arena->context);
  for (*refinements = 0;; ++*refinements) {
    SCOPE(next, arena->context);
    contact_model *finer = NULL;
    TRY(refine_once(next, *model, options, *refinements, &finer));
    if (!finer) break;
    ct_arena_close(current);
    ct_arena_adopt(current, next);
    *model = finer;
  }
  ct_arena_adopt(arena, current);
  return CONTACT_OK;
}
