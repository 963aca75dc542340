/* Markup in which a user's text stays text, and numbers do not depend on the locale. */
#ifndef CT_IO_HTML_H
#define CT_IO_HTML_H

#include "io/results/sink.h"

/* Writes markup, with these conversions of printf:
 *   %s, %.*s  a text, escaped, and cut at a whole character after 120 bytes or the precision
 *   %d        an int
 *   %g, %.*g  a number for people, with at most 4 significant digits or the precision
 *   %f        a coordinate, to a tenth */
void ct_html(ct_sink *sink, const char *format, ...) CONTACT_PRINTF(2);

#endif
