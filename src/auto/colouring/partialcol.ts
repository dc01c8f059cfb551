/**
 * Upper bounds by local search over partial colourings (Blöchliger and Zufferey's PartialCol, with weights for its tabu
 * list), in which no neighbours share a colour. The vertex that has waited longest takes the colour whose holders among
 * its neighbours weigh least, and these go to wait. A vertex grows heavier each time, so that the hard ones come to
 * keep their colours. It excels where a few cliques are tight.
 */
import { parameters } from '../../base/parameters.js';
import type { Random } from '../../base/random.js';
import type { Graph } from '../../graph/graph.js';
import { IDLE, type Task } from '../../optimise/task.js';
import { type Answer, atLowerBound, belowIncumbent, searchBounds } from '../../optimise/bounds.js';
import type { Part } from '../schedule/board.js';
import type { Tools } from '../schedule/portfolio.js';
import { type Colouring, offerColouring } from './graph.js';

const P = parameters.colouring;

/** Work is counted in neighbours and colours read. A turn is long enough to hide the yield. */
const WORK = { perTurn: 100_000, perMicrosecond: 200, perStep: 30 } as const;

function* partialCol(graph: Graph, k: number, part: Part, random: Random): Task<Answer> {
  const n = graph.length;
  /** k for a vertex that waits. */
  const colours = Int32Array.from(part.incumbent(), (colour) => Math.min(colour, k));
  const waits = new Float64Array(n);
  const weights = new Float64Array(n).fill(1);
  const losses = new Float64Array(k + 1);
  const ring = new Int32Array(n);
  let head = 0;
  let waiting = 0;
  const enqueue = (v: number): void => {
    colours[v] = k;
    ring[(head + waiting) % n] = v;
    waiting++;
  };
  /** Returns its work. */
  const step = (): number => {
    const v = ring[head];
    const neighbours = graph[v];
    head = (head + 1) % n;
    waiting--;
    losses.fill(0);
    for (let i = 0; i < neighbours.length; i++) losses[colours[neighbours[i]]] += weights[neighbours[i]];
    let colour = random.below(k);
    for (let other = 0; other < k; other++) if (losses[other] < losses[colour]) colour = other;
    colours[v] = colour;
    waits[v]++;
    weights[v] = 1 + waits[v] ** P.power;
    for (let i = 0; i < neighbours.length; i++) if (colours[neighbours[i]] === colour) enqueue(neighbours[i]);
    return WORK.perStep + k + 2 * neighbours.length;
  };

  for (let v = 0; v < n; v++) if (colours[v] === k) enqueue(v);
  for (let work = 0; waiting > 0; work += step()) {
    if (work < WORK.perTurn) continue;
    yield work / WORK.perMicrosecond;
    work = 0;
  }
  return offerColouring(part, colours);
}

/** With one colour fewer than the best. */
export function partialColBelow({ graph }: Colouring, part: Part, { random }: Tools): Task {
  return searchBounds(part, belowIncumbent, (k) => partialCol(graph, k, part, random));
}

/** With the lower bound's colours. That can be easier than a few more, which leave room for many near misses. */
export function* partialColAtBound({ graph }: Colouring, part: Part, { random }: Tools): Task {
  while (part.upper() > P.near * part.lower()) yield IDLE;
  for (const work of searchBounds(part, atLowerBound, (k) => partialCol(graph, k, part, random))) {
    // From there on the other search asks the same.
    if (part.upper() - 1 <= part.lower()) return;
    yield work;
  }
}
