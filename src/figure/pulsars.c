/* The pulsars, the dots where the cone meets them, and the event. */
#include "figure/labels.h"
#include "figure/parts.h"
#include "scene/report.h"
#include "spacetime/words.h"

/* More names than this would bury the picture. */
enum {

  MOST_NAMES_SHOWN = 80
};

/* How one pulsar is to be drawn. */
typedef struct {
  int index;
  const PcReading *reading;
  const PcWorldLine *line;
  PcColour colour;
  double weight; /* of its lines and dots */
  bool named, annotated;
  bool crossed; /* the cursor has passed its emission */
} Pulsar;

bool pc_is_off_slice(const PcEasel *easel, PcVec3 position) {
  int hidden = pc_view_get_axis(easel->view, 2);
  return easel->view->kind != PC_VIEW_SPACE &&
         fabs(position.at[hidden] - easel->solution->scene->event.position.at[hidden]) >
             2e-3 * easel->solution->depth;
}

static PcSpot spot_at(const PcEasel *easel, const Pulsar *pulsar, double t) {
  PcLinePoint point = pc_world_line_sketch(pulsar->line, t);
  return pc_easel_spot(easel, (PcEvent){point.t, point.position});
}

static void draw_glow(PcEasel *easel, PcSpot spot, double radius, PcColour colour,
                      double strength) {
  pc_easel_mark(
      easel, (PcMark){spot, PC_SHAPE_GLOW, (float)radius, .fill = pc_colour_fade(colour, strength)},
      PC_PICK_NOTHING);
}

static void draw_dot(PcEasel *easel, const Pulsar *pulsar, PcSpot spot, double radius,
                     bool hollow) {
  PcColour paper = easel->theme->paper;
  pc_easel_mark(easel,
                (PcMark){spot, PC_SHAPE_DISC,
                         (float)(radius * pulsar->weight * (hollow ? 0.87 : 1)),
                         hollow ? 2.2F : 1.5F, hollow ? paper : pulsar->colour,
                         hollow ? pulsar->colour : paper},
                pulsar->index);
}

static void name_pulsar(PcEasel *easel, const Pulsar *pulsar, PcSpot spot, double gap) {
  if (pulsar->named)
    pc_labels_add_name(easel, pc_scene_get_pulsar(easel->solution->scene, pulsar->index)->name,
                       pulsar->colour, spot, gap);
}

/* The dot flashes as the front goes by, and its reading stands on the side away from the event. */
static void draw_emission(PcEasel *easel, const Pulsar *pulsar) {
  const PcSolution *solution = easel->solution;
  const PcLinePoint *emission = &pulsar->reading->emission;
  PcSpot spot = pc_easel_spot(easel, (PcEvent){emission->t, emission->position});
  double age = (easel->view->cursor - (solution->scene->event.t - emission->t)) / solution->depth;
  if (age < 0.06)
    draw_glow(easel, spot, 16 + 400 * age, pulsar->colour, 0.8 * (1 - age / 0.06));
  draw_dot(easel, pulsar, spot, 7.5, pc_is_off_slice(easel, emission->position));
  if (!pulsar->annotated)
    return;
  PcNumeral tau = pc_numeral_typeset(pc_report_field(solution, pulsar->index, 0, 4));
  bool on_left = spot.x < pc_easel_spot(easel, solution->scene->event).x;
  pc_labels_add(easel, (PcCaption){PC_RANK_NOTE, g_strdup_printf("<i>τ</i> = %s", tau.text), 14,
                                   pulsar->colour, spot, 11, on_left ? G_PI : 0});
}

/* The path of an image's light, back to the cursor, with a spark where the front carries its pulse.
 */
static void draw_ray(PcEasel *easel, const Pulsar *pulsar, const PcRayImage *image, double width) {
  const PcEvent event = easel->solution->scene->event;
  const double travel = event.t - image->reading.emission.t;
  const double sigma = fmin(travel, easel->view->cursor);
  PcVec3 middle =
      pc_vec3_add(event.position, pc_world_line_sketch(image->ray, -travel / 2).position);
  PcPen pen = {pulsar->colour, width * pulsar->weight, true,
               pc_is_off_slice(easel, middle) ||
                   pc_is_off_slice(easel, image->reading.emission.position)};
  pc_easel_world_line(easel, image->ray, event, 0, -sigma, pen, PC_PICK_NOTHING);
  if (sigma == travel)
    return;
  PcVec3 position = pc_vec3_add(event.position, pc_world_line_sketch(image->ray, -sigma).position);
  PcSpot spot = pc_easel_spot(easel, (PcEvent){event.t - sigma, position});
  draw_glow(easel, spot, 13, pulsar->colour, 0.8);
  pc_easel_mark(easel, (PcMark){spot, PC_SHAPE_DISC, 3.2F, 0, pulsar->colour, pulsar->colour},
                PC_PICK_NOTHING);
}

