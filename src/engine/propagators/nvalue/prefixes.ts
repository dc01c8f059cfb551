/**
 * The cells of a pyramid that start at one end of the axis, made on demand. (end, k) says that the count from that end up
 * to `end` is at least k. Each is tied by two clauses to its neighbours with the same k, so that it implies the wider ones.
 */
import type { Cnf } from '../../../../encodings/cnf.js';
import { rank } from '../../../../encodings/sorted.js';
import type { Inference, Propagator, Surroundings } from '../../lab/propagators/propagator.js';

interface Row {
  /** Ascending, and side by side. */
  ends: number[];
  codes: number[];
}

export class Prefixes {
  readonly #rows: (Row | undefined)[] = [];
  /** Pairs of an end and a k. */
  readonly #wanted: number[] = [];

  /** `name` gives a cell in words: `M[1..7]`. */
  constructor(
    private readonly cnf: Cnf,
    private readonly family: 'M' | 'E',
    private readonly name: (end: number) => string,
    private readonly around: Surroundings,
    private readonly owner: Propagator,
  ) {}

  get isEmpty(): boolean {
    return this.#rows.length === 0;
  }

  /** The count up to `end` is at least k. Implies the first cell that says so, if any has been made. */
  reach(end: number, k: number, kind: number): boolean {
    const row = this.#rows[k];
    if (!row) return true;
    const at = rank(row.ends, end);
    return at === row.ends.length || this.around.imply(row.codes[at], kind, row.ends[at], k);
  }

  /**
   * The widest cell for k that ends between `from` and `to`, and was true before the inference. If there is none, this
   * gives 0, and a conflict has the one at `from` made for next time.
   */
  holding(from: number, to: number, k: number, { time, inConflict }: Inference): number {
    const row = this.#rows[k];
    for (let at = row ? rank(row.ends, to + 1) - 1 : -1; at >= 0 && row!.ends[at] >= from; at--) {
      if (this.around.heldBefore(row!.codes[at], time)) return row!.codes[at];
    }
    if (inConflict) this.#wanted.push(from, k);
    return 0;
  }

  extend(): void {
    const wanted = this.#wanted;
    for (let i = 0; i < wanted.length; i += 2) this.#make(wanted[i], wanted[i + 1]);
    wanted.length = 0;
  }

  #make(end: number, k: number): void {
    this.#rows[k] ??= { ends: [], codes: [] };
    const { ends, codes } = this.#rows[k];
    const at = rank(ends, end);
    if (ends[at] === end) return;
    const variable = this.cnf.newBlock(1, this.family, (_, holds) =>
      holds ? `${this.name(end)} ≥ ${k}` : `${this.name(end)} ${k === 1 ? '=' : '≤'} ${k - 1}`,
    );
    this.around.enrol(variable, this.owner);
    const code = 2 * variable;
    if (at > 0) this.around.state.attach([code, codes[at - 1] ^ 1], 0);
    if (at < codes.length) this.around.state.attach([codes[at], code ^ 1], 0);
    ends.splice(at, 0, end);
    codes.splice(at, 0, code);
  }
}
