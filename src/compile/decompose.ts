/**
 * Constraints that have no encoding of their own, as conditions. Tasks are kept apart in pairs. A resource is checked at
 * each time, or else where a task starts: the time and task decompositions of Schutt, Feydy, Stuckey and Wallace (CP 2009).
 */
import { grouped, NValueError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { loadCondition } from '../model/conditions.js';
import { conditionOf } from '../model/kinds.js';
import type { Boxes, Constraint, Cumulative, NoOverlap, OfKind, Problem, Tasks } from '../model/problem.js';
import { call, constant, isConstant, type Term, weightedSum } from '../model/term.js';
import { rangeOf } from '../model/typing.js';

/** The load at every time propagates best, so one resource's may take this share of the terms that are allowed. */
const TIMETABLE_SHARE = 1 / 4;
/** Terms that say whether a task runs at a time. */
const TERMS_PER_SLOT = 3;

interface Task {
  start: Term;
  end: Term;
  demand: Term;
  /** It never runs before `first` or after `last`. */
  first: number;
  last: number;
}

const own = (constraint: Constraint): Term[] => [conditionOf(constraint)!];

const DECOMPOSITIONS = {
  expression: own,
  equation: own,
  linear: own,
  element: own,
  cardinality: own,
  weightedNValue: own,
  noOverlap,
  boxes,
  cumulative: (c: Cumulative, problem: Problem): Term[] =>
    loadsOf(c, true, problem).map((load) => call('le', [load, c.capacity])),
  profile(c: OfKind<'profile'>, problem: Problem): Term[] {
    const isCeiling = !c.negated && (c.op === 'le' || c.op === 'lt');
    const peaks = isCeiling && c.demands.every((demand) => rangeOf(demand, problem)[0] >= 0);
    return loadsOf(c, peaks, problem).map((load) => loadCondition(c, load));
  },
} satisfies { [Type in Constraint['type']]?: (constraint: OfKind<Type>, problem: Problem) => Term[] };

export type Decomposable = OfKind<keyof typeof DECOMPOSITIONS>;

export function isDecomposable(constraint: Constraint): constraint is Decomposable {
  return constraint.type in DECOMPOSITIONS;
}

/** Conditions that all hold exactly where the constraint does. Refuses where they would be too many. */
export function decomposed(constraint: Decomposable, problem: Problem): Term[] {
  return DECOMPOSITIONS[constraint.type](constraint as never, problem);
}

function reserve(terms: number, what: string): void {
  if (terms <= LIMITS.decomposedTerms) return;
  const limit = grouped(LIMITS.decomposedTerms);
  throw new NValueError('limit', `spelling out ${what} takes ${grouped(terms)} terms; at most ${limit} would fit`);
}

/** For each two of `count` things, that one of the ways to keep them apart holds. */
function inPairs(count: number, terms: number, ways: (i: number, j: number) => Term[]): Term[] {
  reserve((terms * count * (count - 1)) / 2, `each pair of ${grouped(count)} tasks`);
  const conditions: Term[] = [];
  for (let i = 0; i < count; i++) for (let j = i + 1; j < count; j++) conditions.push(call('or', ways(i, j)));
  return conditions;
}

function noOverlap({ starts, durations, on }: NoOverlap, problem: Problem): Term[] {
  const ends = starts.map((start, i) => call('add', [start, durations[i]]));
  const idle = durations.map((d) => (rangeOf(d, problem)[0] > 0 ? [] : [call('le', [d, constant(0)])]));
  return inPairs(starts.length, on ? 3 : 2, (i, j) => [
    call('le', [ends[i], starts[j]]),
    call('le', [ends[j], starts[i]]),
    ...idle[i],
    ...idle[j],
    ...(on ? [call('ne', [on[i], on[j]])] : []),
  ]);
}

function boxes({ origins, lengths, strict }: Boxes, problem: Problem): Term[] {
  const ends = origins.map((corner, i) => corner.map((start, k) => call('add', [start, lengths[i][k]])));
  const mayBeFlat = (length: Term): boolean => {
    const [low, high] = rangeOf(length, problem);
    return !strict && low <= 0 && high >= 0;
  };
  const flat = lengths.map((sides) => sides.filter(mayBeFlat).map((length) => call('eq', [length, constant(0)])));
  return inPairs(origins.length, 2 * (origins.at(0)?.length ?? 0), (i, j) => [
    ...origins[i].flatMap((start, k) => [call('le', [ends[i][k], origins[j][k]]), call('le', [ends[j][k], start])]),
    ...flat[i],
    ...flat[j],
  ]);
}

function loadAt(time: Term, tasks: readonly Task[]): Term {
  const running = tasks.map(({ start, end }) => call('and', [call('le', [start, time]), call('gt', [end, time])]));
  const demands = tasks.map(({ demand }) => demand);
  return weightedSum(running, demands);
}

/** The loads that there ever are, from 0. Where only the `peaks` matter, it is enough to look where a task starts. */
function loadsOf(resource: Tasks & Pick<Cumulative, 'demands'>, peaks: boolean, problem: Problem): Term[] {
  const { starts, durations, demands } = resource;
  const tasks = starts
    .map((start, i): Task => {
      const end = call('add', [start, durations[i]]);
      return { start, end, demand: demands[i], first: rangeOf(start, problem)[0], last: rangeOf(end, problem)[1] - 1 };
    })
    .filter(({ first, last, demand }) => first <= last && !(isConstant(demand) && demand.value === 0));
  const slots = tasks.reduce((total, { first, last }) => total + last - first + 1, 0);
  const events = tasks.flatMap(({ start, end }) => (peaks ? [start] : [start, end]));
  const [byTime, byEvent] = [TERMS_PER_SLOT * slots, TERMS_PER_SLOT * events.length * tasks.length];
  const resources = problem.constraints.filter(({ type }) => type === 'cumulative' || type === 'profile').length;
  const isTimetabled = byTime <= Math.max(byEvent, Math.min(TIMETABLE_SHARE, 1 / resources) * LIMITS.decomposedTerms);
  reserve(isTimetabled ? byTime : byEvent, `the load of ${grouped(tasks.length)} tasks`);
  if (!isTimetabled) return [constant(0), ...events.map((time) => loadAt(time, tasks))];
  const timetable = new Map<number, Task[]>();
  for (const task of tasks) {
    for (let time = task.first; time <= task.last; time++) {
      if (!timetable.has(time)) timetable.set(time, []);
      timetable.get(time)!.push(task);
    }
  }
  return [constant(0), ...Array.from(timetable, ([time, present]) => loadAt(constant(time), present))];
}
