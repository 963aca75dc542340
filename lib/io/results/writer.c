#include "core/text.h"
#include "io/report/report.h"
#include "io/results/fields.h"
#include "io/results/summary.h"

struct contact_writer {
  ct_arena arena;
  const contact_analysis *analysis;
  contact_field_output fields;
  ct_folder *folder;
  ct_sink *summary, *series, *report; /* The last two may be NULL. */
  const char *title, *solver;
  ct_history history;
  ct_tables tables;
  ct_snapshot snapshot;
  int32_t increments;
  double time;   /* Of the last increment added. */
  double opened; /* On the clock. */
  ct_seconds seconds;
  bool closed; /* Finished, or left half-way through a file by an error. */
};

static contact_status open_files(ct_arena *arena, const contact_output *output,
                                 contact_writer *writer) {
  const contact_model *model = contact_analysis_model(writer->analysis);
  writer->snapshot.arena.context = arena->context;
  TRY(ct_defer(arena, ct_arena_release, &writer->snapshot));
  TRY(ct_folder_open(arena, output->folder, &writer->folder));
  TRY(ct_folder_claim(writer->folder, CT_SUMMARY_FILE));
  TRY(ct_tables_open(arena, writer->folder, model, &writer->tables));
  TRY(ct_sink_open(arena, writer->folder, CT_SUMMARY_FILE, &writer->summary));
  ct_summary_begin(writer->summary, writer->analysis, output, &writer->tables);
  if (output->fields != CONTACT_FIELDS_NONE) {
    TRY(ct_folder_claim(writer->folder, CT_SERIES_FILE));
    TRY(ct_folder_claim_fields(writer->folder, contact_model_increments(model)));
    TRY(ct_sink_open(arena, writer->folder, CT_SERIES_FILE, &writer->series));
    ct_series_begin(writer->series);
  }
  if (!output->no_report) {
    TRY(ct_folder_claim(writer->folder, CT_REPORT_FILE));
    TRY(ct_sink_open(arena, writer->folder, CT_REPORT_FILE, &writer->report));
    if (output->title) TRY(ct_format(arena, &writer->title, "%s", output->title));
    if (output->solver) TRY(ct_format(arena, &writer->solver, "%s", output->solver));
  }
  return ct_sink_flush(writer->summary); /* A full disk shows now, not after a long solve. */
}

contact_status contact_writer_create(const contact_analysis *analysis, const contact_output *output,
                                     contact_writer **out) {
  BEGIN_CREATE(analysis, out);
  contact_context *context = contact_analysis_context(analysis);
  contact_output given = {0};
  TRY(ct_struct_read(context, "output", output, &given, sizeof given));
  REQUIRE(context, given.folder && *given.folder, "the name of the output folder is empty");
  REQUIRE(context, (uint32_t)given.fields <= CONTACT_FIELDS_NONE,
          "`fields` is %d, which is no contact_field_output", (int)given.fields);
  SCOPE(arena, context);
  contact_writer *writer = NULL;
  NEW(arena, writer, 1);
  *writer = (contact_writer){.analysis = analysis, .fields = given.fields, .opened = ct_now()};
  TRY(open_files(arena, &given, writer));
  writer->seconds.write = ct_now() - writer->opened;
  writer->arena = ct_arena_move(arena);
  *out = writer;
  return CONTACT_OK;
}

void contact_writer_destroy(contact_writer *writer) {
  if (writer) ct_arena_close(&writer->arena);
}

static contact_status require_open(const contact_writer *writer) {
  REQUIRE_HANDLE(writer);
  if (!writer->closed) return CONTACT_OK;
  return FAIL(writer->arena.context, CONTACT_ERROR_STATE, "the writer has finished or failed");
}

static void count_seconds(ct_seconds *seconds, const contact_report *report) {
  seconds->assemble += report->seconds_assemble;
  seconds->factor += report->seconds_factor;
  seconds->contact += report->seconds_contact;
}

static contact_status add_fields(contact_writer *writer) {
  TRY(ct_snapshot_take(&writer->snapshot, writer->analysis));
  return ct_series_add(writer->series, &writer->snapshot, writer->increments);
}

