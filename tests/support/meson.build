support = declare_dependency(
  link_with: static_library('support', 'support.c', 'pictures.c', 'cli.c', 'rinex-writer.c', 'station.c',
    c_args: source_dir,
    dependencies: core_headers,
  ),
  compile_args: source_dir,
  include_directories: '.',
)

# The window is driven through X11, and so is not tested where GTK lacks that.
x11 = [
  dependency('gtk4-x11', required: false, include_type: 'system'),
  dependency('x11', required: false),
]
driver = dependency('', required: false)
if x11[0].found() and x11[1].found()
  driver = declare_dependency(
    link_whole: static_library('driver', 'driver.c',
      c_args: source_dir,
      dependencies: [core_headers, app_deps, x11],
    ),
    dependencies: [support, app, x11],
  )
endif

in_german = find_program('in-german')
with_display = find_program('with-display')

# GLib's own locks are hidden from ThreadSanitizer, unless they are wrapped.
watched = []
if get_option('b_sanitize') == 'thread'
  wrapping = []
  foreach name : [
    'mutex_lock',
    'mutex_unlock',
    'cond_wait',
    'atomic_rc_box_release_full',
    'task_return_pointer',
    'task_propagate_pointer',
  ]
    wrapping += '-Wl,--wrap=g_' + name
  endforeach
  watched = declare_dependency(sources: 'glib-for-tsan.c', link_args: wrapping)
endif
