#include "io/results/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/text/source.h"

static const struct result_kind {
  const char *pattern, *start;
} kinds[] = {{CT_SUMMARY_FILE, CT_SUMMARY_START}, {CT_SOLUTION_FILE, CT_SOLUTION_START},
             {CT_REPORT_FILE, CT_REPORT_START},   {CT_SERIES_FILE, CT_XML_START},
             {"result-[0-9]*.vtu", CT_XML_START}, {"contact-*.csv", CT_TABLE_START}};

contact_status ct_folder_fail(const ct_folder *folder, const char *name, int error) {
  const bool full = error == ENOSPC || error == EDQUOT;
  return FAIL(folder->context, CONTACT_ERROR_OUTPUT,
              "%s%s%s: cannot write: %s; %schoose another folder", folder->path, *name ? "/" : "",
              name, full ? "the disk is full" : ct_reason_for(error).text,
              full ? "free some space, or " : "");
}

/* Opens a regular file for reading, or returns -1. */
static int open_regular(const ct_folder *folder, const char *name) {
  struct stat facts = {0};
  if (fstatat(folder->descriptor, name, &facts, AT_SYMLINK_NOFOLLOW) != 0) return -1;
  return S_ISREG(facts.st_mode) ? openat(folder->descriptor, name, O_RDONLY | O_CLOEXEC) : -1;
}

static bool is_ours(const ct_folder *folder, const char *name) {
  char start[sizeof CT_TABLE_START] = "";
  const int file = open_regular(folder, name);
  if (file < 0) return false;
  const bool readable = read(file, start, sizeof start - 1) > 0;
  (void)close(file);
  for (int32_t i = 0; readable && i < COUNT_OF(kinds); i++) {
    if (fnmatch(kinds[i].pattern, name, FNM_PATHNAME) != 0) continue;
    return strncmp(start, kinds[i].start, strlen(kinds[i].start)) == 0;
  }
  return false;
}

/* The NNNN of result-NNNN.vtu, or 0 for another name. */
static long field_number(const char *name) {
  const size_t prefix = strlen("result-");
  if (strncmp(name, "result-", prefix) != 0) return 0;
  const size_t digits = strspn(name + prefix, "0123456789");
  if (digits < 4 || strcmp(name + prefix + digits, ".vtu") != 0) return 0;
  return strtol(name + prefix, NULL, 10);
}

typedef contact_status visitor(const ct_folder *folder, const char *name, int32_t last);

