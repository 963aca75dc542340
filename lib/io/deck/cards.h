/* The syntax of an .inp file: cards, each a keyword with parameters and lines of data. */
#ifndef CT_IO_CARDS_H
#define CT_IO_CARDS_H

#include "io/text/source.h"

enum { CT_FIELD_SIZE = 256 };

typedef struct ct_line {
  ct_place place;
  const char *text;
} ct_line;

typedef struct ct_parameter {
  const char *name;
  const char *value; /* Empty if it has none. */
} ct_parameter;

typedef struct ct_card {
  ct_place place;
  const char *keyword; /* In capitals, without the star. */
  int32_t parameters, lines;
  ct_parameter *parameter;
  const ct_line *line;
} ct_card;

typedef struct ct_cards {
  int32_t count, lines;
  ct_card *card;
  ct_line *line;
} ct_cards;

/* Splits `text`, which it changes, and the files that it includes. */
contact_status ct_cards_read(ct_arena *arena, const char *path, ct_bytes text, ct_cards *cards);

/* The card whose own place this is, or that of one of its lines; or NULL. It takes a search. */
const ct_card *ct_card_at(const ct_cards *cards, const ct_place *place);

/* The file that INPUT names: beside the card's own or, failing that, beside the file `top`, where
 * both codes look. `identity` is the same for every path to one file. */
contact_status ct_find_included(ct_arena *arena, const char *top, const ct_card *card,
                                const char **path, uint64_t *identity);

/* Words and names are compared without regard to blanks and letter case. */

static inline bool ct_is_blank(char c) { return c == ' ' || c == '\t'; }
static inline char ct_capital(char c) { return (char)(c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c); }

bool ct_same_word(const char *a, const char *b);

/* The position of `word` in a list such as "NEW|MOD", or -1. */
int32_t ct_word_index(const char *list, const char *word);

static inline bool ct_card_is(const ct_card *card, const char *list) {
  return ct_word_index(list, card->keyword) >= 0;
}

/* Refuses what the formats have, and this library lacks. */
#define UNSUPPORTED(place, ...) FAIL_AT(place, CONTACT_ERROR_UNSUPPORTED, __VA_ARGS__)

void ct_log_at(const ct_place *place, contact_level level, const char *format, ...)
    CONTACT_PRINTF(3);

/* Refuses any parameter that is not in the list. */
contact_status ct_card_allow(const ct_card *card, const char *list);

/* The value of a parameter that goes by any name in the list, or NULL. */
const char *ct_card_value(const ct_card *card, const char *names);

/* The same, for a parameter that must have a value. */
contact_status ct_card_require(const ct_card *card, const char *names, const char **value);

/* These leave the result as it is if the parameter is absent. */
contact_status ct_card_real(const ct_card *card, const char *name, double *value);
contact_status ct_card_choice(const ct_card *card, const char *name, const char *list,
                              int32_t *choice);

/* Walks through the fields of a line. */
typedef struct ct_row {
  const ct_place *place;
  const char *rest;
  char field[CT_FIELD_SIZE]; /* The last one read, without quotes and outer blanks. */
} ct_row;

void ct_row_start(ct_row *row, const ct_line *line);

/* Whether only blanks and commas are left. */
bool ct_row_done(const ct_row *row);

/* Past the end of the line, fields are empty. */
contact_status ct_row_next(ct_row *row);

/* Reads `count` numbers. An empty field leaves its number as it is. */
contact_status ct_row_reals(ct_row *row, int32_t count, double *values);

/* Reads a whole number that is not negative; `what` names it in errors. */
contact_status ct_row_label(ct_row *row, const char *what, int64_t *label);

/* Refuses any further field. */
contact_status ct_row_end(const ct_row *row);

/* Reads the numbers of a line that holds nothing else. */
contact_status ct_line_reals(const ct_line *line, int32_t count, double *values);

/* The finite number that is all of `text`, if it is one. */
bool ct_text_real(const char *text, double *value);

/* The number of at most 12 digits that is all of `text`, or -1. */
int64_t ct_text_label(const char *text);

#endif
