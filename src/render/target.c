#include "render/target.h"

#include <glib.h>

void pc_target_clear(PcTarget *target) {
  glDeleteFramebuffers(1, &target->framebuffer);
  glDeleteRenderbuffers(2, target->buffers);
  *target = (PcTarget){0};
}

void pc_target_bind(PcTarget *target, int width, int height, int samples) {
  if (target->width == width && target->height == height) {
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    return;
  }
  pc_target_clear(target);
  target->width = width;
  target->height = height;
  GLint most_samples = 0;
  glGetIntegerv(GL_MAX_SAMPLES, &most_samples);
  glGenFramebuffers(1, &target->framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
  glGenRenderbuffers(2, target->buffers);
  for (int i = 0; i < 2; i++) {
    glBindRenderbuffer(GL_RENDERBUFFER, target->buffers[i]);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, MIN(samples, most_samples),
                                     i == 0 ? GL_RGBA8 : GL_DEPTH_COMPONENT16, width, height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, i == 0 ? GL_COLOR_ATTACHMENT0 : GL_DEPTH_ATTACHMENT,
                              GL_RENDERBUFFER, target->buffers[i]);
  }
}

/* OpenGL's rows run upward, in bytes; Cairo's run downward, in words. */
void pc_target_read(const PcTarget *target, guint32 *pixels, gsize stride, int width, int height) {
  g_autofree guint32 *upward = g_new(guint32, (gsize)width * height);
  glReadPixels(0, target->height - height, width, height, GL_RGBA, GL_UNSIGNED_BYTE, upward);
  for (gsize y = 0; y < (gsize)height; y++) {
    const guint32 *row = upward + (height - 1 - y) * width;
    for (int x = 0; x < width; x++) {
      const guint32 abgr = GUINT32_FROM_LE(row[x]);
      pixels[y * stride + x] = (abgr & 0xff00ff00) | (abgr & 0xff) << 16 | (abgr >> 16 & 0xff);
    }
  }
}
