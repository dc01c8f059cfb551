/** Integer expressions. Conditions are the expressions whose value is 0 or 1. */

/** Each operator that users can write, with its least and its most operands. */
export const OPERATORS = {
  neg: [1, 1],
  abs: [1, 1],
  sqr: [1, 1],
  add: [1, Infinity],
  mul: [1, Infinity],
  min: [1, Infinity],
  max: [1, Infinity],
  sub: [2, 2],
  div: [2, 2],
  mod: [2, 2],
  pow: [2, 2],
  dist: [2, 2],
  lt: [2, 2],
  le: [2, 2],
  ge: [2, 2],
  gt: [2, 2],
  ne: [2, Infinity],
  eq: [2, Infinity],
  in: [1, Infinity],
  not: [1, 1],
  and: [1, Infinity],
  or: [1, Infinity],
  xor: [1, Infinity],
  iff: [2, Infinity],
  imp: [2, 2],
  if: [3, 3],
} as const;

/**
 * The operands of `in` are a term and then the set's members. Four more operators come only from readers: `element`
 * (an index from 0, then the list), `lex` (two lists end to end: the first is not after the second), `nvalues`, and `lookup`
 * (what its `table` gives for the value of its one operand).
 */
export type Operator = keyof typeof OPERATORS | 'element' | 'lex' | 'nvalues' | 'lookup';

/** Their operands are conditions. */
export const LOGICAL: ReadonlySet<Operator> = new Set(['not', 'and', 'or', 'xor', 'iff', 'imp']);

export interface Constant {
  op: 'constant';
  value: number;
}

export interface Call {
  op: Operator;
  args: readonly Term[];
  /** For `nvalues`. */
  except?: readonly number[];
  /** For `lookup`; and for `nvalues`, what each value counts for instead of 1. A value with no entry gives 0. */
  table?: ReadonlyMap<number, number>;
}

/** A bare number is a variable. */
export type Term = number | Constant | Call;

export function constant(value: number): Constant {
  return { op: 'constant', value };
}

export function call(op: Operator, args: readonly Term[]): Call {
  return { op, args };
}

export function isCall(term: Term): term is Call {
  return typeof term !== 'number' && term.op !== 'constant';
}

export function isConstant(term: Term): term is Constant {
  return typeof term !== 'number' && term.op === 'constant';
}

function canFail({ op, args: [, second] }: Call): boolean {
  if (op === 'div' || op === 'mod') return !isConstant(second) || second.value === 0;
  return op === 'pow' ? !isConstant(second) || second.value < 0 : op === 'element';
}

/** Whether the term is sure to have a value. */
export function isTotal(term: Term): boolean {
  return !isCall(term) || (!canFail(term) && term.args.every(isTotal));
}

export function weightedSum(terms: readonly Term[], weights?: readonly Term[]): Term {
  if (terms.length === 0) return constant(0);
  return call('add', weights ? terms.map((term, i): Term => call('mul', [weights[i], term])) : terms);
}

/** The term itself, if no variable changes. */
export function replaced(term: Term, replace: (x: number) => Term): Term {
  if (!isCall(term)) return typeof term === 'number' ? replace(term) : term;
  const args = term.args.map((arg) => replaced(arg, replace));
  return args.every((arg, i) => arg === term.args[i]) ? term : { ...term, args };
}

export function variablesOf(term: Term, found: Set<number> = new Set()): Set<number> {
  if (typeof term === 'number') found.add(term);
  else if (isCall(term)) for (const arg of term.args) variablesOf(arg, found);
  return found;
}
