/** Reads a sum as one table a variable, plus at most one number of distinct values, however it was written. */
import { rank } from '../../../encodings/sorted.js';
import { areListable, isWide, membersOf } from '../../model/domain.js';
import { evaluateAt } from '../../model/evaluate.js';
import type { LinearForm } from '../../model/linear-form.js';
import type { Problem } from '../../model/problem.js';
import { isCall, isConstant, type Term, variablesOf } from '../../model/term.js';

/** A number of distinct values, each counting for its weight. */
export interface Weighted {
  /** No variable twice. */
  vars: readonly number[];
  /** Never negative. */
  weightOf(value: number): number;
}

export interface Separable {
  /** The sum's least conceivable value: every table's least entry is 0. */
  constant: number;
  /** By variable: the entries that are not 0, by place in its domain. */
  tables: Map<number, Map<number, number>>;
  weighted?: Weighted;
}

/** Undefined unless the sum has that form, is defined everywhere, and is over domains that can be listed. */
export function separable({ domains }: Problem, form: LinearForm): Separable | undefined {
  const scope = new Set<number>();
  for (const part of form.weights.keys()) variablesOf(part, scope);
  if (!areListable(Array.from(scope, (x) => domains[x]))) return undefined;
  const sums = new Map<number, Map<number, bigint>>();
  let constant = form.constant;
  let weighted: Weighted | undefined;
  for (const [part, factor] of form.weights) {
    if (isCall(part) && part.op === 'nvalues') {
      if (weighted || factor < 0 || part.args.some((arg) => typeof arg !== 'number')) return undefined;
      const except = new Set(part.except);
      const weightOf = (value: number): number =>
        except.has(value) ? 0 : Number(factor) * (part.table ? (part.table.get(value) ?? 0) : 1);
      weighted = { vars: [...new Set(part.args as number[])], weightOf };
      continue;
    }
    const [x, other] = variablesOf(part);
    if (x === undefined || other !== undefined) return undefined;
    if (isWide(domains[x]) && !(isCall(part) && (part.table || part.op === 'eq'))) return undefined;
    const entries = tabulate(part, x, membersOf(domains[x]));
    if (!entries) return undefined;
    if (!sums.has(x)) sums.set(x, new Map());
    const sum = sums.get(x)!;
    for (const [place, entry] of entries) sum.set(place, (sum.get(place) ?? 0n) + factor * BigInt(entry));
  }
  const tables = new Map<number, Map<number, number>>();
  for (const [x, sum] of sums) {
    let least = sum.size < domains[x].size ? 0n : sum.values().next().value!;
    for (const entry of sum.values()) if (entry < least) least = entry;
    constant += least;
    const table = new Map<number, number>();
    for (const place of least === 0n ? sum.keys() : membersOf(domains[x]).keys()) {
      const entry = (sum.get(place) ?? 0n) - least;
      if (entry > 0n) table.set(place, Number(entry));
    }
    if (table.size > 0) tables.set(x, table);
  }
  return { constant: Number(constant), tables, weighted };
}

/** The term's value by place in the domain of its one variable. Entries of 0 may be left out. */
function tabulate(term: Term, x: number, domain: readonly number[]): [number, number][] | undefined {
  const compared = isCall(term) && term.op === 'eq' && term.args.length === 2 && term.args.includes(x);
  const target = compared ? term.args.find(isConstant) : undefined;
  if (target) {
    const place = rank(domain, target.value);
    return domain[place] === target.value ? [[place, 1]] : [];
  }
  const entries = domain.map((value, place): [number, number] => [place, evaluateAt(term, x, value)]);
  return entries.some(([, entry]) => Number.isNaN(entry)) ? undefined : entries;
}
