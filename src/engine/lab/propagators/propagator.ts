/** What a propagator and the engine ask of each other. Literals are codes, as in state.ts, and may be ALWAYS or NEVER. */
import { FALSE, type Lit, TRUE } from '../../../../encodings/cnf.js';
import { ALWAYS, codeOf, NEVER, type State } from '../../sat/state.js';

export interface Propagator {
  /** A literal that it watches under this tag has become true. */
  wake(tag: number): void;
  /** Runs once the clauses have nothing left to give. False after a conflict. */
  propagate(): boolean;
  /** The trail has been cut to this size. */
  undo(size: number): void;
  /** Adds the literals that gave an inference of its own. They were all true before the inference's place on the trail. */
  explain(inference: Inference, premises: number[]): void;
  /** After a conflict's analysis: makes the variables that its explanations would have liked to use. */
  extend(): void;
}

export interface Inference {
  /** The propagator's own note of what it was: an explanation is worked out only if it is asked for. */
  kind: number;
  first: number;
  second: number;
  /** Its place on the trail, which for a conflict is the end. */
  time: number;
  /** False where it is asked only to shorten a nogood. */
  inConflict: boolean;
}

export interface Surroundings {
  readonly state: State;
  watch(code: number, propagator: Propagator, tag: number): void;
  /** False if the literal is false already: a conflict. */
  imply(code: number, kind: number, first: number, second: number): boolean;
  /** Whether a literal of a variable from `enrol` was true before this place on the trail. */
  heldBefore(code: number, time: number): boolean;
  /** Takes in a variable that was numbered during the search. The propagator is woken when it gets a value. */
  enrol(variable: number, propagator: Propagator): void;
}

/** The tag for a literal that is no bound of an integer. */
export const UNTAGGED = -1;

export function codeFor(literal: Lit): number {
  return literal === TRUE ? ALWAYS : literal === FALSE ? NEVER : codeOf(literal);
}
