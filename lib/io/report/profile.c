/* Tractions, gap and slip along a contact in 2D. */
#include "io/report/path.h"

enum { PRESSURE, SHEAR, BOUND, GAP, SLIP, CURVES };
enum { STRIP = 7 };

typedef struct profile {
  ct_path path; /* The part that is shown. */
  bool cropped, straight;
  ct_station start; /* Of the whole path. */
  ct_chart_axis axis;
  ct_curve curve[CURVES];
} profile;

/* Leaves out long stretches that are open. */
static void crop(profile *p) {
  ct_station *s = p->path.station;
  const int32_t last = p->path.count - 1;
  ct_range closed = CT_EMPTY_RANGE;
  for (int32_t i = 0; i <= last; i++) {
    if (s[i].point->state == CONTACT_OPEN) continue;
    ct_range_add(&closed, s[MAX(i - 1, 0)].at);
    ct_range_add(&closed, s[MIN(i + 1, last)].at);
  }
  const ct_range shown = ct_range_focus((ct_range){s[0].at, s[last].at}, closed);
  int32_t first = 0;
  int32_t end = p->path.count;
  while (s[first].at < shown.low) first++;
  while (s[end - 1].at > shown.high) end--;
  p->cropped = end - first < p->path.count;
  p->path.station += first;
  p->path.count = end - first;
}

/* A coordinate reads more easily than a distance, where it rises steadily. */
static void choose_abscissa(profile *p) {
  ct_station *s = p->path.station;
  const int32_t k = p->path.axis;
  p->straight = true;
  for (int32_t i = 1; i < p->path.count; i++) {
    const double rise = s[i].point->position[k] - s[i - 1].point->position[k];
    p->straight &= rise >= (s[i].first ? 0 : 0.7 * (s[i].at - s[i - 1].at));
  }
  for (int32_t i = 0; p->straight && i < p->path.count; i++) s[i].at = s[i].point->position[k];
  p->axis = (ct_chart_axis){p->straight ? xyz_axis_name(k) : "distance along the boundary",
                            .range = {s[0].at, s[p->path.count - 1].at}};
}

static contact_status trace(ct_arena *arena, const ct_page *page, const ct_shown_contact *contact,
                            profile *p) {
  for (int32_t c = 0; c < CURVES; c++) p->curve[c].width = 2;
  for (const ct_station *s = p->path.station; s < p->path.station + p->path.count; s++) {
    const contact_point *point = s->point;
    const double shear = xyz_dot(xyz_of(point->shear), s->tangent);
    const double slip = xyz_dot(xyz_of(point->slip), s->tangent);
    const double values[CURVES] = {point->pressure, ct_denoise(shear, contact->totals.max_pressure),
                                   ct_shown_contact_bound(contact, point),
                                   ct_denoise(point->gap, page->farthest),
                                   ct_denoise(slip, page->farthest)};
    for (int32_t c = 0; c < CURVES; c++) {
      if (s->first) TRY(ct_curve_add(arena, &p->curve[c], (const double[]){s->at, NAN}));
      TRY(ct_curve_add(arena, &p->curve[c], (const double[]){s->at, values[c]}));
    }
  }
  return CONTACT_OK;
}

/* The states, as a strip above the plot, to the nearest pixel. */
static void put_strip(ct_sink *sink, const ct_chart_frame *frame, const ct_path *path) {
  const ct_station *s = path->station;
  double from = 0;
  for (int32_t i = 0; i < path->count; i++) {
    const bool ends = i + 1 == path->count || s[i + 1].first;
    if (s[i].first) from = round(ct_frame_x(frame, s[i].at));
    if (!ends && s[i + 1].point->state == s[i].point->state) continue;
    const double to = round(ct_frame_x(frame, ends ? s[i].at : (s[i].at + s[i + 1].at) / 2));
    if (!(to > from)) continue;
    ct_html(sink, "<path d=\"M%f -3H%fv-%dH%fz\" fill=\"", from, to, STRIP, from);
    ct_put_colour(sink, ct_paint_colour(CT_STATE_PAINT + (int32_t)s[i].point->state, 0));
    ct_put(sink, "\"/>\n");
    from = to;
  }
}

static void put_chart(ct_sink *sink, const profile *p, const char *heading, const char *quantity,
                      int32_t count, const ct_line *lines) {
  ct_chart_frame frame = {.x = p->axis, .y = {.title = quantity}};
  ct_chart_draw(sink, heading, &frame, count, lines);
  put_strip(sink, &frame, &p->path);
  ct_chart_legend(sink, count, lines);
}

static void put_tractions(ct_sink *sink, const ct_shown_contact *contact, const profile *p) {
  const bool bounded = !isnan(ct_shown_contact_bound(contact, contact->point));
  const bool rubs = bounded || contact->given.law->kind == CONTACT_TIED;
  const ct_line lines[] = {
      {&p->curve[PRESSURE], "pressure", .pen = CT_BLACK_PEN},
      {&p->curve[SHEAR], "shear", .pen = 1},
      {&p->curve[BOUND], "friction bound", .pen = CT_GREY_PEN, .dashed = true},
      {&p->curve[BOUND], .pen = CT_GREY_PEN, .dashed = true, .mirrored = true}};
  put_chart(sink, p, rubs ? "Pressure and shear" : "Pressure", "traction", bounded ? 4 : 1 + rubs,
            lines);
  ct_put(sink, "<br>");
  ct_legend_states(sink);
  ct_figure_end(sink);
}

static void put_motions(ct_sink *sink, const profile *p) {
  const ct_line lines[] = {{&p->curve[GAP], "gap", .pen = CT_BLACK_PEN},
                           {&p->curve[SLIP], "slip", .pen = 1}};
  put_chart(sink, p, "Gap and slip", "length", COUNT_OF(lines), lines);
  ct_html(sink, "<br>Shear and slip are positive towards rising %s.",
          p->straight ? p->axis.title : "distance");
  if (!p->straight) {
    const double *x = p->start.point->position;
    const int32_t k = xyz_main_axis(p->start.tangent);
    ct_html(sink, " That counts from (%g,&nbsp;%g), at first towards %s %s.", x[0], x[1],
            p->start.tangent.at[k] > 0 ? "rising" : "falling", xyz_axis_name(k));
  }
  if (!p->straight && p->path.pieces > 1) ct_put(sink, " Pieces are set side by side.");
  if (p->cropped) ct_put(sink, " The rest of the boundary is open.");
  ct_figure_end(sink);
}

contact_status ct_page_profile(ct_page *page, const ct_shown_contact *contact) {
  SCOPE(scratch, page->sink->folder->context);
  profile p = {0};
  TRY(ct_path_follow(scratch, page, contact, &p.path));
  if (p.path.count == 0) return CONTACT_OK;
  p.start = p.path.station[0];
  crop(&p);
  choose_abscissa(&p);
  TRY(trace(scratch, page, contact, &p));
  put_tractions(page->sink, contact, &p);
  put_motions(page->sink, &p);
  return CONTACT_OK;
}
