/** For a table that comes without the flags that it needs: its columns, and a command to try. */
import { shellWord } from '../../base/shell.js';
import type { SimpleLayout } from '../layout.js';
import { likelyLayout } from './guess.js';
import { findHeading, listHeaders } from './heading.js';
import { isRemarks } from './marks.js';
import { isNumber } from './numbers.js';
import { isQuantity, namesQuantity } from './words.js';
import type { Heading } from './sheet.js';

export interface Columns {
  headers: string[];
  /** A guess from the headers and the first rows, as options for `solve`. It lacks whatever nothing speaks for. */
  layout: SimpleLayout;
  /** The headers that the guess leaves unread, if there are any. */
  unread?: string[];
}

/** Lines of data can have delimiters and no headers: `1,2` in a list of edges, or `DA:7,1` in a report of coverage. */
function hasHeaders({ headers }: Heading): boolean {
  return !isNumber(headers[0]) && !/^\w+:\S/.test(headers[0]);
}

function hasShape({ option, wide, apart }: SimpleLayout): boolean {
  return (option ?? wide ?? apart) !== undefined;
}

function guessFor(heading: Heading): Columns {
  if (!hasHeaders(heading)) return { headers: [], layout: {} };
  const layout = likelyLayout(heading);
  const isOption = (header: string, i: number): boolean =>
    !isQuantity(header) && !isRemarks(heading.sample.map((cells) => cells[i] ?? ''));
  const isRead = (header: string, i: number): boolean =>
    Object.values(layout).includes(header) || (!!layout.wide && isOption(header, i));
  const unread = heading.headers.filter((header, i) => header !== '' && !isRead(header, i));
  return { headers: heading.headers.filter((header) => header !== ''), layout, ...(unread.length > 0 && { unread }) };
}

export function columnsOf(text: string): Columns {
  return guessFor(findHeading(text, []));
}

export function advice(name: string, heading: Heading): string {
  const { headers, layout, unread } = guessFor(heading);
  if (headers.length === 0)
    return 'its lines have delimiters, but none is a row of headers; give a table one, or name another format with --input-format';
  const needs = `a table needs --item and one of --option, --wide and --apart; its columns are ${listHeaders(heading)}`;
  if (!hasShape(layout)) return `${needs}; nothing in them says that they are offers, or which is which`;
  const flags = Object.entries(layout).flatMap(([flag, header]) =>
    header === true ? [`--${flag}`] : [`--${flag}`, String(header)],
  );
  const command = ['nvalue', 'solve', name === 'standard input' ? '-' : name, ...flags];
  const once = unread?.some(namesQuantity) ? ', so each item counts once' : '';
  const left = unread ? `; this command leaves ${listHeaders({ headers: unread })} unread${once}` : '';
  return `${needs}${left}; try: ${command.map(shellWord).join(' ')}`;
}
