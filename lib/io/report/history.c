#include "io/report/history.h"

#include <contact/inspect.h>

#include "io/report/chart.h"
#include "io/report/space.h"

enum { CONTACTS, SUPPORTS };

/* The columns of a force: after it come displacements along the same axis. */
enum { TIME, FORCE, SHIFT, PROBES, RELATIVE = PROBES + CT_FOLLOWED, COLUMNS };

/* A force below this fraction of the largest gets no curve. */
static const double NEGLIGIBLE = 2e-4;

static const char *name_of(const contact_model *model, int32_t kind, int32_t index) {
  return (kind == CONTACTS ? contact_model_interface_name : contact_model_supported_name)(model,
                                                                                          index);
}

/* The force on a contact, the shift of its obstacle, and the mean motion across it. */
static contact_status gauge_contact(const contact_analysis *analysis, int32_t index,
                                    ct_xyz columns[COLUMNS]) {
  contact_totals totals = {.size = sizeof totals};
  TRY(contact_analysis_get_totals(analysis, index, &totals));
  TRY(contact_analysis_get_shift(analysis, index, columns[SHIFT].at));
  columns[FORCE] = xyz_of(totals.force);
  for (int32_t p = 0; p < totals.points; p++) {
    contact_point point = {.size = sizeof point};
    TRY(contact_analysis_get_point(analysis, index, p, &point));
    columns[RELATIVE] =
        xyz_step(columns[RELATIVE], point.area / (totals.open + totals.slip + totals.stick),
                 xyz_step(xyz_of(point.slip), point.gap, xyz_of(point.normal)));
  }
  return CONTACT_OK;
}

static contact_status add_force(ct_arena *arena, ct_curve *curve, double time, int32_t axis,
                                const ct_xyz columns[COLUMNS]) {
  double row[COLUMNS] = {[RELATIVE] = NAN}; /* At time 0 all is at rest; the gap is not known. */
  curve->width = COLUMNS;
  if (curve->rows == 0) TRY(ct_curve_add(arena, curve, row));
  for (int32_t c = 0; c < COLUMNS; c++) row[c] = c == TIME ? time : columns[c].at[axis];
  return ct_curve_add(arena, curve, row);
}

contact_status ct_history_add(ct_arena *arena, ct_history *history,
                              const contact_analysis *analysis, const contact_report *report) {
  const contact_model *model = contact_analysis_model(analysis);
  const double time = contact_analysis_time(analysis);
  ct_xyz columns[COLUMNS] = {{{0}}};
  for (int32_t i = 0; i < CT_FOLLOWED && contact_model_probe_name(model, i); i++) {
    TRY(contact_analysis_get_probe(analysis, i, columns[PROBES + i].at, NULL));
  }
  for (int32_t kind = CONTACTS; kind <= SUPPORTS; kind++) {
    for (int32_t i = 0; i < CT_FOLLOWED && name_of(model, kind, i); i++) {
      columns[SHIFT] = columns[RELATIVE] = (ct_xyz){{0}};
      TRY(kind == CONTACTS ? gauge_contact(analysis, i, columns)
                           : contact_analysis_get_reaction(analysis, i, columns[FORCE].at));
      for (int32_t k = 0; k < contact_mesh_dimension(contact_model_mesh(model)); k++) {
        TRY(add_force(arena, &history->force[kind][i][k], time, k, columns));
      }
    }
  }
  history->increments++;
  history->iterations += report->iterations;
  history->cuts += report->cuts;
  history->work.width = 2;
  return ct_curve_add(arena, &history->work, (const double[]){time, report->iterations});
}

static ct_range range_of(const ct_curve *curve, int32_t column) {
  ct_range range = CT_EMPTY_RANGE;
  for (int32_t i = 0; i < curve->rows; i++) ct_range_add(&range, ct_curve_at(curve, i, column));
  return range;
}

/* How far a force goes back on itself. */
static double reversal(const ct_curve *curve) {
  double travel[2] = {0};
  for (int32_t i = 1; i < curve->rows; i++) {
    const double change = ct_curve_at(curve, i, FORCE) - ct_curve_at(curve, i - 1, FORCE);
    travel[change > 0] += fabs(change);
  }
  return MIN(travel[0], travel[1]);
}

/* The displacement to draw a force against: the obstacle's, that of the probe that moves most, or
 * the mean across the contact. TIME if nothing moves. */
static int32_t gauge_of(const ct_curve *curve) {
  double length[COLUMNS] = {0};
  int32_t probe = PROBES;
  for (int32_t c = SHIFT; c < COLUMNS; c++) length[c] = ct_range_length(range_of(curve, c));
  for (int32_t c = PROBES; c < RELATIVE; c++) probe = length[c] > length[probe] ? c : probe;
  if (length[SHIFT] > 0) return SHIFT;
  if (length[probe] > MAX(length[RELATIVE] / 2, 0)) return probe;
  return length[RELATIVE] > 0 ? RELATIVE : TIME;
}

typedef struct forces {
  ct_sink *sink;
  const contact_model *model;
  int32_t axis, count;
  ct_line line[2 * CT_FOLLOWED];
} forces;

static void put_history(const forces *f) {
  static const char *const headings[] = {"Force along x", "Force along y", "Force along z"};
  ct_chart_frame frame = {.x = {.title = "time", .range = range_of(f->line[0].curve, TIME)},
                          .y = {.title = "force"}};
  ct_chart_draw(f->sink, headings[f->axis], &frame, f->count, f->line);
  ct_chart_legend(f->sink, f->count, f->line);
  ct_figure_end(f->sink);
}

