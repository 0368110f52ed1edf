/* Finding a place and a colour for each label. */
#include "figure/background.h"
#include "figure/labels.h"

/* The places that are tried lie on rings round the anchor. */
enum {
  DIRECTIONS = 12,
  RINGS = 7
};
static const double RING_STEP = 13; /* pixels */

/* What a place costs, where turning one direction from the favoured side costs 1. A label that
 * moves is hard to follow, so its last place is cheaper, and in a drag it wins if it is free. */
static const double RING_COST = 6, LINE_COST = 16, LINE_CELL_COST = 2, BOX_COST = 25,
                    CROSSING_COST = 30, STAYING_GAIN = 8, DRAG_STAYING_GAIN = 1e3;

/* WCAG asks for a contrast of 4.5. The rest allows for the background's coarse raster. */
static const double CONTRAST = 5.2;

/* A surface is deepest in colour at its rim, which is thin enough for the raster to miss. So across
 * an edge, the contrast must be greater by this power of the edge's own. */
static const double RIM_POWER = 0.2;

/* Beyond these luminances a colour has lost its hue, and no longer tells which pulsar is meant. */
static const double MIN_LUMINANCE = 0.025, MAX_LUMINANCE = 0.85;

/* In pixels. A smaller dot is not mistaken for what a label names, and two anchors that are nearer
 * are one. */
static const double MIN_RIVAL_RADIUS = 4, SAME_ANCHOR = 2;

typedef struct {
  PcFigureBuilder *builder;
  PcBackground *background;
  GHashTable *places;
  GArray *rivals; /* of PcSpot: all that a label might be taken to name */
} Page;

static PcBox box_of(const PcLabel *label, double padding) {
  return (PcBox){pc_vec3(label->x - padding, label->y, 0),
                 pc_vec3(label->x + label->width + padding, label->y + label->height, 0)};
}

static bool overlap(PcBox a, PcBox b) {
  return a.low.x < b.high.x && b.low.x < a.high.x && a.low.y < b.high.y && b.low.y < a.high.y;
}

static PcSpot find_nearest(PcBox box, PcSpot spot) {
  return (PcSpot){(float)CLAMP(spot.x, box.low.x, box.high.x),
                  (float)CLAMP(spot.y, box.low.y, box.high.y)};
}

static double find_distance(PcBox box, PcSpot spot) {
  const PcSpot nearest = find_nearest(box, spot);
  return sqrt(pow(nearest.x - spot.x, 2) + pow(nearest.y - spot.y, 2));
}

static bool covers_a_mark(const PcFigure *figure, PcBox box) {
  for (guint i = 0; i < figure->marks->len; i++) {
    const PcMark *mark = &g_array_index(figure->marks, PcMark, i);
    if (mark->shape != PC_SHAPE_GLOW && find_distance(box, mark->spot) < mark->radius)
      return true;
  }
  return false;
}

static bool covers_a_label(const PcFigure *figure, PcBox box, double padding) {
  for (guint i = 0; i < figure->labels->len; i++)
    if (overlap(box, box_of(&g_array_index(figure->labels, PcLabel, i), padding)))
      return true;
  return false;
}

static bool is_free(const PcFigure *figure, PcBox box) {
  return box.low.x >= 2 && box.low.y >= 0 && box.high.x <= figure->width - 2 &&
         box.high.y <= figure->height && !covers_a_label(figure, box, 8) &&
         !covers_a_mark(figure, box);
}

static bool names_its_anchor(const PcCaption *caption) {
  return (caption->rank == PC_RANK_NAME || caption->rank == PC_RANK_NOTE) && !caption->of_axes &&
         !caption->of_heading;
}

static bool is_nearer_to_a_rival(const Page *page, PcBox box, PcSpot anchor) {
  const double own = find_distance(box, anchor);
  for (guint i = 0; i < page->rivals->len; i++) {
    const PcSpot rival = g_array_index(page->rivals, PcSpot, i);
    if (find_distance(box, rival) < own + 1 &&
        hypotf(rival.x - anchor.x, rival.y - anchor.y) > SAME_ANCHOR)
      return true;
  }
  return false;
}

