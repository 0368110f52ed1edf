#include "render/renderer.h"

#include "base/error.h"
#include "render/label-cache.h"
#include "render/program.h"
#include "render/quads.h"
#include "render/target.h"

enum {
  SURFACE,
  STROKE,
  MARK,
  LABEL,
  FIELD,
  PROGRAM_COUNT
};

/* A vertex array with its vertices and indices. */
typedef struct {
  GLuint array, buffers[2];
} Geometry;

/* Quads that are drawn together. */
typedef struct {
  guint first, count;
} Run;

struct PcRenderer {
  GLuint programs[PROGRAM_COUNT];
  Geometry surfaces, quads;
  guint indexed_quads; /* how many the index buffer can serve */
  PcTarget multisampled;
  PcLabelCache labels;
};

static void geometry_bind(const Geometry *geometry) {
  glBindVertexArray(geometry->array);
  glBindBuffer(GL_ARRAY_BUFFER, geometry->buffers[0]);
  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, geometry->buffers[1]);
}

static const void *buffer_offset(size_t bytes) {
  return (const void *)bytes;
}

/* `sizes` counts the floats of each attribute, and ends with 0. */
static void geometry_init(Geometry *geometry, GLsizei stride, const int *sizes) {
  glGenVertexArrays(1, &geometry->array);
  glGenBuffers(2, geometry->buffers);
  geometry_bind(geometry);
  size_t offset = 0;
  for (GLuint i = 0; sizes[i] > 0; offset += sizes[i++] * sizeof(float)) {
    glEnableVertexAttribArray(i);
    glVertexAttribPointer(i, sizes[i], GL_FLOAT, GL_FALSE, stride, buffer_offset(offset));
  }
}

static void geometry_clear(Geometry *geometry) {
  glDeleteVertexArrays(1, &geometry->array);
  glDeleteBuffers(2, geometry->buffers);
}

PcRenderer *pc_renderer_new(GError **error) {
  static const char *const SHADERS[PROGRAM_COUNT][2] = {{"surface.vert", "surface.frag"},
                                                        {"quad.vert", "stroke.frag"},
                                                        {"quad.vert", "mark.frag"},
                                                        {"quad.vert", "label.frag"},
                                                        {"quad.vert", "field.frag"}};
  if (epoxy_gl_version() < (epoxy_is_desktop_gl() ? 32 : 30)) {
    g_set_error(error, PC_ERROR, PC_ERROR_FAILED,
                _("pictures need OpenGL 3.2 or OpenGL ES 3.0, and this driver offers %s"),
                glGetString(GL_VERSION));
    return NULL;
  }
  g_autoptr(PcRenderer) renderer = g_new0(PcRenderer, 1);
  pc_label_cache_init(&renderer->labels);
  geometry_init(&renderer->surfaces, sizeof(PcCorner), (int[]){3, 4, 0});
  geometry_init(&renderer->quads, sizeof(PcQuadCorner), (int[]){3, 2, 4, 4, 4, 0});
  for (int i = 0; i < PROGRAM_COUNT; i++) {
    renderer->programs[i] = pc_program_new(SHADERS[i][0], SHADERS[i][1], error);
    if (renderer->programs[i] == 0)
      return NULL;
  }
  return g_steal_pointer(&renderer);
}

void pc_renderer_free(PcRenderer *renderer) {
  for (int i = 0; i < PROGRAM_COUNT; i++)
    glDeleteProgram(renderer->programs[i]);
  geometry_clear(&renderer->surfaces);
  geometry_clear(&renderer->quads);
  pc_target_clear(&renderer->multisampled);
  pc_label_cache_clear(&renderer->labels);
  g_free(renderer);
}

PcTextMeasure pc_renderer_get_measure(PcRenderer *renderer) {
  return pc_typesetter_get_measure(renderer->labels.typesetter);
}

bool pc_gl_is_software(void) {
  const char *name = (const char *)glGetString(GL_RENDERER);
  return name != NULL &&
         g_regex_match_simple("llvmpipe|softpipe|software|swiftshader", name, G_REGEX_CASELESS, 0);
}

static void upload(GLenum buffer, GArray *array) {
  glBufferData(buffer, (GLsizeiptr)array->len * g_array_get_element_size(array), array->data,
               GL_STREAM_DRAW);
}

