#include "support/files.h"

#include <dirent.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { LONGEST_PATH = 1024 };

static char folder[LONGEST_PATH];

const char *text_of(const char *format, ...) {
  char *text = NULL;
  size_t size = 0;
  FILE *stream = open_memstream(&text, &size);
  va_list values;
  va_start(values, format);
  assert_true(stream && vfprintf(stream, format, values) >= 0 && fclose(stream) == 0);
  va_end(values);
  OK(ct_defer(arena, free, text));
  return text;
}

const char *replaced(const char *text, const char *old, const char *fresh) {
  CONTAINS(text, old);
  const char *at = strstr(text, old);
  return text_of("%.*s%s%s", (int)(at - text), text, fresh, at + strlen(old));
}

const char *repeated(const char *piece, int32_t count) {
  const size_t length = strlen(piece);
  char *text = ARRAY(char, (int64_t)length *count + 1);
  for (size_t i = 0; i < length * count; i++) text[i] = piece[i % length];
  return text;
}

int32_t occurrences(const char *text, const char *piece) {
  int32_t count = 0;
  for (text = strstr(text, piece); text; text = strstr(text + 1, piece)) count++;
  return count;
}

static int remove_entry(const char *path, const struct stat *facts, int type, struct FTW *walk) {
  (void)facts, (void)type, (void)walk;
  return remove(path);
}

static void remove_folder(void *path) {
  (void)nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
  folder[0] = '\0';
}

const char *test_path(const char *name) {
  if (!*folder) {
    const char *parent = getenv("TMPDIR");
    (void)snprintf(folder, sizeof folder, "%s/contact-test-XXXXXX", parent ? parent : "/tmp");
    assert_non_null(mkdtemp(folder));
    OK(ct_defer(arena, remove_folder, folder));
  }
  return text_of("%s/%s", folder, name);
}

const char *write_bytes(const char *name, const void *bytes, size_t size) {
  const char *path = test_path(name);
  (void)remove(path); /* Some file systems wait for the disk when a file is overwritten. */
  FILE *file = fopen(path, "wb");
  assert_non_null(file);
  assert_int_equal(fwrite(bytes, 1, size, file), size);
  assert_int_equal(fclose(file), 0);
  return path;
}

const char *write_text(const char *name, const char *text) {
  return write_bytes(name, text, strlen(text));
}

const char *read_bytes(const char *name, size_t *size) {
  struct stat facts = {0};
  assert_int_equal(stat(test_path(name), &facts), 0);
  char *bytes = ARRAY(char, facts.st_size + 1);
  FILE *file = fopen(test_path(name), "rb");
  assert_non_null(file);
  assert_int_equal(fread(bytes, 1, (size_t)facts.st_size, file), facts.st_size);
  assert_int_equal(fclose(file), 0);
  if (size) *size = (size_t)facts.st_size;
  return bytes;
}

const char *listing(const char *name) {
  struct dirent **entries = NULL;
  const int count = scandir(test_path(name), &entries, NULL, alphasort);
  const char *names = count < 0 ? "(none)" : "";
  for (int i = 0; i < count; i++) {
    const char *entry = entries[i]->d_name;
    if (entry[strspn(entry, ".")]) names = text_of("%s%s%s", names, *names ? " " : "", entry);
    free(entries[i]);
  }
  free((void *)entries);
  return names;
}

double number_after(const char *text, const char *words, int32_t skip) {
  CONTAINS(text, words);
  const char *at = strstr(text, words) + strlen(words);
  double number = NAN;
  for (int32_t i = 0; i <= skip; i++) {
    char *end = NULL;
    number = strtod(at + strcspn(at, "-0123456789"), &end);
    at = end;
  }
  return number;
}
