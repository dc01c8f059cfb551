import { functionOf } from '../compile/terms/operators.js';
import { filtered } from '../model/domain.js';
import type { Problem } from '../model/problem.js';
import { variablesOf } from '../model/term.js';

/** Passes over the conditions. Each follows a chain of fixed variables one link at least; the solver does the rest. */
const PASSES = 3;

/**
 * Removes the values that a condition forbids once its other variable, if it has one, is fixed. No solution is lost. A
 * domain that would be empty is left alone, and the solver finds the contradiction.
 */
export function narrowed(problem: Problem): Problem {
  const domains = [...problem.domains];
  let open = problem.constraints.flatMap((c) =>
    c.type === 'expression' ? [{ term: c.term, scope: [...variablesOf(c.term)] }] : [],
  );
  for (let pass = 0; pass < PASSES; pass++) {
    open = open.filter(({ term, scope }) => {
      const [x, y] = scope.toSorted((a, b) => domains[b].size - domains[a].size);
      if (scope.length === 2 && domains[y].size > 1) return true;
      const truth = scope.length === 1 || scope.length === 2 ? functionOf(term, x) : undefined;
      const left = truth ? filtered(domains[x], (value) => truth(value, domains[y]?.min) === 1) : undefined;
      if (left && left.size > 0) domains[x] = left;
      return false;
    });
  }
  return { ...problem, domains };
}
