import { at, NValueError } from '../base/errors.js';
import { unitsWithin } from './decimal.js';
import { clipped, type Domain, intervalOf } from './domain.js';
import { aimedAt } from './priorities.js';
import { type Constraint, nvaluesIn, objectivesOf, type Problem } from './problem.js';
import { call, constant, type Term } from './term.js';

export interface Bounds {
  atMost?: number;
  atLeast?: number;
}

/** `--at-most` and `--at-least`, in the user's decimals: drops the objectives, and keeps the first within the bounds instead. */
export function boundObjective(problem: Problem, { atMost, atLeast }: Bounds): Problem {
  if (atMost === undefined && atLeast === undefined) return problem;
  const place = atMost === undefined ? '--at-least' : '--at-most';
  if (!problem.objective) throw new NValueError('usage', `${place} bounds the objective, and this input has none`);
  const { term, scale } = problem.objective;
  const bounds = {
    atMost: atMost === undefined ? undefined : at('--at-most', () => unitsWithin(atMost, scale)),
    atLeast: atLeast === undefined ? undefined : at('--at-least', () => 0 - unitsWithin(-atLeast, scale)),
  };
  return holdWithin(aimedAt(problem, undefined), term, bounds, place);
}

/** Drops the objectives, and keeps each at its value, in the user's decimals. */
export function fixObjectives(problem: Problem, values: readonly number[]): Problem {
  return objectivesOf(problem).reduce(
    (held, { term, scale }, i) => {
      const units = unitsWithin(values[i], scale);
      return holdWithin(held, term, { atMost: units, atLeast: units }, 'the optimum');
    },
    { ...problem, objective: undefined, tieBreaks: undefined } as Problem,
  );
}

/** At least one bound is given, and both are integers. */
export function holdWithin(problem: Problem, term: Term, { atMost, atLeast }: Bounds, place: string): Problem {
  const under = (constraint: Constraint, domains: readonly Domain[] = problem.domains): Problem => {
    return {
      ...problem,
      domains,
      constraints: [...problem.constraints, { ...constraint, place }],
    };
  };
  const sides: Term[] = [
    ...(atMost === undefined ? [] : [call('le', [term, constant(atMost)])]),
    ...(atLeast === undefined ? [] : [call('ge', [term, constant(atLeast)])]),
  ];
  const inBounds: Constraint = {
    type: 'expression',
    kind: 'the bound',
    term: sides.length > 1 ? call('and', sides) : sides[0],
  };

  if (typeof term === 'number') {
    // A narrower domain also makes the counters smaller, but it may not be empty.
    const domain = problem.domains[term];
    const left = clipped(domain, atLeast ?? -Infinity, atMost ?? Infinity);
    if (left.size === 0) return under(inBounds, problem.domains.with(term, intervalOf(domain.min, domain.min)));
    return { ...problem, domains: problem.domains.with(term, left) };
  }
  const counted = nvaluesIn(term);
  if (!counted || (sides.length > 1 && atMost !== atLeast)) return under(inBounds);
  const type = sides.length > 1 ? 'nvalue' : atMost === undefined ? 'atLeastNValue' : 'atMostNValue';
  return under({ type, ...counted, count: constant(atMost ?? atLeast!) });
}
