#include "io/report/chart.h"

enum { LEFT = 76, TOP = 16, BOTTOM = 48, BARE = 8, CHART_WIDTH = 420, CHART_HEIGHT = 250 };
enum { MOST_MARKED = 48 };

/* From Okabe and Ito's palette, which holds up under each kind of colour blindness. */
static const uint32_t pens[] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7,
                                0xE69F00, 0x56B4E9, 0x7A818A, 0x22262B};

void ct_put_colour(ct_sink *sink, uint32_t colour) { ct_put_format(sink, "#%06x", colour); }

double ct_frame_x(const ct_chart_frame *frame, double x) {
  return frame->width * (x - frame->x.range.low) / ct_range_length(frame->x.range);
}

double ct_frame_y(const ct_chart_frame *frame, double y) {
  return frame->height * (frame->y.range.high - y) / ct_range_length(frame->y.range);
}

void ct_figure_begin(ct_sink *sink, const ct_chart_frame *frame, const char *heading) {
  const int32_t left = frame->y.title ? LEFT : BARE;
  const int32_t width = left + frame->width + frame->right;
  ct_html(sink, "<figure style=\"width:%dpx\"><h4>%s</h4>\n", width, heading);
  ct_html(sink, "<svg viewBox=\"%d %d %d %d\" role=\"img\" aria-label=\"%s\">\n", -left, -TOP,
          width, TOP + frame->height + (frame->x.title ? BOTTOM : TOP), heading);
}

void ct_figure_caption(ct_sink *sink) { ct_put(sink, "</svg>\n<figcaption>"); }

void ct_figure_end(ct_sink *sink) { ct_put(sink, "</figcaption></figure>\n"); }

static ct_ticks ticks_of(const ct_chart_frame *frame, bool upright) {
  const ct_chart_axis *axis = upright ? &frame->y : &frame->x;
  const int32_t most = upright ? frame->height / 32 : frame->width / 52;
  return ct_ticks_around(axis->range, MAX(most, 2), axis->kind == CT_LINEAR_AXIS ? 0 : 1);
}

static void put_tick(ct_sink *sink, const ct_chart_frame *f, bool upright, double at) {
  if (f->grid && upright) ct_html(sink, "<path class=\"grid\" d=\"M0 %fh%d\"/>", at, f->width);
  if (f->grid && !upright) ct_html(sink, "<path class=\"grid\" d=\"M%f 0v%d\"/>", at, f->height);
  if (upright) {
    ct_html(sink, "<path class=\"axis\" d=\"M0 %fh-4\"/><text class=\"end\" x=\"-7\" y=\"%f\">", at,
            at + 4);
  } else {
    ct_html(sink, "<path class=\"axis\" d=\"M%f %dv4\"/><text class=\"mid\" x=\"%f\" y=\"%d\">", at,
            f->height, at, f->height + 18);
  }
}

static void put_ticks(ct_sink *sink, const ct_chart_frame *frame, bool upright, ct_ticks ticks) {
  const ct_chart_axis *axis = upright ? &frame->y : &frame->x;
  for (int32_t i = 0; i <= ticks.intervals; i++) {
    const double value = ct_tick(&ticks, i);
    const double at = upright ? ct_frame_y(frame, value) : ct_frame_x(frame, value);
    if (!(at > -0.5 && at < (upright ? frame->height : frame->width) + 0.5)) continue;
    put_tick(sink, frame, upright, at);
    ct_html(sink, "%.*g</text>\n", ticks.digits,
            axis->kind == CT_DECADE_AXIS ? pow(10, value) : value);
  }
}

