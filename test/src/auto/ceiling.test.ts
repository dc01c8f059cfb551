import { expect, it } from 'vitest';
import { goalOf } from '../../../src/auto/detect/goal.js';
import { presolve } from '../../../src/presolve/presolve.js';
import { solve } from '../../../src/index.js';
import { validate } from '../../../src/model/validate.js';

const PRICES = [
  [7, 3, 9],
  [4, 8, 2],
  [6, 5, 11],
];

/** Three items from different shops. By trying all six ways, the cheapest is 3 + 2 + 6, and the dearest are 7 + 8 + 11 and 9 + 8 + 6. */
const basket = (ceiling, sense) => ({
  variables: {
    ...Object.fromEntries(
      PRICES.flatMap((prices, i) => [
        [`x${i}`, '0..2'],
        [`p${i}`, prices],
      ]),
    ),
    total: `0..${ceiling}`,
  },
  constraints: [
    { type: 'allDifferent', vars: ['x0', 'x1', 'x2'] },
    ...PRICES.map((prices, i) => ({
      type: 'table',
      vars: [`x${i}`, `p${i}`],
      supports: prices.map((price, shop) => [shop, price]),
    })),
    { type: 'expression', expr: 'eq(total,add(p0,p1,p2))' },
  ],
  [sense]: 'total',
});

const goalFor = (model) => goalOf(presolve(validate(model, String)).problem);

it("takes a minimised total's domain as the most that may be paid", async () => {
  const { problem, most } = goalFor(basket(20, 'minimize'));
  expect([problem.constraints.map(({ type }) => type), most]).toEqual([['allDifferent'], 20]);
  expect(await solve(basket(11, 'minimize'))).toMatchObject({ status: 'OPTIMUM', objective: 11 });
  expect(await solve(basket(10, 'minimize'))).toMatchObject({ status: 'UNSATISFIABLE' });
});

it('keeps it as a constraint where the total is maximised', async () => {
  expect(goalFor(basket(25, 'maximize')).most).toBe(Infinity);
  expect(await solve(basket(25, 'maximize'))).toMatchObject({ status: 'OPTIMUM', objective: 23 });
});
