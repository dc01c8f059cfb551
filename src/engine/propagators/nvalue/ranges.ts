import type { Int } from '../../integers/integers.js';
import type { Context } from '../context.js';
import { History } from './history.js';

/** The bounds of some integers as their propagator last read them, and as it had at any earlier size of the trail. */
export class Ranges {
  /** By integer: the value is its lower bound, and the note that of its negation. */
  readonly history: History;
  /** After `read`: the integers whose bounds had moved. */
  readonly moved: number[] = [];
  readonly #isWoken: Uint8Array;
  readonly #woken: number[] = [];

  /** For the propagator that was added last, which must pass on `wake` and `undo`. */
  constructor(
    private readonly context: Context,
    private readonly xs: readonly Int[],
  ) {
    this.history = new History(xs.length);
    this.#isWoken = new Uint8Array(xs.length);
    xs.forEach((x, i) => {
      this.history.values[i] = context.integers.lb(x);
      this.history.notes[i] = context.integers.lb(x ^ 1);
      context.watchBoth(x, i);
    });
  }

  wake(i: number): void {
    if (this.#isWoken[i] === 0) this.#woken.push(i);
    this.#isWoken[i] = 1;
  }

  read(): void {
    const { history, moved, xs } = this;
    const { integers, state } = this.context;
    const woken = this.#woken;
    moved.length = 0;
    for (let k = 0; k < woken.length; k++) {
      const i = woken[k];
      const low = integers.lb(xs[i]);
      const negated = integers.lb(xs[i] ^ 1);
      this.#isWoken[i] = 0;
      if (low === history.values[i] && negated === history.notes[i]) continue;
      history.set(i, low, negated, state.trailSize);
      moved.push(i);
    }
    woken.length = 0;
  }
}

/** Moves for each entry, past which sorting by insertion is given up. */
const MOST_MOVES = 8;

/** By descending key. Bounds move little between two calls, so the order is mostly right already. */
export function resort(order: Int32Array, keys: Float64Array): void {
  let moves = MOST_MOVES * order.length;
  for (let k = 1; k < order.length; k++) {
    const entry = order[k];
    const key = keys[entry];
    let at = k;
    for (; at > 0 && keys[order[at - 1]] < key; at--) order[at] = order[at - 1];
    order[at] = entry;
    moves -= k - at;
    if (moves < 0) return void order.sort((a, b) => keys[b] - keys[a]);
  }
}
