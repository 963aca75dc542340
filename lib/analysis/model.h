/* A model as it is kept: each entry as given, with its pointers made the model's own, and with its
 * groups resolved, so that a mistake is reported by the call that makes it. */
#ifndef CT_MODEL_H
#define CT_MODEL_H

#include "analysis/timeline.h"
#include "assembly/interface.h"
#include "assembly/thermal.h"

typedef struct ct_support {
  contact_support given;
  int32_t place; /* Its entry in `place`. */
} ct_support;

typedef struct ct_place_name {
  const char *name;
  const ct_group *group; /* NULL for a single node. */
  int32_t node;
} ct_place_name;

typedef struct ct_load {
  contact_load given;
  ct_triplets forces; /* Along x, y, z; for unit thickness, except for a point force. */
  ct_heating heating; /* In place of forces, for a temperature. */
} ct_load;

typedef struct ct_probe {
  const char *name;
  int32_t cell;
  double xi[3];
} ct_probe;

struct contact_model {
  ct_arena arena;
  ct_solid solid; /* `material_of` is -1 where a cell has no material yet. */
  ct_timeline timeline;
  int32_t materials, supports, places, loads, interfaces, equations, probes;
  contact_material *material;
  ct_support *support;
  ct_holds holds;
  ct_place_name *place;
  ct_load *load;
  ct_interface *interface;
  contact_equation *equation;
  ct_probe *probe;
  ct_catalogue interface_names, probe_names;
  ct_catalogue side_names; /* The origin of each side of an interface, under its first group. */
  struct ct_accuracy
      *accuracy; /* The formulation and the error asked for; NULL for the defaults. */
};

/* Replaces a caller's string, which may be NULL, by the model's own copy. */
contact_status ct_model_keep_name(contact_model *model, const char **name);

/* The faces, cells or nodes that a load acts on, each once. */
contact_status ct_model_select_loaded(ct_arena *arena, const contact_model *model,
                                      const contact_load *load, ct_list *members);

/* Appends the faces of a group to a list. They must be on the skin, where they have a normal. */
contact_status ct_model_select_skin(ct_arena *arena, const contact_model *model, const char *name,
                                    ct_list *faces);

/* Whether any cell has a law of evolution. Every cell must have a material. */
bool ct_model_is_inelastic(const contact_model *model);

/* The amplitudes of the supports, loads and interfaces in turn; NULL past the last. */
const contact_amplitude *ct_model_amplitude(const contact_model *model, int32_t index);

/* Names the body of a node for messages, by its smallest region. Takes void * for the system. */
void ct_model_name_body(const void *model, int32_t node, char *name, size_t size);

#endif
