extra_sources = {'awkward': ['awkward-scenes.c']}

foreach name, suite : {
  'rays': 'light',
  'images': 'light',
  'round-trip': 'heavy',
  'awkward': 'light',
  'convergence': 'heavy',
  'band-convergence': 'heavy',
  'smooth-scenes': 'heavy',
  'strong-scenes': 'heavy',
  'paper-scheme': 'heavy',
  'random-scenes': 'heavy',
  'kerr-newman': 'heavy',
  'spacetimes': 'heavy',
  'reading-fields': 'heavy',
}
  tester = executable('test-' + name, 'test-' + name + '.c', extra_sources.get(name, []),
    dependencies: [support, core],
  )
  test(name, tester, args: skips.get(name, []), suite: suite, kwargs: options)
endforeach

# Debian's SciPy is for Debian's own Python, whichever one comes first on the path.
test('reference-values', find_program('/usr/bin/python3', 'python3'),
  args: ['-B', files('../reference/check.py')],
  env: {'OPENBLAS_NUM_THREADS': '1'},
  suite: 'heavy',
  kwargs: options,
)