static contact_status visit(const ct_folder *folder, visitor *act, int32_t last) {
  const int copy = openat(folder->descriptor, ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  DIR *listing = copy < 0 ? NULL : fdopendir(copy);
  if (!listing) {
    const int error = errno;
    if (copy >= 0) (void)close(copy);
    return ct_folder_fail(folder, "", error);
  }
  contact_status status = CONTACT_OK;
  const struct dirent *entry = NULL;
  while (status == CONTACT_OK && (entry = readdir(listing))) {
    status = act(folder, entry->d_name, last);
  }
  (void)closedir(listing);
  return status;
}

static contact_status remove_partial(const ct_folder *folder, const char *name, int32_t last) {
  (void)last;
  for (int32_t i = 0; i < COUNT_OF(kinds); i++) {
    char pattern[CT_FILE_NAME_SIZE];
    (void)snprintf(pattern, sizeof pattern, CT_PARTIAL_FORMAT, kinds[i].pattern);
    if (fnmatch(pattern, name, 0) == 0) (void)unlinkat(folder->descriptor, name, 0);
  }
  return CONTACT_OK;
}

static void close_folder(void *data) {
  ct_folder *folder = data;
  if (folder->descriptor >= 0) {
    (void)visit(folder, remove_partial, 0);
    (void)close(folder->descriptor);
  }
  for (size_t end = strlen(folder->path); end > 0; end--) {
    if (!folder->made[end]) continue;
    folder->path[end] = '\0';
    (void)rmdir(folder->path);
  }
}

/* Returns 0 if it made the folder, or else an errno value. */
static int make_folder(const char *path) {
  if (access(path, F_OK) == 0) return EEXIST;
  return mkdir(path, 0777) == 0 ? 0 : errno;
}

static contact_status make_folders(ct_folder *folder) {
  const size_t length = strlen(folder->path);
  for (size_t end = 1; end <= length; end++) {
    const char separator = folder->path[end];
    if (separator != '/' && separator != '\0') continue;
    folder->path[end] = '\0';
    const int error = make_folder(folder->path);
    folder->path[end] = separator;
    if (error == EEXIST) continue;
    if (error) return ct_folder_fail(folder, "", error);
    folder->made[end] = true;
  }
  return CONTACT_OK;
}

contact_status ct_folder_open(ct_arena *arena, const char *path, ct_folder **out) {
  ct_folder *folder = NULL;
  NEW(arena, folder, 1);
  *folder = (ct_folder){.context = arena->context, .descriptor = -1};
  NEW(arena, folder->made, (int64_t)strlen(path) + 1);
  CLONE(arena, folder->path, path, (int64_t)strlen(path) + 1);
  TRY(ct_defer(arena, close_folder, folder));
  TRY(make_folders(folder));
  const int descriptor = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return ct_folder_fail(folder, "", errno);
  if (flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    (void)close(descriptor);
    return FAIL(arena->context, CONTACT_ERROR_OUTPUT,
                "%s: another run is writing here; wait, or choose another folder", path);
  }
  folder->descriptor = descriptor;
  *out = folder;
  return visit(folder, remove_partial, 0);
}

contact_status ct_folder_claim(const ct_folder *folder, const char *name) {
  struct stat facts = {0};
  const bool vacant = fstatat(folder->descriptor, name, &facts, AT_SYMLINK_NOFOLLOW) != 0;
  if (vacant || is_ours(folder, name)) return CONTACT_OK;
  return FAIL(folder->context, CONTACT_ERROR_OUTPUT,
              "%s/%s: this is in the way, and is no result of libcontact; move it, or choose "
              "another folder",
              folder->path, name);
}

static contact_status claim_field(const ct_folder *folder, const char *name, int32_t last) {
  const long number = field_number(name);
  return number >= 1 && number <= last ? ct_folder_claim(folder, name) : CONTACT_OK;
}

contact_status ct_folder_claim_fields(const ct_folder *folder, int32_t last) {
  return visit(folder, claim_field, last);
}

static contact_status remove_result(const ct_folder *folder, const char *name) {
  if (!is_ours(folder, name) || unlinkat(folder->descriptor, name, 0) == 0) return CONTACT_OK;
  return ct_folder_fail(folder, name, errno);
}

static contact_status remove_field(const ct_folder *folder, const char *name, int32_t last) {
  (void)last;
  return field_number(name) ? remove_result(folder, name) : CONTACT_OK;
}

/* Only the tables that the summary lists: a user's copy of one looks just the same. */
static contact_status remove_tables(const ct_folder *folder) {
  if (!is_ours(folder, CT_SUMMARY_FILE)) return CONTACT_OK;
  const int file = open_regular(folder, CT_SUMMARY_FILE);
  FILE *summary = file < 0 ? NULL : fdopen(file, "r");
  if (!summary) {
    const int error = errno;
    if (file >= 0) (void)close(file);
    return ct_folder_fail(folder, CT_SUMMARY_FILE, error);
  }
  contact_status status = CONTACT_OK;
  char line[2 * CT_FILE_NAME_SIZE];
  while (status == CONTACT_OK && fgets(line, sizeof line, summary)) {
    if (strncmp(line, CT_TABLE_ENTRY, strlen(CT_TABLE_ENTRY)) != 0) continue;
    char *name = line + strlen(CT_TABLE_ENTRY);
    name[strcspn(name, "\"")] = '\0';
    status = remove_result(folder, name);
  }
  (void)fclose(summary);
  return status;
}

contact_status ct_folder_clear(const ct_folder *folder) {
  TRY(remove_tables(folder));
  TRY(remove_result(folder, CT_SUMMARY_FILE));
  TRY(remove_result(folder, CT_REPORT_FILE));
  TRY(remove_result(folder, CT_SERIES_FILE));
  return visit(folder, remove_field, 0);
}
