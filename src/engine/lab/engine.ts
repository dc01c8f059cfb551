/** The lab's driver of the CDCL loop. Unlike CaDiCaL it can switch learning off, follow a given branching, and be watched. */
import type { Lit } from '../../../encodings/cnf.js';
import type { Guide, Learning, Outcome, SatSolver, SolverContext, SolverStats, Tracer } from '../../base/solver.js';
import { Cdcl, literalsOf } from '../sat/cdcl.js';
import { lubyRestarts, type Retention } from '../sat/policies.js';
import { codeOf, LAZY, literalOf, NEVER, NONE, State } from '../sat/state.js';
import { Brancher } from './brancher.js';
import { Globals } from './globals.js';

/** MiniSat's restarts and Glucose's clean-ups: plain and well known, as an experiment wants them. */
const RESTART_UNIT = 100;
const RETENTION: Retention = { first: 4000, step: 500, most: 60_000, ages: false, worth: (glue) => -glue };

const pairKey = (a: number, b: number): string => (a < b ? `${a} ${b}` : `${b} ${a}`);

export class Engine implements SatSolver {
  readonly #state: State = new State();
  readonly #brancher: Brancher;
  readonly #cdcl: Cdcl;
  readonly #learning: Learning;
  readonly #tracer: Tracer;
  #globals?: Globals;
  #assumptions: readonly Lit[] = [];
  /** Only while uses are traced: the learned binary clauses, which have no header to count in. */
  readonly #binaryUses: Map<string, number> = new Map();
  /** Only in a proof of plain backtracking: the refuted branches that the current one still rests on. */
  readonly #refutedBranches: Lit[][] = [];

  constructor({ learn = '1uip', branch = 'vsids', seed, tracer = {}, stopped }: Omit<SolverContext, 'runProcess'>) {
    this.#learning = learn;
    this.#tracer = tracer;
    this.#brancher = new Brancher(this.#state, branch, seed);
    const learned: Tracer['learned'] = (literals, glue) => {
      if (literals.length === 2) this.#binaryUses.set(pairKey(codeOf(literals[0]), codeOf(literals[1])), 0);
      tracer.learned?.(literals, glue);
    };
    this.#cdcl = new Cdcl(this.#state, this.#brancher, {
      retention: RETENTION,
      restarts: lubyRestarts(RESTART_UNIT),
      tracer: tracer.retired ? { ...tracer, learned } : tracer,
      stopped,
    });
    if (learn === 'none') this.#cdcl.onConflict = (conflict) => this.#flipLastDecision(conflict);
    if (tracer.retired) {
      this.#cdcl.analysis.onBinaryUse = (a, b) => {
        const uses = this.#binaryUses.get(pairKey(a, b));
        if (uses !== undefined) this.#binaryUses.set(pairKey(a, b), uses + 1);
      };
    }
  }

  follow(guide: Guide): void {
    this.#brancher.follow(guide);
    if (this.#learning === 'model-only') this.#cdcl.analysis.lastKept = guide.lastModelVariable;
    if (guide.globals.length === 0) return;
    // Nogoods that may not speak of the pyramid have no use for it.
    const lazy = this.#learning === '1uip';
    const { context } = (this.#globals = new Globals(
      this.#state,
      lazy ? guide.globals : guide.globals.map((global) => ({ ...global, lazy })),
    ));
    context.integers.cnf.flush();
    this.#cdcl.use({
      propagate: () => context.propagate(),
      explain: (variable, inConflict) => {
        const codes = context.explain(variable, inConflict);
        return codes[0] === NEVER ? codes.slice(1) : codes;
      },
      undo: () => context.undo(),
      extend: () => {
        context.extend();
        this.#enrol();
      },
    });
  }

  add(literals: Int32Array, variables: number): void {
    this.#cdcl.add(literals, variables);
  }

  solve(assumptions: readonly Lit[]): Outcome {
    this.#cdcl.backtrack(0);
    this.#globals?.context.reserve();
    this.#enrol();
    this.#assumptions = assumptions;
    return this.#cdcl.search(assumptions);
  }

  isTrue(variable: number): boolean {
    return this.#state.values[2 * variable] > 0;
  }

  implied(literal: Lit): boolean {
    return this.#state.values[codeOf(literal)] > 0 && this.#state.levels[Math.abs(literal)] === 0;
  }

  stats(): SolverStats {
    return {
      conflicts: this.#cdcl.conflicts,
      decisions: this.#cdcl.decisions,
      propagations: this.#state.propagations,
      ...(this.#globals && { pyramidMade: this.#globals.made }),
    };
  }

  dispose(): void {
    if (!this.#tracer.retired) return;
    for (const clause of this.#cdcl.learnedClauses()) this.#cdcl.retire(clause);
    for (const [key, uses] of this.#binaryUses) this.#tracer.retired(literalsOf(key.split(' ').map(Number)), uses);
  }

  #enrol(): void {
    this.#brancher.enrolUpTo(Math.min(this.#state.variables, this.#cdcl.analysis.lastKept));
  }

  /** Plain backtracking: the opposite of the last decision joins the level before it. */
  #flipLastDecision(conflict: number): void {
    const state = this.#state;
    const { levelStarts, trail } = state;
    if (this.#brancher.followsConflicts) {
      const codes = conflict === LAZY ? this.#cdcl.explain(0, false) : state.falsified(conflict);
      for (const code of codes) this.#brancher.bump(code >> 1);
    }
    const { proof } = this.#tracer;
    if (proof) {
      const decided = levelStarts.slice(Math.min(this.#assumptions.length, 1)).map((start) => literalOf(trail[start]));
      const branch = [...this.#assumptions, ...decided].map((literal) => -literal);
      proof.add(branch);
      while ((this.#refutedBranches.at(-1)?.length ?? 0) > branch.length) proof.delete(this.#refutedBranches.pop()!);
      this.#refutedBranches.push(branch);
    }
    const decision = trail[levelStarts[levelStarts.length - 1]];
    this.#cdcl.backtrack(levelStarts.length - 1);
    state.assign(decision ^ 1, NONE);
  }
}
