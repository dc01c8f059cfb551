/** Each kind of constraint as rows, which all have no penalty just where it holds. */
import type { Random } from '../../../base/random.js';
import { decomposed } from '../../../compile/decompose.js';
import { conditionOf, failureOf, mapTerms, termsOf } from '../../../model/kinds.js';
import type { Automaton, Constraint, Cumulative, NoOverlap, OfKind, Table } from '../../../model/problem.js';
import { call, constant, isCall, type Term } from '../../../model/term.js';
import { type Hooks, type Node, Row } from './graph.js';
import { penaltyOf, type Terms } from './terms.js';

/** Up to this many tasks get a row for each pair, whose own weight guides the walk better than one for all. */
const MOST_IN_PAIRS = 150;

const pick = <T>(items: readonly T[], random: Random): T => items[random.below(items.length)];

export function rowOn({ graph }: Terms, penalty: Node): Row {
  const row = new Row(() => penalty);
  graph.add([penalty], () => (graph.penalise(row, penalty.value), 0), { breakpoints: () => [] });
  return row;
}

function holds(terms: Terms, condition: Term): void {
  if (isCall(condition) && condition.op === 'and') for (const part of condition.args) holds(terms, part);
  else rowOn(terms, terms.penalty(condition));
}

/** A row for each value whose takers' sizes pass its capacity. */
function packing(terms: Terms, vars: readonly Term[], sizes: readonly number[], room: (value: number) => number): void {
  const { graph } = terms;
  const inputs = vars.map((term) => terms.node(term));
  const grain = sizes.reduce((mean, size) => mean + size / sizes.length, 0);
  const bins = new Map<number, { load: number; capacity: number; row?: Row }>();
  const takerOf = (value: number) => (random: Random) =>
    pick(
      inputs.filter((input) => Object.is(input.value + 0, value + 0)),
      random,
    );
  const fill = (value: number, size: number): void => {
    let bin = bins.get(value);
    if (!bin) bins.set(value, (bin = { load: 0, capacity: Number.isNaN(value) ? 0 : room(value) }));
    bin.load += size;
    if (bin.load > bin.capacity) bin.row ??= new Row(takerOf(value));
    if (bin.row) graph.penalise(bin.row, penaltyOf(Math.max(bin.load - bin.capacity, 0), grain));
    // A wide domain would leave a bin behind for every value that was tried.
    if (bin.load === 0 && bins.size > 2 * inputs.length + 1000) bins.delete(value);
    graph.work += 4;
  };
  inputs.forEach(({ value }, i) => fill(value, sizes[i]));
  graph.add(inputs, () => 0, {
    changed(slot, before, after) {
      fill(before, -sizes[slot]);
      fill(after, sizes[slot]);
    },
  });
}

/** The penalty is the area of the load above the capacity. A task's share of it depends only on those that it meets. */
function overload(terms: Terms, resource: Cumulative | NoOverlap): void {
  const { starts, durations } = resource;
  const n = starts.length;
  const ones = starts.map(() => constant(1));
  const {
    demands = ones,
    on = ones,
    capacity = constant(1),
  } = resource as Partial<Omit<Cumulative, 'type'> & Omit<NoOverlap, 'type'>>;
  const inputs = [...starts, ...durations, ...demands, ...on, capacity].map((term) => terms.node(term));
  const values = Float64Array.from(inputs, ({ value }) => value);
  const [start, length, demand, group] = [0, 1, 2, 3].map((k) => values.subarray(k * n, (k + 1) * n));
  /** What task `i` adds to the first `among` tasks. */
  const share = (i: number, among: number = n): number => {
    const [from, to] = [start[i], start[i] + length[i]];
    const changes = [[to, 0]];
    for (let j = 0; j < among; j++) {
      const end = start[j] + length[j];
      if (j !== i && start[j] < to && end > from && length[j] > 0 && group[j] === group[i])
        changes.push([Math.max(start[j], from), demand[j]], [Math.min(end, to), -demand[j]]);
    }
    terms.graph.work += among / 4 + 8 * changes.length;
    let [area, time, free] = [0, from, Math.max(values[4 * n], 0)];
    for (const [next, change] of to > from ? changes.sort((a, b) => a[0] - b[0]) : []) {
      area += (next - time) * Math.min(Math.max(demand[i] - free, 0), demand[i]);
      [time, free] = [next, free - change];
    }
    return area;
  };
  let area = NaN;
  const grain = length.reduce((mean, each, i) => mean + (Math.max(each, 1) * demand[i]) / n, 0);
  const hooks: Hooks = {
    changed(slot, _, after) {
      const before = slot < 4 * n ? share(slot % n) : NaN;
      values[slot] = after;
      area += share(slot % n) - before;
    },
    breakpoints(slot, random) {
      const others = slot < n ? Array.from({ length: 8 }, () => random.below(n)) : [];
      return others.flatMap((j) => [start[j] + length[j], start[j] - length[slot]]);
    },
    culprit(random) {
      for (let tries = n, i = random.below(n); tries > 0; tries--, i = (i + 1) % n)
        if (share(i) > 0)
          return pick(
            [0, 1, 2, 3]
              .map((k) => inputs[k * n + i])
              .concat(inputs[4 * n])
              .filter((input) => input.grain > 0),
            random,
          );
    },
  };
  const penalty = (): number => {
    // Where it is not known, or is too large to be kept exactly, it is summed afresh.
    if (!(area < 2 ** 51 && area >= 0)) area = start.reduce((total, _, i) => total + share(i, i), 0);
    return penaltyOf(area + Math.max(-values[4 * n], 0), grain);
  };
  rowOn(terms, terms.graph.add(inputs, penalty, hooks));
}

