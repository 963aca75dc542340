#ifndef CT_PAGES_H
#define CT_PAGES_H

#include <stddef.h>

/* Asks for huge pages under a large allocation not yet touched, where the system has them. Page
 * faults otherwise take a fifth of a large factorisation. Arenas do this by themselves. */
void ct_advise_huge_pages(void *memory, size_t bytes);

#endif
