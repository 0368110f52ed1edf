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
