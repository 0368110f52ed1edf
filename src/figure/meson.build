# The views, in the window's order. NAME is the file views/NAME.c, which
# defines pc_NAME_view. The first is the default.
views = [
  'spacetime',
  'space',
  'grid',
  'sky',
  'map',
  'track',
  'field',
]

entries = []
foreach name : views
  core_sources += files('views' / name + '.c')
  entries += 'X(pc_@0@_view)'.format(name.underscorify())
endforeach
config.set('PC_VIEW_LIST(X)', ' '.join(entries))

core_sources += files(
  'axes.c',
  'background.c',
  'body.c',
  'builder.c',
  'cache.c',
  'camera.c',
  'cone-legend.c',
  'cone-mesh.c',
  'cone-surface.c',
  'degenerate-places.c',
  'domain.c',
  'ellipse.c',
  'field-grid.c',
  'field-legend.c',
  'field-profile.c',
  'figure.c',
  'fix.c',
  'frame.c',
  'future-cones.c',
  'heading.c',
  'hole.c',
  'label-places.c',
  'labels.c',
  'limits.c',
  'locus.c',
  'legend.c',
  'mesh.c',
  'plane.c',
  'plane-domain.c',
  'plot.c',
  'pulsars.c',
  'receiver-track.c',
  'sky-circle.c',
  'sky-drag.c',
  'sky-map.c',
  'sky-paint.c',
  'sky-pulsars.c',
  'solar-system.c',
  'theme.c',
  'true-front.c',
  'view-keys.c',
  'view-pair.c',
  'view.c',
  'velocity.c',
  'weakest-move.c',
)
