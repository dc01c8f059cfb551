/**
 * Branch and bound over an allocation, on the Lagrangian bound. A node rules out the options and offers that the bound
 * shows to be too dear, rounds its fractional solution for a walk to polish, and splits on an option or else an offer.
 * The search follows a node's likelier child, and then goes on from the open node with the least bound.
 */
import { parameters } from '../../base/parameters.js';
import type { Random } from '../../base/random.js';
import type { Part } from '../schedule/board.js';
import { type Allocation, costOf, dearest, meetsQuota, type Rule } from './allocation.js';
import { Ascent } from './ascent.js';
import { Lagrangian } from './lagrangian.js';
import { type Region, Remainder, wholeRegion } from './region.js';
import { Walk } from './walk.js';

const P = parameters.allocationTree;

/** Work is counted in visits to a list's item. This many take a microsecond, and this many pass between two yields. */
const WORK_A_MICROSECOND = 400;
const TURN = 200_000;

interface Node extends Region {
  bound: number;
  multipliers: Float64Array;
  /** The split that made it: where its gain is recorded, and how far it moved the fractional solution. */
  record: number;
  distance: number;
}

export class Tree {
  nodes: number = 0;
  readonly #rest: Remainder;
  readonly #lagrangian: Lagrangian;
  readonly #ascent: Ascent;
  readonly #walk: Walk;
  readonly #dearest: number;
  /**
   * By option and then by item, for each side of a split: the gains in bound so far and their number, whose ratio is
   * its pseudocost.
   */
  readonly #gains: Float64Array;
  readonly #splits: Float64Array;
  #work: number = 0;
  #polishCredit: number = 0;
  /** Whether the last rounding never got rid of its faults. */
  #roundingFailed: boolean = false;

  constructor(
    private readonly allocation: Allocation,
    private readonly rules: readonly Rule[],
    private readonly part: Part,
    private readonly random: Random,
  ) {
    this.#dearest = dearest(allocation);
    this.#rest = new Remainder(allocation, rules);
    this.#lagrangian = new Lagrangian(allocation, this.#rest, this.#dearest);
    this.#ascent = new Ascent(allocation, this.#rest, this.#lagrangian);
    this.#walk = new Walk(allocation, rules, random);
    this.#gains = new Float64Array(2 * (allocation.options + allocation.items) + 4);
    this.#splits = new Float64Array(this.#gains.length);
  }

  /** Each item's cheapest offer, with its share of the fee. */
  firstMultipliers(): Float64Array {
    const { items, offers, optionOf, prices, fees, resources } = this.allocation;
    const multipliers = new Float64Array(items).fill(Infinity);
    optionOf.forEach((option, offer) => {
      const crowd = 1 / (offers.starts[option + 1] - offers.starts[option]);
      const bulk = resources.length > 0 ? resources[0].sizes[offer] / Math.max(resources[0].capacities[option], 1) : 0;
      const item = offers.items[offer];
      multipliers[item] = Math.min(multipliers[item], prices[offer] + fees[option] * Math.max(crowd, bulk));
    });
    return multipliers;
  }

