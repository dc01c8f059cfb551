/** The lab's CDCL solver. Unlike CaDiCaL it can switch learning off, follow a given branching, and be watched. */
import type { Lit } from '../../../encodings/cnf.js';
import type { Guide, Learning, Outcome, SatSolver, SolverContext, SolverStats, Tracer } from '../../base/solver.js';
import { Analysis } from '../sat/analysis.js';
import { Brancher } from './brancher.js';
import { grown } from '../sat/lists.js';
import { Propagators } from './propagators/propagators.js';
import { codeOf, GLUE, HEADER, LAZY, literalOf, NONE, State, USES } from '../sat/state.js';

/** Conflicts between restarts, times the Luby sequence, as in MiniSat. */
const RESTART_UNIT = 100;
/** How many learned clauses are kept: at first, more after each clean-up, and at most, which bounds the memory. */
const KEPT = { first: 4000, step: 500, most: 60_000 } as const;

/** 1 1 2 1 1 2 4 …, from index 1. */
function luby(index: number): number {
  const power = 2 ** (31 - Math.clz32(index));
  return index === 2 * power - 1 ? power : luby(index - power + 1);
}

const literalsOf = (codes: ArrayLike<number>): Lit[] => Array.from(codes, literalOf);
const pairKey = (a: number, b: number): string => (a < b ? `${a} ${b}` : `${b} ${a}`);

export class Engine implements SatSolver {
  readonly #state: State = new State();
  readonly #brancher: Brancher;
  readonly #analysis: Analysis;
  readonly #learning: Learning;
  readonly #tracer: Tracer;
  readonly #stopped: () => boolean;
  #propagators?: Propagators;
  /** By code: whether the clause being added has it already. */
  #inClause: Uint8Array = new Uint8Array(0);
  #refuted: boolean = false;
  #conflicts: number = 0;
  #decisions: number = 0;
  #learned: number = 0;
  #room: number = KEPT.first;
  /** Only while uses are traced: the learned binary clauses, which have no header to count in. */
  readonly #binaryUses: Map<string, number> = new Map();
  /** Only in a proof of plain backtracking: the refuted branches that the current one still rests on. */
  readonly #refutedBranches: Lit[][] = [];

