/** Results as JSON Lines. A row is appended by one write, so a kill leaves at most one torn row, at the end. */
import { appendFileSync, existsSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { dirname } from 'node:path';
import * as z from 'zod/mini';
import { Scanner } from '../formats/scanner.js';
import { type Source, textChunks } from '../formats/source.js';
import { fileError, quote } from '../base/errors.js';
import { makeFolder } from '../hosts/node/folder.js';
import { checkShape, pathName } from '../model/shape.js';
import { FORMAT, OUTCOMES, type Row } from './row.js';

/** Every row starts so. Inside a string the quotes would be escaped, so this cannot occur anywhere else. */
const OPENING = '{"format":';

const text = z.string({ error: 'expected text' });
const number = z.number({ error: 'expected a number' });
const maybe = z.optional(number);
const counts = z.record(z.string(), number);
const rowSchema = z.looseObject({
  id: text,
  instance: text,
  settings: z.looseObject({ encoding: text, seed: number, timeout: number }, { error: 'expected the settings' }),
  outcome: z.enum(OUTCOMES, { error: `expected one of ${OUTCOMES.join(', ')}` }),
  status: text,
  objective: maybe,
  bound: maybe,
  seconds: number,
  size: z.optional(z.looseObject({ values: number })),
  stats: z.optional(z.looseObject({ clauses: maybe, conflicts: maybe })),
  nogoods: z.optional(z.looseObject({ learned: number, lengths: counts, families: counts })),
});

const mayBeTorn = (piece: string): boolean => piece.startsWith(OPENING) || OPENING.startsWith(piece);

function parsed(piece: string): unknown {
  try {
    return JSON.parse(piece);
  } catch {
    return undefined;
  }
}

/** Every whole row, doubles included. Concatenating files can glue a torn row to the next whole one. */
export function readRows(source: Source, warn: (message: string) => void): Row[] {
  const scanner = new Scanner(source.name, textChunks(source));
  const rows: Row[] = [];
  while (scanner.nextLine()) {
    for (const piece of scanner.restOfLine().split(/(?=\{"format":)/)) {
      const row = parsed(piece) as Row | undefined;
      if (row === undefined && mayBeTorn(piece)) warn(`${scanner.place}: a row that was cut short is left out`);
      else if (typeof row?.format !== 'number')
        scanner.fail(`expected a row of experiment results, found ${quote(piece)}`);
      else if (row.format !== FORMAT) scanner.fail(`results of format ${row.format} need a newer nvalue-sat`);
      else {
        checkShape(rowSchema, row, (path) => `${scanner.place}: ${pathName(path)}`);
        rows.push(row);
      }
    }
  }
  return rows;
}

export function withoutDoubles(rows: readonly Row[]): Row[] {
  return [...new Map(rows.map((row) => [row.id, row])).values()];
}

export function appendText(path: string, line: string): void {
  try {
    makeFolder(dirname(path));
    appendFileSync(path, line);
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** The rows so far. The file then ends where a new row can start. A device or a pipe has none to give back. */
export function resume(path: string, warn: (message: string) => void): Row[] {
  if (!existsSync(path)) appendText(path, '');
  const stats = statSync(path);
  if (!stats.isFile() && !stats.isDirectory()) return [];
  const rows = readRows({ name: path }, warn);
  const bytes: Buffer = readFileSync(path);
  if (bytes.length > 0 && (bytes.includes(0) || !/^(\ufeff)?\s*(\{|$)/.test(bytes.toString('utf8', 0, 16)))) {
    throw fileError('resume', path, new Error('rows can be added only to plain UTF-8 text'));
  }
  const lineStart = bytes.lastIndexOf('\n') + 1;
  const tail = Math.max(lineStart, bytes.lastIndexOf(OPENING));
  const torn = parsed(bytes.toString('utf8', tail)) === undefined;
  if (torn && tail < bytes.length) truncateSync(path, tail);
  if (!torn || tail > lineStart) appendText(path, '\n');
  return rows;
}
