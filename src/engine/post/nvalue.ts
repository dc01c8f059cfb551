/**
 * Numbers of distinct values, and `allDifferent`. Where each value has a literal, a count is the sum of those that are used,
 * as under `occs`, and the propagators join in where bounds say much. Where the domains are wide they do the work.
 */
import { FALSE, type Lit } from '../../../encodings/cnf.js';
import { rank } from '../../../encodings/sorted.js';
import { parameters } from '../../base/parameters.js';
import { or } from '../../compile/terms/gates.js';
import { intervalOf } from '../../model/domain.js';
import { codeFor, type Int, type Integers } from '../integers/integers.js';
import { AtMostOne } from '../propagators/at-most-one.js';
import { AtLeast } from '../propagators/nvalue/at-least.js';
import { AtMost } from '../propagators/nvalue/at-most.js';
import type { Counting } from '../propagators/nvalue/counting.js';
import type { Addend, Rows } from './rows.js';

const P = parameters.pyramid;

/** Up to here a clause for each pair is faster than a propagator. */
const PAIRWISE = 6;

/** 1 where a sum need only be at least the count, since it is pushed down; -1 where at most; and 0 where it must be exact. */
export type Push = -1 | 0 | 1;

/** By value, the literals that take it. */
function takersOf(integers: Integers, xs: readonly Int[], except: readonly number[]): Map<number, Lit[]> {
  const takers = new Map<number, Lit[]>();
  for (const x of xs) {
    for (const value of integers.valuesOf(x)) {
      const is = integers.eq(x, value);
      if (is !== FALSE && takers.get(value)?.push(is) === undefined) takers.set(value, [is]);
    }
  }
  for (const value of except) takers.delete(value);
  return takers;
}

/** The propagators reason on bounds, which say most where domains have no gaps. */
function areIntervals(integers: Integers, xs: readonly Int[]): boolean {
  const hasNoGaps = (x: Int): boolean => integers.sizeOf(x) > integers.ub(x) - integers.lb(x);
  return xs.length >= P.leastVariables && 2 * xs.filter(hasNoGaps).length > xs.length;
}

/** Each variable, with the later ones in some order whose ranges meet its own. Undefined if those pairs are many. */
function overlapsOf(integers: Integers, xs: readonly Int[]): [x: Int, others: Int[]][] | undefined {
  const sorted = xs.toSorted((a, b) => integers.lb(a) - integers.lb(b));
  const lows = sorted.map((x) => integers.lb(x));
  const ends = sorted.map((x) => rank(lows, integers.ub(x) + 1));
  const pairs = ends.reduce((total, end, i) => total + (end - i - 1), 0);
  return pairs + xs.length > P.mostPairs ? undefined : sorted.map((x, i) => [x, sorted.slice(i + 1, ends[i])]);
}

const tagOf = ({ counts: { pyramids } }: Rows): string => (pyramids.length > 0 ? `#${pyramids.length + 1}` : '');

function strengthOf({ integers, counts }: Rows, xs: readonly Int[]): Counting['strength'] {
  if (!xs.every((x) => integers.isEager(x))) return 'BC';
  return counts.chosen?.strength ?? (P.removesValues > 0 ? 'RC' : 'BC');
}

function countingOf(rows: Rows, xs: readonly Int[], count: Int, except: readonly number[]): Counting {
  const { chosen, pyramids } = rows.counts;
  const pyramid = { tag: tagOf(rows), made: 0 };
  pyramids.push(pyramid);
  const strength = strengthOf(rows, xs);
  return { xs, count, except, strength, ...((chosen?.lazy ?? xs.length >= P.leastVariables) && { pyramid }) };
}

/** The number of values that some integers take, or with `weights` their total weight. Each half is posted when first needed. */
export class Count {
  readonly #xs: Int[];
  readonly #isNarrow: boolean;
  /** By value, whether it is used. */
  #used?: Map<number, Lit>;
  #counting?: Counting;
  readonly #halves: Set<Push> = new Set();

  constructor(
    private readonly rows: Rows,
    given: readonly Int[],
    private readonly except: readonly number[],
    private readonly weights?: ReadonlyMap<number, number>,
  ) {
    this.#xs = [...new Set(given)];
    this.#isNarrow = given.every((x) => rows.integers.isEager(x));
  }

