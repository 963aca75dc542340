#include "io/case/case.h"

#include "core/text.h"
#include "io/deck/read.h"

enum { MOST_ENTRIES = 10000 };

static contact_status read_version(ct_reading *reading, const ct_node *node) {
  (void)reading;
  int32_t version = 0;
  TRY(ct_read_count(node, &version));
  if (version == 1) return CONTACT_OK;
  return FAIL_AT(&node->place, CONTACT_ERROR_UNSUPPORTED,
                 "version %d of the case file is not supported; this libcontact reads version 1",
                 version);
}

static contact_status read_title(ct_reading *reading, const ct_node *node) {
  const char *title = "";
  if (node->kind != CT_TEXT) TRY(ct_read_text(node, &title));
  return ct_format(reading->kept, &reading->input->title, "%s", node->text);
}

static contact_status read_output(ct_reading *reading, const ct_node *node) {
  int32_t fields = CONTACT_FIELDS_ALL;
  bool report = true;
  TRY(ct_check_keys(node, WORDS("fields", "report")));
  TRY(ct_read_flag(ct_child(node, "report"), &report));
  TRY(ct_read_keyword(ct_child(node, "fields"), WORDS("all", "last", "none"), &fields));
  reading->input->fields = (contact_field_output)fields;
  reading->input->no_report = !report;
  return CONTACT_OK;
}

static void destroy_model(void *model) { contact_model_destroy(model); }

static contact_status read_model(ct_reading *reading, const ct_node *node) {
  const ct_place *place = node ? &node->place : &reading->root->place;
  REQUIRE_AT(place, node || reading->dimension == 3,
             "the case lacks the key 'model'; use plane_strain, plane_stress or axisymmetric");
  int32_t hypothesis = CONTACT_3D;
  TRY(ct_read_keyword(node, WORDS("plane_strain", "plane_stress", "axisymmetric", "3d"),
                      &hypothesis));
  contact_case *input = reading->input;
  TRY_AT(place, contact_model_create(input->mesh, (contact_hypothesis)hypothesis, &input->model));
  return ct_defer(reading->kept, destroy_model, input->model);
}

static contact_status read_thickness(ct_reading *reading, const ct_node *node) {
  double thickness = 0;
  TRY(ct_read_number(node, &thickness));
  TRY_AT(&node->place, contact_model_set_thickness(reading->input->model, thickness));
  return CONTACT_OK;
}

static contact_status read_probes(ct_reading *reading, const ct_node *node) {
  REQUIRE_AT(&node->place, node->kind == CT_MAP || ct_entry_count(node) == 0,
             "'probes' takes names with points, as in 'A: [0, 0]'");
  for (int32_t i = 0; i < node->count; i++) {
    const ct_node *probe = &node->items[i];
    double point[3] = {0};
    if (probe->merged && ct_child(node, probe->key) != probe) continue;
    TRY(ct_read_vector(probe, reading->dimension, point));
    TRY_AT(&probe->place, contact_model_add_probe(reading->input->model, probe->key, point));
  }
  return CONTACT_OK;
}

typedef enum calling { IF_GIVEN, ALWAYS, FOR_EACH_ENTRY } calling;

/* In the order of reading: what is quick to check, the mesh, then what stands on it. */
static const struct topic {
  const char *key;
  contact_status (*read)(ct_reading *reading, const ct_node *node);
  calling when;
} topics[] = {{"version", read_version, IF_GIVEN},
              {"title", read_title, IF_GIVEN},
              {"output", read_output, IF_GIVEN},
              {"solver", ct_case_solver, ALWAYS},
              {"mesh", ct_case_mesh, ALWAYS},
              {"model", read_model, ALWAYS},
              {"formulation", ct_case_formulation, IF_GIVEN},
              {"error", ct_case_error, IF_GIVEN},
              {"thickness", read_thickness, IF_GIVEN},
              {"time", ct_case_time, IF_GIVEN},
              {"materials", ct_case_material, FOR_EACH_ENTRY},
              {"supports", ct_case_support, FOR_EACH_ENTRY},
              {"loads", ct_case_load, FOR_EACH_ENTRY},
              {"contacts", ct_case_contact, FOR_EACH_ENTRY},
              {"probes", read_probes, IF_GIVEN}};

