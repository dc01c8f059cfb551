/** All that the searches of this folder know of a solver, and of the problem that it works on. */
import type { Cnf, Lit } from '../../encodings/cnf.js';
import type { Outcome } from '../base/solver.js';
import type { Task } from './task.js';

export interface IncrementalSolver {
  /** Each call sees the clauses that were added before it. */
  readonly cnf: Cnf;
  /** Gives `unknown` after about so many conflicts, and yields its true work. A caller may drop it at any yield. */
  solve(assumptions: readonly Lit[], conflicts: number): Task<Outcome>;
  /** Straight after `unsat`: some of the assumptions, which cannot hold together. */
  readonly core: readonly Lit[];
}

/** On an integer cost that is minimised. Other searches may move them at any yield. */
export interface Bounds {
  lower(): number;
  /** The incumbent's cost, or Infinity. */
  upper(): number;
  /** No solution costs less than `bound`. */
  raise(bound: number): void;
}
