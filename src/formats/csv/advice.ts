/** For a table that comes without the flags that it needs: its columns, and a command to try. */
import { shellWord } from '../../base/shell.js';
import type { SimpleLayout as Layout } from '../layout.js';
import { findHeading, type Heading, listHeaders } from './heading.js';
import { isNumber } from './numbers.js';
import { isMark } from './wide.js';

/** What headers of numbers are usually called, in the order in which they are tried. */
const USUAL = {
  weight: /fee|fixed|delivery|shipping|setup/i,
  cost: /price|cost/i,
  capacity: /capacity|limit/i,
  size: /size|demand|load/i,
};

/** Headers of people who cannot be in two places at once. */
const KEYS = /student|pupil|person|attendee|teacher/i;

export interface Columns {
  headers: string[];
  /** A guess from the headers and the first rows, as options for `solve`. */
  layout: Layout;
}

function likelyLayout({ headers, sample }: Heading): Layout {
  const named = headers.filter((header) => header !== '');
  const isValues = (header: string): boolean => {
    const cells = sample.map((cells) => cells[headers.indexOf(header)] ?? '');
    return cells.every((cell) => cell === '' || isMark(cell) || isNumber(cell));
  };
  const [first, second, ...rest] = named;
  if (second === undefined) return { item: first };
  if (KEYS.test(first) && rest.length === 0) return { item: second, apart: first };
  if (KEYS.test(second) && rest.length === 0) return { item: first, apart: second };

  const roles = new Map<string, string>();
  for (const header of named.slice(1)) {
    const [flag] = Object.entries(USUAL).find(([flag, usual]) => !roles.has(flag) && usual.test(header)) ?? [];
    if (flag && isValues(header)) roles.set(flag, header);
  }
  if (!roles.has('capacity')) roles.delete('size');
  const others = named.slice(1).filter((header) => ![...roles.values()].includes(header));
  if (roles.size === 0 && rest.length > 0 && others.every(isValues)) return { item: first, wide: true };
  const option = others.find((header) => !isValues(header)) ?? others[0];
  return { item: first, ...(option !== undefined && { option }), ...Object.fromEntries(roles) };
}

function likelyFlags(heading: Heading): string[] {
  const { item, ...rest } = likelyLayout(heading);
  const hasShape = rest.option ?? rest.wide ?? rest.apart;
  return Object.entries({ item, ...(!hasShape && { option: 'COLUMN' }), ...rest }).flatMap(([flag, header]) =>
    header === true ? [`--${flag}`] : [`--${flag}`, String(header)],
  );
}

export function columnsOf(text: string): Columns {
  const heading = findHeading(text, []);
  return { headers: heading.headers.filter((header) => header !== ''), layout: likelyLayout(heading) };
}

export function advice(name: string, heading: Heading): string {
  const command = ['nvalue', 'solve', name === 'standard input' ? '-' : name, ...likelyFlags(heading)];
  return (
    `a table needs --item and one of --option, --wide and --apart; its columns are ${listHeaders(heading)}; ` +
    `try: ${command.map(shellWord).join(' ')}`
  );
}
