/* What a pairing of two meshes tells beside its points. */
#ifndef CT_PAIRING_SUMMARY_H
#define CT_PAIRING_SUMMARY_H

#include "surface/pairing.h"
#include "surface/segments.h"

/* Sets `swapped`, `fault`, the rounds and the idle nodes, once the points are there. */
contact_status ct_pairing_summarise(ct_arena *arena, const ct_segments *segments,
                                    contact_pairing *pairing);

#endif
