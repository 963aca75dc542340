#include "assembly/inelastic.h"

#include "assembly/strain.h"
#include "linalg/dense.h"

contact_status ct_number_states(ct_arena *arena, ct_solid *solid) {
  const contact_mesh *mesh = solid->mesh;
  NEW(arena, solid->first_state, mesh->cells + 1);
  for (int32_t c = 0; c < mesh->cells; c++) {
    const bool inelastic = ct_flow_is_inelastic(&solid->flow[solid->material_of[c]]);
    solid->first_state[c + 1] =
        solid->first_state[c] + (inelastic ? ct_mesh_element(mesh, c)->stiffness.rule.count : 0);
  }
  return CONTACT_OK;
}

/* A cell's result is these, and then its forces. */
enum { ENERGY, PLASTIC, FORCES };

static void compute(const void *data, int32_t index, double *result) {
  const ct_pass *pass = data;
  const ct_solid *solid = pass->solid;
  if (!ct_solid_flows(solid, index)) return;
  const ct_flow *flow = &solid->flow[solid->material_of[index]];
  const int64_t first = solid->first_state[index];
  ct_cell cell;
  double strain[CT_CELL_POINTS][6];
  double relief[CT_CELL_POINTS * 6]; /* The stress that the inelastic strain takes away. */
  ct_cell_open(solid, index, &cell);
  ct_cell_strains(solid, &cell, pass->u, strain);
  result[ENERGY] = result[PLASTIC] = 0;
  for (int32_t q = 0; q < cell.points; q++) {
    ct_state state = pass->from[first + q];
    double inelastic[6];
    ct_flow_step(flow, pass->step, strain[q], &state);
    if (pass->to) pass->to[first + q] = state;
    ct_flow_strain(flow, &state, inelastic);
    ct_elastic_stress(cell.material, inelastic, relief + 6 * q);
    ct_axpy(6, -1, inelastic, strain[q]);
    result[ENERGY] += cell.sample[q].volume * ct_contract(state.stress, strain[q]) / 2;
    for (int32_t k = 0; k < 6; k++) result[PLASTIC] = MAX(fabs(state.plastic[k]), result[PLASTIC]);
  }
  ct_cell_forces(solid, &cell, relief, result + FORCES);
}

/* A cell's two numbers are tallied at its first node, so that the sums do not depend on threads. */
typedef struct passing {
  ct_pass pass;
  double (*tally)[FORCES];
} passing;

static void scatter(void *data, int32_t index, const double *result, int32_t first, int32_t end) {
  const passing *p = data;
  const contact_mesh *mesh = p->pass.solid->mesh;
  if (!ct_solid_flows(p->pass.solid, index)) return;
  ct_cell_scatter(mesh, index, result + FORCES, first, end, p->pass.forces);
  const int32_t node = mesh->node[mesh->start[index]];
  if (node < first || node >= end) return;
  p->tally[node][ENERGY] += result[ENERGY];
  p->tally[node][PLASTIC] = MAX(result[PLASTIC], p->tally[node][PLASTIC]);
}

contact_status ct_pass_run(contact_context *context, ct_pass *pass) {
  SCOPE(scratch, context);
  const contact_mesh *mesh = pass->solid->mesh;
  passing p = {.pass = *pass};
  NEW(scratch, p.tally, mesh->nodes);
  ZERO(pass->forces, mesh->dimension * mesh->nodes);
  const int32_t width = FORCES + mesh->dimension * ct_solid_widest_cell(pass->solid);
  TRY(ct_for_each_cell(context, &(ct_cell_loop){pass->solid, width, &p, compute, scatter, NULL}));
  pass->energy = pass->plastic = 0;
  for (int32_t node = 0; node < mesh->nodes; node++) {
    pass->energy += p.tally[node][ENERGY];
    pass->plastic = MAX(p.tally[node][PLASTIC], pass->plastic);
  }
  return CONTACT_OK;
}

static double strain_square(const ct_elastic *material, const double strain[6]) {
  double stress[6];
  ct_elastic_stress(material, strain, stress);
  return ct_contract(stress, strain);
}

