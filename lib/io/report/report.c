#include "io/report/report.h"

#include <contact/accuracy.h>

#include "io/report/page.h"

/* Beside the pictures, the limits on curves, rows and texts leave at most about 1.8 MB. */
enum {
  PICTURE_BYTES = 2600000,
  MOST_WARNINGS = 100,
  LONGEST_WARNING = 600,
  LONGEST_MESSAGE = 4000
};

static const char style[] =
    "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n<style>\n"
    "body{font:15px/1.45 system-ui,'Segoe UI',Roboto,Helvetica,Arial,sans-serif;color:#22262b;"
    "background:#fff;max-width:1080px;margin:32px auto;padding:0 20px;overflow-wrap:anywhere}\n"
    "h1{font-size:27px;margin:0 0 10px}\n"
    "h2{font-size:19px;margin:34px 0 12px;padding-top:14px;border-top:1px solid #dadde1}\n"
    "h4{font-size:14px;margin:0 0 4px}\n"
    "h2,h4{break-after:avoid}\n"
    "p,figcaption,dt,th,footer{color:#565d66}\n"
    "footer{margin-top:36px;font-size:12px}\n"
    ".status,.warnings{border-left:4px solid #d55e00;background:#fdf1e8;color:#22262b;"
    "margin:10px 0;padding:8px 14px}\n"
    ".converged{border-color:#0072b2;background:#eaf4fa}\n"
    ".warnings{border-color:#e69f00;background:#fdf7e6}\n"
    ".warnings ul{margin:4px 0 0;padding-left:20px}\n"
    "dl{display:flex;flex-wrap:wrap;gap:8px 30px;margin:16px 0}\n"
    "dt{font-size:12px}dd{margin:0;font-weight:600}\n"
    ".figures{display:flex;flex-wrap:wrap;gap:22px 20px}\n"
    "figure{margin:0;max-width:100%;break-inside:avoid}\n"
    "figure>svg{display:block;width:100%;overflow:visible}\n"
    "figcaption{font-size:13px;margin-top:2px}\n"
    "text{font-size:12px;fill:#40464e}.title{font-size:13px}\n"
    ".mid{text-anchor:middle}.end{text-anchor:end}\n"
    ".halo{stroke:#fff;stroke-width:3;paint-order:stroke}\n"
    ".axis,.grid,.line{fill:none}.axis{stroke:#565d66}.grid{stroke:#e9ebee}\n"
    ".line{stroke-width:1.8;stroke-linejoin:round}.dashed{stroke-width:1.4;stroke-dasharray:5 4}\n"
    ".dots{stroke-width:5;stroke-linecap:round}\n"
    ".key{display:inline-block;margin-right:12px}.key svg{width:24px;margin-right:5px}\n"
    ".key i{display:inline-block;width:11px;height:11px;margin-right:5px}\n"
    ".table{overflow-x:auto;margin-bottom:16px}\n"
    "table{border-collapse:collapse;font-size:14px;font-variant-numeric:tabular-nums}\n"
    "th,td{text-align:right;padding:4px 0 4px 20px;border-bottom:1px solid #e9ebee;"
    "white-space:nowrap}\n"
    "th{font-weight:400;font-size:13px;border-color:#b9bec5}\n"
    ".words{text-align:left}tr>:first-child{padding-left:0;min-width:80px}\n"
    ".shares{display:flex;width:100px;height:11px}.shares i{min-width:1px}\n"
    "*{print-color-adjust:exact}\n</style>\n";

static const char *verdict(const char *status) {
  static const char *const words[][2] = {{"converged", "Converged"},
                                         {"not_converged", "Did not converge"},
                                         {"no_equilibrium", "No equilibrium"},
                                         {"cancelled", "Stopped early"}};
  for (int32_t i = 0; i < COUNT_OF(words); i++) {
    if (strcmp(status, words[i][0]) == 0) return words[i][1];
  }
  return "Failed";
}

static void put_status(const ct_page *page, const ct_account *account) {
  const int32_t total = contact_model_increments(page->model);
  ct_html(page->sink, "<div class=\"status %s\"><b>%s.</b> %d of %d increment%s solved.",
          account->status, verdict(account->status), account->history->increments, total,
          total == 1 ? "" : "s");
  if (page->now && account->history->increments < total) {
    ct_put(page->sink, " The results below are those of the last that converged.");
  }
  if (account->message) ct_html(page->sink, "<br>%.*s", LONGEST_MESSAGE, account->message);
  ct_put(page->sink, "</div>\n");
}

static void put_warnings(ct_sink *sink, const char *const *warnings) {
  if (!warnings || !*warnings) return;
  int32_t count = 0;
  ct_put(sink, "<div class=\"warnings\"><b>Warnings</b><ul>\n");
  for (; warnings[count]; count++) {
    if (count < MOST_WARNINGS) ct_html(sink, "<li>%.*s\n", LONGEST_WARNING, warnings[count]);
  }
  if (count > MOST_WARNINGS) ct_html(sink, "<li>and %d more\n", count - MOST_WARNINGS);
  ct_put(sink, "</ul></div>\n");
}

