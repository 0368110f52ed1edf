# Debian's scikit-fmm is for Debian's own Python, whichever one comes first on the path.
python = find_program('/usr/bin/python3', 'python3')
map = executable('benchmark-map', 'map.c', dependencies: [support, core])
benchmark('solver', python, args: [files('solvers.py'), cli, map], timeout: 900, verbose: true)
if driver.found()
  benchmark('window', with_display,
    args: [executable('benchmark-window', 'window.c', dependencies: driver), python.full_path(), files('fmm.py')],
    timeout: 600,
    verbose: true,
  )
endif
benchmark('typed', executable('benchmark-typed', 'typed.c', dependencies: [support, core]), timeout: 300, verbose: true)
benchmark('cancel', executable('benchmark-cancel', 'cancel.c', dependencies: [support, core]), timeout: 300, verbose: true)
benchmark('receiver', python, args: [files('receiver.py'), cli], timeout: 300, verbose: true)
if hdf5.found()
  benchmark('table', python, args: [files('table.py'), cli, files('../../data/binary.pastcone')], timeout: 300, verbose: true)
endif
