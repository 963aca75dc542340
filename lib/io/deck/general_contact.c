/* Abaqus's general contact: *CONTACT, with its inclusions and its property. */
#include "core/text.h"
#include "io/deck/contacts.h"

typedef struct general {
  ct_contact_reader *reader;
  ct_deck *deck;
  const ct_place *place;    /* Of *CONTACT. */
  const ct_place *exterior; /* Of the inclusion of every outer face, if there is one. */
  const contact_law *law;
  int32_t inclusions;
  ct_couple *inclusion;
  ct_lookup included; /* Two surfaces, the lower first. */
} general;

/* Reads the two fields that name surfaces, and tells which are blank. */
static contact_status find_blanks(const ct_line *line, ct_row *row, bool blank[2]) {
  ct_row_start(row, line);
  for (int32_t s = 0; s < 2; s++) {
    TRY(ct_row_next(row));
    blank[s] = !*row->field;
  }
  return CONTACT_OK;
}

static contact_status read_inclusion(general *g, const ct_scope *scope, const ct_line *line) {
  ct_row row;
  ct_couple couple;
  bool blank[2];
  TRY(find_blanks(line, &row, blank));
  if (blank[0] && !blank[1]) {
    return UNSUPPORTED(row.place, "*CONTACT INCLUSIONS of every face against one surface is not "
                                  "supported; name both surfaces, or use ALL EXTERIOR");
  }
  if (blank[0]) {
    g->exterior = row.place;
    return ct_row_end(&row);
  }
  TRY(ct_read_couple(g->deck, scope, line, false, &couple));
  const int32_t a = couple.side[0].surface;
  const int32_t b = couple.side[1].surface;
  const uint64_t key = ct_pair_key(MIN(a, b), MAX(a, b));
  if (ct_lookup_get(&g->included, key) >= 0) return CONTACT_OK;
  RESERVE(g->deck->arena, g->inclusion, g->inclusions + 1);
  g->inclusion[g->inclusions] = couple;
  return ct_lookup_set(g->deck->arena, &g->included, key, g->inclusions++);
}

static contact_status read_inclusions(general *g, const ct_scope *scope, const ct_card *card) {
  TRY(ct_card_allow(card, "ALL EXTERIOR"));
  if (ct_card_value(card, "ALL EXTERIOR")) {
    REQUIRE_AT(&card->place, card->lines == 0, "*CONTACT INCLUSIONS, ALL EXTERIOR takes no lines");
    g->exterior = &card->place;
  }
  for (int32_t i = 0; i < card->lines; i++) TRY(read_inclusion(g, scope, &card->line[i]));
  return CONTACT_OK;
}

static contact_status read_assignment(general *g, const ct_line *line) {
  ct_row row;
  bool blank[2];
  int32_t index = 0;
  TRY(find_blanks(line, &row, blank));
  if (!blank[0] || !blank[1]) {
    return UNSUPPORTED(row.place, "*CONTACT PROPERTY ASSIGNMENT to named surfaces is not "
                                  "supported; give them a *CONTACT PAIR");
  }
  TRY(ct_row_next(&row));
  REQUIRE_AT(row.place, *row.field, "*CONTACT PROPERTY ASSIGNMENT names no interaction");
  TRY(ct_names_require(&g->reader->interactions, row.place, "interaction", row.field, &index));
  g->law = &g->reader->law[index];
  if (g->law->kind == CONTACT_TIED)
    return UNSUPPORTED(row.place, "*CONTACT with a TIED interaction is not supported; use *TIE");
  return ct_row_end(&row);
}

static contact_status read_card(void *reader, const ct_scope *scope, const ct_card *card) {
  general *g = reader;
  if (ct_card_is(card, "CONTACT")) {
    REQUIRE_AT(&card->place, !g->place, "*CONTACT is repeated; a model has one general contact");
    REQUIRE_AT(&card->place, card->lines == 0, "*CONTACT takes no lines");
    g->place = &card->place;
    return ct_card_allow(card, "OP");
  }
  REQUIRE_AT(&card->place, g->place, "*%s must follow a *CONTACT", card->keyword);
  if (ct_card_is(card, "CONTACT INCLUSIONS")) return read_inclusions(g, scope, card);
  TRY(ct_card_allow(card, ""));
  for (int32_t i = 0; i < card->lines; i++) TRY(read_assignment(g, &card->line[i]));
  return CONTACT_OK;
}

/* Faces are compared by their corners, since a surface may name one through a facet element. */
static contact_status add_faces(ct_arena *arena, const general *g, const ct_side *side,
                                ct_lookup *set) {
  TRY(ct_geometry_spend(&g->deck->geometry, g->place, side->faces.count));
  for (int32_t i = 0; i < side->faces.count; i++)
    TRY(ct_lookup_set(arena, set, ct_face_key(&g->deck->geometry, side->faces.item[i]), 0));
  return CONTACT_OK;
}

