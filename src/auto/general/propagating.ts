/** The lazy pyramid as a method. Clauses are slow to see a violated Hall interval. */
import { TRUE } from '../../../encodings/cnf.js';
import { NValueError } from '../../base/errors.js';
import { parameters } from '../../base/parameters.js';
import { Engine } from '../../engine/lab/engine.js';
import { isInterval } from '../../model/domain.js';
import { type Constraint, nvaluesIn, type Problem } from '../../model/problem.js';
import type { Term } from '../../model/term.js';
import type { Task } from '../../optimise/task.js';
import { Session } from '../../search/session.js';
import { alternating, atLowerBound, satUnsat, searchBounds } from '../../optimise/bounds.js';
import { capped, type Part } from '../schedule/board.js';
import { costOfSolution, type General } from './general.js';

const P = parameters.pyramid;

/**
 * Microseconds, as measured on `spread` and `golomb`. A decision or conflict wakes the propagators, which read every
 * variable.
 */
const COST = { call: 100, propagation: 0.25, variableInStep: 0.5 } as const;

/** The propagators reason on bounds, which say most where domains have no gaps. */
function areIntervals({ domains }: Problem, vars: readonly Term[]): boolean {
  const hasNoGaps = (x: Term): boolean => typeof x === 'number' && isInterval(domains[x]);
  return vars.length >= P.leastVariables && 2 * vars.filter(hasNoGaps).length > vars.length;
}

export function hasHallIntervals({ problem, counted, clausal }: General): boolean {
  if (counted || !clausal) return false;
  const spreads = (constraint: Constraint): boolean =>
    (constraint.type === 'atLeastNValue' || constraint.type === 'nvalue' || constraint.type === 'allDifferent') &&
    areIntervals(problem, constraint.vars);
  const most = problem.objective!.sense === 'maximize' ? nvaluesIn(problem.objective!.term) : undefined;
  return problem.constraints.some(spreads) || (most !== undefined && areIntervals(problem, most.vars));
}

/** Undefined where the propagators do not serve the model, as with weights. */
function sessionFor({ problem, settings }: General, stopped: () => boolean): Session<Engine> | undefined {
  const context = { seed: 0, stopped, report: () => {}, runProcess: () => ({}) };
  const lazy = { ...settings, encoding: 'lazy-pyramid' } as const;
  try {
    return new Session(problem, lazy, new Engine(context), context);
  } catch (error) {
    if (error instanceof NValueError && (error.code === 'unsupported' || error.code === 'limit')) return undefined;
    throw error;
  }
}

export function* propagating(data: General, part: Part): Task {
  let polls = 0;
  const session = sessionFor(data, () => ++polls > P.conflicts);
  if (!session) return;
  const { cnf, solver, compiled } = session;
  const cost = compiled.cost!;
  const stepCost = COST.variableInStep * data.problem.domains.length;
  let charged = 0;
  const bounds = capped(part, data.most);
  // Propagation is strongest at the lower bound, and every other call asks for that.
  yield* searchBounds(bounds, alternating(satUnsat(), atLowerBound), function* (target) {
    const { conflicts = 0, decisions = 0, propagations = 0 } = solver.stats();
    const owed = COST.propagation * propagations + stepCost * (conflicts + decisions) - charged;
    charged += owed;
    yield COST.call + owed;
    const limit = bounds.upper() - 1;
    if (limit < Infinity) cnf.add(cost.atMost(limit));
    polls = 0;
    const outcome = session.solve(target < limit ? cost.atMost(target) : TRUE);
    if (outcome === 'sat') part.offer(costOfSolution(data, session.values()), session.values());
    return outcome;
  });
}
