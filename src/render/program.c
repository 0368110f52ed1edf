#include "render/program.h"

#include "base/error.h"

#include <gio/gio.h>

static GBytes *load(const char *name) {
  g_autofree char *path = g_strconcat("/org/pastcone/Pastcone/shaders/", name, NULL);
  return g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
}

/* GTK 4.8 asks for OpenGL 3.2, and some drivers give exactly that. Of 3.3 the shaders use only the
 * placing of their inputs, which those drivers have as an extension. */
static const char *choose_version(void) {
  if (!epoxy_is_desktop_gl())
    return "#version 300 es\n";
  return epoxy_gl_version() >= 33
             ? "#version 330\n"
             : "#version 150\n#extension GL_ARB_explicit_attrib_location : require\n";
}

static void attach(GLuint program, GLenum type, const char *name, GString *log) {
  g_autoptr(GBytes) common = load("page.glsl");
  g_autoptr(GBytes) own = load(name);
  const char *sources[] = {choose_version(), g_bytes_get_data(common, NULL),
                           g_bytes_get_data(own, NULL)};
  GLuint shader = glCreateShader(type);
  glShaderSource(shader, G_N_ELEMENTS(sources), sources, NULL);
  glCompileShader(shader);
  char message[1024] = "";
  glGetShaderInfoLog(shader, sizeof message, NULL, message);
  g_string_append(log, message);
  glAttachShader(program, shader);
  glDeleteShader(shader);
}

GLuint pc_program_new(const char *vertex_name, const char *fragment_name, GError **error) {
  g_autoptr(GString) log = g_string_new(NULL);
  GLuint program = glCreateProgram();
  attach(program, GL_VERTEX_SHADER, vertex_name, log);
  attach(program, GL_FRAGMENT_SHADER, fragment_name, log);
  glLinkProgram(program);
  GLint linked = GL_FALSE;
  glGetProgramiv(program, GL_LINK_STATUS, &linked);
  if (linked)
    return program;
  char message[1024] = "";
  glGetProgramInfoLog(program, sizeof message, NULL, message);
  g_set_error(error, PC_ERROR, PC_ERROR_FAILED, _("the graphics driver rejects %s: %s%s"),
              fragment_name, log->str, message);
  glDeleteProgram(program);
  return 0;
}
