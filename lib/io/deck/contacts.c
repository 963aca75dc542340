/* Surface interactions, *CONTACT PAIR, *CLEARANCE and *TIE. */
#include "io/deck/contacts.h"

#include "core/text.h"

/* Unless told otherwise, a tie bridges this fraction of a face of the second surface. */
static const double TIE_REACH = 0.1;

static const contact_law TIED_LAW = {.size = sizeof TIED_LAW, .kind = CONTACT_TIED};

typedef struct ct_clearance {
  const ct_place *place;
  contact_field gap;
  bool used;
} clearance;

static contact_status read_behaviour(ct_deck *deck, const ct_card *card, contact_law *law) {
  enum { HARD, LINEAR, TIED };
  int32_t relation = HARD;
  double given[3] = {0}; /* The slope, and what only node-to-face penalties use. */
  TRY(ct_card_choice(card, "PRESSURE-OVERCLOSURE", "HARD|LINEAR|TIED", &relation));
  TRY(ct_card_allow(card, "PRESSURE-OVERCLOSURE|DIRECT|PENALTY|AUGMENTED LAGRANGE"));
  if (relation == TIED) law->kind = CONTACT_TIED;
  if ((relation == TIED || ct_card_value(card, "PENALTY")) &&
      ct_deck_first(deck, CT_SAID_PENALTY)) {
    ct_log_at(&card->place, CONTACT_LOG_WARNING,
              "the penalty of *SURFACE BEHAVIOR is passed over; the constraint is exact");
  }
  if (relation == HARD && card->lines > 0) TRY(ct_line_reals(card->line, 3, given));
  if (relation == HARD && deck->abaqus && given[1] != 0) {
    return UNSUPPORTED(&card->place, "*SURFACE BEHAVIOR with a clearance is not supported");
  }
  if (relation != LINEAR) return CONTACT_OK;
  if (card->lines == 1) TRY(ct_line_reals(card->line, 3, given));
  REQUIRE_AT(&card->place, given[0] > 0,
             "a linear overclosure takes one line with a positive slope");
  law->stiffness = given[0];
  return CONTACT_OK;
}

static contact_status read_friction(ct_deck *deck, const ct_card *card, contact_law *law) {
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
  if (!ct_card_value(card, "LAGRANGE") && ct_deck_first(deck, CT_SAID_STICK)) {
    ct_log_at(&card->place, CONTACT_LOG_WARNING,
              "*FRICTION sticks exactly here, with no stick slope or elastic slip");
  }
  return CONTACT_OK;
}

static contact_status read_interaction(void *reader, const ct_scope *scope, const ct_card *card) {
  (void)scope;
  ct_contact_reader *r = reader;
  const char *name = NULL;
  int32_t index = r->interactions.count - 1;
  if (!ct_card_is(card, "SURFACE INTERACTION")) {
    REQUIRE_AT(&card->place, index >= 0, "*%s must follow a *SURFACE INTERACTION", card->keyword);
    return (ct_card_is(card, "FRICTION") ? read_friction : read_behaviour)(r->deck, card,
                                                                           &r->law[index]);
  }
  TRY(ct_card_allow(card, "NAME"));
  TRY(ct_card_require(card, "NAME", &name));
  TRY(ct_names_define(r->deck->arena, &r->interactions, &card->place, "interaction", name, &index));
  RESERVE(r->deck->arena, r->law, index + 1);
  r->law[index] = CONTACT_STRUCT(contact_law, .exponent = 1);
  return CONTACT_OK;
}

/* Changes the name if an interface has it. */
static contact_status claim_name(ct_contact_reader *r, const char **name) {
  int32_t index = 0;
  while (ct_names_find(&r->names, *name) >= 0) {
    TRY(ct_format(r->deck->arena, name, "%s-%d", *name, r->names.count + 1));
  }
  return ct_names_add(r->deck->arena, &r->names, *name, &index);
}

contact_status ct_read_couple(ct_deck *deck, const ct_scope *scope, const ct_line *line,
                              ct_couple *couple) {
  ct_row row;
  ct_row_start(&row, line);
  couple->place = row.place;
  TRY(ct_row_next(&row));
  REQUIRE_AT(row.place, *row.field, "the first surface is missing");
  TRY(ct_side_find(deck, scope, row.place, row.field, &couple->side[0]));
  couple->side[1] = couple->side[0];
  TRY(ct_row_next(&row));
  if (*row.field) TRY(ct_side_find(deck, scope, row.place, row.field, &couple->side[1]));
  return ct_row_end(&row);
}

contact_status ct_couple_name(ct_deck *deck, const ct_couple *couple, const char **name) {
  const ct_side *side = couple->side;
  return ct_format(deck->arena, name, "%s-%s", side[0].group,
                   ct_is_self_contact(side) ? "self" : side[1].group);
}

