/** What a table's columns probably mean. A guess that answers another question is worse than none, so each needs evidence. */
import type { SimpleLayout } from '../layout.js';
import { isMark } from './marks.js';
import { isNumber, roughValue } from './numbers.js';
import {
  isQuantity,
  isTotal,
  mentionsTotal,
  NAMES,
  namesDetail,
  namesEnd,
  namesQuantity,
  namesRemarks,
} from './words.js';
import type { Heading } from './sheet.js';

/** The options of a wide table ask much the same: for the usual item, within this factor. */
const WIDEST_SPREAD = 20;

/** A header, and the cells below it in the first rows. */
interface Sample {
  header: string;
  cells: string[];
}

type Role = keyof typeof NAMES;

function filled({ cells }: Sample): string[] {
  return cells.filter((cell) => cell !== '');
}

/** A few other cells do not unmake a column of prices: reading it will name them. */
function hasValues(column: Sample): boolean {
  const others = filled(column).filter((cell) => !isMark(cell) && !isNumber(cell));
  return 3 * others.length <= filled(column).length;
}

function hasNumbers(column: Sample): boolean {
  return filled(column).some(isNumber) && hasValues(column);
}

/** Filled nearly throughout, as remarks are not. */
function isDense(column: Sample): boolean {
  return 2 * filled(column).length > column.cells.length;
}

function repeats(column: Sample): boolean {
  return new Set(filled(column)).size < filled(column).length;
}

/** Whether the column gives each of the owners one number. */
function isOf(owners: Sample, { cells }: Sample): boolean {
  const first = new Map<string, number>();
  return cells.every((cell, i) => {
    if (!isNumber(cell) || owners.cells[i] === '') return true;
    if (!first.has(owners.cells[i])) first.set(owners.cells[i], roughValue(cell));
    return first.get(owners.cells[i]) === roughValue(cell);
  });
}

/** Of those whose headers name the role, the one that says least besides: `price` before `price per kg`. */
function named(columns: readonly Sample[], role: Role): Sample | undefined {
  return columns.filter(({ header }) => NAMES[role](header)).sort((a, b) => a.header.length - b.header.length)[0];
}

/** The two ends of an edge come from one set of names. */
function isEdgeList([first, second]: readonly Sample[]): boolean {
  if (namesEnd(first.header) && namesEnd(second.header)) return true;
  const ends = new Set([first.header, ...filled(first)]);
  return [second.header, ...filled(second)].some((cell) => ends.has(cell));
}

export function likelyLayout({ headers, sample }: Heading): SimpleLayout {
  const rows = sample.filter((cells) => cells.some((cell, i) => cell !== (headers[i] ?? '')) && !isTotal(cells[0]));
  const all = headers.map((header, i): Sample => ({ header, cells: rows.map((cells) => cells[i] ?? '') }));
  // The items may be under an empty corner, where no flag can name them.
  if (all[0].header === '' && isDense(all[0]) && !hasValues(all[0])) return {};
  const columns = all.filter(({ header }) => header !== '');
  if (columns.length === 1) return { item: columns[0].header };

  const isAmount = ({ header }: Sample): boolean =>
    namesQuantity(header) || (['cost', 'weight', 'capacity', 'size'] as const).some((role) => NAMES[role](header));
  const amounts = columns.filter((column, i) => hasNumbers(column) && (i > 0 || isAmount(column)));
  const names = columns.filter((column) => isDense(column) && !(amounts.includes(column) && isAmount(column)));
  const apart = named(names, 'apart');
  if (apart && columns.length === 2)
    return { item: columns.find((other) => other !== apart)!.header, apart: apart.header };

  // In a wide table the shops may be called "Shop 1" and "Shop 2".
  const options = names.filter((column) => NAMES.option(column.header));
  const isIds = (column: Sample): boolean => filled(column).every((cell) => /^\d+$/.test(cell));
  const option =
    named(
      options.filter((column) => !hasValues(column)),
      'option',
    ) ??
    (options.length === 1 && isIds(options[0]) && (columns.length === 2 || amounts.some(isAmount))
      ? options[0]
      : undefined);
  const others = names.filter((column) => column !== option);
  const texts = others.filter((column) => !hasValues(column));
  const item =
    named(texts, 'item') ??
    named(others, 'item') ??
    others.find((column) => column === columns[0] || texts.includes(column) || isIds(column));
  if (!item) return {};
  if (option) return offersLayout(item, option, amounts);

  const isKnown = NAMES.item(item.header);
  if (!isKnown && isEdgeList(columns)) return {};
  const rest = columns.filter((column) => column !== item);
  const wide = wideLayout(item, rest);
  if (wide) return wide;
  const candidates = others.filter(
    (column) => column !== item && (!hasValues(column) || (isIds(column) && repeats(item))),
  );
  const hasMoney = named(amounts, 'cost') ?? named(amounts, 'weight');
  const isOffers = repeats(item) || hasMoney || (columns.length === 2 && !/\d/.test(item.header));
  const likeliest = candidates.find((column) => !hasValues(column)) ?? candidates[0];
  if (likeliest && isOffers && !apart) return offersLayout(item, likeliest, amounts);
  return isKnown ? { item: item.header } : {};
}

function offersLayout(item: Sample, option: Sample, amounts: readonly Sample[]): SimpleLayout {
  const layout: SimpleLayout = { item: item.header, option: option.header };
  let free = amounts.filter((column) => column !== item && column !== option);
  const take = (role: 'cost' | 'weight' | 'capacity' | 'size', owners?: Sample): void => {
    const column = named(
      free.filter((column) => !owners || isOf(owners, column)),
      role,
    );
    if (column) layout[role] = column.header;
    free = free.filter((other) => other !== column);
  };
  take('cost');
  take('weight', option);
  take('capacity', option);
  if (layout.capacity) take('size', item);
  return layout;
}

/** Each item has one row, and the other columns are alike. */
function wideLayout(item: Sample, rest: readonly Sample[]): SimpleLayout | undefined {
  const options = rest.filter((column) => hasValues(column) && !isQuantity(column.header));
  if (
    options.length < 2 ||
    rest.some((column) => !hasValues(column) && isDense(column) && !namesRemarks(column.header))
  )
    return undefined;
  const isOption = ({ header }: Sample): boolean =>
    !namesDetail(header) && !(['weight', 'capacity', 'size'] as const).some((role) => NAMES[role](header));
  const priced = options.filter(({ header }) => NAMES.cost(header)).length;
  if (!options.every(isOption) || (priced > 0 && priced < options.length)) return undefined;
  // Rows that are repeated whole are skipped.
  if (!options.every((column) => isOf(item, column))) return undefined;
  const [first, ...others] = options.filter(({ header }) => !mentionsTotal(header));
  if (others.some((other) => spread(first, other) > WIDEST_SPREAD)) return undefined;
  const weight = item.cells.find(namesFeeRow);
  return { item: item.header, wide: true, ...(weight && { weight }) };
}

/** The median factor between two columns, over the rows where both have a price. */
function spread(one: Sample, other: Sample): number {
  const factors = one.cells
    .map((cell, i) => roughValue(cell) / roughValue(other.cells[i]))
    .filter((ratio) => ratio > 0 && ratio < Infinity)
    .map((ratio) => Math.max(ratio, 1 / ratio));
  return factors.sort((a, b) => a - b)[factors.length >> 1] ?? 1;
}

/** Not "shipping box". */
function namesFeeRow(label: string): boolean {
  return NAMES.weight(label) && /^\S+( (fees?|costs?|charges?))?$/i.test(label);
}
