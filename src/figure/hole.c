/* The horizon and the ergosphere: tubes in Spacetime, and closed surfaces in Space. */
#include "figure/labels.h"
#include "figure/parts.h"

enum {
  AROUND = 64,
  POLE_TO_POLE = 20
};

/* The Kerr radius of a surface, from the cosine of the angle to the spin axis. */
typedef double (*Profile)(const PcHole *hole, double cos_theta);

static double horizon_profile(const PcHole *hole, double cos_theta) {
  return pc_hole_horizon(hole);
}

typedef struct {
  const PcHole *hole;
  Profile profile;
  PcMaterial material;
  const char *name;
  double name_angle;
} Surface;

/* Negative inside the surface. */
static double excess(const Surface *surface, PcVec3 position) {
  const PcHole *hole = surface->hole;
  double radius = pc_hole_radius_at(hole, position);
  double cos_theta = radius > 0 ? (position.z - hole->centre.z) / radius : 0;
  return radius - surface->profile(hole, CLAMP(cos_theta, -1, 1));
}

static PcVec3 outward(const Surface *surface, PcVec3 position) {
  PcVec3 gradient;
  for (int i = 0; i < 3; i++)
    gradient.at[i] =
        excess(surface, pc_vec3_along(position, pc_vec3_axis(i), 1e-3 * surface->hole->mass));
  return gradient;
}

static PcMesh *closed_surface_new(const Surface *surface) {
  const PcHole *hole = surface->hole;
  PcMesh *mesh = pc_mesh_new();
  for (int j = 0; j <= POLE_TO_POLE; j++) {
    double theta = G_PI * j / POLE_TO_POLE;
    for (int i = 0; i <= AROUND; i++) {
      double phi = 2 * G_PI * i / AROUND;
      PcVec3 direction = pc_vec3(sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta));
      PcVec3 place = pc_hole_point(hole, surface->profile(hole, direction.z), direction);
      pc_mesh_add_vertex(mesh, (PcVertex){place, outward(surface, place)});
    }
  }
  pc_mesh_join_rows(mesh, AROUND + 1, NULL);
  return mesh;
}

/* The surface's section through `middle`, which lies inside it, swept through the frame's times. */
static PcMesh *tube_new(const PcView *view, const Surface *surface, PcVec3 middle) {
  const PcHole *hole = surface->hole;
  PcMesh *mesh = pc_mesh_new();
  for (int i = 0; i <= AROUND; i++) {
    PcVec3 direction = pc_vec3(0, 0, 0);
    direction.at[pc_view_get_axis(view, 0)] = cos(2 * G_PI * i / AROUND);
    direction.at[pc_view_get_axis(view, 1)] = sin(2 * G_PI * i / AROUND);
    double radius = 1.2 * hole->mass;
    for (int halving = 1; halving < 22; halving++)
      radius -= copysign(ldexp(1.2 * hole->mass, -halving),
                         excess(surface, pc_vec3_along(middle, direction, radius)));
    PcVec3 position = pc_vec3_along(middle, direction, radius);
    PcVec3 normal = pc_view_place(view, (PcEvent){0, outward(surface, position)});
    pc_mesh_add_vertex(
        mesh, (PcVertex){pc_view_place(view, (PcEvent){view->frame.axes.low.z, position}), normal});
    pc_mesh_add_vertex(
        mesh,
        (PcVertex){pc_view_place(view, (PcEvent){view->frame.axes.high.z, position}), normal});
  }
  pc_mesh_join_rows(mesh, 2, NULL);
  return mesh;
}

/* Lids make the tube as dark at its ends as along its length. */
static PcMesh *lids_new(const PcMesh *tube) {
  PcMesh *lids = pc_mesh_new();
  for (guint32 i = 0; i < tube->vertices->len; i++) {
    pc_mesh_add_vertex(
        lids, (PcVertex){pc_mesh_get_vertex(tube, i)->place, pc_vec3(0, 0, i % 2 ? 1 : -1)});
    if (i >= 4)
      pc_mesh_add_triangle(lids, i % 2, i - 2, i);
  }
  return lids;
}

/* The tube's two rims and its two sides. */
static void outline_tube(PcEasel *easel, const PcMesh *tube, PcPen pen) {
  const PcProjection *projection = &easel->projection;
  for (guint32 rim = 0; rim < 2; rim++) {
    double travelled = 0;
    for (guint32 i = rim; i + 2 < tube->vertices->len; i += 2)
      pc_easel_stroke(easel, pc_project(projection, pc_mesh_get_vertex(tube, i)->place),
                      pc_project(projection, pc_mesh_get_vertex(tube, i + 2)->place), pen,
                      &travelled);
  }
  for (guint32 i = 0; i + 2 < tube->vertices->len; i += 2) {
    const PcVertex *ends = pc_mesh_get_vertex(tube, i);
    if ((pc_vec3_dot(ends[0].normal, projection->toward) >= 0) !=
        (pc_vec3_dot(ends[2].normal, projection->toward) >= 0))
      pc_easel_stroke(easel, pc_project(projection, ends[0].place),
                      pc_project(projection, ends[1].place), pen, NULL);
  }
}

