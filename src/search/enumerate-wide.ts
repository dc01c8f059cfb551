/** Lists solutions on the engine, for a model whose clauses would not fit. */
import { Solver } from '../engine/solver.js';
import { usedValues } from '../model/checker.js';
import { type Problem, soleNValue } from '../model/problem.js';
import { call, constant, type Term } from '../model/term.js';
import type { Task } from '../optimise/task.js';
import type { Enumeration } from './enumerate.js';
import { checked, type Solution } from './findings.js';
import type { SearchContext } from './session.js';

function otherValues({ projection, names }: Problem, { values }: Solution): Term {
  return call(
    'or',
    (projection?.shown ?? [...names.keys()]).map((x) => call('ne', [x, constant(values[x])])),
  );
}

/** Some term takes a value that is new, or some value is no longer taken. */
function otherSet(problem: Problem, { used = [] }: Solution): Term {
  const { vars, except } = soleNValue(problem)!;
  const known = [...used, ...except].map(constant);
  const isNew = vars.map((term) => call('not', [call('in', [term, ...known])]));
  return call('or', [...isNew, ...used.map((value) => call('not', [call('in', [constant(value), ...vars])]))]);
}

/** As `enumerate`. */
export function enumerateWide(
  problem: Problem,
  { sets, limit, asked }: Enumeration & { asked: Problem },
  { seed, stopped, report }: SearchContext,
  found: (solution: Solution) => void,
): boolean {
  const finish = <Result>(task: Task<Result>): Result | undefined => {
    while (!stopped()) {
      const step = task.next();
      if (step.done) return step.value;
    }
  };
  const solver = new Solver(problem, seed);
  finish(solver.load());
  report({ type: 'phase', phase: 'solving' });
  for (let count = 0; ;) {
    const outcome = finish(solver.solve([], Infinity));
    if (outcome === 'unknown') continue;
    if (outcome !== 'sat' || count++ === limit) {
      report({ type: 'stats', stats: solver.stats() });
      return outcome === 'unsat';
    }
    const solution = checked(problem, solver.values);
    if (asked.tieBreaks) solution.used = usedValues(asked, solution.values);
    found(solution);
    solver.posting.terms.require(sets ? otherSet(asked, solution) : otherValues(problem, solution));
  }
}
