/** Says which formula a proof refutes. */
import { shellWord } from '../base/shell.js';
import type { Bounds } from '../model/bound.js';
import { ENCODING_OPTIONS, type EncodingOptions, flagOf, type OptionTable, type RunOptions } from './options.js';
import type { Input } from './run.js';

type FormulaOptions = Omit<EncodingOptions, keyof RunOptions>;

export interface Proof {
  file: string;
  /** The shell command that writes the refuted formula. An input that has no path is `-` in it. */
  command: string;
  /** The same for `encode(input, options)`. */
  options: FormulaOptions;
}

export interface WithProof {
  /** Present if a proof was written. */
  proof?: Proof;
}

/** In the command's order. It is a record so that a new option of `encode` cannot be left out. */
const FORMULA_OPTIONS: Record<keyof FormulaOptions, true> = {
  inputFormat: true,
  item: true,
  option: true,
  cost: true,
  weight: true,
  size: true,
  capacity: true,
  maxOptions: true,
  wide: true,
  apart: true,
  decimalMark: true,
  atMost: true,
  atLeast: true,
  encoding: true,
  sum: true,
  impliedSum: true,
  maxClauses: true,
};

export function describeProof(file: string, input: Input, given: EncodingOptions, bounds: Bounds): Proof {
  const table: OptionTable = ENCODING_OPTIONS;
  const all: EncodingOptions = { ...given, ...bounds };
  const entries = (Object.keys(FORMULA_OPTIONS) as (keyof FormulaOptions)[])
    .map((name) => [name, all[name]] as const)
    .filter(([name, value]) => value !== undefined && value !== false && value !== table[name].default);
  const flags = entries.flatMap(([name, value]) => [value!].flat().flatMap((one) => flagWords(name, one)));
  const words = ['nvalue', 'encode', operandOf(input), ...flags];
  return { file, command: words.map(shellWord).join(' '), options: Object.fromEntries(entries) };
}

/** A path that starts with a dash would be taken for a flag. */
function operandOf(input: Input): string {
  if (typeof input !== 'string') return '-';
  return input !== '-' && input.startsWith('-') ? `./${input}` : input;
}

function flagWords(name: string, value: string | number | boolean): string[] {
  const flag = `--${flagOf(name)}`;
  if (value === true) return [flag];
  return String(value).startsWith('-') ? [`${flag}=${value}`] : [flag, String(value)];
}
