/* Labels as textures, kept for as long as each frame goes on using them. */
#pragma once

#include "render/typesetter.h"

#include <epoxy/gl.h>

typedef struct {
  GLuint texture;
  float width, height; /* on the page, with the margin */
  bool used;
} PcLabelTexture;

typedef struct {
  PcTypesetter *typesetter;
  GHashTable *textures;
} PcLabelCache;

void pc_label_cache_init(PcLabelCache *cache);
void pc_label_cache_clear(PcLabelCache *cache);

const PcLabelTexture *pc_label_cache_get(PcLabelCache *cache, const PcLabel *label, double scale);

/* Drops what has not been asked for since the last sweep. */
void pc_label_cache_sweep(PcLabelCache *cache);
