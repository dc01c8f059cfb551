/** Largest matchings of terms to distinct values. One gives both a bound on a count and, often, a solution. */
import type { Counted, Domain, Problem } from '../../model/problem.js';
import { isConstant, type Term } from '../../model/term.js';

/** Values looked at, in one matching. It only helps the search, so past about a second it is given up. */
const MOST_WORK = 20_000_000;

export interface Matching {
  /** By position among the distinct terms, the value of each that has one. */
  values: readonly (number | undefined)[];
  size: number;
}

/** The domains of the distinct terms, if each is a variable or a constant. */
export function domainsOf({ domains }: Problem, vars: readonly Term[]): Domain[] | undefined {
  const found: Domain[] = [];
  for (const term of new Set(vars)) {
    if (typeof term === 'number') found.push(domains[term]);
    else if (isConstant(term)) found.push([term.value]);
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
    if (!this.#known.has(key)) this.#known.set(key, largestMatching(domains, new Set(except)));
    return this.#known.get(key);
  }
}

/** From each position in turn, a breadth-first search for a path that ends at a free value. */
function largestMatching(domains: readonly Domain[], excepted: ReadonlySet<number>): Matching | undefined {
  const owners = new Map<number, number>();
  const values: (number | undefined)[] = [];
  let work = 0;
  for (let start = 0; start < domains.length && work < MOST_WORK; start++) {
    const reachedFrom = new Map<number, number>();
    const queue = [start];
    let free: number | undefined;
    for (let i = 0; i < queue.length && free === undefined; i++) {
      for (const value of domains[queue[i]]) {
        work++;
        if (excepted.has(value) || reachedFrom.has(value)) continue;
        reachedFrom.set(value, queue[i]);
        if (!owners.has(value)) {
          free = value;
          break;
        }
        queue.push(owners.get(value)!);
      }
    }
    while (free !== undefined) {
      const taker = reachedFrom.get(free)!;
      const released = values[taker];
      owners.set(free, taker);
      values[taker] = free;
      free = released;
    }
  }
  return work < MOST_WORK ? { values, size: owners.size } : undefined;
}
