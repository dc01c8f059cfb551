/**
 * AtLeastNValue and allDifferent, with explanations. A largest matching of ranges to values gives the most distinct values,
 * so N is at most its size. The ranges left over lie in crowds: stretches with more variables inside than values. Where N
 * needs the whole matching, a variable outside the crowds loses every full stretch that does not contain it.
 *
 * A reason is the crowds and that stretch, with the bounds of the variables inside, and the bound on N. The lazy pyramid
 * says "k variables up to u bring no new value" in place of the first crowds, once a conflict has asked for that variable.
 */
import { span } from '../../../../encodings/scope.js';
import { rank } from '../../../../encodings/sorted.js';
import type { Global } from '../../../base/solver.js';
import { NEVER } from '../../sat/state.js';
import { Bounds } from './ranges.js';
import { History } from './history.js';
import { ABSENT, RangeMatching } from './matching.js';
import { Prefixes } from './prefixes.js';
import { codeFor, type Inference, type Propagator, type Surroundings } from '../../lab/propagators/propagator.js';

/** Kinds of inference. */
const CELL = 0;
const COUNT = 1;
const UNUSABLE = 2;

/**
 * What held when values were last removed. One cell has the spare variables (0 for never) and the crowded ones; the other,
 * the fullness of the two matchings.
 */
const CROWDS = 0;
const STRETCHES = 1;

/** A stretch of the axis, whose positions' owners lie inside it, and so do `extra` more. It may be empty. */
interface Crowd {
  low: number;
  high: number;
  extra: number[];
}

/** Joins the stretch to the last of the crowds that it meets. None of them ends after it. */
function join(crowds: Crowd[], crowd: Crowd): void {
  while (crowds.length > 0 && crowds.at(-1)!.high >= crowd.low) {
    const { low, extra } = crowds.pop()!;
    crowd.low = Math.min(crowd.low, low);
    for (const range of crowd.extra) extra.push(range);
    crowd.extra = extra;
  }
  crowds.push(crowd);
}

function crowdsOf(matching: RangeMatching): Crowd[] {
  const crowds: Crowd[] = [];
  for (const range of matching.unmatched) {
    const last = crowds.at(-1);
    if (last && last.low <= matching.lows[range] && matching.highs[range] <= last.high) last.extra.push(range);
    else {
      const [low, high] = matching.closure(matching.lows[range], matching.highs[range]);
      join(crowds, { low, high, extra: [range] });
    }
  }
  return crowds;
}

export class AtLeast implements Propagator {
  readonly #bounds: Bounds;
  /** By place in the bounds: the first position at or after its value, and the last at or before. They differ if it is excepted. */
  readonly #ceilings: Int32Array;
  readonly #floors: Int32Array;
  /** For allDifferent: by place, how many excepted values stand before it. */
  readonly #escapes: Int32Array;
  readonly #forward: RangeMatching;
  readonly #backward: RangeMatching;
  /** By variable: whether it is in a crowd. */
  readonly #crowded: Uint8Array;
  readonly #lastRemoval: History = new History(2);
  /** Whether the forward matching is that of the last run, with nothing undone since. */
  #matched: boolean = false;
  /** The matching as it was for the last explanation, and its time. */
  readonly #then: RangeMatching;
  #thenTime: number = -1;
  #crowdsThen: Crowd[] = [];
  /** By run of the propagator: the size of the trail when it began. */
  readonly #times: number[] = [];
  readonly #prefixes?: Prefixes;

  constructor(
    private readonly global: Global,
    private readonly around: Surroundings,
  ) {
    const { xs, count, axis, cnf, tag, except } = global.scope;
    this.#bounds = new Bounds([...xs, count], around, this);
    this.#ceilings = Int32Array.from(this.#bounds.values, (value) => rank(axis, value));
    this.#floors = Int32Array.from(this.#bounds.values, (value) => rank(axis, value + 1) - 1);
    this.#escapes = new Int32Array(this.#ceilings.length + 1);
    for (let place = 0; global.kind === 'allDifferent' && place < this.#ceilings.length; place++) {
      this.#escapes[place + 1] = this.#escapes[place] + this.#ceilings[place] - this.#floors[place];
    }
    this.#forward = new RangeMatching(xs.length, axis.length);
    this.#backward = new RangeMatching(xs.length, axis.length);
    this.#then = new RangeMatching(xs.length, axis.length);
    this.#crowded = new Uint8Array(xs.length);
    // An excepted value between two stretches would belong to both, and allDifferent's cells are all 0.
    if (global.lazy && except.size === 0 && global.kind === 'atLeast') {
      this.#prefixes = new Prefixes(cnf, 'E', (end) => `E${tag}${span(cnf, axis, 0, end)}`, around, this);
    }
  }

  wake(tag: number): void {
    this.#bounds.wake(tag);
  }

