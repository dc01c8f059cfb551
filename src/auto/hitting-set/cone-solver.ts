/**
 * CDCL under assumptions, for a formula that setting variables to true can always finish: every clause either has no
 * negative literal, or has just one positive literal, its head. Assumptions are negative. Their cone is their variables,
 * and the rest of each clause whose head is in the cone. Once the cone has values and propagation finds no conflict, true
 * for all else is a model. So only the cone is decided, and a call costs what its cone does, where CaDiCaL's would cost
 * what the whole formula does. All assumptions share the first decision level.
 */
import { Cnf, type Lit } from '../../../encodings/cnf.js';
import type { Outcome } from '../../base/solver.js';
import { Activity } from '../../engine/sat/activity.js';
import { Analysis } from '../../engine/sat/analysis.js';
import { grown } from '../../engine/sat/lists.js';
import { codeOf, GLUE, HEADER, literalOf, NONE, State, USES } from '../../engine/sat/state.js';

/** Conflicts before a restart. Most calls end before the first, and so never pay for following the guide. */
const RESTART = { first: 50, later: 500 } as const;
/** Learned clauses: how many are kept at first and how many more after each clean-up, and the glue of those that go last. */
const KEPT = { first: 10_000, step: 300, glue: 3 } as const;
/** The glue that one recent use of a clause makes up for. */
const GLUE_PER_USE = 8;
/** Microseconds, as measured on road networks. */
const COST = { call: 5, propagation: 0.15, conflict: 10 } as const;

export class ConeSolver {
  readonly cnf: Cnf;
  conflicts: number = 0;
  /** After `unsat`: some of the assumptions, which cannot hold together. */
  core: Lit[] = [];
  /** A model of the formula, as 0 or 1 for each of its first variables, which decide the rest. Restarts go back to it. */
  guide: ArrayLike<number> = [];
  readonly #state: State = new State();
  readonly #activity: Activity = new Activity();
  readonly #analysis: Analysis;
  /** By variable, the others in the clauses that it heads. */
  readonly #below: number[][] = [[]];
  /** By variable: 1 if it was last true. */
  #phases: Uint8Array = new Uint8Array(1);
  /** By variable, the last call whose cone held it. */
  #lastCall: Int32Array = new Int32Array(1);
  #seen: Uint8Array = new Uint8Array(1);
  #call: number = 0;
  #learned: number = 0;
  #room: number = KEPT.first;
  #charged: number = 0;

  constructor(maxClauses: number) {
    this.cnf = new Cnf({ maxClauses, meanings: false, drain: (literals: Int32Array) => this.#add(literals) });
    this.#analysis = new Analysis(this.#state, this.#activity);
  }

  *solve(assumptions: readonly Lit[], conflicts: number): Generator<number, Outcome> {
    this.#begin();
    const limit = this.conflicts + conflicts;
    let outcome = this.#assume(assumptions) ? 'unknown' : ('unsat' as Outcome);
    const cone = outcome === 'unknown' ? this.#queueCone(assumptions) : [];
    let restart: number = RESTART.first;
    do {
      if (outcome === 'unknown') outcome = this.#search(assumptions, Math.min(this.conflicts + restart, limit));
      if (outcome === 'unknown') this.#followGuide(cone);
      restart = RESTART.later;
      const work = COST.propagation * this.#state.propagations + COST.conflict * this.conflicts;
      yield COST.call + work - this.#charged;
      this.#charged = work;
    } while (outcome === 'unknown' && this.conflicts < limit);
    return outcome;
  }

  /** The assumptions that the guide breaks. */
  brokenByGuide(assumptions: readonly Lit[]): Lit[] {
    this.#begin();
    this.#followGuide(this.#queueCone(assumptions));
    return assumptions.filter((literal) => this.#phases[-literal] === 1);
  }

  /** After `sat`. */
  isTrue(variable: number): boolean {
    return this.#state.values[2 * variable] >= 0;
  }

  #begin(): void {
    this.#backtrack(0, false);
    this.cnf.flush();
    this.#reserve();
    this.#call++;
  }

  #reserve(): void {
    const { variables } = this.cnf;
    if (variables === this.#state.variables) return;
    this.#state.reserve(variables);
    this.#phases = grown(this.#phases, variables + 1);
    this.#lastCall = grown(this.#lastCall, variables + 1);
    this.#seen = grown(this.#seen, variables + 1);
    while (this.#below.length <= variables) {
      this.#activity.enrol(this.#below.length, 0);
      this.#below.push([]);
    }
  }

  /** No variable is false without an assumption, since all may be true. So no clause loses its positive literals here. */
  #add(literals: Int32Array): void {
    const state = this.#state;
    this.#backtrack(0, false);
    this.#reserve();
    for (let start = 0, end; start < literals.length; start = end + 1) {
      const codes: number[] = [];
      let head = 0;
      for (end = start; literals[end] !== 0; end++) {
        head = Math.max(head, literals[end]);
        const code = codeOf(literals[end]);
        if (state.values[code] >= 0) codes.push(code);
      }
      const below = this.#below[head];
      for (const code of codes) if (code & 1 && !below.includes(code >> 1)) below.push(code >> 1);
      if (codes.some((code) => state.values[code] > 0)) continue;
      if (codes.length === 1) state.assign(codes[0], NONE);
      else state.attach(codes, 0);
    }
  }

  /** From level 0. False if propagation refutes the assumptions. */
  #assume(assumptions: readonly Lit[]): boolean {
    const state = this.#state;
    state.propagate();
    state.levelStarts.push(state.trailSize);
    for (const literal of assumptions) {
      const code = codeOf(literal);
      if (state.values[code] < 0) {
        this.core = [literal, ...this.#assumedBehind([code])];
        return false;
      }
      if (state.values[code] === 0) state.assign(code, NONE);
      const conflict = state.propagate();
      if (conflict === NONE) continue;
      this.#fail(conflict);
      return false;
    }
    return true;
  }

  #queueCone(assumptions: readonly Lit[]): number[] {
    const { values } = this.#state;
    const lastCall = this.#lastCall;
    const cone = assumptions.map((literal) => -literal);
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
  #followGuide(cone: readonly number[]): void {
    const { guide } = this;
    const state = this.#state;
    this.#backtrack(0, true);
    state.levelStarts.push(state.trailSize);
    for (const variable of cone) {
      if (guide[variable - 1] === 1 && state.values[2 * variable] === 0) state.assign(2 * variable, NONE);
    }
    state.propagate();
    for (const variable of cone) this.#phases[variable] = Number(state.values[2 * variable] > 0);
    state.undoTo(0);
  }

