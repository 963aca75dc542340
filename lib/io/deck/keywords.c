/* Which keywords a deck may have, and where. */
#include "core/text.h"
#include "io/deck/deck.h"

enum { MOST_STEPS = 10000 };

/* Where a card may stand. */
enum { IN_PART = 1, IN_MODEL = 2, IN_STEP = 4, GEOMETRY = IN_PART | IN_MODEL, ANYWHERE = 7 };

static const struct keyword {
  const char *name;
  uint32_t where;
} keywords[] = {{"NODE", GEOMETRY},
                {"ELEMENT", GEOMETRY},
                {"SYSTEM", GEOMETRY},
                {"NSET", ANYWHERE},
                {"ELSET", ANYWHERE},
                {"SURFACE", ANYWHERE},
                {"PART", GEOMETRY},
                {"END PART", GEOMETRY},
                {"INSTANCE", GEOMETRY},
                {"END INSTANCE", GEOMETRY},
                {"ASSEMBLY", IN_MODEL},
                {"END ASSEMBLY", IN_MODEL},
                {"SOLID SECTION", GEOMETRY},
                {"TRANSFORM", GEOMETRY},
                {"EQUATION", GEOMETRY},
                {"TIE", GEOMETRY},
                {"MATERIAL", IN_MODEL},
                {"ELASTIC", IN_MODEL},
                {"DENSITY", IN_MODEL},
                {"EXPANSION", IN_MODEL},
                {"INITIAL CONDITIONS", IN_MODEL},
                {"SURFACE INTERACTION", IN_MODEL},
                {"SURFACE BEHAVIOR", IN_MODEL},
                {"FRICTION", IN_MODEL},
                {"CONTACT PAIR", IN_MODEL},
                {"CLEARANCE", IN_MODEL},
                {"CONTACT", IN_MODEL},
                {"CONTACT INCLUSIONS", IN_MODEL},
                {"CONTACT PROPERTY ASSIGNMENT", IN_MODEL},
                {"AMPLITUDE", IN_MODEL | IN_STEP},
                {"BOUNDARY", IN_MODEL | IN_STEP},
                {"STEP", IN_MODEL},
                {"STATIC", IN_STEP},
                {"CONTACT INTERFERENCE", IN_STEP},
                {"CLOAD", IN_STEP},
                {"DLOAD", IN_STEP},
                {"DSLOAD", IN_STEP},
                {"TEMPERATURE", IN_STEP},
                {"END STEP", IN_STEP}};

/* These have no bearing on the static answer of an isotropic solid. */
static const char IDLE[] =
    "HEADING|PREPRINT|ORIENTATION|CONDUCTIVITY|SPECIFIC HEAT|LATENT HEAT|DAMPING|"
    "ELECTRICAL CONDUCTIVITY|MAGNETIC PERMEABILITY|INELASTIC HEAT FRACTION|PHYSICAL CONSTANTS|"
    "GAP CONDUCTANCE|GAP HEAT GENERATION|GAP RADIATION";

static const char OUTPUT[] =
    "NODE PRINT|NODE FILE|NODE OUTPUT|EL PRINT|EL FILE|ELEMENT OUTPUT|CONTACT PRINT|CONTACT FILE|"
    "CONTACT OUTPUT|SECTION PRINT|SECTION FILE|FACE PRINT|ENERGY PRINT|ENERGY FILE|ENERGY OUTPUT|"
    "INTEGRATED OUTPUT|INTEGRATED OUTPUT SECTION|OUTPUT|PRINT|MONITOR|FILE FORMAT|TIME POINTS|"
    "RESTART";

static const char CONTROLS[] =
    "CONTROLS|SOLVER CONTROLS|SECTION CONTROLS|CONTACT CONTROLS|CONTACT DAMPING";

/* Common keywords that are no misspelling of a supported one. */
static const char LACKING[] = "PLASTIC|BOUNDARYF|EQUATIONF|TRANSFORMF|GAP|MPC|CFD";

/* What Abaqus can say of general contact beyond its surfaces and its one property. */
static const char GENERAL[] = "CONTACT EXCLUSIONS|CONTACT FORMULATION|CONTACT INITIALIZATION DATA|"
                              "CONTACT INITIALIZATION ASSIGNMENT|SURFACE PROPERTY ASSIGNMENT";

