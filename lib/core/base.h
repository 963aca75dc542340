/* The one convention for errors and memory.
 *
 * A function that can fail returns contact_status, and leaves at once through TRY, REQUIRE or NEW.
 * It needs no clean-up code, because whatever it acquires belongs to an arena: either an object's
 * own, or a SCOPE, which closes when the function returns. A `create` builds its object in a SCOPE
 * and moves that into the object as its last step. */
#ifndef CT_BASE_H
#define CT_BASE_H

#include <contact/plugin.h>

#include <math.h>
#include <stdbool.h>
#include <string.h>

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "libcontact needs NaN and infinity to refuse bad input; compile it with -fno-fast-math"
#endif

#define CT_PI 3.14159265358979323846
#define COUNT_OF(array) ((int32_t)(sizeof(array) / sizeof *(array)))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

/* Sets the message and yields `status`. */
#define FAIL(context, status, ...) (contact_context_set_message(context, __VA_ARGS__), (status))

#define TRY(call)                                                                                  \
  do {                                                                                             \
    const contact_status tried_ = (call);                                                          \
    if (tried_ != CONTACT_OK) return tried_;                                                       \
  } while (0)

/* Refuses bad input. */
#define REQUIRE(context, condition, ...)                                                           \
  do {                                                                                             \
    if (!(condition)) return FAIL(context, CONTACT_ERROR_INPUT, __VA_ARGS__);                      \
  } while (0)

/* Refuses a NULL handle, which has no context to hold a message. */
#define REQUIRE_HANDLE(handle)                                                                     \
  do {                                                                                             \
    if (!(handle)) return CONTACT_ERROR_INPUT;                                                     \
  } while (0)

/* Opens a public `create`: clears `*out`, and checks it and the handle to create from. */
#define BEGIN_CREATE(handle, out)                                                                  \
  do {                                                                                             \
    if (out) *(out) = NULL;                                                                        \
    if (!(handle) || !(out)) return CONTACT_ERROR_INPUT;                                           \
  } while (0)

/* Owns memory and other resources until it is closed. It serves one thread at a time. */
typedef struct ct_arena {
  contact_context *context;
  struct ct_block *newest;
} ct_arena;

/* Declares `ct_arena *name`, which closes when the enclosing block is left. */
#define SCOPE(name, owner)                                                                         \
  __attribute__((cleanup(ct_arena_close))) ct_arena name##_storage = {(owner), NULL};              \
  ct_arena *const name = &name##_storage

/* Points `pointer` at `count` zeroed items, or returns the error. */
#define NEW(arena, pointer, count)                                                                 \
  do {                                                                                             \
    (pointer) = ct_allocate(arena, count, sizeof(__typeof__(*(pointer))));                         \
    if (!(pointer)) return CONTACT_ERROR_MEMORY;                                                   \
  } while (0)

/* Like NEW, with the items copied from `source`. */
#define CLONE(arena, pointer, source, count)                                                       \
  do {                                                                                             \
    (pointer) = ct_clone(arena, source, count, sizeof(__typeof__(*(pointer))));                    \
    if (!(pointer)) return CONTACT_ERROR_MEMORY;                                                   \
  } while (0)

/* Makes room for `count` items at `pointer`, which is NULL or from this arena, and may move. Old
 * items are kept; new ones are not zeroed. Growing item by item takes linear time. */
#define RESERVE(arena, pointer, count)                                                             \
  do {                                                                                             \
    void *const grown_ = ct_reserve(arena, pointer, count, sizeof(__typeof__(*(pointer))));        \
    if (!grown_) return CONTACT_ERROR_MEMORY;                                                      \
    (pointer) = grown_;                                                                            \
  } while (0)

#define COPY(to, from, count) memmove(to, from, (size_t)(count) * sizeof *(to))
#define ZERO(pointer, count) memset(pointer, 0, (size_t)(count) * sizeof *(pointer))

/* These check the size product. On failure they set the message and return NULL. */
void *ct_allocate(ct_arena *arena, int64_t count, size_t size);
void *ct_clone(ct_arena *arena, const void *source, int64_t count, size_t size);
void *ct_reserve(ct_arena *arena, void *items, int64_t count, size_t size);

/* Frees one allocation of this arena early. Accepts NULL. */
void ct_free(ct_arena *arena, void *items);

/* Has `release(resource)` called when the arena closes, or at once if this call fails. */
contact_status ct_defer(ct_arena *arena, void (*release)(void *), void *resource);

/* Takes everything out of `arena`, which stays usable. */
ct_arena ct_arena_move(ct_arena *arena);

/* Moves everything of `other` into `arena`, as its newest. */
void ct_arena_adopt(ct_arena *arena, ct_arena *other);

/* Releases everything, newest first. The arena may lie in its own memory; if not, it can be used
 * again. */
void ct_arena_close(ct_arena *arena);

/* The same, for ct_defer. An object whose first member is its arena can be passed as it is. */
void ct_arena_release(void *arena);

/* Copies a caller's struct that starts with its size into one of ours, zeroing what the caller's
 * older header lacks. A newer caller's extra members must be zero. `what` names it in errors. */
contact_status ct_struct_read(contact_context *context, const char *what, const void *theirs,
                              void *ours, size_t size);

/* The reverse, for results: fills as much of `theirs` as its size says. */
contact_status ct_struct_write(contact_context *context, const char *what, const void *ours,
                               size_t size, void *theirs);

/* Refuses NULL, NaN and infinity in an array called `what`. */
contact_status ct_require_finite(contact_context *context, const char *what, int64_t count,
                                 const double *values);

/* Refuses NULL and any index outside base .. base + limit - 1 in an array called `what`. */
contact_status ct_require_indices(contact_context *context, const char *what, int64_t count,
                                  const int32_t *indices, int32_t base, int32_t limit);

/* Wall seconds from an arbitrary origin. */
double ct_now(void);

#endif
