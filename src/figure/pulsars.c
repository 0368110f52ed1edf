/* The pulsars, the dots where the cone meets them, and the event. */
#include "base/i18n.h"
#include "figure/labels.h"
#include "figure/parts.h"
#include "formats/report.h"
#include "solve/pulses.h"
#include "solve/remedy.h"

/* More names than this would bury the picture. */
enum {
  MAX_NAMES_SHOWN = 80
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
  bool forward; /* its light is shown as it leaves the emission, and not as traced back from the
                   event */
} Pulsar;

bool pc_is_off_slice(const PcFigureBuilder *builder, PcVec3 position) {
  int hidden = pc_view_get_axis(builder->view, 2);
  return !builder->view->class->whole_space &&
         fabs(position.at[hidden] - builder->solution->scene->event.position.at[hidden]) >
             2e-3 * builder->solution->depth;
}

static PcSpot spot_at(const PcFigureBuilder *builder, const Pulsar *pulsar, double t) {
  PcLinePoint point = pc_world_line_sketch(pulsar->line, t);
  return pc_figure_builder_spot(builder, (PcEvent){point.t, point.position});
}

static void draw_glow(PcFigureBuilder *builder, PcSpot spot, double radius, PcColour colour,
                      double strength) {
  pc_figure_builder_mark(
      builder,
      (PcMark){spot, PC_SHAPE_GLOW, (float)radius, .fill = pc_colour_fade(colour, strength)},
      PC_PICK_NOTHING);
}

static void draw_dot(PcFigureBuilder *builder, const Pulsar *pulsar, PcSpot spot, double radius,
                     bool hollow) {
  PcColour paper = builder->theme->paper;
  pc_figure_builder_mark(builder,
                         (PcMark){spot, PC_SHAPE_DISC,
                                  (float)(radius * pulsar->weight * (hollow ? 0.87 : 1)),
                                  hollow ? 2.2F : 1.5F, hollow ? paper : pulsar->colour,
                                  hollow ? pulsar->colour : paper},
                         pulsar->index);
}

static void name_pulsar(PcFigureBuilder *builder, const Pulsar *pulsar, PcSpot spot, double gap) {
  if (pulsar->named)
    pc_labels_add_name(builder, pc_scene_get_pulsar(builder->solution->scene, pulsar->index)->name,
                       pulsar->colour, spot, gap);
}

/* The dot flashes as the front goes by, and its reading stands on the side away from the event. */
static void draw_emission(PcFigureBuilder *builder, const Pulsar *pulsar) {
  const PcSolution *solution = builder->solution;
  const PcLinePoint *emission = &pulsar->reading->emission;
  PcSpot spot = pc_figure_builder_spot(builder, (PcEvent){emission->t, emission->position});
  double age = (builder->view->cursor - (solution->scene->event.t - emission->t)) / solution->depth;
  if (pulsar->forward)
    age = -age;
  if (age >= 0 && age < 0.06)
    draw_glow(builder, spot, 16 + 400 * age, pulsar->colour, 0.8 * (1 - age / 0.06));
  draw_dot(builder, pulsar, spot, 7.5, pc_is_off_slice(builder, emission->position));
  if (!pulsar->annotated || pc_cone_legend_lists_readings(builder))
    return;
  bool on_left = spot.x < pc_figure_builder_spot(builder, solution->scene->event).x;
  pc_labels_add(builder, (PcCaption){PC_RANK_NAME, pc_dup_reading_label(solution, pulsar->index),
                                     14, pulsar->colour, spot, 11, on_left ? G_PI : 0});
}

/* The path of an image's light as far as the cursor, with a spark where the front carries its
 * pulse.
 */
static void draw_ray(PcFigureBuilder *builder, const Pulsar *pulsar, const PcRayImage *image,
                     double width) {
  const PcEvent event = builder->solution->scene->event;
  const double travel = event.t - image->reading.emission.t;
  const double lookback = fmin(travel, builder->view->cursor);
  PcVec3 middle =
      pc_vec3_add(event.position, pc_world_line_sketch(image->ray, -travel / 2).position);
  PcPen pen = {pulsar->colour, width * pulsar->weight, true,
               pc_is_off_slice(builder, middle) ||
                   pc_is_off_slice(builder, image->reading.emission.position)};
  pc_figure_builder_world_line(builder, image->ray, event, pulsar->forward ? -travel : 0, -lookback,
                               pen, PC_PICK_NOTHING);
  if (lookback == travel || (pulsar->forward && lookback == 0))
    return;
  PcVec3 position =
      pc_vec3_add(event.position, pc_world_line_sketch(image->ray, -lookback).position);
  PcSpot spot = pc_figure_builder_spot(builder, (PcEvent){event.t - lookback, position});
  draw_glow(builder, spot, 13, pulsar->colour, 0.8);
  pc_figure_builder_mark(builder,
                         (PcMark){spot, PC_SHAPE_DISC, 3.2F, 0, pulsar->colour, pulsar->colour},
                         PC_PICK_NOTHING);
}

