/** @file
 * A finite-element model: a mesh with materials, supports, loads, interfaces and a load history.
 *
 * Units are the caller's, any consistent set. A group's name may differ from the mesh's in letter
 * case where that is unambiguous. Points and vectors have three components; 2D ignores the third.
 */
#ifndef CONTACT_MODEL_H
#define CONTACT_MODEL_H

#include <contact/mesh.h>
#include <contact/surface.h>

/** In C, a list of names that ends in NULL: `.groups = CONTACT_NAMES("left", "top")`. */
#define CONTACT_NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

/** A value that may vary in space: `value`, or `function(x, data)` if that is set. The function may
 * be called at any time while the model lives, and must always give the same value for one x; an
 * amplitude gives the variation in time. Its layout is fixed. */
typedef struct contact_field {
  double value;
  double (*function)(const double x[3], void *data);
  void *data;
} contact_field;

/** A factor that varies in time: linear between `count` pairs (time, factor) at rising times, and
 * constant beyond. With no pairs, it goes from 0 to 1 over the first step. Its layout is fixed. */
typedef struct contact_amplitude {
  int32_t count;
  const double *pairs; /**< 2 * count numbers. */
} contact_amplitude;

/** Maxwell viscoelasticity. Under a constant strain the stress deviator falls as
 * exp(-t / shear_time), and the pressure as exp(-t / bulk_time). 0 stands for an infinite time. */
typedef struct contact_maxwell {
  size_t size;
  double shear_time, bulk_time;
} contact_maxwell;

/** Viscoplasticity with Chaboche's hardening. With J the von Mises stress of (stress - X), and p
 * the accumulated plastic strain:
 *
 *     dp/dt = (max(J - yield - R, 0) / viscosity)^exponent
 *     dX = c (2/3 a d(plastic strain) - X dp),    R = q (1 - exp(-b p))
 *
 * Without a viscosity it is plasticity, and without a yield stress Norton's creep. */
typedef struct contact_chaboche {
  size_t size;
  double yield, viscosity;
  double exponent; /**< At least 1; 0 means 1. */
  double kinematic_a, kinematic_c;
  double isotropic_q, isotropic_b; /**< A negative q softens. */
} contact_chaboche;

/** An isotropic material. Where regions overlap, the later material holds, but one without a
 * region only fills the cells that no other names. */
typedef struct contact_material {
  size_t size;
  const char *region; /**< NULL: all cells. */
  double young, poisson;
  double expansion; /**< Thermal strain per unit change of temperature. */
  /** Either law may be NULL. With both, their strains add up. */
  const contact_maxwell *maxwell;
  const contact_chaboche *chaboche;
} contact_material;

typedef enum contact_direction {
  CONTACT_X = 0,
  CONTACT_Y = 1,
  CONTACT_Z = 2,
  CONTACT_NORMAL = 3 /**< Out of the solid; needs a boundary. */
} contact_direction;

/** Prescribes one component of displacement. Supports may overlap if their values agree. */
typedef struct contact_support {
  size_t size;
  const char *boundary; /**< Any group; NULL means the node nearest to `point`. */
  double point[3];
  contact_direction direction;
  contact_field displacement;
  contact_amplitude amplitude;
  /** NULL, or in place of `displacement` one number for each node of the mesh. Only those of the
   * supported nodes are read, during the call. */
  const double *nodal;
} contact_support;

typedef enum contact_load_kind {
  CONTACT_PRESSURE = 0,    /**< value[0] on boundaries; positive pushes. */
  CONTACT_TRACTION = 1,    /**< Force per area, on boundaries. */
  CONTACT_BODY_FORCE = 2,  /**< Force per volume, in regions; without groups, everywhere. */
  CONTACT_POINT_FORCE = 3, /**< On each node of the groups; without, on that nearest to `point`. */
  /** value[0] is the change of temperature in regions; without groups, everywhere. It is taken at
   * the nodes. Where several such loads meet, they add up. */
  CONTACT_TEMPERATURE = 4
} contact_load_kind;

/** A load: `value`, times `amplitude`. */
typedef struct contact_load {
  size_t size;
  contact_load_kind kind;
  /** NULL, or group names that end in NULL. What they share is loaded once. */
  const char *const *groups;
  double point[3];
  contact_field value[3];
  contact_amplitude amplitude;
  /** NULL, or in place of `value` numbers for each node of the mesh: one for a temperature, and as
   * many as the mesh has dimensions for a point force, for which NULL `groups` then means every
   * node. Only those of the loaded nodes are read, during the call. */
  const double *nodal;
} contact_load;

