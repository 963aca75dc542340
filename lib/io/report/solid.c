/* The sections that show the mesh: its stress, the contact states, and the other variables. */
#include "core/text.h"
#include "io/report/scene.h"

enum { MOST_VARIABLES = 6 };

/* Of plots that stand two in a row: with axes, without, and a large one with a small one. */
enum { HALF_WIDTH = 344, BARE_WIDTH = 412, LARGE_WIDTH = 480, PAIR_WIDTH = 780, HEIGHT = 440 };

/* A contact zone below this share of the model gets a close-up. */
static const double SMALL_ZONE = 0.15;

static ct_colouring colouring_of(const ct_page *page, const char *name, const double *values,
                                 bool on_cells) {
  ct_colouring c = {name, values, on_cells, CT_EMPTY_RANGE, 0};
  const int32_t count = on_cells ? contact_mesh_cells(page->mesh) : contact_mesh_nodes(page->mesh);
  for (int32_t i = 0; i < count; i++) {
    if (values[i] > c.range.high) c.peak = i;
    ct_range_add(&c.range, values[i]);
  }
  return c;
}

static double extent(const ct_range window[2]) {
  return fmax(ct_range_length(window[0]), ct_range_length(window[1]));
}

/* From above and from the side of the peak stress, so that it shows if it is on the skin. */
static ct_xyz viewpoint(const ct_page *page, const ct_colouring *stress) {
  ct_xyz from = {{-0.55, -0.85, 0.5}};
  for (int32_t k = 0; stress && k < 2; k++) {
    ct_range along = CT_EMPTY_RANGE;
    for (int32_t i = 0; i < contact_mesh_nodes(page->mesh); i++) {
      ct_range_add(&along, page->coordinates[3 * i + k]);
    }
    const double at = page->coordinates[3 * stress->peak + k];
    if (at > along.low + 0.6 * ct_range_length(along)) from.at[k] *= -1;
  }
  return from;
}

static contact_status frame_all(ct_scene *scene) {
  scene->magnification = 0;
  ct_scene_show_all(scene);
  TRY(ct_page_magnification(scene->page, scene->skin, extent(scene->window),
                            &scene->magnification));
  ct_scene_show_all(scene);
  return CONTACT_OK;
}

/* Narrows the scene to the facets with closed points of the most loaded contact, at true scale. */
static bool frame_contact(ct_scene *scene) {
  const ct_page *page = scene->page;
  const ct_shown_contact *contact = &page->contact[0];
  ct_range zone[2] = {CT_EMPTY_RANGE, CT_EMPTY_RANGE};
  for (int32_t t = 0; page->contacts > 0 && t < contact->own.count; t++) {
    const ct_tile *tile = &contact->own.tile[t];
    if (!ct_tile_is_closed(page, contact, tile)) continue;
    for (int32_t i = 0; i < ct_facet_corners(tile->kind); i++) {
      const ct_xyz x = ct_camera_see(&scene->camera, ct_page_position(page, tile->node[i], 1));
      for (int32_t k = 0; k < 2; k++) ct_range_add(&zone[k], x.at[k]);
    }
  }
  const double reach = 1.5 * extent(zone);
  if (!(reach > 0) || extent(zone) > SMALL_ZONE * extent(scene->window)) return false;
  scene->magnification = 1;
  ct_scene_show_all(scene);
  for (int32_t k = 0; k < 2; k++) {
    const ct_range all = scene->window[k];
    const double low = fmin(ct_range_middle(zone[k]) - reach, all.high - 2 * reach);
    scene->window[k].low = fmax(low, all.low);
    scene->window[k].high = fmin(scene->window[k].low + 2 * reach, all.high);
  }
  return true;
}

static void put_magnification(const ct_scene *scene) {
  ct_sink *sink = scene->page->sink;
  if (scene->magnification == 0) ct_put(sink, "Undeformed.");
  if (scene->magnification == 1) ct_put(sink, "Displacements at true scale.");
  if (scene->magnification > 1) {
    ct_html(sink, "Displacements magnified %g times.", scene->magnification);
  }
}

static void put_peak(const ct_page *page, const ct_colouring *c) {
  ct_html(page->sink, " Least %g; greatest %g", ct_denoise(c->range.low, ct_range_peak(c->range)),
          c->range.high);
  if (!c->on_cells) {
    const double *x = page->coordinates + page->dimension * c->peak;
    ct_html(page->sink, ", at (%g,&nbsp;%g", x[0], x[1]);
    if (page->dimension == 3) ct_html(page->sink, ",&nbsp;%g", x[2]);
    ct_put(page->sink, ")");
  }
  ct_put(page->sink, ".");
}

static contact_status put_states(const ct_scene *scene, ct_picture *picture) {
  TRY(ct_scene_paint_states(scene, picture));
  if (picture->frame.width <= LARGE_WIDTH) {
    const double shrink = fmin(1, (double)PAIR_WIDTH / picture->frame.width - 1);
    picture->frame.width = (int32_t)(shrink * picture->frame.width);
    picture->frame.height = (int32_t)(shrink * picture->frame.height);
  }
  TRY(ct_picture_put(scene->page, picture, "Contact states"));
  ct_legend_states(scene->page->sink);
  ct_figure_end(scene->page->sink);
  return CONTACT_OK;
}

