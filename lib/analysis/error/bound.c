/* The terms of the cells, and the whole. */
#include "analysis/error/bound.h"

#include "assembly/strain.h"
#include "linalg/dense.h"

/* The strain of a cell that is not affine is rational. It is integrated to this degree, and the
 * result enlarged by far more than the rule can miss, if its Jacobian varies by less than the
 * ratio. */
enum { RATIONAL_DEGREE = 8 };
static const double RATIONAL_MARGIN = 1.01;
static const double JACOBIAN_RATIO = 20;

/* The solution's norm is at least this fraction of that of its displacement, so that the round-off
 * of a body free of stress is not an error of 100 %. */
static const double NOISE = 1e-6;

contact_status ct_bound_create(ct_arena *arena, const ct_stress *stress, const ct_results *primal,
                               ct_bound **out) {
  const contact_mesh *mesh = stress->model->solid.mesh;
  ct_bound *b = NULL;
  NEW(arena, b, 1);
  *b = (ct_bound){.stress = stress, .primal = primal};
  NEW(arena, b->rule, RATIONAL_DEGREE / 2 + 1);
  NEW(arena, b->before, 2 * mesh->nodes);
  NEW(arena, b->share, mesh->cells);
  for (int32_t k = 1; k <= RATIONAL_DEGREE / 2; k++) ct_rule_make(2, 2, 2 * k, &b->rule[k]);
  *out = b;
  return CONTACT_OK;
}

/* The degree of the strain in a cell, or -1 if it is not a polynomial. */
static int32_t strain_degree(ct_bound *b, const ct_placed *cell) {
  const ct_element *element = cell->element;
  const ct_vector along[2] = {vec_minus(cell->x[1], cell->x[0]),
                              vec_minus(cell->x[element->corners - 1], cell->x[0])};
  double warp = 0;
  for (int32_t i = 2; i < element->nodes; i++) {
    const double *xi = element->node[i];
    const ct_vector affine = vec_add(vec_add(cell->x[0], xi[0], along[0]), xi[1], along[1]);
    warp = fmax(warp, vec_length(vec_minus(cell->x[i], affine)));
  }
  if (warp <= 1e-10 * ct_diameter(cell))
    return element->nodes == 9 ? 3 : element->nodes == 8 ? 2 : 1;
  double least = INFINITY;
  double most = 0;
  for (int32_t i = 0; i < element->nodes; i++) {
    const ct_map map = ct_map_at_point(cell, element->node[i]);
    least = fmin(least, ct_map_volume(&map));
    most = fmax(most, ct_map_volume(&map));
  }
  if (most > JACOBIAN_RATIO * least) ct_bound_doubt(b, "an element is too distorted to integrate");
  return -1;
}

/* One triangle of the stress, in its cell. */
typedef struct patch {
  int32_t triangle, degree;
  ct_placed cell;
  ct_hct hct;
  ct_hct_tensors stress;
  double change[4];
  const ct_elastic *material;
} patch;

/* The stress xx, yy, xy of the displacement, at the point with these weights of the corners. */
static void primal_stress(ct_bound *b, const patch *p, const double weight[3], double plane[3]) {
  double xi[3];
  ct_shape shape;
  ct_triangle_reference(&b->stress->airy.mesh, p->triangle, weight, xi);
  if (p->degree < 0) {
    ct_vector x = {{0}};
    double found[3] = {xi[0], xi[1]};
    for (int32_t i = 0; i < 3; i++) x = vec_add(x, weight[i], p->hct.corner[i]);
    if (ct_locate(&p->cell, x, NULL, found, &shape)) {
      COPY(xi, found, 3);
    } else {
      ct_bound_doubt(b, "an element is too distorted to integrate");
    }
  }
  ct_element_shape(p->cell.element, xi, &shape);
  const ct_map map = ct_map_at(&p->cell, &shape);
  ct_sample sample;
  double strain[6];
  double stress[6];
  double rotation[3];
  ct_map_gradients(&map, p->cell.element->nodes, &shape, sample.gradient);
  ct_distortion(2, &p->cell, &sample, b->primal->displacement, strain, rotation);
  for (int32_t k = 0; k < 2; k++)
    strain[k] -= ct_plane_expansion(p->material) * ct_dot(3, weight, p->change);
  ct_elastic_stress(p->material, strain, stress);
  COPY(plane, ((const double[]){stress[0], stress[1], stress[3]}), 3);
}

