foreach name : ['scene', 'readings', 'pulsars', 'lesson', 'picture', 'formula', 'rinex-observations', 'rinex-navigation']
  test('corpus-' + name, executable('replay-' + name, name + '.c', 'replay.c', dependencies: core),
    args: meson.current_source_dir() / 'corpus' / name,
    suite: 'light',
    kwargs: options,
  )
  if get_option('fuzzers')
    executable('fuzz-' + name, name + '.c', dependencies: core, link_args: '-fsanitize=fuzzer')
  endif
endforeach
