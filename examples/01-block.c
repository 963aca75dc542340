/* The GRECO block (Raous, Chabrand and Lebon, 1988): a square, pressed on a rough floor from above
 * and from the left. Nothing but the contact holds it up. Units: N, mm. */
#include <contact/contact.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static contact_context *context;

static void check(contact_status status) {
  if (status == CONTACT_OK) return;
  (void)fprintf(stderr, "%s\n", contact_context_message(context));
  exit(EXIT_FAILURE);
}

static void describe_block(contact_model *model) {
  check(contact_model_add_material(
      model, &CONTACT_STRUCT(contact_material, .young = 130000, .poisson = 0.2)));
  check(contact_model_add_support(
      model, &CONTACT_STRUCT(contact_support, .boundary = "right", .direction = CONTACT_X)));
  check(contact_model_add_load(model, &CONTACT_STRUCT(contact_load, .kind = CONTACT_PRESSURE,
                                                      .groups = CONTACT_NAMES("left"),
                                                      .value = {{.value = 100}})));
  check(contact_model_add_load(model, &CONTACT_STRUCT(contact_load, .kind = CONTACT_PRESSURE,
                                                      .groups = CONTACT_NAMES("top"),
                                                      .value = {{.value = 50}})));
  const contact_obstacle ground = {.size = sizeof ground, .direction = {0, 1}};
  const contact_law rough = {.size = sizeof rough, .kind = CONTACT_COULOMB, .friction = 1};
  check(contact_model_add_interface(model, &CONTACT_STRUCT(contact_interface, .name = "base",
                                                           .boundary = CONTACT_NAMES("bottom"),
                                                           .obstacle = &ground, .law = &rough)));
}

int main(void) {
  contact_mesh *mesh = NULL;
  contact_model *model = NULL;
  contact_analysis *analysis = NULL;
  check(contact_context_create(&context));
  check(contact_mesh_create_grid(context, CONTACT_QUA4, (double[]){0, 0}, (double[]){40, 40},
                                 (int32_t[]){32, 32}, &mesh));
  check(contact_model_create(mesh, CONTACT_PLANE_STRAIN, &model));
  describe_block(model);

  contact_report report = {.size = sizeof report};
  contact_totals base = {.size = sizeof base};
  check(contact_analysis_create(model, NULL, &analysis));
  check(contact_analysis_advance(analysis, &report));
  check(contact_analysis_get_totals(analysis, 0, &base)); /* Fails unless it converged. */
  printf("%d Newton steps: %.3f mm open, %.3f mm slip, %.3f mm stick\n", report.iterations,
         base.open, base.slip, base.stick);

  contact_analysis_destroy(analysis);
  contact_model_destroy(model);
  contact_mesh_destroy(mesh);
  contact_context_destroy(context);
  return fabs(base.slip - 18.75) < 1e-9 ? EXIT_SUCCESS : EXIT_FAILURE; /* The paper's table 1. */
}
