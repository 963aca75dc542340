/** @file
 * The discrete contact problem, as algebra.
 *
 *     K u = f + H l,    y = H'u + g,    an interface law between y and l at each point
 *
 * or, when the bodies are already condensed, y = W l + g.
 *
 * Each point has `dimension` consecutive components in l, y and g, and as many columns in H: the
 * normal first, then the tangents of an orthonormal frame. Normal y is the gap, positive when
 * open; normal l is the force, positive when pressed. Tangential y is the slip that friction
 * opposes: in a load history, set tangential g to minus H'u at the start of the increment.
 */
#ifndef CONTACT_SYSTEM_H
#define CONTACT_SYSTEM_H

#include <contact/context.h>

typedef enum contact_format {
  CONTACT_CSR = 0,      /**< Uses `start` (rows + 1 of them) and `column_index`. */
  CONTACT_CSC = 1,      /**< Uses `start` (columns + 1 of them) and `row_index`. */
  CONTACT_TRIPLETS = 2, /**< Uses `entries`, `row_index` and `column_index`. */
  CONTACT_DENSE = 3     /**< `values` holds rows x columns numbers, column after column. */
} contact_format;

typedef enum contact_triangle {
  CONTACT_WHOLE = 0,
  CONTACT_LOWER = 1, /**< Symmetric; an entry above the diagonal is an error, or unread if dense. */
  CONTACT_UPPER = 2
} contact_triangle;

/** A view of a matrix in the caller's arrays. Entries may come in any order; repeats add up. */
typedef struct contact_matrix {
  size_t size;
  contact_format format;
  contact_triangle triangle;
  int32_t base; /**< The first index and the first `start`: 0 or 1. */
  int32_t rows, columns;
  int64_t entries;
  const int64_t *start;
  const int32_t *row_index, *column_index;
  const double *values;
} contact_matrix;

typedef enum contact_law_kind {
  CONTACT_FRICTIONLESS = 0,
  CONTACT_COULOMB = 1, /**< |shear| <= friction * pressure; in 3D, the round cone. */
  CONTACT_TRESCA = 2,  /**< |shear| <= shear_bound, also where the point is open. */
  CONTACT_TIED = 3     /**< y = 0. */
} contact_law_kind;

/** An interface law, in tractions: a point's force is its traction times its area. */
typedef struct contact_law {
  size_t size;
  contact_law_kind kind;
  double friction;
  double shear_bound;
  /** Normal compliance: pressure = stiffness * penetration^exponent. A stiffness of 0 forbids
   * penetration; an exponent of 0 means 1. */
  double stiffness, exponent;
} contact_law;

/** The matrices, which never change, with the vectors, supports and laws, which may. */
typedef struct contact_system contact_system;

/** A system with f = 0, g = 0, unit areas, no friction and no fixed unknown.
 * @param dimension    2 or 3
 * @param stiffness    K, n x n, symmetric and positive semi-definite: bodies may float. An unknown
 * whose diagonal entry is a penalty, 1e10 times the stiffest element or more, counts as fixed at
 * its load over that entry, and reports no reaction.
 * @param constraints  H, n x (dimension * points); columns may depend on each other */
CONTACT_API contact_status contact_system_create(contact_context *context, int32_t dimension,
                                                 const contact_matrix *stiffness,
                                                 const contact_matrix *constraints,
                                                 contact_system **out);

/** A system y = W l + g with no displacement unknowns; g is often called q. W is square, positive
 * semi-definite, and may be singular and slightly unsymmetric. */
CONTACT_API contact_status contact_system_create_condensed(contact_context *context,
                                                           int32_t dimension,
                                                           const contact_matrix *flexibility,
                                                           contact_system **out);
CONTACT_API void contact_system_destroy(contact_system *system);

/** The context that the system was created in. */
CONTACT_API contact_context *contact_system_context(const contact_system *system);

/** 2 or 3; the order of K, or 0 if the system is condensed; and the number of contact points. */
CONTACT_API int32_t contact_system_dimension(const contact_system *system);
CONTACT_API int32_t contact_system_unknowns(const contact_system *system);
CONTACT_API int32_t contact_system_points(const contact_system *system);

/** Gives points first to first + count - 1 a law. New coefficients need no new factorisation;
 * a new kind does, and zero friction counts as CONTACT_FRICTIONLESS. */
CONTACT_API contact_status contact_system_set_law(contact_system *system, int32_t first,
                                                  int32_t count, const contact_law *law);

/** One area for each point, none negative. Only Tresca friction and compliance read them. */
CONTACT_API contact_status contact_system_set_areas(contact_system *system, const double *areas);