/* Changes the colour as little as will make it legible on the sample. Returns false if that would
 * take its hue. */
static bool make_legible(PcColour *colour, const PcBackgroundSample *sample) {
  const double own = pc_colour_get_luminance(*colour);
  const double edge = (sample->lightest + 0.05) / (sample->darkest + 0.05);
  const double contrast = CONTRAST * pow(edge, RIM_POWER);
  const double dark = (sample->darkest + 0.05) / contrast - 0.05;
  const double light = (sample->lightest + 0.05) * contrast - 0.05;
  if (own <= dark || own >= light)
    return true;
  if (dark < MIN_LUMINANCE && light > MAX_LUMINANCE)
    return false;
  *colour = pc_colour_set_luminance(*colour, dark >= MIN_LUMINANCE ? dark : light);
  return true;
}

/* Whether any of a stroke lies in a box, by the clipping of Liang and Barsky. */
static bool runs_through(const PcStroke *stroke, PcBox box) {
  const double from[2] = {stroke->from.x, stroke->from.y};
  const double to[2] = {stroke->to.x, stroke->to.y};
  double enters = 0;
  double leaves = 1;
  for (int i = 0; i < 2; i++) {
    if (fmax(from[i], to[i]) < box.low.at[i] || fmin(from[i], to[i]) > box.high.at[i])
      return false;
    if (from[i] == to[i])
      continue;
    const double low = (box.low.at[i] - from[i]) / (to[i] - from[i]);
    const double high = (box.high.at[i] - from[i]) / (to[i] - from[i]);
    enters = fmax(enters, fmin(low, high));
    leaves = fmin(leaves, fmax(low, high));
  }
  return enters <= leaves;
}

/* The lines of a floor or of a ruling are 1 pixel wide, and too faint to matter. */
static bool covers_a_line(const PcFigure *figure, PcBox box) {
  for (guint i = 0; i < figure->strokes->len; i++) {
    const PcStroke *stroke = &g_array_index(figure->strokes, PcStroke, i);
    if (stroke->width > 1 && runs_through(stroke, box))
      return true;
  }
  return false;
}

/* A heading cannot step aside from a line, and so hides it with a box. */
static void choose_colours(const Page *page, const PcCaption *caption, PcLabel *label) {
  const PcColour paper = page->builder->theme->paper;
  const PcBackgroundSample sample = pc_background_sample(page->background, box_of(label, 0));
  label->colour.alpha = 1;
  label->halo = pc_colour_fade(sample.mean, page->builder->figure->paper.alpha);
  label->boxed = !make_legible(&label->colour, &sample);
  if (label->boxed) {
    const double luminance = pc_colour_get_luminance(paper);
    make_legible(&label->colour, &(PcBackgroundSample){paper, luminance, luminance});
    label->halo = paper;
  }
  label->boxed |= caption->rank == PC_RANK_HEADING &&
                  page->builder->view->class->layout == PC_LAYOUT_CAMERA &&
                  covers_a_line(page->builder->figure, box_of(label, 0));
}

typedef struct {
  int ring;
  int turn; /* directions anticlockwise from the favoured side */
} Place;

/* The label's nearest edge is put on the ring. */
static void stand(PcLabel *label, const PcCaption *caption, Place place) {
  const double angle = caption->angle + place.turn * 2 * G_PI / DIRECTIONS;
  const double gap = caption->gap + place.ring * RING_STEP;
  const double dx = cos(angle);
  const double dy = -sin(angle);
  label->x =
      (float)(caption->anchor.x + gap * dx + label->width * (CLAMP(1.5 * dx, -1, 1) - 1) / 2);
  label->y =
      (float)(caption->anchor.y + gap * dy + label->height * (CLAMP(1.5 * dy, -1, 1) - 1) / 2);
}

