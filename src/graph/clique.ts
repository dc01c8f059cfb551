/**
 * A large clique, by tabu search. It adds a vertex that is joined to all the members, or else swaps one in for the only
 * member that it misses. When neither is left, or a walk has gone on for long, it forces in some other vertex and drops
 * the members that this misses.
 */
import { parameters } from '../base/parameters.js';
import { Random } from '../base/random.js';
import { areJoined, byDegree, edgeCount, type Graph } from './graph.js';

const P = parameters.graph;

/** It stops at `enough` vertices. The same graph always gives the same clique. */
export function largeClique(graph: Graph, enough: number = Infinity): number[] {
  const random = new Random(0);
  const order = byDegree(graph);
  const perMember = P.cliquePatience * edgeCount(graph);
  /** By vertex: how many members it is joined to, and their exclusive or. With `all`, that names one that it misses. */
  const joined = new Int32Array(graph.length);
  const joiners = new Int32Array(graph.length);
  /** By vertex, the first step at which it may be swapped in; never, for a member. */
  const freeAt = new Float64Array(graph.length);
  const members = new Set<number>();
  let all = 0;
  let step = 0;
  let work = 0;

  const flip = (v: number, sign: number): void => {
    const neighbours = graph[v];
    for (let i = 0; i < neighbours.length; i++) {
      joined[neighbours[i]] += sign;
      joiners[neighbours[i]] ^= v;
    }
    if (sign > 0) members.add(v);
    else members.delete(v);
    all ^= v;
    freeAt[v] = sign > 0 ? Infinity : step + P.cliqueTenure;
    work += neighbours.length + 1;
  };
  /** Among the neighbours of the newest member, which so stays: one to add, or else one to swap in, or else -1. */
  const entrant = (neighbours: readonly number[]): number => {
    const { size } = members;
    let chosen = -1;
    let most = size - 1;
    let ties = 0;
    for (let i = 0; i < neighbours.length; i++) {
      const v = neighbours[i];
      if (joined[v] < most || (joined[v] < size && freeAt[v] > step)) continue;
      ties = joined[v] > most ? 1 : ties + 1;
      most = joined[v];
      if (random.below(ties) === 0) chosen = v;
    }
    work += neighbours.length;
    return chosen;
  };

  let best: number[] = [];
  /** Whether the vertex of this rank has enough neighbours to be in a larger clique than the best. */
  const mayImprove = (rank: number): boolean => rank < order.length && graph[order[rank]].length >= best.length;
  for (let next = 0; best.length < enough; next++) {
    if (work > Math.min(perMember * best.length, P.mostCliquePatience) || !mayImprove(best.length)) break;
    if (!mayImprove(next)) next = 0;
    let v = order[next];
    work++;
    if (members.has(v)) continue;
    for (const member of members) if (!areJoined(graph, v, member)) flip(member, -1);
    for (let swaps = 0; v >= 0 && swaps <= P.cliqueSwaps; step++) {
      if (joined[v] < members.size) {
        flip(all ^ joiners[v], -1);
        swaps++;
      }
      flip(v, 1);
      if (members.size > best.length) {
        best = [...members];
        work = 0;
      }
      v = best.length < enough ? entrant(graph[v]) : -1;
    }
  }
  return best;
}
