/* The little of HDF5 that FCLIB needs: flat arrays at paths such as "fclib_local/W/x". Messages do
 * not name the file. */
#ifndef CT_IO_STORE_H
#define CT_IO_STORE_H

#include "core/base.h"

typedef struct ct_store ct_store;

typedef enum ct_item { CT_INT32, CT_INT64, CT_REAL } ct_item;

/* Opens a file to read, or with a NULL `path` makes an empty store in memory. HDF5 prints no errors
 * until the arena closes, and then does as it did before. */
contact_status ct_store_open(ct_arena *arena, const char *path, ct_store **out);

/* `group` and `name` are joined by a slash, here and below. */
bool ct_store_has(const ct_store *store, const char *group, const char *name);

/* Reads a data set into the store's arena. It must hold `count` numbers, or at least so many if
 * `longer`; those must be finite, and in the range of `item`. */
contact_status ct_store_read(const ct_store *store, const char *group, const char *name,
                             ct_item item, int64_t count, bool longer, void **values);

/* Integers are stored in 32 bits, and must fit. Groups are made as needed. */
contact_status ct_store_write(const ct_store *store, const char *group, const char *name,
                              ct_item item, int64_t count, const void *values);
contact_status ct_store_write_text(const ct_store *store, const char *group, const char *name,
                                   const char *text);

/* The bytes of a store in memory, as a file; they live in its arena. */
contact_status ct_store_image(const ct_store *store, char **bytes, int64_t *size);

#endif
