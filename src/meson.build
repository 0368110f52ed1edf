config = configuration_data()
config.set_quoted('PC_VERSION', meson.project_version())
config.set_quoted('PC_APP_ID', app_id)
config.set_quoted('GETTEXT_PACKAGE', meson.project_name())
config.set_quoted('PC_LOCALE_DIR', get_option('prefix') / get_option('localedir'))
config.set('PC_HAVE_TARGET_CLONES', cc.links('''
  __attribute__((target_clones("default", "arch=x86-64-v3", "arch=x86-64-v4")))
  static int one(void) { return 1; }
  int main(void) { return one(); }''', name: 'target_clones'))

epoxy = dependency('epoxy', include_type: 'system')
has_egl = get_option('egl').require(
  epoxy.get_variable('epoxy_has_egl', default_value: '0') == '1',
  error_message: 'Epoxy was built without EGL',
).allowed()
hdf5 = dependency('hdf5', required: get_option('hdf5'), include_type: 'system')
openmp = dependency('openmp', required: get_option('openmp'))
has_openmp = openmp.found()
if not has_openmp
  # The loops still vectorise.
  openmp = declare_dependency(
    compile_args: cc.get_supported_arguments('-fopenmp-simd', '-Wno-unknown-pragmas'),
  )
endif

core_deps = [
  cc.find_library('m'),
  openmp,
  dependency('gio-2.0', version: '>= 2.74', include_type: 'system'),
  dependency('gsl', include_type: 'system'),
  hdf5,
  dependency('erfa', include_type: 'system'),
  dependency('json-glib-1.0', include_type: 'system'),
  dependency('cglm', include_type: 'system'),
  epoxy,
  dependency('pangocairo', include_type: 'system'),
  dependency('cairo-pdf', include_type: 'system'),
  dependency('imagequant', include_type: 'system'),
  dependency('zlib', include_type: 'system'),
  cc.find_library('gif', has_headers: 'gif_lib.h'),
]

# Everything below the front ends. Each folder includes only those before it.
core_sources = []
subdir('base')
subdir('spacetime')
subdir('cone')
subdir('positioning')
subdir('scene')
subdir('solve')
subdir('formats')
subdir('figure')
subdir('render')
subdir('export')
subdir('lesson')
configure_file(output: 'config.h', configuration: config)

core_headers = declare_dependency(include_directories: '.', dependencies: core_deps)
core = declare_dependency(
  link_whole: static_library('pastcone', core_sources, core_resources,
    dependencies: core_deps,
    c_args: strict_warnings,
  ),
  dependencies: core_headers,
)

subdir('cli')
cli = executable('pastcone-cli', cli_sources,
  dependencies: core,
  c_args: strict_warnings,
  install: true,
)

app_deps = [
  dependency('gtk4', version: '>= 4.8', include_type: 'system'),
  dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
]

subdir('app')
app_library = static_library('pastcone-app', app_sources, app_resources,
  dependencies: [core_headers, app_deps],
  c_args: strict_warnings,
)
app = declare_dependency(
  link_whole: app_library,
  dependencies: [core, app_deps],
)

program = executable('pastcone', 'app/main.c',
  dependencies: app,
  c_args: strict_warnings,
  install: true,
)
