#include "surface/pairing.h"

/* Smaller weights are the round-off of the dual basis; dropping them keeps matching meshes
 * node to node. */
static const double LEAST_WEIGHT = 1e-11;

contact_status ct_pairing_set_weights(ct_arena *arena, contact_pairing *pairing,
                                      const ct_triplets *integrals) {
  ct_sparse *w = &pairing->weights;
  TRY(ct_triplets_compress(arena, integrals, w));
  int64_t kept = 0;
  int64_t k = 0;
  for (int32_t p = 0; p < w->columns; p++) {
    for (; k < w->start[p + 1]; k++) {
      const double weight = w->value[k] / pairing->point[p].area;
      if (fabs(weight) < LEAST_WEIGHT) continue;
      w->row[kept] = w->row[k];
      w->value[kept++] = weight;
    }
    w->start[p + 1] = kept;
  }
  return CONTACT_OK;
}

contact_status ct_pairing_set_bends(ct_arena *arena, contact_pairing *pairing) {
  const ct_sparse *w = &pairing->weights;
  NEW(arena, pairing->nodes, pairing->points);
  for (int32_t p = 0; p < pairing->points; p++) pairing->nodes[p] = pairing->point[p].node;
  for (int32_t p = 0; p < pairing->points; p++) {
    ct_site *point = &pairing->point[p];
    point->bend = 1;
    FOR_ENTRIES(k, w, p) {
      const int32_t other = ct_search(pairing->points, pairing->nodes, w->row[k]);
      const double cosine = other < 0 ? 0 : vec_dot(point->normal, pairing->point[other].normal);
      if (cosine >= CT_SMOOTH)
        point->bend += (pairing->swapped ? -1 : 1) * w->value[k] * (cosine - 1);
    }
  }
  return CONTACT_OK;
}

static void put_constraints(const contact_pairing *pairing, ct_sparse *h) {
  const int32_t d = pairing->dimension;
  const ct_sparse *w = &pairing->weights;
  for (int32_t column = 0; column < h->columns; column++) {
    const double *direction = pairing->frames + (int64_t)d * column;
    FOR_ENTRIES(k, w, column / d) {
      for (int32_t axis = 0; axis < d; axis++) {
        if (direction[axis] == 0) continue;
        ct_sparse_put(h, d * w->row[k] + axis, column, w->value[k] * direction[axis]);
      }
    }
  }
}

contact_status ct_pairing_finish(ct_arena *arena, contact_pairing *pairing, contact_pairing **out) {
  const int64_t d = pairing->dimension;
  NEW(arena, pairing->areas, pairing->points);
  NEW(arena, pairing->gaps, d * pairing->points);
  NEW(arena, pairing->frames, d * d * pairing->points);
  for (int32_t p = 0; p < pairing->points; p++) {
    const ct_site *point = &pairing->point[p];
    ct_vector frame[3] = {point->normal};
    vec_complete_frame(pairing->dimension, 1, frame);
    for (int32_t k = 0; k < d; k++) COPY(pairing->frames + d * (d * p + k), frame[k].c, d);
    pairing->areas[p] = point->area;
    pairing->gaps[d * p] = point->gap;
  }
  ct_sparse h;
  TRY(ct_sparse_begin(arena, pairing->dimension * pairing->weights.rows,
                      pairing->dimension * pairing->points, &h));
  put_constraints(pairing, &h);
  TRY(ct_sparse_allocate(arena, &h));
  put_constraints(pairing, &h);
  pairing->constraints = ct_sparse_view(&h, CONTACT_WHOLE);
  pairing->arena = ct_arena_move(arena);
  *out = pairing;
  return CONTACT_OK;
}

void ct_pairing_warn(const contact_pairing *pairing, const char *name) {
  if (pairing->points > 0 && !pairing->averted) return;
  contact_context *context = pairing->arena.context;
  const char *fault = pairing->averted ? "faces away from its obstacle; a plane's normal points "
                                         "out of the obstacle, and a socket must be hollow"
                                       : "nowhere faces its other side, so it carries nothing";
  if (name) {
    contact_context_log(context, CONTACT_LOG_WARNING, "contact '%s' %s", name, fault);
  } else {
    contact_context_log(context, CONTACT_LOG_WARNING,
                        "a surface %s; check which way its facets turn", fault);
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
