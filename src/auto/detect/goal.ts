/** What `auto` minimises. A bound on a cost counts as a cost to minimise, with a search that ends once it is met. */
import { floorDivide, gcd } from '../../base/arithmetic.js';
import { type Fewest, fewestOf } from '../../model/cover.js';
import { membersOfAny } from '../../model/domain.js';
import { linearOf } from '../../model/kinds.js';
import { linearForm, negated } from '../../model/linear-form.js';
import type { Constraint, Problem } from '../../model/problem.js';
import { isCall, isConstant, type Term } from '../../model/term.js';
import { type Separable, separable } from './separable.js';

export interface Cheapest extends Fewest {
  /** What each value that is not excepted costs, where they differ. */
  weights?: ReadonlyMap<number, number>;
}

export interface Goal {
  /** It has an objective, unless `cheapest` stands for one. */
  problem: Problem;
  /** Where the cost depends only on which values are used. */
  cheapest?: Cheapest;
  /** The cost is `offset` plus `unit` times a plan's total, which may be at most `most`. */
  offset: number;
  unit: number;
  most: number;
}

export function goalOf(problem: Problem): Goal {
  const fewest = fewestOf(problem);
  if (fewest) return { problem, cheapest: fewest, offset: 0, unit: 1, most: fewest.most };
  if (problem.objective) return minimising(...withoutCeiling(problem));
  const { constraints } = problem;
  const last = constraints.findLast((constraint) => constraint.type === 'expression' && boundsCost(constraint.term));
  if (last?.type === 'expression' && isCall(last.term)) {
    const others = constraints.filter((constraint) => constraint !== last);
    const [term, limit] = last.term.args;
    const objective = { sense: 'minimize', term } as const;
    if (isConstant(limit)) return minimising({ ...problem, constraints: others, objective }, limit.value);
  }
  // Any solution will do, and there is nothing to pay.
  const cheapest = { vars: [], except: [], most: Infinity, exact: false, others: constraints };
  return { problem, cheapest, offset: 0, unit: 1, most: Infinity };
}

/** Whether the two differ by a constant. */
function areParallel(a: Separable, b: Separable, { domains }: Problem): boolean {
  if (a.tables.size !== b.tables.size || a.weighted?.vars.join() !== b.weighted?.vars.join()) return false;
  for (const [x, table] of a.tables) {
    const other = b.tables.get(x);
    if (other?.size !== table.size || [...table].some(([place, entry]) => other.get(place) !== entry)) return false;
  }
  const values = membersOfAny(a.weighted?.vars.map((x) => domains[x]) ?? []);
  return values.every((value) => a.weighted!.weightOf(value) === b.weighted!.weightOf(value));
}

/** A bound on the cost itself, as a total's domain gives, is the most that may be paid and no side constraint. */
function withoutCeiling(problem: Problem): [Problem, most: number] {
  const mayBound = (constraint: Constraint): boolean => constraint.type === 'expression' && boundsCost(constraint.term);
  const cost = problem.constraints.some(mayBound) ? separableCost(problem) : undefined;
  let most = Infinity;
  const constraints = problem.constraints.filter((constraint) => {
    if (!cost || !mayBound(constraint)) return true;
    const excess = separable(problem, linearOf(constraint)!);
    if (!excess || !areParallel(cost, excess, problem)) return true;
    most = Math.min(most, cost.constant - excess.constant);
    return false;
  });
  return [{ ...problem, constraints }, most];
}

function boundsCost(term: Term): boolean {
  const hasCost = (part: Term): boolean =>
    isCall(part) && (part.op === 'nvalues' || part.op === 'lookup' || part.args.some(hasCost));
  return isCall(term) && term.op === 'le' && isConstant(term.args[1]) && hasCost(term.args[0]);
}

/** The objective as something to minimise, if it is separable. */
export function separableCost(problem: Problem): Separable | undefined {
  const { sense, term } = problem.objective!;
  return separable(problem, sense === 'minimize' ? linearForm(term) : negated(linearForm(term)));
}

function minimising(problem: Problem, most: number): Goal {
  const cost = separableCost(problem);
  if (!cost?.weighted || cost.tables.size > 0) return { problem, offset: 0, unit: 1, most };
  const { vars, weightOf } = cost.weighted;
  const values = membersOfAny(vars.map((x) => problem.domains[x]));
  const priced = values.filter((value) => weightOf(value) > 0);
  const unit = priced.reduce((divisor, value) => gcd(weightOf(value), divisor), 0) || 1;
  const uniform = priced.every((value) => weightOf(value) === unit);
  const cheapest = {
    vars,
    except: values.filter((value) => weightOf(value) === 0),
    weights: uniform ? undefined : new Map(priced.map((value) => [value, weightOf(value) / unit])),
    most: floorDivide(most - cost.constant, unit),
    exact: false,
    others: problem.constraints,
  };
  return { problem, cheapest, offset: cost.constant, unit, most: cheapest.most };
}
