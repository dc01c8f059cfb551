/** The global constraints that minizinc/lib keeps whole. `fzn_nvalue` is a function, and so among the builtins. */
import { LIMITS, within } from '../../base/limits.js';
import { type Domain, inDomain, intervalOf, membersOf } from '../../model/domain.js';
import { type Constraint, equalBins, holding, range } from '../../model/problem.js';
import { call, constant, type Term, weightedSum } from '../../model/term.js';
import type { Argument } from './argument.js';
import type { Flat } from './flat.js';

type Global = (flat: Flat, ...args: Argument[]) => Constraint[];

function matching(array: Argument, length: number): readonly number[] {
  return array.numbers.length === length ? array.numbers : array.fail(`an array of ${length} integers`);
}

function amounts(array: Argument, length: number = array.numbers.length): readonly number[] {
  const numbers = matching(array, length);
  if (numbers.some((amount) => amount < 0)) array.fail('free of negative numbers');
  if (numbers.reduce((total, amount) => total + amount, 0) > LIMITS.magnitude) array.fail('at most 10^15 in all');
  return numbers;
}

/** The total size of the terms that take the value. */
function load(flat: Flat, terms: readonly Term[], value: number, sizes?: readonly number[]): Term {
  flat.spend(terms.length);
  const takers = [...terms.keys()].filter((i) => inDomain(flat.domainOf(terms[i]), value));
  return weightedSum(
    takers.map((i) => call('eq', [terms[i], constant(value)])),
    sizes && takers.map((i) => constant(sizes[i])),
  );
}

const ROWS = new WeakMap<readonly number[], number[][]>();

const table =
  (type: 'int' | 'bool'): Global =>
  (flat, columns, cells) => {
    const vars = columns.variables(type);
    const width = vars.length || columns.fail('an array that is not empty');
    const values = cells.fixed(type) ?? cells.fail('an array of fixed values');
    if (values.length % width !== 0) cells.fail(`whole rows of ${width} values`);
    flat.spend(values.length);
    if (ROWS.get(values)?.[0]?.length !== width) {
      const rowAt = (row: number): number[] => values.slice(row * width, (row + 1) * width);
      ROWS.set(
        values,
        Array.from({ length: values.length / width }, (_, row) => rowAt(row)),
      );
    }
    return [{ type: 'table', vars, tuples: ROWS.get(values)!, allowed: true }];
  };

function allDifferent(flat: Flat, array: Argument, except: Domain): Constraint[] {
  within(except.size, LIMITS.domainSize, 'values in one set');
  flat.spend(except.size);
  return [{ type: 'allDifferent', vars: array.variables(), except: membersOf(except) }];
}

/** The bins are numbered from `first`, and no item goes elsewhere. */
function packing(flat: Flat, rooms: readonly number[], bins: Argument, sizes: Argument, first: number): Constraint {
  const vars = bins.variables();
  for (const x of vars) flat.restrict(x, intervalOf(first, first + rooms.length - 1));
  const capacities = new Map(rooms.map((room, i) => [first + i, room]));
  return { type: 'binPacking', vars, sizes: amounts(sizes, vars.length), capacities, scale: 1 };
}

/** MiniZinc's tasks have no negative duration or demand. */
function measures(flat: Flat, array: Argument, length: number): Term[] {
  const { ints } = array;
  if (ints.length !== length) array.fail(`an array of ${length} integers`);
  for (const term of ints) flat.restrict(term, intervalOf(0, Infinity));
  return ints;
}

const disjunctive =
  (strict: boolean): Global =>
  (flat, { ints: starts }, lengths) => {
    const durations = measures(flat, lengths, starts.length);
    if (!strict || durations.every((d) => flat.domainOf(d).min > 0)) return [{ type: 'noOverlap', starts, durations }];
    return [{ type: 'boxes', origins: starts.map((s) => [s]), lengths: durations.map((d) => [d]), strict }];
  };

