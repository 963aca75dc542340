/* The memory of inelastic materials, and their results. */
#include "analysis/displacement/evolution.h"

#include <stddef.h>

/* The steps that the acceleration remembers. Each takes three numbers for each unknown. */
enum { DEPTH = 40 };

static const struct internal {
  const char *name;
  size_t offset;
  int32_t components;
  bool viscous, plastic; /* The laws that have it. */
  bool mean;
} INTERNAL[] = {
    {"viscous_strain", offsetof(ct_state, viscous), 6, true, false, true},
    {"plastic_strain", offsetof(ct_state, plastic), 6, false, true, true},
    {"accumulated_plastic_strain", offsetof(ct_state, accumulated), 1, false, true, true},
    {"back_stress", offsetof(ct_state, back), 6, false, true, true},
    {"inelastic_work", offsetof(ct_state, work), 1, true, true, false}};

static contact_status fill_internal(const void *solid, int32_t which, double *values) {
  const struct internal *v = &INTERNAL[which];
  ct_gather_states(solid, v->offset, v->components, v->mean, values);
  return CONTACT_OK;
}

static contact_status add_variables(ct_arena *arena, const ct_displacement *d) {
  for (int32_t v = 0; v < COUNT_OF(INTERNAL); v++) {
    bool wanted = false;
    for (const ct_flow *flow = d->solid.flow; flow < d->solid.flow + d->model->materials; flow++)
      wanted |= (flow->viscous && INTERNAL[v].viscous) || (flow->plastic && INTERNAL[v].plastic);
    if (!wanted) continue;
    const contact_variable variable =
        CONTACT_STRUCT(contact_variable, .name = INTERNAL[v].name,
                       .components = INTERNAL[v].components, .on_cells = 1);
    TRY(ct_results_add_variable(arena, d->results,
                                (ct_variable){variable, fill_internal, &d->solid, v}));
  }
  return CONTACT_OK;
}

static int64_t count_states(const ct_displacement *d) {
  return d->solid.first_state[d->solid.mesh->cells];
}

static contact_status make_instant(ct_arena *arena, const ct_displacement *d, ct_instant *instant) {
  instant->next_step = INFINITY;
  NEW(arena, instant->state, count_states(d));
  NEW(arena, instant->slip, d->system->dimension * d->system->points);
  NEW(arena, instant->relief, d->system->unknowns);
  NEW(arena, instant->trend, d->system->unknowns);
  return CONTACT_OK;
}

contact_status ct_evolution_create(ct_arena *arena, ct_displacement *d) {
  if (!ct_model_is_inelastic(d->model)) return CONTACT_OK;
  const int32_t n = d->system->unknowns;
  REQUIRE(d->context, n <= INT32_MAX / 2, "the mesh is too large for an inelastic material");
  ct_evolution *e = NULL;
  NEW(arena, e, 1);
  TRY(ct_number_states(arena, &d->solid));
  ct_instant *const instants[] = {&e->kept, &e->now, &e->entry, &e->base, &e->whole, NULL};
  for (int32_t i = 0; instants[i]; i++) TRY(make_instant(arena, d, instants[i]));
  double **const singles[] = {&e->applied, &e->relief, &e->previous, &e->u};
  for (int32_t v = 0; v < COUNT_OF(singles); v++) NEW(arena, *singles[v], n);
  double **const pairs[] = {&e->iterate, &e->image, &e->residual};
  for (int32_t v = 0; v < COUNT_OF(pairs); v++) NEW(arena, *pairs[v], 2 * n);
  TRY(ct_anderson_create(arena, (ct_anderson_shape){.order = n, .length = 2 * n, .depth = DEPTH},
                         &e->anderson));
  e->size = ct_mesh_extent(d->solid.mesh);
  d->evolution = e;
  d->trial.first_state = d->solid.first_state;
  d->solid.state = e->kept.state;
  return add_variables(arena, d);
}

void ct_instant_copy(const ct_displacement *d, const ct_instant *from, ct_instant *to) {
  const ct_instant own = *to;
  *to = *from;
  to->state = COPY(own.state, from->state, count_states(d));
  to->slip = COPY(own.slip, from->slip, d->system->dimension * d->system->points);
  to->relief = COPY(own.relief, from->relief, d->system->unknowns);
  to->trend = COPY(own.trend, from->trend, d->system->unknowns);
}
