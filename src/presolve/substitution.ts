/** Puts terms in place of variables. Each such variable stays, with one value, and is computed afterwards. */
import { grouped } from '../base/errors.js';
import { among, type Domain, domainFrom } from '../model/domain.js';
import { evaluate } from '../model/evaluate.js';
import { mapProblem } from '../model/kinds.js';
import type { Constraint, Problem } from '../model/problem.js';
import { replaced, type Term, variablesOf } from '../model/term.js';
import { type Rule, shared, type Step } from './step.js';
import { isExact } from './sums.js';
import { type Usage, usageOf } from './uses.js';

export interface Definition {
  /** By variable, a term that is defined everywhere. They read only variables that `sources` name. */
  terms: ReadonlyMap<number, Term>;
  /** The constraints that go, and what they still have to say. */
  sources: readonly Constraint[];
  rest: readonly Constraint[];
  /** A variable that the terms read, and the values that it may keep. */
  key?: { x: number; values: ReadonlySet<number> | ReadonlyMap<number, number> };
}

export type Finder = (problem: Problem, usage: Usage) => Iterable<Definition>;

/** Takes each definition found that neither reads nor is read by one taken before it. */
export function substitution(finders: readonly Finder[]): Rule {
  return (problem) => {
    const usage = usageOf(problem);
    if (usage.uses.size === 0) return undefined;
    const domains = [...problem.domains];
    const terms = new Map<number, Term>();
    const rests = new Map<Constraint, readonly Constraint[]>();
    const read = new Set<number>();
    const take = ({ terms: own, sources, rest, key }: Definition): void => {
      const inputs = new Set<number>();
      for (const term of own.values()) variablesOf(term, inputs);
      if ([...own.keys()].some((x) => terms.has(x) || read.has(x) || inputs.has(x))) return;
      if ([...inputs].some((x) => terms.has(x)) || sources.some((source) => rests.has(source))) return;
      if (key) {
        const left = among(domains[key.x], key.values);
        if (left.size === 0) return;
        domains[key.x] = left;
      }
      for (const x of inputs) read.add(x);
      for (const [x, term] of own) {
        terms.set(x, term);
        domains[x] = domainFrom([domains[x].min]);
      }
      sources.forEach((source, i) => rests.set(source, i === 0 ? rest : []));
    };
    for (const finder of finders) for (const definition of finder(problem, usage)) take(definition);
    if (terms.size === 0) return undefined;
    const constraints = problem.constraints.flatMap((constraint) => rests.get(constraint) ?? constraint);
    return substituted({ ...problem, constraints }, shared(domains, problem.domains), terms);
  };
}

/** Undefined if a term could then pass the limit for integers. */
function substituted(given: Problem, domains: readonly Domain[], terms: ReadonlyMap<number, Term>): Step | undefined {
  let exact = true;
  const problem = mapProblem({ ...given, domains }, (before) => {
    const term = replaced(before, (x) => terms.get(x) ?? x);
    exact &&= term === before || isExact(term, { ...given, domains });
    return term;
  });
  if (!exact) return undefined;
  return {
    problem,
    undo(values: Float64Array): void {
      for (const [x, term] of terms) values[x] = evaluate(term, values);
    },
    note: `variables that others determine, substituted away: ${grouped(terms.size)}`,
  };
}
