/* The options of the LATIN solver. Some are for whoever decomposes the stiffness. */
#ifndef CT_LATIN_OPTIONS_H
#define CT_LATIN_OPTIONS_H

#include "core/base.h"

typedef struct ct_latin_options {
  int32_t substructures; /* 0 leaves it open. */
  bool by_region, constant_forces;
  int32_t scales, memory;
  double relaxation, search;
} ct_latin_options;

ct_latin_options ct_latin_options_of(const contact_options *options);

#endif
