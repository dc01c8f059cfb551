/** A part of a problem that has side constraints or prices, with each view of it that a method can work on. */
import { signOf } from '../../compile/cost.js';
import type { CompileSettings } from '../../compile/settings.js';
import { distinctValues, evaluate } from '../../model/evaluate.js';
import type { Problem } from '../../model/problem.js';
import type { Market } from '../allocation/market.js';
import type { Hypergraph } from '../hitting-set/hypergraph.js';

export interface Counted {
  /** No variable twice. */
  vars: readonly number[];
  except: readonly number[];
  /** What each value that is not excepted costs, where they differ. */
  weights?: ReadonlyMap<number, number>;
}

export interface Ties {
  /** Whoever uses the first value of a pair uses the second too. */
  pairs: [number, number][];
  /** The number of values used is a multiple of this. */
  step: number;
}

export interface General {
  kind: 'general';
  /** With `counted`, it has neither the counting constraint nor an objective, and the cost is that of the values used. */
  problem: Problem;
  settings: CompileSettings;
  counted?: Counted;
  /** The most that a solution may cost. */
  most: number;
  /** Whether it is worth compiling to clauses, if they turn out to fit. */
  clausal: boolean;
  /** Whether no special structure is in sight, so that the engine is the likeliest to settle it. */
  isForEngine: boolean;
  /** Where the values are interchangeable: the counted variables, in the order for value precedence. */
  precedence?: readonly number[];
  ties?: Ties;
  market?: Market;
  /** Sets that the used values must hit, where they tell more than the first bound. Its values are those that count, in order. */
  sets?: Hypergraph;
}

export function costOfSolution(
  { problem: { objective }, counted }: Pick<General, 'problem' | 'counted'>,
  values: Float64Array,
): number {
  if (!counted) return signOf(objective!) * evaluate(objective!.term, values) + 0;
  let cost = 0;
  for (const value of distinctValues(counted.vars, counted.except, values)) cost += counted.weights?.get(value) ?? 1;
  return cost;
}
