/**
 * What the threads share. A problem has independent parts whose costs add up, and for each the board holds a lower
 * bound and the best solution. It is plain data, so that it can be posted to a worker.
 */
import { parameters } from '../../base/parameters.js';
import type { Bounds } from '../../optimise/solver.js';
import type { Account } from '../../search/findings.js';

export type MethodName = keyof typeof parameters.weight;
type Author = MethodName | 'presolve';

export interface BoardData {
  /** Where each part's solution starts among the solutions. */
  offsets: Int32Array;
  memory: ArrayBufferLike;
}

/** Hands out the indexes of one tree's subtrees, in order, each once. */
export interface Subtrees {
  claim(): number;
  /** Adds to the count of subtrees that hold no answer, and gives that count. */
  finish(subtrees: number): number;
}

const AUTHORS = ['presolve', ...Object.keys(parameters.weight)] as Author[];
const [LOCK, VERSION, CLOSED] = [0, 1, 2];
/** Each author has a row of these in the account. One more row says who last changed each bound. */
const [MS, SOLUTIONS, BOUNDS] = [0, 1, 2];
const LAST = 3 * AUTHORS.length;
const [ROUND, NEXT, DONE] = [0, 1, 2];
/** The index for a round that is over: no tree has that many subtrees. */
const NO_SUBTREE = 2 ** 30;
export const TALLIED = ['variables', 'clauses', 'conflicts', 'decisions', 'propagations'] as const;
const FLAG_BYTES = 16;
const HEAD_BYTES = FLAG_BYTES + 8 * (TALLIED.length + LAST + 3);

/** A page that is not cross-origin isolated has no shared memory, and so one thread. */
const SHARED = typeof SharedArrayBuffer !== 'undefined';
const Memory = SHARED ? SharedArrayBuffer : ArrayBuffer;

/** What is known of a part before the search. `size` is the length of its solutions. */
export interface Opening {
  size: number;
  lower: number;
  best?: { cost: number; values: ArrayLike<number> };
}

/** The last entry is the total of the others. */
function addUp(bounds: Float64Array): void {
  bounds[bounds.length - 1] = bounds.subarray(0, -1).reduce((total, bound) => total + bound, 0);
}

export class Board {
  readonly parts: number;
  /** The other threads' counts, as of their last looks. */
  readonly tally: Float64Array;
  readonly #flags: Int32Array;
  readonly #account: Float64Array;
  /** By part, and then their total. */
  readonly #lower: Float64Array;
  readonly #upper: Float64Array;
  /** By part, the tree that the threads share: its round, the next subtree's index, and the subtrees that are done. */
  readonly #trees: Float64Array;
  readonly #solutions: Float64Array;

  constructor(readonly data: BoardData) {
    const parts = (this.parts = data.offsets.length - 1);
    this.#flags = new Int32Array(data.memory, 0, 3);
    this.tally = new Float64Array(data.memory, FLAG_BYTES, TALLIED.length);
    this.#account = new Float64Array(data.memory, FLAG_BYTES + this.tally.byteLength, LAST + 3);
    this.#lower = new Float64Array(data.memory, HEAD_BYTES, parts + 1);
    this.#upper = new Float64Array(data.memory, HEAD_BYTES + 8 * (parts + 1), parts + 1);
    this.#trees = new Float64Array(data.memory, HEAD_BYTES + 16 * (parts + 1), 3 * parts);
    this.#solutions = new Float64Array(data.memory, this.#trees.byteOffset + this.#trees.byteLength);
  }

