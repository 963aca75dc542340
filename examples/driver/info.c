/* `contact info`. */
#include <math.h>

#include "console.h"

static int32_t count_cells(const contact_mesh *mesh, contact_cell kind) {
  int32_t count = 0;
  for (int32_t c = 0; c < contact_mesh_cells(mesh); c++) {
    contact_cell found = kind;
    count += contact_mesh_cell(mesh, c, &found) && found == kind;
  }
  return count;
}

/* The names in a mesh that was read are valid UTF-8. */
static void print_json_string(const char *text) {
  printf("\"");
  for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
    printf(*at < ' ' || *at == '"' || *at == '\\' ? "\\u%04x" : "%c", *at);
  }
  printf("\"");
}

static void print_json(const contact_mesh *mesh) {
  printf("{\"dimension\": %d, \"nodes\": %d, \"cells\": {", contact_mesh_dimension(mesh),
         contact_mesh_nodes(mesh));
  int32_t listed = 0;
  for (contact_cell kind = 0; contact_cell_name(kind); kind++) {
    const int32_t count = count_cells(mesh, kind);
    if (count) printf("%s\"%s\": %d", listed++ ? ", " : "", contact_cell_name(kind), count);
  }
  printf("}, \"groups\": [");
  for (int32_t g = 0; contact_mesh_group(mesh, g, NULL); g++) {
    printf("%s", g ? ", " : "");
    print_json_string(contact_mesh_group(mesh, g, NULL));
  }
  printf("]}\n");
}

static void print_extent(const contact_mesh *mesh) {
  const int32_t dimension = contact_mesh_dimension(mesh);
  const double *x = contact_mesh_coordinates(mesh);
  for (int32_t k = 0; k < dimension; k++) {
    double low = INFINITY;
    double high = -INFINITY;
    for (int64_t i = 0; i < contact_mesh_nodes(mesh); i++) {
      low = fmin(low, x[dimension * i + k]);
      high = fmax(high, x[dimension * i + k]);
    }
    printf("  %c from %g to %g\n", 'x' + k, low, high);
  }
}

static void print_group(const char *name, const int32_t counts[3]) {
  static const char *const members[] = {"cell", "face", "node"};
  printf("  ");
  print_text(stdout, name);
  for (int32_t i = 0, listed = 0; i < 3; i++) {
    if (counts[i] == 0) continue;
    printf("%s %d %s%s", listed++ ? "," : ":", counts[i], members[i], counts[i] == 1 ? "" : "s");
  }
  printf("\n");
}

static void print_plain(const contact_mesh *mesh) {
  printf("nodes: %d\n", contact_mesh_nodes(mesh));
  print_extent(mesh);
  printf("cells: %d\n", contact_mesh_cells(mesh));
  for (contact_cell kind = 0; contact_cell_name(kind); kind++) {
    const int32_t count = count_cells(mesh, kind);
    if (count) printf("  %s: %d\n", contact_cell_name(kind), count);
  }
  printf("groups:%s\n", contact_mesh_group(mesh, 0, NULL) ? "" : " none");
  int32_t counts[3];
  const char *name = NULL;
  for (int32_t g = 0; (name = contact_mesh_group(mesh, g, counts)); g++) print_group(name, counts);
}

exit_code run_info(contact_context *context, const arguments *given) {
  contact_mesh *mesh = NULL;
  const contact_status status = contact_mesh_read(context, given->input, &mesh);
  if (status != CONTACT_OK) return report_failure(context, NULL, status);
  (given->json ? print_json : print_plain)(mesh);
  contact_mesh_destroy(mesh);
  return EXIT_DONE;
}
