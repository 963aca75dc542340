/* The terminal: messages, the progress bar and Ctrl-C. */
#ifndef CONSOLE_H
#define CONSOLE_H

#include <stdio.h>

#include "program.h"

/* Sends the context's warnings and progress here. Quiet leaves only warnings and errors. */
void console_open(contact_context *context, bool quiet);
void console_close(void);

/* From now on, a first Ctrl-C cancels the work in hand; a second one ends the program. */
void console_catch_interrupts(void);
bool console_interrupted(void);

/* Tells the progress bar that increment `done` + 1 of `total` begins. */
void console_increment(int32_t done, int32_t total);
void console_hide_bar(void);

/* The different warnings so far, ending in NULL. */
const char *const *console_warnings(void);

/* Prints a user's text, with '?' for any control character. */
void print_text(FILE *stream, const char *text);

/* Until this is called with NULL, a complaint is not printed but becomes the context's message, so
 * that the ranks can agree on one. */
void console_divert(contact_context *context);

/* Prints one line on standard error. Of several ranks, only the first does. */
void complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

exit_code exit_code_of(contact_status status);

/* Prints the context's message, after `path` unless that is NULL. */
exit_code report_failure(const contact_context *context, const char *path, contact_status status);

/* Wall seconds from an arbitrary origin. */
double now(void);

#endif
