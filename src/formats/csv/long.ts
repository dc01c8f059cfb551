/** A table with one row an offer, or one row a pair of item and key. */
import { quote } from '../../base/errors.js';
import { type Facts, groupsOf, numberOfEach, type Offers } from './facts.js';
import { positionOf } from './heading.js';
import { totalRecords } from './long-totals.js';
import { readNumbers } from './numbers.js';
import type { Plan } from './resources.js';
import { rowError } from './rows.js';
import { type Heading, Column, EMPTY, fillColumns, warnOfTwins } from './sheet.js';
import { labelled, warnOfFalseTotal } from './totals.js';
import { namesQuantity } from './words.js';

/** Sizes round down and capacities up, so that six sixths still fit in one. */
const ROUNDINGS: Record<string, Column['round']> = {
  cost: Math.round,
  weight: Math.round,
  size: Math.floor,
  capacity: Math.ceil,
};

/** The column that the flag names, if it names one. */
export function columnFor(heading: Heading, flag: string, name: string | number | undefined): Column | undefined {
  if (typeof name !== 'string') return undefined;
  const position = positionOf(heading, name, `--${flag}`);
  return new Column(heading.headers[position], position, ROUNDINGS[flag]);
}

export function warnOfQuantity(header: string, warn: (message: string) => void): void {
  warn(`column ${quote(header)} looks like a quantity, and is not read: each item counts once`);
}

function requireFilled(column: Column, rows: readonly number[]): void {
  const record = column.cells.indexOf(EMPTY);
  if (record >= 0) throw rowError(rows[record], `column ${quote(column.header)} is empty`);
}

export function readLong(text: string, heading: Heading, plan: Plan, warn: (message: string) => void): Facts {
  const flags = ['item', 'option', 'cost', 'weight', 'apart'] as const;
  const named = flags.map((flag) => columnFor(heading, flag, plan[flag]));
  const [item, option, cost, weight, apart] = named as [Column, ...(Column | undefined)[]];
  const sizes = plan.resources.map(({ size }) => columnFor(heading, 'size', size));
  const capacities = plan.resources.map(({ capacity }) => columnFor(heading, 'capacity', capacity));
  const columns = [...named, ...sizes, ...capacities].filter((column) => !!column);
  const allRows = fillColumns(text, heading, columns);
  const numeric = columns.filter(({ round }) => round);
  const numbers = readNumbers(numeric, { delimiter: heading.delimiter, decimalMark: plan.decimalMark, warn });

  const summed = cost ? [cost] : [...sizes, weight].filter((column) => !!column);
  const overflows = (record: number): boolean =>
    sizes.some((size, i) => size && numbers.get(size)![size.cells[record]] > Number(plan.resources[i].capacity));
  const table = { item, option, cost, summed, numbers, rows: allRows, overflows };
  const totals = summed.length > 0 ? totalRecords(table, warn) : new Set<number>();
  for (const column of columns) column.drop(totals, allRows);
  const rows = allRows.filter((_, record) => !totals.has(record));

  requireFilled(item, rows);
  warnOfFalseTotal(item.texts, (i) => labelled(`row ${item.firstRows[i]}`, item.texts[i]), warn);
  for (const names of [item, option, apart]) if (names) warnOfTwins(names, warn);
  const unread = heading.headers.filter((_, i) => !columns.some(({ position }) => position === i));
  const quantity = unread.find(namesQuantity);
  if (quantity) warnOfQuantity(quantity, warn);

  const each = (owners: Column, column?: Column): number[] | undefined =>
    column && numberOfEach(owners, column, numbers.get(column)!, rows);
  return {
    items: item,
    choice: option && {
      options: option.texts,
      offers: offersOf(item, option, rows, cost && { column: cost, numbers: numbers.get(cost)! }),
      weights: each(option, weight),
      hasListings: true,
    },
    resources: plan.resources.map(({ capacity }, i) => ({
      name: sizes[i]?.header,
      sizes: each(item, sizes[i]),
      capacity: typeof capacity === 'number' ? capacity : each(option!, capacities[i])!,
    })),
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
