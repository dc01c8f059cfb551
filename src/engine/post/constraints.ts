/** How each kind of constraint reaches the engine. Tables and automata stay clauses. */
import { FALSE, type Lit } from '../../../encodings/cnf.js';
import { IntVar } from '../../../encodings/int-var.js';
import { sortedSet } from '../../../encodings/sorted.js';
import { table } from '../../../encodings/table.js';
import { automaton } from '../../compile/automaton.js';
import { type Decomposable, decomposed } from '../../compile/decompose.js';
import { intervalOf } from '../../model/domain.js';
import { linearForm } from '../../model/linear-form.js';
import {
  type Automaton,
  type BinPacking,
  type Constraint,
  type Counted,
  isNValue,
  type NValue,
  nvaluesIn,
  type OfKind,
  type Problem,
  type Table,
} from '../../model/problem.js';
import { call, type Term } from '../../model/term.js';
import { codeFor, type Int } from '../integers/integers.js';
import { Circuit } from '../propagators/circuit.js';
import { allDifferent } from './nvalue.js';
import type { Addend, Rows } from './rows.js';
import { cumulative, noOverlap } from './scheduling.js';
import type { Terms } from './terms.js';

export interface Posting {
  problem: Problem;
  terms: Terms;
  rows: Rows;
  /** The terms' integers, in a model that has no solution where one is undefined. */
  all(terms: readonly Term[]): Int[];
}

const asConditions = (constraint: Decomposable, { problem, terms }: Posting): void =>
  decomposed(constraint, problem).forEach((condition) => terms.require(condition));

function counting({ type, vars, except, count }: NValue, { terms }: Posting): void {
  const op = type === 'nvalue' ? 'eq' : type === 'atMostNValue' ? 'le' : 'ge';
  terms.require(call(op, [{ op: 'nvalues', args: vars, except }, count]));
}

const POSTERS: { [Type in Constraint['type']]: (constraint: OfKind<Type>, posting: Posting) => void } = {
  expression: asConditions,
  equation: asConditions,
  linear: asConditions,
  element: asConditions,
  cardinality: asConditions,
  weightedNValue: asConditions,
  boxes: asConditions,
  profile: asConditions,
  nvalue: counting,
  atMostNValue: counting,
  atLeastNValue: counting,
  table: tabled,
  automaton: spelled,
  binPacking,
  allDifferent: ({ vars, except }, { rows, all }) => allDifferent(rows, all(vars), except),
  noOverlap(constraint, { problem, rows, all }) {
    const { starts, durations, on } = constraint;
    const count = on && countOver(on, problem);
    noOverlap(rows, all(starts), all(durations), on && all(on), count === undefined ? count : all([count])[0]);
  },
  notAllEqual({ vars }, { rows, all }) {
    const [x, ...others] = all(vars);
    rows.cnf.addClause(others.map((y) => rows.zero(rows.difference(x, y), false)));
  },
  cumulative(constraint, { rows, all }) {
    const [starts, durations, demands] = [constraint.starts, constraint.durations, constraint.demands].map(all);
    const tasks = starts.map((start, i) => ({ start, duration: durations[i], demand: demands[i] }));
    cumulative(rows, tasks, all([constraint.capacity])[0]);
  },
  circuit({ vars }, { rows, all }) {
    const { cnf, context, integers } = rows;
    const successors = all(vars);
    const arcs = successors.map((x) => successors.map((_, j) => integers.eq(x, j)));
    for (const x of successors) [integers.ge(x, 0), integers.le(x, vars.length - 1)].forEach((bound) => cnf.add(bound));
    cnf.addClause(arcs.map((row, i) => -row[i]));
    allDifferent(rows, successors);
    new Circuit(
      context,
      successors,
      arcs.map((row) => row.map(codeFor)),
    );
  },
  clauses({ literals }, { terms, rows }) {
    let clause: Lit[] = [];
    for (const literal of literals) {
      if (literal !== 0) clause.push(terms.literal(Math.abs(literal) - 1, literal > 0));
      else {
        rows.cnf.addClause(clause);
        clause = [];
      }
    }
  },
};

export function post(constraint: Constraint, posting: Posting): void {
  POSTERS[constraint.type](constraint as never, posting);
}

/** A term that is at least the number of values that these take, if the model has one. */
function countOver(terms: readonly Term[], { constraints, objective }: Problem): Term | undefined {
  const covers = (counted?: Counted): boolean =>
    counted?.except.length === 0 && terms.every((term) => counted.vars.includes(term));
  const parts = objective ? [...linearForm(objective.term).weights.keys()] : [];
  const limits = constraints.filter(isNValue).filter(({ type }) => type !== 'atLeastNValue');
  return parts.find((part) => covers(nvaluesIn(part))) ?? limits.find(covers)?.count;
}

/** For the clause layer. A wide integer has only the values `named`, and one more that stands for all the others. */
function listed({ integers, cnf }: Rows, x: Int, named: () => Iterable<number>): IntVar {
  if (integers.isEager(x)) return integers.spelledOut(x);
  const values = sortedSet(named());
  const is = values.map((value) => integers.eq(x, value));
  const other = cnf.newVar();
  cnf.addClause([other, ...is]);
  return new IntVar('term', [...values, Infinity], [], [...is, other]);
}

function tabled({ vars, tuples, allowed }: Table, { rows, all }: Posting): void {
  const xs = all(vars).map((x, i) =>
    listed(rows, x, () => tuples.flatMap((tuple) => (tuple[i] === '*' ? [] : tuple[i]))),
  );
  table(rows.cnf, xs, allowed ? { supports: tuples } : { conflicts: tuples });
}

function spelled(constraint: Automaton, { rows, all }: Posting): void {
  const read = (): number[] => constraint.moves.flat().flatMap(({ values }) => values);
  automaton(
    rows.cnf,
    all(constraint.vars).map((x) => listed(rows, x, read)),
    constraint,
  );
}

/** Each bin has a load. Where every item must go in some bin the loads add up, so one that is too light fails too (Shaw). */
function binPacking({ vars, sizes, capacities }: BinPacking, { rows, all }: Posting): void {
  const { cnf, integers } = rows;
  const xs = all(vars);
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const contents = new Map([...capacities.keys()].map((bin): [number, Addend[]] => [bin, []]));
  let isClosed = true;
  xs.forEach((x, i) => {
    const bins = integers.isEager(x) ? integers.valuesOf(x) : [...capacities.keys()];
    isClosed &&= integers.isEager(x) && bins.every((bin) => capacities.has(bin));
    for (const bin of bins) contents.get(bin)?.push([integers.indicator(integers.eq(x, bin)), sizes[i]]);
  });
  const loads: Addend[] = [];
  for (const [bin, capacity] of capacities) {
    if (capacity < 0) return cnf.add(FALSE);
    const load = isClosed
      ? integers.create(intervalOf(0, Math.min(capacity, total)), false)
      : integers.constant(capacity);
    const spare = rows.row([...contents.get(bin)!, [load, -1]]);
    if (isClosed) rows.requireZero(spare);
    else rows.requireAtMost(spare);
    loads.push([load, 1]);
  }
  if (isClosed) rows.requireZero(rows.row(loads, -total));
}
