#include "assembly/airy/field.h"

#include "linalg/dense.h"

enum { ENTRIES = sizeof(ct_hct_tensors) / sizeof(double) };

contact_status ct_airy_field_create(ct_arena *arena, const ct_airy *airy, bool heated,
                                    ct_airy_field *field) {
  const contact_mesh *mesh = airy->mesh.mesh;
  *field = (ct_airy_field){.airy = airy, .solid = *airy->solid};
  NEW(arena, field->load, ct_airy_load_size(airy));
  NEW(arena, field->phi, airy->mesh.triangles);
  NEW(arena, field->displacement, airy->mesh.edges);
  if (heated) NEW(arena, field->solid.temperature, mesh->start[mesh->cells]);
  return CONTACT_OK;
}

/* Converts between an edge's direction and that of a triangle's side. */
static ct_ends oriented(const ct_triangulation *mesh, int32_t triangle, int32_t side,
                        ct_ends ends) {
  const bool along = mesh->edge[mesh->triangle[triangle].edge[side]].triangle[0] == triangle;
  return along ? ends : ct_ends_swapped(ends);
}

static void add_ends(double factor, ct_ends from, ct_ends *to) {
  for (int32_t end = 0; end < 2; end++) ct_axpy(2, factor, from.at[end], to->at[end]);
}

static double dot_ends(const ct_ends *a, const ct_ends *b) {
  return ct_dot(2, a->at[0], b->at[0]) + ct_dot(2, a->at[1], b->at[1]);
}

/* The stress xx or yy that carries a triangle's body force to its sides. */
static double weight_stress(const ct_airy_field *field, int32_t triangle, const ct_hct *hct,
                            ct_vector x, int32_t k) {
  return field->load[4 * field->airy->mesh.edges + 2 * triangle + k] *
         (hct->centroid.c[k] - x.c[k]);
}

static ct_ends weight_forces(const ct_airy_field *field, int32_t triangle, const ct_hct *hct,
                             int32_t side) {
  const ct_vector half = vec_scale(hct->length[side] / 2, ct_outward(hct->tangent[side]));
  ct_ends forces;
  for (int32_t k = 0; k < 4; k++) {
    const ct_vector x = ct_hct_point(hct, side, k / 2);
    forces.at[k / 2][k % 2] = half.c[k % 2] * weight_stress(field, triangle, hct, x, k % 2);
  }
  return forces;
}

static ct_ends side_forces(const ct_airy_field *field, int32_t triangle, const ct_hct *hct,
                           int32_t side) {
  ct_ends forces = ct_hct_forces(hct, field->phi[triangle], side);
  add_ends(1, weight_forces(field, triangle, hct, side), &forces);
  return forces;
}

/* From the leaves to the root, each triangle takes what is left on two sides, and passes it on
 * through the third. */
void ct_airy_field_balance(ct_airy_field *field, double *excess) {
  const ct_triangulation *mesh = &field->airy->mesh;
  ct_ends *left = field->displacement;
  memcpy(left, field->load, mesh->edges * sizeof *left);
  for (int32_t k = mesh->triangles - 1; k >= 0; k--) {
    const int32_t t = mesh->order[k];
    const ct_triangle *triangle = &mesh->triangle[t];
    const ct_hct hct = ct_airy_place(field->airy, t);
    ct_ends forces[3] = {{{{0}}}};
    for (int32_t side = 0; side < 3; side++) {
      if (side == triangle->up) continue;
      forces[side] = oriented(mesh, t, side, left[triangle->edge[side]]);
      add_ends(-1, weight_forces(field, t, &hct, side), &forces[side]);
      left[triangle->edge[side]] = (ct_ends){{{0}}};
    }
    ct_hct_balance(&hct, forces, triangle->up, field->phi[t]);
    add_ends(-1, oriented(mesh, t, triangle->up, side_forces(field, t, &hct, triangle->up)),
             &left[triangle->edge[triangle->up]]);
  }
  for (int32_t k = 0; k < 4 * mesh->bodies; k++)
    excess[k] = -left[mesh->root[k / 4]].at[k % 4 / 2][k % 2];
}

void ct_airy_field_add(const ct_airy_field *field, const double *unknowns) {
  for (int32_t t = 0; t < field->airy->mesh.triangles; t++) {
    for (int32_t k = 0; k < ct_airy_shares(field->airy, t); k++) {
      const ct_share share = ct_airy_share(field->airy, t, k);
      field->phi[t][share.local] += share.coefficient * unknowns[share.unknown];
    }
  }
}

