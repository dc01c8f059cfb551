/**
 * The integers' bounds along the trail. Every bound that the search reaches has a literal. Where a wide variable has no
 * lasting one for it, a spare literal is borrowed until the search backtracks, and lasts only if a learned clause takes it.
 * A reason that would like a literal that does not exist falls back on one that does, as in Huub, so analysis makes none.
 */
import { grown } from '../sat/lists.js';
import { ALWAYS, NONE, type State } from '../sat/state.js';
import type { Int, Integers } from './integers.js';

export class Bounds {
  /** Hears of each variable whose lower bound rises. */
  onRaise: (s: Int) => void = () => {};
  /** The history: each entry's literal, and the entry before it for the same variable. Entry 0 is none. */
  #codes: Int32Array = new Int32Array(16);
  #earlier: Int32Array = new Int32Array(16);
  #size: number = 1;
  /** By variable, its latest entry. */
  #latest: Int32Array = new Int32Array(0);
  /** By literal's variable: 1 while it is borrowed or spare. */
  #transient: Uint8Array = new Uint8Array(0);
  readonly #spare: number[] = [];
  /** The borrowed literals in the order of the trail, some of which may have come to last. */
  readonly #loans: number[] = [];
  /** By variable, while a clause is shortened: the place in it of its strongest bound. */
  #places: Int32Array = new Int32Array(0);

  constructor(
    private readonly integers: Integers,
    private readonly state: State,
  ) {}

  reserve(): void {
    this.#latest = grown(this.#latest, this.integers.count);
    this.#places = grown(this.#places, this.integers.count);
  }

  /** An open literal for s ≥ least, which the bounds allow and do not yet imply. It must be made true at once. */
  literalFor(s: Int, least: number): number {
    const { integers } = this;
    const implied = integers.impliedBy(s, least);
    if (integers.bound[implied] >= least) return implied;
    const spare = this.#spare.pop();
    const code = spare === undefined ? integers.newLiteral(s, least) : integers.define(spare, s, least);
    integers.weaker[code] = implied;
    this.#transient = grown(this.#transient, (code >> 1) + 1);
    this.#transient[code >> 1] = 1;
    this.#loans.push(code);
    return code;
  }

  /** On level 0, where a bound needs no literal of its own. */
  raiseRoot(s: Int, least: number): void {
    const { integers, state } = this;
    const implied = integers.impliedBy(s, least);
    if (state.values[implied] === 0) state.assign(implied, NONE);
    if (implied !== ALWAYS) this.follow(implied);
    if (least <= integers.lower[s]) return;
    integers.lower[s] = integers.root[s] = least;
    this.onRaise(s);
  }

  /** A bound literal has become true, and so do the weaker ones. Returns a falsified binary clause, or NONE. */
  follow(code: number): number {
    const { state } = this;
    const { owner, bound, weaker, lower, root } = this.integers;
    const { values } = state;
    for (let next = weaker[code]; values[next] <= 0; next = weaker[next]) {
      if (values[next] < 0) {
        state.conflictLiteral = next;
        return -(code ^ 1);
      }
      state.assign(next, -(code ^ 1));
    }
    const s = owner[code] - 1;
    if (bound[code] <= lower[s]) return NONE;
    lower[s] = bound[code];
    if (state.levelStarts.length === 0) root[s] = bound[code];
    else {
      if (this.#size === this.#codes.length) {
        this.#codes = grown(this.#codes, this.#size + 1);
        this.#earlier = grown(this.#earlier, this.#size + 1);
      }
      this.#codes[this.#size] = code;
      this.#earlier[this.#size] = this.#latest[s];
      this.#latest[s] = this.#size++;
    }
    this.onRaise(s);
    return NONE;
  }

  /** After the trail has been cut. */
  undo(): void {
    const { values } = this.state;
    const { owner, bound, lower, root } = this.integers;
    const codes = this.#codes;
    let size = this.#size;
    for (; size > 1 && values[codes[size - 1]] === 0; size--) {
      const s = owner[codes[size - 1]] - 1;
      const earlier = this.#earlier[size - 1];
      this.#latest[s] = earlier;
      lower[s] = earlier === 0 ? root[s] : bound[codes[earlier]];
    }
    this.#size = size;
    const loans = this.#loans;
    while (loans.length > 0 && values[loans[loans.length - 1]] === 0) {
      const code = loans.pop()!;
      if (this.#transient[code >> 1] === 1) this.#spare.push(code);
    }
  }

  /** The borrowed literals of a learned clause come to last. */
  keep(clause: readonly number[]): void {
    for (const code of clause) {
      if (!this.isTransient(code >> 1)) continue;
      this.#transient[code >> 1] = 0;
      this.integers.link(code);
    }
  }

  isTransient(variable: number): boolean {
    return variable < this.#transient.length && this.#transient[variable] === 1;
  }

  /** The lower bound of s before this place on the trail. */
  lowerAt(s: Int, time: number): number {
    const { places } = this.state;
    let entry = this.#latest[s];
    while (entry !== 0 && places[this.#codes[entry] >> 1] >= time) entry = this.#earlier[entry];
    return entry === 0 ? this.integers.root[s] : this.integers.bound[this.#codes[entry]];
  }

  /** The weakest literal at hand that was true before `time` and gives s ≥ least, which must have held by then. */
  witness(s: Int, least: number, time: number): number {
    const { integers, state } = this;
    const { bound } = integers;
    if (least <= integers.root[s]) return ALWAYS;
    let entry = this.#latest[s];
    for (let earlier; (earlier = this.#earlier[entry]) !== 0 && bound[this.#codes[earlier]] >= least;) entry = earlier;
    const first = this.#codes[entry];
    if (bound[first] === least) return first;
    const exact = integers.impliedBy(s, least);
    return bound[exact] >= least && state.values[exact] > 0 && state.places[exact >> 1] < time ? exact : first;
  }

  /** Of a learned clause's bounds on one variable, only the strongest is needed. The first literal is always that. */
  shorten(clause: number[]): void {
    const { owner, bound } = this.integers;
    const places = this.#places;
    let size = 0;
    for (const code of clause) {
      const s = owner[code ^ 1] - 1;
      const place = s < 0 ? size : places[s];
      if (place >= size || owner[clause[place] ^ 1] - 1 !== s) {
        if (s >= 0) places[s] = size;
        clause[size++] = code;
      } else if (place > 0 && bound[code ^ 1] > bound[clause[place] ^ 1]) clause[place] = code;
      else if (bound[code ^ 1] > bound[clause[place] ^ 1]) clause[size++] = code;
    }
    clause.length = size;
  }
}
