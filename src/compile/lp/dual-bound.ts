/**
 * A bound from any multipliers of a program's rows, after Neumaier and Shcherbina (Mathematical Programming, 2004). For
 * rows A·x ≥ b and y ≥ 0, every solution has c·x ≥ y·b + (c − y·A)·x, and the last term is least at an end of each column's
 * range. So wrong multipliers only weaken the bound. They round outwards; here the multipliers are rounded to binary
 * fractions first, and since all of a program's numbers are integers, the sum is then exact and needs no margin.
 */
import type { Linear, Program } from './program.js';

/** Rounding a multiplier to this many binary places costs far less than a step, even on a column that is 10^15 wide. */
const PLACES = 80;

/** No solution has a lower `cost`, in which no column occurs twice. */
export function dualBound(program: Program, cost: Linear, multipliers: ArrayLike<number>): bigint {
  const { columns, starts, indexes, weights, relations, limits } = program;
  const reduced = columns.map(() => 0n);
  for (const [column, weight] of cost.terms) reduced[column] = BigInt(weight) << BigInt(PLACES);
  let total = 0n;
  relations.forEach((relation, row) => {
    const scaled = Math.round(multipliers[row] * 2 ** PLACES);
    if (!Number.isFinite(scaled) || scaled === 0 || relation === (scaled > 0 ? '<=' : '>=')) return;
    const multiplier = BigInt(scaled);
    total += multiplier * BigInt(limits[row]);
    for (let i = starts[row]; i < starts[row + 1]; i++) reduced[indexes[i]] -= multiplier * BigInt(weights[i]);
  });
  columns.forEach(
    ({ lower, upper }, column) => (total += reduced[column] * BigInt(reduced[column] > 0n ? lower : upper)),
  );
  // Costs are integers, so the bound is rounded up. A shift rounds down.
  return BigInt(cost.constant) - (-total >> BigInt(PLACES));
}
