/** Reads a command line with yargs' parser. The rest of yargs is slow to load, and waits in `help.ts`. */
import parse from 'yargs-parser';
import { checkOptions, isNumeric, type OptionRow } from '../api/options.js';
import { packageVersion } from '../hosts/node/version.js';
import { NValueError } from '../base/errors.js';
import type { Command } from './command.js';
import { completions } from './completions.js';
import { type Flag, flagsOf } from './flags.js';
import { suggestion } from './suggestion.js';

export interface Parsed {
  command: Command;
  operands: string[];
  flags: object;
}

/** Names and values are taken as they are written. */
const LITERAL = {
  'boolean-negation': false,
  'camel-case-expansion': false,
  'dot-notation': false,
  'parse-numbers': false,
};

/** No dash in front, a dash alone, or a negative number. */
const OPERAND = /^(?!-)|^-$|^-\d*\.?\d+(e[+-]?\d+)?$/;

interface Words {
  /** The command's name, then its operands. */
  operands: string[];
  /** The command's flags, each as `--flag` or `--flag=value`. */
  known: string[];
  /** All else that starts with a dash. */
  others: string[];
}

function misuse(message: string): NValueError {
  return new NValueError('usage', `${message} (see --help)`);
}

/**
 * Sorts the words by getopt's rules, where yargs has its own: it would read `-ofile` as five flags, the `true` of
 * `--json true` as a value, and any unknown flag as good.
 */
function sortWords(args: readonly string[], commands: readonly Command[]): Words {
  const words: Words = { operands: [], known: [], others: [] };
  const rest = [...args];
  while (rest.length > 0) {
    const word = rest.shift()!;
    if (word === '--') words.operands.push(...rest.splice(0));
    else if (OPERAND.test(word)) words.operands.push(word);
    else {
      const command = commands.find(({ name }) => name === words.operands[0]);
      const [, spelling, attached] = /^(--[^=]*)(?:=(.*))?$/s.exec(word) ?? /^(-.)(.+)?$/s.exec(word)!;
      const flag = command && flagsOf(command).find((flag) => spellingsOf(flag).includes(spelling));
      if (!flag) words.others.push(word);
      else if (flag.row.kind === 'flag' && attached === undefined) words.known.push(word);
      else if (flag.row.kind === 'flag') throw misuse(`option '${spelling}' takes no value`);
      else if (attached === undefined && rest.length === 0) throw misuse(`option '${spelling}' needs a value`);
      else words.known.push(`--${flag.long}=${attached ?? rest.shift()}`);
    }
  }
  return words;
}

function spellingsOf({ long, short }: Flag): string[] {
  return short ? [`--${long}`, `-${short}`] : [`--${long}`];
}

/** Of a repeated flag that is no list, the last counts. Text that is no number stays, for its check to quote. */
function valueOf(row: OptionRow, texts: string[]): unknown {
  const { kind } = row;
  if (kind === 'flag') return true;
  if (kind === 'texts' || kind === 'choices' || (row.repeats && texts.length > 1)) return texts;
  const text = texts.at(-1)!;
  const numeric = isNumeric(row) && text.trim() !== '';
  return numeric && !Number.isNaN(Number(text)) ? Number(text) : text;
}

function parseFlags(command: Command, { known, others }: Words): object {
  const flags = flagsOf(command);
  if (others.length > 0) {
    const [spelling] = others[0].split('=');
    const names = [...flags.map(({ long }) => long), 'help', 'version'];
    const hint = suggestion(spelling.replace(/^-+/, ''), names, '--');
    throw misuse(`unknown option '${spelling}'${hint}`);
  }
  // `narg` also keeps the parser from stripping a value's quotes.
  const narg = Object.fromEntries(flags.map(({ long, row }) => [long, row.kind === 'flag' ? 0 : 1]));
  const given = parse(known, { narg, configuration: LITERAL });
  const values = Object.fromEntries(
    flags.filter(({ long }) => long in given).map(({ name, long, row }) => [name, valueOf(row, [given[long]].flat())]),
  );
  checkOptions(values, command.options);
  return values;
}

function commandNamed(name: string | undefined, commands: readonly Command[]): Command {
  const names = commands.map((command) => command.name);
  if (name === undefined) throw misuse(`name a command: ${names.join(', ')}`);
  if (names.includes(name)) return commands[names.indexOf(name)];
  throw misuse(`unknown command '${name}'${suggestion(name, [...names, 'completion', 'help'])}`);
}

/** The command to run, or the text that was asked for instead: help, the version or completions. */
export async function parseArguments(args: string[], commands: readonly Command[]): Promise<Parsed | string> {
  if (args[0] === '--get-yargs-completions') return completions(commands, args.slice(1)).join('\n');
  const words = sortWords(args, commands);
  const [name, ...operands] = words.operands;
  const asks = (...spellings: string[]): boolean => words.others.some((word) => spellings.includes(word));
  if (asks('-V', '--version')) return packageVersion('nvalue-sat');
  if (asks('-h', '--help') || name === 'help') {
    const topic = name === 'help' ? operands[0] : name;
    if (name === 'help' && ![undefined, 'help', 'completion'].includes(topic)) commandNamed(topic, commands);
    return (await import('./help.js')).helpText(commands, topic);
  }
  if (name === 'completion') {
    if (args.length > 1) throw misuse('completion takes no arguments: it writes for the shell that SHELL names');
    return (await import('./help.js')).completionScript(commands);
  }

  const command = commandNamed(name, commands);
  if (args[0] === words.others[0]) throw misuse(`put '${args[0]}' after the command`);
  const flags = parseFlags(command, words);
  const expected = Object.keys(command.operands);
  if (operands.length < expected.length) throw misuse(`missing required argument '${expected[operands.length]}'`);
  if (operands.length > expected.length) {
    throw misuse(`too many arguments for '${name}': '${operands[expected.length]}' follows <${expected.at(-1)}>`);
  }
  return { command, operands, flags };
}
