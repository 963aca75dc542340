/* The key `contacts`. */
#include "core/text.h"
#include "io/case/case.h"

static const struct shape_form {
  contact_shape shape;
  const char *point, *direction, *radius; /* Their keys, or NULL. */
} forms[] = {{CONTACT_SHAPE_PLANE, "point", "normal", NULL},
             {CONTACT_SHAPE_SPHERE, "center", NULL, "radius"},
             {CONTACT_SHAPE_SPHERE, "center", NULL, "radius"},
             {CONTACT_SHAPE_CYLINDER, "point", "axis", "radius"}};

static contact_status read_shape(const ct_node *node, const struct shape_form *form,
                                 int32_t dimension, contact_obstacle *obstacle) {
  const char *keys[5] = {form->point};
  int32_t count = 1;
  if (form->direction) keys[count++] = form->direction;
  if (form->radius) keys[count++] = form->radius;
  keys[count] = "hollow";
  TRY(ct_check_keys(node, keys));
  keys[count] = NULL;
  TRY(ct_require_keys(node, keys));
  obstacle->shape = form->shape;
  TRY(ct_read_vector(ct_child(node, form->point), dimension, obstacle->point));
  if (form->direction) {
    TRY(ct_read_vector(ct_child(node, form->direction), dimension, obstacle->direction));
  }
  return form->radius ? ct_read_number(ct_child(node, form->radius), &obstacle->radius)
                      : CONTACT_OK;
}

/* `hollow` may stand in the contact, in its obstacle or in the shape, but once. */
static contact_status read_hollow(const ct_node *const levels[3], contact_obstacle *obstacle) {
  const ct_node *given = NULL;
  for (int32_t i = 0; i < 3; i++) {
    const ct_node *node = ct_child(levels[i], "hollow");
    if (!node) continue;
    REQUIRE_AT(&node->place, !given, "the key 'hollow' is repeated; keep one");
    given = node;
  }
  bool hollow = false;
  TRY(ct_read_flag(given, &hollow));
  REQUIRE_AT(&levels[2]->place, !hollow || obstacle->shape != CONTACT_SHAPE_PLANE,
             "a plane cannot be hollow; turn its normal round instead");
  obstacle->hollow = hollow;
  return CONTACT_OK;
}

static contact_status read_obstacle(const ct_reading *reading, const ct_node *entry,
                                    const ct_node *node, contact_obstacle *obstacle) {
  const ct_node *shape = NULL;
  int32_t which = 0;
  TRY(ct_check_keys(node, WORDS("plane", "circle", "sphere", "cylinder", "hollow")));
  TRY(ct_one_of(node, WORDS("plane", "circle", "sphere", "cylinder"), &which, &shape));
  REQUIRE_AT(&shape->place, reading->dimension == 2 || !ct_child(node, "circle"),
             "a circle is for 2D models; use a sphere or a cylinder");
  REQUIRE_AT(&shape->place, reading->dimension == 3 || !ct_child(node, "cylinder"),
             "a cylinder is for 3D models; use a circle");
  TRY(read_shape(shape, &forms[which], reading->dimension, obstacle));
  return read_hollow((const ct_node *const[]){entry, node, shape}, obstacle);
}

static contact_status read_compliance(const ct_node *node, contact_law *law) {
  if (!node) return CONTACT_OK;
  law->exponent = 1;
  TRY(ct_check_keys(node, WORDS("stiffness", "exponent")));
  TRY(ct_require_keys(node, WORDS("stiffness")));
  TRY(ct_read_number(ct_child(node, "stiffness"), &law->stiffness));
  TRY(ct_read_number(ct_child(node, "exponent"), &law->exponent));
  REQUIRE_AT(&node->place, law->stiffness > 0 && law->exponent > 0,
             "the stiffness and the exponent of 'compliance' must be positive");
  return CONTACT_OK;
}

static contact_status read_law(const ct_node *entry, contact_law *law) {
  const ct_node *tresca = ct_child(entry, "tresca");
  bool tied = false;
  TRY(ct_read_number(ct_child(entry, "friction"), &law->friction));
  TRY(ct_read_number(tresca, &law->shear_bound));
  TRY(ct_read_flag(ct_child(entry, "tied"), &tied));
  REQUIRE_AT(&entry->place, (law->friction != 0) + (tresca != NULL) + tied <= 1,
             "a contact has one law; keep one of friction, tresca and tied");
  if (law->friction != 0) law->kind = CONTACT_COULOMB;
  if (tresca) law->kind = CONTACT_TRESCA;
  if (tied) law->kind = CONTACT_TIED;
  return read_compliance(ct_child(entry, "compliance"), law);
}

static contact_status read_groups(ct_reading *reading, const ct_node *node,
                                  const char *const **groups) {
  const int32_t count = ct_entry_count(node);
  const char **names = NULL;
  REQUIRE_AT(&node->place, count > 0, "'%s' is empty; name a group", node->key);
  NEW(reading->scratch, names, count + 1);
  for (int32_t i = 0; i < count; i++) TRY(ct_case_group(reading, ct_entry(node, i), &names[i]));
  *groups = names;
  return CONTACT_OK;
}

