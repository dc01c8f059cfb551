/**
 * Where the options are all alike, as servers are, a solution is a choice of ways to fill one. If there are few such
 * patterns, choosing them is a hitting set: each item must be in a chosen pattern. Its linear relaxation (Gilmore and
 * Gomory's) is nearly always exact, and it has none of the options' symmetry.
 *
 * Only patterns that nothing more fits into are needed, and only those that waste no more than a solution better than
 * the best can afford in all.
 */
import { parameters } from '../../base/parameters.js';
import { listOf } from '../../graph/lists.js';
import { IDLE, type Task } from '../../optimise/task.js';
import { coverByColumns } from '../hitting-set/columns.js';
import type { Part } from '../schedule/board.js';
import type { Tools } from '../schedule/portfolio.js';
import type { Allocation } from './allocation.js';

const P = parameters.allocation;

const STEPS_A_MICROSECOND = 100;

/** Every option has the same fee, capacities and offers, one for each item, and nothing else has a cost. */
export function optionsAreAlike({ items, options, optionOf, prices, fees, resources, quota }: Allocation): boolean {
  return (
    resources.length > 0 &&
    !quota &&
    optionOf.length === items * options &&
    fees.every((fee) => fee === 1) &&
    prices.every((price) => price === 0) &&
    resources.every(
      ({ sizes, capacities }) =>
        capacities.every((capacity) => capacity === capacities[0]) &&
        sizes.every((size, offer) => size === sizes[offer % items]),
    )
  );
}

/** Undefined if there are too many. The first option's offers have the items' own numbers. */
function patternsOf(
  { items, resources, apart }: Allocation,
  waste: number,
  effort: { steps: number },
): number[][] | undefined {
  const { sizes } = resources[0];
  const order = Array.from({ length: items }, (_, item) => item).sort((a, b) => sizes[b] - sizes[a]);
  const rooms = resources.map(({ capacities }) => capacities[0]);
  const blocked = new Int32Array(items);
  const fits = (item: number): boolean =>
    blocked[item] === 0 && resources.every((resource, r) => resource.sizes[item] <= rooms[r]);
  const change = (item: number, sign: number): void => {
    blocked[item] += sign;
    for (const other of listOf(apart, item)) blocked[other] += sign;
    resources.forEach((resource, r) => (rooms[r] -= sign * resource.sizes[item]));
  };
  const patterns: number[][] = [];
  const pattern: number[] = [];
  const extend = (first: number): boolean => {
    effort.steps += 2 * (items - first) + 20;
    let full = true;
    for (let i = first; i < items; i++) {
      if (!fits(order[i])) continue;
      full = false;
      pattern.push(order[i]);
      change(order[i], 1);
      if (!extend(i + 1)) return false;
      change(pattern.pop()!, -1);
    }
    if (full && rooms[0] <= waste && order.findLast(fits) === undefined) patterns.push([...pattern]);
    return patterns.length <= P.mostPatterns && effort.steps <= P.patternSteps;
  };
  return extend(0) ? patterns : undefined;
}

export function* coverByPatterns(allocation: Allocation, part: Part, tools: Tools): Task {
  const { items, options, resources } = allocation;
  const { sizes, capacities } = resources[0];
  const total = sizes.subarray(0, items).reduce((sum, size) => sum + size, 0);
  while (!part.settled()) {
    const upper = part.upper();
    const tooMany = Math.min(upper, options + 1);
    const effort = { steps: 0 };
    const patterns = patternsOf(allocation, (tooMany - 1) * capacities[0] - total, effort);
    yield effort.steps / STEPS_A_MICROSECOND;
    if (effort.steps > P.patternSteps) return;
    if (!patterns) {
      // A better solution leaves less to waste.
      while (part.upper() === upper) yield IDLE;
      continue;
    }
    const limit = (): number => Math.min(part.upper(), tooMany);
    const groups: Part = {
      ...part,
      upper: limit,
      settled: () => part.lower() >= limit(),
      raise: (bound) => part.raise(bound < tooMany ? bound : upper),
      offer: (cost, chosen) =>
        part.offer(
          cost,
          Int32Array.from(chosen, (option, item) => option * items + item),
        ),
    };
    yield* coverByColumns(patterns, items, groups, tools);
    if (groups.settled()) return groups.raise(part.lower());
  }
}
