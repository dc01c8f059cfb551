/**
 * Going along the axis and always taking the range that ends first gives the most disjoint ranges. A sweep from the upper
 * end is the same over the variables' negations.
 */
import { rank } from '../../../../encodings/sorted.js';
import type { Span } from '../../../model/domain.js';
import type { Int } from '../../integers/integers.js';
import type { Context } from '../context.js';
import type { Inference } from '../propagator.js';
import { History } from './history.js';
import type { Prefixes } from './prefixes.js';
import { resort } from './ranges.js';

export class Sweep {
  /** By rank from 1, the end of a range that was taken, and as the note its variable. Cell 0 has their number, or -1. */
  readonly taken: History;
  prefixes?: Prefixes;
  readonly #order: Int32Array;

  /** By variable: `starts` has its lower bound, `negatedEnds` that of its negation, and `escapes` its excepted values. */
  constructor(
    private readonly context: Context,
    readonly xs: readonly Int[],
    readonly starts: Float64Array,
    readonly negatedEnds: Float64Array,
    private readonly escapes: readonly (readonly number[])[],
    private readonly within: Span,
  ) {
    this.#order = Int32Array.from(xs.keys());
    this.taken = new History(xs.length + 1);
    this.taken.values[0] = -1;
  }

  get size(): number {
    return this.taken.values[0];
  }

  /** How many of the ranges taken end before the value. */
  before(value: number): number {
    const ends = this.taken.values;
    let low = 0;
    for (let high = ends[0] | 0; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (ends[middle] < value) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** The first value from this one on with which the variable would add nothing to the count. */
  escapeFrom(i: number, value: number): number {
    const { within } = this;
    const own = this.escapes[i];
    if (value < within[0] || value > within[1]) return value;
    const at = rank(own, value);
    return at < own.length ? Math.min(own[at], within[1] + 1) : within[1] + 1;
  }

  /** The last such value before this one, which counts. */
  escapeBefore(i: number, value: number): number {
    const at = rank(this.escapes[i], value);
    return at > 0 ? Math.max(this.escapes[i][at - 1], this.within[0] - 1) : this.within[0] - 1;
  }

  /** Returns whether it had to sweep again: a range that still holds the end of one that was taken changes nothing. */
  update(moved: readonly number[]): boolean {
    const { context, starts, negatedEnds, taken } = this;
    const order = this.#order;
    let isCurrent = this.size >= 0;
    for (let k = 0; isCurrent && k < moved.length; k++) {
      const i = moved[k];
      const next = this.before(starts[i]) + 1;
      isCurrent = (next <= this.size && taken.values[next] <= -negatedEnds[i]) || !this.#mustCount(i);
    }
    if (isCurrent) return false;
    resort(order, negatedEnds);
    context.work += order.length >> 1;
    const time = context.state.trailSize;
    let size = 0;
    for (let k = 0, last = -Infinity; k < order.length; k++) {
      const i = order[k];
      if (starts[i] <= last || !this.#mustCount(i)) continue;
      last = 0 - negatedEnds[i];
      taken.set(++size, last, i, time);
    }
    taken.set(0, size, 0, time);
    return true;
  }

  /** Implies the cells of its pyramid that hold. */
  reach(kind: number): boolean {
    const { prefixes, size } = this;
    if (!prefixes || prefixes.isEmpty) return true;
    this.context.work += size >> 1;
    for (let k = 1; k <= size; k++) if (!prefixes.reach(this.taken.values[k], k, kind)) return false;
    return true;
  }

  /** `before`, at an earlier size of the trail. */
  beforeThen(value: number, time: number): number {
    let low = 0;
    for (let high = this.taken.at(0, time) | 0; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.taken.at(middle, time) < value) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** Explains that `count` values are used up to `limit`. With `own`, this is the reason for the very cell that says so. */
  explain(
    count: number,
    limit: number,
    { time, inConflict }: Pick<Inference, 'time' | 'inConflict'>,
    own: boolean = false,
  ): void {
    const { context, taken, prefixes } = this;
    for (let k = count, to = limit; k > 0; k--) {
      const end = taken.at(k, time);
      const i = taken.noteThen | 0;
      if (!(own && k === count) && prefixes?.explain(end, to, k, inConflict)) return;
      context.becauseAtMost(this.xs[i], Math.min(to, this.escapeFrom(i, end) - 1));
      to = k > 1 ? taken.at(k - 1, time) : -Infinity;
      context.becauseAtLeast(this.xs[i], Math.max(to, this.escapeBefore(i, end)) + 1);
    }
  }

  #mustCount(i: number): boolean {
    return this.escapeFrom(i, this.starts[i]) > -this.negatedEnds[i];
  }
}
