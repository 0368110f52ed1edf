config = configuration_data()
config.set_quoted('PC_VERSION', meson.project_version())
config.set_quoted('PC_APP_ID', app_id)
config.set_quoted('GETTEXT_PACKAGE', meson.project_name())
config.set_quoted('PC_LOCALE_DIR', get_option('prefix') / get_option('localedir'))
config.set('PC_HAVE_TARGET_CLONES', cc.links('''
  __attribute__((target_clones("default", "arch=x86-64-v3", "arch=x86-64-v4")))
  static int one(void) { return 1; }
  int main(void) { return one(); }''', name: 'target_clones'))
configure_file(output: 'config.h', configuration: config)

core_deps = [
  cc.find_library('m'),
  dependency('openmp'),
  dependency('gio-2.0', version: '>= 2.74', include_type: 'system'),
  dependency('gsl', include_type: 'system'),
  dependency('hdf5', include_type: 'system'),
  dependency('erfa', include_type: 'system'),
  dependency('json-glib-1.0', include_type: 'system'),
  dependency('cglm', include_type: 'system'),
  dependency('epoxy', include_type: 'system'),
  dependency('pangocairo', include_type: 'system'),
  dependency('cairo-pdf', include_type: 'system'),
  dependency('imagequant', include_type: 'system'),
  dependency('zlib', include_type: 'system'),
  cc.find_library('gif', has_headers: 'gif_lib.h'),
]

# Everything below the front ends. Each folder includes only those before it.
core_sources = files(
  'spacetime/binary.c',
  'spacetime/body.c',
  'spacetime/ephemeris.c',
  'spacetime/hole.c',
  'spacetime/interpolated.c',
  'spacetime/kerr-schild.c',
  'spacetime/metric-table.c',
  'spacetime/metric.c',
  'spacetime/minkowski.c',
  'spacetime/orbit.c',
  'spacetime/solar-system.c',
  'spacetime/stencil.c',
  'spacetime/terrain.c',
  'spacetime/world-line.c',

  'cone/band-equation.c',
  'cone/band-grid.c',
  'cone/band-record.c',
  'cone/band-run.c',
  'cone/band-stage.c',
  'cone/band-tile.c',
  'cone/band-transfer.c',
  'cone/cone.c',
  'cone/crossing.c',
  'cone/evolution.c',
  'cone/fan.c',
  'cone/growing-box.c',
  'cone/growing-equation.c',
  'cone/growing-grid.c',
  'cone/growing-stage.c',
  'cone/paper-grid.c',
  'cone/paper-stage.c',
  'cone/paper-surface.c',
  'cone/scatter.c',
  'cone/sheaf.c',
  'cone/shooter.c',
  'cone/shot.c',
  'cone/table-limits.c',

  'positioning/ambiguity.c',
  'positioning/far-pulsar.c',
  'positioning/fit.c',
  'positioning/fix.c',
  'positioning/flat-fix.c',
  'positioning/geometry.c',
  'positioning/reading.c',
  'positioning/search.c',
  'positioning/sighting.c',
  'positioning/svd.c',

  'scene/angle.c',
  'scene/assessment.c',
  'scene/catalogue.c',
  'scene/check.c',
  'scene/csv.c',
  'scene/display.c',
  'scene/edits.c',
  'scene/examples.c',
  'scene/fix-report.c',
  'scene/journey.c',
  'scene/key-file.c',
  'scene/keys.c',
  'scene/latex.c',
  'scene/locator.c',
  'scene/map.c',
  'scene/metric-file.c',
  'scene/png-text.c',
  'scene/pulsar-file.c',
  'scene/quantity.c',
  'scene/reader.c',
  'scene/readings-file.c',
  'scene/report.c',
  'scene/sampling.c',
  'scene/scene.c',
  'scene/solution.c',
  'scene/solver.c',
  'scene/survey.c',
  'scene/text-file.c',
  'scene/track.c',
  'scene/writer.c',

  'figure/axes.c',
  'figure/composer.c',
  'figure/cone-mesh.c',
  'figure/easel.c',
  'figure/ellipse.c',
  'figure/figure.c',
  'figure/fix.c',
  'figure/heading.c',
  'figure/hole.c',
  'figure/journey.c',
  'figure/labels.c',
  'figure/map.c',
  'figure/mesh.c',
  'figure/plot.c',
  'figure/pulsars.c',
  'figure/sky.c',
  'figure/solar-system.c',
  'figure/table-box.c',
  'figure/theme.c',
  'figure/view-keys.c',
  'figure/view.c',

  'lesson/fact.c',
  'lesson/lesson.c',

  'render/bitmap.c',
  'render/drawing.c',
  'render/export.c',
  'render/facets.c',
  'render/gif.c',
  'render/headless.c',
  'render/label-cache.c',
  'render/painter.c',
  'render/program.c',
  'render/quads.c',
  'render/renderer.c',
  'render/svg.c',
  'render/target.c',
  'render/typesetter.c',
  'render/veil.c',
)

core_headers = declare_dependency(include_directories: '.', dependencies: core_deps)
core = declare_dependency(
  link_whole: static_library('pastcone', core_sources, core_resources,
    dependencies: core_deps,
    c_args: strict_warnings,
  ),
  dependencies: core_headers,
)

cli = executable('pastcone-cli',
  files(
    'cli/command.c',
    'cli/import.c',
    'cli/locate.c',
    'cli/main.c',
    'cli/measure.c',
    'cli/render.c',
    'cli/sample-metric.c',
    'cli/track.c',
  ),
  dependencies: core,
  c_args: strict_warnings,
  install: true,
)

app_deps = [
  dependency('gtk4', version: '>= 4.8', include_type: 'system'),
  dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
]

# The part of the window that meets the background threads. It needs no GTK.
threaded_sources = files('app/document.c', 'app/surveyor.c', 'app/worker.c')

app_sources = threaded_sources + files(
  'app/application.c',
  'app/canvas-input.c',
  'app/canvas.c',
  'app/chooser.c',
  'app/export-job.c',
  'app/field.c',
  'app/fix-panel.c',
  'app/gallery.c',
  'app/lesson-panel.c',
  'app/picker.c',
  'app/player.c',
  'app/recovery.c',
  'app/shortcuts.c',
  'app/sidebar.c',
  'app/table.c',
  'app/time-bar.c',
  'app/window-actions.c',
  'app/window-export.c',
  'app/window-files.c',
  'app/window-import.c',
  'app/window-view.c',
  'app/window.c',
)

app = declare_dependency(
  link_whole: static_library('pastcone-app', app_sources, app_resources,
    dependencies: [core_headers, app_deps],
    c_args: strict_warnings,
  ),
  dependencies: [core, app_deps],
)

program = executable('pastcone', 'app/main.c',
  dependencies: app,
  c_args: strict_warnings,
  install: true,
)
