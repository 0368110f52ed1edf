/* The legend of a view that has a camera. It stands in a corner, over the picture. */
#include "base/i18n.h"
#include "figure/labels.h"
#include "figure/legend.h"
#include "figure/parts.h"
#include "formats/report.h"

/* In pixels. The last is an estimate, since a figure knows no fonts. */
static const double MARGIN = 14, TEXT_SIZE = 13, ROW_HEIGHT = 19, INDENT = 20, LETTER_WIDTH = 7.4;

static const float TITLE_HEIGHT = 29;

/* A narrower page has no room for the readings beside its caption, and little round its dots. */
static const double NARROW_PAGE = 620;

/* In front of the whole scene. */
static const float DEPTH = -0.9F;

/* With fewer pulsars there is room for each reading beside its dot. */
enum {
  MIN_LISTED = 4
};

/* A longer column would reach up to the axes. */
enum {
  MAX_ROWS_IN_SPACE = 4
};

static void add_text(PcFigureBuilder *builder, PcSpot corner, PcColour colour, char *markup) {
  pc_labels_add(builder,
                (PcCaption){PC_RANK_HEADING, markup, TEXT_SIZE, colour, corner, .unbroken = true});
}

static bool has_caption(const PcView *view) {
  return !pc_view_hides(view, PC_PART_TITLE) && !pc_view_hides(view, PC_PART_CAPTION);
}

bool pc_cone_legend_lists_readings(const PcFigureBuilder *builder) {
  const int count = pc_scene_count_pulsars(builder->solution->scene);
  return count >= MIN_LISTED && !pc_scene_has_far_pulsars(builder->solution->scene) &&
         count <= PC_MAX_ANNOTATED && !pc_view_hides(builder->view, PC_PART_LEGEND) &&
         !pc_view_shows_pulses(builder->view, builder->solution) &&
         (pc_front_has_passed_a_hole(builder->solution) ||
          (!has_caption(builder->view) && builder->view->width < NARROW_PAGE));
}

bool pc_cone_legend_explains(const PcFigureBuilder *builder) {
  return !has_caption(builder->view) && !pc_view_hides(builder->view, PC_PART_LEGEND) &&
         !pc_view_shows_pulses(builder->view, builder->solution);
}

char *pc_dup_reading_label(const PcSolution *solution, int pulsar) {
  const PcNumeral tau = pc_numeral_typeset(pc_report_field(solution, pulsar, 0, 4));
  g_autofree char *symbol = pc_dup_reading_symbol(pc_scene_get_pulsar(solution->scene, pulsar));
  return g_strdup_printf("<b>%s = %s</b>", symbol, tau.text);
}

static int count_letters(const char *markup) {
  int count = 0;
  for (const char *c = markup; *c != '\0'; c = g_utf8_next_char(c)) {
    if (*c == '<')
      c += strcspn(c, ">");
    else
      count++;
  }
  return count;
}

static int count_marks_near(const PcFigure *figure, PcSpot corner, PcVec3 size) {
  int count = 0;
  for (guint i = 0; i < figure->marks->len; i++) {
    const PcSpot spot = g_array_index(figure->marks, PcMark, i).spot;
    count += spot.x > corner.x - MARGIN && spot.x < corner.x + size.x + MARGIN &&
             spot.y > corner.y - MARGIN && spot.y < corner.y + size.y + MARGIN;
  }
  return count;
}

/* The top left of the list, in the first corner of those that hold the fewest dots. The page's own
 * top left is for the heading, and an animation has its time at the top right. In Space the
 * front's outline runs through the top right, as the usual camera sees it. */
static PcSpot choose_corner(const PcFigureBuilder *builder, PcVec3 size) {
  const PcView *view = builder->view;
  const bool has_title = view->titled && !pc_view_hides(view, PC_PART_TITLE);
  const float right = (float)(view->width - MARGIN - size.x);
  const float bottom = (float)(view->height - MARGIN - size.y);
  const PcSpot corners[] = {{right, (float)MARGIN + (view->timed || has_title ? TITLE_HEIGHT : 0)},
                            {(float)MARGIN, bottom},
                            {right, bottom}};
  size_t best =
      view->class->whole_space || (has_caption(view) && view->width < NARROW_PAGE) ? 1 : 0;
  for (size_t i = best + 1; i < G_N_ELEMENTS(corners); i++)
    if (count_marks_near(builder->figure, corners[i], size) <
        count_marks_near(builder->figure, corners[best], size))
      best = i;
  return corners[best];
}

