/** Numbers as spreadsheets show them: `1234.5`, `1.234,50 €`, `$1,234.50`, `(12)`, `1.2E+03`, `$-`. */
import { NValueError, quote } from '../../base/errors.js';
import type { Layout } from '../layout.js';
import { type Column, isPaddedDash } from './sheet.js';

type Mark = NonNullable<Layout['decimalMark']>;

const MOST_DECIMALS = 6;
const LARGEST_SCALE = 10 ** MOST_DECIMALS;

/** Digits that a spreadsheet keeps; any more are the noise of its arithmetic. */
const SIGNIFICANT_DIGITS = 15;

const CODES = 'USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR';
const CURRENCY = new RegExp(String.raw` ?([A-Z]{0,2}\p{Sc}|${CODES}|kr\.?|Fr\.|zł|Kč|Ft) ?`, 'u');

/** Groups of three digits, or India's groups of two before the last. */
function grammar(thousands: string, decimal: string): RegExp {
  const groups = String.raw`[1-9]\d{0,2}(?:[${thousands} '’]\d{3})+|[1-9]\d?(?:,\d\d)+[${thousands}]\d{3}`;
  return new RegExp(String.raw`^(?=[${decimal}]?\d)(${groups}|\d*)(?:[${decimal}](\d*))?(e[+-]?\d+)?$`, 'i');
}

const GRAMMARS = { point: grammar(',', '.'), comma: grammar('.', ',') };

/** What a text is worth with each decimal mark; NaN where it makes no sense. */
type Reading = Record<Mark, number> & { currency?: string };

function readingOf(text: string): Reading {
  if (/^\d+$/.test(text)) return { point: Number(text), comma: Number(text) };
  if (/^\d+\.\d\d?$/.test(text)) return { point: Number(text), comma: NaN };
  const found = CURRENCY.exec(text);
  const splitsDigits = found && /\d/.test(text.slice(0, found.index)) && /\d/.test(text.slice(found.index));
  const bare = found && !splitsDigits ? text.replace(CURRENCY, '') : text;
  if (found && /^[-–—]$/.test(bare)) return { point: 0, comma: 0, currency: found[1] };
  // A dash may stand for no cents: `5,- €`.
  const signed = bare.replace(/(?<=\d[.,])[-–—]+$/, '00');
  const negative = /^(?:[-−] ?(.*)|\((.*)\)|(.*\d)-)$/.exec(signed);
  const digits = negative ? (negative[1] ?? negative[2] ?? negative[3]) : signed.replace(/^\+/, '');
  const worth = (mark: Mark): number => {
    const parts = GRAMMARS[mark].exec(digits);
    if (!parts) return NaN;
    const value = Number(`0${parts[1].replace(/\D/g, '')}.${parts[2] ?? ''}${parts[3] ?? ''}`);
    return negative ? 0 - value : value;
  };
  return { point: worth('point'), comma: worth('comma'), currency: found?.[1] };
}

/** What the text is worth with either decimal mark; NaN if it is no number. */
export function roughValue(text: string): number {
  const { point, comma } = readingOf(text);
  return Number.isNaN(point) ? comma : point;
}

export function isNumber(text: string): boolean {
  return !Number.isNaN(roughValue(text));
}

/** The least power of ten that makes the value whole, or Infinity if it has too many decimals. */
export function scaleOf(value: number): number {
  for (let scale = 1; scale <= LARGEST_SCALE; scale *= 10) {
    if (Math.round(value * scale) / scale === value) return scale;
  }
  return Infinity;
}

/** The least power of ten that makes all of them whole. */
export function commonScale(...lists: (readonly number[] | undefined)[]): number {
  let scale = 1;
  for (const list of lists) {
    for (const value of list ?? []) {
      if (Math.round(value * scale) / scale !== value) scale = Math.max(scale, scaleOf(value));
    }
  }
  return scale;
}

export interface Notation {
  delimiter: string;
  decimalMark?: Mark;
  warn(message: string): void;
  /** Texts that are no numbers, and no error either. */
  isWord?(text: string): boolean;
}

/** A text such as `1,234`, which is a number with either decimal mark. */
interface Doubt {
  column: Column;
  index: number;
  reading: Reading;
}

/**
 * For each column, what each of its texts is worth; NaN for a word. `1,234` is read with the decimal mark that is given,
 * or else the one that the other numbers show.
 */
