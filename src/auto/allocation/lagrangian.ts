/**
 * A lower bound for what is left of an allocation. Give each item a Lagrange multiplier u, and drop the rule that it
 * takes exactly one offer. Each option then fills its capacity with the offers that gain most, u less the price, and is
 * opened if that gain beats its fee. For any u, the total of the multipliers less what the options make is a bound:
 *
 *     L(u) = paid + Σ u + Σ over opened options (fee - gain)
 *
 * Which options open is itself a knapsack where a quota limits them, or where their capacities must add up to the
 * items' sizes. Subgradient steps raise the multipliers of items that nobody takes, and lower those of items taken
 * twice. At its best, L is at least the linear relaxation's value, and more where capacities matter.
 */
import { parameters } from '../../base/parameters.js';
import type { Allocation } from './allocation.js';
import { type Fitting, Knapsack } from './knapsack.js';
import type { Remainder } from './region.js';

const P = parameters.lagrangian;

/** Keeps an option's items apart, and within the resources after the first. */
class Sharing implements Fitting {
  readonly #blocked: Int32Array;

  constructor(
    private readonly allocation: Allocation,
    private readonly rooms: readonly Float64Array[],
  ) {
    this.#blocked = new Int32Array(allocation.items);
  }

  enter(offer: number): boolean {
    const { offers, resources, optionOf } = this.allocation;
    if (this.#blocked[offers.items[offer]] > 0) return false;
    for (let r = 1; r < resources.length; r++)
      if (resources[r].sizes[offer] > this.rooms[r][optionOf[offer]]) return false;
    this.#change(offer, 1);
    return true;
  }

  leave(offer: number): void {
    this.#change(offer, -1);
  }

  #change(offer: number, sign: number): void {
    const { offers, resources, optionOf, apart } = this.allocation;
    const item = offers.items[offer];
    for (let i = apart.starts[item]; i < apart.starts[item + 1]; i++) this.#blocked[apart.items[i]] += sign;
    for (let r = 1; r < resources.length; r++) this.rooms[r][optionOf[offer]] -= sign * resources[r].sizes[offer];
  }
}

export class Lagrangian {
  /** By the remainder's k-th option: whether it opens, and the offers that it would take, up to `ends[k + 1]`. */
  readonly opens: Uint8Array;
  readonly picks: Int32Array;
  readonly ends: Int32Array;
  /** More than the rounding errors of the last evaluation can add up to. */
  margin: number = 0;
  #work: number = 0;
  #base: number = 0;
  /** The bound with each option opening or not as it likes. */
  #unlinked: number = 0;
  /** What the items need at the least, of the first resource. */
  #demand: number = 0;
  readonly #gains: Float64Array;
  readonly #partialGains: Float64Array;
  readonly #rates: Float64Array;
  /** The fee, if it is not yet paid, less the gain. */
  readonly #balances: Float64Array;
  /** The most of the first resource that the option can supply. */
  readonly #supplies: Float64Array;
  readonly #leastSizes: Float64Array;
  readonly #bestOfGroup: Int32Array;
  readonly #knapsack: Knapsack;
  readonly #sharing?: Sharing;
  readonly #ceiling: number;

  constructor(
    private readonly allocation: Allocation,
    private readonly rest: Remainder,
    dearest: number,
  ) {
    const { items, options, optionOf, apart, resources } = allocation;
    this.opens = new Uint8Array(options);
    this.picks = new Int32Array(optionOf.length);
    this.ends = new Int32Array(options + 1);
    this.#gains = new Float64Array(options);
    this.#partialGains = new Float64Array(options);
    this.#rates = new Float64Array(options);
    this.#balances = new Float64Array(options);
    this.#supplies = new Float64Array(options);
    this.#leastSizes = new Float64Array(items);
    this.#bestOfGroup = new Int32Array(items).fill(-1);
    this.#knapsack = new Knapsack(Math.max(items, options));
    if (apart.items.length > 0 || resources.length > 1) this.#sharing = new Sharing(allocation, rest.rooms);
    this.#ceiling = dearest;
  }

  /** The work since this was last asked. */
  spent(): number {
    const work = this.#work + this.#knapsack.work;
    this.#work = 0;
    this.#knapsack.work = 0;
    return work;
  }