  undo(size: number): void {
    this.#bounds.undo(size);
    this.#lastRemoval.undo(size);
    this.#matched = false;
    while (this.#times.length > 0 && this.#times.at(-1)! > size) this.#times.pop();
    if (this.#thenTime > size) this.#thenTime = -1;
  }

  extend(): void {
    this.#prefixes?.extend();
  }

  propagate(): boolean {
    const { xs, count } = this.global.scope;
    const bounds = this.#bounds;
    const forward = this.#forward;
    const time = this.around.state.trailSize;
    bounds.refresh();
    if (this.#isUnaffected()) return true;
    this.#matched = true;
    if (this.#times.at(-1) !== time) this.#times.push(time);
    const { values: lows, notes: highs } = bounds.history;
    for (let i = 0; i < xs.length; i++) this.#load(forward, i, lows[i], highs[i]);
    const least = bounds.values[bounds.history.values[xs.length]];
    // Where no variable may be left over there are no crowds to find first.
    if (least >= xs.length) {
      this.#crowded.fill(0);
      return (count.max === xs.length || this.#limit(xs.length)) && this.#remove(0);
    }
    forward.match();
    const most = xs.length - forward.unmatched.length;
    const crowds = most === least || this.#prefixes?.isEmpty === false ? crowdsOf(forward) : [];
    let extra = 0;
    for (const crowd of this.#prefixes ? crowds : []) {
      for (const end = extra + crowd.extra.length; extra < end; extra++) {
        if (!this.#prefixes!.reach(crowd.high, extra + 1, CELL)) return false;
      }
    }
    if (most < count.max && !this.#limit(Math.max(most, least - 1))) return false;
    if (most > least) return true;
    this.#crowded.fill(0);
    const spare = xs.length - most;
    let crowded = spare;
    for (const i of forward.unmatched) this.#crowded[i] = 1;
    for (const { low, high } of crowds) {
      for (let at = low; at <= high; at++) this.#crowded[forward.owners[at]] = 1;
      crowded += high - low + 1;
    }
    if (this.global.strength === 'BC') return this.#remove(spare);
    // Crowds only lose members and full stretches only grow, so equal totals mean that nothing new can be removed.
    const { values, notes } = this.#lastRemoval;
    const asBefore = values[CROWDS] === spare && notes[CROWDS] === crowded && values[STRETCHES] === forward.fullness;
    if (asBefore && (this.#movedHaveRoom() || this.#matchBackward() === notes[STRETCHES])) return true;
    if (!this.#remove(spare)) return false;
    this.#lastRemoval.set(CROWDS, spare, crowded, time);
    this.#lastRemoval.set(STRETCHES, forward.fullness, this.#backward.fullness, time);
    return true;
  }

  explain(inference: Inference, premises: number[]): void {
    const { kind, first, second, time } = inference;
    const { xs, count, axis } = this.global.scope;
    const crowds = this.#crowdsAt(time);
    if (kind === CELL) return this.#crowds(crowds, first, second, inference, premises, true);
    if (kind === COUNT) return this.#crowds(crowds, axis.length - 1, xs.length - first, inference, premises, false);
    // With no variable to spare, a full stretch alone is the reason, whatever crowds have yet to be noticed.
    const counted = second > 0 ? crowds : [];
    premises.push(codeFor(count.ge(xs.length - second)));
    if (this.#ceilings[first] !== this.#floors[first]) {
      return this.#crowds(counted, axis.length - 1, second, inference, premises, false);
    }
    const [low, high] = this.#then.closure(this.#floors[first], this.#floors[first]);
    const before = counted.filter((crowd) => crowd.high < low);
    const extra = before.reduce((total, crowd) => total + crowd.extra.length, 0);
    const stretch: Crowd = { low, high, extra: [] };
    const met = counted.slice(before.length);
    for (const crowd of met.filter((other) => other.low <= high)) {
      stretch.low = Math.min(stretch.low, crowd.low);
      stretch.high = Math.max(stretch.high, crowd.high);
      stretch.extra.push(...crowd.extra);
    }
    this.#crowds(before, stretch.low - 1, extra, inference, premises, false);
    for (const crowd of [stretch, ...met.filter((other) => other.low > high)]) this.#confine(crowd, premises);
  }

  /** A range with a free position in it is in no crowd and no full stretch, so its shrinking changes nothing. */
  #isUnaffected(): boolean {
    const { moved, movedCount, history } = this.#bounds;
    // Under bound consistency, a new bound may lie in an old full stretch.
    if (!this.#matched || this.global.strength === 'BC') return false;
    for (let k = 0; k < movedCount; k++) {
      const i = moved[k];
      if (i === this.#crowded.length) return false;
      this.#load(this.#forward, i, history.values[i], history.notes[i]);
      if (!this.#forward.mend(i)) return false;
    }
    return true;
  }

  /** A new full stretch outside the crowds holds a range that has moved, and no free position. */
  #movedHaveRoom(): boolean {
    const { moved, movedCount } = this.#bounds;
    for (let k = 0; k < movedCount; k++) {
      const i = moved[k];
      if (i < this.#crowded.length && !this.#crowded[i] && !this.#forward.hasRoom(i)) return false;
    }
    return true;
  }

  #limit(most: number): boolean {
    const { count } = this.global.scope;
    return this.around.imply(this.global.kind === 'atLeast' ? codeFor(count.le(most)) : NEVER, COUNT, most, 0);
  }

  /** Under allDifferent, a variable that can take an excepted value needs no other. */
  #load(matching: RangeMatching, i: number, low: number, high: number): void {
    matching.lows[i] = this.#escapes[high + 1] > this.#escapes[low] ? ABSENT : this.#ceilings[low];
    matching.highs[i] = this.#floors[high];
  }

  /** Matches from the other end of the axis, and returns that matching's fullness, or -1 if `visit` stopped it. */
  #matchBackward(visit?: (i: number) => boolean): number {
    const { lows, highs } = this.#forward;
    const backward = this.#backward;
    const last = this.global.scope.axis.length - 1;
    for (let i = 0; i < lows.length; i++) {
      backward.lows[i] = lows[i] === ABSENT ? ABSENT : last - highs[i];
      backward.highs[i] = last - lows[i];
    }
    return backward.match(visit) ? backward.fullness : -1;
  }

  /** N needs all but `spare` variables to bring new values. */
  #remove(spare: number): boolean {
    const { lows, unmatched } = this.#forward;
    const trimAbsent = (step: number): boolean => lows.every((low, i) => low !== ABSENT || this.#trim(i, step, spare));
    if (!this.#forward.match((i) => this.#trim(i, 1, spare))) return false;
    if (unmatched.length > spare) return this.#limit(lows.length - spare - 1);
    return trimAbsent(1) && this.#matchBackward((i) => this.#trim(i, -1, spare)) >= 0 && trimAbsent(-1);
  }

  /** Removes the variable's values that lie in full stretches, or bring nothing: from one bound inwards, or all of them. */
  #trim(i: number, step: number, spare: number): boolean {
    if (this.#crowded[i]) return true;
    const { scope, strength, kind } = this.global;
    const { history, is } = this.#bounds;
    const { full, lastFull, lows } = step > 0 ? this.#forward : this.#backward;
    const wasteful = kind === 'atLeast' && scope.except.size > 0;
    if (!wasteful && lastFull < Math.max(lows[i], 0)) return true;
    const { values } = this.around.state;
    const last = scope.axis.length - 1;
    const end = (step > 0 ? history.notes[i] : history.values[i]) + step;
    for (let place = step > 0 ? history.values[i] : history.notes[i]; place !== end; place += step) {
      if (values[is[place]] < 0) continue;
      const floor = this.#floors[place];
      const at = step > 0 ? floor : last - floor;
      const excepted = floor !== this.#ceilings[place];
      if (excepted ? wasteful : full[at] === 1) {
        if (!this.around.imply(is[place] ^ 1, UNUSABLE, place, spare)) return false;
      } else if (strength === 'BC' || (!wasteful && at > lastFull)) return true;
    }
    return true;
  }

  #crowdsAt(time: number): Crowd[] {
    const began = this.#times[rank(this.#times, time + 1) - 1];
    if (began !== this.#thenTime) {
      this.#thenTime = began;
      const { history } = this.#bounds;
      for (let i = 0; i < this.#crowded.length; i++) this.#load(this.#then, i, history.at(i, began), history.noteThen);
      this.#then.match();
      this.#crowdsThen = crowdsOf(this.#then);
    }
    return this.#crowdsThen;
  }

  /** Explains that `wanted` variables up to `limit` brought no new value. With `own`, for the very cell that says so. */
  #crowds(
    crowds: readonly Crowd[],
    limit: number,
    wanted: number,
    inference: Inference,
    premises: number[],
    own: boolean,
  ): void {
    let count = 0;
    let total = 0;
    while (total < wanted) total += crowds[count++].extra.length;
    for (let k = count - 1, extra = wanted; k >= 0; k--) {
      const crowd = crowds[k];
      const isLast = k === count - 1;
      const cell =
        own && isLast ? 0 : this.#prefixes?.holding(crowd.high, isLast ? limit : crowd.high, extra, inference);
      if (cell) return void premises.push(cell);
      total -= crowd.extra.length;
      this.#confine({ ...crowd, extra: crowd.extra.slice(0, extra - total) }, premises);
      extra = total;
    }
  }

  /** Each member lies in the stretch, which reaches up to the values on either side of it. */
  #confine(crowd: Crowd, premises: number[]): void {
    const { starts, history, atLeast, atMost } = this.#bounds;
    const escapes = this.#escapes;
    for (const i of [...this.#then.owners.subarray(crowd.low, crowd.high + 1), ...crowd.extra]) {
      let low = history.at(i, this.#thenTime);
      let high = history.noteThen;
      while (low > starts[i] && this.#ceilings[low - 1] >= crowd.low && escapes[low - 1] === escapes[low]) low--;
      while (
        high + 1 < starts[i + 1] &&
        this.#floors[high + 1] <= crowd.high &&
        escapes[high + 2] === escapes[high + 1]
      )
        high++;
      premises.push(atLeast[low], atMost[high]);
    }
  }
}
