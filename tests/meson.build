source_dir = '-DTEST_SOURCE_DIR="@0@"'.format(meson.current_source_dir())
subdir('support')

options = {'protocol': 'tap', 'timeout': 900}

# The suite `light` runs again under the sanitisers, but for these cases. Each is a long calculation,
# and together they would add minutes to CI.
too_slow_sanitised = {
  'awkward': ['/solves/a_pulsar_very_far_away', '/the_possible_seeded_scenes'],
  'binary': ['/the_grid_and_the_rays_agree'],
  'field': ['/a_coarse_paper_grid'],
  'lessons': ['/lessons/grids', '/lessons/teardrop', '/lessons/three-coordinates'],
  'rays': ['/a_pulsar_that_rose_from_a_spinning_hole'],
  'table': ['/a_coarse_table', '/a_cone_wraps_a_hole', '/the_papers_hole'],
}
skips = {}
foreach name, cases : get_option('b_sanitize') == 'none' ? {} : too_slow_sanitised
  arguments = []
  foreach case : cases
    arguments += ['--skip-prefix', case]
  endforeach
  skips += {name: arguments}
endforeach

subdir('unit')
subdir('accuracy')
subdir('fuzz')
if driver.found()
  subdir('window')
endif
subdir('benchmark')