  /** To be called when the remainder has changed. */
  prepare(): void {
    const { rest } = this;
    const sizes = this.allocation.resources[0]?.sizes;
    if (!sizes) return;
    const itemOf = this.allocation.offers.items;
    const least = this.#leastSizes.fill(Infinity);
    for (let k = 0; k < rest.optionCount; k++) {
      let offered = 0;
      for (let i = rest.starts[k]; i < rest.starts[k + 1]; i++) {
        const offer = rest.offers[i];
        offered += sizes[offer];
        least[itemOf[offer]] = Math.min(least[itemOf[offer]], sizes[offer]);
      }
      this.#supplies[k] = Math.min(offered, rest.rooms[0][rest.options[k]]);
    }
    this.#demand = 0;
    for (let i = 0; i < rest.itemCount; i++) this.#demand += least[rest.items[i]];
  }

  /** L(multipliers), less the margin. Infinity if the options cannot hold the items. */
  evaluate(multipliers: Float64Array): number {
    const { rest } = this;
    const { fees, resources, apart } = this.allocation;
    let base = rest.paid;
    let magnitude = this.#ceiling;
    for (let i = 0; i < rest.itemCount; i++) {
      base += multipliers[rest.items[i]];
      magnitude += Math.abs(multipliers[rest.items[i]]);
    }
    for (let k = 0; k < rest.optionCount; k++) {
      const option = rest.options[k];
      const gain =
        resources.length > 0
          ? this.#packOption(k, multipliers)
          : apart.items.length > 0
            ? this.#skimGroups(k, multipliers)
            : this.#skim(k, multipliers);
      this.#gains[k] = gain;
      this.#balances[k] = (rest.opened[option] ? 0 : fees[option]) - gain;
      magnitude += this.#partialGains[k];
    }
    this.#work += 2 * rest.starts[rest.optionCount] + 10 * rest.optionCount + 6 * rest.itemCount;
    // No number here passes `magnitude`, and none goes through more roundings than there are terms and knapsack steps.
    this.margin = Number.EPSILON * magnitude * (2 * (rest.itemCount + rest.optionCount) + 1000);
    this.#base = base - this.margin;
    return this.#base + this.#open(-1, false);
  }

