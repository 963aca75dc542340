#include "linalg/direct/backends.h"

#include "core/context.h"
#include "core/memory_limits.h"
#include "linalg/blas_vendor.h"
#include "linalg/direct/cholmod.h"

typedef struct owned_factor {
  ct_factor factor;
  ct_arena arena;
} owned_factor;

typedef contact_status fill_panels(contact_context *context, const contact_matrix *lower,
                                   const ct_factor *f, int32_t *singular);

static contact_status create(contact_context *context, const contact_matrix *lower,
                             ct_panel_shape shape, fill_panels *fill, void **out,
                             int32_t *singular) {
  SCOPE(arena, context);
  const ct_pattern pattern = {lower->columns, lower->start, lower->row_index, NULL};
  owned_factor *f = NULL;
  NEW(arena, f, 1);
  TRY(ct_factor_create(arena, &pattern, shape, false, &f->factor));
  TRY(fill(context, lower, &f->factor, singular));
  if (*singular >= 0) return CONTACT_OK;
  f->arena = ct_arena_move(arena);
  *out = f;
  return CONTACT_OK;
}

static contact_status builtin_fill(contact_context *context, const contact_matrix *lower,
                                   const ct_factor *f, int32_t *singular) {
  SCOPE(scratch, context);
  ct_left_looking *e = NULL;
  TRY(ct_left_looking_create(scratch, f, ct_kernel_at(0), &e));
  *singular = ct_left_looking_cholesky(e, lower);
  return CONTACT_OK;
}

static contact_status create_builtin(contact_context *context, void *data,
                                     const contact_matrix *lower, void **out, int32_t *singular) {
  (void)data;
  return create(context, lower, ct_builtin_shape(CT_PANEL), builtin_fill, out, singular);
}

#ifdef CONTACT_WITH_CHOLMOD
static contact_status create_cholmod(contact_context *context, void *data,
                                     const contact_matrix *lower, void **out, int32_t *singular) {
  (void)data;
  return create(context, lower, ct_cholmod_shape, ct_cholmod_fill, out, singular);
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

contact_status contact_context_set_backend(contact_context *context,
                                           const contact_backend *backend) {
  REQUIRE_HANDLE(context);
  contact_backend b = {0};
  if (backend) {
    TRY(ct_struct_read(context, "back end", backend, &b, sizeof b));
    REQUIRE(context, b.name && b.factor && b.solve && b.destroy,
            "a back end needs `name`, `factor`, `solve` and `destroy`");
    REQUIRE(context, (!b.forward + !b.backward + !b.diagonal + !b.trailing) % 4 == 0,
            "back end '%s' needs all of `forward`, `backward`, `diagonal` and `trailing`, or none",
            b.name);
  }
  context->backend = b;
  return CONTACT_OK;
}

contact_status contact_context_choose_backend(contact_context *context, const char *name) {
  REQUIRE_HANDLE(context);
  if (!name || strcmp(name, "auto") == 0) return contact_context_set_backend(context, NULL);
  const contact_backend *backend = ct_backend_find(name);
  if (!backend)
    return FAIL(context, CONTACT_ERROR_UNSUPPORTED,
                "this build has no back end '%s'; use auto or builtin", name);
  return contact_context_set_backend(context, backend);
}

const contact_backend *ct_backend(const contact_context *context) {
  return context->backend.factor ? &context->backend : ct_backend_find(NULL);
}

#ifdef CONTACT_WITH_CHOLMOD
/* Flops for each entry of the factor, which is the length of the columns that hold the work. From
 * here on CHOLMOD's serial passes are a small part: on two threads, a run takes it 1.4 times as
 * long as the built-in kernel in a cube of 24^3 cells, and 1.2 times in one of 32^3. This lies
 * between. */
static const double HEAVY = 2500;

/* CHOLMOD's wider panels and its workspace take more memory than the built-in back end needs, and
 * a BLAS that is denied some ends the process. So it must have room for the factor twice. */
static const double BYTES_PER_ENTRY = 2 * sizeof(double);

/* Why a heavy factorisation is better off without CHOLMOD, in `text` if need be; or NULL. */
static const char *obstacle(const contact_context *context, ct_fill fill, char *text, size_t size) {
  if (BYTES_PER_ENTRY * fill.entries > ct_tightest_limit("").room) return "memory is short";
  const int32_t bits = ct_kernel_at(0)->bits;
  if (bits == 0) return NULL; /* Both would run on the same BLAS. */
  const int32_t threads = contact_context_threads(context);
  return ct_blas_is_slower(ct_blas_identify(), bits, threads, text, size) ? text : NULL;
}
#endif

const contact_backend *ct_backend_for(contact_context *context, ct_fill fill) {
#ifdef CONTACT_WITH_CHOLMOD
  if (!context->backend.factor && fill.flops > HEAVY * fill.entries) {
    char text[CT_MESSAGE_SIZE];
    const char *reason = obstacle(context, fill, text, sizeof text);
    if (!reason) return ct_backend_find("cholmod");
    if (!context->noted_fallback)
      contact_context_log(context, CONTACT_LOG_NOTE, "factoring with builtin, not CHOLMOD: %s",
                          reason);
    context->noted_fallback = true;
  }
#else
  (void)fill;
#endif
  return ct_backend(context);
}
