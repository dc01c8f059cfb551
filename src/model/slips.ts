/**
 * Comparisons that are legal but can hardly be meant: a value that is in no domain that it is compared with, a word that
 * reads in two ways, and digits that meet strings of digits. Each is a warning, with the likely meaning.
 */
import { grouped, quote } from '../base/errors.js';
import { clipped, type Domain, firstMembers, inDomain, isInterval, membersOf } from './domain.js';
import { codeOf, isLabel, UNKNOWN_LABEL, valueOf } from './labels.js';
import type { Value } from './model.js';
import { truthNamed } from './parse-term.js';
import type { Problem, Table } from './problem.js';
import { type Call, isCall, isConstant, type Term } from './term.js';

/** Words for a place. Finding a line takes time, so it is called only for a warning that is shown. */
type Place = () => string;

/** Warnings shown in full: one slip in a program that writes models repeats in every constraint. */
const SHOWN = 10;
/** Names or values that one warning lists. */
const LISTED = 4;

const isVariable = (term: Term): term is number => typeof term === 'number';
const labelsIn = (domain: Domain): readonly number[] => membersOf(clipped(domain, UNKNOWN_LABEL, Infinity));
const integerIn = (value: Value): number => (/^[+-]?\d+$/.test(String(value)) ? Number(value) : NaN);

function listed<T>(items: readonly T[], show: (item: T) => string): string {
  return items.slice(0, LISTED).map(show).join(', ') + (items.length > LISTED ? ', ...' : '');
}

/** Equal but for case, outer spaces, and one letter or a swap of two. */
function alike(first: string, second: string): boolean {
  const [a, b] = [first, second].map((text) => text.trim().toLowerCase());
  const shorter = Math.min(a.length, b.length);
  let same = 0;
  while (same < shorter && a[same] === b[same]) same++;
  for (let back = 1; same < shorter && a.at(-back) === b.at(-back); back++) same++;
  const differing = Math.max(a.length, b.length) - same;
  return differing <= 2 && 2 * differing <= same;
}

export class Slips {
  #found: number = 0;
  /** Integers already reported as the name of a variable. */
  readonly #shadowed: Set<number> = new Set();
  readonly #digits: Map<Domain, number[]> = new Map();

  /** `strings` are the labels, and then the strings that no variable takes. */
  constructor(
    private readonly problem: Pick<Problem, 'names' | 'domains' | 'labels'>,
    private readonly indexes: ReadonlyMap<string, number>,
    private readonly strings: readonly string[],
    private readonly warn: (message: string) => void,
  ) {}

  inExpression(term: Term, place: Place): void {
    if (isConstant(term) && this.indexes.has(String(term.value)) && !this.#shadowed.has(term.value)) {
      this.#shadowed.add(term.value);
      this.report(place, () => `${term.value} is read as an integer; to use the variable of that name, rename it`);
    }
    if (!isCall(term)) return;
    if (term.op === 'eq' || term.op === 'ne' || term.op === 'in') this.#inComparison(term, place);
    for (const arg of term.args) this.inExpression(arg, place);
  }

  /** One warning a column, placed at the first tuple that it is about. */
  inTable({ vars, tuples }: Table, place: (row: number, column: number) => string): void {
    vars.forEach((x, column) => {
      if (!isVariable(x)) return;
      const values = tuples.map((tuple) => tuple[column]).filter((value) => value !== '*');
      const missing = this.#missing(values, [x]);
      if (missing.length === 0) return;
      const row = tuples.findIndex((tuple) => tuple[column] === missing[0]);
      this.#reportMissing(missing, [x], 'no tuple with it can match', () => place(row, column));
    });
  }

  inExcept(except: readonly number[], vars: readonly Term[], place: Place): void {
    if (vars.length > 0 && vars.every(isVariable))
      this.#reportMissing(this.#missing(except, vars), vars, 'excepting it changes nothing', place);
  }

  /** `codes` are keys that stand for no value of `vars`. */
  inKeys(codes: readonly number[], vars: readonly number[], effect: string, place: Place): void {
    if (vars.length > 0) this.#reportMissing(codes, vars, effect, place);
  }

