import type { Graph } from '../../graph/graph.js';
import type { Part } from '../schedule/board.js';

/** A graph to colour from 0 up, whose first `clique` vertices are all joined. */
export interface Colouring {
  kind: 'colouring';
  graph: Graph;
  clique: number;
}

export function colourCount(colours: ArrayLike<number>): number {
  let most = -1;
  for (let v = 0; v < colours.length; v++) most = Math.max(most, colours[v]);
  return most + 1;
}

/** The same classes, numbered from 0 as they first appear. */
export function withoutGaps(colours: ArrayLike<number>): Int32Array {
  const numbers = new Map<number, number>();
  return Int32Array.from(colours, (colour) => {
    if (!numbers.has(colour)) numbers.set(colour, numbers.size);
    return numbers.get(colour)!;
  });
}

/** The least colour that no neighbour has; -1 is no colour yet. */
export function freeColour(neighbours: readonly number[], colours: ArrayLike<number>): number {
  const taken = new Uint8Array(neighbours.length + 1);
  for (const near of neighbours) if (colours[near] >= 0 && colours[near] < taken.length) taken[colours[near]] = 1;
  return taken.indexOf(0);
}

/** Next comes the vertex that sees the most colours (DSATUR). Ties go to the one that came to see them last. */
export function greedyColouring(graph: Graph): Int32Array {
  const colours = new Int32Array(graph.length).fill(-1);
  const saturations = new Int32Array(graph.length);
  /** By colour, a bit for each vertex that sees it. */
  const seen: Int32Array[] = [];
  const waiting = [graph.map((_, v) => graph.length - 1 - v)];
  while (waiting.length > 0) {
    const v = waiting[waiting.length - 1]?.pop();
    if (v === undefined) waiting.pop();
    else if (colours[v] < 0) {
      colours[v] = freeColour(graph[v], colours);
      seen[colours[v]] ??= new Int32Array((graph.length + 31) >> 5);
      const seeing = seen[colours[v]];
      for (let i = graph[v].length - 1; i >= 0; i--) {
        const near = graph[v][i];
        if (colours[near] >= 0 || seeing[near >> 5] & (1 << near)) continue;
        seeing[near >> 5] |= 1 << near;
        saturations[near]++;
        waiting[saturations[near]] ??= [];
        waiting[saturations[near]].push(near);
      }
    }
  }
  return colours;
}

export function offerColouring(part: Part, colours: ArrayLike<number>): 'sat' {
  const compact = withoutGaps(colours);
  part.offer(colourCount(compact), compact);
  return 'sat';
}
