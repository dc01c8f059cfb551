/**
 * The one loop of conflict-driven clause learning, as in MiniSat (Eén and Sörensson). Whoever drives it chooses the
 * decisions, the restarts and the clauses to keep, and may add propagators as a theory. All assumptions share the first
 * decision level, so that thousands of them cost no more levels, and no more glue, than one.
 */
import type { Lit } from '../../../encodings/cnf.js';
import type { Outcome, Tracer } from '../../base/solver.js';
import { Analysis } from './analysis.js';
import { grown } from './lists.js';
import type { Restarts, Retention } from './policies.js';
import { codeOf, GLUE, HEADER, LAZY, literalOf, NONE, type State, USES } from './state.js';

export interface Decider {
  /** The code to decide, or 0 once the assignment is a solution. */
  pick(): number;
  /** The variable took part in a conflict. */
  bump(variable: number): void;
  decay(): void;
  /** The trail from `from` to `to` has been undone. */
  release(from: number, to: number): void;
  restarted?(): void;
}

/** What a theory's `propagate` returns where it gives up before a fixpoint. As a binary clause it would hold a constant. */
export const UNFINISHED = -1;

export interface Theory {
  /** Clauses and propagators to their common fixpoint. Returns a falsified clause, LAZY for a propagator's conflict, or NONE. */
  propagate(): number;
  /** The reason for a variable that was implied, its own literal first; or for 0, the conflict. */
  explain(variable: number, inConflict: boolean): number[];
  /** The trail has been cut. */
  undo(): void;
  /** This clause has been learned, and its literals are all still false. */
  keep?(clause: readonly number[]): void;
  /** After a backjump, and before a search: it may make variables. */
  extend?(): void;
}

export interface Policies {
  retention: Retention;
  restarts?: Restarts;
  tracer?: Tracer;
  /** Polled at each conflict. */
  stopped?(): boolean;
}

export const literalsOf = (codes: ArrayLike<number>): Lit[] => Array.from(codes, literalOf);

export class Cdcl {
  readonly analysis: Analysis;
  conflicts: number = 0;
  decisions: number = 0;
  /** After `unsat`: some of the assumptions, which cannot hold together. */
  core: Lit[] = [];
  /** Takes the place of learning. It must undo the last decision, at least. */
  onConflict?: (conflict: number) => void;
  /** Polled before each decision. True ends the search with `unknown`, where it can be resumed. */
  pauses?: () => boolean;
  #theory?: Theory;
  #refuted: boolean = false;
  #learned: number = 0;
  #room: number;
  /** By code for the clause being added, and by variable for a core. */
  #marks: Uint8Array = new Uint8Array(0);

  constructor(
    readonly state: State,
    private readonly decider: Decider,
    private readonly policies: Policies,
  ) {
    this.analysis = new Analysis(state, decider);
    this.#room = policies.retention.first;
  }

  use(theory: Theory): void {
    this.#theory = theory;
    this.analysis.explain = (variable, inConflict) => this.state.store(this.explain(variable, inConflict), 0);
  }

