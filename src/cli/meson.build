cli_sources = files(
  'command.c',
  'import.c',
  'key-options.c',
  'locate.c',
  'main.c',
  'map.c',
  'measure.c',
  'receiver.c',
  'render.c',
  'sample-metric.c',
  'status-line.c',
  'track.c',
)
