/* What the tests of the stress formulation and of the error share. */
#ifndef TEST_PLANE_H
#define TEST_PLANE_H

#include "analysis/analysis.h"
#include "support/scene.h"

#define FIELD(name) ((contact_field){.function = (name)})
#define FUNCTION(name, value)                                                                      \
  static double name(const double x[3], void *data __attribute__((unused))) { return value; }

static const contact_cell PLANE_KINDS[] = {CONTACT_TRI3, CONTACT_QUA4, CONTACT_TRI6, CONTACT_QUA8,
                                           CONTACT_QUA9};

static inline contact_model *in_stress(contact_model *model) {
  OK(contact_model_set_formulation(model, CONTACT_STRESS_FORMULATION));
  return model;
}

static inline contact_model *steel(const contact_mesh *mesh) {
  return model_of(mesh, CONTACT_PLANE_STRESS, YOUNG, POISSON);
}

static inline contact_mesh *square(contact_cell kind, int32_t n) {
  return grid(kind, XYZ(0), XYZ(1, 1), CELLS(n, n));
}

static inline void load(contact_model *model, contact_load_kind kind, const char *group,
                        contact_field x, contact_field y) {
  OK(contact_model_add_load(model, &CONTACT_STRUCT(contact_load, .kind = kind,
                                                   .groups = group ? NAMES(group) : NULL,
                                                   .value = {x, y})));
}

static inline void clamp(contact_model *model, const char *boundary) {
  hold(model, boundary, CONTACT_X, 0);
  hold(model, boundary, CONTACT_Y, 0);
}

static inline void hold_point(contact_model *model, ct_vector x, contact_direction direction) {
  OK(contact_model_add_support(
      model, &CONTACT_STRUCT(contact_support, .point = {x.c[0], x.c[1]}, .direction = direction)));
}

/* Between the radii 1 and 2, with the sets of nodes "inner" and "outer". */
static inline contact_mesh *ring(int32_t across, int32_t around) {
  contact_mesh *mesh = NULL;
  OK(contact_mesh_create(context, 2, &mesh));
  OK(ct_defer(arena, ct_arena_release, mesh));
  for (int32_t k = 0; k < (across + 1) * around; k++) {
    const int32_t level = k / around;
    const double radius = 1 + (double)level / across;
    const double angle = 2 * CT_PI * (k % around) / around;
    OK(contact_mesh_add_nodes(mesh, 1, (double[]){radius * cos(angle), radius * sin(angle)}, NULL));
    if (level % across == 0) OK(contact_mesh_add_node_set(mesh, level ? "outer" : "inner", 1, &k));
  }
  for (int32_t k = 0; k < across * around; k++) {
    const int32_t next = k - k % around + (k + 1) % around;
    OK(contact_mesh_add_cells(mesh, CONTACT_QUA4, 1,
                              (int32_t[]){k, k + around, next + around, next}, NULL));
  }
  return mesh;
}

/* Two unit squares, one on the other across a gap. The lower stands on rollers. */
static inline contact_model *pile(contact_cell kind, int32_t n, double gap,
                                  const contact_law *law) {
  contact_model *model =
      steel(stack(square(kind, n), grid(kind, XYZ(0, 1 + gap), XYZ(1, 2 + gap), CELLS(n, n))));
  hold(model, "lower.bottom", CONTACT_Y, 0);
  hold(model, "lower.left", CONTACT_X, 0);
  hold(model, "upper.left", CONTACT_X, 0);
  touch(model, "upper.bottom", "lower.top", law);
  return model;
}

#endif
