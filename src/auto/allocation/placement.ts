/**
 * An offer for every item, which may break constraints, and what moving an item would change. Each overfull option,
 * pair that should be apart, broken rule and item at a shut option is a fault, and has a weight.
 */
import { IndexSet } from '../../graph/index-set.js';
import { type Allocation, type Rule, rulesByItem } from './allocation.js';

/** Asking about a rule goes through the checker, which takes this many list visits' time for each variable. */
const WORK_A_VARIABLE = 100;

export class Placement {
  readonly taken: Int32Array;
  /** By option. */
  readonly members: number[][];
  readonly shut: Uint8Array;
  /** The prices and fees, and the quota's weight, of what is taken. */
  cost: number = 0;
  quotaUsed: number = 0;
  /** Numbered: options that are overfull, then items that clash or stand at a shut option, then rules. */
  readonly faults: IndexSet;
  readonly weights: Float64Array;
  work: number = 0;
  /** By item, its option. */
  readonly homes: Int32Array;
  readonly #places: Int32Array;
  readonly #loads: Float64Array[];
  /** By resource: the reciprocal of a usual size, so that an overflow counts in items. */
  readonly #units: number[];
  /** By item, how many of those that it should be apart from share its option. */
  readonly #clashes: Int32Array;
  /** By place in `apart`. A pair has two places, which mirror each other and weigh the same. */
  readonly #pairWeights: Float64Array;
  readonly #mirrors: Int32Array;
  readonly #rulesOf: number[][];

  constructor(
    private readonly allocation: Allocation,
    readonly rules: readonly Rule[],
  ) {
    const { items, options, resources, apart } = allocation;
    this.taken = new Int32Array(items);
    this.homes = new Int32Array(items);
    this.members = Array.from({ length: options }, () => []);
    this.shut = new Uint8Array(options);
    this.faults = new IndexSet(options + items + rules.length);
    this.weights = new Float64Array(options + items + rules.length);
    this.#places = new Int32Array(items);
    this.#loads = resources.map(() => new Float64Array(options));
    this.#units = resources.map(({ sizes }) => sizes.length / (sizes.reduce((total, size) => total + size, 0) || 1));
    this.#clashes = new Int32Array(items);
    this.#pairWeights = new Float64Array(apart.items.length);
    this.#rulesOf = rulesByItem(items, rules);
    // Lists ascend, so an item's place in each neighbour's list comes up in turn.
    const next = apart.starts.slice();
    this.#mirrors = apart.items.map((other) => next[other]++);
  }

