#include "io/results/fields.h"

#include <stdio.h>

#include "io/results/vtu.h"

enum { BODY_ARRAYS = 4, CONTACT_ARRAYS = 5 };

static void body_arrays(const ct_snapshot *now, ct_vtu_array *arrays) {
  arrays[0] = (ct_vtu_array){"displacement", CT_FLOAT64, 3, now->displacement, false};
  arrays[1] = (ct_vtu_array){"stress", CT_FLOAT64, 6, now->stress, false};
  arrays[2] = (ct_vtu_array){"von_mises", CT_FLOAT64, 1, now->von_mises, false};
  arrays[3] = (ct_vtu_array){"node_id", CT_INT64, 1, contact_mesh_node_labels(now->mesh), false};
}

/* Appends the variables that are at nodes, or those that are in cells. */
static void variable_arrays(const ct_snapshot *now, bool on_cells, ct_vtu_array *arrays,
                            int32_t *count) {
  for (int32_t i = 0; i < now->variables; i++) {
    const contact_variable *v = contact_analysis_variable(now->analysis, i);
    if ((v->on_cells != 0) != on_cells) continue;
    arrays[(*count)++] = (ct_vtu_array){v->name, CT_FLOAT64, v->components, now->values[i], false};
  }
}

typedef struct nodal_contact {
  uint8_t *state; /* One more than the contact_state; 0 off the interfaces. */
  double *pressure, *gap, *shear, *slip;
} nodal_contact;

/* Of several points at one node, the most pressed shows, or else the closest. */
static void show_point(const contact_point *point, const nodal_contact *at) {
  const int64_t i = point->node;
  const bool wins = point->pressure == at->pressure[i] ? point->gap < at->gap[i]
                                                       : point->pressure > at->pressure[i];
  if (at->state[i] && !wins) return;
  at->state[i] = (uint8_t)(point->state + 1);
  at->pressure[i] = point->pressure;
  at->gap[i] = point->gap;
  COPY(at->shear + 3 * i, point->shear, 3);
  COPY(at->slip + 3 * i, point->slip, 3);
}

static contact_status contact_arrays(ct_arena *arena, const contact_analysis *analysis,
                                     int64_t nodes, ct_vtu_array *arrays) {
  nodal_contact at = {0};
  NEW(arena, at.state, nodes);
  NEW(arena, at.pressure, nodes);
  NEW(arena, at.gap, nodes);
  NEW(arena, at.shear, 3 * nodes);
  NEW(arena, at.slip, 3 * nodes);
  for (int32_t i = 0; contact_model_interface_name(contact_analysis_model(analysis), i); i++) {
    contact_totals totals = {.size = sizeof totals};
    TRY(contact_analysis_get_totals(analysis, i, &totals));
    for (int32_t p = 0; p < totals.points; p++) {
      contact_point point = {.size = sizeof point};
      TRY(contact_analysis_get_point(analysis, i, p, &point));
      show_point(&point, &at);
    }
  }
  arrays[0] = (ct_vtu_array){"contact_state", CT_UINT8, 1, at.state, true};
  arrays[1] = (ct_vtu_array){"contact_pressure", CT_FLOAT64, 1, at.pressure, true};
  arrays[2] = (ct_vtu_array){"contact_gap", CT_FLOAT64, 1, at.gap, true};
  arrays[3] = (ct_vtu_array){"contact_shear", CT_FLOAT64, 3, at.shear, true};
  arrays[4] = (ct_vtu_array){"contact_slip", CT_FLOAT64, 3, at.slip, true};
  return CONTACT_OK;
}

static contact_status write_fields(const ct_folder *folder, const char *name,
                                   const ct_snapshot *now) {
  SCOPE(scratch, folder->context);
  int32_t count = BODY_ARRAYS + CONTACT_ARRAYS;
  ct_vtu_array *arrays = NULL;
  ct_sink *sink = NULL;
  NEW(scratch, arrays, count + now->variables);
  body_arrays(now, arrays);
  TRY(contact_arrays(scratch, now->analysis, contact_mesh_nodes(now->mesh), arrays + BODY_ARRAYS));
  variable_arrays(now, false, arrays, &count);
  const int32_t at_nodes = count;
  variable_arrays(now, true, arrays, &count);
  TRY(ct_sink_open(scratch, folder, name, &sink));
  TRY(ct_vtu_write(sink, now->mesh, count, at_nodes, arrays));
  return ct_sink_commit(sink);
}

void ct_series_begin(ct_sink *series) {
  ct_put(series, CT_XML_START "<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n");
}

contact_status ct_series_add(ct_sink *series, const ct_snapshot *now, int32_t number) {
  /* All numbers have one width, so that the names sort. */
  const int32_t last = contact_model_increments(now->model);
  const int width = snprintf(NULL, 0, "%04d", last);
  char name[CT_FILE_NAME_SIZE];
  (void)snprintf(name, sizeof name, "result-%0*d.vtu", MIN(width, 10), number);
  TRY(write_fields(series->folder, name, now));
  ct_put(series, "<DataSet timestep=\"");
  ct_put_reals(series, 1, &now->time, "", "");
  ct_put_format(series, "\" file=\"%s\"/>\n", name);
  return ct_sink_check(series);
}

void ct_series_end(ct_sink *series) { ct_put(series, "</Collection>\n</VTKFile>\n"); }