static void put_frame(ct_sink *sink, const ct_chart_frame *frame, ct_ticks x, ct_ticks y) {
  put_ticks(sink, frame, false, x);
  put_ticks(sink, frame, true, y);
  ct_html(sink, "<path class=\"axis\" d=\"M0 0V%dH%d\"/>\n", frame->height, frame->width);
  ct_html(sink, "<text class=\"mid title\" x=\"%d\" y=\"%d\">%s</text>\n", frame->width / 2,
          frame->height + BOTTOM - 9, frame->x.title);
  ct_html(sink, "<text class=\"mid title\" transform=\"translate(%d %d)rotate(-90)\">%s</text>\n",
          14 - LEFT, frame->height / 2, frame->y.title);
}

void ct_figure_frame(ct_sink *sink, const ct_chart_frame *frame) {
  if (frame->x.title) put_frame(sink, frame, ticks_of(frame, false), ticks_of(frame, true));
}

static double value_of(const ct_line *line, int32_t row) {
  return (line->mirrored ? -1 : 1) * ct_curve_at(line->curve, row, 1);
}

static void put_stroke(ct_sink *sink, const ct_line *line, const char *style) {
  ct_html(sink, "<path class=\"%s\" stroke=\"", style);
  ct_put_colour(sink, pens[line->pen]);
  ct_put(sink, "\" d=\"");
}

/* As a path, or as a dot at each row. */
static void put_line(ct_sink *sink, const ct_chart_frame *frame, const ct_line *line, bool dots) {
  bool joined = false;
  put_stroke(sink, line, dots ? "dots" : line->dashed ? "line dashed" : "line");
  for (int32_t i = 0; i < line->curve->rows; i++) {
    const double x = ct_curve_at(line->curve, i, line->column);
    const bool known = isfinite(x) && isfinite(value_of(line, i));
    if (known) {
      ct_html(sink, "%s%f %f%s", joined ? " " : "M", ct_frame_x(frame, x),
              ct_frame_y(frame, value_of(line, i)), dots ? "h0" : "");
    }
    joined = known && !dots;
  }
  ct_put(sink, "\"/>\n");
}

void ct_chart_draw(ct_sink *sink, const char *heading, ct_chart_frame *frame, int32_t count,
                   const ct_line *lines) {
  const bool fitted = !(ct_range_length(frame->x.range) > 0);
  *frame =
      (ct_chart_frame){frame->x, frame->y, CHART_WIDTH, CHART_HEIGHT, .right = 24, .grid = true};
  for (const ct_line *line = lines; line < lines + count; line++) {
    for (int32_t i = 0; i < line->curve->rows; i++) {
      if (fitted) ct_range_add(&frame->x.range, ct_curve_at(line->curve, i, line->column));
      ct_range_add(&frame->y.range, value_of(line, i));
    }
  }
  const ct_ticks x = ticks_of(frame, false);
  const ct_ticks y = ticks_of(frame, true);
  if (fitted) frame->x.range = ct_ticks_range(&x);
  frame->y.range = ct_ticks_range(&y);
  ct_figure_begin(sink, frame, heading);
  put_frame(sink, frame, x, y);
  for (const ct_line *line = lines; line < lines + count; line++) {
    put_line(sink, frame, line, false);
    const bool marked = line->curve->rows <= MOST_MARKED && line->pen != CT_GREY_PEN;
    if (marked) put_line(sink, frame, line, true);
  }
}

void ct_chart_legend(ct_sink *sink, int32_t count, const ct_line *lines) {
  ct_figure_caption(sink);
  for (const ct_line *line = lines; line < lines + count; line++) {
    if (!line->name) continue;
    ct_put(sink, "<span class=\"key\"><svg viewBox=\"0 0 24 10\">");
    put_stroke(sink, line, line->dashed ? "line dashed" : "line");
    ct_html(sink, "M1 5h22\"/></svg>%s%s</span> ", line->name, line->remark);
  }
}

void ct_legend_swatch(ct_sink *sink, uint32_t colour, const char *name) {
  ct_put(sink, "<span class=\"key\"><i style=\"background:");
  ct_put_colour(sink, colour);
  ct_html(sink, "\"></i>%s</span> ", name);
}