  /** Takes every item away, for `place` to put back, and makes all weights `weight`. */
  clear(weight: number): void {
    this.taken.fill(-1);
    this.homes.fill(-1);
    for (const members of this.members) members.length = 0;
    for (const loads of this.#loads) loads.fill(0);
    while (this.faults.size > 0) this.faults.delete(this.faults.items[0]);
    this.#clashes.fill(0);
    this.shut.fill(0);
    this.cost = 0;
    this.quotaUsed = 0;
    this.weights.fill(weight);
    this.#pairWeights.fill(weight);
    this.work += this.weights.length + this.#pairWeights.length;
  }

  /** Gives the item this offer, instead of any that it has. */
  place(item: number, offer: number): void {
    if (this.taken[item] >= 0) this.#change(item, this.taken[item], -1);
    this.#change(item, offer, 1);
    const firstRule = this.allocation.options + this.allocation.items;
    for (const rule of this.#rulesOf[item]) this.faults.keepIf(firstRule + rule, this.#breach(rule) > 0);
  }

  setShut(option: number, shut: boolean): void {
    this.shut[option] = Number(shut);
    for (const item of this.members[option]) this.#review(item);
  }

  /** How much the option's faults would weigh more, if one offer entered and another left. Either may be -1. */
  overflowChange(option: number, entering: number, leaving: number): number {
    const { resources } = this.allocation;
    let change = 0;
    for (let r = 0; r < resources.length; r++) {
      const { sizes, capacities } = resources[r];
      const before = this.#loads[r][option] - capacities[option];
      const after = before + (entering < 0 ? 0 : sizes[entering]) - (leaving < 0 ? 0 : sizes[leaving]);
      change += (Math.max(after, 0) - Math.max(before, 0)) * this.#units[r];
    }
    return change * this.weights[option];
  }

  /** Adds to `burdens`, by option, the weight of the pairs that the item would break there; or with -1, clears that. */
  addClashes(item: number, burdens: Float64Array, sign: number): void {
    const { starts, items } = this.allocation.apart;
    for (let i = starts[item]; i < starts[item + 1]; i++) {
      const home = this.homes[items[i]];
      if (home >= 0) burdens[home] = sign > 0 ? burdens[home] + this.#pairWeights[i] : 0;
    }
    this.work += 2 * (starts[item + 1] - starts[item]);
  }

  /** The weight of the pairs that the item would break at one option, if `absent` were not there. */
  clashesAt(item: number, option: number, absent: number): number {
    const { starts, items } = this.allocation.apart;
    let burden = 0;
    for (let i = starts[item]; i < starts[item + 1]; i++) {
      if (this.homes[items[i]] === option && items[i] !== absent) burden += this.#pairWeights[i];
    }
    this.work += starts[item + 1] - starts[item];
    return burden;
  }

  hasRules(item: number): boolean {
    return this.#rulesOf[item].length > 0;
  }

  /** The weight of the item's rules that would be broken if it took the offer. */
  ruleBurden(item: number, offer: number): number {
    const firstRule = this.allocation.options + this.allocation.items;
    const before = this.taken[item];
    let burden = 0;
    this.taken[item] = offer;
    for (const rule of this.#rulesOf[item]) burden += this.#breach(rule) * this.weights[firstRule + rule];
    this.taken[item] = before;
    return burden;
  }

  /** Makes a fault weigh `factor` times as much, and `step` more. */
  aggravate(fault: number, factor: number, step: number): void {
    const { options, items, apart } = this.allocation;
    this.weights[fault] = factor * this.weights[fault] + step;
    const item = fault - options;
    if (item < 0 || item >= items) return;
    for (let i = apart.starts[item]; i < apart.starts[item + 1]; i++) {
      if (this.homes[apart.items[i]] !== this.homes[item]) continue;
      this.#pairWeights[i] = factor * this.#pairWeights[i] + step;
      this.#pairWeights[this.#mirrors[i]] = this.#pairWeights[i];
    }
  }

  scaleWeights(factor: number): void {
    for (const weights of [this.weights, this.#pairWeights])
      for (let i = 0; i < weights.length; i++) weights[i] *= factor;
    this.work += this.weights.length + this.#pairWeights.length;
  }

  #breach(index: number): number {
    const rule = this.rules[index];
    this.work += WORK_A_VARIABLE * rule.scope.length;
    return rule.scope.every((item) => this.taken[item] >= 0) ? rule.breach(this.taken) : 0;
  }

  #change(item: number, offer: number, sign: number): void {
    const { optionOf, prices, fees, quota, resources, apart } = this.allocation;
    const option = optionOf[offer];
    const members = this.members[option];
    if (sign > 0) this.#places[item] = members.push(item) - 1;
    else {
      const last = members.pop()!;
      if (last !== item) members[this.#places[item]] = last;
      this.#places[last] = this.#places[item];
    }
    this.taken[item] = sign > 0 ? offer : -1;
    this.homes[item] = sign > 0 ? option : -1;
    this.cost += sign * prices[offer];
    if (members.length === Number(sign > 0)) {
      this.cost += sign * fees[option];
      this.quotaUsed += sign * (quota?.weights[option] ?? 0);
    }
    let overfull = false;
    for (let r = 0; r < resources.length; r++) {
      this.#loads[r][option] += sign * resources[r].sizes[offer];
      overfull ||= this.#loads[r][option] > resources[r].capacities[option];
    }
    this.faults.keepIf(option, overfull);
    for (let i = apart.starts[item]; i < apart.starts[item + 1]; i++) {
      const other = apart.items[i];
      if (this.homes[other] !== option) continue;
      this.#clashes[other] += sign;
      this.#clashes[item] += sign;
      this.#review(other);
    }
    this.work += 20 + apart.starts[item + 1] - apart.starts[item];
    if (sign > 0) this.#review(item);
  }

  #review(item: number): void {
    this.faults.keepIf(this.allocation.options + item, this.#clashes[item] > 0 || this.shut[this.homes[item]] === 1);
  }
}
