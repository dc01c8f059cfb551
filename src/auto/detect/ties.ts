/**
 * Values that are used together or not at all. If every counted variable that can take v is tied, by a constraint that
 * leaves it one partner, to another counted variable taking w, then v brings w. Duplex radio links are like that. Where
 * the values fall into such groups, the count moves in steps of their sizes' common divisor.
 */
import { gcd } from '../../base/arithmetic.js';
import { parameters } from '../../base/parameters.js';
import { functionOf } from '../../compile/terms/operators.js';
import { areListable, type Domain, membersOf } from '../../model/domain.js';
import { scopeOf } from '../../model/kinds.js';
import type { Constraint, Problem } from '../../model/problem.js';
import type { Ties } from '../general/general.js';

/** For a constraint on just x and y, whether it allows a pair of their values. */
function testOf(constraint: Constraint, x: number): ((a: number, b: number) => boolean) | undefined {
  if (constraint.type === 'expression') {
    const truth = functionOf(constraint.term, x);
    return truth && ((a, b) => truth(a, b) === 1);
  }
  if (constraint.type !== 'table' || !constraint.allowed || constraint.vars.length !== 2) return undefined;
  if (constraint.tuples.length > parameters.detect.tiedTuples) return undefined;
  if (
    constraint.vars.some((term) => typeof term !== 'number') ||
    constraint.tuples.some((tuple) => tuple.includes('*'))
  )
    return undefined;
  const allowed = new Set(constraint.tuples.map((tuple) => `${constraint.vars[0] === x ? tuple : tuple.toReversed()}`));
  return (a, b) => allowed.has(`${a},${b}`);
}

/** Each value's one partner, if no value has two. A value with none cannot be taken, and has no entry. */
function partnersOf(
  from: Domain,
  to: Domain,
  allows: (a: number, b: number) => boolean,
): Map<number, number> | undefined {
  const partners = new Map<number, number>();
  for (const a of membersOf(from)) {
    for (const b of membersOf(to)) {
      if (!allows(a, b)) continue;
      if (partners.has(a)) return undefined;
      partners.set(a, b);
    }
  }
  return partners;
}

/** No value may be excepted. */
export function tiesOf({ domains, constraints }: Problem, vars: readonly number[]): Ties {
  const counted = new Set(vars);
  const tied = new Map<number, Map<number, number>>();
  for (const constraint of constraints) {
    const scope = [...scopeOf(constraint)];
    if (
      scope.length !== 2 ||
      !scope.every((x) => counted.has(x)) ||
      domains[scope[0]].size * domains[scope[1]].size > parameters.detect.tiedPairs
    )
      continue;
    for (const [x, y] of [scope, scope.toReversed()]) {
      const allows = tied.has(x) ? undefined : testOf(constraint, x);
      const partners = allows && partnersOf(domains[x], domains[y], allows);
      if (partners) tied.set(x, partners);
    }
  }
  if (tied.size === 0 || !areListable(vars.map((x) => domains[x]))) return { pairs: [], step: 1 };
  /** A value brings itself, and no more, if its takers disagree. */
  const brings = new Map<number, number>();
  for (const x of vars) {
    for (const value of membersOf(domains[x])) {
      const partner = tied.has(x) ? tied.get(x)!.get(value) : value;
      if (partner !== undefined) brings.set(value, (brings.get(value) ?? partner) === partner ? partner : value);
    }
  }
  const pairs = [...brings].filter(([value, partner]) => value !== partner);
  const groupSize = (value: number): number => {
    let size = 1;
    for (let next = brings.get(value); next !== value; next = brings.get(next)) {
      size++;
      if (next === undefined || size > parameters.detect.tiedGroup) return 1;
    }
    return size;
  };
  return { pairs, step: [...brings.keys()].map(groupSize).reduce(gcd, 0) || 1 };
}
