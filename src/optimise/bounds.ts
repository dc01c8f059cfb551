/** Improvements in a row that ask for just one better. Most objectives are narrow, and a failed leap is a wasted proof. */
const PATIENCE = 3;

/**
 * How far below the best cost to ask next, after `streak` improvements in a row. It doubles with each further one, so
 * wide objectives end soon, but never passes the middle of the gap.
 */
export function stride(lower: number, upper: number, streak: number): number {
  if (upper === Infinity) return 1;
  const halfGap = Math.floor((upper - lower) / 2);
  return Math.max(Math.min(2 ** (streak - PATIENCE), halfGap), 1);
}
