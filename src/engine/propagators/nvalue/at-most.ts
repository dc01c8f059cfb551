/**
 * AtMostNValue, as Beldiceanu's propagator has it, with explanations. Going along the axis and always taking the range
 * that ends first gives the most disjoint ranges, f, which is the fewest values that will do. So N ≥ f. Where N ≤ f too,
 * the same sweep from the other end leaves f windows, one for each value to be used, and nothing outside them can be.
 *
 * A reason is the ranges that the sweeps took, each as wide as its neighbours allow, and the bound on N. The lazy pyramid
 * says "k values are used up to u" in place of the first k of them, once a conflict has asked for that variable.
 */
import { type Run, runsOf, span } from '../../../../encodings/scope.js';
import { rank } from '../../../../encodings/sorted.js';
import type { Global } from '../../../base/solver.js';
import { Bounds } from './ranges.js';
import { History } from './history.js';
import { Prefixes } from './prefixes.js';
import { codeFor, type Inference, type Propagator, type Surroundings } from '../../lab/propagators/propagator.js';

/** Kinds of inference. The first two are a sweep's own number: a cell of its pyramid is true. */
const FORWARD = 0;
const BACKWARD = 1;
const COUNT = 2;
/** A position is in no window; or a lower or an upper bound has crossed the places between two such. */
const UNUSABLE = 3;
const RAISED = 4;
const LOWERED = 5;

/** One direction along the axis. The backward sweep numbers the axis from its end. */
class Sweep {
  /** By position: the first end of any range that starts there or later, or the axis's length; the note is its run. */
  readonly nearest: History;
  /** After `walk`: the ends of the disjoint ranges. */
  readonly ends: Int32Array;
  prefixes?: Prefixes;

  constructor(private readonly length: number) {
    this.nearest = new History(length + 1);
    this.nearest.values.fill(length);
    this.ends = new Int32Array(length + 1);
  }

  /** Ranges only shrink, and what a variable's wider range said stays true, so none is ever taken out. */
  add(run: number, start: number, end: number, time: number): void {
    const { nearest } = this;
    for (let at = start; at >= 0 && nearest.values[at] > end; at--) nearest.set(at, end, run, time);
  }

  walk(): number {
    const { values } = this.nearest;
    let count = 0;
    for (let end = values[0]; end < this.length; end = values[end + 1]) this.ends[count++] = end;
    return count;
  }
}

export class AtMost implements Propagator {
  readonly #bounds: Bounds;
  readonly #runs: Run[];
  /** By place in the bounds: the position on the axis and the run, both -1 for an excepted value. */
  readonly #positions: Int32Array;
  readonly #runAt: Int32Array;
  readonly #sweeps: [Sweep, Sweep];
  /** By position: for range consistency the codes that use it, and whether they have been made false. */
  readonly #users: number[][];
  readonly #removed: History;
  /** By position: whether it lies in a window. */
  readonly #usable: Uint8Array;
  /** The ends and runs of the ranges in an explanation. */
  readonly #chainEnds: number[] = [];
  readonly #chainRuns: number[] = [];

