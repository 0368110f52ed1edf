# The metrics that users can choose, in the window's order. NAME is the file metrics/NAME.c, which
# defines pc_NAME_class. The first is the default.
metrics = [
  'minkowski',
  'schwarzschild',
  'kerr',
  'kerr-newman',
  'binary',
    'formula',
  'table',
  'solar-system',
]

entries = []
foreach name : metrics
  core_sources += files('metrics' / name + '.c')
  entries += 'X(pc_@0@_class)'.format(name.underscorify())
endforeach
config.set('PC_METRIC_CLASSES(X)', ' '.join(entries))

core_sources += files(
  'body.c',
  'ephemeris.c',
  'fields.c',
  'formula/built-in.c',
  'formula/derivative.c',
  'formula/form.c',
  'formula/graph.c',
  'formula/line-element.c',
  'formula/names.c',
  'formula/parser.c',
  'formula/routine.c',
  'formula/source.c',
  'formula/survey.c',
  'formula/symbols.c',
  'formula/token.c',
  'geodetic.c',
  'hole.c',
  'kerr-schild.c',
  'metric-table.c',
  'metric.c',
  'orbit.c',
  'satellite.c',
  'spacetime.c',
  'world-line-step.c',
  'world-line.c',
)
