/** Largest matchings of terms to distinct values. One gives both a bound on a count and, often, a solution. */
import { largestMatching, type Matching } from '../../graph/matching.js';
import { type Domain, domainFrom, membersOf } from '../../model/domain.js';
import type { Counted, Problem } from '../../model/problem.js';
import { isConstant, type Term } from '../../model/term.js';

/** The domains of the distinct terms, if each is a variable or a constant. */
export function domainsOf({ domains }: Problem, vars: readonly Term[]): Domain[] | undefined {
  const found: Domain[] = [];
  for (const term of new Set(vars)) {
    if (typeof term === 'number') found.push(domains[term]);
    else if (isConstant(term)) found.push(domainFrom([term.value]));
    else return undefined;
  }
  return found;
}

/** One problem's matchings, each computed once. */
export class Matchings {
  readonly #known = new Map<string, Matching | undefined>();

  constructor(readonly problem: Problem) {}

  /** Undefined where a term is an expression, or it is too much work. */
  of({ vars, except }: Counted): Matching | undefined {
    const domains = domainsOf(this.problem, vars);
    if (!domains) return undefined;
    const key = JSON.stringify([[...new Set(vars)], except]);
    if (!this.#known.has(key)) this.#known.set(key, largestMatching(domains.map(membersOf), new Set(except)));
    return this.#known.get(key);
  }
}
