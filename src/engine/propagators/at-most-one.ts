/** At most one of many literals holds. Clauses would take one for each pair, or a counter's variables. */
import type { Context } from './context.js';
import { type Inference, PRIORITY, type Propagator } from './propagator.js';

export class AtMostOne implements Propagator {
  readonly priority: Propagator['priority'] = PRIORITY.short;
  #holder: number;

  constructor(
    private readonly context: Context,
    private readonly codes: readonly number[],
  ) {
    context.add(this);
    codes.forEach((code, i) => context.watchLiteral(code, i));
    this.#holder = Math.max(
      codes.findIndex((code) => context.state.values[code] > 0),
      0,
    );
  }

  wake(tag: number): void {
    this.#holder = tag;
  }

  propagate(): boolean {
    const { context, codes } = this;
    const holder = this.#holder;
    if (context.state.values[codes[holder]] <= 0) return true;
    context.work += codes.length >> 2;
    for (let i = 0; i < codes.length; i++) if (i !== holder && !context.imply(codes[i] ^ 1, holder)) return false;
    return true;
  }

  explain({ kind }: Inference): void {
    this.context.because(this.codes[kind]);
  }
}
