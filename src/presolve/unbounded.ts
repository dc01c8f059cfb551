/**
 * Bounds for the integers that still have none: the largest powers of ten that keep every term within the limit for
 * integers. A proof then holds only as far as those bounds cut off nothing better. Two arguments show that they do not:
 * a limit on the cost may bound a variable, and dual fixing (Achterberg, 2007) may move one in from its far end.
 */
import { quote } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { clipped, type Domain, intervalOf } from '../model/domain.js';
import { conditionOf, scopeOf } from '../model/kinds.js';
import { type Constraint, type FlatProblem, holding, range } from '../model/problem.js';
import { call, constant, isCall, variablesOf } from '../model/term.js';
import { checkCondition, checkTasks } from '../model/typing.js';
import { Narrowing, type Row, rowsOf } from './bounds.js';
import { isTyped } from './sums.js';

/** Ascending. */
const POWERS = range(0, Math.log10(LIMITS.magnitude)).map((exponent) => 10 ** exponent);
const COSTS = [...POWERS.map((power) => -power).reverse(), ...POWERS];

/** The last item that passes, where those before it do too. */
function lastPassing(items: readonly number[], holds: (item: number) => boolean): number | undefined {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(items[middle])) low = middle + 1;
    else high = middle;
  }
  return items[low - 1];
}

/** An infinite end comes in to `reach` past 0, or past the other end. */
function cut(domain: Domain, reach: number): Domain {
  const { min, max } = domain;
  const [low, high] = [
    min > -Infinity ? min : Math.min(max, 0) - reach,
    max < Infinity ? max : Math.max(min, 0) + reach,
  ];
  return clipped(domain, Math.max(low, -LIMITS.magnitude), Math.min(high, LIMITS.magnitude));
}

/** `open` includes every constraint on an unbounded variable, and `rows` are theirs. */
export function withAssumedBounds(flat: FlatProblem, open: readonly Constraint[], rows: readonly Row[]): FlatProblem {
  const { names, objective, outputs, lines } = flat;
  const reaches = new Map<number, number>();
  const isUnbounded = (x: unknown): x is number => typeof x === 'number' && flat.domains[x].size === Infinity;
  for (const x of [objective?.term, ...outputs.flatMap(({ terms }) => terms)].filter(isUnbounded))
    reaches.set(x, LIMITS.magnitude);
  const domains = [...flat.domains];
  for (const constraint of open) {
    const vars = [...scopeOf(constraint)].filter(isUnbounded);
    const fits = (reach: number): boolean => {
      for (const x of vars) domains[x] = cut(flat.domains[x], reach);
      const term = conditionOf(constraint);
      return isTyped(() =>
        term === undefined ? checkTasks(constraint, { names, domains }) : checkCondition(term, { names, domains }),
      );
    };
    const reach = (vars.length > 0 && lastPassing(POWERS, fits)) || 1;
    for (const x of vars) reaches.set(x, Math.min(reaches.get(x) ?? Infinity, reach));
  }
  if (reaches.size === 0) return flat;
  for (const [x, reach] of reaches) domains[x] = cut(flat.domains[x], reach);

  const rowOf = new Map(rows.map((row) => [row.source, row]));
  const uses = new Map(Array.from(reaches.keys(), (x): [number, (Row | undefined)[]] => [x, []]));
  for (const constraint of open) for (const x of scopeOf(constraint)) uses.get(x)?.push(rowOf.get(constraint));
  const sign = objective?.sense === 'maximize' ? -1 : 1;

  /** Whether a solution stays one, and as cheap, when `x` moves in to its assumed end from above (1) or below (-1). */
  const movesIn = (x: number, side: number, state: Narrowing): boolean => {
    const [before, end] = [state.domains[x], side > 0 ? domains[x].max : domains[x].min];
    if (side > 0 ? before.max <= end : before.min >= end) return true;
    if (x === objective?.term && sign !== side) return false;
    state.domains[x] = intervalOf(end, end);
    const holds = uses.get(x)!.every((row) => {
      if (!row || row.exact || row.parts.some((part) => isCall(part) && variablesOf(part).has(x))) return false;
      return (row.weights[row.parts.indexOf(x)] ?? 0) * side >= 0 || state.isEntailed(row);
    });
    state.domains[x] = before;
    return holds;
  };
  const isSafe = (cost: number): boolean => {
    const state = new Narrowing(flat.domains);
    if (cost < Infinity) {
      const limit = holding(call('le', [call('mul', [constant(sign), objective!.term]), constant(cost)]));
      state.propagate([...rowsOf([limit]), ...rows]);
    }
    return !!state.contradiction || [...reaches.keys()].every((x) => movesIn(x, 1, state) && movesIn(x, -1, state));
  };
  const safeCost = isSafe(Infinity) ? Infinity : ((objective && lastPassing(COSTS, isSafe)) ?? -Infinity);
  const [x] = reaches.keys();
  const others = reaches.size > 1 ? `, and ${reaches.size - 1} more likewise` : '';
  const words = `line ${lines[x]}: the integer ${quote(names[x])} is unbounded, and is taken to lie in ${domains[x].min}..${domains[x].max}${others}`;
  return { ...flat, domains, assumed: { words, safeCost } };
}