  /**
   * Looks for solutions in the region that beat the best, and tells `onBound` what none in it can go below. `multipliers` are
   * left as they were at the root's best bound.
   */
  *search(
    region: Region,
    multipliers: Float64Array,
    rootSteps: number | undefined,
    onBound: (bound: number) => void,
  ): Generator<number, void> {
    const open: Node[] = [];
    let bytes = 0;
    let node: Node | undefined = { ...region, multipliers, bound: 0, record: -1, distance: 0 };
    for (let root = true; node; root = false) {
      this.nodes++;
      const alive: boolean = yield* this.#tighten(
        node,
        root ? (rootSteps ?? P.rootSteps) : P.nodeSteps,
        root ? onBound : undefined,
      );
      const [likelier, other]: (Node | undefined)[] = alive ? this.#split(node) : [];
      if (other) {
        open.splice(bytes > P.mostBytes ? open.length : placeFor(open, other.bound), 0, other);
        bytes += bytesOf(other);
      }
      const cutoff = this.#cutoff();
      const least = open.at(-1)?.bound ?? Infinity;
      node = likelier;
      if (node && bytes <= P.mostBytes && node.bound > least + P.plunge * (cutoff - least)) {
        open.splice(placeFor(open, node.bound), 0, node);
        bytes += bytesOf(node);
        node = undefined;
      }
      while (!node && open.length > 0) {
        const next = open.pop()!;
        bytes -= bytesOf(next);
        if (next.bound <= cutoff) node = next;
      }
      if (node && this.nodes % P.reportEvery === 1)
        onBound(Math.ceil(open.reduce((least, { bound }) => Math.min(least, bound), node.bound)));
    }
    onBound(Infinity);
  }

  /** The most that a better solution could cost. */
  #cutoff(): number {
    return Math.min(this.part.upper() - 1, this.#dearest);
  }

  /** False if the node holds nothing better than the best. */
  *#tighten(node: Node, steps: number, onBound?: (bound: number) => void): Generator<number, boolean> {
    const rest = this.#rest;
    const ascent = this.#ascent;
    const before = node.bound;
    let alive = rest.enter(node);
    for (let again = true, pass = 0; alive && again; pass++) {
      if (rest.itemCount === 0) {
        this.#offer(rest.taken);
        return false;
      }
      let cutoff = this.#cutoff();
      let nextRounding = onBound && pass === 0 && node.offers.length > P.earlyOffers ? P.earlyStep : -1;
      ascent.begin(node.multipliers);
      for (let step = 0; step < steps && ascent.bound <= cutoff && ascent.pace > P.leastPace; step++) {
        ascent.step(cutoff + 1 + P.overshoot * (cutoff + 1 - node.bound) * Number(!onBound));
        if (ascent.exact) {
          if (this.#offender(ascent.taken) < 0) this.#offer(ascent.taken);
          break;
        }
        if (step === nextRounding) {
          nextRounding *= 2;
          ascent.finish();
          this.#round();
        }
        this.#work += this.#lagrangian.spent() + 12 * rest.itemCount;
        if (this.#work < TURN) continue;
        onBound?.(Math.ceil(ascent.bound));
        yield this.#spent();
        cutoff = this.#cutoff();
      }
      ascent.finish();
      node.bound = Math.max(node.bound, ascent.bound);
      onBound?.(Math.ceil(node.bound));
      if (node.bound <= this.#cutoff() && (onBound || this.#polishCredit > 0)) this.#round();
      const size = node.offers.length;
      alive = node.bound <= this.#cutoff() && this.#ruleOut(node) && rest.enter(node);
      again = rest.itemCount === 0 || node.offers.length < (1 - P.repeat) * size;
    }
    if (node.record >= 0) this.#record(node, (alive ? node.bound : this.#cutoff() + 1) - before);
    this.#work += 500;
    if (this.#work + rest.work > TURN) yield this.#spent();
    return alive;
  }

  #spent(): number {
    const { placement } = this.#walk;
    const searching = this.#work + this.#rest.work + this.#lagrangian.spent();
    const work = searching + placement.work;
    this.#polishCredit += P.polishShare * searching;
    this.#work = 0;
    this.#rest.work = 0;
    placement.work = 0;
    return work / WORK_A_MICROSECOND;
  }

  #offer(taken: Int32Array): void {
    if (meetsQuota(this.allocation, taken)) this.part.offer(costOf(this.allocation, taken), taken);
  }

  /** An item that is not settled, and shares an option that it should not or breaks a rule. Otherwise -1. */
  #offender(taken: Int32Array): number {
    const { apart, optionOf } = this.allocation;
    const rest = this.#rest;
    for (const item of rest.items.subarray(0, rest.itemCount)) {
      for (let i = apart.starts[item]; i < apart.starts[item + 1]; i++) {
        if (optionOf[taken[item]] === optionOf[taken[apart.items[i]]]) return item;
      }
    }
    this.#work += apart.items.length + 50 * this.rules.length;
    return this.rules.find((rule) => rule.breach(taken) > 0)?.scope.find((item) => rest.taken[item] < 0) ?? -1;
  }

  /** By item, the offer with the largest share. */
  #likeliest(): Int32Array {
    const rest = this.#rest;
    const { shares } = this.#ascent;
    const taken = rest.taken.slice();
    for (const offer of rest.offers.subarray(0, rest.starts[rest.optionCount])) {
      const item = this.allocation.offers.items[offer];
      if (taken[item] < 0 || shares[offer] > shares[taken[item]]) taken[item] = offer;
    }
    return taken;
  }

  #round(): void {
    const { optionOf, quota } = this.allocation;
    const { shares, openness } = this.#ascent;
    const walk = this.#walk;
    const { placement } = walk;
    const rest = this.#rest;
    const start = placement.work;
    const threshold = P.leastThreshold + P.thresholdRange * this.random.next();
    const wishes = this.#likeliest().map((offer, item) =>
      rest.taken[item] >= 0 || (shares[offer] > P.keptShare && openness[optionOf[offer]] > threshold) ? offer : -1,
    );
    walk.startFrom(wishes, this.#roundingFailed);
    this.#roundingFailed = true;
    walk.mindPrices();
    let upper = this.part.upper();
    const onSound = (): void => {
      this.#roundingFailed = false;
      if (placement.cost >= upper || placement.quotaUsed > (quota?.most ?? Infinity)) return;
      upper = placement.cost;
      this.part.offer(upper, placement.taken);
    };
    walk.polish(P.polishWork * optionOf.length ** P.polishPower, onSound);
    this.#polishCredit -= placement.work - start + optionOf.length;
  }

  /** Drops what cannot be in a better solution, and opens what must be. False if that is a contradiction. */
  #ruleOut(node: Node): boolean {
    const rest = this.#rest;
    const lagrangian = this.#lagrangian;
    const itemOf = this.allocation.offers.items;
    const cutoff = this.#cutoff();
    const bound = lagrangian.evaluate(node.multipliers);
    const kept = new Int32Array(node.offers.length);
    let count = 0;
    for (const offer of node.offers) if (rest.taken[itemOf[offer]] >= 0) kept[count++] = offer;
    const opening: number[] = [];
    for (let k = 0; k < rest.optionCount; k++) {
      const paid = node.opened[rest.options[k]] === 1;
      const ifOpen = paid ? bound : lagrangian.boundIf(k, true, bound);
      if (!paid && lagrangian.boundIf(k, false, bound) > cutoff) {
        if (ifOpen > cutoff) return false;
        opening.push(rest.options[k]);
      }
      for (let i = rest.starts[k]; ifOpen <= cutoff && i < rest.starts[k + 1]; i++) {
        if (ifOpen + lagrangian.lossIfTaken(k, rest.offers[i], node.multipliers) <= cutoff)
          kept[count++] = rest.offers[i];
      }
    }
    for (const option of opening) node.opened[option] = 1;
    if (count < node.offers.length) node.offers = kept.slice(0, count).sort();
    this.#work += 20 * node.offers.length;
    return true;
  }

  #record({ record, distance }: Node, gain: number): void {
    const { options, items } = this.allocation;
    const kind = 2 * (options + items) + (record < 2 * options ? 0 : 2) + (record & 1);
    for (const at of [record, kind]) {
      this.#gains[at] += Math.max(gain, 0) / Math.max(distance, 0.1);
      this.#splits[at]++;
    }
  }

  /** By pseudocosts, what a split on this option or item is likely to gain on both sides, given the share of its "yes". */
  #pseudocostScore(subject: number, share: number, prior: number): number {
    const { options, items } = this.allocation;
    const kind = 2 * (options + items) + (subject < options ? 0 : 2);
    const rate = (side: number): number => {
      const usual = (this.#gains[kind + side] + 1e-3) / (this.#splits[kind + side] + 1e-3);
      return (this.#gains[2 * subject + side] + prior * usual) / (this.#splits[2 * subject + side] + 1);
    };
    return (rate(0) * share + 1e-6) * (rate(1) * (1 - share) + 1e-6);
  }

  /** Two nodes that share out this one's solutions, the likelier first. */
  #split(node: Node): Node[] {
    const rest = this.#rest;
    const { options, optionOf, resources } = this.allocation;
    const itemOf = this.allocation.offers.items;
    const { shares, openness } = this.#ascent;
    const children = (subject: number, share: number, no: Int32Array, yes: Int32Array): Node[] => {
      const pair = [no, yes].map((offers, side) => ({
        offers,
        opened: node.opened.slice(),
        multipliers: node.multipliers.slice(),
        bound: node.bound,
        record: 2 * subject + side,
        distance: Math.abs(side - share),
      }));
      if (subject < options) pair[1].opened[subject] = 1;
      return share >= 0.5 ? pair.reverse() : pair;
    };
    let best = -1;
    let bestScore = 0;
    for (const option of rest.options.subarray(0, rest.optionCount)) {
      const share = openness[option];
      if (node.opened[option] || Math.min(share, 1 - share) < P.decided) continue;
      const score = this.#pseudocostScore(option, share, 1);
      if (score <= bestScore) continue;
      best = option;
      bestScore = score;
    }
    if (best >= 0)
      return children(
        best,
        openness[best],
        node.offers.filter((offer) => optionOf[offer] !== best),
        node.offers,
      );

    const likeliest = this.#likeliest();
    const items = rest.items.subarray(0, rest.itemCount);
    const sizeOf = (item: number): number => (resources[0]?.sizes[likeliest[item]] ?? 0) + 1;
    const usualSize = items.reduce((total, item) => total + sizeOf(item), 0) / items.length;
    for (const item of items) {
      const share = Math.min(Math.max(shares[likeliest[item]], 0.01), 0.99);
      const score = this.#pseudocostScore(options + item, share, sizeOf(item) / usualSize);
      if (score <= bestScore) continue;
      best = item;
      bestScore = score;
    }
    const offender = shares[likeliest[best]] > 1 - P.decided ? this.#offender(likeliest) : -1;
    const item = offender >= 0 ? offender : best;
    const chosen = likeliest[item];
    const no = node.offers.filter((offer) => offer !== chosen);
    const yes = node.offers.filter((offer) => offer === chosen || itemOf[offer] !== item);
    return children(options + item, shares[chosen], no, yes);
  }
}

export function searchWhole(
  allocation: Allocation,
  rules: readonly Rule[],
  part: Part,
  random: Random,
): Generator<number, void> {
  const tree = new Tree(allocation, rules, part, random);
  return tree.search(wholeRegion(allocation), tree.firstMultipliers(), undefined, part.raise);
}

function bytesOf({ offers, opened, multipliers }: Node): number {
  return offers.byteLength + opened.byteLength + multipliers.byteLength + 500;
}

/** Nodes are kept by falling bound. */
function placeFor(open: readonly Node[], bound: number): number {
  let low = 0;
  for (let high = open.length; low < high;) {
    const middle = (low + high) >> 1;
    if (open[middle].bound >= bound) low = middle + 1;
    else high = middle;
  }
  return low;
}
