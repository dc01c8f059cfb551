/** An answer in each of the `--output` styles. */
import type { Count } from '../api/enumerate.js';
import type { OptionTable } from '../api/options.js';
import type { WithProof } from '../api/proof.js';
import type { Listed, Result, Status } from '../api/result.js';
import type { Outline } from '../jobs/protocol.js';
import { grouped, NValueError } from '../base/errors.js';
import type { Assignment, Value } from '../model/model.js';
import type { Stats } from '../search/findings.js';
import { accountLines, type Books, csvText } from './account.js';
import { JSON_OPTION } from './command.js';
import { COMPETITIONS } from './competition-text.js';
import { printable } from './terminal.js';

export type Answer = Omit<Result, 'stats'> & WithProof & { stats?: Stats };

export interface AnswerFlags {
  json?: boolean;
  output?: 'text' | 'csv' | keyof typeof COMPETITIONS;
  satExitCodes?: boolean;
}

export const ANSWER_OPTIONS = {
  ...JSON_OPTION,
  output: { kind: 'choice', choices: ['text', 'csv', ...Object.keys(COMPETITIONS)], help: 'How to print the answer' },
  satExitCodes: { kind: 'flag', help: 'Exit with 10 (satisfiable), 20 (unsatisfiable) or 30 (optimum)' },
} as const satisfies OptionTable;

const SAT_EXIT: Record<Status, number> = { SATISFIABLE: 10, UNSATISFIABLE: 20, OPTIMUM: 30, UNKNOWN: 0 };
const WIDTH = 100;
/** No weight or cost has more. */
const MOST_DECIMALS = 6;

export function exitStatus({ status }: Answer, flags: AnswerFlags): number {
  return flags.satExitCodes ? SAT_EXIT[status] : 0;
}

export function checkStyle(
  { json, output }: AnswerFlags,
  { hasUsed = true, isCnf = true }: Partial<Outline> = {},
): void {
  if (output === 'dimacs' && !isCnf)
    throw new NValueError('usage', '--output dimacs prints the literals of a CNF input, and this is none');
  if (json && output) throw new NValueError('usage', 'give --json or --output, not both');
  if (output === 'pace' && !hasUsed) {
    throw new NValueError(
      'usage',
      '--output pace lists the values of one NValue constraint, and this input has none or several',
    );
  }
}

export function answerLines(
  answer: Answer,
  { json, output = 'text' }: AnswerFlags,
  input: string,
  books?: Books,
): string[] {
  if (json) return [JSON.stringify(answer)];
  if (output === 'csv') return [csvText(answer.assignment, books)];
  return output === 'text'
    ? forPeople(answer, input, books)
    : [...COMPETITIONS[output].status(answer), ...COMPETITIONS[output].solution(answer)];
}

/** What a style for other programs has no place for. It goes to standard error. */
export function asideLines(answer: Answer, { output = 'text' }: AnswerFlags): string[] {
  if (output === 'text') return [];
  const rowsSayAll = answer.assignment && (answer.status === 'OPTIMUM' || answer.objective === undefined);
  return [
    ...(output === 'csv' && !rowsSayAll ? headlines(answer) : []),
    ...(answer.explanation ?? []),
    ...proofLines(answer),
  ];
}

/** One of the solutions of `--all`. */
export function listedLines(solution: Listed, { json, output = 'text' }: AnswerFlags): string[] {
  if (json) return [JSON.stringify(solution)];
  return output === 'text' || output === 'csv'
    ? [printable(equations(solution.assignment).join(', '))]
    : COMPETITIONS[output].solution(solution);
}

export function listEnd(result: Result & Count, { json, output = 'text' }: AnswerFlags): string[] {
  if (json) return [JSON.stringify(result)];
  const tally = countInWords(result, 'solution');
  return output === 'text' || output === 'csv' ? [tally] : [`c ${tally}`, ...COMPETITIONS[output].status(result)];
}

export function countInWords({ count, complete, objective }: Count, noun: string): string {
  const things = `${count} ${objective === undefined ? '' : 'optimal '}${noun}${count === 1 ? '' : 's'}`;
  const worth = objective === undefined ? '' : `, with objective ${objective}`;
  return complete ? things + worth : `at least ${things}${worth}; the search was cut short`;
}

function equations(assignment: Assignment): string[] {
  return Object.entries(assignment).map(([name, value]) => `${name} = ${value}`);
}

export function proofLines({ proof }: WithProof): string[] {
  return proof ? [printable(`${proof.file} refutes the formula of: ${proof.command}`)] : [];
}

