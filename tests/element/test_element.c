#include "support/check.h"

#include "element/geometry.h"

static const ct_element *element_of(int32_t kind) {
  ct_elements elements = {0};
  OK(ct_elements_require(arena, &elements, (contact_cell)kind));
  return elements.of[kind];
}

static double integrate(const ct_rule *rule, int32_t a, int32_t b, int32_t c) {
  double sum = 0;
  for (int32_t q = 0; q < rule->count; q++) {
    const double *x = rule->point[q];
    sum += rule->weight[q] * pow(x[0], a) * pow(x[1], b) * pow(x[2], c);
  }
  return sum;
}

/* Dirichlet's formula for a monomial on the unit simplex. */
static double on_simplex(int32_t dimension, int32_t a, int32_t b, int32_t c) {
  return tgamma(a + 1) * tgamma(b + 1) * tgamma(c + 1) / tgamma(a + b + c + dimension + 1);
}

TEST(rules_are_exact_to_their_degree) {
  ct_rule rule;
  for (int32_t degree = 0; degree <= 14; degree++) {
    for (int32_t a = 0; a <= degree; a++) {
      const int32_t b = degree - a;
      ct_rule_make(2, 2, degree, &rule);
      CLOSE(integrate(&rule, a, b, 0), on_simplex(2, a, b, 0), 1e-12);
      ct_rule_make(2, 0, degree, &rule);
      CLOSE(integrate(&rule, a, degree, 0), 1.0 / (a + 1) / (degree + 1), 1e-12);
      if (degree > 5) continue;
      ct_rule_make(3, 3, degree, &rule);
      CLOSE(integrate(&rule, a, b / 2, b - b / 2), on_simplex(3, a, b / 2, b - b / 2), 1e-12);
      ct_rule_make(3, 2, degree, &rule);
      CLOSE(integrate(&rule, a, b, degree), on_simplex(2, a, b, 0) / (degree + 1), 1e-12);
    }
  }
}

TEST(each_shape_function_is_one_at_its_node_and_zero_at_the_others) {
  for (int32_t kind = 0; kind < CT_CELL_KINDS; kind++) {
    const ct_element *e = element_of(kind);
    for (int32_t i = 0; i < e->nodes; i++) {
      ct_shape shape;
      ct_element_shape(e, e->node[i], &shape);
      for (int32_t j = 0; j < e->nodes; j++) NEAR(shape.value[j], i == j, 1e-14);
    }
  }
}

TEST(slopes_match_central_differences) {
  for (int32_t kind = 0; kind < CT_CELL_KINDS; kind++) {
    const ct_element *e = element_of(kind);
    for (int32_t k = 0; k < e->dimension; k++) {
      ct_shape shape[3];
      for (int32_t s = 0; s < 3; s++) {
        double xi[3] = {0.21, 0.17, 0.4};
        xi[k] += (s - 1) * 0.125; /* Exact, since no power is above 2. */
        ct_element_shape(e, xi, &shape[s]);
      }
      for (int32_t i = 0; i < e->nodes; i++) {
        NEAR(shape[1].slope[k][i], (shape[2].value[i] - shape[0].value[i]) / 0.25, 1e-12);
      }
    }
  }
}

/* By the divergence theorem, the flux of x through the faces is the dimension times the volume. */
TEST(faces_close_the_cell_and_look_outwards) {
  for (int32_t kind = CONTACT_TRI3; kind < CT_CELL_KINDS; kind++) {
    const ct_element *e = element_of(kind);
    double flux = 0;
    for (int32_t f = 0; f < e->domain->faces; f++) {
      ct_placed face;
      ct_place(e->face[f], 3, e->node[0], e->face_node[f], NULL, &face);
      const ct_sampling *s = &face.element->fine;
      for (int32_t q = 0; q < s->rule.count; q++) {
        const ct_map map = ct_map_at(&face, &s->shape[q]);
        flux += s->rule.weight[q] *
                vec_dot(ct_map_normal(&map), vec_minus(map.x, vec_load(3, e->centre)));
      }
    }
    CLOSE(flux, e->dimension / tgamma(e->domain->simplex + 1), 1e-13);
  }
}

TEST(recovery_returns_a_linear_field_to_the_nodes) {
  for (int32_t kind = CONTACT_TRI3; kind < CT_CELL_KINDS; kind++) {
    const ct_element *e = element_of(kind);
    const ct_rule *rule = &e->stiffness.rule;
    const ct_vector slope = vec_scale(rule->count > 1, (ct_vector){{1, -2, 3}});
    for (int32_t i = 0; i < e->nodes; i++) {
      double value = 0;
      for (int32_t q = 0; q < rule->count; q++) {
        value += e->recovery[i][q] * (5 + vec_dot(slope, vec_load(3, rule->point[q])));
      }
      NEAR(value, 5 + vec_dot(slope, vec_load(3, e->node[i])), 1e-11);
    }
  }
}

RUN_TESTS(CASE(rules_are_exact_to_their_degree),
          CASE(each_shape_function_is_one_at_its_node_and_zero_at_the_others),
          CASE(slopes_match_central_differences), CASE(faces_close_the_cell_and_look_outwards),
          CASE(recovery_returns_a_linear_field_to_the_nodes))