contact_status ct_start_interface(ct_contact_reader *r, const ct_couple *couple, const char *name,
                                  ct_request *request) {
  const bool itself = ct_is_self_contact(couple->side);
  const char **lists = NULL;
  NEW(r->deck->arena, lists, 4);
  for (int32_t s = 0; s < 2; s++) lists[2 * s] = couple->side[s].group;
  if (!name) TRY(ct_couple_name(r->deck, couple, &name));
  TRY(claim_name(r, &name));
  *request = (ct_request){.kind = CT_ADD_INTERFACE, .place = couple->place};
  request->interface =
      CONTACT_STRUCT(contact_interface, .name = name, .boundary = lists[0] ? lists : NULL,
                     .against = itself ? NULL : lists + 2, .itself = itself);
  return CONTACT_OK;
}

/* Starts the interface of one line of a pair or a tie, and keeps its surfaces for *CONTACT. */
static contact_status start_request(ct_contact_reader *r, const ct_scope *scope,
                                    const ct_line *line, const char *name, ct_side side[2],
                                    ct_request *request) {
  RESERVE(r->deck->arena, r->couple, r->couples + 1);
  ct_couple *couple = &r->couple[r->couples++];
  TRY(ct_read_couple(r->deck, scope, line, couple));
  COPY(side, couple->side, 2);
  return ct_start_interface(r, couple, name, request);
}

static void tie(const ct_deck *deck, const ct_side side[2], double reach, ct_request *request) {
  request->interface.law = &TIED_LAW;
  request->interface.reach = reach > 0 ? reach : TIE_REACH * ct_side_face_size(deck, &side[1]);
}

/* Leaves an interface only some faces of its first side. */
static contact_status narrow(ct_deck *deck, const ct_indices *faces, ct_request *request) {
  const char **list = NULL;
  NEW(deck->arena, list, 2);
  TRY(ct_deck_new_group(deck, request->interface.boundary[0], request->place, list));
  request->interface.boundary = list;
  return ct_add_faces_to_mesh(&deck->geometry, faces, list[0], deck->mesh);
}

static contact_status adjust_pair(ct_contact_reader *r, const ct_card *card, ct_side side[2],
                                  ct_request *request) {
  ct_deck *deck = r->deck;
  ct_indices closed = {0};
  TRY(ct_sides_adjust(deck, card, side, &request->interface, &closed));
  if (closed.count == 0) return CONTACT_OK;
  ct_request twin = *request;
  ct_close_gap(&twin.interface);
  TRY(ct_format(deck->arena, &twin.interface.name, "%s-adjusted", twin.interface.name));
  TRY(claim_name(r, &twin.interface.name));
  TRY(narrow(deck, &closed, &twin));
  TRY(narrow(deck, &side[0].faces, request));
  ct_log_at(request->place, CONTACT_LOG_NOTE, "the faces that ADJUST closes are reported as '%s'",
            twin.interface.name);
  return ct_deck_request(deck, &twin);
}

static contact_status read_pair_line(ct_contact_reader *r, const ct_scope *scope,
                                     const ct_card *card, const ct_line *line,
                                     const contact_law *law) {
  ct_side side[2] = {{0}};
  ct_request request;
  double reach = 0;
  TRY(start_request(r, scope, line, NULL, side, &request));
  const int32_t given =
      ct_lookup_get(&r->clearance_of, ct_pair_key(side[0].surface, side[1].surface));
  request.interface.law = law;
  if (given >= 0) r->clearance[given].used = true;
  if (ct_is_self_contact(side) &&
      (given >= 0 || law->kind == CONTACT_TIED || ct_card_value(card, "TIED|ADJUST"))) {
    return UNSUPPORTED(request.place, "TIED, ADJUST and *CLEARANCE are not supported for a surface "
                                      "in contact with itself; name two");
  }
  if (ct_card_value(card, "TIED")) {
    TRY(ct_card_real(card, "ADJUST", &reach));
    tie(r->deck, side, reach, &request);
  } else if (law->kind == CONTACT_TIED) {
    request.interface.law = &TIED_LAW;
  } else if (given >= 0) {
    request.interface.gap = &r->clearance[given].gap;
  } else if (ct_card_value(card, "ADJUST")) {
    TRY(adjust_pair(r, card, side, &request));
  }
  return ct_deck_request(r->deck, &request);
}

