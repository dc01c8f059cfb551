import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { ENCODING_CHOICES } from '../../../src/compile/settings.js';
import { SOLVER_NAMES } from '../../../src/solvers/table.js';
import { ROOT } from '../../support/cli.js';
import { LONG, thinned } from '../../support/long.js';

const answer = (input, ...flags) =>
  spawnSync(`${ROOT}/minizinc/fzn-nvalue.cjs`, [...flags, '-'], { input, encoding: 'utf8' });

const PAIR = 'var 1..2: x :: output_var; var 1..3: hidden; constraint int_le(x, hidden); solve satisfy;';
const BEST = `var 1..9: x; var int: cost :: output_var; var bool: big;
  array [1..2] of var bool: flags :: output_array([0..0, 1..2]) = [big, false];
  constraint int_lin_eq([1000, -1], [x, cost], 0); constraint int_lt_reif(5, x, big); solve maximize cost;`;
const ONE = 'x = [12];\n-{10}\n';

it.each(
  thinned(
    [
      ['the optimum', BEST, [], 'cost = 9000;\nflags = array2d\\(0..0, 1..2, \\[true, false\\]\\);\n-{10}\n={10}\n'],
      ['one solution', PAIR, [], ONE],
      ['one, though asked for improvements', PAIR, ['-i'], ONE],
      ['as many as asked', PAIR, ['-n', '1'], ONE],
      ['each solution of the outputs once', PAIR, ['-a'], `(${ONE}){2}={10}\n`],
      ['one solution of no outputs', 'var 1..3: x; solve satisfy;', ['-a'], '-{10}\n={10}\n'],
      ['that there is none', 'var 1..0: x; solve minimize x;', ['-a'], '=====UNSATISFIABLE=====\n'],
      [
        'no proof that rests on an assumed bound',
        'var int: x; var bool: b; constraint int_pow_reif(2, x, 0, b); constraint int_mod(x, 100, 99); solve satisfy;',
        ['-a'],
        '=====UNKNOWN=====\n',
      ],
      ['that time ran out', PAIR, ['-t', '1'], '=====UNKNOWN=====\n'],
      ['statistics', BEST, ['-s'], '[^%]*%%%mzn-stat: objective=9000\n(%%%mzn-stat: \\w+=.+\n)+%%%mzn-stat-end\n'],
    ],
    4,
  ),
)('prints %s', (_, input, flags, pattern) => {
  expect(answer(input, ...flags)).toMatchObject({ status: 0, stdout: expect.stringMatching(`^${pattern}$`) });
});

it.runIf(LONG)('needs a solver that can list only where there is no objective', () => {
  const flags = ['-a', '--backend', 'highs'];
  expect(answer(BEST, ...flags).stdout).toMatch(/cost = 9000;\n.*\n-{10}\n={10}\n$/);
  expect(answer(PAIR, ...flags)).toMatchObject({ status: 2, stderr: expect.stringContaining('listing solutions') });
});

it.runIf(LONG)('prints improving solutions', () => {
  const input = `var 1..9: x; var 1..9: y; var int: cost :: output_var; constraint int_ne(x, y);
    constraint int_lin_eq([1000, -1000, -1], [x, y, cost], -1000); solve maximize cost;`;
  const costs = (...flags) =>
    answer(input, '--backend', 'lab', ...flags)
      .stdout.match(/(?<=cost = )-?\d+/g)
      .map(Number);
  const all = costs('-a');
  expect(all.length).toBeGreaterThan(1);
  expect(all).toEqual([...new Set([...all, 9000])].sort((a, b) => a - b));
  expect(costs('-n', '1')).toEqual(all.slice(0, 1));
});

it("offers MiniZinc this version's encodings and solvers", () => {
  const read = (name) => JSON.parse(readFileSync(`${ROOT}/${name}`, 'utf8'));
  const { version, extraFlags } = read('minizinc/nvalue.msc');
  expect(version).toBe(read('package.json').version);
  expect(extraFlags.slice(0, 2).map((flag) => flag[2])).toEqual(
    [ENCODING_CHOICES, SOLVER_NAMES].map((names) => `opt:${names.join(':')}`),
  );
});

it.each(['-p 0', '-r 7 --backend minisat'])('takes %s, which MiniZinc passes to any solver', (flags) => {
  expect(answer(PAIR, ...flags.split(' '))).toMatchObject({ status: 0, stdout: expect.stringMatching(ONE) });
});
