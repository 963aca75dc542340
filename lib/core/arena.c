#include "core/base.h"

#include <stdalign.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "core/memory_estimate.h"
#include "core/pages.h"

/* The header in front of each allocation. */
typedef struct ct_block {
  alignas(max_align_t) struct ct_block *newer;
  struct ct_block *older;
  size_t bytes;
  void (*release)(void *); /* If set, the block holds a pointer to pass to it. */
} ct_block;

void ct_advise_huge_pages(void *memory, size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (bytes < (size_t)4 << 20U) return;
  const size_t page = (size_t)sysconf(_SC_PAGESIZE);
  const size_t skip = (page - (uintptr_t)memory % page) % page;
  (void)madvise((char *)memory + skip, (bytes - skip) / page * page, MADV_HUGEPAGE);
#else
  (void)memory;
  (void)bytes;
#endif
}

static bool fits(int64_t count, size_t size) {
  return count >= 0 && (uint64_t)count <= (PTRDIFF_MAX / 2 - sizeof(ct_block)) / size;
}

static void *out_of_memory(const ct_arena *arena, int64_t count, size_t size) {
  (void)contact_context_lack_memory(arena->context, (double)count * (double)size);
  return NULL;
}

/* Linux grants more memory than there is, and ends the process that then fills it. */
static bool has_room(const ct_arena *arena, size_t bytes) {
  return bytes < CT_LARGE_BLOCK ||
         contact_context_require_memory(arena->context, (double)bytes) != CONTACT_ERROR_MEMORY;
}

/* Points a block's neighbours at it. */
static void *link_block(ct_arena *arena, ct_block *block) {
  if (block->older) block->older->newer = block;
  *(block->newer ? &block->newer->older : &arena->newest) = block;
  return block + 1;
}

void *ct_allocate(ct_arena *arena, int64_t count, size_t size) {
  const size_t bytes = (size_t)count * size;
  ct_block *block =
      fits(count, size) && has_room(arena, bytes) ? calloc(1, sizeof *block + bytes) : NULL;
  if (!block) return out_of_memory(arena, count, size);
  ct_advise_huge_pages(block, bytes);
  *block = (ct_block){.older = arena->newest, .bytes = bytes};
  return link_block(arena, block);
}

void *ct_clone(ct_arena *arena, const void *source, int64_t count, size_t size) {
  void *items = ct_allocate(arena, count, size);
  if (items && count > 0) memcpy(items, source, (size_t)count * size);
  return items;
}

void *ct_reserve(ct_arena *arena, void *items, int64_t count, size_t size) {
  if (!items) return ct_allocate(arena, count, size);
  if (!fits(count, size)) return out_of_memory(arena, count, size);
  ct_block *block = (ct_block *)items - 1;
  if ((size_t)count * size <= block->bytes) return items;
  const size_t bytes = MAX((size_t)count * size, block->bytes + block->bytes / 2);
  const size_t more = bytes - block->bytes;
  block = has_room(arena, more) ? realloc(block, sizeof *block + bytes) : NULL;
  if (!block) return out_of_memory(arena, (int64_t)more, 1);
  block->bytes = bytes;
  return link_block(arena, block);
}

void ct_free(ct_arena *arena, void *items) {
  if (!items) return;
  ct_block *block = (ct_block *)items - 1;
  if (block->older) block->older->newer = block->newer;
  *(block->newer ? &block->newer->older : &arena->newest) = block->older;
  free(block);
}

contact_status ct_defer(ct_arena *arena, void (*release)(void *), void *resource) {
  if (!ct_clone(arena, &resource, 1, sizeof resource)) {
    release(resource);
    return CONTACT_ERROR_MEMORY;
  }
  arena->newest->release = release;
  return CONTACT_OK;
}

ct_arena ct_arena_move(ct_arena *arena) {
  const ct_arena moved = *arena;
  arena->newest = NULL;
  return moved;
}

void ct_arena_adopt(ct_arena *arena, ct_arena *other) {
  ct_block *oldest = other->newest;
  if (!oldest) return;
  while (oldest->older) oldest = oldest->older;
  oldest->older = arena->newest;
  if (arena->newest) arena->newest->newer = oldest;
  arena->newest = ct_arena_move(other).newest;
}

void ct_arena_close(ct_arena *arena) {
  ct_block *block = ct_arena_move(arena).newest;
  while (block) {
    ct_block *older = block->older;
    if (block->release) block->release(*(void **)(block + 1));
    free(block);
    block = older;
  }
}

void ct_arena_release(void *arena) { ct_arena_close(arena); }
