/** A FlatZinc model as it is written, before any variable is folded away. Its terms are over its own variables. */
import { rank } from '../../../encodings/sorted.js';
import { within, LIMITS } from '../../base/limits.js';
import { type Objective, range, type Table } from '../../model/problem.js';
import { constant, isConstant, type Term } from '../../model/term.js';

/** All the integers between two bounds, which may be infinite, or just the `values`, whose ends those are. */
export interface IntSet {
  low: number;
  high: number;
  values?: readonly number[];
}

export interface Variable {
  name: string;
  line: number;
  domain: IntSet;
  isBool: boolean;
  isOutput: boolean;
}

/** The result is the term's value. Elsewhere the model may already keep the term within `known`. */
export interface Equation {
  type: 'equation';
  result: Term;
  term: Term;
  known?: IntSet;
}

export type Claim =
  | Equation
  | { type: 'expression'; term: Term }
  | Table
  | { type: 'allDifferent'; vars: readonly Term[]; except?: readonly number[] }
  | { type: 'circuit'; vars: readonly number[]; first: number }
  | { type: 'binPacking'; vars: readonly number[]; sizes: readonly number[]; capacityOf(bin: number): number };

export interface Origin {
  line: number;
  /** The predicate, or `domain`. */
  kind: string;
  name?: string;
  /** The variable that a `defines_var` names. */
  defines?: number;
}

export interface Statement {
  claim: Claim;
  origin: Origin;
}

/** What a solution prints under one name. An array has index sets. */
export interface Output {
  name: string;
  isBool: boolean;
  terms: readonly Term[];
  indexSets?: readonly IntSet[];
}

export const INTEGERS: IntSet = { low: -Infinity, high: Infinity };
export const BOOLEANS: IntSet = { low: 0, high: 1 };

export function setOf(values: readonly number[]): IntSet {
  const [low = 1, high = values.length > 0 ? low : 0] = [values[0], values.at(-1)];
  return high - low + 1 === values.length ? { low, high } : { low, high, values };
}

export const sizeOf = ({ low, high, values }: IntSet): number => values?.length ?? Math.max(high - low + 1, 0);

export const membersOf = ({ low, high, values }: IntSet): readonly number[] => values ?? range(low, high);

export function has({ low, high, values }: IntSet, value: number): boolean {
  return value >= low && value <= high && (!values || values[rank(values, value)] === value);
}

export function intersection(a: IntSet, b: IntSet): IntSet {
  if (!b.values && b.low <= a.low && a.high <= b.high) return a;
  if (a.values) return setOf(a.values.filter((value) => has(b, value)));
  return b.values ? intersection(b, a) : { low: Math.max(a.low, b.low), high: Math.min(a.high, b.high) };
}

export class Flat {
  readonly variables: Variable[] = [];
  readonly statements: Statement[] = [];
  readonly outputs: Output[] = [];
  objective?: Objective & { line: number };
  /** What first left a variable with no value. The domain stays as it was. */
  contradiction?: Origin;
  #items: number = 0;
  readonly #fixed: Map<number, number> = new Map();

  declare(name: string, line: number, domain: IntSet, isBool: boolean): number {
    within(this.variables.length + 1, LIMITS.variables, 'variables');
    const isEmpty = sizeOf(domain) === 0;
    if (isEmpty) this.contradiction ??= { line, kind: 'domain' };
    return this.variables.push({ name, line, domain: isEmpty ? BOOLEANS : domain, isBool, isOutput: false }) - 1;
  }

  /** Of a variable or a constant. */
  domainOf(atom: Term): IntSet {
    if (typeof atom === 'number') return this.variables[atom].domain;
    return isConstant(atom) ? { low: atom.value, high: atom.value } : INTEGERS;
  }

  /** Returns whether the variable lost a value. */
  restrict(atom: Term, set: IntSet, origin: Origin): boolean {
    const before = this.domainOf(atom);
    const after = intersection(before, set);
    if (sizeOf(after) === 0) this.contradiction ??= origin;
    if (typeof atom !== 'number' || sizeOf(after) === 0) return false;
    this.variables[atom].domain = after;
    return after.low > before.low || after.high < before.high || sizeOf(after) < sizeOf(before);
  }

  /** A variable with one value as that constant. */
  settled(atom: Term): Term {
    if (typeof atom !== 'number') return atom;
    const { low, high } = this.variables[atom].domain;
    return low === high ? constant(low) : atom;
  }

  /** A constant as a variable with one value, since the plans know global constraints over variables alone. */
  variableFor(atom: Term, line: number): number {
    if (typeof atom === 'number') return atom;
    const domain = this.domainOf(atom);
    if (!this.#fixed.has(domain.low))
      this.#fixed.set(domain.low, this.declare(`constant ${domain.low}`, line, domain, false));
    return this.#fixed.get(domain.low)!;
  }

  /** A short line can name a long array, so the work that all of them make has a limit. */
  spend(items: number): void {
    this.#items += items;
    within(this.#items, LIMITS.listItems, 'items in all arrays');
  }
}
