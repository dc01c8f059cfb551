/** The rules of presolve, in their order. */
import { parameters } from '../base/parameters.js';
import { type Constraint, nvaluesIn, type Problem } from '../model/problem.js';
import { isCall } from '../model/term.js';
import { bounds } from './bounds.js';
import { covering } from './covering.js';
import { fees } from './fees.js';
import { flags } from './flags.js';
import { functions } from './functions.js';
import { alikeMachines, pairedTasks } from './machines.js';
import type { Rule, Step } from './step.js';
import { substitution } from './substitution.js';
import { counts, totals } from './totals.js';
import { unary } from './unary.js';
import { unequal } from './unequal.js';

const substitute = substitution([flags, totals, counts, functions]);

function isInert(constraint: Constraint): boolean {
  if (constraint.type !== 'expression') return constraint.type !== 'table' && constraint.type !== 'noOverlap';
  const { term } = constraint;
  return isCall(term) && term.op === 'ne' && term.args.every((arg) => typeof arg === 'number');
}

/** A hitting set or a colouring, for which one look is all that presolve should cost. */
function isPlain({ constraints, objective }: Problem): boolean {
  return !(objective && isCall(objective.term) && !nvaluesIn(objective.term)) && constraints.every(isInert);
}

/** Bounds come last: a total whose domain they had narrowed would seem to have limits of its own. */
export function stepsFrom(problem: Problem): Step[] {
  if (isPlain(problem)) return [];
  const steps: Step[] = [];
  const apply = (rule: Rule): boolean => {
    const step = rule(steps.at(-1)?.problem ?? problem);
    if (step) steps.push(step);
    return step !== undefined;
  };
  apply(unary);
  apply(unequal);
  apply(pairedTasks);
  apply(alikeMachines);
  let rounds = 0;
  while (rounds < parameters.presolve.rounds && apply(substitute)) rounds++;
  if (rounds > 0) apply(unary);
  apply(fees);
  apply(covering);
  apply(bounds);
  return steps;
}
