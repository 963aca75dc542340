/* From a line that names two surfaces to a named interface, for pairs, ties and general contact. */
#include "core/text.h"
#include "io/deck/contacts.h"

contact_status ct_claim_interface_name(ct_contact_reader *r, const char **name) {
  int32_t index = 0;
  while (ct_names_find(&r->names, *name) >= 0) {
    TRY(ct_format(r->deck->arena, name, "%s-%d", *name, r->names.count + 1));
  }
  return ct_names_add(r->deck->arena, &r->names, *name, &index);
}

contact_status ct_read_couple(ct_deck *deck, const ct_scope *scope, const ct_line *line,
                              bool by_nodes, ct_couple *couple) {
  ct_row row;
  ct_row_start(&row, line);
  couple->place = row.place;
  TRY(ct_row_next(&row));
  REQUIRE_AT(row.place, *row.field, "the first surface is missing");
  TRY(ct_side_find(deck, scope, row.place, row.field, by_nodes, &couple->side[0]));
  couple->side[1] = couple->side[0];
  TRY(ct_row_next(&row));
  if (*row.field) TRY(ct_side_find(deck, scope, row.place, row.field, false, &couple->side[1]));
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
  TRY(ct_claim_interface_name(r, &name));
  *request = (ct_request){.kind = CT_ADD_INTERFACE, .place = couple->place};
  request->interface =
      CONTACT_STRUCT(contact_interface, .name = name, .boundary = lists[0] ? lists : NULL,
                     .against = itself ? NULL : lists + 2, .itself = itself);
  return CONTACT_OK;
}
