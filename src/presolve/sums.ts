/** What the rules ask of a term: whether it is a choice, a flag or a row. */
import { NValueError } from '../base/errors.js';
import type { Domain } from '../model/domain.js';
import { type Comparison, comparisonOf, type LinearForm, linearForm } from '../model/linear-form.js';
import type { Problem } from '../model/problem.js';
import { call, constant, isCall, isConstant, type Term } from '../model/term.js';
import { checkNumber } from '../model/typing.js';

export const isBinary = (domain: Domain): boolean => domain.min === 0 && domain.max === 1;

/** Whether a check of typing.ts passes. */
export function isTyped(check: () => unknown): boolean {
  try {
    check();
    return true;
  } catch (error) {
    if (error instanceof NValueError) return false;
    throw error;
  }
}

/** Whether the term is a number that stays exact, as every term of a validated problem does. */
export const isExact = (term: Term, problem: Problem): boolean => isTyped(() => checkNumber(term, problem));

/** The variable and the value of `eq(x, v)`, or of `ne(x, v)`. */
export function choiceIn(term: Term, op: 'eq' | 'ne' = 'eq'): [x: number, value: number] | undefined {
  if (!isCall(term) || term.args.length !== 2 || (term.op !== op && (term.op !== 'in' || op === 'ne')))
    return undefined;
  const [a, b] = term.args;
  if (typeof a === 'number' && isConstant(b)) return [a, b.value];
  return typeof b === 'number' && isConstant(a) ? [b, a.value] : undefined;
}

/** The 0/1 variable of `u` or `eq(u, 1)`. */
export function flagIn(term: Term, domains: readonly Domain[]): number | undefined {
  const [u, value] = typeof term === 'number' ? [term, 1] : (choiceIn(term) ?? []);
  return value === 1 && domains[u!].min >= 0 && domains[u!].max <= 1 ? u : undefined;
}

/** A choice that implies a flag is at most that flag. */
function implicationOf(premise: Term, conclusion: Term, domains: readonly Domain[]): Comparison | undefined {
  const flag = flagIn(conclusion, domains);
  return flag === undefined || !choiceIn(premise) ? undefined : { ...linearForm(premise, flag), op: 'le' };
}

/** An inequality or an equation that says what the condition does, wherever that is defined. */
export function rowOf(term: Term, domains: readonly Domain[]): Comparison | undefined {
  if (!isCall(term) || term.args.length !== 2 || term.op === 'ne') return undefined;
  const [a, b] = term.args;
  if (term.op === 'imp') return implicationOf(a, b, domains);
  if (term.op !== 'or') return comparisonOf(term);
  return implicationOf(negation(a), b, domains) ?? implicationOf(negation(b), a, domains);
}

export function negation(term: Term): Term {
  if (isConstant(term)) return constant(1 - term.value);
  if (isCall(term) && term.op === 'not') return term.args[0];
  // Any larger comparison keeps its identity, and so its one literal.
  const isChoice = isCall(term) && (term.op === 'eq' || term.op === 'ne') && choiceIn(term, term.op);
  return isChoice ? call(term.op === 'eq' ? 'ne' : 'eq', term.args) : call('not', [term]);
}

/** Of a comparison's variables, the one that is the widest by far, if it has more than `least` values. */
export function widestIn({ weights }: LinearForm, domains: readonly Domain[], least: number): number | undefined {
  const vars = [...weights.keys()].filter((part) => typeof part === 'number');
  const size = vars.reduce((most, x) => Math.max(most, domains[x].size), 0);
  const widest = vars.filter((x) => 2 * domains[x].size > size);
  return widest.length === 1 && size > least ? widest[0] : undefined;
}

/** Its one variable, or a negative number if it has none or several. */
export function soleVariable(term: Term): number {
  const [none, several] = [-1, -2];
  if (!isCall(term)) return typeof term === 'number' ? term : none;
  let sole = none;
  for (const arg of term.args) {
    const x = soleVariable(arg);
    if (x === several || (x >= 0 && sole >= 0 && x !== sole)) return several;
    if (x >= 0) sole = x;
  }
  return sole;
}
