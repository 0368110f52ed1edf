# The window lists the examples and the lessons in the order of these files.
foreach kind : ['examples', 'lessons']
  install_data(import('fs').read(kind + '.txt').split(),
    install_dir: get_option('datadir') / 'pastcone' / kind,
  )
endforeach
