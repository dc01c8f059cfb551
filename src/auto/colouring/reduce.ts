/**
 * Vertices that can be coloured last, in reverse, without a new colour. Two rules take them out, to a fixpoint:
 *
 * - A vertex with fewer neighbours left than the clique has members finds one of the clique's colours free.
 * - A vertex whose neighbours left are all joined to one other vertex left is dominated: it can share that one's colour.
 */
import { parameters } from '../../base/parameters.js';
import { areJoined, type Graph } from '../../graph/graph.js';

const P = parameters.colouring;

/** In the order of their removal. The clique stays. */
export function removable(graph: Graph, clique: readonly number[]): number[] {
  const degrees = Int32Array.from(graph, ({ length }) => length);
  const gone = new Uint8Array(graph.length);
  const staying = new Set(clique);
  /** By vertex, the last one looked at that it is joined to. */
  const marks = new Int32Array(graph.length).fill(-1);
  const removed: number[] = [];
  /** Only losing a neighbour can make a vertex dominated. A set's iteration takes in what is added meanwhile. */
  const suspects = new Set([...graph.keys()].reverse());
  let work = 0;

  const remove = (first: number): void => {
    gone[first] = 1;
    for (let i = removed.push(first) - 1; i < removed.length; i++) {
      for (const near of graph[removed[i]]) {
        if (gone[near]) continue;
        degrees[near]--;
        suspects.add(near);
        if (degrees[near] >= clique.length || staying.has(near)) continue;
        gone[near] = 1;
        removed.push(near);
      }
    }
  };
  const isDominated = (v: number): boolean => {
    const neighbours = graph[v].filter((near) => !gone[near]);
    let rarest = neighbours[0];
    for (const near of neighbours) {
      marks[near] = v;
      if (degrees[near] < degrees[rarest]) rarest = near;
    }
    work += graph[v].length + graph[rarest].length;
    // What one candidate misses, the next often misses too.
    let missed = rarest;
    for (const other of graph[rarest]) {
      if (other === v || gone[other] || marks[other] === v || degrees[other] < degrees[v]) continue;
      if (!areJoined(graph, missed, other)) continue;
      let i = neighbours.length - 1;
      while (i >= 0 && areJoined(graph, other, neighbours[i])) i--;
      if (i < 0) return true;
      missed = neighbours[i];
      work += neighbours.length - i;
    }
    return false;
  };

  for (const v of graph.keys()) if (!gone[v] && degrees[v] < clique.length && !staying.has(v)) remove(v);
  for (const v of suspects) {
    if (work > P.dominanceWork) break;
    suspects.delete(v);
    if (!gone[v] && !staying.has(v) && isDominated(v)) remove(v);
  }
  return removed;
}
