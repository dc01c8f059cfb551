/** Where domains were assumed, a search proves things about those domains. This passes on only what holds without them. */
import type { Bounds } from '../model/bound.js';
import type { Problem } from '../model/problem.js';
import type { Host } from './host.js';

/** From now on, the host's reports claim nothing that rests on the assumption. */
export function withholdClaims(
  { assumed, objective }: Problem,
  { atMost, atLeast }: Bounds,
  file: string,
  host: Host,
): void {
  if (!assumed) return;
  const { report } = host;
  const sign = objective?.sense === 'maximize' ? -1 : 1;
  const [ceiling, floor] = sign > 0 ? [atMost, atLeast] : [atLeast, atMost];
  const isDecision = !objective || (atMost ?? atLeast) !== undefined;
  // A solution that is as cheap may be too cheap for a floor.
  const isSafe = floor === undefined && assumed.safeCost >= (ceiling === undefined ? Infinity : sign * ceiling);
  if (isSafe) return report({ type: 'note', message: `${assumed.words}, which cuts off nothing better` });
  const safeCost = isDecision ? -Infinity : assumed.safeCost;
  const effect =
    safeCost > -Infinity
      ? `only an optimum of ${sign * safeCost} or ${sign > 0 ? 'less' : 'more'} can be proved`
      : 'solutions can be found, but nothing can be proved';
  report({ type: 'warning', message: `${file}: ${assumed.words}, so ${effect}; give it a domain` });
  host.report = (event) => {
    if (event.type !== 'bound' && event.type !== 'unsatisfiable') return report(event);
    const cost = Math.min(event.type === 'bound' ? sign * event.bound : Infinity, safeCost + 1);
    if (cost > -Infinity) report({ type: 'bound', bound: sign * cost + 0 });
  };
}
