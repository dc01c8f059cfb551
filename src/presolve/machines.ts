/**
 * Tasks on machines. Conditions that keep each pair apart are one `noOverlap`. Where its machines are alike and only their
 * number matters, a `cumulative` says all of it: intervals of which at most k meet can be given k colours.
 */
import { atOrAbove, type Domain, intervalOf, keyOf } from '../model/domain.js';
import { evaluate } from '../model/evaluate.js';
import { linearOf, scopeOf } from '../model/kinds.js';
import { type Comparison, comparisonOf, linearForm, termOf } from '../model/linear-form.js';
import { type Constraint, holding, type NoOverlap, nvaluesIn, type Problem } from '../model/problem.js';
import { call, constant, isCall, type Term, variablesOf } from '../model/term.js';
import type { Step } from './step.js';

/** `first` − `second` + `gap`, compared with 0. */
interface Difference {
  first: number;
  second: number;
  gap: number;
}

function differenceIn(comparison: Comparison | undefined, op: Comparison['op']): Difference | undefined {
  if (comparison?.op !== op || comparison.weights.size !== 2) return undefined;
  const [first, second] = [1n, -1n].map((sign) => [...comparison.weights].find(([, weight]) => weight === sign)?.[0]);
  const isPlain = typeof first === 'number' && typeof second === 'number';
  return isPlain ? { first, second, gap: Number(comparison.constant) } : undefined;
}

/** "The machines differ, or one task ends before the other starts." */
function pairIn(constraint: Constraint): { on: number[]; orders: Difference[] } | undefined {
  if (constraint.type !== 'expression' || !isCall(constraint.term)) return undefined;
  const { op, args } = constraint.term;
  if (op !== 'or' || args.length !== 3) return undefined;
  const ways = args.map((arg) => comparisonOf(arg));
  const apart = ways.map((way) => differenceIn(way, 'ne')).find((way) => way?.gap === 0);
  const [a, b] = ways.flatMap((way) => differenceIn(way, 'le') ?? []);
  const isPair = apart && b && a.first === b.second && a.second === b.first && a.gap > 0 && b.gap > 0;
  return isPair ? { on: [apart.first, apart.second], orders: [a, b] } : undefined;
}

/** It applies where every pair has such a condition, or cannot overlap anyway. */
export function pairedTasks(problem: Problem): Step | undefined {
  const { domains, constraints } = problem;
  const pairs = new Map(
    constraints.map((constraint) => [constraint, pairIn(constraint)!] as const).filter(([, pair]) => pair),
  );
  if (pairs.size < 3) return undefined;
  // A machine's task is the one that all its pairs have, and that no other machine has taken.
  const candidates = new Map<number, Difference[]>();
  for (const { on, orders } of pairs.values()) {
    const isOwn = ({ first, gap }: Difference): boolean =>
      orders.some((order) => order.first === first && order.gap === gap);
    for (const machine of on) candidates.set(machine, (candidates.get(machine) ?? orders).filter(isOwn));
  }
  const tasks = new Map<number, { start: number; duration: number; machine: number }>();
  for (const [machine, own] of [...candidates].sort((a, b) => a[1].length - b[1].length)) {
    const task = own.find(({ first }) => !tasks.has(first));
    if (!task) return undefined;
    tasks.set(task.first, { start: task.first, duration: task.gap, machine });
  }
  const apart = new Set<string>();
  for (const { on, orders } of pairs.values()) {
    if (!orders.every(({ first }) => on.includes(tasks.get(first)?.machine ?? -1))) return undefined;
    apart.add(`${orders[0].first} ${orders[0].second}`);
  }
  for (const constraint of constraints) {
    const order = differenceIn(linearOf(constraint), 'le');
    if (order && order.gap >= (tasks.get(order.first)?.duration ?? Infinity))
      apart.add(`${order.first} ${order.second}`);
  }
  const all = [...tasks.values()];
  const isSettled = (a: (typeof all)[0], b: (typeof all)[0]): boolean =>
    apart.has(`${a.start} ${b.start}`) || domains[a.start].max + a.duration <= domains[b.start].min;
  if (!all.every((a, i) => all.every((b, j) => j >= i || isSettled(a, b) || isSettled(b, a)))) return undefined;
  const whole: Constraint = {
    type: 'noOverlap',
    starts: all.map(({ start }) => start),
    durations: all.map(({ duration }) => constant(duration)),
    on: all.map(({ machine }) => machine),
  };
  return {
    problem: { ...problem, constraints: [...constraints.filter((constraint) => !pairs.has(constraint)), whole] },
  };
}

