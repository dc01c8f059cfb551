/** The lab's search where a domain is too wide for a literal a value: the engine alone, on the model as it is written. */
import type { Cnf } from '../../encodings/cnf.js';
import { parameters } from '../base/parameters.js';
import type { Branching, SolverContext } from '../base/solver.js';
import { isPropagator, PROPAGATORS } from '../compile/globals.js';
import { Objective } from '../engine/search/objective.js';
import { Solver } from '../engine/solver.js';
import { isWide } from '../model/domain.js';
import { showCode } from '../model/labels.js';
import { isNValue, type Problem, type SearchPhase } from '../model/problem.js';
import { call, constant } from '../model/term.js';
import { satUnsat, searchBounds } from '../optimise/bounds.js';
import type { Findings } from './findings.js';
import type { SearchContext, SolveSettings } from './session.js';

/** Proofs and the other kinds of learning need a formula. */
export function isForWideSearch(
  { domains }: Problem,
  { solver, solverCommand, encoding }: SolveSettings,
  { learn = '1uip', tracer }: Pick<SolverContext, 'learn' | 'tracer'>,
): boolean {
  const isLab = solver === 'lab' && !solverCommand && learn === '1uip' && !tracer?.proof;
  return isLab && (encoding === 'auto' || isPropagator(encoding)) && domains.some(isWide);
}

function phasesFor({ names, constraints }: Problem, branch: Branching): SearchPhase[] {
  const all = [...names.keys()];
  if (branch !== 'min-domain') return branch === 'vsids' ? [] : [{ vars: all, choice: 'input_order', value: 'min' }];
  const counts = new Set(constraints.filter(isNValue).map(({ count }) => count));
  return [all.filter((x) => !counts.has(x)), all].map((vars) => ({ vars, choice: 'first_fail', value: 'min' }));
}

/** `onFormula` is told what puts the literals in words, before anything is learned. */
export function searchWide(
  findings: Findings,
  { encoding }: SolveSettings,
  { seed, branch = 'vsids', tracer, stopped, report }: SearchContext,
  onFormula: (cnf: Cnf) => void,
): void {
  const { problem } = findings;
  const { sense = 'minimize', term = constant(0) } = problem.objective ?? {};
  const cost = { sense: 'minimize', term: sense === 'minimize' ? term : call('neg', [term]) } as const;
  const start = performance.now();
  report({ type: 'phase', phase: 'encoding' });
  const solver = new Solver({ ...problem, objective: cost, search: phasesFor(problem, branch) }, seed, {
    cnf: { meanings: tracer?.learned !== undefined, showValue: (code) => showCode(problem.labels, code) },
    tracer,
  });
  const { cnf, cdcl, brancher } = solver;
  const { counts } = solver.posting.rows;
  if (isPropagator(encoding)) counts.chosen = PROPAGATORS[encoding];
  brancher.mode = branch === 'vsids' ? 'activity' : 'phases';
  onFormula(cnf);
  function* search(): Generator<number, void> {
    yield* solver.load();
    const objective = new Objective(solver);
    const { variables, clauses } = cnf;
    report({ type: 'stats', stats: { variables, clauses, encodeMs: performance.now() - start } });
    report({ type: 'phase', phase: 'solving' });
    const raise = (to: number): void => findings.bound(Math.min(to, findings.upper));
    const bounds = { lower: () => findings.lower, upper: () => findings.upper, raise };
    yield* searchBounds(bounds, satUnsat(), function* (target) {
      cnf.add(objective.atMost(findings.upper - 1));
      const outcome = yield* solver.solve([objective.atMost(target)], parameters.engine.conflicts);
      if (outcome === 'sat') findings.solution(solver.values);
      if (problem.objective && outcome !== 'unsat') raise(objective.least);
      return outcome;
    });
  }
  for (const task = search(); !stopped() && !task.next().done;);
  for (const clause of cdcl.learnedClauses()) cdcl.retire(clause);
  const pyramidMade = counts.pyramids.reduce((total, { made }) => total + made, 0);
  report({ type: 'stats', stats: { ...solver.stats(), ...(counts.chosen?.lazy && { pyramidMade }) } });
}
