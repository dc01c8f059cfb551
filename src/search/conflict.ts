/**
 * Shrinks the constraints of a problem with no solution to a minimal set that has none, by deletion. Where the rest
 * still clash, all but their core goes too; where they do not, the one left out is needed. Clauses cannot count, so a
 * subset on which they stall goes to a stronger search. That gives no core, so deletions come in runs, which double
 * while they succeed.
 */
import { NValueError } from '../base/errors.js';
import { parameters } from '../base/parameters.js';
import type { SolverContext } from '../base/solver.js';
import type { CompileSettings } from '../compile/settings.js';
import { violation } from '../model/checker.js';
import { type Problem, range } from '../model/problem.js';
import { Selectors, type Trial } from './selectors.js';

const P = parameters.explain;

/** CaDiCaL's limit is a 32-bit integer. */
const MOST_PATIENCE = 2 ** 30;

export interface Decision {
  /** Absent where there is no solution. */
  values?: Float64Array;
  /** What it took. */
  conflicts: number;
}

export interface ConflictContext extends Pick<SolverContext, 'seed' | 'stopped'> {
  /** The stronger search. Undefined means that it was stopped. */
  decide(problem: Problem): Promise<Decision | undefined>;
  /** Gets each smaller set that clashes. */
  onSmaller(indexes: number[]): void;
}

/**
 * The first `choices` constraints may be left out, and the others always hold. Resolves to ascending indexes, or to
 * undefined if it was stopped.
 */
export async function minimalConflict(
  problem: Problem,
  choices: number,
  settings: CompileSettings,
  context: ConflictContext,
): Promise<number[] | undefined> {
  const selectors = choices > 1 ? await Selectors.open(problem, settings, context) : undefined;
  try {
    return await new Shrinking(problem, choices, context, selectors).run();
  } finally {
    selectors?.close();
  }
}

/** `needed` and `open` together always clash. */
class Shrinking {
  readonly #needed: number[];
  #open: readonly number[];
  #patience: number = P.firstConflicts;

  constructor(
    private readonly problem: Problem,
    private readonly choices: number,
    private readonly context: ConflictContext,
    private readonly selectors?: Selectors,
  ) {
    this.#open = range(0, choices - 1);
    this.#needed = range(choices, problem.constraints.length - 1);
    for (const index of this.#needed) selectors?.keep(index);
  }

  async run(): Promise<number[] | undefined> {
    for (let run = 1; this.#open.length > 0;) {
      run = Math.min(run, this.#open.length);
      const rest = this.#open.slice(run);
      const trial = this.context.stopped() ? undefined : await this.#try(rest);
      if (!trial) return undefined;
      if ('core' in trial) {
        this.#narrow(trial.core);
        run *= 2;
      } else if (run > 1) run >>= 1;
      else {
        this.selectors?.keep(this.#open[0]);
        this.#needed.push(this.#open[0]);
        this.#open = rest;
      }
    }
    return this.#conflict();
  }

  async #try(indexes: readonly number[]): Promise<Trial | undefined> {
    const subset = {
      ...this.problem,
      constraints: this.#withNeeded(indexes).map((index) => this.problem.constraints[index]),
    };
    const trial = this.selectors?.try(indexes, this.#patience);
    const fault = trial && 'values' in trial && violation(subset, trial.values);
    if (fault) throw new NValueError('internal', `a solution failed its check: ${fault}`);
    if (trial || this.context.stopped()) return trial;
    const decision = await this.context.decide(subset);
    if (!decision) return undefined;
    // A search that needed as many conflicts had no better argument than the clauses, which keep what they learn.
    const patience = decision.conflicts > this.#patience ? 2 * decision.conflicts : this.#patience >> 1;
    this.#patience = Math.min(Math.max(patience, P.leastConflicts), MOST_PATIENCE);
    return decision.values ? { values: decision.values } : { core: indexes };
  }

  #narrow(core: readonly number[]): void {
    const kept = new Set(core);
    for (const index of this.#open) if (!kept.has(index)) this.selectors?.drop(index);
    this.#open = core;
    this.context.onSmaller(this.#conflict());
  }

  #withNeeded(indexes: readonly number[]): number[] {
    return [...this.#needed, ...indexes].sort((a, b) => a - b);
  }

  #conflict(): number[] {
    return this.#withNeeded(this.#open).filter((index) => index < this.choices);
  }
}