/* The room is taken for all the readings, so that none moves when the cursor reaches another. */
static void list_readings(PcFigureBuilder *builder) {
  const PcSolution *solution = builder->solution;
  const int count = pc_scene_count_pulsars(solution->scene);
  g_assert(count >= MIN_LISTED);
  int letters = 0;
  for (int i = 0; i < count; i++) {
    g_autofree char *markup =
        solution->readings[i].status == PC_STATUS_OK ? pc_dup_reading_label(solution, i) : NULL;
    letters = MAX(letters, markup != NULL ? count_letters(markup) : 0);
  }
  const int rows = builder->view->class->whole_space ? MIN(count, MAX_ROWS_IN_SPACE) : count;
  const int columns = (count + rows - 1) / rows;
  const double pitch = letters * LETTER_WIDTH + INDENT;
  const PcSpot corner =
      choose_corner(builder, pc_vec3(columns * pitch - INDENT, rows * ROW_HEIGHT, 0));
  for (int i = 0, listed = 0; i < count; i++) {
    const int column = listed / rows;
    const PcSpot spot = {corner.x + (float)(column * pitch),
                         corner.y + (float)(listed % rows * ROW_HEIGHT)};
    if (pc_solution_is_crossed(solution, i, builder->view->cursor))
      add_text(builder, spot,
               builder->theme->pulsars[pc_scene_get_pulsar(solution->scene, i)->colour],
               pc_dup_reading_label(solution, i));
    listed += solution->readings[i].status == PC_STATUS_OK;
  }
}

/* Returns the middle of the room for the row's sample. */
static PcSpot add_row(PcLegend *legend, const char *text) {
  const PcSpot sample = {(float)(legend->left + INDENT / 3), (float)(legend->y + 8), DEPTH};
  add_text(legend->builder, (PcSpot){(float)(legend->left + INDENT), (float)legend->y},
           legend->builder->theme->ink, g_strdup(text));
  legend->y += ROW_HEIGHT;
  return sample;
}

static void add_disc(PcLegend *legend, float radius, PcColour fill, PcColour outline,
                     const char *text) {
  pc_figure_builder_mark(
      legend->builder, (PcMark){add_row(legend, text), PC_SHAPE_DISC, radius, 1.2F, fill, outline},
      PC_PICK_NOTHING);
}

static void add_surface(PcLegend *legend, const PcMaterial *material, const char *text) {
  add_disc(legend, 7, pc_colour_mix(legend->builder->theme->paper, material->lit, 0.6),
           material->line, text);
}

static void add_line(PcLegend *legend, PcPen pen, const char *text) {
  const PcSpot middle = add_row(legend, text);
  pc_figure_builder_stroke(legend->builder, (PcSpot){middle.x - 7, middle.y, DEPTH},
                           (PcSpot){middle.x + 7, middle.y, DEPTH}, pen, NULL);
}

/* It takes the place of the caption, which would say these things in words. */
static void explain(PcFigureBuilder *builder, bool bent) {
  const PcView *view = builder->view;
  const PcTheme *theme = builder->theme;
  const bool has_title = view->titled && !pc_view_hides(view, PC_PART_TITLE);
  PcLegend legend = {builder, MARGIN, MARGIN + (has_title ? TITLE_HEIGHT : 0)};
  add_surface(&legend, &theme->cone, _("the event’s past light cone"));
  if (bent)
    add_surface(&legend, &theme->bent_cone, _("strongly bent light"));
  if (pc_shows_ghost_cone(builder))
    add_line(&legend, (PcPen){theme->ghost.line, 1.2, .bold = true}, _("the ghost’s cone"));
  if (pc_scene_count_pulsars(builder->solution->scene) == 0 ||
      pc_scene_has_far_pulsars(builder->solution->scene))
    return;
  add_disc(&legend, 6, theme->faint_ink, theme->paper, _("a pulsar’s emission"));
  if (view->rays && pc_scene_count_pulsars(builder->solution->scene) <= PC_MAX_CHECKED)
    add_line(&legend, (PcPen){theme->faint_ink, 1.5, .bold = true}, _("its light’s path"));
  if (pc_solution_has_second_images(builder->solution))
    add_disc(&legend, 4.5F, pc_colour_mix(theme->faint_ink, theme->paper, 0.3), theme->paper,
             _("a second image’s emission, and its delay"));
}

void pc_draw_cone_legend(PcFigureBuilder *builder, bool bent) {
  if (pc_cone_legend_lists_readings(builder))
    list_readings(builder);
  if (pc_cone_legend_explains(builder))
    explain(builder, bent);
}
