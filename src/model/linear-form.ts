import { call, constant, isCall, isConstant, isTotal, type Term, weightedSum } from './term.js';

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

/** Whether the term only adds and scales its operands. A variable or a constant does. */
export function isSum(term: Term): boolean {
  if (!isCall(term)) return true;
  const { op, args } = term;
  return op === 'mul'
    ? args.filter(isConstant).length >= args.length - 1
    : op === 'add' || op === 'sub' || op === 'neg';
}

/** Terms that stand for variables while a sum is multiplied out. */
export interface Expansion {
  /** The sum that stands for a variable, if one does. */
  sumFor(x: number): Term | undefined;
  /** What any other part becomes. */
  term(part: Term): Term;
}

/** `left - right`. It keeps its own stack, because a running total is a chain as long as the model. */
export function linearForm(left: Term, right?: Term, expansion?: Expansion): LinearForm {
  const form: LinearForm = { constant: 0n, weights: new Map() };
  const waiting: [Term, bigint][] = right === undefined ? [] : [[right, -1n]];
  waiting.push([left, 1n]);
  while (waiting.length > 0) {
    const [term, weight] = waiting.pop()!;
    const inner = typeof term === 'number' ? expansion?.sumFor(term) : undefined;
    if (inner !== undefined) waiting.push([inner, weight]);
    else if (!isCall(term) || !isSum(term)) add(form, expansion ? expansion.term(term) : term, weight);
    else if (term.op === 'mul') {
      const product = term.args.reduce((total, arg) => (isConstant(arg) ? total * BigInt(arg.value) : total), weight);
      waiting.push([term.args.find((arg) => !isConstant(arg)) ?? constant(1), product]);
    } else {
      const minus = term.op === 'add' ? -1 : term.args.length - 1;
      for (let i = term.args.length - 1; i >= 0; i--) waiting.push([term.args[i], i === minus ? -weight : weight]);
    }
  }
  return form;
}

function add(form: LinearForm, part: Term, weight: bigint): void {
  if (isConstant(part)) {
    form.constant += weight * BigInt(part.value);
    return;
  }
  const total = (form.weights.get(part) ?? 0n) + weight;
  if (total === 0n && isTotal(part)) form.weights.delete(part);
  else form.weights.set(part, total);
}

/** A number too large for a double comes out rounded, but then typing refuses the term, or its factor is always 0. */
export function termOf(weights: Iterable<readonly [Term, bigint]>, offset: bigint = 0n): Term {
  const parts = Array.from(weights, ([part, weight]) =>
    weight === 1n ? part : call('mul', [constant(Number(weight)), part]),
  );
  if (offset !== 0n) parts.push(constant(Number(offset)));
  return parts.length === 1 ? parts[0] : weightedSum(parts);
}

export function negated({ weights, constant: offset }: LinearForm): LinearForm {
  return { weights: new Map(Array.from(weights, ([part, weight]) => [part, -weight])), constant: -offset };
}

/** What `x` is if the form is 0. Its weight is ±1. */
export function solvedFor(x: number, form: LinearForm): LinearForm {
  const rest = { weights: new Map(form.weights), constant: form.constant };
  rest.weights.delete(x);
  return form.weights.get(x)! > 0n ? negated(rest) : rest;
}

/** The condition as a linear comparison, if it compares two terms. */
export function comparisonOf(term: Term, expansion?: Expansion): Comparison | undefined {
  if (!isCall(term) || term.args.length !== 2) return undefined;
  const { op } = term;
  const [a, b] = term.args;
  if (op === 'eq' || op === 'iff' || op === 'ne')
    return { ...linearForm(a, b, expansion), op: op === 'ne' ? op : 'eq' };
  const form =
    op === 'le' || op === 'lt'
      ? linearForm(a, b, expansion)
      : op === 'ge' || op === 'gt'
        ? linearForm(b, a, expansion)
        : undefined;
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
