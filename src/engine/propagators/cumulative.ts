/**
 * Timetabling for `cumulative`, with the pointwise explanations of Schutt, Feydy, Stuckey and Wallace. A task surely runs
 * from its latest start to its earliest end. Those parts add up to a profile, which the capacity must hold and out of whose
 * peaks the other tasks are pushed. The profile is kept by its steps, so no cost depends on the unit of time.
 *
 * Upper bounds are the lower bounds of the mirrored task, which runs from −start − duration to −start.
 */
import type { Int } from '../integers/integers.js';
import { NEVER } from '../sat/state.js';
import type { Context } from './context.js';
import { type Inference, PRIORITY, type Propagator } from './propagator.js';

/** Only the least duration and demand count. Neither is negative. */
export interface Task {
  start: Int;
  duration: Int;
  demand: Int;
}

/** Kinds of inference. The others are 3 · task + what moves. */
const PEAK = -1;
const [LATER, EARLIER, LIGHTER] = [0, 1, 2];

export class Cumulative implements Propagator {
  readonly priority: Propagator['priority'] = PRIORITY.global;
  /** By task: the part that surely runs, which may be empty, and its demand. */
  readonly #froms: Float64Array;
  readonly #tos: Float64Array;
  readonly #demands: Float64Array;
  /** The profile has `#heights[k]` from `#times[k]` up to the next. */
  readonly #times: Float64Array;
  readonly #heights: Float64Array;
  #steps: number = 0;

