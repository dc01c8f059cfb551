/** One table of options feeds the library's checks, the command line and its help. */
import { type Sum, SUMS } from '../../encodings/unary.js';
import { ENCODING_CHOICES, type EncodingChoice } from '../compile/settings.js';
import type { Layout } from '../formats/layout.js';
import { INPUT_FORMATS, type InputFormatName } from '../formats/table.js';
import { NValueError, quote } from '../base/errors.js';
import type { Phase } from '../search/findings.js';
import { type Branching, BRANCHINGS, type Learning, LEARNINGS } from '../base/solver.js';
import { type SolverName, SOLVERS } from '../solvers/table.js';

export interface Progress {
  phase: Phase;
  elapsedMs: number;
  /** The best value found and the best bound proved so far. */
  objective?: number;
  bound?: number;
  /** While counting or listing: how many so far. */
  solutions?: number;
  /** With `verbose`: something that has just been decided. */
  note?: string;
}

export interface RunOptions {
  /** In seconds, reading and encoding included. */
  timeout?: number;
  /** Stops the work as a time-out does. */
  signal?: AbortSignal;
  /** Called when something changes, and a few times a second. */
  onProgress?: (progress: Progress) => void;
  onWarning?: (message: string) => void;
}

export interface InputOptions extends RunOptions, Layout {
  inputFormat?: InputFormatName;
  atMost?: number;
  atLeast?: number;
}

export interface EncodingOptions extends InputOptions {
  encoding?: EncodingChoice;
  sum?: Sum | 'totaliser';
  impliedSum?: boolean;
  maxClauses?: number;
}

export interface SolverOptions extends EncodingOptions {
  solver?: SolverName;
  solverCommand?: string;
  seed?: number;
  threads?: number;
  /** Tells `onProgress` what `auto` chose and removed, as its `note`. */
  verbose?: boolean;
  learn?: Learning;
  branch?: Branching;
}

export type OptionRow = {
  help: string;
  /** Takes one value of its kind, or a list of them. */
  repeats?: boolean;
} & (
  | { kind: 'choice'; choices: readonly string[]; aliases?: Record<string, string>; default?: string }
  | { kind: 'choices'; choices: readonly string[]; default?: undefined }
  | { kind: 'integer'; min?: number; max?: number; default?: number }
  | {
      kind: 'number' | 'seconds' | 'flag' | 'text' | 'textOrNumber' | 'texts' | 'callback' | 'signal';
      default?: undefined;
    }
);

export type OptionTable = Record<string, OptionRow>;

export const RUN_OPTIONS = {
  timeout: { kind: 'seconds', help: 'Stop after this many seconds, reading and encoding included' },
  signal: { kind: 'signal', help: '' },
  onProgress: { kind: 'callback', help: '' },
  onWarning: { kind: 'callback', help: '' },
} as const satisfies OptionTable;

export const LAYOUT_OPTIONS = {
  item: { kind: 'text', help: 'Table: the column of things that each take one value' },
  option: { kind: 'text', help: 'Table: the column of what an item may take, one row an offer' },
  cost: { kind: 'text', help: "Table: the column of an offer's price" },
  weight: { kind: 'text', help: 'Table: the column of what an option costs if it is used at all' },
  size: { kind: 'text', repeats: true, help: "Table: the column of an item's size (once for each resource)" },
  capacity: {
    kind: 'textOrNumber',
    repeats: true,
    help: "Table: the column of an option's capacity, or one number for all (once for each --size)",
  },
  maxOptions: { kind: 'integer', min: 1, help: 'Table: use at most this many options' },
  wide: { kind: 'flag', help: 'Table: one column an option; a cell is a price, a mark or empty' },
  apart: { kind: 'text', help: 'Table: the column of keys; items that share one take different values' },
  decimalMark: { kind: 'choice', choices: ['point', 'comma'], help: 'Table: how to read 1,234 and 1.234' },
} as const satisfies Record<keyof Layout, OptionRow>;

export const INPUT_OPTIONS = {
  inputFormat: { kind: 'choice', choices: Object.keys(INPUT_FORMATS), help: 'Read the input in this format' },
  atMost: { kind: 'number', help: 'Drop the objective, and keep it at or below this' },
  atLeast: { kind: 'number', help: 'Drop the objective, and keep it at or above this' },
  ...LAYOUT_OPTIONS,
  ...RUN_OPTIONS,
} as const satisfies OptionTable;

