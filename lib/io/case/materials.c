/* The key `materials`. */
#include "io/case/case.h"

/* A number that, unlike in the library's structs, cannot be left out by writing 0. */
static contact_status read_positive(const ct_node *map, const char *key, double *number) {
  const ct_node *node = ct_child(map, key);
  if (!node) return CONTACT_OK;
  TRY(ct_read_number(node, number));
  REQUIRE_AT(&node->place, *number > 0, "'%s' is %g; it must be positive, or left out", key,
             *number);
  return CONTACT_OK;
}

static contact_status read_maxwell(const ct_node *node, contact_maxwell *law) {
  TRY(ct_check_keys(node, WORDS("shear_time", "bulk_time")));
  TRY(read_positive(node, "shear_time", &law->shear_time));
  return read_positive(node, "bulk_time", &law->bulk_time);
}

static contact_status read_hardening(const ct_node *node, const char *const *keys, double *size,
                                     double *speed) {
  if (!node) return CONTACT_OK;
  TRY(ct_check_keys(node, keys));
  TRY(ct_require_keys(node, keys));
  TRY(ct_read_number(ct_child(node, keys[0]), size));
  return ct_read_number(ct_child(node, keys[1]), speed);
}

static contact_status read_chaboche(const ct_node *node, contact_chaboche *law) {
  TRY(ct_check_keys(node, WORDS("yield", "viscosity", "exponent", "kinematic", "isotropic")));
  TRY(ct_read_number(ct_child(node, "yield"), &law->yield));
  TRY(ct_read_number(ct_child(node, "viscosity"), &law->viscosity));
  TRY(read_positive(node, "exponent", &law->exponent));
  TRY(read_hardening(ct_child(node, "kinematic"), WORDS("a", "c"), &law->kinematic_a,
                     &law->kinematic_c));
  return read_hardening(ct_child(node, "isotropic"), WORDS("q", "b"), &law->isotropic_q,
                        &law->isotropic_b);
}

contact_status ct_case_material(ct_reading *reading, const ct_node *entry) {
  contact_material material = {.size = sizeof material};
  contact_maxwell maxwell = {.size = sizeof maxwell};
  contact_chaboche chaboche = {.size = sizeof chaboche};
  TRY(ct_check_keys(entry,
                    WORDS("young", "poisson", "region", "expansion", "maxwell", "chaboche")));
  TRY(ct_require_keys(entry, WORDS("young", "poisson")));
  TRY(ct_case_group(reading, ct_child(entry, "region"), &material.region));
  TRY(ct_read_number(ct_child(entry, "young"), &material.young));
  TRY(ct_read_number(ct_child(entry, "poisson"), &material.poisson));
  TRY(ct_read_number(ct_child(entry, "expansion"), &material.expansion));
  if (ct_child(entry, "maxwell")) {
    TRY(read_maxwell(ct_child(entry, "maxwell"), &maxwell));
    material.maxwell = &maxwell;
  }
  if (ct_child(entry, "chaboche")) {
    TRY(read_chaboche(ct_child(entry, "chaboche"), &chaboche));
    material.chaboche = &chaboche;
  }
  TRY_AT(&entry->place, contact_model_add_material(reading->input->model, &material));
  return CONTACT_OK;
}
