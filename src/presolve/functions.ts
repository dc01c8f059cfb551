/**
 * A variable that is a function of one other becomes a `lookup` of it. That holds where a table of supports has one row
 * for each value of some column, or an equation sets the variable to a term over one other, and the variable is
 * otherwise only added and multiplied. The other keeps the values for which the function lands in the domain.
 */
import { parameters } from '../base/parameters.js';
import { inDomain, membersOf } from '../model/domain.js';
import { evaluateAt } from '../model/evaluate.js';
import { isLabel } from '../model/labels.js';
import type { Constraint, Problem, Table } from '../model/problem.js';
import { isCall, type Term } from '../model/term.js';
import type { Definition } from './substitution.js';
import { soleVariable } from './sums.js';
import type { Usage } from './uses.js';

const lookup = (x: number, table: ReadonlyMap<number, number>): Term => ({ op: 'lookup', args: [x], table });

function fromTable(source: Constraint & Table, { domains }: Problem, { uses }: Usage): Definition | undefined {
  const vars = source.vars as readonly number[];
  const isOutput = (x: number): boolean => uses.has(x) && !isLabel(domains[x].max);
  if (!source.allowed || vars.length < 2 || source.vars.some((x) => typeof x !== 'number')) return undefined;
  const inputs = vars.filter((x) => !isOutput(x));
  if (inputs.length > 1 || new Set(vars).size < vars.length) return undefined;
  if (source.tuples.some((tuple) => tuple.includes('*'))) return undefined;
  const rows = (source.tuples as number[][]).filter((row) =>
    row.every((value, i) => inDomain(domains[vars[i]], value)),
  );
  for (const x of inputs.length > 0 ? inputs : vars) {
    const column = vars.indexOf(x);
    const values = new Set(rows.map((row) => row[column]));
    if (values.size < rows.length) continue;
    const terms = new Map(vars.map((y, i) => [y, lookup(x, new Map(rows.map((row) => [row[column], row[i]])))]));
    terms.delete(x);
    return { terms, sources: [source], rest: [], key: { x, values } };
  }
  return undefined;
}

function fromEquation(
  source: Constraint,
  y: Term,
  term: Term,
  { domains }: Problem,
  { uses }: Usage,
): Definition | undefined {
  if (typeof y !== 'number' || uses.get(y)?.holders.length !== 0 || isLabel(domains[y].max)) return undefined;
  const x = isCall(term) ? soleVariable(term) : -1;
  if (x < 0 || domains[x].size > parameters.presolve.lookupEntries) return undefined;
  const table = new Map<number, number>();
  for (const value of membersOf(domains[x])) {
    const entry = evaluateAt(term, x, value);
    if (inDomain(domains[y], entry)) table.set(value, entry);
  }
  return { terms: new Map([[y, lookup(x, table)]]), sources: [source], rest: [], key: { x, values: table } };
}

export function* functions(problem: Problem, usage: Usage): Iterable<Definition> {
  for (const source of problem.constraints) {
    let found = source.type === 'table' ? fromTable(source, problem, usage) : undefined;
    if (source.type === 'expression' && usage.comparisons.get(source)?.op === 'eq' && isCall(source.term)) {
      const [a, b] = source.term.args;
      found = fromEquation(source, a, b, problem, usage) ?? fromEquation(source, b, a, problem, usage);
    }
    if (found) yield found;
  }
}
