/* Whose deck this is. The two codes share a syntax, but give some cards different meanings. */
#include "io/deck/deck.h"

/* CalculiX reads only so many characters of a number. */
enum { CALCULIX_DIGITS = 20 };

/* What only Abaqus writes, or CalculiX refuses: keywords, and labels of supports and loads. */
static const char KEYWORDS[] = "PART|ASSEMBLY|PREPRINT|CONTACT";
static const char LABELS[] = "XSYMM|YSYMM|ZSYMM|XASYMM|YASYMM|ZASYMM|ENCASTRE|PINNED|CENT|BR|"
                             "TRVEC|TRVEC1|TRVEC2|TRVEC3|TRVEC4|TRVEC5|TRVEC6";

/* What CalculiX passes over, although it changes the answer. */
static const struct sign {
  const char *keywords;
  const char *parameters; /* One of these, if any are listed, */
  const char *values;     /* with one of these, likewise. */
} signs[] = {{"SYSTEM|CONTACT INTERFERENCE", NULL, NULL},
             {"NODE", "SYSTEM", "C"},
             {"NSET", "ELSET", NULL},
             {"AMPLITUDE", "DEFINITION", "SMOOTH STEP"},
             {"CONTACT PAIR", "TIED", NULL},
             {"SURFACE BEHAVIOR", "PENALTY|AUGMENTED LAGRANGE|DIRECT", NULL}};

static bool shows(const ct_card *card, const struct sign *sign) {
  if (!ct_card_is(card, sign->keywords)) return false;
  if (!sign->parameters) return true;
  const char *value = ct_card_value(card, sign->parameters);
  return value && (!sign->values || ct_word_index(sign->values, value) >= 0);
}

/* CalculiX would run such a deck too, so the choice gets a warning. */
static bool seems_abaqus(const ct_card *card) {
  for (const struct sign *sign = signs; sign < signs + COUNT_OF(signs); sign++) {
    if (!shows(card, sign)) continue;
    ct_log_at(&card->place, CONTACT_LOG_WARNING,
              "the deck is read as Abaqus's, since CalculiX would pass over *%s%s%s", card->keyword,
              sign->parameters ? ", " : "", sign->parameters ? sign->parameters : "");
    return true;
  }
  return false;
}

static contact_status is_abaqus(const ct_card *card, bool *found) {
  *found = ct_card_is(card, KEYWORDS) ||
           (ct_card_is(card, "CONTACT PAIR") && !ct_card_value(card, "TYPE"));
  if (!ct_card_is(card, "BOUNDARY|DLOAD|DSLOAD")) return CONTACT_OK;
  for (int32_t i = 0; i < card->lines && !*found; i++) {
    ct_row row;
    ct_row_start(&row, &card->line[i]);
    TRY(ct_row_next(&row));
    TRY(ct_row_next(&row));
    *found = ct_word_index(LABELS, row.field) >= 0;
  }
  return CONTACT_OK;
}

/* Whether cutting a field of the line short would take digits from an exponent. */
static bool loses_exponent(const char *text) {
  for (size_t length = 0; *text; text += length + (text[length] == ',')) {
    char field[CT_FIELD_SIZE];
    size_t kept = 0;
    double value = 0;
    length = strcspn(text, ",");
    if (length <= CALCULIX_DIGITS || length >= sizeof field) continue;
    for (size_t i = 0; i < length; i++) {
      if (!ct_is_blank(text[i])) field[kept++] = text[i];
    }
    field[kept] = '\0';
    if (kept > CALCULIX_DIGITS && strpbrk(field, "eEdD") && ct_text_real(field, &value))
      return true;
  }
  return false;
}

static void warn_of_long_numbers(const ct_cards *cards) {
  for (const ct_line *line = cards->line; line < cards->line + cards->lines; line++) {
    if (!loses_exponent(line->text)) continue;
    const ct_card *card = ct_card_at(cards, &line->place);
    ct_log_at(&line->place, CONTACT_LOG_WARNING,
              "a number of *%s is read whole; CalculiX would cut it after %d characters, and lose "
              "its exponent",
              card->keyword, CALCULIX_DIGITS);
    return;
  }
}

contact_status ct_deck_find_dialect(ct_deck *deck) {
  const ct_cards *cards = &deck->geometry.cards;
  for (int32_t c = 0; c < cards->count && !deck->abaqus; c++) {
    TRY(is_abaqus(&cards->card[c], &deck->abaqus));
  }
  for (int32_t c = 0; c < cards->count && !deck->abaqus; c++)
    deck->abaqus = seems_abaqus(&cards->card[c]);
  if (!deck->abaqus) warn_of_long_numbers(cards);
  return CONTACT_OK;
}
