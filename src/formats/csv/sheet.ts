/** The columns of a table that a problem needs. Each distinct text is kept once, and a cell is its index. */
import { grouped, NValueError, quote } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { forEachRow, rowError, tidy } from './rows.js';

export interface Heading {
  delimiter: string;
  row: number;
  headers: string[];
  /** The next few rows. */
  sample: string[][];
}

/** The index of an empty cell. */
export const EMPTY = -1;

/** What the accounting format may write for zero. Its spaces tell it from a dash that means "none". */
export function isPaddedDash(written: string): boolean {
  return /^\s*-\s{2,}$/.test(written);
}

export class Column {
  /** In order of first appearance. */
  readonly texts: string[] = [];
  readonly firstRows: number[] = [];
  /** One a record. */
  readonly cells: number[] = [];
  /** By the text as written, and as tidied. */
  readonly #indexes: Map<string, number> = new Map([['', EMPTY]]);
  /** An item's rows mostly come together, and comparing with the cell above is cheaper than hashing. */
  #above: string = '';
  #indexAbove: number = EMPTY;

  /** A column of numbers has `round`, for those with too many decimals. */
  constructor(
    readonly header: string,
    readonly position: number,
    readonly round?: (value: number) => number,
  ) {}

  add(written: string, row: number): void {
    if (written !== this.#above) this.#indexAbove = this.#indexes.get(written) ?? this.#learn(written, row);
    this.#above = written;
    this.cells.push(this.#indexAbove);
  }

  textOf(record: number): string {
    return this.texts[this.cells[record]] ?? '';
  }

  /** Forgets some records. A column of names forgets those that only they had, and one of numbers keeps its indexes. */
  drop(records: ReadonlySet<number>, rows: readonly number[]): void {
    if (records.size === 0) return;
    const cells = this.cells.splice(0);
    if (this.round) return cells.forEach((cell, record) => records.has(record) || this.cells.push(cell));
    const texts = this.texts.splice(0);
    this.firstRows.length = 0;
    this.#indexes.clear();
    this.#indexes.set('', EMPTY);
    [this.#above, this.#indexAbove] = ['', EMPTY];
    cells.forEach((cell, record) => records.has(record) || this.add(texts[cell] ?? '', rows[record]));
  }

  /** The distinct cells, with their spaces. */
  asWritten(): string[] {
    const tidied = new Set([...this.#indexes.keys()].filter((text) => text !== tidy(text)).map(tidy));
    return [...this.#indexes.keys()].filter((text) => !tidied.has(text));
  }

  #learn(written: string, row: number): number {
    const text = this.round && isPaddedDash(written) ? written.replace(/\s/g, ' ') : tidy(written);
    let index = text === written ? undefined : this.#indexes.get(text);
    if (index === undefined) {
      if (/[\p{Cc}\ufffd]/u.test(text)) throw rowError(row, `column ${quote(this.header)} has bytes that are not text`);
      index = this.texts.length;
      this.texts.push(text);
      this.firstRows.push(row);
      this.#indexes.set(text, index);
    }
    if (text !== written) this.#indexes.set(written, index);
    return index;
  }
}

function isBlank(cell: string): boolean {
  return tidy(cell) === '';
}

/** Fills the columns with a record for each row that is neither empty nor the headers again. Returns the records' rows. */
export function fillColumns(text: string, heading: Heading, columns: readonly Column[]): number[] {
  const { headers, delimiter } = heading;
  const most = Math.min(LIMITS.tableRows, Math.floor(LIMITS.tableCells / columns.length));
  const rows: number[] = [];
  forEachRow(text, delimiter, (cells, row) => {
    if (row <= heading.row || cells.every(isBlank)) return;
    if (headers.every((header, i) => tidy(cells[i] ?? '') === header)) return;
    if (cells.length > headers.length && !cells.slice(headers.length).every(isBlank)) {
      const cause = `it has ${cells.length} cells, under ${headers.length} headers`;
      throw rowError(row, `${cause}; a cell with ${quote(delimiter)} in it needs quotation marks`);
    }
    if (rows.length === most) {
      const limits = `${grouped(LIMITS.tableRows)} rows and ${grouped(LIMITS.tableCells)} cells`;
      throw new NValueError('limit', `row ${row}: the table is past its limits of ${limits}`);
    }
    rows.push(row);
    for (const column of columns) column.add(cells[column.position] ?? '', row);
  });
  if (rows.length === 0) throw rowError(heading.row, 'there are no rows below the headers');
  return rows;
}

/** Names that differ only in case or a final stop stay apart, though that is rarely meant. */
export function warnOfTwins({ texts, firstRows }: Column, warn: (message: string) => void): void {
  const seen = new Map<string, number>();
  for (const [index, text] of texts.entries()) {
    const key = text.normalize('NFKC').toLowerCase().replace(/\.$/, '');
    const other = seen.get(key);
    if (other !== undefined) {
      const pair = `${quote(text)} and ${quote(texts[other])} of row ${firstRows[other]}`;
      return warn(`row ${firstRows[index]}: ${pair} are nearly the same, and are taken as two`);
    }
    seen.set(key, index);
  }
}