function headlines({ status, objective, objectives = [], bound }: Answer): string[] {
  const lines = [objective === undefined ? status : `${status} ${objective}`];
  if (objectives.length > 1) lines.push(`objectives, in order of priority: ${objectives.join(', ')}`);
  if (status === 'OPTIMUM' || bound === undefined) return lines;
  const gap = objective === undefined ? '' : gapInWords(objective, bound);
  return [...lines, `stopped before a proof; nothing better than ${bound} is possible${gap}`];
}

/** The share is of the best value found, rounded up so that an open gap never reads as 0%. */
function gapInWords(objective: number, bound: number): string {
  const gap = Number(Math.abs(objective - bound).toFixed(MOST_DECIMALS));
  if (gap === 0) return ', but a later objective may improve';
  return `, a gap of ${gap}${objective === 0 ? '' : ` (${Math.ceil((1000 * gap) / Math.abs(objective)) / 10}%)`}`;
}

function causeLines({ status, explanation }: Answer, books?: Books): string[] {
  if (explanation) return explanation.map(printable);
  const explicable = status === 'UNSATISFIABLE' && books && books.source !== 'graph';
  return explicable ? ['--explain names the constraints that clash'] : [];
}

function forPeople(answer: Answer, input: string, books?: Books): string[] {
  const { assignment, used, stats, proof } = answer;
  const words = (used ?? []).map((value) => (/\s/.test(String(value)) ? JSON.stringify(value) : String(value)));
  const values = used ? wrapped([`${used.length} ${used.length === 1 ? 'value' : 'values'} used:`, ...words], ' ') : [];
  const board = Number(/^queens:(\d+)$/.exec(input)?.[1]);
  const account = books ? accountLines(books, answer) : [];
  // The account has all of a table's items, but a model may have other variables.
  const spelled = account.length > 0 && books?.source !== 'model' ? {} : assignment;
  const solution = board && used ? drawBoard(board, new Set(used)) : wrapped(equations(spelled ?? {}), ', ');
  const paragraphs = [
    [...headlines(answer), ...values, ...causeLines(answer, books)],
    account,
    solution,
    stats ? statsLines(stats) : [],
    proofLines({ proof }),
  ];
  return paragraphs.filter(({ length }) => length > 0).flatMap((lines, i) => (i > 0 ? ['', ...lines] : lines));
}

function drawBoard(size: number, queens: ReadonlySet<Value>): string[] {
  return Array.from({ length: size }, (_, row) =>
    Array.from({ length: size }, (_, column) => (queens.has(row * size + column + 1) ? 'Q' : '.')).join(' '),
  );
}

export function statsLines(stats: Stats): string[] {
  const counts = (...names: (keyof Stats)[]): string[] =>
    names.filter((name) => stats[name] !== undefined).map((name) => `${grouped(stats[name] as number)} ${name}`);
  const time = (verb: string, ms?: number): string[] =>
    ms === undefined ? [] : [`${verb} in ${grouped(Math.round(ms))} ms`];
  return [
    [`encoding ${stats.encoding}`, ...counts('variables', 'clauses', 'rows'), ...time('built', stats.encodeMs)].join(
      ', ',
    ),
    [...counts('conflicts', 'decisions', 'propagations', 'nodes'), ...time('solved', stats.solveMs)].join(', '),
    stats.pyramidSize
      ? `made ${grouped(stats.pyramidMade ?? 0)} of the pyramid's ${grouped(stats.pyramidSize)} variables`
      : '',
  ].filter((line) => line !== '');
}

/** The account of a run, as a table. */
export function methodLines({ methods = [], foundBy, provedBy }: Stats): string[] {
  const width = Math.max(...methods.map(({ name }) => name.length));
  const line = (name: string, ...cells: string[]): string =>
    name.padEnd(width) + cells.map((cell) => cell.padStart(11)).join('');
  const rows = methods.map(({ name, ms, solutions, bounds }) => {
    const credits = [name === foundBy && 'found the answer', name === provedBy && 'closed the bound'].filter(Boolean);
    return `${line(name, ...[Math.round(ms), solutions, bounds].map((count) => grouped(count)))}  ${credits.join(', ')}`.trimEnd();
  });
  return rows.length > 0 ? [line('method', 'ms', 'solutions', 'bounds'), ...rows] : [];
}

function wrapped(items: readonly string[], separator: string): string[] {
  const lines: string[] = [];
  for (const item of items.map(printable)) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + separator.length + item.length <= WIDTH) lines[last] += separator + item;
    else lines.push(item);
  }
  return lines;
}
