/**
 * Upper bounds by doing without. Options are shut until the fees of the rest beat the best solution and fit the quota,
 * and a walk then tries to place every item in those. When an item has nowhere to go, or the walk stalls, a shut option
 * that the troubled items could use is exchanged for an open one that few depend on.
 */
import { parameters } from '../../base/parameters.js';
import type { Random } from '../../base/random.js';
import type { Part } from '../schedule/board.js';
import type { Allocation, Rule } from './allocation.js';
import type { Placement } from './placement.js';
import { Walk } from './walk.js';

const P = parameters.squeeze;

/** The work between two looks at the board, and in a microsecond. */
const TURN = 200_000;
const WORK_A_MICROSECOND = 400;

class Shutter {
  fees: number = 0;
  weight: number = 0;
  readonly #open: number[] = [];
  /** By item: how many of its options are open, and how often it has been in trouble. */
  readonly #choices: Int32Array;
  readonly #troubles: Float64Array;
  readonly #changedAt: Float64Array;
  #clock: number = 0;

  constructor(
    private readonly allocation: Allocation,
    private readonly placement: Placement,
    private readonly random: Random,
  ) {
    const { items, options, fees, quota } = allocation;
    this.#choices = new Int32Array(items);
    this.#troubles = new Float64Array(items).fill(1);
    this.#changedAt = new Float64Array(options).fill(-Infinity);
    for (let option = 0; option < options; option++) {
      const free = fees[option] === 0 && !quota?.weights[option];
      if (free || placement.members[option].length > 0) this.#count(option, 1);
      else placement.setShut(option, true);
      if (!free && !placement.shut[option]) this.#open.push(option);
    }
  }

  /** Shuts options until the rest cost less than `upper` and fit the quota. False if there is none left to shut. */
  fit(upper: number): boolean {
    while (this.fees >= upper || this.weight > (this.allocation.quota?.most ?? Infinity)) {
      if (this.#open.length === 0) return false;
      const place = this.#leastNeeded();
      const option = this.#open[place];
      this.#open[place] = this.#open.at(-1)!;
      this.#open.pop();
      this.#set(option, true);
    }
    return true;
  }

  /** Opens the shut option of the item's that troubled items could use most. */
  relieve(item: number): void {
    const { offersOf, optionOf, offers } = this.allocation;
    const { placement } = this;
    this.#clock++;
    for (let i = 0; i < placement.faults.size; i++) this.#troubles[this.itemOf(placement.faults.items[i])]++;
    let best = -1;
    let bestScore = -Infinity;
    const count = offersOf.starts[item + 1] - offersOf.starts[item];
    const first = this.random.below(count);
    for (let i = 0, looked = 0; i < count && looked < P.sample; i++) {
      const option = optionOf[offersOf.items[offersOf.starts[item] + ((first + i) % count)]];
      if (!placement.shut[option]) continue;
      let help = 0;
      for (let offer = offers.starts[option]; offer < offers.starts[option + 1]; offer++) {
        const other = offers.items[offer];
        const troubled =
          placement.faults.has(this.allocation.options + other) || placement.faults.has(placement.homes[other]);
        help += this.#troubles[other] * (this.#choices[other] === 0 ? P.stranded : troubled ? P.troubled : P.content);
      }
      placement.work += 6 * (offers.starts[option + 1] - offers.starts[option]);
      looked++;
      const score = this.#isFresh(option) ? -this.random.next() : this.#worth(option, help);
      if (score <= bestScore) continue;
      best = option;
      bestScore = score;
    }
    if (best < 0) return;
    this.#set(best, false);
    this.#open.push(best);
  }

  /** A random item of the fault. */
  itemOf(fault: number): number {
    const { options, items } = this.allocation;
    if (fault >= options && fault < options + items) return fault - options;
    const among = fault < options ? this.placement.members[fault] : this.placement.rules[fault - options - items].scope;
    return among[this.random.below(among.length)];
  }

  #isFresh(option: number): boolean {
    return this.#clock - this.#changedAt[option] <= this.random.below(3);
  }

  /** `amount` for each unit of what the option uses up, with noise to break ties. */
  #worth(option: number, amount: number): number {
    const { fees, quota } = this.allocation;
    const share = fees[option] / (this.fees || 1) + (quota ? quota.weights[option] / (quota.most || 1) : 0);
    return (amount * (1 + P.noise * this.random.next())) / share;
  }

  #leastNeeded(): number {
    const { placement } = this;
    const { offers } = this.allocation;
    const open = this.#open;
    let best = 0;
    let bestLoss = Infinity;
    for (let i = 0; i < Math.min(open.length, P.sample); i++) {
      const place = open.length > P.sample ? this.random.below(open.length) : i;
      const option = open[place];
      let need = 0;
      for (const item of placement.members[option]) need += this.#troubles[item];
      for (let offer = offers.starts[option]; offer < offers.starts[option + 1]; offer++) {
        if (this.#choices[offers.items[offer]] === 1) need += this.#troubles[offers.items[offer]];
      }
      placement.work += 2 * (offers.starts[option + 1] - offers.starts[option]);
      const loss = this.#clock > 0 && this.#isFresh(option) ? Number.MAX_VALUE : this.#worth(option, need);
      if (loss >= bestLoss) continue;
      best = place;
      bestLoss = loss;
    }
    return best;
  }

  #set(option: number, shut: boolean): void {
    this.placement.setShut(option, shut);
    this.#count(option, shut ? -1 : 1);
    this.#changedAt[option] = this.#clock;
  }

  #count(option: number, sign: number): void {
    const { offers, fees, quota } = this.allocation;
    this.fees += sign * fees[option];
    this.weight += sign * (quota?.weights[option] ?? 0);
    for (let offer = offers.starts[option]; offer < offers.starts[option + 1]; offer++) {
      this.#choices[offers.items[offer]] += sign;
    }
  }
}

/** With prices it ends at the first solution, since fees alone then say little. */
export function* squeeze(
  allocation: Allocation,
  rules: readonly Rule[],
  part: Part,
  random: Random,
): Generator<number, void> {
  const walk = new Walk(allocation, rules, random);
  const { placement } = walk;
  walk.startFrom(new Int32Array(allocation.items).fill(-1));
  const shutter = new Shutter(allocation, placement, random);
  let upper = part.upper();
  let fewest = Infinity;
  let stalled = 0;
  while (shutter.fit(upper)) {
    if (placement.faults.size === 0) {
      part.offer(placement.cost, placement.taken);
      if (walk.priced) return;
      upper = Math.min(placement.cost, part.upper());
      fewest = Infinity;
      continue;
    }
    const stranded = walk.mend();
    stalled = placement.faults.size < fewest ? 0 : stalled + 1;
    fewest = Math.min(fewest, placement.faults.size);
    if (stranded >= 0 || (stalled >= P.stall && placement.faults.size > 0)) {
      shutter.relieve(
        stranded >= 0 ? stranded : shutter.itemOf(placement.faults.items[random.below(placement.faults.size)]),
      );
      fewest = Infinity;
    }
    if (placement.work < TURN) continue;
    yield placement.work / WORK_A_MICROSECOND;
    placement.work = 0;
    upper = part.upper();
  }
}