static contact_status take_name(ct_reading *reading, const char *name) {
  return ct_lookup_set(reading->scratch, &reading->contact_names, ct_name_key(name), 0);
}

static contact_status take_given_names(ct_reading *reading) {
  const ct_node *contacts = ct_child(reading->root, "contacts");
  for (int32_t i = 0; i < ct_entry_count(contacts); i++) {
    const ct_node *given = ct_child(ct_entry(contacts, i), "name");
    if (given) TRY(take_name(reading, given->text));
  }
  return CONTACT_OK;
}

/* Without a name, a contact is called after its boundary or "self", and numbered if that is taken.
 */
static contact_status read_name(ct_reading *reading, const ct_node *entry,
                                contact_interface *interface) {
  int32_t number = ++reading->contacts;
  if (number == 1) TRY(take_given_names(reading));
  TRY(ct_read_text(ct_child(entry, "name"), &interface->name));
  if (interface->name) return CONTACT_OK;
  const char *base = interface->boundary ? interface->boundary[0] : "self";
  interface->name = base;
  while (ct_lookup_get(&reading->contact_names, ct_name_key(interface->name)) >= 0) {
    TRY(ct_format(reading->scratch, &interface->name, "%s-%d", base, number++));
  }
  return take_name(reading, interface->name);
}

static contact_status read_other_side(ct_reading *reading, const ct_node *entry,
                                      contact_interface *interface, contact_obstacle *obstacle) {
  const ct_node *other = NULL;
  const ct_node *move = ct_child(entry, "move");
  int32_t rigid = 0;
  if (!interface->itself) TRY(ct_one_of(entry, WORDS("against", "obstacle"), &rigid, &other));
  REQUIRE_AT(&entry->place, rigid || (!move && !ct_child(entry, "hollow")),
             "'move' and 'hollow' are for an obstacle; move a body by its supports");
  REQUIRE_AT(&entry->place, move || !ct_child(entry, "amplitude"),
             "the 'amplitude' of a contact scales its 'move'; add that, or remove the amplitude");
  if (interface->itself) return CONTACT_OK;
  if (!rigid) return read_groups(reading, other, &interface->against);
  interface->obstacle = obstacle;
  TRY(read_obstacle(reading, entry, other, obstacle));
  TRY(ct_read_vector(move, reading->dimension, interface->move));
  return ct_case_amplitude(reading, entry, &interface->amplitude);
}

/* Reads `boundary`, and the keys that say how its faces are taken. */
static contact_status read_own_side(ct_reading *reading, const ct_node *entry,
                                    contact_interface *interface) {
  const ct_node *boundary = ct_child(entry, "boundary");
  const ct_node *other = ct_child(entry, ct_child(entry, "against") ? "against" : "obstacle");
  bool itself = false;
  bool smooth = true;
  TRY(ct_read_flag(ct_child(entry, "itself"), &itself));
  TRY(ct_read_flag(ct_child(entry, "smooth"), &smooth));
  REQUIRE_AT(&other->place, !itself || !other, "'itself' and '%s' exclude each other; keep one",
             other->key);
  if (!itself) TRY(ct_require_keys(entry, WORDS("boundary")));
  REQUIRE_AT(&entry->place, itself || other,
             "'%s' lacks a key; add one of against, obstacle, or 'itself: true'", entry->key);
  interface->itself = itself;
  interface->faceted = !smooth;
  return boundary ? read_groups(reading, boundary, &interface->boundary) : CONTACT_OK;
}

contact_status ct_case_contact(ct_reading *reading, const ct_node *entry) {
  contact_obstacle obstacle = {.size = sizeof obstacle};
  contact_law law = {.size = sizeof law};
  contact_field gap = {0};
  contact_interface interface = {.size = sizeof interface, .law = &law};
  TRY(ct_check_keys(entry, WORDS("boundary", "name", "against", "obstacle", "hollow", "move",
                                 "amplitude", "friction", "tresca", "tied", "compliance", "gap",
                                 "offset", "reach", "itself", "smooth")));
  TRY(read_own_side(reading, entry, &interface));
  TRY(read_name(reading, entry, &interface));
  TRY(read_other_side(reading, entry, &interface, &obstacle));
  TRY(read_law(entry, &law));
  if (ct_child(entry, "gap")) interface.gap = &gap;
  TRY(ct_read_field(reading->kept, ct_child(entry, "gap"), &gap));
  TRY(ct_read_field(reading->kept, ct_child(entry, "offset"), &interface.offset));
  TRY(ct_read_number(ct_child(entry, "reach"), &interface.reach));
  TRY_AT(&entry->place, contact_model_add_interface(reading->input->model, &interface));
  return CONTACT_OK;
}
