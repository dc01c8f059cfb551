/**
 * With x < y and y < x, bounds propagation takes a step for each value of the domains. When a fixpoint is slow to come,
 * this walks back from the last bound to what pushed it, and on. A cycle of differences whose gaps add up to more than 0 is a
 * conflict at any width.
 */
import type { Int } from '../integers/integers.js';
import { grown } from '../sat/lists.js';
import { NEVER } from '../sat/state.js';
import { type Difference, PRIORITY, type Propagator } from './propagator.js';

export class Cycles implements Propagator {
  readonly priority: Propagator['priority'] = PRIORITY.short;
  /** By variable, three words on its latest rise: the propagator, its kind of inference, and when. */
  #rises: Float64Array = new Float64Array(0);
  #clock: number = 0;
  #last: Int = 0;
  #cycle: Difference[] = [];

  constructor(
    private readonly context: { imply(code: number, kind: number): boolean },
    private readonly all: readonly Propagator[],
  ) {}

  reserve(variables: number): void {
    this.#rises = grown(this.#rises, 3 * variables);
  }

  raised(s: Int, by: number, kind: number): void {
    this.#rises[3 * s] = by;
    this.#rises[3 * s + 1] = kind;
    this.#rises[3 * s + 2] = ++this.#clock;
    this.#last = s;
  }

  /** False after a conflict. */
  search(): boolean {
    const rises = this.#rises;
    const places = new Map<Int, number>();
    const path: Difference[] = [];
    let s = this.#last;
    while (!places.has(s)) {
      const pushes = this.all[rises[3 * s]]?.differences?.(rises[3 * s + 1]) ?? [];
      if (pushes.length === 0) return true;
      const latest = pushes.reduce((a, b) => (rises[3 * b.source + 2] > rises[3 * a.source + 2] ? b : a));
      places.set(s, path.push(latest) - 1);
      s = latest.source;
    }
    this.#cycle = path.slice(places.get(s));
    return this.#cycle.reduce((total, { gap }) => total + BigInt(gap), 0n) <= 0n || this.context.imply(NEVER, 0);
  }

  propagate(): boolean {
    return true;
  }

  explain(): void {
    for (const { explain } of this.#cycle) explain();
  }
}
