// A sum is undefined wherever one of its parts is, even a part that counts for nothing.
import { expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { solve } from '../../../src/index.js';
import { interval, product } from '../../support/brute.js';
import { rounds } from '../../support/long.js';

const NAMES = ['x', 'y', 'T'];
const expression = (expr) => ({ type: 'expression', expr });

it('keeps a division by the total that is minimised', async () => {
  const variables = { x: [0, 3], T: '0..3' };
  const model = { variables, constraints: [expression('ge(T,x)')], minimize: { expr: 'add(T,mul(0,div(1,T)))' } };
  expect(await solve(model)).toMatchObject({ status: 'OPTIMUM', objective: 1 });
});

it('keeps a division in a row that could be a capacity', async () => {
  const model = {
    variables: { x: '0..2', y: '0..2' },
    constraints: [
      expression('le(add(eq(y,1),mul(0,div(x,y))),1)'),
      { type: 'binPacking', vars: ['x', 'y'], capacity: 2 },
    ],
    minimize: { nvalue: ['x', 'y'], costs: { y: { 0: 0, 1: 1, 2: 2 } } },
  };
  expect(await solve(model)).toMatchObject({ status: 'OPTIMUM', objective: 2 });
});

it.each([{}, { encoding: 'occs' }, { solver: 'highs' }])('agrees with brute force under %j', async (options) => {
  const random = new Random(17);
  const pick = (list) => list[random.below(list.length)];
  // Each is 0 where it is defined.
  const nothing = () => {
    const [a, b] = [options.solver ? 3 : pick([3, ...NAMES]), pick(NAMES)];
    const partial = pick([`div(${a},${b})`, `mod(${a},${b})`, `pow(${b},-1)`, `add(${b},div(1,${b}))`]);
    return [pick([`mul(0,${partial})`, `mul(${partial},2,0)`, `neg(mul(0,${partial}))`]), (s) => (s[b] ? 0 : NaN)];
  };
  const sums = [
    ['T', (s) => s.T],
    ['sub(x,T)', (s) => s.x - s.T],
    ['add(eq(x,1),eq(y,1))', (s) => (s.x === 1) + (s.y === 1)],
    ['sub(add(x,y),T)', (s) => s.x + s.y - s.T],
    ['add(x,mul(2,y))', (s) => s.x + 2 * s.y],
  ];
  const sum = () => {
    const [[a, valueA], [b, valueB]] = [pick(sums), random.below(2) ? nothing() : ['0', () => 0]];
    return [`add(${a},${b})`, (s) => valueA(s) + valueB(s)];
  };
  for (let round = 0; round < rounds(25, 400); round++) {
    const variables = { x: interval(0, pick([1, 2])), y: interval(0, pick([1, 2])), T: interval(0, 4) };
    const rows = interval(1, 1 + random.below(2)).map(() => [...sum(), pick(['le', 'eq']), random.below(2)]);
    const [expr, costOf] = sum();
    const costs = product(Object.values(variables))
      .map(([x, y, T]) => ({ x, y, T }))
      .filter((s) => rows.every(([, valueOf, op, limit]) => (op === 'le' ? valueOf(s) <= limit : valueOf(s) === limit)))
      .map(costOf)
      .filter((cost) => !Number.isNaN(cost));
    const constraints = rows.map(([text, , op, limit]) => expression(`${op}(${text},${limit})`));
    const model = { variables, constraints, minimize: { expr } };
    expect(await solve(model, options), JSON.stringify(model)).toMatchObject(
      costs.length === 0 ? { status: 'UNSATISFIABLE' } : { status: 'OPTIMUM', objective: Math.min(...costs) },
    );
  }
});