static void draw_images(PcFigureBuilder *builder, const Pulsar *pulsar) {
  const PcSolution *solution = builder->solution;
  const PcRayImage *first = &solution->images[pulsar->index].at[0];
  const PcRayImage *second = &solution->images[pulsar->index].at[1];
  /* In a crowd the rays are thinner, so that the selected pulsar's stands out. */
  if (builder->view->rays && first->ray != NULL)
    draw_ray(builder, pulsar, first, pulsar->annotated ? 1.5 : 1.1);
  if (second->ray == NULL || !pulsar->annotated)
    return;
  Pulsar paler = *pulsar;
  paler.colour = pc_colour_mix(pulsar->colour, builder->theme->paper, 0.3);
  if (builder->view->rays)
    draw_ray(builder, &paler, second, 1.1);

  const PcLinePoint *emission = &second->reading.emission;
  if (!pulsar->forward && solution->scene->event.t - emission->t > builder->view->cursor)
    return;
  PcSpot spot = pc_figure_builder_spot(builder, (PcEvent){emission->t, emission->position});
  draw_dot(builder, &paler, spot, 5.5, pc_is_off_slice(builder, emission->position));
  PcNumeral delay = pc_report_delay(solution, pulsar->index, 3);
  pc_labels_add(builder, (PcCaption){PC_RANK_NOTE, g_strdup_printf("+%s", delay.text), 12.5,
                                     pulsar->colour, spot, 9, -0.5});
}

/* A tick for each pulse, unless they would run together. */
static void draw_pulses(PcFigureBuilder *builder, const Pulsar *pulsar, double from, double to) {
  enum {
    SAMPLES = 64,
    MAX_TICKS = 120
  };
  const PcPulsar *source = pc_scene_get_pulsar(builder->solution->scene, pulsar->index);
  double times[SAMPLES + 1];
  double pulses[SAMPLES + 1];
  for (int i = 0; i <= SAMPLES; i++) {
    PcLinePoint point = pc_world_line_sketch(pulsar->line, from + (to - from) * i / SAMPLES);
    times[i] = point.t;
    pulses[i] =
        copysign(1, source->rate) * (source->rate * point.tau + source->offset) / source->period;
  }
  for (int i = 0; i < SAMPLES && pulses[SAMPLES] - pulses[0] < MAX_TICKS; i++) {
    for (int k = 0; k < ceil(pulses[i + 1]) - ceil(pulses[i]); k++) {
      double along = (ceil(pulses[i]) + k - pulses[i]) / (pulses[i + 1] - pulses[i]);
      PcSpot spot = spot_at(builder, pulsar, times[i] + along * (times[i + 1] - times[i]));
      pc_figure_builder_stroke(builder, (PcSpot){spot.x - 4.5F, spot.y, spot.depth},
                               (PcSpot){spot.x + 4.5F, spot.y, spot.depth},
                               (PcPen){pulsar->colour, 1.6, .bold = true}, NULL);
    }
  }
}

/* Many satellites are hidden at once, and the caption speaks for them all. */
void pc_explain_lost_reading(PcFigureBuilder *builder, int pulsar, PcSpot spot) {
  const PcScene *scene = builder->solution->scene;
  PcRemedy remedy;
  /* A plot has its key beside it, and no room for more than the note that is asked for. */
  const bool has_room = builder->view->class->layout == PC_LAYOUT_CAMERA &&
                        pc_scene_count_pulsars(scene) <= PC_MAX_ANNOTATED;
  if ((pulsar == builder->view->highlighted || has_room) &&
      pc_remedy_find(builder->solution, pulsar, &remedy))
    pc_labels_add(builder,
                  (PcCaption){PC_RANK_NAME,
                              g_markup_printf_escaped(_("<b>no reading:</b>\n%s,\nso %s"),
                                                      remedy.cause, remedy.advice),
                              13,
                              builder->theme->pulsars[pc_scene_get_pulsar(scene, pulsar)->colour],
                              spot, 12, 0});
}

