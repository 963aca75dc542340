/* The key `solver`. The options are whatever the solver describes. */
#include "core/text.h"
#include "io/case/case.h"

static void destroy_options(void *options) { contact_options_destroy(options); }

static contact_status read_option(contact_options *options, const contact_option *option,
                                  const ct_node *node) {
  if (option->kind == CONTACT_OPTION_CHOICE) {
    const char *word = "";
    TRY(ct_read_text(node, &word));
    TRY_AT(&node->place, contact_options_choose(options, option->name, word));
    return CONTACT_OK;
  }
  bool flag = false;
  double value = 0;
  TRY(option->kind == CONTACT_OPTION_FLAG ? ct_read_flag(node, &flag)
                                          : ct_read_number(node, &value));
  TRY_AT(&node->place, contact_options_set(options, option->name, flag ? 1 : value));
  return CONTACT_OK;
}

/* When the file's solver is replaced, the file's options that the new one lacks are left out. */
static contact_status drop_foreign(const ct_reading *reading, ct_node *map) {
  const contact_options *options = reading->input->options;
  const ct_node given = *map;
  NEW(reading->scratch, map->items, given.count);
  map->count = 0;
  for (int32_t i = 0; i < given.count; i++) {
    const ct_node *entry = &given.items[i];
    if (entry->place.line == 0 || ct_same_keyword(entry->key, "name") ||
        !isnan(contact_options_value(options, entry->key))) {
      map->items[map->count++] = *entry;
    } else {
      contact_context_log(map->place.context, CONTACT_LOG_NOTE,
                          "solver '%s' has no option '%s', so that is left out",
                          contact_options_solver(options), entry->key);
    }
  }
  return CONTACT_OK;
}

static contact_status read_options(const ct_reading *reading, ct_node map, const ct_node *name) {
  contact_options *options = reading->input->options;
  if (reading->solver && name && !ct_same_keyword(name->text, reading->solver)) {
    TRY(drop_foreign(reading, &map));
  }
  int32_t count = 0;
  while (contact_options_describe(options, count)) count++;
  const char **keys = NULL;
  NEW(reading->scratch, keys, count + 2);
  keys[0] = "name";
  for (int32_t i = 0; i < count; i++) keys[i + 1] = contact_options_describe(options, i)->name;
  TRY(ct_check_keys(&map, keys));
  for (int32_t i = 0; i < count; i++) {
    const ct_node *node = ct_child(&map, keys[i + 1]);
    if (node) TRY(read_option(options, contact_options_describe(options, i), node));
  }
  return CONTACT_OK;
}

contact_status ct_case_options(ct_reading *reading, const ct_node *node) {
  contact_context *context = reading->kept->context;
  contact_options **options = &reading->input->options;
  if (node && node->kind == CT_EMPTY) node = NULL;
  const bool detailed = node && node->kind == CT_MAP;
  const ct_node *named = detailed ? ct_child(node, "name") : node;
  const char *name = NULL;
  TRY(ct_read_text(named, &name));
  if (named && !reading->solver) {
    TRY_AT(&named->place, contact_options_create(context, name, options));
  } else {
    TRY(contact_options_create(context, reading->solver, options));
  }
  return detailed ? read_options(reading, *node, named) : CONTACT_OK;
}

contact_status ct_case_solver(ct_reading *reading, const ct_node *node) {
  const contact_status status = ct_case_options(reading, node);
  TRY(ct_defer(reading->kept, destroy_options, reading->input->options));
  return status;
}
