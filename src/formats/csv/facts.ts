/** What a table says, whatever its shape. Items and options are indexes, and numbers are as the user wrote them. */
import { quote } from '../../base/errors.js';
import { refuse } from './numbers.js';
import { rowError } from './rows.js';
import { type Column, EMPTY } from './sheet.js';

/** One entry an offer, in the table's order. An offer may be repeated. */
export interface Offers {
  items: number[];
  options: number[];
  rows: number[];
  costs?: number[];
}

export interface Facts {
  items: Pick<Column, 'texts' | 'firstRows'>;
  /** Absent where the values are just 1, 2, 3... */
  choice?: {
    options: readonly string[];
    offers: Offers;
    weights?: number[];
    /** Whether an option may list an item at two prices. */
    hasListings?: boolean;
  };
  resources: Usage[];
  groups: Group[];
}

/** What the items take of one resource. */
export interface Usage {
  name?: string;
  sizes?: number[];
  /** One for all, or one an option. */
  capacity: number | number[];
}

/** Items that must differ, in ascending order. */
export interface Group {
  key: string;
  row: number;
  items: number[];
}

/** The one number that `column` gives each of the owners, on any or all of its rows. */
export function numberOfEach(owners: Column, column: Column, numbers: number[], rows: readonly number[]): number[] {
  const negative = numbers.findIndex((value) => value < 0);
  if (negative >= 0) refuse(column, negative, 'is negative');
  const records = new Int32Array(owners.texts.length).fill(EMPTY);
  for (let record = 0; record < rows.length; record++) {
    const owner = owners.cells[record];
    const cell = column.cells[record];
    if (owner === EMPTY || cell === EMPTY) continue;
    if (records[owner] === EMPTY) records[owner] = record;
    const first = column.cells[records[owner]];
    if (numbers[cell] === numbers[first]) continue;
    const both = `${quote(column.texts[cell])} here, but ${quote(column.texts[first])} in row ${rows[records[owner]]}`;
    throw rowError(rows[record], `the ${quote(column.header)} of ${quote(owners.texts[owner])} is ${both}`);
  }
  return Array.from(records, (record, owner) => {
    if (record !== EMPTY) return numbers[column.cells[record]];
    throw rowError(
      owners.firstRows[owner],
      `no row gives the ${quote(column.header)} of ${quote(owners.texts[owner])}`,
    );
  });
}

/** The sets of two or more items that share a key, each set once. */
export function groupsOf(items: Column, keys: Column): Group[] {
  const members = keys.texts.map((): number[] => []);
  keys.cells.forEach((key, record) => {
    if (key !== EMPTY && items.cells[record] !== EMPTY) members[key].push(items.cells[record]);
  });
  const groups = new Map<string, Group>();
  members.forEach((listed, key) => {
    const distinct = listed.sort((a, b) => a - b).filter((item, i) => item !== listed[i - 1]);
    const signature = distinct.join();
    if (distinct.length < 2 || groups.has(signature)) return;
    groups.set(signature, { key: `${keys.header} ${keys.texts[key]}`, row: keys.firstRows[key], items: distinct });
  });
  return [...groups.values()];
}
