/**
 * A largest matching of ranges to positions. Ranges are taken by their right ends, and each gets the first free position
 * in it (Glover). A stretch of taken positions that ends where the ranges so far do is then full: the ranges inside it need
 * all of it.
 */
import { rank } from '../../../../encodings/sorted.js';

export class RangeMatching {
  /** By range, to be filled in. One with `high < low` is empty, and one that is absent takes no part. */
  readonly lows: Int32Array;
  readonly highs: Int32Array;
  readonly absent: Uint8Array;
  /** By position, its range or -1; by range, its position or -1. */
  readonly owners: Int32Array;
  readonly homes: Int32Array;
  /** The ranges that got no position, by ascending right end. */
  readonly unmatched: number[] = [];
  /** While `match` runs: by position, whether it lies in a full stretch so far; and the last that does. */
  readonly full: Uint8Array;
  lastFull: number = -1;
  /** After `match`: the total length of the longest full stretch that ends at each position. */
  fullness: number = 0;
  /** By position: itself if it is free, or else a later one with none free between. */
  readonly #next: Int32Array;
  readonly #allFree: Int32Array;
  /** The last positions of the longest full stretches so far, ascending. */
  readonly #stretchEnds: number[] = [];
  /** By the last position of a full stretch, its first. */
  readonly #stretchStarts: Int32Array;
  /** The ranges that end at each position, as linked lists. The first list is for those that end before the axis. */
  readonly #heads: Int32Array;
  readonly #links: Int32Array;

  constructor(
    ranges: number,
    readonly length: number,
  ) {
    this.lows = new Int32Array(ranges);
    this.highs = new Int32Array(ranges);
    this.absent = new Uint8Array(ranges);
    this.homes = new Int32Array(ranges);
    this.#links = new Int32Array(ranges);
    this.owners = new Int32Array(length);
    this.full = new Uint8Array(length);
    this.#next = new Int32Array(length + 1);
    this.#allFree = this.#next.map((_, at) => at);
    this.#stretchStarts = new Int32Array(length);
    this.#heads = new Int32Array(length + 1);
  }

  /** `visit` sees each range when `full` holds just the stretches that end before it does, and may stop the work. */
  match(visit?: (range: number) => boolean): boolean {
    const { lows, highs, homes, owners } = this;
    const heads = this.#heads.fill(-1);
    const links = this.#links;
    for (let range = lows.length - 1; range >= 0; range--) {
      homes[range] = -1;
      if (this.absent[range] === 1) continue;
      links[range] = heads[highs[range] + 1];
      heads[highs[range] + 1] = range;
    }
    this.#next.set(this.#allFree);
    owners.fill(-1);
    this.full.fill(0);
    this.fullness = 0;
    this.lastFull = -1;
    this.unmatched.length = 0;
    this.#stretchEnds.length = 0;
    for (let end = -1; end < this.length; end++) {
      if (heads[end + 1] < 0) continue;
      for (let range = heads[end + 1]; range >= 0; range = links[range]) {
        if (visit && !visit(range)) return false;
        const at = this.#firstFree(lows[range]);
        if (at > end) {
          this.unmatched.push(range);
          continue;
        }
        owners[at] = range;
        homes[range] = at;
        this.#next[at] = at + 1;
      }
      if (end >= 0 && owners[end] >= 0) this.#markFull(end);
    }
    return true;
  }

  /**
   * Keeps the matching as large after a matched range has shrunk, with a position in the range still free. False if that
   * takes more than moving this one range. Only `owners` and `homes` stay true.
   */
  mend(range: number): boolean {
    const { owners, homes } = this;
    const low = this.lows[range];
    const high = this.highs[range];
    if (homes[range] < 0 || this.absent[range] === 1) return false;
    for (let at = high; at >= low; at--) {
      if (owners[at] >= 0) continue;
      if (homes[range] >= low && homes[range] <= high) return true;
      owners[homes[range]] = -1;
      owners[at] = range;
      homes[range] = at;
    }
    return false;
  }

  /** After `match`: whether a position in the range is free. */
  hasRoom(range: number): boolean {
    return this.#firstFree(this.lows[range]) <= this.highs[range];
  }

  /** The first position from this one on that is not full. */
  pastFull(at: number): number {
    return this.full[at] === 1 ? this.#stretchEnds[rank(this.#stretchEnds, at)] + 1 : at;
  }

  #firstFree(from: number): number {
    const next = this.#next;
    let at = from;
    while (next[at] !== at) {
      next[at] = next[next[at]];
      at = next[at];
    }
    return at;
  }

  #markFull(end: number): void {
    let at = end;
    while (at >= 0 && this.owners[at] >= 0) {
      if (this.full[at]) at = this.#stretchStarts[at];
      this.full[at] = 1;
      at--;
    }
    this.#stretchStarts[end] = at + 1;
    const ends = this.#stretchEnds;
    while (ends.length > 0 && ends[ends.length - 1] > at) ends.pop();
    ends.push(end);
    this.lastFull = end;
    this.fullness += end - at;
  }

  /**
   * Widens the stretch until the range of each of its positions' owners lies in it. Every position reached is taken, if
   * the stretch is an unmatched range or lies in a full one.
   */
  closure(low: number, high: number): [low: number, high: number] {
    let start = low;
    let end = high;
    for (let left = low, right = low - 1; left > start || right < end;) {
      const owner = this.owners[left > start ? --left : ++right];
      start = Math.min(start, this.lows[owner]);
      end = Math.max(end, this.highs[owner]);
    }
    return [start, end];
  }
}
