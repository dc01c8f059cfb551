/** Rows that limit how many variables share a value. Each is bounded by "the value is used" where there is such a column. */
import type { BinPacking } from '../../model/problem.js';
import type { LpInteger } from './integer.js';
import { takersOf } from './nvalue.js';
import { fixed, type Linear, type Program, sum, times } from './program.js';

type Ceiling = (value: number) => Linear;

export function differentRows(
  program: Program,
  xs: readonly LpInteger[],
  except: readonly number[],
  ceiling: Ceiling,
): void {
  for (const [value, takers] of takersOf(xs))
    if (takers.length > 1 && !except.includes(value)) program.require(sum(takers), '<=', ceiling(value));
}

export function loadRows(
  program: Program,
  xs: readonly LpInteger[],
  { sizes, capacities }: BinPacking,
  ceiling: Ceiling,
): void {
  const loads = new Map([...capacities.keys()].map((value) => [value, { parts: [] as Linear[], total: 0 }]));
  xs.forEach((x, i) =>
    x.values.forEach((value, j) => {
      const load = loads.get(value);
      if (!load) return;
      load.parts.push(times(sizes[i], x.is[j]));
      load.total += sizes[i];
    }),
  );
  for (const [value, { parts, total }] of loads) {
    const capacity = capacities.get(value)!;
    if (total > capacity) program.require(sum(parts), '<=', times(capacity, ceiling(value)));
  }
}

/** Cliques that hold every pair, each grown greedily from a pair that is in none so far. */
export function cliquesOver<T>(pairs: readonly (readonly [T, T])[]): T[][] {
  const near = new Map<T, Set<T>>(pairs.flat().map((vertex) => [vertex, new Set()]));
  for (const [a, b] of pairs) {
    near.get(a)!.add(b);
    near.get(b)!.add(a);
  }
  const open = new Map([...near].map(([vertex, others]) => [vertex, new Set(others)]));
  const cliques: T[][] = [];
  for (const [a, b] of pairs) {
    if (!open.get(a)!.has(b)) continue;
    const clique = [a, b];
    for (const other of near.get(a)!) if (clique.every((member) => near.get(member)!.has(other))) clique.push(other);
    for (const member of clique) for (const other of clique) open.get(member)!.delete(other);
    cliques.push(clique);
  }
  return cliques;
}

/** The loads need a whole number of values, which their rows alone do not say. */
export function leastUsedRow(
  program: Program,
  xs: readonly LpInteger[],
  { sizes, capacities }: BinPacking,
  ceiling: Ceiling,
): void {
  if (!xs.every((x) => x.values.every((value) => capacities.has(value)))) return;
  let left = sizes.reduce((total, size) => total + size, 0);
  let needed = 0;
  for (const capacity of [...capacities.values()].sort((a, b) => b - a)) {
    needed += Number(left > 0);
    left -= Math.max(capacity, 0);
  }
  program.require(sum([...capacities.keys()].map(ceiling)), '>=', fixed(needed));
}