void ct_airy_field_stress(const ct_airy_field *field, int32_t triangle, const ct_hct *hct,
                          ct_hct_tensors *stress) {
  ct_hct_stress(hct, field->phi[triangle], stress);
  for (int32_t p = 0; p < 9; p++) {
    const ct_vector x = ct_hct_point(hct, p / 3, p % 3);
    for (int32_t k = 0; k < 2; k++)
      stress->at[p / 3][p % 3][k] += weight_stress(field, triangle, hct, x, k);
  }
}

void ct_airy_field_temperature(const ct_airy_field *field, int32_t triangle, double change[4]) {
  const ct_triangle *t = &field->airy->mesh.triangle[triangle];
  ZERO(change, 4);
  for (int32_t i = 0; field->solid.temperature && i < 3; i++) {
    change[i] = field->solid.temperature[field->solid.mesh->start[t->cell] + t->local[i]];
    change[3] += change[i] / 3;
  }
}

/* The stress zz that a stress xx or yy of 1 brings. */
static double poisson_across(const ct_elastic *material) {
  return material->plane_stress ? 0 : material->lame / (2 * (material->lame + material->shear));
}

/* The stress zz that a change of temperature by -1 brings. */
static double heat_across(const ct_elastic *material) {
  const double young = 2 * material->shear * (1 + poisson_across(material));
  return material->plane_stress ? 0 : young * material->expansion;
}

double ct_plane_expansion(const ct_elastic *material) {
  return material->expansion * (1 + poisson_across(material));
}

void ct_complete_stress(const ct_elastic *material, const double *plane, double change,
                        double stress[6]) {
  const double zz =
      poisson_across(material) * (plane[0] + plane[1]) - heat_across(material) * change;
  COPY(stress, ((const double[]){plane[0], plane[1], zz, plane[2], 0, 0}), 6);
}

ct_ends ct_airy_field_reaction(const ct_airy_field *field, int32_t edge) {
  const ct_triangulation *mesh = &field->airy->mesh;
  const int32_t t = mesh->edge[edge].triangle[0];
  const ct_hct hct = ct_airy_place(field->airy, t);
  ct_ends forces = side_forces(field, t, &hct, ct_side_of(&mesh->triangle[t], edge));
  for (int32_t end = 0; end < 2; end++)
    ct_axpy(2, -1, field->load + 4 * edge + 2 * end, forces.at[end]);
  return forces;
}

/* The work of a triangle's strain on the stress of each of its unknowns. Returns twice its strain
 * energy, to which the heat adds in plane strain even if the plane is free of stress. */
static double strain_work(const ct_airy_field *field, int32_t triangle, const ct_hct *hct,
                          double work[CT_HCT_UNKNOWNS]) {
  const ct_elastic material = *ct_airy_material(field->airy, triangle);
  ct_hct_tensors stress;
  ct_hct_tensors heat = {{{{0}}}};
  double change[4];
  ct_airy_field_stress(field, triangle, hct, &stress);
  ct_airy_field_temperature(field, triangle, change);
  ct_hct_tensors strain = stress;
  for (int32_t p = 0; p < 9; p++) {
    ct_plane_compliance(&material, strain.at[p / 3][p % 3]);
    heat.at[p / 3][p % 3][0] = heat.at[p / 3][p % 3][1] = change[p % 3 == 2 ? 3 : (p / 3 + p) % 3];
  }
  ct_hct_weigh(hct, &strain);
  ct_hct_weigh(hct, &heat);
  const double mean_square = (ct_dot(3, change, change) + 9 * change[3] * change[3]) / 12;
  const double energy = ct_dot(ENTRIES, (double *)&stress, (double *)&strain) +
                        heat_across(&material) * material.expansion * mean_square * hct->area;
  ct_axpy(ENTRIES, ct_plane_expansion(&material), (double *)&heat, (double *)&strain);
  ct_hct_tensors basis[CT_HCT_UNKNOWNS];
  ct_hct_basis(hct, basis);
  for (int32_t k = 0; k < CT_HCT_UNKNOWNS; k++)
    work[k] = ct_dot(ENTRIES, (double *)&basis[k], (double *)&strain);
  return energy;
}

static void scatter(const ct_airy *airy, int32_t triangle, double factor, const double *local,
                    double *work) {
  for (int32_t k = 0; k < ct_airy_shares(airy, triangle); k++) {
    const ct_share share = ct_airy_share(airy, triangle, k);
    work[share.unknown] += factor * share.coefficient * local[share.local];
  }
}

