test('hand-over',
  executable('test-hand-over', 'test-hand-over.c', threaded_sources, dependencies: [support, core, watched]),
  suite: 'light',
  kwargs: options,
)
test('document',
  executable('test-document', 'test-document.c', threaded_sources, dependencies: [support, core]),
  suite: 'light',
  kwargs: options,
)
test('calls', find_program('check-calls'),
  args: [app_library, meson.project_source_root() / 'src/app'],
  kwargs: options,
)
if has_openmp and host_machine.system() == 'linux'
  test('restart', find_program('test-restart'), args: program, kwargs: options)
endif

# GTK's own file chooser, recent files and drops leak, so only the monkey looks for leaks.
desktop_test = executable('test-desktop', 'test-desktop.c', dependencies: driver)
test('desktop', with_display,
  args: desktop_test,
  env: {'TEST_PROGRAM': program.full_path(), 'TEST_FILE_MANAGER': desktop_test.full_path(), 'ASAN_OPTIONS': 'detect_leaks=0'},
  suite: ['light', 'display'],
  depends: program,
  kwargs: options,
)
test('desktop-in-german', in_german,
  args: [with_display.full_path(), desktop_test, '-p', '/fields_take_the_users_decimal_mark'],
  suite: 'display',
  kwargs: options,
)
test('monkey', with_display,
  args: executable('test-monkey', 'test-monkey.c', dependencies: driver),
  suite: ['light', 'display'],
  kwargs: options,
)

# Each picture is tried without OpenGL too, by the cases that look at its pixels.
testers = {}
without_gl = app_deps[0].version().version_compare('>= 4.16') ? {'GDK_DISABLE': 'gl'} : {'GDK_DEBUG': 'gl-disable'}
without_gl += {'TEST_WITHOUT_GL': '1'}

foreach name, cases : {
  'window': [
    'without_opengl_it_says_so_and_cairo_draws',
    'it_opens_on_the_papers_scene',
    'the_camera_orbits_pans_and_zooms',
    'export_writes_the_picture_at_the_chosen_size',
  ],
  'side-by-side': ['two_views_share_the_scene_the_selection_and_the_time'],
  'pictures': [
    'the_grid_follows_a_pulsar_and_sharpens_when_it_is_let_go',
    'future_cones_follow_a_drag_and_close_on_the_event',
    'control_snaps_a_pulsar_to_where_the_fix_is_degenerate',
  ],
  'field-view': ['the_true_front_lies_ahead_of_a_coarse_grids'],
  'sky': ['a_ring_surrounds_the_shadow_until_it_is_pulled_aside'],
}
  tester = executable('test-' + name, 'test-' + name + '.c', dependencies: driver)
  testers += {name: tester}
  test(name, with_display, args: tester, suite: 'display', kwargs: options)
  foreach case : cases
    test(name + '-without-gl-' + case, with_display,
      args: [tester, '-p', '/' + case],
      env: without_gl,
      suite: 'display',
      kwargs: options,
    )
  endforeach
endforeach

# As on NVIDIA's driver: a graphics card, with no more than the OpenGL 3.2 that GTK asks for.
foreach case : ['opengl_draws_the_picture', 'it_opens_on_the_papers_scene']
  test('graphics-card-' + case, with_display,
    args: [testers['window'], '-p', '/' + case],
    env: {'force_gl_renderer': 'FakeGPU', 'MESA_GL_VERSION_OVERRIDE': '3.2', 'MESA_GLSL_VERSION_OVERRIDE': '150'},
    suite: 'display',
    kwargs: options,
  )
endforeach

if get_option('b_sanitize') != 'none'
  # This case reads a track while its next pass replaces it.
  test('window-track', with_display,
    args: [testers['window'], '-p', '/the_track_follows_the_receivers_velocity_and_the_noise'],
    suite: ['light', 'display'],
    kwargs: options,
  )
endif

test('readings-input', with_display,
  args: executable('test-readings-input', 'test-readings-input.c', dependencies: driver),
  env: {'TEST_FILE_MANAGER': desktop_test.full_path(), 'ASAN_OPTIONS': 'detect_leaks=0'},
  depends: desktop_test,
  suite: 'display',
  kwargs: options,
)
foreach name : ['handling', 'layout']
  test(name, with_display,
    args: executable('test-' + name, 'test-' + name + '.c', dependencies: driver),
    suite: 'display',
    priority: 1, # the longest start first
    kwargs: options,
  )
endforeach

test('formula-editor', with_display,
  args: executable('test-formula-editor', 'test-formula-editor.c', dependencies: driver),
  suite: 'display',
  kwargs: options,
)

test('receiver-panel', with_display,
  args: executable('test-receiver-panel', 'test-receiver-panel.c', dependencies: driver),
  env: {'TEST_FILE_MANAGER': desktop_test.full_path(), 'ASAN_OPTIONS': 'detect_leaks=0'},
  depends: desktop_test,
  suite: ['light', 'display'],
  kwargs: options,
)

test('wayland', find_program('../support/with-wayland'),
  args: executable('test-wayland', 'test-wayland.c', dependencies: driver),
  suite: 'display',
  kwargs: options,
)
