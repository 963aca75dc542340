/* A canvas as a PNG inside the page. */
#ifndef CT_IO_PNG_H
#define CT_IO_PNG_H

#include "io/report/canvas.h"
#include "io/results/sink.h"

/* Writes a data URL. A picture that would take more than `limit` bytes loses resolution until it
 * does not, or is down to a few pixels. */
contact_status ct_put_png(ct_sink *sink, const ct_canvas *canvas, int32_t bands, int64_t limit);

#endif
