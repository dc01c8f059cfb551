/**
 * Fees for "some variable takes v" become one weighted `nvalues`, in the objective or on the small side of an
 * inequality. That holds where no fee is negative, and each asks about every variable of the family that can take v.
 */
import { among, inDomain, membersOf } from '../model/domain.js';
import { isSum, type LinearForm, linearForm, termOf } from '../model/linear-form.js';
import type { Problem } from '../model/problem.js';
import { call, constant, isCall, isConstant, isTotal, type Operator, type Term } from '../model/term.js';
import type { Step } from './step.js';
import { choiceIn, rowOf, isExact } from './sums.js';

interface Use {
  value: number;
  vars: ReadonlySet<number>;
}

/** With what a count of choices is compared, to say that there is one. */
const SOME: Partial<Record<Operator, number>> = { gt: 0, ne: 0, ge: 1 };

function useIn(term: Term): Use | undefined {
  if (!isCall(term)) return undefined;
  const [a, b] = term.args;
  let choices = term.op === 'or' || term.op === 'max' ? term.args : [];
  if (term.args.length === 2 && isConstant(b) && SOME[term.op] === b.value && isCall(a) && a.op === 'add')
    choices = a.args;
  const vars = new Set<number>();
  let value: number | undefined;
  for (const choice of choices) {
    const [x, own] = choiceIn(choice) ?? [];
    value ??= own;
    if (x === undefined || own !== value) return undefined;
    vars.add(x);
  }
  return value === undefined ? undefined : { value, vars };
}

function gathered(form: LinearForm, problem: Problem): Term | undefined {
  const { domains } = problem;
  const uses = new Map<Term, Use>();
  for (const [part, fee] of form.weights) {
    const use = fee > 0n && useIn(part);
    if (use) uses.set(part, use);
  }
  if (uses.size < 2) return undefined;
  const family = new Set([...uses.values()].flatMap(({ vars }) => [...vars]));
  const takers = new Map<number, number>();
  const charged = new Set(Array.from(uses.values(), ({ value }) => value));
  for (const x of family)
    for (const value of membersOf(among(domains[x], charged))) takers.set(value, (takers.get(value) ?? 0) + 1);
  const weights = new Map(form.weights);
  const table = new Map<number, number>();
  for (const [part, { value, vars }] of uses) {
    const asked = [...vars].filter((x) => inDomain(domains[x], value));
    if (asked.length < (takers.get(value) ?? 0)) return undefined;
    table.set(value, (table.get(value) ?? 0) + Number(weights.get(part)));
    weights.delete(part);
  }
  weights.set({ op: 'nvalues', args: [...family].sort((x, y) => x - y), table }, 1n);
  const term = termOf(weights);
  return isExact(term, problem) ? term : undefined;
}

const hasUse = (term: Term): boolean =>
  isCall(term) && (isSum(term) ? term.args.some(hasUse) : useIn(term) !== undefined);

export function fees(problem: Problem): Step | undefined {
  let { objective } = problem;
  if (objective?.sense === 'minimize' && hasUse(objective.term) && isTotal(objective.term)) {
    const form = linearForm(objective.term);
    const sum = gathered(form, problem);
    const term = sum !== undefined && form.constant !== 0n ? call('add', [sum, constant(Number(form.constant))]) : sum;
    if (term !== undefined && isExact(term, problem)) objective = { ...objective, term };
  }
  let changed = objective !== problem.objective;
  const constraints = problem.constraints.map((constraint) => {
    if (constraint.type !== 'expression' || !isCall(constraint.term)) return constraint;
    if (!constraint.term.args.some(hasUse) || !isTotal(constraint.term)) return constraint;
    const form = rowOf(constraint.term, problem.domains);
    const sum = form?.op === 'le' ? gathered(form, problem) : undefined;
    const term = sum !== undefined && call('le', [sum, constant(Number(-form!.constant))]);
    if (!term || !isExact(term, problem)) return constraint;
    changed = true;
    return { ...constraint, term };
  });
  if (!changed) return undefined;
  return { problem: { ...problem, constraints, objective }, note: 'fees are read as weights on the values used' };
}