  constructor(
    private readonly global: Global,
    private readonly around: Surroundings,
  ) {
    const { scope, used, strength, lazy } = global;
    const { xs, count, axis, cnf, tag } = scope;
    const d = axis.length;
    this.#bounds = new Bounds([...xs, count], around, this);
    this.#runs = runsOf(scope);
    this.#positions = new Int32Array(this.#bounds.values.length).fill(-1);
    this.#runAt = this.#positions.slice();
    this.#users = strength === 'RC' ? axis.map((_, at) => (used ? [codeFor(used[at])] : [])) : [];
    const indexes = new Map(xs.map((x, i) => [x, i]));
    this.#runs.forEach(({ x, first, at }, run) => {
      const start = this.#bounds.starts[indexes.get(x)!] + first;
      this.#positions.set(at, start);
      this.#runAt.fill(run, start, start + at.length);
      if (strength === 'RC' && !used)
        at.forEach((position, j) => this.#users[position].push(this.#bounds.is[start + j]));
    });
    this.#removed = new History(d);
    this.#usable = new Uint8Array(d);
    this.#sweeps = [new Sweep(d), new Sweep(d)];
    if (!lazy) return;
    const names = [(end: number) => span(cnf, axis, 0, end), (end: number) => span(cnf, axis, d - 1 - end, d - 1)];
    this.#sweeps.forEach((sweep, side) => {
      sweep.prefixes = new Prefixes(cnf, 'M', (end) => `M${tag}${names[side](end)}`, around, this);
    });
  }

  wake(tag: number): void {
    this.#bounds.wake(tag);
  }

  undo(size: number): void {
    this.#bounds.undo(size);
    this.#sweeps[FORWARD].nearest.undo(size);
    this.#sweeps[BACKWARD].nearest.undo(size);
    this.#removed.undo(size);
  }

  extend(): void {
    for (const { prefixes } of this.#sweeps) prefixes?.extend();
  }

  propagate(): boolean {
    const { xs, count } = this.global.scope;
    const bounds = this.#bounds;
    const time = this.around.state.trailSize;
    this.#takeRanges(time);
    const fewest = this.#sweeps[FORWARD].walk();
    const most = bounds.values[bounds.history.notes[xs.length]];
    if (!this.#reach(FORWARD, fewest)) return false;
    if (fewest > bounds.values[bounds.history.values[xs.length]]) {
      const least = Math.max(Math.min(fewest, most + 1), 0);
      if (!this.around.imply(codeFor(count.ge(least)), COUNT, least, 0)) return false;
    }
    if (fewest < most) return true;
    this.#sweeps[BACKWARD].walk();
    if (!this.#reach(BACKWARD, fewest)) return false;
    return this.global.strength === 'RC' ? this.#removeEverywhere(fewest, time) : this.#removeAtBounds(fewest);
  }

  explain(inference: Inference, premises: number[]): void {
    const { kind, first, second } = inference;
    const { axis, count } = this.global.scope;
    if (kind === FORWARD || kind === BACKWARD) this.#ranges(kind, first, second, inference, premises, true);
    else if (kind === COUNT) this.#ranges(FORWARD, axis.length - 1, first, inference, premises, false);
    else {
      const start = kind === UNUSABLE ? first : this.#positions[first];
      const end = kind === UNUSABLE ? first : this.#positions[second];
      if (kind === RAISED) premises.push(this.#bounds.atLeast[first]);
      if (kind === LOWERED) premises.push(this.#bounds.atMost[second]);
      const before = this.#ranges(FORWARD, start - 1, Infinity, inference, premises, false);
      const after = this.#ranges(BACKWARD, axis.length - 2 - end, Infinity, inference, premises, false);
      premises.push(codeFor(count.le(before + after)));
    }
  }

  #takeRanges(time: number): void {
    const bounds = this.#bounds;
    const last = this.global.scope.axis.length - 1;
    const positions = this.#positions;
    bounds.refresh();
    for (let k = 0; k < bounds.movedCount; k++) {
      const low = bounds.history.values[bounds.moved[k]];
      const high = bounds.history.notes[bounds.moved[k]];
      const run = this.#runAt[low];
      // A variable that may still take an excepted value needs none of the others.
      if (run < 0 || run !== this.#runAt[high]) continue;
      this.#sweeps[FORWARD].add(run, positions[low], positions[high], time);
      this.#sweeps[BACKWARD].add(run, last - positions[high], last - positions[low], time);
    }
  }

  #reach(side: number, ranges: number): boolean {
    const { prefixes, ends } = this.#sweeps[side];
    if (!prefixes || prefixes.isEmpty) return true;
    for (let k = 1; k <= ranges; k++) if (!prefixes.reach(ends[k - 1], k, side)) return false;
    return true;
  }

  /** The k-th value used is no earlier than this, and no later than the forward sweep's k-th end. */
  #windowStart(k: number, windows: number): number {
    return this.global.scope.axis.length - 1 - (k < windows ? this.#sweeps[BACKWARD].ends[windows - 1 - k] : -1);
  }

  #removeEverywhere(windows: number, time: number): boolean {
    const removed = this.#removed;
    const { ends } = this.#sweeps[FORWARD];
    for (let k = 0; k <= windows; k++) {
      for (let at = k > 0 ? ends[k - 1] + 1 : 0, start = this.#windowStart(k, windows); at < start; at++) {
        if (removed.values[at]) continue;
        removed.set(at, 1, 0, time);
        for (const code of this.#users[at]) if (!this.around.imply(code ^ 1, UNUSABLE, at, 0)) return false;
      }
    }
    return true;
  }

  #removeAtBounds(windows: number): boolean {
    const { history } = this.#bounds;
    const { ends } = this.#sweeps[FORWARD];
    const usable = this.#usable;
    for (let k = 0, at = 0; k <= windows; k++) {
      for (const start = this.#windowStart(k, windows); at < start; at++) usable[at] = 0;
      for (; k < windows && at <= ends[k]; at++) usable[at] = 1;
    }
    const { values: lows, notes: highs } = history;
    const positions = this.#positions;
    for (let i = 0, n = this.global.scope.xs.length; i < n; i++) {
      const low = lows[i];
      const high = highs[i];
      if (positions[low] >= 0 && usable[positions[low]] === 0 && !this.#trim(low, high, 1)) return false;
      if (positions[high] >= 0 && usable[positions[high]] === 0 && !this.#trim(high, low, -1)) return false;
    }
    return true;
  }

  /** Moves a bound across the gap between two windows that it lies in. The next run looks at where it lands. */
  #trim(from: number, to: number, step: number): boolean {
    const { atLeast, atMost } = this.#bounds;
    const positions = this.#positions;
    let edge = positions[from];
    while (this.#usable[edge + step] === 0) edge += step;
    let place = from;
    while (place !== to && positions[place + step] >= 0 && (edge - positions[place + step]) * step >= 0) place += step;
    if (step > 0) return this.around.imply(atMost[place] ^ 1, RAISED, from, place);
    return this.around.imply(atLeast[place] ^ 1, LOWERED, place, from);
  }

  /**
   * Explains that the sweep had found `most` disjoint ranges up to `limit`, or as many as it had, and returns how many.
   * With `own`, this is the reason for the very cell that says so.
   */
  #ranges(side: number, limit: number, most: number, inference: Inference, premises: number[], own: boolean): number {
    const { nearest, prefixes } = this.#sweeps[side];
    const ends = this.#chainEnds;
    const runs = this.#chainRuns;
    let count = 0;
    for (
      let end = nearest.at(0, inference.time);
      end <= limit && count < most;
      end = nearest.at(end + 1, inference.time)
    ) {
      ends[count] = end;
      runs[count] = nearest.noteThen;
      count++;
    }
    for (let k = count; k > 0; k--) {
      const end = k === count ? limit : ends[k - 1];
      const cell = own && k === count ? 0 : prefixes?.holding(ends[k - 1], end, k, inference);
      if (cell) {
        premises.push(cell);
        break;
      }
      this.#within(side, this.#runs[runs[k - 1]], k > 1 ? ends[k - 2] + 1 : 0, end, premises);
    }
    return count;
  }

  #within(side: number, { x, first, at }: Run, start: number, end: number, premises: number[]): void {
    const last = this.global.scope.axis.length - 1;
    const low = side === FORWARD ? start : last - end;
    const high = side === FORWARD ? end : last - start;
    premises.push(codeFor(-x.below[first + rank(at, low)]), codeFor(x.below[first + rank(at, high + 1)]));
  }
}
