/* The little that drawing needs of vectors in space. */
#ifndef CT_IO_SPACE_H
#define CT_IO_SPACE_H

#include "core/base.h"

typedef struct ct_xyz {
  double at[3];
} ct_xyz;

static inline ct_xyz xyz_of(const double v[3]) { return (ct_xyz){{v[0], v[1], v[2]}}; }

static inline double xyz_dot(ct_xyz a, ct_xyz b) {
  return a.at[0] * b.at[0] + a.at[1] * b.at[1] + a.at[2] * b.at[2];
}

static inline double xyz_norm(ct_xyz a) { return sqrt(xyz_dot(a, a)); }

/* a + times b */
static inline ct_xyz xyz_step(ct_xyz a, double times, ct_xyz b) {
  for (int32_t k = 0; k < 3; k++) a.at[k] += times * b.at[k];
  return a;
}

static inline ct_xyz xyz_times(double times, ct_xyz a) { return xyz_step((ct_xyz){{0}}, times, a); }

/* Zero stays zero. */
static inline ct_xyz xyz_unit(ct_xyz a) {
  return xyz_times(xyz_norm(a) > 0 ? 1 / xyz_norm(a) : 0, a);
}

static inline ct_xyz xyz_cross(ct_xyz a, ct_xyz b) {
  ct_xyz c = {{0}};
  for (int32_t k = 0; k < 3; k++) {
    c.at[k] = a.at[(k + 1) % 3] * b.at[(k + 2) % 3] - a.at[(k + 2) % 3] * b.at[(k + 1) % 3];
  }
  return c;
}

/* The axis along which it is longest. */
static inline int32_t xyz_main_axis(ct_xyz a) {
  const int32_t k = fabs(a.at[1]) > fabs(a.at[0]);
  return fabs(a.at[2]) > fabs(a.at[k]) ? 2 : k;
}

static inline const char *xyz_axis_name(int32_t k) { return k == 0 ? "x" : k == 1 ? "y" : "z"; }

#endif
