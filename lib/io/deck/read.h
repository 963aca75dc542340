/* An Abaqus or CalculiX deck as a case. */
#ifndef CT_IO_DECK_READ_H
#define CT_IO_DECK_READ_H

#include "io/case/case.h"

/* Whether the name ends in .inp. */
bool ct_is_deck(const char *path);

/* Gives `input` its title, mesh and model, which live in `kept`. */
contact_status ct_deck_read(ct_arena *kept, const char *path, contact_case *input);

#endif
