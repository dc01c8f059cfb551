/** Where a solution puts the items into groups, and the possible groups are listed, choosing the fewest is a hitting set. */
import { listsOf, sizeOf, transposed } from '../../graph/lists.js';
import type { Task } from '../../optimise/task.js';
import type { Part } from '../schedule/board.js';
import type { Tools } from '../schedule/portfolio.js';
import { together } from '../schedule/share.js';
import { branchAndBound } from './branch-and-bound.js';
import { greedyCover, hypergraphOf } from './hypergraph.js';
import { lenientOracle } from './oracle.js';
import { rowWeighting, walkFading } from './row-weighting.js';

/**
 * Runs until `part`'s bounds meet. Any subset of a column must be a possible group too. What `part` is offered is each
 * item's group, numbered from 0 without gaps.
 */
export function* coverByColumns(columns: readonly number[][], items: number, part: Part, tools: Tools): Task {
  const graph = hypergraphOf(transposed(listsOf(columns), items), new Float64Array(columns.length).fill(1));
  if (graph.demands.some((_, item) => sizeOf(graph.members, item) === 0)) return part.raise(part.upper());
  const covers: Part = {
    ...part,
    incumbent: () => Float64Array.from(greedyCover(graph)),
    offer(cost: number, cover: ArrayLike<number>): void {
      if (cost >= part.upper()) return;
      const groups = new Int32Array(items).fill(-1);
      let count = 0;
      for (const column of columns.filter((_, index) => cover[index] === 1)) {
        const open = column.filter((item) => groups[item] < 0);
        for (const item of open) groups[item] = count;
        if (open.length > 0) count++;
      }
      part.offer(count, groups);
    },
  };
  const oracle = lenientOracle(graph, covers);
  yield* together(part, [branchAndBound(oracle, covers)], [rowWeighting(oracle, covers, tools), walkFading(graph)]);
}
