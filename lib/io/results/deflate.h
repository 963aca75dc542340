/* Quick compression with zlib, of runs of one byte only. */
#ifndef CT_IO_DEFLATE_H
#define CT_IO_DEFLATE_H

#define ZLIB_CONST
#include <zlib.h>

#include "core/base.h"

/* A stream that lives in `arena`. Unless the data are `repetitive`, it only frames them. */
contact_status ct_deflate_open(ct_arena *arena, bool repetitive, z_stream **stream);

/* Packs `count` bytes as one whole zlib stream of `*size` bytes, which must fit in `room`. */
contact_status ct_deflate(contact_context *context, z_stream *stream, const uint8_t *bytes,
                          int64_t count, uint8_t *packed, int64_t room, int64_t *size);

#endif
