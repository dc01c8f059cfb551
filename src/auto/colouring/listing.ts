/**
 * Lists the maximal independent sets of at least a given size, by Bron and Kerbosch's search on bit sets. A node branches
 * on the smaller of two sets, of which each must have a vertex in any set that is wanted: a pivot with its neighbours, or
 * what is left of the candidates without one clique fewer than there are vertices to find.
 */
import type { Graph } from '../../graph/graph.js';

/** Words read between two yields, and in a microsecond. */
const WORK = { turn: 200_000, microsecond: 300 } as const;

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The vertex of the lowest bit in the word at index `w`. */
const lowest = (w: number, word: number): number => 32 * w + 31 - Math.clz32(word & -word);

/** The vertices that may join the set; those that could, but whose sets are listed already; and those still to try. */
interface Level {
  candidates: Int32Array;
  tried: Int32Array;
  branches: Int32Array;
}

class Lister {
  readonly sets: number[][] = [];
  work: number = 0;
  readonly #words: number;
  /** By vertex, a row of words for itself and its neighbours. */
  readonly #rows: Int32Array;
  readonly #levels: Level[] = [];
  readonly #set: number[] = [];
  readonly #joinable: Int32Array;

  constructor(
    graph: Graph,
    private readonly least: number,
  ) {
    const words = (graph.length + 31) >> 5;
    this.#words = words;
    this.#rows = new Int32Array(graph.length * words);
    this.#joinable = new Int32Array(words);
    const root = this.#level(0);
    graph.forEach((neighbours, v) => {
      root.candidates[v >> 5] |= 1 << v;
      for (const near of [v, ...neighbours]) this.#rows[v * words + (near >> 5)] |= 1 << near;
    });
    this.#chooseBranches(root);
  }

  /** Goes down or up one level. False at the end. */
  step(): boolean {
    const words = this.#words;
    const rows = this.#rows;
    const set = this.#set;
    const { candidates, tried, branches } = this.#levels[set.length];
    let w = words - 1;
    while (w >= 0 && branches[w] === 0) w--;
    if (w < 0) return set.pop() !== undefined;
    const v = 32 * w + 31 - Math.clz32(branches[w]);
    set.push(v);
    const next = this.#level(set.length);
    let others = 0;
    for (let i = 0; i < words; i++) {
      next.candidates[i] = candidates[i] & ~rows[v * words + i];
      next.tried[i] = tried[i] & ~rows[v * words + i];
      others |= next.candidates[i] | next.tried[i];
    }
    branches[w] ^= 1 << v;
    candidates[w] ^= 1 << v;
    tried[w] ^= 1 << v;
    if (others === 0 && set.length >= this.least) this.sets.push([...set]);
    this.#chooseBranches(next);
    this.work += 6 * words;
    return true;
  }

  #level(depth: number): Level {
    const bits = (): Int32Array => new Int32Array(this.#words);
    this.#levels[depth] ??= { candidates: bits(), tried: bits(), branches: bits() };
    return this.#levels[depth];
  }

  #chooseBranches({ candidates, tried, branches }: Level): void {
    const words = this.#words;
    const rows = this.#rows;
    for (let w = 0; w < words; w++) branches[w] = candidates[w];
    for (let missing = this.least - this.#set.length; missing > 1; missing--) if (!this.#dropClique(branches)) return;
    let fewest = 0;
    for (let w = 0; w < words; w++) fewest += bitCount(branches[w]);
    let pivot = -1;
    for (let w = 0; w < words && fewest > 1; w++) {
      for (let word = candidates[w] | tried[w]; word !== 0; word &= word - 1) {
        const v = lowest(w, word);
        let count = 0;
        for (let i = 0; i < words && count < fewest; i++) count += bitCount(candidates[i] & rows[v * words + i]);
        this.work += words;
        if (count >= fewest) continue;
        fewest = count;
        pivot = v;
      }
    }
    if (pivot >= 0) for (let w = 0; w < words; w++) branches[w] = candidates[w] & rows[pivot * words + w];
  }

  /** Takes a greedy clique out of `left`. False if that was empty. */
  #dropClique(left: Int32Array): boolean {
    const words = this.#words;
    const rows = this.#rows;
    const joinable = this.#joinable;
    let size = 0;
    for (let w = 0; w < words; w++) joinable[w] = left[w];
    for (let w = 0; w < words; w++) {
      while (joinable[w] !== 0) {
        const v = lowest(w, joinable[w]);
        left[w] ^= 1 << v;
        joinable[w] ^= 1 << v;
        for (let i = w; i < words; i++) joinable[i] &= rows[v * words + i];
        size++;
      }
    }
    this.work += (size + 1) * words;
    return size > 0;
  }
}

/** Those with `least` vertices or more. Undefined if there are more than `most` of them. */
export function* maximalSets(graph: Graph, least: number, most: number): Generator<number, number[][] | undefined> {
  const lister = new Lister(graph, least);
  while (lister.step()) {
    if (lister.sets.length > most) return undefined;
    if (lister.work < WORK.turn) continue;
    yield lister.work / WORK.microsecond;
    lister.work = 0;
  }
  return lister.sets;
}
