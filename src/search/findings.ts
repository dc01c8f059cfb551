/** What a search has established so far. No solution gets past here unchecked. */
import { signOf } from '../compile/cost.js';
import { objectiveValues, usedValues, violation } from '../model/checker.js';
import { fromUnits } from '../model/decimal.js';
import { NValueError } from '../base/errors.js';
import { distinctValues, evaluate } from '../model/evaluate.js';
import { isNValue, objectivesOf, type Problem } from '../model/problem.js';
import type { SolverStats } from '../base/solver.js';

/** Which of `auto`'s methods did what. Presolve counts as one. */
export interface Account {
  /** Each that ran: its time over all threads, and how often it improved the solution and the bound. */
  methods?: { name: string; ms: number; solutions: number; bounds: number }[];
  /** The method that found the answer, and the one that closed the bound. */
  foundBy?: string;
  provedBy?: string;
}

export function summed(earlier: Account['methods'] = [], later: Account['methods'] = []): Account['methods'] {
  const totals = new Map(earlier.map((row) => [row.name, row]));
  for (const { name, ms, solutions, bounds } of later) {
    const sum = totals.get(name) ?? { ms: 0, solutions: 0, bounds: 0 };
    totals.set(name, { name, ms: sum.ms + ms, solutions: sum.solutions + solutions, bounds: sum.bounds + bounds });
  }
  return [...totals.values()];
}

export interface Stats extends SolverStats, Account {
  encoding: string;
  variables?: number;
  clauses?: number;
  /** From HiGHS only: the linear program's rows, and its branch-and-bound nodes. */
  rows?: number;
  nodes?: number;
  /** With `lazy-pyramid`: the variables that the whole pyramids would have. */
  pyramidSize?: number;
  encodeMs?: number;
  solveMs?: number;
}

export type Phase = 'reading' | 'encoding' | 'solving';

export interface Solution {
  values: Float64Array;
  /** In the user's decimals, as are `objectives` and a finding's `bound`. */
  objective?: number;
  objectives?: number[];
  /** For each objective, its term's value, negated if it is maximised. */
  costs: number[];
  used?: number[];
}

export type Finding =
  | ({ type: 'solution' } & Solution)
  | { type: 'bound'; bound: number }
  | { type: 'unsatisfiable' }
  /** The best solution is optimal in the objectives after the first, too. */
  | { type: 'tiesBroken' }
  | { type: 'phase'; phase: Phase }
  | { type: 'stats'; stats: Partial<Stats> };

export function checked(problem: Problem, values: Float64Array): Solution {
  const fault = violation(problem, values);
  if (fault) throw new NValueError('internal', `a solution failed its check: ${fault}`);
  const costs = objectivesOf(problem).map((objective) => signOf(objective) * evaluate(objective.term, values) + 0);
  return { values, ...objectiveValues(problem, values), costs, used: usedValues(problem, values) };
}

export function isBetter({ costs }: Solution, other: Solution): boolean {
  const first = costs.findIndex((cost, i) => cost !== other.costs[i]);
  return first >= 0 && costs[first] < other.costs[first];
}

/** Both bounds are on the cost: the first objective's term, negated if it is maximised. With no objective every cost is 0. */
export class Findings {
  /** The cost of the best solution. */
  upper: number = Infinity;
  /** No solution costs less. */
  lower: number = -Infinity;
  best?: Solution;
  readonly #sign: number;

  constructor(
    readonly problem: Problem,
    readonly report: (finding: Finding) => void,
  ) {
    this.#sign = problem.objective ? signOf(problem.objective) : 0;
  }

  get settled(): boolean {
    return this.lower >= this.upper;
  }

  solution(values: Float64Array): void {
    const solution = checked(this.problem, this.#tightened(values));
    const cost = solution.costs[0] ?? 0;
    if (cost < this.lower) throw new NValueError('internal', 'a solution beats a bound that was taken as proved');
    if (this.best && !isBetter(solution, this.best)) return;
    this.best = solution;
    this.upper = cost;
    if (!this.problem.objective) this.lower = cost;
    this.report({ type: 'solution', ...solution });
  }

  /** No solution costs less than `lower`. */
  bound(lower: number): void {
    if (lower > this.upper) throw new NValueError('internal', 'a bound excludes a solution that was checked');
    if (lower <= this.lower) return;
    this.lower = lower;
    if (lower === Infinity) this.report({ type: 'unsatisfiable' });
    else this.report({ type: 'bound', bound: fromUnits(this.#sign * lower, this.problem.objective?.scale) });
  }

  /** There is no solution, or none better than the best. */
  exhausted(): void {
    this.bound(this.upper);
  }

  /** A solver may leave slack in the count of an AtMost or AtLeast. Taking it out saves a call for each unit. */
  #tightened(values: Float64Array): Float64Array {
    const { objective, constraints } = this.problem;
    if (typeof objective?.term !== 'number') return values;
    const counted = constraints.filter(isNValue).find(({ count }) => count === objective.term);
    if (!counted) return values;
    const used = distinctValues(counted.vars, counted.except, values).size;
    if (this.#sign * used >= this.#sign * values[objective.term]) return values;
    const tighter = values.with(objective.term, used);
    return violation(this.problem, tighter) ? values : tighter;
  }
}
