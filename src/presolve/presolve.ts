/** Rewrites a problem into the form that the plans recognise. */
import { asExpression } from '../model/kinds.js';
import type { Problem } from '../model/problem.js';
import { stepsFrom } from './rules.js';
import { narrowed } from './unary.js';

export interface Presolved {
  /** It has the same optimum as the original, and a solution exactly if that has. */
  problem: Problem;
  /** From a solution of `problem` to one of the original, whose objective is no worse. */
  restore(values: Float64Array): Float64Array;
  notes: string[];
}

export function presolve(given: Problem): Presolved {
  // A term may take any variable's place in a condition, so the rules work on those.
  const problem = { ...given, constraints: given.constraints.map(asExpression) };
  const steps = stepsFrom(problem);
  const undoable = steps.filter((step) => step.undo).reverse();
  return {
    problem: narrowed(steps.at(-1)?.problem ?? problem),
    restore(values: Float64Array): Float64Array {
      if (undoable.length === 0) return values;
      const restored = values.slice();
      for (const step of undoable) step.undo!(restored);
      return restored.slice(0, problem.names.length);
    },
    notes: steps.flatMap(({ note }) => note ?? []),
  };
}
