core_sources += files(
  'check.c',
  'display.c',
  'edits.c',
  'keys.c',
  'recording.c',
  'replay.c',
  'scene.c',
  'start.c',
)
