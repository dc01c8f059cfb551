// The packed package, as Node users load it. Jest comes from `npm ci --prefix test/packaging`.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { beforeAll, describe, expect, it } from 'vitest';
import { ROOT, scratch } from '../support/cli.js';

const JEST = join(import.meta.dirname, 'node_modules/jest/bin/jest.js');
const { scripts, ...manifest } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const user = scratch();
const installed = user.path('node_modules/nvalue-sat');
const node = (args, cwd) => execFileSync(process.execPath, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

// One queen dominates a 3 by 3 board and four a 7 by 7 one; the middle vertex dominates a path of three.
const PROGRAM = `async function main() {
  const optima = [];
  for (const solver of ['cadical', 'minisat', 'highs']) optima.push((await nv.solve('queens:3', { solver })).objective);
  const path = Uint8Array.from(${JSON.stringify([...gzipSync('p ds 3 2\n1 2\n2 3\n')])});
  await nv.experiment({ instances: ['queens:4'], encodings: ['occs'] }, { output: 'rows.jsonl' });
  return {
    optima,
    twoThreads: (await nv.solve('queens:7', { threads: 2 })).objective,
    path: (await nv.solve(path)).used,
    count: (await nv.count({ variables: { a: '1..3', b: '1..2' } })).count,
    refused: await nv.solve('missing.gr').catch((error) => error instanceof nv.NValueError && error.code),
    report: (await nv.report('rows.jsonl')).html.endsWith('.html'),
    variable: new Cnf().newVar(),
  };
}`;
const EXPECTED = { optima: [1, 1, 1], twoThreads: 4, path: [2], count: 6, refused: 'input', report: true, variable: 1 };
const IMPORT = "import * as nv from 'nvalue-sat'; import { Cnf } from 'nvalue-sat/encodings';";
const REQUIRE = "const nv = require('nvalue-sat'); const { Cnf } = require('nvalue-sat/encodings');";
const PRINT = 'main().then((value) => console.log(JSON.stringify(value)));';

beforeAll(() => {
  // A copy is packed, with no scripts, so that dist/ is not rebuilt under the other tests.
  for (const entry of [...manifest.files.filter((name) => !name.startsWith('!')), 'README.md', 'LICENSE'])
    cpSync(join(ROOT, entry), user.path(`source/${entry}`), { recursive: true });
  user.write('source/package.json', JSON.stringify(manifest));
  const tarball = execFileSync('npm', ['pack', '--silent', './source'], { cwd: user.dir, encoding: 'utf8' }).trim();
  rmSync(user.path('source'), { recursive: true });
  execFileSync('tar', ['-xf', tarball], { cwd: user.dir });
  mkdirSync(dirname(installed));
  renameSync(user.path('package'), installed);
  for (const name of Object.keys(manifest.dependencies))
    symlinkSync(join(ROOT, 'node_modules', name), user.path(`node_modules/${name}`));
  user.write('package.json', '{}');
  user.write('program.mjs', [IMPORT, PROGRAM, PRINT].join('\n'));
  user.write('program.cjs', [REQUIRE, PROGRAM, PRINT].join('\n'));
});

it('has none of the scripts that npm warns of on installing a tarball', () => {
  expect(['preinstall', 'install', 'postinstall', 'prepare'].filter((name) => name in scripts)).toEqual([]);
});

it.each(['program.mjs', 'program.cjs'])('runs %s', (program) => {
  expect(JSON.parse(node([program], user.dir))).toEqual(EXPECTED);
});

it('gives import and require the same functions', () => {
  const same = "import('nvalue-sat').then(({ solve }) => console.log(solve === require('nvalue-sat').solve))";
  expect(node(['-e', same], user.dir)).toBe('true\n');
});

it.skipIf(!existsSync(JEST))('runs under Jest with no configuration', () => {
  const test = `test('solves', async () => expect(await main()).toEqual(${JSON.stringify(EXPECTED)}), 100000);`;
  user.write('program.test.js', [REQUIRE, PROGRAM, test].join('\n'));
  expect(JSON.parse(node([JEST, '--json'], user.dir))).toMatchObject({ success: true, numPassedTests: 1 });
});

describe.each([
  ['program.mjs', 'esm', 'bundle.mjs'],
  ['program.mjs', 'cjs', 'bundle.cjs'],
  ['program.cjs', 'cjs', 'bundle.cjs'],
  ['program.cjs', 'esm', 'bundle.mjs'],
])('%s bundled by esbuild as %s', (program, format, bundle) => {
  const elsewhere = scratch();

  it('runs alone, with no node_modules', () => {
    const outfile = elsewhere.path(bundle);
    const { warnings } = buildSync({
      entryPoints: [user.path(program)],
      bundle: true,
      platform: 'node',
      format,
      outfile,
    });
    expect(warnings).toEqual([]);
    expect(JSON.parse(node([bundle], elsewhere.dir))).toEqual(EXPECTED);
  });
});

it('holds every file that its docs link to', () => {
  const docs = readdirSync(join(installed, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md'));
  const targets = ['README.md', ...docs.map((name) => `docs/${name}`)].flatMap((page) =>
    [...readFileSync(join(installed, page), 'utf8').matchAll(/\]\((?!https?:)([^)#]+)[^)]*\)/g)].map(([, link]) =>
      join(dirname(page), link),
    ),
  );
  expect(targets).toContain('docs/reference/library.md');
  expect(targets.filter((target) => !existsSync(join(installed, target)))).toEqual([]);
});
