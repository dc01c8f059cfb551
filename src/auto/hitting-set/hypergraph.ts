/** Lists of integers, end to end: list i is `items` from `starts[i]` up to `starts[i + 1]`. */
export interface Lists {
  starts: Int32Array;
  items: Int32Array;
}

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

export function listsOf(lists: readonly ArrayLike<number>[]): Lists {
  const starts = new Int32Array(lists.length + 1);
  lists.forEach((list, index) => (starts[index + 1] = starts[index] + list.length));
  const items = new Int32Array(starts[lists.length]);
  lists.forEach((list, index) => items.set(list, starts[index]));
  return { starts, items };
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

export function listOf({ starts, items }: Lists, index: number): Int32Array {
  return items.subarray(starts[index], starts[index + 1]);
}

export function sizeOf({ starts }: Lists, index: number): number {
  return starts[index + 1] - starts[index];
}

export function transposed({ starts, items }: Lists, count: number): Lists {
  const ends = new Int32Array(count + 1);
  for (let i = 0; i < items.length; i++) ends[items[i]]++;
  for (let i = 1; i <= count; i++) ends[i] += ends[i - 1];
  const owners = new Int32Array(items.length);
  for (let list = starts.length - 2; list >= 0; list--) {
    for (let i = starts[list]; i < starts[list + 1]; i++) {
      const item = items[i];
      ends[item]--;
      owners[ends[item]] = list;
    }
  }
  return { starts: ends, items: owners };
}

export function has({ starts, items }: Lists, list: number, item: number): boolean {
  let low = starts[list];
  let high = starts[list + 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle] === item) return true;
    if (items[middle] < item) low = middle + 1;
    else high = middle;
  }
  return false;
}

/** `cover` is 1 for each value taken, and 0 for the others. */
export function costOfCover({ costs }: Hypergraph, cover: ArrayLike<number>): number {
  let total = 0;
  for (let value = 0; value < costs.length; value++) total += costs[value] * cover[value];
  return total;
}

/** Values whose gains for their costs differ by less than one such step of a doubling count as equally good. */
const GRADES_A_DOUBLING = 16;

/** Takes the value that hits the most open sets for its cost, until none is open; then drops those that are not needed. */
export function greedyCover({ values, members, hits, costs, demands }: Hypergraph): Uint8Array {
  const gains = new Int32Array(values);
  const dearest = costs.reduce((most, cost) => Math.max(most, cost), 1);
  const gradeOf = (v: number): number => Math.round(GRADES_A_DOUBLING * Math.log2((gains[v] * dearest) / costs[v]));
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
