/* *CONTACT PAIR, *CLEARANCE and *TIE. */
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

/* Starts the interface of one line of a pair or a tie, and keeps its surfaces for *CONTACT. */
static contact_status start_request(ct_contact_reader *r, const ct_scope *scope,
                                    const ct_line *line, const char *name, ct_side side[2],
                                    ct_request *request) {
  RESERVE(r->deck->arena, r->couple, r->couples + 1);
  ct_couple *couple = &r->couple[r->couples++];
  TRY(ct_read_couple(r->deck, scope, line, r->type == CT_NODE_TO_SURFACE, couple));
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
  TRY(ct_claim_interface_name(r, &twin.interface.name));
  TRY(narrow(deck, &closed, &twin));
  TRY(narrow(deck, &side[0].faces, request));
  ct_log_at(request->place, CONTACT_LOG_NOTE, "the faces that ADJUST closes are reported as '%s'",
            twin.interface.name);
  return ct_deck_request(deck, &twin);
}

/* The clearance that holds for a pair, or NULL. */
static const contact_field *find_clearance(ct_contact_reader *r, const ct_card *card,
                                           const ct_side side[2]) {
  ct_deck *deck = r->deck;
  const int32_t index =
      ct_lookup_get(&r->clearance_of, ct_pair_key(side[0].surface, side[1].surface));
  if (index < 0) return NULL;
  clearance *given = &r->clearance[index];
  given->used = true;
  if (!deck->abaqus && r->type == CT_NODE_TO_SURFACE) {
    WARN_ONCE(deck, CT_SAID_CLEARANCE, given->place,
              "*CLEARANCE is passed over in node-to-surface contact, as in CalculiX");
    return NULL;
  }
  if (deck->abaqus && !ct_card_value(card, "SMALL SLIDING")) {
    WARN_ONCE(deck, CT_SAID_CLEARANCE, given->place,
              "*CLEARANCE is applied, although Abaqus takes it only for a pair with SMALL SLIDING");
  }
  return &given->gap;
}

/* CalculiX brings an overlap in over the first step, which shows if that has several increments. */
static contact_status warn_of_overlap(ct_deck *deck, const ct_side side[2],
                                      const ct_request *request) {
  const bool gradual = !deck->abaqus && deck->moments > 1 && deck->moment[1].step == 0;
  if (!gradual || deck->said[CT_SAID_OVERLAP] || ct_is_self_contact(side)) return CONTACT_OK;
  const contact_field *gap = request->interface.gap;
  bool overlap = gap && gap->value < 0;
  if (!gap) TRY(ct_sides_overlap(deck, request->place, side, &overlap));
  if (overlap) {
    WARN_ONCE(deck, CT_SAID_OVERLAP, request->place,
              "the whole interference of this *CONTACT PAIR acts from the first increment; "
              "CalculiX would ramp it over the first step");
  }
  return CONTACT_OK;
}

/* Abaqus's parameter TIED, which binds what ADJUST has closed. */
static contact_status tie_pair(ct_deck *deck, const ct_card *card, const ct_side side[2],
                               ct_request *request) {
  double reach = 0;
  TRY(ct_card_real(card, "ADJUST", &reach));
  tie(deck, side, reach, request);
  if (reach > 0) return CONTACT_OK;
  WARN_ONCE(
      deck, CT_SAID_TIED_REACH, &card->place,
      "*CONTACT PAIR, TIED joins faces up to %g apart; Abaqus would join only those that touch",
      request->interface.reach);
  return CONTACT_OK;
}

