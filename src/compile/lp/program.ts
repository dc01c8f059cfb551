/** An integer linear program under construction, stored by rows. */
import { grouped, NValueError } from '../../base/errors.js';
import type { Values } from '../../model/problem.js';
import { LIST_ALL, type Listing } from './listing.js';

/** A constant plus weighted columns. A column may appear more than once. */
export interface Linear {
  constant: number;
  terms: readonly (readonly [column: number, weight: number])[];
}

export type Relation = '<=' | '>=' | '=';

/** A column's value in a solution of the model, given those of the columns before it. */
export type Meaning = (values: Values, columns: Values) => number;

export interface Column {
  name: string;
  lower: number;
  upper: number;
  meaning?: Meaning;
}

/** The model's objective is `origin + unit · steps`, and the user's is that over `scale`. No column is in `steps` twice. */
export interface Aim {
  sense: 'minimize' | 'maximize';
  steps: Linear;
  /** No sum of the costs in `steps` is further from 0. */
  reach: number;
  origin: number;
  unit: number;
  scale: number;
}

/** Solvers take a column within 10^-6 of an integer for that integer, so a larger coefficient could hide a whole unit. */
const LARGEST_NUMBER = 100_000;
/** A row with larger coefficients is written as two, for the high digits and the low ones, with a carry between them. */
const BASE = 10_000;
export const LARGEST_COEFFICIENT = LARGEST_NUMBER * BASE;

export const fits = (value: number): boolean => Math.abs(value) <= LARGEST_NUMBER;

export const fixed = (constant: number): Linear => ({ constant, terms: [] });

export function times(weight: number, { constant, terms }: Linear): Linear {
  return { constant: weight * constant, terms: terms.map(([column, w]) => [column, weight * w]) };
}

export function sum(parts: readonly Linear[]): Linear {
  return {
    constant: parts.reduce((total, part) => total + part.constant, 0),
    terms: parts.flatMap((part) => part.terms),
  };
}

export const minus = (a: Linear, b: Linear): Linear => sum([a, times(-1, b)]);

export function merged({ constant, terms }: Linear): Linear {
  const weights = new Map<number, number>();
  for (const [column, weight] of terms) weights.set(column, (weights.get(column) ?? 0) + weight);
  return { constant, terms: [...weights].filter(([, weight]) => weight !== 0) };
}

export function valueIn({ constant, terms }: Linear, columns: Values): number {
  return terms.reduce((total, [column, weight]) => total + weight * columns[column], constant);
}

function gcd(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : gcd(b, a % b);
}

/** The largest unit that measures all of them, or 1 if they are all 0. */
export function commonUnit(amounts: readonly number[]): number {
  return amounts.reduce(gcd, 0) || 1;
}

export class Program {
  /** All are integers. The first is fixed at 0, and stands in where a row or the objective would be empty. */
  readonly columns: Column[] = [{ name: 'zero', lower: 0, upper: 0 }];
  /** Row r has the entries from `starts[r]` up to `starts[r + 1]`. */
  readonly starts: number[] = [0];
  readonly indexes: number[] = [];
  readonly weights: number[] = [];
  readonly relations: Relation[] = [];
  readonly limits: number[] = [];
  /** The rows that a solver may leave out until they are violated. */
  readonly lazy: Set<number> = new Set();
  /** What the columns mean that count in steps. */
  readonly legend: string[] = [];
  objective: Aim = { sense: 'minimize', steps: fixed(0), reach: 0, origin: 0, unit: 1, scale: 1 };

  constructor(
    private readonly maxRows: number,
    readonly listing: Listing = LIST_ALL,
  ) {
    this.require({ constant: 0, terms: [[0, 1]] }, '=', fixed(0));
  }

  get rows(): number {
    return this.relations.length;
  }

  column(name: string, lower: number, upper: number, meaning?: Meaning): Linear {
    return { constant: 0, terms: [[this.columns.push({ name, lower, upper, meaning }) - 1, 1]] };
  }

