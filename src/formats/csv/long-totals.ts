/** The totals of a table with one row an offer: single rows, an item that adds up each option, or the other way round. */
import { quote } from '../../base/errors.js';
import { type Column, EMPTY } from './sheet.js';
import { HINTS } from './sums.js';
import { cellsOf, hintOf, hintOfOption, labelled, totalsAmong } from './totals.js';

export interface LongTable {
  item: Column;
  option?: Column;
  cost?: Column;
  /** The columns that a total would add up. */
  summed: Column[];
  numbers: Map<Column, number[]>;
  rows: number[];
  /** Whether a record is too large for any value, where there are no options. */
  overflows(record: number): boolean;
}

/** The records that are totals. */
export function totalRecords(table: LongTable, warn: (message: string) => void): Set<number> {
  const { item, option, cost, summed, numbers, rows } = table;
  const numbersOf = (column: Column): number[] => numbers.get(column)!;
  const nameOf = (record: number): string => labelled(`row ${rows[record]}`, item.textOf(record));
  const totals = totalsAmong(cellsOf(summed, numbersOf), rowHints(table), nameOf, warn);
  if (!option || !cost) return totals;

  for (const [own, other, hint] of [
    [item, option, hintOf],
    [option, item, hintOfOption],
  ] as const) {
    const isCounted = (record: number): boolean => other.cells[record] !== EMPTY && !totals.has(record);
    const { lines: records, amounts } = cellsOf([cost], numbersOf, isCounted);
    const labels = [...own.texts, ''];
    const lines = records.map((record) => (own.cells[record] === EMPTY ? own.texts.length : own.cells[record]));
    const cells = { lines, keys: records.map((record) => other.cells[record]), amounts };
    const nameOf = (line: number): string =>
      labelled(`row ${rows[records[lines.indexOf(line)]]}`, labels[line]) + ` with any like it in ${quote(own.header)}`;
    const found = totalsAmong(cells, labels.map(hint), nameOf, warn);
    if (found.size > 0) records.forEach((record, i) => found.has(lines[i]) && totals.add(record));
  }
  return totals;
}

function usesOf({ texts, cells }: Column): Int32Array {
  const uses = new Int32Array(texts.length);
  for (const cell of cells) if (cell !== EMPTY) uses[cell]++;
  return uses;
}

function rowHints({ item, option, cost, overflows }: LongTable): number[] {
  const itemHints = item.texts.map(hintOf);
  const hintAt = (record: number): number => itemHints[item.cells[record]] ?? HINTS.blank;
  // Sizes are often round and doubled, and a total that fits in one value leaves nothing to ask.
  const sizeHint = (record: number): number => {
    const hint = hintAt(record);
    return overflows(record) ? hint * HINTS.likely : hint > HINTS.none ? hint : HINTS.faint;
  };
  if (!option) return item.cells.map((_, record) => sizeHint(record));
  const [itemUses, optionUses] = [usesOf(item), usesOf(option)];
  const optionHints = option.texts.map(hintOfOption);
  return option.cells.map((cell, record) => {
    const hint = hintAt(record);
    if (cell === EMPTY) return hint > HINTS.none ? HINTS.sure : cost ? HINTS.blank : HINTS.none;
    if (hint > HINTS.none && optionHints[cell] > HINTS.none) return HINTS.sure;
    if (optionUses[cell] > 1) return hint > HINTS.none ? HINTS.likely : HINTS.never;
    return hint > HINTS.none || itemUses[item.cells[record]] === 1 ? hint * optionHints[cell] : HINTS.never;
  });
}
