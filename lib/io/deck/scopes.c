/* *PART and *INSTANCE: which cards belong to each scope, and the limit on repeating them. */
#include "io/deck/geometry.h"

enum { FREE_WORK = 5000000, WORK_PER_LINE = 500, MOST_INSTANCES = 10000 };

contact_status ct_geometry_spend(ct_geometry *g, const ct_place *place, int64_t amount) {
  g->work -= amount;
  REQUIRE_AT(place, g->work >= 0,
             "instances, sets and steps repeat each line more often than the limit of %d times",
             WORK_PER_LINE);
  return CONTACT_OK;
}

static bool opens_scope(const ct_card *card) { return ct_card_is(card, "PART|INSTANCE"); }
static bool closes_scope(const ct_card *card) { return ct_card_is(card, "END PART|END INSTANCE"); }

static contact_status visit_inside(ct_geometry *g, const ct_scope *scope, const ct_card *opening,
                                   const char *keywords, ct_card_visitor *visit, void *reader) {
  for (const ct_card *card = opening + 1; !closes_scope(card); card++) {
    const bool wanted = ct_card_is(card, keywords);
    TRY(ct_geometry_spend(g, &card->place, wanted ? 1 + card->lines : 1));
    if (wanted) TRY(visit(reader, scope, card));
  }
  return CONTACT_OK;
}

contact_status ct_scope_visit(ct_geometry *g, const ct_scope *scope, const char *keywords,
                              ct_card_visitor *visit, void *reader) {
  if (scope->instance) {
    TRY(visit_inside(g, scope, scope->part, keywords, visit, reader));
    return visit_inside(g, scope, scope->instance, keywords, visit, reader);
  }
  bool inside = false;
  for (int32_t c = 0; c < g->cards.count; c++) {
    const ct_card *card = &g->cards.card[c];
    if (g->instances.count > 0) inside = inside ? !closes_scope(card) : opens_scope(card);
    if (!inside && ct_card_is(card, keywords)) TRY(visit(reader, scope, card));
  }
  return CONTACT_OK;
}

contact_status ct_geometry_visit(ct_geometry *g, const char *keywords, ct_card_visitor *visit,
                                 void *reader) {
  for (int32_t s = 1; s <= g->instances.count; s++) {
    TRY(ct_scope_visit(g, &g->scope[s], keywords, visit, reader));
  }
  return ct_scope_visit(g, &g->scope[0], keywords, visit, reader);
}

typedef struct part_list {
  ct_names names;
  ct_indices cards;
} part_list;

static contact_status open_scope(ct_geometry *g, part_list *parts, const ct_card *card) {
  const bool is_part = ct_card_is(card, "PART");
  const char *name = NULL;
  int32_t index = 0;
  int32_t part = 0;
  TRY(ct_card_allow(card, is_part ? "NAME" : "NAME|PART"));
  TRY(ct_card_require(card, "NAME", &name));
  if (is_part) {
    TRY(ct_names_define(g->arena, &parts->names, &card->place, "part", name, &index));
    return ct_indices_add(g->arena, &parts->cards, (int32_t)(card - g->cards.card));
  }
  REQUIRE_AT(&card->place, g->instances.count < MOST_INSTANCES,
             "there are more instances than the limit of %d", MOST_INSTANCES);
  TRY(ct_names_define(g->arena, &g->instances, &card->place, "instance", name, &index));
  TRY(ct_card_require(card, "PART", &name));
  TRY(ct_names_require(&parts->names, &card->place, "part", name, &part));
  RESERVE(g->arena, g->scope, index + 2);
  g->scope[index + 1] = (ct_scope){
      .number = index + 1, .part = &g->cards.card[parts->cards.item[part]], .instance = card};
  return CONTACT_OK;
}

contact_status ct_find_scopes(ct_geometry *g) {
  part_list parts = {0};
  const ct_card *open = NULL;
  g->work = FREE_WORK + WORK_PER_LINE * ((int64_t)g->cards.count + g->cards.lines);
  RESERVE(g->arena, g->scope, 1);
  RESERVE(g->arena, parts.cards.item, 1);
  g->scope[0] = (ct_scope){0};
  for (int32_t c = 0; c < g->cards.count; c++) {
    const ct_card *card = &g->cards.card[c];
    if (ct_card_is(card, "NGEN|NFILL|NCOPY|NMAP|ELGEN|ELCOPY|IMPORT|IMPERFECTION|PARAMETER|"
                         "SYMMETRIC MODEL GENERATION")) {
      return UNSUPPORTED(&card->place, "*%s is not supported; write out the nodes and elements",
                         card->keyword);
    }
    if (ct_card_is(card, "ASSEMBLY")) g->assembly = ct_card_value(card, "NAME");
    if (open && (opens_scope(card) || ct_card_is(card, "STEP"))) break;
    if (opens_scope(card)) {
      TRY(open_scope(g, &parts, card));
      open = card;
    } else if (closes_scope(card)) {
      REQUIRE_AT(&card->place, open && ct_card_is(open, "PART") == ct_card_is(card, "END PART"),
                 "*%s has nothing to end", card->keyword);
      open = NULL;
    }
  }
  REQUIRE_AT(&open->place, !open, "*%s lacks its *END %s", open->keyword, open->keyword);
  if (parts.names.count <= 1 || g->instances.count > 0) return CONTACT_OK;
  return FAIL_AT(&g->cards.card[parts.cards.item[0]].place, CONTACT_ERROR_INPUT,
                 "no part is placed; add an *ASSEMBLY with an *INSTANCE of each");
}
