/** The command and the library under Bun and Deno, found on the PATH or in the folder that NVALUE_RUNTIMES names. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { CLI, installed, ROOT, scratch } from '../../support/cli.js';

const { run, write, path, dir } = scratch();

for (const [name, ...flags] of [['bun'], ['deno', 'run', '-A']]) {
  const program = join(process.env.NVALUE_RUNTIMES ?? '', name);
  const present = installed(program);
  if (!present) console.warn(`${program} is missing: its tests are skipped`);
  const under = (...args: string[]) =>
    spawnSync(program, [...flags, ...args], { cwd: dir, encoding: 'utf8', timeout: 60_000, killSignal: 'SIGKILL' });

  describe.runIf(present)(name, () => {
    it.each([
      ['--threads', '3'],
      ['--solver', 'cadical'],
      ['--solver', 'minisat'],
      ['--solver', 'highs'],
      ...(installed('cadical') ? [['--solver-command', 'cadical']] : []),
    ])('solves with %s %s', (...args) => {
      expect(under(CLI, 'solve', 'queens:5', ...args)).toMatchObject({
        status: 0,
        stdout: expect.stringMatching(/^OPTIMUM 3/),
      });
    });

    it('writes an export, and a proof of it', () => {
      const bounded = ['queens:5', '--at-most', '2', '--encoding', 'occs'];
      under(CLI, 'encode', ...bounded, '-o', `${name}.cnf`);
      expect(readFileSync(path(`${name}.cnf`), 'utf8')).toBe(run(['encode', ...bounded, '-o', '-']).stdout);
      under(CLI, 'solve', ...bounded, '--proof', `${name}.drat`);
      expect(under(CLI, 'check', `${name}.cnf`, `${name}.drat`).stdout).toBe('VALID\n');
    });

    it('outlives time-outs that end busy threads', () => {
      const script = `import { solve } from ${JSON.stringify(pathToFileURL(join(ROOT, 'dist/index.js')))};
        for (const options of [{ threads: 3 }, { solver: 'highs' }, { solver: 'minisat' }, { encoding: 'occs' }])
          for (const timeout of [0.5, 1.5]) await solve('queens:18', { ...options, timeout });
        console.log((await solve('queens:5')).status);`;
      expect(under(write(`${name}.mjs`, script))).toMatchObject({ status: 0, stdout: 'OPTIMUM\n' });
    });
  });
}