export const GLOBALS: Record<string, Global> = {
  fzn_all_different_int: (_, array) => [{ type: 'allDifferent', vars: array.variables() }],
  fzn_alldifferent_except: (flat, array, except) => allDifferent(flat, array, except.set),
  fzn_alldifferent_except_0: (flat, array) => allDifferent(flat, array, intervalOf(0, 0)),
  nvalue_table_int: table('int'),
  nvalue_table_bool: table('bool'),
  // As other solvers' libraries name them, and ours did in 0.1.0.
  fzn_table_int: table('int'),
  fzn_table_bool: table('bool'),
  nvalue_circuit(flat, successors, { number: first }) {
    const vars = successors.variables();
    if (vars.length === 0) successors.fail('an array that is not empty');
    for (const x of vars) flat.restrict(x, intervalOf(first, first + vars.length - 1));
    return [{ type: 'circuit', vars: first === 0 ? vars : vars.map((x) => call('sub', [x, constant(first)])) }];
  },
  nvalue_regular(_, { ints: vars }, { number: symbols }, targets, start, { set: accepting }) {
    const states = targets.numbers.length / symbols;
    if (!Number.isInteger(states) || targets.numbers.some((to) => to < 0 || to > states))
      targets.fail('rows of states');
    if (start.number < 1 || start.number > states) start.fail('a state');
    // The start is state 0 as well, and no move leads there.
    const from = [start.number, ...range(1, states)];
    const moves = from.map((state) =>
      targets.numbers
        .slice((state - 1) * symbols, state * symbols)
        .flatMap((to, j) => (to === 0 ? [] : { to, values: [j + 1] })),
    );
    return [{ type: 'automaton', vars, moves, finals: [...from.keys()].filter((i) => inDomain(accepting, from[i])) }];
  },
  fzn_cumulative(flat, { ints: starts }, lengths, heights, { int: capacity }) {
    const [durations, demands] = [lengths, heights].map((array) => measures(flat, array, starts.length));
    return [{ type: 'cumulative', starts, durations, demands, capacity }];
  },
  fzn_disjunctive: disjunctive(false),
  fzn_disjunctive_strict: disjunctive(true),
  fzn_global_cardinality(flat, { ints }, cover, { ints: counts }) {
    const values = matching(cover, counts.length);
    return values.map((value, i) => ({ type: 'equation', result: counts[i], term: load(flat, ints, value) }));
  },
  fzn_global_cardinality_low_up(flat, { ints }, { numbers: values }, lows, highs) {
    const [least, most] = [matching(lows, values.length), matching(highs, values.length)];
    return values.flatMap((value, i) => {
      const count = load(flat, ints, value);
      const sides = [
        ...(least[i] > 0 ? [[constant(least[i]), count]] : []),
        ...(most[i] < ints.length ? [[count, constant(most[i])]] : []),
      ];
      return sides.map((args) => holding(call('le', args)));
    });
  },
  fzn_bin_packing(flat, capacity, bins, sizes) {
    const [room, vars] = [capacity.number, bins.variables()];
    if (room < 0) capacity.fail('0 or more');
    return [equalBins(vars, amounts(sizes, vars.length), room, 1, flat.domains)];
  },
  nvalue_bin_packing_capa: (flat, rooms, bins, sizes, first) => [
    packing(flat, amounts(rooms), bins, sizes, first.number),
  ],
  nvalue_bin_packing_load(flat, { ints: loads }, bins, sizes, { number: first }) {
    const rooms = loads.map((total) => Math.min(Math.max(flat.domainOf(total).max, 0), LIMITS.magnitude));
    const packed = packing(flat, rooms, bins, sizes, first);
    const items = bins.ints;
    const totals = loads.map((result, i): Constraint => {
      const term = load(flat, items, first + i, sizes.numbers);
      return { type: 'equation', result, term, known: intervalOf(0, rooms[i]) };
    });
    return [packed, ...totals];
  },
};
