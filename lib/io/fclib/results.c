#include <contact/fclib.h>

#include "io/results/summary.h"

static contact_status put_solution(ct_arena *arena, const contact_system *system,
                                   const contact_solver *solver, ct_sink *sink) {
  const int32_t rows = contact_system_dimension(system) * contact_system_points(system);
  double *force = NULL;
  double *gap = NULL;
  NEW(arena, force, rows);
  NEW(arena, gap, rows);
  TRY(contact_solver_get_forces(solver, force));
  TRY(contact_solver_get_gaps(solver, gap));
  ct_put(sink, CT_SOLUTION_START);
  for (int32_t k = 0; k < rows; k++) {
    ct_put_reals(sink, 2, (double[]){force[k], gap[k]}, ",", "");
    ct_put(sink, "\n");
  }
  return ct_sink_flush(sink);
}

static void put_step(ct_sink *sink, const contact_report *report) {
  ct_put_format(sink, "\n  {\"iterations\": %d, \"residual\": ", report->iterations);
  ct_put_reals(sink, 1, &report->residual, "", "null");
  ct_put(sink, "}");
}

static contact_status write_files(ct_arena *arena, const contact_system *system,
                                  const contact_solver *solver, const contact_output *output,
                                  const contact_ending *end, const contact_report *report) {
  const double begun = ct_now();
  const bool solved = end->status == CONTACT_OK && report->outcome == CONTACT_CONVERGED;
  ct_folder *folder = NULL;
  ct_sink *summary = NULL;
  ct_sink *solution = NULL;
  TRY(ct_folder_open(arena, output->folder, &folder));
  TRY(ct_folder_claim(folder, CT_SUMMARY_FILE));
  TRY(ct_folder_claim(folder, CT_SOLUTION_FILE));
  TRY(ct_sink_open(arena, folder, CT_SUMMARY_FILE, &summary));
  ct_summary_head(summary, output,
                  contact_system_dimension(system) * contact_system_points(system));
  if (solved) ct_put(summary, "\n" CT_TABLE_ENTRY CT_SOLUTION_FILE "\"}");
  ct_put(summary, "],\n \"steps\": [");
  if (solved) {
    put_step(summary, report);
    TRY(ct_sink_open(arena, folder, CT_SOLUTION_FILE, &solution));
    TRY(put_solution(arena, system, solver, solution));
  }
  ct_seconds seconds = {end->seconds_read,       end->seconds_assemble, report->seconds_factor,
                        report->seconds_contact, ct_now() - begun,      0};
  seconds.total =
      seconds.read + seconds.assemble + seconds.factor + seconds.contact + seconds.write;
  ct_summary_end(summary, ct_verdict(solved, end->status, report), solved ? NULL : end->message,
                 end->warnings, &seconds);
  TRY(ct_sink_flush(summary));
  TRY(ct_folder_clear(folder));
  if (solved) TRY(ct_sink_commit(solution));
  return ct_sink_commit(summary);
}

contact_status contact_fclib_write_results(const contact_system *system,
                                           const contact_solver *solver,
                                           const contact_output *output,
                                           const contact_ending *ending) {
  REQUIRE_HANDLE(system);
  contact_context *context = contact_system_context(system);
  REQUIRE(context, solver, "the solver is NULL");
  contact_output where = {0};
  contact_ending end = {0};
  contact_report report = {0};
  TRY(ct_struct_read(context, "output", output, &where, sizeof where));
  TRY(ct_struct_read(context, "ending", ending, &end, sizeof end));
  TRY(ct_struct_read(context, "report", end.report, &report, sizeof report));
  REQUIRE(context, where.folder && *where.folder, "the name of the output folder is empty");
  SCOPE(arena, context);
  return write_files(arena, system, solver, &where, &end, &report);
}
