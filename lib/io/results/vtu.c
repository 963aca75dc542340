#include "io/results/vtu.h"

#include <inttypes.h>
#include <stdio.h>

#include "io/results/deflate.h"
#include "io/text/number.h"

enum {
  BLOCK = 1 << 18,
  PACKED_BLOCK = 2 * BLOCK,
  LINE_SIZE = 256,
  LONGEST_NAME = 64,
  MESH_ARRAYS = 4
};

static const struct {
  const char *name;
  int32_t bytes;
} types[] = {[CT_FLOAT64] = {"Float64", 8},
             [CT_INT64] = {"Int64", 8},
             [CT_INT32] = {"Int32", 4},
             [CT_UINT8] = {"UInt8", 1}};

static const uint8_t vtk_types[] = {
    [CONTACT_TRI3] = 5,   [CONTACT_TRI6] = 22,  [CONTACT_QUA4] = 9,    [CONTACT_QUA8] = 23,
    [CONTACT_QUA9] = 28,  [CONTACT_TET4] = 10,  [CONTACT_TET10] = 24,  [CONTACT_HEX8] = 12,
    [CONTACT_HEX20] = 25, [CONTACT_HEX27] = 29, [CONTACT_WEDGE6] = 13, [CONTACT_WEDGE15] = 26};

/* The first triangle of VTK's wedges turns the other way: its normal points out of the cell. */
static const int8_t wedge_order[] = {0, 2, 1, 3, 5, 4, 8, 7, 6, 11, 10, 9, 12, 14, 13};

typedef struct part {
  ct_vtu_array array;
  int64_t tuples;
  const char *before; /* The XML in front of its line. */
  int64_t line;       /* Where in the file that line goes. */
} part;

static contact_status point_part(ct_arena *arena, const contact_mesh *mesh, part *points) {
  const int64_t nodes = contact_mesh_nodes(mesh);
  const double *x = contact_mesh_coordinates(mesh);
  if (contact_mesh_dimension(mesh) == 2) {
    double *padded = NULL;
    NEW(arena, padded, 3 * nodes);
    for (int64_t i = 0; i < nodes; i++) COPY(padded + 3 * i, x + 2 * i, 2);
    x = padded;
  }
  *points = (part){{"points", CT_FLOAT64, 3, x, false}, nodes, "</CellData>\n<Points>\n", 0};
  return CONTACT_OK;
}

static contact_status cell_parts(ct_arena *arena, const contact_mesh *mesh, part parts[3]) {
  const int32_t cells = contact_mesh_cells(mesh);
  int64_t *ends = NULL;
  uint8_t *kinds = NULL;
  int32_t *connectivity = NULL;
  int64_t size = 0;
  NEW(arena, ends, cells);
  NEW(arena, kinds, cells);
  for (int32_t c = 0; c < cells; c++) {
    contact_cell kind = CONTACT_TRI3;
    const int32_t *nodes = contact_mesh_cell(mesh, c, &kind);
    const int32_t count = contact_cell_nodes(kind);
    const bool wedge = kind == CONTACT_WEDGE6 || kind == CONTACT_WEDGE15;
    RESERVE(arena, connectivity, c == 0 ? (int64_t)cells * count : size + count);
    for (int32_t i = 0; i < count; i++) connectivity[size++] = nodes[wedge ? wedge_order[i] : i];
    ends[c] = size;
    kinds[c] = vtk_types[kind];
  }
  parts[0] =
      (part){{"connectivity", CT_INT32, 1, connectivity, false}, size, "</Points>\n<Cells>\n", 0};
  parts[1] = (part){{"offsets", CT_INT64, 1, ends, false}, cells, "", 0};
  parts[2] = (part){{"types", CT_UINT8, 1, kinds, true}, cells, "", 0};
  return CONTACT_OK;
}

