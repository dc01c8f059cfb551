/**
 * A 0/1 covering model becomes one variable a row, whose values are the row's columns, and a weighted `nvalues`. That
 * holds where every constraint asks for k of its columns, but for one budget at most, and no column has a negative cost:
 * then no column is worth taking unless some row relies on it.
 */
import { grouped } from '../base/errors.js';
import { type Domain, domainFrom, intervalOf } from '../model/domain.js';
import { linearForm, type LinearForm } from '../model/linear-form.js';
import { type Constraint, holding, type Problem, range } from '../model/problem.js';
import { call, constant, isCall, isTotal, type Term } from '../model/term.js';
import type { Step } from './step.js';
import { rowOf, flagIn, isBinary, isExact } from './sums.js';

/** A row that asks for k columns becomes k variables that may be permuted, which only pays for a small k. */
const MOST_DEMAND = 4n;

interface Columns {
  constant: bigint;
  weights: Map<number, bigint>;
}

/** The sum over 0/1 variables, with those that are fixed in its constant. */
function columnsOf(form: LinearForm, domains: readonly Domain[]): Columns | undefined {
  const columns: Columns = { constant: form.constant, weights: new Map() };
  for (const [part, weight] of form.weights) {
    const x = flagIn(part, domains);
    if (x === undefined) return undefined;
    if (isBinary(domains[x])) columns.weights.set(x, (columns.weights.get(x) ?? 0n) + weight);
    else columns.constant += weight * BigInt(domains[x].min);
  }
  return columns;
}

/** The constraint as a sum of columns that is at most 0. */
function columnRow(constraint: Constraint, domains: readonly Domain[]): Columns | undefined {
  if (constraint.type !== 'expression' || !isCall(constraint.term) || !isTotal(constraint.term)) return undefined;
  const { op, args } = constraint.term;
  const form = rowOf(op === 'or' ? call('ge', [call('add', args), constant(1)]) : constraint.term, domains);
  return form?.op === 'le' ? columnsOf(form, domains) : undefined;
}

const isCost = ({ weights }: Columns): boolean => [...weights.values()].every((weight) => weight >= 0n);

/** How many of its columns the row asks for, if any of them will do. */
function demandOf({ constant: need, weights }: Columns): bigint | undefined {
  const gains = [...weights.values()].map((weight) => -weight);
  if (gains.some((gain) => gain <= 0n)) return undefined;
  if (need <= 0n) return 0n;
  if (gains.every((gain) => gain >= need)) return 1n;
  return gains.every((gain) => gain === gains[0]) ? (need + gains[0] - 1n) / gains[0] : undefined;
}

export function covering(given: Problem): Step | undefined {
  const { objective } = given;
  if (given.constraints.some(({ type }) => type !== 'expression')) return undefined;
  const cost = objective && columnsOf(linearForm(objective.term), given.domains);
  if (objective && !(objective.sense === 'minimize' && cost && isCost(cost) && isTotal(objective.term)))
    return undefined;
  const rows: Domain[] = [];
  const constraints: Constraint[] = [];
  const first = given.domains.length;
  let budget: Columns | undefined;
  for (const constraint of given.constraints) {
    const row = columnRow(constraint, given.domains);
    if (!row) return undefined;
    const demand = demandOf(row);
    if (demand === undefined && !budget && isCost(row)) {
      budget = row;
      continue;
    }
    if (demand === undefined || demand > MOST_DEMAND || demand > row.weights.size) return undefined;
    const vars = range(first + rows.length, first + rows.length + Number(demand) - 1);
    const columns = domainFrom([...row.weights.keys()].sort((a, b) => a - b));
    rows.push(...vars.map(() => columns));
    if (vars.length > 1) constraints.push({ type: 'allDifferent', vars });
  }
  if (rows.length === 0 || !(cost ?? budget)) return undefined;

  const args = range(first, first + rows.length - 1);
  const used = ({ weights }: Columns): Term => ({
    op: 'nvalues',
    args,
    table: new Map([...weights].map(([x, weight]) => [x, Number(weight)])),
  });
  const limit = budget && call('le', [used(budget), constant(Number(-budget.constant))]);
  const term = cost && call('add', [used(cost), constant(Number(cost.constant))]);
  const problem: Problem = {
    ...given,
    names: [...given.names, ...rows.map((_, i) => `row ${i + 1}`)],
    domains: [...given.domains.map((domain) => intervalOf(domain.min, domain.min)), ...rows],
    constraints: limit ? [...constraints, holding(limit)] : constraints,
    // The columns that it names are no longer decided.
    search: undefined,
    objective: objective && term && { ...objective, term },
  };
  if ([limit, term].some((sum) => sum && !isExact(sum, problem))) return undefined;
  return {
    problem,
    undo(values: Float64Array): void {
      for (const row of args) values[values[row]] = 1;
    },
    note: `a 0/1 covering model, read as ${grouped(rows.length)} variables that each take a column`,
  };
}
