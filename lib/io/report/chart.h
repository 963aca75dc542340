/* Figures in SVG: a frame with axes, and curves in it. */
#ifndef CT_IO_CHART_H
#define CT_IO_CHART_H

#include "io/report/curve.h"
#include "io/report/html.h"
#include "io/report/range.h"

typedef enum ct_axis_kind { CT_LINEAR_AXIS, CT_COUNT_AXIS, CT_DECADE_AXIS } ct_axis_kind;

typedef struct ct_chart_axis {
  const char *title; /* NULL leaves the axis out. */
  ct_axis_kind kind; /* Values on an axis of decades are logarithms. */
  ct_range range;
} ct_chart_axis;

/* The plot has its top left corner at the origin of the SVG. */
typedef struct ct_chart_frame {
  ct_chart_axis x, y;
  int32_t width, height;
  int32_t right; /* Room beside it. */
  bool grid;
} ct_chart_frame;

/* A figure is begun with its heading, framed, drawn in, and then given a legend and a caption. */
void ct_figure_begin(ct_sink *sink, const ct_chart_frame *frame, const char *heading);
void ct_figure_frame(ct_sink *sink, const ct_chart_frame *frame);
void ct_figure_caption(ct_sink *sink);
void ct_figure_end(ct_sink *sink);

double ct_frame_x(const ct_chart_frame *frame, double x);
double ct_frame_y(const ct_chart_frame *frame, double y);

enum { CT_PENS = 6, CT_GREY_PEN = CT_PENS, CT_BLACK_PEN };

typedef struct ct_line {
  const ct_curve *curve;
  const char *name; /* In the legend; NULL leaves it out. */
  const char *remark;
  int32_t pen;
  bool dashed;
  bool mirrored;  /* Its values change sign. */
  int32_t column; /* Of its abscissa. */
} ct_line;

/* Begins a figure, and draws lines in it. An empty range of x, and that of y, are fitted to them;
 * `frame` is completed, for more drawing. */
void ct_chart_draw(ct_sink *sink, const char *heading, ct_chart_frame *frame, int32_t count,
                   const ct_line *lines);

/* Opens the caption with their legend. */
void ct_chart_legend(ct_sink *sink, int32_t count, const ct_line *lines);

/* An entry of a legend, for an area of the colour 0xRRGGBB. */
void ct_legend_swatch(ct_sink *sink, uint32_t colour, const char *name);

/* Writes #RRGGBB. */
void ct_put_colour(ct_sink *sink, uint32_t colour);

#endif
