/** Runs propagators from a queue of events, after the clauses, and turns an inference into a clause when analysis asks. */
import { parameters } from '../../base/parameters.js';
import { Bounds } from '../integers/bounds.js';
import type { Int, Integers } from '../integers/integers.js';
import { type Theory, UNFINISHED } from '../sat/cdcl.js';
import { grown, Lists } from '../sat/lists.js';
import { ALWAYS, LAZY, NEVER, NONE, type State } from '../sat/state.js';
import { Cycles } from './cycles.js';
import type { Inference, Propagator } from './propagator.js';

/** The fields of a variable's inference. Variable 0 has the conflict's. */
const [BY, KIND, FIRST, SECOND, VIEW] = [0, 1, 2, 3, 4];
const FIELDS = 5;
const NO_VIEW = -1;
const UNTAGGED = -1;

export class Context implements Theory {
  readonly state: State;
  readonly bounds: Bounds;
  /** Roughly, the terms that propagators have read. Those with long loops add to it. */
  work: number = 0;
  /** Whether the last `propagate` gave up before its fixpoint. */
  hasStalled: boolean = false;
  /** For tests: hears of each inference as it is made, by its variable, or 0 for a conflict. */
  onInference?: (variable: number) => void;
  /** For the lab: a literal for the lower bound that a variable was made with, so that reasons can show it. */
  declared?: (s: Int) => number;
  readonly #all: Propagator[] = [];
  readonly #undoing: Propagator[] = [];
  readonly #extending: Propagator[] = [];
  /** Pairs of a propagator and a tag: by variable for a rising lower bound, and by code. */
  readonly #boundWatches: Lists = new Lists();
  readonly #literalWatches: Lists = new Lists();
  /** By priority, a queue that is linked through `#next`, where -1 ends it and -2 is a propagator that is not waiting. */
  readonly #heads: Int32Array = new Int32Array(3).fill(-1);
  readonly #tails: Int32Array = new Int32Array(3);
  #next: Int32Array = new Int32Array(0);
  #priorities: Uint8Array = new Uint8Array(0);
  #inferences: Float64Array = new Float64Array(FIELDS);
  readonly #details: (readonly number[] | undefined)[] = [];
  readonly #cycles: Cycles;
  #scanned: number = 0;
  #current: number = 0;
  #falsified: number = NEVER;
  readonly #inference: Inference = { kind: 0, first: 0, second: 0, view: 0, bound: 0, time: 0, inConflict: false };
  readonly #premises: number[] = [];

