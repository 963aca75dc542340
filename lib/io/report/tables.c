/* The contacts, reactions and probes of the last increment, in numbers. */
#include "io/report/page.h"

enum { MOST_ROWS = 100 };

/* The header cells "NAME x", "NAME y" and in 3D "NAME z". */
static void put_vector_head(const ct_page *page, const char *name) {
  for (int32_t k = 0; k < page->dimension; k++)
    ct_html(page->sink, "<th>%s %s", name, xyz_axis_name(k));
}

static void put_cells(const ct_page *page, int32_t count, const double *values, double largest) {
  for (int32_t k = 0; k < count; k++) largest = fmax(largest, fabs(values[k]));
  for (int32_t k = 0; k < count; k++) {
    ct_html(page->sink, "<td>%.*g", 5, ct_denoise(values[k], largest));
  }
}

static void put_law(ct_sink *sink, const contact_law *law) {
  ct_put(sink, "<td class=\"words\">");
  switch (law->kind) {
  case CONTACT_COULOMB: ct_html(sink, "friction %g", law->friction); break;
  case CONTACT_TRESCA: ct_html(sink, "Tresca %g", law->shear_bound); break;
  default: ct_put(sink, law->kind == CONTACT_TIED ? "tied" : "frictionless");
  }
  if (law->stiffness > 0) ct_put(sink, ", compliant");
}

static void put_shares(ct_sink *sink, const contact_totals *totals) {
  const double areas[] = {totals->open, totals->slip, totals->stick};
  ct_put(sink, "<td><span class=\"shares\">");
  for (int32_t s = CONTACT_STICK; s >= CONTACT_OPEN; s--) {
    if (!(areas[s] > 0)) continue;
    ct_html(sink,
            "<i style=\"flex:%f;background:", 100 * areas[s] / (areas[0] + areas[1] + areas[2]));
    ct_put_colour(sink, ct_paint_colour(CT_STATE_PAINT + s, 0));
    ct_put(sink, "\"></i>");
  }
  ct_put(sink, "</span>");
}

static void contact_head(const ct_page *page) {
  ct_put(page->sink, "<th class=\"words\">law");
  put_vector_head(page, "force");
  ct_put(page->sink, "<th>peak pressure<th>stick area<th>slip area<th>open area<th>");
}

static contact_status contact_row(const ct_page *page, int32_t index, double force) {
  contact_interface given = {.size = sizeof given};
  contact_totals totals = {.size = sizeof totals};
  TRY(contact_model_get_interface(page->model, index, &given));
  TRY(contact_analysis_get_totals(page->analysis, index, &totals));
  put_law(page->sink, given.law);
  put_cells(page, page->dimension, totals.force, force);
  put_cells(page, 1, &totals.max_pressure, 0);
  put_cells(page, 3, (const double[]){totals.stick, totals.slip, totals.open}, 0);
  put_shares(page->sink, &totals);
  return CONTACT_OK;
}

static void reaction_head(const ct_page *page) { put_vector_head(page, "force"); }

static contact_status reaction_row(const ct_page *page, int32_t index, double force) {
  double reaction[3];
  TRY(contact_analysis_get_reaction(page->analysis, index, reaction));
  put_cells(page, page->dimension, reaction, force);
  return CONTACT_OK;
}

static void probe_head(const ct_page *page) {
  static const char *const components[] = {"xx", "yy", "zz", "xy", "yz", "xz"};
  put_vector_head(page, "displacement");
  for (int32_t k = 0; k < 2 * page->dimension; k++) {
    ct_html(page->sink, "<th>&sigma;<sub>%s</sub>", components[k]);
  }
  ct_put(page->sink, "<th>von Mises");
}

static contact_status probe_row(const ct_page *page, int32_t index, double force) {
  (void)force;
  double displacement[3];
  double stress[6];
  TRY(contact_analysis_get_probe(page->analysis, index, displacement, stress));
  put_cells(page, page->dimension, displacement, page->farthest);
  put_cells(page, 2 * page->dimension, stress, 0);
  put_cells(page, 1, (const double[]){contact_von_mises(stress)}, 0);
  return CONTACT_OK;
}

/* A row is told of a large force, beside which others may be rounding. */
static const struct table {
  const char *heading;
  const char *(*name)(const contact_model *model, int32_t index);
  void (*head)(const ct_page *page);
  contact_status (*row)(const ct_page *page, int32_t index, double force);
} tables[] = {{"contact", contact_model_interface_name, contact_head, contact_row},
              {"support", contact_model_supported_name, reaction_head, reaction_row},
              {"probe", contact_model_probe_name, probe_head, probe_row}};

contact_status ct_page_tables(const ct_page *page) {
  ct_sink *sink = page->sink;
  const contact_totals *first = &page->contact[0].totals;
  const double force = first->max_pressure * (first->slip + first->stick);
  ct_html(sink, "<h2>Values at time %.*g</h2>\n", 7, page->now->time);
  for (const struct table *table = tables; table < tables + COUNT_OF(tables); table++) {
    if (!table->name(page->model, 0)) continue;
    ct_html(sink, "<div class=\"table\"><table>\n<tr><th class=\"words\">%s", table->heading);
    table->head(page);
    for (int32_t i = 0; i < MOST_ROWS && table->name(page->model, i); i++) {
      ct_html(sink, "\n<tr><td class=\"words\">%s", table->name(page->model, i));
      TRY(table->row(page, i, force));
    }
    ct_put(sink, "\n</table></div>\n");
    if (table->name(page->model, MOST_ROWS))
      ct_html(sink, "<p>The first %d; summary.json has all.</p>\n", MOST_ROWS);
  }
  return CONTACT_OK;
}
