/** @file
 * Reads a model back, for those who draw it or export it.
 */
#ifndef CONTACT_INSPECT_H
#define CONTACT_INSPECT_H

#include <contact/analysis.h>

/** The hypothesis that the model was created with. */
CONTACT_API contact_hypothesis contact_model_hypothesis(const contact_model *model);

/** Interface `index` as it was added. Its `law` is never NULL, and what it points to lives as long
 * as the model. The caller sets `interface->size`. */
CONTACT_API contact_status contact_model_get_interface(const contact_model *model, int32_t index,
                                                       contact_interface *interface);

/** Receives one face of cell `cell`. The solid is on the left of a line, and corners turn
 * anticlockwise seen from outside. `nodes` is valid during the call. Any status but CONTACT_OK ends
 * the visit, which returns it. */
typedef contact_status (*contact_facet_visitor)(contact_cell kind, const int32_t *nodes,
                                                int32_t cell, void *data);

/** Visits the faces that no two cells share. */
CONTACT_API contact_status contact_model_visit_skin(const contact_model *model,
                                                    contact_facet_visitor visit, void *data);

/** Visits the faces of an interface's `boundary`, or if `against` is non-zero, of its other side.
 * An obstacle has none, nor has a boundary that touches itself. */
CONTACT_API contact_status contact_model_visit_side(const contact_model *model, int32_t interface,
                                                    int32_t against, contact_facet_visitor visit,
                                                    void *data);

/** How far the obstacle of an interface has moved at contact_analysis_time. */
CONTACT_API contact_status contact_analysis_get_shift(const contact_analysis *analysis,
                                                      int32_t interface, double shift[3]);

#endif
