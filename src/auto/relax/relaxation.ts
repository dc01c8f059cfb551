import type { Plan } from '../detect/plan.js';

/** Some of the problem's solutions. Costs are in the goal's units. */
export interface Branch {
  /** None of them costs less. */
  bound: number;
  /** Undefined if there are none. */
  relax(): Relaxation | undefined;
}

/** A plain problem, whose optimum gives a lower bound for a branch. */
export interface Relaxation {
  plan: Plan;
  /** What the branch's bound says of the plan's total. */
  least: number;
  /** The bound on the branch, given one on the plan's total. */
  boundFrom(total: number): number;
  /** Tries a solution of the plan on the real problem. */
  lift(values: Float64Array): Promise<Lifted>;
}

export interface Lifted {
  solution?: Float64Array;
  /** Branches that share out this one's solutions, in which the same failure cannot recur. Undefined if none are known. */
  split?(bound: number): Branch[];
}
