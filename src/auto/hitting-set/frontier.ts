/**
 * The optimum of a narrow hitting set, such as a grid's, by dynamic programming over a frontier. The values are decided
 * in one order. A set is on the frontier from its first value to its last, and a state says which sets on the frontier
 * are still to be hit. States that cannot beat the best cover are dropped. If one is left at the end, its trail gives
 * the cover.
 */
import { parameters } from '../../base/parameters.js';
import { listOf, sizeOf } from '../../graph/lists.js';
import type { Task } from '../../optimise/task.js';
import type { Part } from '../schedule/board.js';
import { costOfCover, type Hypergraph, roundingMargin } from './hypergraph.js';
import { PrimalDual } from './primal-dual.js';

const P = parameters.frontier;

/** In microseconds. */
const CHARGE = { perValueOrdered: 20, perTurn: 100, statesPerMicrosecond: 30 } as const;
/**
 * A trail is a state's index in the last layer whose trails were put by, followed by one bit for each decision since. With
 * so many decisions it fits a double.
 */
const TRAIL_BITS = 30;
/** A state is two words. */
const STATE_BITS = 64;

/** Next comes the value that widens the frontier least. `cost` is Infinity if it gets too wide. */
function orderFrom({ values, sets, members, hits }: Hypergraph, root: number): { order: number[]; cost: number } {
  const undecided = new Int32Array(sets).map((_, set) => sizeOf(members, set));
  const change = (set: number): number =>
    Number(undecided[set] === sizeOf(members, set)) - Number(undecided[set] === 1);
  const growth = (v: number): number => listOf(hits, v).reduce((total, set) => total + change(set), 0);
  const reached = new Uint8Array(values);
  const order: number[] = [];
  let frontier = 0;
  let cost = 0;
  reached[root] = 1;
  const near = [root];
  while (near.length > 0) {
    const growths = near.map(growth);
    const [v] = near.splice(growths.indexOf(Math.min(...growths)), 1);
    frontier += growth(v);
    if (frontier > P.widest) return { order, cost: Infinity };
    cost += P.statesPerSet ** frontier;
    order.push(v);
    for (const set of listOf(hits, v)) {
      undecided[set]--;
      for (const other of listOf(members, set)) {
        if (!reached[other]) near.push(other);
        reached[other] = 1;
      }
    }
  }
  return { order, cost };
}

/** A hash table from a state's 64 bits to its least bound: the cost of the values taken, plus the multipliers of all sets not yet hit. */
class Layer {
  size: number = 0;
  low: Int32Array = new Int32Array(0);
  high: Int32Array = new Int32Array(0);
  bounds: Float64Array = new Float64Array(0);
  trails: Float64Array = new Float64Array(0);
  #table: Int32Array = new Int32Array(0);
  #shift: number = 0;

