/**
 * For dense graphs. A colour's vertices are an independent set, so with at most α in one, n vertices need n / α colours.
 * And with k colours each has at least n - (k - 1) α vertices. If the maximal independent sets of that size are few,
 * choosing k that cover the vertices is a hitting set. That has none of the colours' symmetry, and its linear relaxation
 * is at least the fractional chromatic number.
 */
import { parameters } from '../../base/parameters.js';
import { edgeCount, type Graph } from '../../graph/graph.js';
import { listsOf, transposed } from '../../graph/lists.js';
import type { Task } from '../../optimise/task.js';
import { coverByColumns } from '../hitting-set/columns.js';
import { hypergraphOf } from '../hitting-set/hypergraph.js';
import { relaxationBound } from '../hitting-set/primal-dual.js';
import { capped, type Part } from '../schedule/board.js';
import type { Tools } from '../schedule/portfolio.js';
import { independentSet, MOST_VERTICES } from '../simd/independent.js';
import type { Colouring } from './graph.js';
import { maximalSets } from './listing.js';

const P = parameters.colouring;

export function hasSmallClasses({ graph }: Colouring): boolean {
  return graph.length <= MOST_VERTICES && 2 * edgeCount(graph) >= P.leastDensity * graph.length ** 2;
}

/** From above: large sizes are refuted quickly, and each refutation already bounds the colours. */
function* independenceNumber(graph: Graph, part: Part): Generator<number, number> {
  const n = graph.length;
  let low = Math.ceil(n / part.upper());
  let high = n - Math.min(...graph.map(({ length }) => length));
  while (low < high) {
    const size = Math.max(low + 1, Math.ceil(P.descent * high));
    const set = yield* independentSet(graph, size);
    if (set) low = set.length;
    else high = size - 1;
    part.raise(Math.ceil(n / high));
  }
  return high;
}

/**
 * A lower bound from the sets of more than `small` vertices alone. Let each cost `small`, and a single vertex 1. Then any
 * colour's vertices can be covered for `small`, so k colours give a cover that costs at most k times that.
 */
export function* boundByLargeSets(graph: Graph, alpha: number, part: Part): Task {
  const singles = graph.map((_, v) => [v]);
  for (let small = alpha - 1; small > 0; small--) {
    const sets = yield* maximalSets(graph, small + 1, P.mostRelaxed);
    if (!sets) return;
    const costs = new Float64Array(sets.length + singles.length).fill(1).fill(small, 0, sets.length);
    const cover = hypergraphOf(transposed(listsOf([...sets, ...singles]), graph.length), costs);
    yield* relaxationBound(cover, { ...part, raise: (cost) => part.raise(Math.ceil(cost / small)) });
  }
}

export function* colourByClasses({ graph }: Colouring, part: Part, tools: Tools): Task {
  const n = graph.length;
  const alpha = yield* independenceNumber(graph, part);
  while (!part.settled()) {
    const k = part.lower();
    const least = n - (k - 1) * alpha;
    const sets = yield* maximalSets(graph, least, P.mostClasses);
    if (!sets) return yield* boundByLargeSets(graph, alpha, part);
    // A list that leaves out small sets says nothing of more colours than k.
    yield* coverByColumns(sets, n, least > 1 ? capped(part, k) : part, tools);
  }
}
