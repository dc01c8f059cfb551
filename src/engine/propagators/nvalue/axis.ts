/** The values that count, numbered for a matching whose size does not depend on how many they are. */
import { rank } from '../../../../encodings/sorted.js';
import { type Domain, type Span, spansOf } from '../../../model/domain.js';
import { resort } from './ranges.js';

/** A value's position is its rank in a domain, so a hole that all the variables share takes no room. */
export class Axis {
  readonly size: number;
  /** By run of consecutive values: the first, and its position. One more position ends the list. */
  readonly #firsts: Float64Array;
  readonly #positions: Float64Array;

  constructor(domain: Domain) {
    const spans: Span[] = domain.size > 0 ? spansOf(domain) : [];
    this.size = domain.size;
    this.#firsts = Float64Array.from(spans, ([from]) => from);
    this.#positions = new Float64Array(spans.length + 1);
    spans.forEach(([from, to], run) => (this.#positions[run + 1] = this.#positions[run] + (to - from + 1)));
  }

  /** The position of the first value that is this or more. */
  ceiling(value: number): number {
    const run = rank(this.#firsts, value) - 1;
    return run < 0 ? 0 : Math.min(this.#positions[run] + (value - this.#firsts[run]), this.#positions[run + 1]);
  }

  floor(value: number): number {
    return this.ceiling(value + 1) - 1;
  }

  /** Infinite past either end. */
  valueAt(position: number): number {
    if (position < 0 || position >= this.size) return position < 0 ? -Infinity : Infinity;
    const run = rank(this.#positions, position + 1) - 1;
    return this.#firsts[run] + (position - this.#positions[run]);
  }
}

/** An axis with up to this many positions for each range is matched as it is. */
const UNPACKED = 4;

/**
 * The positions that matter to n ranges, as at most 2n + 1 slots. Let each range, by ascending start, take the first free
 * position from its start on. Those are slots, and so is each gap between them. An interval across a gap has fewer ranges
 * starting in it than slots, so the Hall intervals are the same on the slots as on the axis.
 */
export class Slots {
  readonly length: number;
  /** By slot, its first position. Absent where each position is a slot. */
  readonly #starts?: Float64Array;
  readonly #order: Int32Array;

  constructor(
    private readonly axis: Axis,
    ranges: number,
  ) {
    const packs = axis.size > UNPACKED * ranges;
    this.length = packs ? 2 * ranges + 1 : axis.size;
    this.#starts = packs ? new Float64Array(this.length + 1) : undefined;
    this.#order = Int32Array.from({ length: ranges }, (_, i) => i);
  }

  /** For ranges with these least values. */
  layOut(lows: Float64Array): void {
    const [starts, order] = [this.#starts, this.#order];
    if (!starts) return;
    resort(order, lows);
    let size = 0;
    let free = -1;
    for (let k = order.length - 1; k >= 0; k--) {
      const position = Math.max(this.axis.ceiling(lows[order[k]]), free);
      if (position > free) starts[size++] = free;
      starts[size++] = position;
      free = position + 1;
    }
    starts[size++] = free;
    starts.fill(Infinity, size);
  }

  /** The slot of the first value that is this or more. */
  ceiling(value: number): number {
    return this.#slotOf(this.axis.ceiling(value));
  }

  floor(value: number): number {
    return this.#slotOf(this.axis.floor(value));
  }

  /** The least value in this slot or a later one. */
  first(slot: number): number {
    return this.axis.valueAt(this.#starts ? this.#starts[slot] : slot);
  }

  /** The greatest value in this slot or an earlier one. */
  last(slot: number): number {
    return this.axis.valueAt(this.#starts ? this.#starts[slot + 1] - 1 : slot);
  }

  #slotOf(position: number): number {
    return this.#starts ? rank(this.#starts, position + 1) - 1 : position;
  }
}
