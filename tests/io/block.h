/* A case with a closed form: a 4 x 2 block in plane stress, pressed on a smooth floor. */
#ifndef TEST_BLOCK_H
#define TEST_BLOCK_H

#define BLOCK_CASE                                                                                 \
  "model: plane_stress\n"                                                                          \
  "mesh:\n"                                                                                        \
  "  rectangle: {min: [0, 0], max: [4, 2], cells: [2, 2]}\n"                                       \
  "materials:\n"                                                                                   \
  "  - young: 1000\n"                                                                              \
  "    poisson: 0.25\n"                                                                            \
  "supports:\n"                                                                                    \
  "  - {boundary: left, ux: 0}\n"                                                                  \
  "loads:\n"                                                                                       \
  "  - {boundary: top, pressure: 10}\n"                                                            \
  "contacts:\n"                                                                                    \
  "  - name: base\n"                                                                               \
  "    boundary: bottom\n"                                                                         \
  "    obstacle: {plane: {point: [0, 0], normal: [0, 1]}}\n"                                       \
  "    friction: 0\n"                                                                              \
  "probes:\n"                                                                                      \
  "  A: [4, 2]\n"

/* How far its top sinks: pressure times height over Young's modulus. */
#define BLOCK_SETTLEMENT 0.02

#endif
