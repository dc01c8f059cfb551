import { buildSync } from 'esbuild';
import { expect, it } from 'vitest';
import { ROOT } from '../support/cli.js';

/** The files that have code in the bundle of a program that uses these functions. */
function bundled(names: string): string[] {
  const { metafile } = buildSync({
    stdin: { contents: `import { ${names} } from 'nvalue-sat'; console.log(${names});`, resolveDir: ROOT },
    absWorkingDir: ROOT,
    bundle: true,
    platform: 'node',
    format: 'esm',
    write: false,
    metafile: true,
  });
  return Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
}

it('puts the plotting libraries only in a bundle that uses report', () => {
  expect(bundled('solve, experiment').sort()).toEqual(['<stdin>', 'dist/carried.js', 'dist/index.js']);
  expect(bundled('report')).toContain('dist/carried-render.js');
});
