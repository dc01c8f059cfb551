/**
 * The table of constraint kinds. A new kind is a member of `Constraint` and a row here; the type checker then names the
 * tables in compile/ that need it too.
 */
import {
  cardinalityCondition,
  elementCondition,
  equationCondition,
  linearCondition,
  weightedCondition,
} from './conditions.js';
import * as failure from './failures.js';
import type { Labels } from './labels.js';
import { comparisonOf, type Comparison } from './linear-form.js';
import type { Constraint, Objective, OfKind, Problem, Values } from './problem.js';
import { type Term, variablesOf } from './term.js';
import type { Words } from './words.js';

type Nested = Term | undefined | readonly Nested[];

interface Kind<C> {
  /** The fields that hold its terms, alone or in lists. */
  terms: readonly (keyof C)[];
  /** Why the values break it, if they do. */
  failure(constraint: C, values: Values, labels: Labels): string | undefined;
  words(constraint: C, say: Words): string;
  /** For a kind that one condition says in full, at no greater size. */
  condition?(constraint: C): Term;
}

const NVALUE: Kind<OfKind<'nvalue'>> = {
  terms: ['vars', 'count'],
  failure: failure.nvalue,
  words: (c, say) => say.nvalue(c),
};

const KINDS: { [Type in Constraint['type']]: Kind<OfKind<Type>> } = {
  nvalue: NVALUE,
  atMostNValue: NVALUE,
  atLeastNValue: NVALUE,
  weightedNValue: {
    terms: ['vars', 'count'],
    failure: failure.weightedNValue,
    words: (c, say) => say.weightedNValue(c),
    condition: weightedCondition,
  },
  expression: {
    terms: ['term'],
    failure: failure.expression,
    words: ({ term }, say) => say.term(term),
    condition: ({ term }) => term,
  },
  equation: {
    terms: ['result', 'term'],
    failure: (c, values) => failure.expression({ term: equationCondition(c) }, values),
    words: (c, say) => say.term(equationCondition(c)),
    condition: equationCondition,
  },
  linear: {
    terms: ['vars', 'right', 'truth'],
    failure: failure.linear,
    words: (c, say) => say.term(linearCondition(c)),
    condition: linearCondition,
  },
  element: {
    terms: ['index', 'items', 'result', 'truth'],
    failure: failure.element,
    words: (c, say) => say.element(c),
    condition: elementCondition,
  },
  cardinality: {
    terms: ['takers', 'counts'],
    failure: failure.cardinality,
    words: (c, say) => say.cardinality(c),
    condition: cardinalityCondition,
  },
  allDifferent: { terms: ['vars'], failure: failure.allDifferent, words: (c, say) => say.allDifferent(c) },
  notAllEqual: {
    terms: ['vars'],
    failure: failure.notAllEqual,
    words: ({ vars }, say) => `${say.terms(vars)} are not all equal`,
  },
  table: { terms: ['vars'], failure: failure.table, words: (c, say) => say.table(c) },
  binPacking: { terms: ['vars'], failure: failure.binPacking, words: (c, say) => say.binPacking(c) },
  automaton: {
    terms: ['vars'],
    failure: failure.automaton,
    words: ({ vars }, say) => `${say.terms(vars)} spell a word that its transitions accept`,
  },
  circuit: {
    terms: ['vars'],
    failure: failure.circuit,
    words: ({ vars }, say) => `${say.terms(vars)} are the successors in one circuit`,
  },
  noOverlap: {
    terms: ['starts', 'durations', 'on'],
    failure: failure.noOverlap,
    words: (c, say) => say.noOverlap(c),
  },
  cumulative: {
    terms: ['starts', 'durations', 'demands', 'capacity'],
    failure: failure.cumulative,
    words: (c, say) => `the demands of the tasks (${say.tasks(c)}) never pass ${say.term(c.capacity)}`,
  },
  boxes: {
    terms: ['origins', 'lengths'],
    failure: failure.boxes,
    words: (c, say) => say.boxes(c),
  },
  profile: {
    terms: ['starts', 'durations', 'demands', 'operands'],
    failure: failure.profile,
    words: (c, say) => say.profile(c),
  },
  clauses: { terms: [], failure: failure.clauses, words: () => 'the clauses' },
};

const kindOf = ({ type }: Constraint): Kind<Constraint> => KINDS[type] as Kind<Constraint>;
const fieldOf = (constraint: Constraint, key: string): Nested => (constraint as unknown as Record<string, Nested>)[key];

/** In the order of its fields. Clauses have none. */
export function termsOf(constraint: Constraint): Term[] {
  const terms: Term[] = [];
  const gather = (item: Nested): void => {
    if (Array.isArray(item)) item.forEach(gather);
    else if (item !== undefined) terms.push(item as Term);
  };
  for (const key of kindOf(constraint).terms) gather(fieldOf(constraint, key));
  return terms;
}

export function scopeOf(constraint: Constraint): Set<number> {
  const scope = new Set<number>();
  if (constraint.type === 'clauses') for (const literal of constraint.literals) scope.add(Math.abs(literal) - 1);
  for (const term of termsOf(constraint)) variablesOf(term, scope);
  return scope;
}

/** The constraint itself, if no term changes. The variables of a `binPacking` must stay variables. */
export function mapTerms(constraint: Constraint, change: (term: Term) => Term): Constraint {
  const mapped = (item: Nested): Nested => {
    if (!Array.isArray(item)) return item === undefined ? item : change(item as Term);
    const items = item.map(mapped);
    return items.every((each, i) => each === item[i]) ? item : items;
  };
  let result = constraint;
  for (const key of kindOf(constraint).terms) {
    const item = mapped(fieldOf(constraint, key));
    if (item !== fieldOf(constraint, key)) result = { ...result, [key]: item };
  }
  return result;
}

/** The problem with `change` applied to the terms of its constraints, objectives and search. */
export function mapProblem(problem: Problem, change: (term: Term) => Term): Problem {
  const { constraints, objective, tieBreaks, search } = problem;
  const aim = (goal: Objective): Objective => {
    const term = change(goal.term);
    return term === goal.term ? goal : { ...goal, term };
  };
  return {
    ...problem,
    constraints: constraints.map((constraint) => mapTerms(constraint, change)),
    objective: objective && aim(objective),
    ...(tieBreaks && { tieBreaks: tieBreaks.map(aim) }),
    ...(search && { search: search.map((phase) => ({ ...phase, vars: phase.vars.map(change) })) }),
  };
}

export function failureOf(constraint: Constraint, values: Values, labels?: Labels): string | undefined {
  return kindOf(constraint).failure(constraint, values, labels);
}

export function wordsFor(constraint: Constraint, say: Words): string {
  return kindOf(constraint).words(constraint, say);
}

/** The one condition that says the same, for the kinds that have one. */
export function conditionOf(constraint: Constraint): Term | undefined {
  return kindOf(constraint).condition?.(constraint);
}

/** An `expression` with the same meaning and origin, or else the constraint itself. */
export function asExpression(constraint: Constraint): Constraint {
  const term = constraint.type === 'expression' ? undefined : conditionOf(constraint);
  if (term === undefined) return constraint;
  const { type, place, kind = type, name, defines } = constraint;
  return { type: 'expression', term, place, kind, name, defines };
}

/** The constraint as a linear comparison, if it is one. Its parts need not be variables: see `isOverVariables`. */
export function linearOf(constraint: Constraint): Comparison | undefined {
  const term = conditionOf(constraint);
  return term === undefined ? undefined : comparisonOf(term);
}
