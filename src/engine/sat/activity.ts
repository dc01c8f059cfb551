/** VSIDS: a heap of variables by how much recent conflicts have involved them. */
import { grown } from './lists.js';

/** The share of its score that a variable keeps at each conflict: MiniSat's, a memory of some twenty conflicts. */
const DECAY = 0.95;
/** A score past `above` scales them all `by` this, long before a double would overflow. */
const RESCALE = { above: 1e100, by: 1e-100 } as const;

export class Activity {
  #scores: Float64Array = new Float64Array(1);
  /** 1-based, as is the heap itself; 0 for a variable outside it. */
  #positions: Int32Array = new Int32Array(1);
  #heap: Int32Array = new Int32Array(1);
  #size: number = 0;
  #increment: number = 1;

  enrol(variable: number, score: number): void {
    this.#scores = grown(this.#scores, variable + 1);
    this.#positions = grown(this.#positions, variable + 1);
    this.#heap = grown(this.#heap, variable + 1);
    this.#scores[variable] = score;
    this.insert(variable);
  }

  insert(variable: number): void {
    if (this.#positions[variable] !== 0) return;
    this.#size++;
    this.#rise(variable, this.#size);
  }

  bump(variable: number): void {
    this.#scores[variable] += this.#increment;
    if (this.#scores[variable] > RESCALE.above) {
      for (let i = 0; i < this.#scores.length; i++) this.#scores[i] *= RESCALE.by;
      this.#increment *= RESCALE.by;
    }
    if (this.#positions[variable] > 0) this.#rise(variable, this.#positions[variable]);
  }

  decay(): void {
    this.#increment /= DECAY;
  }

  /** Takes out the most active variable; 0 if there is none. */
  pop(): number {
    if (this.#size === 0) return 0;
    const heap = this.#heap;
    const scores = this.#scores;
    const top = heap[1];
    const moved = heap[this.#size];
    this.#size--;
    let at = 1;
    while (2 * at <= this.#size) {
      let child = 2 * at;
      if (child < this.#size && scores[heap[child + 1]] > scores[heap[child]]) child++;
      if (scores[heap[child]] <= scores[moved]) break;
      this.#place(heap[child], at);
      at = child;
    }
    this.#place(moved, at);
    this.#positions[top] = 0;
    return top;
  }

  #rise(variable: number, from: number): void {
    const heap = this.#heap;
    let at = from;
    while (at > 1 && this.#scores[heap[at >> 1]] < this.#scores[variable]) {
      this.#place(heap[at >> 1], at);
      at >>= 1;
    }
    this.#place(variable, at);
  }

  #place(variable: number, at: number): void {
    this.#heap[at] = variable;
    this.#positions[variable] = at;
  }
}
