/** The hitting sets that suit the searches of simd/, and those searches as methods. Every thread works on the same tree. */
import { parameters } from '../../base/parameters.js';
import { listOf } from '../../graph/lists.js';
import type { Outcome } from '../../base/solver.js';
import { atLowerBound, belowIncumbent, searchBounds } from '../../optimise/bounds.js';
import { IDLE, type Task } from '../../optimise/task.js';
import type { Part, Subtrees } from '../schedule/board.js';
import type { Tools } from '../schedule/portfolio.js';
import { independentQuestion } from '../simd/independent.js';
import { type Question, search } from '../simd/search.js';
import { costOfCover, disjointBound, greedyCover, type Hypergraph, isPlain } from './hypergraph.js';

const P = parameters.simd;

/** Values, where every set is a pair. Larger graphs may be easy for cores. */
const MOST_PAIRED = 512;
/** The dense search has room for a `cover` of so many. Up to so many `values` and `sets`, its rows stay in the cache. */
const DENSE = { cover: 16, values: 4096, sets: 4096 } as const;

/** No set of one value is left after the reductions. */
export function isVertexCover(graph: Hypergraph): boolean {
  return graph.members.items.length === 2 * graph.sets && graph.values <= MOST_PAIRED && isPlain(graph);
}

const greedySizes: WeakMap<Hypergraph, number> = new WeakMap();

function greedySize(graph: Hypergraph): number {
  if (!greedySizes.has(graph)) greedySizes.set(graph, costOfCover(graph, greedyCover(graph)));
  return greedySizes.get(graph)!;
}

export function isDense(graph: Hypergraph): boolean {
  if (graph.values > DENSE.values || graph.sets > DENSE.sets) return false;
  return (
    graph.members.items.length >= P.leastMeanSet * graph.sets && isPlain(graph) && greedySize(graph) <= DENSE.cover
  );
}

/** Where many sets are disjoint, the sets have a structure that the linear bound sees and gains do not. */
export function isForSimd(graph: Hypergraph): boolean {
  if (isVertexCover(graph)) return graph.values <= P.surePairs;
  return isDense(graph) && greedySize(graph) <= P.sureCover && 2 * disjointBound(graph) <= greedySize(graph);
}

/** Where other threads are still at work on their subtrees, it waits until they have answered. */
function* ask(question: Question, subtrees: Subtrees, onFound: (found: Int32Array) => void): Task<Outcome> {
  const reply = yield* search(question, subtrees);
  while (reply === 'shared') yield IDLE;
  if (reply === 'refuted') return 'unsat';
  onFound(reply);
  return 'sat';
}

/** A tree for one more value is many times larger, so it asks for the lower bound. */
export function denseSearch({ values, sets, hits }: Hypergraph, part: Part, tools: Tools): Task {
  return searchBounds(part, atLowerBound, (target) =>
    ask({ name: 'dense', sizes: [values, sets], links: hits, target }, tools.subtrees(target), (taken) => {
      const cover = new Uint8Array(values);
      for (const value of taken) cover[value] = 1;
      part.offer(new Set(taken).size, cover);
    }),
  );
}

/**
 * The values left out form an independent set. Its trees grow slowly with the target, so it asks for one better than
 * the best.
 */
export function* vertexCover({ values, members, hits }: Hypergraph, part: Part, tools: Tools): Task {
  const graph = Array.from({ length: values }, (_, v) => [
    ...new Set(listOf(hits, v).map((set) => members.items[2 * set] + members.items[2 * set + 1] - v)),
  ]);
  yield* searchBounds(part, belowIncumbent, (target) =>
    ask(independentQuestion(graph, values - target), tools.subtrees(values - target), (spared) => {
      const cover = new Uint8Array(values).fill(1);
      for (const value of spared) cover[value] = 0;
      part.offer(values - spared.length, cover);
    }),
  );
}
