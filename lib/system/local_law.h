/* The law of one point against a spring on each row: y = a + t l, for a compliance t >= 0. This is
 * the step of any method that treats one point at a time. A gap that the law closes is a true 0. */
#ifndef CT_LOCAL_LAW_H
#define CT_LOCAL_LAW_H

#include "system/law.h"

/* The same law with its gaps divided by t > 0, so that it holds if force = P(force - gap / t). */
ct_law ct_law_per(const ct_law *law, double t);

/* The same, with a given shear bound in place of its own. */
ct_law ct_law_given(const ct_law *law, double t, double bound);

/* The most shear that the law allows under a normal force; infinite if it is tied. */
double ct_law_bound(const ct_law *law, double normal_force);

/* The normal row. With t = 0 it carries no force. */
void ct_local_normal(const ct_law *law, double t, double a, double *force, double *gap);

/* The `count` tangents, under a given bound. Their compliances may differ, and may be 0. */
void ct_local_shear(int32_t count, double bound, const double *t, const double *a, double *force,
                    double *gap);

#endif
