/**
 * The dual of a hitting set's linear relaxation, by Pock and Chambolle's preconditioned primal-dual steps. It is cheap
 * at any size.
 */
import { parameters } from '../../base/parameters.js';
import { type Lists, sizeOf } from '../../graph/lists.js';
import type { Task } from '../../optimise/task.js';
import type { Part } from '../schedule/board.js';
import { type Hypergraph, roundingMargin } from './hypergraph.js';

const P = parameters.primalDual;

/** List items that a step gets through in a microsecond, which is how a turn is charged. */
const ITEMS_PER_MICROSECOND = 100;

function total({ starts, items }: Lists, index: number, of: Float64Array): number {
  let sum = 0;
  for (let i = starts[index]; i < starts[index + 1]; i++) sum += of[items[i]];
  return sum;
}

export class PrimalDual {
  readonly #multipliers: Float64Array;
  readonly #shares: Float64Array;
  readonly #scratch: Float64Array;

  /** A usual cost, by which steps in multipliers and in shares are made alike. */
  readonly #unit: number;

  constructor(private readonly graph: Hypergraph) {
    const even = graph.values / graph.hits.items.length;
    this.#unit = Math.exp(graph.costs.reduce((sum, cost) => sum + Math.log(cost), 0) / graph.values);
    this.#multipliers = new Float64Array(graph.sets).fill(even * this.#unit);
    this.#shares = new Float64Array(graph.values).fill(even);
    this.#scratch = new Float64Array(graph.values);
  }

  step(): void {
    const { values, sets, members, hits, costs, demands } = this.graph;
    const multipliers = this.#multipliers;
    const shares = this.#shares;
    const ahead = this.#scratch;
    for (let v = 0; v < values; v++) {
      const share = Math.max(0, shares[v] + (total(hits, v, multipliers) - costs[v]) / (this.#unit * sizeOf(hits, v)));
      ahead[v] = 2 * share - shares[v];
      shares[v] = share;
    }
    for (let set = 0; set < sets; set++)
      multipliers[set] = Math.max(
        0,
        multipliers[set] + (this.#unit * (demands[set] - total(members, set, ahead))) / sizeOf(members, set),
      );
  }

  /** Multipliers on the sets that add up to at most its cost for each value. Their total over open sets is a lower bound. */
  packing(): Float64Array {
    const { values, members, hits, costs } = this.graph;
    const loads = this.#scratch;
    for (let v = 0; v < values; v++) loads[v] = total(hits, v, this.#multipliers) / costs[v];
    return this.#multipliers.map((weight, set) => {
      let most = 1;
      for (let i = members.starts[set]; i < members.starts[set + 1]; i++)
        most = Math.max(most, loads[members.items[i]]);
      return weight / most;
    });
  }
}

/** A lower bound for parts that are too large for branch and bound. */
export function* relaxationBound(graph: Hypergraph, part: Part): Task {
  const relaxation = new PrimalDual(graph);
  for (let round = 0; round <= P.steps; round++) {
    if (round % P.lookEvery === 0) {
      const bound = relaxation.packing().reduce((sum, weight, set) => sum + weight * graph.demands[set], 0);
      part.raise(Math.ceil(bound - roundingMargin(graph, bound)));
      if (round >= P.outdoneAfter && part.lower() > P.outdoneBy * bound + 1) return;
    }
    relaxation.step();
    yield graph.hits.items.length / ITEMS_PER_MICROSECOND;
  }
}