/** Each task takes the first machine that is free at its start. */
function assignMachines({ starts, durations, on }: NoOverlap, machines: Domain, values: Float64Array): void {
  const tasks = starts.map((start, i) => ({
    start: evaluate(start, values),
    length: evaluate(durations[i], values),
    i,
  }));
  const inUse: { value: number; freeAt: number }[] = [];
  for (const { start, length, i } of tasks.filter(({ length }) => length > 0).sort((a, b) => a.start - b.start)) {
    let machine = inUse.find(({ freeAt }) => freeAt <= start);
    if (!machine)
      inUse.push((machine = { value: atOrAbove(machines, (inUse.at(-1)?.value ?? -Infinity) + 1), freeAt: 0 }));
    machine.freeAt = start + length;
    values[on![i] as number] = machine.value;
  }
}

/** The machines are counted once, by a cost or an AtMost, or not at all. They occur nowhere else. */
export function alikeMachines(problem: Problem): Step | undefined {
  const { names, domains, constraints, objective } = problem;
  const tasks = constraints.find((constraint) => constraint.type === 'noOverlap' && constraint.on?.length);
  if (tasks?.type !== 'noOverlap') return undefined;
  const on = new Set(tasks.on);
  const countsAll = ({ vars, except }: { vars: readonly Term[]; except: readonly number[] }): boolean =>
    except.length === 0 && new Set([...vars, ...on]).size === new Set(vars).size;
  const form = objective && linearForm(objective.term);
  const sign = objective?.sense === 'maximize' ? -1n : 1n;
  const [cost] =
    [...(form?.weights ?? [])].find(
      ([part, weight]) => sign * weight > 0n && nvaluesIn(part) && countsAll(nvaluesIn(part)!),
    ) ?? [];
  const limit = cost ? undefined : constraints.find((other) => other.type === 'atMostNValue' && countsAll(other));
  const counted = cost ? nvaluesIn(cost)!.vars : limit?.type === 'atMostNValue' ? limit.vars : tasks.on!;
  if (on.size < tasks.starts.length || counted.some((x) => typeof x !== 'number')) return undefined;
  const machines = new Set(counted as number[]);
  const palette = domains[counted[0] as number];

  const capacity = names.length;
  const weights = new Map(
    Array.from(form?.weights ?? [], ([part, weight]) => [part === cost ? capacity : part, weight]),
  );
  const aim = cost ? { ...objective!, term: termOf(weights, form!.constant) } : objective;
  const { starts, durations } = tasks;
  const rest: Constraint[] = [
    ...constraints.filter((constraint) => constraint !== tasks && constraint !== limit),
    { type: 'cumulative', starts, durations, demands: starts.map(() => constant(1)), capacity },
    ...(limit?.type === 'atMostNValue' ? [holding(call('le', [capacity, limit.count]))] : []),
  ];
  const read = [...rest.map(scopeOf), aim ? variablesOf(aim.term) : []].flatMap((scope) => [...scope]);
  if (read.some((x) => machines.has(x)) || [...machines].some((x) => keyOf(domains[x]) !== keyOf(palette)))
    return undefined;
  const resting = intervalOf(palette.min, palette.min);
  return {
    problem: {
      ...problem,
      names: [...names, 'machines'],
      domains: [
        ...domains.map((domain, x) => (machines.has(x) ? resting : domain)),
        intervalOf(1, Math.min(palette.size, on.size)),
      ],
      constraints: rest,
      objective: aim,
    },
    undo: (values) => assignMachines(tasks, palette, values),
    note: 'the machines are alike, so only the number of tasks that run at once is searched',
  };
}
