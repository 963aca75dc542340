#include "analysis/displacement/displacement.h"
#include "analysis/displacement/substructures.h"
#include "solver/latin/options.h"
#include "system/substructures/team.h"

/* Unless the user says how many: substructures of about this many unknowns, and at least FEWEST. */
enum { PART_UNKNOWNS = 4000, FEWEST = 4 };

static int32_t wanted_parts(const contact_system *system, const ct_latin_options *options) {
  const int32_t ranks = contact_context_ranks(system->arena.context);
  if (options->substructures > 0) return options->substructures;
  if (options->by_region) return 1;
  const int32_t parts = MAX(system->unknowns / PART_UNKNOWNS, FEWEST);
  return (parts + ranks - 1) / ranks * ranks;
}

static contact_status decompose(const ct_displacement *d, const ct_latin_options *options) {
  SCOPE(scratch, d->context);
  ct_arena *arena = &d->system->arena;
  const ct_solid *solid = &d->model->solid;
  ct_partition partition;
  ct_decomposition *decomposition = NULL;
  TRY(ct_mesh_partition(scratch, solid->mesh, wanted_parts(d->system, options), options->by_region,
                        &partition));
  if (partition.parts != options->substructures)
    contact_context_log(d->context, CONTACT_LOG_NOTE, "the mesh is in %d substructures",
                        partition.parts);
  TRY(ct_assemble_parts(arena, solid, d->supports.axes, &partition, &decomposition));
  if (options->constant_forces) {
    ct_ties *ties = NULL;
    NEW(arena, ties, 1);
    TRY(ct_ties_on_faces(arena, solid, d->supports.axes, partition.part_of, ties));
    decomposition->ties = ties;
  }
  return ct_system_decompose(d->system, decomposition);
}

contact_status ct_displacement_assemble(ct_displacement *d, const contact_options *options) {
  if (options && options->method == &ct_latin_method) {
    const ct_latin_options latin = ct_latin_options_of(options);
    return decompose(d, &latin);
  }
  return ct_assemble_stiffness(&d->system->arena, &d->model->solid, d->supports.axes,
                               &d->system->stiffness);
}
