/* Multilevel nested dissection by METIS, which cannot be told of the border. */
#include "linalg/ordering/methods.h"

#include <metis.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

typedef struct metis_graph {
  idx_t vertices;
  idx_t *start, *neighbour, *weight, *order, *step;
} metis_graph;

/* METIS reseeds rand(), and replaces two signal handlers and puts them back without their flags.
 * That state is the process's, so the lock that guards it has to be too. */
static int call_guarded(metis_graph *m) {
  static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  static const int signals[] = {SIGABRT, SIGTERM};
  struct sigaction handlers[COUNT_OF(signals)];
  int32_t random_state[32] = {0};
  if (pthread_mutex_lock(&lock) != 0) return METIS_ERROR;
  for (int32_t i = 0; i < COUNT_OF(signals); i++) sigaction(signals[i], NULL, &handlers[i]);
  char *hosts_state = initstate(1, (char *)random_state, sizeof random_state);
  const int status =
      METIS_NodeND(&m->vertices, m->start, m->neighbour, m->weight, NULL, m->order, m->step);
  setstate(hosts_state);
  for (int32_t i = 0; i < COUNT_OF(signals); i++) sigaction(signals[i], &handlers[i], NULL);
  pthread_mutex_unlock(&lock);
  return status;
}

contact_status ct_order_by_metis(contact_context *context, const ct_graph *graph, int32_t *order) {
  SCOPE(scratch, context);
  const int32_t inner = graph->vertices - graph->border;
  if (graph->start[inner] > IDX_MAX / 2) {
    return FAIL(context, CONTACT_ERROR_MEMORY, "the matrix is too large for METIS");
  }
  metis_graph m = {.vertices = inner};
  NEW(scratch, m.start, (int64_t)inner + 1);
  NEW(scratch, m.neighbour, graph->start[inner]);
  NEW(scratch, m.weight, inner);
  NEW(scratch, m.order, inner);
  NEW(scratch, m.step, inner);
  for (int32_t v = 0; v < inner; v++) {
    m.weight[v] = graph->weight[v];
    m.start[v + 1] = m.start[v];
    FOR_EDGES(e, graph, v) {
      if (graph->neighbour[e] < inner) m.neighbour[m.start[v + 1]++] = graph->neighbour[e];
    }
  }
  const int status = call_guarded(&m);
  if (status == METIS_ERROR_MEMORY) {
    return FAIL(context, CONTACT_ERROR_MEMORY, "out of memory in METIS");
  }
  if (status != METIS_OK) return FAIL(context, CONTACT_ERROR_BACKEND, "METIS failed (%d)", status);
  for (int32_t k = 0; k < inner; k++) order[k] = (int32_t)m.order[k];
  return CONTACT_OK;
}
