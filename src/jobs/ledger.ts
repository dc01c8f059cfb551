/** What a solution's account is drawn up from: which variables are items, and their prices, fees and sizes. */
import { linearForm } from '../model/linear-form.js';
import { type BinPacking, type Constraint, type Objective, type Problem, soleNValue } from '../model/problem.js';
import { isCall, type Term } from '../model/term.js';

export interface Ledger {
  /** A model's variables are all its author's; in a table or a graph only the items are. */
  source: 'model' | 'table' | 'graph';
  columns?: { item: string; option: string };
  /** The variables that are counted, priced or packed, ascending. */
  items: number[];
  packings: (BinPacking & Pick<Constraint, 'name'>)[];
  /** Of the first objective that has any, in its units. */
  money?: {
    /** Which objective that is. */
    rank: number;
    scale: number;
    /** Each is paid once for a value that any of its `vars` takes. */
    fees: { vars: number[]; amounts: Map<number, number> }[];
    /** Variable, value and price, end to end: a large table crosses between threads in one block. */
    prices: Float64Array;
  };
}

export function ledgerOf(problem: Problem & Pick<Ledger, 'columns'>): Ledger {
  const { constraints, objective, tieBreaks = [], columns } = problem;
  const packings = constraints.filter((constraint) => constraint.type === 'binPacking');
  const money = (objective ? [objective, ...tieBreaks] : []).map(moneyOf).find(Boolean);
  const items = new Set([
    ...variablesAmong(soleNValue(problem)?.vars ?? []),
    ...[...packings, ...(money?.fees ?? [])].flatMap(({ vars }) => vars),
  ]);
  for (let i = 0; money && i < money.prices.length; i += 3) items.add(money.prices[i]);
  const written = problem.vertices === undefined && constraints.every(({ place }) => place !== undefined);
  const source = columns ? 'table' : written ? 'model' : 'graph';
  return { source, columns, items: [...items].sort((a, b) => a - b), packings, money };
}

function moneyOf({ term, scale = 1 }: Objective, rank: number): Ledger['money'] {
  const fees: NonNullable<Ledger['money']>['fees'] = [];
  const prices: number[] = [];
  for (const [part, weight] of linearForm(term).weights) {
    if (!isCall(part) || !part.table) continue;
    const amounts = new Map(Array.from(part.table, ([value, amount]) => [value, Number(weight) * amount]));
    for (const value of part.except ?? []) amounts.delete(value);
    const [x] = part.args;
    if (part.op === 'nvalues') fees.push({ vars: variablesAmong(part.args), amounts });
    else if (typeof x === 'number') for (const [value, price] of amounts) prices.push(x, value, price);
  }
  return fees.length + prices.length > 0 ? { rank, scale, fees, prices: Float64Array.from(prices) } : undefined;
}

function variablesAmong(terms: readonly Term[]): number[] {
  return terms.filter((term) => typeof term === 'number');
}
