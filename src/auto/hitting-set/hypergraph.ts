import { parameters } from '../../base/parameters.js';
import { listOf, type Lists, sizeOf, transposed } from '../../graph/lists.js';

const P = parameters.kernel;

/** A hitting set: choose the cheapest values so that every set has as many as it demands. Both kinds of list ascend. */
export interface Hypergraph {
  kind: 'cover';
  values: number;
  sets: number;
  /** By set, its values. */
  members: Lists;
  /** By value, its sets. */
  hits: Lists;
  /** By value: a positive integer. */
  costs: Float64Array;
  /** By set: 1, unless it stands for variables that must differ. */
  demands: Int32Array;
}

/** The sets' members may come in any order: transposing twice sorts them. */
export function hypergraphOf(members: Lists, costs: Float64Array, demands?: Int32Array): Hypergraph {
  const sets = members.starts.length - 1;
  const hits = transposed(members, costs.length);
  return {
    kind: 'cover',
    values: costs.length,
    sets,
    hits,
    members: transposed(hits, sets),
    costs,
    demands: demands ?? new Int32Array(sets).fill(1),
  };
}

/** Whether every value costs 1 and every set demands 1. */
export function isPlain({ costs, demands }: Hypergraph): boolean {
  return costs.every((cost) => cost === 1) && demands.every((demand) => demand === 1);
}

/**
 * More than rounding can have added to a bound made of weights on the sets. It takes fewer additions than there are list
 * items, sets and values, twice over, and each errs by at most an epsilon of `magnitude`, which no partial sum passes.
 */
export function roundingMargin({ values, sets, members }: Hypergraph, magnitude: number): number {
  return 2 * (members.items.length + values + sets) * Number.EPSILON * magnitude;
}

/** `cover` is 1 for each value taken, and 0 for the others. */
export function costOfCover({ costs }: Hypergraph, cover: ArrayLike<number>): number {
  let total = 0;
  for (let value = 0; value < costs.length; value++) total += costs[value] * cover[value];
  return total;
}

/** Takes the value that hits the most open sets for its cost, until none is open; then drops those that are not needed. */
export function greedyCover({ values, members, hits, costs, demands }: Hypergraph): Uint8Array {
  const gains = new Int32Array(values);
  const dearest = costs.reduce((most, cost) => Math.max(most, cost), 1);
  const gradeOf = (v: number): number => Math.round(P.grades * Math.log2((gains[v] * dearest) / costs[v]));
  const byGrade: number[][] = [];
  const file = (v: number): void => {
    if (gains[v] === 0) return;
    const grade = gradeOf(v);
    byGrade[grade] ??= [];
    byGrade[grade].push(v);
  };
  for (let v = values - 1; v >= 0; v--) {
    gains[v] = sizeOf(hits, v);
    file(v);
  }
  const needs = demands.slice();
  const chosen = new Uint8Array(values);
  const order: number[] = [];
  for (let grade = byGrade.length - 1; grade >= 0; grade--) {
    const bucket = byGrade[grade] ?? [];
    while (bucket.length > 0) {
      const v = bucket.pop()!;
      // Gains only fall, so a value is filed again when it is found out of place.
      if (gradeOf(v) < grade) {
        file(v);
        continue;
      }
      order.push(v);
      for (const set of listOf(hits, v)) {
        needs[set]--;
        if (needs[set] === 0) for (const other of listOf(members, set)) gains[other]--;
      }
    }
  }
  for (const v of order.sort((a, b) => costs[b] - costs[a])) {
    chosen[v] = Number(listOf(hits, v).some((set) => needs[set] >= 0));
    if (!chosen[v]) for (const set of listOf(hits, v)) needs[set]++;
  }
  return chosen;
}

/** Sets that share no value, smallest first: each needs a value of its own. */
export function disjointSets(
  { values, sets, members }: Hypergraph,
  taken: Uint8Array = new Uint8Array(values),
): number[] {
  const bySize = Array.from({ length: sets }, (_, set) => set);
  return bySize
    .sort((a, b) => sizeOf(members, a) - sizeOf(members, b))
    .filter((set) => {
      if (listOf(members, set).some((v) => taken[v] === 1)) return false;
      for (const v of listOf(members, set)) taken[v] = 1;
      return true;
    });
}

/** What sets that share no value cost at the least. */
export function disjointBound(graph: Hypergraph): number {
  const { members, costs, demands } = graph;
  const cheapest = (set: number): number => listOf(members, set).reduce((low, v) => Math.min(low, costs[v]), Infinity);
  return disjointSets(graph).reduce((total, set) => total + demands[set] * cheapest(set), 0);
}
