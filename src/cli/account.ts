/** A solution's account: by used value as text, and by item as CSV. */
import { csvFormatRows } from 'd3-dsv';
import type { Result } from '../api/result.js';
import { grouped } from '../base/errors.js';
import { asText } from '../formats/csv-text.js';
import type { Ledger } from '../jobs/ledger.js';
import type { Outline } from '../jobs/protocol.js';
import { decimalText, listed, MOST_LISTED } from '../model/listing.js';
import { codeOf, showCode } from '../model/labels.js';
import type { Assignment } from '../model/model.js';
import { printable } from './terminal.js';

/** Used values that get a row of text: about a screen. */
const MOST_ROWS = 50;

export type Books = Ledger & Pick<Outline, 'names' | 'labels'>;

interface Column {
  header: string;
  cell(value: number): string;
  total: string;
}

function codesOf({ names, labels }: Books, assignment: Assignment): number[] {
  return names.map((name) => codeOf(labels, assignment[name]));
}

function addTo(totals: Map<number, number>, key: number, amount: number): void {
  totals.set(key, (totals.get(key) ?? 0) + amount);
}

function sumOf(totals: Map<number, number>): number {
  return [...totals.values()].reduce((sum, amount) => sum + amount, 0);
}

/** By variable, for those that have one. */
function pricesPaid({ money }: Books, codes: readonly number[]): Map<number, number> {
  const paid = new Map<number, number>();
  const prices = money?.prices ?? [];
  for (let i = 0; i < prices.length; i += 3)
    if (codes[prices[i]] === prices[i + 1]) addTo(paid, prices[i], prices[i + 2]);
  return paid;
}

function loadColumns({ packings }: Books, codes: readonly number[]): Column[] {
  return packings.map(({ vars, sizes, capacities, scale, name }, index) => {
    const loads = new Map<number, number>();
    vars.forEach((x, i) => addTo(loads, codes[x], sizes[i]));
    const amount = (units: number): string => decimalText(units, scale);
    return {
      header: packings.length === 1 ? 'load' : (name ?? `load ${index + 1}`),
      cell: (value) =>
        amount(loads.get(value) ?? 0) + (capacities.has(value) ? ` of ${amount(capacities.get(value)!)}` : ''),
      total: amount(sumOf(loads)),
    };
  });
}

/** The last is the whole cost. */
function costColumns(books: Books, codes: readonly number[]): Column[] {
  const { money } = books;
  if (!money) return [];
  const fees = new Map<number, number>();
  for (const { vars, amounts } of money.fees)
    for (const value of new Set(vars.map((x) => codes[x]))) addTo(fees, value, amounts.get(value) ?? 0);
  const prices = new Map<number, number>();
  for (const [x, price] of pricesPaid(books, codes)) addTo(prices, codes[x], price);
  const costs = new Map(fees);
  for (const [value, price] of prices) addTo(costs, value, price);
  const column = (header: string, amounts: Map<number, number>): Column => ({
    header,
    cell: (value) => decimalText(amounts.get(value) ?? 0, money.scale),
    total: decimalText(sumOf(amounts), money.scale),
  });
  const parts = fees.size > 0 && prices.size > 0 ? [column('fee', fees), column('prices', prices)] : [];
  return [...parts, column('cost', costs)];
}

/** Nothing for a plain graph, whose used values say it all. */
export function accountLines(books: Books, { assignment, objective, objectives }: Omit<Result, 'stats'>): string[] {
  const { items, names, labels, money, columns: headers } = books;
  if (!assignment || items.length === 0 || (books.source === 'graph' && !money)) return [];
  const codes = codesOf(books, assignment);
  const takers = new Map<number, number[]>();
  for (const x of items) {
    if (!takers.has(codes[x])) takers.set(codes[x], []);
    takers.get(codes[x])!.push(x);
  }
  const values = [...takers.keys()].sort((a, b) => a - b);
  const columns = [...loadColumns(books, codes), ...costColumns(books, codes)];
  const blanks = columns.map(() => '');
  const rows = [
    [headers?.option ?? 'value', ...columns.map(({ header }) => header), headers?.item ?? 'variables'],
    ...values
      .slice(0, MOST_ROWS)
      .map((value) => [
        showCode(labels, value),
        ...columns.map(({ cell }) => cell(value)),
        listed(takers.get(value)!, (x) => names[x]),
      ]),
    ...(values.length > MOST_ROWS ? [[`… ${grouped(values.length - MOST_ROWS)} more`, ...blanks, '']] : []),
    ...(columns.length > 0 ? [['total', ...columns.map(({ total }) => total), '']] : []),
  ];
  const notes: string[] = [];
  const worth = money && (objectives ?? [objective])[money.rank];
  if (money && worth !== undefined) {
    const rest = Math.round(worth * money.scale) - Math.round(Number(columns.at(-1)!.total) * money.scale);
    if (rest !== 0) notes.push(`the rest of the objective adds ${decimalText(rest, money.scale)}`);
  }
  if (values.length > MOST_ROWS || [...takers.values()].some(({ length }) => length > MOST_LISTED))
    notes.push('--output csv lists them all');
  return [...aligned(rows.map((row) => row.map(printable))), ...notes];
}

/** The first and last columns are text, and those between are numbers. */
function aligned(rows: readonly string[][]): string[] {
  const widths = rows[0].map((_, i) => Math.max(...rows.map((row) => row[i].length)));
  const pad = (cell: string, i: number): string =>
    i === widths.length - 1 ? cell : i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

/** With no solution there is only the header. */
export function csvText(assignment: Assignment | undefined, books?: Books): string {
  const { item = 'variable', option = 'value' } = books?.columns ?? {};
  const priced = books?.money?.prices.length ? books.money : undefined;
  const header = [item, option, ...(priced ? ['price'] : [])].map(asText);
  if (!assignment) return csvFormatRows([header]);
  const names = books?.names ?? Object.keys(assignment);
  const shown = books && books.source !== 'model' && books.items.length > 0 ? books.items : names.keys();
  const paid = priced && pricesPaid(books!, codesOf(books!, assignment));
  const rows = Array.from(shown, (x) => [
    asText(names[x]),
    String(asText(assignment[names[x]])),
    ...(paid ? [paid.has(x) ? decimalText(paid.get(x)!, priced.scale) : ''] : []),
  ]);
  return csvFormatRows([header, ...rows]);
}