static bool has_face(const general *g, const ct_lookup *set, int32_t face) {
  return ct_lookup_get(set, ct_face_key(&g->deck->geometry, face)) >= 0;
}

static bool meets(const general *g, const ct_lookup *set, const ct_side *side) {
  for (int32_t i = 0; i < side->faces.count; i++) {
    if (has_face(g, set, side->faces.item[i])) return true;
  }
  return false;
}

/* Two surfaces that have a pair or a tie must not meet a second time. A surface that touches itself
 * yields to two others face by face; see ct_interface_yields. Elsewhere one of the two is left out:
 * the smaller is the less likely to touch anything else. This finds the faces that `own` so loses
 * beside `other`. */
static contact_status find_taken(ct_arena *arena, const general *g, const ct_side *own,
                                 const ct_side *other, ct_lookup *taken) {
  const ct_contact_reader *r = g->reader;
  ct_lookup here = {0};
  ct_lookup there = {0};
  TRY(add_faces(arena, g, own, &here));
  TRY(add_faces(arena, g, other, &there));
  for (const ct_couple *c = r->couple; c < r->couple + r->couples; c++) {
    if (own->surface == other->surface && !ct_is_self_contact(c->side)) continue;
    TRY(ct_geometry_spend(&g->deck->geometry, g->place,
                          (int64_t)c->side[0].faces.count + c->side[1].faces.count));
    const bool second =
        ct_side_area(g->deck, &c->side[1]) < (1 - 1e-6) * ct_side_area(g->deck, &c->side[0]);
    const ct_side *smaller = &c->side[second];
    if (!meets(g, &here, smaller) || !meets(g, &there, &c->side[!second])) continue;
    TRY(add_faces(arena, g, smaller, taken));
    ct_log_at(c->place, CONTACT_LOG_WARNING,
              "surface '%s' is left out of *CONTACT, so that nothing acts on it twice; if it "
              "touches another surface too, add a *CONTACT PAIR",
              smaller->group);
  }
  return CONTACT_OK;
}

/* Takes from a side what the pairs and the ties deal with; the rest becomes a group. */
static contact_status trim(const general *g, const ct_side *other, ct_side *side) {
  ct_deck *deck = g->deck;
  SCOPE(scratch, deck->arena->context);
  ct_lookup taken = {0};
  ct_indices rest = {0};
  TRY(find_taken(scratch, g, side, other, &taken));
  if (taken.count == 0) return CONTACT_OK;
  for (int32_t i = 0; i < side->faces.count; i++) {
    if (!has_face(g, &taken, side->faces.item[i]))
      TRY(ct_indices_add(deck->arena, &rest, side->faces.item[i]));
  }
  side->faces = rest;
  TRY(ct_deck_new_group(deck, side->group, g->place, &side->group));
  return ct_add_faces_to_mesh(&deck->geometry, &rest, side->group, deck->mesh);
}

static contact_status request(const general *g, const ct_couple *couple, const char *name) {
  ct_request interface;
  TRY(ct_start_interface(g->reader, couple, name, &interface));
  interface.interface.law = g->law;
  return ct_deck_request(g->deck, &interface);
}

static contact_status request_inclusion(const general *g, const ct_couple *given) {
  ct_couple couple = *given;
  const char *name = NULL;
  const int32_t sides = ct_is_self_contact(couple.side) ? 1 : 2;
  TRY(ct_couple_name(g->deck, given, &name));
  for (int32_t s = 0; s < sides && g->reader->couples > 0; s++) {
    TRY(trim(g, &given->side[!s], &couple.side[s]));
    if (couple.side[s].faces.count == 0) return CONTACT_OK;
  }
  return request(g, &couple, name);
}

/* Without a boundary, the interface yields to every other face by face. */
static contact_status request_exterior(const general *g) {
  const ct_side skin = {.surface = -1};
  return request(g, &(ct_couple){g->exterior, {skin, skin}}, "general");
}

contact_status ct_read_general_contact(ct_contact_reader *r) {
  general g = {.reader = r, .deck = r->deck};
  TRY(ct_geometry_visit(&r->deck->geometry,
                        "CONTACT|CONTACT INCLUSIONS|CONTACT PROPERTY ASSIGNMENT", read_card, &g));
  if (!g.place) return CONTACT_OK;
  REQUIRE_AT(g.place, g.exterior || g.inclusions > 0,
             "*CONTACT includes nothing; add *CONTACT INCLUSIONS, ALL EXTERIOR");
  ct_log_at(g.place, CONTACT_LOG_WARNING,
            "*CONTACT takes any initial overclosure as an interference fit; Abaqus/Standard would "
            "remove it without strain");
  if (g.exterior) return request_exterior(&g); /* Which holds every other inclusion. */
  for (int32_t i = 0; i < g.inclusions; i++) TRY(request_inclusion(&g, &g.inclusion[i]));
  return CONTACT_OK;
}
