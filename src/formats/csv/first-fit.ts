/** How many values are enough, where they are all alike: as many as placing each item on the first that fits takes. */
import { LIMITS, within } from '../../base/limits.js';
import { range } from '../../model/problem.js';
import type { Group } from './facts.js';

interface Taken {
  values: Set<number>;
  firstFree: number;
}

interface Limit {
  sizes: readonly number[];
  capacity: number;
}

/** An item larger than the capacity gets a value to itself; the search then proves that there is no solution. */
export function valuesNeeded(count: number, limits: readonly Limit[], groups: readonly Group[]): number {
  const all = range(0, count - 1);
  const takenOf = all.map((): Taken[] => []);
  const rivals = all.map(() => 0);
  for (const { items } of groups) {
    const taken = { values: new Set<number>(), firstFree: 0 };
    for (const item of items) {
      takenOf[item].push(taken);
      rivals[item] += items.length - 1;
    }
  }
  const bulks = all.map((item) => Math.max(0, ...limits.map(({ sizes, capacity }) => sizes[item] / (capacity || 1))));
  const loads: number[][] = [];
  for (const item of all.toSorted((a, b) => bulks[b] - bulks[a] || rivals[b] - rivals[a])) {
    const fits = (value: number): boolean =>
      limits.every(({ sizes, capacity }, i) => loads[value][i] + sizes[item] <= capacity) &&
      !takenOf[item].some(({ values }) => values.has(value));
    let value = takenOf[item].reduce((first, { firstFree }) => Math.max(first, firstFree), 0);
    while (value < loads.length && !fits(value)) value++;
    if (value === loads.length) {
      loads.push(limits.map(() => 0));
      within(loads.length * count, LIMITS.totalValues, 'or more values in all domains');
    }
    limits.forEach(({ sizes }, i) => (loads[value][i] += sizes[item]));
    for (const taken of takenOf[item]) {
      taken.values.add(value);
      while (taken.values.has(taken.firstFree)) taken.firstFree++;
    }
  }
  return loads.length;
}
