shader_resources = gnome.compile_resources('shader-resources', 'shaders.gresource.xml',
  source_dir: '..',
  c_name: 'pc_shaders',
)