  /** After `evaluate`: the bound if the k-th option is made to open, or not to. This overwrites `opens`. */
  boundIf(k: number, open: boolean, bound: number): number {
    const { rest, allocation } = this;
    const linked = allocation.quota !== undefined || allocation.resources.length > 0;
    if (linked && rest.optionCount <= P.mostProbed) return Math.max(bound, this.#base + this.#open(k, open));
    const change = Math.max(open ? this.#balances[k] : -this.#balances[k], 0);
    return Math.max(bound, this.#unlinked + change);
  }

  /** After `evaluate`: how much less the k-th option gains, at the least, if it must take the offer. */
  lossIfTaken(k: number, offer: number, multipliers: Float64Array): number {
    const profit = multipliers[this.allocation.offers.items[offer]] - this.allocation.prices[offer];
    const surplus = profit - this.#rates[k] * (this.allocation.resources[0]?.sizes[offer] ?? 0);
    return Math.max(0, -profit, this.#gains[k] - this.#partialGains[k] - Math.min(surplus, 0));
  }

  #packOption(k: number, multipliers: Float64Array): number {
    const { rest } = this;
    const { prices, resources } = this.allocation;
    const itemOf = this.allocation.offers.items;
    const { sizes } = resources[0];
    const { offers } = rest;
    const knapsack = this.#knapsack;
    knapsack.clear();
    for (let i = rest.starts[k], end = rest.starts[k + 1]; i < end; i++) {
      const offer = offers[i];
      const profit = multipliers[itemOf[offer]] - prices[offer];
      if (profit > 0) knapsack.add(offer, profit, sizes[offer]);
    }
    const gain = knapsack.solve(rest.rooms[0][rest.options[k]], this.#sharing);
    const first = this.ends[k];
    for (let i = 0; i < knapsack.chosenCount; i++) this.picks[first + i] = knapsack.chosen[i];
    this.ends[k + 1] = first + knapsack.chosenCount;
    this.#partialGains[k] = knapsack.partialBound;
    this.#rates[k] = knapsack.rate;
    return gain;
  }

  /** With no capacity, an option takes every offer that gains. */
  #skim(k: number, multipliers: Float64Array): number {
    const { picks } = this;
    const { offers, starts } = this.rest;
    const { prices } = this.allocation;
    const itemOf = this.allocation.offers.items;
    let end = this.ends[k];
    let gain = 0;
    for (let i = starts[k], last = starts[k + 1]; i < last; i++) {
      const offer = offers[i];
      const profit = multipliers[itemOf[offer]] - prices[offer];
      // No branch, since the sign is as good as random.
      const gains = Number(profit > 0);
      picks[end] = offer;
      end += gains;
      gain += gains * profit;
    }
    this.ends[k + 1] = end;
    this.#partialGains[k] = gain;
    return gain;
  }

  /** The same, but only the best offer of each group. */
  #skimGroups(k: number, multipliers: Float64Array): number {
    const { rest, picks } = this;
    const { prices, groups } = this.allocation;
    const itemOf = this.allocation.offers.items;
    const { offers } = rest;
    const best = this.#bestOfGroup;
    let end = this.ends[k];
    let gain = 0;
    for (let i = rest.starts[k], last = rest.starts[k + 1]; i < last; i++) {
      const offer = offers[i];
      const profit = multipliers[itemOf[offer]] - prices[offer];
      if (profit <= 0) continue;
      const place = best[groups[itemOf[offer]]];
      if (place < 0) {
        best[groups[itemOf[offer]]] = end;
        picks[end++] = offer;
        gain += profit;
        continue;
      }
      const rival = multipliers[itemOf[picks[place]]] - prices[picks[place]];
      if (profit <= rival) continue;
      picks[place] = offer;
      gain += profit - rival;
    }
    for (let i = this.ends[k]; i < end; i++) best[groups[itemOf[picks[i]]]] = -1;
    this.ends[k + 1] = end;
    this.#partialGains[k] = gain;
    return gain;
  }

  /** The least total of the opened options' balances. The option at `forced`, if there is one, opens as told. */
  #open(forced: number, open: boolean): number {
    const { rest, opens } = this;
    const { quota, resources } = this.allocation;
    const balances = this.#balances;
    let total = 0;
    let weight = 0;
    let supply = 0;
    for (let k = 0; k < rest.optionCount; k++) {
      const paid = rest.opened[rest.options[k]] === 1;
      opens[k] = Number(k === forced ? open : paid || balances[k] < 0);
      if (!opens[k]) continue;
      total += balances[k];
      supply += this.#supplies[k];
      if (quota && !paid) weight += quota.weights[rest.options[k]];
    }
    this.#work += 4 * rest.optionCount;
    if (forced < 0) this.#unlinked = this.#base + total;
    if (weight > rest.quotaRoom) return total + this.#closeForQuota(forced);
    return resources.length > 0 && supply < this.#demand ? total + this.#openForDemand(forced, supply) : total;
  }

  /** What it costs to keep only those of the opening options that fit the quota. */
  #closeForQuota(forced: number): number {
    const { rest, opens } = this;
    const { weights } = this.allocation.quota!;
    const knapsack = this.#knapsack;
    let room = rest.quotaRoom;
    let lost = 0;
    knapsack.clear();
    for (let k = 0; k < rest.optionCount; k++) {
      if (!opens[k] || rest.opened[rest.options[k]]) continue;
      if (k === forced) room -= weights[rest.options[k]];
      else {
        knapsack.add(k, -this.#balances[k], weights[rest.options[k]]);
        lost -= this.#balances[k];
        opens[k] = 0;
      }
    }
    if (room < 0) return Infinity;
    lost -= knapsack.solve(room);
    for (let i = 0; i < knapsack.chosenCount; i++) opens[knapsack.chosen[i]] = 1;
    return lost;
  }

  /** What it costs to open enough for the demand: all the others, less those that can best be spared. */
  #openForDemand(forced: number, supplied: number): number {
    const { rest, opens } = this;
    const knapsack = this.#knapsack;
    let spare = supplied - this.#demand;
    let cost = 0;
    knapsack.clear();
    for (let k = 0; k < rest.optionCount; k++) {
      if (opens[k] || k === forced) continue;
      if (this.#balances[k] > 0) knapsack.add(k, this.#balances[k], this.#supplies[k]);
      cost += this.#balances[k];
      spare += this.#supplies[k];
      opens[k] = 1;
    }
    if (spare < 0) return Infinity;
    cost -= knapsack.solve(spare);
    for (let i = 0; i < knapsack.chosenCount; i++) opens[knapsack.chosen[i]] = 0;
    return cost;
  }
}
