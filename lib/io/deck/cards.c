/* From files to cards: comments, continued keyword lines and includes. */
#include "io/deck/cards.h"

#include "io/text/encoding.h"
#include "io/text/lookup.h"

enum { MOST_DEPTH = 20, MOST_INCLUSIONS = 100, MOST_PARAMETERS = 40 };

typedef struct splitter {
  ct_arena *arena;
  ct_cards *cards;
  const char *top; /* The path of the outermost file. */
  int32_t depth;
  uint64_t open[MOST_DEPTH]; /* The included files that are being read. */
  ct_lookup inclusions;      /* How often each file was included. */
} splitter;

typedef struct file {
  ct_place place;
  char *rest;
  char *line; /* The current one; NULL at the end. */
} file;

static contact_status split(splitter *s, const char *path, ct_bytes text);

static bool is_utf8(const char *text, size_t length) {
  for (const char *end = text + length; text < end;) {
    const int32_t step = (uint8_t)*text < 0x80 ? 1 : ct_utf8_length(text);
    if (step == 0) return false;
    text += step;
  }
  return true;
}

/* Moves to the next line that is neither empty nor a comment. */
static contact_status advance(ct_arena *arena, file *f) {
  for (f->line = NULL; *f->rest && !f->line;) {
    f->place.line++;
    char *start = f->rest + strspn(f->rest, " \t\f\x1A");
    size_t length = strcspn(start, "\r\n");
    const bool counts = length > 0 && strncmp(start, "**", 2) != 0;
    if (counts && !is_utf8(start, length)) {
      ct_bytes rest = {start, (int64_t)strlen(start)};
      TRY(ct_decode_legacy(arena, f->place, &rest));
      start = rest.data;
      length = strcspn(start, "\r\n");
    }
    f->rest = start + length + (start[length] == '\r');
    f->rest += *f->rest == '\n';
    start[length] = '\0';
    if (counts) f->line = start;
  }
  return CONTACT_OK;
}

static contact_status keep_word(ct_arena *arena, const char *text, size_t length, bool capitals,
                                const char **word) {
  for (; length > 0 && ct_is_blank(*text); length--) text++;
  while (length > 0 && ct_is_blank(text[length - 1])) length--;
  char *copy = NULL;
  NEW(arena, copy, (int64_t)length + 1);
  COPY(copy, text, length);
  for (size_t i = 0; capitals && i < length; i++) copy[i] = ct_capital(copy[i]);
  *word = copy;
  return CONTACT_OK;
}

static contact_status add_parameters(ct_arena *arena, ct_row *row, ct_card *card) {
  while (!ct_row_done(row)) {
    TRY(ct_row_next(row));
    if (!*row->field) continue;
    REQUIRE_AT(row->place, card->parameters < MOST_PARAMETERS,
               "*%s has more parameters than the limit of %d", card->keyword, MOST_PARAMETERS);
    const size_t length = strcspn(row->field, "=");
    const char *value = row->field + length + (row->field[length] == '=');
    ct_parameter parameter = {0};
    TRY(keep_word(arena, row->field, length, true, &parameter.name));
    TRY(keep_word(arena, value, strlen(value), false, &parameter.value));
    REQUIRE_AT(row->place, *parameter.name, "a parameter of *%s has no name", card->keyword);
    const char *before = ct_card_value(card, parameter.name);
    REQUIRE_AT(row->place, !before || ct_same_word(before, parameter.value),
               "*%s has two values for the parameter %s", card->keyword, parameter.name);
    RESERVE(arena, card->parameter, card->parameters + 1);
    card->parameter[card->parameters++] = parameter;
  }
  return CONTACT_OK;
}

/* A comma at the end continues a keyword line, but many files have one before plain data too. */
static bool continues(const char *line, const char *next) {
  const char *comma = strrchr(line, ',');
  if (!next || *next == '*' || !comma || comma[1 + strspn(comma + 1, " \t")]) return false;
  const ct_line probe = {.text = next};
  ct_row row;
  ct_row_start(&row, &probe);
  if (strchr(next, '=')) return true;
  return strlen(next) < CT_FIELD_SIZE && ct_row_next(&row) == CONTACT_OK &&
         ct_word_index("GENERATE|INTERNAL|UNSORTED|NLGEOM|DIRECT|SMALL SLIDING|TIED|FIXED",
                       row.field) >= 0;
}

