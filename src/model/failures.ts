/** Each kind's definition: why some values break a constraint, or undefined if they meet it. No encoder shares this code. */
import { quote } from '../base/errors.js';
import { fromUnits } from './decimal.js';
import { evaluate } from './evaluate.js';
import { type Labels, valueOf } from './labels.js';
import type {
  Automaton,
  BinPacking,
  Boxes,
  Cardinality,
  ComparisonOp,
  Cumulative,
  Element,
  Linear,
  NoOverlap,
  NValue,
  OfKind,
  Profile,
  Reified,
  Table,
  Values,
  WeightedNValue,
} from './problem.js';
import { isConstant, type Term } from './term.js';

type Failure = string | undefined;

export const UNDEFINED = 'it divides by zero, or has an index out of range';

const MEETS: Record<ComparisonOp, (a: number, b: number) => boolean> = {
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  ge: (a, b) => a >= b,
  gt: (a, b) => a > b,
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
};

const valuesOf = (terms: readonly Term[], values: Values): number[] => terms.map((term) => evaluate(term, values));

/** For a constraint that needs a value for each of its `vars`. */
function onValues<C extends { vars: readonly Term[] }>(
  judge: (constraint: C, taken: number[], values: Values, labels: Labels) => Failure,
): (constraint: C, values: Values, labels: Labels) => Failure {
  return (constraint, values, labels) => {
    const taken = valuesOf(constraint.vars, values);
    return taken.includes(NaN) ? UNDEFINED : judge(constraint, taken, values, labels);
  };
}

function without(taken: number[], except: readonly number[] = []): number[] {
  const excepted = except.length > 0 && new Set(except);
  return excepted ? taken.filter((value) => !excepted.has(value)) : taken;
}

/** `cause` is why the constraint would fail if it were not reified. */
function underTruth({ truth, half }: Reified, values: Values, cause: Failure): Failure {
  const wanted = truth === undefined ? 1 : evaluate(truth, values);
  if (wanted !== 0) return wanted === 1 || (half && !cause) ? cause : UNDEFINED;
  if (half) return undefined;
  return cause === UNDEFINED ? cause : cause ? undefined : 'it is true, and must not be';
}

export function expression({ term }: { term: Term }, values: Values): Failure {
  const truth = evaluate(term, values);
  return truth === 1 ? undefined : truth === 0 ? 'it is false' : UNDEFINED;
}

export function linear(constraint: Linear, values: Values): Failure {
  const { vars, weights, op } = constraint;
  const total = vars.reduce<number>((sum, x, i) => sum + (weights?.[i] ?? 1) * evaluate(x, values), 0);
  const right = evaluate(constraint.right, values);
  const cause = Number.isNaN(total + right) ? UNDEFINED : MEETS[op](total, right) ? undefined : 'it is false';
  return underTruth(constraint, values, cause);
}

export function element(constraint: Element, values: Values): Failure {
  const [index, result] = valuesOf([constraint.index, constraint.result], values);
  const item: Term | undefined = constraint.items[index - constraint.first];
  if (item === undefined)
    return underTruth(constraint, values, Number.isNaN(index) ? UNDEFINED : `it has an index out of range, ${index}`);
  const found = evaluate(item, values);
  const cause = Number.isNaN(found + result) ? UNDEFINED : found === result ? undefined : 'it is false';
  return underTruth(constraint, values, cause);
}

export const nvalue = onValues(({ type, count: term, except }: NValue, taken, values) => {
  const used = new Set(without(taken, except)).size;
  const count = evaluate(term, values);
  if ({ nvalue: used === count, atMostNValue: used <= count, atLeastNValue: used >= count }[type]) return undefined;
  return `${used} different ${used === 1 ? 'value is' : 'values are'} used, and the count is ${count}`;
});

export const weightedNValue = onValues(({ except, weights, op, count, scale }: WeightedNValue, taken, values) => {
  const total = [...new Set(without(taken, except))].reduce((sum, value) => sum + (weights.get(value) ?? 0), 0);
  const limit = evaluate(count, values) * (isConstant(count) ? 1 : scale);
  if (MEETS[op](total, limit)) return undefined;
  return `the used values weigh ${fromUnits(total, scale)}, and the count is ${fromUnits(limit, scale)}`;
});

export function cardinality(constraint: Cardinality, values: Values, labels: Labels): Failure {
  for (const [i, op] of constraint.ops.entries()) {
    const wanted = constraint.values[i];
    const found = valuesOf(constraint.takers[i], values);
    const taken = found.filter((value, j) => value === wanted[j]).length;
    const count = evaluate(constraint.counts[i], values);
    if (found.includes(NaN) || Number.isNaN(count)) return UNDEFINED;
    if (MEETS[op](taken, count)) continue;
    const shown = wanted.length === 0 ? 'a listed value' : quote(valueOf(labels, wanted[0]));
    const must = { eq: `${count} must`, le: `at most ${count} may`, ge: `at least ${count} must` }[op];
    return `${taken} ${taken === 1 ? 'variable takes' : 'variables take'} ${shown}, and ${must}`;
  }
  return undefined;
}

