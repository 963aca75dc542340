/* The stress formulation: equilibrium elements, with the laws imposed on the tractions of edges.
 *
 * Given the displacement u of the ports, the stress of least complementary energy puts the forces
 * K u - f on them. That is a contact system like any other, small and dense, whose nodes are the
 * points at a third and at two thirds of each port. So every solver and law serves it unchanged,
 * and so do the checks of bodies that only the contact holds. */
#ifndef CT_STRESS_FORMULATION_H
#define CT_STRESS_FORMULATION_H

#include "analysis/formulation.h"
#include "assembly/airy/field.h"
#include "solver/solver.h"
#include "solver/sor/condensers.h"

/* An edge of an interface. Its two ends are points of the system. */
typedef struct ct_link {
  int32_t interface;
  int32_t edge[2], face[2]; /* Its own, and those that it is against or -1, which run backwards. */
  double area;              /* Of each end. */
  ct_vector normal[2];      /* At a third and at two thirds, as is the gap. */
  double gap[2];
  double range;     /* The slip within which its pairing stays true. */
  int32_t point[2]; /* Where each end is counted in the results. */
} ct_link;

/* The rigid motions of one body: shifts along x and y, and a turn about its centroid, divided by
 * its radius of gyration. So they are orthogonal over its area, and of one size. */
typedef struct ct_rigid_body {
  ct_vector centre;
  double area, radius;
} ct_rigid_body;

/* The rigid motions that neither supported edges nor contacts resist. */
typedef struct ct_motions {
  ct_rigid_body *body;
  int32_t count;
  double *mode;  /* Orthonormal, each with three numbers for each body. */
  ct_list holds; /* Those of the model that hold a single node. They only choose among these. */
} ct_motions;

/* Takes work on the unknowns to the unknowns that make the complementary energy least, with the
 * prescribed tractions unchanged. */
typedef struct ct_inverse {
  void *self;
  contact_status (*solve)(void *self, double *x);
} ct_inverse;

/* The end of one piece of an increment. */
typedef struct ct_stress_state {
  ct_airy_field field;
  double time, energy;
  double *force, *motion; /* For each point, normal and tangential; the motion is since time 0. */
  int32_t *state;
} ct_stress_state;

typedef struct ct_stress {
  ct_arena arena; /* For what the first solve makes. */
  const contact_model *model;
  ct_results *results;
  ct_supports supports;
  ct_airy airy;
  ct_triplets *load; /* For each of the model's, its rows of a field's `load`. */
  int32_t links;
  ct_link *link;
  ct_motions motions;
  /* Why the stress is not admissible at every point for the model as given; NULL if it is. */
  const char *inexact;

  contact_system *system;
  contact_solver *solver;
  ct_inverse inverse; /* Empty until the first solve. */
  double *phi;        /* Workspace, with a number for each unknown. */
  double *excess;
  bool slid, distorted;                   /* Whether each was warned of. */
  ct_stress_state state[3], *kept, *last; /* `last` is `kept` at the start of an increment. */
} ct_stress;

extern const ct_formulation ct_stress_formulation;

static inline void ct_stress_doubt(ct_stress *s, const char *reason) {
  if (!s->inexact) s->inexact = reason;
}

/* The point of an edge whose displacement does work with the force at one end. */
static inline ct_vector ct_third_point(const ct_stress *s, int32_t edge, int32_t end) {
  return ct_edge_point(&s->airy.mesh, edge, (1.0 + end) / 3);
}

static inline int32_t ct_body_of_edge(const ct_stress *s, int32_t edge) {
  return s->airy.mesh.triangle[s->airy.mesh.edge[edge].triangle[0]].body;
}

static inline const ct_rim *ct_rim_of(const ct_stress *s, int32_t edge) {
  return &s->airy.rim[s->airy.rim_of[edge]];
}

/* The normal (k = 0) or the tangent (k = 1) of one end of a link. */
static inline ct_vector ct_link_axis(const ct_link *link, int32_t end, int32_t k) {
  return k == 0 ? link->normal[end] : ct_outward(link->normal[end]);
}

contact_status ct_stress_create(ct_arena *arena, const contact_model *model,
                                const contact_options *options, ct_results *results, void **self);

/* The stages of that. The first two mark the rims. */
contact_status ct_stress_read_supports(ct_arena *arena, ct_stress *s);
contact_status ct_stress_read_interfaces(ct_arena *arena, ct_stress *s);
contact_status ct_stress_read_loads(ct_arena *arena, ct_stress *s);
contact_status ct_stress_find_motions(ct_arena *arena, ct_stress *s);

/* Whether a field is linear along an edge, as far as samples show. */
contact_status ct_stress_is_linear(const ct_stress *s, const char *what, const contact_field *field,
                                   int32_t edge, bool *linear);

double ct_stress_factor(const ct_stress *s, const contact_amplitude *amplitude, double time);

/* What the supports prescribe at a third and at two thirds of a rim; zero where it is free. */
ct_ends ct_stress_prescribed(const ct_stress *s, const ct_rim *rim, double time);

/* The shift of a link's obstacle. */
ct_vector ct_link_move(const ct_stress *s, const ct_link *link, double time);

/* Sets the loads and the temperature of a field. */
void ct_stress_apply_loads(const ct_stress *s, double time, const ct_airy_field *field);

/* Sets `inverse`, and the system's stiffness. */
contact_status ct_stress_condense(ct_stress *s);

/* The default way to do so. Sets `inverse`, which lives in `arena`, and fills a dense stiffness for
 * unit thickness. */
contact_status ct_condense_by_border(ct_arena *arena, const ct_airy *airy, ct_ordering ordering,
                                     ct_inverse *inverse, double *stiffness);

/* The papers' ways to do so, which keep multipliers for the prescribed tractions that the default
 * eliminates. Fills a dense stiffness for unit thickness. */
contact_status ct_condense_by_multipliers(ct_arena *arena, const ct_airy *airy,
                                          const contact_options *options, ct_inverse *inverse,
                                          double *stiffness);

/* The stiffness, with one solve for each column. */
contact_status ct_condense_by_columns(contact_context *context, const ct_airy *airy,
                                      const ct_inverse *inverse, double *stiffness);

/* Makes vector `rank` of a basis orthogonal to those before it, and of unit length. Returns the
 * length that it had left. */
double ct_orthonormalise(int32_t n, int32_t rank, double *basis);

/* The displacement at x, along a direction, under each rigid motion of a body. */
void ct_rigid_row(const ct_rigid_body *body, ct_vector x, ct_vector direction, double row[3]);

/* The rigid motions of a body that its supported edges allow, ports aside. Up to three. */
contact_status ct_stress_unstrained(const ct_stress *s, int32_t body, int32_t *count,
                                    double modes[9]);

/* `*balanced` is false, with a message, if the loads drive one of the free motions. */
contact_status ct_stress_check_motions(const ct_stress *s, const ct_airy_field *field,
                                       bool *balanced);

/* Adds to a field's displacements the rigid motions that fit the supports and the ports, and
 * gives the ports their own. */
contact_status ct_stress_place_bodies(const ct_stress *s, double time, const ct_airy_field *field);

void ct_stress_fill_results(const ct_stress *s);
contact_status ct_stress_at_nodes(const void *self, int32_t node, double *stress);

#endif
