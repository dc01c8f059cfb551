/**
 * AtMostNValue, as Beldiceanu's propagator has it, with explanations. A sweep finds the most disjoint ranges, f, which is
 * the fewest values that will do. So N ≥ f. Where N ≤ f too, the same sweep from the other end leaves f windows, one for
 * each value to be used, and nothing outside them can be.
 *
 * A reason is the ranges that the sweeps took, each as wide as its neighbours allow, and the bound on N. The lazy pyramid
 * says "k values are used up to u" in place of the first k of them, once a conflict has asked for that variable.
 */
import type { Lit } from '../../../../encodings/cnf.js';
import { rank, sortedSet } from '../../../../encodings/sorted.js';
import type { Span } from '../../../model/domain.js';
import { codeFor } from '../../integers/integers.js';
import type { Context } from '../context.js';
import { type Difference, type Inference, PRIORITY, type Propagator } from '../propagator.js';
import { type Counting, escapesOf } from './counting.js';
import { History } from './history.js';
import { Prefixes } from './prefixes.js';
import { Ranges } from './ranges.js';
import { Sweep } from './sweep.js';

/** Kinds of inference. The first two are a sweep's own number: a cell of its pyramid is true. */
const FORWARD = 0;
const BACKWARD = 1;
const COUNT = 2;
const REMOVED = 3;
/** Plus twice a variable's place, plus a sweep's number: its bound has crossed a gap between windows. */
const TRIMMED = 4;

interface Options {
  /** Only these values count. */
  within?: Span;
  /** For range consistency: by value, the literals that use it. */
  takers?: ReadonlyMap<number, readonly Lit[]>;
}

export class AtMost implements Propagator {
  readonly priority: Propagator['priority'] = PRIORITY.global;
  readonly #ranges: Ranges;
  readonly #sweeps: Sweep[];
  /** For range consistency, side by side: the values, the codes that use each, and whether those have been made false. */
  readonly #values: number[];
  readonly #takers: number[][];
  readonly #removed: History;

  constructor(
    private readonly context: Context,
    private readonly counting: Counting,
    { within = [-Infinity, Infinity], takers }: Options = {},
  ) {
    const { integers } = context;
    const { xs, count, pyramid } = counting;
    const index = context.add(this);
    context.watch(count ^ 1);
    this.#ranges = new Ranges(context, xs);
    const { values, notes } = this.#ranges.history;
    const escapes = escapesOf(integers, counting);
    const negated = (list: readonly number[]): number[] => list.map((value) => 0 - value).reverse();
    const opposites = xs.map((x) => x ^ 1);
    this.#sweeps = [
      new Sweep(context, xs, values, notes, escapes, within),
      new Sweep(context, opposites, notes, values, escapes.map(negated), [-within[1], -within[0]]),
    ];
    this.#values = sortedSet(takers?.keys() ?? []);
    this.#takers = this.#values.map((value) => takers!.get(value)!.map(codeFor));
    this.#removed = new History(this.#values.length);
    if (!pyramid) return;
    const [min, max] = [values, notes].map((bounds) => bounds.reduce((a, b) => Math.min(a, b), Infinity));
    const [first, last] = [this.#values[0] ?? min, this.#values.at(-1) ?? 0 - max];
    this.#sweeps[FORWARD].prefixes = new Prefixes(context, index, pyramid, 'M', (end) => [first, end]);
    this.#sweeps[BACKWARD].prefixes = new Prefixes(context, index, pyramid, 'M', (end) => [0 - end, last]);
  }

  extend(): void {
    this.#sweeps[FORWARD].prefixes?.extend();
    this.#sweeps[BACKWARD].prefixes?.extend();
  }

  wake(tag: number): void {
    this.#ranges.wake(tag);
  }

  undo(size: number): void {
    this.#ranges.history.undo(size);
    this.#sweeps[FORWARD].taken.undo(size);
    this.#sweeps[BACKWARD].taken.undo(size);
    this.#removed.undo(size);
  }

