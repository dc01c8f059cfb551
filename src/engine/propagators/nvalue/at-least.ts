/**
 * AtLeastNValue and allDifferent, with explanations. A largest matching of ranges to values gives the most distinct values,
 * so N is at most its size. The ranges left over lie in crowds: stretches with more variables inside than values. Where N
 * needs the whole matching, a variable outside the crowds loses every full stretch, or Hall interval, that does not contain it.
 *
 * A reason is the crowds and that stretch, with the bounds of the variables inside, and the bound on N. The lazy pyramid
 * says "k variables up to u bring no new value" in place of the first crowds, once a conflict has asked for that variable.
 */
import type { IntVar } from '../../../../encodings/int-var.js';
import { rank, sortedSet } from '../../../../encodings/sorted.js';
import { domainFrom, domainOf, spansOf, without } from '../../../model/domain.js';
import { codeFor } from '../../integers/integers.js';
import type { Context } from '../context.js';
import { type Inference, PRIORITY, type Propagator } from '../propagator.js';
import { Axis, Slots } from './axis.js';
import { type Counting, escapesOf } from './counting.js';
import { type Crowd, crowdsOf } from './crowds.js';
import { History } from './history.js';
import { RangeMatching } from './matching.js';
import { Prefixes } from './prefixes.js';
import { Ranges } from './ranges.js';

/** Kinds of inference. The first two are the side of a bound that has moved. */
const [RAISED, LOWERED, REMOVED, COUNT, CELL] = [0, 1, 2, 3, 4];

/**
 * What held when values were last removed. One cell has the spare variables (0 for never) and the crowded ones; the other,
 * the fullness of the two matchings.
 */
const [CROWDS, STRETCHES] = [0, 1];

/** The ranges at one time, on their slots. */
interface Layout {
  slots: Slots;
  matching: RangeMatching;
  /** By variable, and then for the count: its lower bound, and that of its negation. */
  lows: Float64Array;
  negatedHighs: Float64Array;
}

export class AtLeast implements Propagator {
  readonly priority: Propagator['priority'] = PRIORITY.global;
  readonly #ranges: Ranges;
  readonly #axis: Axis;
  readonly #escapes: number[][];
  /** For range consistency. */
  readonly #spelled: IntVar[];
  readonly #now: Layout;
  readonly #backward: RangeMatching;
  /** By variable: whether it is in a crowd. */
  readonly #crowded: Uint8Array;
  readonly #lastRemoval: History = new History(2);
  /** Whether the matching is that of the last run, with nothing undone since; and whether N then needed all of it. */
  #isMatched: boolean = false;
  #isTight: boolean = false;
  /** By run that matched afresh: the size of the trail when it began. */
  readonly #times: number[] = [];
  /** The ranges as they were for the last explanation, with their time and their crowds. */
  readonly #then: Layout;
  #thenTime: number = -1;
  #crowdsThen: Crowd[] = [];
  readonly #prefixes?: Prefixes;

