// Small integer programs of the kinds that lead floating-point solvers astray, with their optima by exhaustive search.
import { Random } from '../../src/base/random.js';
import { fixed, Program, sum, times } from '../../src/compile/lp/program.js';
import { interval } from './brute.js';

/** How many columns, and how many values each. */
const SHAPES = [
  [12, 2],
  [7, 4],
  [4, 12],
  [3, 35],
];

function leastCost(widths, rows, costs) {
  const point = widths.map(() => 0);
  const dot = (weights) => weights.reduce((total, weight, i) => total + weight * point[i], 0);
  const holds = ({ weights, relation, limit }) =>
    relation === '=' ? dot(weights) === limit : relation === '<=' ? dot(weights) <= limit : dot(weights) >= limit;
  let least = Infinity;
  for (;;) {
    if (dot(costs) < least && rows.every(holds)) least = dot(costs);
    let i = 0;
    while (i < point.length && ++point[i] === widths[i]) point[i++] = 0;
    if (i === point.length) return least;
  }
}

/** No number passes its entry of `largest`, and many come close: a `coefficient`, a `cost`, or a column's `value`. */
export function hardProgram(seed, largest) {
  const random = new Random(seed);
  const pick = (list) => list[random.below(list.length)];
  const signed = (number) => pick([number, number, -number]) + 0;
  // Nearly equal; cents beside a price that forbids; of every size; sparse.
  const numbers = (most, count) => {
    const make = pick([
      () => signed(most - random.below(Math.min(most, 12))),
      () => (random.below(4) === 0 ? most - random.below(most >> 1) : random.below(Math.min(most, 20))),
      () => signed(Math.floor(most ** random.next())),
      () => (random.below(2) === 0 ? 0 : signed(1 + random.below(most))),
    ]);
    return interval(1, count).map(make);
  };
  const [count, width] = pick(SHAPES);
  const widths = interval(1, count).map(() => width);
  // A column that is wide on paper, as a total is, but that rows hold to a few values far from 0.
  const origins = widths.map(() => (random.below(6) === 0 ? random.below(Math.max(largest.value - width, 1)) : 0));
  const planted = widths.map(() => random.below(width));
  const rows = interval(1, 1 + random.below(5)).map(() => {
    const weights = numbers(pick([largest.coefficient, largest.coefficient, 5]), count);
    const relation = pick(['=', '<=', '<=', '>=']);
    const slack = pick([0, 0, 0, -1, 1, random.below(largest.coefficient)]) * (relation === '>=' ? -1 : 1);
    const limit = weights.reduce((total, weight, i) => total + weight * planted[i], 0);
    return { weights, relation, limit: limit + (relation === '=' && random.below(8) > 0 ? 0 : slack) };
  });
  const costs = numbers(largest.cost, count);

  const program = new Program(Infinity);
  const columns = origins.map((origin, i) => {
    const column = program.column(`x${i}`, 0, origin > 0 ? largest.value : width - 1);
    if (origin > 0) {
      program.require(column, '>=', fixed(origin));
      program.require(column, '<=', fixed(origin + width - 1));
    }
    return sum([column, fixed(-origin)]);
  });
  const linear = (weights) => sum(weights.flatMap((weight, i) => (weight === 0 ? [] : [times(weight, columns[i])])));
  for (const { weights, relation, limit } of rows) program.require(linear(weights), relation, fixed(limit));
  const steps = linear(costs);
  const [least, most] = program.rangeOf(steps);
  const reach = most - least + Math.abs(steps.constant);
  program.objective = { sense: 'minimize', steps, reach, origin: 0, unit: 1, scale: 1 };
  return { program, optimum: leastCost(widths, rows, costs) };
}
