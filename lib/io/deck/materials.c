/* Materials, sections, and what the types of elements say about the model. */
#include <inttypes.h>

#include "io/deck/deck.h"

/* Above this Poisson's ratio, cells other than simplices smooth their change of volume. */
static const double RUBBERY = 0.45;

typedef struct material {
  const ct_card *card;
  const ct_card *property[3]; /* In the order of PROPERTIES. */
} material;

enum { ELASTIC, DENSITY, EXPANSION };
static const char PROPERTIES[] = "ELASTIC|DENSITY|EXPANSION";

typedef struct material_reader {
  ct_deck *deck;
  ct_names names;
  material *material;
  double temperature; /* Of the whole model at all times; NaN if it varies, -inf if it has none. */
  bool *has_section;  /* For each element. */
} material_reader;

/* Where a code's plain element is not the textbook's. */
static void warn_of_dialect(ct_deck *deck, const ct_element_block *block) {
  const bool plane_stress = block->type.hypothesis == CONTACT_PLANE_STRESS;
  const bool bilinear = block->type.kind == CONTACT_QUA4 || block->type.kind == CONTACT_HEX8;
  const bool differs =
      deck->abaqus ? bilinear && !plane_stress && !*block->type.suffix : plane_stress;
  if (!differs) return;
  WARN_ONCE(
      deck, CT_SAID_DIALECT, &block->card->place, "%s: %s", ct_card_value(block->card, "TYPE"),
      deck->abaqus ? "the change of volume is integrated fully, not averaged as in Abaqus, so "
                     "a coarse mesh may be stiffer"
                   : "this is true plane stress; CalculiX solves a layer of solids, which may "
                     "be a little stiffer");
}

/* Both codes give these fewer points than full integration takes. */
static void warn_of_few_points(ct_deck *deck, const ct_element_block *block) {
  const int32_t kind = block->type.kind;
  const bool ring = kind == CONTACT_TRI3 && block->type.hypothesis == CONTACT_AXISYMMETRIC;
  if (!ring && kind != CONTACT_WEDGE6 && kind != CONTACT_WEDGE15) return;
  WARN_ONCE(deck, CT_SAID_FEW_POINTS, &block->card->place,
            "%s is integrated fully, but at fewer points in CalculiX and Abaqus, so a coarse mesh "
            "may be stiffer",
            ct_card_value(block->card, "TYPE"));
}

static void warn_of_rubber(ct_deck *deck, const ct_card *elastic, int32_t kind) {
  const bool simplex =
      kind == CONTACT_TRI3 || kind == CONTACT_TRI6 || kind == CONTACT_TET4 || kind == CONTACT_TET10;
  if (simplex || deck->hypothesis == CONTACT_PLANE_STRESS) return;
  WARN_ONCE(deck, CT_SAID_RUBBER, &elastic->place,
            "*ELASTIC has a Poisson's ratio above %g, so the elements smooth their change of "
            "volume; those of %s may lock, and be stiffer",
            RUBBERY, deck->abaqus ? "Abaqus" : "CalculiX");
}

static void warn_of_variant(ct_deck *deck, const ct_element_block *block) {
  static const struct {
    char letter;
    ct_remark remark;
    const char *text;
  } variants[] = {{'R', CT_SAID_REDUCED, "reduced integration is replaced by full integration"},
                  {'I', CT_SAID_INCOMPATIBLE, "incompatible modes are left out"},
                  {'H', CT_SAID_HYBRID, "the hybrid pressure is left out"},
                  {'M', CT_SAID_MODIFIED, "the modified element is replaced by the standard one"}};
  for (const char *letter = block->type.suffix; *letter; letter++) {
    for (int32_t v = 0; v < COUNT_OF(variants); v++) {
      if (ct_capital(*letter) != variants[v].letter) continue;
      WARN_ONCE(deck, variants[v].remark, &block->card->place,
                "%s: %s, so a coarse mesh may be stiffer", ct_card_value(block->card, "TYPE"),
                variants[v].text);
    }
  }
}

