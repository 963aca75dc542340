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

static contact_status visit_face(const contact_mesh *mesh, int32_t face,
                                 contact_facet_visitor visit, void *data) {
  ct_placed facet;
  ct_mesh_place_face(mesh, face, &facet);
  return visit(facet.element->kind, facet.node, face / CT_MAX_FACES, data);
}

/* Marks each face of `cell` whose corners all belong to one other cell. `corners_in` is zero for
 * every cell before and after. This is several times as fast as a search for each face. */
static uint32_t shared_faces(const ct_solid *solid, int32_t cell, uint8_t *corners_in) {
  const ct_domain *domain = ct_mesh_element(solid->mesh, cell)->domain;
  const int32_t *node = solid->mesh->node + solid->mesh->start[cell];
  const ct_incidence *round = &solid->incidence;
  for (uint32_t i = 0; i < (uint32_t)domain->corners; i++) {
    FOR_ENTRIES(k, round, node[i]) corners_in[round->cell[k]] |= (uint8_t)(1U << i);
  }
  corners_in[cell] = 0;
  uint32_t shared = 0;
  for (uint32_t f = 0; f < (uint32_t)domain->faces; f++) {
    uint32_t wanted = 0;
    for (int32_t i = 1; i <= domain->face[f][0]; i++) wanted |= 1U << (uint32_t)domain->face[f][i];
    FOR_ENTRIES(k, round, node[domain->face[f][1]]) {
      shared |= (uint32_t)((corners_in[round->cell[k]] & wanted) == wanted) << f;
    }
  }
  for (int32_t i = 0; i < domain->corners; i++) {
    FOR_ENTRIES(k, round, node[i]) corners_in[round->cell[k]] = 0;
  }
  return shared;
}

contact_status contact_model_visit_skin(const contact_model *model, contact_facet_visitor visit,
                                        void *data) {
  REQUIRE_HANDLE(model);
  SCOPE(scratch, model->arena.context);
  REQUIRE(scratch->context, visit, "the visitor is NULL");
  const ct_solid *solid = &model->solid;
  uint8_t *corners_in = NULL;
  NEW(scratch, corners_in, solid->mesh->cells);
  for (int32_t c = 0; c < solid->mesh->cells; c++) {
    const uint32_t shared = shared_faces(solid, c, corners_in);
    for (int32_t f = 0; f < ct_mesh_element(solid->mesh, c)->domain->faces; f++) {
      const int32_t face = CT_MAX_FACES * c + f;
      if (shared >> (uint32_t)f & 1U) continue;
      if (!ct_mesh_face_is_outer(solid->mesh, &solid->incidence, face)) continue;
      TRY(visit_face(solid->mesh, face, visit, data));
    }
  }
  return CONTACT_OK;
}

contact_status contact_model_visit_side(const contact_model *model, int32_t interface,
                                        int32_t against, contact_facet_visitor visit, void *data) {
  TRY(require_interface(model, interface));
  REQUIRE(model->arena.context, visit, "the visitor is NULL");
  const ct_list *faces = &model->interface[interface].faces[against != 0];
  for (int32_t i = 0; i < faces->count; i++) {
    TRY(visit_face(model->solid.mesh, faces->item[i], visit, data));
  }
  return CONTACT_OK;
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
