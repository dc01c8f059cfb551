/** Interval arithmetic (Moore, 1966): bounds on a term, wherever it has a value. One past the limit for integers is infinite. */
import { sortedSet } from '../../encodings/sorted.js';
import { LIMITS } from '../base/limits.js';
import { among, type Domain, domainFrom, intervalOf, membersOf, type Span } from './domain.js';
import { type Call, isCall, type Term } from './term.js';

type Domains = (x: number) => Domain;

const span = (low: number, high: number): Span => [
  Math.abs(low) <= LIMITS.magnitude ? low + 0 : -Infinity,
  Math.abs(high) <= LIMITS.magnitude ? high + 0 : Infinity,
];

export const magnitudeOf = ([low, high]: Span): number => Math.max(-low, high);

const least = (numbers: readonly number[]): number => numbers.reduce((a, b) => Math.min(a, b), Infinity);
const most = (numbers: readonly number[]): number => numbers.reduce((a, b) => Math.max(a, b), -Infinity);
const hull = (numbers: readonly number[]): Span => span(least(numbers), most(numbers));
const sum = (a: Span, b: Span): Span => span(a[0] + b[0], a[1] + b[1]);
const negated = ([low, high]: Span): Span => span(-high, -low);
const absolute = (a: Span): Span => span(Math.max(a[0], -a[1], 0), magnitudeOf(a));

/** 0 times an infinite bound is 0. Only a factor of 0 shrinks a product, so its steps need no limit. */
function product(a: Span, b: Span): Span {
  const corners = [a[0] * b[0] || 0, a[0] * b[1] || 0, a[1] * b[0] || 0, a[1] * b[1] || 0];
  return [Math.min(...corners), Math.max(...corners)];
}

function quotient(a: Span, b: Span): Span {
  const size = magnitudeOf(a);
  if (size === Infinity || (b[0] <= 0 && b[1] >= 0)) return span(a[0] >= 0 && b[0] >= 0 ? 0 : -size, size);
  return hull(a.flatMap((p) => b.map((q) => (p - (p % q)) / q)));
}

/** What a table gives for the values of a domain, perhaps more than once. */
function entriesOf(table: ReadonlyMap<number, number>, keys: Domain): number[] {
  const known = among(keys, table);
  return [...(known.size < keys.size ? [0] : []), ...membersOf(known).map((key) => table.get(key)!)];
}

export function spanOf(term: Term, domainOf: Domains): Span {
  if (typeof term === 'number') return [domainOf(term).min, domainOf(term).max];
  if (!isCall(term)) return [term.value, term.value];
  return spanOfCall(term, () => term.args.map((arg) => spanOf(arg, domainOf)), domainOf);
}

/** `operands` gives the spans of the arguments, which a condition does not ask for. */
export function spanOfCall({ op, args, table }: Call, operands: () => readonly Span[], domainOf: Domains): Span {
  const two = (apply: (a: Span, b: Span) => Span): Span => operands().reduce(apply);
  switch (op) {
    case 'add':
      return two(sum);
    case 'sub':
      return two((a, b) => sum(a, negated(b)));
    case 'dist':
      return two((a, b) => absolute(sum(a, negated(b))));
    case 'neg':
      return negated(operands()[0]);
    case 'abs':
      return absolute(operands()[0]);
    case 'sqr':
      return hull(absolute(operands()[0]).map((end) => end * end));
    case 'mul':
      return span(...two(product));
    case 'div':
      return two(quotient);
    case 'mod':
      return two((a, b) => {
        const size = Math.max(magnitudeOf(b) - 1, 0);
        return span(Math.min(Math.max(a[0], -size), 0), Math.max(Math.min(a[1], size), 0));
      });
    case 'pow':
      return two((a, b) => {
        const size = magnitudeOf(a) <= 1 ? 1 : Math.round(magnitudeOf(a) ** Math.max(b[1], 0));
        return span(a[0] >= 0 ? 0 : -size, size);
      });
    case 'min':
    case 'max':
      return two((a, b) => [Math[op](a[0], b[0]), Math[op](a[1], b[1])]);
    case 'if':
    case 'element':
      return hull(operands().slice(1).flat());
    case 'lookup':
      return hull(typeof args[0] === 'number' ? entriesOf(table!, domainOf(args[0])) : [0, ...table!.values()]);
    case 'nvalues':
      return span(0, table ? [...table.values()].reduce((total, weight) => total + weight, 0) : args.length);
    default:
      return [0, 1];
  }
}

/** It holds every value of the term. Unlike a span, it knows which entries and items can be picked. */
export function valuesOf(term: Term, domains: readonly Domain[]): Domain {
  const spans = (terms: readonly Term[]): Span[] => terms.map((each) => spanOf(each, (x) => domains[x]));
  const hull = (terms: readonly Term[]): Domain =>
    intervalOf(...spans(terms).reduce((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1])]));
  if (!isCall(term)) return typeof term === 'number' ? domains[term] : hull([term]);
  const { op, args, table, except } = term;
  if (op === 'lookup' && typeof args[0] === 'number') return domainFrom(sortedSet(entriesOf(table!, domains[args[0]])));
  if (op === 'nvalues' && !table && !except?.length && args.length > 0)
    return intervalOf(1, Math.min(args.length, hull(args).size));
  const index = op === 'element' && hull([args[0]]);
  const picked = index ? args.filter((_, i) => i > Math.max(index.min, 0) && i <= index.max + 1) : [];
  return hull(picked.length > 0 ? picked : [term]);
}
