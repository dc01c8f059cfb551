/** What one declaration adds to the model. An alias is one more name for the same variable. */
import { NValueError } from '../../base/errors.js';
import { LIMITS, within } from '../../base/limits.js';
import type { Domain, Span } from '../../model/domain.js';
import type { Constraint, SearchPhase } from '../../model/problem.js';
import type { Term } from '../../model/term.js';
import { type Basic, FLOAT, type Type, typeOf, type Value } from './argument.js';
import { type Flat, INTEGERS } from './flat.js';

export interface Declared {
  name: string;
  isVar: boolean;
  type: Type;
  domain: Domain;
  /** Of an array. */
  length?: number;
}

/** What the annotations say. */
export interface Notes extends Pick<Constraint, 'name' | 'defines'> {
  isOutput?: boolean;
  indexSets?: Span[];
  search: SearchPhase[];
}

/** The compiler's name for a variable, which any name of the user's replaces. */
const INTRODUCED = /^X_INTRODUCED_/;
const NOUNS: Record<Type, string> = { int: 'an integer', bool: 'a Boolean', float: 'a float', set: 'a set' };

export const sizeOf = ([from, to]: Span): number => Math.max(to - from + 1, 0);

/** `x[2,1]`, for the item at `place` in row-major order. */
function itemName(name: string, place: number, indexSets: readonly Span[]): string {
  let rest = place;
  const indexes = indexSets.toReversed().map((set) => {
    const index = set[0] + (rest % sizeOf(set));
    rest = Math.floor(rest / sizeOf(set));
    return index;
  });
  return `${name}[${indexes.reverse().join()}]`;
}

function fail(cause: string): never {
  throw new NValueError('input', cause);
}

/** The one variable or value that is declared, or those of an array. */
export function itemsOf(flat: Flat, declared: Declared, given: Value | undefined, notes: Notes): Basic[] {
  const { name, isVar, type, domain, length } = declared;
  const isBool = type === 'bool';
  const indexSets = length === undefined ? undefined : (notes.indexSets ?? [[1, length] as const]);
  const nameOf = (i: number): string => (indexSets ? itemName(name, i, indexSets) : name);
  const fresh = (i: number, values: Domain = domain): number => flat.declare(nameOf(i), values, isBool);
  if (given === undefined) within(length ?? 1, LIMITS.variables, 'variables');
  const items = given === undefined ? Array.from({ length: length ?? 1 }, (_, i) => fresh(i)) : [given].flat();
  flat.spend(items.length);
  if (given !== undefined && Array.isArray(given) !== (length !== undefined))
    fail(length === undefined ? `expected ${NOUNS[type]}, found an array` : 'expected an array');
  if (items.length !== (length ?? 1)) fail(`expected ${length} items, found ${items.length}`);
  if (indexSets && indexSets.reduce((cells, set) => cells * sizeOf(set), 1) !== length)
    fail(`the index sets of output_array do not hold ${length} items`);

  const isOutput = isVar && notes.isOutput;
  items.forEach((item, i) => {
    const found = typeOf(item, flat);
    // An integer will do for a float, and nothing can use it as one.
    if (type === 'float' && found === 'int') return void (items[i] = FLOAT);
    if (found !== type) fail(`expected ${NOUNS[type]}, found ${NOUNS[found]}`);
    if (!isVar && typeof item === 'number') fail('a parameter cannot hold a variable');
    if (domain !== INTEGERS) flat.restrict(item as Term, domain);
    // A result names every output, even one that the compiler has fixed.
    const x = isOutput && typeof item !== 'number' ? fresh(i, flat.domainOf(item as Term)) : item;
    if (typeof x !== 'number') return;
    if (INTRODUCED.test(flat.names[x]) && !INTRODUCED.test(name)) flat.names[x] = nameOf(i);
    items[i] = x;
  });
  if (isOutput) flat.outputs.push({ name, isBool, terms: items as Term[], indexSets });
  return items;
}
