/**
 * Large neighbourhood search on an allocation. The items of a few options that serve one another's items are set free,
 * a few unused options are let in, and all else stays as in the best solution.
 */
import { parameters } from '../../base/parameters.js';
import type { Random } from '../../base/random.js';
import { listOf } from '../../graph/lists.js';
import type { Task } from '../../optimise/task.js';
import { Neighbourhoods } from '../../optimise/neighbourhoods.js';
import type { Part } from '../schedule/board.js';
import type { Allocation, Rule } from './allocation.js';
import { wholeRegion } from './region.js';
import { Tree } from './tree.js';

const P = parameters.allocation;

/** Up to `wanted` options in use, reached from a random item by cheap offers, and the unused ones met on the way. */
function optionsNear(allocation: Allocation, taken: Int32Array, wanted: number, random: Random): Set<number> {
  const { items, offersOf, optionOf, prices } = allocation;
  const members = new Map<number, number[]>();
  taken.forEach((offer, item) => members.get(optionOf[offer])?.push(item) ?? members.set(optionOf[offer], [item]));
  const chosen = new Set<number>();
  const reached = [random.below(items)];
  for (let used = 0, tries = 0; used < wanted && tries < 20 * wanted; tries++) {
    // Where no offer leads anywhere new, the part starts again somewhere else.
    const item = tries % 10 === 9 ? random.below(items) : reached[random.below(reached.length)];
    const fresh = [...listOf(offersOf, item)].filter((offer) => !chosen.has(optionOf[offer]));
    if (fresh.length === 0) continue;
    fresh.sort((a, b) => prices[a] - prices[b]);
    const option = optionOf[fresh[Math.floor(fresh.length * random.next() ** 4)]];
    chosen.add(option);
    for (const member of members.get(option) ?? []) reached.push(member);
    used += Number(members.has(option));
  }
  return chosen;
}

/** The part has a solution. */
export function* searchNeighbourhoods(
  allocation: Allocation,
  rules: readonly Rule[],
  part: Part,
  random: Random,
): Task {
  const { offers, optionOf, options } = allocation;
  const tree = new Tree(allocation, rules, part, random);
  const multipliers = tree.firstMultipliers();
  const whole = wholeRegion(allocation);
  for (const work of tree.search(wholeRegion(allocation), multipliers, undefined, () => {})) {
    yield work;
    if (tree.nodes > 1) break;
  }
  yield* new Neighbourhoods({ first: 2, least: 2, most: options }, function* (wanted) {
    const taken = Int32Array.from(part.incumbent());
    const chosen = optionsNear(allocation, taken, Math.round(wanted), random);
    const inUse = new Uint8Array(options);
    for (const offer of taken) inUse[optionOf[offer]] = 1;
    const allowed = whole.offers.filter((offer) => {
      const own = taken[offers.items[offer]];
      return offer === own || (chosen.has(optionOf[own]) && (inUse[optionOf[offer]] || chosen.has(optionOf[offer])));
    });
    const last = tree.nodes + P.neighbourhoodNodes;
    for (const work of tree.search(
      { offers: allowed, opened: whole.opened.slice() },
      multipliers.slice(),
      P.neighbourhoodSteps,
      () => {},
    )) {
      yield work;
      if (tree.nodes > last) break;
    }
    yield 50 + optionOf.length / 20;
    return tree.nodes <= last;
  }).search();
}
