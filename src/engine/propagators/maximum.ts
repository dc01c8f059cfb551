/** Half of a maximum: some item is at least the result. That no item is more is one linear inequality each. */
import type { Int } from '../integers/integers.js';
import type { Context } from './context.js';
import { type Difference, type Inference, PRIORITY, type Propagator } from './propagator.js';

/** The kind of inference that the result's upper bound falls. Any other kind is the only item that can reach it. */
const CEILING = -1;

export class Maximum implements Propagator {
  readonly priority: Propagator['priority'] = PRIORITY.linear;

  constructor(
    private readonly context: Context,
    private readonly result: Int,
    private readonly items: readonly Int[],
  ) {
    context.add(this);
    context.watch(result);
    for (const item of items) context.watch(item ^ 1);
  }

  propagate(): boolean {
    const { context, result, items } = this;
    const { integers } = context;
    const least = integers.lb(result);
    let [most, reaching, last] = [-Infinity, 0, 0];
    context.work += items.length >> 2;
    for (let i = 0; i < items.length; i++) {
      const high = integers.ub(items[i]);
      if (high > most) most = high;
      if (high < least) continue;
      reaching++;
      last = i;
    }
    return context.lower(result, most, CEILING) && (reaching > 1 || context.raise(items[last], least, last, least));
  }

  explain({ kind, first, bound }: Inference): void {
    const { context, result, items } = this;
    if (kind !== CEILING) context.becauseAtLeast(result, first);
    for (let i = 0; i < items.length; i++)
      if (i !== kind) context.becauseAtMost(items[i], kind === CEILING ? -bound : first - 1);
  }

  /** With one item left that can reach the result, the two move together. */
  differences(kind: number): Difference[] {
    const { context, result, items } = this;
    const { integers } = context;
    const { base, scale, offset } = integers;
    const least = integers.lb(result);
    const [item, other] = items.filter((x) => integers.ub(x) >= least);
    if (item === undefined || other !== undefined || scale[item] !== 1 || scale[result] !== 1) return [];
    if (kind !== CEILING && items[kind] !== item) return [];
    const explain = (): void => {
      context.becauseAtLeast(result, least);
      for (const x of items) if (x !== item) context.becauseAtMost(x, least - 1);
    };
    return [{ source: base[kind === CEILING ? item ^ 1 : result], gap: offset[result] - offset[item], explain }];
  }
}
