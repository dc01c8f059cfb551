/**
 * Eliminates cliques by resolution, where all values cost the same. Let every two values of K be a set, so that a cover
 * leaves out at most one of K, and call a set that holds just one of K an outside set of that value. If some value has only
 * one outside set, a cover that takes all of K can swap it for another value of that set. So some optimum leaves out exactly
 * one of K, which it can if and only if all the outside sets of one value are hit from outside. As sets to hit, that is
 * every union of one outside set of each value, less K. For two values, this folds a value that lies in just two pairs.
 */
import { parameters } from '../../base/parameters.js';
import { has, listOf, type Lists, listsOf, sizeOf } from '../../graph/lists.js';
import type { Hypergraph } from './hypergraph.js';

const P = parameters.kernel;

export interface Elimination {
  clique: number[];
  /** By value of the clique, its outside sets without it. */
  outside: number[][][];
}

function paired(graph: Hypergraph, a: number, b: number): boolean {
  const { members, hits } = graph;
  if (sizeOf(hits, a) > sizeOf(hits, b)) return paired(graph, b, a);
  const isPair = (set: number): boolean => sizeOf(members, set) === 2 && has(members, set, b);
  return sizeOf(hits, a) <= P.mostSearched && listOf(hits, a).some(isPair);
}

/** The clique in which the value has one outside set, if there is one. */
function cliqueAround(graph: Hypergraph, value: number): number[] | undefined {
  const { members, hits } = graph;
  const degree = sizeOf(hits, value);
  if (degree > P.largestClique) return undefined;
  const pairs = listOf(hits, value).filter((set) => sizeOf(members, set) === 2);
  if (pairs.length < Math.max(degree - 1, 1)) return undefined;
  const partners = Array.from(pairs, (set) => listOf(members, set).find((other) => other !== value)!);
  const candidates = pairs.length < degree ? [partners] : partners.map((out) => partners.filter((v) => v !== out));
  const found = candidates.find((rest) => rest.every((a, i) => rest.slice(0, i).every((b) => paired(graph, a, b))));
  return found?.length ? [value, ...found] : undefined;
}

/**
 * Eliminates cliques that share no set, each where that leaves no more sets than before. `sets` is what is left, over the
 * same values. Every set of the graph has at least two values.
 */
export function resolve(graph: Hypergraph, onlyPairs: boolean): { sets: Lists; made: Elimination[] } | undefined {
  const { values, sets, members, hits } = graph;
  const largest = onlyPairs ? 2 : P.largestResolvent;
  const gone = new Uint8Array(sets);
  /** By value: whether its sets have changed, or it was in a clique that would not go. Either way it is left alone. */
  const touched = new Uint8Array(values);
  const made: Elimination[] = [];
  const left: ArrayLike<number>[] = [];
  for (let value = 0; value < values; value++) {
    const clique = touched[value] ? undefined : cliqueAround(graph, value);
    if (!clique || clique.some((v) => touched[v])) continue;
    const removed = new Set(clique.flatMap((v) => [...listOf(hits, v)]));
    const outside = clique.map((v) =>
      Array.from(listOf(hits, v), (set) => [...listOf(members, set)].filter((other) => other !== v)).filter((rest) =>
        rest.every((other) => !clique.includes(other)),
      ),
    );
    const count = outside.reduce((product, own) => product * own.length, 1);
    const longest = outside.reduce((sum, own) => sum + own.reduce((most, { length }) => Math.max(most, length), 0), 0);
    for (const v of clique) touched[v] = 1;
    if (count === 0 || count > removed.size || longest > largest) continue;
    const resolvents = outside.reduce((unions, own) => unions.flatMap((a) => own.map((b) => [...a, ...b])));
    for (const resolvent of resolvents) left.push([...new Set(resolvent)].sort((a, b) => a - b));
    for (const set of removed) {
      gone[set] = 1;
      for (const v of listOf(members, set)) touched[v] = 1;
    }
    made.push({ clique, outside });
  }
  if (made.length === 0) return undefined;
  for (let set = 0; set < sets; set++) if (!gone[set]) left.push(listOf(members, set));
  return { sets: listsOf(left), made };
}

/** Extends a cover of what was left to one of what was there before. */
export function restore(eliminations: readonly Elimination[], chosen: Uint8Array): void {
  for (const { clique, outside } of eliminations.toReversed()) {
    const spared = outside.findIndex((own) => own.every((set) => set.some((v) => chosen[v] === 1)));
    clique.forEach((v, i) => (chosen[v] = Number(i !== spared)));
  }
}
