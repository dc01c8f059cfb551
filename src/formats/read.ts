/** From whatever the user named to a `Problem`. */
import { at, NValueError } from '../base/errors.js';
import type { Problem } from '../model/problem.js';
import { pathName } from '../model/shape.js';
import { generate, isGenerated } from '../problems/index.js';
import { unpacked } from './compressed.js';
import { nextDataLine } from './header.js';
import type { Layout } from './layout.js';
import { Scanner, shown } from './scanner.js';
import { readBytes, readText, type Source, startOf, textChunks, withLegacyLines } from './source.js';
import { INPUT_FORMATS, type InputFormat, type InputFormatName } from './table.js';
import { refuseWorkbook } from './workbook.js';

/** A file, the name of a generated problem, or a model object that is yet to be validated. */
export type ProblemSource = Source | { name: string; model: unknown };

type Warn = (message: string) => void;
type Parse = (text: string, warn: Warn) => Promise<Problem>;

export async function readProblem(
  source: ProblemSource,
  format: InputFormatName | undefined,
  warn: Warn,
  layout: Layout = {},
): Promise<Problem> {
  const { name } = source;
  if ('model' in source) {
    refuseLayout(name, layout);
    const { validate } = await import('../model/validate.js');
    return validate(source.model, (path) => `${name}: ${pathName(path)}`, warn);
  }
  if (!source.bytes && !format && isGenerated(name)) {
    refuseLayout(name, layout);
    return at(name, () => generate(name));
  }
  refuseWorkbook(source);
  const plain = await unpacked(source);
  if ((format ?? 'col') === 'col' && isBinaryGraph(startOf(plain))) {
    refuseLayout(name, layout);
    const { readBinaryColouring } = await import('./colouring.js');
    return readBinaryColouring(name, readBytes(plain), warn);
  }
  const text = readText(plain);
  if (isTable(name, text, format, layout)) return readTable(plain, text, warn, layout);
  if (!isBinary(text)) refuseLayout(name, layout);
  const parse: Parse = async (reading, warn) =>
    (await formatOf(name, reading, format).load())(name, reading, warn, layout);
  if (!/\r[^\r\n]/.test(text) || !text.includes('\n')) return parse(text, warn);
  return parseMixed(text, parse, warn);
}

