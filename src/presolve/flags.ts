/**
 * A 0/1 variable that says "this is used" becomes the `or` of the choices that switch it on. That holds where nothing
 * else wants it to be 1, and each constraint that does is `choice -> flag` or `sizes of choices <= capacity * flag`.
 */
import { parameters } from '../base/parameters.js';
import { termOf } from '../model/linear-form.js';
import { type Constraint, holding, type Problem } from '../model/problem.js';
import { call, constant, isTotal, type Term } from '../model/term.js';
import type { Definition } from './substitution.js';
import { choiceIn, isBinary, isExact } from './sums.js';
import type { Usage } from './uses.js';

function switched(
  flag: number,
  sources: readonly Constraint[],
  problem: Problem,
  { comparisons }: Usage,
): Definition | undefined {
  const choices: Term[] = [];
  const rest: Constraint[] = [];
  for (const source of sources) {
    const comparison = comparisons.get(source)!;
    if (comparison.op === 'eq' || comparison.constant !== 0n) return undefined;
    if (source.type !== 'expression' || !isTotal(source.term)) return undefined;
    const weights = new Map(comparison.weights);
    const capacity = -weights.get(flag)!;
    weights.delete(flag);
    let load = 0n;
    for (const [part, size] of weights) {
      if (size < 0n || !choiceIn(part)) return undefined;
      choices.push(part);
      load += size;
    }
    if (load <= capacity) continue;
    const limit = call('le', [termOf(weights), constant(Number(capacity))]);
    if (!isExact(limit, problem)) return undefined;
    rest.push(holding(limit));
  }
  if (choices.length === 0) return undefined;
  return { terms: new Map([[flag, call('or', choices)]]), sources, rest };
}

export function* flags(problem: Problem, usage: Usage): Iterable<Definition> {
  for (const [flag, { caps, floors, cost, holders, factor }] of usage.uses) {
    if (!isBinary(problem.domains[flag]) || factor || holders.length > 0) continue;
    const found = cost >= 0n && caps.length <= parameters.presolve.flagUses && switched(flag, floors, problem, usage);
    if (found) yield found;
  }
}
