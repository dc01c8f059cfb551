/** Branching on integers: FlatZinc's choices of a variable and of a value. */
import type { Random } from '../../base/random.js';
import type { Problem, SearchPhase } from '../../model/problem.js';
import type { Int, Integers } from '../integers/integers.js';

export interface Phase extends Omit<SearchPhase, 'vars'> {
  xs: readonly Int[];
}

/** By choice, what is least for the variable to take. Ties go to the first, and a size is that of the range. */
const KEYS: Record<SearchPhase['choice'], ((low: number, high: number) => number) | undefined> = {
  input_order: undefined,
  first_fail: (low, high) => high - low,
  anti_first_fail: (low, high) => low - high,
  smallest: (low) => low,
  largest: (_, high) => -high,
  dom_w_deg: (low, high) => high - low,
};

/** An integer that is not fixed, or -1. All before `from` are fixed. */
export function chooseVariable({ xs, choice }: Phase, from: number, integers: Integers): Int {
  const keyOf = KEYS[choice];
  if (!keyOf) return xs[from];
  let chosen = -1;
  let least = Infinity;
  for (let i = from; i < xs.length; i++) {
    const low = integers.lb(xs[i]);
    const high = integers.ub(xs[i]);
    if (low === high || keyOf(low, high) >= least) continue;
    least = keyOf(low, high);
    chosen = xs[i];
  }
  return chosen;
}

/** A value from `low` to `high` to head for; or between two, to keep the side that is nearer. */
export function chooseValue({ value }: Phase, low: number, high: number, random: Random): number {
  const middle = low + Math.floor((high - low) / 2);
  if (value === 'split' || value === 'reverse_split') return middle + (value === 'split' ? 0.25 : 0.75);
  if (value === 'random') return Math.min(low + Math.floor(random.next() * (high - low + 1)), high);
  return value === 'min' ? low : value === 'max' ? high : middle;
}

/** For a model with no phases of its own: the task that can start first does, and among equals the most urgent. */
export function listScheduling({ constraints, domains }: Problem): SearchPhase[] {
  const starts = constraints.flatMap((c) => (c.type === 'cumulative' || c.type === 'noOverlap' ? c.starts : []));
  const vars = [...new Set(starts)]
    .filter((x) => typeof x === 'number')
    .sort((a, b) => domains[a].max - domains[b].max);
  return [{ vars, choice: 'smallest', value: 'min' }];
}