/** The first of the layout's flags that is given. */
function firstFlag(layout: Layout): string | undefined {
  const [name] = Object.entries(layout).find(([, value]) => value !== undefined && value !== false) ?? [];
  return name?.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

function refuseLayout(name: string, layout: Layout): void {
  const flag = firstFlag(layout);
  if (flag) throw new NValueError('usage', `${name}: --${flag} is for tables, and this input is not read as one`);
}

/** Two lines running with a delimiter in each, neither of them a comment. */
const DELIMITED = /^(?!\s*c\s)[^,;\t\r\n]*[,;\t].*[\r\n]+(?!\s*c\s)[^,;\t\r\n]*[,;\t]/im;

/** A table has no opening to know it by, and its lines may start with `c` and be no comments. */
function isTable(name: string, text: string, named: InputFormatName | undefined, layout: Layout): boolean {
  if (isBinary(text)) return false;
  if (named) return named === 'csv';
  const byName = formatByExtension(name);
  const hasFlags = firstFlag(layout) !== undefined;
  if (hasFlags && byName === INPUT_FORMATS.csv) return true;
  const start = text.slice(0, SAMPLE_LENGTH);
  const scanner = new Scanner(name, [text]);
  const lone = /\r[^\r\n]/.test(start) && new Scanner(name, [text.replace(/\r\n?/g, '\n')]);
  if ([scanner, lone].some((lines) => lines && nextDataLine(lines) && formatByOpening(lines.restOfLine())))
    return false;
  if (byName) return byName === INPUT_FORMATS.csv;
  return hasFlags || (DELIMITED.test(start) && !isIntegers(text) && !isBrokenJson(text));
}

/** A key of an object or a list, in text that opens with a comment or has lost its first brace. */
function isBrokenJson(text: string): boolean {
  return /(?<!")"\w+"\s*:\s*[[{]/.test(text.slice(0, SAMPLE_LENGTH));
}

/** The text of a file that is read as a table with no flags to say so. */
export async function tableText(source: Source, format: InputFormatName | undefined): Promise<string | undefined> {
  refuseWorkbook(source);
  const plain = await unpacked(source);
  if (isBinaryGraph(startOf(plain))) return undefined;
  const text = readText(plain);
  return isTable(source.name, text, format, {}) ? (withLegacyLines(plain, text) ?? text) : undefined;
}

async function readTable(source: Source, text: string, warn: Warn, layout: Layout): Promise<Problem> {
  const legacy = withLegacyLines(source, text);
  if (legacy) warn(`${source.name}: the text is not UTF-8, and is read as Windows-1252`);
  return (await INPUT_FORMATS.csv.load())(source.name, legacy ?? text, warn, layout);
}

/** A length on a line of its own, then a comment or a header. No text format starts so. */
function isBinaryGraph(start: Uint8Array): boolean {
  return /^ *\d+ *\r?\n(c|p\s+(edges?|col)\b)/i.test(String.fromCharCode(...start.subarray(0, 64)));
}

/** With both LF and a lone CR, the CR is a space. Where that makes no sense, the file may mix its line ends. */
async function parseMixed(text: string, parse: Parse, warn: Warn): Promise<Problem> {
  let refusal: NValueError | undefined;
  for (const reading of [text, text.replace(/\r\n?/g, '\n')]) {
    const warnings: string[] = [];
    try {
      const problem = await parse(reading, (message) => warnings.push(message));
      for (const message of warnings) warn(message);
      return problem;
    } catch (error) {
      if (!(error instanceof NValueError) || error.code !== 'input') throw error;
      refusal ??= error;
    }
  }
  throw refusal;
}

export function isFile(source: ProblemSource): source is Source {
  return !('model' in source) && (source.bytes !== undefined || !isGenerated(source.name));
}

/** The first line that is neither blank nor a comment. */
export function openingOf(source: Source): string {
  const scanner = new Scanner(source.name, textChunks(source));
  const opening = nextDataLine(scanner) ? scanner.restOfLine() : '';
  scanner.close();
  return opening;
}

const FORMATS: readonly InputFormat[] = Object.values(INPUT_FORMATS);

function formatByOpening(opening: string): InputFormat | undefined {
  return FORMATS.find((format) => format.opening?.test(opening));
}

function formatByExtension(name: string): InputFormat | undefined {
  const extension = /\.(\w+?)(\.(gz|xz|lzma|bz2))?$/i.exec(name)?.[1].toLowerCase() ?? '';
  return FORMATS.find((format) => format.extensions.includes(extension));
}

/** As named, or else by content, or else by extension. */
function formatOf(name: string, text: string, named: InputFormatName | undefined): InputFormat {
  const scanner = new Scanner(name, [text]);
  const opening = nextDataLine(scanner) ? scanner.restOfLine() : undefined;
  const byContent = formatByOpening(opening ?? '');
  if (!byContent && isBinary(text)) throw new NValueError('input', `${name}: this is binary data of an unknown kind`);
  if (named) return INPUT_FORMATS[named];
  if (opening === undefined) throw new NValueError('input', `${name}: the input is empty, or has only comments`);
  return (
    byContent ??
    formatByExtension(name) ??
    (isBrokenJson(text) ? INPUT_FORMATS.json : undefined) ??
    (isIntegers(text) ? INPUT_FORMATS.scp : undefined) ??
    scanner.fail(
      `cannot tell the format from ${shown(opening)}; name it with --input-format (${Object.keys(INPUT_FORMATS).join(', ')})`,
    )
  );
}

/** Nothing but integers, and at least as many as the first two promise for a set cover. */
function isIntegers(text: string): boolean {
  const start = /^\s*(\d+)\s+(\d+)\s/.exec(text);
  if (!start || /[^\d\s]/.test(text.endsWith('\x1a') ? text.slice(0, -1) : text)) return false;
  const [rows, columns] = [Number(start[1]), Number(start[2])];
  const words = /\d+/g;
  let missing = 2 + columns + 2 * rows;
  while (missing > 0 && words.test(text)) missing--;
  return missing === 0 && rows > 0;
}

/** Text has no NUL, and it is rare for this many characters of anything else to lack one. */
const SAMPLE_LENGTH = 4096;

function isBinary(text: string): boolean {
  return text.slice(0, SAMPLE_LENGTH).includes('\0');
}