static PcSpot spot_between(PcSpot from, PcSpot to, double fraction) {
  return (PcSpot){from.x + (float)fraction * (to.x - from.x),
                  from.y + (float)fraction * (to.y - from.y), -0.9F};
}

static bool leader_crosses_a_label(const PcFigure *figure, PcBox box, PcSpot anchor) {
  const int samples = 8;
  for (int i = 1; i < samples; i++) {
    const PcSpot spot = spot_between(anchor, find_nearest(box, anchor), (double)i / samples);
    if (covers_a_label(figure, (PcBox){pc_vec3(spot.x, spot.y, 0), pc_vec3(spot.x, spot.y, 0)}, 0))
      return true;
  }
  return false;
}

/* It starts at the edge of the dot, which is a little inside the gap. */
static void add_leader(const Page *page, const PcCaption *caption, const PcLabel *label) {
  const PcSpot end = find_nearest(box_of(label, 1), caption->anchor);
  const double length = hypotf(end.x - caption->anchor.x, end.y - caption->anchor.y);
  const PcSpot start =
      spot_between(caption->anchor, end, CLAMP(caption->gap - 4, 0, length / 2) / length);
  pc_figure_builder_stroke(page->builder, start, spot_between(start, end, 1),
                           (PcPen){label->colour, 1.1, .bold = true}, NULL);
  pc_background_add_line(page->background, start, end);
}

/* What the surroundings add to the cost of a place; infinite if it will not do. */
static double judge(const Page *page, const PcCaption *caption, const PcLabel *label, bool far) {
  const PcFigure *figure = page->builder->figure;
  const PcBox box = box_of(label, 0);
  if (!is_free(figure, box) ||
      (!far && names_its_anchor(caption) && is_nearer_to_a_rival(page, box, caption->anchor)))
    return INFINITY;
  const PcBackgroundSample sample = pc_background_sample(page->background, box);
  PcColour colour = label->colour;
  const bool legible = make_legible(&colour, &sample);
  /* A number on a line of the Grid is not worth a box, which would bite into a hole. */
  if (!legible && caption->rank == PC_RANK_AXIS && !caption->of_axes)
    return INFINITY;
  return (sample.lines > 0 ? LINE_COST + LINE_CELL_COST * sample.lines : 0) +
         (legible ? 0 : BOX_COST) +
         (far && leader_crosses_a_label(figure, box, caption->anchor) ? CROSSING_COST : 0);
}

/* The same from one figure to the next, though a number after an = may change. */
static void *identify(const PcCaption *caption) {
  guint hash = pc_colour_pack(caption->colour);
  for (const char *c = caption->markup; *c != '\0' && *c != '='; c++)
    hash = 33 * hash + (guchar)*c;
  return GUINT_TO_POINTER(hash);
}

/* The favoured side may change, so a place is remembered by its direction on the page. */
static int find_favoured_direction(const PcCaption *caption) {
  return (int)lround(caption->angle * DIRECTIONS / (2 * G_PI));
}

static void remember(const Page *page, const PcCaption *caption, Place place) {
  const int direction =
      (find_favoured_direction(caption) + place.turn + 4 * DIRECTIONS) % DIRECTIONS;
  g_hash_table_insert(page->places, identify(caption),
                      GINT_TO_POINTER(1 + place.ring * DIRECTIONS + direction));
}

static bool recall(const Page *page, const PcCaption *caption, Place *place) {
  const int code = GPOINTER_TO_INT(g_hash_table_lookup(page->places, identify(caption))) - 1;
  *place =
      (Place){code / DIRECTIONS,
              (int)remainder(code % DIRECTIONS - find_favoured_direction(caption), DIRECTIONS)};
  return code >= 0 && names_its_anchor(caption);
}

