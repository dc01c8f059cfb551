/**
 * Bounds propagation on linear comparisons (Harvey and Schimpf, 2002), to a fixpoint or a limit on the work. A part that
 * is not a variable is bounded by interval arithmetic, and passes its own bounds on to its operands.
 */
import { floorDivide } from '../base/arithmetic.js';
import { LIMITS } from '../base/limits.js';
import { parameters } from '../base/parameters.js';
import { type Domain, intersection, intervalOf, type Span } from '../model/domain.js';
import { magnitudeOf, spanOf, valuesOf } from '../model/intervals.js';
import { linearOf, scopeOf } from '../model/kinds.js';
import { isOverVariables, type LinearForm } from '../model/linear-form.js';
import type { Constraint, Problem } from '../model/problem.js';
import { type Call, isCall, type Term } from '../model/term.js';
import { shared, type Step } from './step.js';

/** Rows whose parts can add up to more are left alone, so that doubles are exact. */
const LARGEST = 2 ** 52;

/** `constant` plus the weighted parts is at most 0, or exactly 0. */
export interface Row {
  source: Constraint;
  parts: Term[];
  weights: number[];
  constant: number;
  exact: boolean;
}

export function rowsOf(constraints: readonly Constraint[], wanted: (form: LinearForm) => boolean = () => true): Row[] {
  return constraints.flatMap((source) => {
    const form = linearOf(source);
    if (!form || form.op === 'ne' || !wanted(form)) return [];
    const [parts, weights] = [[...form.weights.keys()], Array.from(form.weights.values(), Number)];
    return { source, parts, weights, constant: Number(form.constant), exact: form.op === 'eq' };
  });
}

/** Domains as they narrow. Their ends may be infinite. */
export class Narrowing {
  readonly domains: Domain[];
  /** What first left a variable with no value. Its domain stays as it was. */
  contradiction?: Constraint;

  constructor(domains: readonly Domain[]) {
    this.domains = [...domains];
  }

  /** Returns whether the variable lost a value. */
  restrict(x: number, allowed: Domain, cause: Constraint): boolean {
    const before = this.domains[x];
    const after = intersection(before, allowed);
    if (after.size === 0) this.contradiction ??= cause;
    else this.domains[x] = after;
    return this.domains[x] !== before;
  }

  /**
   * By part, the most that it may be times `sign` and its weight, if the row times `sign` is at most 0; and last, the
   * same for a part that is 0. Infinite where nothing follows, or the sums might not be exact.
   */
  #rooms({ parts, weights, constant }: Row, sign: number): number[] {
    const lows = parts.map((part, i) => {
      const { min, max } = valuesOf(part, this.domains);
      return sign * weights[i] * (sign * weights[i] > 0 ? min : max) || 0;
    });
    const finite = lows.filter(Number.isFinite);
    const size = [...finite, ...weights].reduce((total, amount) => total + Math.abs(amount), Math.abs(constant));
    const open = size <= LARGEST ? lows.length - finite.length : Infinity;
    const slack = finite.reduce((rest, low) => rest - low, -sign * constant);
    return [...lows, 0].map((low) => (open > Number(low === -Infinity) ? Infinity : open > 0 ? slack : slack + low));
  }

  isEntailed(row: Row): boolean {
    const staysWithin = (sign: number): boolean => this.#rooms(row, -sign).at(-1)! <= 0;
    return staysWithin(1) && (!row.exact || staysWithin(-1));
  }

  /** Only the variables that `mayNarrow` lose values. */
  propagate(rows: readonly Row[], mayNarrow: (x: number) => boolean = () => true): void {
    const watchers = this.domains.map((_, x): Row[] | undefined => (mayNarrow(x) ? [] : undefined));
    for (const row of rows) for (const x of scopeOf(row.source)) watchers[x]?.push(row);
    let work = parameters.presolve.boundVisits * rows.reduce((total, { parts }) => total + parts.length, 0);
    const waiting = new Set(rows);
    const narrow = (term: Term, low: number, high: number, row: Row): void => {
      if (isCall(term))
        for (const [operand, from, to] of this.#operandsWithin(term, low, high)) narrow(operand, from, to, row);
      if (typeof term !== 'number' || !watchers[term]) return;
      const allowed = intervalOf(
        Math.abs(low) > LIMITS.magnitude ? -Infinity : low,
        Math.abs(high) > LIMITS.magnitude ? Infinity : high,
      );
      if (!this.restrict(term, allowed, row.source)) return;
      work -= watchers[term].length;
      for (const other of watchers[term]) waiting.add(other);
    };
    for (const row of waiting) {
      if (work < 0 || this.contradiction) return;
      waiting.delete(row);
      work -= row.parts.length;
      const [above, below] = [this.#rooms(row, 1), row.exact ? this.#rooms(row, -1) : undefined];
      if (above.at(-1)! < 0 || (below && below.at(-1)! < 0)) this.contradiction = row.source;
      row.weights.forEach((weight, i) => {
        if (weight === 0) return;
        const [up, down] = [above[i], below?.[i] ?? Infinity].map((room) => floorDivide(room, Math.abs(weight)));
        narrow(row.parts[i], 0 - (weight > 0 ? down : up), (weight > 0 ? up : down) + 0, row);
      });
    }
  }

  /** What follows for a function's operands, if its value is from `low` to `high`. */
  #operandsWithin(term: Call, low: number, high: number): [operand: Term, low: number, high: number][] {
    const { op, args } = term;
    const within = (operands: readonly Term[], size: number): [Term, number, number][] =>
      operands.map((operand) => [operand, 0 - size, size]);
    const operand = (i: number): Span => spanOf(args[i], (x) => this.domains[x]);
    const isNonZero = ([from, to]: Span): boolean => from > 0 || to < 0;
    const size = magnitudeOf([low, high]);
    if (op === 'max' || op === 'min')
      return args.map((arg) => (op === 'max' ? [arg, -Infinity, high] : [arg, low, Infinity]));
    if (op === 'abs' || op === 'sqr')
      return within(args, op === 'abs' ? high : Math.ceil(Math.sqrt(Math.max(high, 0))));
    if (op === 'div') return within([args[0]], (size + 1) * (magnitudeOf(operand(1)) || 1));
    if (op === 'pow') return within(operand(1)[0] > 0 ? [args[0]] : [], size);
    if (op !== 'mul' || args.length !== 2) return [];
    return within(
      args.filter((_, i) => isNonZero([low, high]) || isNonZero(operand(1 - i))),
      size,
    );
  }
}

/** Rows over plain variables that can then no longer fail go. A contradiction changes nothing: the solver finds it. */
export function bounds(problem: Problem): Step | undefined {
  const rows = rowsOf(problem.constraints, isOverVariables);
  if (rows.length === 0) return undefined;
  const state = new Narrowing(problem.domains);
  state.propagate(rows);
  if (state.contradiction) return undefined;
  const met = new Set(rows.filter((row) => state.isEntailed(row)).map(({ source }) => source));
  const constraints = problem.constraints.filter((constraint) => !met.has(constraint));
  return { problem: { ...problem, constraints, domains: shared(state.domains, problem.domains) } };
}
