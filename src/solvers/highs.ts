/**
 * HiGHS in WebAssembly, and what its floating-point answers prove.
 *
 * Its solutions are always passed on, since the checker has the last word on them. Its bounds, "optimal" and "infeasible"
 * among them, are passed on only for a program whose numbers lie within TESTED. Such a program is solved without
 * presolve, which can lose solutions and so mislead all of the search that follows it. Any other program gets the bound of its
 * linear relaxation, which we work out ourselves from HiGHS's multipliers.
 *
 * Every cost is an integer number of steps. Where HiGHS sees that, it cuts off whatever costs 10^-6 more than the best
 * less one, so the least rounding loses a solution that is one step better. A continuous column with a cost hides it.
 * We then round the bounds up ourselves, with room to spare.
 */
import type { CallbackData, Highs, ModelData } from 'highs';
import { runtime } from '../base/runtime.js';
import { dualBound } from '../compile/lp/dual-bound.js';
import { fixed, type Program, times } from '../compile/lp/program.js';

/**
 * The largest numbers, in their common unit, at which HiGHS is held to brute force in test/src/solvers/highs.test.ts.
 * With five times the coefficients, some of those programs get a false bound.
 */
export const TESTED = { coefficient: 1000, value: 1000, cost: 100_000, total: 500_000_000 } as const;
/**
 * In steps. HiGHS stops at this `gap`. Each bound is lowered by `rounding`, and by HiGHS's tolerance on a `reducedCost`
 * for each unit that a column can move.
 */
const MARGIN = { gap: 0.9, rounding: 0.05, reducedCost: 1e-7 } as const;

/** HiGHS calls back at each simplex iteration, and we pass on one call in so many. */
const ITERATIONS_A_CALL = 50;

let loading: Promise<Highs> | undefined;

/** Loaded once for each thread. */
export function loadHighs(): Promise<Highs> {
  return (loading ??= runtime().highs());
}

/** Costs are the model's objective, negated if it is maximised. */
export interface MipClient {
  seed: number;
  /** Dearer solutions are of no interest, and bounds hold only up to one more. */
  most?: number;
  solution(columns: Float64Array): void;
  /** Infinity if there is no solution within `most`. */
  bound(cost: number): void;
  /** Called often. True stops the search. */
  progress(nodes: number, iterations: number): boolean;
  /** A solution that HiGHS has not seen. */
  hint?(): Float64Array | undefined;
}

function modelData(
  { columns, starts, indexes, weights, relations, limits, objective, rows }: Program,
  sign: number,
): ModelData {
  const colCost = new Float64Array(columns.length);
  for (const [column, cost] of objective.steps.terms) colCost[column] = sign * cost;
  // The first column is fixed at 0, and is the continuous one.
  colCost[0] = 1;
  return {
    numCols: columns.length,
    numRows: rows,
    colCost,
    colLower: columns.map(({ lower }) => lower),
    colUpper: columns.map(({ upper }) => upper),
    rowLower: limits.map((limit, row) => (relations[row] === '<=' ? -Infinity : limit)),
    rowUpper: limits.map((limit, row) => (relations[row] === '>=' ? Infinity : limit)),
    matrix: { format: 'csr', numRows: rows, numCols: columns.length, starts, indices: indexes, values: weights },
    integrality: new Int32Array(columns.length).fill(1, 1),
  };
}

export function isTested({ columns, weights, objective }: Program): boolean {
  return (
    objective.reach <= TESTED.total &&
    objective.steps.terms.every(([, cost]) => Math.abs(cost) <= TESTED.cost) &&
    weights.every((weight) => Math.abs(weight) <= TESTED.coefficient) &&
    columns.every(({ lower, upper }) => Math.max(-lower, upper) <= TESTED.value)
  );
}

/**
 * The bound of the linear relaxation, which holds whatever the program's numbers and however far HiGHS got. Infinity if
 * there is no solution. `progress` is called often, and true stops it.
 */
