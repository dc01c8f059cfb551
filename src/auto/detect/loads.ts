/** Sorts a model's constraints into what an allocation can say, and the rest. */
import { domainFrom, membersOf } from '../../model/domain.js';
import { comparisonOf, negated } from '../../model/linear-form.js';
import type { Constraint, Problem } from '../../model/problem.js';
import { isCall, isConstant, type Term } from '../../model/term.js';
import { justDifferent } from './differences.js';
import { type Separable, separable, type Weighted } from './separable.js';

/** The sizes of the variables that take `value` add up to at most `capacity`. */
export interface Load {
  value: number;
  vars: readonly number[];
  sizes: readonly number[];
  capacity: number;
}

export interface Terms {
  /** The variables whose values have fees or a quota; all of them, if this is absent. */
  family?: ReadonlySet<number>;
  loads: Load[];
  quota?: Weighted & { most: number };
  differences: Constraint[];
  rules: Constraint[];
}

function conjuncts(constraint: Constraint): Constraint[] {
  if (constraint.type !== 'expression' || !isCall(constraint.term) || constraint.term.op !== 'and') return [constraint];
  return constraint.term.args.flatMap((term) => conjuncts({ type: 'expression', term }));
}

/** A comparison as sums that must each be at most 0. */
function sidesOf(problem: Problem, term: Term): (Separable | undefined)[] {
  const form = comparisonOf(term);
  if (!form || form.op === 'ne') return [undefined];
  return (form.op === 'eq' ? [form, negated(form)] : [form]).map((side) => separable(problem, side));
}

export function termsOf(problem: Problem, fees: Weighted | undefined): Terms {
  const terms: Terms = { family: fees && new Set(fees.vars), loads: [], differences: [], rules: [] };
  const inFamily = (vars: readonly number[]): boolean => vars.every((x) => terms.family?.has(x) ?? true);

  const takeQuota = (weighted: Weighted, most: number): boolean => {
    if (terms.quota || most < 0) return false;
    terms.family ??= new Set(weighted.vars);
    if (weighted.vars.length !== terms.family.size || !inFamily(weighted.vars)) return false;
    terms.quota = { ...weighted, most };
    return true;
  };
  const takeLoad = ({ constant, tables }: Separable): boolean => {
    const load = { value: NaN, vars: [...tables.keys()], sizes: [] as number[], capacity: -constant };
    let most = 0;
    for (const [x, table] of tables) {
      const [[place, size]] = table;
      const value = membersOf(problem.domains[x])[place];
      load.value = table.size === 1 && (load.sizes.length === 0 || value === load.value) ? value : NaN;
      load.sizes.push(size);
      most += [...table.values()].reduce((a, b) => Math.max(a, b));
    }
    if (most <= load.capacity) return true;
    if (Number.isNaN(load.value) || load.capacity < 0 || !inFamily(load.vars)) return false;
    terms.loads.push(load);
    return true;
  };
  const takeSide = (side: Separable | undefined): boolean =>
    side !== undefined &&
    (side.weighted ? side.tables.size === 0 && takeQuota(side.weighted, -side.constant) : takeLoad(side));

  /** Whether the terms now say all that the constraint does. */
  const take = (constraint: Constraint): boolean => {
    const differing = justDifferent(constraint);
    if (differing) return inFamily(differing) && terms.differences.push(constraint) > 0;
    if (constraint.type === 'expression') return sidesOf(problem, constraint.term).map(takeSide).every(Boolean);
    if (constraint.type === 'binPacking') {
      const { vars, sizes, capacities } = constraint;
      if (!inFamily(vars) || [...capacities.values()].some((capacity) => capacity < 0)) return false;
      for (const [value, capacity] of capacities) terms.loads.push({ value, vars, sizes, capacity });
      return true;
    }
    if (constraint.type !== 'atMostNValue' && constraint.type !== 'nvalue') return false;
    const { vars, except, count } = constraint;
    const counts =
      typeof count === 'number' ? problem.domains[count] : isConstant(count) ? domainFrom([count.value]) : undefined;
    if (!counts || vars.some((term) => typeof term !== 'number')) return false;
    const excepted = new Set(except);
    const weighted = {
      vars: [...new Set(vars as number[])],
      weightOf: (value: number) => Number(!excepted.has(value)),
    };
    return takeQuota(weighted, counts.max) && counts.size === 1 && constraint.type === 'atMostNValue';
  };

  // A quota settles the family where there are no fees, and so comes first.
  const all = problem.constraints.flatMap(conjuncts);
  const mayBeQuota = (constraint: Constraint): boolean =>
    constraint.type === 'atMostNValue' ||
    constraint.type === 'nvalue' ||
    (constraint.type === 'expression' && counts(constraint.term));
  for (const constraint of [...all.filter(mayBeQuota), ...all.filter((other) => !mayBeQuota(other))]) {
    if (!take(constraint)) terms.rules.push(constraint);
  }
  return terms;
}

function counts(term: Term): boolean {
  return isCall(term) && (term.op === 'nvalues' || term.args.some(counts));
}