static contact_status refuse(const ct_card *card) {
  if (ct_card_is(card, GENERAL)) {
    return UNSUPPORTED(&card->place,
                       "*%s is not supported; give the surfaces that touch a *CONTACT PAIR",
                       card->keyword);
  }
  ct_hint hint = {.wrong = card->keyword};
  for (int32_t i = 0; i < COUNT_OF(keywords); i++) ct_hint_offer(&hint, keywords[i].name);
  const char *remedy = ct_hint_text(&hint);
  if (ct_card_is(card, LACKING) || !strchr(remedy, '?') || hint.distance > 2) {
    remedy = "a deck may hold static steps of linear elastic solids, with contact pairs";
  }
  return UNSUPPORTED(&card->place, "*%s is not supported; %s", card->keyword, remedy);
}

static contact_status check_card(ct_deck *deck, const ct_card *card, uint32_t here) {
  for (const struct keyword *k = keywords; k < keywords + COUNT_OF(keywords); k++) {
    if (!ct_card_is(card, k->name)) continue;
    if (k->where & here) return CONTACT_OK;
    return UNSUPPORTED(&card->place, "*%s is not supported %s", card->keyword,
                       here == IN_STEP   ? "inside a step"
                       : here == IN_PART ? "inside a part or an instance"
                                         : "outside a step");
  }
  if (ct_card_is(card, "RESTART") && ct_card_value(card, "READ")) {
    return UNSUPPORTED(&card->place, "*RESTART, READ is not supported; give the whole history");
  }
  if (ct_card_is(card, OUTPUT)) {
    if (!ct_deck_first(deck, CT_SAID_OUTPUT)) return CONTACT_OK;
    ct_log_at(&card->place, CONTACT_LOG_NOTE,
              "output requests such as *%s are passed over; all results are written",
              card->keyword);
  } else if (ct_card_is(card, CONTROLS)) {
    WARN_ONCE(deck, CT_SAID_CONTROLS, &card->place,
              "numerical controls such as *%s are passed over; nothing is damped or stabilised",
              card->keyword);
  } else if (!ct_card_is(card, IDLE)) {
    return refuse(card);
  }
  return CONTACT_OK;
}

static contact_status follow_steps(ct_deck *deck, const ct_card *card) {
  if (ct_card_is(card, "STEP")) {
    REQUIRE_AT(&card->place, deck->steps < MOST_STEPS, "there are more steps than the limit of %d",
               MOST_STEPS);
    RESERVE(deck->arena, deck->step, deck->steps + 1);
    deck->step[deck->steps++] = (ct_step){.card = card};
  } else if (ct_card_is(card, "STATIC|END STEP")) {
    ct_step *step = &deck->step[deck->steps - 1];
    REQUIRE_AT(&card->place, !step->procedure == ct_card_is(card, "STATIC"),
               "a step needs exactly one *STATIC");
    if (!step->procedure) step->procedure = card;
  }
  return CONTACT_OK;
}

contact_status ct_deck_check_keywords(ct_deck *deck) {
  const ct_cards *cards = &deck->geometry.cards;
  uint32_t here = IN_MODEL;
  NEW(deck->arena, deck->step_of, cards->count);
  for (int32_t c = 0; c < cards->count; c++) {
    const ct_card *card = &cards->card[c];
    TRY(check_card(deck, card, here));
    TRY(follow_steps(deck, card));
    if (ct_card_is(card, "STEP")) here = IN_STEP;
    if (ct_card_is(card, "PART|INSTANCE")) here = IN_PART;
    if (ct_card_is(card, "END STEP|END PART|END INSTANCE")) here = IN_MODEL;
    REQUIRE_AT(&card->place, here == IN_STEP || deck->steps == 0 || !ct_card_is(card, "BOUNDARY"),
               "*BOUNDARY must stand in a step, or before the first");
    deck->step_of[c] = deck->steps - 1;
    deck->heated = deck->heated || (ct_card_is(card, "TEMPERATURE") && card->lines > 0);
  }
  REQUIRE_AT(&deck->geometry.draft->place, deck->steps > 0,
             "there is no *STEP; add one, or name this file under 'mesh' in a case file");
  REQUIRE_AT(&deck->step[deck->steps - 1].card->place, here != IN_STEP,
             "*STEP lacks its *END STEP");
  return CONTACT_OK;
}
