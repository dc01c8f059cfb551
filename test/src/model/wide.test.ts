import { describe, expect, it } from 'vitest';
import { leastValues, mostValues } from '../../../src/auto/detect/counting.js';
import { differenceGraph } from '../../../src/auto/detect/differences.js';
import { goalOf } from '../../../src/auto/detect/goal.js';
import { Matchings } from '../../../src/auto/detect/matching.js';
import { Random } from '../../../src/base/random.js';
import { readXcsp3 } from '../../../src/formats/xcsp3/read.js';
import { check, encode, solve } from '../../../src/index.js';
import { domainOf, intervalOf, membersOf, spansOf } from '../../../src/model/domain.js';
import { evaluate } from '../../../src/model/evaluate.js';
import { parseTerm } from '../../../src/model/parse-term.js';
import { constant } from '../../../src/model/term.js';
import { meeting } from '../../../src/model/unary.js';
import { validate } from '../../../src/model/validate.js';
import { presolve } from '../../../src/presolve/presolve.js';
import { interval, product } from '../../support/brute.js';

const random = new Random(3);
const pick = (items) => items[random.below(items.length)];
const between = (from, to) => from + random.below(to - from + 1);
const read = (model, warn?) => validate(model, (path) => path.join('.'), warn);

const TERA = 10 ** 12;
const variables = { a: `0..${TERA}`, b: `0..${TERA}`, c: [-5, `7..${TERA}`], n: '0..3' };
const vars = ['a', 'b', 'c'];
const expression = (expr) => ({ type: 'expression', expr });
const MODEL = {
  variables,
  constraints: [
    expression('le(add(a,1000),b)'),
    expression('or(le(a,5),ge(a,100))'),
    expression('ne(mod(c,7),1)'),
    { type: 'table', vars: ['c'], conflicts: [[9]] },
    { type: 'table', vars: ['a', 'b'], conflicts: [[1, 1]] },
    { type: 'cardinality', vars, counts: { 3: '0..1', '-9': 0 } },
    { type: 'binPacking', vars, sizes: [1, 2, 2], capacity: 3 },
    { type: 'atMostNValue', vars, count: 'n', except: [0, -7] },
    { type: 'noOverlap', starts: ['a', 'c'], durations: [3600, 'n'] },
    { type: 'cumulative', starts: vars, durations: [9, 9, 9], demands: [1, 'n', 1], capacity: 3 },
  ],
  minimize: { nvalue: vars, expr: 'b' },
};

describe('a wide model', () => {
  it('is read, warned about and presolved on its bounds', () => {
    const warnings = [];
    const { problem } = presolve(read(MODEL, (message) => warnings.push(message)));
    expect(warnings).toEqual([
      expect.stringContaining('-9 is not a value'),
      expect.stringContaining('-7 is not a value'),
    ]);
    expect(problem.domains.slice(0, 3).map(spansOf)).toEqual([
      [
        [0, 5],
        [100, TERA - 1000],
      ],
      [[1000, TERA]],
      [
        [-5, -5],
        [7, 8],
        [10, TERA],
      ],
    ]);
    expect(goalOf(problem).cheapest).toBeUndefined();
  });

  it('has the variables of a lag differ', () => {
    const problem = read(MODEL);
    expect(differenceGraph(problem, problem.constraints, [0, 1, 2])).toEqual([[1], [0], []]);
  });

  it.each([
    [{ a: 0, b: TERA, c: TERA - 5, n: 2 }, undefined],
    [{ a: 0, b: TERA, c: 3598, n: 2 }, /noOverlap.*tasks 1 and 2 both run at 3598/],
    [{ a: 0, b: TERA, c: TERA - 5, n: 3 }, /cumulative.*the load at 1000000000000 is 4, and the capacity is 3/],
    [{ a: 0, b: 7000, c: 7000, n: 1 }, /binPacking.*the load at 7000 is 4/],
  ])('checks %j', async (assignment, reason) => {
    const verdict = await check(MODEL, assignment, { onWarning: () => {} });
    expect(verdict).toMatchObject(reason ? { reason: expect.stringMatching(reason) } : { valid: true });
  });

  it.each([
    ['dimacs', 'a clause encoding'],
    ['wcnf', 'a clause encoding'],
    ['lp', 'a linear program'],
  ])('is refused as %s, by its widest variable', async (format, target) => {
    await expect(encode(MODEL, { format, onWarning: () => {} })).rejects.toMatchObject({
      code: 'limit',
      message: expect.stringContaining(`"a" has 1,000,000,000,001 values, and ${target} has room for`),
    });
  });

  it('needs a cost for each value', () => {
    expect(() => read({ variables, minimize: { costs: { a: { 0: 1, 1: 2, 3: 4 } } } })).toThrow(
      /2, a value of "a", has no cost/,
    );
  });

  it('is read from XCSP3, with its tasks whole', () => {
    const { constraints } = readXcsp3(
      'm.xml',
      `<instance format="XCSP3" type="CSP"><variables><array id="x" size="[2]">-${TERA}..${TERA}</array></variables><constraints>
        <noOverlap><origins>x[]</origins><lengths>2 3</lengths></noOverlap>
        <cumulative><origins>x[]</origins><lengths>2 3</lengths><heights>1 1</heights><condition>(le,1)</condition></cumulative>
      </constraints></instance>`,
    );
    expect(constraints.map(({ type }) => type)).toEqual(['noOverlap', 'cumulative']);
  });
});

