/** `<variables>`, and the references to them: `x`, `x[2][0]`, `x[][1..3]`. */
import { at, NValueError, quote } from '../../base/errors.js';
import { LIMITS, within } from '../../base/limits.js';
import { checkedInteger, declaredDomain, type Domain, parseSpan, type Span } from '../../model/domain.js';
import { codeOf, UNKNOWN_LABEL } from '../../model/labels.js';
import { type Element, refuse } from './xml.js';

interface Declared {
  /** Empty for a `<var>`. */
  sizes: readonly number[];
  /** By rows: each cell's variable, or NO_VARIABLE where an array has a hole. */
  cells: Int32Array;
}

const NO_VARIABLE = -1;

export function bad(cause: string): never {
  throw new NValueError('input', cause);
}

export function wordsOf(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}

export function integerOf(word: string): number {
  return /^[+-]?\d+$/.test(word)
    ? checkedInteger(Number(word), word)
    : bad(`expected an integer, found ${quote(word)}`);
}

export function spansOf(text: string): Span[] {
  if (/infinity/.test(text)) throw new NValueError('unsupported', 'an infinite domain is not supported');
  return wordsOf(text).map((word) => parseSpan(word) ?? [integerOf(word), integerOf(word)]);
}

const IDENTIFIER = /^[A-Za-z_]\w*$/;
/** A number, a repetition, a range, a quotation, or a word with a sign that lists, tuples or templates use. */
const SYNTAX = /^[+-]?[\d.]*(x\d+)?$|\.\.|^['"]|[\s()[\]{},%*]/;

/** The specification wants an identifier, but PyCSP3 writes any string, such as `red-yellow`. */
export const isSymbol = (word: string): boolean => IDENTIFIER.test(word) || !SYNTAX.test(word);

function symbolsIn(declarations: readonly Element[]): string[] {
  const symbolic = declarations.filter(({ attributes }) => attributes.type === 'symbolic');
  const parts = symbolic.flatMap((element) => [element, ...element.children]);
  return [...new Set(parts.flatMap(({ text }) => wordsOf(text)))].sort();
}

export class Declarations {
  /** The values of the symbolic variables. */
  readonly labels: string[];
  readonly names: string[] = [];
  readonly domains: Domain[] = [];
  /** By full name: most references are no more than that. */
  readonly indexes: Map<string, number> = new Map();
  /** By an array's id. */
  readonly sizes: Map<string, readonly number[]> = new Map();
  readonly #declared: Map<string, Declared> = new Map();
  readonly #shared: Map<string, Domain> = new Map();
  /** The `<domain>` elements that have an id. */
  readonly #named: Map<string, Domain> = new Map();
  #cellCount: number = 0;

  constructor(declarations: readonly Element[]) {
    this.labels = symbolsIn(declarations);
    for (const element of declarations) this.#declare(element);
  }

  #declare(element: Element): void {
    const { id = '', size, as } = element.attributes;
    if (!IDENTIFIER.test(id)) refuse(element, `expected an id of letters, digits and _, found ${quote(id)}`);
    if (this.#declared.has(id) || this.#named.has(id)) refuse(element, `${quote(id)} is declared twice`);
    if (element.name === 'array' && !/^(\s*\[\s*[1-9]\d*\s*\]){1,32}\s*$/.test(size ?? ''))
      refuse(element, `expected a size such as "[3][4]", found ${quote(size ?? '')}`);
    if (as !== undefined && (element.text.trim() !== '' || element.children.length > 0))
      refuse(element, 'it has both "as" and a domain');
    const sizes = size?.match(/\d+/g)?.map(Number) ?? [];
    const count = sizes.reduce((product, length) => product * length, 1);
    const place = `line ${element.line}`;
    at(place, () => within((this.#cellCount += count), LIMITS.variables, 'variables'));
    const domains: (Domain | undefined)[] =
      element.children.length > 0
        ? this.#mixedDomains(element, sizes, count)
        : at(place, () =>
            as === undefined
              ? new Array(count).fill(this.#domain(element.text, element.attributes.type))
              : this.#copiedDomains(as, sizes, count),
          );

    const cells = new Int32Array(count).fill(NO_VARIABLE);
    domains.forEach((domain, cell) => {
      if (!domain) return;
      const name = cellName(id, sizes, cell);
      cells[cell] = this.names.push(name) - 1;
      this.indexes.set(name, cells[cell]);
      this.domains.push(domain);
    });
    this.#declared.set(id, { sizes, cells });
    if (sizes.length > 0) this.sizes.set(id, sizes);
  }

  declares(id: string): boolean {
    return this.#declared.has(id);
  }

  /** The code of a symbolic value, if some variable has it. */
  symbol(word: string): number | undefined {
    const code = codeOf(this.labels, word);
    return code === UNKNOWN_LABEL ? undefined : code;
  }

  /** The cells that a reference names, undefined at a hole, and the lengths of the dimensions that it ranges over. */
  resolve(word: string): { cells: (number | undefined)[]; shape: number[] } {
    const id = word.split('[', 1)[0];
    const { sizes, cells } = this.#declared.get(id) ?? bad(`unknown variable ${quote(word)}`);
    const { offsets, shape } = cellsOf(word, id, sizes);
    if (shape.length === 0 && cells[offsets[0]] === NO_VARIABLE) bad(`${quote(word)} has no domain`);
    return { cells: offsets.map((offset) => (cells[offset] === NO_VARIABLE ? undefined : cells[offset])), shape };
  }

  #domain(text: string, type: string = 'integer'): Domain {
    const key = `${type} ${text.trim()}`;
    const spanOf = (word: string): Span =>
      isSymbol(word)
        ? [this.symbol(word)!, this.symbol(word)!]
        : bad(`expected a symbol, which is no number and has no bracket, comma, %, * or .., found ${quote(word)}`);
    if (!this.#shared.has(key))
      this.#shared.set(key, declaredDomain(type === 'symbolic' ? wordsOf(text).map(spanOf) : spansOf(text)));
    return this.#shared.get(key)!;
  }

  #partDomain({ text, attributes: { id, as } }: Element, type?: string): Domain {
    if (as !== undefined && text.trim() !== '') bad('<domain> has both "as" and values');
    const domain = as === undefined ? this.#domain(text, type) : this.#copiedDomains(as, [], 1)[0]!;
    if (id !== undefined && (this.#named.has(id) || this.#declared.has(id))) bad(`${quote(id)} is declared twice`);
    if (id !== undefined) this.#named.set(id, domain);
    return domain;
  }

  #copiedDomains(as: string, sizes: readonly number[], count: number): (Domain | undefined)[] {
    if (this.#named.has(as)) return new Array(count).fill(this.#named.get(as));
    const original = this.#declared.get(as) ?? bad(`"as" names ${quote(as)}, which is not declared before it`);
    const domains: (Domain | undefined)[] = Array.from(original.cells, (cell) => this.domains[cell]);
    if (`${original.sizes}` === `${sizes}`) return domains;
    if (new Set(domains).size === 1) return new Array(count).fill(domains[0]);
    throw new NValueError(
      'unsupported',
      `"as" is not supported here: ${quote(as)} has several domains and another size`,
    );
  }

  #mixedDomains({ children, attributes }: Element, sizes: readonly number[], count: number): (Domain | undefined)[] {
    const domains: (Domain | undefined)[] = new Array(count).fill(undefined);
    let others: Domain | undefined;
    for (const part of children) {
      at(`line ${part.line}`, () => {
        const domain = this.#partDomain(part, attributes.type);
        for (const word of wordsOf(part.attributes.for ?? bad('<domain> needs "for"'))) {
          if (word === 'others') others = others ? bad('"others" is given twice') : domain;
          else
            for (const offset of cellsOf(word, attributes.id, sizes).offsets)
              domains[offset] = domains[offset] ? bad(`${quote(word)} has a domain already`) : domain;
        }
      });
    }
    return domains.map((domain) => domain ?? others);
  }
}

/** The name of an array's cell, from its offset by rows. */
export function cellName(id: string, sizes: readonly number[], offset: number): string {
  let indexes = '';
  for (let k = sizes.length - 1, rest = offset; k >= 0; k--) {
    indexes = `[${rest % sizes[k]}]${indexes}`;
    rest = Math.floor(rest / sizes[k]);
  }
  return id + indexes;
}

export function cellsOf(word: string, id: string, sizes: readonly number[]): { offsets: number[]; shape: number[] } {
  const brackets = [...word.matchAll(/\[(?:(\d+)(?:\.\.(\d+))?)?\]/g)];
  if (word !== id + brackets.map(([whole]) => whole).join('') || brackets.length !== sizes.length) {
    bad(`${quote(word)} does not fit ${id}${sizes.map((size) => `[${size}]`).join('')}`);
  }
  let offsets = [0];
  const shape: number[] = [];
  brackets.forEach(([, first, last], k) => {
    const [from, to] = first === undefined ? [0, sizes[k] - 1] : [Number(first), Number(last ?? first)];
    if (from > to || to >= sizes[k])
      bad(`${quote(word)} is out of range: index ${k + 1} runs from 0 to ${sizes[k] - 1}`);
    if (first === undefined || last !== undefined) shape.push(to - from + 1);
    const longer: number[] = [];
    for (const offset of offsets) for (let index = from; index <= to; index++) longer.push(offset * sizes[k] + index);
    offsets = longer;
  });
  return { offsets, shape };
}
