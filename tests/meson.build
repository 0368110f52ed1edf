source_dir = '-DTEST_SOURCE_DIR="@0@"'.format(meson.current_source_dir())
subdir('support')

options = {'protocol': 'tap', 'timeout': 900}

subdir('unit')
subdir('accuracy')
subdir('fuzz')
if driver.found()
  subdir('window')
endif
subdir('benchmark')
