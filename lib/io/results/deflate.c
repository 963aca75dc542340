#include "io/results/deflate.h"

static void end_stream(void *stream) { (void)deflateEnd(stream); }

contact_status ct_deflate_open(ct_arena *arena, bool repetitive, z_stream **stream) {
  NEW(arena, *stream, 1);
  /* Deflating the digits of computed numbers takes 20 times as long, and saves little. */
  const int level = repetitive ? Z_BEST_SPEED : Z_NO_COMPRESSION;
  if (deflateInit2(*stream, level, Z_DEFLATED, MAX_WBITS, 8, Z_RLE) != Z_OK) {
    return FAIL(arena->context, CONTACT_ERROR_MEMORY, "out of memory in zlib");
  }
  return ct_defer(arena, end_stream, *stream);
}

contact_status ct_deflate(contact_context *context, z_stream *stream, const uint8_t *bytes,
                          int64_t count, uint8_t *packed, int64_t room, int64_t *size) {
  (void)deflateReset(stream);
  stream->next_in = bytes;
  stream->avail_in = (uInt)count;
  stream->next_out = packed;
  stream->avail_out = (uInt)room;
  if (deflate(stream, Z_FINISH) != Z_STREAM_END) {
    return FAIL(context, CONTACT_ERROR_BACKEND, "zlib failed");
  }
  *size = (int64_t)stream->total_out;
  return CONTACT_OK;
}
