import type { RangeMatching } from './matching.js';

/** A violated Hall interval: its positions' owners lie inside it, and so do `extra` more. It may be empty. */
export interface Crowd {
  low: number;
  high: number;
  extra: number[];
}

/** Joins the stretch to the last of the crowds that it meets. None of them ends after it. */
function join(crowds: Crowd[], crowd: Crowd): void {
  while (crowds.length > 0 && crowds.at(-1)!.high >= crowd.low) {
    const { low, extra } = crowds.pop()!;
    crowd.low = Math.min(crowd.low, low);
    for (const range of crowd.extra) extra.push(range);
    crowd.extra = extra;
  }
  crowds.push(crowd);
}

/** Disjoint and ascending. Between them they hold every range that is left over. */
export function crowdsOf(matching: RangeMatching): Crowd[] {
  const crowds: Crowd[] = [];
  for (const range of matching.unmatched) {
    const last = crowds.at(-1);
    if (last && last.low <= matching.lows[range] && matching.highs[range] <= last.high) last.extra.push(range);
    else {
      const [low, high] = matching.closure(matching.lows[range], matching.highs[range]);
      join(crowds, { low, high, extra: [range] });
    }
  }
  return crowds;
}
