/** Numbers of distinct values, and `allDifferent`. */
import { FALSE, type Lit } from '../../../encodings/cnf.js';
import { or } from '../../compile/terms/gates.js';
import { codeFor, type Int } from '../integers/integers.js';
import { AtMostOne } from '../propagators/at-most-one.js';
import type { Addend, Rows } from './rows.js';

/** Up to here a clause for each pair is faster than a propagator. */
const PAIRWISE = 6;

/** By value, the literals that take it. */
export function takersOf({ integers }: Rows, xs: readonly Int[], except: readonly number[]): Map<number, Lit[]> {
  const takers = new Map<number, Lit[]>();
  for (const x of xs) {
    for (const value of integers.valuesOf(x)) {
      const is = integers.eq(x, value);
      if (is !== FALSE && takers.get(value)?.push(is) === undefined) takers.set(value, [is]);
    }
  }
  for (const value of except) takers.delete(value);
  return takers;
}

/** 0/1 integers whose weighted sum is the number of values that `xs` take, or with `weights` their total weight. */
export function usedAddends(
  rows: Rows,
  given: readonly Int[],
  except: readonly number[],
  weights?: ReadonlyMap<number, number>,
): Addend[] {
  const { cnf, integers } = rows;
  const xs = [...new Set(given)];
  const used = (takers: readonly Lit[]): Int => integers.indicator(or(cnf, takers));
  if (xs.every((x) => integers.isEager(x)))
    return Array.from(takersOf(rows, xs, except), ([value, takers]) => [
      used(takers),
      weights ? (weights.get(value) ?? 0) : 1,
    ]);
  if (weights) {
    const priced = [...weights].filter(([value]) => !except.includes(value));
    return priced.map(([value, weight]) => [used(xs.map((x) => integers.eq(x, value))), weight]);
  }
  return xs.map((x, i) => {
    const repeats = xs.slice(0, i).map((y) => {
      rows.zero(rows.difference(x, y), false);
      return rows.zero(rows.difference(x, y));
    });
    return [integers.indicator(-or(cnf, [...repeats, ...except.map((value) => integers.eq(x, value))])), 1];
  });
}

export function allDifferent(rows: Rows, xs: readonly Int[], except: readonly number[] = []): void {
  const { cnf, context, integers } = rows;
  if (!xs.every((x) => integers.isEager(x))) {
    xs.forEach((x, i) => {
      const excuses = except.map((value) => integers.eq(x, value));
      for (const y of xs.slice(0, i)) cnf.addClause([rows.zero(rows.difference(x, y), false), ...excuses]);
    });
    return;
  }
  const takers = takersOf(rows, xs, except);
  for (const literals of takers.values()) {
    if (literals.length > PAIRWISE) new AtMostOne(context, literals.map(codeFor));
    else literals.forEach((p, i) => literals.slice(0, i).forEach((q) => cnf.add(-p, -q)));
    if (except.length === 0 && takers.size <= xs.length) cnf.addClause(literals);
  }
}
