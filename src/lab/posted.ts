/** A problem as clauses that are kept, and propagators that have yet to run. */
import { Cnf, type CnfOptions, type Lit } from '../../encodings/cnf.js';
import type { IntVar } from '../../encodings/int-var.js';
import { rank } from '../../encodings/sorted.js';
import { compile } from '../compile/compile.js';
import { type PropagatorName, PROPAGATORS } from '../compile/globals.js';
import type { CompileSettings } from '../compile/settings.js';
import { measure } from '../compile/size.js';
import { codeFor, type Int } from '../engine/integers/integers.js';
import { Globals } from '../engine/lab/globals.js';
import { post } from '../engine/post/constraints.js';
import type { Context } from '../engine/propagators/context.js';
import { ALWAYS, literalOf, State } from '../engine/sat/state.js';
import { Solver } from '../engine/solver.js';
import type { Problem } from '../model/problem.js';

/** A variable that has no literal for each value. */
export interface Wide extends Pick<IntVar, 'name' | 'eq' | 'le' | 'ge'> {
  /** Once the propagators have run: its lower and its upper bound, each with a literal that gives it if it has moved. */
  bounds(): { value: number; literal: Lit }[];
}

export interface Posted {
  cnf: Cnf;
  variables: readonly (IntVar | Wide)[];
  /** For each constraint and then the objective, how many clauses came before its own. */
  firstClauses: readonly number[];
  /** Called once, after the last clause. `sourceOf` gives a propagator's constraint. */
  propagators?(): { context: Context; sourceOf(propagator: number): number };
}

export function compiled(problem: Problem, settings: CompileSettings, options: CnfOptions): Posted {
  measure(problem, settings);
  const cnf = new Cnf(options);
  const { ints, firstClauses, globals } = compile(problem, settings, cnf);
  const propagators: Posted['propagators'] = () => {
    const { context } = new Globals(new State(), globals);
    context.declared = (s) => {
      const x = context.integers.spelledOut(s & ~1);
      return codeFor(s & 1 ? x.le(x.max) : x.ge(x.min));
    };
    return { context, sourceOf: (propagator) => globals[propagator - 1].source };
  };
  return { cnf, variables: ints, firstClauses, ...(globals.length > 0 && { propagators }) };
}

/** On the engine's integers, whose literals are made on demand. */
export function postedLazily(problem: Problem, encoding: PropagatorName, options: CnfOptions): Posted {
  const solver = new Solver(problem, 0, { cnf: { ...options, drain: undefined } });
  const { cnf, context, integers, posting } = solver;
  const declared = new Map<Int, number>();
  const variables = solver.variables.map((x, i): IntVar | Wide => {
    const name = problem.names[i];
    const { min, max } = problem.domains[i];
    [`${name} ≥ ${cnf.showValue(min)}`, `${name} ≤ ${cnf.showValue(max)}`].forEach((words, side) => {
      const literal = cnf.newBlock(1, 'X', (_, holds) => (holds ? words : `¬(${words})`));
      cnf.add(literal);
      declared.set(x ^ side, codeFor(literal));
    });
    if (integers.isEager(x)) return integers.spelledOut(x);
    const witness = (s: Int): Lit => literalOf(context.bounds.witness(s, integers.lb(s), Infinity));
    return {
      name,
      eq: (value) => integers.eq(x, value),
      le: (value) => integers.le(x, value),
      ge: (value) => integers.ge(x, value),
      bounds: () => [
        { value: integers.lb(x), literal: witness(x) },
        { value: integers.ub(x), literal: witness(x ^ 1) },
      ],
    };
  });
  context.declared = (s) => declared.get(s) ?? ALWAYS;
  posting.rows.counts.chosen = PROPAGATORS[encoding];
  const firstClauses = [cnf.clauses];
  const firstPropagators = [0];
  for (const constraint of problem.constraints) {
    post(constraint, posting);
    firstClauses.push(cnf.clauses);
    firstPropagators.push(context.size);
  }
  if (problem.objective) posting.terms.requireDefined(problem.objective.term);
  const sourceOf = (propagator: number): number => (propagator === 0 ? -1 : rank(firstPropagators, propagator + 1) - 1);
  return { cnf, variables, firstClauses, propagators: () => ({ context, sourceOf }) };
}
