/* Typed values from the nodes of a case. Each reader takes NULL for a key that is absent, and then
 * leaves the value as it is. Lists of words end in NULL. */
#ifndef CT_IO_VALUE_H
#define CT_IO_VALUE_H

#include <contact/model.h>

#include "io/case/tree.h"

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Requires a map without repeated keys, whose keys are all `known`. */
contact_status ct_check_keys(const ct_node *map, const char *const *known);

/* Requires all of these keys. */
contact_status ct_require_keys(const ct_node *map, const char *const *keys);

/* Requires exactly one of these keys, and gives its position among them and its value. */
contact_status ct_one_of(const ct_node *map, const char *const *keys, int32_t *which,
                         const ct_node **value);

/* The entries of a list. Anything else stands for a list of itself alone, and nothing for none. */
int32_t ct_entry_count(const ct_node *node);
const ct_node *ct_entry(const ct_node *node, int32_t index);

contact_status ct_read_text(const ct_node *node, const char **text);
contact_status ct_read_keyword(const ct_node *node, const char *const *words, int32_t *which);
contact_status ct_read_flag(const ct_node *node, bool *flag);

/* A field that varies lives in `arena`. */
contact_status ct_read_field(ct_arena *arena, const ct_node *node, contact_field *field);
contact_status ct_read_number(const ct_node *node, double *number);

/* A whole number from 1 up. */
contact_status ct_read_count(const ct_node *node, int32_t *count);

/* Requires a list of `count` entries. */
contact_status ct_require_length(const ct_node *node, int32_t count);

/* Lists of `dimension` components. In 2D, a third that is zero may follow. */
contact_status ct_read_fields(ct_arena *arena, const ct_node *node, int32_t dimension,
                              contact_field fields[3]);
contact_status ct_read_vector(const ct_node *node, int32_t dimension, double vector[3]);

#endif