  constructor(
    private readonly context: Context,
    private readonly tasks: readonly Task[],
    private readonly capacity: Int,
  ) {
    [this.#froms, this.#tos, this.#demands] = [1, 1, 1].map(() => new Float64Array(tasks.length));
    [this.#times, this.#heights] = [2, 2].map(() => new Float64Array(2 * tasks.length));
    context.add(this);
    context.watch(capacity ^ 1);
    for (const { start, duration, demand } of tasks) {
      context.watchBoth(start);
      context.watch(duration);
      context.watch(demand);
    }
  }

  propagate(): boolean {
    const { context, tasks, capacity } = this;
    const heights = this.#heights;
    this.#drawProfile();
    context.work += tasks.length + 2 * this.#steps;
    let peak = 0;
    for (let k = 1; k < this.#steps; k++) if (heights[k] > heights[peak]) peak = k;
    const highest = this.#steps > 0 ? heights[peak] : 0;
    if (highest > 0 && !context.raise(capacity, highest, PEAK, this.#middleOf(peak))) return false;
    const room = context.integers.ub(capacity);
    for (let i = 0; i < tasks.length; i++)
      if (highest + context.integers.ub(tasks[i].demand) > room && !this.#push(i, room)) return false;
    return true;
  }

  explain({ kind, first, second, bound }: Inference): void {
    const { context, capacity } = this;
    if (kind === PEAK) return void this.#loadOver(first, first, bound, -1);
    const i = Math.floor(kind / 3);
    const { start, duration, demand } = this.tasks[i];
    const [length, room] = [context.lbThen(duration), context.ubThen(capacity)];
    const own = kind % 3 === LIGHTER ? 1 - bound : context.lbThen(demand);
    const load = this.#loadOver(first, second, room + 1 - own, i);
    context.becauseAtMost(capacity, load + own - 1);
    context.becauseAtLeast(duration, length);
    if (kind % 3 !== LIGHTER) context.becauseAtLeast(demand, own);
    if (first > second) return;
    if (kind % 3 !== EARLIER) context.becauseAtLeast(start, first + 1 - length);
    if (kind % 3 !== LATER) context.becauseAtMost(start, second);
  }

  #drawProfile(): void {
    const { tasks } = this;
    const { integers } = this.context;
    const [froms, tos, demands, times, heights] = [this.#froms, this.#tos, this.#demands, this.#times, this.#heights];
    let ends = 0;
    for (let i = 0; i < tasks.length; i++) {
      const { start, duration, demand } = tasks[i];
      demands[i] = integers.lb(demand);
      froms[i] = integers.ub(start);
      tos[i] = demands[i] > 0 ? integers.lb(start) + integers.lb(duration) : -Infinity;
      if (froms[i] >= tos[i]) continue;
      times[ends++] = froms[i];
      times[ends++] = tos[i];
    }
    times.subarray(0, ends).sort();
    let steps = 0;
    for (let k = 0; k < ends; k++) if (k === 0 || times[k] > times[steps - 1]) times[steps++] = times[k];
    this.#steps = steps;
    heights.fill(0, 0, steps);
    for (let i = 0; i < tasks.length; i++) {
      if (froms[i] >= tos[i]) continue;
      heights[this.#stepAt(froms[i])] += demands[i];
      heights[this.#stepAt(tos[i])] -= demands[i];
    }
    for (let k = 1; k < steps; k++) heights[k] += heights[k - 1];
  }

  /** The last step that starts by this time, or -1. */
  #stepAt(time: number): number {
    const times = this.#times;
    let low = 0;
    for (let high = this.#steps; low < high;) {
      const middle = (low + high) >> 1;
      if (times[middle] <= time) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }

  #middleOf(step: number): number {
    return this.#times[step] + Math.floor((this.#times[step + 1] - 1 - this.#times[step]) / 2);
  }

  #push(i: number, room: number): boolean {
    const { context } = this;
    const { integers } = context;
    const { start, duration, demand } = this.tasks[i];
    const times = this.#times;
    const heights = this.#heights;
    const length = integers.lb(duration);
    const own = this.#demands[i];
    const from = this.#froms[i];
    const to = this.#tos[i];
    if (length <= 0) return true;
    // An empty span of time: the task is too large whenever it runs.
    if (own > room) return context.imply(NEVER, 3 * i + LATER, 1, 0);
    const last = this.#steps - 1;
    if (integers.ub(demand) > own) {
      const end = integers.lb(start) + length;
      for (let k = Math.max(this.#stepAt(from), 0); from < end && k < last && times[k] < end; k++) {
        const time = Math.max(times[k], from);
        if (!context.lower(demand, room - heights[k] + own, 3 * i + LIGHTER, time, time)) return false;
      }
    }
    let low = integers.lb(start);
    if (own === 0 || low === integers.ub(start)) return true;
    for (let k = Math.max(this.#stepAt(low), 0); k < last && times[k] < low + length; k++) {
      if (heights[k] + own <= room || times[k + 1] <= low || (from <= times[k] && times[k] < to)) continue;
      const end = times[k + 1] - 1;
      if (!context.raise(start, end + 1, 3 * i + LATER, Math.min(end, low + length - 1), end)) return false;
      low = integers.lb(start);
    }
    let high = integers.ub(start);
    for (let k = Math.min(this.#stepAt(high + length - 1), last - 1); k >= 0 && times[k + 1] > high; k--) {
      if (heights[k] + own <= room || times[k] >= high + length || (from <= times[k] && times[k] < to)) continue;
      if (!context.lower(start, times[k] - length, 3 * i + EARLIER, times[k], Math.max(times[k], high))) return false;
      high = integers.ub(start);
    }
    return true;
  }

  /** Explains that tasks other than `except` put at least `needed` on every time from `first` to `last`. Returns their load. */
  #loadOver(first: number, last: number, needed: number, except: number): number {
    const { context, tasks } = this;
    const running: number[] = [];
    let load = 0;
    for (let i = 0; i < tasks.length && first <= last; i++) {
      const { start, duration, demand } = tasks[i];
      if (i === except || context.ubThen(start) > first || context.lbThen(start) + context.lbThen(duration) <= last)
        continue;
      running.push(i);
      load += context.lbThen(demand);
    }
    for (const i of running) {
      const { start, duration, demand } = tasks[i];
      const [length, own] = [context.lbThen(duration), context.lbThen(demand)];
      if (load - own >= needed) {
        load -= own;
        continue;
      }
      context.becauseAtMost(start, first);
      context.becauseAtLeast(start, last + 1 - length);
      context.becauseAtLeast(duration, length);
      context.becauseAtLeast(demand, own);
    }
    return load;
  }
}
