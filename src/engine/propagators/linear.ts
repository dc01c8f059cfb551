/**
 * A half-reified linear inequality: where `when` holds, Σ weight · (variable − origin) ≤ limit. Weights are positive, and
 * each origin is its variable's least value, which keeps every sum exact. A reason spends what it has to spare on leaving
 * out terms, and then on weakening one.
 */
import type { Int } from '../integers/integers.js';
import type { Context } from './context.js';
import { type Difference, type Inference, PRIORITY, type Propagator } from './propagator.js';

/** The kind of inference that `when` is false. Any other kind is the term whose upper bound falls. */
const OVERDRAWN = -1;
const SHORT = 3;

const scratch: number[] = [];

export class Linear implements Propagator {
  readonly priority: Propagator['priority'];
  readonly #origins: number[];
  /** No term can grow by more. */
  readonly #widest: number;

  /** `variables` are no views. */
  constructor(
    private readonly context: Context,
    private readonly variables: readonly Int[],
    private readonly weights: readonly number[],
    private readonly limit: number,
    private readonly when: number,
  ) {
    const { lower } = context.integers;
    this.priority = variables.length <= SHORT ? PRIORITY.short : PRIORITY.linear;
    this.#origins = variables.map((s) => lower[s]);
    this.#widest = variables.reduce((most, s, i) => Math.max(most, weights[i] * (-lower[s ^ 1] - lower[s])), 0);
    context.add(this);
    for (const s of variables) context.watch(s);
    context.watchLiteral(when);
  }

  propagate(): boolean {
    const { context, variables, weights } = this;
    const active = context.state.values[this.when];
    if (active < 0) return true;
    const { lower } = context.integers;
    const slack = this.#slack();
    context.work += variables.length >> 2;
    if (slack < 0) return context.imply(this.when ^ 1, OVERDRAWN);
    if (active === 0 || slack >= this.#widest) return true;
    for (let i = 0; i < variables.length; i++) {
      const s = variables[i];
      if (weights[i] * (-lower[s ^ 1] - lower[s]) > slack)
        context.lower(s, lower[s] + Math.floor(slack / weights[i]), i);
    }
    return true;
  }

  explain({ kind, bound }: Inference): void {
    const { context, variables, weights } = this;
    const { root } = context.integers;
    const origins = this.#origins;
    let spare = -this.limit - 1;
    for (let i = 0; i < variables.length; i++) {
      scratch[i] = i === kind ? 1 - bound : context.lbThen(variables[i]);
      spare += weights[i] * (scratch[i] - origins[i]);
    }
    if (kind !== OVERDRAWN) context.because(this.when);
    let last = -1;
    for (let i = variables.length - 1; i >= 0; i--) {
      if (i === kind) continue;
      const share = weights[i] * (scratch[i] - root[variables[i]]);
      if (share <= spare) spare -= share;
      else {
        if (last >= 0) context.becauseAtLeast(variables[last], scratch[last]);
        last = i;
      }
    }
    if (last >= 0) context.becauseAtLeast(variables[last], scratch[last] - Math.floor(spare / weights[last]));
  }

  differences(kind: number): Difference[] {
    const { context, variables, weights } = this;
    const { lower } = context.integers;
    if (context.state.values[this.when] <= 0) return [];
    const most = lower[variables[kind]] + Math.floor(this.#slack() / weights[kind]);
    const explain = (source: number): void => {
      context.because(this.when);
      variables.forEach((s, i) => i === kind || i === source || context.becauseAtLeast(s, lower[s]));
    };
    return variables.flatMap((source, i) =>
      i !== kind && weights[i] === weights[kind]
        ? { source, gap: -most - lower[source], explain: () => explain(i) }
        : [],
    );
  }

  #slack(): number {
    const { variables, weights } = this;
    const { lower } = this.context.integers;
    const origins = this.#origins;
    let slack = this.limit;
    for (let i = 0; i < variables.length; i++) slack -= weights[i] * (lower[variables[i]] - origins[i]);
    return slack;
  }
}
