/**
 * Integers for lazy clause generation (Ohrimenko, Stuckey and Codish), laid out as in Chuffed.
 *
 * An `Int` is a view, scale · variable + offset, and `x ^ 1` is its negation. So only lower bounds need keeping: an upper
 * bound is the lower bound of the negation. A variable is its own view, with scale 1 and offset 0.
 *
 * A bound literal says "s ≥ v" of a variable s, and its negation the like of `s ^ 1`. A narrow variable has one for each
 * value from the start. A wide one has only those that something has asked for, and the search borrows the rest: see bounds.ts.
 */
import { type Cnf, FALSE, type Lit, TRUE } from '../../../encodings/cnf.js';
import { IntVar } from '../../../encodings/int-var.js';
import { rank } from '../../../encodings/sorted.js';
import {
  atOrAbove,
  atOrBelow,
  type Domain,
  domainFrom,
  domainOf,
  inDomain,
  isInterval,
  membersOf,
  spansOf,
} from '../../model/domain.js';
import { grown } from '../sat/lists.js';
import { ALWAYS, codeOf, literalOf, NEVER, type State } from '../sat/state.js';

export type Int = number;

export const codeFor = (literal: Lit): number =>
  literal === TRUE ? ALWAYS : literal === FALSE ? NEVER : codeOf(literal);

interface Variable {
  name?: string;
  domain: Domain;
  /** Side by side and ascending: the lasting literals "x ≥ threshold". A threshold may lie in a hole. */
  thresholds: number[];
  codes: number[];
  /** Whether it has a literal for each value; and whether, with no holes, a threshold's place follows from its value. */
  isEager: boolean;
  isDense: boolean;
  equals?: Map<number, Lit>;
}

export class Integers {
  count: number = 0;
  /** By view. The scale is positive. */
  base: Int32Array = new Int32Array(0);
  scale: Float64Array = new Float64Array(0);
  offset: Float64Array = new Float64Array(0);
  /** By variable, of either sign: its lower bound now, and on level 0. */
  lower: Float64Array = new Float64Array(0);
  root: Float64Array = new Float64Array(0);
  /** By code: the variable that it bounds, plus 1, or 0 for none; the bound; and the next weaker lasting literal, or ALWAYS. */
  owner: Int32Array = new Int32Array(2);
  bound: Float64Array = Float64Array.of(-Infinity, Infinity);
  weaker: Int32Array = new Int32Array(2);
  readonly #variables: Variable[] = [];
  readonly #adopted: Map<IntVar, Int> = new Map();
  readonly #spelled: Map<Int, IntVar> = new Map();
  readonly #indicators: Map<Lit, Int> = new Map();

  constructor(
    readonly cnf: Cnf,
    readonly state: State,
  ) {}

  lb(x: Int): number {
    return this.lower[this.base[x]] * this.scale[x] + this.offset[x];
  }

  ub(x: Int): number {
    return 0 - this.lb(x ^ 1);
  }

  /** The values that it was made with. */
  sizeOf(x: Int): number {
    return this.#variableOf(x).domain.size;
  }

  /** That of its variable. */
  nameOf(x: Int): string {
    return this.#variableOf(x).name ?? `term ${this.base[x] >> 1}`;
  }

  isEager(x: Int): boolean {
    return this.#variableOf(x).isEager;
  }

