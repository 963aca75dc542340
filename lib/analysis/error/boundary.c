/* The terms of the interfaces, and whether the two fields are admissible on the boundary. Along an
 * edge, tractions are linear and displacements at most quadratic, so both are done exactly. */
#include "analysis/error/bound.h"
#include "linalg/dense.h"

/* A violation counts as round-off up to this fraction of the solution, in the energy norm. */
static const double ADMISSIBLE = 1e-7;

/* A parabola along an edge, by its values at the start, the middle and the end. */
typedef struct parabola {
  double at[3];
} parabola;

static double middle_ordinate(parabola p) { return 2 * p.at[1] - (p.at[0] + p.at[2]) / 2; }

static double lowest(parabola p) {
  const double middle = middle_ordinate(p);
  if (middle >= fmin(p.at[0], p.at[2])) return fmin(p.at[0], p.at[2]);
  return p.at[0] - (p.at[0] - middle) * (p.at[0] - middle) / (p.at[0] - 2 * middle + p.at[2]);
}

/* The work of the two forces of a linear traction. With `magnitude`, it is that on the absolute
 * value of the parabola, or more: Bezier ordinates enclose their curve. */
static double work_on(parabola p, double first, double second, bool magnitude) {
  double ordinate[3] = {p.at[0], middle_ordinate(p), p.at[2]};
  for (int32_t k = 0; k < 3 && magnitude; k++) ordinate[k] = fabs(ordinate[k]);
  const double weight[3] = {(3 * first + second) / 6, (first + second) / 3,
                            (first + 3 * second) / 6};
  return ct_dot(3, weight, ordinate);
}

static ct_vector displacement_on(const ct_stress *s, const double *u, int32_t edge,
                                 double fraction) {
  ct_placed cell;
  ct_shape shape;
  ct_vector sum = {{0}};
  ct_edge_sample(&s->airy.mesh, edge, fraction, &cell, &shape);
  for (int32_t i = 0; i < cell.element->nodes; i++)
    sum = vec_add(sum, shape.value[i], vec_load(2, u + 2 * cell.node[i]));
  return sum;
}

/* What turns a displacement or a force on an edge into an energy. */
static double stiffness_at(const ct_stress *s, int32_t edge) {
  return ct_airy_material(&s->airy, s->airy.mesh.edge[edge].triangle[0])->shear *
         s->model->solid.thickness;
}

/* The motion of a link against its other side, along its normal (k = 0) or its tangent. */
static parabola relative_motion(const ct_stress *s, const ct_link *link, const double *u,
                                double time, int32_t k) {
  parabola motion;
  for (int32_t i = 0; i < 3; i++) {
    const double f = i / 2.0;
    const ct_vector axis = vec_add(vec_scale(2 - 3 * f, ct_link_axis(link, 0, k)), 3 * f - 1,
                                   ct_link_axis(link, 1, k));
    const ct_vector other = link->edge[1] < 0 ? ct_link_move(s, link, time)
                                              : displacement_on(s, u, link->edge[1], 1 - f);
    motion.at[i] =
        vec_dot(vec_unit(axis), vec_minus(displacement_on(s, u, link->edge[0], f), other));
  }
  return motion;
}

/* The potential of a compliance and its conjugate, by Simpson's rule. */
static double compliance_energy(const contact_law *law, double area, parabola gap,
                                const double *force) {
  const double m = law->exponent;
  double sum = 0;
  for (int32_t i = 0; i < 3; i++) {
    const double pressure = ((2 - i) * force[0] + i * force[2]) / (2 * area);
    sum += (i == 1 ? 4 : 1) * (law->stiffness * pow(fmax(-gap.at[i], 0), m + 1) +
                               m * pressure * pow(pressure / law->stiffness, 1 / m));
  }
  return sum * area / (3 * (m + 1));
}

/* Twice the work that the laws make zero: of the pressure on the gap, and of friction's bound less
 * that of the shear. `*violation` is how far the displacement breaks the law. */
