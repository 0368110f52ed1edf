# The window lists the examples in this order.
install_data(import('fs').read('examples.txt').split(),
  install_dir: get_option('datadir') / 'pastcone' / 'examples',
)
