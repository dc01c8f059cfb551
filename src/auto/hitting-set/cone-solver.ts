/**
 * CDCL under assumptions, for a formula that setting variables to true can always finish: every clause either has no
 * negative literal, or has just one positive literal, its head. Assumptions are negative. Their cone is their variables,
 * and the rest of each clause whose head is in the cone. Once the cone has values and propagation finds no conflict, true
 * for all else is a model. So only the cone is decided, and a call costs what its cone does, where CaDiCaL's would cost
 * what the whole formula does.
 */
import { Cnf, type Lit } from '../../../encodings/cnf.js';
import { parameters } from '../../base/parameters.js';
import type { Outcome } from '../../base/solver.js';
import { Activity } from '../../engine/sat/activity.js';
import { Cdcl } from '../../engine/sat/cdcl.js';
import { grown } from '../../engine/sat/lists.js';
import { tiers } from '../../engine/sat/policies.js';
import { NONE, State } from '../../engine/sat/state.js';

const P = parameters.localCores;
/** Microseconds, as measured on road networks. */
const COST = { call: 5, propagation: 0.15, conflict: 10 } as const;

export class ConeSolver {
  readonly cnf: Cnf;
  /** A model of the formula, as 0 or 1 for each of its first variables, which decide the rest. Restarts go back to it. */
  guide: ArrayLike<number> = [];
  readonly #state: State = new State();
  readonly #activity: Activity = new Activity();
  readonly #cdcl: Cdcl;
  /** By variable, the others in the clauses that it heads. */
  readonly #below: number[][] = [[]];
  /** By variable: 1 if it was last true. */
  #phases: Uint8Array = new Uint8Array(1);
  /** By variable, the last call whose cone held it. */
  #lastCall: Int32Array = new Int32Array(1);
  #call: number = 0;
  #assumptions: readonly Lit[] = [];
  /** It waits for the first decision, since propagation alone ends most calls. */
  #cone?: number[];
  #charged: number = 0;

  constructor(maxClauses: number) {
    this.cnf = new Cnf({ maxClauses, meanings: false, drain: (literals: Int32Array) => this.#add(literals) });
    const decider = {
      pick: (): number => this.#pick(),
      bump: (variable: number): void => this.#activity.bump(variable),
      decay: (): void => this.#activity.decay(),
      release: (from: number, to: number): void => this.#release(from, to),
    };
    const retention = { first: P.keptClauses, step: P.keptStep, most: Infinity, ...tiers(parameters.engine.tightGlue) };
    this.#cdcl = new Cdcl(this.#state, decider, { retention });
  }

  /** After `unsat`: some of the assumptions, which cannot hold together. */
  get core(): Lit[] {
    return this.#cdcl.core;
  }

  *solve(assumptions: readonly Lit[], conflicts: number): Generator<number, Outcome> {
    const cdcl = this.#cdcl;
    this.#begin(assumptions);
    const limit = cdcl.conflicts + conflicts;
    for (let restart: number = P.firstGuiding; ; restart = P.laterGuiding) {
      const outcome = cdcl.search(assumptions, Math.min(restart, limit - cdcl.conflicts));
      if (outcome === 'unknown') this.#followGuide();
      const work = COST.propagation * this.#state.propagations + COST.conflict * cdcl.conflicts;
      yield COST.call + work - this.#charged;
      this.#charged = work;
      if (outcome !== 'unknown' || cdcl.conflicts >= limit) return outcome;
    }
  }

  /** The assumptions that the guide breaks. */
  brokenByGuide(assumptions: readonly Lit[]): Lit[] {
    this.#begin(assumptions);
    this.#followGuide();
    return assumptions.filter((literal) => this.#phases[-literal] === 1);
  }

  /** After `sat`. */
  isTrue(variable: number): boolean {
    return this.#state.values[2 * variable] >= 0;
  }

  #begin(assumptions: readonly Lit[]): void {
    this.#leaveCone();
    this.cnf.flush();
    this.#reserve();
    this.#call++;
    this.#assumptions = assumptions;
  }

  /** The next call queues a cone of its own. */
  #leaveCone(): void {
    this.#cone = undefined;
    this.#cdcl.backtrack(0);
  }

  #reserve(): void {
    const { variables } = this.cnf;
    if (variables === this.#state.variables) return;
    this.#state.reserve(variables);
    this.#phases = grown(this.#phases, variables + 1);
    this.#lastCall = grown(this.#lastCall, variables + 1);
    while (this.#below.length <= variables) {
      this.#activity.enrol(this.#below.length, 0);
      this.#below.push([]);
    }
  }

  #add(literals: Int32Array): void {
    this.#leaveCone();
    this.#reserve();
    for (let start = 0, end; start < literals.length; start = end + 1) {
      let head = 0;
      for (end = start; literals[end] !== 0; end++) head = Math.max(head, literals[end]);
      const below = this.#below[head];
      for (let i = start; i < end; i++) {
        const variable = -literals[i];
        if (variable > 0 && this.#state.values[2 * variable] <= 0 && !below.includes(variable)) below.push(variable);
      }
    }
    this.#cdcl.add(literals, this.cnf.variables);
  }

  #queueCone(): number[] {
    const { values } = this.#state;
    const lastCall = this.#lastCall;
    const cone = this.#assumptions.map((literal) => -literal);
    for (const variable of cone) lastCall[variable] = this.#call;
    for (const variable of cone) {
      if (values[2 * variable] === 0) this.#activity.insert(variable);
      for (const other of this.#below[variable]) {
        if (lastCall[other] === this.#call) continue;
        lastCall[other] = this.#call;
        cone.push(other);
      }
    }
    return cone;
  }

  /** Sets the cone's phases to the guide's values, and to the least that those imply for the heads above them. */
  #followGuide(): void {
    const cone = (this.#cone ??= this.#queueCone());
    const { guide } = this;
    const state = this.#state;
    this.#cdcl.backtrack(0);
    state.levelStarts.push(state.trailSize);
    for (const variable of cone) {
      if (guide[variable - 1] === 1 && state.values[2 * variable] === 0) state.assign(2 * variable, NONE);
    }
    state.propagate();
    for (const variable of cone) this.#phases[variable] = Number(state.values[2 * variable] > 0);
    state.undoTo(0);
  }

  #pick(): number {
    const { values } = this.#state;
    this.#cone ??= this.#queueCone();
    for (let variable = this.#activity.pop(); variable !== 0; variable = this.#activity.pop()) {
      if (values[2 * variable] === 0 && this.#lastCall[variable] === this.#call)
        return 2 * variable + (this.#phases[variable] ^ 1);
    }
    return 0;
  }

  #release(from: number, to: number): void {
    const { trail } = this.#state;
    for (let i = from; i < to; i++) {
      const variable = trail[i] >> 1;
      if (this.#lastCall[variable] !== this.#call) continue;
      this.#phases[variable] = ~trail[i] & 1;
      if (this.#cone) this.#activity.insert(variable);
    }
  }
}
