/** From an exported linear program and the solution file of glpsol, cbc or HiGHS to the model's values, after checking every row. */
import * as z from 'zod/mini';
import { NValueError, quote } from '../base/errors.js';
import type { Assignment, Value } from '../model/model.js';
import type { Decoded } from './answer.js';
import { readText, type Source, textChunks } from './source.js';

const variableEntry = z.object({
  variable: z.int(),
  name: z.string(),
  values: z.array(z.union([z.int(), z.string()])),
});
type VariableEntry = z.infer<typeof variableEntry>;

interface Row {
  name: string;
  terms: [column: string, weight: number][];
  relation: string;
  limit: number;
}

interface Exported {
  variables: VariableEntry[];
  rows: Row[];
  /** In order of first appearance, which is how glpsol numbers them. */
  bounds: Map<string, readonly [lower: number, upper: number]>;
}

/** How far from an integer a solver may leave a column. */
const TOLERANCE = 1e-4;

const linesOf = (source: Source): string[] => readText(source).split(/\r\n?|\n/);

export function isLinearProgram(source: Source): boolean {
  const [start = ''] = textChunks(source);
  return start.trimStart().startsWith('\\ bI_J: ');
}

function readProgram(source: Source): Exported {
  const lines = linesOf(source);
  const fail = (cause: string): never => {
    throw new NValueError('input', `${source.name}: ${cause}`);
  };
  const comments = lines.filter((line) => line.startsWith('\\')).map((line) => line.slice(2));
  // An entry is wrapped over several lines, and a line of the legend has no brace.
  const entries = comments.slice(1, comments.findLastIndex((line) => line.endsWith('}')) + 1).join('');
  let variables: VariableEntry[];
  try {
    variables = z.array(variableEntry).parse(JSON.parse(`[${entries.replaceAll('}{"variable":', '},{"variable":')}]`));
  } catch {
    return fail('the comments that list the variables are damaged');
  }
  const body = lines.filter((line) => !line.startsWith('\\')).join(' ');
  if (!/\bEnd\W*$/.test(body.slice(-100))) fail('the file is cut short: it has no "End"');
  const [head, tail = ''] = body.split(/\sBounds\s/);
  const bounds: Exported['bounds'] = new Map();
  const rows: Row[] = [];
  const parts = head.split(/\s(obj|r\d+):/);
  for (let i = 1; i < parts.length; i += 2) {
    const [, left, relation, limit] =
      /^([^]*?)(?:Subject To|([<>]?=)\s+(\S+))/.exec(parts[i + 1]) ?? fail(`row ${parts[i]} is damaged`);
    const terms = [...left.matchAll(/(?:([+-])\s+)?(?:(\d\S*)\s+)?([A-Za-z]\w*)/g)].map(
      ([, sign, size = '1', column]): [string, number] => [column, sign === '-' ? -size : +size],
    );
    for (const [column] of terms) bounds.set(column, [0, Infinity]);
    if (relation) rows.push({ name: parts[i], terms, relation, limit: Number(limit) });
  }
  for (const [, lower, column, upper] of tail.matchAll(/(\S+) <= (\w+) <= (\S+)/g))
    bounds.set(column, [+lower, +upper]);
  return { variables, rows, bounds };
}

/** The columns that the file lists, or its verdict if it has no solution. */
function readSolution(source: Source, order: readonly string[]): Map<string, number> | 'UNSATISFIABLE' | 'UNKNOWN' {
  const text = linesOf(source).join('\n').trimStart();
  const listed = (part: string, pattern: RegExp): Map<string, number> =>
    new Map([...part.matchAll(pattern)].map(([, column, value]) => [column, Number(value)]));

  const report = /^Status: +(.*)$/m.exec(text)?.[1];
  if (report) {
    if (report.includes('EMPTY')) return 'UNSATISFIABLE';
    if (!/^INTEGER (NON-)?OPTIMAL/.test(report)) return 'UNKNOWN';
    return listed(text.slice(text.indexOf('Column name')), /^ *\d+ (\w+)\s+\* +(\S+)/gm);
  }
  const raw = /^s mip \d+ \d+ (\w)/m.exec(text)?.[1];
  if (raw) {
    if (raw !== 'o' && raw !== 'f') return raw === 'n' ? 'UNSATISFIABLE' : 'UNKNOWN';
    return new Map(
      [...listed(text, /^j (\d+) (\S+)/gm)].map(([j, value]) => [order[Number(j) - 1] ?? `number ${j}`, value]),
    );
  }
  const highs = /^Model status\s+(.*)/.exec(text)?.[1];
  if (highs) {
    if (/infeasible/i.test(highs)) return 'UNSATISFIABLE';
    const columns = /^Feasible\s[^]*?^# Columns.*([^#]*)/m.exec(text)?.[1];
    return columns === undefined ? 'UNKNOWN' : listed(columns, /^(\w+) (\S+)/gm);
  }
  const cbc = /^(.*) - objective value/.exec(text)?.[1];
  if (cbc) {
    if (/infeasible/i.test(cbc)) return 'UNSATISFIABLE';
    if (/no integer solution|unbounded/i.test(cbc)) return 'UNKNOWN';
    return listed(text, /^(?:\*\*)? *\d+ (?!r\d+ )(\w+) +(\S+)/gm);
  }
  throw new NValueError(
    'input',
    `${source.name}: expected a solution file from glpsol (-o or -w), cbc (solution) or HiGHS (--solution_file)`,
  );
}

export function decodeLpAnswer(program: Source, answer: Source): Decoded {
  const { variables, rows, bounds } = readProgram(program);
  const listed = readSolution(answer, [...bounds.keys()]);
  if (typeof listed === 'string') return { status: listed };
  const wrong = (cause: string): never => {
    throw new NValueError('solver', `${answer.name}: the answer is wrong: ${cause}`);
  };
  for (const [column, value] of listed) {
    if (!bounds.has(column)) wrong(`${program.name} has no column ${quote(column)}`);
    if (!(Math.abs(value - Math.round(value)) <= TOLERANCE)) wrong(`${column} is not an integer`);
  }
  // cbc leaves out the columns that are 0.
  const at = (column: string): number => Math.round(listed.get(column) ?? 0);
  for (const [column, [lower, upper]] of bounds)
    if (at(column) < lower || at(column) > upper) wrong(`${column} is out of its bounds`);
  for (const { name, terms, relation, limit } of rows) {
    const total = terms.reduce((sum, [column, weight]) => sum + weight * at(column), 0);
    if ((relation !== '>=' && total > limit) || (relation !== '<=' && total < limit))
      wrong(`it breaks row ${name} of ${program.name}`);
  }
  const valueOf = ({ variable: i, values }: VariableEntry): Value => {
    if (bounds.has(`b${i}_1`)) return values.find((_, j) => at(`b${i}_${j + 1}`) === 1)!;
    if (bounds.has(`c${i}_1`)) return values.find((_, j) => at(`c${i}_${j + 1}`) === 1) ?? values.at(-1)!;
    return bounds.has(`x${i}`) ? at(`x${i}`) + 0 : (values[at(`s${i}`)] ?? Number(values[0]) + at(`s${i}`));
  };
  const assignment: Assignment = Object.fromEntries(variables.map((entry) => [entry.name, valueOf(entry)]));
  return { status: 'SATISFIABLE', assignment };
}