  propagate(): boolean {
    const { context } = this;
    const { xs, count, strength } = this.counting;
    const [forward, backward] = this.#sweeps;
    const { moved } = this.#ranges;
    this.#ranges.read();
    const isNew = forward.update(moved);
    if (!forward.reach(FORWARD) || !context.raise(count, forward.size, COUNT)) return false;
    if (forward.size < context.integers.ub(count)) return true;
    const hasNewWindows = backward.update(moved) || isNew;
    if (!backward.reach(BACKWARD)) return false;
    if (strength === 'RC') return !hasNewWindows || this.#removeValues();
    const size = hasNewWindows ? xs.length : moved.length;
    context.work += size;
    for (let k = 0; k < size; k++) {
      const i = hasNewWindows ? k : moved[k];
      if (!this.#trim(i, FORWARD) || !this.#trim(i, BACKWARD)) return false;
    }
    return true;
  }

  explain(inference: Inference): void {
    const { kind, first, second, bound, time } = inference;
    if (kind < COUNT) return this.#sweeps[kind].explain(second, first, inference, true);
    if (kind === COUNT) return this.#sweeps[FORWARD].explain(bound, Infinity, inference);
    if (kind === REMOVED) return this.#explainGap(FORWARD, first, first, inference);
    const [i, side] = [(kind - TRIMMED) >> 1, kind & 1];
    const sweep = this.#sweeps[side];
    const before = sweep.beforeThen(first, time);
    const from = Math.max(before > 0 ? sweep.taken.at(before, time) : -Infinity, sweep.escapeBefore(i, first)) + 1;
    this.context.becauseAtLeast(sweep.xs[i], from);
    this.#explainGap(side, from, bound - 1, inference);
  }

  /** A variable that must share its window with another is no less than that one, wherever in the window they are. */
  differences(kind: number): Difference[] {
    const { context } = this;
    const { integers } = context;
    const { count } = this.counting;
    const [i, side] = [(kind - TRIMMED) >> 1, kind & 1];
    const [own, other] = [this.#sweeps[side], this.#sweeps[1 - side]];
    if (kind < TRIMMED || other.size < 0) return [];
    const x = own.xs[i];
    const low = integers.lb(x);
    const before = own.before(low);
    const after = integers.ub(count) - before - 1;
    if (after < 0 || after >= other.size) return [];
    const j = other.taken.notes[after + 1];
    const y = own.xs[j];
    const next = after > 0 ? -other.taken.values[after] : Infinity;
    const to = Math.min(next, own.escapeFrom(i, low), own.escapeFrom(j, low)) - 1;
    if (to < Math.max(low, integers.ub(y)) || integers.scale[x] !== 1 || integers.scale[y] !== 1) return [];
    const last = before > 0 ? own.taken.values[before] : -Infinity;
    const from = Math.max(last, own.escapeBefore(i, low), own.escapeBefore(j, low)) + 1;
    const explain = (): void => {
      const now = { time: Infinity, inConflict: false };
      context.becauseAtLeast(x, from);
      context.becauseAtMost(y, to);
      context.becauseAtMost(count, before + after + 1);
      own.explain(before, from - 1, now);
      other.explain(after, -to - 1, now);
    };
    return [{ source: integers.base[y], gap: integers.offset[y] - integers.offset[x], explain }];
  }

  /** The next value used, after those of this many ranges, is no less than this. */
  #windowStart(side: number, before: number): number {
    const { size, taken } = this.#sweeps[1 - side];
    return before < size ? 0 - taken.values[size - before] : Infinity;
  }

  /** Moves a bound across the gap that it lies in. The next run looks at where it lands. */
  #trim(i: number, side: number): boolean {
    const sweep = this.#sweeps[side];
    const from = sweep.starts[i];
    const start = this.#windowStart(side, sweep.before(from));
    if (from >= start) return true;
    const to = Math.min(start, sweep.escapeFrom(i, from), 1 - sweep.negatedEnds[i]);
    return this.context.raise(sweep.xs[i], to, TRIMMED + 2 * i + side, from);
  }

  #removeValues(): boolean {
    const { context } = this;
    const { size, taken } = this.#sweeps[FORWARD];
    const [values, removed] = [this.#values, this.#removed];
    const time = context.state.trailSize;
    context.work += (size + values.length) >> 3;
    for (let k = 0; k <= size; k++) {
      const start = this.#windowStart(FORWARD, k);
      for (let at = k > 0 ? rank(values, taken.values[k] + 1) : 0; at < values.length && values[at] < start; at++) {
        if (removed.values[at] === 1) continue;
        removed.set(at, 1, 0, time);
        for (const code of this.#takers[at]) if (!context.imply(code ^ 1, REMOVED, values[at])) return false;
      }
    }
    return true;
  }

  /** The values used before `from` and after `to` are all that N allows. */
  #explainGap(side: number, from: number, to: number, inference: Inference): void {
    const [own, other] = [this.#sweeps[side], this.#sweeps[1 - side]];
    const before = own.beforeThen(from, inference.time);
    const after = other.beforeThen(-to, inference.time);
    own.explain(before, from - 1, inference);
    other.explain(after, -to - 1, inference);
    this.context.becauseAtMost(this.counting.count, before + after);
  }
}
