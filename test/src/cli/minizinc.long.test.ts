// Through the installed MiniZinc, against Gecode. test/minizinc/ does the same for the current release.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, symlinkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { interval } from '../../support/brute.js';
import { installed, ROOT, scratch, until } from '../../support/cli.js';
import { CONDITIONS, FUNCTIONS, LEADING } from '../../support/flatzinc.js';
import { BY_DEFINITION, GLOBALS, MODELS, solutions, X } from '../../support/minizinc.js';

const MSC = `${ROOT}/minizinc/nvalue.msc`;
const { dir, path, write, run } = scratch();
const env = { ...process.env, HOME: path('home') };
const minizinc = (solver, ...args) =>
  spawnSync('minizinc', ['--solver', solver, ...args], { cwd: dir, env, encoding: 'utf8', maxBuffer: 2 ** 28 });
const model = (text) => write('model.mzn', `include "globals.mzn";\n${text}`);

function flatten(file) {
  const { status, stderr } = minizinc(MSC, '-c', file, '--fzn', 'model.fzn', '--ozn', 'model.ozn');
  expect(status, stderr).toBe(0);
  return readFileSync(path('model.fzn'), 'utf8');
}

// MiniZinc would drop a repeated solution of ours, and Gecode's may repeat.
function expectAsGecode(text) {
  const file = model(text);
  const ours = solutions(minizinc(MSC, '-a', '--non-unique', file));
  expect(ours).toEqual(solutions(minizinc('gecode', '-G', 'std', '-a', file)));
}

