/** A model with side constraints in a solver. Where values are counted, the counter waits for a first solution to size it. */
import { ClauseLimitError, FALSE, type Lit, TRUE } from '../../../encodings/cnf.js';
import { usedLiterals } from '../../../encodings/occs.js';
import { axisOf } from '../../../encodings/scope.js';
import { rank } from '../../../encodings/sorted.js';
import { capOf, counter, type Unary } from '../../../encodings/unary.js';
import { NValueError } from '../../base/errors.js';
import { parameters } from '../../base/parameters.js';
import type { Outcome } from '../../base/solver.js';
import { compile, type Compiled, valuesIn } from '../../compile/compile.js';
import { type Cost, costOf } from '../../compile/cost.js';
import { valuePrecedence } from '../../compile/precedence.js';
import { fits } from '../../compile/size.js';
import { indicator, scaled } from '../../compile/terms/gates.js';
import { scopeOf } from '../../model/kinds.js';
import type { Problem } from '../../model/problem.js';
import type { Bounds } from '../../optimise/solver.js';
import type { Task } from '../../optimise/task.js';
import { capped, type Part } from '../schedule/board.js';
import type { MeteredCadical } from '../schedule/metered.js';
import type { Start, Tools } from '../schedule/portfolio.js';
import { costOfSolution, type General } from './general.js';
import type { SolverOptions } from 'cadical-wasm';

/** Clauses for each value of a variable: no fewer than its order encoding takes. */
export const CLAUSES_PER_VALUE = 5;

const fitting: WeakMap<General, boolean> = new WeakMap();

export class Formula {
  readonly solver: MeteredCadical;
  /** On the solutions that are cheap enough to count. */
  readonly bounds: Bounds;
  /** The values that count, and for each the literal that says it is used. */
  readonly axis: number[] = [];
  readonly used: Lit[] = [];
  readonly cost: Cost;
  readonly #compiled: Compiled;
  #counter?: Unary;

  constructor(
    private readonly data: General,
    private readonly part: Part,
    tools: Tools,
    options?: SolverOptions,
  ) {
    const { problem, settings, counted, precedence } = data;
    const step = data.ties?.step ?? 1;
    this.bounds = capped({ ...part, raise: (bound) => part.raise(step * Math.ceil(bound / step)) }, data.most);
    this.solver = tools.cadical(options);
    const { cnf, solver } = this.solver;
    this.#compiled = compile(problem, settings, cnf);
    const { ints, cost } = this.#compiled;
    if (!counted) {
      this.cost = cost!;
      part.raise(this.cost.min);
      return;
    }
    const xs = counted.vars.map((x) => ints[x]);
    const except = new Set(counted.except);
    this.axis = axisOf(xs, except);
    this.used = usedLiterals({ cnf, xs, axis: this.axis, except, tag: '' }, { atMost: true, atLeast: false });
    const fees = this.used.map((literal, v) => scaled(indicator(literal), counted.weights?.get(this.axis[v]) ?? 1));
    this.cost = costOf(cnf, fees, 0);
    if (precedence) {
      valuePrecedence(
        cnf,
        precedence.map((x) => ints[x].is),
      );
      this.used.slice(1).forEach((literal, v) => cnf.add(-literal, this.used[v]));
    }
    for (const [value, partner] of data.ties?.pairs ?? [])
      cnf.add(-this.used[rank(this.axis, value)], this.used[rank(this.axis, partner)]);
    cnf.flush();
    for (const literal of this.used) solver.prefer(-literal);
  }

  atMost(bound: number): Lit {
    const { counted, precedence, settings, most } = this.data;
    if (bound === Infinity) return TRUE;
    if (!counted || counted.weights) return this.cost.atMost(bound);
    if (bound < 0) return FALSE;
    if (bound >= Math.min(this.axis.length, counted.vars.length)) return TRUE;
    if (precedence) return -this.used[bound];
    // The best cost only falls, so solutions past the counter's end are of no more interest.
    const cap = Math.min(this.part.upper(), most, this.axis.length) + 1;
    this.#counter ??= counter(this.solver.cnf, this.used, {
      sum: settings.sum,
      name: () => 'ΣB',
      cap,
      up: { past: FALSE },
    });
    return bound < capOf(this.#counter) ? -this.#counter[bound + 1] : TRUE;
  }

  /** A solution is offered to the board. */
  *solve(assumptions: readonly Lit[], conflicts: number): Task<Outcome> {
    const outcome = yield* this.solver.solve(assumptions, conflicts);
    if (outcome === 'sat') this.offerModel();
    return outcome;
  }

  /** After `sat`. */
  offerModel(): Float64Array {
    const values = valuesIn(this.#compiled, (variable) => this.solver.holds(variable));
    this.part.offer(costOfSolution(this.data, values), values);
    return values;
  }
}

/** The method ends quietly where the formula is too large, at the start or later. The engine has no such limit. */
export function withinLimits(start: Start<General>): Start<General> {
  return function* (data, part, tools) {
    const { problem, settings, isForEngine } = data;
    const maxClauses = Math.min(settings.maxClauses, isForEngine ? parameters.engine.mostClauses : Infinity);
    try {
      if (!fitting.has(data))
        fitting.set(data, isPlainlySmall(problem, maxClauses) || fits(problem, { ...settings, maxClauses }));
      if (fitting.get(data)) yield* start(data, part, tools);
    } catch (error) {
      if (!(error instanceof ClauseLimitError || (error instanceof NValueError && error.code === 'limit'))) throw error;
    }
  };
}

/** Counting the clauses takes half as long as making them, so it is skipped where constraints on pairs leave no doubt. */
function isPlainlySmall({ domains, constraints, objective }: Problem, limit: number): boolean {
  let most = domains.reduce((total, { size }) => total + CLAUSES_PER_VALUE * size, 0);
  for (const constraint of constraints) {
    const scope = [...scopeOf(constraint)];
    if (scope.length > 2) return false;
    most += scope.reduce((pairs, x) => pairs * domains[x].size, 2);
  }
  return !objective && most <= limit;
}
