/** Evaluates the constraints' definitions on an assignment. It shares no code with the encoders. */
import { quote } from '../base/errors.js';
import { fromUnits } from './decimal.js';
import { inDomain } from './domain.js';
import { distinctValues, evaluate } from './evaluate.js';
import { type Labels, valueOf } from './labels.js';
import {
  type Automaton,
  type BinPacking,
  type Constraint,
  objectivesOf,
  type Problem,
  soleNValue,
  type Values,
} from './problem.js';
import { isCall } from './term.js';

/** A result's `used`. */
export function usedValues(problem: Problem, values: Values): number[] | undefined {
  const sole = soleNValue(problem);
  return sole && Array.from(Float64Array.from(distinctValues(sole.vars, sole.except, values)).sort());
}

/** A result's `objective`, and its `objectives` where there are several, in the user's decimals. */
export function objectiveValues(problem: Problem, values: Values): { objective?: number; objectives?: number[] } {
  const objectives = objectivesOf(problem).map(({ term, scale }) => fromUnits(evaluate(term, values), scale));
  return objectives.length === 0 ? {} : { objective: objectives[0], ...(objectives.length > 1 && { objectives }) };
}

/** Why `values` is not a solution, or undefined if it is one. */
export function violation(problem: Problem, values: Values): string | undefined {
  for (let i = 0; i < problem.names.length; i++) {
    if (!inDomain(problem.domains[i], values[i])) {
      return `${quote(problem.names[i])} is ${quote(valueOf(problem.labels, values[i]))}, which is not in its domain`;
    }
  }
  for (const constraint of problem.constraints) {
    const cause = failure(constraint, values, problem.labels);
    if (cause) return `${constraintName(constraint)} fails: ${cause}`;
  }
  return objectivesOf(problem).some(({ term }) => Number.isNaN(evaluate(term, values)))
    ? `the objective: ${UNDEFINED}`
    : undefined;
}

export function constraintName({ place, type, kind = type, name }: Constraint): string {
  const what = name === undefined ? kind : `${kind} ${quote(name)}`;
  return place ? `${place} (${what})` : what;
}

const UNDEFINED = 'it divides by zero, or has an index out of range';

function failure(constraint: Constraint, values: Values, labels: Labels): string | undefined {
  if (constraint.type === 'clauses') return falseClause(constraint.literals, values);
  if (constraint.type === 'expression') {
    const truth = evaluate(constraint.term, values);
    return truth === 1 ? undefined : truth === 0 ? whyFalse(constraint, values, labels) : UNDEFINED;
  }
  if (constraint.type === 'binPacking') return overload(constraint, values, labels);
  const taken = constraint.vars.map((term) => evaluate(term, values));
  if (taken.includes(NaN)) return UNDEFINED;
  if (constraint.type === 'table') {
    const listed = constraint.tuples.some((tuple) => tuple.every((v, i) => v === '*' || v === taken[i]));
    if (listed === constraint.allowed) return undefined;
    return listed ? 'the values are among its conflicts' : 'the values are not among its supports';
  }
  if (constraint.type === 'automaton') return rejection(constraint, taken, labels);
  if (constraint.type === 'circuit') return brokenCircuit(taken);
  if (constraint.type === 'notAllEqual') return new Set(taken).size < 2 ? 'all the values are equal' : undefined;
  const excepted = constraint.except?.length ? new Set(constraint.except) : undefined;
  const counted = excepted ? taken.filter((value) => !excepted.has(value)) : taken;
  const used = new Set(counted).size;
  if (constraint.type === 'allDifferent') return used < counted.length ? 'a value repeats' : undefined;
  const count = evaluate(constraint.count, values);
  const holds = { nvalue: used === count, atMostNValue: used <= count, atLeastNValue: used >= count }[constraint.type];
  return holds
    ? undefined
    : `${used} different ${used === 1 ? 'value is' : 'values are'} used, and the count is ${count}`;
}

/** Weighted NValue and `cardinality` are expressions inside, in the forms that amounts.ts gives them. */
function whyFalse({ term, kind, scale }: Constraint & { type: 'expression' }, values: Values, labels: Labels): string {
  if (!isCall(term)) return 'it is false';
  if (scale !== undefined && isCall(term.args[0]) && term.args[0].op === 'nvalues') {
    const [total, count] = term.args.map((side) => fromUnits(evaluate(side, values), scale));
    return `the used values weigh ${total}, and the count is ${count}`;
  }
  const side = kind === 'cardinality' && term.op === 'and' && term.args.find((arg) => evaluate(arg, values) === 0);
  if (!side || !isCall(side) || !['eq', 'le', 'ge'].includes(side.op)) return 'it is false';
  const [taken, count] = side.args.map((arg) => evaluate(arg, values));
  const taker = isCall(side.args[0]) ? side.args[0].args[0] : undefined;
  const value = taker !== undefined && isCall(taker) && taker.op === 'eq' ? evaluate(taker.args[1], values) : undefined;
  const shown = value === undefined ? 'a listed value' : quote(valueOf(labels, value));
  const must =
    side.op === 'eq' ? `${count} must` : side.op === 'le' ? `at most ${count} may` : `at least ${count} must`;
  return `${taken} ${taken === 1 ? 'variable takes' : 'variables take'} ${shown}, and ${must}`;
}

function overload({ vars, sizes, capacities, scale }: BinPacking, values: Values, labels: Labels): string | undefined {
  const loads = new Map<number, number>();
  vars.forEach((x, i) => loads.set(values[x], (loads.get(values[x]) ?? 0) + sizes[i]));
  for (const [value, load] of loads) {
    const capacity = capacities.get(value) ?? Infinity;
    if (load <= capacity) continue;
    const shown = quote(valueOf(labels, value));
    return `${shown} has a load of ${fromUnits(load, scale)}, and its capacity is ${fromUnits(capacity, scale)}`;
  }
  return undefined;
}

function rejection({ moves, finals }: Automaton, word: readonly number[], labels: Labels): string | undefined {
  let states = new Set([0]);
  for (const [i, value] of word.entries()) {
    const open = [...states].flatMap((state) => moves[state].filter(({ values }) => values.includes(value)));
    if (open.length === 0) return `no transition reads ${quote(valueOf(labels, value))}, item ${i + 1} of the list`;
    states = new Set(open.map(({ to }) => to));
  }
  return finals.some((state) => states.has(state)) ? undefined : 'the values do not lead to a final state';
}

function brokenCircuit(next: readonly number[]): string | undefined {
  if (next.some((node) => node < 0 || node >= next.length)) return 'a successor is not a node';
  if (new Set(next).size < next.length) return 'two nodes have the same successor';
  const members = next.filter((node, i) => node !== i);
  if (members.length === 0) return 'every node is its own successor';
  let length = 1;
  for (let node = next[members[0]]; node !== members[0]; node = next[node]) length++;
  return length < members.length ? 'there is more than one cycle' : undefined;
}

function falseClause(literals: Int32Array, values: Values): string | undefined {
  let clause = 1;
  let satisfied = false;
  for (const literal of literals) {
    if (literal !== 0) satisfied ||= values[Math.abs(literal) - 1] === Number(literal > 0);
    else if (!satisfied) return `clause ${clause} is false`;
    else {
      clause++;
      satisfied = false;
    }
  }
  return undefined;
}