static contact_status read_pair_line(ct_contact_reader *r, const ct_scope *scope,
                                     const ct_card *card, const ct_line *line,
                                     const contact_law *law) {
  ct_deck *deck = r->deck;
  const bool tied = law->kind == CONTACT_TIED;
  const bool adjusts = ct_card_value(card, "ADJUST");
  ct_side side[2] = {{0}};
  ct_request request;
  TRY(start_request(r, scope, line, NULL, side, &request));
  const contact_field *gap = find_clearance(r, card, side);
  if (ct_is_self_contact(side) && (gap || tied || ct_card_value(card, "TIED|ADJUST"))) {
    return UNSUPPORTED(request.place, "TIED, ADJUST and *CLEARANCE are not supported for a surface "
                                      "in contact with itself; name two");
  }
  if (r->type == CT_NODE_TO_SURFACE || deck->geometry.set[CT_SURFACE][side[0].surface].of_nodes) {
    WARN_ONCE(deck, CT_SAID_MORTAR, &card->place,
              "a node-to-surface *CONTACT PAIR is solved as surface-to-surface, without tension");
  }
  if (tied && !deck->abaqus && r->type != CT_SURFACE_TO_SURFACE) {
    WARN_ONCE(
        deck, CT_SAID_TIED_TYPE, &card->place,
        "this *CONTACT PAIR is tied; CalculiX heeds a TIED law only with TYPE=SURFACE TO SURFACE");
  }
  if (ct_card_value(card, "TIED")) {
    TRY(tie_pair(deck, card, side, &request));
    return ct_deck_request(deck, &request);
  }

  request.interface.law = tied ? &TIED_LAW : law;
  request.interface.gap = gap;
  if (gap || !adjusts) TRY(warn_of_overlap(deck, side, &request));
  if (!gap && tied) {
    TRY(ct_sides_keep_gaps(deck, card, side, &request.interface));
  } else if (!gap && adjusts) {
    TRY(adjust_pair(r, card, side, &request));
  }
  return ct_deck_request(deck, &request);
}

static contact_status read_type(void *reader, const ct_scope *scope, const ct_card *card) {
  (void)scope;
  ct_contact_reader *r = reader;
  r->type = CT_NODE_TO_SURFACE;
  return ct_card_choice(
      card, "TYPE", "NODE TO SURFACE|SURFACE TO SURFACE|MORTAR|LINMORTAR|PGLINMORTAR", &r->type);
}

static contact_status read_pair(void *reader, const ct_scope *scope, const ct_card *card) {
  ct_contact_reader *r = reader;
  const char *name = NULL;
  int32_t index = 0;
  TRY(ct_card_allow(card, "INTERACTION|TYPE|SMALL SLIDING|ADJUST|TIED|EXTENSION ZONE|SMOOTH|"
                          "SUPPLEMENTARY CONSTRAINTS|TRACKING"));
  TRY(ct_card_require(card, "INTERACTION", &name));
  TRY(ct_names_require(&r->interactions, &card->place, "interaction", name, &index));
  if (r->deck->abaqus) TRY(read_type(r, scope, card)); /* In CalculiX the last holds for all. */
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
  WARN_ONCE(deck, CT_SAID_SHRINK, &card->place,
            "SHRINK does not ramp: the whole interference acts from the first increment");
  return CONTACT_OK;
}

static contact_status read_tie(void *reader, const ct_scope *scope, const ct_card *card) {
  ct_contact_reader *r = reader;
  const char *name = ct_card_value(card, "NAME");
  double reach = 0;
  TRY(ct_card_allow(card, "NAME|POSITION TOLERANCE|ADJUST|TYPE|NO ROTATION|NO THICKNESS"));
  TRY(ct_card_real(card, "POSITION TOLERANCE", &reach));
  r->type = r->deck->abaqus ? CT_SURFACE_TO_SURFACE : CT_NODE_TO_SURFACE;
  TRY(ct_card_choice(card, "TYPE", "NODE TO SURFACE|SURFACE TO SURFACE", &r->type));
  if (r->type == CT_NODE_TO_SURFACE) {
    WARN_ONCE(r->deck, CT_SAID_NODE_TIE, &card->place,
              "*TIE joins faces, not nodes to faces, which differs where the meshes do not match%s",
              reach > 0
                  ? ""
                  : "; and without a POSITION TOLERANCE it bridges a wider gap, a tenth of a face");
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
  TRY(ct_read_interactions(&r));
  TRY(ct_geometry_visit(g, "CONTACT PAIR", read_type, &r));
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
