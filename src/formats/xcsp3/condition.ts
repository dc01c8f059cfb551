/** `(le,3)`, `(in,1..4)`, `(notin,{1,3})`: what a sum, a count or a load must meet. */
import { quote } from '../../base/errors.js';
import { parseSpan, type Span } from '../../model/domain.js';
import type { Profile } from '../../model/problem.js';
import { call, constant, type Term } from '../../model/term.js';
import { bad } from './variables.js';

export type Comparison = 'lt' | 'le' | 'ge' | 'gt' | 'eq' | 'ne';

export interface Condition {
  /** Absent for `in` and `notin`. */
  comparison?: { op: Comparison; operand: Term };
  /** The same as data. */
  test: Pick<Profile, 'op' | 'operands' | 'negated'>;
  on(subject: Term): Term;
}

export function comparedWith(op: Comparison, operand: Term): Condition {
  return {
    comparison: { op, operand },
    test: { op, operands: [operand] },
    on: (subject) => call(op, [subject, operand]),
  };
}

/** Whether whatever is smaller than a value that meets it meets it too. */
export function isCeiling({ comparison }: Condition): boolean {
  return comparison?.op === 'le' || comparison?.op === 'lt';
}

export function inSpans(subject: Term, spans: readonly Span[]): Term {
  const singles: Term[] = spans.filter(([from, to]) => from === to).map(([value]) => constant(value));
  const ranges: Term[] = spans
    .filter(([from, to]) => from < to)
    .map(([from, to]) => call('and', [call('ge', [subject, constant(from)]), call('le', [subject, constant(to)])]));
  return singles.length === 0 && ranges.length === 1
    ? ranges[0]
    : call('or', [call('in', [subject, ...singles]), ...ranges]);
}

export function parseCondition(text: string, term: (text: string) => Term, list: (text: string) => Term[]): Condition {
  const [, op, written] =
    /^\(\s*(lt|le|ge|gt|eq|ne|in|notin)\s*,([^]*)\)$/.exec(text.trim()) ??
    bad(`expected a condition such as (le,3), found ${quote(text.trim())}`);
  if (op !== 'in' && op !== 'notin') return comparedWith(op as Comparison, term(written));
  const set = /^(?:\{([^]*)\}|set\(([^]*)\))$/.exec(written.trim());
  const members = list((set?.[1] ?? set?.[2] ?? '').replaceAll(',', ' '));
  const span = set ? undefined : (parseSpan(written) ?? bad(`expected a range or a set, found ${quote(written)}`));
  const inside = (subject: Term): Term => (span ? inSpans(subject, [span]) : call('in', [subject, ...members]));
  const test = {
    op: span ? 'between' : 'in',
    operands: span?.map(constant) ?? members,
    negated: op === 'notin',
  } as const;
  return { test, on: (subject) => (op === 'in' ? inside(subject) : call('not', [inside(subject)])) };
}
