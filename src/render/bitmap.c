#include "render/bitmap.h"

#include "figure/composer.h"
#include "render/target.h"
#include "scene/error.h"
#include "scene/text-file.h"

/* Every OpenGL ES 3.0 driver can draw a tile this large. */
enum {
  TILE = 2048
};

/* A picture holds at least a page of this size, in logical pixels. */
static const double PAGE_WIDTH = 860, PAGE_HEIGHT = 640;

bool pc_bitmap_parse_size(const char *text, int *width, int *height, GError **error) {
  g_auto(GStrv) parts = g_regex_split_simple("^\\s*(\\d+)\\s*(?:x|X|×)\\s*(\\d+)\\s*$", text, 0, 0);
  if (g_strv_length(parts) < 3)
    return PC_REFUSE(error, "“%s” is not a size such as 1920x1080", text);
  for (int i = 0; i < 2; i++) {
    double side = g_ascii_strtod(parts[i + 1], NULL);
    if (side < PC_SMALLEST_PICTURE || side > PC_LARGEST_PICTURE)
      return PC_REFUSE(error, "a picture must have from %d to %d pixels a side",
                       PC_SMALLEST_PICTURE, PC_LARGEST_PICTURE);
    *(i == 0 ? width : height) = (int)side;
  }
  return true;
}

cairo_surface_t *pc_bitmap_new(PcRenderer *renderer, const PcSolution *solution, const PcView *view,
                               int width, int height, GError **error) {
  g_autoptr(cairo_surface_t) bitmap = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
  if (cairo_surface_status(bitmap) != CAIRO_STATUS_SUCCESS) {
    g_set_error(error, PC_ERROR, PC_ERROR_FAILED,
                "there is no memory for a picture of %d×%d pixels", width, height);
    return NULL;
  }
  PcTile tile = {.width = MIN(width, TILE),
                 .height = MIN(height, TILE),
                 .scale = fmin(width / PAGE_WIDTH, height / PAGE_HEIGHT),
                 .smooth = true};
  PcView page = *view;
  page.width = width / tile.scale;
  page.height = height / tile.scale;
  const PcSurveyPlan plan = pc_view_plan_survey(&page, solution);
  g_autoptr(PcSurvey) survey = page.survey =
      plan.kind != PC_SURVEY_NONE
          ? pc_survey_new_finished(solution->scene, &plan, view->survey, NULL)
          : NULL;
  g_autoptr(PcComposer) composer = pc_composer_new(pc_renderer_get_ruler(renderer));
  g_autoptr(PcFigure) figure = pc_composer_draw(composer, solution, &page);

  PcTarget target = {0};
  pc_target_bind(&target, tile.width, tile.height, 0);
  for (tile.y = 0; tile.y < height; tile.y += tile.height) {
    for (tile.x = 0; tile.x < width; tile.x += tile.width) {
      pc_renderer_draw(renderer, figure, tile);
      pc_target_read(&target, bitmap, tile.x, tile.y);
    }
  }
  pc_target_clear(&target);

  GLenum failure = glGetError();
  if (failure == GL_NO_ERROR)
    return g_steal_pointer(&bitmap);
  g_set_error(error, PC_ERROR, PC_ERROR_FAILED, "OpenGL could not draw the picture (error 0x%x)",
              failure);
  return NULL;
}

static cairo_status_t collect(void *bytes, const unsigned char *data, unsigned length) {
  g_byte_array_append(bytes, data, length);
  return CAIRO_STATUS_SUCCESS;
}

bool pc_bitmap_save(cairo_surface_t *bitmap, const char *path, GError **error) {
  g_autoptr(GByteArray) png = g_byte_array_new();
  cairo_status_t status = cairo_surface_write_to_png_stream(bitmap, collect, png);
  if (status == CAIRO_STATUS_SUCCESS)
    return pc_file_replace(path, png->data, png->len, error);
  g_set_error(error, PC_ERROR, PC_ERROR_FAILED, "the picture cannot be encoded: %s",
              cairo_status_to_string(status));
  return false;
}