  /** Zero-ended clauses over the variables 1..`variables`. */
  add(literals: Int32Array, variables: number): void {
    const { state } = this;
    this.backtrack(0);
    state.reserve(variables);
    const { values } = state;
    const inClause = (this.#marks = grown(this.#marks, values.length));
    const codes: number[] = [];
    let satisfied = false;
    for (let i = 0; i < literals.length; i++) {
      if (literals[i] !== 0) {
        const code = codeOf(literals[i]);
        satisfied ||= values[code] > 0 || inClause[code ^ 1] === 1;
        if (values[code] !== 0 || inClause[code] === 1) continue;
        inClause[code] = 1;
        codes.push(code);
        continue;
      }
      if (!satisfied) {
        if (codes.length === 0) this.#refute();
        else if (codes.length === 1) state.assign(codes[0], NONE);
        else state.attach(codes, 0);
      }
      while (codes.length > 0) inClause[codes.pop()!] = 0;
      satisfied = false;
    }
  }

  /** From level 0, unless it `resumes` after a pause. After `sat`, the solution is on the trail. */
  search(assumptions: readonly Lit[], conflicts: number = Infinity, resumes: boolean = false): Outcome {
    const { state, decider } = this;
    const { restarts, stopped } = this.policies;
    const { levelStarts } = state;
    const limit = this.conflicts + conflicts;
    if (!resumes) this.backtrack(0);
    this.#theory?.extend?.();
    restarts?.begin();
    for (let assumed = assumptions.length; !this.#refuted;) {
      const conflict = this.#theory ? this.#theory.propagate() : state.propagate();
      if (conflict === UNFINISHED) return 'unknown';
      if (conflict !== NONE) {
        if (!this.#resolve(conflict, assumptions.length > 1 ? 1 : 0)) return 'unsat';
        if (stopped?.()) return 'unknown';
        continue;
      }
      if (levelStarts.length === 0) assumed = 0;
      if (assumed < assumptions.length) {
        if (assumed === 0) levelStarts.push(state.trailSize);
        const code = codeOf(assumptions[assumed++]);
        if (state.values[code] === 0) state.assign(code, NONE);
        if (state.values[code] > 0) continue;
        this.core = [literalOf(code), ...this.#assumedBehind([code])];
        return 'unsat';
      }
      if (this.#learned >= this.#room) this.#forgetHalf();
      if (this.conflicts >= limit || this.pauses?.()) return 'unknown';
      if (restarts?.isDue()) {
        this.backtrack(Math.min(assumptions.length, 1));
        decider.restarted?.();
        continue;
      }
      const code = decider.pick();
      if (code === 0) return 'sat';
      this.decisions++;
      levelStarts.push(state.trailSize);
      state.assign(code, NONE);
    }
    return 'unsat';
  }

  backtrack(level: number): void {
    const { state } = this;
    if (level >= state.levelStarts.length) return;
    const size = state.trailSize;
    state.undoTo(level);
    this.decider.release(state.trailSize, size);
    this.#theory?.undo();
  }

  explain(variable: number, inConflict: boolean): number[] {
    const codes = this.#theory!.explain(variable, inConflict);
    this.policies.tracer?.explained?.(literalsOf(codes));
    return codes;
  }

  learnedClauses(): number[] {
    const { state } = this;
    const clauses: number[] = [];
    for (let c = HEADER; c < state.arenaEnd; c = state.next(c)) if (state.arena[c + GLUE] > 0) clauses.push(c);
    return clauses;
  }

  retire(clause: number): void {
    this.policies.tracer?.retired?.(literalsOf(this.state.codesOf(clause)), this.state.arena[clause + USES]);
  }

  #refute(): void {
    if (!this.#refuted) this.policies.tracer?.proof?.add([]);
    this.#refuted = true;
    this.core = [];
  }

  /** False if the conflict needs no decision above `floor`, a level that has no unique implication point. */
  #resolve(conflict: number, floor: number): boolean {
    const { state, analysis } = this;
    const { levelStarts, arenaEnd } = state;
    if (conflict === LAZY && levelStarts.length > 0 && !(this.onConflict && levelStarts.length > floor)) {
      // A propagator's conflict can turn out to belong to an earlier level.
      const codes = this.explain(0, true);
      this.backtrack(codes.reduce((level, code) => Math.max(level, state.levels[code >> 1]), 0));
      conflict = state.store(codes, 0);
    }
    const isFinal = levelStarts.length <= floor;
    if (!isFinal || levelStarts.length === 0) this.conflicts++;
    if (levelStarts.length === 0) this.#refute();
    else if (isFinal) this.core = this.#assumedBehind(state.falsified(conflict));
    else if (this.onConflict) this.onConflict(conflict);
    const level = isFinal || this.onConflict ? -1 : analysis.learn(conflict);
    // The propagators' reasons are stored for one analysis only.
    state.arenaEnd = arenaEnd;
    if (level >= 0) this.#learn(level);
    if (!isFinal) this.decider.decay();
    return !isFinal;
  }

  #learn(level: number): void {
    const { state } = this;
    const { tracer, restarts } = this.policies;
    const { clause, glue } = this.analysis;
    this.#theory?.keep?.(clause);
    this.backtrack(level);
    this.#theory?.extend?.();
    tracer?.learned?.(literalsOf(clause), glue);
    tracer?.proof?.add(literalsOf(clause));
    restarts?.learned(glue);
    state.assign(clause[0], clause.length === 1 ? NONE : state.attach(clause, glue));
    if (clause.length > 2) this.#learned++;
  }

  /** On level 1: the assumptions that make these literals false. */
  #assumedBehind(codes: Iterable<number>): Lit[] {
    const { reasons, levels, trail, trailSize, levelStarts } = this.state;
    const seen = (this.#marks = grown(this.#marks, levels.length));
    const see = (code: number): void => void (seen[code >> 1] = levels[code >> 1]);
    for (const code of codes) see(code);
    const assumed: Lit[] = [];
    for (let i = trailSize - 1; i >= levelStarts[0]; i--) {
      const variable = trail[i] >> 1;
      if (!seen[variable]) continue;
      const reason = reasons[variable];
      if (reason === NONE) assumed.push(literalOf(trail[i]));
      else if (reason < 0) see(-reason);
      else (reason === LAZY ? this.explain(variable, true) : this.state.codesOf(reason)).forEach(see);
      seen[variable] = 0;
    }
    return assumed;
  }

  /** Drops the half that is worth least; among equals, the older. */
  #forgetHalf(): void {
    const { state } = this;
    const { retention, tracer } = this.policies;
    const { arena } = state;
    const worth = (clause: number): number => retention.worth(arena[clause + GLUE], arena[clause + USES]);
    const learned = this.learnedClauses().filter((clause) => !state.isReason(clause));
    const doomed = learned.sort((a, b) => worth(a) - worth(b) || a - b).slice(0, this.#learned >> 1);
    for (const clause of doomed) {
      tracer?.proof?.delete(literalsOf(state.codesOf(clause)));
      this.retire(clause);
    }
    if (retention.ages) for (const clause of learned) arena[clause + USES] >>= 1;
    state.remove(new Set(doomed));
    this.#learned -= doomed.length;
    this.#room = Math.max(Math.min(this.#room + retention.step, retention.most), this.#learned + retention.step);
  }
}
