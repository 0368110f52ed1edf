support = declare_dependency(
  link_with: static_library('support', 'support.c', 'pictures.c', 'cli.c', 'rinex-writer.c', 'station.c',
    c_args: source_dir,
    dependencies: core_headers,
  ),
  compile_args: source_dir,
  include_directories: '.',
)

driver = declare_dependency(
  sources: 'driver.c',
  dependencies: [support, app, dependency('gtk4-x11', include_type: 'system'), dependency('x11')],
)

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
