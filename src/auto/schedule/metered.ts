/** CaDiCaL for the searches of optimise/. Its own counters are too slow to read after every call, so its work is estimated. */
import { Cnf, FALSE, type Lit, TRUE } from '../../../encodings/cnf.js';
import type { Outcome } from '../../base/solver.js';
import type { IncrementalSolver } from '../../optimise/solver.js';
import type { Task } from '../../optimise/task.js';
import type { Cadical } from '../../solvers/cadical.js';

/** Microseconds, as measured on hitting sets. A conflict takes longer in a larger formula, up to a point. */
const COST = {
  call: 20,
  assumption: 0.5,
  variable: 0.05,
  conflict: 20,
  variableInConflict: 0.005,
  slowestConflict: 200,
} as const;
/** A call that ends is taken to have used this share of its conflicts. */
const SHARE_USED = 0.02;

export class MeteredCadical implements IncrementalSolver {
  readonly cnf: Cnf;
  /** The work of a call that ended. It is yielded by the next, so that an answer never waits for a turn. */
  #owed: number = 0;
  #assumed: readonly Lit[] = [];

  constructor(
    readonly solver: Cadical,
    maxClauses: number,
  ) {
    this.cnf = new Cnf({ maxClauses, meanings: false, drain: (literals: Int32Array) => solver.add(literals) });
  }

  *solve(assumptions: readonly Lit[], conflicts: number): Task<Outcome> {
    const owed = this.#owed;
    this.#owed = 0;
    if (owed > 0) yield owed;
    this.cnf.flush();
    this.#assumed = assumptions.filter((literal) => literal !== TRUE);
    if (assumptions.includes(FALSE)) return 'unsat';
    const outcome = this.solver.solve(this.#assumed, conflicts);
    const { variables } = this.cnf;
    const perConflict = COST.conflict + Math.min(variables * COST.variableInConflict, COST.slowestConflict);
    const work = COST.call + assumptions.length * COST.assumption + variables * COST.variable;
    if (outcome === 'unknown') yield work + conflicts * perConflict;
    else this.#owed = work + conflicts * SHARE_USED * perConflict;
    return outcome;
  }

  get core(): Lit[] {
    return this.#assumed.includes(FALSE) ? [FALSE] : this.#assumed.filter((literal) => this.solver.failed(literal));
  }

  /** After `sat`. */
  holds(literal: Lit): boolean {
    if (literal === TRUE || literal === FALSE) return literal === TRUE;
    return this.solver.isTrue(Math.abs(literal)) === literal > 0;
  }
}
