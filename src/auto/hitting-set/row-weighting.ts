/**
 * Upper bounds for a hitting set, by row-weighting local search (Gao, Yao, Weise and Li, 2015). It stays below the
 * incumbent's cost: it adds the best value for a random open set, and drops those that lose least for what they cost.
 * Sets that stay open grow heavier.
 */
import { parameters } from '../../base/parameters.js';
import type { Random } from '../../base/random.js';
import { IndexSet } from '../../graph/index-set.js';
import { sizeOf } from '../../graph/lists.js';
import type { Task } from '../../optimise/task.js';
import type { Part } from '../schedule/board.js';
import type { Tools } from '../schedule/portfolio.js';
import type { Fading } from '../schedule/share.js';
import { costOfCover, type Hypergraph } from './hypergraph.js';
import type { FeasibilityOracle } from './oracle.js';
import { splice } from './splice.js';

const P = parameters.rowWeighting;

/** Visits to a list's item between two yields, and in a microsecond. */
const WORK = { turn: 100_000, microsecond: 250 } as const;

class Walk {
  readonly chosen: Uint8Array;
  readonly open: IndexSet;
  readonly weights: Float64Array;
  cost: number = 0;
  steps: number = 0;
  work: number = 0;
  readonly #cover: IndexSet;
  /** For a chosen value the weight of the sets that cannot spare it; for another, that of the open sets that it hits. */
  readonly #scores: Float64Array;
  /** By value, the reciprocal of its cost. */
  readonly #rates: Float64Array;
  readonly #cheapest: number;
  /** By set: how many chosen values it has, and their exclusive or, which is the value where there is one. */
  readonly #covers: Int32Array;
  readonly #coverers: Int32Array;
  readonly #changedAt: Float64Array;
  /** A dropped value may not come back until one of its sets has changed. */
  readonly #mayEnter: Uint8Array;
  #lastAdded: number = -1;

  /** `earlier` are the weights of the first sets. */
  constructor(
    readonly graph: Hypergraph,
    private readonly random: Random,
    start: ArrayLike<number>,
    earlier: ArrayLike<number> = [],
  ) {
    const { values, sets, members, costs } = graph;
    this.chosen = new Uint8Array(values);
    this.open = new IndexSet(sets);
    this.weights = new Float64Array(sets).fill(1);
    this.weights.set(earlier);
    this.#cover = new IndexSet(values);
    this.#scores = new Float64Array(values);
    this.#rates = costs.map((cost) => 1 / cost);
    this.#cheapest = costs.reduce((least, cost) => Math.min(least, cost));
    this.#covers = new Int32Array(sets);
    this.#coverers = new Int32Array(sets);
    this.#changedAt = new Float64Array(values);
    this.#mayEnter = new Uint8Array(values).fill(1);
    for (let set = 0; set < sets; set++) {
      this.open.add(set);
      for (let i = members.starts[set]; i < members.starts[set + 1]; i++)
        this.#scores[members.items[i]] += this.weights[set];
    }
    for (let value = 0; value < values; value++) if (start[value] === 1) this.#flip(value);
  }