/* Without body forces or heat, many triangles are free of stress when this is called. */
void ct_airy_field_work(const ct_airy_field *field, double *work) {
  const ct_airy *airy = field->airy;
  for (int32_t t = 0; t < airy->mesh.triangles; t++) {
    if (!field->solid.temperature && ct_norm(CT_HCT_UNKNOWNS, field->phi[t]) == 0 &&
        ct_norm(2, field->load + 4 * airy->mesh.edges + 2 * t) == 0)
      continue;
    const ct_hct hct = ct_airy_place(airy, t);
    double local[CT_HCT_UNKNOWNS];
    (void)strain_work(field, t, &hct, local);
    scatter(airy, t, -1, local, work);
  }
}

/* The work of a side's displacement on the forces of each unknown. */
static void side_work(const ct_hct *hct, int32_t side, const ct_ends *displacement,
                      double work[CT_HCT_UNKNOWNS]) {
  for (int32_t k = 0; k < CT_HCT_UNKNOWNS; k++) {
    double phi[CT_HCT_UNKNOWNS] = {0};
    phi[k] = 1;
    const ct_ends forces = ct_hct_forces(hct, phi, side);
    work[k] = dot_ends(&forces, displacement);
  }
}

void ct_airy_edge_work(const ct_airy *airy, int32_t edge, const ct_ends *displacement,
                       double *work) {
  const int32_t t = airy->mesh.edge[edge].triangle[0];
  const ct_hct hct = ct_airy_place(airy, t);
  double local[CT_HCT_UNKNOWNS];
  side_work(&hct, ct_side_of(&airy->mesh.triangle[t], edge), displacement, local);
  scatter(airy, t, 1, local, work);
}

/* The unit-load theorem: a unit force on a side, balanced on the side `open`, does the work that is
 * left after that side's own. */
static ct_ends side_displacement(const ct_hct *hct, int32_t side, int32_t open,
                                 const double *work) {
  ct_ends displacement;
  for (int32_t k = 0; k < 4; k++) {
    ct_ends forces[3] = {{{{0}}}};
    double phi[CT_HCT_UNKNOWNS];
    forces[side].at[k / 2][k % 2] = 1;
    ct_hct_balance(hct, forces, open, phi);
    displacement.at[k / 2][k % 2] = ct_dot(CT_HCT_UNKNOWNS, phi, work);
  }
  return displacement;
}

double ct_airy_field_integrate(const ct_airy_field *field) {
  const ct_triangulation *mesh = &field->airy->mesh;
  double energy = 0;
  for (int32_t k = 0; k < mesh->triangles; k++) {
    const int32_t t = mesh->order[k];
    const int32_t up = mesh->triangle[t].up;
    const ct_hct hct = ct_airy_place(field->airy, t);
    ct_ends *known = &field->displacement[mesh->triangle[t].edge[up]];
    double work[CT_HCT_UNKNOWNS];
    double spent[CT_HCT_UNKNOWNS];
    energy += strain_work(field, t, &hct, work) / 2;
    if (ct_neighbour(mesh, t, up) < 0) { /* A root only stretches. */
      const ct_vector stretch = vec_scale(work[CT_HCT_SLOPES + up] / 2, hct.tangent[up]);
      *known = (ct_ends){{{0, 0}, {stretch.c[0], stretch.c[1]}}};
    }
    const ct_ends moved = oriented(mesh, t, up, *known);
    side_work(&hct, up, &moved, spent);
    ct_axpy(CT_HCT_UNKNOWNS, -1, spent, work);
    for (int32_t side = (up + 1) % 3; side != up; side = (side + 1) % 3) {
      field->displacement[mesh->triangle[t].edge[side]] =
          oriented(mesh, t, side, side_displacement(&hct, side, up, work));
    }
  }
  return energy;
}

void ct_airy_field_at_nodes(const ct_airy_field *field, double *displacement) {
  const ct_triangulation *mesh = &field->airy->mesh;
  ZERO(displacement, 2 * mesh->mesh->nodes);
  for (int32_t e = 0; e < mesh->edges; e++) {
    for (int32_t end = 0; end < 2; end++) {
      const int32_t node = mesh->edge[e].node[end];
      const bool outer = mesh->leaving[node] >= 0;
      if (outer && mesh->edge[e].triangle[1] >= 0) continue;
      const double weight = 1.0 / (outer ? 2 : mesh->valence[node]);
      ct_axpy(2, 2 * weight, field->displacement[e].at[end], displacement + 2 * node);
      ct_axpy(2, -weight, field->displacement[e].at[1 - end], displacement + 2 * node);
    }
  }
}
