/** Groups of values that share none, and of which every cover takes a known number. */
import { parameters } from '../../base/parameters.js';
import type { Random } from '../../base/random.js';
import { listOf, sizeOf } from '../../graph/lists.js';
import { disjointSets, type Hypergraph } from './hypergraph.js';

const P = parameters.packing;

/** Steps of annealing in a turn, and in a microsecond. */
const STEPS = { turn: 20_000, microsecond: 25 } as const;

/** Disjoint cliques of three or more among the sets of two values. A cover leaves out at most one value of each. */
function cliquesOf(partners: readonly number[][], taken: Uint8Array): number[][] {
  const cliques: number[][] = [];
  for (let v = 0; v < partners.length; v++) {
    if (taken[v]) continue;
    const near = partners[v].filter((other) => !taken[other]).slice(0, P.mostNeighbours);
    const around = near.map((other) => new Set(partners[other]));
    const grown = near.map((first) =>
      near.reduce((clique, other, i) => (clique.every((w) => around[i].has(w)) ? [...clique, other] : clique), [first]),
    );
    const best = grown.reduce((a, b) => (b.length > a.length ? b : a), []);
    if (best.length < 2) continue;
    cliques.push([v, ...best]);
    for (const member of [v, ...best]) taken[member] = 1;
  }
  return cliques;
}

/** Disjoint pairs, as many as augmenting paths give without shrinking odd cycles. */
function matchingOf(partners: readonly number[][], taken: Uint8Array): number[][] {
  const mates = new Int32Array(partners.length).fill(-1);
  const reachedFrom = new Int32Array(partners.length);
  const augment = (root: number): boolean => {
    const queue = [root];
    reachedFrom[root] = root;
    for (const v of queue) {
      const free = partners[v].find((other) => !taken[other] && mates[other] < 0 && other !== root);
      for (let end = free ?? -1, from = v; end >= 0; from = reachedFrom[end]) {
        const former = mates[from];
        mates[from] = end;
        mates[end] = from;
        if (former < 0) return true;
        end = former;
      }
      for (const other of partners[v]) {
        if (taken[other] || reachedFrom[other] >= 0) continue;
        reachedFrom[other] = reachedFrom[mates[other]] = v;
        queue.push(mates[other]);
      }
    }
    return false;
  };
  for (let pass = 0, grown = true; grown && pass < P.passes; pass++) {
    reachedFrom.fill(-1);
    grown = false;
    for (let v = 0; v < mates.length; v++) if (!taken[v] && mates[v] < 0 && augment(v)) grown = true;
  }
  const pairs = [...mates.entries()].filter(([v, mate]) => v < mate);
  for (const v of pairs.flat()) taken[v] = 1;
  return pairs;
}

export interface Packing {
  /** A cover takes all but one of each. */
  cliques: number[][];
  /** A cover takes one of each. */
  sets: number[][];
  /** What that makes in all. */
  bound: number;
}

export function packingOf(graph: Hypergraph, withCliques: boolean = true): Packing {
  const { members } = graph;
  const partners = Array.from({ length: graph.values }, (): number[] => []);
  for (let set = 0; set < graph.sets; set++) {
    if (sizeOf(members, set) !== 2) continue;
    const [a, b] = listOf(members, set);
    partners[a].push(b);
    partners[b].push(a);
  }
  const taken = new Uint8Array(graph.values);
  const cliques = withCliques ? cliquesOf(partners, taken) : [];
  const pairs = matchingOf(partners, taken);
  const sets = [...pairs, ...disjointSets(graph, taken).map((set) => [...listOf(members, set)])];
  return { cliques, sets, bound: cliques.reduce((total, { length }) => total + length - 1, sets.length) };
}

/** The same cliques, and as a rule more sets. A move takes a set in place of up to two that it meets. */
export function* annealed(
  graph: Hypergraph,
  packing: Packing,
  random: Random,
): Generator<number, Omit<Packing, 'bound'>> {
  const { members, hits } = graph;
  const { starts, items } = members;
  const worth = (set: number): number =>
    set < 0
      ? 0
      : Math.max(1 + P.sizePenalty * (1 - (sizeOf(members, set) * graph.sets) / items.length), P.firstTemperature);
  const barred = new Uint8Array(graph.sets);
  for (const v of packing.cliques.flat()) for (const set of listOf(hits, v)) barred[set] = 1;
  const owners = new Int32Array(graph.values).fill(-1);
  const own = (set: number, owner: number): void => {
    if (set >= 0) for (let i = starts[set]; i < starts[set + 1]; i++) owners[items[i]] = owner;
  };
  const move = (set: number, temperature: number): void => {
    let first = -1;
    let second = -1;
    for (let i = starts[set]; i < starts[set + 1]; i++) {
      const owner = owners[items[i]];
      if (owner < 0 || owner === first || owner === second) continue;
      if (owner === set || second >= 0) return;
      second = first;
      first = owner;
    }
    const gain = worth(set) - worth(first) - worth(second);
    if (gain < 0 && random.next() > Math.exp(gain / temperature)) return;
    own(first, -1);
    own(second, -1);
    own(set, set);
  };
  const steps = Math.min(P.stepsPerSet * graph.sets, P.mostSteps);
  for (let done = 0; done < steps; done += STEPS.turn) {
    const turn = Math.min(STEPS.turn, steps - done);
    const temperature = P.firstTemperature + ((P.lastTemperature - P.firstTemperature) * (done + turn)) / steps;
    for (let i = 0; i < turn; i++) {
      const set = (done + i) % graph.sets;
      if (!barred[set]) move(set, temperature);
    }
    yield turn / STEPS.microsecond;
  }
  const sets = [...new Set(owners)].filter((set) => set >= 0).map((set) => [...listOf(members, set)]);
  return sets.length >= packing.sets.length ? { cliques: packing.cliques, sets } : packing;
}
