/** Several objectives: one search for each, in order of priority, with the optima so far held by constraints. */
import { signOf } from '../compile/cost.js';
import { holdWithin } from '../model/bound.js';
import { aimedAt, fold, foldAll, type Folded, mentions } from '../model/priorities.js';
import { objectivesOf, type Problem } from '../model/problem.js';
import type { Operator } from '../model/term.js';
import { type Account, Findings, summed } from './findings.js';

/** Which objectives share a search with the next. A sum of prices is better made heavier than held: as a constraint it is weak. */
export type Folding = 'none' | 'prices' | 'all';

const PRICES: ReadonlySet<Operator> = new Set(['lookup']);

function stagesOf(problem: Problem, folding: Folding): Folded[] {
  if (folding === 'all') return [foldAll(problem, 'a search of one formula')];
  const objectives = objectivesOf(problem);
  const stages: Folded[] = [];
  for (let from = 0; from < objectives.length; from += stages.at(-1)!.factors.length) {
    let stage = fold(problem, [objectives[from]])!;
    let priced = false;
    for (let to = from + 1; folding === 'prices' && to < objectives.length; to++) {
      priced ||= mentions(objectives[to - 1].term, PRICES);
      const longer = priced && fold(problem, objectives.slice(from, to + 1));
      if (!longer) break;
      stage = longer;
    }
    stages.push(stage);
  }
  return stages;
}

/** `search` gets problems with at most one objective. Resolves to what the last of its calls does. */
export async function searchInOrder<Value>(
  findings: Findings,
  folding: Folding,
  search: (stage: Findings) => Promise<Value>,
): Promise<Value> {
  if (!findings.problem.tieBreaks?.length) return search(findings);
  let held = aimedAt(findings.problem, undefined);
  let value: Value | undefined;
  let methods: Account['methods'];
  for (const [index, { objective, factors, rest }] of stagesOf(findings.problem, folding).entries()) {
    const earlier = methods;
    const stage: Findings = new Findings({ ...held, objective }, (finding) => {
      if (finding.type === 'solution') findings.solution(finding.values);
      else if (finding.type === 'stats' && finding.stats.methods) {
        methods = summed(earlier, finding.stats.methods);
        findings.report({ type: 'stats', stats: { ...finding.stats, methods } });
      } else if (finding.type !== 'bound' && finding.type !== 'unsatisfiable') findings.report(finding);
      else if (index === 0) findings.bound(Math.ceil((stage.lower - rest) / factors[0]));
    });
    if (findings.best) stage.solution(findings.best.values);
    value = await search(stage);
    if (!stage.settled || stage.upper === Infinity) return value;
    const optimum = signOf(objective) * stage.upper + 0;
    const bounds = objective.sense === 'minimize' ? { atMost: optimum } : { atLeast: optimum };
    held = holdWithin(held, objective.term, bounds, 'an earlier objective');
  }
  findings.report({ type: 'tiesBroken' });
  return value!;
}