  static create(parts: readonly Opening[]): Board {
    const offsets = new Int32Array(parts.length + 1);
    parts.forEach(({ size }, part) => (offsets[part + 1] = offsets[part] + size));
    const board = new Board({
      offsets,
      memory: new Memory(HEAD_BYTES + 8 * (5 * parts.length + 2 + offsets[parts.length])),
    });
    parts.forEach(({ lower, best }, part) => {
      board.#lower[part] = lower;
      board.#upper[part] = best?.cost ?? Infinity;
      if (best) board.#solutions.set(best.values, offsets[part]);
    });
    addUp(board.#lower);
    addUp(board.#upper);
    board.#account[SOLUTIONS] = Number(board.totals().upper < Infinity);
    board.#account[BOUNDS] = Number(board.totals().lower > -Infinity);
    return board;
  }

  /** Changes whenever a bound does. */
  get version(): number {
    return Atomics.load(this.#flags, VERSION);
  }

  /** Set once the search is over, so that the other threads end too. */
  get closed(): boolean {
    return Atomics.load(this.#flags, CLOSED) === 1;
  }

  close(): void {
    Atomics.store(this.#flags, CLOSED, 1);
  }

  /** Sleeps until a bound changes, or for a moment. */
  waitForChange(): void {
    if (SHARED) Atomics.wait(this.#flags, VERSION, this.version, 10);
  }

  /** What it changes is put down to the author. */
  part(index: number, author: Author = 'presolve', onChange?: () => void): Part {
    const solution = this.#solutions.subarray(this.data.offsets[index], this.data.offsets[index + 1]);
    const change = (bounds: Float64Array, value: number): void => {
      const [row, column] = [AUTHORS.indexOf(author), bounds === this.#lower ? BOUNDS : SOLUTIONS];
      this.#account[3 * row + column]++;
      this.#account[LAST + column] = row;
      onChange?.();
      const difference = value - bounds[index];
      bounds[index] = value;
      if (Number.isFinite(difference)) bounds[this.parts] += difference;
      else addUp(bounds);
      Atomics.add(this.#flags, VERSION, 1);
      Atomics.notify(this.#flags, VERSION);
    };
    return {
      lower: () => this.#locked(() => this.#lower[index]),
      upper: () => this.#locked(() => this.#upper[index]),
      settled: () => this.#locked(() => this.#lower[index] >= this.#upper[index]),
      incumbent: () => this.#locked(() => solution.slice()),
      raise: (bound: number) => this.#locked(() => void (bound > this.#lower[index] && change(this.#lower, bound))),
      offer: (cost: number, values: ArrayLike<number>) =>
        this.#locked(() => {
          if (cost >= this.#upper[index]) return;
          solution.set(values);
          change(this.#upper, cost);
        }),
    };
  }

  /** For a tree that is the same on every thread. Rounds are positive, and a higher one ends those before it. */
  subtrees(index: number, round: number): Subtrees {
    const tree = this.#trees.subarray(3 * index, 3 * index + 3);
    const add = (slot: number, amount: number): number | undefined =>
      this.#locked(() => {
        if (round > tree[ROUND]) tree.set([round, 0, 0]);
        if (round < tree[ROUND]) return undefined;
        tree[slot] += amount;
        return tree[slot];
      });
    return { claim: () => (add(NEXT, 1) ?? NO_SUBTREE) - 1, finish: (subtrees) => add(DONE, subtrees) ?? -1 };
  }

  /** No solution of the whole costs less, so no part's costs less than what the others' incumbents leave of that. */
  raiseTotal(bound: number): void {
    if (bound <= this.totals().lower) return;
    const uppers = this.#locked(() => this.#upper.slice(0, -1));
    const [known, unknown] = [uppers.filter(Number.isFinite), uppers.filter((upper) => upper === Infinity).length];
    const sum = known.reduce((total, upper) => total + upper, 0);
    uppers.forEach((upper, index) => {
      if (unknown === Number(upper === Infinity)) this.part(index).raise(bound - sum + (unknown > 0 ? 0 : upper));
    });
  }

  spend(author: Author, ms: number): void {
    this.#locked(() => (this.#account[3 * AUTHORS.indexOf(author) + MS] += Math.max(ms, Number.EPSILON)));
  }

  account(): Account & { foundBy: Author; provedBy: Author } {
    const account = this.#locked(() => this.#account.slice());
    const methods = AUTHORS.map((name, row) => {
      const [ms, solutions, bounds] = account.subarray(3 * row);
      return { name, ms, solutions, bounds };
    });
    const [foundBy, provedBy] = [SOLUTIONS, BOUNDS].map((column) => AUTHORS[account[LAST + column]]);
    return { methods: methods.filter(({ ms }) => ms > 0), foundBy, provedBy };
  }

  addToTally(counts: readonly number[]): void {
    this.#locked(() => counts.forEach((count, i) => (this.tally[i] += count)));
  }

  totals(): { lower: number; upper: number } {
    return this.#locked(() => ({ lower: this.#lower[this.parts], upper: this.#upper[this.parts] }));
  }

  /** Every part's best solution, end to end. */
  solutions(): Float64Array {
    return this.#locked(() => this.#solutions.slice());
  }

  #locked<T>(work: () => T): T {
    while (Atomics.compareExchange(this.#flags, LOCK, 0, 1) !== 0);
    const value = work();
    Atomics.store(this.#flags, LOCK, 0);
    return value;
  }
}

export interface Part extends Bounds {
  settled(): boolean;
  incumbent(): Float64Array;
  offer(cost: number, values: ArrayLike<number>): void;
}

/** The part as seen by a search for solutions that cost at most `most`. Its bounds hold for those alone. */
export function capped(part: Part, most: number): Part {
  const upper = (): number => Math.min(part.upper(), most + 1);
  return {
    ...part,
    upper,
    settled: () => part.lower() >= upper(),
    raise: (bound) => part.raise(Math.min(bound, upper())),
  };
}
