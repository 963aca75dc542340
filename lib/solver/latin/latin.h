/* The LATIN method of Ladeveze, Nouy and Loiseau (2002); docs/latin.md derives what follows.
 *
 * Interfaces are made of links. A link is a contact point, or a tie between two substructures,
 * which is a point of one row with the law y = 0. It has a side in each substructure that it
 * touches, and each side has a slot for each row. A slot has a force F, which at the solution is
 * that of the link, and a motion W; the motions of a row's slots add up to its gap.
 *
 * F is divided and W multiplied by the root of the side's search direction k. The two directions
 * are then F + W = constant in the linear stage and F - W = constant in the local stage, and the
 * whole iterate is the one vector x = F + W over the slots. */
#ifndef CT_LATIN_H
#define CT_LATIN_H

#include "linalg/iterative/anderson.h"
#include "solver/latin/options.h"
#include "system/problem.h"
#include "system/substructures/decomposition.h"
#include "system/substructures/thread_pool.h"

/* Links are numbered with the problem's points first, and so are their rows. */
typedef struct ct_side {
  int32_t link, row, rows;
  int32_t slot;      /* Its first, in its substructure. */
  int32_t interface; /* -1 if the link has no other side. */
  double weight; /* Its part of the link's force; the squares of a link's weights add up to 1. */
  double scale;  /* The link's unit of force, in the problem's unit. */
} ct_side;

#define FOR_OWN(s, l) for (ct_substructure *s = (l)->own; s < (l)->own + (l)->owned; s++)
#define FOR_SIDES(each, s) for (ct_side *each = (s)->side; each < (s)->side + (s)->sides; each++)

/* One of this rank's. */
typedef struct ct_substructure {
  const ct_part *part;
  int32_t sides, slots;
  ct_side *side;
  int32_t first;     /* Its first slot among those of this rank. */
  ct_sparse columns; /* C, unknowns x slots: W = C'u, and K u = load + C F. */
  double *share;     /* Its share of the load, the contact and the value of each unknown. */
  double *load, *u;
  double *origin;      /* What u is counted from, once the origin has moved; else NULL or zeros. */
  ct_cholesky *factor; /* Of K + C C'. */
  int32_t loose;       /* An unknown that was pinned since nothing holds it, or -1. */

  int32_t modes, *mode;     /* The macro unknowns that it feels. */
  double *basis, *response; /* slots x modes: what each adds to x, and so to W. */
  double *macro;            /* A number for each mode. */
} ct_substructure;

/* The links between one pair of substructures: its ties, or its contact points. */
typedef struct ct_latin_interface {
  double low[3], high[3]; /* The box round its nodes. */
} ct_latin_interface;

typedef struct ct_latin_state {
  ct_arena arena;
  contact_context *context;
  contact_problem *problem;
  ct_latin_options options;
  const ct_decomposition *decomposition;
  int32_t owned;
  ct_substructure *own; /* One for each part of this rank, and for each job of the pool. */
  ct_arena factors;     /* Holds the pool, and all that depends on the search directions. */
  ct_thread_pool pool;
  bool is_factored;
  double *softness; /* For each contact point, the factor on its k. */

  int32_t rows, slots; /* The rows of all links; the slots of this rank. */
  int32_t interfaces;
  ct_latin_interface *interface;
  ct_sparse touched; /* interfaces x parts: those on which each part has a side. */

  /* Two numbers for each row, which ct_latin_add_up sums over the row's slots. */
  double *total;
  ct_sparse shared; /* 2 rows x ranks: the entries of `total` to which another rank adds too. */
  double *received;

  int32_t modes;
  ct_cholesky *macro; /* NULL with one scale. */
  double *amplitude;

  double *x, *force, *motion, *change; /* For each slot; `change` is what the local stage adds. */
  double *offset; /* The part of `motion` that is not from u; see ct_latin_move_origin. */
  double *start;  /* x of the last solution, less the motion that problem->displacement gives. */
  double *report;
  ct_anderson *anderson; /* NULL without acceleration. */
  double least_change;   /* The least norm of `change` since the last plain step. */
} ct_latin_state;

/* The stiffness of a part's unknown j: its own diagonal entry, or failing that the problem's. */
static inline double ct_latin_diagonal(const contact_problem *p, const ct_part *part, int32_t j) {
  const double entry = ct_sparse_at(&part->stiffness, j, j);
  return entry > 0 ? entry : p->diagonal[part->unknown[j]];
}

/* Gives each substructure its sides and unscaled columns, and finds interfaces and neighbours. */
contact_status ct_latin_link(ct_arena *arena, ct_latin_state *l);

/* Finds the shares, chooses the search directions, and scales the columns by them. */
contact_status ct_latin_direct(ct_arena *arena, const ct_latin_state *l);

/* Factors each substructure and, with two scales, the macro problem, in place of earlier factors.
 */
contact_status ct_latin_factor(ct_latin_state *l);

/* Builds the macro basis and the homogenised operators, and factors the macro problem. */
contact_status ct_latin_homogenise(ct_arena *arena, ct_latin_state *l);

/* Leaves in `total` the sums of weight * first and of weight * second over the slots of each row
 * that this rank has a slot of. */
contact_status ct_latin_add_up(const ct_latin_state *l, const double *first, const double *second);

/* From x to `force` and `motion`, which are in equilibrium in each substructure. With two scales,
 * x first takes the macro displacement that balances the macro forces on every interface. */
contact_status ct_latin_linear_stage(ct_latin_state *l);

/* From `force` and `motion` to `change`. */
contact_status ct_latin_local_stage(ct_latin_state *l);

/* Leaves each substructure's displacements for the last linear stage in its `u`. */
contact_status ct_latin_expand(ct_latin_state *l);

/* Two remedies for an iteration that stalls. Both follow a local stage, and set x. */

/* Counts the displacements from the last linear stage on. The forces of a stiff part that rides on
 * a soft one are small beside its motion, and would otherwise drown in its round-off. */
contact_status ct_latin_move_origin(ct_latin_state *l);

/* An open point drags the spring k along, which holds back a slender or a loose body. If the gaps
 * ask for it, this gives such points a weaker k and closed ones theirs again, and factors anew. The
 * origin must just have moved. */
contact_status ct_latin_redirect(ct_latin_state *l);

#endif
