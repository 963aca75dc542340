/** @file
 * The choice of formulation, and how wrong the mesh makes the answer. The stress formulation, and
 * so the error too, is for elastic models in plane strain and plane stress.
 */
#ifndef CONTACT_ACCURACY_H
#define CONTACT_ACCURACY_H

#include <contact/analysis.h>

typedef enum contact_formulation {
  CONTACT_DISPLACEMENT_FORMULATION = 0, /**< The default: the mesh's own elements. */
  CONTACT_STRESS_FORMULATION = 1        /**< Stresses in equilibrium, on triangles. */
} contact_formulation;

/** What the formulation cannot do is refused, by name, when an analysis is created. */
CONTACT_API contact_status contact_model_set_formulation(contact_model *model,
                                                         contact_formulation formulation);

typedef struct contact_error_request {
  size_t size;
  /** 0 keeps the mesh. Otherwise contact_analysis_create refines a copy of it until no increment
   * has a larger relative error, and contact_analysis_model gives the model on that mesh. */
  double target;
  /** Refinement stops, with a warning, before the displacement formulation has more unknowns than
   * this. 0 means 200,000. */
  int64_t max_unknowns;
} contact_error_request;

/** Has each increment solved in both formulations, and their difference measured. The share of
 * each cell is the variable "error"; their squares add up to that of the whole. A NULL `request`
 * withdraws an earlier one. */
CONTACT_API contact_status contact_model_request_error(contact_model *model,
                                                       const contact_error_request *request);

/** The error of either formulation in the energy norm, whose square is twice the strain energy. The
 * caller sets `size`. */
typedef struct contact_error_bound {
  size_t size;
  double bound;
  double relative;     /**< To the largest norm that the solution has had so far. */
  double contact;      /**< The part of `bound` that comes from the interfaces; squares add. */
  int32_t guaranteed;  /**< Non-zero if the true error cannot be larger; else it is an estimate. */
  int32_t refinements; /**< How often the mesh was refined. */
  const char *reason;  /**< Why it is not guaranteed, or NULL. It lives as long as the library. */
} contact_error_bound;

/** Whether the analysis measures its error. */
CONTACT_API int32_t contact_analysis_has_error(const contact_analysis *analysis);

/** Of the last converged increment. CONTACT_ERROR_STATE before the first, or if not asked for. */
CONTACT_API contact_status contact_analysis_get_error(const contact_analysis *analysis,
                                                      contact_error_bound *error);

#endif
