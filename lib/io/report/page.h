/* The report while it is written: what its sections share, and the sections. */
#ifndef CT_IO_PAGE_H
#define CT_IO_PAGE_H

#include <contact/inspect.h>

#include "io/report/canvas.h"
#include "io/report/chart.h"
#include "io/report/space.h"
#include "io/results/snapshot.h"
#include "io/text/lookup.h"

/* So many contacts get figures of their own. */
enum { CT_SHOWN_CONTACTS = 6 };

/* A face of cell `cell`. */
typedef struct ct_tile {
  contact_cell kind;
  int32_t cell;
  int32_t node[CT_FACET_NODES];
} ct_tile;

typedef struct ct_tiles {
  ct_arena *arena;
  int32_t count;
  ct_tile *tile;
} ct_tiles;

/* A contact_facet_visitor that appends to a ct_tiles. */
contact_status ct_tiles_add(contact_cell kind, const int32_t *nodes, int32_t cell, void *tiles);

/* One interface at the last increment. */
typedef struct ct_shown_contact {
  int32_t index;
  contact_interface given;
  contact_totals totals;
  contact_point *point;
  ct_tiles own, other; /* The side that has the points, and the one that it faces. */
  bool swapped;        /* Whether `own` is the interface's `against`. */
  ct_lookup last_at;   /* From a node to its last point, */
  int32_t *earlier;    /* and from a point to the one before it at that node, or -1. */
} ct_shown_contact;

typedef struct ct_page {
  ct_sink *sink;
  const contact_analysis *analysis;
  const contact_model *model;
  const contact_mesh *mesh;
  const ct_snapshot *now; /* NULL if no increment has converged. */
  int32_t dimension, interfaces;
  const double *coordinates;
  double farthest; /* The largest displacement. */
  int32_t contacts;
  ct_shown_contact contact[CT_SHOWN_CONTACTS]; /* The most loaded first. */
  int64_t allowance;                           /* The bytes that pictures may still take. */
} ct_page;

/* Counts the interfaces, and fills `contact`. */
contact_status ct_page_read_contacts(ct_arena *arena, ct_page *page);

/* Where a node is, with its displacement magnified. */
static inline ct_xyz ct_page_position(const ct_page *page, int32_t node, double magnification) {
  const double *x = page->coordinates + page->dimension * node;
  const ct_xyz position = {{x[0], x[1], page->dimension == 3 ? x[2] : 0}};
  if (magnification == 0 || !page->now) return position;
  return xyz_step(position, magnification, xyz_of(page->now->displacement + 3 * node));
}

/* Its outward unit normal. */
ct_xyz ct_tile_normal(const ct_page *page, const ct_tile *tile, double magnification);

/* The point at node `i` of a tile of `own`, or NULL. On a sharp edge, the one of the tile's side.
 */
const contact_point *ct_shown_contact_point(const ct_page *page, const ct_shown_contact *contact,
                                            const ct_tile *tile, int32_t i);

/* Whether any of its points is. */
bool ct_tile_is_closed(const ct_page *page, const ct_shown_contact *contact, const ct_tile *tile);

/* The most shear that the law allows at a point; NaN if it is frictionless or tied. */
double ct_shown_contact_bound(const ct_shown_contact *contact, const contact_point *point);

/* The legend of the three states. */
void ct_legend_states(ct_sink *sink);

/* A round magnification that shows the deformation in a picture `size` across, without pushing
 * bodies visibly into each other or turning them inside out. */
contact_status ct_page_magnification(const ct_page *page, const ct_tiles *skin, double size,
                                     double *magnification);

contact_status ct_page_solid(ct_page *page);
contact_status ct_page_profile(ct_page *page, const ct_shown_contact *contact); /* In 2D. */
contact_status ct_page_maps(ct_page *page, const ct_shown_contact *contact);    /* In 3D. */
contact_status ct_page_tables(const ct_page *page);

#endif
