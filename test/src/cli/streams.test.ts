/** What the command does with its standard streams, and with places that cannot be written to. */
import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { shellWord } from '../../../src/base/shell.js';
import { CLI, installed, scratch } from '../../support/cli.js';
import { thinned } from '../../support/long.js';

const { run, start, write, dir } = scratch();
const LINUX = process.platform === 'linux';
/** A command that spins cannot be ended by the test's own time-out. */
const BOUNDED = { timeout: 30_000, killSignal: 'SIGKILL' };

describe('a standard error that takes nothing', () => {
  const warns = ['solve', write('loop.col', 'p edge 2 2\ne 1 1\ne 1 2\n')];

  it.runIf(existsSync('/dev/full'))('loses neither the answer nor the exit status when it is full', () => {
    const stdio = ['ignore', 'pipe', openSync('/dev/full', 'w')];
    expect(run(warns, { stdio })).toMatchObject({ status: 0, stdout: expect.stringMatching(/^OPTIMUM 2/) });
    expect(run(['solve', 'missing.json'], { stdio }).status).toBe(2);
    closeSync(stdio[2] as number);
  });

  it('does not lose the answer when it is closed', async () => {
    const { child, ended } = start(warns);
    child.stderr.destroy();
    expect(await ended).toMatchObject({ status: 0, stdout: expect.stringMatching(/^OPTIMUM 2/) });
  });
});

describe.runIf(LINUX)('a place that cannot be written to', () => {
  const grid = write('grid.json', JSON.stringify({ instances: ['queens:4'], encodings: ['occs'] }));

  it.each(
    thinned(
      [
        [['encode', 'queens:4', '-o', '/proc/none/deeper/q.cnf'], /q\.cnf: cannot write/],
        [['solve', 'queens:4', '--proof', '/proc/none/q.drat'], /q\.drat: cannot write/],
        [['experiment', grid, '-o', '/dev/full'], /\/dev\/full: cannot write: no space left/],
        [['experiment', grid, '-o', '/proc/none/rows.jsonl'], /rows\.jsonl: cannot write/],
      ],
      2,
    ),
  )('ends %j with its cause', (args, cause) => {
    expect(run(args, BOUNDED)).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
  });
});

describe.runIf(LINUX)('a named pipe as the output', () => {
  it('is waited for only until the time-out, and is written once it has a reader', async () => {
    const args = ['encode', 'queens:4', '--at-most', '2', '-o', 'pipe'];
    spawnSync('mkfifo', ['pipe'], { cwd: dir });
    expect(run([...args, '--timeout', '0.1'], BOUNDED).stderr).toMatch(/pipe: stopped before the pipe had a reader/);
    const { ended } = start(args);
    expect(spawnSync('cat', ['pipe'], { cwd: dir, encoding: 'utf8', timeout: 30_000 }).stdout).toMatch(/^p cnf/m);
    expect((await ended).status).toBe(0);
  });
});

describe('control characters', () => {
  const name = 'a\x1b[2J\x9b2J\x07';
  const model = write(
    'm\x1b[2J.json',
    JSON.stringify({ variables: { [name]: [name, 'b'], c: [name] }, minimize: { nvalue: [name, 'c'] } }),
  );

  it.runIf(LINUX && installed('script')).each(
    thinned(
      [
        ['solve', model, '--output', 'csv'],
        ['solve', model, '--verbose'],
        ['solve', model, '--json'],
        ['solve', `${model}.missing`],
        ['encode', model, '-o', '-'],
        ['encode', model, '-o', '-', '--format', 'lp'],
        ['propagate', model, '--json'],
      ],
      4,
    ),
  )('do not reach a terminal from %s %j %s %s', (...args) => {
    const command = [process.execPath, CLI, ...args].map(shellWord).join(' ');
    const { stdout } = spawnSync('script', ['-qc', command, '/dev/null'], { cwd: dir, encoding: 'utf8' });
    expect(stdout).toContain('\\u001b[2J');
    // Progress clears its own line.
    expect(stdout.replaceAll('\x1b[K', '')).not.toMatch(/(?![\r\n])\p{Cc}/u);
  });

  it('are exact in a pipe', () => {
    expect(run(['solve', model, '--output', 'csv']).stdout).toContain(`${name},${name}\n`);
  });
});

describe('a failure under --output xcsp3', () => {
  const instance = (constraint: string): string =>
    `<instance format="XCSP3" type="CSP"><variables><var id="x"> 0 1 </var></variables><constraints>${constraint}</constraints></instance>`;

  it.each([
    [['solve', write('odd.xml', instance('<frobnicate/>')), '--output', 'xcsp3'], 's UNSUPPORTED\n'],
    [['solve', write('torn.xml', instance('<sum>')), '--output=xcsp3'], 's UNKNOWN\n'],
    [['solve', 'queens:201', '--output', 'xcsp3'], 's UNKNOWN\n'],
    [['solve', 'queens:4', '--no-such-flag', '--output', 'xcsp3'], 's UNKNOWN\n'],
    [['decode', 'missing.cnf', '--output', 'xcsp3'], 's UNKNOWN\n'],
    [['solve', 'queens:201', '--output', 'xcsp3', '--output', 'text'], ''],
    [['encode', 'queens:201', '--output', 'xcsp3'], ''],
  ])('%j prints %j', (args, stdout) => {
    expect(run(args)).toMatchObject({ status: 2, stdout, stderr: expect.stringMatching(/^nvalue: /) });
  });
});
