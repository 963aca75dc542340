#include "io/fclib/store.h"

#include <errno.h>
#include <hdf5.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/text/source.h"

enum {
  PATH_SIZE = 64,
  DEFLATION = 1100, /* No compression that HDF5 has packs tighter. */
  GROWTH = 1 << 20  /* Of a store in memory. */
};

struct ct_store {
  ct_arena *arena;
  hid_t file;
  int64_t bytes;
  H5E_auto2_t printer; /* The host's. */
  void *printer_data;
};

static void release(const hid_t *handle) {
  if (*handle >= 0) (void)H5Idec_ref(*handle);
}

/* A handle of any kind that closes when its block is left. HDF5 refuses a negative one, so a
 * failure passes down a chain of calls to the last. */
#define HANDLE __attribute__((cleanup(release))) const hid_t

static void close_store(void *data) {
  const ct_store *store = data;
  release(&store->file);
  (void)H5Eset_auto2(H5E_DEFAULT, store->printer, store->printer_data);
}

static contact_status open_file(ct_store *store, const char *path) {
  contact_context *context = store->arena->context;
  struct stat facts = {0};
  if (stat(path, &facts) != 0 || access(path, R_OK) != 0) {
    return FAIL(context, CONTACT_ERROR_INPUT, "cannot read: %s", ct_reason_for(errno).text);
  }
  REQUIRE(context, S_ISREG(facts.st_mode), "this is not a regular file");
  store->bytes = facts.st_size;
  store->file = H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT);
  REQUIRE(context, store->file >= 0, "this is no HDF5 file, or it is damaged or being written");
  return CONTACT_OK;
}

/* The bytes are written by us, since HDF5 cannot close a file once the disk is full. */
static contact_status open_memory(ct_store *store) {
  char name[PATH_SIZE];
  (void)snprintf(name, sizeof name, "/dev/null/%p", (void *)store); /* Unique, and no file's. */
  HANDLE access = H5Pcreate(H5P_FILE_ACCESS);
  if (H5Pset_fapl_core(access, GROWTH, false) >= 0) {
    store->file = H5Fcreate(name, H5F_ACC_TRUNC, H5P_DEFAULT, access);
  }
  if (store->file >= 0) return CONTACT_OK;
  return FAIL(store->arena->context, CONTACT_ERROR_BACKEND, "HDF5 cannot make a file in memory");
}

contact_status ct_store_open(ct_arena *arena, const char *path, ct_store **out) {
  ct_store *store = NULL;
  NEW(arena, store, 1);
  *store = (ct_store){.arena = arena, .file = H5I_INVALID_HID};
  (void)H5Eget_auto2(H5E_DEFAULT, &store->printer, &store->printer_data);
  (void)H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
  TRY(ct_defer(arena, close_store, store));
  *out = store;
  return path ? open_file(store, path) : open_memory(store);
}

typedef struct joined {
  char text[PATH_SIZE];
} joined;

static joined join(const char *group, const char *name) {
  joined path;
  (void)snprintf(path.text, sizeof path.text, "%s/%s", group, name);
  return path;
}

static herr_t refuse_other_file(const char *file, const char *group, const char *other_file,
                                const char *object,
                                unsigned *flags, // NOLINT(readability-non-const-parameter): HDF5's
                                hid_t access, void *data) {
  (void)file, (void)group, (void)other_file, (void)object, (void)flags, (void)access, (void)data;
  return -1;
}

/* Links to other files are not followed. */
static hid_t open_object(const ct_store *store, const char *path) {
  HANDLE access = H5Pcreate(H5P_LINK_ACCESS);
  if (H5Pset_elink_cb(access, refuse_other_file, NULL) < 0) return H5I_INVALID_HID;
  return H5Oopen(store->file, path, access);
}

bool ct_store_has(const ct_store *store, const char *group, const char *name) {
  HANDLE object = open_object(store, join(group, name).text);
  return object >= 0;
}

static hid_t native_type(ct_item item) {
  if (item == CT_REAL) return H5T_NATIVE_DOUBLE;
  return item == CT_INT32 ? H5T_NATIVE_INT32 : H5T_NATIVE_INT64;
}

