/**
 * A feasibility oracle, to which covers are handed. With no side constraints every cover is a solution; with some, a
 * cover may be refused.
 */
import type { Part } from '../schedule/board.js';
import { costOfCover, type Hypergraph } from './hypergraph.js';

/** A refusal lists values outside the cover, of which every solution uses one. */
export type Verdict = 'accepted' | 'unknown' | readonly number[];

export interface FeasibilityOracle {
  /** What every solution must hit, the refusals so far included. */
  readonly graph: Hypergraph;
  /** How many covers have not been accepted. The more, the less the sets say about the problem. */
  readonly doubts: number;
  /** The values of the best solution, or of some cover if there is none. */
  incumbent(): ArrayLike<number>;
  /** If the cover's values will do, a solution that costs no more goes to the board. */
  submit(cover: Uint8Array): Generator<number, Verdict>;
}

export function lenientOracle(graph: Hypergraph, part: Part): FeasibilityOracle {
  return {
    graph,
    doubts: 0,
    incumbent: () => part.incumbent(),
    *submit(cover: Uint8Array): Generator<number, Verdict> {
      part.offer(costOfCover(graph, cover), cover);
      yield graph.values / 3000;
      return 'accepted';
    },
  };
}
