/** What the NValue propagators are given. They are those of Bessiere, Hebrard, Hnich, Kiziltan and Walsh, with explanations. */
import { inDomain } from '../../../model/domain.js';
import type { Int, Integers } from '../../integers/integers.js';

export interface Counting {
  xs: readonly Int[];
  count: Int;
  except: readonly number[];
  /** RC removes values inside the bounds too, and needs every one of `xs` to have a literal for each value. */
  strength: 'BC' | 'RC';
  /** With it, reasons go through the lazy pyramid. */
  pyramid?: Pyramid;
}

export interface Pyramid {
  /** Tells this constraint's cells from another's in descriptions. */
  tag: string;
  /** The cells that have been made. */
  made: number;
}

/** How one solver posts its counts. */
export interface CountStyle {
  /** The lab's encoding, which then serves every count, whether it pays or not. */
  chosen?: { strength: Counting['strength']; lazy: boolean };
  /** Whether a count that is pushed down is to be a sum of small parts, as core-guided search wants it. */
  inParts: boolean;
  /** One for each count that has propagators. */
  pyramids: Pyramid[];
}

/** By variable, the excepted values that it may take, ascending. */
export function escapesOf(integers: Integers, { xs, except }: Counting): number[][] {
  const sorted = except.toSorted((a, b) => a - b);
  return xs.map((x) => {
    if (sorted.length === 0) return sorted;
    const cover = integers.coverOf(x);
    return sorted.filter((value) => inDomain(cover, value));
  });
}
