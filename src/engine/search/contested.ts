/**
 * The wide integers that conflicts have involved. Where such a one fails at a value, the nogood rules out little more than
 * that value, so its range is halved instead. Those of the latest conflicts are fixed before the other integers, as in
 * last-conflict reasoning (Lecoutre, Saïs, Tabary and Vidal), so that a backjump does not undo all the rest.
 */
import { parameters } from '../../base/parameters.js';
import type { Int, Integers } from '../integers/integers.js';

export class Contested {
  readonly #all: Set<Int> = new Set();
  readonly #latest: Int[] = [];

  constructor(private readonly integers: Integers) {}

  /** The literal's variable took part in a conflict. */
  bump(variable: number): void {
    const owner = this.integers.owner[2 * variable];
    const s = (owner - 1) & ~1;
    if (owner === 0 || this.integers.isEager(s) || this.#latest.includes(s)) return;
    this.#all.add(s);
    if (this.#latest.push(s) > parameters.engine.contested) this.#latest.shift();
  }

  has(s: Int): boolean {
    return this.#all.has(s & ~1);
  }

  /** The latest that is not fixed. */
  open(): Int | undefined {
    const { lower } = this.integers;
    return this.#latest.findLast((s) => lower[s] < -lower[s ^ 1]);
  }
}
