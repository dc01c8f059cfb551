/** A cost on the engine, as bound search and core-guided search want it. */
import { FALSE, type Lit, TRUE } from '../../../encodings/cnf.js';
import { codeFor, type Int } from '../integers/integers.js';
import type { Row } from '../post/rows.js';
import type { Solver } from '../solver.js';

/** What core-guided search offers: see optimise/cores.ts. */
interface Penalties {
  lower: number;
  add(literal: Lit, weight: number): void;
}

export class Objective {
  readonly #row: Row;
  /** By the row's term, its lower bound when the row was made. */
  readonly #origins: number[];
  readonly #cost: Int;
  /** By the penalty on show, its term in the row. */
  readonly #shown: Map<Lit, number> = new Map();

  /** Before the first call to `solve`, for a problem that minimises. */
  constructor(private readonly solver: Solver) {
    const { terms, rows, problem } = solver.posting;
    const { term } = problem.objective!;
    terms.requireDefined(term);
    this.#row = terms.row(term, undefined, 0, 1);
    this.#origins = this.#row.variables.map((s) => solver.integers.lb(s));
    this.#cost = rows.integer(this.#row);
  }

  /** What propagation has shown of the solutions that the clauses still allow. */
  get least(): number {
    this.solver.rest();
    return this.solver.integers.lb(this.#cost);
  }

  atMost(bound: number): Lit {
    this.solver.rest();
    return bound === Infinity ? TRUE : this.solver.integers.le(this.#cost, bound);
  }

  /** Each term shows one penalty at a time, "above its least value so far", since the next can be true only if that is. */
  penalise(penalties: Penalties): void {
    penalties.lower += this.#row.least;
    this.#origins.forEach((origin, term) => this.#show(penalties, term, origin));
  }

  /** A penalty's weight has all been counted. */
  paid(penalties: Penalties, literal: Lit): void {
    const term = this.#shown.get(literal);
    if (term === undefined) return;
    this.#shown.delete(literal);
    this.#show(penalties, term, this.solver.integers.bound[codeFor(literal)]);
  }

  #show(penalties: Penalties, term: number, counted: number): void {
    const { integers } = this.solver;
    const [s, weight] = [this.#row.variables[term], this.#row.weights[term]];
    this.solver.rest();
    const reached = Math.max(counted, integers.lb(s));
    penalties.lower += weight * (reached - counted);
    const literal = integers.ge(s, reached + 1);
    if (literal === FALSE) return;
    this.#shown.set(literal, term);
    penalties.add(literal, weight * (integers.bound[codeFor(literal)] - reached));
  }
}
