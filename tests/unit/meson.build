# These cases take long, and write no kind of number that the others do not.
same_in_german = {
  'export': ['--skip-prefix', '/future_cones', '--skip-prefix', '/a_pair', '--skip-prefix', '/an_animation'],
}
with_cli = options + {'env': {'TEST_CLI': cli.full_path()}, 'depends': cli}
foreach name : (hdf5.found() ? ['table'] : []) + [
  'metric',
  'formula',
  'world-line',
  'solver',
  'fix-quality',
  'future-cones',
  'degeneracy',
  'coordinate-line',
  'scan',
  'navigation',
  'binary',
  'quantity',
  'system',
  'scene-file',
  'intake',
  'import',
  'receiver',
  'recording',
  'rinex',
  'rinex-observations',
  'rinex-navigation',
  'figure',
  'field',
  'sky-scan',
  'sky-view',
  'export',
  'view-pair',
  'cli',
  'locate',
  'lessons',
]
  tester = executable('test-' + name, 'test-' + name + '.c', dependencies: [support, core])
  test(name, tester, args: skips.get(name, []), suite: 'light', kwargs: with_cli)
  if name in ['quantity', 'formula', 'scene-file', 'intake', 'import', 'export', 'cli', 'receiver', 'recording']
    test(name + '-in-german', in_german, args: [tester, same_in_german.get(name, [])], kwargs: with_cli)
  endif
endforeach

if hdf5.found()
  # Debian's h5py is for Debian's own Python, whichever one comes first on the path.
  foreach name : ['hdf5-files', 'promises']
    test(name, find_program('/usr/bin/python3', 'python3'),
      args: ['-B', files('test-' + name + '.py')],
      suite: 'light',
      kwargs: with_cli,
    )
  endforeach
endif

renderer_test =  executable('test-renderer', 'test-renderer.c', dependencies: [support, core])
foreach api : has_egl ? ['gl', 'gles'] : []
  # Mesa's cache would hide a shader that only the other API can compile.
  test('renderer-' + api, renderer_test,
    env: {'TEST_API': api, 'MESA_SHADER_CACHE_DISABLE': 'true'},
    suite: 'light',
    kwargs: options,
  )
endforeach

test('labels', executable('test-labels', 'test-labels.c', dependencies: [support, core]), suite: 'heavy', kwargs: options)
test('set-up', find_program('test-set-up'), kwargs: options)
