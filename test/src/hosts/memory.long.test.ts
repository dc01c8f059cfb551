/** Too little heap, too few addresses, and the child process that large jobs move to. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { CLI, installed, ROOT, scratch, until } from '../../support/cli.js';

const { run, json, start, write, path, dir } = scratch();
const heap = (megabytes: number) => ({ env: { ...process.env, NODE_OPTIONS: `--max-old-space-size=${megabytes}` } });
const LIBRARY = JSON.stringify(pathToFileURL(join(ROOT, 'dist/index.js')));

/** What a program prints that makes the call, and then one more. */
function outcomeOf(call: string): string {
  const program = `import { solve, encode } from ${LIBRARY};
    console.log(await ${call}.then(() => 'fits', (error) => error.code), (await solve('queens:4')).status);`;
  const flags = ['--max-old-space-size=64', '--input-type=module', '-e', program];
  return spawnSync(process.execPath, flags, { cwd: dir, encoding: 'utf8' }).stdout;
}

describe('input too large for the heap', () => {
  const array = `<instance format="XCSP3" type="CSP"><variables><array id="x" size="[4000000]"> 0..9 </array></variables>
    <constraints><allDifferent> x[] </allDifferent></constraints></instance>`;
  const sets = (count: number = 4e6): string => `p hs 9 ${count}\n${'1 2 3 4 5 6 7 8 9\n'.repeat(count)}`;

  it.each([
    ['vertices.col', () => 'p edge 5000000 0\n'],
    ['vertices.gr', () => 'p ds 5000000 0\n'],
    ['answer.gr', () => 'p ds 200000 0\n'],
    ['variables.cnf', () => 'p cnf 5000000 0\n'],
    ['array.xml', () => array],
    ['array.fzn', () => 'array [1..4000000] of var 1..9: x;\nsolve satisfy;\n'],
    ['text.hgr', sets],
    ['text.hgr.gz', () => gzipSync(sets())],
    ['dense.hgr.gz', () => gzipSync(gzipSync(sets(6e6)))],
  ])('%s is a limit, and the caller goes on', (name, contents) => {
    write(name, contents());
    expect(outcomeOf(`solve('${name}')`)).toBe('limit OPTIMUM\n');
  });

  it('an export that is too long to hold as text is a limit', () => {
    expect(outcomeOf("encode('queens:14', { atMost: 7, encoding: 'pyramid-rc' })")).toBe('limit OPTIMUM\n');
  });

  it('the command names the remedy', () => {
    expect(run(['solve', '-'], { input: 'p edge 5000000 0\n', ...heap(256) })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^nvalue: .*out of memory.*--max-old-space-size.*\n$/),
    });
  });
});

describe('a job that moves to a process', () => {
  // The comment makes a small problem look large beside the heap.
  const padded = (name: string, text: string): string => write(name, `c ${'-'.repeat(1e6)}\n${text}`);
  const cycle = padded('cycle.col', 'p edge 5 6\ne 1 1\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n');

  it('answers, and warns once', () => {
    expect(run(['solve', cycle], heap(128))).toMatchObject({
      stdout: expect.stringMatching(/^OPTIMUM 3/),
      stderr: expect.stringMatching(/^[^\n]*self-loop[^\n]*\n$/),
    });
  });

  it('writes the same export, to a file or a stream, and a proof of it', () => {
    const bounded = [cycle, '--at-most', '2', '--encoding', 'occs'];
    const text = run(['encode', ...bounded, '-o', '-']).stdout;
    expect(run(['encode', ...bounded, '-o', '-'], heap(128)).stdout).toBe(text);
    run(['encode', ...bounded, '-o', 'moved.cnf'], heap(128));
    expect(readFileSync(path('moved.cnf'), 'utf8')).toBe(text);
    run(['solve', ...bounded, '--proof', 'moved.drat'], heap(128));
    expect(json(['check', 'moved.cnf', 'moved.drat']).valid).toBe(true);
  });

  it.runIf(installed('cadical'))('runs an external solver', () => {
    expect(json(['solve', cycle, '--encoding', 'occs', '--solver-command', 'cadical'], heap(128)).objective).toBe(3);
  });

  it.runIf(existsSync('/proc/thread-self/children')).each([
    ['SIGINT', 130],
    ['SIGKILL', null],
  ] as const)('leaves no process after %s', async (signal, status) => {
    const { child, ended } = start(['count', padded('free.cnf', 'p cnf 60 0\n')], heap(128));
    const children = (): string => readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, 'utf8').trim();
    await until(() => children() !== '');
    const stat = `/proc/${children()}/stat`;
    child.kill(signal);
    expect((await ended).status).toBe(status);
    await until(() => !existsSync(stat) || /\) Z/.test(readFileSync(stat, 'utf8')));
  });
});

describe.runIf(process.platform === 'linux')('under ulimit -v', () => {
  const limited = (...args: string[]) =>
    spawnSync('sh', ['-c', 'ulimit -v 8000000; exec "$@"', 'sh', process.execPath, ...args], { encoding: 'utf8' });

  it.each([
    ['queens:5 --encoding pyramid-bc', 3],
    ['queens:5 --solver highs', 3],
    ['queens:12 --threads 3', 6],
  ])('solve %s works', (args, optimum) => {
    expect(limited(CLI, 'solve', ...args.split(' ')).stdout).toMatch(new RegExp(`^OPTIMUM ${optimum}\n`));
  });

  it('a job that cannot move names the remedy', () => {
    const program = `process.versions.electron = '1';
      const { solve } = await import(${LIBRARY});
      await solve('queens:5', { encoding: 'occs' }).catch(({ code, message }) => console.log(code, message));`;
    expect(limited('--input-type=module', '-e', program).stdout).toMatch(/^limit .*--disable-wasm-trap-handler/);
  });
});
