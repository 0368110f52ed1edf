/* The Sun, the Earth's orbit, and the plane wavefronts that arrive from far pulsars. */
#include "figure/labels.h"
#include "figure/parts.h"
#include "spacetime/ephemeris.h"
#include "spacetime/words.h"

enum {

  WAVEFRONTS = 3
};

/* Of a wavefront's disc, and between two of them, over the cone's depth. */
static const double DISC_RADIUS = 0.2, WAVE_SPACING = 0.075;

static PcEphemeris now_of(const PcEasel *easel) {
  return pc_ephemeris_at(easel->solution->metric.epoch, easel->solution->scene->event.t);
}

GArray *pc_earth_orbit_new(const PcEasel *easel) {
  const PcEphemeris now = now_of(easel);
  return pc_ellipse_new(easel, &(PcHole){now.sun, PC_SUN_MASS}, now.earth,
                        pc_vec3_sub(now.earth_velocity, now.sun_velocity));
}

void pc_draw_sun(PcEasel *easel, PcSpot spot) {
  const PcColour colour = easel->theme->bent_cone.shaded;
  pc_easel_mark(easel, (PcMark){spot, PC_SHAPE_GLOW, 30, .fill = pc_colour_fade(colour, 0.6)},
                PC_PICK_NOTHING);
  pc_easel_mark(easel, (PcMark){spot, PC_SHAPE_DISC, 10, 1.5F, easel->theme->bent_cone.lit, colour},
                PC_PICK_NOTHING);
  pc_labels_add(easel, (PcCaption){PC_RANK_NAME, g_strdup(_("Sun")), 13.5, easel->theme->ink, spot,
                                   13, -G_PI_2});
}

static void draw_orbit(PcEasel *easel) {
  g_autoptr(GArray) orbit = pc_earth_orbit_new(easel);
  const PcPen pen = {easel->theme->faint_ink, 1.6, .bold = true};
  pc_easel_path(easel, orbit, pen);
  pc_labels_add(easel, (PcCaption){PC_RANK_NOTE, g_strdup(_("the Earth’s orbit")), 13.5, pen.colour,
                                   pc_project(&easel->projection,
                                              g_array_index(orbit, PcVec3, orbit->len / 2)),
                                   6, -G_PI_2});
  const PcFrame *frame = &easel->view->frame;
  const PcSpot sun = pc_easel_spot(easel, (PcEvent){frame->floor, now_of(easel).sun});
  if (easel->view->kind == PC_VIEW_SPACETIME)
    pc_easel_stroke(easel, sun,
                    pc_easel_spot(easel, (PcEvent){frame->axes.high.z, now_of(easel).sun}),
                    (PcPen){easel->theme->bent_cone.shaded, 2.6, .bold = true}, NULL);
  pc_draw_sun(easel, sun);
}

/* A piece of the plane that is σ from the event, and normal to `direction`. */
static void draw_wavefront(PcEasel *easel, PcVec3 direction, double sigma, PcColour colour,
                           bool filled) {
  enum {
    SIDES = 32
  };
  const PcVec3 middle = pc_vec3_along(easel->solution->scene->event.position, direction, sigma);
  const double radius = DISC_RADIUS * easel->solution->depth;
  PcVec3 basis[3];
  pc_vec3_basis(direction, basis);
  g_autoptr(PcMesh) disc = pc_mesh_new();
  for (guint32 i = 0; i <= SIDES; i++) {
    const double angle = 2 * G_PI * i / SIDES;
    const PcVec3 place = pc_vec3_along(pc_vec3_along(middle, basis[1], radius * cos(angle)),
                                       basis[2], radius * sin(angle));
    pc_mesh_add_vertex(disc, (PcVertex){place, direction});
    if (i >= 2 && i < SIDES)
      pc_mesh_add_triangle(disc, 0, i - 1, i);
    if (i > 0)
      pc_easel_stroke(easel, pc_project(&easel->projection, pc_mesh_get_vertex(disc, i - 1)->place),
                      pc_project(&easel->projection, place),
                      (PcPen){pc_colour_fade(colour, filled ? 1 : 0.4), filled ? 1.6 : 1}, NULL);
  }
  if (filled)
    pc_easel_surface(easel, disc, &(PcMaterial){colour, colour, 0.22F, 0.4F});
}

static void draw_pulsar(PcEasel *easel, int index, bool in_full) {
  const PcSolution *solution = easel->solution;
  const PcPulsar *pulsar = pc_scene_get_pulsar(solution->scene, index);
  const PcEvent event = solution->scene->event;
  const PcVec3 direction = solution->images[index].at[0].direction;
  const PcColour colour = pc_colour_mix(easel->theme->pulsars[pulsar->colour], easel->theme->paper,
                                        pulsar->enabled ? 0 : 0.5);
  const bool in_space = easel->view->kind == PC_VIEW_SPACE;
  const double sigma = easel->view->cursor;
  const double far =
      in_space ? sigma + WAVEFRONTS * WAVE_SPACING * solution->depth : solution->depth;
  const PcVec3 end = pc_vec3_along(event.position, direction, far);
  const PcSpot tip = pc_easel_spot(easel, (PcEvent){event.t - far, end});
  const PcSpot pulse = pc_easel_spot(
      easel, (PcEvent){event.t - sigma, pc_vec3_along(event.position, direction, sigma)});
  pc_easel_mark(easel, (PcMark){pulse, PC_SHAPE_DISC, in_full ? 3.6F : 2.2F, 0, colour, colour},
                PC_PICK_NOTHING);
  if (!in_full)
    return;
  if (easel->view->rays)
    pc_easel_stroke(easel, pc_easel_spot(easel, event), tip,
                    (PcPen){colour, index == easel->view->highlighted ? 2.6 : 1.3, true,
                            pc_is_off_slice(easel, end)},
                    NULL);
  for (int i = 0; i < WAVEFRONTS && in_space; i++)
    draw_wavefront(easel, direction, sigma + i * WAVE_SPACING * solution->depth, colour, i == 0);
  const PcSpot star = pc_easel_spot(easel, event);
  g_autofree char *name = pc_dup_shortened(pulsar->name, 24);
  pc_labels_add(easel, (PcCaption){PC_RANK_NAME, g_markup_printf_escaped("<b>%s</b>", name), 13.5,
                                   colour, tip, 6, atan2f(star.y - tip.y, tip.x - star.x)});
}

void pc_draw_solar_system(PcEasel *easel) {
  const int count = pc_scene_count_pulsars(easel->solution->scene);
  draw_orbit(easel);
  for (int i = 0; i < count; i++)
    if (easel->solution->readings[i].status == PC_STATUS_OK)
      draw_pulsar(easel, i, count <= 2 * PC_MOST_ANNOTATED || i == easel->view->highlighted);
}
