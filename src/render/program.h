/* Shader programs, from the sources among the resources. */
#pragma once

#include <epoxy/gl.h>
#include <glib.h>

/* Returns 0 on failure. */
GLuint pc_program_new(const char *vertex_name, const char *fragment_name, GError **error);
