#include <math.h>

#include "console.h"

enum { MOST_LINES = 12 };

/* Components that are only rounding error beside the largest show as 0. */
static void print_vector(const char *label, int32_t dimension, const double vector[3]) {
  const double noise = 1e-10 * fmax(fabs(vector[0]), fmax(fabs(vector[1]), fabs(vector[2])));
  printf("%s (", label);
  for (int32_t k = 0; k < dimension; k++) {
    printf("%s%.6g", k ? ", " : "", fabs(vector[k]) > noise ? vector[k] : 0);
  }
  printf(")");
}

static void print_contact(const contact_analysis *analysis, int32_t index, int32_t dimension) {
  contact_totals totals = {.size = sizeof totals};
  if (contact_analysis_get_totals(analysis, index, &totals) != CONTACT_OK) return;
  print_vector("force", dimension, totals.force);
  printf(", peak pressure %.6g", totals.max_pressure);
  const double percent = (totals.open + totals.slip + totals.stick) / 100;
  if (percent <= 0) return;
  printf("; open %.3g%%, slip %.3g%%, stick %.3g%%", totals.open / percent, totals.slip / percent,
         totals.stick / percent);
}

static void print_support(const contact_analysis *analysis, int32_t index, int32_t dimension) {
  double force[3];
  if (contact_analysis_get_reaction(analysis, index, force) != CONTACT_OK) return;
  print_vector("reaction", dimension, force);
}

static void print_probe(const contact_analysis *analysis, int32_t index, int32_t dimension) {
  double displacement[3];
  double stress[6];
  if (contact_analysis_get_probe(analysis, index, displacement, stress) != CONTACT_OK) return;
  print_vector("displacement", dimension, displacement);
  printf(", von Mises %.6g", contact_von_mises(stress));
}

static void print_list(const contact_analysis *analysis, const char *kind,
                       const char *(*name)(const contact_model *, int32_t),
                       void (*print)(const contact_analysis *, int32_t, int32_t)) {
  const contact_model *model = contact_analysis_model(analysis);
  for (int32_t i = 0; i < MOST_LINES && name(model, i); i++) {
    printf("  %s ", kind);
    print_text(stdout, name(model, i));
    printf(": ");
    print(analysis, i, contact_mesh_dimension(contact_model_mesh(model)));
    printf("\n");
  }
  if (name(model, MOST_LINES)) printf("  more %ss are in summary.json\n", kind);
}

static void print_error(const contact_analysis *analysis) {
  contact_error_bound error = {.size = sizeof error};
  if (!contact_analysis_has_error(analysis)) return;
  if (contact_analysis_get_error(analysis, &error) != CONTACT_OK) return;
  printf("  error in the energy norm: %s %.3g%%", error.guaranteed ? "at most" : "about",
         100 * error.relative);
  if (error.refinements > 0) printf(", on the mesh of refinement %d", error.refinements);
  if (error.reason) printf("; not guaranteed, because %s", error.reason);
  printf("\n");
}

void print_results(const contact_analysis *analysis) {
  double energy = 0;
  if (contact_analysis_get_energy(analysis, &energy) != CONTACT_OK) return;
  printf("at time %g: strain energy %.6g\n", contact_analysis_time(analysis), energy);
  print_error(analysis);
  print_list(analysis, "contact", contact_model_interface_name, print_contact);
  print_list(analysis, "support", contact_model_supported_name, print_support);
  print_list(analysis, "probe", contact_model_probe_name, print_probe);
}
