/** Finds a table's delimiter and its row of headers, which may be below a title. */
import { NValueError, quote } from '../../base/errors.js';
import { isMark } from './marks.js';
import { isNumber } from './numbers.js';
import { DELIMITERS, folded, looseRows, rowError, tidy } from './rows.js';
import type { Heading } from './sheet.js';
import { NAMES } from './words.js';

/** Lines from the top in which the headers are looked for. */
const SEARCHED_LINES = 100;

/** Headers that a message lists; a wide table may have thousands. */
const LISTED_HEADERS = 20;

/** The share of the cells below it that a row of headers must be over. The rest may be stray remarks. */
const COVERED = 0.8;

/** Rows of a title that may be as wide as the table. */
const TITLE_ROWS = 8;

function filled(cells: readonly string[]): number {
  return cells.filter((cell) => cell !== '').length;
}

function topOf(text: string): string {
  const ends = /\r\n?|\n/g;
  for (let lines = 0; lines < SEARCHED_LINES; lines++) if (!ends.test(text)) return text;
  return text.slice(0, ends.lastIndex);
}

/** The first row that has the most of `wanted`. Failing any, the row that looks most like headers. */
export function findHeading(text: string, wanted: readonly string[]): Heading {
  const top = topOf(text);
  const keys = wanted.map(folded);
  const found = ({ headers }: Heading): number => {
    const present = new Set(headers.map(folded));
    return keys.filter((key) => present.has(key)).length;
  };
  const readings = DELIMITERS.map((delimiter) => candidatesIn(top, delimiter)).filter(({ length }) => length > 0);
  if (readings.length === 0) throw new NValueError('input', 'the table is empty');
  const all = readings.flat();
  const split = all.filter(({ headers }) => filled(headers) > 1);
  const named = (split.length > 0 ? split : all).filter((heading) => found(heading) > 0);
  if (named.length > 0) return best(named, (heading) => [found(heading), -heading.row, alike(heading)]);
  return best(readings.map(likeliestRow), (heading) => {
    const { headers } = heading;
    const isWhole = headers.every((header) => !/[;\t]/.test(header));
    return [Number(filled(headers) > 1), Number(isWhole), Number(usualNames(heading) > 1), alike(heading)];
  });
}

/** By the first merit in which they differ, or else the earlier. */
function best(headings: readonly Heading[], meritsOf: (heading: Heading) => number[]): Heading {
  const merits = headings.map(meritsOf);
  const lead = (a: number, b: number): number => merits[a].map((merit, i) => merit - merits[b][i]).find(Boolean) ?? 0;
  return headings[[...headings.keys()].reduce((first, other) => (lead(other, first) > 0 ? other : first))];
}

function candidatesIn(top: string, delimiter: string): Heading[] {
  const rows = looseRows(top, delimiter)
    .map((cells, index) => ({ row: index + 1, headers: cells.map(tidy) }))
    .filter(({ headers }) => filled(headers) > 0 && !/^sep=.?$/i.test(headers[0]));
  const cells = rows.map(({ headers }) => headers);
  return rows.map((heading, index) => ({ ...heading, delimiter, sample: cells.slice(index + 1) }));
}

function alike({ headers, sample }: Heading): number {
  return sample.filter((cells) => cells.length === headers.length).length;
}

/** How many kinds of column the row names. A row with a number in it is data, whatever its words. */
function usualNames({ headers }: Heading): number {
  return headers.some(isNumber) ? 0 : Object.values(NAMES).filter((names) => headers.some(names)).length;
}

/** The corner of a wide table may be empty. */
function coversCells({ headers, sample }: Heading): boolean {
  const headed = sample.map((cells) => filled(cells.filter((_, i) => i === 0 || headers[i])));
  const sum = (counts: number[]): number => counts.reduce((total, count) => total + count, 0);
  return filled(headers) > 1 && sum(headed) >= COVERED * sum(sample.map(filled));
}

/** Words alone, one of them over nothing but numbers. */
function headsNumbers({ headers, sample }: Heading): boolean {
  const isOverNumbers = (header: string, i: number): boolean => {
    const cells = sample.map((cells) => cells[i]).filter((cell) => cell && cell !== header && !isMark(cell));
    return header !== '' && !isMark(header) && cells.length > 1 && cells.every(isNumber);
  };
  return !headers.some(isNumber) && headers.some(isOverNumbers);
}

/** A title may be as wide as the table, but it neither has the usual names nor stands right over the numbers. */
function likeliestRow(candidates: readonly Heading[]): Heading {
  const first = Math.max(0, candidates.findIndex(coversCells));
  const near = candidates.slice(first, first + TITLE_ROWS).filter((heading, i) => i === 0 || coversCells(heading));
  return best(near, (heading) => {
    const names = usualNames(heading);
    return [names > 1 ? names : 0, Number(headsNumbers(heading))];
  });
}

export function listHeaders({ headers }: Pick<Heading, 'headers'>): string {
  const named = headers.filter((header) => header !== '');
  const more = named.length > LISTED_HEADERS ? ` and ${named.length - LISTED_HEADERS} more` : '';
  return named.slice(0, LISTED_HEADERS).map(quote).join(', ') + more;
}

/** The position of the column that `flag` names. Case tells only between headers that differ in nothing else. */
export function positionOf(heading: Heading, name: string, flag: string): number {
  const { headers, row } = heading;
  const alike = [...headers.keys()].filter((i) => folded(headers[i]) === folded(name));
  const exact = alike.filter((i) => headers[i] === tidy(name));
  const [position, second] = exact.length > 0 ? exact : alike;
  if (position === undefined)
    throw rowError(row, `there is no column ${quote(name)} for ${flag}; the columns are ${listHeaders(heading)}`);
  if (second !== undefined) throw rowError(row, `columns ${position + 1} and ${second + 1} are both ${quote(name)}`);
  return position;
}
