core_sources += files(
  'bitmap.c',
  'drawing.c',
  'facets.c',
  'label-cache.c',
  'painter.c',
  'program.c',
  'quads.c',
  'renderer.c',
  'target.c',
  'transparency.c',
  'typesetter.c',
)
core_sources += files(has_egl ? 'headless.c' : 'headless-absent.c')
