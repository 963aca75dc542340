#include "io/report/picture.h"

#include "io/report/png.h"

/* Lengths are in CSS pixels, each of which holds SHARPNESS x SHARPNESS of the canvas. */
enum { SHARPNESS = 2, LEAST_SIDE = 110, BAR_GAP = 18, BAR_WIDTH = 14, BAR_ROOM = 100, NO_BAR = 20 };

ct_camera ct_camera_from(ct_xyz out) {
  ct_camera camera = {.out = xyz_unit(out)};
  const bool along_z = fabs(camera.out.at[2]) > 0.99;
  camera.right = xyz_unit(xyz_cross((ct_xyz){{0, along_z, !along_z}}, camera.out));
  camera.up = xyz_cross(camera.out, camera.right);
  return camera;
}

static void fit_axis(ct_range *range, double margin, double zoom, int32_t *side) {
  const double wanted = ceil((ct_range_length(*range) + 2 * margin) * zoom - 1e-6);
  *side = (int32_t)fmin(fmax(wanted, LEAST_SIDE), *side);
  const double middle = ct_range_middle(*range);
  *range = (ct_range){middle - *side / zoom / 2, middle + *side / zoom / 2};
}

contact_status ct_picture_open(ct_arena *arena, ct_picture *picture, int32_t facets, bool deep) {
  ct_chart_frame *f = &picture->frame;
  if (!(fmax(ct_range_length(f->x.range), ct_range_length(f->y.range)) > 0)) {
    f->x.range = f->y.range = (ct_range){-1, 1};
  }
  const double wide = ct_range_length(f->x.range);
  const double high = ct_range_length(f->y.range);
  const double margin = 0.04 * fmax(wide * f->height / f->width, high);
  const double zoom = fmin(f->width / (wide + 2 * margin), f->height / (high + 2 * margin));
  fit_axis(&f->x.range, margin, zoom, &f->width);
  fit_axis(&f->y.range, margin, zoom, &f->height);
  picture->density = SHARPNESS * zoom;
  return ct_canvas_create(arena, SHARPNESS * f->width, SHARPNESS * f->height, facets, deep,
                          &picture->canvas);
}

void ct_picture_scale(ct_picture *picture, const char *quantity, ct_range range) {
  picture->quantity = quantity;
  picture->bands = ct_bands_around(range, CT_MOST_BANDS);
}

ct_brush ct_picture_brush(const ct_picture *picture, int32_t facet) {
  if (!picture->quantity) return (ct_brush){.paint = CT_SOLID_PAINT, .paints = 1, .facet = facet};
  return (ct_brush){CT_BAND_PAINT, MIN(picture->bands.intervals, CT_MOST_BANDS), .facet = facet};
}

static void put_bar(ct_sink *sink, const ct_picture *p) {
  const int32_t count = p->bands.intervals;
  const int32_t x = p->frame.width + BAR_GAP;
  const double tall = fmin(p->frame.height, 300) / count;
  const double foot = (p->frame.height + tall * count) / 2;
  for (int32_t i = 0; i < count; i++) {
    ct_html(sink, "<path d=\"M%d %fh%dV%fH%dz\" fill=\"", x, foot - tall * i, BAR_WIDTH,
            foot - tall * (i + 1) - 0.3, x);
    ct_put_colour(sink, ct_paint_colour(CT_BAND_PAINT + i, count));
    ct_put(sink, "\"/>\n");
  }
  for (int32_t i = 0; i <= count; i += tall < 13 ? 2 : 1) {
    ct_html(sink, "<text x=\"%d\" y=\"%f\">%.*g</text>\n", x + BAR_WIDTH + 5, foot - tall * i + 4,
            p->bands.digits, ct_tick(&p->bands, i));
  }
}

static void put_triad(ct_sink *sink, const ct_picture *p) {
  const double length = 24;
  const double x = 28;
  const double y = p->frame.height - 22;
  for (int32_t k = 0; k < 3; k++) {
    const double dx = length * p->triad->right.at[k];
    const double dy = -length * p->triad->up.at[k];
    if (hypot(dx, dy) < length / 5) continue;
    ct_html(sink, "<path class=\"axis\" d=\"M%f %fl%f %f\"/>", x, y, dx, dy);
    const double beyond = 1 + 7 / hypot(dx, dy);
    ct_html(sink, "<text class=\"mid halo\" x=\"%f\" y=\"%f\">%s</text>\n", x + beyond * dx,
            y + beyond * dy + 4, xyz_axis_name(k));
  }
}

contact_status ct_picture_put(ct_page *page, const ct_picture *picture, const char *heading) {
  ct_sink *sink = page->sink;
  ct_chart_frame frame = picture->frame;
  frame.right = picture->quantity ? BAR_ROOM : NO_BAR;
  ct_figure_begin(sink, &frame, heading);
  ct_html(sink, "<image width=\"%d\" height=\"%d\" preserveAspectRatio=\"none\" href=\"",
          frame.width, frame.height);
  const int64_t before = sink->size;
  TRY(ct_put_png(sink, &picture->canvas, picture->bands.intervals, page->allowance / 4));
  page->allowance -= sink->size - before;
  ct_put(sink, "\"/>\n");
  ct_figure_frame(sink, &frame);
  if (picture->quantity) put_bar(sink, picture);
  if (picture->triad) put_triad(sink, picture);
  ct_figure_caption(sink);
  return CONTACT_OK;
}
