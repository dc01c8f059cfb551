/**
 * Half of an element constraint, on bounds: the result is at least the item whose choice holds, and one does. The other
 * half is the same on the negations.
 */
import type { Int } from '../integers/integers.js';
import type { Context } from './context.js';
import { type Inference, PRIORITY, type Propagator } from './propagator.js';

const [RESULT, NOT_CHOSEN, ITEM] = [0, 1, 2];

export class Element implements Propagator {
  readonly priority: Propagator['priority'] = PRIORITY.linear;

  constructor(
    private readonly context: Context,
    private readonly result: Int,
    private readonly choices: readonly number[],
    private readonly items: readonly Int[],
  ) {
    context.add(this);
    context.watch(result ^ 1);
    items.forEach((item, i) => {
      context.watch(item);
      context.watchLiteral(choices[i]);
      context.watchLiteral(choices[i] ^ 1);
    });
  }

  propagate(): boolean {
    const { context, result, choices, items } = this;
    const { integers, state } = context;
    const most = integers.ub(result);
    let least = most + 1;
    context.work += items.length >> 2;
    for (let i = 0; i < items.length; i++) {
      const chosen = state.values[choices[i]];
      if (chosen < 0) continue;
      const low = integers.lb(items[i]);
      if (low > most) {
        if (!context.imply(choices[i] ^ 1, NOT_CHOSEN, i, most)) return false;
      } else if (chosen > 0) return context.raise(result, low, RESULT, i) && context.lower(items[i], most, ITEM, i);
      else if (low < least) least = low;
    }
    return context.raise(result, least, RESULT, -1);
  }

  explain({ kind, first, second, bound }: Inference): void {
    const { context, result, choices, items } = this;
    if (kind === NOT_CHOSEN) {
      context.becauseAtLeast(items[first], second + 1);
      context.becauseAtMost(result, second);
    } else if (first >= 0) {
      context.because(choices[first]);
      context.becauseAtLeast(kind === ITEM ? result ^ 1 : items[first], bound);
    } else {
      for (let i = 0; i < items.length; i++) {
        if (context.heldThen(choices[i] ^ 1)) context.because(choices[i] ^ 1);
        else context.becauseAtLeast(items[i], bound);
      }
    }
  }
}