  /** False if there is nothing to drop. */
  drop(): boolean {
    const { items, size } = this.#cover;
    if (size === 0) return false;
    const tries = Math.min(size, P.sample);
    let best = -1;
    for (let i = 0; i < tries; i++) {
      const value = items[size > tries ? this.random.below(size) : i];
      if (value !== this.#lastAdded && (best < 0 || this.#beats(value, best, -1))) best = value;
    }
    this.#flip(best < 0 ? items[0] : best);
    this.work += 4 * tries;
    return true;
  }

  /** Adds a value, and keeps the cost below `upper`. */
  step(upper: number): void {
    const { starts, items } = this.graph.members;
    const { open, chosen } = this;
    this.steps++;
    while (this.cost + this.#cheapest >= upper && this.drop());
    const set = open.items[this.random.below(open.size)];
    let best = -1;
    let fallback = -1;
    for (let i = starts[set]; i < starts[set + 1]; i++) {
      const value = items[i];
      if (chosen[value]) continue;
      if (fallback < 0) fallback = value;
      if (this.#mayEnter[value] && (best < 0 || this.#beats(value, best, 1))) best = value;
    }
    this.work += starts[set + 1] - starts[set];
    this.#lastAdded = best < 0 ? fallback : best;
    this.#flip(this.#lastAdded);
    while (this.cost >= upper && this.drop());
    for (let k = 0; k < open.size; k++) {
      const heavier = open.items[k];
      this.weights[heavier]++;
      for (let i = starts[heavier]; i < starts[heavier + 1]; i++) this.#scores[items[i]]++;
      this.work += starts[heavier + 1] - starts[heavier];
    }
  }

  /** By score for cost in the given direction, then by age. */
  #beats(a: number, b: number, direction: number): boolean {
    const lead = direction * (this.#scores[a] * this.#rates[a] - this.#scores[b] * this.#rates[b]);
    return lead > 0 || (lead === 0 && this.#changedAt[a] < this.#changedAt[b]);
  }

  #flip(value: number): void {
    const { hits, members, demands, costs } = this.graph;
    const { chosen } = this;
    const scores = this.#scores;
    const adding = 1 - chosen[value];
    const sign = adding ? 1 : -1;
    chosen[value] = adding;
    this.cost += sign * costs[value];
    this.#cover.keepIf(value, adding === 1);
    const own = scores[value];
    for (let h = hits.starts[value]; h < hits.starts[value + 1]; h++) {
      const set = hits.items[h];
      const change = sign * this.weights[set];
      this.#covers[set] += sign;
      this.#coverers[set] ^= value;
      const others = this.#covers[set] - adding;
      if (others > demands[set]) continue;
      if (others === 1 && demands[set] === 1) {
        scores[adding ? this.#coverers[set] ^ value : this.#coverers[set]] -= change;
        continue;
      }
      if (others < demands[set] - 1) continue;
      // With the demand just met by the others, the chosen gain or lose a spare; one short, the set opens or closes.
      const affected = Number(others === demands[set]);
      if (!affected) this.open.keepIf(set, !adding);
      for (let i = members.starts[set]; i < members.starts[set + 1]; i++) {
        const member = members.items[i];
        if (chosen[member] !== affected) continue;
        scores[member] -= change;
        this.#mayEnter[member] = 1;
      }
      this.work += sizeOf(members, set);
    }
    scores[value] = own;
    this.#mayEnter[value] = 0;
    this.#changedAt[value] = this.steps;
    this.work += 3 * sizeOf(hits, value);
  }
}

/** A step samples the cover, and flips two values, each of which visits its sets and some of their members. */
export function walkFading({ values, sets, members }: Hypergraph): Fading {
  const { walkGrace, walkMemory, walkMost } = parameters.fading;
  const items = members.items.length;
  const step = 4 * Math.min(P.sample, values / 4) + (items / values) * (6 + items / sets / 2);
  return { grace: (walkGrace * values * step) / WORK.microsecond, memory: walkMemory, most: walkMost };
}

export function* rowWeighting(oracle: FeasibilityOracle, part: Part, { random }: Tools): Task {
  let walk = new Walk(oracle.graph, random, oracle.incumbent());
  let steps = 0;
  let splicedAt = 0;
  const large = walk.chosen.reduce((total, chosen) => total + chosen, 0) >= P.leastSpliced;
  const spliced = large && walk.open.size === 0 ? walk.chosen.slice() : undefined;
  for (;;) {
    let upper = part.upper();
    for (walk.work = 0; walk.work < WORK.turn; steps++) {
      if (walk.open.size > 0) {
        walk.step(upper);
        continue;
      }
      if (walk.cost < upper) yield* oracle.submit(walk.chosen);
      if (part.settled()) return;
      upper = part.upper();
      if (walk.graph !== oracle.graph) walk = new Walk(oracle.graph, random, walk.chosen, walk.weights);
      else if (!walk.drop()) return;
    }
    // After a refusal the sets have changed, and a cover of the old ones is of no use.
    if (spliced && oracle.doubts === 0 && steps > splicedAt + P.spliceEvery * spliced.length) {
      const { graph } = walk;
      splicedAt = steps;
      if (part.upper() < costOfCover(graph, spliced)) splice(graph, spliced, Uint8Array.from(oracle.incumbent()));
      splice(graph, spliced, walk.chosen);
      if (costOfCover(graph, spliced) < part.upper()) yield* oracle.submit(spliced);
    }
    yield WORK.turn / WORK.microsecond;
  }
}
