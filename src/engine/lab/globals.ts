/** The propagators that a formula leaves its NValue constraints to, over the formula's own literals. */
import type { Lit } from '../../../encodings/cnf.js';
import type { Global } from '../../base/solver.js';
import { Integers } from '../integers/integers.js';
import { Context } from '../propagators/context.js';
import { AtLeast } from '../propagators/nvalue/at-least.js';
import { AtMost } from '../propagators/nvalue/at-most.js';
import type { Pyramid } from '../propagators/nvalue/counting.js';
import type { State } from '../sat/state.js';

function takersOf({ scope: { xs, axis, except }, used }: Global): Map<number, Lit[]> {
  const takers = new Map(axis.map((value, at) => [value, used ? [used[at]] : []]));
  for (const x of used ? [] : xs) x.values.forEach((value, j) => except.has(value) || takers.get(value)!.push(x.is[j]));
  return takers;
}

export class Globals {
  readonly context: Context;
  readonly #pyramids: Pyramid[] = [];

  /** There is one at least. They follow the context's own propagator in order, and may add clauses to the formula. */
  constructor(state: State, globals: readonly Global[]) {
    const integers = new Integers(globals[0].scope.cnf, state);
    const context = (this.context = new Context(integers));
    for (const global of globals) {
      const { kind, scope, strength, lazy } = global;
      const pyramid = { tag: scope.tag, made: 0 };
      this.#pyramids.push(pyramid);
      const [count, ...xs] = [scope.count, ...scope.xs].map((x) => integers.adopt(x));
      const counting = { xs, count, except: [...scope.except], strength, ...(lazy && { pyramid }) };
      if (kind !== 'atMost') new AtLeast(context, counting, kind === 'allDifferent');
      else new AtMost(context, counting, strength === 'RC' ? { takers: takersOf(global) } : {});
    }
    context.reserve();
  }

  /** The lazy pyramids' cells. */
  get made(): number {
    return this.#pyramids.reduce((total, { made }) => total + made, 0);
  }
}
