/* Reads a model back. */
#include <contact/inspect.h>

#include "analysis/analysis.h"
#include "linalg/sparse.h"

contact_hypothesis contact_model_hypothesis(const contact_model *model) {
  return model ? model->solid.hypothesis : CONTACT_3D;
}

static contact_status require_interface(const contact_model *model, int32_t index) {
  REQUIRE_HANDLE(model);
  REQUIRE(model->arena.context, index >= 0 && index < model->interfaces,
          "there is no interface %d, of %d", index, model->interfaces);
  return CONTACT_OK;
}

contact_status contact_model_get_interface(const contact_model *model, int32_t index,
                                           contact_interface *interface) {
  TRY(require_interface(model, index));
  return ct_struct_write(model->arena.context, "interface", &model->interface[index].given,
                         sizeof *interface, interface);
}

static contact_status visit_faces(const contact_model *model, const ct_list *faces,
                                  contact_facet_visitor visit, void *data) {
  REQUIRE(model->arena.context, visit, "the visitor is NULL");
  for (int32_t i = 0; i < faces->count; i++) {
    ct_placed facet;
    ct_mesh_place_face(model->solid.mesh, faces->item[i], &facet);
    TRY(visit(facet.element->kind, facet.node, faces->item[i] / CT_MAX_FACES, data));
  }
  return CONTACT_OK;
}

contact_status contact_model_visit_skin(const contact_model *model, contact_facet_visitor visit,
                                        void *data) {
  REQUIRE_HANDLE(model);
  SCOPE(scratch, model->arena.context);
  ct_list faces = {0};
  TRY(ct_mesh_outer_faces(scratch, model->solid.mesh, &model->solid.incidence, &faces));
  return visit_faces(model, &faces, visit, data);
}

contact_status contact_model_visit_side(const contact_model *model, int32_t interface,
                                        int32_t against, contact_facet_visitor visit, void *data) {
  TRY(require_interface(model, interface));
  return visit_faces(model, &model->interface[interface].faces[against != 0], visit, data);
}

contact_status contact_analysis_get_shift(const contact_analysis *analysis, int32_t interface,
                                          double shift[3]) {
  const contact_model *model = contact_analysis_model(analysis);
  TRY(require_interface(model, interface));
  REQUIRE(model->arena.context, shift, "the place for the shift is NULL");
  const contact_interface *given = &model->interface[interface].given;
  const double factor =
      ct_amplitude_at(&given->amplitude, &model->timeline, contact_analysis_time(analysis));
  for (int32_t k = 0; k < 3; k++) shift[k] = factor * given->move[k];
  return CONTACT_OK;
}
