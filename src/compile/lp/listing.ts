/** Which domains a linear program may list. An interval that is never listed is one column, however wide. */
import { grouped, NValueError } from '../../base/errors.js';
import { intervalOf } from '../../model/domain.js';
import type { Problem } from '../../model/problem.js';
import { isTooWide, requireNarrow } from '../width.js';

/** Values. */
const WIDE = 1000;
/** Values. A relaxation does better without a constraint than with so many columns for one variable. */
const MOST_IN_RELAXATION = 25_000;

export interface Listing {
  /** The terms of an interval with more values get rows, where they can, and not an entry for each value. */
  wide: number;
  /** Throws if a domain of this size may not be listed. */
  permit(size: number): void;
}

export const LIST_ALL: Listing = { wide: Infinity, permit: () => {} };

export function listingFor(problem: Problem, purpose: 'export' | 'solve' | 'relax'): Listing {
  const narrow = problem.domains.map((domain) => (domain.size > WIDE ? intervalOf(0, 0) : domain));
  // Exports list all that they can, as they always have.
  const listsAll = purpose === 'export' && !isTooWide(problem);
  requireNarrow(listsAll ? problem : { ...problem, domains: narrow }, 'a linear program');
  if (listsAll) return LIST_ALL;
  let isPermitted = false;
  return {
    wide: WIDE,
    permit(size: number): void {
      if (purpose === 'relax' && size > MOST_IN_RELAXATION)
        throw new NValueError('unsupported', `${grouped(size)} values are too many to list`);
      if (purpose === 'relax' || size <= WIDE || isPermitted) return;
      requireNarrow(problem, 'a linear program');
      isPermitted = true;
    },
  };
}