it('finds the values that meet a condition as trying each would', () => {
  const condition = (depth) =>
    depth > 0 && random.below(2)
      ? pick([
          `not(${condition(depth - 1)})`,
          `${pick(['and', 'or', 'imp'])}(${condition(depth - 1)},${condition(depth - 1)})`,
        ])
      : pick([
          `${pick(['lt', 'le', 'ge', 'gt', 'eq', 'ne'])}(mul(${between(-3, 3)},x),${between(-9, 9)})`,
          `in(x,set(${between(-6, 6)},${between(-6, 6)}))`,
        ]);
  for (let round = 0; round < 500; round++) {
    const text = condition(3);
    const term = parseTerm(text, (word) => [word === 'x' ? 0 : constant(Number(word))]);
    const domain = domainOf([
      [-6, between(-6, 3)],
      [between(-2, 6), 6],
    ]);
    const found = membersOf(meeting(term, 0, domain));
    expect(found, text).toEqual(membersOf(domain).filter((value) => evaluate(term, [value]) === 1));
  }
});

it('has the fewest and the most values of intervals', () => {
  for (let round = 0; round < 200; round++) {
    const lows = interval(0, 3).map(() => between(0, 4));
    const domains = lows.map((low) => intervalOf(low, low + random.below(3)));
    const counted = { vars: [0, 1, 2, 3], except: pick([[], [2], [1, 4]]) };
    const counts = product(domains.map(membersOf)).map(
      (row) => new Set(row.filter((v) => !counted.except.includes(v))).size,
    );
    const problem = { names: [], domains, constraints: [] };
    expect(leastValues(problem, counted)).toBe(Math.min(...counts));
    expect(mostValues(new Matchings(problem), counted)).toBe(Math.max(...counts));
  }
});

describe('tasks in JSON', () => {
  const tasks = { variables: { s: '0..2', t: '0..2', d: '-1..2', m: ['A', 'B'], k: ['B'] } };
  const both = { starts: ['s', 't'], durations: [2, 'd'] };
  const meet = ({ s, t, d }) => interval(0, 4).some((time) => s <= time && time < s + 2 && t <= time && time < t + d);

  it.each([
    [{ type: 'noOverlap', ...both, on: ['m', 'k'] }, (row) => row.m === 'A' || !meet(row)],
    [{ type: 'cumulative', ...both, demands: [1, 2], capacity: 2 }, (row) => !meet(row)],
  ])('%j has the solutions of its definition', async (constraint, holds) => {
    const { solutions } = await solve({ ...tasks, constraints: [constraint] }, { all: true });
    const rows = product([interval(0, 2), interval(0, 2), interval(-1, 2), ['A', 'B']]).map(([s, t, d, m]) => ({
      s,
      t,
      d,
      m,
      k: 'B',
    }));
    const texts = (list) => list.map((row) => JSON.stringify(row)).sort();
    expect(texts(solutions.map(({ assignment }) => assignment))).toEqual(texts(rows.filter(holds)));
  });

  it.each([
    [{ type: 'noOverlap', ...both, on: ['m'] }, /0.on: expected one for each of the 2 starts, found 1/],
    [{ type: 'noOverlap', starts: ['m'], durations: [1] }, /starts.0: "m" has string values/],
    [
      { type: 'cumulative', ...both, demands: [1, 'd'], capacity: 2 },
      /demands.1: a demand is never negative, and "d" may be -1/,
    ],
    [{ type: 'noOverlap', starts: ['s'], durations: [10 ** 15] }, /may pass ±10\^15/],
  ])('refuses %j', (constraint, message) => {
    expect(() => read({ ...tasks, constraints: [constraint] })).toThrow(message);
  });

  it('warns of a negative duration', () => {
    const warnings = [];
    read({ ...tasks, constraints: [{ type: 'noOverlap', starts: ['s'], durations: [-2] }] }, (text) =>
      warnings.push(text),
    );
    expect(warnings).toEqual(['constraints.0.durations.0: the duration is negative, so the task never runs']);
  });

  it('are explained in words', async () => {
    const constraints = [{ type: 'cumulative', starts: ['s', 't'], durations: [3, 3], demands: [1, 2], capacity: 2 }];
    const { explanation } = await solve({ ...tasks, constraints }, { explain: true });
    expect(explanation[1]).toContain('the demands of the tasks (s for 3 using 1, t for 3 using 2) never pass 2');
  });
});