static void upload_quads(PcRenderer *renderer, GArray *corners) {
  geometry_bind(&renderer->quads);
  upload(GL_ARRAY_BUFFER, corners);
  if (corners->len / 4 <= renderer->indexed_quads)
    return;
  renderer->indexed_quads = corners->len / 2;
  g_autoptr(GArray) indices = g_array_new(FALSE, FALSE, sizeof(guint32));
  for (guint32 i = 0; i < 4 * renderer->indexed_quads; i += 4)
    g_array_append_vals(indices, (guint32[]){i, i + 1, i + 2, i + 2, i + 1, i + 3}, 6);
  upload(GL_ELEMENT_ARRAY_BUFFER, indices);
}

static Run run_since(const GArray *corners, guint first_corner) {
  return (Run){first_corner / 4, (corners->len - first_corner) / 4};
}

static Run add_strokes(GArray *corners, const PcFigure *figure, bool bold, float pixel) {
  guint start = corners->len;
  for (guint i = 0; i < figure->strokes->len; i++)
    if (g_array_index(figure->strokes, PcStroke, i).bold == bold)
      pc_quads_add_stroke(corners, &g_array_index(figure->strokes, PcStroke, i), pixel);
  return run_since(corners, start);
}

static Run add_marks(GArray *corners, const PcFigure *figure, bool glows, float pixel) {
  guint start = corners->len;
  for (guint i = 0; i < figure->marks->len; i++)
    if ((g_array_index(figure->marks, PcMark, i).shape == PC_SHAPE_GLOW) == glows)
      pc_quads_add_mark(corners, &g_array_index(figure->marks, PcMark, i), pixel);
  return run_since(corners, start);
}

/* Labels start on whole device pixels, which keeps them crisp. */
static Run add_labels(PcRenderer *renderer, GArray *corners, const PcFigure *figure, double scale,
                      GLuint *textures) {
  guint start = corners->len;
  for (guint i = 0; i < figure->labels->len; i++) {
    const PcLabel *label = &g_array_index(figure->labels, PcLabel, i);
    const PcLabelTexture *texture = pc_label_cache_get(&renderer->labels, label, scale);
    const float box[4] = {(float)(round((label->x - PC_LETTERING_MARGIN) * scale) / scale),
                          (float)(round((label->y - PC_LETTERING_MARGIN) * scale) / scale),
                          texture->width, texture->height};
    pc_quads_add_label(corners, label, box, label->halo);
    textures[i] = texture->texture;
  }
  return run_since(corners, start);
}

static void draw_indices(guint first, guint count) {
  if (count > 0)
    glDrawElements(GL_TRIANGLES, (GLsizei)count, GL_UNSIGNED_INT,
                   buffer_offset(first * sizeof(guint32)));
}

static void draw_surfaces(const PcRenderer *renderer, guint first, guint end) {
  glUseProgram(renderer->programs[SURFACE]);
  geometry_bind(&renderer->surfaces);
  draw_indices(first, end - first);
}

static void draw_quads(const PcRenderer *renderer, int program, Run run, float min_alpha) {
  /* Colour is drawn a little in front of its own occluder, which would hide soft edges at joints.
   */
  GLuint id = renderer->programs[program];
  glUseProgram(id);
  glUniform1f(glGetUniformLocation(id, "least_alpha"), min_alpha);
  glUniform1f(glGetUniformLocation(id, "lift"), min_alpha > 0 ? 0 : 0.004F);
  geometry_bind(&renderer->quads);
  draw_indices(6 * run.first, 6 * run.count);
}

static void set_page(const PcRenderer *renderer, PcTile tile) {
  for (int i = 0; i < PROGRAM_COUNT; i++) {
    GLuint program = renderer->programs[i];
    glUseProgram(program);
    glUniform4f(glGetUniformLocation(program, "page_to_clip"), (float)(2 * tile.scale / tile.width),
                (float)(-2 * tile.scale / tile.height), (float)(-1 - 2.0 * tile.x / tile.width),
                (float)(1 + 2.0 * tile.y / tile.height));
    glUniform1f(glGetUniformLocation(program, "pixel"), (float)(1 / tile.scale));
  }
}

/* Only the depth of bold strokes and marks, so that their soft edges can then blend with whatever
 * lies behind. */
static void draw_occluders(const PcRenderer *renderer, Run strokes, Run marks, bool smooth) {
  glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
  glDepthMask(GL_TRUE);
  if (smooth)
    glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE);
  draw_quads(renderer, STROKE, strokes, smooth ? 0.1F : 0.5F);
  draw_quads(renderer, MARK, marks, smooth ? 0.1F : 0.5F);
  glDisable(GL_SAMPLE_ALPHA_TO_COVERAGE);
  glDepthMask(GL_FALSE);
  glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
}

