import { grouped, NValueError } from './errors.js';
import { HEAP_BYTES, needRoom } from './room.js';

/** docs/reference/model.md states these. */
export const LIMITS = {
  fileBytes: 256 * 2 ** 20,
  nesting: 200,
  variables: 5_000_000,
  domainSize: 1_000_000,
  totalValues: 100_000_000,
  edges: 10_000_000,
  listItems: 50_000_000,
  decomposedTerms: 3_000_000,
  tableRows: 5_000_000,
  tableCells: 30_000_000,
  magnitude: 10 ** 15,
  solveClauses: 20_000_000,
  encodeClauses: 100_000_000,
  linearRows: 3_000_000,
} as const;

/** Readers call this before they build so many things, so it is also where a job learns that it is large. */
export function within(amount: number, limit: number, what: string): void {
  if (amount > limit) throw new NValueError('limit', `${grouped(amount)} ${what}; at most ${grouped(limit)} would fit`);
  // Only plain numbers are allowed in greater amounts than edges.
  needRoom(amount * (limit > LIMITS.edges ? HEAP_BYTES.value : HEAP_BYTES.item));
}
