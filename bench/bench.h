/* What the benchmark programs share. Each prints one JSON object. */
#ifndef BENCH_H
#define BENCH_H

#include <stdio.h>
#include <stdlib.h>

#include "core/base.h"

/* Runs `work` in a context and an arena of its own, and returns the program's exit status. */
static inline int bench_main(contact_status (*work)(ct_arena *arena, char **words), int needed,
                             int argc, char **argv) {
  contact_context *context = NULL;
  if (argc != needed + 1 || contact_context_create(&context) != CONTACT_OK) {
    (void)fprintf(stderr, "%s takes %d arguments; use bench/run\n", argv[0], needed);
    return EXIT_FAILURE;
  }
  ct_arena arena = {.context = context};
  const contact_status status = work(&arena, argv + 1);
  if (status != CONTACT_OK) (void)fprintf(stderr, "%s\n", contact_context_message(context));
  ct_arena_close(&arena);
  contact_context_destroy(context);
  return status == CONTACT_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}

#endif
