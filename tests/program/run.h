/* Starts the program in the test's folder, and collects what it prints. */
#ifndef TEST_RUN_H
#define TEST_RUN_H

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/files.h"

enum { MOST_WORDS = 12, PATIENCE_SECONDS = 120 };

typedef struct outcome {
  int code;
  const char *out, *err;
} outcome;

#define WORDS(...) ((const char *const[MOST_WORDS]){PROGRAM, __VA_ARGS__})
#define RUN(...) finish(start(WORDS(__VA_ARGS__), RLIM_INFINITY))

static inline void redirect(int stream, const char *name) {
  if (dup2(open(name, O_WRONLY | O_CREAT | O_TRUNC, 0600), stream) < 0) _exit(127);
}

static inline pid_t start_under(const char *const words[MOST_WORDS], int resource, rlim_t limit) {
  const char *folder = test_path("");
  char *copies[MOST_WORDS];
  memcpy((void *)copies, (const void *)words, sizeof copies);
  const pid_t child = fork();
  assert_true(child >= 0);
  if (child > 0) return child;
  if (chdir(folder) != 0) _exit(127);
  redirect(STDOUT_FILENO, "stdout");
  redirect(STDERR_FILENO, "stderr");
  if (limit != RLIM_INFINITY) (void)setrlimit(resource, &(struct rlimit){limit, limit});
  (void)alarm(PATIENCE_SECONDS);
  (void)execv(PROGRAM, copies);
  _exit(127);
}

static inline pid_t start(const char *const words[MOST_WORDS], rlim_t largest_file) {
  return start_under(words, RLIMIT_FSIZE, largest_file);
}

static inline outcome finish(pid_t child) {
  int status = 0;
  assert_int_equal(waitpid(child, &status, 0), child);
  assert_true(WIFEXITED(status));
  return (outcome){WEXITSTATUS(status), read_bytes("stdout", NULL), read_bytes("stderr", NULL)};
}

static inline void check_failure(outcome run, int code, const char *words) {
  CONTAINS(run.err, words);
  assert_int_equal(run.code, code);
  assert_string_equal(run.out, "");
}

#endif
