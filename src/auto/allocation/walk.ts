/**
 * Local search over placements. It picks a fault and makes the best move for the items in it; if none helps, the fault
 * grows heavier, until one does. With prices it then lightens the faults, so that it keeps crossing between cheap
 * placements that break something and dearer ones that do not.
 */
import { parameters } from '../../base/parameters.js';
import type { Random } from '../../base/random.js';
import type { Allocation, Rule } from './allocation.js';
import { Moves } from './moves.js';
import { Placement } from './placement.js';

const P = parameters.allocation;

export class Walk {
  readonly placement: Placement;
  readonly #moves: Moves;
  /** What a usual change of offer does to the price: the scale of a fault's weight. It is 0 with no prices. */
  readonly #usualPrice: number;
  /** The hardest to place first. */
  readonly #order: Int32Array;

  constructor(
    private readonly allocation: Allocation,
    rules: readonly Rule[],
    private readonly random: Random,
  ) {
    const { items, offersOf, prices, resources, apart } = allocation;
    this.placement = new Placement(allocation, rules);
    this.#moves = new Moves(allocation, this.placement, random);
    this.#usualPrice = prices.reduce((total, price) => total + price, 0) / prices.length;
    const hardness = new Float64Array(items).map((_, item) => {
      const size = resources[0]?.sizes[offersOf.items[offersOf.starts[item]]] ?? 0;
      const choices = offersOf.starts[item + 1] - offersOf.starts[item];
      return (1 + size + apart.starts[item + 1] - apart.starts[item]) / (choices - 0.99);
    });
    this.#order = new Int32Array(items).map((_, item) => item).sort((a, b) => hardness[b] - hardness[a] || a - b);
  }

  get priced(): boolean {
    return this.#usualPrice > 0;
  }

  /**
   * Starts from these offers. An item with -1 goes where it breaks least, and then where it costs least. With `cautious`,
   * so does one whose wish would overfill an option.
   */
  startFrom(wishes: Int32Array, cautious: boolean = false): void {
    const { placement, allocation } = this;
    const moves = this.#moves;
    placement.clear(1);
    for (const item of this.#order) {
      const offer = wishes[item];
      if (offer < 0 || (cautious && placement.overflowChange(allocation.optionOf[offer], offer, -1) > 0)) continue;
      placement.place(item, offer);
    }
    moves.thrift = 0.01 / (1 + this.#usualPrice + allocation.fees.reduce((a, b) => Math.max(a, b), 0));
    moves.step += 2 * P.tenure + 1;
    for (const item of this.#order) {
      if (placement.taken[item] >= 0) continue;
      moves.reset();
      moves.consider(item, false);
      moves.make(0);
    }
    moves.thrift = 0;
  }

  /** From now on prices and fees count in each move, and options that are not in use are left alone. */
  mindPrices(): void {
    const { placement } = this;
    this.#moves.thrift = 1;
    placement.scaleWeights(this.#usualPrice * P.firstWeight || 1);
    placement.members.forEach((members, option) => {
      if (members.length === 0 && (this.allocation.fees[option] > 0 || this.allocation.quota))
        placement.setShut(option, true);
    });
  }

  /** One step on a random fault. Returns an item of it that had nowhere to go, or -1. */
  mend(): number {
    const { placement, random } = this;
    const { options, items } = this.allocation;
    const moves = this.#moves;
    const fault = placement.faults.items[random.below(placement.faults.size)];
    moves.step++;
    moves.reset();
    if (fault >= options && fault < options + items) moves.consider(fault - options, true);
    else {
      const movers = fault < options ? placement.members[fault] : placement.rules[fault - options - items].scope;
      const first = random.below(movers.length);
      for (let i = 0; i < Math.min(movers.length, P.mostMovers); i++) {
        moves.consider(movers[(first + i) % movers.length], true);
      }
    }
    const stranded = !moves.found && fault >= options && fault < options + items;
    if (!moves.improves) placement.aggravate(fault, moves.thrift > 0 ? P.heavier : 1, 1 - moves.thrift);
    if (moves.improves || (moves.thrift === 0 && moves.change <= 0)) moves.make(1 + random.below(P.tenure));
    placement.work += 40;
    return stranded ? fault - options : -1;
  }

  /** Gives each item a chance to move to something cheaper, calling `onSound` at each placement with no fault. */
  economise(onSound: () => void): void {
    const { placement } = this;
    const moves = this.#moves;
    const { items, prices } = this.allocation;
    const first = this.random.below(items);
    for (let i = 0; i < items; i++) {
      const item = (first + i) % items;
      if (prices[placement.taken[item]] === 0 && placement.members[placement.homes[item]].length > 1) continue;
      moves.step++;
      moves.reset();
      moves.consider(item, true);
      if (!moves.improves) continue;
      if (placement.faults.size === 0) onSound();
      moves.make(0);
    }
    if (placement.faults.size > 0) return;
    onSound();
    placement.scaleWeights(P.lighter);
  }

  /** Swings between faults and none for about this much work. */
  polish(work: number, onSound: () => void): void {
    const { placement } = this;
    let swings = 0;
    for (const end = placement.work + work; placement.work < end && swings < P.idleSwings; swings++) {
      for (let steps = 0; placement.faults.size > 0; steps++) {
        if (placement.work >= end || steps > 20 * this.allocation.items || steps > P.swingSteps + placement.faults.size)
          return;
        this.mend();
      }
      onSound();
      this.economise(onSound);
      if (placement.faults.size > 0) swings = 0;
    }
  }
}
