// What the build, the tests and the benchmarks start by path. Whatever none of these reaches is dead.
export default {
  ignore: ['test/{released,hosts/page}/**'],
  ignoreBinaries: ['bzip2', 'cadical', 'cbc', 'chromium', 'clasp', 'glpsol', 'minizinc', 'script', 'xz'],
  // The build supplies these, or a running package resolves them.
  ignoreUnresolved: [/^#/, './page.js'],
  exclude: ['subpaths'],
  workspaces: {
    '.': {
      entry: [
        'src/cli/{main,program,help}.ts',
        'src/hosts/node/{launch,worker}.ts',
        'src/hosts/web/{index,worker}.ts',
        'src/experiments/report/render.ts',
        'src/auto/simd/rows.simd.ts',
        'scripts/*.js',
        'minizinc/*.cjs',
      ],
    },
    bench: { entry: ['*.js', 'peers/*.js', 'everyday/write.js'], ignoreDependencies: ['minizinc'] },
    playground: { entry: ['*.js', 'src/page.ts', 'src/worker/worker.ts'] },
    'test/minizinc': { entry: ['*.js', '*.test.ts'] },
  },
};