  /** By the columns' bounds alone. */
  rangeOf({ constant, terms }: Linear): [least: number, most: number] {
    let least = constant;
    let most = constant;
    for (const [column, weight] of terms) {
      const { lower, upper } = this.columns[column];
      least += weight * (weight > 0 ? lower : upper);
      most += weight * (weight > 0 ? upper : lower);
    }
    return [least, most];
  }

  /** The columns of a solution of the model. The pyramids' columns have no meanings, and stay at their lower bounds. */
  columnsFor(values: Values): Float64Array {
    const found = new Float64Array(this.columns.length);
    this.columns.forEach(({ lower, meaning }, i) => (found[i] = meaning?.(values, found) ?? lower));
    return found;
  }

  /** Announces at least this many more rows. */
  expect(rows: number): void {
    if (this.rows + rows <= this.maxRows) return;
    throw new NValueError(
      'limit',
      `the linear program needs at least ${grouped(this.rows + rows)} rows, and the limit is ${grouped(this.maxRows)}. ` +
        'Try --encoding occs, smaller domains, or a higher --max-clauses.',
    );
  }

  require(left: Linear, relation: Relation, right: Linear, lazy: boolean = false): void {
    const { constant, terms: entries } = merged(minus(left, right));
    const limit = 0 - constant;
    if (!entries.every(([, weight]) => fits(weight))) return this.#requireLarge(entries, relation, limit);
    if (entries.length === 0 && { '<=': limit >= 0, '>=': limit <= 0, '=': limit === 0 }[relation]) return;
    this.expect(1);
    for (const [column, weight] of entries.length > 0 ? entries : [[0, 1]]) {
      this.indexes.push(column);
      this.weights.push(weight);
    }
    if (lazy) this.lazy.add(this.rows);
    this.starts.push(this.indexes.length);
    this.relations.push(relation);
    this.limits.push(limit);
  }

  /** Exactly the same integer points, in small coefficients. */
  #requireLarge(entries: Linear['terms'], relation: Relation, limit: number): void {
    const mapped = (change: (weight: number) => number): Linear => ({
      constant: 0,
      terms: entries.map(([column, weight]) => [column, change(weight)]),
    });
    if (relation === '>=') return this.#requireLarge(mapped((weight) => -weight).terms, '<=', -limit);
    const unit = commonUnit(entries.map(([, weight]) => weight));
    if (relation === '=' && limit % unit !== 0) return this.require(fixed(0), '>=', fixed(1));
    if (unit > 1)
      return this.require(
        mapped((weight) => weight / unit),
        relation,
        fixed(Math.floor(limit / unit)),
      );
    for (const [, weight] of entries) requireWithin(weight, LARGEST_COEFFICIENT, "a constraint's coefficients");
    const low = minus(
      mapped((weight) => weight % BASE),
      fixed(limit % BASE),
    );
    const high = minus(
      mapped((weight) => Math.trunc(weight / BASE)),
      fixed(Math.trunc(limit / BASE)),
    );
    const [least, most] = this.rangeOf(low).map((end) => Math.ceil(end / BASE) + 0);
    const carry = this.column(`k${this.columns.length}`, least, most, (_, columns) =>
      Math.ceil(valueIn(low, columns) / BASE),
    );
    this.require(low, relation, times(BASE, carry));
    this.require(sum([high, carry]), relation, fixed(0));
  }
}

export class TooLarge extends NValueError {}

export function requireWithin(value: number, limit: number, what: string): void {
  if (Math.abs(value) <= limit) return;
  throw new TooLarge(
    'limit',
    `${value} is too large for a linear program, where ${what} lie within ±${grouped(limit)} times their common unit`,
  );
}

export function notLinear(what: string): never {
  throw new NValueError('unsupported', `${what} has no linear form here`);
}
