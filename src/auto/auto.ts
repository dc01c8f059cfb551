/** `auto`: picks a plan from the problem's structure, runs its methods on one thread or more, and reports what they find. */
import type { CompileSettings } from '../compile/settings.js';
import { isCnf } from '../model/problem.js';
import { presolve } from '../presolve/presolve.js';
import { descend } from '../search/descend.js';
import type { Findings } from '../search/findings.js';
import { openSession, type SearchContext, type SolveSettings } from '../search/session.js';
import { colouringPlan } from './detect/colouring.js';
import { generalPlan, isWide } from './detect/general.js';
import { type Goal, goalOf } from './detect/goal.js';
import { coverPlan } from './detect/hitting-set.js';
import type { Plan } from './detect/plan.js';
import { Search } from './search.js';
import type { Threads } from './team.js';

type AutoContext = SearchContext & Threads;

export function planFor({ problem, cheapest, most }: Goal, settings: CompileSettings): Plan {
  if (!cheapest?.vars.length || cheapest.vars.some((x) => isWide(problem.domains[x])))
    return generalPlan(problem, most, settings, cheapest);
  const mayColour = cheapest.others.length > 0 && !cheapest.weights;
  return (mayColour ? colouringPlan(problem, cheapest) : undefined) ?? coverPlan(problem, cheapest, settings);
}

/** A plain formula takes one call to CaDiCaL. */
async function decide(findings: Findings, settings: SolveSettings, context: AutoContext): Promise<void> {
  const start = performance.now();
  const session = await openSession(findings.problem, settings, context);
  context.note('a formula, so one call to CaDiCaL');
  descend(session, findings);
  session.close();
  const [solutions, bounds] = [Number(findings.upper < Infinity), Number(findings.lower === Infinity)];
  const only = { name: 'cdcl', ms: performance.now() - start, solutions, bounds };
  const credit = solutions > 0 ? { foundBy: only.name } : bounds > 0 && { provedBy: only.name };
  context.report({ type: 'stats', stats: { methods: [only], ...credit } });
}

export async function solveAuto(findings: Findings, settings: SolveSettings, context: AutoContext): Promise<void> {
  if (isCnf(findings.problem)) return decide(findings, settings, context);
  const start = performance.now();
  const { problem, notes, restore } = presolve(findings.problem);
  const goal = goalOf(problem);
  context.report({ type: 'phase', phase: 'encoding' });
  notes.forEach(context.note);
  const { encoding, sum, impliedSum, maxClauses } = settings;
  const plain = { encoding, sum, impliedSum, maxClauses };
  await new Search(goal, restore, findings, plain, context, start, () => planFor(goal, plain)).run();
}