static double stress_square(const ct_flow *flow, const double stress[6]) {
  double deviator[6];
  COPY(deviator, stress, 6);
  const double mean = ct_deviate(deviator);
  return ct_contract(deviator, deviator) / (2 * flow->shear) + mean * mean / flow->bulk;
}

/* The yield surface pins the part of the stress that is not viscous. An error along it fades as the
 * flow goes on, and so counts less. */
static double error_weight(const ct_flow *flow, const ct_state *state) {
  static const double pinned = 1.0 / 3;
  if (flow->viscous || flow->law.yield == 0) return 1;
  return pinned + (1 - pinned) * state->overstress / (state->overstress + flow->law.yield);
}

/* The squares of ct_step_sizes at one point, in their order. */
static void measure_point(const ct_elastic *material, const ct_flow *flow, double step,
                          const ct_state *const state[3], double square[4]) {
  double mine[6];
  double theirs[6];
  square[0] = fmax(stress_square(flow, state[0]->stress), stress_square(flow, state[1]->stress));
  ct_flow_strain(flow, state[1], mine);
  ct_flow_strain(flow, state[0], theirs);
  ct_axpy(6, -1, mine, theirs);
  square[1] = strain_square(material, theirs);
  if (!state[2]) {
    ct_flow_rate(flow, state[1], mine);
    ct_flow_rate(flow, state[0], theirs);
    ct_axpy(6, -1, theirs, mine);
    square[2] = square[3] = strain_square(material, mine) * step * step / 4;
    return;
  }
  ct_flow_strain(flow, state[2], theirs);
  ct_axpy(6, -1, theirs, mine);
  square[3] = strain_square(material, mine);
  COPY(mine, state[1]->stress, 6);
  ct_axpy(6, -1, state[2]->stress, mine);
  square[2] = stress_square(flow, mine);
}

ct_step_sizes ct_measure_step(const ct_solid *solid, double step, const ct_state *from,
                              const ct_state *to, const ct_state *other) {
  double sum[4] = {0};
  double volume = 0;
  for (int32_t index = 0; index < solid->mesh->cells; index++) {
    const ct_flow *flow = &solid->flow[solid->material_of[index]];
    const int64_t first = solid->first_state[index];
    ct_cell cell;
    cell.index = -1;
    for (int64_t i = first; i < solid->first_state[index + 1]; i++) {
      const double reached = fmax(to[i].accumulated, other ? other[i].accumulated : 0);
      if (!flow->viscous && reached == from[i].accumulated && from[i].rate == 0) continue;
      if (cell.index < 0) ct_cell_open(solid, index, &cell);
      const ct_state *const states[] = {&from[i], &to[i], other ? &other[i] : NULL};
      double square[4];
      measure_point(cell.material, flow, step, states, square);
      const double weight = error_weight(flow, &to[i]);
      ct_scale(2, weight * weight, square + 2);
      ct_axpy(4, cell.sample[i - first].volume, square, sum);
      volume += cell.sample[i - first].volume;
    }
  }
  if (volume > 0) ct_scale(4, 1 / volume, sum);
  return (ct_step_sizes){sqrt(sum[0]), sqrt(sum[1]), sqrt(sum[2]), sqrt(sum[3]), volume};
}

void ct_gather_states(const ct_solid *solid, size_t offset, int32_t components, bool mean,
                      double *values) {
  ZERO(values, (int64_t)components * solid->mesh->cells);
  for (int32_t index = 0; index < solid->mesh->cells; index++, values += components) {
    if (!ct_solid_flows(solid, index)) continue;
    ct_cell cell;
    double volume = 0;
    ct_cell_open(solid, index, &cell);
    for (int32_t q = 0; q < cell.points; q++) {
      double own[6];
      const ct_state *state = &solid->state[solid->first_state[index] + q];
      memcpy(own, (const char *)state + offset, components * sizeof *own);
      ct_axpy(components, cell.sample[q].volume, own, values);
      volume += cell.sample[q].volume;
    }
    if (mean) ct_scale(components, 1 / volume, values);
  }
}
