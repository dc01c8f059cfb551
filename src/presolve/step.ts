/** What the rules of presolve share: a step's shape, and domains that stay shared as they narrow. */
import { type Domain, keyOf } from '../model/domain.js';
import type { Problem } from '../model/problem.js';

export interface Step {
  /** It keeps every variable's index, and may add more. */
  problem: Problem;
  /** Turns a solution of `problem`, in place, into one of the problem before, whose objective is no worse. */
  undo?(values: Float64Array): void;
  note?: string;
}

/** Undefined where it does not apply. */
export type Rule = (problem: Problem) => Step | undefined;

/** The domains, with those that differ from `before` and are equal made one object. The plans compare them by identity. */
export function shared(domains: readonly Domain[], before: readonly Domain[] = []): Domain[] {
  const known = new Map<string, Domain>();
  return domains.map((domain, x) => {
    if (domain.size === before[x]?.size) return before[x];
    const key = keyOf(domain);
    if (!known.has(key)) known.set(key, domain);
    return known.get(key)!;
  });
}
