/**
 * The tight question, where every value costs 1: is there a cover that takes no more than a packing's bound? It would take
 * exactly one value of each of the packing's sets, all but one of each clique, and nothing else. Where the packing holds
 * nearly all values, that is a plain SAT problem, with a variable for each pair. A walk in the manner of probSAT
 * (Balint and Schöning) looks for a solution, and refuting it is left to core-guided search.
 */
import { parameters } from '../../base/parameters.js';
import type { Random } from '../../base/random.js';
import { IndexSet } from '../../graph/index-set.js';
import type { Task } from '../../optimise/task.js';
import type { Part } from '../schedule/board.js';
import type { Tools } from '../schedule/portfolio.js';
import type { Fading } from '../schedule/share.js';
import { costOfCover, type Hypergraph } from './hypergraph.js';
import { type Packing, packingOf } from './packing.js';

const P = parameters.tight;

/** Steps of the walk in a turn, and in a microsecond. */
const STEPS = { turn: 2000, microsecond: 5 } as const;
/** By the sets that a move would open, its odds. These are probSAT's for clauses of three. */
const ODDS = Float64Array.from({ length: 64 }, (_, opened) => (0.9 + opened) ** -2.06);

/** A packing whose bound is the best known, and which holds nearly all values. */
function tightPacking(graph: Hypergraph, part: Part): Packing | undefined {
  let packing = packingOf(graph);
  if (packing.cliques.length > 0) {
    const plain = packingOf(graph, false);
    if (plain.bound >= packing.bound) packing = plain;
  }
  part.raise(packing.bound);
  const held = [...packing.cliques, ...packing.sets].flat().length;
  return held >= P.leastHeld * graph.values && packing.bound === part.lower() ? packing : undefined;
}

/** Takes just what the packing allows. A move takes a value of an open set, in place of another of its group. */
class Walk {
  readonly open: IndexSet;
  readonly #chosen: Uint8Array;
  /** By value, its group. A value in no group is never taken. */
  readonly #groups: (readonly number[] | undefined)[];
  /** By chosen value, the sets that it alone hits. */
  readonly #alone: Int32Array;
  /** By set: how many chosen values it has, and their exclusive or, which is the value where there is one. */
  readonly #covers: Int32Array;
  readonly #coverers: Int32Array;

  constructor(
    private readonly graph: Hypergraph,
    { cliques, sets }: Packing,
    private readonly random: Random,
  ) {
    this.open = new IndexSet(graph.sets);
    this.#chosen = new Uint8Array(graph.values);
    this.#groups = Array.from({ length: graph.values }, () => undefined);
    this.#alone = new Int32Array(graph.values);
    this.#covers = new Int32Array(graph.sets);
    this.#coverers = new Int32Array(graph.sets);
    for (let set = 0; set < graph.sets; set++) this.open.add(set);
    for (const group of [...cliques, ...sets]) for (const v of group) this.#groups[v] = group;
    for (const clique of cliques) for (const v of clique.slice(1)) this.#take(v);
    for (const set of sets) this.#take(set[random.below(set.length)]);
  }

  step(): void {
    const { open, random } = this;
    const { starts, items } = this.graph.members;
    const set = open.items[random.below(open.size)];
    let total = 0;
    let entering = -1;
    let leaving = -1;
    for (let i = starts[set]; i < starts[set + 1]; i++) {
      const group = this.#groups[items[i]];
      if (!group) continue;
      for (let k = 0; k < group.length; k++) {
        if (!this.#chosen[group[k]]) continue;
        const odds = ODDS[Math.min(this.#alone[group[k]], ODDS.length - 1)];
        total += odds;
        if (random.next() * total > odds) continue;
        entering = items[i];
        leaving = group[k];
      }
    }
    if (entering < 0) return;
    this.#take(entering);
    this.#drop(leaving);
  }

  /** What is chosen, and a value of each open set. */
  cover(): Uint8Array {
    const { starts, items } = this.graph.members;
    const cover = this.#chosen.slice();
    for (const set of this.open.items.subarray(0, this.open.size)) cover[items[starts[set]]] = 1;
    return cover;
  }

  #take(value: number): void {
    const { starts, items } = this.graph.hits;
    this.#chosen[value] = 1;
    for (let i = starts[value]; i < starts[value + 1]; i++) {
      const set = items[i];
      if (this.#covers[set] === 0) {
        this.open.delete(set);
        this.#alone[value]++;
      } else if (this.#covers[set] === 1) this.#alone[this.#coverers[set]]--;
      this.#covers[set]++;
      this.#coverers[set] ^= value;
    }
  }

  #drop(value: number): void {
    const { starts, items } = this.graph.hits;
    this.#chosen[value] = 0;
    this.#alone[value] = 0;
    for (let i = starts[value]; i < starts[value + 1]; i++) {
      const set = items[i];
      this.#covers[set]--;
      this.#coverers[set] ^= value;
      if (this.#covers[set] === 0) this.open.add(set);
      else if (this.#covers[set] === 1) this.#alone[this.#coverers[set]]++;
    }
  }
}

/** In time it loses all that its weight gave it. */
export function tightFading({ values }: Hypergraph): Fading {
  const most = Math.max(parameters.weight['tight-walk'], 1);
  return { grace: (P.stepsPerValue * values) / STEPS.microsecond, memory: 0, most };
}

/** Where the answer is no, a choice that leaves one set open is what ends the search, so the walk goes on for a while. */
export function* tightWalk(graph: Hypergraph, part: Part, { random }: Tools): Task {
  const packing = tightPacking(graph, part);
  if (!packing) return;
  const { bound } = packing;
  const walk = new Walk(graph, packing, random);
  const patience = P.stepsPerValue * graph.values;
  for (let steps = 0; part.lower() <= (steps < patience ? bound + 1 : bound); steps += STEPS.turn) {
    let upper = part.upper();
    for (let i = 0; i < STEPS.turn; i++) {
      if (bound + walk.open.size < upper) {
        const cover = walk.cover();
        upper = costOfCover(graph, cover);
        part.offer(upper, cover);
      }
      if (walk.open.size === 0) return;
      walk.step();
    }
    yield STEPS.turn / STEPS.microsecond;
  }
}