static double integrate_third(ct_bound *b, const patch *p, int32_t third) {
  const ct_rule *rule = &b->rule[p->degree < 0 ? RATIONAL_DEGREE / 2 : p->degree];
  double sum = 0;
  for (int32_t q = 0; q < rule->count; q++) {
    const double *xi = rule->point[q];
    const double own[3] = {1 - xi[0] - xi[1], xi[0], xi[1]};
    double weight[3];
    double difference[3];
    for (int32_t k = 0; k < 3; k++) weight[(third + k) % 3] = (k < 2 ? own[k] : 0) + own[2] / 3;
    primal_stress(b, p, weight, difference);
    for (int32_t k = 0; k < 3; k++) ct_axpy(3, -own[k], p->stress.at[third][k], difference);
    double strain[3] = {difference[0], difference[1], difference[2]};
    ct_plane_compliance(p->material, strain);
    sum += rule->weight[q] * ct_dot(3, difference, strain);
  }
  return sum * 2 * p->hct.area / 3 * (p->degree < 0 ? RATIONAL_MARGIN : 1);
}

/* Returns the least shear modulus. */
static double integrate_cells(ct_bound *b) {
  const ct_airy_field *field = &b->stress->kept->field;
  const ct_triangulation *mesh = &field->airy->mesh;
  double softest = INFINITY;
  patch p = {0};
  ZERO(b->share, mesh->mesh->cells);
  for (int32_t t = 0; t < mesh->triangles; t++) {
    const int32_t cell = mesh->triangle[t].cell;
    if (t == 0 || cell != mesh->triangle[t - 1].cell) {
      ct_mesh_place_cell(mesh->mesh, cell, &p.cell);
      p.degree = strain_degree(b, &p.cell);
    }
    p.triangle = t;
    p.material = ct_airy_material(field->airy, t);
    p.hct = ct_airy_place(field->airy, t);
    ct_airy_field_stress(field, t, &p.hct, &p.stress);
    ct_airy_field_temperature(field, t, p.change);
    for (int32_t third = 0; third < 3; third++)
      b->share[cell] += field->solid.thickness * integrate_third(b, &p, third);
    softest = fmin(softest, p.material->shear);
  }
  return softest;
}

/* The theorem needs a convex problem that is the same for both fields. */
static void review_laws(ct_bound *b, bool cut) {
  const contact_model *model = b->stress->model;
  for (int32_t i = 0; i < model->interfaces; i++) {
    const contact_law *law = model->interface[i].given.law;
    if (law->kind == CONTACT_COULOMB) ct_bound_doubt(b, "Coulomb friction has no potential");
    if (law->stiffness > 0) ct_bound_doubt(b, "a contact has a compliance");
    if (law->kind == CONTACT_TRESCA && (cut || b->time_before > 0))
      ct_bound_doubt(b, "friction carries the errors of earlier increments into this one");
  }
}

void ct_bound_measure(ct_bound *bound, bool cut) {
  ct_bound *b = bound;
  const ct_solid *solid = &b->stress->model->solid;
  const int32_t unknowns = 2 * solid->mesh->nodes;
  const double *u = b->primal->displacement;
  b->error = CONTACT_STRUCT(contact_error_bound, .refinements = b->error.refinements);
  review_laws(b, cut);
  ct_bound_doubt(b, b->stress->inexact);
  const double softest = integrate_cells(b);
  const double noise = NOISE * fabs(u[ct_largest(unknowns, u)]) * sqrt(softest * solid->thickness);
  b->norm = fmax(fmax(b->norm, noise), sqrt(b->primal->energy + b->stress->kept->energy));
  b->error.contact = sqrt(ct_bound_boundary(b, b->norm));
  double sum = 0;
  for (int32_t c = 0; c < solid->mesh->cells; c++) sum += b->share[c];
  b->error.bound = sqrt(sum);
  b->error.relative = sum > 0 ? b->error.bound / fmax(b->norm, b->error.bound / 2) : 0;
  b->error.guaranteed = !b->error.reason;
  COPY(b->before, u, unknowns);
  b->time_before = b->primal->time;
}
