/** z = x · y on bounds, where none is negative. A product of bounds that is too large to be exact is far past z's. */
import type { Int } from '../integers/integers.js';
import type { Context } from './context.js';
import { type Inference, PRIORITY, type Propagator } from './propagator.js';

export class Product implements Propagator {
  readonly priority: Propagator['priority'] = PRIORITY.short;
  /** By kind of inference, the two views whose lower bounds give it. */
  readonly #premises: readonly (readonly [Int, Int])[];

  constructor(
    private readonly context: Context,
    private readonly x: Int,
    private readonly y: Int,
    private readonly z: Int,
  ) {
    this.#premises = [
      [x, y],
      [x ^ 1, y ^ 1],
      [z, y ^ 1],
      [z ^ 1, y],
      [z, x ^ 1],
      [z ^ 1, x],
    ];
    context.add(this);
    for (const view of [x, y, z]) context.watchBoth(view);
  }

  propagate(): boolean {
    const { context, x, y, z } = this;
    const { integers } = context;
    return (
      context.raise(z, integers.lb(x) * integers.lb(y), 0) &&
      context.lower(z, integers.ub(x) * integers.ub(y), 1) &&
      this.#divide(x, y, 2) &&
      this.#divide(y, x, 4)
    );
  }

  explain({ kind }: Inference): void {
    const { context } = this;
    for (const view of this.#premises[kind]) context.becauseAtLeast(view, context.lbThen(view));
  }

  #divide(factor: Int, other: Int, kind: number): boolean {
    const { context, z } = this;
    const { integers } = context;
    return (
      (integers.ub(other) === 0 || context.raise(factor, Math.ceil(integers.lb(z) / integers.ub(other)), kind)) &&
      (integers.lb(other) === 0 || context.lower(factor, Math.floor(integers.ub(z) / integers.lb(other)), kind + 1))
    );
  }
}
