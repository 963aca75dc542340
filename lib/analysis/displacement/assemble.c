#include "analysis/displacement/displacement.h"

contact_status ct_displacement_assemble(ct_displacement *d, const contact_options *options) {
  (void)options;
  return ct_assemble_stiffness(&d->system->arena, &d->model->solid, d->supports.axes,
                               &d->system->stiffness);
}
