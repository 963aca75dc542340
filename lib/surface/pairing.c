#include "surface/pairing.h"

#include <stdio.h>

/* Smaller weights are the round-off of the dual basis; dropping them keeps matching meshes
 * node to node. */
static const double LEAST_WEIGHT = 1e-11;

/* A shorter arm, as a share of the other side's facets, is the error of the quadrature. */
static const double LEAST_ARM = 1e-8;

static ct_vector mean_offset(const contact_surface *surface, const ct_sparse *w, int32_t p,
                             ct_vector origin) {
  ct_vector sum = {{0}};
  FOR_ENTRIES(k, w, p)
    sum = vec_add(sum, w->value[k], vec_minus(ct_surface_position(surface, w->row[k]), origin));
  return sum;
}

static contact_status set_lever(ct_arena *arena, const ct_sides *sides, contact_pairing *pairing,
                                int32_t p) {
  const contact_surface *surface = &sides->surface;
  const ct_sparse *other = &pairing->weights[1];
  const double count = (double)(other->start[p + 1] - other->start[p]);
  ct_site *point = &pairing->point[p];
  ct_lever lever = {.arm = vec_minus(mean_offset(surface, &pairing->weights[0], p, point->x),
                                     mean_offset(surface, other, p, point->x))};
  if (!sides->rules.tied) lever.arm = vec_reject(lever.arm, point->normal);
  if (count == 0 || vec_length(lever.arm) <= LEAST_ARM * point->size) return CONTACT_OK;

  FOR_ENTRIES(k, other, p)
    lever.centre = vec_add(lever.centre, 1 / count, ct_surface_position(surface, other->row[k]));
  FOR_ENTRIES(k, other, p)
    vec_add_inertia(lever.inertia,
                    vec_minus(ct_surface_position(surface, other->row[k]), lever.centre));
  /* A plane turns about z alone, and nodes on a line would leave the matrix singular. */
  for (int32_t k = 0; surface->dimension == 2 && k < 2; k++) lever.inertia[k] = vec_axis(k);
  CLONE(arena, point->lever, &lever, 1);
  return CONTACT_OK;
}

ct_vector ct_lever_force(const ct_site *point, ct_vector x, ct_vector force) {
  const ct_lever *lever = point->lever;
  if (!lever) return (ct_vector){{0}};
  return vec_cross(vec_minus(x, lever->centre),
                   vec_solve(lever->inertia, vec_cross(lever->arm, force)));
}

/* A lever needs all the nodes that it was fitted to. */
static void drop_round_off(contact_pairing *pairing, int32_t side) {
  ct_sparse *w = &pairing->weights[side];
  int64_t kept = 0;
  int64_t k = 0;
  for (int32_t p = 0; p < w->columns; p++) {
    for (; k < w->start[p + 1]; k++) {
      const bool negligible = fabs(w->value[k]) < LEAST_WEIGHT;
      if (negligible && !(side == 1 && pairing->point[p].lever)) continue;
      w->row[kept] = w->row[k];
      w->value[kept++] = negligible ? 0 : w->value[k];
    }
    w->start[p + 1] = kept;
  }
}

contact_status ct_pairing_set_weights(ct_arena *arena, const ct_sides *sides,
                                      const ct_triplets integrals[2], contact_pairing *pairing) {
  for (int32_t side = 0; side < 2; side++) {
    ct_sparse *w = &pairing->weights[side];
    TRY(ct_triplets_compress(arena, &integrals[side], w));
    for (int32_t p = 0; p < w->columns; p++) {
      FOR_ENTRIES(k, w, p) w->value[k] /= pairing->point[p].area;
    }
  }
  for (int32_t p = 0; p < pairing->points; p++) TRY(set_lever(arena, sides, pairing, p));
  for (int32_t side = 0; side < 2; side++) drop_round_off(pairing, side);
  return CONTACT_OK;
}

static void put_column(const contact_surface *surface, const contact_pairing *pairing,
                       int32_t column, ct_sparse *h) {
  const int32_t d = pairing->dimension;
  const ct_site *point = &pairing->point[column / d];
  const ct_vector force =
      vec_scale(point->reversed ? -1 : 1, vec_load(d, pairing->frames + (int64_t)d * column));
  for (int32_t side = 0; side < 2; side++) {
    const ct_sparse *w = &pairing->weights[side];
    FOR_ENTRIES(k, w, column / d) {
      ct_vector share = vec_scale(side == 0 ? w->value[k] : -w->value[k], force);
      if (side == 1)
        share = vec_add(share, 1,
                        ct_lever_force(point, ct_surface_position(surface, w->row[k]), force));
      for (int32_t axis = 0; axis < d; axis++) {
        if (share.c[axis] != 0) ct_sparse_put(h, d * w->row[k] + axis, column, share.c[axis]);
      }
    }
  }
}

