/** The constraints that a relaxation drops, as a small formula of their own. */
import type { Lit } from '../../../encodings/cnf.js';
import { usedLiterals } from '../../../encodings/occs.js';
import { axisOf } from '../../../encodings/scope.js';
import { parameters } from '../../base/parameters.js';
import { compile, valuesIn } from '../../compile/compile.js';
import type { CompileSettings } from '../../compile/settings.js';
import { fits } from '../../compile/size.js';
import { intervalOf } from '../../model/domain.js';
import { scopeOf } from '../../model/kinds.js';
import type { Constraint, Problem } from '../../model/problem.js';
import { minimised } from '../../optimise/cores.js';
import { finished } from '../../optimise/task.js';
import { createCadical } from '../../solvers/cadical.js';
import { isWide } from '../detect/general.js';
import type { Cheapest } from '../detect/goal.js';
import { MeteredCadical } from '../schedule/metered.js';

const P = parameters.relaxation;

export interface Side extends Pick<Problem, 'domains' | 'constraints'> {
  /** The variables to give values to, which include all that the constraints name. */
  scope: ReadonlySet<number>;
}

/** Undefined unless they touch only a few variables, a small share of those that are counted, and no domain is wide. */
export function fewSide(
  { domains }: Problem,
  { vars }: Cheapest,
  constraints: readonly Constraint[],
  more: readonly number[] = [],
): Side | undefined {
  const scope = new Set(more);
  for (const constraint of constraints) {
    if (scope.size > P.mostVariables) return undefined;
    for (const x of scopeOf(constraint)) scope.add(x);
  }
  const isFew = scope.size <= Math.min(P.mostVariables, P.share * vars.length);
  return isFew && ![...scope, ...vars].some((x) => isWide(domains[x])) ? { domains, constraints, scope } : undefined;
}

export interface Repair {
  /** Right for the variables of the scope. Absent if there is no solution, or if the solver could not tell. */
  values?: Float64Array;
  /** Sets of values that were not allowed, of each of which every solution uses one. */
  cores: number[][];
}

/** Meets the constraints, with counted values that are `allowed` as far as it can: the cheapest of each core is let in. */
export async function repair(
  problem: Problem,
  { domains, constraints, scope }: Side,
  { vars, except, weights }: Cheapest,
  allowed: (value: number) => boolean,
  settings: CompileSettings,
): Promise<Repair> {
  const resting = intervalOf(0, 0);
  const own: Problem = {
    names: problem.names,
    labels: problem.labels,
    domains: domains.map((domain, x) => (scope.has(x) ? domain : resting)),
    constraints,
  };
  const cores: number[][] = [];
  if (!fits(own, { ...settings, maxClauses: Math.min(settings.maxClauses, P.mostClauses) })) return { cores };
  const cadical = await createCadical({ seed: 0, manyCalls: true, stopped: () => false });
  try {
    const solver = new MeteredCadical(cadical, Infinity);
    const compiled = compile(own, settings, solver.cnf);
    const xs = vars.flatMap((x) => (scope.has(x) ? [compiled.ints[x]] : []));
    const axis = axisOf(xs, new Set(except));
    const counted = { cnf: solver.cnf, xs, axis, except: new Set(except), tag: '' };
    const used = usedLiterals(counted, { atMost: true, atLeast: false });
    const bans: Map<Lit, number> = new Map(axis.flatMap((value, v) => (allowed(value) ? [] : [[-used[v], value]])));
    const weightOf = (ban: Lit): number => weights?.get(bans.get(ban)!) ?? 1;
    for (;;) {
      const outcome = finished(solver.solve([...bans.keys()], P.conflicts));
      if (outcome === 'sat') return { values: valuesIn(compiled, (variable) => solver.holds(variable)), cores };
      if (outcome === 'unknown') return { cores };
      const core = finished(minimised(solver, solver.core));
      cores.push(core.map((ban) => bans.get(ban)!));
      if (core.length === 0) return { cores };
      bans.delete(core.reduce((a, b) => (weightOf(b) < weightOf(a) ? b : a)));
    }
  } finally {
    cadical.dispose();
  }
}
