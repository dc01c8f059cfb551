/**
 * Finds the lines of a table, rows or columns, that only add up others: all of them, or a run just before or after.
 *
 * An ordinary line may equal a sum by chance, so a match is weighed by the odds against that. A sum of 8.40 in steps of
 * 0.05 could have been any of 168 amounts, and the odds of a line's cells multiply. What its label hints multiplies them too.
 */
import { commonScale } from './numbers.js';

/** One entry a cell that has a number. `lines` and `keys` are its two coordinates. */
export interface Cells {
  lines: readonly number[];
  keys: readonly number[];
  amounts: readonly number[];
}

/** The odds that a label adds. */
export const HINTS = { never: 0, faint: 1e-6, none: 1, likely: 100, blank: 1000, sure: Infinity };

/** The odds that convince, at either end of the table. Elsewhere every line has a chance, so each raises them. */
const CONVINCING = 1000;

/** The most lines under one subtotal. */
const LONGEST_RUN = 1000;

export interface Sums {
  totals: number[];
  /** Lines that equal the sum of all the others, as they well might by chance. */
  doubtful: number[];
}

/** What some lines have under one key, in whole units. */
interface Tally {
  sum: number;
  count: number;
  divisor: number;
}

function gcd(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : gcd(b, a % b);
}

class Grid {
  /** A line's cells lie between its start and the next line's. Zeros are left out. */
  readonly #starts: Int32Array;
  readonly #keys: Int32Array;
  readonly #units: Float64Array;
  readonly #hasDecimals: boolean;
  /** The sum across each line, by which most runs are ruled out at once. */
  readonly across: Float64Array;

  constructor({ lines, keys, amounts }: Cells, count: number) {
    const scale = commonScale(amounts);
    this.#hasDecimals = scale > 1;
    const next = new Int32Array(count + 1);
    for (let i = 0; i < lines.length; i++) if (amounts[i] !== 0) next[lines[i] + 1]++;
    for (let line = 0; line < count; line++) next[line + 1] += next[line];
    this.#starts = next.slice();
    this.#keys = new Int32Array(next[count]);
    this.#units = new Float64Array(next[count]);
    this.across = new Float64Array(count);
    for (let i = 0; i < lines.length; i++) {
      if (amounts[i] === 0) continue;
      const at = next[lines[i]]++;
      this.#keys[at] = keys[i];
      this.#units[at] = Math.round(amounts[i] * scale);
      this.across[lines[i]] += this.#units[at];
    }
  }

  size(line: number): number {
    return this.#starts[line + 1] - this.#starts[line];
  }

  /** A sheet adds up what it holds, and shows it rounded. Small whole numbers are near any sum, so they need a hint. */
  slack(addends: number, hint: number): number {
    return this.#hasDecimals || hint > HINTS.none ? Math.floor(addends / 2) : 0;
  }

  tally(lines: readonly number[]): Tally[] {
    const tallies: Tally[] = [];
    for (const line of lines) {
      for (let at = this.#starts[line]; at < this.#starts[line + 1]; at++) {
        const tally = (tallies[this.#keys[at]] ??= { sum: 0, count: 0, divisor: 0 });
        tally.sum += this.#units[at];
        tally.count++;
        if (tally.divisor !== 1) tally.divisor = gcd(this.#units[at], tally.divisor);
      }
    }
    return tallies;
  }

  /** The odds against the line's being, by chance, the sum of the others that `tallies` count with it; 0 if it is not. */
  odds(line: number, tallies: readonly Tally[], hint: number): { odds: number; addends: number; isExact: boolean } {
    const match = { odds: 1, addends: 0, isExact: true };
    // Options whose prices are in proportion are one coincidence.
    let ratios: Set<number> | undefined;
    for (let at = this.#starts[line]; at < this.#starts[line + 1]; at++) {
      const units = this.#units[at];
      const { sum, count, divisor } = tallies[this.#keys[at]];
      const [error, slack] = [Math.abs(sum - 2 * units), this.slack(count - 1, hint)];
      if (error > slack) return { odds: 0, addends: 0, isExact: false };
      match.addends = Math.max(match.addends, count - 1);
      match.isExact &&= error === 0;
      if ((count < 3 && hint <= HINTS.none) || (ratios ??= new Set()).has(units / divisor)) continue;
      if (count >= 3) ratios.add(units / divisor);
      match.odds *= Math.abs(units) / gcd(divisor, 10 ** 12) / (error > 0 ? 2 * slack + 1 : 1);
    }
    return match;
  }
}

/** `hints` has one entry a line. */
export function findSums(cells: Cells, hints: readonly number[]): Sums {
  const grid = new Grid(cells, hints.length);
  const totals = new Set<number>();
  let lines = [...hints.keys()].filter((line) => grid.size(line) > 0);
  const doubtful: number[] = [];

  /** A copy of one line is the sum of it only if the label says so. */
  const weighed = (line: number, odds: number, addends: number): number => {
    const hint = hints[line];
    if (odds === 0 || hint === HINTS.never) return 0;
    if (hint >= HINTS.blank && totals.size > 0) return Infinity;
    return addends > 1 || hint === HINTS.sure || (hint > HINTS.none && grid.size(line) > 1) ? odds * hint : 0;
  };

  const addsUpRun = (place: number, step: number): boolean => {
    const line = lines[place];
    const [own, size] = [grid.across[line], grid.size(line)];
    const run = [line];
    for (let i = place + step, sum = 0; i >= 0 && i < lines.length && run.length <= LONGEST_RUN; i += step) {
      if (totals.has(lines[i])) continue;
      sum += grid.across[lines[i]];
      const slack = size * grid.slack(run.push(lines[i]) - 1, hints[line]);
      if (sum > own + slack && hints[line] < HINTS.sure) return false;
      if (Math.abs(sum - own) > slack) continue;
      const { odds, addends } = grid.odds(line, grid.tally(run), hints[line]);
      if (weighed(line, odds, addends) >= CONVINCING * lines.length) return true;
    }
    return false;
  };

  const findSubtotals = (): void => {
    lines.forEach((line, place) => {
      const isCandidate = hints[line] > HINTS.none || (hints[line] === HINTS.none && grid.size(line) > 1);
      if (isCandidate && (addsUpRun(place, -1) || addsUpRun(place, 1))) totals.add(line);
    });
    lines = lines.filter((line) => !totals.has(line));
  };

  const findGrandTotal = (): number | undefined => {
    const tallies = grid.tally(lines);
    const weights = lines.map((line, place) => {
      if (hints[line] === HINTS.never) return 0;
      const { odds, addends, isExact } = grid.odds(line, tallies, hints[line]);
      if (isExact && addends > 1) doubtful.push(line);
      const chances = place === 0 || place === lines.length - 1 ? 1 : lines.length;
      // The more it adds up, the more it stands out.
      return (weighed(line, odds, addends) * (addends > 2 ? addends ** 2 : 1)) / chances;
    });
    const best = weights.reduce((best, weight, place) => (weight >= weights[best] ? place : best), 0);
    return weights[best] >= CONVINCING ? lines.splice(best, 1)[0] : undefined;
  };

  const all = lines;
  findSubtotals();
  // Subtotals come in numbers. One alone, with nothing in its label, is a bundle unless it adds up everything.
  if (totals.size === 1 && hints[[...totals][0]] === HINTS.none) {
    totals.clear();
    lines = [...all];
  }
  if (totals.size > 0) findSubtotals();
  const grand = findGrandTotal();
  if (grand !== undefined) totals.add(grand);
  return { totals: [...totals].sort((a, b) => a - b), doubtful: grand === undefined ? doubtful : [] };
}
