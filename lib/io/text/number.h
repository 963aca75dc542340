/* Decimal numbers to and from text, whatever the locale. */
#ifndef CT_IO_NUMBER_H
#define CT_IO_NUMBER_H

#include "core/base.h"

enum { CT_NUMBER_SIZE = 32 };

static inline bool ct_is_digit(char c) { return c >= '0' && c <= '9'; }

/* Reads a number such as -1.5, .5e3 or 1.3D+05, correctly rounded; too large a one is infinite.
 * Returns where it ends, or `text` if none starts there. */
const char *ct_parse_real(const char *text, double *value);

/* Writes a finite number so that it reads back exactly, and returns the length. */
int32_t ct_print_real(double value, char text[CT_NUMBER_SIZE]);

#endif
