/* A raster of at most 256 colours, on which facets are painted. Its size, and not the mesh's,
 * bounds that of the page. */
#ifndef CT_IO_CANVAS_H
#define CT_IO_CANVAS_H

#include <contact/element.h>
#include <contact/solver.h>

#include "core/base.h"

enum { CT_MOST_BANDS = 14, CT_SHADES = 12, CT_DARKEST_LIGHTING = 6, CT_FACET_NODES = 9 };

typedef enum ct_paint {
  CT_PAPER,
  CT_INK,
  CT_SOLID_PAINT,
  CT_OBSTACLE_PAINT,
  CT_STATE_PAINT, /* Plus a contact_state. */
  CT_BAND_PAINT = CT_STATE_PAINT + 3,
  CT_PAINTS = CT_BAND_PAINT + CT_MOST_BANDS
} ct_paint;

/* As 0xRRGGBB, on a scale of so many `bands`. */
uint32_t ct_paint_colour(int32_t paint, int32_t bands);

/* In pixels from the top left corner. The greater depth hides the lesser. */
typedef struct ct_spot {
  double x, y, depth;
  double value; /* Its whole part counts paints from the brush's. */
} ct_spot;

typedef struct ct_brush {
  int32_t paint, paints;
  int32_t shade; /* From 0, the lightest, to CT_DARKEST_LIGHTING. */
  int32_t facet; /* Lines are drawn where this changes. */
} ct_brush;

typedef struct ct_canvas {
  int32_t width, height;
  int32_t divisions; /* Of a facet's side, to follow its shape functions. */
  uint8_t *pixel;    /* CT_SHADES * paint + shade */
  uint32_t *owner;   /* 0 off the facets. */
  float *depth;      /* NULL if the later facet hides the earlier. */
} ct_canvas;

/* Blank, and ready for about so many `facets`. */
contact_status ct_canvas_create(ct_arena *arena, int32_t width, int32_t height, int32_t facets,
                                bool deep, ct_canvas *canvas);

/* The corners of a triangle or a quadrilateral of any order, or the ends of a line. */
int32_t ct_facet_corners(contact_cell kind);

/* Paints a triangle or a quadrilateral, with a spot for each node. */
void ct_canvas_facet(const ct_canvas *canvas, contact_cell kind, const ct_spot *spots,
                     const ct_brush *brush);

/* Darkens the edges of facets that are large enough to tell apart, and inks the silhouette. */
void ct_canvas_edges(const ct_canvas *canvas);

/* Paints a straight stroke over whatever is there. */
void ct_canvas_stroke(const ct_canvas *canvas, ct_spot from, ct_spot to, double width,
                      int32_t paint, int32_t shade);

#endif
