#include "surface/side_point.h"

#include "linalg/dense.h"

void ct_sides_place(const ct_sides *sides, int32_t facet, ct_side_point *point) {
  point->index = facet;
  ct_surface_place(&sides->surface, facet, &point->facet);
  COPY(point->at.xi, point->facet.element->centre, 3);
}

ct_vector ct_sides_normal(const ct_sides *sides, const ct_side_point *point) {
  const ct_vector *normal = sides->normal + CT_MAX_FACE_NODES * point->index;
  ct_vector sum = {{0}};
  for (int32_t i = 0; i < point->facet.element->nodes; i++)
    sum = vec_add(sum, point->at.shape.value[i], normal[i]);
  return sum;
}

/* How far the nodes lie off their round surface, interpolated. Unless that is their last digit, the
 * true surface keeps it, so that a fit hides no intended deviation, however small. */
static double deviation(const ct_round *round, const ct_side_point *p) {
  double sum = 0;
  ct_vector normal;
  for (int32_t i = 0; !round->rounded && i < p->facet.element->nodes; i++)
    sum += p->at.shape.value[i] * ct_round_distance(round, p->facet.x[i], &normal);
  return sum;
}

const ct_round *ct_sides_round_opposite(const ct_sides *sides, int32_t other, ct_vector x,
                                        ct_vector normal) {
  if (sides->form[other].round < 0) return NULL;
  const ct_round *round = &sides->round[sides->form[other].round];
  ct_vector nearest;
  (void)ct_round_distance(round, x, &nearest);
  return vec_dot(nearest, vec_unit(normal)) > CT_FACING ? round : NULL;
}

ct_vector ct_sides_true_point(const ct_sides *sides, const ct_side_point *point) {
  if (sides->form[point->index].round < 0) return point->at.x;
  const ct_round *round = &sides->round[sides->form[point->index].round];
  ct_vector normal;
  const double outside = ct_round_distance(round, point->at.x, &normal) - deviation(round, point);
  return vec_add(point->at.x, -outside, normal);
}

double ct_sides_gap(const ct_sides *sides, const ct_side_point *own, const ct_side_point *other,
                    ct_vector towards) {
  const double *shape = own->at.shape.value;
  const bool on_true_surface = ct_form_is_known(&sides->form[own->index]) ||
                               shape[ct_largest(own->facet.element->nodes, shape)] > 1 - 1e-9;
  const ct_round *round =
      ct_sides_round_opposite(sides, other->index, own->at.x, vec_scale(-1, towards));
  if (!round || !on_true_surface) return vec_dot(vec_minus(other->at.x, own->at.x), towards);
  ct_vector normal;
  return ct_round_distance(round, ct_sides_true_point(sides, own), &normal) -
         deviation(round, other);
}

/* How far a smooth surface lies outside a facet: half way to its tangent planes at the corners. */
static double sag_at(const ct_sides *sides, const ct_side_point *p) {
  const ct_element *e = p->facet.element;
  const double *shape = p->at.shape.value;
  double sag = 0;
  for (int32_t i = 0; i < e->corners; i++) {
    double weight = shape[i];
    for (int32_t k = 0; e->order == 2 && k < e->domain->edges; k++)
      weight +=
          (e->domain->edge[k][0] == i || e->domain->edge[k][1] == i) * shape[e->corners + k] / 2;
    sag +=
        weight / 2 *
        vec_dot(vec_minus(p->facet.x[i], p->at.x), sides->turn[CT_MAX_FACE_NODES * p->index + i]);
  }
  return sag;
}

double ct_sides_gap_error(const ct_sides *sides, const ct_side_point *own,
                          const ct_side_point *other) {
  const ct_facet_form *a = &sides->form[own->index];
  const ct_facet_form *b = &sides->form[other->index];
  const bool exact = a->plane || b->plane || (ct_form_is_known(a) && ct_form_is_known(b));
  return exact || sides->rules.faceted ? 0 : sag_at(sides, own) + sag_at(sides, other);
}