  /** With `excuses`, as under allDifferent, a variable that takes an excepted value counts as bringing a new one. */
  constructor(
    private readonly context: Context,
    private readonly counting: Counting,
    private readonly excuses: boolean = false,
  ) {
    const { integers } = context;
    const { xs, count, except, strength, pyramid } = counting;
    const index = context.add(this);
    this.#ranges = new Ranges(context, [...xs, count]);
    const union = domainOf(xs.flatMap((x) => spansOf(integers.coverOf(x))));
    const axis = (this.#axis = new Axis(except.length > 0 ? without(union, domainFrom(sortedSet(except))) : union));
    this.#escapes = escapesOf(integers, counting);
    this.#spelled = strength === 'RC' ? xs.map((x) => integers.spelledOut(x)) : [];
    const layout = (lows: Float64Array, negatedHighs: Float64Array): Layout => {
      const slots = new Slots(axis, xs.length);
      return { slots, matching: new RangeMatching(xs.length, slots.length), lows, negatedHighs };
    };
    const { values, notes } = this.#ranges.history;
    this.#now = layout(values, notes);
    this.#then = layout(values.slice(), notes.slice());
    this.#backward = new RangeMatching(xs.length, this.#now.slots.length);
    this.#crowded = new Uint8Array(xs.length);
    // An excepted value between two stretches would belong to both, and allDifferent's cells are all 0.
    if (pyramid && except.length === 0 && !excuses)
      this.#prefixes = new Prefixes(context, index, pyramid, 'E', (end) => [axis.valueAt(0), end]);
  }

  wake(tag: number): void {
    this.#ranges.wake(tag);
  }

  undo(size: number): void {
    this.#ranges.history.undo(size);
    this.#lastRemoval.undo(size);
    this.#isMatched = false;
    while (this.#times.length > 0 && this.#times.at(-1)! > size) this.#times.pop();
  }

  extend(): void {
    this.#prefixes?.extend();
  }

  propagate(): boolean {
    const { context } = this;
    const { xs, count, strength } = this.counting;
    const { matching, slots, lows } = this.#now;
    const time = context.state.trailSize;
    this.#ranges.read();
    if (this.#isUnaffected()) return true;
    if (this.#times.at(-1) !== time) this.#times.push(time);
    if (this.#thenTime >= time) this.#thenTime = -1;
    this.#load(this.#now);
    const least = lows[xs.length];
    this.#isMatched = this.#isTight = true;
    this.#crowded.fill(0);
    // Where no variable may be left over there are no crowds to find first.
    if (least >= xs.length) return context.lower(count, xs.length, COUNT) && this.#prune(0);
    matching.match();
    const spare = matching.unmatched.length;
    this.#isTight = xs.length - spare <= least;
    const crowds = this.#isTight || this.#prefixes?.isEmpty === false ? crowdsOf(matching) : [];
    let extra = 0;
    for (const crowd of this.#prefixes ? crowds : []) {
      const end = slots.last(crowd.high);
      for (const total = extra + crowd.extra.length; extra < total; extra++)
        if (!this.#prefixes!.reach(end, extra + 1, CELL)) return false;
    }
    if (!context.lower(count, xs.length - spare, COUNT)) return false;
    if (!this.#isTight) return true;
    let crowded = spare;
    for (const i of matching.unmatched) this.#crowded[i] = 1;
    for (const { low, high } of crowds) {
      for (let at = low; at <= high; at++) this.#crowded[matching.owners[at]] = 1;
      crowded += high - low + 1;
    }
    if (strength === 'BC' || spare === 0) return this.#prune(spare);
    // Crowds only lose members and full stretches only grow, so equal totals mean that nothing new can be removed.
    const { values, notes } = this.#lastRemoval;
    const asBefore = values[CROWDS] === spare && notes[CROWDS] === crowded && values[STRETCHES] === matching.fullness;
    if (asBefore && (this.#movedHaveRoom() || this.#matchBackward() === notes[STRETCHES])) return true;
    if (!this.#prune(spare)) return false;
    this.#lastRemoval.set(CROWDS, spare, crowded, time);
    this.#lastRemoval.set(STRETCHES, matching.fullness, this.#backward.fullness, time);
    return true;
  }

  explain(inference: Inference): void {
    const { context } = this;
    const { kind, first, second, bound, time } = inference;
    const { xs } = this.counting;
    const crowds = this.#crowdsAt(time);
    const { lows, negatedHighs } = this.#then;
    if (kind === CELL) return this.#explainCrowds(crowds, first, second, inference, true);
    if (kind === COUNT) return this.#explainCrowds(crowds, Infinity, xs.length + bound, inference);
    if (kind === REMOVED) return void this.#explainLoss(first, first, second, inference);
    const [from, to] = kind === RAISED ? [lows[first], bound - 1] : [1 - bound, -negatedHighs[first]];
    const [low, high] = this.#explainLoss(from, to, second, inference);
    if (kind === RAISED) context.becauseAtLeast(xs[first], Math.max(low, this.#excuseBefore(first, from) + 1));
    else context.becauseAtMost(xs[first], Math.min(high, this.#excuseFrom(first, to) - 1));
  }

  /** The variable's first excepted value from this one on, where such a value excuses it. */
  #excuseFrom(i: number, value: number): number {
    const own = this.#escapes[i];
    const at = this.excuses ? rank(own, value) : own.length;
    return at < own.length ? own[at] : Infinity;
  }

  #excuseBefore(i: number, value: number): number {
    const at = this.excuses ? rank(this.#escapes[i], value) : 0;
    return at > 0 ? this.#escapes[i][at - 1] : -Infinity;
  }

  #load(layout: Layout): void {
    const { length } = this.#crowded;
    layout.slots.layOut(layout.lows);
    for (let i = 0; i < length; i++) this.#place(layout, i);
    this.context.work += length;
  }

  #place({ slots, matching, lows, negatedHighs }: Layout, i: number): void {
    matching.lows[i] = slots.ceiling(lows[i]);
    matching.highs[i] = slots.floor(-negatedHighs[i]);
    matching.absent[i] = Number(this.#excuseFrom(i, lows[i]) <= -negatedHighs[i]);
  }

  /** A range with a free position in it is in no crowd and no full stretch, so its shrinking makes no new one. */
  #isUnaffected(): boolean {
    const { matching } = this.#now;
    const { full, lows, highs } = matching;
    const { strength, except } = this.counting;
    // A new bound may lie in an old full stretch, or on an excepted value.
    const trims = this.#isTight && strength === 'BC';
    if (!this.#isMatched || (trims && except.length > 0)) return false;
    for (const i of this.#ranges.moved) {
      if (i === lows.length) return false;
      this.#place(this.#now, i);
      if (!matching.mend(i) || (trims && full[lows[i]] + full[highs[i]] > 0)) return false;
    }
    return true;
  }

  /** A new full stretch outside the crowds holds a range that has moved, and no free position. */
  #movedHaveRoom(): boolean {
    const crowded = this.#crowded;
    return this.#ranges.moved.every((i) => i === crowded.length || crowded[i] === 1 || this.#now.matching.hasRoom(i));
  }

  /** Matches from the other end of the axis, and returns that matching's fullness, or -1 if `visit` stopped it. */
  #matchBackward(visit?: (i: number) => boolean): number {
    const { lows, highs, absent, length } = this.#now.matching;
    const backward = this.#backward;
    backward.absent.set(absent);
    for (let i = 0; i < lows.length; i++) {
      backward.lows[i] = length - 1 - highs[i];
      backward.highs[i] = length - 1 - lows[i];
    }
    this.context.work += lows.length;
    return backward.match(visit) ? backward.fullness : -1;
  }

  /** N needs all but `spare` variables to bring new values. */
  #prune(spare: number): boolean {
    const { matching } = this.#now;
    const { count, strength } = this.counting;
    const prune = (i: number, side: number): boolean =>
      this.#crowded[i] === 1 || (strength === 'BC' ? this.#trim(i, side, spare) : this.#remove(i, side, spare));
    if (!matching.match((i) => prune(i, RAISED))) return false;
    if (matching.unmatched.length > spare)
      return this.context.lower(count, matching.lows.length - matching.unmatched.length, COUNT);
    const pruneAbsent = (side: number): boolean => matching.absent.every((absent, i) => absent === 0 || prune(i, side));
    return pruneAbsent(RAISED) && this.#matchBackward((i) => prune(i, LOWERED)) >= 0 && pruneAbsent(LOWERED);
  }

  /** Moves a bound past a full stretch, and past values that bring nothing. */
  #trim(i: number, side: number, spare: number): boolean {
    const { slots, lows, negatedHighs } = this.#now;
    const matching = side === RAISED ? this.#now.matching : this.#backward;
    const slot = matching.lows[i];
    const past = slot < matching.length ? matching.pastFull(slot) : slot;
    if (past === slot && (this.excuses || this.#escapes[i].length === 0)) return true;
    const [x, low, high] = [this.counting.xs[i], lows[i], -negatedHighs[i]];
    const axis = this.#axis;
    if (side === RAISED) {
      const next = past === slot ? axis.valueAt(axis.ceiling(low)) : slots.first(past);
      return this.context.raise(x, Math.min(next, this.#excuseFrom(i, low), high + 1), side, i, spare);
    }
    const next = past === slot ? axis.valueAt(axis.floor(high)) : slots.last(matching.length - 1 - past);
    return this.context.lower(x, Math.max(next, this.#excuseBefore(i, high + 1), low - 1), side, i, spare);
  }

  /** Removes the variable's values that lie in the full stretches so far, or bring nothing. */
  #remove(i: number, side: number, spare: number): boolean {
    const { context } = this;
    const { slots, lows, negatedHighs } = this.#now;
    const { full, lastFull, length, lows: starts } = side === RAISED ? this.#now.matching : this.#backward;
    const x = this.#spelled[i];
    const escapes = this.#escapes[i];
    if (side === RAISED && !this.excuses)
      for (const value of escapes) if (!context.imply(codeFor(-x.eq(value)), REMOVED, value, spare)) return false;
    if (lastFull < starts[i]) return true;
    const from = side === RAISED ? lows[i] : Math.max(slots.first(length - 1 - lastFull), lows[i]);
    const to = side === RAISED ? Math.min(slots.last(lastFull), -negatedHighs[i]) : -negatedHighs[i];
    const { values, is } = x;
    for (let j = rank(values, from); j < values.length && values[j] <= to; j++) {
      const code = codeFor(is[j]);
      if (context.state.values[code] < 0 || escapes[rank(escapes, values[j])] === values[j]) continue;
      const slot = slots.ceiling(values[j]);
      if (full[side === RAISED ? slot : length - 1 - slot] === 0) continue;
      if (!context.imply(code ^ 1, REMOVED, values[j], spare)) return false;
    }
    return true;
  }

  #crowdsAt(time: number): Crowd[] {
    const began = this.#times[rank(this.#times, time + 1) - 1];
    if (began === this.#thenTime) return this.#crowdsThen;
    const { history } = this.#ranges;
    const { lows, negatedHighs, matching } = this.#then;
    for (let i = 0; i < lows.length; i++) {
      lows[i] = history.at(i, began);
      negatedHighs[i] = history.noteThen;
    }
    this.#load(this.#then);
    matching.match();
    this.#thenTime = began;
    return (this.#crowdsThen = crowdsOf(matching));
  }

  /** Explains that one more variable with a value from `from` to `to` is one too many. Returns how far that reaches. */
  #explainLoss(from: number, to: number, spare: number, inference: Inference): [from: number, to: number] {
    const { xs, count } = this.counting;
    const { slots, matching } = this.#then;
    // With no variable to spare, a full stretch alone is the reason, whatever crowds have yet to be noticed.
    const crowds = spare > 0 ? this.#crowdsThen : [];
    this.context.becauseAtLeast(count, xs.length - spare);
    if (this.#axis.ceiling(from) > this.#axis.floor(to)) {
      this.#explainCrowds(crowds, Infinity, spare, inference);
      return [from, to];
    }
    const [low, high] = matching.closure(slots.ceiling(from), slots.floor(to));
    const before = crowds.filter((crowd) => crowd.high < low);
    const extra = before.reduce((total, crowd) => total + crowd.extra.length, 0);
    const stretch: Crowd = { low, high, extra: [] };
    const met = crowds.slice(before.length);
    for (const crowd of met.filter((other) => other.low <= high)) {
      stretch.low = Math.min(stretch.low, crowd.low);
      stretch.high = Math.max(stretch.high, crowd.high);
      stretch.extra = stretch.extra.concat(crowd.extra);
    }
    this.#explainCrowds(before, slots.last(stretch.low - 1), extra, inference);
    for (const crowd of met) if (crowd.low > high) this.#confine(crowd);
    return this.#confine(stretch);
  }

  /** Explains that `wanted` variables up to `limit` brought no new value. With `own`, for the very cell that says so. */
  #explainCrowds(
    crowds: readonly Crowd[],
    limit: number,
    wanted: number,
    { inConflict }: Inference,
    own: boolean = false,
  ): void {
    let count = 0;
    let total = 0;
    while (total < wanted) total += crowds[count++].extra.length;
    for (let k = count - 1, extra = wanted; k >= 0; k--) {
      const crowd = crowds[k];
      const isLast = k === count - 1;
      const end = this.#then.slots.last(crowd.high);
      if (!(own && isLast) && this.#prefixes?.explain(end, isLast ? limit : end, extra, inConflict)) return;
      total -= crowd.extra.length;
      this.#confine({ ...crowd, extra: crowd.extra.slice(0, extra - total) });
      extra = total;
    }
  }

  /** Each member lies in the stretch, which reaches up to the values on either side of it. Returns how far that is. */
  #confine({ low, high, extra }: Crowd): [from: number, to: number] {
    const { context } = this;
    const { slots, matching, lows } = this.#then;
    const [from, to] = [slots.last(low - 1) + 1, slots.first(high + 1) - 1];
    const confine = (i: number): void => {
      const x = this.counting.xs[i];
      context.becauseAtLeast(x, Math.max(from, this.#excuseBefore(i, lows[i]) + 1));
      context.becauseAtMost(x, Math.min(to, this.#excuseFrom(i, lows[i]) - 1));
    };
    for (let at = low; at <= high; at++) confine(matching.owners[at]);
    extra.forEach(confine);
    return [from, to];
  }
}
