/** Runs the propagators of a formula after its clauses, and turns an inference into a clause when analysis asks for one. */
import type { Global } from '../../../base/solver.js';
import { grown } from '../../sat/lists.js';
import { ALWAYS, LAZY, NEVER, NONE, type State } from '../../sat/state.js';
import { AtLeast } from '../../propagators/nvalue/at-least.js';
import { AtMost } from '../../propagators/nvalue/at-most.js';
import { type Inference, type Propagator, type Surroundings, UNTAGGED } from './propagator.js';

const KINDS = { atMost: AtMost, atLeast: AtLeast, allDifferent: AtLeast } as const;

/** The fields of a variable's inference. Variable 0 has the conflict's. */
const BY = 0;
const KIND = 1;
const FIRST = 2;
const SECOND = 3;
const TIME = 4;
const FIELDS = 5;

export class Propagators implements Surroundings {
  /** The variables made during the search. */
  made: number = 0;
  readonly #all: Propagator[] = [];
  readonly #indexes: Map<Propagator, number> = new Map();
  readonly #woken: Uint8Array;
  /** The watches of a code are a linked list from `#heads`, with 0 for its end. */
  #heads: Int32Array;
  readonly #links: number[] = [0];
  readonly #watchers: number[] = [0];
  readonly #tags: number[] = [0];
  #inferences: Int32Array;
  /** By variable: where it was last seen on the trail, for those that a propagator watches or implies. */
  #places: Int32Array;
  #scanned: number = 0;
  /** The index of the propagator that is running, or being built. */
  #current: number = 0;
  #falsified: number = NEVER;
  readonly #inference: Inference = { kind: 0, first: 0, second: 0, time: 0, inConflict: false };
  readonly #premises: number[] = [];

  constructor(
    readonly state: State,
    globals: readonly Global[],
  ) {
    this.#heads = new Int32Array(2 * state.variables + 2);
    this.#inferences = new Int32Array(FIELDS * (state.variables + 1));
    this.#places = new Int32Array(state.variables + 1);
    this.#woken = new Uint8Array(globals.length).fill(1);
    for (const global of globals) {
      const propagator = new KINDS[global.kind](global, this);
      this.#indexes.set(propagator, this.#all.push(propagator) - 1);
      this.#current++;
    }
  }

  watch(code: number, propagator: Propagator, tag: number): void {
    if (code === ALWAYS || code === NEVER) return;
    this.#links.push(this.#heads[code]);
    this.#watchers.push(this.#indexes.get(propagator) ?? this.#current);
    this.#heads[code] = this.#tags.push(tag) - 1;
  }

  imply(code: number, kind: number, first: number, second: number): boolean {
    const { state } = this;
    const value = state.values[code];
    if (value > 0) return true;
    const at = value < 0 ? 0 : FIELDS * (code >> 1);
    const inferences = this.#inferences;
    inferences[at + BY] = this.#current;
    inferences[at + KIND] = kind;
    inferences[at + FIRST] = first;
    inferences[at + SECOND] = second;
    inferences[at + TIME] = state.trailSize;
    if (value < 0) {
      this.#falsified = code;
      return false;
    }
    this.#places[code >> 1] = state.trailSize;
    state.assign(code, LAZY);
    return true;
  }

  heldBefore(code: number, time: number): boolean {
    const place = this.#places[code >> 1];
    return place < time && this.state.trail[place] === code;
  }

  enrol(variable: number, propagator: Propagator): void {
    this.made++;
    this.state.reserve(variable);
    this.#heads = grown(this.#heads, 2 * variable + 2);
    this.#inferences = grown(this.#inferences, FIELDS * (variable + 1));
    this.#places = grown(this.#places, variable + 1);
    this.watch(2 * variable, propagator, UNTAGGED);
    this.watch(2 * variable + 1, propagator, UNTAGGED);
  }

  /** Clauses and propagators to their common fixpoint. Returns a falsified clause, LAZY for a propagator's conflict, or NONE. */
  propagate(): number {
    const { state } = this;
    for (;;) {
      const conflict = state.propagate();
      if (conflict !== NONE) return conflict;
      this.#scan();
      const size = state.trailSize;
      for (let index = 0; index < this.#all.length && state.trailSize === size; index++) {
        if (!this.#woken[index]) continue;
        this.#woken[index] = 0;
        this.#current = index;
        if (!this.#all[index].propagate()) return LAZY;
      }
      if (state.trailSize === size) return NONE;
    }
  }

  undo(): void {
    this.#scanned = Math.min(this.#scanned, this.state.trailSize);
    for (const propagator of this.#all) propagator.undo(this.state.trailSize);
  }

  /** The trail is empty, and every propagator is to run again. */
  restart(): void {
    this.undo();
    this.#woken.fill(1);
  }

  /** The index of the global that implied the variable, or with 0 found the conflict. */
  sourceOf(variable: number): number {
    return this.#inferences[FIELDS * variable + BY];
  }

  /** The reason for a variable that was implied, its own literal first; or for 0, the conflict. The array is reused. */
  explain(variable: number, inConflict: boolean): number[] {
    const at = FIELDS * variable;
    const inference = this.#inference;
    inference.kind = this.#inferences[at + KIND];
    inference.first = this.#inferences[at + FIRST];
    inference.second = this.#inferences[at + SECOND];
    inference.time = this.#inferences[at + TIME];
    inference.inConflict = inConflict;
    const codes = this.#premises;
    codes.length = 0;
    codes.push((variable === 0 ? this.#falsified : this.state.trail[inference.time]) ^ 1);
    this.#all[this.sourceOf(variable)].explain(inference, codes);
    let size = 0;
    for (const code of codes) if (code !== ALWAYS) codes[size++] = code ^ 1;
    codes.length = size;
    return codes;
  }

  extend(): void {
    for (const propagator of this.#all) propagator.extend();
  }

  #scan(): void {
    const { trail, trailSize } = this.state;
    const heads = this.#heads;
    for (let place = this.#scanned; place < trailSize; place++) {
      const code = trail[place];
      if (code >= heads.length || heads[code] === 0) continue;
      this.#places[code >> 1] = place;
      for (let watch = heads[code]; watch !== 0; watch = this.#links[watch]) {
        this.#woken[this.#watchers[watch]] = 1;
        this.#all[this.#watchers[watch]].wake(this.#tags[watch]);
      }
    }
    this.#scanned = trailSize;
  }
}
