/* How the surface of a contact in 3D is laid on the page. */
#ifndef CT_IO_FLATTEN_H
#define CT_IO_FLATTEN_H

#include "io/report/picture.h"

typedef enum ct_flattening_kind {
  CT_FACE_ON,  /* It is fairly flat, and is seen along its mean normal. */
  CT_UNROLLED, /* It lies round an axis, `camera.up`, and is cut opposite `camera.out`. */
  CT_OBLIQUE
} ct_flattening_kind;

typedef struct ct_flattening {
  ct_flattening_kind kind;
  ct_camera camera;
  ct_xyz centre;
  double radius;
  ct_xyz outward;        /* The mean normal of the part that matters. */
  const char *titles[2]; /* Of the map's axes; NULL if they mean nothing. */
} ct_flattening;

/* The tiles with a closed point decide, or if there are none, all. */
ct_flattening ct_flattening_of(const ct_page *page, const ct_shown_contact *contact);

/* Places the nodes of a tile. False if it is left out, being on the far side. */
bool ct_flatten(const ct_page *page, const ct_flattening *flattening, const ct_tile *tile,
                ct_xyz *places);

#endif
