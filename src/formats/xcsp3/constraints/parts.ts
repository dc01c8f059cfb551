/** What the families of constraints share. */
import { type Domain, domainFrom, inDomain, membersOfAny } from '../../../model/domain.js';
import type { Constraint } from '../../../model/problem.js';
import { call, constant, isCall, isConstant, type Term } from '../../../model/term.js';
import { checkNumber } from '../../../model/typing.js';
import type { Condition } from '../condition.js';
import type { TextReader } from '../text.js';
import { childOrSelf, type Element, needChild, refuse } from '../xml.js';

export type Reader = (element: Element, text: TextReader) => Constraint[];

/** By the name of the element. */
export type Family = Record<string, Reader>;

export const allOf = (terms: readonly Term[]): Term => (terms.length > 0 ? call('and', terms) : constant(1));
export const anyOf = (terms: readonly Term[]): Term => (terms.length > 0 ? call('or', terms) : constant(0));
export const is = (term: Term, value: number): Term => call('eq', [term, constant(value)]);

export const listIn = (element: Element, text: TextReader): Term[] => text.list(childOrSelf(element, 'list'));
export const conditionIn = (element: Element, text: TextReader): Condition =>
  text.condition(needChild(element, 'condition'));
export const startOf = (element: Element, attribute: string = 'startIndex'): number =>
  Number(element.attributes[attribute] ?? 0);

export const neighbours = <T>(items: readonly T[]): [T, T][] => items.slice(1).map((item, i) => [items[i], item]);
export const pairsOf = <T>(items: readonly T[]): [T, T][] =>
  items.flatMap((first, i) => items.slice(i + 1).map((second): [T, T] => [first, second]));
export const pairCount = ({ length }: readonly unknown[]): number => (length * (length - 1)) / 2;

export function plus(term: Term, shift: number): Term {
  return shift === 0 ? term : isConstant(term) ? constant(term.value + shift) : call('add', [term, constant(shift)]);
}

/** That the term is one of `count` indexes from `start`. */
export function isIndex(term: Term, start: number, count: number): Term {
  return call('and', [call('ge', [term, constant(start)]), call('lt', [term, constant(start + count)])]);
}

export function filled<T>(element: Element, items: T[]): T[] {
  return items.length > 0 ? items : refuse(element, 'the list is empty');
}

export function boundsOf(element: Element, term: Term, text: TextReader): readonly [low: number, high: number] {
  return text.in(element, () => checkNumber(term, text.variables));
}

/** False only where the term never has the value. */
export function mayBe(term: Term, value: number, { variables }: TextReader): boolean {
  return typeof term === 'number' ? inDomain(variables.domains[term], value) : isCall(term) || term.value === value;
}

/** The values that any of them can take, in ascending order. */
export function valuesAmong(element: Element, terms: readonly Term[], { variables }: TextReader): readonly number[] {
  const domainOf = (term: Term): Domain => {
    if (isCall(term)) refuse(element, ' over expressions is not supported', 'unsupported');
    return typeof term === 'number' ? variables.domains[term] : domainFrom([term.value]);
  };
  return membersOfAny(terms.map(domainOf));
}
