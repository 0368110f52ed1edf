/* Cairo's own SVG turns text into outlines, which cannot be searched or edited, so this writes the
 * file itself. */
#include "export/exporter.h"

#include "base/quantity.h"
#include "render/drawing.h"
#include "render/painter.h"

/* To a hundredth, in any locale. */
static PcNumeral number(double value) {
  return pc_numeral_rounded(round(100 * CLAMP(value, -1e6, 1e6)) / 100, 9);
}

static void append_colour(GString *svg, const char *role, PcColour colour) {
  g_string_append_printf(svg, " %s=\"#%06x\"", role, pc_colour_pack(colour) & 0xffffff);
  if (colour.alpha < 1)
    g_string_append_printf(svg, " %s-opacity=\"%s\"", role,
                           pc_numeral_rounded(colour.alpha, 3).text);
}

static void append_field(GString *svg, const PcColourField *field) {
  g_autoptr(cairo_surface_t) image = pc_paint_field(field);
  g_autoptr(GBytes) png = pc_encode_png(image);
  g_autofree char *encoded =
      png != NULL ? g_base64_encode(g_bytes_get_data(png, NULL), g_bytes_get_size(png))
                  : g_strdup("");
  g_string_append_printf(svg,
                         "<image x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\" "
                         "preserveAspectRatio=\"none\" xlink:href=\"data:image/png;base64,%s\"/>\n",
                         number(field->shown_from.x).text, number(field->shown_from.y).text,
                         number(field->shown_to.x - field->shown_from.x).text,
                         number(field->shown_to.y - field->shown_from.y).text, encoded);
}

static void append_circle(GString *svg, const PcPaint *paint, PcSpot centre, int subfigure) {
  if (paint->kind == PC_PAINT_GLOW) {
    g_string_append_printf(svg, "<radialGradient id=\"glow%d-%u\">", subfigure, paint->first);
    for (int i = 0; i <= PC_GLOW_STOPS; i++)
      g_string_append_printf(svg, "<stop offset=\"%s\" stop-color=\"#%06x\" stop-opacity=\"%s\"/>",
                             number((double)i / PC_GLOW_STOPS).text,
                             pc_colour_pack(paint->colour) & 0xffffff,
                             number(paint->colour.alpha * pc_glow_opacity(i)).text);
    g_string_append(svg, "</radialGradient>\n");
  }
  g_string_append_printf(svg, "<circle cx=\"%s\" cy=\"%s\" r=\"%s\"", number(centre.x).text,
                         number(centre.y).text, number(paint->size).text);
  if (paint->kind == PC_PAINT_GLOW)
    g_string_append_printf(svg, " fill=\"url(#glow%d-%u)\"", subfigure, paint->first);
  else
    append_colour(svg, "fill", paint->colour);
  g_string_append(svg, "/>\n");
}

static void append_path(GString *svg, const PcPaint *paint, const PcSpot *points) {
  const guint run = paint->kind == PC_PAINT_TRIANGLES    ? 3
                    : paint->kind == PC_PAINT_THIN_LINES ? 2
                                                         : paint->count;
  const bool filled = paint->kind == PC_PAINT_TRIANGLES || paint->kind == PC_PAINT_POLYGON;
  g_string_append(svg, "<path d=\"");
  for (guint i = 0; i < paint->count; i++)
    g_string_append_printf(svg, "%c%s %s", i % run == 0 ? 'M' : ' ', number(points[i].x).text,
                           number(points[i].y).text);
  g_string_append_c(svg, '"');
  append_colour(svg, filled ? "fill" : "stroke", paint->colour);
  if (!filled)
    g_string_append_printf(svg, " stroke-width=\"%s\"%s", number(paint->size).text,
                           paint->kind == PC_PAINT_ROUND_LINE ? " stroke-linecap=\"round\"" : "");
  g_string_append(svg, "/>\n");
}

/* XML cannot hold most control characters, even as escapes, so they become spaces. */
static char *dup_escaped(const char *text, gssize length) {
  g_autofree char *valid = g_utf8_make_valid(text, length);
  g_autoptr(GString) plain = g_string_new(NULL);
  for (const char *c = valid; *c != '\0'; c = g_utf8_next_char(c)) {
    const gunichar letter = g_utf8_get_char(c);
    g_string_append_unichar(
        plain, g_unichar_iscntrl(letter) || letter == 0xFFFE || letter == 0xFFFF ? ' ' : letter);
  }
  return g_markup_escape_text(plain->str, -1);
}

static int value_in(const PangoItem *item, PangoAttrType type) {
  for (const GSList *each = item->analysis.extra_attrs; each != NULL; each = each->next)
    if (((PangoAttribute *)each->data)->klass->type == type)
      return ((PangoAttrInt *)each->data)->value;
  PangoFontDescription *font = pango_font_describe(item->analysis.font);
  const int value = type == PANGO_ATTR_WEIGHT ? (int)pango_font_description_get_weight(font)
                                              : (int)pango_font_description_get_style(font);
  pango_font_description_free(font);
  return value;
}

/* Each line is one text, which flows on by itself if the viewer has another font. */
/* A subscript is smaller than its label, and stands lower. `rise` is how high the run before stood.
 */
static void append_shift(GString *svg, const PangoGlyphItem *run, double label_size, double *rise) {
  PangoFontDescription *font = pango_font_describe_with_absolute_size(run->item->analysis.font);
  const double size = pango_units_to_double(pango_font_description_get_size(font));
  pango_font_description_free(font);
  if (fabs(size - label_size) > 0.05 * label_size)
    g_string_append_printf(svg, " font-size=\"%s\"", number(size).text);
  if (pango_units_to_double(run->y_offset) != *rise)
    g_string_append_printf(svg, " dy=\"%s\"",
                           number(*rise - pango_units_to_double(run->y_offset)).text);
  *rise = pango_units_to_double(run->y_offset);
}

