/** The CPLEX LP format. Columns have made-up names; users' names stand only in comments, as short lines of ASCII. */
import { membersOf } from '../../model/domain.js';
import { valuesOf } from '../../model/labels.js';
import type { Problem } from '../../model/problem.js';
import { asciiJson } from '../map.js';
import type { Aim, Program } from './program.js';

/** Readers of the LP format limit a line's length, so rows and comments are both wrapped. */
const TERMS_A_LINE = 8;
const COMMENT_CHARACTERS_A_LINE = 200;

/** In the user's units. Solvers print some ten digits, so a larger objective is written in steps from an origin. */
const LARGEST_PLAIN_OBJECTIVE = 1e9;

const HEADING = '\\ bI_J: variable I has its J-th value. cI_J: it has one of its first J values. xI: its value.';

function* comment(entry: object): Generator<string> {
  const text = asciiJson(entry);
  for (let start = 0; start < text.length; start += COMMENT_CHARACTERS_A_LINE)
    yield `\\ ${text.slice(start, start + COMMENT_CHARACTERS_A_LINE)}\n`;
}

function inUsersUnits({ origin, unit, reach, scale }: Aim): boolean {
  return Math.abs(origin) + unit * reach <= LARGEST_PLAIN_OBJECTIVE * scale;
}

export function* lpText(problem: Problem, program: Program, lazy: boolean): Generator<string> {
  const { names, labels, domains } = problem;
  yield `${HEADING}\n`;
  for (const [i, name] of names.entries()) {
    const { size, min, max } = domains[i];
    // Only an interval can be too wide to list and still have been compiled.
    const listed =
      size > program.listing.wide ? { values: [min], upTo: max } : { values: valuesOf(labels, membersOf(domains[i])) };
    yield* comment({ variable: i + 1, name, ...listed });
  }
  const { columns, objective } = program;
  for (const line of program.legend) yield `\\ ${line}\n`;
  const { origin, unit, scale, steps } = objective;
  const plain = inUsersUnits(objective);
  if (!plain) yield `\\ objective = ${origin / scale} + ${unit / scale} obj\n`;
  const costs = steps.terms.map(([column, cost]): Entry => [
    columns[column].name,
    plain ? (cost * unit) / scale : cost,
  ]);
  // Not every reader takes a constant in the objective, so it is the cost of a column that is fixed at 1.
  const constant = plain ? (origin + unit * steps.constant) / scale : steps.constant;
  if (constant !== 0) costs.push(['one', constant]);
  const total = costs.length > 0 ? sumText(costs).replace(/^ \+/, '') : ' zero';
  yield `${objective.sense === 'minimize' ? 'Minimize' : 'Maximize'}\n obj:${total}\nSubject To\n`;
  for (let row = 0; row < program.rows; row++) if (!lazy || !program.lazy.has(row)) yield rowText(program, row);
  if (lazy && program.lazy.size > 0) {
    yield 'Lazy Constraints\n';
    for (const row of program.lazy) yield rowText(program, row);
  }
  // A reader may not know a column that is in no row, and it constrains nothing.
  const inRows = new Set([...program.indexes, ...steps.terms.map(([column]) => column)]);
  const used = columns.filter((_, index) => inRows.has(index));
  if (constant !== 0) used.push({ name: 'one', lower: 1, upper: 1 });
  yield 'Bounds\n';
  for (const { name, lower, upper } of used) yield ` ${lower} <= ${name} <= ${upper}\n`;
  yield 'Generals\n';
  for (const { name } of used) yield ` ${name}\n`;
  yield 'End\n';
}

type Entry = [name: string, weight: number];

function sumText(entries: readonly Entry[]): string {
  let text = '';
  for (const [i, [name, weight]] of entries.entries()) {
    if (i > 0 && i % TERMS_A_LINE === 0) text += '\n  ';
    const size = Math.abs(weight);
    text += ` ${weight < 0 ? '-' : '+'} ${size === 1 ? '' : `${size} `}${name}`;
  }
  return text;
}

function rowText({ columns, starts, indexes, weights, relations, limits }: Program, row: number): string {
  const entries: Entry[] = [];
  for (let i = starts[row]; i < starts[row + 1]; i++) entries.push([columns[indexes[i]].name, weights[i]]);
  return ` r${row}:${sumText(entries)} ${relations[row]} ${limits[row]}\n`;
}
