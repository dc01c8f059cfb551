/**
 * The cells of a pyramid that start at one end of the axis, made on demand. (end, k) says that the count from that end up
 * to the value `end` is at least k. Each is tied by two clauses to its neighbours with the same k, so that it implies the
 * wider ones.
 */
import { rank } from '../../../../encodings/sorted.js';
import { parameters } from '../../../base/parameters.js';
import type { Context } from '../context.js';
import type { Pyramid } from './counting.js';

interface Row {
  /** Ascending, and side by side. */
  ends: number[];
  codes: number[];
}

export class Prefixes {
  readonly #rows: (Row | undefined)[] = [];
  /** Pairs of an end and a k. */
  readonly #wanted: number[] = [];

  /** `owner` is the propagator's index, and `span` gives the values up to an end. */
  constructor(
    private readonly context: Context,
    private readonly owner: number,
    private readonly pyramid: Pyramid,
    private readonly family: 'M' | 'E',
    private readonly span: (end: number) => [from: number, to: number],
  ) {}

  get isEmpty(): boolean {
    return this.#rows.length === 0;
  }

  /** The count up to `end` is at least k. Implies the first cell that says so, if any has been made, noting its end and k. */
  reach(end: number, k: number, kind: number): boolean {
    const row = this.#rows[k];
    if (!row) return true;
    const at = rank(row.ends, end);
    return at === row.ends.length || this.context.imply(row.codes[at], kind, row.ends[at], k);
  }

  /**
   * While explaining: gives as a premise the widest cell for k that ends between `from` and `to`, and held. If there is
   * none, this is false, and a conflict has the one at `from` made for next time.
   */
  explain(from: number, to: number, k: number, inConflict: boolean): boolean {
    const row = this.#rows[k];
    for (let at = row ? rank(row.ends, to + 1) - 1 : -1; at >= 0 && row!.ends[at] >= from; at--) {
      if (!this.context.heldThen(row!.codes[at])) continue;
      this.context.because(row!.codes[at]);
      return true;
    }
    if (inConflict && this.pyramid.made < parameters.pyramid.mostCells) this.#wanted.push(from, k);
    return false;
  }

  extend(): void {
    const wanted = this.#wanted;
    for (let i = 0; i < wanted.length; i += 2) this.#make(wanted[i], wanted[i + 1]);
    wanted.length = 0;
  }

  #make(end: number, k: number): void {
    const { context, family, pyramid } = this;
    const { cnf, state } = context.integers;
    const { ends, codes } = (this.#rows[k] ??= { ends: [], codes: [] });
    const at = rank(ends, end);
    if (ends[at] === end) return;
    const variable = cnf.newBlock(1, family, (_, holds) => {
      const name = `${family}${pyramid.tag}[${this.span(end).map(cnf.showValue).join('..')}]`;
      return holds ? `${name} ≥ ${k}` : `${name} ${k === 1 ? '=' : '≤'} ${k - 1}`;
    });
    const code = 2 * variable;
    pyramid.made++;
    context.watchLiteral(code ^ 1, undefined, this.owner);
    if (at > 0) state.attach([code, codes[at - 1] ^ 1], 0);
    if (at < codes.length) state.attach([codes[at], code ^ 1], 0);
    ends.splice(at, 0, end);
    codes.splice(at, 0, code);
  }
}