static void append_label(GString *svg, const PcLabel *label, PangoLayout *layout) {
  PangoLayoutIter *iterator = pango_layout_get_iter(layout);
  do {
    g_string_append_printf(
        svg, "<text x=\"%s\" y=\"%s\" font-size=\"%s\"", number(label->x).text,
        number(label->y + pango_units_to_double(pango_layout_iter_get_baseline(iterator))).text,
        number(label->size).text);
    append_colour(svg, "fill", label->colour);
    g_string_append_c(svg, '>');
    double rise = 0;
    for (const GSList *run = pango_layout_iter_get_line_readonly(iterator)->runs; run != NULL;
         run = run->next) {
      const PangoItem *item = ((PangoGlyphItem *)run->data)->item;
      g_autofree char *text =
          dup_escaped(pango_layout_get_text(layout) + item->offset, item->length);
      g_string_append(svg, "<tspan");
      append_shift(svg, run->data, label->size, &rise);
      g_string_append_printf(
          svg, "%s%s>%s</tspan>",
          value_in(item, PANGO_ATTR_WEIGHT) > PANGO_WEIGHT_MEDIUM ? " font-weight=\"bold\"" : "",
          value_in(item, PANGO_ATTR_STYLE) != PANGO_STYLE_NORMAL ? " font-style=\"italic\"" : "",
          text);
    }
    g_string_append(svg, "</text>\n");
  } while (pango_layout_iter_next_line(iterator));
  pango_layout_iter_free(iterator);
}

static void append_subfigure(GString *svg, const PcExporter *exporter, int index) {
  const cairo_rectangle_int_t *pixels = &exporter->subfigures[index].pixels;
  g_autoptr(PcFigure) figure = pc_exporter_draw_figure(exporter, index);
  g_autoptr(PcDrawing) drawing = pc_drawing_new(figure);
  if (exporter->count > 1)
    g_string_append_printf(svg,
                           "<clipPath id=\"page%d\"><rect width=\"%s\" height=\"%s\"/></clipPath>\n"
                           "<g transform=\"translate(%s %s)\" clip-path=\"url(#page%d)\">\n",
                           index, number(figure->width).text, number(figure->height).text,
                           number(pixels->x / exporter->scale).text,
                           number(pixels->y / exporter->scale).text, index);
  if (figure->field.columns > 0)
    append_field(svg, &figure->field);
  for (guint i = 0; i < drawing->paints->len; i++) {
    const PcPaint *paint = &g_array_index(drawing->paints, PcPaint, i);
    const PcSpot *points = &g_array_index(drawing->points, PcSpot, paint->first);
    if (paint->kind == PC_PAINT_DISC || paint->kind == PC_PAINT_GLOW)
      append_circle(svg, paint, points[0], index);
    else
      append_path(svg, paint, points);
  }
  g_string_append(svg, "<g font-family=\"Lato, sans-serif\" xml:space=\"preserve\" "
                       "paint-order=\"stroke\" stroke-linejoin=\"round\"");
  g_string_append_printf(svg, " stroke-width=\"%s\">\n", number(2 * PC_HALO_RADIUS).text);
  for (guint i = 0; i < figure->labels->len; i++) {
    const PcLabel *label = &g_array_index(figure->labels, PcLabel, i);
    if (label->boxed) {
      g_string_append_printf(svg, "<rect x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\" rx=\"%s\"",
                             number(label->x - PC_HALO_RADIUS).text, number(label->y).text,
                             number(label->width + 2 * PC_HALO_RADIUS).text,
                             number(label->height).text, number(2 * PC_HALO_RADIUS).text);
      append_colour(svg, "fill", label->halo);
      g_string_append(svg, "/>\n");
    }
    append_colour(g_string_append(svg, "<g"), "stroke", label->halo);
    g_string_append(svg, ">\n");
    append_label(svg, label,
                 pc_typesetter_lay_out(exporter->typesetter, label->markup, label->size));
    g_string_append(svg, "</g>\n");
  }
  g_string_append(svg, exporter->count > 1 ? "</g>\n</g>\n" : "</g>\n");
}

static GBytes *encode(const PcExporter *exporter) {
  g_autofree char *title = dup_escaped(exporter->solution->scene->title, -1);
  GString *svg = g_string_new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
  g_string_append_printf(
      svg,
      "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" "
      "width=\"%d\" height=\"%d\" viewBox=\"0 0 %s %s\" fill=\"none\">\n<title>%s</title>\n",
      exporter->export->width, exporter->export->height, number(exporter->width).text,
      number(exporter->height).text, title);
  const PcColour paper = pc_exporter_get_paper(exporter);
  if (paper.alpha > 0) {
    append_colour(g_string_append(svg, "<rect width=\"100%\" height=\"100%\""), "fill", paper);
    g_string_append(svg, "/>\n");
  }
  for (int i = 0; i < exporter->count; i++)
    append_subfigure(svg, exporter, i);
  return g_string_free_to_bytes(g_string_append(svg, "</svg>\n"));
}

static bool write_svg(const PcExport *export, const PcSolution *solution, const char *path,
                      const PcProgress *progress, GError **error) {
  g_autoptr(PcExporter) exporter = pc_exporter_new(export, solution, progress, error);
  return exporter != NULL && pc_exporter_save(exporter, encode(exporter), path, error);
}

const PcExportFormat pc_svg_format = {"svg",         N_("SVG drawing"), .transparent = true,
                                      .width = 1600, .height = 1000,    .write = write_svg};
