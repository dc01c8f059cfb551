// if, min, max, abs and dist in linear programs, and intervals too wide to list.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { compileLp } from '../../../src/compile/lp/compile.js';
import { lpText } from '../../../src/compile/lp/text.js';
import { decode, encode } from '../../../src/index.js';
import { violation } from '../../../src/model/checker.js';
import { intervalOf } from '../../../src/model/domain.js';
import { evaluate } from '../../../src/model/evaluate.js';
import { validate } from '../../../src/model/validate.js';
import { loadHighs, runMip } from '../../../src/solvers/highs.js';
import { interval, product } from '../../support/brute.js';
import { installed, scratch } from '../../support/cli.js';
import { rounds } from '../../support/long.js';

const { path, write } = scratch();
const settings = { encoding: 'auto', maxClauses: 1e6 } as never;

function piecewiseCase(seed: number) {
  const random = new Random(seed);
  const pick = (list) => list[random.below(list.length)];
  const name = () => pick(['a', 'b', 'c', 'd']);
  const leaf = () => pick([name(), `mul(${pick([-2, 2, 3])},${name()})`, `sub(${name()},${name()})`, pick([-2, 0, 4])]);
  const condition = (depth) => `${pick(['le', 'gt', 'eq', 'ne'])}(${term(depth)},${leaf()})`;
  const term = (depth) =>
    depth === 0
      ? leaf()
      : pick([
          () => `${pick(['min', 'max', 'dist', 'sub'])}(${term(depth - 1)},${term(depth - 1)})`,
          () => `${pick(['min', 'max'])}(${leaf()},${leaf()},${term(depth - 1)})`,
          () => `abs(${term(depth - 1)})`,
          () => `if(${condition(depth - 1)},${term(depth - 1)},${leaf()})`,
          () => `if(${condition(depth - 1)},${pick([-6, 3])},${pick([0, 3, 9])})`,
        ])();
  const variables = { a: interval(-2, 2), b: [0, 2, 4], c: interval(1, 3), d: [-3, 0, 1] };
  const sense = pick(['minimize', 'maximize']);
  const model = {
    variables,
    constraints: [{ type: 'expression', expr: pick([condition(2), `or(${condition(1)},${condition(1)})`]) }],
    [sense]: { expr: `sub(${term(2)},${term(1)})` },
  };
  return withAnswers(model);
}

/** Shops with a fee, and on each one's total a discount, a surcharge or a least order. */
function shopCase(seed: number) {
  const random = new Random(seed);
  const pick = (list) => list[random.below(list.length)];
  const [items, shops] = [['a', 'b', 'c', 'd'], interval(1, 3)];
  const total = (shop) => `add(${items.map((item) => `mul(${random.below(10) - 1},eq(${item},${shop}))`)})`;
  const reaches = (shop) => `${pick(['ge', 'ge', 'gt', 'le', 'eq'])}(${total(shop)},${random.below(14) - 1})`;
  const extra = (shop) =>
    pick([
      `if(${reaches(shop)},${pick([-7, 4])},0)`,
      `mul(${pick([2, -1])},max(${pick([0, 1, -3])},sub(${total(shop)},6)))`,
    ]);
  const weights = Object.fromEntries(shops.map((shop) => [shop, random.below(12)]));
  return withAnswers({
    variables: Object.fromEntries(items.map((item) => [item, shops])),
    constraints: [{ type: 'expression', expr: `or(eq(${total(1)},0),${reaches(pick(shops))})` }],
    [pick(['minimize', 'minimize', 'maximize'])]: { nvalue: items, weights, expr: `add(${shops.map(extra)})` },
  });
}

function withAnswers(model) {
  const problem = validate(model, String);
  const sign = 'minimize' in model ? 1 : -1;
  const costOf = (values) => sign * evaluate(problem.objective!.term, values) + 0;
  const solutions = product(Object.values(model.variables)).filter((values) => !violation(problem, values));
  return { model, problem, sign, costOf, solutions, optimum: Math.min(...solutions.map(costOf)) };
}

async function solved(problem, purpose) {
  const { program, ints } = compileLp(problem, settings, purpose);
  let [lower, values] = [-Infinity, undefined];
  runMip(await loadHighs(), program, {
    seed: 1,
    solution: (columns) => void (values = ints.map((x) => x.valueIn(columns))),
    bound: (cost) => void (lower = cost + 0),
    progress: () => false,
  });
  return { program, lower, values };
}

