/** The totals of a table with one column an option: rows that add up items, and columns that add up options. */
import { quote } from '../../base/errors.js';
import type { Column } from './sheet.js';
import { HINTS } from './sums.js';
import { cellsOf, hintOf, hintOfOption, labelled, totalsAmong } from './totals.js';

export interface WideTable {
  labels: Column;
  options: Column[];
  /** A mark counts as 1. */
  amountsOf(option: Column): number[];
  rows: number[];
  /** The labels of the rows that are no items. */
  weightLabel?: number;
  otherLabels: readonly (number | undefined)[];
}

export function wideTotals(
  { labels, options, amountsOf, rows, weightLabel, otherLabels }: WideTable,
  warn: (message: string) => void,
): { records: Set<number>; columns: Set<number> } {
  const isWeight = (record: number): boolean => labels.cells[record] === weightLabel;
  const isItem = (record: number): boolean => !isWeight(record) && !otherLabels.includes(labels.cells[record]);
  const hints = rows.map((_, record) => (isItem(record) ? hintOf(labels.textOf(record)) : HINTS.never));
  const rowName = (record: number): string => labelled(`row ${rows[record]}`, labels.textOf(record));
  const records = totalsAmong(cellsOf(options, amountsOf, isItem), hints, rowName, warn);
  const isLeft = (record: number): boolean => isItem(record) && !records.has(record);
  if (weightLabel !== undefined) {
    // A total may include the fees.
    const cells = cellsOf(options, amountsOf, (record) => isLeft(record) || isWeight(record));
    for (const record of totalsAmong(cells, hints, rowName, warn)) records.add(record);
  }

  const { lines, keys, amounts } = cellsOf(options, amountsOf, isLeft);
  // A pivot table calls both of its totals the same.
  const totalLabels = new Set([...records].map((record) => labels.textOf(record)));
  const columnHints = options.map(({ header }) => (totalLabels.has(header) ? HINTS.blank : hintOfOption(header)));
  const columnName = (i: number): string =>
    `column ${options[i].header ? quote(options[i].header) : options[i].position + 1}`;
  return { records, columns: totalsAmong({ lines: keys, keys: lines, amounts }, columnHints, columnName, warn) };
}
