source_dir = '-DTEST_SOURCE_DIR="@0@"'.format(meson.current_source_dir())
support = declare_dependency(
  link_with: static_library('support', 'support.c', 'pictures.c',
    c_args: source_dir,
    dependencies: core_headers,
  ),
  compile_args: source_dir,
)

# The solvers use every core, so the tests take turns.
options = {'protocol': 'tap', 'timeout': 600, 'is_parallel': false}

# The light tests are quick enough to run again under the sanitisers.
light = [
  'metric',
  'world-line',
  'rays',
  'solver',
  'assessment',
  'survey',
  'navigation',
  'binary',
  'quantity',
  'scene-file',
  'intake',
  'import',
  'figure',
  'export',
  'cli',
  'locate',
  'table',
  'lessons',
  'awkward',
]
heavy = [
  'convergence',
  'smooth-scenes',
  'strong-scenes',
  'paper-scheme',
  'random-scenes',
]
too_slow_sanitised = {
  'table': ['--skip-prefix', '/a_coarse_table', '--skip-prefix', '/a_cone_wraps_a_hole'],
}
skips = get_option('b_sanitize') == 'none' ? {} : too_slow_sanitised
in_german = find_program('in-german')
foreach name : light + heavy
  tester = executable('test-' + name, 'test-' + name + '.c', dependencies: [support, core])
  with_cli = options + {'env': {'TEST_CLI': cli.full_path()}, 'depends': cli}
  test(name, tester, args: skips.get(name, []), suite: name in light ? 'light' : 'heavy', kwargs: with_cli)
  if name in ['quantity', 'scene-file', 'intake', 'import', 'export', 'cli']
    test(name + '-in-german', in_german, args: tester, kwargs: with_cli)
  endif
endforeach
subdir('fuzz')

watched = []
if get_option('b_sanitize') == 'thread'
  wrapping = []
  foreach name : [
    'mutex_lock',
    'mutex_unlock',
    'cond_wait',
    'atomic_rc_box_release_full',
    'task_run_in_thread',
    'task_return_pointer',
    'task_propagate_pointer',
  ]
    wrapping += '-Wl,--wrap=g_' + name
  endforeach
  watched = declare_dependency(sources: 'glib-for-tsan.c', link_args: wrapping)
endif
test('hand-over',
  executable('test-hand-over', 'test-hand-over.c', threaded_sources, dependencies: [support, core, watched]),
  suite: 'light',
  kwargs: options,
)

renderer_test = executable('test-renderer', 'test-renderer.c', dependencies: [support, core])
foreach api : ['gl', 'gles']
  # Mesa's cache would hide a shader that only the other API can compile.
  test('renderer-' + api, renderer_test,
    env: {'TEST_API': api, 'MESA_SHADER_CACHE_DISABLE': 'true'},
    suite: 'light',
    kwargs: options,
  )
endforeach

with_display = find_program('with-display')
driver = declare_dependency(
  sources: 'driver.c',
  dependencies: [support, app, dependency('gtk4-x11', include_type: 'system'), dependency('x11')],
)
window_test = executable('test-window', 'test-window.c', dependencies: driver)
test('window', with_display, args: window_test, kwargs: options)
if get_option('b_sanitize') != 'none'
  # This case reads a track while its next pass replaces it.
  test('window-track', with_display,
    args: [window_test, '-p', '/the_track_follows_the_receivers_velocity_and_the_noise'],
    suite: 'light',
    kwargs: options,
  )
endif
test('window-without-gl', with_display, args: window_test, env: {'GDK_DEBUG': 'gl-disable'}, kwargs: options)

# GTK's own file chooser, recent files and drops leak, so only the monkey looks for leaks.
desktop_test = executable('test-desktop', 'test-desktop.c', dependencies: driver)
test('desktop', with_display,
  args: desktop_test,
  env: {'TEST_PROGRAM': program.full_path(), 'ASAN_OPTIONS': 'detect_leaks=0'},
  suite: 'light',
  depends: program,
  kwargs: options,
)
test('desktop-in-german', in_german,
  args: [with_display.full_path(), desktop_test, '-p', '/fields_take_the_users_decimal_mark'],
  kwargs: options,
)
test('monkey', with_display,
  args: executable('test-monkey', 'test-monkey.c', dependencies: driver),
  suite: 'light',
  kwargs: options,
)

# Debian's scikit-fmm is for Debian's own Python, whichever one comes first on the path.
python = find_program('/usr/bin/python3', 'python3')
map = executable('benchmark-map', 'benchmark-map.c', dependencies: [support, core])
benchmark('solver', python, args: [files('benchmark.py'), cli, map], timeout: 900, verbose: true)
benchmark('window', with_display,
  args: executable('benchmark-window', 'benchmark-window.c', dependencies: driver),
  timeout: 300,
  verbose: true,
)
