/** Decides, then optimises by asking the same solver for ever better solutions until there is none. */
import { FALSE, TRUE } from '../../encodings/cnf.js';
import type { Cost } from '../compile/cost.js';
import type { Findings } from './findings.js';
import type { Session } from './session.js';
import { stride } from '../optimise/bounds.js';

export function descend(session: Session, findings: Findings): void {
  const { cost } = session.compiled;
  if (cost) findings.bound(cost.min);
  for (let streak = 0; !findings.settled;) {
    let target: number | undefined;
    if (cost && findings.upper < Infinity) {
      session.cnf.add(cost.atMost(findings.upper - 1));
      const step = stride(findings.lower, findings.upper, streak);
      if (step > 1) target = findings.upper - step;
    }
    const assumption = target === undefined ? TRUE : cost!.atMost(target);
    const outcome = session.solve(assumption);
    if (outcome === 'sat') findings.solution(session.values());
    else if (outcome === 'unsat') findings.bound(target === undefined ? findings.upper : target + 1);
    if (cost?.ready && !findings.settled) raiseBound(session, cost, findings);
    if (outcome === 'unknown') return;
    streak = outcome === 'sat' ? streak + 1 : 0;
  }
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