static void draw_images(PcEasel *easel, const Pulsar *pulsar) {
  const PcSolution *solution = easel->solution;
  const PcRayImage *first = &solution->images[pulsar->index].at[0];
  const PcRayImage *second = &solution->images[pulsar->index].at[1];
  if (easel->view->rays && first->ray != NULL)
    draw_ray(easel, pulsar, first, 1.5);
  if (second->ray == NULL)
    return;
  Pulsar paler = *pulsar;
  paler.colour = pc_colour_mix(pulsar->colour, easel->theme->paper, 0.3);
  if (easel->view->rays)
    draw_ray(easel, &paler, second, 1.1);

  const PcLinePoint *emission = &second->reading.emission;
  if (solution->scene->event.t - emission->t > easel->view->cursor)
    return;
  PcSpot spot = pc_easel_spot(easel, (PcEvent){emission->t, emission->position});
  draw_dot(easel, &paler, spot, 5.5, pc_is_off_slice(easel, emission->position));
  PcNumeral delay = pc_report_delay(solution, pulsar->index, 3);
  pc_labels_add(easel, (PcCaption){PC_RANK_NOTE, g_strdup_printf("+%s", delay.text), 12.5,
                                   pulsar->colour, spot, 9, -0.5});
}

/* A tick for each pulse, unless they would run together. */
static void draw_pulses(PcEasel *easel, const Pulsar *pulsar, double from, double to) {
  enum {
    SAMPLES = 64,
    MOST_TICKS = 120
  };
  const PcPulsar *source = pc_scene_get_pulsar(easel->solution->scene, pulsar->index);
  double times[SAMPLES + 1];
  double pulses[SAMPLES + 1];
  for (int i = 0; i <= SAMPLES; i++) {
    PcLinePoint point = pc_world_line_sketch(pulsar->line, from + (to - from) * i / SAMPLES);
    times[i] = point.t;
    pulses[i] =
        copysign(1, source->rate) * (source->rate * point.tau + source->offset) / source->period;
  }
  for (int i = 0; i < SAMPLES && pulses[SAMPLES] - pulses[0] < MOST_TICKS; i++) {
    for (int k = 0; k < ceil(pulses[i + 1]) - ceil(pulses[i]); k++) {
      double along = (ceil(pulses[i]) + k - pulses[i]) / (pulses[i + 1] - pulses[i]);
      PcSpot spot = spot_at(easel, pulsar, times[i] + along * (times[i + 1] - times[i]));
      pc_easel_stroke(easel, (PcSpot){spot.x - 4.5F, spot.y, spot.depth},
                      (PcSpot){spot.x + 4.5F, spot.y, spot.depth},
                      (PcPen){pulsar->colour, 1.6, .bold = true}, NULL);
    }
  }
}

static void draw_in_spacetime(PcEasel *easel, const Pulsar *pulsar) {
  const PcFrame *frame = &easel->view->frame;
  double bottom = easel->solution->scene->event.t - easel->solution->depth;
  PcVec3 position = pulsar->reading->status == PC_STATUS_OK
                        ? pulsar->reading->emission.position
                        : pc_world_line_sketch(pulsar->line, frame->axes.high.z).position;
  PcPen pen = {pulsar->colour, 2.6 * pulsar->weight, true, pc_is_off_slice(easel, position)};
  pc_easel_world_line(easel, pulsar->line, (PcEvent){0}, frame->axes.high.z, bottom, pen,
                      pulsar->index);
  if (pc_scene_get_pulsar(easel->solution->scene, pulsar->index)->period > 0)
    draw_pulses(easel, pulsar, bottom, frame->axes.high.z);
  name_pulsar(easel, pulsar, spot_at(easel, pulsar, frame->axes.high.z), 4);

  /* Seen from above, a pulsar at rest has no line to show. */
  PcMark foot = {spot_at(easel, pulsar, bottom),
                 PC_SHAPE_DISC,
                 (float)(3 * pulsar->weight),
                 0,
                 pulsar->colour,
                 pulsar->colour};
  pc_easel_mark(easel, foot, pulsar->index);
}