/* After its last place, it tries sides to and fro from the favoured one, and then the next ring. */
static bool find_place(const Page *page, const PcCaption *caption, PcLabel *label, Place *best) {
  const int count = caption->rank == PC_RANK_AXIS ? 1 : RINGS * DIRECTIONS;
  const double gain = page->builder->view->dragging ? DRAG_STAYING_GAIN : STAYING_GAIN;
  double least = INFINITY;
  Place last;
  for (int i = recall(page, caption, &last) ? -1 : 0; i < count; i++) {
    const Place place =
        i < 0 ? last : (Place){i / DIRECTIONS, (i % DIRECTIONS + 1) / 2 * (i % 2 ? 1 : -1)};
    double cost = RING_COST * place.ring + abs(place.turn) - (i < 0 ? gain : 0);
    if (cost >= least)
      continue;
    stand(label, caption, place);
    cost += judge(page, caption, label, place.ring > 0);
    if (cost < least) {
      least = cost;
      *best = place;
    }
  }
  stand(label, caption, *best);
  return isfinite(least);
}

/* Lines are broken by their count of characters, of which some are wider than others. */
static const double WRAP_SAFETY = 0.96;
static const double PAGE_MARGIN = 8; /* pixels */

/* Turns spaces of the markup into line breaks, so that no line shows more than `limit` characters
 * where that can be helped. Returns the most that any line then shows. */
static int break_lines(char *markup, int limit) {
  int longest = 0;
  int shown = 0;
  int shown_at_space = 0;
  char *space = NULL;
  for (char *c = markup; *c != '\0'; c = g_utf8_next_char(c)) {
    if (*c == '<') {
      c += strcspn(c, ">");
    } else if (*c == '\n') {
      shown = 0;
      space = NULL;
    } else if (++shown > limit && space != NULL) {
      *space = '\n';
      shown -= shown_at_space;
      space = NULL;
    } else if (*c == ' ' && c[1] != '=' && (c == markup || c[-1] != '=')) {
      space = c;
      shown_at_space = shown;
    }
    longest = MAX(longest, shown);
  }
  return longest;
}

static PcLabel measure_label(const Page *page, const PcTextMeasure *measure, PcCaption *caption) {
  double width = 0;
  double height = 0;
  measure->measure(measure->data, caption->markup, caption->size, &width, &height);
  if (caption->unbroken)
    caption->anchor.x = fminf(caption->anchor.x,
                              (float)(page->builder->view->width - PAGE_MARGIN - ceil(width) - 1));
  const double room = page->builder->view->width - caption->anchor.x - PAGE_MARGIN;
  for (int tries = 0; caption->rank == PC_RANK_HEADING && width > room && tries < 3; tries++) {
    const int longest = break_lines(caption->markup, G_MAXINT);
    break_lines(caption->markup, (int)(WRAP_SAFETY * longest * room / width));
    measure->measure(measure->data, caption->markup, caption->size, &width, &height);
  }
  return (PcLabel){caption->markup,
                   (float)caption->size,
                   caption->anchor.x,
                   caption->anchor.y,
                   (float)width,
                   (float)height,
                   caption->colour,
                   .anchor = names_its_anchor(caption) ? caption->anchor : (PcSpot){NAN, NAN}};
}

/* Cuts the markup at its last line break that is outside all tags. Returns false if there is none.
 */
static bool drop_last_line(char *markup) {
  char *last = NULL;
  int depth = 0;
  for (char *c = markup; *c != '\0'; c++) {
    depth += *c != '<' ? 0 : c[1] == '/' ? -1 : 1;
    last = *c == '\n' && depth == 0 ? c : last;
  }
  if (last != NULL)
    *last = '\0';
  return last != NULL;
}

static bool is_clear(const PcFigure *figure, const PcLabel *label) {
  const PcBox box = box_of(label, 0);
  return box.low.x >= 0 && box.low.y >= 0 && box.high.x <= figure->width &&
         box.high.y <= figure->height && !covers_a_label(figure, box, 0) &&
         !covers_a_mark(figure, box);
}