/* From the later time back to the earlier. Before its emission a pulsar is inside the cone, where
 * its line is thick. After that the event cannot have heard from it, and the line is thin. */
static void draw_line(PcFigureBuilder *builder, const Pulsar *pulsar, double later, double earlier,
                      PcPen pen) {
  const double emitted = pulsar->reading->status == PC_STATUS_OK
                             ? CLAMP(pulsar->reading->emission.t, earlier, later)
                             : earlier;
  PcPen outside = pen;
  outside.width *= 0.5;
  outside.colour = pc_colour_mix(pen.colour, builder->theme->paper, 0.2);
  pc_figure_builder_world_line(builder, pulsar->line, (PcEvent){0}, later, emitted, outside,
                               pulsar->index);
  pc_figure_builder_world_line(builder, pulsar->line, (PcEvent){0}, emitted, earlier, pen,
                               pulsar->index);
}

static void draw_in_spacetime(PcFigureBuilder *builder, const Pulsar *pulsar) {
  const PcFrame *frame = &builder->view->frame;
  double bottom = builder->solution->scene->event.t - builder->solution->depth;
  PcVec3 position = pulsar->reading->status == PC_STATUS_OK
                        ? pulsar->reading->emission.position
                        : pc_world_line_sketch(pulsar->line, frame->axes.high.z).position;
  PcPen pen = {pulsar->colour, 3.8 * pulsar->weight, true, pc_is_off_slice(builder, position)};
  draw_line(builder, pulsar, frame->axes.high.z, bottom, pen);
  if (pc_scene_get_pulsar(builder->solution->scene, pulsar->index)->period > 0)
    draw_pulses(builder, pulsar, bottom, frame->axes.high.z);
  name_pulsar(builder, pulsar, spot_at(builder, pulsar, frame->axes.high.z), 4);
  pc_explain_lost_reading(builder, pulsar->index,
                          spot_at(builder, pulsar, builder->solution->scene->event.t));

  /* Seen from above, a pulsar at rest has no line to show. */
  PcMark foot = {spot_at(builder, pulsar, bottom),
                 PC_SHAPE_DISC,
                 (float)(2.9 * pulsar->weight),
                 0,
                 pulsar->colour,
                 pulsar->colour};
  pc_figure_builder_mark(builder, foot, pulsar->index);
}

/* The pulsar is a ring where it is at the cursor's time, on its track, above its shadow. */
static void draw_in_space(PcFigureBuilder *builder, const Pulsar *pulsar) {
  const PcSolution *solution = builder->solution;
  const double event_time = solution->scene->event.t;
  draw_line(builder, pulsar, event_time, event_time - solution->depth,
            (PcPen){pc_colour_mix(pulsar->colour, builder->theme->paper, 0.15), 3 * pulsar->weight,
                    true});

  const PcLinePoint now = pc_world_line_sketch(pulsar->line, event_time - builder->view->cursor);
  const PcVec3 place = now.position;
  /* No two real satellites share an orbit exactly, so all of them together would be a tangle. */
  const bool shows_orbit = solution->scene->recording != NULL
                               ? pulsar->index == builder->view->highlighted
                               : pulsar->named;
  if (pc_solution_has_slow_orbits(solution) && shows_orbit &&
      pc_scene_get_pulsar(solution->scene, pulsar->index)->motion == PC_MOTION_FREE) {
    const PcHole centre = pc_metric_get_monopole(solution->metric);
    g_autoptr(GArray) orbit = pc_ellipse_new(builder, &centre, place, now.velocity);
    pc_figure_builder_path(
        builder, orbit,
        (PcPen){pc_colour_mix(builder->theme->faint_ink, builder->theme->paper, 0.3), 1.1});
  }
  PcSpot spot = pc_project(&builder->projection, place);
  if (pulsar->annotated) {
    PcSpot foot =
        pc_project(&builder->projection, pc_vec3(place.x, place.y, builder->view->frame.floor));
    PcColour faint = pc_colour_fade(pulsar->colour, 0.55);
    pc_figure_builder_stroke(builder, foot, spot, (PcPen){faint, 1.1, .dashed = true}, NULL);
    pc_figure_builder_mark(builder, (PcMark){foot, PC_SHAPE_DISC, 2.5F, 0, faint, faint},
                           PC_PICK_NOTHING);
  }
  draw_dot(builder, pulsar, spot, 6.5, true);
  name_pulsar(builder, pulsar, spot, 10);
  pc_explain_lost_reading(builder, pulsar->index, spot);
}

