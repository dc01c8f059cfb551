/** Decides, then optimises by asking the same solver for ever better solutions until there is none. */
import { FALSE, TRUE } from '../../encodings/cnf.js';
import type { Cost } from '../compile/cost.js';
import { type Answer, satUnsat, searchBounds } from '../optimise/bounds.js';
import { finished, type Task } from '../optimise/task.js';
import type { Findings } from './findings.js';
import type { Session } from './session.js';

export function descend(session: Session, findings: Findings): void {
  const { cost } = session.compiled;
  if (cost) findings.bound(cost.min);
  function* ask(target: number): Task<Answer> {
    yield 0;
    if (findings.upper < Infinity) session.cnf.add(cost!.atMost(findings.upper - 1));
    const outcome = session.solve(target < findings.upper - 1 ? cost!.atMost(target) : TRUE);
    if (outcome === 'sat') findings.solution(session.values());
    else if (outcome === 'unsat') findings.bound(target + 1);
    if (cost?.ready && !findings.settled) raiseBound(session, cost, findings);
    return outcome === 'unknown' ? 'stop' : outcome;
  }
  const bounds = {
    lower: () => findings.lower,
    upper: () => findings.upper,
    raise: (to: number) => findings.bound(to),
  };
  finished(searchBounds(bounds, satUnsat(), ask));
}

/** Reads off what the solver has derived about the objective on its way. */
function raiseBound({ solver }: Session, cost: Cost, findings: Findings): void {
  const refuted = (bound: number): boolean => {
    const literal = cost.atMost(bound);
    return literal === FALSE || (literal !== TRUE && solver.implied?.(-literal) === true);
  };
  let low = findings.lower;
  for (let high = Math.min(findings.upper, cost.max); low < high;) {
    const middle = Math.floor((low + high) / 2);
    if (refuted(middle)) low = middle + 1;
    else high = middle;
  }
  findings.bound(low);
}
