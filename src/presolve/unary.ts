/** A table or condition on one variable narrows its domain and goes. One that would leave no value stays, for the solver. */
import { functionOf } from '../compile/terms/operators.js';
import { type Domain, filtered } from '../model/domain.js';
import { evaluate } from '../model/evaluate.js';
import type { Constraint, Problem } from '../model/problem.js';
import { isCall, type Term } from '../model/term.js';
import { shared, type Step } from './step.js';
import { soleVariable } from './sums.js';

/** Operators applied for one condition: some hundredths of a second. */
const MOST_WORK = 4_000_000;

const sizeOf = (term: Term): number => (isCall(term) ? term.args.reduce<number>((n, arg) => n + sizeOf(arg), 1) : 1);

function allowedBy(constraint: Constraint, domains: readonly Domain[]): [x: number, left: Domain] | undefined {
  if (constraint.type === 'table' && constraint.vars.length === 1) {
    const [x] = constraint.vars;
    if (typeof x !== 'number') return undefined;
    const listed = new Set(constraint.tuples.map(([value]) => value));
    return [x, filtered(domains[x], (value) => (listed.has(value) || listed.has('*')) === constraint.allowed)];
  }
  if (constraint.type !== 'expression') return undefined;
  const { term } = constraint;
  const x = soleVariable(term);
  if (x < 0 || sizeOf(term) * domains[x].size > MOST_WORK) return undefined;
  const truth = functionOf(term, x) ?? ((value: number): number => evaluate(term, { length: 0, [x]: value }));
  return [x, filtered(domains[x], (value) => truth(value, 0) === 1)];
}

export function unary(problem: Problem): Step | undefined {
  const domains = [...problem.domains];
  const constraints = problem.constraints.filter((constraint) => {
    const allowed = allowedBy(constraint, domains);
    if (!allowed || allowed[1].size === 0) return true;
    domains[allowed[0]] = allowed[1];
    return false;
  });
  if (constraints.length === problem.constraints.length) return undefined;
  return { problem: { ...problem, constraints, domains: shared(domains, problem.domains) } };
}
