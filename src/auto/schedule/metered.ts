/** A formula that goes straight into its solver, and counts the work that the solver does. */
import { Cnf, FALSE, type Lit, TRUE } from '../../../encodings/cnf.js';
import type { Outcome } from '../../base/solver.js';
import type { Cadical } from '../../solvers/cadical.js';

/** Minimising a core is optional, so each of its calls gives up after this many conflicts. */
const MINIMISING_CONFLICTS = 200;
/** Literals in a core. Minimising takes a call for each literal, and each call takes all the others. */
const LARGEST_MINIMISED = 1000;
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

export class Oracle {
  readonly cnf: Cnf;
  #spent: number = 0;

  constructor(
    readonly solver: Cadical,
    maxClauses: number,
  ) {
    this.cnf = new Cnf({ maxClauses, meanings: false, drain: (literals: Int32Array) => solver.add(literals) });
  }

  solve(assumptions: readonly Lit[], conflicts: number): Outcome {
    this.cnf.flush();
    if (assumptions.includes(FALSE)) return 'unsat';
    const outcome = this.solver.solve(
      assumptions.filter((literal) => literal !== TRUE),
      conflicts,
    );
    // CaDiCaL's own counters are too slow to read after every call.
    const { variables } = this.cnf;
    const perConflict = COST.conflict + Math.min(variables * COST.variableInConflict, COST.slowestConflict);
    const conflictsMet = outcome === 'unknown' ? conflicts : conflicts * SHARE_USED;
    this.#spent +=
      COST.call + assumptions.length * COST.assumption + variables * COST.variable + conflictsMet * perConflict;
    return outcome;
  }

  /** Straight after `unsat` under `assumed`, of which none is a constant: a few of them that cannot hold together. */
  *smallCore(assumed: readonly Lit[]): Generator<number, Lit[]> {
    const failed = (literals: readonly Lit[]): Lit[] => literals.filter((literal) => this.solver.failed(literal));
    const needed: Lit[] = [];
    let rest = failed(assumed);
    if (rest.length > LARGEST_MINIMISED) return rest;
    while (rest.length > 0) {
      const candidate = rest.pop()!;
      if (this.solve([...needed, ...rest], MINIMISING_CONFLICTS) === 'unsat') rest = failed(rest);
      else needed.push(candidate);
      yield this.spent();
    }
    return needed;
  }

  /** The work since this was last asked. */
  spent(): number {
    const spent = this.#spent;
    this.#spent = 0;
    return spent;
  }
}
