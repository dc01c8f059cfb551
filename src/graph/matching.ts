/** Maximum bipartite matching, by augmenting paths (Kuhn). */

import { parameters } from '../base/parameters.js';

const P = parameters.graph;

export interface Matching {
  /** By position, the value of each that has one. */
  values: readonly (number | undefined)[];
  size: number;
}

/** From each position in turn, a breadth-first search for a path that ends at a free value. */
export function largestMatching(
  domains: readonly (readonly number[])[],
  excepted: ReadonlySet<number>,
): Matching | undefined {
  const owners = new Map<number, number>();
  const values: (number | undefined)[] = [];
  let work = 0;
  for (let start = 0; start < domains.length && work < P.matchingWork; start++) {
    const reachedFrom = new Map<number, number>();
    const queue = [start];
    let free: number | undefined;
    for (let i = 0; i < queue.length && free === undefined; i++) {
      for (const value of domains[queue[i]]) {
        work++;
        if (excepted.has(value) || reachedFrom.has(value)) continue;
        reachedFrom.set(value, queue[i]);
        if (!owners.has(value)) {
          free = value;
          break;
        }
        queue.push(owners.get(value)!);
      }
    }
    while (free !== undefined) {
      const taker = reachedFrom.get(free)!;
      const released = values[taker];
      owners.set(free, taker);
      values[taker] = free;
      free = released;
    }
  }
  return work < P.matchingWork ? { values, size: owners.size } : undefined;
}
