/** The values of FlatZinc's expressions, and their reading as the type that a predicate wants. */
import { NValueError } from '../../base/errors.js';
import type { Domain, Span } from '../../model/domain.js';
import { type Constant, constant, type Term } from '../../model/term.js';
import type { Flat } from './flat.js';

/** Told from the integers 1 and 0 by identity. */
export const TRUE = constant(1);
export const FALSE = constant(0);

/** A parameter may be a float, as long as nothing uses it. */
export const FLOAT = { op: 'float' } as const;

/** A bare number is a variable. */
export type Basic = number | Constant | typeof FLOAT | { op: 'set'; set: Domain; range?: Span };
export type Value = Basic | Basic[];
export type Type = 'int' | 'bool' | 'float' | 'set';

export function typeOf(value: Basic, { isBool }: Flat): Type {
  if (typeof value === 'number') return isBool[value] ? 'bool' : 'int';
  if (value.op !== 'constant') return value.op;
  return value === TRUE || value === FALSE ? 'bool' : 'int';
}

/** Many constraints share one array of constants, and then what is made of it too. */
const NUMBERS = new WeakMap<Basic[], readonly number[]>();

export class Argument {
  constructor(
    private readonly value: Value,
    private readonly position: number,
    private readonly flat: Flat,
  ) {}

  get int(): Term {
    return this.flat.settled(this.#atom(this.value, 'int', 'an integer'));
  }

  get bool(): Term {
    return this.flat.settled(this.#atom(this.value, 'bool', 'a Boolean'));
  }

  get number(): number {
    const atom = this.int;
    return typeof atom === 'number' ? this.fail('a fixed integer') : (atom as Constant).value;
  }

  get set(): Domain {
    const { value } = this;
    return typeof value === 'object' && 'set' in value ? value.set : this.fail('a fixed set of integers');
  }

  get ints(): Term[] {
    return this.#atoms('int').map((atom) => this.flat.settled(atom));
  }

  get bools(): Term[] {
    return this.#atoms('bool').map((atom) => this.flat.settled(atom));
  }

  get numbers(): readonly number[] {
    return this.fixed('int') ?? this.fail('an array of fixed integers');
  }

  variables(type: 'int' | 'bool' = 'int'): number[] {
    return this.#atoms(type).map((atom) => this.flat.variableFor(atom));
  }

  /** An array of constants is the same one each time. */
  items(type: 'int' | 'bool'): readonly Term[] {
    return this.fixed(type) ? (this.value as Constant[]) : this[`${type}s`];
  }

  /** The array's values, if it has no variable. */
  fixed(type: 'int' | 'bool'): readonly number[] | undefined {
    const { value } = this;
    if (!Array.isArray(value)) return undefined;
    if (NUMBERS.has(value) && (value.length === 0 || typeOf(value[0], this.flat) === type)) return NUMBERS.get(value);
    if (value.some((item) => typeof item === 'number')) return undefined;
    const numbers = this.#atoms(type).map((atom) => (atom as Constant).value);
    NUMBERS.set(value, numbers);
    return numbers;
  }

  fail(expected: string): never {
    throw new NValueError('input', `argument ${this.position} must be ${expected}`);
  }

  #atom(value: Value, type: Type, expected: string): Term {
    const found = Array.isArray(value) ? undefined : typeOf(value, this.flat);
    if (found === 'float') throw new NValueError('unsupported', `argument ${this.position}: floats are not supported`);
    return found === type ? (value as Term) : this.fail(expected);
  }

  #atoms(type: 'int' | 'bool'): Term[] {
    const expected = type === 'int' ? 'an array of integers' : 'an array of Booleans';
    if (!Array.isArray(this.value)) this.fail(expected);
    this.flat.spend(this.value.length);
    return this.value.map((item) => this.#atom(item, type, expected));
  }
}
