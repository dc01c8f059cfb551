/**
 * Overload checking and edge finding for tasks of which no two overlap, in O(n²), after Carlier and Pinson and in Nuijten's
 * form. If a task cannot end by the deadline of a set that it would join, it follows all of that set. This raises starts; the
 * same on the mirrored tasks lowers ends. A reason is a window, the tasks inside it and the one that is pushed.
 */
import type { Int } from '../integers/integers.js';
import { NEVER } from '../sat/state.js';
import type { Context } from './context.js';
import { type Inference, PRIORITY, type Propagator } from './propagator.js';

/** The kind of inference that a window holds too much. Any other kind is the task that is pushed. */
const OVERLOAD = -1;

export class EdgeFinding implements Propagator {
  readonly priority: Propagator['priority'] = PRIORITY.global;
  /** The tasks by their earliest start; and in that order their releases, deadlines, and the earliest end of those from there on. */
  readonly #order: number[];
  readonly #releases: Float64Array;
  readonly #deadlines: Float64Array;
  readonly #ends: Float64Array;

  /** Lengths are positive. */
  constructor(
    private readonly context: Context,
    private readonly starts: readonly Int[],
    private readonly lengths: readonly number[],
  ) {
    this.#order = [...starts.keys()];
    [this.#releases, this.#deadlines, this.#ends] = [1, 1, 1].map(() => new Float64Array(starts.length));
    context.add(this);
    for (const start of starts) context.watchBoth(start);
  }

  propagate(): boolean {
    const { context, starts, lengths } = this;
    const { integers } = context;
    const order = this.#order.sort((a, b) => integers.lb(starts[a]) - integers.lb(starts[b]));
    order.forEach((task, k) => {
      this.#releases[k] = integers.lb(starts[task]);
      this.#deadlines[k] = integers.ub(starts[task]) + lengths[task];
    });
    context.work += (order.length * order.length) >> 2;
    return this.#deadlines.every((deadline) => this.#propagateUpTo(deadline));
  }

  /** `first` and `second` are the window, and `detail` the start of the part of it whose end pushes the task. */
  explain({ kind, first, second, detail }: Inference): void {
    const { context, starts, lengths } = this;
    const inner = kind === OVERLOAD ? Infinity : detail![0];
    if (kind !== OVERLOAD) context.becauseAtLeast(starts[kind], first);
    starts.forEach((start, task) => {
      const release = context.lbThen(start);
      if (task === kind || release < Math.min(first, inner) || context.ubThen(start) + lengths[task] > second) return;
      context.becauseAtLeast(
        start,
        release >= Math.max(first, inner) ? Math.max(first, inner) : Math.min(first, inner),
      );
      context.becauseAtMost(start, second - lengths[task]);
    });
  }

  #propagateUpTo(deadline: number): boolean {
    const { context, starts, lengths } = this;
    const [order, releases, deadlines, ends] = [this.#order, this.#releases, this.#deadlines, this.#ends];
    let [work, latest, inner] = [0, -Infinity, 0];
    for (let k = order.length - 1; k >= 0; k--) {
      if (deadlines[k] <= deadline) work += lengths[order[k]];
      ends[k] = releases[k] + work;
      if (deadlines[k] > deadline) continue;
      if (ends[k] > deadline) return context.imply(NEVER, OVERLOAD, releases[k], deadline);
      if (ends[k] > latest) [latest, inner] = [ends[k], releases[k]];
    }
    // The window that ends last, among those that open by this task's release.
    let [fullest, opening] = [-Infinity, 0];
    for (let k = 0; k < order.length; k++) {
      if (ends[k] > fullest) [fullest, opening] = [ends[k], releases[k]];
      const task = order[k];
      if (deadlines[k] <= deadline || releases[k] >= latest || fullest + lengths[task] <= deadline) continue;
      // Every task due by the deadline then ends before this one does, and so before it starts.
      if (!context.raise(starts[task], latest, task, opening, deadline, [inner])) return false;
    }
    return true;
  }
}