/* Leaves `f` at the line after the keyword's. */
static contact_status read_keyword(ct_arena *arena, file *f, ct_card *card) {
  ct_line line = {f->place, f->line + 1};
  ct_row row;
  ct_row_start(&row, &line);
  TRY(ct_row_next(&row));
  *card = (ct_card){.place = f->place};
  TRY(keep_word(arena, row.field, strlen(row.field), true, &card->keyword));
  for (;;) {
    TRY(add_parameters(arena, &row, card));
    TRY(advance(arena, f));
    if (!continues(line.text, f->line)) return CONTACT_OK;
    line = (ct_line){f->place, f->line};
    ct_row_start(&row, &line);
  }
}

static contact_status include(splitter *s, const ct_card *card) {
  const ct_place *place = &card->place;
  const char *path = NULL;
  uint64_t identity = 0;
  TRY(ct_find_included(s->arena, s->top, card, &path, &identity));
  for (int32_t i = 0; i < s->depth; i++) {
    REQUIRE_AT(place, s->open[i] != identity, "'%s' includes itself", path);
  }
  REQUIRE_AT(place, s->depth < MOST_DEPTH, "includes are nested deeper than the limit of %d",
             MOST_DEPTH);
  const int32_t earlier = ct_lookup_get(&s->inclusions, identity) + 1;
  REQUIRE_AT(place, earlier < MOST_INCLUSIONS,
             "'%s' is included more often than the limit of %d times", path, MOST_INCLUSIONS);
  TRY(ct_lookup_set(s->arena, &s->inclusions, identity, earlier));
  ct_bytes text = {0};
  TRY_AT(place, ct_load(s->arena, path, INT64_MAX, &text));
  TRY(ct_decode_wide(s->arena, &text));
  s->open[s->depth++] = identity;
  TRY(split(s, path, text));
  s->depth--;
  return CONTACT_OK;
}

static contact_status add_card(splitter *s, file *f) {
  ct_cards *cards = s->cards;
  ct_card card;
  TRY(read_keyword(s->arena, f, &card));
  if (ct_card_is(&card, "INCLUDE")) {
    TRY(ct_card_allow(&card, "INPUT"));
    return include(s, &card);
  }
  REQUIRE_AT(&card.place, cards->count < INT32_MAX, "there are too many keywords");
  RESERVE(s->arena, cards->card, cards->count + 1);
  cards->card[cards->count++] = card;
  const bool elsewhere = ct_card_is(&card, "NODE|ELEMENT|EQUATION|AMPLITUDE|TEMPERATURE|"
                                           "INITIAL CONDITIONS");
  return elsewhere && ct_card_value(&card, "INPUT") ? include(s, &card) : CONTACT_OK;
}

static contact_status add_line(splitter *s, file *f) {
  ct_cards *cards = s->cards;
  if (cards->count == 0) {
    ct_log_at(&f->place, CONTACT_LOG_WARNING,
              "what stands before the first keyword is passed over");
    while (f->line && *f->line != '*') TRY(advance(s->arena, f));
    return CONTACT_OK;
  }
  REQUIRE_AT(&f->place, cards->lines < INT32_MAX, "there are too many lines");
  RESERVE(s->arena, cards->line, cards->lines + 1);
  cards->line[cards->lines++] = (ct_line){f->place, f->line};
  cards->card[cards->count - 1].lines++;
  return advance(s->arena, f);
}

static contact_status split(splitter *s, const char *path, ct_bytes text) {
  file f = {.place = {s->arena->context, path, 0}, .rest = text.data};
  REQUIRE_AT(&f.place, (int64_t)strlen(text.data) == text.size,
             "this is not a text file: it holds a zero byte");
  TRY(advance(s->arena, &f));
  while (f.line) TRY(*f.line == '*' ? add_card(s, &f) : add_line(s, &f));
  return CONTACT_OK;
}

contact_status ct_cards_read(ct_arena *arena, const char *path, ct_bytes text, ct_cards *cards) {
  splitter s = {.arena = arena, .cards = cards, .top = path};
  *cards = (ct_cards){0};
  RESERVE(arena, cards->line, 1);
  TRY(split(&s, path, text));
  const ct_line *line = cards->line;
  for (int32_t c = 0; c < cards->count; line += cards->card[c++].lines) cards->card[c].line = line;
  return CONTACT_OK;
}

const ct_card *ct_card_at(const ct_cards *cards, const ct_place *place) {
  for (const ct_card *card = cards->card; card < cards->card + cards->count; card++) {
    if (place == &card->place) return card;
    for (int32_t i = 0; i < card->lines; i++) {
      if (place == &card->line[i].place) return card;
    }
  }
  return NULL;
}