contact_status ct_pairing_finish(ct_arena *arena, const contact_surface *surface,
                                 contact_pairing *pairing, contact_pairing **out) {
  const int64_t d = pairing->dimension;
  NEW(arena, pairing->nodes, pairing->points);
  NEW(arena, pairing->areas, pairing->points);
  NEW(arena, pairing->gaps, d * pairing->points);
  NEW(arena, pairing->frames, d * d * pairing->points);
  for (int32_t p = 0; p < pairing->points; p++) {
    const ct_site *point = &pairing->point[p];
    ct_vector frame[3] = {point->normal};
    vec_complete_frame(pairing->dimension, 1, frame);
    for (int32_t k = 0; k < d; k++) COPY(pairing->frames + d * (d * p + k), frame[k].c, d);
    pairing->nodes[p] = point->node;
    pairing->areas[p] = point->area;
    pairing->gaps[d * p] = point->gap;
  }

  ct_sparse h;
  TRY(ct_sparse_begin(arena, pairing->dimension * surface->nodes,
                      pairing->dimension * pairing->points, &h));
  for (int32_t pass = 0; pass < 2; pass++) {
    if (pass == 1) TRY(ct_sparse_allocate(arena, &h));
    for (int32_t column = 0; column < h.columns; column++) put_column(surface, pairing, column, &h);
  }
  ct_sparse_end(&h);
  pairing->constraints = ct_sparse_view(&h, CONTACT_WHOLE);
  pairing->arena = ct_arena_move(arena);
  *out = pairing;
  return CONTACT_OK;
}

static void note_rounds(const contact_pairing *pairing, const char *name) {
  char text[CT_NAMED_ROUNDS][96] = {""};
  for (int32_t k = 0; k < MIN(pairing->rounds, CT_NAMED_ROUNDS); k++)
    ct_round_describe(&pairing->round[k], text[k], sizeof text[k]);
  contact_context_log(pairing->arena.context, CONTACT_LOG_NOTE,
                      "%s%s%s has nodes on %s%s%s%s, so gaps are measured on the round surface; "
                      "%s takes the facets as they are",
                      name ? "contact '" : "a surface", name ? name : "", name ? "'" : "", text[0],
                      pairing->rounds > 1 ? " and " : "", text[1],
                      pairing->rounds > CT_NAMED_ROUNDS ? ", among others" : "",
                      name ? "'smooth: false'" : "`faceted`");
}

void ct_pairing_log(const contact_pairing *pairing, const char *name) {
  static const char *const faults[] = {
      [CT_NOTHING_FACED] = "nowhere faces its other side, so it carries nothing",
      [CT_OBSTACLE_BEHIND] = "faces away from its obstacle; a plane's normal points out of the "
                             "obstacle, and a socket must be hollow",
      [CT_BACK_TO_BACK] = "nowhere faces its other side, so it carries nothing; the two sides face "
                          "away from each other",
      [CT_DEEP_OVERLAP] = "lies deep behind its other side everywhere, as if the two sides face "
                          "away from each other"};
  contact_context *context = pairing->arena.context;
  if (pairing->rounds > 0) note_rounds(pairing, name);
  if (pairing->fault == CT_SOUND) return;
  if (name) {
    contact_context_log(context, CONTACT_LOG_WARNING, "contact '%s' %s", name,
                        faults[pairing->fault]);
  } else {
    contact_context_log(context, CONTACT_LOG_WARNING,
                        "a surface %s; check which way its facets turn", faults[pairing->fault]);
  }
}

void contact_pairing_destroy(contact_pairing *pairing) {
  if (pairing) ct_arena_close(&pairing->arena);
}

int32_t contact_pairing_points(const contact_pairing *pairing) {
  return pairing ? pairing->points : 0;
}

contact_status contact_pairing_get_constraints(const contact_pairing *pairing,
                                               contact_matrix *view) {
  REQUIRE_HANDLE(pairing);
  return ct_struct_write(pairing->arena.context, "view", &pairing->constraints, sizeof *view, view);
}

const double *contact_pairing_gaps(const contact_pairing *pairing) {
  return pairing ? pairing->gaps : NULL;
}

const double *contact_pairing_areas(const contact_pairing *pairing) {
  return pairing ? pairing->areas : NULL;
}

const int32_t *contact_pairing_point_nodes(const contact_pairing *pairing) {
  return pairing ? pairing->nodes : NULL;
}

const double *contact_pairing_frames(const contact_pairing *pairing) {
  return pairing ? pairing->frames : NULL;
}
