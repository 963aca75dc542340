/* Runs a fragment of C from the docs, which finds `context`, `mesh`, `model` and `options` made,
 * for a block on a rough floor, and may create `analysis`. It must leave no error message. */
#include <contact/contact.h>
#include <contact/plugin.h>
#include <stdio.h>

static contact_status describe_block(contact_model *model) {
  const contact_obstacle ground = {.size = sizeof ground, .direction = {0, 1}};
  const contact_law rough = {.size = sizeof rough, .kind = CONTACT_COULOMB, .friction = 0.3};
  const char *const bottom[] = {"bottom", NULL};
  (void)contact_model_add_material(
      model, &CONTACT_STRUCT(contact_material, .young = 210000, .poisson = 0.3));
  (void)contact_model_add_support(model, &CONTACT_STRUCT(contact_support, .boundary = "left"));
  (void)contact_model_add_load(model, &CONTACT_STRUCT(contact_load, .groups = CONTACT_NAMES("top"),
                                                      .value = {{.value = 10}}));
  return contact_model_add_interface(model, &CONTACT_STRUCT(contact_interface, .name = "base",
                                                            .boundary = bottom, .obstacle = &ground,
                                                            .law = &rough));
}

int main(void) {
  contact_context *context = NULL;
  contact_mesh *mesh = NULL;
  contact_model *model = NULL;
  contact_options *options = NULL;
  contact_analysis *analysis = NULL;
  if (contact_context_create(&context) ||
      contact_mesh_create_grid(context, CONTACT_TRI3, (double[]){0, 0}, (double[]){1, 1},
                               (int32_t[]){4, 4}, &mesh) ||
      contact_model_create(mesh, CONTACT_PLANE_STRAIN, &model) || describe_block(model) ||
      contact_options_create(context, NULL, &options)) {
    return 1;
  }
#ifdef FRAGMENT
  {
#include FRAGMENT
  }
#endif
  const int failed = *contact_context_message(context) != '\0';
  if (failed) puts(contact_context_message(context));
  contact_analysis_destroy(analysis);
  contact_options_destroy(options);
  contact_model_destroy(model);
  contact_mesh_destroy(mesh);
  contact_context_destroy(context);
  return failed;
}
