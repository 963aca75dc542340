/* Approximate minimum degree: by AMD, or if there is a border by CAMD, which counts it in the
 * degrees but never chooses it. */
#include <amd.h>
#include <camd.h>

#include "linalg/ordering/methods.h"

/* The arrays of amd_2 and camd_2, which take a graph as it is, where amd_order would sort and
 * mirror it. */
enum { START, LENGTH, SIZE, NEXT, LAST, HEAD, ELEMENTS, DEGREE, FLAG, SET, BUCKET, ARRAYS };

contact_status ct_order_by_degree(contact_context *context, const ct_graph *graph, int32_t *order) {
  SCOPE(scratch, context);
  const int32_t n = graph->vertices;
  const int32_t inner = n - graph->border;
  const int64_t edges = graph->start[n];
  const int64_t room = edges + edges / 4 + 2 * (int64_t)n;
  if (room > INT32_MAX) {
    return FAIL(context, CONTACT_ERROR_MEMORY, "the matrix is too large for minimum degree");
  }
  int32_t *lists = NULL;
  int32_t *a[ARRAYS];
  NEW(scratch, lists, room + ARRAYS * ((int64_t)n + 1));
  COPY(lists, graph->neighbour, edges);
  for (int32_t i = 0; i < ARRAYS; i++) a[i] = lists + room + i * ((int64_t)n + 1);
  for (int32_t v = 0; v < n; v++) {
    a[START][v] = (int32_t)graph->start[v];
    a[LENGTH][v] = (int32_t)(graph->start[v + 1] - graph->start[v]);
    a[SET][v] = v >= inner;
  }
  if (graph->border == 0) {
    amd_2(n, a[START], lists, a[LENGTH], (int32_t)room, (int32_t)edges, a[SIZE], a[NEXT], a[LAST],
          a[HEAD], a[ELEMENTS], a[DEGREE], a[FLAG], NULL, NULL);
  } else {
    camd_2(n, a[START], lists, a[LENGTH], (int32_t)room, (int32_t)edges, a[SIZE], a[NEXT], a[LAST],
           a[HEAD], a[ELEMENTS], a[DEGREE], a[FLAG], NULL, NULL, a[SET], a[BUCKET]);
  }
  /* CAMD puts dense and empty rows last, whatever their set. */
  for (int32_t k = 0; k < n; k++) {
    if (a[LAST][k] < inner) *order++ = a[LAST][k];
  }
  return CONTACT_OK;
}
