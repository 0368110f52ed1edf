core_sources += files(
  'angle.c',
  'csv.c',
  'curves.c',
  'gsl-errors.c',
  'key-file.c',
  'key.c',
  'quantity.c',
  'root.c',
  'stencil.c',
  'system.c',
  'text-file.c',
  'text.c',
)
