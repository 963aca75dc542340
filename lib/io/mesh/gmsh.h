/* Gmsh's MSH format: versions 2, 4.0 and 4.1, ASCII and binary. */
#ifndef CT_IO_GMSH_H
#define CT_IO_GMSH_H

#include "io/mesh/draft.h"

/* `start` is the file's text after any spaces. */
bool ct_gmsh_recognise(const char *start);

contact_status ct_gmsh_read(ct_draft *draft, ct_bytes file);

#endif
