/** The global constraints that minizinc/lib keeps whole. `fzn_nvalue` is a function, and so among the builtins. */
import { sortedSet } from '../../../encodings/sorted.js';
import { LIMITS, within } from '../../base/limits.js';
import { call, constant, type Term, weightedSum } from '../../model/term.js';
import type { Argument } from './argument.js';
import { type Claim, type Flat, has, type IntSet, membersOf, type Origin, setOf, sizeOf } from './flat.js';

interface Place {
  flat: Flat;
  origin: Origin;
}

type Global = (place: Place, ...args: Argument[]) => Claim[];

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
  const takers = [...terms.keys()].filter((i) => has(flat.domainOf(terms[i]), value));
  return weightedSum(
    takers.map((i) => call('eq', [terms[i], constant(value)])),
    sizes && takers.map((i) => constant(sizes[i])),
  );
}

const ROWS = new WeakMap<readonly number[], number[][]>();

const table =
  (type: 'int' | 'bool'): Global =>
  ({ flat, origin }, columns, cells) => {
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
    const tuples = ROWS.get(values)!;
    vars.forEach((x, column) => {
      // The compiler leaves a column of prices with every value between the least and the greatest.
      if (sizeOf(flat.domainOf(x)) > tuples.length)
        flat.restrict(x, setOf(sortedSet(tuples.map((tuple) => tuple[column]))), origin);
    });
    return [{ type: 'table', vars, tuples, allowed: true }];
  };

function allDifferent({ flat }: Place, array: Argument, except: IntSet): Claim[] {
  within(sizeOf(except), LIMITS.domainSize, 'values in one set');
  flat.spend(sizeOf(except));
  return [{ type: 'allDifferent', vars: array.variables(), except: membersOf(except) }];
}

/** The bins are numbered from `first`, and no item goes elsewhere. */
function packing(
  { flat, origin }: Place,
  rooms: readonly number[],
  bins: Argument,
  sizes: Argument,
  first: number,
): Claim {
  const vars = bins.variables();
  for (const x of vars) flat.restrict(x, { low: first, high: first + rooms.length - 1 }, origin);
  return { type: 'binPacking', vars, sizes: amounts(sizes, vars.length), capacityOf: (bin) => rooms[bin - first] };
}

export const GLOBALS: Record<string, Global> = {
  fzn_all_different_int: (_, array) => [{ type: 'allDifferent', vars: array.variables() }],
  fzn_alldifferent_except: (place, array, except) => allDifferent(place, array, except.set),
  fzn_alldifferent_except_0: (place, array) => allDifferent(place, array, setOf([0])),
  nvalue_table_int: table('int'),
  nvalue_table_bool: table('bool'),
  // As other solvers' libraries name them, and ours did in 0.1.0.
  fzn_table_int: table('int'),
  fzn_table_bool: table('bool'),
  nvalue_circuit({ flat, origin }, successors, { number: first }) {
    const vars = successors.variables();
    if (vars.length === 0) successors.fail('an array that is not empty');
    for (const x of vars) flat.restrict(x, { low: first, high: first + vars.length - 1 }, origin);
    return [{ type: 'circuit', vars, first }];
  },
  fzn_global_cardinality({ flat }, { ints }, cover, { ints: counts }) {
    const values = matching(cover, counts.length);
    return values.map((value, i) => ({ type: 'equation', result: counts[i], term: load(flat, ints, value) }));
  },
  fzn_global_cardinality_low_up({ flat }, { ints }, { numbers: values }, lows, highs) {
    const [least, most] = [matching(lows, values.length), matching(highs, values.length)];
    return values.flatMap((value, i) => {
      const count = load(flat, ints, value);
      const sides = [
        ...(least[i] > 0 ? [[constant(least[i]), count]] : []),
        ...(most[i] < ints.length ? [[count, constant(most[i])]] : []),
      ];
      return sides.map((args): Claim => ({ type: 'expression', term: call('le', args) }));
    });
  },
  fzn_bin_packing(_, capacity, bins, sizes) {
    const [room, vars] = [capacity.number, bins.variables()];
    if (room < 0) capacity.fail('0 or more');
    return [{ type: 'binPacking', vars, sizes: amounts(sizes, vars.length), capacityOf: () => room }];
  },
  nvalue_bin_packing_capa: (place, rooms, bins, sizes, first) => [
    packing(place, amounts(rooms), bins, sizes, first.number),
  ],
  nvalue_bin_packing_load(place, { ints: loads }, bins, sizes, { number: first }) {
    const { flat } = place;
    const rooms = loads.map((total) => Math.min(Math.max(flat.domainOf(total).high, 0), LIMITS.magnitude));
    const packed = packing(place, rooms, bins, sizes, first);
    const items = bins.ints;
    const totals = loads.map((result, i): Claim => {
      const term = load(flat, items, first + i, sizes.numbers);
      return { type: 'equation', result, term, known: { low: 0, high: rooms[i] } };
    });
    return [packed, ...totals];
  },
};