/* Finds how many numbers a data set has, and checks that the file really holds them. */
static contact_status count_items(const ct_store *store, hid_t set, const char *path, ct_item item,
                                  int64_t *count) {
  contact_context *context = store->arena->context;
  HANDLE type = H5Dget_type(set);
  HANDLE space = H5Dget_space(set);
  HANDLE layout = H5Dget_create_plist(set);
  const H5T_class_t kind = H5Tget_class(type);
  REQUIRE(context, kind == H5T_INTEGER || (kind == H5T_FLOAT && item == CT_REAL),
          "'%s' must hold %s", path, item == CT_REAL ? "numbers" : "integers");
  *count = H5Sget_simple_extent_npoints(space);
  hsize_t sizes[H5S_MAX_RANK];
  const int rank = H5Sget_simple_extent_dims(space, sizes, NULL);
  for (int k = 0; k<rank && * count> 0; k++) {
    REQUIRE(context, sizes[k] == 1 || sizes[k] == (hsize_t)*count, "'%s' is a table, not a list",
            path);
  }
  const double stored = fmin((double)H5Dget_storage_size(set), (double)store->bytes);
  const double room = H5Pget_nfilters(layout) > 0 ? DEFLATION * stored : stored;
  REQUIRE(context,
          *count >= 0 && H5Pget_external_count(layout) == 0 && H5Tget_size(type) > 0 &&
              (double)*count * (double)H5Tget_size(type) <= room,
          "'%s' claims %" PRId64 " numbers, which the file does not hold", path, *count);
  return CONTACT_OK;
}

contact_status ct_store_read(const ct_store *store, const char *group, const char *name,
                             ct_item item, int64_t count, bool longer, void **values) {
  contact_context *context = store->arena->context;
  const joined path = join(group, name);
  HANDLE set = open_object(store, path.text);
  REQUIRE(context, set >= 0 && H5Iget_type(set) == H5I_DATASET, "the data set '%s' is missing",
          path.text);
  int64_t held = 0;
  TRY(count_items(store, set, path.text, item, &held));
  REQUIRE(context, longer ? held >= count : held == count,
          "'%s' has %" PRId64 " numbers; it needs %" PRId64, path.text, held, count);
  *values = ct_allocate(store->arena, held, H5Tget_size(native_type(item)));
  if (!*values) return CONTACT_ERROR_MEMORY;
  REQUIRE(context,
          held == 0 || H5Dread(set, native_type(item), H5S_ALL, H5S_ALL, H5P_DEFAULT, *values) >= 0,
          "'%s' cannot be read; it is damaged, or packed by a filter that HDF5 lacks", path.text);
  for (int64_t k = 0; item == CT_INT32 && k < count; k++) {
    const int32_t value = ((const int32_t *)*values)[k]; /* HDF5 clips what does not fit. */
    REQUIRE(context, value > INT32_MIN && value < INT32_MAX, "'%s' holds too large a number",
            path.text);
  }
  return item == CT_REAL ? ct_require_finite(context, path.text, count, *values) : CONTACT_OK;
}

static contact_status put(const ct_store *store, const char *path, hid_t stored, hid_t given,
                          hid_t space, const void *values) {
  HANDLE links = H5Pcreate(H5P_LINK_CREATE);
  (void)H5Pset_create_intermediate_group(links, 1);
  HANDLE set = H5Dcreate2(store->file, path, stored, space, links, H5P_DEFAULT, H5P_DEFAULT);
  if (H5Dwrite(set, given, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0) return CONTACT_OK;
  return FAIL(store->arena->context, CONTACT_ERROR_BACKEND, "HDF5 cannot store '%s'", path);
}

contact_status ct_store_write(const ct_store *store, const char *group, const char *name,
                              ct_item item, int64_t count, const void *values) {
  HANDLE space = H5Screate_simple(1, &(hsize_t){(hsize_t)count}, NULL);
  return put(store, join(group, name).text, item == CT_REAL ? H5T_IEEE_F64LE : H5T_STD_I32LE,
             native_type(item), space, values);
}

contact_status ct_store_write_text(const ct_store *store, const char *group, const char *name,
                                   const char *text) {
  HANDLE space = H5Screate(H5S_SCALAR);
  HANDLE type = H5Tcopy(H5T_C_S1);
  (void)H5Tset_size(type, strlen(text) + 1);
  return put(store, join(group, name).text, type, type, space, text);
}

contact_status ct_store_image(const ct_store *store, char **bytes, int64_t *size) {
  *size = H5Fflush(store->file, H5F_SCOPE_LOCAL) < 0 ? -1 : H5Fget_file_image(store->file, NULL, 0);
  if (*size > 0) {
    NEW(store->arena, *bytes, *size);
    if (H5Fget_file_image(store->file, *bytes, (size_t)*size) == *size) return CONTACT_OK;
  }
  return FAIL(store->arena->context, CONTACT_ERROR_BACKEND, "HDF5 cannot complete the file");
}
