/** Bounds on a number of values that a SAT solver could find only by a pigeonhole argument. They hold in any model. */
import { violation } from '../../model/checker.js';
import { among, areListable, atOrBelow, isInterval, membersOf } from '../../model/domain.js';
import { type Constraint, type Counted, isNValue, nvaluesIn, type Problem } from '../../model/problem.js';
import { call, constant, type Term } from '../../model/term.js';
import { domainsOf, type Matchings } from './matching.js';

/** Domains that share no value need one each. Taken by their right ends, this is the exact minimum for intervals. */
export function leastValues(problem: Problem, { vars, except }: Counted): number {
  const domains = domainsOf(problem, vars) ?? [];
  domains.sort((a, b) => a.max - b.max || a.size - b.size);
  const byEnds = domains.every(isInterval) || !areListable(domains);
  const taken = new Set(except);
  let [least, reached] = [0, -Infinity];
  for (const domain of domains) {
    if (
      byEnds
        ? domain.min <= reached || among(domain, taken).size > 0
        : membersOf(domain).some((value) => taken.has(value))
    )
      continue;
    if (!byEnds) for (const value of membersOf(domain)) taken.add(value);
    reached = domain.max;
    least++;
  }
  return least;
}

export function mostValues(matchings: Matchings, counted: Counted): number {
  return matchings.of(counted)?.size ?? counted.vars.length;
}

/** Where many values are wanted, a matching is often a solution outright. The checker decides whether it is. */
export function solutionByMatching(matchings: Matchings): Float64Array | undefined {
  const { problem } = matchings;
  const { constraints, objective, domains } = problem;
  const wanting = constraints.filter(isNValue).find(({ type }) => type !== 'atMostNValue');
  const counted = wanting ?? (objective?.sense === 'maximize' ? nvaluesIn(objective.term) : undefined);
  const vars = [...new Set(counted?.vars)].filter((term) => typeof term === 'number');
  const matched = counted && matchings.of({ vars, except: counted.except });
  if (!matched) return undefined;
  const values = Float64Array.from(domains, (domain) => domain.min);
  for (const [i, x] of vars.entries()) values[x] = matched.values[i] ?? values[x];
  if (typeof wanting?.count === 'number') values[wanting.count] = atOrBelow(domains[wanting.count], matched.size);
  return violation(problem, values) ? undefined : values;
}

/** What those bounds add to the constraints: each is implied by one of them. */
export function impliedBounds(matchings: Matchings): Constraint[] {
  const { problem } = matchings;
  const bounds: Term[] = [];
  for (const constraint of problem.constraints) {
    if (constraint.type === 'allDifferent' && !constraint.except?.length && constraint.vars.length > 2) {
      if (mostValues(matchings, { vars: constraint.vars, except: [] }) < constraint.vars.length)
        bounds.push(constant(0));
    } else if (isNValue(constraint)) {
      const { type, count, vars } = constraint;
      const least = type === 'atLeastNValue' ? 0 : leastValues(problem, constraint);
      const most = type === 'atMostNValue' ? vars.length : mostValues(matchings, constraint);
      if (least > 1) bounds.push(call('ge', [count, constant(least)]));
      if (most < vars.length) bounds.push(call('le', [count, constant(most)]));
    }
  }
  return bounds.map((term): Constraint => ({ type: 'expression', term, kind: 'an implied bound' }));
}