  addends(push: Push): Addend[] {
    const { rows } = this;
    const { chosen, inParts } = rows.counts;
    if (this.weights || (this.#isNarrow && !chosen && !areIntervals(rows.integers, this.#xs))) return this.#byValue();
    if (inParts && push > 0) return this.#isNarrow ? this.#byValue() : this.#bySegment();
    this.#counting ??= this.#newCounting();
    for (const half of [1, -1] as const) {
      if (push === -half || this.#halves.has(half)) continue;
      this.#halves.add(half);
      this.#post(this.#counting, half);
    }
    return [[this.#counting.count, 1]];
  }

  #usedValues(): Map<number, Lit> {
    const { rows, except, weights } = this;
    const { cnf, integers } = rows;
    const xs = this.#xs;
    const priced = (): [number, Lit[]][] =>
      [...weights!.keys()]
        .filter((value) => !except.includes(value))
        .map((value) => [value, xs.map((x) => integers.eq(x, value))]);
    return (this.#used ??= new Map(
      Array.from(this.#isNarrow ? takersOf(integers, xs, except) : priced(), ([value, is]) => [value, or(cnf, is)]),
    ));
  }

  #byValue(): Addend[] {
    const { rows, weights } = this;
    return Array.from(this.#usedValues(), ([value, used]) => [
      rows.integers.indicator(used),
      weights ? (weights.get(value) ?? 0) : 1,
    ]);
  }

  #newCounting(): Counting {
    const { rows } = this;
    const most = Math.min(this.#xs.length, this.#isNarrow ? this.#usedValues().size : Infinity);
    return countingOf(rows, this.#xs, rows.variable(intervalOf(0, most), `nvalue${tagOf(rows)}`), this.except);
  }

  #post(counting: Counting, half: Push): void {
    const { rows } = this;
    const parts = this.#isNarrow ? this.#byValue() : this.#byPair(half);
    if (parts) rows.requireAtMost(rows.row([...parts.map(([x]): Addend => [x, half]), [counting.count, -half]]));
    if (half < 0) return void new AtLeast(rows.context, counting);
    const used = counting.strength === 'RC' ? [...this.#usedValues()] : [];
    new AtMost(rows.context, counting, { takers: new Map(used.map(([value, literal]) => [value, [literal]])) });
  }

  /**
   * For each variable, whether no later one equals it. Nogoods on bounds speak of values, and a search by them alone may
   * take a step for each. Those on these pairs hold wherever the values lie.
   */
  #byPair(half: Push): Addend[] | undefined {
    const { rows, except } = this;
    const { cnf, integers } = rows;
    return overlapsOf(integers, this.#xs)?.map(([x, others]) => {
      const repeats = others.map((y) => half * rows.zero(rows.difference(x, y), half > 0));
      const excuses = [...repeats, ...except.map((value) => integers.eq(x, value))];
      if (excuses.length < 2) return [integers.indicator(-or(cnf, excuses)), 1];
      const isNew = cnf.newBlock(1, 'other', (_, holds) => `${integers.nameOf(x)} adds ${holds ? 'a' : 'no'} value`);
      if (half > 0) cnf.addClause([isNew, ...excuses]);
      else for (const excuse of excuses) cnf.add(-isNew, -excuse);
      return [integers.indicator(isNew), 1];
    });
  }

  /**
   * Cuts the axis after each of the most disjoint ranges, and counts each segment by itself. Each then needs one value
   * from the start, and a core is a few neighbours that need one more between them.
   */
  #bySegment(): Addend[] {
    const { rows, except } = this;
    const { context, integers } = rows;
    const xs = this.#xs.toSorted((a, b) => integers.ub(a) - integers.ub(b));
    let ends: number[] = [];
    for (const x of xs) if (integers.lb(x) > (ends.at(-1) ?? -Infinity)) ends.push(integers.ub(x));
    ends.push(Infinity);
    const reach = (x: Int): number[] => [rank(ends, integers.lb(x)), rank(ends, integers.ub(x))];
    const incidences = (): number => xs.map(reach).reduce((total, [first, last]) => total + last - first + 1, 0);
    while (ends.length > 1 && incidences() > P.segments * xs.length)
      ends = ends.filter((_, k) => (ends.length - k) % 2 === 1);
    const members = ends.map((): Int[] => []);
    for (const x of xs) for (let [k, last] = reach(x); k <= last; k++) members[k].push(x);
    return members.map((own, k) => {
      const [from, to] = [k > 0 ? ends[k - 1] + 1 : -Infinity, ends[k]];
      const inside = except.filter((value) => from <= value && value <= to);
      const count = integers.create(intervalOf(Number(inside.length === 0 && to < Infinity), own.length), false);
      new AtMost(context, { xs: own, count, except: inside, strength: 'BC' }, { within: [from, to] });
      return [count, 1];
    });
  }
}

export function allDifferent(rows: Rows, xs: readonly Int[], except: readonly number[] = []): void {
  const { cnf, context, integers } = rows;
  const isNarrow = xs.every((x) => integers.isEager(x));
  if (isNarrow) {
    const takers = takersOf(integers, xs, except);
    for (const literals of takers.values()) {
      if (literals.length > PAIRWISE) new AtMostOne(context, literals.map(codeFor));
      else literals.forEach((p, i) => literals.slice(0, i).forEach((q) => cnf.add(-p, -q)));
      if (except.length === 0 && takers.size <= xs.length) cnf.addClause(literals);
    }
    if (!rows.counts.chosen && !areIntervals(integers, xs)) return;
  } else {
    const excuses = (x: Int): Lit[] => except.map((value) => integers.eq(x, value));
    const seen = new Set<Int>();
    for (const x of xs) if (seen.size === seen.add(x).size) cnf.addClause(excuses(x));
    for (const [x, others] of overlapsOf(integers, [...seen]) ?? [])
      for (const y of others) cnf.addClause([rows.zero(rows.difference(x, y), false), ...excuses(x)]);
  }
  const strength = strengthOf(rows, xs);
  new AtLeast(context, { xs, count: integers.constant(xs.length), except, strength }, true);
}
