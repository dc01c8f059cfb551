/** The lazy clause generation solver: a problem's integers and propagators, over the CDCL loop. */
import { Cnf, type CnfOptions, FALSE, type Lit, TRUE } from '../../encodings/cnf.js';
import { parameters } from '../base/parameters.js';
import type { Outcome, SolverStats } from '../base/solver.js';
import type { Problem } from '../model/problem.js';
import type { Term } from '../model/term.js';
import { type Int, Integers } from './integers/integers.js';
import { post, type Posting } from './post/constraints.js';
import { Rows } from './post/rows.js';
import { Terms } from './post/terms.js';
import { Context } from './propagators/context.js';
import { Cdcl, type Policies } from './sat/cdcl.js';
import { lubyRestarts, tiers } from './sat/policies.js';
import { State } from './sat/state.js';
import { Brancher } from './search/brancher.js';
import { listScheduling } from './search/phases.js';

const P = parameters.engine;

export class Solver {
  readonly cnf: Cnf;
  readonly integers: Integers;
  readonly context: Context;
  readonly brancher: Brancher;
  readonly cdcl: Cdcl;
  readonly posting: Posting;
  readonly variables: readonly Int[];
  /** After `sat`: one value for each of the problem's variables. */
  values: Float64Array = new Float64Array(0);
  core: readonly Lit[] = [];
  #charged: number = 0;

  /** It has the problem's variables, and `load` adds the constraints. The lab may `watch` it. */
  constructor(
    private readonly problem: Problem,
    seed: number,
    watch: { cnf?: CnfOptions } & Pick<Policies, 'tracer'> = {},
  ) {
    const state = new State();
    this.cnf = new Cnf({
      meanings: false,
      drain: (literals: Int32Array): void => this.cdcl.add(literals, this.cnf.variables),
      ...watch.cnf,
    });
    this.integers = new Integers(this.cnf, state);
    this.context = new Context(this.integers);
    this.brancher = new Brancher(this.context, seed);
    const retention = { first: P.keptClauses, step: P.keptStep, most: P.mostKept, ...tiers(P.tightGlue) };
    // A call is short beside the whole search, so the sequence of restarts runs on through the calls.
    const restarts = { ...lubyRestarts(P.restartUnit), begin: (): void => {} };
    this.cdcl = new Cdcl(state, this.brancher, { retention, restarts, tracer: watch.tracer });
    this.cdcl.use(this.context);
    this.cdcl.analysis.minimisesLazily = P.minimisesLazily > 0;
    this.cdcl.analysis.shorten = (clause) => this.context.bounds.shorten(clause);
    const rows = new Rows(this.context);
    this.variables = this.brancher.variables = problem.domains.map((domain, x) =>
      rows.variable(domain, problem.names[x]),
    );
    const terms = new Terms(rows, this.variables);
    const defined = (term: Term): Int => {
      terms.requireDefined(term);
      return terms.integer(term);
    };
    this.posting = { problem, rows, terms, all: (list) => list.map(defined) };
  }

  /** Yields its work, as `solve` does. */
  *load(): Generator<number, void> {
    const { problem, posting } = this;
    for (const constraint of problem.constraints) {
      post(constraint, posting);
      if (this.#work() > this.#charged + P.slice) yield this.#spent();
    }
    this.brancher.phases = (problem.search?.length ? problem.search : listScheduling(problem)).map(
      ({ vars, ...phase }) => ({
        ...phase,
        xs: vars.map((term) => posting.terms.integer(term)),
      }),
    );
  }

  /** A caller that drops a call midway must `rest` before it asks `integers` for a literal. */
  *solve(given: readonly Lit[], conflicts: number): Generator<number, Outcome> {
    const { cdcl, integers } = this;
    if (given.includes(FALSE)) {
      this.core = [FALSE];
      yield this.#spent();
      return 'unsat';
    }
    const assumptions = given.filter((literal) => literal !== TRUE);
    this.cnf.flush();
    this.context.reserve();
    const limit = cdcl.conflicts + conflicts;
    cdcl.pauses = () => this.#work() > this.#charged + P.slice;
    let outcome = cdcl.search(assumptions, conflicts);
    while (outcome === 'unknown' && cdcl.conflicts < limit && !this.context.hasStalled) {
      yield this.#spent();
      outcome = cdcl.search(assumptions, limit - cdcl.conflicts, true);
    }
    this.core = cdcl.core;
    if (outcome === 'sat') {
      this.values = Float64Array.from(this.variables, (x) => integers.lb(x));
      this.brancher.follow();
    }
    this.rest();
    yield this.#spent();
    return outcome;
  }

  stats(): SolverStats {
    const { conflicts, decisions, state } = this.cdcl;
    return { conflicts, decisions, propagations: state.propagations };
  }

  rest(): void {
    this.cdcl.backtrack(0);
  }

  #work(): number {
    const { cdcl, cnf, context } = this;
    const steps =
      P.runCost * context.work + P.literalCost * context.state.propagations + P.conflictCost * cdcl.conflicts;
    return steps + P.loadCost * (cnf.variables + cnf.clauses + this.integers.count);
  }

  #spent(): number {
    const spent = this.#work() - this.#charged;
    this.#charged += spent;
    return spent + P.conflictCost;
  }
}