  constructor({ learn = '1uip', branch = 'vsids', seed, tracer = {}, stopped }: Omit<SolverContext, 'runProcess'>) {
    this.#learning = learn;
    this.#tracer = tracer;
    this.#stopped = stopped;
    this.#brancher = new Brancher(this.#state, branch, seed);
    this.#analysis = new Analysis(this.#state, this.#brancher);
    if (tracer.retired) {
      this.#analysis.onBinaryUse = (a, b) => {
        const uses = this.#binaryUses.get(pairKey(a, b));
        if (uses !== undefined) this.#binaryUses.set(pairKey(a, b), uses + 1);
      };
    }
  }

  follow(guide: Guide): void {
    this.#brancher.follow(guide);
    if (this.#learning === 'model-only') this.#analysis.lastKept = guide.lastModelVariable;
    if (guide.globals.length === 0) return;
    // Nogoods that may not speak of the pyramid have no use for it.
    const lazy = this.#learning === '1uip';
    this.#propagators = new Propagators(
      this.#state,
      lazy ? guide.globals : guide.globals.map((global) => ({ ...global, lazy })),
    );
    this.#analysis.explain = (variable, inConflict) => this.#state.store(this.#explain(variable, inConflict), 0);
  }

  add(literals: Int32Array, variables: number): void {
    const state = this.#state;
    this.#backtrack(0);
    state.reserve(variables);
    const { values } = state;
    this.#inClause = grown(this.#inClause, values.length);
    const inClause = this.#inClause;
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
      while (codes.length > 0) {
        const code = codes.pop()!;
        inClause[code] = 0;
      }
      satisfied = false;
    }
  }

  solve(assumptions: readonly Lit[]): Outcome {
    const state = this.#state;
    const { levelStarts } = state;
    this.#backtrack(0);
    this.#brancher.enrolUpTo(Math.min(state.variables, this.#analysis.lastKept));
    let restarts = 1;
    let nextRestart = this.#learning === 'none' ? Infinity : this.#conflicts + RESTART_UNIT;
    while (!this.#refuted) {
      const conflict = this.#propagators ? this.#propagators.propagate() : state.propagate();
      if (conflict !== NONE) {
        this.#conflicts++;
        if (levelStarts.length === 0) this.#refute();
        else if (this.#learning === 'none') this.#flipLastDecision(conflict);
        else this.#learnFrom(conflict);
        this.#brancher.decay();
        if (!this.#refuted && this.#stopped()) return 'unknown';
        continue;
      }
      if (this.#conflicts >= nextRestart) {
        restarts++;
        nextRestart = this.#conflicts + RESTART_UNIT * luby(restarts);
        this.#backtrack(0);
      }
      if (this.#learned >= this.#room) this.#forgetHalf();

      const assumed = levelStarts.length < assumptions.length;
      const code = assumed ? codeOf(assumptions[levelStarts.length]) : this.#brancher.pick();
      if (code === 0) return 'sat';
      if (state.values[code] < 0) return 'unsat';
      levelStarts.push(state.trailSize);
      if (state.values[code] === 0) state.assign(code, NONE);
      if (!assumed) this.#decisions++;
    }
    return 'unsat';
  }

  isTrue(variable: number): boolean {
    return this.#state.values[2 * variable] > 0;
  }

  implied(literal: Lit): boolean {
    return this.#state.values[codeOf(literal)] > 0 && this.#state.levels[Math.abs(literal)] === 0;
  }

  stats(): SolverStats {
    return {
      conflicts: this.#conflicts,
      decisions: this.#decisions,
      propagations: this.#state.propagations,
      ...(this.#propagators && { pyramidMade: this.#propagators.made }),
    };
  }

  dispose(): void {
    if (!this.#tracer.retired) return;
    for (const clause of this.#learnedClauses()) this.#retire(clause);
    for (const [key, uses] of this.#binaryUses) this.#tracer.retired(literalsOf(key.split(' ').map(Number)), uses);
  }

  #backtrack(level: number): void {
    const state = this.#state;
    if (level >= state.levelStarts.length) return;
    const size = state.trailSize;
    state.undoTo(level);
    this.#brancher.release(state.trailSize, size);
    this.#propagators?.undo();
  }

  #refute(): void {
    if (!this.#refuted) this.#tracer.proof?.add([]);
    this.#refuted = true;
  }

  #learnFrom(conflict: number): void {
    const state = this.#state;
    const { arenaEnd } = state;
    const falsified = conflict === LAZY ? this.#storeConflict() : conflict;
    if (state.levelStarts.length === 0) {
      state.arenaEnd = arenaEnd;
      return this.#refute();
    }
    this.#backtrack(this.#analysis.learn(falsified));
    // The propagators' reasons are stored for one analysis only.
    state.arenaEnd = arenaEnd;
    this.#extend();
    const { clause, glue } = this.#analysis;
    this.#tracer.learned?.(literalsOf(clause), glue);
    this.#tracer.proof?.add(literalsOf(clause));
    state.assign(clause[0], clause.length === 1 ? NONE : state.attach(clause, glue));
    if (clause.length > 2) this.#learned++;
    else if (clause.length === 2 && this.#tracer.retired) this.#binaryUses.set(pairKey(clause[0], clause[1]), 0);
  }

  #explain(variable: number, inConflict: boolean): number[] {
    const codes = this.#propagators!.explain(variable, inConflict);
    this.#tracer.explained?.(literalsOf(codes));
    return codes;
  }

  /** Through the pyramid, a propagator's conflict can turn out to belong to an earlier level. */
  #storeConflict(): number {
    const state = this.#state;
    const codes = this.#explain(0, true);
    this.#backtrack(codes.reduce((level, code) => Math.max(level, state.levels[code >> 1]), 0));
    return state.store(codes, 0);
  }

  #extend(): void {
    if (!this.#propagators) return;
    this.#propagators.extend();
    this.#brancher.enrolUpTo(Math.min(this.#state.variables, this.#analysis.lastKept));
  }

  /** Plain backtracking: the opposite of the last decision joins the level before it. */
  #flipLastDecision(conflict: number): void {
    const state = this.#state;
    const { levelStarts, trail } = state;
    if (this.#brancher.followsConflicts) {
      const binary = [-conflict, state.conflictLiteral];
      const codes = conflict === LAZY ? this.#explain(0, false) : conflict < 0 ? binary : state.codesOf(conflict);
      for (const code of codes) this.#brancher.bump(code >> 1);
    }
    const { proof } = this.#tracer;
    if (proof) {
      const branch = levelStarts.map((start) => -literalOf(trail[start]));
      proof.add(branch);
      while ((this.#refutedBranches.at(-1)?.length ?? 0) > branch.length) proof.delete(this.#refutedBranches.pop()!);
      this.#refutedBranches.push(branch);
    }
    const decision = trail[levelStarts[levelStarts.length - 1]];
    this.#backtrack(levelStarts.length - 1);
    state.assign(decision ^ 1, NONE);
  }

  #learnedClauses(): number[] {
    const state = this.#state;
    const clauses: number[] = [];
    for (let c = HEADER; c < state.arenaEnd; c = state.next(c)) if (state.arena[c + GLUE] > 0) clauses.push(c);
    return clauses;
  }

  /** Drops the half with the highest glue (LBD); among equals, the older. */
  #forgetHalf(): void {
    const state = this.#state;
    const { arena } = state;
    const doomed = this.#learnedClauses()
      .filter((clause) => !state.isReason(clause))
      .sort((a, b) => arena[b + GLUE] - arena[a + GLUE] || a - b)
      .slice(0, this.#learned >> 1);
    for (const clause of doomed) {
      this.#tracer.proof?.delete(literalsOf(state.codesOf(clause)));
      this.#retire(clause);
    }
    state.remove(new Set(doomed));
    this.#learned -= doomed.length;
    this.#room = Math.max(Math.min(this.#room + KEPT.step, KEPT.most), this.#learned + KEPT.step);
  }

  #retire(clause: number): void {
    this.#tracer.retired?.(literalsOf(this.#state.codesOf(clause)), this.#state.arena[clause + USES]);
  }
}
