/** The text inside elements: lists, matrices, tuples, expressions and conditions. */
import { parseSpan } from '../../model/domain.js';
import { at, NValueError, quote } from '../../base/errors.js';
import { LIMITS, within } from '../../base/limits.js';
import { parseTerm, refuseDecimal, truthNamed } from '../../model/parse-term.js';
import type { Table } from '../../model/problem.js';
import { constant, isConstant, type Term } from '../../model/term.js';
import { rangeOf } from '../../model/typing.js';
import { type Condition, parseCondition } from './condition.js';
import { itemsOf, tuplesOf } from './syntax.js';
import { bad, type Declarations, integerOf, isSymbol } from './variables.js';
import { type Element, refuse } from './xml.js';

/** Undefined where an array has a hole. */
export type Cell = Term | undefined;

/** A range, a set, a condition or `*` stays text, since its meaning depends on where it stands. */
export type Item = Cell | string;

/** What `%0`, `%1`, … and `%...` stand for in a template. */
export interface Arguments {
  numbered: readonly Item[];
  rest: readonly Item[];
}

export const isPresent = <T>(item: T | undefined): item is T => item !== undefined;

export class TextReader {
  arguments?: Arguments;
  #listed: number = 0;
  #decomposed: number = 0;
  readonly #kept: Map<Element, unknown> = new Map();

  constructor(readonly variables: Declarations) {}

