/**
 * The OR-Library's set cover: the numbers of rows and columns, each column's cost, then for each row a count and the
 * columns that cover it, from 1. Line ends mean nothing. A row is a variable, and its value a column that covers it.
 */
import { at, grouped } from '../base/errors.js';
import { LIMITS, within } from '../base/limits.js';
import { type Domain, domainFrom } from '../model/domain.js';
import { type Problem, range, variablesNamed } from '../model/problem.js';
import { Scanner, shown } from './scanner.js';

export function readSetCover(name: string, text: string): Problem {
  const scanner = new Scanner(name, [text]);
  const rows = next(scanner, 'the number of rows');
  const columns = next(scanner, 'the number of columns');
  at(scanner.place, () => within(rows, LIMITS.variables, 'rows'));
  at(scanner.place, () => within(columns, LIMITS.variables, 'columns'));

  const costs = new Map<number, number>();
  let total = 0;
  for (let column = 1; column <= columns; column++) {
    const cost = next(scanner, "a column's cost");
    costs.set(column, cost);
    total += cost;
  }
  if (total > LIMITS.magnitude) scanner.fail('the costs add up to more than 10^15', 'limit');

  const domains: Domain[] = [];
  while (domains.length < rows) {
    if (!hasMore(scanner)) scanner.fail(`the file ends after ${grouped(domains.length)} of ${grouped(rows)} rows`);
    domains.push(readRow(scanner, domains.length + 1, columns));
  }
  if (hasMore(scanner)) scanner.fail(`found ${shown(scanner.word())} after the last of ${grouped(rows)} rows`);

  const isUnicost = total === columns && ![...costs.values()].includes(0);
  const term = { op: 'nvalues' as const, args: range(0, rows - 1), ...(!isUnicost && { table: costs }) };
  return { names: variablesNamed(rows), domains, constraints: [], objective: { sense: 'minimize', term } };
}

function readRow(scanner: Scanner, row: number, columns: number): Domain {
  const size = next(scanner, 'the number of columns that cover a row');
  if (size === 0) scanner.fail(`no column covers row ${row}`);
  at(scanner.place, () => within(size, LIMITS.domainSize, 'columns for one row'));
  const domain: number[] = [];
  let ascends = true;
  for (let i = 0; i < size; i++) {
    const column = next(scanner, 'a column number');
    if (column < 1 || column > columns) scanner.fail(`column ${column} is out of the range 1..${columns}`);
    if (i > 0 && column <= domain[i - 1]) ascends = false;
    domain.push(column);
  }
  return domainFrom(ascends ? domain : [...new Set(domain)].sort((a, b) => a - b));
}

function hasMore(scanner: Scanner): boolean {
  return (scanner.line > 0 && scanner.hasWord()) || scanner.nextLine();
}

function next(scanner: Scanner, what: string): number {
  return hasMore(scanner) ? scanner.count(what) : scanner.fail(`expected ${what}, but the file ends`);
}