static void put_fact(ct_sink *sink, const char *name, int digits, double value) {
  ct_html(sink, "<div><dt>%s<dd>%.*g</div>\n", name, digits, value);
}

static void put_count(ct_sink *sink, const char *name, double count) {
  ct_html(sink, "<div><dt>%s<dd>%d</div>\n", name, (int)fmin(count, INT32_MAX));
}

static contact_status put_error(const ct_page *page) {
  contact_error_bound error = {.size = sizeof error};
  TRY(contact_analysis_get_error(page->analysis, &error));
  ct_html(page->sink, "<div><dt>error in energy norm<dd>%.*g %%, %s</div>\n", 3,
          100 * error.relative, error.guaranteed ? "guaranteed" : "estimated");
  return CONTACT_OK;
}

static contact_status put_facts(const ct_page *page, const ct_account *account) {
  static const char *const hypotheses[] = {"plane strain", "plane stress", "axisymmetric", "3D"};
  ct_sink *sink = page->sink;
  ct_html(sink, "<dl><div><dt>model<dd>%s</div>\n",
          hypotheses[contact_model_hypothesis(page->model)]);
  put_count(sink, "cells", contact_mesh_cells(page->mesh));
  put_count(sink, "unknowns", contact_analysis_unknowns(page->analysis));
  if (account->solver) ct_html(sink, "<div><dt>solver<dd>%s</div>\n", account->solver);
  if (page->now) {
    double energy = 0;
    TRY(contact_analysis_get_energy(page->analysis, &energy));
    put_count(sink, "iterations", account->history->iterations);
    put_fact(sink, "largest displacement", 4, page->farthest);
    if (page->contacts > 0)
      put_fact(sink, "peak pressure", 4, page->contact[0].totals.max_pressure);
    put_fact(sink, "strain energy", 5, energy);
    if (contact_analysis_has_error(page->analysis)) TRY(put_error(page));
  }
  ct_put(sink, "</dl>\n");
  return CONTACT_OK;
}

static contact_status put_head(const ct_page *page, const ct_account *account) {
  const char *title = account->title && *account->title ? account->title : "Contact analysis";
  ct_put(page->sink, CT_REPORT_START "<html lang=\"en\">\n<meta charset=\"utf-8\">\n");
  ct_put(page->sink, style);
  ct_html(page->sink, "<title>%s</title>\n<h1>%.*s</h1>\n", title, LONGEST_WARNING, title);
  put_status(page, account);
  put_warnings(page->sink, account->warnings);
  return put_facts(page, account);
}

static contact_status put_contacts(ct_page *page) {
  for (const ct_shown_contact *contact = page->contact; contact < page->contact + page->contacts;
       contact++) {
    ct_html(page->sink, "<h2>Contact: %s</h2>\n<div class=\"figures\">\n", contact->given.name);
    TRY((page->dimension == 2 ? ct_page_profile : ct_page_maps)(page, contact));
    ct_put(page->sink, "</div>\n");
  }
  if (page->contacts < page->interfaces) {
    ct_html(page->sink,
            "<p>These are the %d of %d contacts with the highest pressures. Each has its CSV "
            "file.</p>\n",
            page->contacts, page->interfaces);
  }
  return CONTACT_OK;
}

static double largest_displacement(const ct_snapshot *now) {
  double square = 0;
  for (int32_t i = contact_mesh_nodes(now->mesh) - 1; i >= 0; i--) {
    const ct_xyz u = xyz_of(now->displacement + 3 * i);
    square = MAX(xyz_dot(u, u), square);
  }
  return sqrt(square);
}

contact_status ct_report_write(ct_sink *sink, const ct_account *account) {
  SCOPE(scratch, sink->folder->context);
  ct_page page = {
      .sink = sink, .analysis = account->analysis, .now = account->now, .allowance = PICTURE_BYTES};
  page.model = contact_analysis_model(page.analysis);
  page.mesh = contact_model_mesh(page.model);
  page.dimension = contact_mesh_dimension(page.mesh);
  page.coordinates = contact_mesh_coordinates(page.mesh);
  page.farthest = page.now ? largest_displacement(page.now) : 0;
  TRY(ct_page_read_contacts(scratch, &page));
  TRY(put_head(&page, account));
  TRY(ct_page_solid(&page));
  if (page.now) {
    TRY(put_contacts(&page));
    TRY(ct_page_tables(&page));
  }
  ct_history_put_forces(sink, account->history, page.model);
  TRY(ct_history_put_convergence(sink, account->history, page.analysis));
  ct_html(sink, "<footer>libcontact %s. Units are those of the case.</footer>\n</html>\n",
          contact_version());
  return CONTACT_OK;
}