it.each([piecewiseCase, shopCase])(
  'has the optimum of brute force, and a point for each solution: %#',
  async (make) => {
    for (const seed of interval(1, rounds(25, 600))) {
      const { problem, sign, costOf, solutions, optimum } = make(seed);
      const { program, lower, values } = await solved(problem, 'solve');
      expect([lower, values ? costOf(values) : Infinity], `seed ${seed}`).toEqual([optimum, optimum]);
      if (values) expect(violation(problem, values), `seed ${seed}`).toBeUndefined();
      const { starts, indexes, weights, relations, limits, objective } = program;
      for (const solution of solutions) {
        const columns = program.columnsFor(solution);
        const meets = (relation, row) => {
          let excess = -limits[row];
          for (let i = starts[row]; i < starts[row + 1]; i++) excess += weights[i] * columns[indexes[i]];
          return { '<=': excess <= 0, '>=': excess >= 0, '=': excess === 0 }[relation];
        };
        const steps = objective.steps.terms.reduce(
          (sum, [j, cost]) => sum + cost * columns[j],
          objective.steps.constant,
        );
        const inRange = program.columns.every(({ lower, upper }, j) => lower <= columns[j] && columns[j] <= upper);
        const cost = sign * (objective.origin + objective.unit * steps) + 0;
        expect([relations.every(meets), inRange, cost], `seed ${seed}`).toEqual([true, true, costOf(solution)]);
      }
    }
  },
);

it.skipIf(!installed('glpsol'))('is exported, solved by glpsol and decoded', async () => {
  for (const seed of interval(1, rounds(4, 60))) {
    const { model, costOf, optimum } = piecewiseCase(seed);
    await encode(model, { format: 'lp', output: path('piecewise.lp') });
    spawnSync('glpsol', ['--lp', path('piecewise.lp'), '-w', path('piecewise.sol')]);
    const { assignment } = await decode(path('piecewise.lp'), path('piecewise.sol'));
    expect(assignment ? costOf(Object.values(assignment)) : Infinity, `seed ${seed}`).toBe(optimum);
  }
});

/** Two times, 40 or more apart, that should both be near 500 after the origin. */
function wide(origin: number, reach: number, more: string[] = []) {
  const constraints = ['ge(sub(y,x),40)', ...more].map((expr) => ({ type: 'expression', expr }));
  const minimize = { expr: `max(dist(x,${origin + 500}),dist(y,${origin + 500}))` };
  const problem = validate({ variables: { x: [0, 1], y: [0, 1] }, constraints, minimize }, String);
  const domain = intervalOf(origin - reach, origin + reach);
  return { ...problem, domains: [domain, domain] };
}

it.each([
  [0, 50_000, 'solve'],
  [1.7e12, 1e8, 'solve'],
  [1.7e12, 1e8, 'export'],
  [0, 4e14, 'relax'],
])('keeps an interval around %d of reach %d as one column, to %s', async (origin, reach, purpose) => {
  const problem = wide(origin, reach);
  const { program, lower, values } = await solved(problem, purpose);
  expect([program.columns.length < 20, problem.domains[0].values]).toEqual([true, undefined]);
  expect([lower, values]).toEqual([20, [origin + 480, origin + 520]]);
});

it('relaxes away what would list a wide interval, or has too large a coefficient', async () => {
  const { lower } = await solved(wide(0, 4e14, ['eq(mod(x,7),3)', 'or(le(x,5),ge(x,490))']), 'relax');
  expect(lower).toBe(20);
});

it.skipIf(!installed('glpsol'))('decodes an interval that is too wide to list', async () => {
  const problem = wide(1.7e12, 1e6);
  write('wide.lp', [...lpText(problem, compileLp(problem, settings).program, false)].join(''));
  expect(readFileSync(path('wide.lp')).length).toBeLessThan(2000);
  spawnSync('glpsol', ['--lp', path('wide.lp'), '-w', path('wide.sol')]);
  expect((await decode(path('wide.lp'), path('wide.sol'))).assignment).toEqual({ x: 1.7e12 + 480, y: 1.7e12 + 520 });
});