/* The pulsar is a ring where it is at the cursor's time, on its track, above its shadow. */
static void draw_in_space(PcEasel *easel, const Pulsar *pulsar) {
  const PcSolution *solution = easel->solution;
  const double event_time = solution->scene->event.t;
  PcPen track = {pc_colour_mix(pulsar->colour, easel->theme->paper, 0.35), 1.8 * pulsar->weight,
                 true};
  pc_easel_world_line(easel, pulsar->line, (PcEvent){0}, event_time, event_time - solution->depth,
                      track, pulsar->index);

  const PcLinePoint now = pc_world_line_sketch(pulsar->line, event_time - easel->view->cursor);
  const PcVec3 place = now.position;
  if (solution->metric.kind == PC_METRIC_WEAK_BODY && pulsar->named &&
      pc_scene_get_pulsar(solution->scene, pulsar->index)->motion == PC_MOTION_FREE) {
    g_autoptr(GArray) orbit =
        pc_ellipse_new(easel, &solution->metric.body.source, place, now.velocity);
    pc_easel_path(easel, orbit,
                  (PcPen){pc_colour_mix(easel->theme->faint_ink, easel->theme->paper, 0.3), 1.1});
  }
  PcSpot spot = pc_project(&easel->projection, place);
  if (pulsar->annotated) {
    PcSpot foot =
        pc_project(&easel->projection, pc_vec3(place.x, place.y, easel->view->frame.floor));
    PcColour faint = pc_colour_fade(pulsar->colour, 0.55);
    pc_easel_stroke(easel, foot, spot, (PcPen){faint, 1.1, .dashed = true}, NULL);
    pc_easel_mark(easel, (PcMark){foot, PC_SHAPE_DISC, 2.5F, 0, faint, faint}, PC_PICK_NOTHING);
  }
  draw_dot(easel, pulsar, spot, 6.5, true);
  name_pulsar(easel, pulsar, spot, 9);
}

static Pulsar describe(const PcEasel *easel, int index) {
  const PcSolution *solution = easel->solution;
  const PcPulsar *source = pc_scene_get_pulsar(solution->scene, index);
  const int count = pc_scene_count_pulsars(solution->scene);
  const bool highlighted = index == easel->view->highlighted;
  Pulsar pulsar = {index,
                   &solution->readings[index],
                   solution->lines[index],
                   easel->theme->pulsars[source->colour],
                   .weight = highlighted                ? 1.3
                             : count > MOST_NAMES_SHOWN ? 0.6
                                                        : 1,
                   .named = highlighted || index < MOST_NAMES_SHOWN,
                   .annotated = highlighted || count <= PC_MOST_ANNOTATED};
  if (pulsar.reading->status == PC_STATUS_HIDDEN)
    pulsar.colour = pc_colour_mix(pulsar.colour, easel->theme->paper, 0.55);
  if (!source->enabled)
    pulsar.colour = pc_colour_mix(pulsar.colour, easel->theme->paper, 0.4);
  pulsar.crossed = pc_solution_is_crossed(solution, index, easel->view->cursor);
  return pulsar;
}

void pc_draw_pulsars(PcEasel *easel) {
  for (int i = 0; i < pc_scene_count_pulsars(easel->solution->scene); i++) {
    Pulsar pulsar = describe(easel, i);
    if (easel->view->kind == PC_VIEW_SPACE)
      draw_in_space(easel, &pulsar);
    else
      draw_in_spacetime(easel, &pulsar);
    if (pulsar.annotated)
      draw_images(easel, &pulsar);
    if (pulsar.crossed)
      draw_emission(easel, &pulsar);
  }
}

void pc_draw_star(PcEasel *easel, PcSpot spot, int owner) {
  const PcTheme *theme = easel->theme;
  float radius = easel->view->highlighted == PC_PICK_EVENT ? 16 : 13;
  draw_glow(easel, spot, 2.2 * radius, theme->event, 0.55);
  pc_easel_mark(easel,
                (PcMark){spot, PC_SHAPE_STAR, radius, 1.2F, theme->event,
                         easel->view->dark ? theme->paper : theme->ink},
                owner);
  pc_labels_add(
      easel, (PcCaption){PC_RANK_NOTE, g_strdup(_("event")), 13.5, theme->ink, spot, 14, G_PI_2});
}

void pc_draw_event(PcEasel *easel) {
  pc_draw_star(easel, pc_easel_spot(easel, easel->solution->scene->event), PC_PICK_EVENT);
}