  /** Until the count of conflicts reaches `restart`. */
  #search(assumptions: readonly Lit[], restart: number): Outcome {
    const state = this.#state;
    const { levelStarts, values } = state;
    const analysis = this.#analysis;
    const activity = this.#activity;
    for (;;) {
      if (levelStarts.length === 0 && !this.#assume(assumptions)) return 'unsat';
      const conflict = state.propagate();
      if (conflict !== NONE) {
        if (levelStarts.length === 1) {
          this.#fail(conflict);
          return 'unsat';
        }
        this.conflicts++;
        this.#backtrack(analysis.learn(conflict), true);
        const { clause, glue } = analysis;
        state.assign(clause[0], clause.length === 1 ? NONE : state.attach(clause, glue));
        if (clause.length > 2) this.#learned++;
        activity.decay();
        continue;
      }
      if (this.#learned >= this.#room) this.#forgetHalf();
      if (this.conflicts >= restart) return 'unknown';
      let variable = activity.pop();
      while (variable !== 0 && (values[2 * variable] !== 0 || this.#lastCall[variable] !== this.#call)) {
        variable = activity.pop();
      }
      if (variable === 0) return 'sat';
      levelStarts.push(state.trailSize);
      state.assign(2 * variable + (this.#phases[variable] ^ 1), NONE);
    }
  }

  #backtrack(level: number, requeue: boolean): void {
    const state = this.#state;
    if (level >= state.levelStarts.length) return;
    const { trail, trailSize } = state;
    state.undoTo(level);
    for (let i = state.trailSize; i < trailSize; i++) {
      const variable = trail[i] >> 1;
      if (this.#lastCall[variable] !== this.#call) continue;
      this.#phases[variable] = ~trail[i] & 1;
      if (requeue) this.#activity.insert(variable);
    }
  }

  #fail(conflict: number): void {
    const state = this.#state;
    this.core = this.#assumedBehind(conflict < 0 ? [-conflict, state.conflictLiteral] : state.codesOf(conflict));
  }

  /** On level 1: the assumptions that make these literals false. */
  #assumedBehind(codes: Iterable<number>): Lit[] {
    const { arena, reasons, levels, trail, trailSize, levelStarts } = this.#state;
    const seen = this.#seen;
    const see = (code: number): void => void (seen[code >> 1] = levels[code >> 1]);
    for (const code of codes) see(code);
    const assumed: Lit[] = [];
    for (let i = trailSize - 1; i >= levelStarts[0]; i--) {
      const variable = trail[i] >> 1;
      if (!seen[variable]) continue;
      seen[variable] = 0;
      const reason = reasons[variable];
      if (reason === NONE) assumed.push(literalOf(trail[i]));
      else if (reason < 0) see(-reason);
      else for (let k = reason + 2; k <= reason + arena[reason]; k++) see(arena[k]);
    }
    return assumed;
  }

  /** The search moves from place to place, so recent use counts for more than glue. */
  #forgetHalf(): void {
    const state = this.#state;
    const { arena } = state;
    const learned: number[] = [];
    for (let c = HEADER; c < state.arenaEnd; c = state.next(c)) {
      if (arena[c + GLUE] > 0 && !state.isReason(c)) learned.push(c);
    }
    const isTight = (c: number): number => Number(arena[c + GLUE] <= KEPT.glue);
    const worth = (c: number): number => GLUE_PER_USE * arena[c + USES] - arena[c + GLUE];
    learned.sort((a, b) => isTight(a) - isTight(b) || worth(a) - worth(b) || a - b);
    for (const clause of learned) arena[clause + USES] >>= 1;
    const doomed = new Set(learned.slice(0, learned.length >> 1));
    state.remove(doomed);
    this.#learned -= doomed.size;
    this.#room = Math.max(this.#room, this.#learned) + KEPT.step;
  }
}
