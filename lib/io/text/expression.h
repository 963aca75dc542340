/* Expressions in x, y and z. */
#ifndef CT_IO_EXPRESSION_H
#define CT_IO_EXPRESSION_H

#include <contact/model.h>

#include "core/base.h"

/* Compiles `text` into a field that lives in `arena`. Without x, y or z it is a plain value, which
 * may be infinite or NaN. The message of an error gives the column. */
contact_status ct_expression_compile(ct_arena *arena, const char *text, contact_field *field);

#endif