/** f, one number for each unknown. A condensed system refuses a load, supports and coordinates. */
CONTACT_API contact_status contact_system_set_load(contact_system *system, const double *load);

/** g, `dimension` numbers for each point. */
CONTACT_API contact_status contact_system_set_gaps(contact_system *system, const double *gaps);

/** Replaces the list of fixed unknowns and their values; NULL `values` means zeros. New values for
 * the same unknowns need no new factorisation. Where supports decide the gap of a point without a
 * compliance, they win, and the point carries no normal force.
 * @param base  the number of the first unknown in `unknowns`: 0 or 1 */
CONTACT_API contact_status contact_system_set_fixed(contact_system *system, int32_t count,
                                                    const int32_t *unknowns, int32_t base,
                                                    const double *values);

/** Optional: says that unknown dimension * i + k is the displacement of node i along axis k, and
 * gives each node's `dimension` coordinates. They make the ordering faster, and show the rigid
 * motions of loose bodies. Only then is a load that cannot be balanced named, and a body that
 * nothing holds or presses kept in its place; otherwise it may end anywhere that solves the system.
 * After each call, a solver factors again. */
CONTACT_API contact_status contact_system_set_coordinates(contact_system *system,
                                                          const double *coordinates);

/** What a solver's `tolerance` and residuals mean. */
typedef enum contact_measure {
  /** The error in the interface laws over the contact forces; it does not depend on units. */
  CONTACT_MEASURE_SCALED = 0,
  /** For FCLIB problems: the natural-map error of the reported forces and the gaps that follow from
   * them, over the norm of the gaps without contact forces. It adds forces to gaps, so it depends
   * on units. */
  CONTACT_MEASURE_NATURAL_MAP = 1
} contact_measure;

/** The natural map covers Coulomb friction and frictionless contact, without compliance; a solve
 * refuses it with other laws. With a stiffness it costs a second factorisation. If that is
 * singular, there are no gaps without forces, and the scaled measure is used, with a note. */
CONTACT_API contact_status contact_system_set_measure(contact_system *system,
                                                      contact_measure measure);

typedef enum contact_matrix_role {
  CONTACT_STIFFNESS = 0,   /**< K, as its lower triangle. */
  CONTACT_CONSTRAINTS = 1, /**< H */
  CONTACT_FLEXIBILITY = 2  /**< W; the only part of a condensed system. */
} contact_matrix_role;

/** Non-zero if the system is y = W l + g. */
CONTACT_API int32_t contact_system_is_condensed(const contact_system *system);

/** A view of one matrix, as sorted CSC from 0, that lives as long as the system. The caller sets
 * `size`. A part that the system lacks is an error. */
CONTACT_API contact_status contact_system_get_matrix(const contact_system *system,
                                                     contact_matrix_role part,
                                                     contact_matrix *view);

/** The law of one point. The caller sets `size`. Zero friction reads as CONTACT_FRICTIONLESS. */
CONTACT_API contact_status contact_system_get_law(const contact_system *system, int32_t point,
                                                  contact_law *law);

/** @name Reading the vectors
 * f, one number for each unknown, and g, `dimension` for each point. The arrays belong to the
 * system, and follow its changes.
 * @{ */

CONTACT_API const double *contact_system_load(const contact_system *system);
CONTACT_API const double *contact_system_gaps(const contact_system *system);

/** @} */

/** A system with the same points and forces, whose unknowns are those of `system` that are not
 * fixed, in their order. Their values go into f and g. A point that the supports decide loses its
 * columns of H, its gaps and its friction. It keeps no coordinates, and borrows nothing. */
CONTACT_API contact_status contact_system_eliminate_fixed(const contact_system *system,
                                                          contact_system **out);

/** K u = f + H l and y = H'u + g, to be condensed. */
typedef struct contact_condensation_input {
  size_t size;
  int32_t dimension;
  /** Non-zero: keep a symmetric K, as contact_system_create does, if it is singular or if the
   * library expects that to solve faster. contact_system_is_condensed tells which it was. */
  int32_t optional;
  const contact_matrix *stiffness; /**< It may be unsymmetric, with a positive diagonal. */
  const contact_matrix *constraints;
  const double *load, *gaps; /**< One for each row of H, and one for each of its columns. */
} contact_condensation_input;

/** The condensed system, with W = H' K^-1 H and gaps g + H' K^-1 f. W couples only points on one
 * connected part of K, so it is sparse for many small bodies. A singular K is
 * CONTACT_ERROR_UNSUPPORTED, unless it can be kept. */
CONTACT_API contact_status contact_system_create_by_condensing(
    contact_context *context, const contact_condensation_input *equations, contact_system **out);

#endif
