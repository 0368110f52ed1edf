shader_resources = gnome.compile_resources('shader-resources', 'shaders.gresource.xml',
  source_dir: '..',
  c_name: 'pc_shaders',
)

app_resources = gnome.compile_resources('app-resources', 'app.gresource.xml',
  source_dir: ['.', '..'],
  c_name: 'pc_app',
)

install_data('icons/scalable/apps' / app_id + '.svg',
  install_dir: get_option('datadir') / 'icons/hicolor/scalable/apps',
)
install_data(app_id + '.desktop', install_dir: get_option('datadir') / 'applications')
