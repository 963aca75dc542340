/* A deck while it is read. A model needs a finished mesh, but supports and loads need groups of
 * their own. So each topic adds its groups and files requests, and the model is made last. */
#ifndef CT_IO_DECK_H
#define CT_IO_DECK_H

#include <contact/model.h>

#include "io/deck/geometry.h"

typedef enum ct_request_kind {
  CT_ADD_MATERIAL,
  CT_ADD_SUPPORT,
  CT_ADD_LOAD,
  CT_ADD_INTERFACE,
  CT_ADD_EQUATION
} ct_request_kind;

/* The numbers of an array `nodal` that are not zero. Repeated positions add up. */
typedef struct ct_nodal {
  ct_indices positions;
  double *values;
} ct_nodal;

typedef struct ct_request {
  ct_request_kind kind;
  const ct_place *place;
  ct_nodal nodal;
  union {
    contact_material material;
    contact_support support;
    contact_load load;
    contact_interface interface;
    contact_equation equation;
  };
} ct_request;

typedef struct ct_step {
  const ct_card *card, *procedure;
  double begin, period;
  bool abrupt; /* Loads do not ramp, but are there from the start. */
} ct_step;

typedef struct ct_curve {
  bool total;  /* Its time is the total time, not that of the step. */
  bool smooth; /* It goes from point to point with no slope at either. */
  int32_t count;
  double *pairs;
} ct_curve;

/* The end of an increment. */
typedef struct ct_moment {
  int32_t step;
  double time; /* Within the step. */
} ct_moment;

/* The axes of some nodes. */
typedef struct ct_transform {
  const ct_place *place;
  int32_t cylindrical;
  double points[6];
} ct_transform;

/* What is said only once for a deck. */
typedef enum ct_remark {
  CT_SAID_OUTPUT,
  CT_SAID_CONTROLS,
  CT_SAID_NLGEOM,
  CT_SAID_DAMPING,
  CT_SAID_REDUCED,
  CT_SAID_INCOMPATIBLE,
  CT_SAID_HYBRID,
  CT_SAID_MODIFIED,
  CT_SAID_DIALECT,
  CT_SAID_LEFT_OUT,
  CT_SAID_STICK,
  CT_SAID_PENALTY,
  CT_SAID_MORTAR,
  CT_SAID_NODE_TIE,
  CT_SAID_SHRINK,
  CT_SAID_FEW_POINTS,
  CT_SAID_RUBBER,
  CT_SAID_TABLE,
  CT_SAID_REPEAT,
  CT_SAID_OTHER_NAME,
  CT_SAID_SHARED_NAME,
  CT_SAID_SPINS,
  CT_SAID_TWO_AMPLITUDES,
  CT_SAID_LONG_LINE,
  CT_SAID_EARLY_VALUE,
  CT_SAID_NO_INITIAL,
  CT_SAID_MIDSIDE,
  CT_SAID_STALE_AMPLITUDE,
  CT_SAID_CLEARANCE,
  CT_SAID_OVERLAP,
  CT_SAID_FAR_ADJUST,
  CT_SAID_TIED_REACH,
  CT_SAID_TIED_TYPE,
  CT_SAID_THICKNESS,
  CT_REMARKS
} ct_remark;

typedef struct ct_deck {
  ct_geometry geometry;
  ct_arena *arena;
  ct_arena *kept; /* Lives as long as the model. */
  contact_mesh *mesh;
  int32_t dimension;
  bool *attached; /* Whether a cell uses the node. */
  bool abaqus;    /* It has something that only Abaqus reads. Otherwise it is CalculiX's. */
  bool said[CT_REMARKS];

  int32_t steps, moments;
  ct_step *step;
  int32_t *step_of; /* For each card; -1 before the first step. */
  ct_moment *moment;
  ct_names curve_names;
  ct_curve *curve;

  double *initial_temperature; /* For each node. */
  bool *has_initial;           /* Likewise; NULL without *INITIAL CONDITIONS. */
  bool heated;                 /* Temperatures change. */
  contact_hypothesis hypothesis;
  double thickness;
  double *density; /* For each element; NaN if its material has none. */

  const ct_transform **transform; /* For each node; the array is NULL if there is none. */
  ct_names group_names;
  int32_t requests, named_requests;
  ct_request *request;
} ct_deck;

static inline int32_t ct_step_of(const ct_deck *deck, const ct_card *card) {
  return deck->step_of[card - deck->geometry.cards.card];
}

static inline const double *ct_deck_position(const ct_deck *deck, int32_t node) {
  return contact_mesh_coordinates(deck->mesh) + deck->dimension * (int64_t)node;
}

/* requests.c */

/* True the first time. */
bool ct_deck_first(ct_deck *deck, ct_remark remark);

#define WARN_ONCE(deck, remark, place, ...)                                                        \
  (ct_deck_first(deck, remark) ? ct_log_at(place, CONTACT_LOG_WARNING, __VA_ARGS__) : (void)0)

/* Makes a selection repeat its members as its set lists them, if the deck's code does. */
contact_status ct_deck_keep_repeats(ct_deck *deck, const ct_card *card, const ct_place *place,
                                    ct_set_kind kind, ct_selection *selection);

/* Makes a name that no group has, from `base` or else from the line of `place`. */
contact_status ct_deck_new_group(ct_deck *deck, const char *base, const ct_place *place,
                                 const char **name);

contact_status ct_nodal_add(ct_arena *arena, ct_nodal *nodal, int32_t position, double value);
contact_status ct_deck_request(ct_deck *deck, const ct_request *request);

/* The model belongs to `kept`. */
contact_status ct_deck_make_model(ct_deck *deck, contact_model **model);

/* dialect.c: sets `abaqus`. */
contact_status ct_deck_find_dialect(ct_deck *deck);

/* keywords.c: refuses what is unknown or out of place, and finds the steps. */
contact_status ct_deck_check_keywords(ct_deck *deck);

/* steps.c */
contact_status ct_deck_read_steps(ct_deck *deck);

/* amplitudes.c */

contact_status ct_deck_read_amplitudes(ct_deck *deck);

/* The AMPLITUDE of a card, or -1, and its TIME DELAY. */
contact_status ct_deck_curve_of(const ct_deck *deck, const ct_card *card, int32_t *curve,
                                double *delay);

/* At a jump, this is the value after it. */
double ct_curve_at(const ct_curve *curve, double time);

/* constraints.c */

contact_status ct_deck_read_transforms(ct_deck *deck);

/* The direction of a node's degree of freedom, counted from 0. */
contact_status ct_deck_direction(const ct_deck *deck, int32_t node, int32_t freedom,
                                 double direction[3]);

/* Keeps a node from moving along a direction. */
contact_status ct_deck_hold(ct_deck *deck, const ct_place *place, int32_t node, int32_t freedom);

contact_status ct_deck_read_equations(ct_deck *deck);

/* The other topics, each in its own file. */

contact_status ct_deck_read_initial_temperatures(ct_deck *deck);
contact_status ct_deck_read_materials(ct_deck *deck);
contact_status ct_deck_read_supports(ct_deck *deck);
contact_status ct_deck_read_nodal_loads(ct_deck *deck);
contact_status ct_deck_read_temperatures(ct_deck *deck);
contact_status ct_deck_read_distributed_loads(ct_deck *deck);
contact_status ct_deck_read_contacts(ct_deck *deck);

#endif
