/**
 * A propagator needs two methods: `propagate` makes inferences through its `Context`, and `explain` says why one held, if
 * analysis ever asks. Literals are codes, as in sat/state.ts, and may be ALWAYS or NEVER.
 */
import type { Int } from '../integers/integers.js';

/** The queue runs the cheapest first. */
export const PRIORITY = { short: 0, linear: 1, global: 2 } as const;

export interface Propagator {
  readonly priority: (typeof PRIORITY)[keyof typeof PRIORITY];
  /** False after a conflict. It runs again if its own inferences touch what it watches. */
  propagate(): boolean;
  /** Gives the context the premises, which all held before the inference. */
  explain(inference: Inference): void;
  /** Something that it watches under this tag has happened. */
  wake?(tag: number): void;
  /** The trail has been cut to this size. */
  undo?(size: number): void;
  /** After a conflict's analysis: makes the variables that its explanations would have liked to use. */
  extend?(): void;
  /** Where the inference of this kind pushes a variable along with others: see cycles.ts. */
  differences?(kind: number): Difference[];
}

export interface Inference {
  /** The propagator's own note of what it was. */
  kind: number;
  first: number;
  second: number;
  detail?: readonly number[];
  /** After `raise`, the view, and the weakest lower bound on it that the reason must give. After `lower`, its negation. */
  view: Int;
  bound: number;
  /** Its place on the trail, which for a conflict is the end. */
  time: number;
  /** False where it is asked only to shorten a nogood. */
  inConflict: boolean;
}

/** As things stand, the raised variable is at least the variable `source` plus `gap`. `explain` gives the premises. */
export interface Difference {
  source: Int;
  gap: number;
  explain(): void;
}
