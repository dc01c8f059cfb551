// What HiGHS may prove. HIGHS_PROGRAMS sets how many programs the comparison with brute force tries.
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { dualBound } from '../../../src/compile/lp/dual-bound.js';
import { merged } from '../../../src/compile/lp/program.js';
import { solve } from '../../../src/index.js';
import { isTested, loadHighs, linearBound, runMip, TESTED } from '../../../src/solvers/highs.js';
import { interval, product } from '../../support/brute.js';
import { rounds } from '../../support/long.js';
import { hardProgram } from '../../support/programs.js';

const PROGRAMS = Number(process.env.HIGHS_PROGRAMS ?? rounds(40, 3000));

function boundOf(highs, program, seed = 1) {
  let lower = -Infinity;
  runMip(highs, program, {
    seed,
    solution() {},
    bound: (cost) => (lower = Math.max(lower, cost)),
    progress: () => false,
  });
  return lower;
}

it('bounds a program in the tested range by just what brute force finds', { timeout: 0 }, async () => {
  const highs = await loadHighs();
  let tested = 0;
  for (let seed = 1; seed <= PROGRAMS; seed++) {
    const { program, optimum } = hardProgram(seed, TESTED);
    if (!isTested(program)) continue;
    tested++;
    expect(boundOf(highs, program, seed) + 0, `seed ${seed}`).toBe(optimum + 0);
  }
  expect(tested).toBeGreaterThan(PROGRAMS / 2);
});

it.each(['coefficient', 'cost', 'value'])(
  "takes only the relaxation's bound for a program with a far larger %s",
  async (what) => {
    const highs = await loadHighs();
    const programs = interval(1, 12).map((seed) => hardProgram(seed, { ...TESTED, [what]: 10 * TESTED[what] }).program);
    const outside = programs.filter((program) => !isTested(program));
    expect(outside.length).toBeGreaterThan(3);
    for (const program of outside) expect(boundOf(highs, program)).toBe(linearBound(highs, program, () => false));
  },
);

const FAR = [
  TESTED,
  { coefficient: 5e6, cost: 1e9, value: 1000 },
  { coefficient: 1e9, cost: 1e11, value: 40 },
  { coefficient: 1e4, cost: 1e5, value: 1e9 },
];

it.each(FAR)('bounds the relaxation by no more than brute force finds, up to %j', { timeout: 0 }, async (largest) => {
  const highs = await loadHighs();
  const reached = { optimum: 0, infeasible: 0 };
  for (let seed = 1; seed <= PROGRAMS; seed++) {
    const { program, optimum } = hardProgram(seed, largest);
    const bound = linearBound(highs, program, () => false);
    expect(bound, `seed ${seed}`).toBeLessThanOrEqual(optimum);
    if (bound === optimum) reached[bound < Infinity ? 'optimum' : 'infeasible']++;
    // Stopped at once, and with multipliers that are nonsense.
    expect(
      linearBound(highs, program, () => true),
      `seed ${seed}`,
    ).toBeLessThanOrEqual(optimum);
    const random = new Random(seed);
    const noise = program.limits.map(() => [NaN, Infinity, 1e300, 0][random.below(12)] ?? random.next() - 0.5);
    expect(Number(dualBound(program, merged(program.objective.steps), noise))).toBeLessThanOrEqual(optimum);
  }
  // A bound that never reaches the optimum could be one too high and pass.
  expect(reached.optimum).toBeGreaterThan(0);
  if (PROGRAMS >= 1000) expect(reached.infeasible).toBeGreaterThan(0);
});

it.each([
  ['false-unsat', {}, -577],
  ['false-unsat-small', { solver: 'highs' }, -577],
  ['dear-and-cheap', {}, 1.66],
  ['dear-and-cheap-error', {}, 1.55],
  ['dear-and-cheap-small', { solver: 'highs' }, 0.68],
])('gives %s its optimum under %j', async (name, options, objective) => {
  const warnings = [];
  const file = join(import.meta.dirname, '../../fixtures/highs', `${name}.json`);
  const result = await solve(file, { ...options, threads: 1, onWarning: (warning) => warnings.push(warning) });
  expect(result).toMatchObject({ status: 'OPTIMUM', objective });
  // On dear-and-cheap-small the relaxation's bound is the proof.
  expect(warnings.some((warning) => /default solver took over/.test(warning))).toBe(name === 'false-unsat-small');
});

it('finds the cheapest order where cents stand beside prices that forbid', async () => {
  const random = new Random(3);
  const [items, shops] = [[...'abcd'], interval(1, 4)];
  const byShop = (amount) => Object.fromEntries(shops.map((shop) => [shop, amount()]));
  const inMoney = (table) => Object.fromEntries(Object.entries(table).map(([shop, cents]) => [shop, cents / 100]));
  for (let round = 0; round < rounds(5, 150); round++) {
    const dear = 10 ** (2 + random.below(9));
    const fees = byShop(() => random.below(20));
    const prices = items.map(() =>
      byShop(() => random.below(20) + (random.below(4) ? 0 : dear * (1 + random.below(5)))),
    );
    const sizes = items.map(() => 500 + random.below(3000));
    const fits = (order) =>
      shops.every((shop) => sizes.reduce((sum, size, i) => sum + size * (order[i] === shop), 0) <= 6302);
    const centsOf = (order) =>
      [...order.map((shop, i) => prices[i][shop]), ...[...new Set(order)].map((shop) => fees[shop])].reduce(
        (a, b) => a + b,
      );
    const model = {
      variables: Object.fromEntries(items.map((item) => [item, shops])),
      constraints: [{ type: 'binPacking', vars: items, sizes, capacity: 6302 }],
      minimize: {
        nvalue: items,
        weights: inMoney(fees),
        costs: Object.fromEntries(items.map((item, i) => [item, inMoney(prices[i])])),
      },
    };
    const objective =
      Math.min(
        ...product(items.map(() => shops))
          .filter(fits)
          .map(centsOf),
      ) / 100;
    expect(await solve(model, { solver: 'highs' }), JSON.stringify(model)).toMatchObject({
      status: 'OPTIMUM',
      objective,
    });
  }
});
