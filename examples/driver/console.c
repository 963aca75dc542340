#include "console.h"

#include <contact/plugin.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "ranks.h"

enum { MOST_WARNINGS = 100, BAR_WIDTH = 24, LONGEST_LINE = 8192 };

/* Seconds before the bar first shows, and between two drawings. */
static const double bar_delay = 0.5, bar_period = 0.1;

static volatile sig_atomic_t interrupted;

static struct {
  bool quiet, has_bar, bar_shown;
  contact_context *diverted;
  double next_drawing;
  int32_t done, total, warning_count;
  char *warnings[MOST_WARNINGS + 1];
} console;

double now(void) {
  struct timespec time = {0};
  (void)clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static char printable(char c) { return (char)((unsigned char)c < ' ' || c == '\x7F' ? '?' : c); }

void print_text(FILE *stream, const char *text) {
  for (; *text; text++) (void)fputc(printable(*text), stream);
}

void console_hide_bar(void) {
  if (console.bar_shown) (void)fputs("\r\033[K", stderr);
  console.bar_shown = false;
}

void console_divert(contact_context *context) { console.diverted = context; }

void complain(const char *format, ...) {
  char line[LONGEST_LINE];
  va_list values;
  va_start(values, format);
  (void)vsnprintf(line, sizeof line, format, values);
  va_end(values);
  if (console.diverted) contact_context_set_message(console.diverted, "%s", line);
  if (console.diverted || own_rank() > 0) return;
  for (char *at = line; *at; at++) *at = printable(*at);
  console_hide_bar();
  (void)fprintf(stderr, "%s\n", line);
}

exit_code exit_code_of(contact_status status) {
  if (status == CONTACT_ERROR_INPUT || status == CONTACT_ERROR_UNSUPPORTED) return EXIT_BAD_INPUT;
  return status == CONTACT_OK ? EXIT_DONE : EXIT_OTHER;
}

exit_code report_failure(const contact_context *context, const char *path, contact_status status) {
  complain("%s%s%s", path ? path : "", path ? ": " : "", contact_context_message(context));
  return exit_code_of(status);
}

/* Returns whether the warning is new. */
static bool keep_warning(const char *text) {
  for (int32_t i = 0; i < console.warning_count; i++) {
    if (strcmp(console.warnings[i], text) == 0) return false;
  }
  char *copy = console.warning_count < MOST_WARNINGS ? strdup(text) : NULL;
  if (copy) console.warnings[console.warning_count++] = copy;
  return true;
}

static void on_log(contact_level level, const char *text, void *data) {
  (void)data;
  if (level == CONTACT_LOG_WARNING && keep_warning(text)) complain("warning: %s", text);
  if (level == CONTACT_LOG_NOTE && !console.quiet) complain("note: %s", text);
}

/* With one increment, the bar shows the stage in hand; with more, the whole history. */
static void draw_bar(const char *stage, double fraction) {
  if (!console.has_bar || now() < console.next_drawing) return;
  console.next_drawing = now() + bar_period;
  if (console.total > 1) {
    fraction = (console.done + (strcmp(stage, "contact") == 0 ? fraction : 0)) / console.total;
  }
  char bar[BAR_WIDTH + 1] = "";
  for (int32_t i = 0; i < BAR_WIDTH; i++) bar[i] = i + 0.5 < fraction * BAR_WIDTH ? '#' : '.';
  (void)fprintf(stderr, "\r[%s] %3.0f%%  increment %d of %d: %s\033[K", bar, 100 * fraction,
                console.done + 1, console.total, stage);
  console.bar_shown = true;
}

static int32_t on_progress(const char *stage, double fraction, void *data) {
  (void)data;
  draw_bar(stage, fraction);
  return interrupted;
}

void console_increment(int32_t done, int32_t total) {
  console.done = done;
  console.total = total;
}

static void on_signal(int number) {
  (void)number;
  interrupted = 1;
}

void console_catch_interrupts(void) {
  const int numbers[] = {SIGINT, SIGTERM};
  struct sigaction action = {.sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
  action.sa_handler = on_signal;
  (void)sigemptyset(&action.sa_mask);
  for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
    (void)sigaction(numbers[i], &action, NULL);
  }
}

bool console_interrupted(void) { return interrupted; }

const char *const *console_warnings(void) { return (const char *const *)console.warnings; }

void console_open(contact_context *context, bool quiet) {
  const char *terminal = getenv("TERM");
  console.quiet = quiet;
  console.has_bar = !quiet && own_rank() == 0 && isatty(STDERR_FILENO) &&
                    !(terminal && !strcmp(terminal, "dumb"));
  console.next_drawing = now() + bar_delay;
  console.total = 1;
  contact_context_set_log(context, on_log, NULL);
  contact_context_set_progress(context, on_progress, NULL);
}

void console_close(void) {
  console_hide_bar();
  while (console.warning_count > 0) free(console.warnings[--console.warning_count]);
}