export function readNumbers(columns: readonly Column[], notation: Notation): Map<Column, number[]> {
  const { decimalMark: given, isWord, warn } = notation;
  const shown = new Set<Mark>();
  const doubts: Doubt[] = [];
  const numbers = new Map<Column, number[]>();
  let money: { currency: string; row: number } | undefined;

  settleDashes(columns, notation);
  for (const column of columns) {
    const values = column.texts.map((text, index) => {
      if (isWord?.(text)) return NaN;
      const reading = readingOf(text);
      const { point, comma, currency } = reading;
      if (currency) {
        money ??= { currency, row: column.firstRows[index] };
        if (currency !== money.currency)
          refuse(column, index, `is in ${currency}, but row ${money.row} is in ${money.currency}`);
      }
      if (Number.isNaN(point) && Number.isNaN(comma))
        refuse(column, index, `is not a number${text === '-' ? '; write 0 if it means zero' : ''}`);
      if (given && Number.isNaN(reading[given])) refuse(column, index, `is not a number with a decimal ${given}`);
      if (given || point === comma) return reading[given ?? 'point'];
      if (!Number.isNaN(point) && !Number.isNaN(comma)) {
        doubts.push({ column, index, reading });
        return NaN;
      }
      const mark = Number.isNaN(point) ? 'comma' : 'point';
      shown.add(mark);
      return reading[mark];
    });
    numbers.set(column, values);
  }

  if (doubts.length > 0) {
    const mark = shown.size === 1 ? [...shown][0] : assumedMark(doubts, shown.size === 0, notation);
    for (const { column, index, reading } of doubts) numbers.get(column)![index] = reading[mark];
  }
  roundAll(numbers, warn);
  return numbers;
}

/**
 * Where no number shows the mark, a program's `1.234` between commas has decimals. But LibreOffice puts commas between
 * cells in any language, and writes them as they are formatted: `1.250 €`, or `1.250` above `980`.
 */
function assumedMark(doubts: readonly Doubt[], isUnshown: boolean, { delimiter, warn }: Notation): Mark {
  const columns = new Set(doubts.map(({ column }) => column));
  const withWholes = new Set([...columns].filter(({ texts }) => texts.some((text) => /^\D*[1-9]\d*\D*$/.test(text))));
  const isOpen = ({ column, index, reading: { currency } }: Doubt): boolean => {
    const text = column.texts[index];
    if (!isUnshown || delimiter !== ',' || !text.includes('.')) return true;
    if (currency) return withWholes.has(column) || !/^[$£]/.test(text);
    return withWholes.has(column) && text.endsWith('0');
  };
  const open = doubts.find(isOpen);
  const { column, index, reading } = open ?? doubts[0];
  const { point, comma } = reading;
  if (open) refuse(column, index, `may be ${point} or ${comma}; say which with --decimal-mark point or comma`);
  warn(aboutCell(column, index, `is read as ${point}; if it is ${comma}, give --decimal-mark comma`));
  return 'point';
}

/**
 * The accounting format writes zero as a dash with room for the decimals, and ends every number with a space or a
 * bracket. A dash in a column that is lined up by hand is as long as the other cells, and is just a dash.
 */
function settleDashes(columns: readonly Column[], { isWord, warn }: Notation): void {
  const told = new Set<string>();
  for (const column of columns) {
    const dashes = [...column.texts.keys()].filter((index) => isPaddedDash(column.texts[index]));
    if (dashes.length === 0) continue;
    const { length } = column.texts[dashes[0]];
    const amounts = column.asWritten().filter((text) => /\d/.test(text));
    const mayBeNoOffer = isWord?.('-') ?? false;
    const isZero =
      amounts.length === 0
        ? !mayBeNoOffer
        : amounts.every((text) => /[\s)]$/.test(text)) && amounts.some((text) => text.length !== length);
    for (const index of dashes) column.texts[index] = isZero ? '0' : '-';
    const meaning = isZero
      ? 'zero, as the accounting format writes it; leave the cell empty if it is no offer'
      : 'no offer; write 0 if it is free';
    if (mayBeNoOffer && !told.has(meaning))
      warn(`row ${column.firstRows[dashes[0]]}: the dash in column ${quote(column.header)} is read as ${meaning}`);
    told.add(meaning);
  }
}

/** Rounds in place what has too many decimals, as the result of a division has. */
function roundAll(numbers: Map<Column, number[]>, warn: Notation['warn']): void {
  let first: string | undefined;
  for (const [column, values] of numbers) {
    values.forEach((value, index) => {
      if (Math.abs(value) >= 10 ** SIGNIFICANT_DIGITS) refuse(column, index, 'is too large; numbers lie within ±10^15');
      if (Number.isNaN(value) || scaleOf(value) < Infinity) return;
      values[index] = Number(value.toPrecision(SIGNIFICANT_DIGITS));
      if (scaleOf(values[index]) < Infinity) return;
      values[index] = column.round!(value * LARGEST_SCALE) / LARGEST_SCALE + 0;
      first ??= aboutCell(column, index, `is rounded to ${values[index]}`);
    });
  }
  if (first) warn(`${first}, and any other number with more than ${MOST_DECIMALS} decimals likewise`);
}

function aboutCell({ texts, firstRows, header }: Column, index: number, remark: string): string {
  return `row ${firstRows[index]}: ${quote(texts[index])} in column ${quote(header)} ${remark}`;
}

export function refuse(column: Column, index: number, cause: string): never {
  throw new NValueError('input', aboutCell(column, index, cause));
}
