#include "io/deck/read.h"

#include "core/text.h"
#include "io/deck/deck.h"
#include "io/text/encoding.h"

bool ct_is_deck(const char *path) {
  const char *dot = strrchr(path, '.');
  return dot && ct_same_name(dot, ".inp");
}

static void destroy_mesh(void *mesh) { contact_mesh_destroy(*(contact_mesh **)mesh); }

static contact_status read_mesh(ct_deck *deck, contact_mesh **mesh) {
  const ct_draft *draft = deck->geometry.draft;
  TRY(ct_defer(deck->kept, destroy_mesh, mesh));
  TRY(ct_geometry_read(&deck->geometry, mesh));
  deck->mesh = *mesh;
  deck->dimension = draft->dimension;
  NEW(deck->arena, deck->attached, draft->node_count);
  for (int32_t c = 0; c < contact_mesh_cells(*mesh); c++) {
    contact_cell kind = CONTACT_TRI3;
    const int32_t *nodes = contact_mesh_cell(*mesh, c, &kind);
    for (int32_t i = 0; i < contact_cell_nodes(kind); i++) deck->attached[nodes[i]] = true;
  }
  return CONTACT_OK;
}

static contact_status read_title(const ct_deck *deck, const char **title) {
  const ct_cards *cards = &deck->geometry.cards;
  for (const ct_card *card = cards->card; card < cards->card + cards->count; card++) {
    if (ct_card_is(card, "HEADING") && card->lines > 0) {
      return ct_format(deck->kept, title, "%s", card->line->text);
    }
  }
  return CONTACT_OK;
}

contact_status ct_deck_read(ct_arena *kept, const char *path, contact_case *input) {
  static contact_status (*const topics[])(ct_deck *) = {
      ct_deck_read_amplitudes,        ct_deck_read_steps,       ct_deck_read_initial_temperatures,
      ct_deck_read_materials,         ct_deck_read_transforms,  ct_deck_read_equations,
      ct_deck_read_supports,          ct_deck_read_nodal_loads, ct_deck_read_temperatures,
      ct_deck_read_distributed_loads, ct_deck_read_contacts};
  SCOPE(scratch, kept->context);
  ct_draft draft = {.arena = scratch, .place = {kept->context, path, 0}};
  ct_deck deck = {.geometry = {.arena = scratch, .draft = &draft, .whole = true},
                  .arena = scratch,
                  .kept = kept};
  ct_bytes text = {0};
  TRY(ct_load(scratch, path, INT64_MAX, &text));
  TRY(ct_decode_wide(scratch, &text));
  TRY(ct_cards_read(scratch, path, text, &deck.geometry.cards));
  TRY(ct_deck_check_keywords(&deck));
  TRY(ct_deck_find_dialect(&deck));
  TRY(read_title(&deck, &input->title));
  TRY(read_mesh(&deck, &input->mesh));
  for (int32_t i = 0; i < COUNT_OF(topics); i++) TRY(topics[i](&deck));
  return ct_deck_make_model(&deck, &input->model);
}