static contact_status read_pair(void *reader, const ct_scope *scope, const ct_card *card) {
  ct_contact_reader *r = reader;
  const char *name = NULL;
  int32_t index = 0;
  int32_t type = 0;
  TRY(ct_card_allow(card, "INTERACTION|TYPE|SMALL SLIDING|ADJUST|TIED|EXTENSION ZONE|SMOOTH|"
                          "SUPPLEMENTARY CONSTRAINTS|TRACKING"));
  TRY(ct_card_choice(card, "TYPE",
                     "NODE TO SURFACE|SURFACE TO SURFACE|MORTAR|LINMORTAR|PGLINMORTAR", &type));
  TRY(ct_card_require(card, "INTERACTION", &name));
  TRY(ct_names_require(&r->interactions, &card->place, "interaction", name, &index));
  if (type == 0 && ct_deck_first(r->deck, CT_SAID_MORTAR)) {
    ct_log_at(&card->place, CONTACT_LOG_WARNING,
              "node-to-surface contact is solved as surface-to-surface, without tension");
  }
  for (int32_t i = 0; i < card->lines; i++) {
    TRY(read_pair_line(r, scope, card, &card->line[i], &r->law[index]));
  }
  return CONTACT_OK;
}

static contact_status read_clearance(void *reader, const ct_scope *scope, const ct_card *card) {
  static const char *const roles[] = {"SLAVE|SECONDARY", "MASTER|MAIN"};
  ct_contact_reader *r = reader;
  ct_selection surface[2];
  const char *text = NULL;
  clearance given = {.place = &card->place};
  TRY(ct_card_allow(card, "SLAVE|SECONDARY|MASTER|MAIN|VALUE"));
  TRY(ct_card_require(card, "VALUE", &text));
  TRY(ct_card_real(card, "VALUE", &given.gap.value));
  for (int32_t s = 0; s < 2; s++) {
    TRY(ct_card_require(card, roles[s], &text));
    TRY(ct_select(&r->deck->geometry, scope, &card->place, CT_SURFACE, text, &surface[s]));
  }
  RESERVE(r->deck->arena, r->clearance, r->clearances + 1);
  r->clearance[r->clearances] = given;
  return ct_lookup_set(r->deck->arena, &r->clearance_of,
                       ct_pair_key(surface[0].set, surface[1].set), r->clearances++);
}

/* A shrink fit ends its step with the whole interference, which the model has from the start. */
static contact_status read_interference(void *deck, const ct_scope *scope, const ct_card *card) {
  (void)scope;
  TRY(ct_card_allow(card, "SHRINK|OP"));
  if (card->lines == 0) return CONTACT_OK;
  if (!ct_card_value(card, "SHRINK") || ct_step_of(deck, card) > 0) {
    return UNSUPPORTED(&card->place,
                       "*CONTACT INTERFERENCE is supported only with SHRINK, in the first step");
  }
  if (ct_deck_first(deck, CT_SAID_SHRINK)) {
    ct_log_at(&card->place, CONTACT_LOG_WARNING,
              "SHRINK does not ramp: the whole interference acts from the first increment");
  }
  return CONTACT_OK;
}

static contact_status read_tie(void *reader, const ct_scope *scope, const ct_card *card) {
  ct_contact_reader *r = reader;
  const char *name = ct_card_value(card, "NAME");
  double reach = 0;
  TRY(ct_card_allow(card, "NAME|POSITION TOLERANCE|ADJUST|TYPE|NO ROTATION|NO THICKNESS"));
  TRY(ct_card_real(card, "POSITION TOLERANCE", &reach));
  int32_t by_faces = r->deck->abaqus;
  TRY(ct_card_choice(card, "TYPE", "NODE TO SURFACE|SURFACE TO SURFACE", &by_faces));
  if (!by_faces && ct_deck_first(r->deck, CT_SAID_NODE_TIE)) {
    ct_log_at(&card->place, CONTACT_LOG_WARNING,
              "*TIE joins faces, not nodes to faces, which differs where the meshes do not match");
  }
  for (int32_t i = 0; i < card->lines; i++) {
    ct_side side[2] = {{0}};
    ct_request request;
    TRY(start_request(r, scope, &card->line[i], name && *name ? name : NULL, side, &request));
    if (ct_is_self_contact(side))
      return UNSUPPORTED(request.place, "*TIE of a surface with itself is not supported; name two");
    tie(r->deck, side, reach, &request);
    TRY(ct_deck_request(r->deck, &request));
  }
  return CONTACT_OK;
}

contact_status ct_deck_read_contacts(ct_deck *deck) {
  ct_geometry *g = &deck->geometry;
  ct_contact_reader r = {.deck = deck};
  TRY(ct_geometry_visit(g, "SURFACE INTERACTION|SURFACE BEHAVIOR|FRICTION", read_interaction, &r));
  TRY(ct_geometry_visit(g, "CLEARANCE", read_clearance, &r));
  TRY(ct_geometry_visit(g, "CONTACT PAIR", read_pair, &r));
  for (int32_t i = 0; i < r.clearances; i++) {
    REQUIRE_AT(
        r.clearance[i].place, r.clearance[i].used,
        "*CLEARANCE applies to no *CONTACT PAIR; name its two surfaces, in their roles, once");
  }
  TRY(ct_geometry_visit(g, "CONTACT INTERFERENCE", read_interference, deck));
  TRY(ct_geometry_visit(g, "TIE", read_tie, &r));
  return ct_read_general_contact(&r);
}
