/** A spreadsheet's own file is not read. It is told by its bytes, lest it pass for any zip archive or binary data. */
import { NValueError } from '../base/errors.js';
import { type Source, startOf } from './source.js';

/** The name, the magic number, and a part that every such file has. */
const WORKBOOKS: readonly (readonly [string, string, RegExp])[] = [
  ['an Excel workbook', 'PK\x03\x04', /xl\/(workbook|worksheets\/)/],
  ['an OpenDocument spreadsheet', 'PK\x03\x04', /vnd\.oasis\.opendocument\.spreadsheet/],
  ['a Numbers spreadsheet', 'PK\x03\x04', /Index\/CalculationEngine/],
  ['an Excel workbook', '\xd0\xcf\x11\xe0', /W\0o\0r\0k\0b\0o\0o\0k/],
];

export function refuseWorkbook(source: Source): void {
  const start = startOf(source);
  const opening = String.fromCharCode(...start.subarray(0, 4));
  for (const [what, magic, part] of WORKBOOKS) {
    if (opening !== magic || !part.test(new TextDecoder().decode(start))) continue;
    const remedy = 'save the sheet as CSV, with all the columns that the problem needs';
    throw new NValueError('unsupported', `${source.name}: this is ${what}, which is not read; ${remedy}`);
  }
}