static double link_term(const ct_bound *b, int32_t index, double *violation) {
  const ct_stress *s = b->stress;
  const ct_link *link = &s->link[index];
  const contact_law *law = &s->system->law[2 * index];
  const double *force = s->kept->force + 4 * index;
  parabola gap = relative_motion(s, link, b->primal->displacement, b->primal->time, 0);
  parabola slip = relative_motion(s, link, b->primal->displacement, b->primal->time, 1);
  for (int32_t i = 0; i < 3; i++)
    gap.at[i] += (2 - 1.5 * i) * link->gap[0] + (1.5 * i - 1) * link->gap[1];
  *violation = fmax(-lowest(gap), 0);
  if (law->kind == CONTACT_TIED) {
    *violation = ct_norm(3, gap.at) + ct_norm(3, slip.at);
    return 0;
  }
  if (b->time_before > 0)
    ct_axpy(3, -1, relative_motion(s, link, b->before, b->time_before, 1).at, slip.at);
  const double bound = law->shear_bound * link->area;
  double work =
      work_on(gap, force[0], force[2], false) + work_on(slip, force[1], force[3], false) +
      work_on(slip, bound + law->friction * force[0], bound + law->friction * force[2], true);
  if (law->stiffness > 0) work += compliance_energy(law, link->area, gap, force);
  return 2 * fmax(work, 0);
}

/* These two give squares in the energy norm. */

static double missed_supports(const ct_bound *b) {
  const ct_stress *s = b->stress;
  double sum = 0;
  for (const ct_rim *rim = s->airy.rim; rim != s->airy.rim + s->airy.rims; rim++) {
    for (int32_t k = 0; k < 3 * rim->holds; k++) {
      const contact_amplitude *amplitude = &s->model->support[rim->support[k / 3]].given.amplitude;
      const ct_vector u = displacement_on(s, b->primal->displacement, rim->edge, (k % 3) / 2.0);
      const double missed =
          vec_dot(rim->held[k / 3], u) -
          rim->value[k / 3][k % 3] * ct_stress_factor(s, amplitude, b->primal->time);
      sum += stiffness_at(s, rim->edge) * missed * missed;
    }
  }
  return sum;
}

/* The tractions of the stress itself, against the loads and the forces that the laws allow. */
static double missed_tractions(const ct_stress *s) {
  const ct_triangulation *mesh = &s->airy.mesh;
  double *allowed = s->phi;
  double sum = 0;
  ZERO(allowed, s->system->unknowns);
  ct_sparse_multiply(&s->system->constraints, 1, s->kept->force, allowed);
  for (int32_t edge = 0; edge < mesh->edges; edge++) {
    if (mesh->edge[edge].triangle[1] >= 0) continue;
    const ct_rim *rim = s->airy.rim_of[edge] < 0 ? NULL : ct_rim_of(s, edge);
    ct_ends force = ct_airy_field_reaction(&s->kept->field, edge);
    for (int32_t end = 0; end < 2; end++) {
      if (rim) ct_to_axes(&rim->axes, 2, force.at[end]);
      for (int32_t k = rim ? rim->holds : 0; k < 2; k++) {
        const double missed = s->model->solid.thickness * force.at[end][k] -
                              (rim && rim->port >= 0 ? allowed[4 * rim->port + 2 * end + k] : 0);
        sum += missed * missed / stiffness_at(s, edge);
      }
    }
  }
  return sum;
}

double ct_bound_boundary(ct_bound *bound, double norm) {
  const ct_stress *s = bound->stress;
  const double allowed = ADMISSIBLE * ADMISSIBLE * norm * norm;
  double sum = 0;
  double crossed = 0;
  for (int32_t l = 0; l < s->links; l++) {
    double violation = 0;
    const double term = link_term(bound, l, &violation);
    bound->share[s->link[l].face[0] / CT_MAX_FACES] += term;
    sum += term;
    crossed += stiffness_at(s, s->link[l].edge[0]) * violation * violation;
  }
  if (crossed > allowed)
    ct_bound_doubt(bound,
                   "the displacement breaks a contact between nodes, or by the solver's tolerance");
  if (missed_supports(bound) > allowed)
    ct_bound_doubt(bound, "the displacement misses a support between nodes");
  if (missed_tractions(s) > allowed)
    ct_bound_doubt(
        bound,
        "the stress misses a load or a contact law by the solver's tolerance or by round-off");
  return sum;
}