/* With `states`, a picture in 2D is followed by that of the contact states. */
static contact_status put_scene(const ct_scene *scene, const ct_colouring *colouring,
                                const char *heading, bool states) {
  ct_page *page = scene->page;
  SCOPE(scratch, page->sink->folder->context);
  const bool solid = page->dimension == 3;
  const int32_t width = solid ? BARE_WIDTH : states ? LARGE_WIDTH : HALF_WIDTH;
  ct_picture picture = {
      .frame = {.width = ct_is_slender(scene->window) ? CT_FULL_WIDTH : width, .height = HEIGHT}};
  TRY(ct_scene_paint(scratch, scene, colouring, &picture));
  TRY(ct_picture_put(page, &picture, heading));
  put_magnification(scene);
  if (colouring && !scene->second) put_peak(page, colouring);
  ct_figure_end(page->sink);
  if (!states || solid || page->contacts == 0) return CONTACT_OK;
  return put_states(scene, &picture);
}

static contact_status put_stress(const ct_scene *scene, const ct_colouring *stress) {
  TRY(put_scene(scene, stress, stress ? "Von Mises stress" : "Mesh", true));
  ct_scene other = *scene;
  other.second = true;
  if (scene->page->dimension == 3) {
    other.camera = ct_camera_from(xyz_times(-1, scene->camera.out));
    ct_scene_show_all(&other);
    TRY(put_scene(&other, stress, "From behind and below", true));
    other.camera = scene->camera;
    COPY(other.window, scene->window, 2);
  }
  if (!frame_contact(&other)) return CONTACT_OK;
  return put_scene(&other, stress, "Von Mises stress near the contact", true);
}

static bool is_error(const contact_variable *variable) {
  return variable->on_cells && strcmp(variable->name, "error") == 0;
}

/* A variable with several components is shown by their Euclidean norm. */
static contact_status put_variable(const ct_scene *scene, int32_t index) {
  const ct_page *page = scene->page;
  SCOPE(scratch, page->sink->folder->context);
  const contact_variable *v = contact_analysis_variable(page->analysis, index);
  const int32_t count =
      v->on_cells ? contact_mesh_cells(page->mesh) : contact_mesh_nodes(page->mesh);
  const char *heading = is_error(v) ? "Error map" : v->name;
  double *values = page->now->values[index];
  if (v->components > 1) {
    const double *component = values;
    TRY(ct_format(scratch, &heading, "%s (norm of the components)", v->name));
    NEW(scratch, values, count);
    for (int32_t i = 0; i < count; i++) {
      for (int32_t k = 0; k < v->components; k++, component++) values[i] += *component * *component;
      values[i] = sqrt(values[i]);
    }
  }
  const ct_colouring colouring = colouring_of(page, v->name, values, v->on_cells);
  return put_scene(scene, &colouring, heading, false);
}

/* The error comes first, wherever it is among them. */
static contact_status put_variables(const ct_scene *scene) {
  const ct_page *page = scene->page;
  int32_t shown = 0;
  if (page->now->variables == 0) return CONTACT_OK;
  ct_put(page->sink, "<h2>Other fields</h2>\n<div class=\"figures\">\n");
  for (int32_t pass = 0; pass < 2; pass++) {
    for (int32_t i = 0; i < page->now->variables && shown < MOST_VARIABLES; i++) {
      if (is_error(contact_analysis_variable(page->analysis, i)) != (pass == 0)) continue;
      TRY(put_variable(scene, i));
      shown++;
    }
  }
  ct_put(page->sink, "</div>\n");
  return CONTACT_OK;
}

contact_status ct_page_solid(ct_page *page) {
  SCOPE(scratch, page->sink->folder->context);
  ct_tiles skin = {.arena = scratch};
  TRY(contact_model_visit_skin(page->model, ct_tiles_add, &skin));
  ct_colouring von_mises = {0};
  if (page->now) von_mises = colouring_of(page, "stress", page->now->von_mises, false);
  const ct_colouring *stress = page->now ? &von_mises : NULL;
  const ct_xyz from = page->dimension == 3 ? viewpoint(page, stress) : (ct_xyz){{0, 0, 1}};
  ct_scene scene = {.page = page, .skin = &skin, .camera = ct_camera_from(from)};
  TRY(frame_all(&scene));
  if (page->now) {
    ct_html(page->sink, "<h2>Stress and deformation at time %.*g</h2>\n", 7, page->now->time);
  } else {
    ct_put(page->sink, "<h2>Model</h2>\n");
  }
  ct_put(page->sink, "<div class=\"figures\">\n");
  TRY(put_stress(&scene, stress));
  ct_put(page->sink, "</div>\n");
  return page->now ? put_variables(&scene) : CONTACT_OK;
}
