/** A table on two variables whose conflicts are the equal pairs, for all of one's domain, becomes `ne`. */
import { among, type Domain } from '../model/domain.js';
import { holding, type Problem, type Table } from '../model/problem.js';
import { call } from '../model/term.js';
import type { Step } from './step.js';

export function unequal(problem: Problem): Step | undefined {
  // Both tuples and domains are often shared, so each pair of them is looked at once.
  const verdicts = new Map<Table['tuples'], Map<Domain, boolean>>();
  const isDiagonal = (tuples: Table['tuples'], domain: Domain): boolean => {
    const known = verdicts.get(tuples) ?? new Map<Domain, boolean>();
    if (!known.has(domain)) {
      const listed = new Set(tuples.every(([a, b]) => a === b && a !== '*') ? tuples.map(([a]) => a as number) : []);
      known.set(domain, among(domain, listed).size === domain.size);
      verdicts.set(tuples, known);
    }
    return known.get(domain)!;
  };
  const constraints = problem.constraints.map((constraint) => {
    if (constraint.type !== 'table' || constraint.allowed || constraint.vars.length !== 2) return constraint;
    const { vars, tuples } = constraint;
    const differ = vars.every((x) => typeof x === 'number') && vars.some((x) => isDiagonal(tuples, problem.domains[x]));
    return differ ? holding(call('ne', vars)) : constraint;
  });
  const same = constraints.every((constraint, i) => constraint === problem.constraints[i]);
  return same ? undefined : { problem: { ...problem, constraints } };
}