/** A row whose penalty is worked out afresh from the values of the constraint's terms, at about this much `work`. */
function measured(
  terms: Terms,
  constraint: Constraint,
  work: number,
  measure: (taken: number[]) => number,
  breakpoints?: Hooks['breakpoints'],
): void {
  const inputs = termsOf(constraint).map((term) => terms.node(term));
  const penalty = (): number => {
    terms.graph.work += inputs.length + work;
    const taken = inputs.map(({ value }) => value);
    return taken.includes(NaN) ? taken.length + 1 : measure(taken);
  };
  rowOn(terms, terms.graph.add(inputs, penalty, { breakpoints }));
}

/** The values that must change to reach the nearest support. */
function fromTable({ tuples, allowed }: Table, taken: number[]): number {
  let least = taken.length + 1;
  for (const tuple of tuples) {
    let changes = 0;
    for (let i = 0; i < taken.length && changes < least; i++) if (tuple[i] !== taken[i] && tuple[i] !== '*') changes++;
    least = Math.min(least, changes);
  }
  return allowed ? least : Number(least === 0);
}

/** The values that must change to spell a word that is accepted. */
function fromWord({ moves, finals }: Automaton, word: number[]): number {
  const never = word.length + 1;
  let changes = moves.map((_, state) => (state === 0 ? 0 : never));
  for (const value of word) {
    const next = moves.map(() => never);
    moves.forEach((out, state) => {
      for (const { to, values } of out) next[to] = Math.min(next[to], changes[state] + Number(!values.includes(value)));
    });
    changes = next;
  }
  return finals.reduce((least, state) => Math.min(least, changes[state]), never);
}

/** The nodes that are not their own successors, and that the tour from the first of them misses or fails to return to. */
function fromCircuit(next: number[]): number {
  const members = next.filter((to, from) => to !== from).length;
  const first = next.findIndex((to, from) => to !== from);
  const seen = new Set<number>();
  let at = first;
  for (; at >= 0 && at < next.length && next[at] !== at && !seen.has(at); at = next[at]) seen.add(at);
  return members - seen.size + Number(at !== first || members === 0);
}

/** In pairs or loads while those are few. Beyond that, the checker only says whether it holds. */
function spelledOut(constraint: OfKind<'boxes' | 'profile'>, terms: Terms): void {
  if (('origins' in constraint ? constraint.origins : constraint.starts).length <= MOST_IN_PAIRS)
    return decomposed(constraint, terms.problem).forEach((condition) => holds(terms, condition));
  let slots = 0;
  const local = mapTerms(constraint, () => slots++);
  measured(terms, constraint, 10 * slots, (taken) => Number(failureOf(local, taken) !== undefined));
}

const asCondition = (constraint: Constraint, terms: Terms): void => holds(terms, conditionOf(constraint)!);

function counted({ type, vars, except, count }: OfKind<'nvalue'>, terms: Terms): void {
  const op = ({ nvalue: 'eq', atMostNValue: 'le', atLeastNValue: 'ge' } as const)[type];
  holds(terms, call(op, [{ op: 'nvalues', args: vars, except }, count]));
}

function different({ vars, except }: { vars: readonly Term[]; except?: readonly number[] }, terms: Terms): void {
  const sizes = vars.map(() => 1);
  packing(terms, vars, sizes, (value) => (except?.includes(value) ? Infinity : 1));
}

const ROWS: { [Type in Constraint['type']]: (constraint: OfKind<Type>, terms: Terms) => void } = {
  nvalue: counted,
  atMostNValue: counted,
  atLeastNValue: counted,
  weightedNValue: asCondition,
  expression: asCondition,
  equation: asCondition,
  linear: asCondition,
  element: asCondition,
  cardinality: asCondition,
  allDifferent: different,
  notAllEqual: ({ vars }, terms) => holds(terms, call('ge', [call('nvalues', vars), constant(2)])),
  binPacking: ({ vars, sizes, capacities }, terms) =>
    packing(terms, vars, sizes, (value) => capacities.get(value) ?? Infinity),
  table(table, terms) {
    const cells = (slot: number, random: Random): number[] => [Number(pick(table.tuples, random)?.[slot])];
    measured(terms, table, table.tuples.length, (taken) => fromTable(table, taken), cells);
  },
  automaton(automaton, terms) {
    const moves = automaton.moves.flat();
    const letters = (_: number, random: Random): number[] => [pick(pick(moves, random)?.values ?? [], random)];
    measured(terms, automaton, automaton.vars.length * moves.length, (word) => fromWord(automaton, word), letters);
  },
  circuit(circuit, terms) {
    different(circuit, terms);
    measured(terms, circuit, 4 * circuit.vars.length, fromCircuit, (_, random) => [random.below(circuit.vars.length)]);
  },
  noOverlap(tasks, terms) {
    if (tasks.starts.length > MOST_IN_PAIRS) overload(terms, tasks);
    else for (const pair of decomposed(tasks, terms.problem)) holds(terms, pair);
  },
  cumulative: (tasks, terms) => overload(terms, tasks),
  boxes: spelledOut,
  profile: spelledOut,
  clauses({ literals }, terms) {
    for (let from = 0, to; (to = literals.indexOf(0, from)) >= 0; from = to + 1) {
      const clause = Array.from(literals.subarray(from, to), (lit) => (lit > 0 ? lit - 1 : call('not', [-lit - 1])));
      holds(terms, clause.length > 0 ? call('or', clause) : constant(0));
    }
  },
};

export function addRows(constraint: Constraint, terms: Terms): void {
  ROWS[constraint.type](constraint as never, terms);
}