contact_status contact_writer_add_increment(contact_writer *writer, const contact_report *report) {
  TRY(require_open(writer));
  const double start = ct_now();
  const double time = contact_analysis_time(writer->analysis);
  contact_report given = {0};
  TRY(ct_struct_read(writer->arena.context, "report", report, &given, sizeof given));
  if (given.outcome != CONTACT_CONVERGED || time <= writer->time) {
    return FAIL(writer->arena.context, CONTACT_ERROR_STATE, "no new increment has converged");
  }
  writer->closed = true;
  if (writer->increments == 0) TRY(ct_folder_clear(writer->folder));
  TRY(ct_summary_add(writer->summary, writer->analysis, &given, writer->increments == 0));
  TRY(ct_tables_add(&writer->tables, writer->analysis));
  if (writer->report) {
    TRY(ct_history_add(&writer->arena, &writer->history, writer->analysis, &given));
  }
  writer->increments++;
  writer->time = time;
  if (writer->fields == CONTACT_FIELDS_ALL) TRY(add_fields(writer));
  writer->closed = false;
  count_seconds(&writer->seconds, &given);
  writer->seconds.write += ct_now() - start;
  return CONTACT_OK;
}

const char *ct_verdict(bool complete, contact_status status, const contact_report *report) {
  if (complete) return "converged";
  if (status == CONTACT_CANCELLED) return "cancelled";
  if (status != CONTACT_OK) return "failed";
  if (report->size == 0 || report->outcome == CONTACT_CONVERGED) return "cancelled";
  return report->outcome == CONTACT_NO_EQUILIBRIUM ? "no_equilibrium" : "not_converged";
}

static contact_status complete_others(contact_writer *writer) {
  if (writer->increments == 0) return ct_folder_clear(writer->folder);
  if (writer->fields == CONTACT_FIELDS_LAST) TRY(add_fields(writer));
  if (writer->series) ct_series_end(writer->series);
  for (int32_t i = 0; i < writer->tables.count; i++) TRY(ct_sink_flush(writer->tables.sinks[i]));
  return writer->series ? ct_sink_commit(writer->series) : CONTACT_OK;
}

static contact_status write_report(contact_writer *writer, const char *status, const char *message,
                                   const char *const *warnings) {
  if (writer->increments > 0) TRY(ct_snapshot_take(&writer->snapshot, writer->analysis));
  const ct_account account = {.analysis = writer->analysis,
                              .now = writer->increments > 0 ? &writer->snapshot : NULL,
                              .history = &writer->history,
                              .title = writer->title,
                              .solver = writer->solver,
                              .status = status,
                              .message = message,
                              .warnings = warnings};
  TRY(ct_report_write(writer->report, &account));
  return ct_sink_commit(writer->report);
}

contact_status contact_writer_finish(contact_writer *writer, const contact_ending *ending) {
  TRY(require_open(writer));
  const double start = ct_now();
  contact_context *context = writer->arena.context;
  contact_ending end = {0};
  contact_report last = {0};
  if (ending) TRY(ct_struct_read(context, "ending", ending, &end, sizeof end));
  if (end.report) TRY(ct_struct_read(context, "report", end.report, &last, sizeof last));
  writer->closed = true;
  TRY(complete_others(writer));
  const bool complete =
      writer->increments == contact_model_increments(contact_analysis_model(writer->analysis));
  const char *status = ct_verdict(complete, end.status, &last);
  const char *message = complete ? NULL : end.message;
  /* The numbers of a long run must not be lost for want of room for its pictures. */
  const contact_status drawn =
      writer->report ? write_report(writer, status, message, end.warnings) : CONTACT_OK;
  if (drawn != CONTACT_OK) ct_sink_discard(writer->report);
  ct_seconds *seconds = &writer->seconds;
  count_seconds(seconds, &last);
  seconds->read = end.seconds_read;
  seconds->assemble += end.seconds_assemble;
  seconds->write += ct_now() - start;
  seconds->total = end.seconds_read + end.seconds_assemble + ct_now() - writer->opened;
  ct_summary_end(writer->summary, status, message, end.warnings, seconds);
  TRY(ct_sink_flush(writer->summary));
  for (int32_t i = 0; i < writer->tables.count; i++) TRY(ct_sink_commit(writer->tables.sinks[i]));
  TRY(ct_sink_commit(writer->summary));
  return drawn;
}
