/* Cells that a stray node has turned inside out. Alone, such a cell just looks clockwise; but once
 * it is turned round, it lies on the same side of a face as its neighbour. */
#ifndef CT_IO_FOLDS_H
#define CT_IO_FOLDS_H

#include <contact/mesh.h>

/* Finds two cells on one side of a face that they share, or sets both to -1. */
contact_status ct_find_fold(contact_context *context, const contact_mesh *mesh, int32_t cells[2]);

#endif
