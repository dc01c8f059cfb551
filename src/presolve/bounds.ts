/**
 * Linear comparisons of plain variables narrow the ends of domains, to a fixpoint or a limit on the work, and those that
 * can then no longer fail go. If a domain would be empty, nothing changes, and the solver finds the contradiction.
 */
import { type Domain, domainFrom, membersOf } from '../model/domain.js';
import type { Constraint, Problem } from '../model/problem.js';
import { isCall, isConstant, type Term } from '../model/term.js';
import { shared, type Step } from './step.js';
import { comparisonOf } from './sums.js';

/** Visits to each part of each row, on average. Lags in any order settle in far fewer; a cycle might take one a value. */
const VISITS = 50;
/** Rows whose parts can add up to more are left alone, so that doubles are exact. */
const LARGEST = 2 ** 51;

/** `constant` plus the weighted variables is at most 0. */
interface Row {
  source: Constraint;
  vars: number[];
  weights: number[];
  constant: number;
}

function isLinear(term: Term): boolean {
  if (!isCall(term)) return true;
  if (term.op === 'mul') return term.args.length === 2 && term.args.some(isConstant) && term.args.every(isLinear);
  return (term.op === 'add' || term.op === 'sub' || term.op === 'neg') && term.args.every(isLinear);
}

function rowsOf(source: Constraint, domains: readonly Domain[]): Row[] {
  if (source.type !== 'expression' || !isCall(source.term) || source.term.op === 'ne') return [];
  const form = source.term.args.every(isLinear) && comparisonOf(source.term, domains);
  if (!form) return [];
  const vars = [...form.weights.keys()] as number[];
  const weights = [...form.weights.values()].map(Number);
  const constant = Number(form.constant);
  const sizes = vars.map((x, i) => Math.abs(weights[i]) * Math.max(-domains[x].min, domains[x].max, 1));
  if (sizes.reduce((a, b) => a + b, Math.abs(constant)) > LARGEST) return [];
  const row = { source, vars, weights, constant };
  return form.exact ? [row, { ...row, weights: weights.map((weight) => -weight), constant: -constant }] : [row];
}

export function bounds(problem: Problem): Step | undefined {
  const { domains } = problem;
  const rows: Row[] = [];
  for (const constraint of problem.constraints) rows.push(...rowsOf(constraint, domains));
  if (rows.length === 0) return undefined;
  const rowsWith = domains.map((): Row[] => []);
  for (const row of rows) for (const x of row.vars) rowsWith[x].push(row);
  // By variable, the places of its least and greatest values left.
  const first = new Int32Array(domains.length);
  const last = Int32Array.from(domains, ({ size }) => size - 1);
  const extreme = ({ vars, weights, constant }: Row, positive: Int32Array, negative: Int32Array): number =>
    vars.reduce(
      (sum, x, i) => sum + weights[i] * membersOf(domains[x])[(weights[i] > 0 ? positive : negative)[x]],
      constant,
    );

  let work = VISITS * rows.reduce((total, { vars }) => total + vars.length, 0);
  const waiting = new Set(rows);
  for (const row of waiting) {
    if (work < 0) break;
    waiting.delete(row);
    const slack = -extreme(row, first, last);
    if (slack < 0) return undefined;
    work -= row.vars.length;
    row.vars.forEach((x, i) => {
      const weight = row.weights[i];
      const width = last[x] - first[x];
      while (Math.abs(weight) * (membersOf(domains[x])[last[x]] - membersOf(domains[x])[first[x]]) > slack) {
        if (weight > 0) last[x]--;
        else first[x]++;
      }
      if (last[x] - first[x] === width) return;
      work -= rowsWith[x].length;
      for (const other of rowsWith[x]) if (other !== row) waiting.add(other);
    });
  }

  const met = new Set(rows.map(({ source }) => source));
  for (const row of rows) if (extreme(row, last, first) > 0) met.delete(row.source);
  const left = domains.map((domain, x) =>
    last[x] - first[x] + 1 === domain.size ? domain : domainFrom(membersOf(domain).slice(first[x], last[x] + 1)),
  );
  const constraints = problem.constraints.filter((constraint) => !met.has(constraint));
  return { problem: { ...problem, constraints, domains: shared(domains, left) } };
}