  constructor(readonly integers: Integers) {
    this.state = integers.state;
    this.bounds = new Bounds(integers, this.state);
    this.bounds.onRaise = (s) => this.#wake(this.#boundWatches, s);
    this.#cycles = new Cycles(this, this.#all);
    this.add(this.#cycles);
  }

  /** On level 0. What `watch` names from here on wakes this propagator. Returns its index. */
  add(propagator: Propagator): number {
    const index = this.#all.push(propagator) - 1;
    if (propagator.undo) this.#undoing.push(propagator);
    if (propagator.extend) this.#extending.push(propagator);
    this.#next = grown(this.#next, index + 1);
    this.#priorities = grown(this.#priorities, index + 1);
    this.#priorities[index] = propagator.priority;
    this.#enqueue(index);
    return index;
  }

  /** The number of propagators, of which the first is its own. */
  get size(): number {
    return this.#all.length;
  }

  /** The lower bound of x. With a tag, the propagator's `wake` is called too. */
  watch(x: Int, tag: number = UNTAGGED, index: number = this.#all.length - 1): void {
    this.#boundWatches.reserve(this.integers.count);
    this.#boundWatches.pushPair(this.integers.base[x], index, tag);
  }

  watchBoth(x: Int, tag?: number): void {
    this.watch(x, tag);
    this.watch(x ^ 1, tag);
  }

  /** The literal's becoming true. */
  watchLiteral(code: number, tag: number = UNTAGGED, index: number = this.#all.length - 1): void {
    if (code === ALWAYS || code === NEVER) return;
    this.reserve();
    this.#literalWatches.pushPair(code, index, tag);
  }

  /** Takes in the integers and the variables that have been made. */
  reserve(): void {
    const { integers } = this;
    integers.reserve();
    this.bounds.reserve();
    this.#cycles.reserve(integers.count);
    this.#boundWatches.reserve(integers.count);
    this.#literalWatches.reserve(2 * this.state.variables + 2);
    this.#inferences = grown(this.#inferences, FIELDS * (this.state.variables + 1));
  }

  /** Makes x ≥ value. False if it cannot be: a conflict. */
  raise(
    x: Int,
    value: number,
    kind: number,
    first: number = 0,
    second: number = 0,
    detail?: readonly number[],
  ): boolean {
    const { integers, state } = this;
    const s = integers.base[x];
    const least = integers.inBase(x, value);
    if (least <= integers.lower[s]) return true;
    if (least > -integers.lower[s ^ 1]) return this.#note(0, x, kind, first, second, detail);
    this.#cycles.raised(s, this.#current, kind);
    if (state.levelStarts.length === 0 && !this.onInference) {
      this.bounds.raiseRoot(s, least);
      return true;
    }
    const code = this.decision(s, least);
    state.assign(code, LAZY);
    this.#note(code >> 1, x, kind, first, second, detail);
    this.bounds.follow(code);
    return true;
  }

  /** Makes x ≤ value. */
  lower(x: Int, value: number, kind: number, first?: number, second?: number, detail?: readonly number[]): boolean {
    return this.raise(x ^ 1, -value, kind, first, second, detail);
  }

  /** Makes the literal true. With NEVER, this is how to fail. */
  imply(code: number, kind: number, first: number = 0, second: number = 0, detail?: readonly number[]): boolean {
    const { state } = this;
    if (state.values[code] > 0) return true;
    if (state.values[code] < 0) {
      this.#falsified = code;
      return this.#note(0, NO_VIEW, kind, first, second, detail);
    }
    state.assign(code, LAZY);
    this.#note(code >> 1, NO_VIEW, kind, first, second, detail);
    if (this.integers.owner[code] !== 0) this.bounds.follow(code);
    return true;
  }

  /** An open literal for s ≥ least, to be made true at once. */
  decision(s: Int, least: number): number {
    const code = this.bounds.literalFor(s, least);
    if (FIELDS * (code >> 1) >= this.#inferences.length || 4 * code >= this.#literalWatches.spans.length)
      this.reserve();
    return code;
  }

  /** While explaining: the bounds of x, and whether a literal was true, just before the inference. */
  lbThen(x: Int): number {
    const { base, scale, offset } = this.integers;
    return this.bounds.lowerAt(base[x], this.#inference.time) * scale[x] + offset[x];
  }

  ubThen(x: Int): number {
    return 0 - this.lbThen(x ^ 1);
  }

  heldThen(code: number): boolean {
    return code === ALWAYS || (this.state.values[code] > 0 && this.state.places[code >> 1] < this.#inference.time);
  }

  /** While explaining: a premise. */
  because(code: number): void {
    if (code !== ALWAYS) this.#premises.push(code ^ 1);
  }

  becauseAtLeast(x: Int, value: number): void {
    const { integers } = this;
    this.because(this.#witness(integers.base[x], integers.inBase(x, value)));
  }

  becauseAtMost(x: Int, value: number): void {
    this.becauseAtLeast(x ^ 1, -value);
  }

  propagate(): number {
    const { state } = this;
    const heads = this.#heads;
    let lookAt = this.#all.length + parameters.engine.runsBeforeCycle;
    this.hasStalled = false;
    for (let runs = 0; ; runs++) {
      while (this.#scanned < state.trailSize) {
        const conflict = state.propagate() || this.#scan();
        if (conflict !== NONE) return conflict;
      }
      if (runs === lookAt) {
        this.hasStalled = runs > this.#all.length + parameters.engine.mostRuns;
        if (this.hasStalled) return UNFINISHED;
        lookAt = Math.ceil(1.5 * runs);
        this.#current = 0;
        if (!this.#cycles.search()) return LAZY;
      }
      const priority = heads[0] >= 0 ? 0 : heads[1] >= 0 ? 1 : 2;
      const index = heads[priority];
      if (index < 0) return NONE;
      heads[priority] = this.#next[index];
      this.#next[index] = -2;
      this.#current = index;
      this.work++;
      if (!this.#all[index].propagate()) return LAZY;
    }
  }

  /** The array is reused. */
  explain(variable: number, inConflict: boolean): number[] {
    const { integers, state } = this;
    const at = FIELDS * variable;
    const inference = this.#inference;
    const view = (inference.view = this.#inferences[at + VIEW]);
    inference.kind = this.#inferences[at + KIND];
    inference.first = this.#inferences[at + FIRST];
    inference.second = this.#inferences[at + SECOND];
    inference.detail = this.#details[variable];
    inference.time = variable === 0 ? state.trailSize : state.places[variable];
    inference.inConflict = inConflict;
    let code = variable === 0 ? this.#falsified : state.trail[inference.time];
    if (view !== NO_VIEW) {
      const s = integers.base[view];
      const most = variable === 0 ? -integers.lower[s ^ 1] : -integers.bound[code ^ 1];
      inference.bound = most * integers.scale[view] + integers.offset[view] + 1;
      if (variable === 0) code = this.#witness(s ^ 1, -most) ^ 1;
    }
    this.#premises.length = 0;
    this.#premises.push(code);
    this.#all[this.sourceOf(variable)].explain(inference);
    return this.#premises;
  }

  /** The index of the propagator that implied the variable, or with 0 found the conflict. */
  sourceOf(variable: number): number {
    return this.#inferences[FIELDS * variable + BY];
  }

  /** What was waiting is dropped, since the level that is left had reached its fixpoint. */
  undo(): void {
    const { trailSize } = this.state;
    this.#scanned = Math.min(this.#scanned, trailSize);
    this.bounds.undo();
    for (let priority = 0; priority < this.#heads.length; priority++) {
      for (let index = this.#heads[priority], next; index >= 0; index = next) {
        next = this.#next[index];
        this.#next[index] = -2;
      }
      this.#heads[priority] = -1;
    }
    for (const propagator of this.#undoing) propagator.undo!(trailSize);
  }

  wakeAll(): void {
    for (let index = 0; index < this.#all.length; index++) if (this.#next[index] === -2) this.#enqueue(index);
  }

  keep(clause: readonly number[]): void {
    this.bounds.keep(clause);
  }

  extend(): void {
    for (const propagator of this.#extending) propagator.extend!();
  }

  #witness(s: Int, least: number): number {
    const code = this.bounds.witness(s, least, this.#inference.time);
    return code === ALWAYS && this.declared && least > -Infinity ? this.declared(s) : code;
  }

  #note(variable: number, view: Int, kind: number, first: number, second: number, detail?: readonly number[]): boolean {
    const inferences = this.#inferences;
    const at = FIELDS * variable;
    inferences[at + BY] = this.#current;
    inferences[at + KIND] = kind;
    inferences[at + FIRST] = first;
    inferences[at + SECOND] = second;
    inferences[at + VIEW] = view;
    if (detail) {
      while (this.#details.length <= variable) this.#details.push(undefined);
      this.#details[variable] = detail;
    }
    this.onInference?.(variable);
    return variable !== 0;
  }

  /** Reads the new literals as bounds and as events. */
  #scan(): number {
    const { state, bounds } = this;
    const { trail, trailSize } = state;
    const { owner } = this.integers;
    const { spans } = this.#literalWatches;
    for (; this.#scanned < trailSize; this.#scanned++) {
      const code = trail[this.#scanned];
      if (owner[code] !== 0) {
        const conflict = bounds.follow(code);
        if (conflict !== NONE) return conflict;
      }
      if (spans[4 * code] !== spans[4 * code + 1]) this.#wake(this.#literalWatches, code);
    }
    return NONE;
  }

  #wake({ data, spans }: Lists, list: number): void {
    const next = this.#next;
    for (let i = spans[4 * list], end = spans[4 * list + 1]; i < end; i += 2) {
      const index = data[i];
      if (data[i + 1] !== UNTAGGED) this.#all[index].wake!(data[i + 1]);
      if (next[index] === -2) this.#enqueue(index);
    }
  }

  #enqueue(index: number): void {
    const priority = this.#priorities[index];
    if (this.#heads[priority] < 0) this.#heads[priority] = index;
    else this.#next[this.#tails[priority]] = index;
    this.#tails[priority] = index;
    this.#next[index] = -1;
  }
}