export function linearBound(highs: Highs, program: Program, progress: (iterations: number) => boolean): number {
  const { callbackType, modelStatus } = highs.constants;
  const { sense, steps, origin, unit } = program.objective;
  const sign = sense === 'minimize' ? 1 : -1;
  let calls = 0;
  const model = highs.createModel({ ...modelData(program, sign), integrality: undefined });
  try {
    model.options.set({ output_flag: false });
    const { modelStatus: status } = model.run({
      [callbackType.simplexInterrupt]: (event): undefined => {
        if (calls++ % ITERATIONS_A_CALL === 0 && progress(event.data.simplex_iteration_count ?? 0)) event.interrupt();
      },
    });
    // Multipliers that show 0 to be more than 0 refute the rows.
    const ray = status === modelStatus.infeasible ? model.getDualRay()?.values : undefined;
    if (ray && dualBound(program, fixed(0), ray) > 0n) return Infinity;
    const least = dualBound(program, times(sign, steps), model.getSolution().rowDual);
    const bound = Number(BigInt(sign * origin) + BigInt(unit) * least);
    return Number.isSafeInteger(bound) ? bound : -Infinity;
  } catch (error) {
    // On numbers of very different sizes HiGHS may give up.
    if (error instanceof highs.errors.HighsError) return -Infinity;
    throw error;
  } finally {
    model.dispose();
  }
}

/** Returns the number of branch-and-bound nodes. */
export function runMip(highs: Highs, program: Program, client: MipClient): number {
  const isBelieved = isTested(program);
  const { callbackType, modelStatus } = highs.constants;
  const { sense, steps, origin, unit } = program.objective;
  const sign = sense === 'minimize' ? 1 : -1;
  const ranges = program.columns.reduce((total, { lower, upper }) => total + upper - lower, 0);
  const margin = MARGIN.rounding + MARGIN.reducedCost * ranges;
  const report = (bound: number): void => {
    if (isBelieved && Number.isFinite(bound))
      client.bound(sign * origin + unit * (sign * steps.constant + Math.ceil(bound - margin)));
  };
  const watch = ({ mip_node_count: nodes = 0n, mip_total_lp_iterations: iterations = 0n }: CallbackData): boolean =>
    client.progress(Number(nodes), before + Number(iterations));

  /** The relaxation's iterations, which the search's own count follows. */
  let before = 0;
  if (!isBelieved) {
    const bound = linearBound(highs, program, (iterations) => client.progress(0, (before = iterations)));
    if (bound > -Infinity) client.bound(bound);
    if (bound === Infinity || client.progress(0, before)) return 0;
  }
  const model = highs.createModel(modelData(program, sign));
  try {
    model.options.set({
      output_flag: false,
      mip_rel_gap: 0,
      mip_abs_gap: MARGIN.gap,
      random_seed: client.seed % 2 ** 31,
    });
    // A restart is one more presolve.
    if (isBelieved) model.options.set({ presolve: 'off', mip_allow_restart: false });
    const mostSteps = Math.floor(((client.most ?? Infinity) - sign * origin) / unit) - sign * steps.constant;
    if (Number.isFinite(mostSteps)) model.options.set({ objective_bound: mostSteps + 0.5 });
    const { modelStatus: status } = model.run({
      [callbackType.mipImprovingSolution]: ({ data }): undefined => void client.solution(data.mip_solution!),
      [callbackType.mipInterrupt]: (event): undefined => {
        report(event.data.mip_dual_bound ?? -Infinity);
        if (watch(event.data)) event.interrupt();
      },
      [callbackType.mipUserSolution]: (event): undefined => {
        const hint = client.hint?.();
        if (hint) event.setSolution(hint);
      },
    });
    if (status === modelStatus.optimal) {
      client.solution(Float64Array.from(model.getSolution().colValue));
      report(Number(model.info.get('mip_dual_bound')));
    }
    // Every column is bounded, so "unbounded or infeasible" is infeasible.
    const isInfeasible = status === modelStatus.infeasible || status === modelStatus.unboundedOrInfeasible;
    if (isInfeasible && isBelieved && margin < 0.5) client.bound(Infinity);
    return Math.max(Number(model.info.get('mip_node_count')), 0);
  } finally {
    model.dispose();
  }
}