static void name_surface(PcEasel *easel, const PcMesh *mesh, const Surface *surface) {
  const double angle = surface->name_angle;
  PcSpot best = pc_project(&easel->projection, pc_mesh_get_vertex(mesh, 0)->place);
  for (guint32 i = 1; i < mesh->vertices->len; i++) {
    PcSpot spot = pc_project(&easel->projection, pc_mesh_get_vertex(mesh, i)->place);
    if ((spot.x - best.x) * cos(angle) > (spot.y - best.y) * sin(angle))
      best = spot;
  }
  pc_labels_add(easel, (PcCaption){PC_RANK_NOTE, g_strdup(surface->name), 13.5,
                                   surface->material.line, best, 5, angle});
}

/* A black hole on dark paper needs an outline that its own surface does not hide. */
static bool is_bold(const PcEasel *easel, const Surface *surface) {
  return surface->material.is_horizon && easel->view->dark;
}

static PcVec3 middle_of_section(const PcEasel *easel, const PcHole *hole) {
  int hidden = pc_view_get_axis(easel->view, 2);
  PcVec3 middle = hole->centre;
  middle.at[hidden] = easel->solution->scene->event.position.at[hidden];
  return middle;
}

static void draw_in_spacetime(PcEasel *easel, const Surface *surface) {
  const PcHole *hole = surface->hole;
  const PcVec3 middle = middle_of_section(easel, hole);
  bool cut = excess(surface, middle) < 0;
  if (!cut && !surface->material.is_horizon)
    return;
  g_autoptr(PcMesh) tube = tube_new(easel->view, surface, cut ? middle : hole->centre);
  g_autoptr(PcMesh) lids = lids_new(tube);
  if (cut)
    pc_easel_surface(easel, tube, &surface->material);
  if (cut && surface->material.is_horizon)
    pc_easel_surface(easel, lids, &surface->material);
  outline_tube(
      easel, tube,
      (PcPen){surface->material.line, 1.3, .bold = is_bold(easel, surface), .dashed = !cut});
  name_surface(easel, tube, surface);
}

static void draw_in_space(PcEasel *easel, const Surface *surface) {
  g_autoptr(PcMesh) mesh = closed_surface_new(surface);
  g_autoptr(GArray) silhouette = g_array_new(FALSE, FALSE, sizeof(PcVertex));
  pc_easel_surface(easel, mesh, &surface->material);
  pc_mesh_cut(mesh, (PcContour){.normal = easel->projection.toward}, silhouette);
  pc_easel_contour(easel, silhouette, -INFINITY,
                   (PcPen){surface->material.line, 1.3, .bold = is_bold(easel, surface)});
  name_surface(easel, mesh, surface);
}

GArray *pc_hole_section_new(const PcEasel *easel) {
  GArray *rim = g_array_new(FALSE, FALSE, sizeof(PcVec3));
  const Surface surface = {pc_metric_get_hole(&easel->solution->metric), horizon_profile};
  if (surface.hole == NULL || excess(&surface, middle_of_section(easel, surface.hole)) >= 0)
    return rim;
  g_autoptr(PcMesh) tube = tube_new(easel->view, &surface, middle_of_section(easel, surface.hole));
  for (guint32 i = 0; i < tube->vertices->len; i += 2)
    g_array_append_val(rim, pc_mesh_get_vertex(tube, i)->place);
  return rim;
}

void pc_draw_hole(PcEasel *easel) {
  const PcHole *hole = pc_metric_get_hole(&easel->solution->metric);
  if (hole == NULL)
    return;
  Surface surfaces[] = {
      {hole, horizon_profile, easel->theme->horizon, "horizon", G_PI_2},
      {hole, pc_hole_ergosurface, easel->theme->ergosphere, "ergosphere", -0.05},
  };
  /* What happens inside the horizon must show through it. */
  if (pc_hole_gap(hole, easel->solution->scene->event.position) < 0) {
    surfaces[0].material.face_alpha *= 0.25F;
    surfaces[0].material.edge_alpha *= 0.6F;
  }
  for (int i = 0; i < (hole->spin != 0 ? 2 : 1); i++) {
    if (easel->view->kind == PC_VIEW_SPACE)
      draw_in_space(easel, &surfaces[i]);
    else
      draw_in_spacetime(easel, &surfaces[i]);
  }
}
