#include "linalg/backends.h"

#include "linalg/cholesky.h"

typedef struct owned_factor {
  ct_factor factor;
  ct_arena arena;
} owned_factor;

typedef contact_status fill_panels(contact_context *context, const contact_matrix *lower,
                                   const ct_factor *f, int32_t *singular);

static contact_status create(contact_context *context, const contact_matrix *lower, int32_t widest,
                             fill_panels *fill, void **out, int32_t *singular) {
  SCOPE(arena, context);
  const ct_pattern pattern = {lower->columns, lower->start, lower->row_index, NULL};
  owned_factor *f = NULL;
  NEW(arena, f, 1);
  TRY(ct_factor_create(arena, &pattern, widest, false, &f->factor));
  TRY(fill(context, lower, &f->factor, singular));
  if (*singular >= 0) return CONTACT_OK;
  f->arena = ct_arena_move(arena);
  *out = f;
  return CONTACT_OK;
}

static contact_status builtin_fill(contact_context *context, const contact_matrix *lower,
                                   const ct_factor *f, int32_t *singular) {
  SCOPE(scratch, context);
  ct_elimination *e = NULL;
  TRY(ct_elimination_create(scratch, f, ct_kernel_at(0), &e));
  *singular = ct_eliminate_cholesky(e, lower);
  return CONTACT_OK;
}

static contact_status create_builtin(contact_context *context, void *data,
                                     const contact_matrix *lower, void **out, int32_t *singular) {
  (void)data;
  return create(context, lower, CT_PANEL, builtin_fill, out, singular);
}

#ifdef CONTACT_WITH_CHOLMOD
static contact_status create_cholmod(contact_context *context, void *data,
                                     const contact_matrix *lower, void **out, int32_t *singular) {
  (void)data;
  /* The BLAS likes wide panels, but each wastes the triangle above its diagonal. */
  return create(context, lower, 4 * CT_PANEL, ct_cholmod_fill, out, singular);
}
#endif

static void destroy(void *f) { ct_arena_close(&((owned_factor *)f)->arena); }

static contact_status solve(void *f, int32_t count, double *x) {
  ct_factor_forward(f, count, x);
  ct_factor_backward(f, count, x);
  return CONTACT_OK;
}

static contact_status forward(void *f, double *x) {
  ct_factor_forward(f, 1, x);
  return CONTACT_OK;
}

static contact_status backward(void *f, double *x) {
  ct_factor_backward(f, 1, x);
  return CONTACT_OK;
}

static void diagonal(const void *factor, double *out) {
  const ct_factor *f = factor;
  for (int32_t k = 0; k < f->nodes.count; k++) {
    const ct_supernode *s = &f->nodes.node[k];
    for (int64_t j = 0; j < s->width; j++)
      out[s->first + j] = f->lower[s->value + j * s->height + j];
  }
}

static void trailing(const void *factor, int32_t order, double *out) {
  const ct_factor *f = factor;
  const int32_t origin = f->nodes.order - order;
  for (int64_t k = 0; k < order; k++) {
    const ct_supernode *s = &f->nodes.node[f->nodes.owner[origin + k]];
    const int64_t j = origin + k - s->first;
    const double *column = f->lower + s->value + j * s->height;
    for (int64_t i = j; i < s->height; i++) out[k * order + s->row[i] - origin] = column[i];
  }
}

#define BACKEND(name, factor)                                                                      \
  {                                                                                                \
    sizeof(contact_backend), name, NULL, factor, solve, destroy, forward, backward, diagonal,      \
        trailing                                                                                   \
  }

/* The first is the default. */
static const contact_backend BACKENDS[] = {
    BACKEND("builtin", create_builtin),
#ifdef CONTACT_WITH_CHOLMOD
    BACKEND("cholmod", create_cholmod),
#endif
};

const contact_backend *ct_backend_find(const char *name) {
  for (int32_t i = 0; i < COUNT_OF(BACKENDS); i++) {
    if (!name || strcmp(name, BACKENDS[i].name) == 0) return &BACKENDS[i];
  }
  return NULL;
}
