/**
 * Asks whether the lower bound's number of colours will do, by backtracking on the vertex that sees the most colours
 * (Brélaz's DSATUR). It learns nothing, but its nodes are very cheap.
 */
import { parameters } from '../../base/parameters.js';
import type { Task } from '../../optimise/task.js';
import { type Answer, atLowerBound, searchBounds } from '../../optimise/bounds.js';
import type { Part } from '../schedule/board.js';
import { type Colouring, offerColouring } from './graph.js';

const P = parameters.colouring;

/** A turn of backtracking is so many nodes, and is charged by the vertices that each of them scans. */
const TURN = { nodes: 2048, microsecondsPerVertex: 8 } as const;

function* backtrack({ graph, clique }: Colouring, k: number, part: Part): Task<Answer> {
  const n = graph.length;
  if (n > P.mostBacktracked) return 'stop';
  const colours = new Int32Array(n).fill(-1);
  const around = new Int32Array(n * k);
  /** n for each colour that a vertex sees, plus its neighbours with no colour yet. */
  const urgency = Int32Array.from(graph, ({ length }) => length);
  const paint = (v: number, colour: number, sign: number): void => {
    colours[v] = sign > 0 ? colour : -1;
    // A neighbour starts to see the colour when its count rises to 1, and stops when it falls to 0.
    const turning = sign > 0 ? 1 : 0;
    for (const near of graph[v]) {
      const cell = near * k + colour;
      around[cell] += sign;
      urgency[near] += sign * (around[cell] === turning ? n - 1 : -1);
    }
  };
  for (let v = 0; v < clique; v++) paint(v, v, 1);
  const path: number[] = [];
  /** `used[i]` colours are in use after the i-th choice, and one more may be tried. */
  const used = [clique];
  let nodes = 0;
  for (let backwards = false; ;) {
    nodes++;
    if (nodes % TURN.nodes === 0) yield TURN.microsecondsPerVertex * n;
    let v: number = backwards ? (path.pop() ?? -1) : -1;
    if (!backwards) for (let u = clique; u < n; u++) if (colours[u] < 0 && (v < 0 || urgency[u] > urgency[v])) v = u;
    if (v < 0) return backwards ? 'unsat' : offerColouring(part, colours);
    let colour = colours[v] + 1;
    if (backwards) paint(v, colours[v], -1);
    const end = Math.min(used[path.length] + 1, k);
    while (colour < end && around[v * k + colour] > 0) colour++;
    backwards = colour >= end;
    if (backwards) continue;
    paint(v, colour, 1);
    used[path.length + 1] = Math.max(used[path.length], colour + 1);
    path.push(v);
  }
}

export function colourByBacktracking(colouring: Colouring, part: Part): Task {
  return searchBounds(part, atLowerBound, (k) => backtrack(colouring, k, part));
}
