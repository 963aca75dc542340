#include "assembly/solid.h"

#include "linalg/dense.h"

/* Results are computed and scattered in batches of this many numbers, which stay in cache. */
enum { BATCH = 1 << 18, THREADED_CELLS = 2000 };

/* The formulas of ct_map with z left out, which takes a third of the time. */
static inline void sample_plane(const ct_solid *solid, const ct_placed *cell, int32_t nodes,
                                int32_t point, ct_sample *sample) {
  const ct_shape *shape = &cell->element->stiffness.shape[point];
  double tangent[2][2] = {{0}};
  for (int32_t i = 1; i < nodes; i++) {
    for (int32_t k = 0; k < 4; k++)
      tangent[k / 2][k % 2] += shape->slope[k / 2][i] * (cell->x[i].c[k % 2] - cell->x[0].c[k % 2]);
  }
  const double area = tangent[0][0] * tangent[1][1] - tangent[0][1] * tangent[1][0];
  const double scale = 1 / area;
  sample->volume = cell->element->stiffness.rule.weight[point] * area * solid->thickness;
  for (int32_t i = 0; i < nodes; i++) {
    const double along[2] = {scale * shape->slope[0][i], scale * shape->slope[1][i]};
    sample->gradient[i] = (ct_vector){{along[0] * tangent[1][1] - along[1] * tangent[0][1],
                                       along[1] * tangent[0][0] - along[0] * tangent[1][0]}};
  }
}

static void sample_space(const ct_solid *solid, const ct_placed *cell, int32_t point,
                         ct_sample *sample) {
  const ct_element *element = cell->element;
  const ct_shape *shape = &element->stiffness.shape[point];
  const ct_map map = ct_map_at(cell, shape);
  ct_map_gradients(&map, element->nodes, shape, sample->gradient);
  sample->volume = element->stiffness.rule.weight[point] * ct_map_volume(&map) *
                   ct_hoop_factor(solid->hypothesis, map.x);
  for (int32_t i = 0; solid->hypothesis == CONTACT_AXISYMMETRIC && i < element->nodes; i++) {
    sample->gradient[i].c[2] = shape->value[i] / map.x.c[0];
  }
}

void ct_solid_sample(const ct_solid *solid, const ct_placed *cell, int32_t point,
                     ct_sample *sample) {
  if (solid->hypothesis > CONTACT_PLANE_STRESS) {
    sample_space(solid, cell, point, sample);
  } else if (cell->element->nodes == 4) { /* The commonest cell gets loops of a known length. */
    sample_plane(solid, cell, 4, point, sample);
  } else {
    sample_plane(solid, cell, cell->element->nodes, point, sample);
  }
}

void ct_solid_weigh_nodes(const ct_solid *solid, double *volumes) {
  for (int32_t index = 0; index < solid->mesh->cells; index++) {
    ct_placed cell;
    ct_mesh_place_cell(solid->mesh, index, &cell);
    const ct_map centre = ct_map_at_point(&cell, cell.element->centre);
    const double volume = ct_map_volume(&centre) * ct_hoop_factor(solid->hypothesis, centre.x) /
                          tgamma(cell.element->domain->simplex + 1);
    for (int32_t i = 0; i < cell.element->nodes; i++)
      volumes[cell.node[i]] += volume / cell.element->nodes;
  }
}

int32_t ct_solid_widest_cell(const ct_solid *solid) {
  int32_t widest = 0;
  for (int32_t kind = 0; kind < CT_CELL_KINDS; kind++) {
    if (solid->mesh->elements.of[kind])
      widest = MAX(widest, contact_cell_nodes((contact_cell)kind));
  }
  return widest;
}

contact_status ct_for_each_cell(contact_context *context, const ct_cell_loop *loop) {
  SCOPE(scratch, context);
  const contact_mesh *mesh = loop->solid->mesh;
  const int32_t threads = mesh->cells < THREADED_CELLS ? 1 : contact_context_threads(context);
  const int32_t batch = MIN(MAX(BATCH / loop->width, threads), mesh->cells);
  double *results = NULL;
  NEW(scratch, results, (int64_t)batch * loop->width);
  for (int32_t begin = 0; begin < mesh->cells; begin += batch) {
    const int32_t count = MIN(batch, mesh->cells - begin);
    if (loop->stage)
      TRY(contact_context_progress(context, loop->stage, (double)begin / mesh->cells));
    int64_t low = mesh->nodes;
    int64_t high = 0;
    for (int64_t k = mesh->start[begin]; k < mesh->start[begin + count]; k++) {
      low = MIN(low, mesh->node[k]);
      high = MAX(high, mesh->node[k] + 1);
    }
#pragma omp parallel num_threads(threads)
    {
#pragma omp for
      for (int32_t c = 0; c < count; c++) {
        loop->compute(loop->data, begin + c, results + (int64_t)c * loop->width);
      }
#pragma omp for nowait
      for (int32_t t = 0; t < threads; t++) {
        const int32_t first = (int32_t)(low + (high - low) * t / threads);
        const int32_t end = (int32_t)(low + (high - low) * (t + 1) / threads);
        for (int32_t c = 0; c < count; c++) {
          loop->scatter(loop->data, begin + c, results + (int64_t)c * loop->width, first, end);
        }
      }
    }
  }
  return CONTACT_OK;
}

contact_status ct_field_at(contact_context *context, const char *what, const contact_field *field,
                           ct_vector x, double *value) {
  *value = field->function ? field->function(x.c, field->data) : field->value;
  REQUIRE(context, isfinite(*value), "the %s is %g at (%g, %g, %g)", what, *value, x.c[0], x.c[1],
          x.c[2]);
  return CONTACT_OK;
}

void ct_to_axes(const ct_axes *axes, int32_t dimension, double *vector) {
  if (!axes) return;
  const ct_vector v = vec_load(dimension, vector);
  for (int32_t k = 0; k < dimension; k++) vector[k] = ct_dot(3, axes->axis[k], v.c);
}

void ct_from_axes(const ct_axes *axes, int32_t dimension, double *vector) {
  if (!axes) return;
  const ct_vector v = vec_load(dimension, vector);
  ZERO(vector, dimension);
  for (int32_t k = 0; k < dimension; k++) ct_axpy(dimension, v.c[k], axes->axis[k], vector);
}
