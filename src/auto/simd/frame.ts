/**
 * What the searches have in common. They are written in the part of TypeScript that AssemblyScript compiles, where a
 * `number` is a 32-bit integer. All their state is in the memory of `rows.ts`, so that one search can be put aside for another.
 */
import { get, put } from './rows.js';

/** What a search's `run` gives. */
export const PAUSED = 0;
export const FOUND = 1;
export const REFUTED = 2;
/** The subtree that was claimed is done, and the search stands before the next. */
export const AT_SPLIT = 3;

/** The words at address 0. The subtrees below the split depth are numbered as they come, and PASSED counts those passed. */
export const HEAD = 0;
export const DEPTH = 0;
export const PASSED = 1;
export const TARGET = 2;
export const WORK = 3;
/** The length of the answer, which follows the head. */
export const LENGTH = 4;
export const ANSWER = 32;

let end = 0;

/** Starts a layout, with room for an answer of so many words. */
export function beginLayout(answer: number): void {
  end = ANSWER;
  reserve(4 * answer);
}

/** The address of so many bytes more. */
export function reserve(bytes: number): number {
  const address = end;
  end += (bytes + 31) & ~31;
  return address;
}

export function widthFor(bits: number): number {
  return ((bits + 255) >> 8) << 5;
}

export function add(array: number, index: number, amount: number): void {
  put(array, index, get(array, index) + amount);
}

/** Counts a subtree, and says whether it is the one to search. */
export function passSubtree(subtreeIndex: number): boolean {
  add(HEAD, PASSED, 1);
  return get(HEAD, PASSED) === subtreeIndex + 1;
}

/** A counting sort of entries `key << 16 | item`, with keys from 0 to `most`, least first. `tallies` is scratch. */
export function sortEntries(to: number, from: number, count: number, most: number, tallies: number): void {
  for (let key = 0; key <= most; key++) put(tallies, key, 0);
  for (let i = 0; i < count; i++) add(tallies, get(from, i) >> 16, 1);
  let start = 0;
  for (let key = 0; key <= most; key++) {
    const tally = get(tallies, key);
    put(tallies, key, start);
    start += tally;
  }
  for (let i = 0; i < count; i++) {
    const entry = get(from, i);
    const place = get(tallies, entry >> 16);
    put(to, place, entry);
    put(tallies, entry >> 16, place + 1);
  }
}

export function itemOf(entry: number): number {
  return entry & 0xffff;
}
