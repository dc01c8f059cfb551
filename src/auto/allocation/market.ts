/** A model as an allocation, and the way back from offers to values. */
import { floorDivide } from '../../base/arithmetic.js';
import { listOf } from '../../graph/lists.js';
import { violation } from '../../model/checker.js';
import { evaluate } from '../../model/evaluate.js';
import { scopeOf } from '../../model/kinds.js';
import type { Constraint } from '../../model/problem.js';
import { isCall, type Term } from '../../model/term.js';
import type { Part } from '../schedule/board.js';
import type { Allocation, Rule } from './allocation.js';

export interface Market {
  allocation: Allocation;
  /** By item, its variable; by option, its value. Other variables are free, and take `resting`. */
  variables: readonly number[];
  values: readonly number[];
  resting: Float64Array;
  /** The constraints that the allocation does not express. */
  rules: readonly Constraint[];
  /** The model's cost is `offset` plus `unit` times the allocation's. */
  offset: number;
  unit: number;
}

/** A comparison's sides may be counts or cents, so their distance counts by its logarithm. */
function breachOf(term: Term, values: Float64Array): number {
  if (evaluate(term, values) === 1) return 0;
  if (!isCall(term) || !['le', 'lt', 'ge', 'gt'].includes(term.op)) return 1;
  const distance = Math.abs(evaluate(term.args[0], values) - evaluate(term.args[1], values));
  return 1 + (Math.log2(1 + distance) || 0);
}

export function rulesOf({ allocation, variables, values, resting, rules }: Market): Rule[] {
  const itemOf = new Map(rules.length > 0 ? variables.map((x, item) => [x, item]) : []);
  const scratch = resting.slice();
  return rules.map((constraint) => {
    const scope = [...scopeOf(constraint)].map((x) => itemOf.get(x)!);
    const alone = { names: [], domains: [], constraints: [constraint] };
    return {
      // A rule that names no variable must still be asked about.
      scope: scope.length > 0 ? scope : [0],
      breach(taken: Int32Array): number {
        for (const item of scope) scratch[variables[item]] = values[allocation.optionOf[taken[item]]];
        return constraint.type === 'expression'
          ? breachOf(constraint.term, scratch)
          : Number(!!violation(alone, scratch));
      },
    };
  });
}

/** The part in the allocation's terms: its costs, and each item's offer for a solution. */
export function partFor({ allocation, variables, values, resting, offset, unit }: Market, part: Part): Part {
  const { offersOf, optionOf } = allocation;
  const inUnits = (cost: number): number => -floorDivide(offset - cost, unit);
  return {
    lower: () => inUnits(part.lower()),
    upper: () => inUnits(part.upper()),
    settled: part.settled,
    raise: (bound) => part.raise(offset + unit * bound),
    incumbent(): Float64Array {
      const best = part.incumbent();
      return Float64Array.from(variables, (x, item) =>
        listOf(offersOf, item).find((offer) => values[optionOf[offer]] === best[x])!,
      );
    },
    offer(cost: number, taken: ArrayLike<number>): void {
      if (offset + unit * cost >= part.upper()) return;
      const solution = resting.slice();
      variables.forEach((x, item) => (solution[x] = values[optionOf[taken[item]]]));
      part.offer(offset + unit * cost, solution);
    },
  };
}
