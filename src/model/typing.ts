/** Refuses terms that have no meaning here: arithmetic on strings, logic on integers, numbers too large to be exact. */
import { NValueError, quote } from '../base/errors.js';
import type { Span } from './domain.js';
import { magnitudeOf, spanOfCall } from './intervals.js';
import { isLabel } from './labels.js';
import type { Constraint, Problem } from './problem.js';
import { call, isCall, LOGICAL, type Operator, type Term, weightedSum } from './term.js';

type Variables = Pick<Problem, 'names' | 'domains'>;

const ON_ANY_VALUE: ReadonlySet<Operator> = new Set(['eq', 'ne', 'in', 'nvalues', 'lookup']);

function subject(term: Term, { names }: Variables): string {
  return typeof term === 'number'
    ? quote(names[term])
    : isCall(term)
      ? `${term.op}(...)`
      : isLabel(term.value)
        ? 'a quoted value'
        : String(term.value);
}

/**
 * A range that holds every value of the term, which may be a string. Every step of it stays within ±10^15, so sums and
 * differences of two terms are still exact, and stay below the codes of strings.
 */
export function rangeOf(term: Term, variables: Variables): Span {
  if (typeof term === 'number') return [variables.domains[term].min, variables.domains[term].max];
  if (!isCall(term)) return [term.value, term.value];
  const ranges = term.args.map((arg, i) => {
    if (LOGICAL.has(term.op) || (term.op === 'if' && i === 0)) return checkCondition(arg, variables);
    return ON_ANY_VALUE.has(term.op) ? rangeOf(arg, variables) : checkNumber(arg, variables);
  });
  const range = spanOfCall(
    term,
    () => ranges,
    (x) => variables.domains[x],
  );
  if (magnitudeOf(range) === Infinity)
    throw new NValueError('limit', `${subject(term, variables)} may pass ±10^15, the limit for integers`);
  return range;
}

export function checkNumber(term: Term, variables: Variables): Span {
  const range = rangeOf(term, variables);
  if (!isLabel(range[1])) return range;
  throw new NValueError(
    'input',
    `${subject(term, variables)} has string values, and arithmetic or ordering on strings is refused`,
  );
}

export function checkCondition(term: Term, variables: Variables): Span {
  const range = checkNumber(term, variables);
  if (range[0] >= 0 && range[1] <= 1) return range;
  throw new NValueError(
    'input',
    `expected a condition, but ${subject(term, variables)} can have values other than 0 and 1`,
  );
}

/** The ends of a constraint's tasks, and their total demand, are numbers too. */
export function checkTasks<C extends Constraint>(constraint: C, variables: Variables): C {
  const tasks: Constraint = constraint;
  const [starts, lengths] =
    tasks.type === 'boxes'
      ? [tasks.origins.flat(), tasks.lengths.flat()]
      : 'starts' in tasks
        ? [tasks.starts, tasks.durations]
        : [[], []];
  starts.forEach((start, i) => checkNumber(call('add', [start, lengths[i]]), variables));
  if ('demands' in tasks) checkNumber(weightedSum(tasks.demands.map((demand) => call('abs', [demand]))), variables);
  return constraint;
}