/* For the force that goes back most, if any does; of equals, a contact's. */
static void put_cycle(const forces *f, double largest) {
  static const char *const headings[] = {"Cycle along x", "Cycle along y", "Cycle along z"};
  ct_line line = {0};
  double most = largest / 100;
  for (const ct_line *l = f->line; l < f->line + f->count; l++) {
    const double back = reversal(l->curve);
    if (back < 1.01 * most || back < 0.2 * ct_range_length(range_of(l->curve, FORCE))) continue;
    if (gauge_of(l->curve) == TIME) continue;
    most = back;
    line = *l;
  }
  if (!line.curve) return;
  line.column = gauge_of(line.curve);
  line.mirrored = !line.dashed && line.column != SHIFT;
  ct_chart_frame frame = {.x = {.title = "displacement", .range = CT_EMPTY_RANGE},
                          .y = {.title = "force"}};
  ct_chart_draw(f->sink, headings[f->axis], &frame, 1, &line);
  ct_chart_legend(f->sink, 1, &line);
  ct_html(f->sink, "<br>The force %s the boundary, plotted against ",
          line.mirrored ? "exerted by" : "on");
  if (line.column == SHIFT) {
    ct_put(f->sink, "the move of the obstacle.");
  } else if (line.column == RELATIVE) {
    ct_put(f->sink, "its mean position relative to the other side.");
  } else {
    ct_html(f->sink, "the displacement of probe %s.",
            contact_model_probe_name(f->model, line.column - PROBES));
  }
  ct_figure_end(f->sink);
}

static double largest_force(const ct_history *history) {
  double largest = 0;
  for (int32_t i = 0; i < 2 * CT_FOLLOWED * 3; i++) {
    const ct_curve *curve = &history->force[i % 2][i / 2 % CT_FOLLOWED][i / 2 / CT_FOLLOWED];
    largest = fmax(largest, ct_range_peak(range_of(curve, FORCE)));
  }
  return largest;
}

/* Those that matter. The lines of supports are dashed. */
static void gather(const ct_history *history, double largest, forces *f) {
  for (int32_t kind = CONTACTS; kind <= SUPPORTS; kind++) {
    for (int32_t i = 0; i < CT_FOLLOWED; i++) {
      const ct_curve *curve = &history->force[kind][i][f->axis];
      if (ct_range_peak(range_of(curve, FORCE)) < NEGLIGIBLE * largest) continue;
      f->line[f->count++] = (ct_line){curve, name_of(f->model, kind, i),
                                      kind == CONTACTS ? " (contact)" : " (support)",
                                      (i + kind) % CT_PENS, .dashed = kind == SUPPORTS};
    }
  }
}

void ct_history_put_forces(ct_sink *sink, const ct_history *history, const contact_model *model) {
  const double largest = largest_force(history);
  if (largest == 0) return;
  ct_put(sink, "<h2>Forces in time</h2>\n");
  if (name_of(model, CONTACTS, CT_FOLLOWED) || name_of(model, SUPPORTS, CT_FOLLOWED)) {
    ct_html(sink, "<p>The first %d contacts and supports; summary.json has all.</p>\n",
            CT_FOLLOWED);
  }
  if (history->increments >= CT_CURVE_ROWS) {
    ct_put(sink, "<p>The curves are thinned, and keep the peaks of the forces.</p>\n");
  }
  ct_put(sink, "<div class=\"figures\">\n");
  for (int32_t k = 0; k < 3; k++) {
    forces f = {.sink = sink, .model = model, .axis = k};
    gather(history, largest, &f);
    if (f.count > 0) put_history(&f);
    put_cycle(&f, largest);
  }
  ct_put(sink, "</div>\n");
}

static void put_curve(ct_sink *sink, const char *heading, ct_chart_frame frame,
                      const ct_curve *curve) {
  ct_chart_draw(sink, heading, &frame, 1, &(ct_line){.curve = curve});
  ct_figure_caption(sink);
}

contact_status ct_history_put_convergence(ct_sink *sink, const ct_history *history,
                                          const contact_analysis *analysis) {
  SCOPE(scratch, sink->folder->context);
  int32_t count = 0;
  const double *residuals = contact_analysis_history(analysis, &count);
  ct_curve curve = {.width = 2};
  for (int32_t i = 0; i < count; i++) {
    const double decades = residuals[i] < 1e-17 ? -17 : log10(residuals[i]);
    TRY(ct_curve_add(scratch, &curve, (const double[]){i, decades}));
  }
  if (count == 0 && history->increments < 2) return CONTACT_OK;
  ct_put(sink, "<h2>Convergence</h2>\n<div class=\"figures\">\n");
  if (count > 0) {
    put_curve(sink, "Residual in the last solve",
              (ct_chart_frame){.x = {"iteration", CT_COUNT_AXIS, {0, MAX(count - 1, 1)}},
                               .y = {"residual", CT_DECADE_AXIS, CT_EMPTY_RANGE}},
              &curve);
    ct_html(sink, "It ends at %.*g.", 2, residuals[count - 1]);
    ct_figure_end(sink);
  }
  if (history->increments > 1) {
    const ct_range times = {0, range_of(&history->work, TIME).high};
    put_curve(
        sink, "Iterations in each increment",
        (ct_chart_frame){.x = {"time", .range = times}, .y = {"iterations", CT_COUNT_AXIS, {0, 1}}},
        &history->work);
    if (history->cuts > 0) ct_html(sink, "Increments were halved %.*g times.", 15, history->cuts);
    ct_figure_end(sink);
  }
  ct_put(sink, "</div>\n");
  return CONTACT_OK;
}
