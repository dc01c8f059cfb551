/** A table with one column an option, in which a cell is a price, a mark or empty. Weights and capacities are rows. */
import { NValueError, quote } from '../../base/errors.js';
import { type Facts, groupsOf, numberOfEach, type Offers } from './facts.js';
import { columnFor, warnOfQuantity } from './long.js';
import { isMark, isRemarks, NO, YES } from './marks.js';
import { readNumbers, refuse } from './numbers.js';
import type { Plan } from './resources.js';
import { folded, rowError } from './rows.js';
import { type Heading, Column, EMPTY, fillColumns, warnOfTwins } from './sheet.js';
import { labelled, warnOfFalseTotal } from './totals.js';
import { wideTotals } from './wide-totals.js';
import { isQuantity, isTotal } from './words.js';

export function readWide(text: string, heading: Heading, plan: Plan, warn: (message: string) => void): Facts {
  const labels = columnFor(heading, 'item', plan.item)!;
  const apart = columnFor(heading, 'apart', plan.apart);
  const sizes = plan.resources.map(({ size }) => columnFor(heading, 'size', size));
  const named = [labels, apart, ...sizes].filter((column) => !!column);
  const others = heading.headers
    .map((header, position) => new Column(header, position, Math.round))
    .filter(({ position }) => !named.some((column) => column.position === position));
  const rows = fillColumns(text, heading, [...named, ...others]);
  const priced = others.filter((column) => mayBeOption(column, warn));
  const sized = sizes.filter((column) => !!column);
  const notation = { delimiter: heading.delimiter, decimalMark: plan.decimalMark, warn, isWord: isMark };
  const numbers = readNumbers([...priced, ...sized], notation);

  const weightLabel = labelFor(labels, 'weight', plan.weight);
  const capacityLabels = plan.resources.map(({ capacity }) => labelFor(labels, 'capacity', capacity));
  const amountsOf = (column: Column): number[] =>
    numbers.get(column)!.map((value, i) => (Number.isNaN(value) && YES.test(column.texts[i]) ? 1 : value));
  const totals = wideTotals(
    { labels, options: priced, amountsOf, rows, weightLabel, otherLabels: capacityLabels },
    warn,
  );
  const options = priced.filter((_, i) => !totals.columns.has(i));
  checkHeaders(options, heading.row);
  warnOfFalseTotal(
    options.map(({ header }) => header),
    (i) => `column ${quote(options[i].header)}`,
    warn,
  );
  const isItem = (label: number, record: number): boolean =>
    label !== weightLabel && !capacityLabels.includes(label) && !totals.records.has(record);
  const items = itemsOf(labels, isItem, rows, warn);
  if (items.texts.length === 0) throw rowError(heading.row, 'there are no items below the headers');
  for (const size of sized) {
    const word = size.texts.findIndex(isMark);
    if (word >= 0) refuse(size, word, 'is not a number');
  }

  const across = (label: number): number[] =>
    options.map((option) => numberInRow(labels, label, option, numbers.get(option)!, rows));
  return {
    items,
    choice: {
      options: options.map(({ header }) => header),
      offers: offersOf(items, options, numbers, rows, warn),
      weights: weightLabel === undefined ? undefined : across(weightLabel),
    },
    resources: plan.resources.map(({ capacity }, i) => ({
      name: sizes[i]?.header,
      sizes: sizes[i] && numberOfEach(items, sizes[i], numbers.get(sizes[i])!, rows),
      capacity: typeof capacity === 'number' ? capacity : across(capacityLabels[i]!),
    })),
    groups: apart ? groupsOf(items, apart) : [],
  };
}

/** The labels, with an empty cell for each row that is no item. */
function itemsOf(
  labels: Column,
  isItem: (label: number, record: number) => boolean,
  rows: readonly number[],
  warn: (message: string) => void,
): Column {
  const items = new Column(labels.header, labels.position);
  labels.cells.forEach((label, record) => {
    const isWanted = isItem(label, record);
    if (isWanted && label === EMPTY) throw rowError(rows[record], `column ${quote(labels.header)} is empty`);
    items.add(isWanted ? labels.texts[label] : '', rows[record]);
  });
  const { texts, firstRows } = items;
  if (isTotal(texts.at(-1) ?? '')) {
    const cause = `${quote(texts.at(-1))} looks like a sum, but the rows above do not add up to it`;
    throw rowError(firstRows.at(-1)!, `${cause}; delete the row, or rename it`);
  }
  warnOfFalseTotal(texts, (i) => labelled(`row ${firstRows[i]}`, texts[i]), warn);
  warnOfTwins(items, warn);
  return items;
}

function mayBeOption(column: Column, warn: (message: string) => void): boolean {
  const { header, position, texts } = column;
  if (header === '' && texts.length === 0) return false;
  if (isRemarks(texts))
    warn(`column ${header ? quote(header) : position + 1} has neither prices nor marks, and is ignored`);
  else if (isQuantity(header)) warnOfQuantity(header, warn);
  else return true;
  return false;
}

function checkHeaders(options: readonly Column[], row: number): void {
  const byHeader = new Map<string, Column>();
  for (const column of options) {
    const { header, position, texts, firstRows } = column;
    if (header === '')
      throw rowError(firstRows[0], `${quote(texts[0])} is in column ${position + 1}, which has no header`);
    const twin = byHeader.get(header);
    if (twin) throw rowError(row, `columns ${twin.position + 1} and ${position + 1} are both ${quote(header)}`);
    byHeader.set(header, column);
  }
  if (byHeader.size === 0) throw rowError(row, 'with --wide each option is a column, and there is none');
}

function labelFor(labels: Column, flag: string, name: string | number | undefined): number | undefined {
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
