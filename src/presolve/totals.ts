/**
 * A total becomes its sum, and a count becomes `nvalues`. That holds where an equation defines the variable; or where
 * one inequality alone holds it back, the cost and every other use push it that way, and its own domain never stops it
 * first. Its domain may have no gap within the sum's reach, and each end that can bind becomes a constraint.
 */
import { parameters } from '../base/parameters.js';
import { clipped, isInterval } from '../model/domain.js';
import { valuesOf } from '../model/intervals.js';
import { type LinearForm, solvedFor, termOf, valueAt } from '../model/linear-form.js';
import { type Constraint, holding, isNValue, type Problem } from '../model/problem.js';
import { call, constant, isCall, isTotal, type Term } from '../model/term.js';
import type { Definition } from './substitution.js';
import { isExact, widestIn } from './sums.js';
import type { Usage, Uses } from './uses.js';

/** The variable equals the sum, or is at least it, or at most it. */
type Relation = 'eq' | 'ge' | 'le';

function defined(
  x: number,
  relation: Relation,
  sum: LinearForm,
  source: Constraint,
  problem: Problem,
): Definition | undefined {
  const term = termOf(sum.weights, sum.constant);
  if (!isExact(term, problem)) return undefined;
  const end = (side: 0 | 1): number =>
    valueAt(sum, (part) => {
      const { min, max } = valuesOf(part, problem.domains);
      return sum.weights.get(part)! > 0n === (side === 0) ? min : max;
    });
  const [least, most] = [end(0), end(1)];
  const domain = problem.domains[x];
  const reached = clipped(domain, least, most);
  if (!isInterval(reached)) return undefined;
  const { min: low, max: high } = reached;
  // With an inequality, a sum beyond the reachable values could still be met by a value farther out.
  if (relation === 'ge' && (low > least || (high < most && high < domain.max))) return undefined;
  if (relation === 'le' && (high < most || (low > least && low > domain.min))) return undefined;
  const rest: Constraint[] = [];
  if (low > least) rest.push(holding(call('ge', [term, constant(low)])));
  if (high < most && isNValue(source)) rest.push({ ...source, type: 'atMostNValue', count: constant(high) });
  else if (high < most) rest.push(holding(call('le', [term, constant(high)])));
  return { terms: new Map([[x, term]]), sources: [source], rest };
}

function isFew({ caps, floors, factor }: Uses): boolean {
  return !factor && Math.max(caps.length, floors.length) <= parameters.presolve.totalUses;
}

export function* totals(problem: Problem, { uses, comparisons }: Usage): Iterable<Definition> {
  for (const [source, comparison] of comparisons) {
    if (source.type !== 'expression') continue;
    // The total stands alone on a side, or else is the widest.
    const alone = isCall(source.term) ? source.term.args.filter((side) => typeof side === 'number') : [];
    for (const x of alone.length > 0 ? alone : [widestIn(comparison, problem.domains, 2) ?? -1]) {
      const own = uses.get(x);
      const weight = comparison.weights.get(x);
      if (!own || !isFew(own) || own.holders.length > 0 || (weight !== 1n && weight !== -1n)) continue;
      const against = weight < 0n ? own.floors : own.caps;
      const pushed = against.length === 1 && own.cost * weight <= 0n;
      if (!(comparison.op === 'eq' || pushed) || !isTotal(source.term)) continue;
      const relation = comparison.op === 'eq' ? 'eq' : weight < 0n ? 'ge' : 'le';
      const found = defined(x, relation, solvedFor(x, comparison), source, problem);
      if (found) yield found;
    }
  }
}

/** A count that no sum reads is left to the plans, which know it as it is. */
export function* counts(problem: Problem, { uses }: Usage): Iterable<Definition> {
  for (const [x, own] of uses) {
    const [source] = own.holders;
    if (!source || !isNValue(source) || source.type === 'atLeastNValue' || !isFew(own) || own.cost < 0n) continue;
    if (own.caps.length === 0 && (own.cost === 0n || problem.objective?.term === x)) continue;
    if (source.type === 'atMostNValue' && own.floors.length > 0) continue;
    if (source.vars.length === 0 || !source.vars.every(isTotal)) continue;
    const term: Term = { op: 'nvalues', args: source.vars, except: source.except };
    const sum = { constant: 0n, weights: new Map([[term, 1n]]) };
    const found = defined(x, source.type === 'nvalue' ? 'eq' : 'ge', sum, source, problem);
    if (found) yield found;
  }
}
