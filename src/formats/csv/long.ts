/** A table with one row an offer, or one row a pair of item and key. */
import { quote } from '../../base/errors.js';
import type { Layout } from '../layout.js';
import { type Facts, groupsOf, numberOfEach, type Offers } from './facts.js';
import { type Heading, positionOf } from './heading.js';
import { readNumbers } from './numbers.js';
import { rowError } from './rows.js';
import { Column, EMPTY, fillColumns, warnOfTwins } from './sheet.js';

export const COLUMN_FLAGS = ['item', 'option', 'cost', 'weight', 'size', 'capacity', 'apart'] as const;

/** Sizes round down and capacities up, so that six sixths still fit in one. */
const ROUNDINGS: Record<string, Column['round']> = {
  cost: Math.round,
  weight: Math.round,
  size: Math.floor,
  capacity: Math.ceil,
};

/** The column that the flag names, if it names one. */
export function columnFor(heading: Heading, layout: Layout, flag: (typeof COLUMN_FLAGS)[number]): Column | undefined {
  const name = layout[flag];
  if (typeof name !== 'string') return undefined;
  const position = positionOf(heading, name, `--${flag}`);
  return new Column(heading.headers[position], position, ROUNDINGS[flag]);
}

export function requireFilled(column: Column, rows: readonly number[]): void {
  const record = column.cells.indexOf(EMPTY);
  if (record >= 0) throw rowError(rows[record], `column ${quote(column.header)} is empty`);
}

export function readLong(text: string, heading: Heading, layout: Layout, warn: (message: string) => void): Facts {
  const columns = COLUMN_FLAGS.map((flag) => columnFor(heading, layout, flag));
  const [item, option, cost, weight, size, capacity, apart] = columns as [Column, ...(Column | undefined)[]];
  const rows = fillColumns(
    text,
    heading,
    columns.filter((column) => !!column),
  );
  requireFilled(item, rows);
  for (const names of [item, option, apart]) if (names) warnOfTwins(names, warn);

  const numeric = [cost, weight, size, capacity].filter((column) => !!column);
  const numbers = readNumbers(numeric, { delimiter: heading.delimiter, decimalMark: layout.decimalMark, warn });
  const each = (owners: Column, column?: Column): number[] | undefined =>
    column && numberOfEach(owners, column, numbers.get(column)!, rows);
  return {
    items: item,
    choice: option && {
      options: option.texts,
      offers: offersOf(item, option, rows, cost && { column: cost, numbers: numbers.get(cost)! }),
      weights: each(option, weight),
    },
    sizes: each(item, size),
    capacity: typeof layout.capacity === 'number' ? layout.capacity : option && each(option, capacity),
    groups: apart ? groupsOf(item, apart) : [],
  };
}

function offersOf(item: Column, option: Column, rows: number[], cost?: { column: Column; numbers: number[] }): Offers {
  const offers: Offers = { items: [], options: [], rows: [], costs: cost && [] };
  for (let record = 0; record < rows.length; record++) {
    const isOffer = option.cells[record] !== EMPTY;
    if (cost && isOffer === (cost.column.cells[record] === EMPTY)) {
      const [empty, given] = isOffer ? [cost.column, option] : [option, cost.column];
      throw rowError(rows[record], `column ${quote(empty.header)} is empty, though ${quote(given.header)} is not`);
    }
    if (!isOffer) continue;
    offers.items.push(item.cells[record]);
    offers.options.push(option.cells[record]);
    offers.rows.push(rows[record]);
    if (cost) offers.costs!.push(cost.numbers[cost.column.cells[record]]);
  }
  return offers;
}
