/* The points of a contact in 2D, in their order along the boundary. */
#ifndef CT_IO_PATH_H
#define CT_IO_PATH_H

#include "io/report/page.h"

typedef struct ct_station {
  const contact_point *point;
  double at;      /* The distance along the boundary, with a space between pieces. */
  ct_xyz tangent; /* In which that rises. */
  bool first;     /* Of its piece. */
} ct_station;

typedef struct ct_path {
  int32_t count, pieces;
  ct_station *station;
  int32_t axis; /* The one along which it mostly runs, upwards. */
} ct_path;

/* A closed boundary is cut where it is most open. */
contact_status ct_path_follow(ct_arena *arena, const ct_page *page, const ct_shown_contact *contact,
                              ct_path *path);

#endif
