/* The threads of the library and of OpenBLAS, and the address space that they take. */
#ifndef THREADS_H
#define THREADS_H

#include <sys/resource.h>

#include "program.h"

/* The lower of `ulimit -v` and `ulimit -d`. */
rlim_t mapping_limit(void);

/* Whether a mapping of this size succeeds now. */
bool can_map(size_t bytes);

/* Sets the threads to `asked`, or to the default for 0. Under a mapping_limit it takes no more than
 * that has room for, and fails if there is none for one. It must precede any use of the BLAS. */
contact_status set_threads(contact_context *context, int32_t asked);

#endif
