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

foreach name : [
  'metric',
  'world-line',
  'convergence',
  'smooth-scenes',
  'strong-scenes',
  'rays',
  'paper-scheme',
  'random-scenes',
  'solver',
  'locate',
  'assessment',
  'survey',
  'table',
  'binary',
  'navigation',
  'import',
  'lessons',
  'export',
  'quantity',
  'scene-file',
  'figure',
  'cli',
]
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: [support, core]),
    env: {'TEST_CLI': cli.full_path()},
    depends: cli,
    kwargs: options,
  )
endforeach

renderer_test = executable('test-renderer', 'test-renderer.c', dependencies: [support, core])
foreach api : ['gl', 'gles']
  # Mesa's cache would hide a shader that only the other API can compile.
  test('renderer-' + api, renderer_test,
    env: {'TEST_API': api, 'MESA_SHADER_CACHE_DISABLE': 'true'},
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
test('window-without-gl', with_display, args: window_test, env: {'GDK_DEBUG': 'gl-disable'}, kwargs: options)

test('desktop', with_display,
  args: executable('test-desktop', 'test-desktop.c', dependencies: driver),
  env: {'TEST_PROGRAM': program.full_path()},
  depends: program,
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