static void draw_field(PcRenderer *renderer, const PcColourField *field) {
  g_autoptr(GArray) corners = g_array_new(FALSE, FALSE, sizeof(PcQuadCorner));
  pc_quads_add_field(corners, field);
  upload_quads(renderer, corners);
  const gsize count = (gsize)field->columns * field->rows;
  g_autofree guint32 *bytes = g_new(guint32, count);
  for (gsize i = 0; i < count; i++)
    bytes[i] = GUINT32_TO_BE(field->colours[i] << 8 | 0xff);
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, field->columns, field->rows, 0, GL_RGBA,
               GL_UNSIGNED_BYTE, bytes);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  draw_quads(renderer, FIELD, (Run){0, 1}, 0);
  glDeleteTextures(1, &texture);
}

/* The paper, the field of colours, and the surfaces that lie behind all strokes. */
static void paint_backdrop(PcRenderer *renderer, const PcFigure *figure) {
  const PcColour paper = figure->paper;
  glClearColor(paper.alpha * paper.red, paper.alpha * paper.green, paper.alpha * paper.blue,
               paper.alpha);
  glDepthMask(GL_TRUE);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glDisable(GL_DEPTH_TEST);
  glDisable(GL_BLEND);
  if (figure->field.columns > 0)
    draw_field(renderer, &figure->field);
  geometry_bind(&renderer->surfaces);
  upload(GL_ARRAY_BUFFER, figure->corners);
  upload(GL_ELEMENT_ARRAY_BUFFER, figure->triangles);
  draw_surfaces(renderer, 0, figure->backdrop_count);
}

static void paint_shapes(PcRenderer *renderer, const PcFigure *figure, PcTile tile) {
  const float pixel = (float)(1 / tile.scale);
  g_autoptr(GArray) corners =
      g_array_sized_new(FALSE, FALSE, sizeof(PcQuadCorner), 4 * figure->strokes->len);
  Run thin = add_strokes(corners, figure, false, pixel);
  Run bold = add_strokes(corners, figure, true, pixel);
  Run glows = add_marks(corners, figure, true, pixel);
  Run marks = add_marks(corners, figure, false, pixel);
  upload_quads(renderer, corners);

  glEnable(GL_BLEND);
  glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
  draw_quads(renderer, STROKE, thin, 0);
  draw_quads(renderer, MARK, glows, 0);
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_LEQUAL);
  draw_occluders(renderer, bold, marks, tile.smooth);
  draw_quads(renderer, STROKE, bold, 0);
  draw_quads(renderer, MARK, marks, 0);
  draw_surfaces(renderer, figure->backdrop_count, figure->triangles->len);
}

static void paint_labels(PcRenderer *renderer, const PcFigure *figure, PcTile tile) {
  g_autoptr(GArray) corners = g_array_new(FALSE, FALSE, sizeof(PcQuadCorner));
  g_autofree GLuint *textures = g_new0(GLuint, figure->labels->len);
  const Run labels = add_labels(renderer, corners, figure, tile.scale, textures);
  upload_quads(renderer, corners);
  glDisable(GL_DEPTH_TEST);
  for (guint i = 0; i < labels.count; i++) {
    glBindTexture(GL_TEXTURE_2D, textures[i]);
    draw_quads(renderer, LABEL, (Run){labels.first + i, 1}, 0);
  }
  pc_label_cache_sweep(&renderer->labels);
}

/* Each layer is sent off as soon as it is ready, and is drawn while the next is prepared. */
static void paint(PcRenderer *renderer, const PcFigure *figure, PcTile tile) {
  set_page(renderer, tile);
  glViewport(0, 0, tile.width, tile.height);
  paint_backdrop(renderer, figure);
  glFlush();
  paint_shapes(renderer, figure, tile);
  glFlush();
  paint_labels(renderer, figure, tile);
}

void pc_renderer_draw(PcRenderer *renderer, const PcFigure *figure, PcTile tile) {
  if (!tile.smooth) {
    paint(renderer, figure, tile);
    return;
  }
  GLint destination = 0;
  glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &destination);
  pc_target_bind(&renderer->multisampled, tile.width, tile.height, 4);
  paint(renderer, figure, tile);
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, destination);
  glBlitFramebuffer(0, 0, tile.width, tile.height, 0, 0, tile.width, tile.height,
                    GL_COLOR_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer(GL_FRAMEBUFFER, destination);
}
