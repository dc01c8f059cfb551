/**
 * Upper bounds by TabuCol (Hertz and de Werra, 1987): with one colour fewer than the best, it recolours vertices that
 * clash. It excels where the edges are spread evenly.
 */
import { parameters } from '../../base/parameters.js';
import type { Random } from '../../base/random.js';
import type { Graph } from '../../graph/graph.js';
import { IndexSet } from '../../graph/index-set.js';
import type { Task } from '../../optimise/task.js';
import { type Answer, belowIncumbent, searchBounds } from '../../optimise/bounds.js';
import type { Part } from '../schedule/board.js';
import type { Tools } from '../schedule/portfolio.js';
import { type Colouring, offerColouring } from './graph.js';

const P = parameters.colouring;

/** Work is counted in cells read; the rest of a step is priced in those. A turn is long enough to hide the yield. */
const WORK = { perTurn: 100_000, perMicrosecond: 200, perStep: 50, perClashing: 4 } as const;

function* recolour(graph: Graph, k: number, part: Part, random: Random): Task<Answer> {
  const n = graph.length;
  if (n * k > P.mostCells) return 'stop';
  const colours = Int32Array.from(part.incumbent(), (colour) => (colour < k ? colour : random.below(k)));
  /** By vertex and colour: how many neighbours have it, and until which step the vertex may not take it. */
  const around = new Int32Array(n * k);
  const tabu = new Float64Array(n * k);
  const clashing = new IndexSet(n);
  let clashes = 0;
  let work = 0;
  graph.forEach((neighbours, v) => {
    for (let i = 0; i < neighbours.length; i++) around[v * k + colours[neighbours[i]]]++;
    clashing.keepIf(v, around[v * k + colours[v]] > 0);
    clashes += around[v * k + colours[v]] / 2;
    work += neighbours.length;
  });
  let fewest = clashes;
  let step = 0;

  /** The cell of the best move that is allowed, or -1. A move to fewer clashes than ever is always allowed. */
  const bestMove = (): number => {
    let move = -1;
    let bestChange = n;
    let ties = 0;
    for (let i = 0; i < clashing.size; i++) {
      const first = clashing.items[i] * k;
      const now = first + colours[clashing.items[i]];
      const held = around[now];
      for (let cell = first; cell < first + k; cell++) {
        const change = around[cell] - held;
        if (change > bestChange || cell === now || (tabu[cell] > step && clashes + change >= fewest)) continue;
        ties = change < bestChange ? 1 : ties + 1;
        bestChange = change;
        if (ties === 1 || random.below(ties) === 0) move = cell;
      }
    }
    work += WORK.perStep + clashing.size * (k + WORK.perClashing);
    return move;
  };
  const make = (move: number): void => {
    const v = Math.floor(move / k);
    const neighbours = graph[v];
    const from = colours[v];
    const to = move % k;
    colours[v] = to;
    clashes += around[move] - around[v * k + from];
    fewest = Math.min(fewest, clashes);
    tabu[v * k + from] = step + random.below(P.tenure) + P.tenurePerClashing * clashing.size + 1;
    if (around[move] === 0) clashing.delete(v);
    for (let i = 0; i < neighbours.length; i++) {
      const near = neighbours[i];
      around[near * k + from]--;
      around[near * k + to]++;
      if (colours[near] === from && around[near * k + from] === 0) clashing.delete(near);
      if (colours[near] === to && around[near * k + to] === 1) clashing.add(near);
    }
    work += 2 * neighbours.length;
  };

  while (clashing.size > 0) {
    step++;
    const move = bestMove();
    if (move >= 0) make(move);
    if (work < WORK.perTurn) continue;
    yield work / WORK.perMicrosecond;
    work = 0;
  }
  return offerColouring(part, colours);
}

export function tabuCol({ graph }: Colouring, part: Part, { random }: Tools): Task {
  return searchBounds(part, belowIncumbent, (k) => recolour(graph, k, part, random));
}
