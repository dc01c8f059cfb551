/**
 * The memory of the searches in this folder, and rows of bits in it. This is the plain twin of `rows.simd.ts`, which
 * takes its place when scripts/build-simd.js compiles the searches to WebAssembly.
 *
 * An address is in bytes. So is a row's `width`, which is a multiple of 32.
 */
let words: Int32Array = new Int32Array(0);

/** For `inMany`: the highest `least`, and the rows that it takes in one step. */
export const MOST_TALLY = 256;
export const TALLIED_AT_ONCE = 8;
/** Binary digits below MOST_TALLY. */
const DIGITS = 8;
const digits = new Int32Array(DIGITS);

const carryOf = (a: number, b: number, c: number): number => (b & c) | ((b ^ c) & a);
const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

/** At least so many bytes, of which nothing is kept. */
export function plainMemory(bytes: number): Int32Array {
  if (words.byteLength < bytes) words = new Int32Array(bytes >> 2);
  return words;
}

export function get(array: number, index: number): number {
  return words[(array >> 2) + index];
}

export function put(array: number, index: number, value: number): void {
  words[(array >> 2) + index] = value;
}

export function has(row: number, bit: number): boolean {
  return (words[(row >> 2) + (bit >> 5)] & (1 << bit)) !== 0;
}

export function flip(row: number, bit: number): void {
  words[(row >> 2) + (bit >> 5)] ^= 1 << bit;
}

export function clear(row: number, width: number): void {
  for (let w = 0; w < width; w += 4) words[(row + w) >> 2] = 0;
}

export function copy(to: number, from: number, width: number): void {
  for (let w = 0; w < width; w += 4) words[(to + w) >> 2] = words[(from + w) >> 2];
}

/** False if the result is empty. */
export function intersect(to: number, a: number, b: number, width: number): boolean {
  let any = 0;
  for (let w = 0; w < width; w += 4) {
    const word = words[(a + w) >> 2] & words[(b + w) >> 2];
    words[(to + w) >> 2] = word;
    any |= word;
  }
  return any !== 0;
}

export function subtract(to: number, a: number, b: number, width: number): void {
  for (let w = 0; w < width; w += 4) words[(to + w) >> 2] = words[(a + w) >> 2] & ~words[(b + w) >> 2];
}

export function unite(to: number, from: number, width: number): void {
  for (let w = 0; w < width; w += 4) words[(to + w) >> 2] |= words[(from + w) >> 2];
}

export function meet(a: number, b: number, width: number): boolean {
  for (let w = 0; w < width; w += 4) if ((words[(a + w) >> 2] & words[(b + w) >> 2]) !== 0) return true;
  return false;
}

export function countShared(a: number, b: number, width: number): number {
  let count = 0;
  for (let w = 0; w < width; w += 4) {
    const word = words[(a + w) >> 2] & words[(b + w) >> 2];
    const pairs = word - ((word >>> 1) & 0x55555555);
    const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
    count += Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
  return count;
}

/** Writes the bits that both rows have to `array`, lowest first, and gives their count. */
export function listShared(array: number, a: number, b: number, width: number): number {
  let count = 0;
  for (let w = 0; w < width; w += 4) {
    for (let word = words[(a + w) >> 2] & words[(b + w) >> 2]; word !== 0; word &= word - 1) {
      put(array, count, 8 * w + lowestBit(word));
      count++;
    }
  }
  return count;
}

/** Writes to `array` the addresses of the rows that `a` names. The rows start at `rows`. */
export function listRows(array: number, rows: number, rowWidth: number, a: number, width: number): void {
  const count = listShared(array, a, a, width);
  for (let i = 0; i < count; i++) put(array, i, rows + get(array, i) * rowWidth);
}

/**
 * The bits that are in at least `least` of the `count` rows whose addresses `array` holds. Empty rows must follow, up to a
 * multiple of TALLIED_AT_ONCE. A column's tallies are kept as one word for each binary digit. They start `least` below
 * MOST_TALLY, so that a carry out of the top digit marks the answer.
 */
export function inMany(to: number, array: number, count: number, least: number, width: number): void {
  for (let w = 0; w < width; w += 4) {
    for (let digit = 0; digit < DIGITS; digit++) digits[digit] = -(((MOST_TALLY - least) >> digit) & 1);
    let reached = 0;
    let ones = digits[0];
    let twos = digits[1];
    for (let i = 0; i < count; i += 4) {
      const a = words[(get(array, i) + w) >> 2];
      const b = words[(get(array, i + 1) + w) >> 2];
      const c = words[(get(array, i + 2) + w) >> 2];
      const d = words[(get(array, i + 3) + w) >> 2];
      const ab = carryOf(ones, a, b);
      const cd = carryOf(ones ^ a ^ b, c, d);
      let carry = carryOf(twos, ab, cd);
      ones ^= a ^ b ^ c ^ d;
      twos ^= ab ^ cd;
      for (let digit = 2; digit < DIGITS; digit++) {
        digits[digit] ^= carry;
        carry &= ~digits[digit];
      }
      reached |= carry;
    }
    words[(to + w) >> 2] = reached;
  }
}

/**
 * The lowest bit that is in all the rows that `a` names and `b` does not, or -1. There must be such a row. The rows start
 * at `rows`, and their `rowWidth` is a multiple of 64.
 */
export function firstInAll(rows: number, rowWidth: number, a: number, b: number, width: number): number {
  for (let column = 0; column < rowWidth; column += 4) {
    let common = -1;
    for (let w = 0; w < width && common !== 0; w += 4) {
      for (let word = words[(a + w) >> 2] & ~words[(b + w) >> 2]; word !== 0 && common !== 0; word &= word - 1) {
        common &= words[(rows + (8 * w + lowestBit(word)) * rowWidth + column) >> 2];
      }
    }
    if (common !== 0) return 8 * column + lowestBit(common);
  }
  return -1;
}
