/** Largest matchings of terms to distinct values. One gives both a bound on a count and, often, a solution. */
import { largestMatching, type Matching } from '../../graph/matching.js';
import { areListable, type Domain, domainFrom, isInterval, membersOf } from '../../model/domain.js';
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

/** For intervals, Glover's rule (1967): in the order of their right ends, each takes its least value that is free. */
function matchingOf(domains: readonly Domain[], except: readonly number[]): Matching | undefined {
  if (!domains.every(isInterval))
    return areListable(domains) ? largestMatching(domains.map(membersOf), new Set(except)) : undefined;
  /** From a value that is taken to a greater one, with none free between them. */
  const next = new Map(except.map((value) => [value, value + 1]));
  const values: (number | undefined)[] = domains.map(() => undefined);
  for (const i of [...domains.keys()].sort((a, b) => domains[a].max - domains[b].max)) {
    const path: number[] = [];
    let free = domains[i].min;
    for (; next.has(free); free = next.get(free)!) path.push(free);
    for (const taken of path) next.set(taken, free);
    if (free > domains[i].max) continue;
    values[i] = free;
    next.set(free, free + 1);
  }
  return { values, size: values.filter((value) => value !== undefined).length };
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
    if (!this.#known.has(key)) this.#known.set(key, matchingOf(domains, except));
    return this.#known.get(key);
  }
}
