/** Leaves a table's totals and subtotals out, and says so. `sums.ts` finds them; their labels are only hints. */
import { quote } from '../../base/errors.js';
import { type Column, EMPTY } from './sheet.js';
import { type Cells, findSums, HINTS } from './sums.js';
import { isSummary, isTotal, mentionsTotal } from './words.js';

type Warn = (message: string) => void;

/** Totals that a warning names. */
const LISTED_TOTALS = 8;

export function hintOf(label: string): number {
  if (label === '') return HINTS.blank;
  if (!mentionsTotal(label)) return HINTS.none;
  return isTotal(label) ? HINTS.sure : HINTS.likely;
}

/** A shop may be called Total, and ask what its one rival does. */
export function hintOfOption(label: string): number {
  return Math.min(hintOf(label), HINTS.blank);
}

export function labelled(place: string, label: string): string {
  return label === '' ? place : `${place} (${quote(label)})`;
}

/** The lines that are totals. `nameOf` says where a line is. */
export function totalsAmong(
  cells: Cells,
  hints: readonly number[],
  nameOf: (line: number) => string,
  warn: Warn,
): Set<number> {
  const { totals, doubtful } = findSums(cells, hints);
  if (totals.length > 0) {
    const more = totals.length > LISTED_TOTALS ? ` and ${totals.length - LISTED_TOTALS} more` : '';
    const names = totals.slice(0, LISTED_TOTALS).map(nameOf).join(', ') + more;
    warn(`${names} ${totals.length === 1 ? 'adds up others, and is' : 'add up others, and are'} left out`);
  }
  if (doubtful.length > 0)
    warn(
      `${nameOf(doubtful[0])} equals the sum of the others, which may be chance, and is kept; delete it if it is a total`,
    );
  return new Set(totals);
}

/** For labels that are left when the totals have gone. */
export function warnOfFalseTotal(labels: readonly string[], nameOf: (line: number) => string, warn: Warn): void {
  const line = labels.findIndex(isTotal);
  if (line >= 0) warn(`${nameOf(line)} is not the sum of others, and is kept; delete it if it is a total`);
  const summary = labels.findIndex(isSummary);
  if (summary >= 0) warn(`${nameOf(summary)} is read like the others; delete it if it is worked out from them`);
}

/** The cells of columns of numbers, with a record as a line and a column as a key. */
export function cellsOf(
  columns: readonly Column[],
  numbersOf: (column: Column) => readonly number[],
  isCounted: (record: number) => boolean = () => true,
): Cells {
  const cells = { lines: [] as number[], keys: [] as number[], amounts: [] as number[] };
  columns.forEach((column, key) => {
    const numbers = numbersOf(column);
    column.cells.forEach((cell, record) => {
      if (cell === EMPTY || Number.isNaN(numbers[cell]) || !isCounted(record)) return;
      cells.lines.push(record);
      cells.keys.push(key);
      cells.amounts.push(numbers[cell]);
    });
  });
  return cells;
}
