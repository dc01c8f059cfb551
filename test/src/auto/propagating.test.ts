import { expect, it } from 'vitest';
import { Board } from '../../../src/auto/schedule/board.js';
import { hasHallIntervals, propagating } from '../../../src/auto/general/propagating.js';
import { solve } from '../../../src/index.js';
import { violation } from '../../../src/model/checker.js';
import { golomb } from '../../../src/problems/golomb.js';
import { spread } from '../../../src/problems/jobs.js';
import { rounds } from '../../support/long.js';

const dataOf = (problem, most = Infinity) => ({
  kind: 'general',
  problem,
  settings: { encoding: 'auto', maxClauses: 1e6 },
  most,
  clausal: true,
});

function alone(problem, most) {
  const part = Board.create([{ size: problem.names.length, lower: -100 }]).part(0);
  const task = propagating(dataOf(problem, most), part);
  while (!part.settled() && part.lower() <= (most ?? Infinity)) task.next();
  return part;
}

it('proves the optimum of occs on CaDiCaL by the lazy pyramid alone', async () => {
  for (let seed = 1; seed <= rounds(3, 30); seed++) {
    const { objective } = await solve(`spread:16:${seed}`, { encoding: 'occs' });
    const part = alone(spread(16, seed));
    expect([part.lower(), part.upper()]).toEqual([-objective, -objective]);
    expect(violation(spread(16, seed), part.incumbent())).toBeUndefined();
  }
});

it('finds the shortest ruler of 7 marks, 25, and none within 24', () => {
  expect(alone(golomb(7)).upper()).toBe(25);
  const part = alone(golomb(7), 24);
  expect([part.lower(), part.upper()]).toEqual([25, Infinity]);
});

it('leaves a few variables to clauses', () => {
  expect([14, 15].map((jobs) => hasHallIntervals(dataOf(spread(jobs, 1))))).toEqual([false, true]);
});
