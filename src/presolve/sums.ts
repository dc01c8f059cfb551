/** Reads conditions as comparisons of a sum with 0, and writes sums back as terms. */
import { NValueError } from '../base/errors.js';
import { type Domain, membersOf } from '../model/domain.js';
import { type LinearForm, linearForm } from '../model/linear-form.js';
import type { Problem } from '../model/problem.js';
import { call, constant, isCall, isConstant, type Term, weightedSum } from '../model/term.js';
import { checkNumber } from '../model/typing.js';

/** The sum is at most 0, or exactly 0. */
export interface Comparison extends LinearForm {
  exact: boolean;
}

export const isBinary = (domain: Domain): boolean => domain.min === 0 && domain.max === 1;

/** Whether the term is a number that stays exact, as every term of a validated problem does. */
export function isExact(term: Term, problem: Problem): boolean {
  try {
    checkNumber(term, problem);
    return true;
  } catch (error) {
    if (error instanceof NValueError) return false;
    throw error;
  }
}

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
function implicationOf(
  premise: Term | undefined,
  conclusion: Term,
  domains: readonly Domain[],
): Comparison | undefined {
  const flag = flagIn(conclusion, domains);
  if (flag === undefined || premise === undefined || !choiceIn(premise)) return undefined;
  return { ...linearForm(premise, flag), exact: false };
}

/** It says what the condition does wherever that is defined. */
export function comparisonOf(term: Term, domains: readonly Domain[]): Comparison | undefined {
  if (!isCall(term) || term.args.length !== 2) return undefined;
  const { op } = term;
  const [a, b] = term.args;
  if (op === 'imp') return implicationOf(a, b, domains);
  if (op === 'or') {
    const opposite = (side: Term): Term | undefined =>
      isCall(side) && side.op === 'ne' ? call('eq', side.args) : undefined;
    return implicationOf(opposite(a), b, domains) ?? implicationOf(opposite(b), a, domains);
  }
  if (op === 'eq' || op === 'iff') return { ...linearForm(a, b), exact: true };
  const form =
    op === 'le' || op === 'lt' ? linearForm(a, b) : op === 'ge' || op === 'gt' ? linearForm(b, a) : undefined;
  const strict = op === 'lt' || op === 'gt';
  return form && { weights: form.weights, constant: form.constant + BigInt(strict), exact: false };
}

/** A number too large for a double comes out rounded, but then `isExact` refuses the term, or its factor is always 0. */
export function termOf(form: LinearForm): Term {
  const parts = [...form.weights].map(([part, weight]) =>
    weight === 1n ? part : call('mul', [constant(Number(weight)), part]),
  );
  if (form.constant !== 0n) parts.push(constant(Number(form.constant)));
  return parts.length === 1 ? parts[0] : weightedSum(parts);
}

function spanOfPart(part: Term, problem: Problem): readonly [number, number] {
  if (isCall(part) && part.op === 'lookup' && typeof part.args[0] === 'number') {
    const entries = membersOf(problem.domains[part.args[0]]).map((value) => part.table!.get(value) ?? 0);
    return [entries.reduce((a, b) => Math.min(a, b)), entries.reduce((a, b) => Math.max(a, b))];
  }
  const counts = isCall(part) && part.op === 'nvalues' && !part.table && !part.except?.length;
  return counts ? [Math.min(part.args.length, 1), part.args.length] : checkNumber(part, problem);
}

/** Bounds on a sum whose term is exact. */
export function spanOf(form: LinearForm, problem: Problem): [least: number, most: number] {
  let least = form.constant;
  let most = form.constant;
  for (const [part, weight] of form.weights) {
    const [low, high] = spanOfPart(part, problem);
    least += weight * BigInt(weight > 0n ? low : high);
    most += weight * BigInt(weight > 0n ? high : low);
  }
  return [Number(least), Number(most)];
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
