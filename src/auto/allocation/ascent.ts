/**
 * Raises the Lagrangian bound by the volume algorithm (Barahona and Anbil). It steps from the best multipliers so far, along
 * a running average of subgradients. The same average of the options' choices estimates a fractional solution.
 */
import { parameters } from '../../base/parameters.js';
import type { Allocation } from './allocation.js';
import type { Lagrangian } from './lagrangian.js';
import type { Remainder } from './region.js';

const P = parameters.lagrangian;

export class Ascent {
  /** The fractional solution: by offer, and by option. */
  readonly shares: Float64Array;
  readonly openness: Float64Array;
  bound: number = 0;
  pace: number = 0;
  /** Set where the last step's choices gave each item one offer, which are then in `taken`. */
  exact: boolean = false;
  readonly taken: Int32Array;
  #steps: number = 0;
  #failures: number = 0;
  /** Shares are kept divided by this, so that ageing them all takes one multiplication. */
  #age: number = 1;
  #multipliers: Float64Array = new Float64Array(0);
  readonly #trial: Float64Array;
  readonly #slack: Float64Array;
  readonly #direction: Float64Array;

  constructor(
    private readonly allocation: Allocation,
    private readonly rest: Remainder,
    private readonly lagrangian: Lagrangian,
  ) {
    const { items, options, optionOf } = allocation;
    this.shares = new Float64Array(optionOf.length);
    this.openness = new Float64Array(options);
    this.taken = new Int32Array(items);
    this.#trial = new Float64Array(items);
    this.#slack = new Float64Array(items);
    this.#direction = new Float64Array(items);
  }

  /** `multipliers` are improved in place. */
  begin(multipliers: Float64Array): void {
    const { rest } = this;
    this.lagrangian.prepare();
    this.#multipliers = multipliers;
    this.#trial.set(multipliers);
    this.bound = -Infinity;
    this.pace = P.firstPace;
    this.#steps = 0;
    this.#failures = 0;
    this.#age = 1;
    for (let i = 0; i < rest.starts[rest.optionCount]; i++) this.shares[rest.offers[i]] = 0;
    this.openness.fill(0);
  }

  /** One evaluation, and a move towards `upper`. */
  step(upper: number): void {
    const { rest } = this;
    const bound = this.lagrangian.evaluate(this.#trial);
    if (bound === Infinity) {
      this.bound = bound;
      this.exact = false;
      return;
    }
    this.#steps++;
    const fresh = Math.max(P.freshness, 1 / this.#steps);
    this.#record(fresh);
    const slack = this.#slack;
    const direction = this.#direction;
    let agreement = 0;
    let norm = 1e-9;
    let misses = 0;
    for (let i = 0; i < rest.itemCount; i++) {
      const item = rest.items[i];
      agreement += direction[item] * slack[item];
      direction[item] += fresh * (slack[item] - direction[item]);
      norm += direction[item] * direction[item];
      misses += Math.abs(slack[item]);
    }
    this.exact = misses === 0;
    if (bound > this.bound) {
      if (agreement > 0 && this.#steps > 1) this.pace = Math.min(this.pace * P.paceGrowth, P.mostPace);
      this.bound = bound;
      this.#multipliers.set(this.#trial);
      this.#failures = 0;
    } else if (++this.#failures % P.patience === 0) this.pace *= P.paceDecay;
    const gap = Math.min(upper - this.bound, Math.max(P.aim * Math.abs(this.bound), 1));
    const length = (this.pace * gap) / norm;
    for (let i = 0; i < rest.itemCount; i++) {
      const item = rest.items[i];
      this.#trial[item] = this.#multipliers[item] + length * direction[item];
    }
  }

  /** Makes `shares` and `openness` ready to read. */
  finish(): void {
    const { rest } = this;
    for (let i = 0; i < rest.starts[rest.optionCount]; i++) this.shares[rest.offers[i]] *= this.#age;
    for (let k = 0; k < rest.optionCount; k++) this.openness[rest.options[k]] *= this.#age;
    this.#age = 1;
  }

  #record(fresh: number): void {
    const { rest, shares } = this;
    const { opens, picks, ends } = this.lagrangian;
    const itemOf = this.allocation.offers.items;
    if (this.#age < 1e-100) this.finish();
    if (fresh < 1) this.#age *= 1 - fresh;
    const weight = fresh / this.#age;
    this.#slack.fill(1);
    this.taken.set(rest.taken);
    for (let k = 0; k < rest.optionCount; k++) {
      if (!opens[k]) continue;
      this.openness[rest.options[k]] += weight;
      for (let i = ends[k]; i < ends[k + 1]; i++) {
        shares[picks[i]] += weight;
        this.#slack[itemOf[picks[i]]]--;
        this.taken[itemOf[picks[i]]] = picks[i];
      }
    }
  }
}
