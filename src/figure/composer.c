#include "figure/composer.h"

#include "figure/cone-mesh.h"
#include "figure/parts.h"
#include "scene/quantity.h"

enum {
  GREAT_CIRCLES = 12
};

struct PcComposer {
  PcRuler ruler;
  /* What the mesh was made from. */
  PcSheaf *sheaf;
  PcCone *cone;
  PcViewKind kind;
  PcSlice slice;
  double sigma;

  PcMesh *mesh;
  GArray *ruling; /* the thin lines on the mesh, from pc_mesh_cut() */
};

static GArray *pieces_new(void) {
  return g_array_new(FALSE, FALSE, sizeof(PcVertex));
}

PcComposer *pc_composer_new(PcRuler ruler) {
  PcComposer *composer = g_new0(PcComposer, 1);
  composer->ruler = ruler;
  return composer;
}

static void forget_mesh(PcComposer *composer) {
  g_clear_pointer(&composer->sheaf, pc_sheaf_unref);
  g_clear_pointer(&composer->cone, pc_cone_unref);
  g_clear_pointer(&composer->mesh, pc_mesh_free);
  g_clear_pointer(&composer->ruling, g_array_unref);
}

void pc_composer_free(PcComposer *composer) {
  forget_mesh(composer);
  g_free(composer);
}

/* Great circles of the sky through its third axis: the generators of a slice, or a front's
 * meridians. */
static void rule_sky(PcComposer *composer, int count) {
  for (int i = 0; i < count; i++) {
    double angle = G_PI * (i + 0.01) / count;
    pc_mesh_cut(composer->mesh, (PcContour){.sky = pc_vec3(sin(angle), -cos(angle), 0)},
                composer->ruling);
  }
}

static void rule_times(PcComposer *composer) {
  const PcSheaf *sheaf = composer->sheaf;
  double step = pc_round_step(sheaf->depth / 16);
  double latest = floor(sheaf->event.t / step);
  for (int i = 0; i <= sheaf->depth / step; i++)
    pc_mesh_cut(composer->mesh, (PcContour){pc_vec3_axis(2), .level = (latest - i) * step},
                composer->ruling);
}

static void rule_latitudes(PcComposer *composer) {
  for (int i = 1; i <= 2; i++)
    for (int side = -1; side <= 1; side += 2)
      pc_mesh_cut(composer->mesh,
                  (PcContour){.sky = pc_vec3(0, 0, side), .level = sin(G_PI * i / 6)},
                  composer->ruling);
}

static void update_mesh(PcComposer *composer, const PcSolution *solution, const PcView *view) {
  double sigma = view->kind == PC_VIEW_SPACE ? view->cursor : 0;
  if (composer->sheaf == solution->sheaf && composer->cone == solution->cone &&
      composer->kind == view->kind && composer->slice == view->slice && composer->sigma == sigma)
    return;
  forget_mesh(composer);
  *composer = (PcComposer){composer->ruler,
                           pc_sheaf_ref(solution->sheaf),
                           pc_cone_ref(solution->cone),
                           view->kind,
                           view->slice,
                           sigma,
                           .ruling = pieces_new()};
  if (view->kind == PC_VIEW_SPACE) {
    composer->mesh = pc_cone_mesh_new_front(solution, view, sigma);
    rule_sky(composer, GREAT_CIRCLES / 2);
    rule_latitudes(composer);
  } else {
    composer->mesh = pc_cone_mesh_new_slice(solution, view);
    rule_sky(composer, GREAT_CIRCLES);
    rule_times(composer);
  }
}

static double lowest_shown(const PcEasel *easel) {
  return easel->view->kind == PC_VIEW_SPACE ? -INFINITY
                                            : easel->solution->scene->event.t - easel->view->cursor;
}

/* The bold line is the same in both views: the front at the cursor, in a plane through the event.
 */
static void draw_cone(const PcComposer *composer, PcEasel *easel) {
  const PcEvent event = easel->solution->scene->event;
  const bool in_space = easel->view->kind == PC_VIEW_SPACE;
  const double floor = lowest_shown(easel);

  /* In Space everything is seen through the front, which is therefore clearer. */
  PcMaterial material = easel->theme->cone;
  material.face_alpha *= in_space ? 0.55F : 1;
  g_autoptr(PcMesh) shown = in_space ? NULL : pc_mesh_new_above(composer->mesh, floor);
  pc_easel_surface(easel, in_space ? composer->mesh : shown, &material);
  pc_easel_contour(easel, composer->ruling, floor, (PcPen){pc_colour_fade(material.line, 0.38), 1});

  /* Outlines show where the front folds. */
  g_autoptr(GArray) folds = pieces_new();
  pc_mesh_cut(composer->mesh, (PcContour){.normal = easel->projection.toward}, folds);
  pc_easel_contour(easel, folds, floor, (PcPen){pc_colour_fade(material.line, 0.9), 1.2});

  g_autoptr(GArray) rim = pieces_new();
  double height = in_space ? event.position.z + 1e-9 * easel->view->cursor : floor;
  pc_mesh_cut(composer->mesh, (PcContour){pc_vec3_axis(2), .level = height}, rim);
  pc_easel_contour(easel, rim, -INFINITY, (PcPen){material.line, in_space ? 1.4 : 2, .bold = true});
}

static bool shows_bent_light(const PcMesh *mesh, double floor) {
  for (guint32 i = 0; i < mesh->vertices->len; i++)
    if (pc_mesh_get_vertex(mesh, i)->bend > 0.7 && pc_mesh_get_vertex(mesh, i)->place.z >= floor)
      return true;
  return false;
}

PcFigure *pc_composer_draw(PcComposer *composer, const PcSolution *solution, const PcView *view) {
  PcView known = *view;
  known.cursor = CLAMP(view->cursor, 0, solution->reach);

  PcEasel easel;
  pc_easel_init(&easel, solution, &known);
  if (view->kind == PC_VIEW_SKY) {
    pc_draw_sky(&easel);
  } else if (view->kind == PC_VIEW_MAP) {
    pc_draw_map(&easel);
  } else if (view->kind == PC_VIEW_TRACK) {
    pc_draw_journey(&easel);
  } else {
    update_mesh(composer, solution, &known);
    pc_draw_axes(&easel);
    draw_cone(composer, &easel);
    pc_draw_ghost(&easel);
    pc_draw_ellipsoid(&easel);
    pc_draw_event(&easel);
    (pc_scene_is_solar(solution->scene) ? pc_draw_solar_system : pc_draw_pulsars)(&easel);
    pc_draw_solids(&easel);
    if (solution->metric.table != NULL)
      pc_draw_table_box(&easel, solution->metric.table);
  }
  pc_draw_heading(&easel, view->kind < PC_VIEW_SKY &&
                              shows_bent_light(composer->mesh, lowest_shown(&easel)));
  pc_labels_place(&easel, &composer->ruler);
  return pc_easel_finish(&easel);
}