  items(element: Element): Item[] {
    return this.in(element, () => this.#items(element.text));
  }

  /** For a list whose positions mean something. */
  cells(element: Element): Cell[] {
    return this.in(element, () => this.#cells(this.#items(element.text)));
  }

  list(element: Element): Term[] {
    return this.cells(element).filter(isPresent);
  }

  one(element: Element): Term {
    const terms = this.list(element);
    return terms.length === 1 ? terms[0] : refuse(element, `expected one item, found ${terms.length}`);
  }

  /** A list with one item for each of `count` others. */
  matching(element: Element, count: number): Term[] {
    const terms = this.list(element);
    return terms.length === count ? terms : refuse(element, `expected ${count} items, found ${terms.length}`);
  }

  integers(element: Element | undefined): number[] {
    return element
      ? this.list(element).map((term) => (isConstant(term) ? term.value : refuse(element, 'expected integers')))
      : [];
  }

  expression(element: Element): Term {
    return this.in(element, () => this.#term(this.#spelled(element.text)));
  }

  /** A matrix that may have holes. */
  grid(element: Element): Cell[][] {
    return this.in(element, () => {
      const text = element.text.trim();
      if (text.startsWith('(')) {
        const rows = tuplesOf(text).map((row) => this.#cells(this.#items(row.join(' '))));
        return rows.every(({ length }) => length > 0 && length === rows[0].length)
          ? rows
          : bad('the rows differ in length');
      }
      const { cells, shape } = this.variables.resolve(text);
      if (shape.length !== 2) bad(`${quote(text)} is not a matrix`);
      this.count(cells.length);
      return Array.from({ length: shape[0] }, (_, row) => cells.slice(row * shape[1], (row + 1) * shape[1]));
    });
  }

  matrix(element: Element): Term[][] {
    const rows = this.grid(element);
    return rows.every((row): row is Term[] => row.every(isPresent)) ? rows : refuse(element, 'the matrix has holes');
  }

  /** Those with a symbol that no variable has are left out: nothing matches them. */
  tuples(element: Element, arity: number): Table['tuples'] {
    const { width = arity, tuples } = this.once(element, () => {
      const rows = tuplesOf(element.text);
      if (rows.some(({ length }) => length !== rows[0].length)) bad('the tuples differ in length');
      const coded = rows.map((row) => row.map((cell) => (cell === '*' ? cell : this.value(cell))));
      return { width: rows.at(0)?.length, tuples: coded.filter((row) => row.every(isPresent)) };
    });
    return width === arity ? tuples : refuse(element, `the tuples have ${width} values for ${arity} variables`);
  }

  /** An integer or a symbol; undefined for a symbol that no variable has. */
  value(word: string): number | undefined {
    if (this.variables.labels.length > 0 && isSymbol(word)) return this.variables.symbol(word);
    if (word.startsWith('{') || word.includes('..'))
      throw new NValueError('unsupported', `a set or range in a tuple, ${quote(word)}, is not supported`);
    return integerOf(word);
  }

  condition(element: Element): Condition {
    return this.in(element, () => this.#condition(this.#spelled(element.text)));
  }

  conditions(element: Element): Condition[] {
    return this.in(element, () => tuplesOf(this.#spelled(element.text)).map((pair) => this.#condition(`(${pair})`)));
  }

  /** A template's part that has no parameters is read once, and its constraints share the result. */
  once<T>(element: Element, read: () => T): T {
    if (!this.#kept.has(element)) this.#kept.set(element, this.in(element, read));
    return this.#kept.get(element) as T;
  }

  /** A short file can name a large array many times. */
  count(items: number): void {
    this.#listed += items;
    within(this.#listed, LIMITS.listItems, 'items in the lists so far');
  }

  /** To be called before a decomposition makes about so many terms. */
  reserve(element: Element, terms: number): void {
    this.#decomposed += terms;
    this.in(element, () => within(this.#decomposed, LIMITS.decomposedTerms, 'terms in the decompositions so far'));
  }

  in<T>({ line, name }: Element, work: () => T): T {
    return at(() => `line ${line}: <${name}>`, work);
  }

  #condition(text: string): Condition {
    return parseCondition(
      text,
      (operand) => this.#term(operand),
      (members) => this.#cells(this.#items(members)).filter(isPresent),
    );
  }

  #items(text: string): Item[] {
    const items: Item[] = [];
    for (const word of itemsOf(text)) {
      const variable = this.variables.indexes.get(word);
      if (variable !== undefined) {
        items.push(variable);
        continue;
      }
      const repeated = /^([+-]?\d+|\*)(?:x(\d+))?$/.exec(word);
      if (repeated) {
        const count = this.#sized(word, Number(repeated[2] ?? 1));
        const item = repeated[1] === '*' ? '*' : constant(integerOf(repeated[1]));
        for (let i = 0; i < count; i++) items.push(item);
      } else if (/^([({]|set\()/.test(word) || parseSpan(word)) items.push(word);
      else if (word.includes('(')) items.push(this.#term(this.#spelled(word)));
      else for (const item of this.#word(word)) items.push(item);
    }
    return items;
  }

  /** In a list, a range stands for its values. */
  #cells(items: readonly Item[]): Cell[] {
    const cells: Cell[] = [];
    for (const item of items) {
      if (typeof item !== 'string') {
        cells.push(item);
        continue;
      }
      const [from, to] = parseSpan(item) ?? bad(`expected a variable, a value or an expression, found ${quote(item)}`);
      this.#sized(item, to - from + 1);
      for (let value = from; value <= to; value++) cells.push(constant(value));
    }
    return cells;
  }

  /** The text, with the arguments that are still text in their parameters' places. */
  #spelled(text: string): string {
    const numbered = this.arguments?.numbered;
    if (!numbered?.some((item) => typeof item === 'string')) return text;
    return text.replace(/%(\d+)/g, (parameter, index: string) => {
      const item = numbered[Number(index)];
      return typeof item === 'string' ? item : parameter;
    });
  }

  #term(text: string): Term {
    // The last operand of `in` may be written as a condition's is.
    const functional = /\{|\d\.\./.test(text)
      ? text.replace(/,\s*([+-]?\d+\.\.[+-]?\d+)\s*\)/g, ',set($1))').replace(/\{([^{}]*)\}/g, 'set($1)')
      : text;
    const term = parseTerm(functional, (word, quoted) => {
      if (quoted) bad(`unexpected quotes around ${quote(word)}`);
      const variable = this.variables.indexes.get(word);
      if (variable !== undefined) return [variable];
      return this.#cells(parseSpan(word) ? [word] : this.#word(word)).filter(isPresent);
    });
    rangeOf(term, this.variables);
    return term;
  }

  #word(word: string): readonly Item[] {
    if (isSymbol(word) && !this.variables.declares(word)) {
      const symbol = this.variables.symbol(word);
      const term = symbol === undefined ? truthNamed(word) : constant(symbol);
      if (term) return [term];
    }
    refuseDecimal(word, 'count in a smaller unit');
    const items = word.startsWith('%') ? this.#parameter(word) : this.variables.resolve(word).cells;
    this.count(items.length);
    return items;
  }

  #parameter(word: string): readonly Item[] {
    const { numbered, rest } = this.arguments ?? bad(`${quote(word)} stands outside a group's template`);
    if (word === '%...') return rest;
    return /^%\d+$/.test(word) ? [numbered[Number(word.slice(1))]] : bad(`unknown parameter ${quote(word)}`);
  }

  #sized(word: string, count: number): number {
    within(count, LIMITS.variables, `items in ${quote(word)}`);
    this.count(count);
    return count;
  }
}
