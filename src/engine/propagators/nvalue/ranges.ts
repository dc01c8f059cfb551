/**
 * The bounds of some integers, now and earlier. Their values stand end to end, and a bound is a place in that row.
 */
import type { IntVar } from '../../../../encodings/int-var.js';
import { History } from './history.js';
import { codeFor, type Propagator, type Surroundings } from '../../lab/propagators/propagator.js';

export class Bounds {
  /** By integer, its first place. */
  readonly starts: Int32Array;
  /** By place: the value, and the codes of X = v, X ≥ v and X ≤ v. */
  readonly values: Float64Array;
  readonly is: Int32Array;
  readonly atLeast: Int32Array;
  readonly atMost: Int32Array;
  /** By integer: the lower bound is the value, and the upper bound the note. */
  readonly history: History;
  /** After `refresh`: the integers whose bounds it moved, or at first all of them. */
  readonly moved: Int32Array;
  movedCount: number = 0;
  readonly #woken: Uint8Array;
  readonly #queue: Int32Array;
  #queued: number = 0;
  /** The size of the trail when all the bounds were first read, or -1. */
  #firstAt: number = -1;

  constructor(
    ints: readonly IntVar[],
    private readonly around: Surroundings,
    owner: Propagator,
  ) {
    this.starts = new Int32Array(ints.length + 1);
    ints.forEach((x, i) => (this.starts[i + 1] = this.starts[i] + x.values.length));
    const places = this.starts[ints.length];
    this.values = new Float64Array(places);
    this.is = new Int32Array(places);
    this.atLeast = new Int32Array(places);
    this.atMost = new Int32Array(places);
    this.history = new History(ints.length);
    ints.forEach((x, i) => {
      const start = this.starts[i];
      this.history.values[i] = start;
      this.history.notes[i] = this.starts[i + 1] - 1;
      x.values.forEach((value, j) => {
        this.values[start + j] = value;
        this.is[start + j] = codeFor(x.is[j]);
        this.atLeast[start + j] = codeFor(-x.below[j]);
        this.atMost[start + j] = codeFor(x.below[j + 1]);
        if (j === 0) return;
        around.watch(this.atLeast[start + j], owner, i);
        around.watch(this.atMost[start + j - 1], owner, i);
      });
    });
    this.moved = new Int32Array(ints.length);
    this.#woken = new Uint8Array(ints.length);
    this.#queue = new Int32Array(ints.length);
  }

  wake(integer: number): void {
    if (integer < 0 || this.#woken[integer]) return;
    this.#woken[integer] = 1;
    this.#queue[this.#queued] = integer;
    this.#queued++;
  }

  /** Reads the woken integers' bounds off the trail. */
  refresh(): void {
    const { values, trailSize } = this.around.state;
    const { history, atLeast, atMost } = this;
    const fresh = this.#firstAt < 0;
    if (fresh) {
      this.#firstAt = trailSize;
      for (let i = 0; i < this.moved.length; i++) this.wake(i);
    }
    this.movedCount = 0;
    for (let k = 0; k < this.#queued; k++) {
      const i = this.#queue[k];
      this.#woken[i] = 0;
      let low = history.values[i];
      let high = history.notes[i];
      while (low < high && values[atLeast[low + 1]] > 0) low++;
      while (low < high && values[atMost[high - 1]] > 0) high--;
      if (!fresh && low === history.values[i] && high === history.notes[i]) continue;
      history.set(i, low, high, trailSize);
      this.moved[this.movedCount] = i;
      this.movedCount++;
    }
    this.#queued = 0;
  }

  undo(size: number): void {
    this.history.undo(size);
    if (this.#firstAt > size) this.#firstAt = -1;
  }
}