static contact_status find_hypothesis(ct_deck *deck) {
  const ct_geometry *g = &deck->geometry;
  const ct_element_block *first = NULL;
  for (const ct_element_block *block = g->block; block < g->block + g->blocks; block++) {
    const ct_place *place = &block->card->place;
    const char *type = ct_card_value(block->card, "TYPE");
    if (contact_cell_dimension((contact_cell)block->type.kind) < deck->dimension) {
      if (!ct_deck_first(deck, CT_SAID_LEFT_OUT)) continue;
      ct_log_at(place, CONTACT_LOG_NOTE, "elements such as %s only mark boundaries", type);
      continue;
    }
    if (block->type.hypothesis < 0) {
      return UNSUPPORTED(place, "*ELEMENT, TYPE=%s is not supported; use C3D, CPS, CPE or CAX",
                         type);
    }
    if (!first) first = block;
    if (block->type.hypothesis != first->type.hypothesis) {
      return UNSUPPORTED(place, "*ELEMENT, TYPE=%s is not supported in one model with %s", type,
                         ct_card_value(first->card, "TYPE"));
    }
    deck->hypothesis = (contact_hypothesis)block->type.hypothesis;
    warn_of_variant(deck, block);
    warn_of_dialect(deck, block);
    warn_of_few_points(deck, block);
  }
  return CONTACT_OK;
}

static contact_status read_material(void *reader, const ct_scope *scope, const ct_card *card) {
  (void)scope;
  material_reader *r = reader;
  const int32_t property = ct_word_index(PROPERTIES, card->keyword);
  const char *name = NULL;
  int32_t index = 0;
  if (property >= 0) {
    REQUIRE_AT(&card->place, r->names.count > 0, "*%s must follow a *MATERIAL", card->keyword);
    material *m = &r->material[r->names.count - 1];
    REQUIRE_AT(&card->place, !m->property[property], "the material has *%s twice", card->keyword);
    m->property[property] = card;
    return CONTACT_OK;
  }
  TRY(ct_card_allow(card, "NAME"));
  TRY(ct_card_require(card, "NAME", &name));
  TRY(ct_names_define(r->deck->arena, &r->names, &card->place, "material", name, &index));
  RESERVE(r->deck->arena, r->material, index + 1);
  r->material[index] = (material){.card = card};
  return CONTACT_OK;
}

/* Reads `count` constants from rows that each end in a temperature. */
static contact_status read_constants(const material_reader *r, const ct_card *card, int32_t count,
                                     double *constants) {
  int32_t type = 0;
  double before[3] = {0};
  TRY(ct_card_choice(card, "TYPE", "ISO|ISOTROPIC", &type));
  TRY(ct_card_allow(card, ct_card_is(card, "EXPANSION") ? "TYPE|ZERO" : "TYPE|MODULI"));
  REQUIRE_AT(&card->place, card->lines > 0, "*%s has no data", card->keyword);
  TRY(ct_geometry_spend(&r->deck->geometry, &card->place, card->lines));
  for (int32_t i = 0; i < card->lines; i++) {
    const ct_place *place = &card->line[i].place;
    double row[3] = {0};
    TRY(ct_line_reals(&card->line[i], count + 1, row));
    REQUIRE_AT(place, i == 0 || row[count] > before[count], "the temperatures must rise");
    const double share = (r->temperature - before[count]) / (row[count] - before[count]);
    for (int32_t k = 0; k < count; k++) {
      if (i > 0 && row[k] != before[k] && isnan(r->temperature)) {
        return UNSUPPORTED(place, "*%s that depends on a varying temperature is not supported",
                           card->keyword);
      }
      constants[k] =
          i == 0 ? row[k] : constants[k] + (row[k] - before[k]) * fmin(fmax(share, 0), 1);
    }
    COPY(before, row, 3);
  }
  if (card->lines > 1 && isinf(r->temperature)) {
    WARN_ONCE(r->deck, CT_SAID_TABLE, &card->place,
              "without *INITIAL CONDITIONS, the first line of the table of *%s holds, as in "
              "CalculiX; Abaqus would take it at 0",
              card->keyword);
  }
  return CONTACT_OK;
}

static contact_status read_thickness(ct_deck *deck, const ct_card *card) {
  double thickness = 0;
  REQUIRE_AT(&card->place, card->lines <= 1, "*SOLID SECTION takes one line of data");
  if (card->lines) TRY(ct_line_reals(card->line, 1, &thickness));
  if (deck->hypothesis > CONTACT_PLANE_STRESS) return CONTACT_OK;
  REQUIRE_AT(&card->place, thickness >= 0, "the thickness is negative");
  if (thickness == 0) thickness = 1;
  if (deck->thickness != 0 && deck->thickness != thickness) {
    return UNSUPPORTED(&card->place,
                       "*SOLID SECTION has the thickness %g, and another has %g; "
                       "only one thickness is supported",
                       thickness, deck->thickness);
  }
  deck->thickness = thickness;
  return CONTACT_OK;
}

