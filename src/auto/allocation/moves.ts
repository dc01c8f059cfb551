/** Finds and makes the best move for some items of a placement: one item to another offer, or two changing places. */
import { parameters } from '../../base/parameters.js';
import type { Random } from '../../base/random.js';
import type { Allocation } from './allocation.js';
import type { Placement } from './placement.js';

const P = parameters.allocation;

/** A change smaller than this is rounding, not progress. */
const NEGLIGIBLE = 1e-7;

export class Moves {
  /** What the best move since `reset` would change: weighted faults, plus prices and fees times `thrift`. */
  change: number = Infinity;
  thrift: number = 0;
  /** An item may not go back to the option that it last left until this step. */
  step: number = 0;
  #item: number = -1;
  #offer: number = -1;
  #partner: number = -1;
  #partnerOffer: number = -1;
  #ties: number = 0;
  readonly #burdens: Float64Array;
  /** By item, its offer at `#indexed`, or -1. */
  readonly #offerAt: Int32Array;
  #indexed: number = -1;
  readonly #bannedUntil: Float64Array;

  constructor(
    private readonly allocation: Allocation,
    private readonly placement: Placement,
    private readonly random: Random,
  ) {
    this.#burdens = new Float64Array(allocation.options);
    this.#offerAt = new Int32Array(allocation.items).fill(-1);
    this.#bannedUntil = new Float64Array(allocation.optionOf.length);
  }

  get improves(): boolean {
    return this.change < -NEGLIGIBLE;
  }

  get found(): boolean {
    return this.change < Infinity;
  }

  reset(): void {
    this.change = Infinity;
  }

  /** Looks at the item's moves to options that are not shut. The item may have no offer yet. */
  consider(item: number, swaps: boolean): void {
    const { placement, allocation } = this;
    const { offersOf, optionOf, prices, fees, options } = allocation;
    const { members, shut } = placement;
    const from = placement.taken[item];
    const home = placement.homes[item];
    const ruled = placement.hasRules(item);
    const burdens = this.#burdens;
    placement.addClashes(item, burdens, 1);
    let relief = 0;
    let leaving = 0;
    if (from >= 0) {
      relief = burdens[home] + shut[home] * placement.weights[options + item] + this.thrift * prices[from];
      if (ruled) relief += placement.ruleBurden(item, from);
      leaving = placement.overflowChange(home, -1, from) - (members[home].length === 1 ? this.thrift * fees[home] : 0);
    }
    const swapping = swaps && from >= 0 && !shut[home];
    if (swapping) this.#index(home);
    const first = offersOf.starts[item];
    const count = offersOf.starts[item + 1] - first;
    const shift = count > P.sampledOffers && from >= 0 ? this.random.below(count) : 0;
    const looked = from >= 0 ? Math.min(count, P.sampledOffers) : count;
    for (let i = 0; i < looked; i++) {
      const offer = offersOf.items[first + ((i + shift) % count)];
      const option = optionOf[offer];
      if (shut[option] || offer === from || this.#bannedUntil[offer] > this.step) continue;
      const own = this.thrift * prices[offer] + (ruled ? placement.ruleBurden(item, offer) : 0) - relief;
      const crowding = placement.overflowChange(option, offer, -1);
      const fee = members[option].length === 0 ? this.thrift * fees[option] : 0;
      this.#propose(own + burdens[option] + leaving + crowding + fee, item, offer, -1, -1);
      if (swapping && (crowding > 0 || burdens[option] > 0) && (own < 0 || leaving < 0 || this.thrift === 0)) {
        this.#considerSwaps(item, offer, own);
      }
    }
    placement.work += 10 * looked;
    placement.addClashes(item, burdens, -1);
  }

  /** Makes the best move, and bans its undoing for `tenure` steps. */
  make(tenure: number): void {
    this.#move(this.#item, this.#offer, tenure);
    if (this.#partner >= 0) this.#move(this.#partner, this.#partnerOffer, tenure);
  }

  #move(item: number, offer: number, tenure: number): void {
    const from = this.placement.taken[item];
    if (from >= 0) this.#bannedUntil[from] = this.step + tenure;
    this.placement.place(item, offer);
  }

  #considerSwaps(item: number, offer: number, own: number): void {
    const { placement } = this;
    const { optionOf, prices, apart } = this.allocation;
    const option = optionOf[offer];
    const from = placement.taken[item];
    const home = placement.homes[item];
    const members = placement.members[option];
    const looked = Math.min(members.length, P.sampledMembers);
    const shift = looked < members.length ? this.random.below(members.length) : 0;
    for (let i = 0; i < looked; i++) {
      const partner = members[(i + shift) % members.length];
      const back = this.#offerAt[partner];
      if (back < 0 || this.#bannedUntil[back] > this.step || placement.hasRules(partner)) continue;
      const theirs = placement.taken[partner];
      let change = own + this.thrift * (prices[back] - prices[theirs]);
      change += placement.overflowChange(option, offer, theirs) + placement.overflowChange(home, back, from);
      if (change > this.change) continue;
      if (apart.items.length > 0) {
        change += placement.clashesAt(item, option, partner) + placement.clashesAt(partner, home, item);
        change -= placement.clashesAt(partner, option, -1);
      }
      this.#propose(change, item, offer, partner, back);
    }
    placement.work += 14 * looked;
  }

  #propose(change: number, item: number, offer: number, partner: number, partnerOffer: number): void {
    if (change > this.change + NEGLIGIBLE) return;
    this.#ties = change < this.change - NEGLIGIBLE ? 1 : this.#ties + 1;
    if (this.#ties > 1 && this.random.below(this.#ties) > 0) return;
    this.change = change;
    this.#item = item;
    this.#offer = offer;
    this.#partner = partner;
    this.#partnerOffer = partnerOffer;
  }

  #index(option: number): void {
    const { starts, items } = this.allocation.offers;
    const old = this.#indexed;
    if (option === old) return;
    if (old >= 0) for (let offer = starts[old]; offer < starts[old + 1]; offer++) this.#offerAt[items[offer]] = -1;
    for (let offer = starts[option]; offer < starts[option + 1]; offer++) this.#offerAt[items[offer]] = offer;
    this.#indexed = option;
    this.placement.work += 2 * (starts[option + 1] - starts[option]);
  }
}
