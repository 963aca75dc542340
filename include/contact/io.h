/** @file
 * Files: meshes and cases in, results out. Link with libcontact-io.
 *
 * A message about an input file reads "file:line: cause; remedy". Nothing depends on the locale.
 */
#ifndef CONTACT_IO_H
#define CONTACT_IO_H

#include <contact/analysis.h>

/** Reads a mesh, whose format is told from its content: Gmsh MSH 2, 4.0 or 4.1, ASCII or binary, or
 * an Abaqus or CalculiX .inp file. The elements of the highest dimension become the cells. */
CONTACT_API contact_status contact_mesh_read(contact_context *context, const char *path,
                                             contact_mesh **out);

/** Which increments get a VTU file. */
typedef enum contact_field_output {
  CONTACT_FIELDS_ALL = 0,
  CONTACT_FIELDS_LAST = 1, /**< The last that converged. */
  CONTACT_FIELDS_NONE = 2
} contact_field_output;

/** Changes to a case, made as it is read. */
typedef struct contact_overrides {
  size_t size;
  /** Texts "KEY.PATH=VALUE", ending in NULL. An entry of a list goes by its index, its `name` or
   * its `boundary`, and the value is YAML. May be NULL. */
  const char *const *settings;
  const char *solver; /**< Replaces the case's solver; NULL keeps it. */
} contact_overrides;

/** A case file or a deck: a model with its mesh, and the choice of a solver. */
typedef struct contact_case contact_case;

/** Reads a case in YAML or JSON, and the meshes that it names; or, if `path` ends in .inp, a static
 * Abaqus or CalculiX deck. `overrides` may be NULL. For a deck, they may set only the keys solver,
 * output, formulation and error. */
CONTACT_API contact_status contact_case_read(contact_context *context, const char *path,
                                             const contact_overrides *overrides,
                                             contact_case **out);
CONTACT_API void contact_case_destroy(contact_case *input);

/** @name Reading a case
 * What these return belongs to the case, so an analysis of its model is destroyed first. The
 * caller may add to the model and set options.
 * @{ */

CONTACT_API contact_model *contact_case_model(contact_case *input);
CONTACT_API contact_options *contact_case_options(contact_case *input);

/** In UTF-8; empty if the case has none. */
CONTACT_API const char *contact_case_title(const contact_case *input);

/** For the members of contact_output that have these names. */
CONTACT_API contact_field_output contact_case_fields(const contact_case *input);
CONTACT_API int32_t contact_case_no_report(const contact_case *input);

/** @} */

/** Where results go, and what heads them. */
typedef struct contact_output {
  size_t size;
  const char *folder; /**< Made if need be, with its parents. */
  const char *title;  /**< May be NULL. */
  const char *solver; /**< The name that the results give it; may be NULL. */
  contact_field_output fields;
  int32_t no_report; /**< Non-zero leaves out report.html. */
} contact_output;

/** How a run ended. */
typedef struct contact_ending {
  size_t size;
  contact_status status;        /**< Of the last contact_analysis_advance. */
  const contact_report *report; /**< Its report, if that increment was not added; or NULL. */
  const char *message;          /**< Why the run ended early; may be NULL. */
  const char *const *warnings;  /**< Ending in NULL; may be NULL. */
  double seconds_read;          /**< Wall time to read the input. */
  double seconds_assemble;      /**< Wall time in contact_analysis_create. */
} contact_ending;

/** Streams the results of an analysis into a folder: summary.json, contact-NAME.csv,
 * result-NNNN.vtu, result.pvd and report.html. Each file appears whole or not at all. */
typedef struct contact_writer contact_writer;

/** A writer for `analysis`, which it borrows. Results of an earlier run stay in the folder until
 * there are new ones. Other files are never touched: if one is in the way, or another writer has
 * the folder, this fails with CONTACT_ERROR_OUTPUT. */
CONTACT_API contact_status contact_writer_create(const contact_analysis *analysis,
                                                 const contact_output *output,
                                                 contact_writer **out);

/** Removes unfinished files, and the folders that it made if they are empty. */
CONTACT_API void contact_writer_destroy(contact_writer *writer);

/** Records the increment that has just converged with `report`. Add every one, since files are
 * numbered by these calls. After a failure to write, the writer can only be destroyed. */
CONTACT_API contact_status contact_writer_add_increment(contact_writer *writer,
                                                        const contact_report *report);

/** Completes the files, summary.json last. Its status is "converged" only if every increment of
 * the model was added. NULL `ending` means that there is nothing to tell. If only the report
 * fails, the other files are still completed. */
CONTACT_API contact_status contact_writer_finish(contact_writer *writer,
                                                 const contact_ending *ending);

#endif