static contact_status request_material(const material_reader *r, const material *m,
                                       const char *region, double *poisson, double *density) {
  double elastic[2] = {0};
  double expansion = 0;
  REQUIRE_AT(&m->card->place, m->property[ELASTIC], "the material has no *ELASTIC");
  TRY(read_constants(r, m->property[ELASTIC], 2, elastic));
  *poisson = elastic[1];
  if (m->property[EXPANSION] && r->deck->heated) {
    TRY(read_constants(r, m->property[EXPANSION], 1, &expansion));
  }
  if (m->property[DENSITY]) TRY(read_constants(r, m->property[DENSITY], 1, density));
  ct_request request = {.kind = CT_ADD_MATERIAL, .place = &m->property[ELASTIC]->place};
  request.material = CONTACT_STRUCT(contact_material, .region = region, .young = elastic[0],
                                    .poisson = elastic[1], .expansion = expansion);
  return ct_deck_request(r->deck, &request);
}

static contact_status read_section(void *reader, const ct_scope *scope, const ct_card *card) {
  material_reader *r = reader;
  ct_geometry *g = &r->deck->geometry;
  const char *name = NULL;
  ct_selection elements;
  int32_t index = 0;
  double poisson = 0;
  double density = NAN;
  TRY(ct_card_allow(card, "ELSET|MATERIAL|ORIENTATION|CONTROLS|STACK DIRECTION|OFFSET"));
  TRY(ct_card_require(card, "MATERIAL", &name));
  TRY(ct_names_require(&r->names, &card->place, "material", name, &index));
  TRY(ct_card_require(card, "ELSET", &name));
  TRY(ct_select(g, scope, &card->place, CT_ELEMENT_SET, name, &elements));
  REQUIRE_AT(&card->place, elements.set >= 0, "there is no element set '%s'", name);
  if (elements.count == 0) return CONTACT_OK;
  TRY(request_material(r, &r->material[index], g->set[CT_ELEMENT_SET][elements.set].group, &poisson,
                       &density));
  for (int32_t i = 0; i < elements.count; i++) {
    const int32_t e = ct_selected(g, CT_ELEMENT_SET, &elements, i);
    if (!ct_is_solid(g, e)) {
      return UNSUPPORTED(&card->place,
                         "*SOLID SECTION is not supported on element %" PRId64
                         ", which has fewer dimensions than the solids",
                         g->draft->elements[e].label);
    }
    if (poisson > RUBBERY)
      warn_of_rubber(r->deck, r->material[index].property[ELASTIC], g->draft->elements[e].kind);
    r->has_section[e] = true;
    r->deck->density[e] = density;
  }
  return read_thickness(r->deck, card);
}

static double steady_temperature(const ct_deck *deck) {
  if (!deck->abaqus && !deck->heated && !deck->has_initial) return -INFINITY;
  double temperature = NAN;
  for (int32_t node = 0; !deck->heated && node < contact_mesh_nodes(deck->mesh); node++) {
    if (!deck->attached[node]) continue;
    if (!isnan(temperature) && temperature != deck->initial_temperature[node]) return NAN;
    temperature = deck->initial_temperature[node];
  }
  return temperature;
}

contact_status ct_deck_read_materials(ct_deck *deck) {
  ct_geometry *g = &deck->geometry;
  material_reader r = {.deck = deck, .temperature = steady_temperature(deck)};
  NEW(deck->arena, r.has_section, g->draft->element_count);
  NEW(deck->arena, deck->density, g->draft->element_count);
  TRY(find_hypothesis(deck));
  TRY(ct_geometry_visit(g, "MATERIAL|ELASTIC|DENSITY|EXPANSION", read_material, &r));
  TRY(ct_geometry_visit(g, "SOLID SECTION", read_section, &r));
  for (int32_t e = 0; e < g->draft->element_count; e++) {
    const ct_draft_element *element = &g->draft->elements[e];
    const ct_place place = {deck->arena->context, element->path, element->line};
    REQUIRE_AT(&place, r.has_section[e] || !ct_is_solid(g, e),
               "element %" PRId64 " is in no *SOLID SECTION", element->label);
  }
  return CONTACT_OK;
}