  /** Variables whose values are compared with each other, or counted together. */
  amongVariables(vars: readonly Term[], place: Place): void {
    if (!this.problem.labels?.length) return;
    const variables = vars.filter(isVariable);
    const domains = new Set(variables.map((x) => this.problem.domains[x]));
    const digits = new Set([...domains].flatMap((domain) => this.#digitsIn(domain)));
    const missing = new Set(this.#missing([...digits], variables));
    const both = [...digits].find((value) => !missing.has(value));
    if (both === undefined) return;
    this.report(place, () => {
      const [text, integer] = [
        variables.find((x) => this.#digitsIn(this.problem.domains[x]).includes(both))!,
        variables.find((x) => inDomain(this.problem.domains[x], both))!,
      ].map((x) => quote(this.problem.names[x]));
      return `${text} has the string "${both}" and ${integer} the integer ${both}, which are never equal; write both domains the same way`;
    });
  }

  finish(place: Place): void {
    const more = this.#found - SHOWN;
    if (more > 0) this.warn(`${place()}: ${grouped(more)} more ${more === 1 ? 'warning' : 'warnings'} of these kinds`);
  }

  #inComparison({ op, args }: Call, place: Place): void {
    const [subject, ...members] = args;
    if (op !== 'in') return this.#compare(args, args, place);
    this.#compare(members, [subject], place);
    if (members.some((member) => !isConstant(member))) this.#compare([subject], members, place, false);
  }

  /** Looks for slips in `terms`, each of which is compared with `others`. */
  #compare(terms: readonly Term[], others: readonly Term[], place: Place, digits: boolean = true): void {
    const { names, labels } = this.problem;
    const variables = others.filter(isVariable);
    // A call may have any integer, but never a string.
    const integersFit = variables.length === 0 || others.some(isCall);
    const constants = terms.filter(isConstant).map(({ value }) => value);
    const values = constants.filter((value) => isLabel(value) || !integersFit);
    if (!others.every(isConstant))
      this.#reportMissing(this.#missing(values, variables), variables, 'they are never equal', place, true);
    else if (terms.every(isConstant) && values.length > 0)
      this.report(place, () => {
        const hint = values.map((value) => this.#likelyMeaning(value, [], true)).find(Boolean) ?? '';
        return `${this.#show(values[0])} is compared only with other values, so the outcome is constant${hint}`;
      });

    if (!labels?.length) return;
    const words = terms.filter(isVariable).map((x) => codeOf(labels, names[x]));
    const missing = new Set(this.#missing(words, variables));
    const both = words.find((code) => !missing.has(code));
    if (both !== undefined)
      this.report(place, () => {
        const word = quote(valueOf(labels, both));
        return `${word} is both a variable and a value, and is read as the variable; for the value, write '${word.slice(1, -1)}'`;
      });
    if (digits) this.amongVariables([...terms, ...others], place);
  }

  /** The distinct values that none of the variables has. A domain costs the lesser of its size and their number. */
  #missing(values: readonly number[], variables: readonly number[]): number[] {
    const left = new Set(values);
    for (const domain of new Set(variables.map((x) => this.problem.domains[x]))) {
      if (domain.size < left.size) for (const value of membersOf(domain)) left.delete(value);
      else for (const value of left) if (inDomain(domain, value)) left.delete(value);
    }
    return [...left];
  }

  /** The integers that a domain's strings spell. */
  #digitsIn(domain: Domain): number[] {
    if (!isLabel(domain.max)) return [];
    if (!this.#digits.has(domain)) {
      const spelt = labelsIn(domain).map((code) => integerIn(valueOf(this.strings, code)));
      this.#digits.set(
        domain,
        spelt.filter((value) => Number.isInteger(value) && !isLabel(value)),
      );
    }
    return this.#digits.get(domain)!;
  }

  #reportMissing(
    missing: readonly number[],
    variables: readonly number[],
    effect: string,
    place: Place,
    inExpression: boolean = false,
  ): void {
    if (missing.length === 0) return;
    this.report(place, () => {
      const [first, ...rest] = missing;
      const owners = [...new Set(variables)];
      const whose = listed(owners, (x) => quote(this.problem.names[x])) || 'an integer expression';
      const domains = [...new Set(owners.map((x) => this.problem.domains[x]))];
      const hint = this.#likelyMeaning(first, domains, inExpression) || this.#offer(domains);
      const also = rest.length === 0 ? '' : ` (nor is ${listed(rest, (code) => this.#show(code))})`;
      return `${this.#show(first)} is not a value of ${owners.length > 1 ? 'any of ' : ''}${whose}${also}, so ${effect}${hint}`;
    });
  }

  #likelyMeaning(code: number, domains: readonly Domain[], inExpression: boolean): string {
    const value = valueOf(this.strings, code);
    const strings = domains.flatMap((domain) => labelsIn(domain)).map((c) => String(valueOf(this.strings, c)));
    const written = (text: string): string => (inExpression ? `'${quote(text).slice(1, -1)}'` : quote(text));
    if (typeof value === 'number') {
      const spelt = strings.find((text) => integerIn(text) === value);
      return spelt === undefined ? '' : `; did you mean the string ${written(spelt)}?`;
    }
    if (inExpression && this.indexes.has(value)) return `; for the variable ${quote(value)}, leave out the quotes`;
    const truth = truthNamed(value);
    const integer = truth && isConstant(truth) ? truth.value : integerIn(value);
    if (!Number.isNaN(integer) && (domains.length === 0 || domains.some((domain) => inDomain(domain, integer))))
      return `; did you mean the integer ${integer}?`;
    const near = strings.find((text) => alike(text, value));
    if (near !== undefined) return `; did you mean ${written(near)}?`;
    if (this.indexes.has(value)) return '; only values can stand here, not variables';
    return value === '*' || value.includes('..') ? '; wildcards and ranges are not read here, so list the values' : '';
  }

  #offer(domains: readonly Domain[]): string {
    if (domains.length !== 1) return '';
    const [domain] = domains;
    const last = domain.max;
    const isRange = domain.size > 2 && !isLabel(last) && isInterval(domain);
    return `; the domain is ${isRange ? `${domain.min}..${last}` : listed(firstMembers(domain, LISTED + 1), (code) => this.#show(code))}`;
  }

  #show(code: number): string {
    return quote(valueOf(this.strings, code));
  }

  report(place: Place, message: () => string): void {
    if (++this.#found <= SHOWN) this.warn(`${place()}: ${message()}`);
  }
}
