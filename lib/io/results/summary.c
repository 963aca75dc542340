#include "io/results/summary.h"

#include <contact/accuracy.h>
#include <contact/team.h>

#include "io/text/encoding.h"

static void put_string(ct_sink *sink, const char *before, const char *text) {
  ct_put(sink, before);
  ct_put(sink, "\"");
  while (text && *text) {
    const int32_t length = ct_utf8_length(text);
    if (length == 0) {
      ct_put(sink, "\\ufffd");
    } else if (length == 1 && *text < ' ') {
      ct_put_format(sink, "\\u%04x", (unsigned)*text);
    } else {
      if (*text == '"' || *text == '\\') ct_put(sink, "\\");
      ct_put_bytes(sink, text, length);
    }
    text += MAX(length, 1);
  }
  ct_put(sink, "\"");
}

static void put_number(ct_sink *sink, const char *before, double value) {
  ct_put(sink, before);
  ct_put_reals(sink, 1, &value, "", "null");
}

static void put_vector(ct_sink *sink, const char *before, int32_t count, const double *values) {
  ct_put(sink, before);
  ct_put(sink, "[");
  ct_put_reals(sink, count, values, ", ", "null");
  ct_put(sink, "]");
}

void ct_summary_head(ct_sink *sink, const contact_output *output, int32_t unknowns) {
  put_string(sink, CT_SUMMARY_START " \"version\": ", contact_version());
  put_string(sink, ", \"format\": 1,\n \"title\": ", output->title);
  put_string(sink, ",\n \"solver\": ", output->solver);
  ct_put_format(sink, ", \"unknowns\": %d, \"ranks\": %d,\n \"tables\": [", unknowns,
                contact_context_ranks(sink->folder->context));
}

void ct_summary_begin(ct_sink *sink, const contact_analysis *analysis, const contact_output *output,
                      const ct_tables *tables) {
  ct_summary_head(sink, output, contact_analysis_unknowns(analysis));
  for (int32_t i = 0; i < tables->count; i++) {
    ct_put_format(sink, "%s\n" CT_TABLE_ENTRY "%s\"", i ? "," : "", tables->sinks[i]->name);
    put_string(
        sink, ", \"contact\": ", contact_model_interface_name(contact_analysis_model(analysis), i));
    ct_put(sink, "}");
  }
  ct_put(sink, "],\n \"steps\": [");
}

static int32_t dimension_of(const contact_analysis *analysis) {
  return contact_mesh_dimension(contact_model_mesh(contact_analysis_model(analysis)));
}

static contact_status put_probe(ct_sink *sink, const contact_analysis *analysis, int32_t index) {
  double displacement[3];
  double stress[6];
  TRY(contact_analysis_get_probe(analysis, index, displacement, stress));
  put_vector(sink, ": {\"displacement\": ", dimension_of(analysis), displacement);
  put_vector(sink, ", \"stress\": ", 6, stress);
  put_number(sink, ", \"von_mises\": ", contact_von_mises(stress));
  ct_put(sink, "}");
  return CONTACT_OK;
}

static contact_status put_reaction(ct_sink *sink, const contact_analysis *analysis, int32_t index) {
  double force[3];
  TRY(contact_analysis_get_reaction(analysis, index, force));
  put_vector(sink, ": ", dimension_of(analysis), force);
  return CONTACT_OK;
}

static contact_status put_contact(ct_sink *sink, const contact_analysis *analysis, int32_t index) {
  contact_totals totals = {.size = sizeof totals};
  TRY(contact_analysis_get_totals(analysis, index, &totals));
  put_vector(sink, ": {\"force\": ", dimension_of(analysis), totals.force);
  put_number(sink, ", \"open\": ", totals.open);
  put_number(sink, ", \"slip\": ", totals.slip);
  put_number(sink, ", \"stick\": ", totals.stick);
  put_number(sink, ", \"max_pressure\": ", totals.max_pressure);
  put_number(sink, ", \"max_penetration\": ", totals.max_penetration);
  ct_put(sink, "}");
  return CONTACT_OK;
}

static contact_status put_error(ct_sink *sink, const contact_analysis *analysis) {
  contact_error_bound error = {.size = sizeof error};
  TRY(contact_analysis_get_error(analysis, &error));
  put_number(sink, ",\n   \"error\": {\"bound\": ", error.bound);
  put_number(sink, ", \"relative\": ", error.relative);
  put_number(sink, ", \"contact\": ", error.contact);
  ct_put_format(sink, ", \"refinements\": %d, \"guaranteed\": %s", error.refinements,
                error.guaranteed ? "true" : "false");
  if (error.reason) put_string(sink, ", \"reason\": ", error.reason);
  ct_put(sink, "}");
  return CONTACT_OK;
}

static const struct listing {
  const char *key;
  const char *(*name)(const contact_model *model, int32_t index);
  contact_status (*put)(ct_sink *sink, const contact_analysis *analysis, int32_t index);
} listings[] = {{"probes", contact_model_probe_name, put_probe},
                {"reactions", contact_model_supported_name, put_reaction},
                {"contacts", contact_model_interface_name, put_contact}};

contact_status ct_summary_add(ct_sink *sink, const contact_analysis *analysis,
                              const contact_report *report, bool first) {
  const contact_model *model = contact_analysis_model(analysis);
  double energy = 0;
  TRY(contact_analysis_get_energy(analysis, &energy));
  if (!first) ct_put(sink, ",");
  put_number(sink, "\n  {\"time\": ", contact_analysis_time(analysis));
  ct_put_format(sink, ", \"iterations\": %d, \"cuts\": %d", report->iterations, report->cuts);
  put_number(sink, ", \"residual\": ", report->residual);
  put_number(sink, ", \"strain_energy\": ", energy);
  for (const struct listing *list = listings; list < listings + COUNT_OF(listings); list++) {
    ct_put_format(sink, ",\n   \"%s\": {", list->key);
    for (int32_t i = 0; list->name(model, i); i++) {
      put_string(sink, i ? ",\n    " : "\n    ", list->name(model, i));
      TRY(list->put(sink, analysis, i));
    }
    ct_put(sink, "}");
  }
  if (contact_analysis_has_error(analysis)) TRY(put_error(sink, analysis));
  ct_put(sink, "}");
  return ct_sink_check(sink);
}

static void put_seconds(ct_sink *sink, const char *before, double seconds) {
  put_number(sink, before, round(1e6 * seconds) / 1e6);
}

void ct_summary_end(ct_sink *sink, const char *status, const char *message,
                    const char *const *warnings, const ct_seconds *seconds) {
  put_seconds(sink, "],\n \"seconds\": {\"read\": ", seconds->read);
  put_seconds(sink, ", \"assemble\": ", seconds->assemble);
  put_seconds(sink, ", \"factor\": ", seconds->factor);
  put_seconds(sink, ", \"contact\": ", seconds->contact);
  put_seconds(sink, ", \"write\": ", seconds->write);
  put_seconds(sink, ", \"total\": ", seconds->total);
  const char *backend = contact_context_backend_used(sink->folder->context);
  ct_put(sink, "},\n \"backend\": ");
  if (backend)
    put_string(sink, "", backend);
  else
    ct_put(sink, "null");
  ct_put(sink, ",\n \"warnings\": [");
  for (int32_t i = 0; warnings && warnings[i]; i++) {
    put_string(sink, i ? ",\n  " : "\n  ", warnings[i]);
  }
  put_string(sink, "],\n \"status\": ", status);
  if (message) put_string(sink, ", \"message\": ", message);
  ct_put(sink, "}\n");
}
