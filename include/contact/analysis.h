/** @file
 * Takes a model through its load history, one increment at a time. Only the last converged
 * increment is kept, so memory does not grow: read its results before advancing.
 *
 * Vectors have three components here, in 2D too. A stress has six: xx, yy, zz, xy, yz, xz, with
 * tension positive; in axisymmetry zz is the hoop stress.
 */
#ifndef CONTACT_ANALYSIS_H
#define CONTACT_ANALYSIS_H

#include <contact/model.h>
#include <contact/solver.h>

/** One contact point. The caller sets `size`. */
typedef struct contact_point {
  size_t size;
  int32_t node; /**< Its index in the mesh. */
  contact_state state;
  double position[3];
  double normal[3]; /**< The direction in which pressure pushes `boundary`. */
  double area;
  double gap;      /**< Positive when open. Facing nothing: the distance to the other side. */
  double pressure; /**< Positive when pressed. */
  double shear[3]; /**< The tangential traction on `boundary`. */
  double slip[3];  /**< Its tangential displacement relative to the other side since time 0. */
} contact_point;

/** One interface as a whole. The caller sets `size`. */
typedef struct contact_totals {
  size_t size;
  int32_t points;
  double force[3];          /**< On `boundary`. */
  double open, slip, stick; /**< The areas of the points in each state. */
  double max_pressure;
  /** How far any node of either side, or the obstacle, has entered the other. It is measured on the
   * deformed mesh, so it also shows what lies between the points. */
  double max_penetration;
} contact_totals;

/** A result beyond displacement and stress, such as an internal variable of a material. */
typedef struct contact_variable {
  size_t size;
  const char *name;
  int32_t components;
  int32_t on_cells; /**< Non-zero if it has a value in each cell rather than at each node. */
} contact_variable;

typedef struct contact_analysis contact_analysis;

/** Pairs the interfaces and assembles `model`, which it borrows: the model must not change while
 * the analysis lives. NULL `options` means the default solver. */
CONTACT_API contact_status contact_analysis_create(const contact_model *model,
                                                   const contact_options *options,
                                                   contact_analysis **out);
CONTACT_API void contact_analysis_destroy(contact_analysis *analysis);

/** Solves the next increment, in smaller pieces if need be. CONTACT_OK does not mean converged:
 * read `report->outcome`. After a failure or any other outcome, the analysis stays at its last
 * converged increment. Past the last of contact_model_increments, it fails with
 * CONTACT_ERROR_STATE. */
CONTACT_API contact_status contact_analysis_advance(contact_analysis *analysis,
                                                    contact_report *report);

/** The discrete problem of the next increment, to export or to solve by other means. It belongs to
 * the analysis, and changes when that advances. At a node that is supported obliquely, the unknowns
 * are along axes of that node's own. The points are those of the interfaces, then a tied one for
 * each equation. The stress formulation gives a stiffness on the contact edges alone. */
CONTACT_API contact_status contact_analysis_next_system(contact_analysis *analysis,
                                                        const contact_system **system);

/** The context that its model belongs to. */
CONTACT_API contact_context *contact_analysis_context(const contact_analysis *analysis);

/** The model that the results belong to: the one given, or its refinement (see accuracy.h). */
CONTACT_API const contact_model *contact_analysis_model(const contact_analysis *analysis);

/** The number of displacement components that are not prescribed, or in the stress formulation,
 * of the unknowns of the Airy function. */
CONTACT_API int32_t contact_analysis_unknowns(const contact_analysis *analysis);

/** The time of the last converged increment; 0 before the first. */
CONTACT_API double contact_analysis_time(const contact_analysis *analysis);

/** The residuals of the last solve, as contact_solver_history gives them. */
CONTACT_API const double *contact_analysis_history(const contact_analysis *analysis,
                                                   int32_t *count);

/** Variable number `index`, or NULL past the last. It lives as long as the analysis. */
CONTACT_API const contact_variable *contact_analysis_variable(const contact_analysis *analysis,
                                                              int32_t index);

/** @name Results
 * Results of the last converged increment; before the first, CONTACT_ERROR_STATE. Indices are
 * those of contact_model_interface_name, contact_model_probe_name and contact_model_supported_name.
 * @{ */

/** That of the elastic strain, in the whole model. */
CONTACT_API contact_status contact_analysis_get_energy(const contact_analysis *analysis,
                                                       double *strain_energy);

/** Three numbers for each node of the mesh of contact_analysis_model, which may be refined. */
CONTACT_API contact_status contact_analysis_get_displacements(const contact_analysis *analysis,
                                                              double *displacements);

/** Six numbers for each node: extrapolated from the integration points, then averaged over the
 * cells round the node, whatever their materials. */
CONTACT_API contact_status contact_analysis_get_stresses(const contact_analysis *analysis,
                                                         double *stresses);

/** `components` numbers for each node or cell. */
CONTACT_API contact_status contact_analysis_get_variable(const contact_analysis *analysis,
                                                         int32_t index, double *values);

/** Interpolated from the nodal displacements and stresses. Either array may be NULL. */
CONTACT_API contact_status contact_analysis_get_probe(const contact_analysis *analysis,
                                                      int32_t probe, double displacement[3],
                                                      double stress[6]);

/** The force of the supports on a supported place. Where two places hold one node in the same
 * direction, the first takes that force. */
CONTACT_API contact_status contact_analysis_get_reaction(const contact_analysis *analysis,
                                                         int32_t supported, double force[3]);

/** Sums over the points of an interface. */
CONTACT_API contact_status contact_analysis_get_totals(const contact_analysis *analysis,
                                                       int32_t interface, contact_totals *totals);

/** Point `index` of an interface, from 0 to `points` - 1 of its totals. The forces are the solver's
 * own, not recovered from stresses. */
CONTACT_API contact_status contact_analysis_get_point(const contact_analysis *analysis,
                                                      int32_t interface, int32_t index,
                                                      contact_point *point);

/** @} */

/** The von Mises equivalent of a stress. */
CONTACT_API double contact_von_mises(const double stress[6]);

#endif
