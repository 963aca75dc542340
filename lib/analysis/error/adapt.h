/* Adaptive refinement. */
#ifndef CT_ADAPT_H
#define CT_ADAPT_H

#include "analysis/model.h"
#include "mesh/bisection.h"

/* Replaces `*model` by one whose mesh meets its target, unless its own does. The new model and its
 * mesh live in `arena`. */
contact_status ct_adapt(ct_arena *arena, const contact_options *options,
                        const contact_model **model, int32_t *refinements);

/* The same model on a refinement of its mesh. It lives in `arena`. */
contact_status ct_model_replay(ct_arena *arena, const contact_model *model,
                               const ct_refinement *refinement, contact_model **out);

#endif