static Pulsar describe(const PcFigureBuilder *builder, int index) {
  const PcSolution *solution = builder->solution;
  const PcPulsar *source = pc_scene_get_pulsar(solution->scene, index);
  const int count = pc_scene_count_pulsars(solution->scene);
  const bool highlighted = index == builder->view->highlighted;
  Pulsar pulsar = {index,
                   &solution->readings[index],
                   solution->lines[index],
                   builder->theme->pulsars[source->colour],
                   .weight = highlighted               ? 1.3
                             : count > MAX_NAMES_SHOWN ? 0.6
                                                       : 1,
                   .named = highlighted || index < MAX_NAMES_SHOWN,
                   .annotated = highlighted || count <= PC_MAX_ANNOTATED};
  if (pulsar.reading->status == PC_STATUS_HIDDEN)
    pulsar.colour = pc_colour_mix(pulsar.colour, builder->theme->paper, 0.55);
  if (!source->enabled)
    pulsar.colour = pc_colour_mix(pulsar.colour, builder->theme->paper, 0.4);
  pulsar.crossed = pc_solution_is_crossed(solution, index, builder->view->cursor);
  /* Among future cones the emissions are what is given, so those that have cones always show. */
  if (pc_view_shows_pulses(builder->view, solution)) {
    pulsar.forward = true;
    pulsar.annotated = pc_pulses_has(solution->pulses, index) || highlighted;
    pulsar.crossed = pulsar.annotated && pulsar.reading->status == PC_STATUS_OK;
    if (!pulsar.annotated && count > PC_MAX_ANNOTATED) {
      pulsar.colour = pc_colour_mix(pulsar.colour, builder->theme->paper, 0.45);
      pulsar.weight = 0.55;
      pulsar.named = false;
    }
  }
  return pulsar;
}

void pc_draw_pulsars(PcFigureBuilder *builder) {
  int hidden = 0;
  for (int i = 0; i < pc_scene_count_pulsars(builder->solution->scene); i++) {
    Pulsar pulsar = describe(builder, i);
    if (builder->view->class->whole_space)
      draw_in_space(builder, &pulsar);
    else
      draw_in_spacetime(builder, &pulsar);
    if (pulsar.annotated || !pulsar.forward)
      draw_images(builder, &pulsar);
    if (pulsar.crossed)
      draw_emission(builder, &pulsar);
    hidden += pulsar.reading->status == PC_STATUS_HIDDEN;
  }
  if (hidden > 0)
    pc_describe(builder, _("\nPale: %d with no reading, behind %s"), hidden,
                pc_body_get_name(pc_metric_get_body(builder->solution->metric)));
  if (pc_scene_count_pulsars(builder->solution->scene) == 0)
    pc_describe(builder, _("\n<b>There are no pulsars yet.</b> Double-click to place one, or press "
                           "+ in the sidebar"));
}

void pc_draw_star(PcFigureBuilder *builder, PcSpot spot, int owner) {
  const PcTheme *theme = builder->theme;
  float radius = builder->view->highlighted == PC_PICK_EVENT ? 16 : 13;
  draw_glow(builder, spot, 2.2 * radius, theme->event, 0.55);
  pc_figure_builder_mark(builder,
                         (PcMark){spot, PC_SHAPE_STAR, radius, 1.2F, theme->event,
                                  builder->view->dark ? theme->paper : theme->ink},
                         owner);
  /* Among pulses, the curve of events that fit often runs straight up. */
  const double angle = pc_view_shows_pulses(builder->view, builder->solution) ? G_PI_4 : G_PI_2;
  pc_labels_add(builder, (PcCaption){PC_RANK_NAME, g_strdup(_("event")), 13.5, theme->ink, spot,
                                     radius + 1, angle});
}

void pc_draw_event(PcFigureBuilder *builder) {
  pc_draw_star(builder, pc_figure_builder_spot(builder, builder->solution->scene->event),
               PC_PICK_EVENT);
}
