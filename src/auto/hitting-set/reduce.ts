/**
 * Reduces a hitting set to a fixpoint, by Weihe's rules and one for costs, and splits what is left into connected
 * components. Each rule keeps the optimum, though not every optimal solution. The sets are those of variables that
 * nothing else constrains, and a value that a constrained variable can take is `wanted`: it is never dropped.
 *
 * - a set with one value forces it;
 * - a set that contains another is hit whenever that one is, and goes;
 * - a value whose sets all hold one other value that costs no more can be swapped for it, and goes;
 * - so does a value that costs no less than the cheapest values of its sets together, and is not one of them.
 */
import { parameters } from '../../base/parameters.js';
import { has, listOf, type Lists, transposed } from '../../graph/lists.js';
import { type Hypergraph, hypergraphOf } from './hypergraph.js';

const P = parameters.kernel;

/** The sets or the values. The two rules of containment are one test, seen from either side. */
class Side {
  readonly alive: Uint8Array;
  /** How many of its list's items are alive. */
  readonly degrees: Int32Array;
  /** Those whose lists have shrunk since they were last looked at. */
  waiting: number[] = [];
  readonly #isWaiting: Uint8Array;
  other!: Side;
  work: number = 0;

  constructor(readonly lists: Lists) {
    const count = lists.starts.length - 1;
    this.alive = new Uint8Array(count).fill(1);
    this.#isWaiting = new Uint8Array(count).fill(1);
    this.degrees = new Int32Array(count);
    for (let i = 0; i < count; i++) {
      this.degrees[i] = lists.starts[i + 1] - lists.starts[i];
      this.waiting.push(i);
    }
  }

  remove(index: number): void {
    const { other, lists } = this;
    this.alive[index] = 0;
    for (let i = lists.starts[index]; i < lists.starts[index + 1]; i++) {
      const item = lists.items[i];
      other.degrees[item]--;
      if (other.alive[item] && !other.#isWaiting[item]) other.waiting.push(item);
      other.#isWaiting[item] = 1;
    }
  }

  drain(visit: (index: number) => void): void {
    const { waiting } = this;
    this.waiting = [];
    for (const index of waiting) {
      this.#isWaiting[index] = 0;
      if (this.alive[index]) visit(index);
    }
  }

  living(index: number): number[] {
    const { starts, items } = this.lists;
    const found: number[] = [];
    for (let i = starts[index]; i < starts[index + 1]; i++) if (this.other.alive[items[i]]) found.push(items[i]);
    this.work += starts[index + 1] - starts[index];
    return found;
  }

  /** The others whose lists hold all that is left of this one's; at most `most` of them, and none dearer. */
  containing(index: number, most: number, costs?: Float64Array): number[] {
    const { other, degrees } = this;
    const mine = this.living(index);
    const rarest = mine.reduce((a, b) => (other.degrees[b] < other.degrees[a] ? b : a));
    const { starts, items } = other.lists;
    const found: number[] = [];
    for (let i = starts[rarest]; i < starts[rarest + 1] && found.length < most; i++) {
      const candidate = items[i];
      let shared = 0;
      const eligible = candidate !== index && this.alive[candidate] && (!costs || costs[candidate] <= costs[index]);
      if (eligible && degrees[candidate] >= mine.length) {
        while (shared < mine.length && has(this.lists, candidate, mine[shared])) shared++;
      }
      if (shared === mine.length) found.push(candidate);
      this.work += 1 + shared;
    }
    return found;
  }
}

export interface Kernel {
  forced: number[];
  components: Hypergraph[];
  /** The sets that are connected to a wanted value, by their original values. They are in no component. */
  attached: number[][];
  /** The original of each component's values, end to end. */
  originals: number[];
  droppedSets: number;
  droppedValues: number;
}

export function reduce(members: Lists, costs: Float64Array, wanted: Uint8Array): Kernel {
  const sets = new Side(members);
  const values = new Side(transposed(members, costs.length));
  sets.other = values;
  values.other = sets;
  const kernel: Kernel = { forced: [], components: [], attached: [], originals: [], droppedSets: 0, droppedValues: 0 };
  const allowance = P.containmentWork + P.containmentPerItem * members.items.length;
  const affordable = (): boolean => sets.work + values.work < allowance;

  for (const value of overpriced(members, values.lists, costs)) {
    if (wanted[value]) continue;
    values.remove(value);
    kernel.droppedValues++;
  }
  while (sets.waiting.length + values.waiting.length > 0) {
    sets.drain((set) => {
      if (sets.degrees[set] === 1) {
        const [value] = sets.living(set);
        kernel.forced.push(value);
        for (const hit of values.living(value)) sets.remove(hit);
        values.remove(value);
      } else if (affordable()) {
        for (const larger of sets.containing(set, Infinity)) {
          sets.remove(larger);
          kernel.droppedSets++;
        }
      }
    });
    values.drain((value) => {
      const needless = values.degrees[value] === 0 || (affordable() && values.containing(value, 1, costs).length > 0);
      if (!needless || wanted[value]) return;
      values.remove(value);
      kernel.droppedValues++;
    });
  }
  kernel.attached = detach(sets, values, wanted);
  split(sets, values, costs, kernel);
  return kernel;
}

function overpriced(members: Lists, hits: Lists, costs: Float64Array): number[] {
  if (costs.every((cost) => cost === costs[0])) return [];
  const cheapest = members.starts
    .subarray(1)
    .map((_, set) => listOf(members, set).reduce((a, b) => (costs[b] < costs[a] ? b : a)));
  const needed = new Set(cheapest);
  const replacing = (value: number): number =>
    listOf(hits, value).reduce((total, set) => total + costs[cheapest[set]], 0);
  return [...costs.keys()].filter((value) => !needed.has(value) && replacing(value) <= costs[value]);
}

/** Takes out all that is connected to a wanted value, and returns its sets. */
function detach(sets: Side, values: Side, wanted: Uint8Array): number[][] {
  const reached = new Set<number>();
  for (let value = 0; value < wanted.length; value++) if (wanted[value] && values.alive[value]) reached.add(value);
  const attached: number[][] = [];
  for (const value of reached) {
    for (const set of values.living(value)) {
      sets.alive[set] = 0;
      attached.push(sets.living(set));
      for (const other of attached.at(-1)!) reached.add(other);
    }
  }
  for (const value of reached) values.alive[value] = 0;
  return attached;
}

/** Breadth first, so that values with near numbers are near in the graph. */
function split(sets: Side, values: Side, costs: Float64Array, { components, originals }: Kernel): void {
  const numbers = new Int32Array(values.alive.length).fill(-1);
  for (let root = 0; root < numbers.length; root++) {
    if (!values.alive[root] || numbers[root] >= 0) continue;
    const first = originals.length;
    originals.push(root);
    numbers[root] = 0;
    const starts = [0];
    const items: number[] = [];
    for (let next = first; next < originals.length; next++) {
      for (const set of values.living(originals[next])) {
        sets.alive[set] = 0;
        for (const value of sets.living(set)) {
          if (numbers[value] < 0) {
            numbers[value] = originals.length - first;
            originals.push(value);
          }
          items.push(numbers[value]);
        }
        starts.push(items.length);
      }
    }
    const ownCosts = Float64Array.from(originals.slice(first), (value) => costs[value]);
    components.push(hypergraphOf({ starts: Int32Array.from(starts), items: Int32Array.from(items) }, ownCosts));
  }
}
