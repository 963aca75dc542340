/* The keys `supports` and `loads`. */
#include "core/text.h"
#include "io/case/case.h"

/* Where an entry acts: on each of some groups, at a point, or everywhere. */
typedef struct target {
  const ct_node *groups; /* NULL for a point, or everywhere. */
  int32_t count;         /* At least 1. */
  double point[3];
} target;

/* A `point` is given by its coordinates, or by the name of a group. */
static contact_status read_target(const ct_reading *reading, const ct_node *node, target *where) {
  *where = (target){.count = 1};
  if (!node) return CONTACT_OK;
  if (ct_same_keyword(node->key, "point") && node->kind != CT_TEXT) {
    return ct_read_vector(node, reading->dimension, where->point);
  }
  *where = (target){.groups = node, .count = ct_entry_count(node)};
  REQUIRE_AT(&node->place, where->count > 0, "'%s' is empty; name a group", node->key);
  return CONTACT_OK;
}

static contact_status read_group(const ct_reading *reading, const target *where, int32_t index,
                                 const char **name) {
  return where->groups ? ct_case_group(reading, ct_entry(where->groups, index), name) : CONTACT_OK;
}

contact_status ct_case_support(ct_reading *reading, const ct_node *entry) {
  static const char *const components[] = {
      [CONTACT_X] = "ux", [CONTACT_Y] = "uy", [CONTACT_Z] = "uz", [CONTACT_NORMAL] = "un"};
  contact_support support = {.size = sizeof support};
  const ct_node *place = NULL;
  int32_t which = 0;
  target where = {0};
  TRY(ct_check_keys(entry, WORDS("boundary", "point", "ux", "uy", "uz", "un", "amplitude")));
  TRY(ct_one_of(entry, WORDS("boundary", "point"), &which, &place));
  TRY(read_target(reading, place, &where));
  COPY(support.point, where.point, 3);
  TRY(ct_case_amplitude(reading, entry, &support.amplitude));
  bool holds = false;
  for (int32_t k = 0; k < COUNT_OF(components); k++) {
    const ct_node *value = ct_child(entry, components[k]);
    if (!value) continue;
    holds = true;
    support.direction = (contact_direction)k;
    TRY(ct_read_field(reading->kept, value, &support.displacement));
    for (int32_t i = 0; i < where.count; i++) {
      TRY(read_group(reading, &where, i, &support.boundary));
      TRY_AT(&entry->place, contact_model_add_support(reading->input->model, &support));
    }
  }
  REQUIRE_AT(&entry->place, holds, "this support holds nothing; add ux, uy, uz or un");
  return CONTACT_OK;
}

static const struct load_form {
  const char *key, *place;
  contact_load_kind kind;
  bool vector, everywhere;
} forms[] = {{"pressure", "boundary", CONTACT_PRESSURE, false, false},
             {"traction", "boundary", CONTACT_TRACTION, true, false},
             {"body_force", "region", CONTACT_BODY_FORCE, true, true},
             {"temperature", "region", CONTACT_TEMPERATURE, false, true},
             {"force", "point", CONTACT_POINT_FORCE, true, false}};

static contact_status add_load(ct_reading *reading, const ct_node *entry,
                               const struct load_form *form) {
  for (int32_t i = 0; i < COUNT_OF(forms); i++) {
    REQUIRE_AT(&entry->place,
               !ct_child(entry, forms[i].place) || !strcmp(forms[i].place, form->place),
               "'%s' acts on a '%s', not on a '%s', which takes a '%s'", form->key, form->place,
               forms[i].place, forms[i].key);
  }
  if (!form->everywhere) TRY(ct_require_keys(entry, WORDS(form->place)));
  contact_load load = {.size = sizeof load, .kind = form->kind};
  target where = {0};
  const ct_node *value = ct_child(entry, form->key);
  TRY(read_target(reading, ct_child(entry, form->place), &where));
  COPY(load.point, where.point, 3);
  TRY(ct_case_amplitude(reading, entry, &load.amplitude));
  TRY(form->vector ? ct_read_fields(reading->kept, value, reading->dimension, load.value)
                   : ct_read_field(reading->kept, value, load.value));
  const char **names = NULL;
  NEW(reading->kept, names, where.count + 1);
  for (int32_t i = 0; i < where.count; i++) TRY(read_group(reading, &where, i, &names[i]));
  if (where.groups) load.groups = names;
  TRY_AT(&entry->place, contact_model_add_load(reading->input->model, &load));
  return CONTACT_OK;
}

contact_status ct_case_load(ct_reading *reading, const ct_node *entry) {
  TRY(ct_check_keys(entry, WORDS("boundary", "region", "point", "pressure", "traction",
                                 "body_force", "force", "temperature", "amplitude")));
  bool acts = false;
  for (const struct load_form *form = forms; form < forms + COUNT_OF(forms); form++) {
    if (!ct_child(entry, form->key)) continue;
    acts = true;
    TRY(add_load(reading, entry, form));
  }
  REQUIRE_AT(&entry->place, acts,
             "this load has no value; add pressure, traction, body_force, force or temperature");
  return CONTACT_OK;
}
