/**
 * The most profit that fits, by depth-first search in order of profit for size, cut by the bound that lets the last
 * candidate be taken in part. If the search runs out of steps, that bound is the answer, so the answer is never too low.
 */

/** What else keeps candidates from going together. */
export interface Fitting {
  /** Takes the candidate, unless it clashes with those taken. */
  enter(id: number): boolean;
  leave(id: number): void;
}

import { parameters } from '../../base/parameters.js';

const P = parameters.lagrangian;

/** Below this many candidates, sorting by insertion beats the built-in sort. */
const FEW = 48;

export class Knapsack {
  /** After `solve`: the best selection found. */
  readonly chosen: Int32Array;
  chosenCount: number = 0;
  /** After `solve`: the partial bound, and the profit for size of the candidate that it takes in part. */
  partialBound: number = 0;
  rate: number = 0;
  work: number = 0;
  #count: number = 0;
  readonly #ids: Int32Array;
  readonly #profits: Float64Array;
  readonly #sizes: Float64Array;
  readonly #rates: Float64Array;
  /** Candidates by falling rate, and the places in that order of those taken. */
  readonly #order: Int32Array;
  readonly #path: Int32Array;

  constructor(most: number) {
    this.chosen = new Int32Array(most);
    this.#ids = new Int32Array(most);
    this.#profits = new Float64Array(most);
    this.#sizes = new Float64Array(most);
    this.#rates = new Float64Array(most);
    this.#order = new Int32Array(most);
    this.#path = new Int32Array(most);
  }

  clear(): void {
    this.#count = 0;
  }

  /** The profit is positive. */
  add(id: number, profit: number, size: number): void {
    const at = this.#count++;
    this.#ids[at] = id;
    this.#profits[at] = profit;
    this.#sizes[at] = size;
  }

  solve(capacity: number, fitting?: Fitting): number {
    const count = this.#count;
    let size = 0;
    let profit = 0;
    for (let i = 0; i < count; i++) {
      size += this.#sizes[i];
      profit += this.#profits[i];
    }
    this.rate = 0;
    this.partialBound = profit;
    if (size <= capacity && this.#takeAll(fitting)) return profit;
    this.#sort();
    this.partialBound = this.#fill(0, capacity);
    this.rate = this.#criticalRate(capacity);
    return this.#search(capacity, fitting);
  }

  #takeAll(fitting?: Fitting): boolean {
    let taken = 0;
    while (taken < this.#count && (!fitting || fitting.enter(this.#ids[taken]))) {
      this.chosen[taken] = this.#ids[taken];
      taken++;
    }
    for (let i = 0; fitting && i < taken; i++) fitting.leave(this.#ids[i]);
    this.chosenCount = taken;
    return taken === this.#count;
  }

  #sort(): void {
    const count = this.#count;
    const order = this.#order;
    const rates = this.#rates;
    for (let i = 0; i < count; i++) rates[i] = this.#profits[i] / this.#sizes[i];
    this.work += 12 * count;
    if (count > FEW) {
      for (let i = 0; i < count; i++) order[i] = i;
      order.subarray(0, count).sort((a, b) => rates[b] - rates[a] || a - b);
      this.work += 40 * count;
      return;
    }
    for (let i = 0; i < count; i++) {
      let at = i;
      for (; at > 0 && rates[order[at - 1]] < rates[i]; at--) order[at] = order[at - 1];
      order[at] = i;
    }
  }

  /** The partial bound for the candidates from `first` on. */
  #fill(first: number, capacity: number): number {
    let room = capacity;
    let profit = 0;
    for (let i = first; i < this.#count; i++) {
      const at = this.#order[i];
      if (this.#sizes[at] > room) return profit + room * this.#rates[at];
      room -= this.#sizes[at];
      profit += this.#profits[at];
    }
    return profit;
  }

  #criticalRate(capacity: number): number {
    let room = capacity;
    for (let i = 0; i < this.#count; i++) {
      room -= this.#sizes[this.#order[i]];
      if (room < 0) return this.#rates[this.#order[i]];
    }
    return 0;
  }

  #search(capacity: number, fitting?: Fitting): number {
    const count = this.#count;
    const order = this.#order;
    const path = this.#path;
    const sizes = this.#sizes;
    const profits = this.#profits;
    let best = 0;
    let depth = 0;
    let room = capacity;
    let profit = 0;
    let next = 0;
    let steps = 0;
    this.chosenCount = 0;
    const mostSteps = P.knapsackSteps + count;
    for (; steps < mostSteps; steps++) {
      while (next < count && sizes[order[next]] > room) next++;
      // Until the first leaf there is nothing to beat.
      if (next < count && (best === 0 || profit + this.#fill(next, room) > best)) {
        const at = order[next];
        if (!fitting || fitting.enter(this.#ids[at])) {
          path[depth++] = next;
          room -= sizes[at];
          profit += profits[at];
        }
        next++;
        continue;
      }
      if (profit > best) {
        best = profit;
        this.chosenCount = depth;
        for (let i = 0; i < depth; i++) this.chosen[i] = this.#ids[order[path[i]]];
      }
      if (depth === 0) break;
      const last = path[--depth];
      fitting?.leave(this.#ids[order[last]]);
      room += sizes[order[last]];
      profit -= profits[order[last]];
      next = last + 1;
    }
    while (depth > 0 && fitting) fitting.leave(this.#ids[order[path[--depth]]]);
    this.work += 8 * steps;
    return steps < mostSteps ? best : this.partialBound;
  }
}