  /** Empties it, with room for `capacity` states. Fresh memory is dear, so it grows in large steps. */
  reset(capacity: number): this {
    this.size = 0;
    this.#shift = Math.clz32(capacity);
    const cells = 2 ** (32 - this.#shift);
    if (cells > this.#table.length) {
      const room = 4 * cells;
      this.#table = new Int32Array(room);
      this.low = new Int32Array(room);
      this.high = new Int32Array(room);
      this.bounds = new Float64Array(room);
      this.trails = new Float64Array(room);
    }
    this.#table.fill(0, 0, cells);
    return this;
  }

  put(low: number, high: number, bound: number, trail: number): void {
    const table = this.#table;
    const mask = -1 >>> this.#shift;
    let cell = Math.imul(low ^ Math.imul(high ^ (low >>> 15), 0x85ebca6b), 0x9e3779b1) >>> this.#shift;
    for (; table[cell] !== 0; cell = (cell + 1) & mask) {
      const index = table[cell] - 1;
      if (this.low[index] !== low || this.high[index] !== high) continue;
      if (bound >= this.bounds[index]) return;
      this.bounds[index] = bound;
      this.trails[index] = trail;
      return;
    }
    this.low[this.size] = low;
    this.high[this.size] = high;
    this.bounds[this.size] = bound;
    this.trails[this.size] = trail;
    this.size++;
    table[cell] = this.size;
  }
}

/** What deciding one value does to a state. Each mask is two words. */
interface Step {
  cost: number;
  opened: Int32Array;
  closed: Int32Array;
  hit: Int32Array;
  bits: Int32Array;
  multipliers: Float64Array;
}

function advance(
  from: Layer,
  to: Layer,
  { cost, opened, closed, hit, bits, multipliers }: Step,
  start: number,
  end: number,
  limit: number,
): void {
  for (let i = start; i < end; i++) {
    const low = from.low[i] | opened[0];
    const high = from.high[i] | opened[1];
    const before = from.bounds[i];
    const trail = 2 * from.trails[i];
    if ((low & closed[0]) === 0 && (high & closed[1]) === 0) to.put(low, high, before, trail);
    let bound = before + cost;
    for (let k = 0; k < bits.length; k++) bound -= multipliers[k] * (((bits[k] < 32 ? low : high) >>> bits[k]) & 1);
    if (bound <= limit && ((low & hit[0]) | (high & hit[1])) !== 0)
      to.put(low & ~hit[0], high & ~hit[1], bound, trail + 1);
  }
}

function coverOf(order: readonly number[], earlier: readonly Float64Array[], last: number): Uint8Array {
  const cover = new Uint8Array(order.length);
  let trail = last;
  for (let position = order.length - 1; position >= 0; position--) {
    cover[order[position]] = trail % 2;
    trail = Math.floor(trail / 2);
    if (position % TRAIL_BITS === 0) trail = earlier[position / TRAIL_BITS][trail];
  }
  return cover;
}

export function* frontierSearch(graph: Hypergraph, part: Part): Task {
  const { values, sets, members, hits, costs } = graph;
  // Neither the values taken nor the multipliers add up to more than all the costs. A last bound must round to its cost.
  const margin = roundingMargin(graph, 2 * costs.reduce((total, cost) => total + cost));
  if (values > P.mostValues || margin > 0.25) return;
  let best = { order: [] as number[], cost: Infinity };
  const roots = [...Array(values).keys()].sort((a, b) => sizeOf(hits, a) - sizeOf(hits, b));
  for (const root of roots.slice(0, P.orders)) {
    const found = orderFrom(graph, root);
    if (found.cost < best.cost) best = found;
    yield CHARGE.perValueOrdered * found.order.length;
  }
  if (best.cost === Infinity) return;

  const relaxation = new PrimalDual(graph);
  for (let round = 0; round < P.relaxationSteps; round++) relaxation.step();
  const multipliers = relaxation.packing();
  const undecided = new Int32Array(sets).map((_, set) => sizeOf(members, set));
  const bitOf = new Int32Array(sets);
  const freeBits = [...Array(STATE_BITS).keys()].reverse();
  const maskOf = (list: readonly number[]): Int32Array => {
    const mask = new Int32Array(2);
    for (const set of list) mask[bitOf[set] >> 5] |= 1 << bitOf[set];
    return mask;
  };
  let from = new Layer().reset(1);
  let to = new Layer();
  from.put(
    0,
    0,
    multipliers.reduce((a, b) => a + b),
    0,
  );
  let upper = Infinity;
  const earlier: Float64Array[] = [];
  let kept = 0;
  for (const [position, v] of best.order.entries()) {
    if (position % TRAIL_BITS === 0) {
      kept += from.size;
      if (kept <= P.mostTrails) earlier.push(from.trails.slice(0, from.size));
      for (let i = 0; i < from.size; i++) from.trails[i] = i;
    }
    const own = [...listOf(hits, v)];
    const opened = own.filter((set) => undecided[set] === sizeOf(members, set));
    if (opened.length > freeBits.length || from.size > P.mostStates) return;
    for (const set of opened) bitOf[set] = freeBits.pop()!;
    for (const set of own) undecided[set]--;
    const closed = own.filter((set) => undecided[set] === 0);
    const step: Step = {
      cost: costs[v],
      opened: maskOf(opened),
      closed: maskOf(closed),
      hit: maskOf(own),
      bits: Int32Array.from(own, (set) => bitOf[set]),
      multipliers: Float64Array.from(own, (set) => multipliers[set]),
    };
    to.reset(2 * from.size + 1);
    upper = part.upper();
    for (let start = 0; start < from.size; start += P.statesPerTurn) {
      const end = Math.min(start + P.statesPerTurn, from.size);
      advance(from, to, step, start, end, upper - 1 + margin);
      yield CHARGE.perTurn + (end - start) / CHARGE.statesPerMicrosecond;
    }
    for (const set of closed) freeBits.push(bitOf[set]);
    const spent = from;
    from = to;
    to = spent;
  }
  if (from.size > 0 && kept <= P.mostTrails) {
    const cover = coverOf(best.order, earlier, from.trails[0]);
    part.offer(costOfCover(graph, cover), cover);
  }
  // Every set is hit by now, so a bound is a cost.
  part.raise(from.size > 0 ? Math.min(Math.round(from.bounds[0]), upper) : upper);
}
