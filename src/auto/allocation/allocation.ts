/**
 * A model seen as buying. Each variable is an item, each value an option, and each value in a domain an offer. Every
 * item takes one offer, and pays its price; an option that any item takes costs its fee once. All numbers are integers,
 * and none is negative.
 */
import type { Lists } from '../../graph/lists.js';

/** The sizes of the offers taken from an option add up to at most its capacity, which may be infinite. */
export interface Resource {
  sizes: Float64Array;
  capacities: Float64Array;
}

/** The weights of the options in use add up to at most `most`. */
interface Quota {
  weights: Float64Array;
  most: number;
}

export interface Allocation {
  items: number;
  options: number;
  /** By option, the items of its offers. An offer is a place in this list. */
  offers: Lists;
  /** By item, its offers. */
  offersOf: Lists;
  /** By offer. */
  optionOf: Int32Array;
  prices: Float64Array;
  /** By option. */
  fees: Float64Array;
  /** The scarcest comes first. */
  resources: readonly Resource[];
  quota?: Quota;
  /** By item, those that may not share its option. */
  apart: Lists;
  /** By item: items with the same number are all apart. */
  groups: Int32Array;
}

/** Any other constraint. It can only be asked about, once each item of its scope has an offer. */
export interface Rule {
  scope: readonly number[];
  /** 0 if it holds; otherwise 1 or more, and more the further it is from holding. */
  breach(taken: Int32Array): number;
}

/** `taken` is each item's offer. */
export function costOf({ options, optionOf, prices, fees }: Allocation, taken: Int32Array): number {
  const used = new Uint8Array(options);
  let cost = 0;
  for (const offer of taken) {
    const option = optionOf[offer];
    cost += prices[offer] + (used[option] ? 0 : fees[option]);
    used[option] = 1;
  }
  return cost;
}

export function meetsQuota({ optionOf, quota }: Allocation, taken: Int32Array): boolean {
  if (!quota) return true;
  let weight = 0;
  for (const option of new Set(taken.map((offer) => optionOf[offer]))) weight += quota.weights[option];
  return weight <= quota.most;
}

/** No solution costs more. */
export function dearest({ items, offersOf, prices, fees }: Allocation): number {
  let cost = fees.reduce((total, fee) => total + fee, 0);
  for (let item = 0; item < items; item++) {
    let most = 0;
    for (let i = offersOf.starts[item]; i < offersOf.starts[item + 1]; i++) {
      most = Math.max(most, prices[offersOf.items[i]]);
    }
    cost += most;
  }
  return cost;
}

/** By item, the rules that name it. */
export function rulesByItem(items: number, rules: readonly Rule[]): number[][] {
  const none: number[] = [];
  const lists = new Array<number[]>(items).fill(none);
  rules.forEach(({ scope }, rule) => {
    for (const item of scope) {
      if (lists[item] === none) lists[item] = [];
      lists[item].push(rule);
    }
  });
  return lists;
}
