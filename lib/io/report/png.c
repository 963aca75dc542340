#include "io/report/png.h"

#include "io/results/deflate.h"

enum { COLOURS = CT_PAINTS * CT_SHADES, CHUNK_HEAD = 8, OTHER_CHUNKS = 1024, FEWEST_PIXELS = 16 };
enum { FILTER_UP = 2, INDEXED_COLOUR = 3 };

static void put_big_endian(uint8_t *at, uint32_t number) {
  for (uint32_t i = 0; i < 4; i++) at[i] = (uint8_t)(number >> (24 - 8 * i));
}

/* Frames the `size` bytes that are at `at` + CHUNK_HEAD, and returns the end of the chunk. */
static uint8_t *frame_chunk(uint8_t *at, const char type[4], int64_t size) {
  put_big_endian(at, (uint32_t)size);
  COPY(at + 4, type, 4);
  put_big_endian(at + CHUNK_HEAD + size, (uint32_t)crc32(0, at + 4, (uInt)size + 4));
  return at + CHUNK_HEAD + size + 4;
}

static uint8_t *put_head(uint8_t *at, int32_t width, int32_t height, int32_t bands) {
  static const uint8_t signature[] = {0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};
  COPY(at, signature, sizeof signature);
  at += sizeof signature;
  put_big_endian(at + CHUNK_HEAD, (uint32_t)width);
  put_big_endian(at + CHUNK_HEAD + 4, (uint32_t)height);
  COPY(at + CHUNK_HEAD + 8, ((const uint8_t[]){8, INDEXED_COLOUR, 0, 0, 0}), 5);
  at = frame_chunk(at, "IHDR", 13);
  for (int32_t i = 0; i < 3 * COLOURS; i++) {
    const uint32_t colour = ct_paint_colour(i / 3 / CT_SHADES, bands);
    const uint32_t level = colour >> (16 - 8 * ((uint32_t)i % 3)) & 255U;
    at[CHUNK_HEAD + i] = (uint8_t)(level * (100 - 5 * (i / 3 % CT_SHADES)) / 100);
  }
  return frame_chunk(at, "PLTE", 3 * COLOURS);
}

/* Every `step`th pixel, less the one above it: most rows are then runs of zeros. */
static void filter_rows(const ct_canvas *canvas, int32_t step, uint8_t *rows) {
  const int32_t width = canvas->width / step;
  for (int32_t y = 0; y < canvas->height / step; y++, rows += width + 1) {
    const uint8_t *row = canvas->pixel + y * step * canvas->width;
    const uint8_t *above = y > 0 ? row - step * canvas->width : NULL;
    rows[0] = FILTER_UP;
    for (int32_t x = 0; x < width; x++) {
      rows[x + 1] = (uint8_t)(row[x * step] - (above ? above[x * step] : 0));
    }
  }
}

static void put_base64(ct_sink *sink, const uint8_t *bytes, int64_t count) {
  static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  for (int64_t i = 0; i < count; i += 3) {
    uint32_t bits = 0;
    char text[4];
    for (int64_t k = i; k < i + 3; k++) bits = bits << 8U | (k < count ? bytes[k] : 0U);
    for (uint32_t k = 0; k < 4; k++) {
      text[k] = (char)(i + k <= count ? digits[bits >> (18 - 6 * k) & 63U] : '=');
    }
    ct_put_bytes(sink, text, 4);
  }
}

contact_status ct_put_png(ct_sink *sink, const ct_canvas *canvas, int32_t bands, int64_t limit) {
  SCOPE(scratch, sink->folder->context);
  const int64_t most = (int64_t)(canvas->width + 1) * canvas->height;
  const int64_t room = most + most / 4 + OTHER_CHUNKS;
  uint8_t *rows = NULL;
  uint8_t *file = NULL;
  z_stream *stream = NULL;
  NEW(scratch, rows, most);
  NEW(scratch, file, room + OTHER_CHUNKS);
  TRY(ct_deflate_open(scratch, true, &stream));
  for (int32_t step = 1;; step++) {
    const int32_t width = canvas->width / step;
    const int32_t height = canvas->height / step;
    int64_t size = 0;
    filter_rows(canvas, step, rows);
    uint8_t *at = put_head(file, width, height, bands);
    TRY(ct_deflate(scratch->context, stream, rows, (int64_t)(width + 1) * height, at + CHUNK_HEAD,
                   room, &size));
    at = frame_chunk(frame_chunk(at, "IDAT", size), "IEND", 0);
    if ((at - file) * 4 / 3 > limit && MIN(width, height) > FEWEST_PIXELS) continue;
    ct_put(sink, "data:image/png;base64,");
    put_base64(sink, file, at - file);
    return CONTACT_OK;
  }
}
