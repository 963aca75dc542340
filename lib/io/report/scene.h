/* The mesh as a picture shows it: from where, which part, and how deformed. */
#ifndef CT_IO_SCENE_H
#define CT_IO_SCENE_H

#include "io/report/picture.h"

typedef struct ct_scene {
  ct_page *page;
  const ct_tiles *skin;
  ct_camera camera;
  ct_range window[2]; /* In the camera's axes. */
  double magnification;
  bool second; /* Another view of what is already described. */
} ct_scene;

/* One number at each node or in each cell. */
typedef struct ct_colouring {
  const char *name;
  const double *values;
  bool on_cells;
  ct_range range;
  int32_t peak; /* Where it is largest. */
} ct_colouring;

/* Sets the window to hold all of the skin. */
void ct_scene_show_all(ct_scene *scene);

/* Opens the picture, whose frame has the most room that it may take, and paints the mesh: in 2D
 * with its outline and the obstacles, in 3D its lit skin. NULL `colouring` leaves it plain. */
contact_status ct_scene_paint(ct_arena *arena, const ct_scene *scene, const ct_colouring *colouring,
                              ct_picture *picture);

/* Takes the colours out of a picture in 2D, and marks the contacts with their states. */
contact_status ct_scene_paint_states(const ct_scene *scene, ct_picture *picture);

#endif
