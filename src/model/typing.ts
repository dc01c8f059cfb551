/** Refuses terms that have no meaning here: arithmetic on strings, logic on integers, numbers too large to be exact. */
import { NValueError, quote } from '../base/errors.js';
import { membersOf } from './domain.js';
import { isLabel } from './labels.js';
import type { Problem } from './problem.js';
import { type Call, isCall, LOGICAL, type Operator, type Term } from './term.js';

type Range = readonly [low: number, high: number];
type Variables = Pick<Problem, 'names' | 'domains'>;

/** Sums and differences of two such values are still exact, and stay below the codes of strings. */
const LARGEST = 10 ** 15;
const ON_ANY_VALUE: ReadonlySet<Operator> = new Set(['eq', 'ne', 'in', 'nvalues', 'lookup']);

const sizeOf = ([low, high]: Range): number => Math.max(-low, high);

/** Sums are added up from the left. Products need no such care: only a factor of 0 shrinks one, and that is exact. */
function largestPartialSum(ranges: readonly Range[]): number {
  let total: Range = [0, 0];
  let largest = 0;
  for (const [low, high] of ranges) {
    total = [total[0] + low, total[1] + high];
    largest = Math.max(largest, sizeOf(total));
  }
  return largest;
}

function subject(term: Term, { names }: Variables): string {
  return typeof term === 'number'
    ? quote(names[term])
    : isCall(term)
      ? `${term.op}(...)`
      : isLabel(term.value)
        ? 'a quoted value'
        : String(term.value);
}

/** A range that holds every value of the term, which may be a string. */
export function rangeOf(term: Term, variables: Variables): Range {
  if (typeof term === 'number') return [variables.domains[term].min, variables.domains[term].max];
  if (!isCall(term)) return [term.value, term.value];
  const ranges = term.args.map((arg, i) => {
    if (LOGICAL.has(term.op) || (term.op === 'if' && i === 0)) return checkCondition(arg, variables);
    return ON_ANY_VALUE.has(term.op) ? rangeOf(arg, variables) : checkNumber(arg, variables);
  });
  const range = term.table ? tableRange(term, variables) : combined(term, ranges);
  const size = term.op === 'add' ? largestPartialSum(ranges) : sizeOf(range);
  if (!(size <= LARGEST))
    throw new NValueError('limit', `${subject(term, variables)} may pass ±10^15, the limit for integers`);
  return range;
}

export function checkNumber(term: Term, variables: Variables): Range {
  const range = rangeOf(term, variables);
  if (!isLabel(range[1])) return range;
  throw new NValueError(
    'input',
    `${subject(term, variables)} has string values, and arithmetic or ordering on strings is refused`,
  );
}

export function checkCondition(term: Term, variables: Variables): Range {
  const range = checkNumber(term, variables);
  if (range[0] >= 0 && range[1] <= 1) return range;
  throw new NValueError(
    'input',
    `expected a condition, but ${subject(term, variables)} can have values other than 0 and 1`,
  );
}

function tableRange({ op, args: [x], table }: Call, { domains }: Variables): Range {
  if (op === 'nvalues') return [0, [...table!.values()].reduce((total, weight) => total + weight, 0)];
  const amounts =
    typeof x === 'number' ? membersOf(domains[x]).map((value) => table!.get(value) ?? 0) : [0, ...table!.values()];
  return [amounts.reduce((p, q) => Math.min(p, q)), amounts.reduce((p, q) => Math.max(p, q))];
}

function combined({ op, args }: Call, ranges: readonly Range[]): Range {
  const [a, b] = ranges;
  const hull = (parts: readonly Range[]): Range => parts.reduce((p, q) => [Math.min(p[0], q[0]), Math.max(p[1], q[1])]);
  const product = (p: Range, q: Range): Range => {
    const corners = [p[0] * q[0], p[0] * q[1], p[1] * q[0], p[1] * q[1]];
    return [Math.min(...corners), Math.max(...corners)];
  };
  switch (op) {
    case 'neg':
      return [-a[1], -a[0]];
    case 'abs':
      return [0, sizeOf(a)];
    case 'sqr':
      return [0, sizeOf(a) ** 2];
    case 'add':
      return ranges.reduce((p, q) => [p[0] + q[0], p[1] + q[1]]);
    case 'sub':
      return [a[0] - b[1], a[1] - b[0]];
    case 'dist':
      return [0, Math.max(a[1] - b[0], b[1] - a[0])];
    case 'mul':
      return ranges.reduce(product);
    case 'div':
      return [a[0] >= 0 && b[0] >= 0 ? 0 : -sizeOf(a), sizeOf(a)];
    case 'mod': {
      const most = Math.min(sizeOf(a), Math.max(sizeOf(b) - 1, 0));
      return [a[0] >= 0 ? 0 : -most, most];
    }
    case 'pow': {
      const most = Math.max(sizeOf(a), 1) ** Math.max(b[1], 0);
      return [a[0] >= 0 ? 0 : -most, most];
    }
    case 'min':
    case 'max':
      return ranges.reduce((p, q) => [Math[op](p[0], q[0]), Math[op](p[1], q[1])]);
    case 'if':
    case 'element':
      return hull(ranges.slice(1));
    case 'nvalues':
      return [0, args.length];
    default:
      return [0, 1];
  }
}