static contact_status read_topic(ct_reading *reading, const struct topic *topic) {
  const ct_node *node = ct_child(reading->root, topic->key);
  if (node) {
    REQUIRE_AT(&node->place, node->count <= MOST_ENTRIES,
               "'%s' has more entries than the limit of %d", node->key, MOST_ENTRIES);
  }
  if (topic->when == ALWAYS) return topic->read(reading, node);
  if (!node || node->kind == CT_EMPTY) return CONTACT_OK;
  if (topic->when == IF_GIVEN) return topic->read(reading, node);
  for (int32_t i = 0; i < ct_entry_count(node); i++) TRY(topic->read(reading, ct_entry(node, i)));
  return CONTACT_OK;
}

static contact_status read_topics(ct_reading *reading) {
  const char *keys[COUNT_OF(topics) + 1] = {0};
  for (int32_t i = 0; i < COUNT_OF(topics); i++) keys[i] = topics[i].key;
  TRY(read_topic(reading, &topics[0])); /* The version first: a later one may have other keys. */
  TRY(ct_check_keys(reading->root, keys));
  TRY(ct_require_keys(reading->root, WORDS("mesh", "materials")));
  for (int32_t i = 1; i < COUNT_OF(topics); i++) TRY(read_topic(reading, &topics[i]));
  return CONTACT_OK;
}

static contact_status read_only(ct_reading *reading, const char *const *keys) {
  for (const struct topic *topic = topics; topic < topics + COUNT_OF(topics); topic++) {
    for (const char *const *key = keys; *key; key++) {
      if (strcmp(topic->key, *key) == 0) TRY(read_topic(reading, topic));
    }
  }
  return CONTACT_OK;
}

/* A deck holds the whole model, so the settings can only add what it does not say. */
static contact_status read_deck(ct_reading *reading, const char *path) {
  TRY(ct_check_keys(reading->root, WORDS("solver", "output", "formulation", "error")));
  TRY(read_only(reading, WORDS("solver", "output")));
  TRY(ct_deck_read(reading->kept, path, reading->input));
  return read_only(reading, WORDS("formulation", "error"));
}

contact_status contact_case_read(contact_context *context, const char *path,
                                 const contact_overrides *overrides, contact_case **out) {
  BEGIN_CREATE(context, out);
  REQUIRE(context, path, "the path of the case is NULL");
  contact_overrides changes = {0};
  if (overrides) TRY(ct_struct_read(context, "overrides", overrides, &changes, sizeof changes));
  SCOPE(kept, context);
  SCOPE(scratch, context);
  ct_node root = {.kind = CT_MAP, .place = {context, path, 0}, .key = "", .text = ""};
  if (!ct_is_deck(path)) TRY(ct_tree_read(scratch, path, &root));
  REQUIRE_AT(&root.place, root.kind != CT_EMPTY, "the file is empty");
  REQUIRE_AT(&root.place, root.kind == CT_MAP,
             "this is not a case file, which holds keys such as 'mesh: ...' in YAML or JSON");
  for (const char *const *setting = changes.settings; setting && *setting; setting++) {
    TRY(ct_tree_set(scratch, &root, *setting));
  }
  ct_reading reading = {.kept = kept, .scratch = scratch, .root = &root, .solver = changes.solver};
  NEW(kept, reading.input, 1);
  reading.input->title = "";
  TRY(ct_is_deck(path) ? read_deck(&reading, path) : read_topics(&reading));
  reading.input->arena = ct_arena_move(kept);
  *out = reading.input;
  return CONTACT_OK;
}

void contact_case_destroy(contact_case *input) {
  if (input) ct_arena_close(&input->arena);
}

contact_model *contact_case_model(contact_case *input) { return input ? input->model : NULL; }

contact_options *contact_case_options(contact_case *input) { return input ? input->options : NULL; }

const char *contact_case_title(const contact_case *input) { return input ? input->title : ""; }

int32_t contact_case_no_report(const contact_case *input) { return input && input->no_report; }

contact_field_output contact_case_fields(const contact_case *input) {
  return input ? input->fields : CONTACT_FIELDS_ALL;
}
