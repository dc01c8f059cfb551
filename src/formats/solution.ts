/** Reads a claimed solution and checks it: a result of `solve --json`, a bare assignment, or a competition's output. */
import { NValueError, quote } from '../base/errors.js';
import { objectiveValues, usedValues, violation } from '../model/checker.js';
import { membersOf } from '../model/domain.js';
import { codeOf, isLabel, UNKNOWN_LABEL, valuesOf } from '../model/labels.js';
import type { Value } from '../model/model.js';
import { isCnf, type Problem } from '../model/problem.js';
import { readAnswer } from './answer.js';
import { parseJson } from './json.js';
import { readPaceSolution } from './pace.js';
import type { ProblemSource } from './read.js';
import { readText } from './source.js';
import { readInstantiation } from './xcsp3/instantiation.js';

export interface Verdict {
  valid: boolean;
  /** What fails, where `valid` is false. */
  reason?: string;
  objective?: number;
  /** With a list of two or more objectives, the value of each. */
  objectives?: number[];
}

type Fields = Record<string, unknown>;

const isObject = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const invalid = (reason: string): Verdict => ({ valid: false, reason });

export function checkSolution(problem: Problem, source: ProblemSource): Verdict {
  if ('model' in source) return checkObject(problem, source.name, source.model);
  const text = readText(source);
  if (/^\s*[{[]/.test(text)) return checkObject(problem, source.name, parseJson(source.name, text));
  if (text.includes('<instantiation')) return checkInstantiation(problem, source.name, text);
  if (isCnf(problem)) {
    const { status, signs } = readAnswer(
      { name: source.name, bytes: new TextEncoder().encode(text) },
      problem.names.length,
    );
    if (status !== 'SATISFIABLE')
      throw new NValueError('input', `${source.name}: this answer is ${status} and has no assignment to check`);
    return checkValues(
      problem,
      Array.from(signs.subarray(1), (sign) => Number(sign > 0)),
    );
  }
  const status = /^s[ \t]+(\S.*)/m.exec(text)?.[1].trim();
  if (status !== undefined)
    throw new NValueError(
      'input',
      `${source.name}: this answer is ${quote(status)} and has no <instantiation> to check`,
    );
  return checkSet(problem, source.name, readPaceSolution(source.name, text));
}

function checkInstantiation(problem: Problem, name: string, text: string): Verdict {
  const { assignment, objectives, claims } = readInstantiation(name, text, problem);
  const verdict = checkObject(problem, name, { assignment, objectives });
  const { objective } = verdict;
  const wrong = claims.find(({ costs }) => objective !== undefined && !costs.includes(objective));
  return wrong ? invalid(`the cost is ${objective}, not ${wrong.costs[0]} as ${wrong.source} says`) : verdict;
}

function checkObject(problem: Problem, name: string, solution: unknown): Verdict {
  if (!isObject(solution)) throw new NValueError('input', `${name}: expected an object from names to values`);
  const result = isObject(solution.assignment) ? solution : { assignment: solution };
  const assignment = result.assignment as Fields;
  const known = new Set(problem.names);
  // A model may have a variable named status, but no variable's value is an object, as a result's stats are.
  const { status, stats } = assignment;
  if (assignment === solution && typeof status === 'string' && (!known.has('status') || isObject(stats)))
    throw new NValueError('input', `${name}: this result is ${quote(status)} and has no assignment to check`);
  const stray = Object.keys(assignment).find((key) => !known.has(key));
  if (stray !== undefined) throw new NValueError('input', `${name}: unknown variable ${quote(stray)}`);
  const missing = problem.names.find((key) => !Object.hasOwn(assignment, key));
  if (missing !== undefined) return invalid(`${quote(missing)} has no value`);

  const values = problem.names.map((key) => {
    const value = assignment[key];
    return typeof value === 'string' || (typeof value === 'number' && !isLabel(value))
      ? codeOf(problem.labels, value as Value)
      : UNKNOWN_LABEL;
  });
  const foreign: string | undefined = problem.names[values.indexOf(UNKNOWN_LABEL)];
  if (foreign !== undefined)
    return invalid(`${quote(foreign)} is ${quote(assignment[foreign])}, which is not in its domain`);
  const verdict = checkValues(problem, values);
  if (!verdict.valid) return verdict;
  const used = usedValues(problem, values);
  const actual: Fields = {
    objective: verdict.objective,
    objectives: verdict.objectives,
    used: used && valuesOf(problem.labels, used),
  };
  for (const [field, value] of Object.entries(actual)) {
    if (value !== undefined && result[field] !== undefined && JSON.stringify(result[field]) !== JSON.stringify(value)) {
      return invalid(`"${field}" says ${quote(result[field])}, but the assignment gives ${quote(value)}`);
    }
  }
  return verdict;
}

function checkSet(problem: Problem, name: string, vertices: number[]): Verdict {
  const size = problem.vertices;
  if (size === undefined) {
    throw new NValueError(
      'input',
      `${name}: a list of vertices suits only a dominating or hitting set; give a JSON assignment`,
    );
  }
  const chosen = new Set(vertices);
  if (chosen.size < vertices.length) return invalid('a vertex is listed twice');
  const stray = vertices.find((vertex) => vertex < 1 || vertex > size);
  if (stray !== undefined) return invalid(`vertex ${stray} is out of the range 1..${size}`);
  const sets = problem.domains.slice(0, -1);
  const values: number[] = [];
  for (const [i, set] of sets.entries()) {
    const hit = membersOf(set).find((vertex) => chosen.has(vertex));
    if (hit === undefined) return invalid(`${problem.names[i]} is not covered: none of ${quote(set)} is in the set`);
    values.push(hit);
  }
  // N's domain ends at the number of sets, and a valid set may be larger than that.
  values.push(Math.min(chosen.size, sets.length));
  const reason = violation(problem, values);
  return reason ? invalid(reason) : { valid: true, objective: chosen.size };
}

function checkValues(problem: Problem, values: number[]): Verdict {
  const reason = violation(problem, values);
  if (reason) return invalid(reason);
  return { valid: true, ...objectiveValues(problem, values) };
}
