/** Evaluates the constraints' definitions on an assignment. It shares no code with the encoders. */
import { quote } from '../base/errors.js';
import { fromUnits } from './decimal.js';
import { inDomain } from './domain.js';
import { distinctValues, evaluate } from './evaluate.js';
import { UNDEFINED } from './failures.js';
import { failureOf } from './kinds.js';
import { valueOf } from './labels.js';
import { type Constraint, objectivesOf, type Problem, soleNValue, type Values } from './problem.js';

/** A result's `used`. */
export function usedValues(problem: Problem, values: Values): number[] | undefined {
  const sole = soleNValue(problem);
  return sole && Array.from(Float64Array.from(distinctValues(sole.vars, sole.except, values)).sort());
}

/** A result's `objective`, and its `objectives` where there are several, in the user's decimals. */
export function objectiveValues(problem: Problem, values: Values): { objective?: number; objectives?: number[] } {
  const objectives = objectivesOf(problem).map(({ term, scale }) => fromUnits(evaluate(term, values), scale));
  return objectives.length === 0 ? {} : { objective: objectives[0], ...(objectives.length > 1 && { objectives }) };
}

/** Why `values` is not a solution, or undefined if it is one. */
export function violation(problem: Problem, values: Values): string | undefined {
  for (let i = 0; i < problem.names.length; i++) {
    if (!inDomain(problem.domains[i], values[i])) {
      return `${quote(problem.names[i])} is ${quote(valueOf(problem.labels, values[i]))}, which is not in its domain`;
    }
  }
  for (const constraint of problem.constraints) {
    const cause = failureOf(constraint, values, problem.labels);
    if (cause) return `${constraintName(constraint)} fails: ${cause}`;
  }
  return objectivesOf(problem).some(({ term }) => Number.isNaN(evaluate(term, values)))
    ? `the objective: ${UNDEFINED}`
    : undefined;
}

export function constraintName({ place, type, kind = type, name }: Constraint): string {
  const what = name === undefined ? kind : `${kind} ${quote(name)}`;
  return place ? `${place} (${what})` : what;
}
