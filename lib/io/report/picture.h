/* A figure that shows a canvas: a view of space, and a scale of colours. */
#ifndef CT_IO_PICTURE_H
#define CT_IO_PICTURE_H

#include "io/report/page.h"

/* Unit vectors to the right, upwards, and towards the viewer. */
typedef struct ct_camera {
  ct_xyz right, up, out;
} ct_camera;

/* Looks from the direction `out`, with z upwards, or y if it looks along z. */
ct_camera ct_camera_from(ct_xyz out);

/* A position in the camera's axes. */
static inline ct_xyz ct_camera_see(const ct_camera *camera, ct_xyz x) {
  return (ct_xyz){{xyz_dot(camera->right, x), xyz_dot(camera->up, x), xyz_dot(camera->out, x)}};
}

typedef struct ct_picture {
  ct_chart_frame frame;
  ct_canvas canvas;
  double density;       /* Pixels for each unit of length. */
  const char *quantity; /* What the colours show; NULL if there is no scale. */
  ct_ticks bands;
  const ct_camera *triad; /* If set, its axes are drawn in a corner. */
} ct_picture;

/* The width of a plot that has a row of the page to itself. */
enum { CT_FULL_WIDTH = 880 };

/* Whether a window needs that. */
static inline bool ct_is_slender(const ct_range window[2]) {
  return ct_range_length(window[0]) > 2.5 * ct_range_length(window[1]);
}

/* Makes the canvas for the ranges of the frame, which get a margin. The frame's size, which is the
 * most that it may take, shrinks to fit. */
contact_status ct_picture_open(ct_arena *arena, ct_picture *picture, int32_t facets, bool deep);

/* Gives it a scale of colours for this range. */
void ct_picture_scale(ct_picture *picture, const char *quantity, ct_range range);

/* A brush for values on the scale, or without one, for a plain solid. */
ct_brush ct_picture_brush(const ct_picture *picture, int32_t facet);

/* `seen` is in the camera's axes. */
static inline ct_spot ct_picture_spot(const ct_picture *p, ct_xyz seen, double value) {
  /* A uniform value on the border of two bands must not show its rounding. */
  const double band = p->quantity ? value / p->bands.step - p->bands.first + 1e-4 : 0;
  return (ct_spot){(seen.at[0] - p->frame.x.range.low) * p->density,
                   (p->frame.y.range.high - seen.at[1]) * p->density, seen.at[2] * p->density,
                   band};
}

/* Writes the figure, up to the start of its caption. */
contact_status ct_picture_put(ct_page *page, const ct_picture *picture, const char *heading);

#endif
