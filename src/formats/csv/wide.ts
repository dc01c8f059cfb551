/** A table with one column an option, in which a cell is a price, a mark or empty. Weights and capacities are rows. */
import { NValueError, quote } from '../../base/errors.js';
import type { Layout } from '../layout.js';
import { type Facts, groupsOf, numberOfEach, type Offers } from './facts.js';
import type { Heading } from './heading.js';
import { columnFor, requireFilled } from './long.js';
import { isNumber, readNumbers, refuse } from './numbers.js';
import { folded, rowError } from './rows.js';
import { Column, EMPTY, fillColumns, warnOfTwins } from './sheet.js';

const YES = /^(x|y|yes|true|ja|wahr|oui|vrai|sí|[*×•●✓✔☑✅]\ufe0f?)$/iu;
const NO = /^(n|no|false|nein|falsch|non|faux|#?n\/a|na|[-–—])$/i;
const TOTAL = /^(grand |sub)?(totals?|sum):?$/i;

export function isMark(text: string): boolean {
  return YES.test(text) || NO.test(text);
}

export function readWide(text: string, heading: Heading, layout: Layout, warn: (message: string) => void): Facts {
  const named = (['item', 'size', 'apart'] as const).map((flag) => columnFor(heading, layout, flag));
  const [labels, size, apart] = named as [Column, Column?, Column?];
  const others = heading.headers
    .map((header, position) => new Column(header, position, Math.round))
    .filter(({ position }) => !named.some((column) => column?.position === position));
  const rows = fillColumns(text, heading, [...named.filter((column) => !!column), ...others]);
  requireFilled(labels, rows);
  const options = optionColumns(others, heading.row, warn);
  const numbers = readNumbers(size ? [...options, size] : options, {
    delimiter: heading.delimiter,
    decimalMark: layout.decimalMark,
    warn,
    isWord: isMark,
  });
  const word = size?.texts.findIndex(isMark) ?? -1;
  if (word >= 0) refuse(size!, word, 'is not a number');

  const weightLabel = labelFor(labels, layout, 'weight');
  const capacityLabel = labelFor(labels, layout, 'capacity');
  const items = new Column(labels.header, labels.position);
  labels.cells.forEach((label, record) => {
    items.add(label === weightLabel || label === capacityLabel ? '' : labels.texts[label], rows[record]);
  });
  if (items.texts.length === 0) throw rowError(heading.row, 'there are no items below the headers');
  warnOfTwins(items, warn);
  if (TOTAL.test(items.texts.at(-1)!))
    throw rowError(
      items.firstRows.at(-1)!,
      `${quote(items.texts.at(-1))} looks like a sum; delete the row, or rename it`,
    );
  const last = options.at(-1)!.header;
  if (TOTAL.test(last)) warn(`column ${quote(last)} is read as an option; delete it if it only adds up the others`);

  const across = (label?: number): number[] | undefined =>
    label === undefined
      ? undefined
      : options.map((option) => numberInRow(labels, label, option, numbers.get(option)!, rows));
  return {
    items,
    choice: {
      options: options.map(({ header }) => header),
      offers: offersOf(items, options, numbers, rows, warn),
      weights: across(weightLabel),
    },
    sizes: size && numberOfEach(items, size, numbers.get(size)!, rows),
    capacity: typeof layout.capacity === 'number' ? layout.capacity : across(capacityLabel),
    groups: apart ? groupsOf(items, apart) : [],
  };
}

/** Words alone, and not all so short that they could be marks of the user's own. */
function isRemarks({ texts }: Column): boolean {
  return (
    texts.every((text) => !/\d/.test(text) && !isNumber(text) && !YES.test(text)) &&
    texts.some((text) => text.trim().length > 3 && !NO.test(text))
  );
}

function optionColumns(columns: readonly Column[], row: number, warn: (message: string) => void): Column[] {
  const byHeader = new Map<string, Column>();
  for (const column of columns) {
    const { header, position, texts, firstRows } = column;
    if (header === '' && texts.length === 0) continue;
    if (isRemarks(column)) {
      warn(`column ${header ? quote(header) : position + 1} has neither prices nor marks, and is ignored`);
      continue;
    }
    if (header === '')
      throw rowError(firstRows[0], `${quote(texts[0])} is in column ${position + 1}, which has no header`);
    const twin = byHeader.get(header);
    if (twin) throw rowError(row, `columns ${twin.position + 1} and ${position + 1} are both ${quote(header)}`);
    byHeader.set(header, column);
  }
  if (byHeader.size === 0) throw rowError(row, 'with --wide each option is a column, and there is none');
  return [...byHeader.values()];
}

function labelFor(labels: Column, layout: Layout, flag: 'weight' | 'capacity'): number | undefined {
  const name = layout[flag];
  if (typeof name !== 'string') return undefined;
  const exact = labels.texts.indexOf(name);
  const label = exact >= 0 ? exact : labels.texts.findIndex((text) => folded(text) === folded(name));
  if (label >= 0) return label;
  const cause = `column ${quote(labels.header)} has no ${quote(name)}`;
  throw new NValueError('input', `in a wide table --${flag} names a row, and ${cause}`);
}

function numberInRow(labels: Column, label: number, option: Column, numbers: number[], rows: number[]): number {
  const what = `the ${quote(labels.texts[label])} of ${quote(option.header)}`;
  let found: number | undefined;
  for (let record = labels.cells.indexOf(label); record >= 0; record = labels.cells.indexOf(label, record + 1)) {
    const value = numbers[option.cells[record]];
    if (!(value >= 0)) throw rowError(rows[record], `${what} must be a number, and not negative`);
    if (value !== (found ??= value))
      throw rowError(rows[record], `${what} is ${value} here, but ${found} in row ${labels.firstRows[label]}`);
  }
  return found!;
}

function offersOf(
  items: Column,
  options: readonly Column[],
  numbers: Map<Column, number[]>,
  rows: readonly number[],
  warn: (message: string) => void,
): Offers {
  const all: Required<Offers> = { items: [], options: [], rows: [], costs: [] };
  options.forEach((column, option) => {
    const values = numbers.get(column)!;
    const isNo = column.texts.map((text) => NO.test(text));
    column.cells.forEach((cell, record) => {
      if (cell === EMPTY || isNo[cell] || items.cells[record] === EMPTY) return;
      all.items.push(items.cells[record]);
      all.options.push(option);
      all.rows.push(rows[record]);
      all.costs.push(values[cell]);
    });
  });
  const mark = all.costs.findIndex(Number.isNaN);
  const price = all.costs.findIndex((cost) => !Number.isNaN(cost) && cost !== 0 && cost !== 1);
  if (price >= 0 && mark < 0) return all;
  if (price >= 0) {
    const header = (offer: number): string => quote(options[all.options[offer]].header);
    const cause = `column ${header(mark)} has a mark, but ${header(price)} has a price in row ${all.rows[price]}`;
    throw rowError(all.rows[mark], `${cause}; give every offer a price, or none`);
  }
  const zero = all.costs.indexOf(0);
  if (zero >= 0)
    warn(`row ${all.rows[zero]}: the only numbers are 0 and 1, so they are read as no and yes, not as prices`);
  const marked = (list: number[]): number[] => list.filter((_, offer) => all.costs[offer] !== 0);
  return { items: marked(all.items), options: marked(all.options), rows: marked(all.rows) };
}
