/** Reduces a hitting set, and then alternates resolution with the other rules in each component whose costs are equal. */
import { parameters } from '../../base/parameters.js';
import type { Lists } from '../../graph/lists.js';
import type { Hypergraph } from './hypergraph.js';
import { type Kernel, reduce } from './reduce.js';
import { type Elimination, resolve } from './resolve.js';

const P = parameters.kernel;

interface Piece {
  graph: Hypergraph;
  originals: number[];
}

function piecesOf({ components, originals }: Kernel): Piece[] {
  let end = 0;
  return components.map((graph) => {
    end += graph.values;
    return { graph, originals: originals.slice(end - graph.values, end) };
  });
}

function resolved(graph: Hypergraph): ReturnType<typeof resolve> {
  if (graph.costs.some((cost) => cost !== graph.costs[0])) return undefined;
  const round = resolve(graph, false);
  if (!round || graph.members.items.length > 2 * graph.sets) return round;
  const removed = round.made.reduce((total, { clique }) => total + clique.length, 0);
  return removed >= P.worthLargerSets * graph.values ? round : resolve(graph, true);
}

/** No component holds a wanted value, so none is eliminated. */
export function kernelOf(
  members: Lists,
  costs: Float64Array,
  wanted: Uint8Array,
): Kernel & { eliminations: Elimination[] } {
  const first = reduce(members, costs, wanted);
  const kernel = { ...first, components: [] as Hypergraph[], originals: [] as number[] };
  const eliminations: Elimination[] = [];
  let allowance = P.resolutionWork + P.resolutionPerItem * members.items.length;
  const pieces = piecesOf(first);
  for (const { graph, originals } of pieces) {
    allowance -= graph.members.items.length;
    const round = allowance > 0 ? resolved(graph) : undefined;
    if (!round) {
      kernel.components.push(graph);
      for (const value of originals) kernel.originals.push(value);
      continue;
    }
    const named = (values: number[]): number[] => values.map((value) => originals[value]);
    for (const { clique, outside } of round.made) {
      eliminations.push({ clique: named(clique), outside: outside.map((own) => own.map(named)) });
      kernel.droppedValues -= clique.length;
    }
    const next = reduce(round.sets, graph.costs, new Uint8Array(graph.values));
    for (const value of named(next.forced)) kernel.forced.push(value);
    kernel.droppedSets += next.droppedSets;
    kernel.droppedValues += next.droppedValues;
    for (const piece of piecesOf({ ...next, originals: named(next.originals) })) pieces.push(piece);
  }
  return { ...kernel, eliminations };
}
