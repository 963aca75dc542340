/* Magnifying displacements also magnifies the closing of gaps and the squeezing of thin layers,
 * which can only take so much. */
#include "io/report/page.h"

enum { SAMPLES = 100 };

/* The most that an edge may seem to shorten. */
static const double SQUEEZED = 0.6;

/* As fractions of the picture: the largest displacement, and the overlap that passes unseen. */
static const double CLEAR = 0.06, UNSEEN = 0.004;

static ct_xyz displacement_of(const ct_page *page, int32_t node) {
  return xyz_of(page->now->displacement + 3 * node);
}

/* That of the obstacle, or of the nearest node of the other side. */
static ct_xyz motion_across(const ct_page *page, const ct_shown_contact *contact,
                            const contact_point *point, ct_xyz shift) {
  double least = INFINITY;
  for (int32_t t = 0; t < contact->other.count; t++) {
    const int32_t node = contact->other.tile[t].node[0];
    const ct_xyz apart = xyz_step(ct_page_position(page, node, 0), -1, xyz_of(point->position));
    if (xyz_dot(apart, apart) >= least) continue;
    least = xyz_dot(apart, apart);
    shift = displacement_of(page, node);
  }
  return shift;
}

static double most_at(const ct_page *page, const ct_shown_contact *contact,
                      const contact_point *point, ct_xyz shift, double overlap) {
  const ct_xyz relative =
      xyz_step(displacement_of(page, point->node), -1, motion_across(page, contact, point, shift));
  const double closing = (contact->swapped ? 1 : -1) * xyz_dot(relative, xyz_of(point->normal));
  if (point->state != CONTACT_OPEN) return 1 + overlap / fabs(closing);
  return closing > 0 ? 1 + (overlap + MAX(point->gap, 0)) / closing : INFINITY;
}

/* The largest strain by which an edge of the skin shortens. */
static double most_squeeze(const ct_page *page, const ct_tiles *skin) {
  double most = 0;
  for (int32_t t = 0; t < skin->count; t++) {
    const int32_t *node = skin->tile[t].node;
    const int32_t corners = ct_facet_corners(skin->tile[t].kind);
    for (int32_t i = 0; i < corners; i++) {
      const int32_t next = node[(i + 1) % corners];
      const ct_xyz edge =
          xyz_step(ct_page_position(page, next, 0), -1, ct_page_position(page, node[i], 0));
      const ct_xyz change =
          xyz_step(displacement_of(page, next), -1, displacement_of(page, node[i]));
      most = fmax(most, -xyz_dot(change, edge) / xyz_dot(edge, edge));
    }
  }
  return most;
}

contact_status ct_page_magnification(const ct_page *page, const ct_tiles *skin, double size,
                                     double *magnification) {
  *magnification = page->now ? 1 : 0;
  double most = CLEAR * size / page->farthest;
  if (!page->now || !isfinite(most)) return CONTACT_OK;
  most = fmin(most, SQUEEZED / most_squeeze(page, skin));
  for (const ct_shown_contact *contact = page->contact; contact < page->contact + page->contacts;
       contact++) {
    ct_xyz shift = {{0}};
    TRY(contact_analysis_get_shift(page->analysis, contact->index, shift.at));
    for (int32_t p = 0; p < contact->totals.points; p += 1 + contact->totals.points / SAMPLES) {
      most = fmin(most, most_at(page, contact, &contact->point[p], shift, UNSEEN * size));
    }
  }
  while (ct_round_up(1.5 * *magnification) <= most)
    *magnification = ct_round_up(1.5 * *magnification);
  return CONTACT_OK;
}
