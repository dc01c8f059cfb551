import { describe, expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { readFlatZinc } from '../../../src/formats/flatzinc/parse.js';
import { readProblem } from '../../../src/formats/read.js';
import { check, count, decode, encode, nogoods, propagate, solve } from '../../../src/index.js';
import { evaluate } from '../../../src/model/evaluate.js';
import { unflatten } from '../../../src/presolve/unflatten.js';
import { interval, product } from '../../support/brute.js';
import { isCircuit, randomFlatZinc } from '../../support/flatzinc.js';
import { rounds } from '../../support/long.js';

const bytes = (text) => Buffer.from(text);
const read = (text) => unflatten(readFlatZinc('m.fzn', text), 'm.fzn');
const lines = (n, line) => interval(1, n).map(line).join('\n');

describe('a random model', () => {
  const random = new Random(1);
  const models = interval(1, rounds(15, 150)).map(() => randomFlatZinc(random));

  it("has each solution of its outputs once, as the builtins' definitions say", async () => {
    for (const { text, outputs, rows } of models) {
      const source = `${text}solve satisfy;`;
      const problem = read(source);
      const { solutions } = await solve(bytes(source), { all: true });
      const found = solutions.map(({ assignment }) => {
        const values = problem.names.map((name) => assignment[name]);
        return problem.outputs.map(({ terms }) => evaluate(terms[0], values)).join();
      });
      const expected = new Set(rows.map((row) => outputs.map((name) => row[name]).join()));
      expect(found.sort(), source).toEqual([...expected].sort());
    }
  });

  it('has the optimum that they say', async () => {
    for (const [i, { text, last, rows }] of models.entries()) {
      const [sense, best] = i % 2 ? ['minimize', Math.min] : ['maximize', Math.max];
      const source = `${text}solve ${sense} ${last};`;
      const { status, objective } = await solve(bytes(source), { threads: 1 });
      expect({ status, objective }, source).toEqual(
        rows.length > 0
          ? { status: 'OPTIMUM', objective: best(...rows.map((row) => row[last])) }
          : { status: 'UNSATISFIABLE' },
      );
    }
  });
});

it.each([
  ['[a, b, c, d]', 0, (row) => row],
  ['[a, b, c, d]', 1, (row) => row],
  ['[a, 1, c, d]', 1, ([a, , c, d]) => [a, 1, c, d]],
  ['[a, b, a]', 0, ([a, b]) => [a, b, a]],
])('the circuit %s from node %i has the solutions of its definition', async (array, first, successors) => {
  const text = `var 0..4: a; var 0..4: b; var 0..4: c; var 0..4: d;
    constraint nvalue_circuit(${array}, ${first}); solve satisfy;`;
  const { solutions } = await solve(bytes(text), { all: true });
  const expected = product(Array(4).fill(interval(0, 4))).filter((row) => isCircuit(successors(row), first));
  expect(solutions.map(({ assignment: { a, b, c, d } }) => `${[a, b, c, d]}`).sort()).toEqual(
    expected.map(String).sort(),
  );
});

describe('the syntax', () => {
  const TEXT = String.raw`% a comment; with "signs"
    predicate fzn_table_int(array [int] of var int: x, array [int,int] of int: t);
    float: unused = -1.5e3; array [1..2] of float: more = [1.0, 2]; set of int: odd = {3, 1}; bool: yes = true;
    array [1..2] of set of int: sets = [1..0, {}]; array [1..0] of int: none = []; int: top = 0x1F;
    var -0o17..0xa: X_INTRODUCED_0_ :: var_is_introduced :: mzn_path("a \"b\" \\");
    var int: _y :: output_var;
    var 1..9: same :: output_var = _y;
    var bool: b :: output_var = yes;
    array [1..4] of var -20..2: grid :: output_array([0..1, 3..4]) = [X_INTRODUCED_0_, 2, -1, X_INTRODUCED_0_];
    array [1..2] of var 1..2: old;
    constraint set_in(_y, odd) :: domain :: mzn_constraint_name("odd\t\"one\"\x21");
    constraint int_lin_le([1, 1,], [grid[1], top], 17) :: "low";
    constraint int_lt(old[1], old[2]);
    solve :: seq_search([int_search(grid, first_fail, indomain_min, complete), f({1}, 1.0..2.0, ");")]) satisfy;`;

  it('has parameters, aliases, arrays, hex and octal, strings and annotations', async () => {
    const { solutions } = await solve(bytes(TEXT), { all: true });
    const rest = { b: 1, 'grid[0,4]': 2, 'grid[1,3]': -1, 'old[1]': 1, 'old[2]': 2 };
    const expected = [-15, -14].flatMap((x) => [1, 3].map((_y) => ({ assignment: { 'grid[0,3]': x, _y, ...rest } })));
    expect(solutions).toHaveLength(4);
    expect(solutions).toEqual(expect.arrayContaining(expected));
  });

  it('keeps the search annotations that it knows, over the variables and terms that stay', () => {
    const { search, names } = read(`var 1..3: x :: output_var; var 1..3: y :: output_var; var int: idle; var bool: b;
      constraint int_lt_reif(x, y, b);
      solve :: restart_luby(9) :: seq_search([seq_search([int_search([y, 2, idle, x], smallest, indomain_split, complete)]),
        float_search([], 0.1, input_order, indomain_min), bool_search([b], impact, indomain_max)]) satisfy;`);
    expect(names).toEqual(['x', 'y']);
    expect(search).toMatchObject([
      { vars: [1, 0], choice: 'smallest', value: 'split' },
      { choice: 'input_order', value: 'max' },
    ]);
    expect(
      [
        [1, 2],
        [2, 2],
      ].map((values) => evaluate(search[1].vars[0], values)),
    ).toEqual([1, 0]);
  });

  it('names constraints as the model does', () => {
    const { constraints } = read(TEXT.replace('set_in(_y, odd)', 'int_ne(_y, 2)'));
    expect(constraints.slice(0, 2)).toMatchObject([
      { name: 'odd\t"one"!', place: 'line 11', kind: 'int_ne' },
      { name: 'low' },
    ]);
  });

  it.each([
    '% a comment, in prose\nsolve satisfy;',
    'constraint bool_eq(true,true);\nsolve  satisfy;',
    'var {1,2}: x;\nvar {1,3}: y;\nsolve satisfy;',
    'array [1..2] of int: a = [1,2];\nsolve satisfy;',
    'int: n = 3;\nsolve satisfy;',
  ])('is recognised in %j', async (text) => {
    expect((await readProblem({ name: 'f', bytes: bytes(text) }, undefined, () => {})).outputs).toEqual([]);
  });

  it.each(['% share,shop\n1,a\n2,b\n', 'var name,shop\n1,a\n2,b\n'])('is not seen in the table %j', async (text) => {
    await expect(solve(bytes(text))).rejects.toThrow(/--item/);
  });

  it.each(['set of int', 'set of 1..3', 'float'])('may have an empty array of var %s', async (type) => {
    const text = `var 1..2: x :: output_var; array [1..0] of var ${type}: s :: output_array([1..0]) = []; solve satisfy;`;
    expect(await count(bytes(text))).toMatchObject({ count: 2 });
  });

  it.each([
    ['var 0.0..1.0: f;', 'unsupported', /line 2: "f" is a float variable/],
    ['var set of 1..3: s;', 'unsupported', /line 2: "s" is a set variable/],
    ['constraint float_le(1.0, 2.0);', 'unsupported', /line 2: "float_le": floats/],
    ['constraint constructor(x);', 'unsupported', /line 2: "constructor": this predicate is not supported/],
    ['var 1..10000000000000000: w;', 'limit', /line 2: "10000000000000000" is too large/],
    ['array [1..9000000] of var bool: a;', 'limit', /line 2: "a": 9,000,000 variables/],
    [`var bool: b :: f(${'['.repeat(300)}`, 'limit', /line 2: nested more than 200/],
    ['constraint int_pow(x, 900, x);', 'limit', /line 2: "int_pow": .*10\^15/],
    ['constraint int_le(x, y);', 'input', /line 2: "y" is not declared/],
    ['var bool: x;', 'input', /line 2: "x" is already declared/],
    ['constraint int_le(x);', 'input', /line 2: "int_le": expected 2 arguments, found 1/],
    ['constraint bool_not(x, true);', 'input', /line 2: "bool_not": argument 1 must be a Boolean/],
    ['constraint int_lin_le([1, 2], [x], 3);', 'input', /line 2: "int_lin_le": argument 1 must be as long/],
    ['constraint fzn_table_int([x, x], [1, 2, 3]);', 'input', /whole rows of 2/],
    ['array [1..2] of int: a = [1];', 'input', /line 2: "a": expected 2 items, found 1/],
    ['var bool: b :: f("open);', 'input', /line 2: the string does not end/],
    ['var 1..0x: y;', 'input', /line 2: cannot read "0x"/],
    ['solve satisfy;', 'input', /line 3: expected nothing after the solve item/],
  ])('refuses %s', (item, code, message) => {
    expect(() => read(`var 1..3: x;\n${item}\nsolve satisfy;`)).toThrow(
      expect.objectContaining({ code, message: expect.stringMatching(message) }),
    );
  });

  it('refuses a file that is cut short', () => {
    expect(() => read('var 1..3: x;\nconstraint int_le(x, 2);\n')).toThrow(/line 2: .*"solve", but the file ends/);
  });
});

describe('an unbounded integer', () => {
  it.each(
    [
      ['int_le(0, x)', 'int_lin_le([2, 3], [x, y], 6)', 'int_lt(-1, y)', 7],
      ['int_abs(x, y)', 'int_le(y, 2)', 5],
      ['int_times(x, y, 6)', 8],
      ['int_times(x, x, y)', 'int_lt(y, 10)', 7],
      ['int_max(x, y, 1)', 'int_min(x, y, 0)', 2],
      ['int_div(x, 3, y)', 'set_in(y, {-1, 0})', 8],
      ['array_int_element(x, [5, 7, 5], y)', 3],
      ['fzn_table_int([x, y], [1, 2, 30, 40])', 2],
      ['int_lt(x, 0)', 'int_lt(0, x)', 0],
    ].map((row) => [row.slice(0, -1), row.at(-1)]),
  )('is bounded by %j', async (constraints, solutions) => {
    const items = constraints.map((constraint) => `constraint ${constraint};`).join('');
    const text = `var int: x :: output_var; var int: y :: output_var; var int: idle; ${items} solve satisfy;`;
    expect(await count(bytes(text))).toEqual({ count: solutions, complete: true });
  });
});

describe('an integer that stays unbounded', () => {
  const safeCost = (items, goal) =>
    read(
      `var 0..10: s; var int: x :: output_var; var int: y; ${items.map((item) => `constraint ${item};`).join('')} solve ${goal};`,
    ).assumed.safeCost;

  it.each([
    [['int_lt(s, x)'], 'minimize x', Infinity],
    [['int_lt(x, s)'], 'maximize x', Infinity],
    [['int_lt(s, x)'], 'satisfy', Infinity],
    [['int_lt(s, x)'], 'maximize x', -Infinity],
    [['int_ne(s, x)'], 'satisfy', -Infinity],
    [['int_lt(s, x)', 'int_ne(x, y)'], 'minimize x', 0],
  ])('under %j, to %s, is harmless up to a cost of %d', (items, goal, cost) => {
    expect(safeCost(items, goal)).toBeLessThanOrEqual(cost);
    if (cost === Infinity) expect(safeCost(items, goal)).toBe(cost);
  });

  it('is harmless once the objective bounds it', () => {
    const cost = safeCost(['int_lt(s, y)', 'int_ne(y, 4)', 'int_times(y, y, x)'], 'minimize x');
    expect(cost).toBeGreaterThan(10 ** 6);
    expect(cost).toBeLessThan(Infinity);
  });

  // The power keeps the assumed bounds narrow enough for any solver.
  const POWER = 'var int: x :: output_var; var bool: b; constraint int_le(0, x); constraint int_pow_reif(2, x, 0, b);';
  it.each([
    ['constraint int_ne(x, 0); solve minimize x;', {}, 'OPTIMUM'],
    ['solve maximize x;', {}, 'SATISFIABLE'],
    ['solve maximize x;', { atLeast: 100 }, 'UNKNOWN'],
    ['solve minimize x;', { atLeast: 100 }, 'UNKNOWN'],
    ['solve minimize x;', { atMost: -1 }, 'UNSATISFIABLE'],
    ['constraint int_mod(x, 100, 99); solve satisfy;', {}, 'UNKNOWN'],
  ])('with %s and %j gives %s', async (rest, options, status) => {
    expect(await solve(bytes(POWER + rest), { ...options, threads: 1, onWarning: () => {} })).toMatchObject({ status });
  });

  it('is not counted over', async () => {
    await expect(count(bytes(`${POWER} solve satisfy;`), { onWarning: () => {} })).rejects.toThrow(/"x" is unbounded/);
  });
});

describe('folding', () => {
  it('leaves no variable for a long running total', () => {
    const n = rounds(500, 20000);
    const problem = read(`var 0..0: s0; ${lines(n, (i) => `var 0..1: x${i}; var int: s${i};`)}
      ${lines(n, (i) => `constraint int_lin_eq([1, 7, -1], [s${i - 1}, x${i}, s${i}], 0) :: defines_var(s${i});`)}
      solve maximize s${n};`);
    expect(problem.domains.every(({ size }) => size <= 2)).toBe(true);
    expect(evaluate(problem.objective.term, [0, ...Array(n).fill(1)])).toBe(7 * n);
  });

  it('does not double a term at each level, nor nest it without end', async () => {
    const n = 300;
    const text = `var bool: b0; var bool: c; ${lines(n, (i) => `var bool: b${i}; var bool: t${i};`)}
      ${lines(n, (i) => `constraint bool_and(b${i - 1}, c, t${i}); constraint bool_or(b${i - 1}, t${i}, b${i});`)}
      constraint bool_eq(b${n}, true); solve satisfy;`;
    expect((await count(bytes(text))).count).toBe(2);
  });

  it('reads "the load is not 0" as "some item is there"', () => {
    const { objective } = read(`var 1..2: x; var 1..2: y; var 0..7: a; var 0..7: b; var bool: used; var 0..1: fee;
      constraint nvalue_bin_packing_load([a, b], [x, y], [3, 4], 1);
      constraint int_lt_reif(0, a, used); constraint bool2int(used, fee); solve minimize fee;`);
    expect(objective.term).toMatchObject({ op: 'or', args: [{ op: 'eq' }, { op: 'eq' }] });
  });

  it('will not count by a total that hides its parts', async () => {
    const text = `var 0..9: x; var 0..9: y; var int: total :: output_var;
      constraint int_lin_eq([1000000, 1, -1], [x, y, total], 0); solve satisfy;`;
    await expect(count(bytes(text))).rejects.toThrow(/line 1: .*"total"/);
  });
});

describe('the other commands', () => {
  const text = bytes(`var 1..2: a :: output_var; var 2..3: b :: output_var; var {1, 3}: c :: output_var; var 0..2: n;
    constraint fzn_nvalue(n, [a, b, c]); solve minimize n;`);

  it('check a result', async () => {
    const result = await solve(text);
    expect(await check(text, result)).toEqual({ valid: true, objective: 2 });
  });

  it('export and decode', async () => {
    const formula = bytes((await encode(text, { atMost: 2, encoding: 'pyramid-bc' })).text);
    const signs = Object.values((await solve(formula)).assignment).map((value, i) => (value ? i + 1 : -i - 1));
    expect((await decode(formula, bytes(`s SATISFIABLE\nv ${signs.join(' ')} 0\n`))).used).toHaveLength(2);
  });

  it('propagate, and learn nogoods', async () => {
    expect((await propagate(text, { encoding: 'pyramid-rc', assume: ['a=1', 'b=3', 'n=1'] })).consistent).toBe(false);
    expect(await nogoods(text, { solver: 'lab', encoding: 'pyramid-bc' })).toMatchObject({ objective: 2 });
  });
});