/* The number of blocks, their full size, that of a shorter last one, each packed size, the data. */
static contact_status put_values(ct_sink *sink, const part *p) {
  SCOPE(scratch, sink->folder->context);
  const int64_t bytes = p->tuples * p->array.components * types[p->array.type].bytes;
  const int64_t blocks = (bytes + BLOCK - 1) / BLOCK;
  int64_t *header = NULL;
  uint8_t *packed = NULL;
  z_stream *stream = NULL;
  NEW(scratch, header, 3 + blocks);
  NEW(scratch, packed, PACKED_BLOCK);
  TRY(ct_deflate_open(scratch, p->array.repetitive, &stream));
  COPY(header, ((const int64_t[]){blocks, BLOCK, bytes % BLOCK}), 3);
  const int64_t header_at = ct_sink_reserve(sink, 8 * (3 + blocks));
  for (int64_t b = 0; b < blocks; b++) {
    const uint8_t *block = (const uint8_t *)p->array.values + b * BLOCK;
    const int64_t size = MIN(BLOCK, bytes - b * BLOCK);
    const bool as_before = b > 0 && size == BLOCK && memcmp(block, block - BLOCK, BLOCK) == 0;
    header[3 + b] = header[2 + b];
    if (!as_before) {
      TRY(ct_deflate(scratch->context, stream, block, size, packed, PACKED_BLOCK, &header[3 + b]));
    }
    ct_put_bytes(sink, packed, header[3 + b]);
  }
  ct_sink_fill(sink, header_at, header, 8 * (3 + blocks));
  return ct_sink_check(sink);
}

/* Returns the length, which does not depend on the offset. */
static int32_t describe(const ct_vtu_array *array, int64_t offset, char line[LINE_SIZE]) {
  char quoted[32];
  char components[48] = "";
  char name[LONGEST_NAME + 1] = "";
  for (int32_t i = 0; i < LONGEST_NAME && array->name[i]; i++) {
    const char c = array->name[i];
    const bool letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    name[i] = (char)(letter || ct_is_digit(c) || c == '-' || c == '.' ? c : '_');
  }
  (void)snprintf(quoted, sizeof quoted, "\"%" PRId64 "\"", offset);
  if (array->components > 1) {
    (void)snprintf(components, sizeof components, " NumberOfComponents=\"%d\"", array->components);
  }
  return snprintf(line, LINE_SIZE,
                  "<DataArray Name=\"%s\" type=\"%s\"%s format=\"appended\" offset=%-21s/>\n", name,
                  types[array->type].name, components, quoted);
}

static void put_head(ct_sink *sink, const contact_mesh *mesh) {
  const uint16_t one = 1;
  ct_put_format(sink,
                CT_XML_START "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"%s\""
                             " header_type=\"UInt64\" compressor=\"vtkZLibDataCompressor\">\n",
                *(const uint8_t *)&one ? "LittleEndian" : "BigEndian");
  ct_put_format(sink,
                "<UnstructuredGrid>\n<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n"
                "<PointData Vectors=\"displacement\" Scalars=\"von_mises\">\n",
                contact_mesh_nodes(mesh), contact_mesh_cells(mesh));
}

static contact_status put_parts(ct_sink *sink, int32_t count, int32_t at_nodes, part *parts) {
  char line[LINE_SIZE];
  for (int32_t i = 0; i < count; i++) {
    if (i == at_nodes) ct_put(sink, "</PointData>\n<CellData>\n");
    ct_put(sink, parts[i].before);
    parts[i].line = ct_sink_reserve(sink, describe(&parts[i].array, 0, line));
  }
  ct_put(sink, "</Cells>\n</Piece>\n</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_");
  const int64_t start = sink->size;
  /* Last first. meshio renumbers the offsets as it looks them up, and in the other order it can
   * mistake a new offset for an old one. */
  for (int32_t i = count - 1; i >= 0; i--) {
    ct_sink_fill(sink, parts[i].line, line, describe(&parts[i].array, sink->size - start, line));
    TRY(put_values(sink, &parts[i]));
  }
  ct_put(sink, "\n</AppendedData>\n</VTKFile>\n");
  return CONTACT_OK;
}

contact_status ct_vtu_write(ct_sink *sink, const contact_mesh *mesh, int32_t count,
                            int32_t at_nodes, const ct_vtu_array *arrays) {
  SCOPE(scratch, sink->folder->context);
  part *parts = NULL;
  NEW(scratch, parts, count + MESH_ARRAYS);
  for (int32_t i = 0; i < count; i++) {
    const int32_t tuples = i < at_nodes ? contact_mesh_nodes(mesh) : contact_mesh_cells(mesh);
    parts[i] = (part){arrays[i], tuples, "", 0};
  }
  TRY(point_part(scratch, mesh, &parts[count]));
  TRY(cell_parts(scratch, mesh, &parts[count + 1]));
  put_head(sink, mesh);
  return put_parts(sink, count + MESH_ARRAYS, at_nodes, parts);
}