export const ENCODING_OPTIONS = {
  encoding: { kind: 'choice', choices: ENCODING_CHOICES, default: 'auto', help: 'How NValue becomes clauses' },
  sum: {
    kind: 'choice',
    choices: SUMS,
    aliases: { totaliser: 'totalizer' },
    default: 'totalizer',
    help: 'How many-term sums are counted',
  },
  impliedSum: { kind: 'flag', help: "Add the paper's implied sum to an AtMost pyramid" },
  maxClauses: { kind: 'integer', min: 1, help: 'Refuse a larger formula (20 million; 100 million for encode)' },
  ...INPUT_OPTIONS,
} as const satisfies OptionTable;

export const SOLVER_OPTIONS = {
  solver: { kind: 'choice', choices: Object.keys(SOLVERS), help: 'The in-process solver (cadical by default)' },
  solverCommand: { kind: 'text', help: "Run this DIMACS solver instead, without a shell: 'kissat -q'" },
  seed: { kind: 'integer', min: 0, max: 2e9, help: 'Seed for random choices' },
  threads: {
    kind: 'integer',
    min: 1,
    help: 'Threads for auto: by default the cores, up to 8. With one it is deterministic',
  },
  verbose: { kind: 'flag', help: 'Tell what auto chose and removed' },
  learn: { kind: 'choice', choices: LEARNINGS, help: 'What the lab engine learns (1uip by default)' },
  branch: { kind: 'choice', choices: BRANCHINGS, help: 'How the lab engine branches (vsids by default)' },
  ...ENCODING_OPTIONS,
} as const satisfies OptionTable;

/** Whether the command line reads the value as a number. */
export function isNumeric({ kind }: OptionRow): boolean {
  return kind === 'integer' || kind === 'number' || kind === 'seconds';
}

export function flagOf(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** What the value should have been, if it is wrong. */
function expectation(row: OptionRow, value: unknown): string | false {
  switch (row.kind) {
    case 'choice':
      return !row.choices.includes(value as string) && `one of ${row.choices.join(', ')}`;
    case 'choices': {
      const items = value as string[];
      return (
        !(items.length > 0 && items.every((item) => row.choices.includes(item))) && `among ${row.choices.join(', ')}`
      );
    }
    case 'integer': {
      const { min = -Infinity, max = Infinity } = row;
      const fits = Number.isSafeInteger(value) && (value as number) >= min && (value as number) <= max;
      return !fits && `an integer${min > -Infinity ? ` from ${min}` : ''}${max < Infinity ? ` to ${max}` : ''}`;
    }
    case 'number':
      return !(typeof value === 'number' && Math.abs(value) <= Number.MAX_SAFE_INTEGER) && 'a number';
    case 'seconds':
      return !(typeof value === 'number' && value >= 0) && 'a number of seconds, not negative';
    case 'flag':
      return typeof value !== 'boolean' && 'true or false';
    case 'textOrNumber':
      return !Number.isFinite(value) && expectation({ kind: 'text', help: '' }, value) && 'a header or a number';
    case 'text':
      return !(typeof value === 'string' && value.trim() !== '') && 'text that is not empty';
    case 'texts':
      return !(Array.isArray(value) && value.every((item: unknown) => typeof item === 'string')) && 'a list of strings';
    case 'callback':
      return typeof value !== 'function' && 'a function';
    case 'signal':
      return typeof (value as AbortSignal | null)?.aborted !== 'boolean' && 'an AbortSignal';
  }
}

/** The options with defaults filled in and aliases replaced. Refuses an unknown option or a wrong value by name. */
export function checkOptions<Options extends object>(options: Options, table: OptionTable): Options {
  if (typeof options !== 'object' || options === null) throw new NValueError('usage', 'the options must be an object');
  const given = options as Record<string, unknown>;
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(table, name) && given[name] !== undefined);
  if (unknown)
    throw new NValueError('usage', `unknown option ${quote(unknown)}; there are ${Object.keys(table).join(', ')}`);
  const checked: Record<string, unknown> = {};
  for (const [name, row] of Object.entries(table)) {
    let value: unknown = given[name] === undefined ? row.default : given[name];
    if (value === undefined) continue;
    if (row.kind === 'choice' && Object.hasOwn(row.aliases ?? {}, value as string))
      value = row.aliases![value as string];
    if (row.kind === 'texts') value = [value].flat();
    if (row.kind === 'choices') value = [value].flat().flatMap((item) => String(item).split(','));
    const values: unknown[] = row.repeats && Array.isArray(value) && value.length > 0 ? Array.from(value) : [value];
    const expected = values.map((one) => expectation(row, one)).find(Boolean);
    const shown = row.help ? `--${flagOf(name)}` : name;
    if (expected) throw new NValueError('usage', `${shown} must be ${expected}; found ${quote(value)}`);
    checked[name] = value;
  }
  return checked as Options;
}
