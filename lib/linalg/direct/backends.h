/* The back ends that come with the library, which differ only in how they fill the panels of L, and
 * the choice among them. */
#ifndef CT_BACKENDS_H
#define CT_BACKENDS_H

#include "linalg/ordering/graph.h"

/* "builtin", which NULL also means, or "cholmod". NULL if this build has none of that name. */
const contact_backend *ct_backend_find(const char *name);

/* The back end that the host has set. Under `auto` it is "builtin", which has the same operations
 * as the other, and is the one for jobs that run side by side. */
const contact_backend *ct_backend(const contact_context *context);

/* The back end for a factor of this size. If `auto` would take CHOLMOD but for the BLAS or the
 * memory, it logs why, once for each context. */
const contact_backend *ct_backend_for(contact_context *context, ct_fill fill);

#endif