export const allDifferent = onValues(({ except }: OfKind<'allDifferent'>, taken) => {
  const counted = without(taken, except);
  return new Set(counted).size < counted.length ? 'a value repeats' : undefined;
});

export const notAllEqual = onValues((_: OfKind<'notAllEqual'>, taken) =>
  new Set(taken).size < 2 ? 'all the values are equal' : undefined,
);

export const table = onValues(({ tuples, allowed }: Table, taken) => {
  const listed = tuples.some((tuple) => tuple.every((v, i) => v === '*' || v === taken[i]));
  if (listed === allowed) return undefined;
  return listed ? 'the values are among its conflicts' : 'the values are not among its supports';
});

export function binPacking(
  { vars, sizes, capacities, scale }: BinPacking,
  values: Values,
  labels: Labels,
): string | undefined {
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

export const automaton = onValues(({ moves, finals }: Automaton, word, _, labels) => {
  let states = new Set([0]);
  for (const [i, value] of word.entries()) {
    const open = [...states].flatMap((state) => moves[state].filter(({ values }) => values.includes(value)));
    if (open.length === 0) return `no transition reads ${quote(valueOf(labels, value))}, item ${i + 1} of the list`;
    states = new Set(open.map(({ to }) => to));
  }
  return finals.some((state) => states.has(state)) ? undefined : 'the values do not lead to a final state';
});

export const circuit = onValues((_: OfKind<'circuit'>, next) => {
  if (next.some((node) => node < 0 || node >= next.length)) return 'a successor is not a node';
  if (new Set(next).size < next.length) return 'two nodes have the same successor';
  const members = next.filter((node, i) => node !== i);
  if (members.length === 0) return 'every node is its own successor';
  let length = 1;
  for (let node = next[members[0]]; node !== members[0]; node = next[node]) length++;
  return length < members.length ? 'there is more than one cycle' : undefined;
});

export function noOverlap(constraint: NoOverlap, values: Values): Failure {
  const [starts, durations, on] = [constraint.starts, constraint.durations, constraint.on ?? []].map((terms) =>
    valuesOf(terms, values),
  );
  const latest = new Map<number | undefined, number>();
  for (const task of [...starts.keys()].filter((i) => durations[i] > 0).sort((i, j) => starts[i] - starts[j])) {
    const before = latest.get(on[task]);
    if (before !== undefined && starts[before] + durations[before] > starts[task])
      return `tasks ${Math.min(before, task) + 1} and ${Math.max(before, task) + 1} both run at ${starts[task]}`;
    latest.set(on[task], task);
  }
  return undefined;
}

/** The times at which the load may change, ascending, each with the load from then on. */
function loadsOf(resource: Cumulative | Profile, values: Values): [time: number, load: number][] {
  const changes = new Map<number, number>();
  resource.starts.forEach((term, i) => {
    const [start, duration, demand] = valuesOf([term, resource.durations[i], resource.demands[i]], values);
    if (duration <= 0) return;
    changes.set(start, (changes.get(start) ?? 0) + demand);
    changes.set(start + duration, (changes.get(start + duration) ?? 0) - demand);
  });
  let load = 0;
  return [...changes].sort((a, b) => a[0] - b[0]).map(([time, change]) => [time, (load += change)]);
}

export function cumulative(constraint: Cumulative, values: Values): Failure {
  const capacity = evaluate(constraint.capacity, values);
  if (capacity < 0) return `the capacity is ${capacity}, and may not be negative`;
  const peak = loadsOf(constraint, values).find(([, load]) => load > capacity);
  return peak && `the load at ${peak[0]} is ${peak[1]}, and the capacity is ${capacity}`;
}

export function profile(constraint: Profile, values: Values): Failure {
  const { op, negated = false } = constraint;
  const operands = valuesOf(constraint.operands, values);
  const [a, b] = operands;
  const fails = (load: number): boolean =>
    negated ===
    (op === 'in' ? operands.includes(load) : op === 'between' ? a <= load && load <= b : MEETS[op](load, a));
  if (fails(0)) return 'the condition does not allow the load of 0 when no task runs';
  const found = loadsOf(constraint, values).find(([, load]) => fails(load));
  return found && `the load at ${found[0]} is ${found[1]}, which the condition does not allow`;
}

export function boxes(constraint: Boxes, values: Values): Failure {
  const [origins, lengths] = [constraint.origins, constraint.lengths].map((rows) =>
    rows.map((row) => valuesOf(row, values)),
  );
  const real = [...origins.keys()].filter((i) => constraint.strict || !lengths[i].includes(0));
  const isBefore = (i: number, j: number): boolean => origins[i].some((at, k) => at + lengths[i][k] <= origins[j][k]);
  for (const i of real) {
    const j = real.find((other) => other > i && !isBefore(i, other) && !isBefore(other, i));
    if (j !== undefined) return `items ${i + 1} and ${j + 1} overlap`;
  }
  return undefined;
}

export function clauses({ literals }: OfKind<'clauses'>, values: Values): string | undefined {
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
