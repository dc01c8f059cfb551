/** Recognises the problems that ask for the fewest distinct values, and among them the plain hitting sets. */
import { among, atOrAbove, type Domain, domainFrom, isInterval } from './domain.js';
import { distinctValues } from './evaluate.js';
import { scopeOf } from './kinds.js';
import { type Constraint, isNValue, nvaluesIn, type Problem } from './problem.js';
import { isConstant, type Term } from './term.js';

export interface Fewest {
  /** No variable twice. */
  vars: readonly number[];
  except: readonly number[];
  /** The variable that holds the count, where there is one. No other constraint names it. */
  count?: number;
  /** The counts that are allowed, where some are not. Using fewer values than the least is allowed too. */
  counts?: Domain;
  /** The most values that may be used: the last of `counts`, or else Infinity. */
  most: number;
  /** Whether the count must equal the number of values used. */
  exact: boolean;
  others: readonly Constraint[];
}

function plain(terms: readonly Term[]): number[] | undefined {
  return terms.every((term) => typeof term === 'number') ? [...new Set(terms as number[])] : undefined;
}

/**
 * Holds where using fewer values never hurts: the objective is their number; or it is the count of an AtMost, which
 * nothing else reads; or there is no objective, and the last AtMost bounds them. An exact NValue qualifies if its count
 * is a variable that may be any number up to its largest, and is minimised or there is no objective.
 */
export function fewestOf({ constraints, objective, domains }: Problem): Fewest | undefined {
  if (objective?.sense === 'maximize') return undefined;
  const direct = objective && nvaluesIn(objective.term);
  if (direct) {
    const vars = plain(direct.vars);
    return vars && { vars, except: direct.except, most: Infinity, exact: false, others: constraints };
  }
  const nvalues = constraints.filter(isNValue);
  const chosen = objective
    ? nvalues.findLast(({ count }) => count === objective.term)
    : (nvalues.findLast(({ type }) => type === 'atMostNValue') ??
      nvalues.findLast(({ type, count }) => type === 'nvalue' && typeof count === 'number'));
  const vars = chosen && plain(chosen.vars);
  if (!chosen || !vars || chosen.type === 'atLeastNValue') return undefined;
  const { count, except } = chosen;
  const others = constraints.filter((constraint) => constraint !== chosen);
  const exact = chosen.type === 'nvalue';
  if (typeof count !== 'number')
    return isConstant(count) && !objective
      ? { vars, except, counts: domainFrom([count.value]), most: count.value, exact, others }
      : undefined;
  const counts = domains[count];
  if (vars.includes(count) || others.some((other) => scopeOf(other).has(count))) return undefined;
  const most = counts.max;
  const least = vars.length > 0 && except.length === 0 ? 1 : 0;
  if (exact && (counts.min > least || !isInterval(counts))) return undefined;
  return { vars, except, count, counts, most, exact, others };
}

/** The variables that cannot escape to an excepted value: each needs one of its values to be used. */
export function needyVariables({ domains }: Problem, { vars, except }: Fewest): readonly number[] {
  const excepted = new Set(except);
  return except.length === 0 ? vars : vars.filter((x) => among(domains[x], excepted).size === 0);
}

/** Each variable's value where nothing asks for another: an excepted one if it has one, or else its least. */
export function restingValues({ domains }: Problem, { except }: Fewest): Float64Array {
  const excepted = new Set(except);
  const values = new Float64Array(domains.length);
  domains.forEach((domain, x) => {
    const escape = except.length > 0 ? among(domain, excepted) : domain;
    values[x] = escape.size > 0 ? escape.min : domain.min;
  });
  return values;
}

/** Gives the count, where it is a variable, the least value that allows the values used. */
export function fitCount({ vars, except, count, counts }: Fewest, values: Float64Array): void {
  if (count !== undefined) values[count] = atOrAbove(counts!, distinctValues(vars, except, values).size);
}