  /** Lists the values that it was made with, in ascending order. */
  valuesOf(x: Int): readonly number[] {
    const s = this.base[x];
    const values = membersOf(this.#variableOf(x).domain);
    if (x === s && (s & 1) === 0) return values;
    const mapped = values.map((value) => (s & 1 ? -value : value) * this.scale[x] + this.offset[x] + 0);
    return s & 1 ? mapped.reverse() : mapped;
  }

  /** Holds the values that it was made with, and no others unless it is a wide view with a scale. */
  coverOf(x: Int): Domain {
    if (this.isEager(x)) return domainFrom(this.valuesOf(x));
    const [factor, offset] = [(this.base[x] & 1 ? -1 : 1) * this.scale[x], this.offset[x]];
    const spans = spansOf(this.#variableOf(x).domain).map((span) => span.map((value) => value * factor + offset));
    return domainOf(spans.map(([a, b]) => [Math.min(a, b), Math.max(a, b)]));
  }

  /** Only a variable with a name belongs to the model. */
  create(domain: Domain, isEager: boolean, name?: string): Int {
    const x = this.#newVariable(domain, isEager, name);
    const thresholds = isEager
      ? membersOf(domain).slice(0, -1)
      : spansOf(domain)
          .map(([, to]) => to)
          .slice(0, -1);
    for (const value of thresholds) this.link(this.newLiteral(x, value + 1));
    return x;
  }

  /** An integer of the clause layer, over its own literals. Those must bound no other variable. */
  adopt(given: IntVar): Int {
    let x = this.#adopted.get(given);
    if (x !== undefined) return x;
    x = this.#newVariable(domainFrom(given.values), true, given.name);
    this.#adopted.set(given, x);
    this.#spelled.set(x, given);
    this.#variableOf(x).equals = new Map(given.values.map((value, j) => [value, given.is[j]]));
    for (let j = 1; j < given.values.length; j++) {
      let literal = -given.below[j];
      this.reserve();
      if (Math.abs(literal) === TRUE || this.owner[codeOf(literal)] !== 0 || this.state.values[codeOf(literal)] !== 0) {
        // One that is taken, or has a value already, gets a twin.
        const twin = literalOf(this.newLiteral(x, given.values[j - 1] + 1));
        this.cnf.add(-twin, literal);
        this.cnf.add(twin, -literal);
        literal = twin;
      }
      this.link(this.define(codeOf(literal), x, given.values[j - 1] + 1));
    }
    return x;
  }

  constant(value: number): Int {
    return this.view(this.indicator(FALSE), 1, value);
  }

  /** 1 where the literal holds, and 0 elsewhere. */
  indicator(literal: Lit): Int {
    if (literal === TRUE) return this.constant(1);
    let x = this.#indicators.get(literal);
    if (x !== undefined) return x;
    const opposite = this.#indicators.get(-literal);
    if (opposite !== undefined) x = this.view(opposite, -1, 1);
    else if (literal === FALSE) x = this.create(domainFrom([0]), true);
    else x = this.adopt(new IntVar('condition', [0, 1], [FALSE, -literal, TRUE], [-literal, literal]));
    this.#indicators.set(literal, x);
    return x;
  }

  /** factor · x + shift. The factor is not 0, and every value on the way must be exact. */
  view(x: Int, factor: number, shift: number): Int {
    if (factor < 0) return this.view(x ^ 1, -factor, shift);
    if (factor === 1 && shift === 0) return x;
    return this.#newView(this.base[x], factor * this.scale[x], factor * this.offset[x] + shift);
  }

  /** The least value of x's variable at which x is `value` or more. */
  inBase(x: Int, value: number): number {
    return Math.ceil((value - this.offset[x]) / this.scale[x]);
  }

  /** On level 0: a lasting literal for x ≥ value. */
  ge(x: Int, value: number): Lit {
    const s = this.base[x];
    const least = this.inBase(x, value);
    if (least <= this.lower[s] || least > -this.lower[s ^ 1]) return least <= this.lower[s] ? TRUE : FALSE;
    const code = this.impliedBy(s, least);
    return literalOf(this.bound[code] >= least ? code : this.link(this.newLiteral(s, least)));
  }

  le(x: Int, value: number): Lit {
    return this.ge(x ^ 1, -value);
  }

  /** On level 0: a lasting literal for x = value. */
  eq(x: Int, value: number): Lit {
    const s = this.base[x];
    const own = ((s & 1 ? -1 : 1) * (value - this.offset[x])) / this.scale[x] + 0;
    const variable = this.#variableOf(x);
    if (!inDomain(variable.domain, own)) return FALSE;
    variable.equals ??= new Map();
    let literal = variable.equals.get(own);
    if (literal !== undefined) return literal;
    const [ge, le] = [this.ge(s & ~1, own), this.le(s & ~1, own)];
    if (ge === FALSE || le === FALSE) return FALSE;
    if (ge === TRUE || le === TRUE) return ge === TRUE ? le : ge;
    literal = this.cnf.newBlock(1, variable.name ? 'X' : 'other', (_, holds) => this.#say(s, holds ? '=' : '≠', own));
    this.cnf.add(-literal, ge);
    this.cnf.add(-literal, le);
    this.cnf.add(literal, -ge, -le);
    variable.equals.set(own, literal);
    return literal;
  }

  /** On level 0: the view with a literal for each value, for the encoders of the clause layer. */
  spelledOut(x: Int): IntVar {
    if (!this.#spelled.has(x)) {
      const [low, high] = [this.lb(x), this.ub(x)];
      const values = this.valuesOf(x).filter((value) => low <= value && value <= high);
      const below = [...values.map((value) => -this.ge(x, value)), TRUE];
      const is = values.map((value) => this.eq(x, value));
      this.#spelled.set(x, new IntVar(this.#variableOf(x).name ?? 'term', values, below, is));
    }
    return this.#spelled.get(x)!;
  }

  /** The strongest lasting literal that s ≥ least implies, or ALWAYS. */
  impliedBy(s: Int, least: number): number {
    const { thresholds, codes, isDense } = this.#variables[s >> 1];
    const value = s & 1 ? -least : least;
    const reached = isDense
      ? Math.min(Math.max(value - thresholds[0] + 1, 0), codes.length)
      : rank(thresholds, value + 1);
    if ((s & 1) === 0) return reached > 0 ? codes[reached - 1] : ALWAYS;
    if (reached > 0 && this.bound[codes[reached - 1]] > value) return codes[reached - 1] ^ 1;
    return reached < codes.length ? codes[reached] ^ 1 : ALWAYS;
  }

  /** A literal for s ≥ least that is not yet linked. Its words follow its meaning, which `define` may change. */
  newLiteral(s: Int, least: number): number {
    const variable = this.cnf.newBlock(1, this.#variables[s >> 1].name ? 'X' : 'other', (_, holds) => {
      const code = 2 * variable + Number(!holds);
      const owner = this.owner[code] - 1;
      return this.#say(owner, owner & 1 ? '≤' : '≥', owner & 1 ? 0 - this.bound[code] : this.bound[code]);
    });
    return this.define(2 * variable, s, least);
  }

  /** Makes the code say s ≥ least. */
  define(code: number, s: Int, least: number): number {
    if (code >> 1 > this.state.variables) this.reserve();
    const { domain } = this.#variables[s >> 1];
    const [positive, threshold] = s & 1 ? [code ^ 1, 1 - least] : [code, least];
    this.owner[positive] = (s & ~1) + 1;
    this.owner[positive ^ 1] = (s | 1) + 1;
    this.bound[positive] = atOrAbove(domain, threshold);
    this.bound[positive ^ 1] = 0 - atOrBelow(domain, threshold - 1);
    return code;
  }

  /** Makes a literal last: it takes its place among its variable's others. */
  link(code: number): number {
    const positive = (this.owner[code] - 1) & 1 ? code ^ 1 : code;
    const { thresholds, codes } = this.#variables[(this.owner[code] - 1) >> 1];
    const threshold = 1 - this.bound[positive ^ 1];
    const place = threshold > thresholds[thresholds.length - 1] ? thresholds.length : rank(thresholds, threshold);
    const [before, after] = [codes[place - 1] ?? ALWAYS, codes[place] ?? NEVER];
    this.weaker[positive] = before;
    this.weaker[positive ^ 1] = after ^ 1;
    if (before !== ALWAYS) this.weaker[before ^ 1] = positive ^ 1;
    if (after !== NEVER) this.weaker[after] = positive;
    thresholds.splice(place, 0, threshold);
    codes.splice(place, 0, positive);
    return code;
  }

  /** Takes in the variables that the formula has numbered. */
  reserve(): void {
    const { variables } = this.cnf;
    this.state.reserve(variables);
    if (this.owner.length >= 2 * variables + 2) return;
    this.owner = grown(this.owner, 2 * variables + 2);
    this.bound = grown(this.bound, 2 * variables + 2);
    this.weaker = grown(this.weaker, 2 * variables + 2);
  }

  #variableOf(x: Int): Variable {
    return this.#variables[this.base[x] >> 1];
  }

  #say(s: Int, relation: string, value: number): string {
    return `${this.nameOf(s)} ${relation} ${this.cnf.showValue(value)}`;
  }

  #newVariable(domain: Domain, isEager: boolean, name?: string): Int {
    const x = this.#newView(this.count, 1, 0);
    const isDense = isEager && domain.size > 1 && isInterval(domain);
    this.#variables[x >> 1] = { name, domain, thresholds: [], codes: [], isEager, isDense };
    this.lower[x] = this.root[x] = domain.min;
    this.lower[x ^ 1] = this.root[x ^ 1] = 0 - domain.max;
    return x;
  }

  #newView(s: Int, scale: number, offset: number): Int {
    const x = this.count;
    this.count += 2;
    this.base = grown(this.base, this.count);
    this.scale = grown(this.scale, this.count);
    this.offset = grown(this.offset, this.count);
    this.lower = grown(this.lower, this.count);
    this.root = grown(this.root, this.count);
    this.#variables.push(this.#variables[s >> 1]);
    this.base[x] = s;
    this.base[x ^ 1] = s ^ 1;
    this.scale[x] = this.scale[x ^ 1] = scale;
    this.offset[x] = offset;
    this.offset[x ^ 1] = 0 - offset;
    return x;
  }
}
