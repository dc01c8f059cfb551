/**
 * Reads a solver's output: the competitions' `s` and `v` lines among any log lines, or MiniSat's result file. For
 * MaxSAT, z3 and toulbar2 have forms of their own.
 */
import { quote } from '../base/errors.js';
import type { Assignment, Value } from '../model/model.js';
import { MaxSatValues } from './maxsat-values.js';
import { Scanner } from './scanner.js';
import { type Source, textChunks } from './source.js';

export interface Answer {
  status: 'SATISFIABLE' | 'UNSATISFIABLE' | 'UNKNOWN';
  /** By variable: 1 for true, -1 for false, 0 where the solver gave no value. */
  signs: Int8Array;
}

/** An answer in the model's own words. */
export interface Decoded {
  status: Answer['status'];
  assignment?: Assignment;
  used?: Value[];
}

const STATUSES: Map<string, Answer['status']> = new Map([
  ['SAT', 'SATISFIABLE'],
  ['SATISFIABLE', 'SATISFIABLE'],
  ['OPTIMUM FOUND', 'SATISFIABLE'],
  ['UNSAT', 'UNSATISFIABLE'],
  ['UNSATISFIABLE', 'UNSATISFIABLE'],
  ['UNKNOWN', 'UNKNOWN'],
  ['INDET', 'UNKNOWN'],
  ['INDETERMINATE', 'UNKNOWN'],
  ['TIMEOUT', 'UNKNOWN'],
]);

const NO_ANSWER = 'no answer found: expected a line such as "s SATISFIABLE" or "s UNSATISFIABLE"';

/** A solver's output, line by line, and the status that it has stated so far. */
class Log {
  readonly scanner: Scanner;
  status?: Answer['status'];
  /** Known once all is read. */
  endsInNewline: boolean = false;

  constructor(source: Source) {
    this.scanner = new Scanner(source.name, this.#withoutColours(textChunks(source)));
  }

  /** Takes a line that holds no values, in upper case. Returns whether it states a status. */
  note(first: string, rest: string): boolean {
    // On a time-out CaDiCaL writes "c UNKNOWN" where others write "s UNKNOWN".
    const said = first === 'S' || (first === 'C' && rest === 'UNKNOWN') ? rest : rest ? '' : first;
    const stated = STATUSES.get(said);
    if (!stated || (this.status && stated === 'UNKNOWN')) return false;
    if (this.status && this.status !== 'UNKNOWN' && this.status !== stated)
      this.scanner.fail(`${quote(said)} contradicts the earlier ${this.status}`);
    this.status = stated;
    return true;
  }

  restOfLine(): string {
    return this.scanner.restOfLine().toUpperCase().replace(/\s+/g, ' ');
  }

  *#withoutColours(chunks: Iterable<string>): Generator<string> {
    for (const chunk of chunks) {
      if (chunk) this.endsInNewline = chunk.endsWith('\n');
      // eslint-disable-next-line no-control-regex -- solvers colour their output with terminal escapes
      yield chunk.replace(/\x1b\[[\d;]*m/g, '');
    }
  }
}

export function readAnswer(source: Source, variables: number): Answer {
  const log = new Log(source);
  const { scanner } = log;
  const signs = new Int8Array(variables + 1);
  let lines = 0;
  let closed = false;
  let bare = false;

  while (scanner.nextLine()) {
    const first: string = bare && !closed && /[-\d]/.test(scanner.peek()) ? 'V' : scanner.word().toUpperCase();
    if (first !== 'V') {
      if (log.note(first, log.restOfLine())) bare = first === 'SAT';
      continue;
    }
    lines++;
    while (scanner.hasWord()) {
      const literal = scanner.integer('a literal');
      const variable = Math.abs(literal);
      if (variable > variables) scanner.fail(`literal ${literal} is past the formula's ${variables} variables`);
      if (signs[variable] * literal < 0) scanner.fail(`variable ${variable} is given as both true and false`);
      signs[variable] = Math.sign(literal);
      closed = literal === 0;
    }
  }
  const status = log.status ?? scanner.fail(NO_ANSWER);
  if (status !== 'SATISFIABLE' || closed || !signs.includes(0, 1)) return { status, signs };
  if (lines === 0)
    scanner.fail('the answer says SATISFIABLE but gives no values ("v" lines, or MiniSat\'s result file)');
  // z3 prints one line with no 0, and stops at the last variable that is in a clause.
  if (lines > 1 || !log.endsInNewline) scanner.fail('the values do not end in 0: the answer is cut short');
  return { status, signs };
}

/** A solution counts whatever the status says of it, since a solver that was stopped still prints its best. */
export function readMaxSatAnswer(source: Source, variables: number): Answer {
  const log = new Log(source);
  const { scanner } = log;
  const values = new MaxSatValues(scanner, variables);
  let announced = false;
  let defined: string | undefined;

  while (scanner.nextLine()) {
    const first = scanner.word().toUpperCase();
    const rest = log.restOfLine();
    const line = `${first} ${rest}`.trimEnd();
    if (first === 'V') values.addLine(rest);
    else if (first === 'O') values.next();
    else if (announced && /^[01][01 ]*$/.test(line)) values.addLine(line.replaceAll(' ', ''));
    else if (defined && /^(TRUE|FALSE)\)$/.test(line)) values.addLine(`${line === 'TRUE)' ? '+' : '-'}${defined}`);
    else if (/^NO SOLUTION (IN \d+ BACKTRACKS|FOUND BY INITIAL PROPAGATION)/.test(line)) log.note('S', 'UNSAT');
    else if (/^(TIME LIMIT EXPIRED|NO SOLUTION FOUND IN)/.test(line)) log.note('S', 'UNKNOWN');
    else log.note(first, rest);
    // toulbar2 and z3 put values on the line after one of these.
    announced = line.startsWith('NEW SOLUTION:');
    defined = /^\(DEFINE-FUN K!(\d+) \(\) BOOL$/.exec(line)?.[1];
    if (announced) log.note('S', 'SAT');
  }
  const signs = values.lastWhole;
  if (signs && log.status !== 'UNSATISFIABLE') return { status: 'SATISFIABLE', signs };
  if (log.status && log.status !== 'SATISFIABLE') return { status: log.status, signs: new Int8Array(variables + 1) };
  if (values.seen) scanner.fail(`the values stop before variable ${variables}: the answer is cut short`);
  return scanner.fail(
    log.status
      ? 'the answer says SATISFIABLE but gives no values ("v" lines; z3 needs -model, toulbar2 -s)'
      : NO_ANSWER,
  );
}
