/** Node consistency (Mackworth, 1977). No solution is lost. A domain that would be empty is left alone, for the solver. */
import { parameters } from '../base/parameters.js';
import { functionOf } from '../compile/terms/operators.js';
import { among, type Domain, filtered, isWide, without } from '../model/domain.js';
import { evaluateAt } from '../model/evaluate.js';
import type { Constraint, Problem } from '../model/problem.js';
import { constant, isCall, replaced, type Term, variablesOf } from '../model/term.js';
import { meeting } from '../model/unary.js';
import { shared, type Step } from './step.js';
import { soleVariable } from './sums.js';

const sizeOf = (term: Term): number => (isCall(term) ? term.args.reduce<number>((n, arg) => n + sizeOf(arg), 1) : 1);

function valuesMeeting(term: Term, x: number, domain: Domain): Domain | undefined {
  const read = domain.size > parameters.presolve.fewValues ? meeting(term, x, domain) : undefined;
  if (read || isWide(domain) || sizeOf(term) * domain.size > parameters.presolve.unaryWork) return read;
  const truth = functionOf(term, x) ?? ((value: number): number => evaluateAt(term, x, value));
  return filtered(domain, (value) => truth(value, 0) === 1);
}

function allowedBy(constraint: Constraint, domains: readonly Domain[]): [x: number, left?: Domain] {
  if (constraint.type === 'table' && constraint.vars.length === 1 && typeof constraint.vars[0] === 'number') {
    const [x] = constraint.vars;
    const values = new Set(constraint.tuples.map(([value]) => value));
    const listed = values.has('*') ? domains[x] : among(domains[x], values as Set<number>);
    return [x, constraint.allowed ? listed : without(domains[x], listed)];
  }
  if (constraint.type !== 'expression') return [-1];
  const x = soleVariable(constraint.term);
  return x < 0 ? [x] : [x, valuesMeeting(constraint.term, x, domains[x])];
}

/** A table or condition on one variable narrows its domain and goes. */
export function unary(problem: Problem): Step | undefined {
  const domains = [...problem.domains];
  const constraints = problem.constraints.filter((constraint) => {
    const [x, left] = allowedBy(constraint, domains);
    if (left?.size) domains[x] = left;
    return !left?.size;
  });
  if (constraints.length === problem.constraints.length) return undefined;
  return { problem: { ...problem, constraints, domains: shared(domains, problem.domains) } };
}

/** Removes the values that a condition forbids once its other variable, if it has one, is fixed. */
export function narrowed(problem: Problem): Problem {
  const domains = [...problem.domains];
  let open = problem.constraints.flatMap((c) =>
    c.type === 'expression' ? [{ term: c.term, scope: [...variablesOf(c.term)] }] : [],
  );
  for (let pass = 0; pass < parameters.presolve.narrowingPasses; pass++) {
    open = open.filter(({ term, scope }) => {
      if (scope.length === 0 || scope.length > 2) return false;
      const [x, y] = scope.toSorted((a, b) => domains[b].size - domains[a].size);
      if (scope.length === 2 && domains[y].size > 1) return true;
      const left = valuesMeeting(
        replaced(term, (z) => (z === x ? x : constant(domains[z].min))),
        x,
        domains[x],
      );
      if (left?.size) domains[x] = left;
      return false;
    });
  }
  return { ...problem, domains };
}
