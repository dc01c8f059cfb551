/**
 * Energetic reasoning for `cumulative` (Baptiste, Le Pape and Nuijten), as a check. However a task is placed, some of it
 * lies in a window of time, and the capacity must hold those shares together. Clauses find that only by a pigeonhole
 * argument. A run costs O(n² log n), so each one that finds nothing doubles the number of wake-ups that are let pass.
 */
import { parameters } from '../../base/parameters.js';
import type { Int } from '../integers/integers.js';
import type { Context } from './context.js';
import type { Task } from './cumulative.js';
import { type Inference, PRIORITY, type Propagator } from './propagator.js';

/** Of a task that starts from `low` to `high`, the least that lies from `from` up to `to`. */
const shareOf = (low: number, high: number, length: number, from: number, to: number): number =>
  Math.min(to - from, length, low + length - from, to - high);

export class Energy implements Propagator {
  readonly priority: Propagator['priority'] = PRIORITY.global;
  #pause: number = 1;
  #waiting: number = 0;

  /** The tasks' total energy is exact as a double. */
  constructor(
    private readonly context: Context,
    private readonly tasks: readonly Task[],
    private readonly capacity: Int,
  ) {
    context.add(this);
    context.watch(capacity ^ 1);
    for (const { start } of tasks) context.watchBoth(start);
  }

  propagate(): boolean {
    const { context, capacity } = this;
    const { integers, state } = context;
    if (state.levelStarts.length > 0 && this.#waiting-- > 0) return true;
    const tasks = this.tasks.map(({ start, duration, demand }) => ({
      low: integers.lb(start),
      high: integers.ub(start),
      length: integers.lb(duration),
      demand: integers.lb(demand),
    }));
    let [most, first, last] = [integers.lb(capacity), 0, 0];
    for (const from of new Set(tasks.map(({ low }) => low))) {
      // A task's share grows with the window's end, from its latest start on.
      const slopes: [time: number, change: number][] = [];
      for (const { low, high, length, demand } of tasks) {
        const [begin, share] = [Math.max(from, high), Math.min(length, low + length - from)];
        if (share > 0) slopes.push([begin, demand], [begin + share, -demand]);
      }
      context.work += 2 * slopes.length;
      let [energy, slope, to] = [0, 0, from];
      for (const [time, change] of slopes.sort((a, b) => a[0] - b[0])) {
        energy += slope * (time - to);
        slope += change;
        to = time;
        if (energy > most * (to - from)) [most, first, last] = [Math.ceil(energy / (to - from)), from, to];
      }
    }
    const holds = context.raise(capacity, most, 0, first, last);
    this.#pause = holds ? Math.min(2 * this.#pause, parameters.engine.energyPause) : Math.ceil(this.#pause / 8);
    this.#waiting = this.#pause - 1;
    return holds;
  }

  explain({ first, second, bound }: Inference): void {
    const { context, tasks } = this;
    const shares = tasks.map(({ start, duration }) =>
      Math.max(shareOf(context.lbThen(start), context.ubThen(start), context.lbThen(duration), first, second), 0),
    );
    const demands = tasks.map(({ demand }) => context.lbThen(demand));
    let spare = shares.reduce((total, share, i) => total + share * demands[i], 0) - (bound - 1) * (second - first) - 1;
    tasks.forEach(({ start, duration, demand }, i) => {
      if (shares[i] * demands[i] <= spare) return void (spare -= shares[i] * demands[i]);
      const length = context.lbThen(duration);
      context.becauseAtLeast(start, first + shares[i] - length);
      context.becauseAtMost(start, second - shares[i]);
      context.becauseAtLeast(duration, length);
      context.becauseAtLeast(demand, demands[i]);
    });
  }
}
