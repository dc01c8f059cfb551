/** Bound search: asks "is there a solution that costs at most k?" until the bounds meet. An aim chooses each k. */
import { parameters } from '../base/parameters.js';
import type { Outcome } from '../base/solver.js';
import type { Bounds } from './solver.js';
import type { Task } from './task.js';

/** The next k, from `lower` to below `upper`, or Infinity for any solution. `last` is how its last question ended. */
export type Aim = (lower: number, upper: number, last: Outcome) => number;

/** With `sat`, the solution has become the incumbent. `stop` ends the search. */
export type Answer = Outcome | 'stop';

export const atLowerBound: Aim = (lower) => lower;
export const belowIncumbent: Aim = (_, upper) => upper - 1;

/** SAT–UNSAT search. After some improvements in a row its steps double, so wide objectives end soon. */
export function satUnsat(): Aim {
  let streak = 0;
  return (lower, upper, last) => {
    streak = last === 'sat' ? streak + 1 : 0;
    return upper === Infinity ? upper : upper - withinGap(2 ** (streak - parameters.optimise.streak), lower, upper);
  };
}

/** UNSAT–SAT search, in steps that double while each is refuted. */
export function unsatSat(): Aim {
  let step = 1;
  return (lower, upper, last) => {
    step = last === 'unsat' ? 2 * step : 1;
    return lower + withinGap(step, lower, upper) - 1;
  };
}

/** A failed leap is a wasted proof, so none passes the middle of the gap. */
function withinGap(step: number, lower: number, upper: number): number {
  return Math.max(Math.min(step, Math.floor((upper - lower) / 2)), 1);
}

/** A question is dropped once other searches have answered it. */
export function* searchBounds(bounds: Bounds, aim: Aim, ask: (target: number) => Task<Answer>): Task {
  for (let last: Outcome = 'unknown'; ;) {
    const [lower, upper] = [bounds.lower(), bounds.upper()];
    if (lower >= upper) return;
    const target: number = aim(lower, upper, last);
    const question = ask(target);
    let step = question.next();
    for (; !step.done; step = question.next()) {
      yield step.value;
      if (target < bounds.lower() || (target >= bounds.upper() && bounds.upper() < Infinity)) break;
    }
    if (step.value === 'stop') return;
    last = step.done ? step.value : 'unknown';
    if (last === 'unsat') bounds.raise(target + 1);
    yield 0;
  }
}
