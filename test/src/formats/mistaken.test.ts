import { describe, expect, it } from 'vitest';
import { readProblem, tableText } from '../../../src/formats/read.js';

const sourceOf = (text: string) => ({ name: 'input', bytes: Buffer.from(text, 'latin1') });
const read = (text: string) => readProblem(sourceOf(text), undefined, () => {});

const BODY = '"variables": {\n"a": [1, 2],\n"b": [2, 3]\n},\n"minimize": { "nvalue": ["a", "b"] }\n';

describe('a broken JSON model with no extension', () => {
  it.each([
    [`// parts, by firm\n{${BODY}}`, /line 1, column 1: broken JSON.*JSON has no comments/],
    [`/* parts */ {${BODY}}`, /broken JSON.*JSON has no comments/],
    [`# parts\n{${BODY}}`, /broken JSON.*JSON has no comments/],
    [`${BODY}}`, /broken JSON.*the opening \{ is missing/],
    [`{${BODY}`, /broken JSON: close brace expected/],
  ])('is no table: %j', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
    expect(await tableText(sourceOf(text), undefined)).toBeUndefined();
  });

  it('is not seen in the cell of a table', async () => {
    expect(await tableText(sourceOf('part,data\na,"{""sizes"": [1]}"\n'), undefined)).toBeDefined();
  });
});

describe('a workbook', () => {
  it.each([
    ['PK\x03\x04\0\0xl/worksheets/sheet1.xml', 'an Excel workbook'],
    ['PK\x03\x04\0\0mimetypeapplication/vnd.oasis.opendocument.spreadsheet', 'an OpenDocument spreadsheet'],
    ['\xd0\xcf\x11\xe0\0\0W\0o\0r\0k\0b\0o\0o\0k\0', 'an Excel workbook'],
  ])('is refused by name, with what to save instead', (bytes, what) =>
    expect(read(bytes)).rejects.toThrow(`this is ${what}, which is not read; save the sheet as CSV`),
  );

  it('is not any zip archive', () => expect(read('PK\x03\x04\0\0a.csv')).rejects.toThrow('a zip archive'));
});
