import { isCall, isConstant, isTotal, type Term } from './term.js';

/**
 * A constant plus weighted parts, each a variable or a term that is not linear. A weight is 0 only on a part that can
 * be undefined, which the whole then is too.
 *
 * The numbers are BigInts because multiplying out leaves the range of doubles: 10001·(x − y) is small for two
 * timestamps, and 10001·x is not. Measured from its parts' least values, a form is small again. Typing keeps each side
 * within ±10^15, so `valueAt` those values is exact as a double, and so is any sum of weight · (part − least).
 */
export interface LinearForm {
  constant: bigint;
  weights: Map<Term, bigint>;
}

/** The form is at most 0, is 0, or is not 0. */
export interface Comparison extends LinearForm {
  op: 'le' | 'eq' | 'ne';
}

/** `left - right` */
export function linearForm(left: Term, right?: Term): LinearForm {
  const form: LinearForm = { constant: 0n, weights: new Map() };
  const add = (term: Term, weight: bigint): void => {
    if (isConstant(term)) {
      form.constant += weight * BigInt(term.value);
      return;
    }
    if (isCall(term)) {
      const { op, args } = term;
      if (op === 'neg') return add(args[0], -weight);
      if (op === 'add' || op === 'sub')
        return args.forEach((arg, i) => add(arg, op === 'sub' && i === 1 ? -weight : weight));
      const open = op === 'mul' ? args.filter((arg) => !isConstant(arg)) : [];
      if (op === 'mul' && open.length <= 1) {
        const product = args.filter(isConstant).reduce((total, { value }) => total * BigInt(value), weight);
        if (open.length === 0) form.constant += product;
        else add(open[0], product);
        return;
      }
    }
    const total = (form.weights.get(term) ?? 0n) + weight;
    if (total === 0n && isTotal(term)) form.weights.delete(term);
    else form.weights.set(term, total);
  };
  add(left, 1n);
  if (right !== undefined) add(right, -1n);
  return form;
}

/** The condition as a linear comparison, if it compares two terms. */
export function comparisonOf(term: Term): Comparison | undefined {
  if (!isCall(term) || term.args.length !== 2) return undefined;
  const { op } = term;
  const [a, b] = term.args;
  if (op === 'eq' || op === 'iff' || op === 'ne') return { ...linearForm(a, b), op: op === 'ne' ? op : 'eq' };
  const form =
    op === 'le' || op === 'lt' ? linearForm(a, b) : op === 'ge' || op === 'gt' ? linearForm(b, a) : undefined;
  return form && { weights: form.weights, constant: form.constant + BigInt(op === 'lt' || op === 'gt'), op: 'le' };
}

/** The form's value where each part has the value given. It is exact if those are values that the parts can take. */
export function valueAt({ constant, weights }: LinearForm, valueOf: (part: Term) => number): number {
  let total = constant;
  for (const [part, weight] of weights) total += weight * BigInt(valueOf(part));
  return Number(total);
}

export function isOverVariables({ weights }: LinearForm): boolean {
  return [...weights.keys()].every((part) => typeof part === 'number');
}