/** Contact of a boundary with another boundary, with a rigid obstacle, or with itself. */
typedef struct contact_interface {
  size_t size;
  const char *name;                 /**< Unique in the model. */
  const char *const *boundary;      /**< Group names, ending in NULL. */
  const char *const *against;       /**< Likewise; NULL if there is an obstacle. */
  const contact_obstacle *obstacle; /**< NULL if there is `against`. */
  const contact_law *law;           /**< NULL: frictionless. */
  double move[3];                   /**< The obstacle's shift, times `amplitude`. */
  contact_amplitude amplitude;
  /** Replaces the measured gap; NULL keeps it. A tied interface measures none. */
  const contact_field *gap;
  contact_field offset; /**< Added to the gap from the start; negative is interference. */
  /** Facets farther apart are not paired. 0 means any distance, or, when tied, half a facet
   * beyond the closest approach. */
  double reach;
  /** Non-zero, in place of `against` and an obstacle: `boundary` may touch itself. A NULL
   * `boundary` then stands for every outer face of the mesh. Between two bodies, results are those
   * of the one whose nodes come later in the mesh. */
  int32_t itself;
  /** Non-zero takes the facets as they are, with no round surface fitted through their nodes. */
  int32_t faceted;
} contact_interface;

/** A linear equation between displacements: the sum of its terms is zero. Each array has `terms`
 * items. */
typedef struct contact_equation {
  size_t size;
  int32_t terms;
  const int32_t *nodes;      /**< Indices in the mesh, of nodes that cells use. */
  const int32_t *directions; /**< CONTACT_X, CONTACT_Y or CONTACT_Z. */
  const double *coefficients;
} contact_equation;

typedef struct contact_model contact_model;

/** A model on `mesh`, which it borrows: the mesh must not change while the model lives. */
CONTACT_API contact_status contact_model_create(const contact_mesh *mesh,
                                                contact_hypothesis hypothesis, contact_model **out);
CONTACT_API void contact_model_destroy(contact_model *model);

/** For plane stress and plane strain; 1 by default. */
CONTACT_API contact_status contact_model_set_thickness(contact_model *model, double thickness);

/** The load history: `count` steps that end at rising times above 0, each in so many equal
 * increments. By default there is one increment, from 0 to 1. */
CONTACT_API contact_status contact_model_set_steps(contact_model *model, int32_t count,
                                                   const double *ends, const int32_t *increments);

/** With inelastic materials, an increment is split into time steps whose relative error in stress
 * and strain is below this: 3e-3 by default, and at least 1e-6. From 1 up, it is not measured. */
CONTACT_API contact_status contact_model_set_time_tolerance(contact_model *model, double tolerance);

/** @name Adding to a model
 * Each copies its struct with all that it points to, but for the `data` of a field.
 * @{ */

CONTACT_API contact_status contact_model_add_material(contact_model *model,
                                                      const contact_material *material);
CONTACT_API contact_status contact_model_add_support(contact_model *model,
                                                     const contact_support *support);
CONTACT_API contact_status contact_model_add_load(contact_model *model, const contact_load *load);
CONTACT_API contact_status contact_model_add_interface(contact_model *model,
                                                       const contact_interface *interface);
CONTACT_API contact_status contact_model_add_equation(contact_model *model,
                                                      const contact_equation *equation);

/** @} */

/** Names a point at which results are wanted. It must lie in the mesh, or within a quarter of a
 * cell of it, as on a curved boundary. */
CONTACT_API contact_status contact_model_add_probe(contact_model *model, const char *name,
                                                   const double point[3]);

/** The mesh that the model was created on. */
CONTACT_API const contact_mesh *contact_model_mesh(const contact_model *model);

/** The number of increments in the whole history. */
CONTACT_API int32_t contact_model_increments(const contact_model *model);

/** @name Names
 * Names in the order of adding, or NULL past the last. They live as long as the model.
 * @{ */

CONTACT_API const char *contact_model_interface_name(const contact_model *model, int32_t index);
CONTACT_API const char *contact_model_probe_name(const contact_model *model, int32_t index);

/** The supported places: each boundary once, by the name first used for it, and each supported
 * point as "node LABEL". */
CONTACT_API const char *contact_model_supported_name(const contact_model *model, int32_t index);

/** @} */

#endif
