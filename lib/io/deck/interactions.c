/* *SURFACE INTERACTION, with its *SURFACE BEHAVIOR and its *FRICTION. */
#include "io/deck/contacts.h"

/* CalculiX has no hard contact: HARD is LINEAR there, and a missing slope gets a stiff default. */
static contact_status read_behaviour(ct_contact_reader *r, const ct_card *card, contact_law *law) {
  enum { HARD, LINEAR, TIED };
  ct_deck *deck = r->deck;
  int32_t relation = HARD;
  double given[6] = {0}; /* The slope; in Abaqus a clearance; and what only tunes a penalty. */
  TRY(ct_card_choice(card, "PRESSURE-OVERCLOSURE", "HARD|LINEAR|TIED", &relation));
  TRY(ct_card_allow(card, "PRESSURE-OVERCLOSURE|DIRECT|PENALTY|AUGMENTED LAGRANGE"));
  REQUIRE_AT(&card->place, card->lines <= 1, "*SURFACE BEHAVIOR takes one line of data");
  if (card->lines) TRY(ct_line_reals(card->line, COUNT_OF(given), given));
  if (relation == HARD && deck->abaqus && given[1] != 0) {
    return UNSUPPORTED(&card->place, "*SURFACE BEHAVIOR with a clearance is not supported");
  }
  REQUIRE_AT(&card->place, given[0] > 0 || (given[0] == 0 && !deck->abaqus) || relation != LINEAR,
             "a linear *SURFACE BEHAVIOR needs a positive slope");

  if (relation == TIED) law->kind = CONTACT_TIED;
  if (given[0] > 0 && (relation == LINEAR || (relation == HARD && !deck->abaqus))) {
    law->stiffness = given[0] * r->area_ratio;
  } else if (relation == TIED || !deck->abaqus ||
             ct_card_value(card, "PENALTY|AUGMENTED LAGRANGE")) {
    WARN_ONCE(deck, CT_SAID_PENALTY, &card->place,
              "the penalty slope of a %s *SURFACE BEHAVIOR is passed over; the constraint is exact",
              relation == TIED ? "tied" : "hard");
  }
  return CONTACT_OK;
}

static contact_status read_friction(ct_contact_reader *r, const ct_card *card, contact_law *law) {
  double given[4] = {0}; /* The coefficient, then a stick slope or where the coefficient holds. */
  TRY(ct_card_allow(card, "SLIP TOLERANCE|ELASTIC SLIP|LAGRANGE"));
  if (card->lines > 1) {
    return UNSUPPORTED(&card->place, "*FRICTION with a varying coefficient is not supported");
  }
  if (card->lines) TRY(ct_line_reals(card->line, 4, given));
  REQUIRE_AT(&card->place, given[0] >= 0, "the coefficient of friction is negative");
  if (given[0] == 0 || law->kind == CONTACT_TIED) return CONTACT_OK;
  law->kind = CONTACT_COULOMB;
  law->friction = given[0];
  if (!ct_card_value(card, "LAGRANGE")) {
    WARN_ONCE(r->deck, CT_SAID_STICK, &card->place,
              "*FRICTION sticks exactly here, with no stick slope or elastic slip");
  }
  return CONTACT_OK;
}

/* In the plane, Abaqus takes the area of contact from the interaction's thickness, not the solid's.
 */
static contact_status read_thickness(ct_contact_reader *r, const ct_card *card) {
  ct_deck *deck = r->deck;
  double thickness = 0;
  r->area_ratio = 1;
  if (!deck->abaqus || deck->hypothesis > CONTACT_PLANE_STRESS) return CONTACT_OK;
  if (card->lines) TRY(ct_line_reals(card->line, 1, &thickness));
  REQUIRE_AT(&card->place, thickness >= 0, "the thickness of *SURFACE INTERACTION is negative");
  if (thickness == 0) thickness = 1;
  r->area_ratio = thickness / deck->thickness;
  if (thickness == deck->thickness) return CONTACT_OK;
  WARN_ONCE(deck, CT_SAID_THICKNESS, &card->place,
            "*SURFACE INTERACTION has the thickness %g, and the solids %g; a linear law acts on "
            "the first, as in Abaqus, but pressures are given for the second",
            thickness, deck->thickness);
  return CONTACT_OK;
}

static contact_status read_interaction(void *reader, const ct_scope *scope, const ct_card *card) {
  (void)scope;
  ct_contact_reader *r = reader;
  const char *name = NULL;
  int32_t index = r->interactions.count - 1;
  if (!ct_card_is(card, "SURFACE INTERACTION")) {
    REQUIRE_AT(&card->place, index >= 0, "*%s must follow a *SURFACE INTERACTION", card->keyword);
    return (ct_card_is(card, "FRICTION") ? read_friction : read_behaviour)(r, card, &r->law[index]);
  }
  TRY(ct_card_allow(card, "NAME"));
  TRY(ct_card_require(card, "NAME", &name));
  TRY(ct_names_define(r->deck->arena, &r->interactions, &card->place, "interaction", name, &index));
  RESERVE(r->deck->arena, r->law, index + 1);
  r->law[index] = CONTACT_STRUCT(contact_law, .exponent = 1);
  return read_thickness(r, card);
}

contact_status ct_read_interactions(ct_contact_reader *r) {
  return ct_geometry_visit(&r->deck->geometry, "SURFACE INTERACTION|SURFACE BEHAVIOR|FRICTION",
                           read_interaction, r);
}