describe.skipIf(!installed('minizinc') || !installed('fzn-gecode'))('MiniZinc', () => {
  describe("a builtin has Gecode's solutions", () => {
    const ARGUMENTS = {
      i: ['x', 'y', 'z'],
      b: ['p', 'q', 'r'],
      n: ['2'],
      I: ['[y, z, 1]'],
      B: ['[q, r, s]', '[p]'],
      N: ['[2, -1, 3]'],
      F: ['[true, false, true]'],
      S: ['{-2, 0, 1}'],
    };
    const calls = [...Object.entries(FUNCTIONS), ...Object.entries(LEADING), ...Object.entries(CONDITIONS)];
    // Gecode 6.2 has no powers, nor a bool_xor of two, and takes bool_clause_imp for bool_clause_reif.
    const plain = calls
      .filter(([name, [kinds]]) => !/pow|nvalue|bool_xor bb$/.test(`${name} ${kinds}`))
      .map(([name, [kinds]]) => [name, kinds]);
    const reified = Object.entries(CONDITIONS)
      .filter(([name]) => !/xor|bool_lin/.test(name))
      .map(([name, [kinds]]) => [`${name}_reif`, `${kinds}t`]);

    it.each([...plain, ...reified])('%s(%s)', (name, kinds) => {
      const left = { ...structuredClone(ARGUMENTS), t: ['t'] };
      if (/I/.test(kinds)) left.i = ['x', 'w'];
      if (/B/.test(kinds)) left.b = ['p'];
      const args = [...kinds].map((kind) => left[kind].shift()).join(', ');
      const declarations = [...new Set(args.match(/\b[p-z]\b/g))]
        .sort()
        .map((x) => `var ${x < 'w' ? 'bool' : '-3..4'}: ${x} :: output_var;\n`);
      const items = [`constraint ${name}(${args});\n`];
      if (/_reif/.test(name) && !/clause/.test(name)) {
        declarations.splice(
          declarations.findIndex((line) => line.includes(': t ')) + 1,
          0,
          'var bool: u :: output_var;\n',
        );
        items.push(items[0].replace('_reif', '_imp').replace(', t)', ', u)'));
      }
      const file = write('one.fzn', `${declarations.join('')}${items.join('')}solve satisfy;\n`);
      const [ours, theirs] = [`${ROOT}/minizinc/fzn-nvalue.cjs`, 'fzn-gecode'].map((program) =>
        solutions(spawnSync(program, ['-a', file], { encoding: 'utf8' })).map((text) => text.replace(/^\n/, '')),
      );
      expect(ours).toEqual(theirs.sort());
    });
  });

  describe("a model has Gecode's solutions", () => {
    it.each(GLOBALS)('with %s', (global) => expectAsGecode(`${X} constraint ${global};`));

    it('and keeps the globals whole', () => {
      const copies = GLOBALS.map((global, i) => `${X} constraint ${global};`.replace(/\bx\b/g, `x${i}`));
      const kinds = flatten(model(copies.join(''))).match(/(?<=^constraint )\w+/gm);
      expect(kinds.filter((kind) => kind !== 'int_lin_eq')).toEqual(
        GLOBALS.map(() => expect.stringMatching(/^(fzn|nvalue)_/)),
      );
    });

    it.each(['circuit', 'subcircuit'].flatMap((name) => ['0..4', '3..6', '1..2'].map((nodes) => [name, nodes])))(
      'with %s over the nodes %s, kept whole',
      (name, nodes) => {
        const text = `array[${nodes}] of var -1..9: x; constraint ${name}(x);`;
        expectAsGecode(text);
        expect(flatten(model(text)).match(/(?<=^constraint )\w+/gm)).toEqual(['nvalue_circuit']);
      },
    );

    it.each(Object.entries(MODELS))('with %s', (_, text) => expectAsGecode(text));
  });

  it.each(BY_DEFINITION)('has the solutions of the definition for $name', ({ text, rows }) => {
    expect(solutions(minizinc(MSC, '-a', '--non-unique', model(text)))).toEqual(rows);
  });

  it('proves an optimum that an assumed bound cannot hide', () => {
    const file = model('var 0..9: s; var int: end; constraint end > s; solve minimize end;');
    expect(minizinc(MSC, file).stdout).toBe('s = 0;\nend = 1;\n----------\n==========\n');
  });

  it('takes powers as MiniZinc does for fixed numbers', () => {
    const ours = minizinc(
      MSC,
      '-a',
      model('var -3..3: x; var 0..3: y; var int: z = pow(x, y); output ["\\([x, y, z])\\n"];'),
    );
    const fixed = minizinc(
      'gecode',
      '-G',
      'std',
      model('output ["\\([x, y, pow(x, y)])\\n" | x in -3..3, y in 0..3];'),
    );
    expect(solutions(ours).join('').split('\n').sort()).toEqual(fixed.stdout.split('---')[0].split('\n').sort());
  });

  describe('a model and its JSON twin get the same plan', () => {
    const random = new Random(5);
    const some = (n, most) => [...new Set(interval(1, n).map(() => 1 + random.below(most)))];
    const names = (n) => interval(1, n).map((i) => `x${i}`);
    const byName = (n, valueOf) => Object.fromEntries(names(n).map((name, i) => [name, valueOf(i)]));
    const byValue = (values) => Object.fromEntries(values.map((value, i) => [i + 1, value]));

    const sets = [[7], ...interval(2, 40).map(() => some(4, 30))];
    const edges = interval(1, 70)
      .map(() => some(2, 20))
      .filter(({ length }) => length === 2);
    const prices = interval(1, 20).map(() => interval(1, 6).map(() => 100 + random.below(9000)));
    const fees = interval(1, 6).map(() => 2000 + random.below(5000));
    const sizes = interval(1, 20).map(() => 1 + random.below(9));
    const hitting = `array[1..40] of var 1..30: x; array[1..40] of set of int: s = [${sets.map((set) => `{${set}}`)}];
      constraint forall (i in 1..40) (x[i] in s[i]);`;
    const hittingTwin = { variables: byName(40, (i) => sets[i]), minimize: { nvalue: names(40) } };
    const shop = `array[1..20] of var 1..6: x; array[1..6] of int: fee = [${fees}]; array[1..20] of int: size = [${sizes}];
      array[1..20, 1..6] of int: price = array2d(1..20, 1..6, [${prices}]); var int: paid = sum (i in 1..20) (price[i, x[i]]);`;
    const shopTwin = {
      variables: byName(20, () => '1..6'),
      constraints: [{ type: 'binPacking', vars: names(20), sizes, capacity: 35 }],
      minimize: { nvalue: names(20), weights: byValue(fees), costs: byName(20, (i) => byValue(prices[i])) },
    };
    const planOf = (file) => {
      const { stdout, stderr } = run(['solve', file, '--verbose', '--threads', '1']);
      const notes = stderr
        .split('\n')
        .filter((line) => /^auto:(?!.*(fees are read|substituted away|not settled))/.test(line));
      return [stdout.split('\n')[0], ...notes];
    };

    it.each([
      ['a hitting set', `${hitting} solve minimize nvalue(x);`, hittingTwin],
      ['its count in a variable', `${hitting} var 1..40: n; constraint nvalue(n, x); solve minimize n;`, hittingTwin],
      [
        'a colouring',
        `array[1..20] of var 1..20: x; ${edges.map(([a, b]) => `constraint x[${a}] != x[${b}];`).join('')}
          solve minimize nvalue(x);`,
        {
          variables: byName(20, () => '1..20'),
          constraints: edges.map((edge) => ({ type: 'allDifferent', vars: edge.map((v) => `x${v}`) })),
          minimize: { nvalue: names(20) },
        },
      ],
      [
        'prices, fees and bin_packing',
        `${shop} constraint bin_packing(35, x, size);
          solve minimize paid + sum (j in 1..6) (fee[j] * exists (i in 1..20) (x[i] = j));`,
        shopTwin,
      ],
      [
        'flags and sums',
        `${shop} array[1..6] of var bool: open; constraint forall (i in 1..20) (open[x[i]]);
          constraint forall (j in 1..6) (sum (i in 1..20) (size[i] * (x[i] = j)) <= 35);
          var 0..1000000: total; constraint total = paid + sum (j in 1..6) (fee[j] * open[j]); solve minimize total;`,
        shopTwin,
      ],
      [
        'loads',
        `${shop} array[1..6] of var 0..35: load; constraint bin_packing_load(load, x, size);
          solve minimize paid + sum (j in 1..6) (fee[j] * (load[j] > 0));`,
        shopTwin,
      ],
    ])('%s', (_, text, twin) => {
      flatten(model(text));
      const expected = planOf(write('twin.json', JSON.stringify(twin)));
      expect(expected[0]).toMatch(/^OPTIMUM/);
      expect(planOf('model.fzn')).toEqual(expected);
    });
  });

  describe('a search that cannot finish', () => {
    const random = new Random(2);
    const pairs = interval(1, 120).flatMap((a) => interval(1, a - 1).map((b) => [a, b]));
    const edges = pairs.filter(() => random.below(2)).map(([a, b]) => `constraint x[${a}] != x[${b}];`);
    const text = `array[1..120] of var 1..60: x; var int: n = nvalue(x); ${edges.join('')}
      solve minimize n; output ["colours \\(n)\\n"];`;

    it('keeps its best at the time limit', () => {
      // A busy machine needs longer for its first solution.
      let stdout = 'UNKNOWN';
      for (let ms = 1500; stdout.includes('UNKNOWN'); ms *= 2)
        ({ stdout } = minizinc(MSC, '-t', `${ms}`, '-p', '1', model(text)));
      expect(stdout).toMatch(/^colours \d+\n-{10}\n$/);
    });

    it('keeps its best when it is interrupted', async () => {
      const child = spawn('minizinc', ['--solver', MSC, '-v', '-p', '1', model(text)], { env });
      const seen = { stdout: '', stderr: '', ended: false };
      for (const stream of ['stdout', 'stderr']) child[stream].on('data', (chunk) => (seen[stream] += chunk));
      child.on('close', () => (seen.ended = true));
      await until(() => seen.ended || seen.stderr.includes('not settled at once'));
      child.kill('SIGINT');
      await until(() => seen.ended);
      expect(seen.stdout).toMatch(/^colours \d+\n-{10}\n$/);
    });
  });

  const EXAMPLE = `${ROOT}/examples/suppliers.mzn`;
  const ANSWER = '2 suppliers: {Globex, Hooli}\n----------\n==========\n';

  it('passes on the standard flags and ours', () => {
    const flags = ['-f', '-p', '2', '-r', '-7', '-s', '--encoding', 'lazy-pyramid', '--backend', 'lab'];
    const { stdout } = minizinc(MSC, ...flags, EXAMPLE);
    expect(stdout).toContain(ANSWER);
    expect(stdout).toContain('%%%mzn-stat: encoding="lazy-pyramid"');
  });

  it('shows why a model is refused', () => {
    expect(minizinc(MSC, model('var 0.0..1.0: share; solve maximize share;'))).toMatchObject({
      stdout: '=====ERROR=====\n',
      stderr: expect.stringContaining('"share" is a float variable'),
    });
  });

  it('finds the solver once it is registered, and no longer after that', () => {
    expect(run(['register-minizinc'], { env }).status).toBe(0);
    expect(minizinc('nvalue', EXAMPLE).stdout).toBe(ANSWER);
    expect(run(['register-minizinc', '--remove'], { env }).status).toBe(0);
    expect(existsSync(path('home/.minizinc/solvers/nvalue.msc'))).toBe(false);
  });

  it('runs the solver from the tarball', () => {
    // Without its scripts, or packing would rebuild dist/ under the other tests.
    const manifest = { ...JSON.parse(readFileSync(`${ROOT}/package.json`, 'utf8')), scripts: undefined };
    for (const entry of ['dist', 'minizinc']) cpSync(`${ROOT}/${entry}`, path(`source/${entry}`), { recursive: true });
    write('source/package.json', JSON.stringify(manifest));
    const tarball = execFileSync('npm', ['pack', '--silent', './source'], { cwd: dir, encoding: 'utf8' }).trim();
    execFileSync('tar', ['-xf', tarball], { cwd: dir });
    symlinkSync(`${ROOT}/node_modules`, path('node_modules'));
    expect(minizinc('package/minizinc/nvalue.msc', EXAMPLE).stdout).toBe(ANSWER);
  });
});