/* A picture that has a camera leaves its corners fairly empty. */
static bool find_corner(const PcFigure *figure, PcLabel *label) {
  const PcLabel home = *label;
  for (int corner = 1; corner < 4; corner++) {
    label->x = corner & 2 ? (float)figure->width - label->width - home.x : home.x;
    label->y = corner & 1 ? (float)(figure->height - PAGE_MARGIN) - label->height : home.y;
    if (is_clear(figure, label))
      return true;
  }
  *label = home;
  return false;
}

/* A heading that would cover something moves to another corner, or else loses lines from its end.
 * In a drag it stays as it is. Returns false if nothing of it is left. */
static bool fit_heading(const Page *page, const PcTextMeasure *measure, PcCaption *caption,
                        PcLabel *label) {
  const PcView *view = page->builder->view;
  while (!view->dragging && !is_clear(page->builder->figure, label)) {
    if (caption->of_heading && view->class->layout == PC_LAYOUT_CAMERA &&
        find_corner(page->builder->figure, label))
      return true;
    if (!drop_last_line(caption->markup))
      return false;
    *label = measure_label(page, measure, caption);
  }
  return true;
}

/* Takes the caption's markup. */
static void add_label(const Page *page, const PcTextMeasure *measure, PcCaption *caption) {
  PcLabel label = measure_label(page, measure, caption);
  Place place = {0};
  if (caption->rank == PC_RANK_HEADING ? !fit_heading(page, measure, caption, &label)
                                       : !find_place(page, caption, &label, &place)) {
    g_free(caption->markup);
    return;
  }
  choose_colours(page, caption, &label);
  if (names_its_anchor(caption)) {
    remember(page, caption, place);
    if (place.ring > 0)
      add_leader(page, caption, &label);
  }
  g_array_append_val(page->builder->figure->labels, label);
}

static GArray *rivals_new(const PcFigureBuilder *builder) {
  GArray *rivals = g_array_new(FALSE, FALSE, sizeof(PcSpot));
  for (guint i = 0; i < builder->figure->marks->len; i++) {
    const PcMark *mark = &g_array_index(builder->figure->marks, PcMark, i);
    if (mark->shape != PC_SHAPE_GLOW && mark->radius >= MIN_RIVAL_RADIUS)
      g_array_append_val(rivals, mark->spot);
  }
  for (guint i = 0; i < builder->captions->len; i++) {
    const PcCaption *caption = &g_array_index(builder->captions, PcCaption, i);
    if (caption->rank == PC_RANK_NAME && names_its_anchor(caption))
      g_array_append_val(rivals, caption->anchor);
  }
  return rivals;
}

static bool is_hidden(const PcView *view, const PcCaption *caption) {
  return !caption->of_heading &&
         pc_view_hides(view, caption->of_axes ? PC_PART_AXES : PC_PART_LABELS);
}

void pc_labels_place(PcFigureBuilder *builder, const PcTextMeasure *measure, GHashTable *places) {
  const guint max_remembered = 1000;
  if (g_hash_table_size(places) > max_remembered)
    g_hash_table_remove_all(places);
  g_autoptr(PcBackground) background = pc_background_new(builder->figure, builder->theme->paper);
  g_autoptr(GArray) rivals = rivals_new(builder);
  const Page page = {builder, background, places, rivals};
  for (PcRank rank = 0; rank < PC_RANK_COUNT; rank++) {
    for (guint i = 0; i < builder->captions->len; i++) {
      PcCaption *caption = &g_array_index(builder->captions, PcCaption, i);
      if (caption->rank == rank && is_hidden(builder->view, caption))
        g_free(caption->markup);
      else if (caption->rank == rank)
        add_label(&page, measure, caption);
    }
  }
  g_array_set_size(builder->captions, 0);
}
