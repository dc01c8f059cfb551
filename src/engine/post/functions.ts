/** Integers that are functions of others, other than sums. Each takes the integer to define, where the model has one. */
import { FALSE, type Lit } from '../../../encodings/cnf.js';
import { sortedSet } from '../../../encodings/sorted.js';
import { parameters } from '../../base/parameters.js';
import { domainFrom, intervalOf } from '../../model/domain.js';
import { codeFor, type Int } from '../integers/integers.js';
import { Element } from '../propagators/element.js';
import { Maximum } from '../propagators/maximum.js';
import { Product } from '../propagators/product.js';
import type { Row, Rows } from './rows.js';

/** Exactly one of the conditions holds. */
export type Cases = readonly (readonly [condition: Lit, item: Int])[];

/** The amount whose condition holds. Exactly one does. */
export function amountBy(rows: Rows, conditions: readonly Lit[], amounts: readonly number[], into?: Int): Int {
  const { cnf, integers } = rows;
  const values = sortedSet(amounts.filter((_, i) => conditions[i] !== FALSE));
  if (values.length <= 1) return integers.constant(values[0] ?? 0);
  const result = into ?? rows.variable(domainFrom(values));
  const supports = new Map(values.map((value): [number, Lit[]] => [value, []]));
  conditions.forEach((condition, i) => supports.get(amounts[i])?.push(condition));
  cnf.add(integers.ge(result, values[0]));
  cnf.add(integers.le(result, values.at(-1)!));
  values.forEach((value, j) => {
    const is = integers.eq(result, value);
    for (const condition of supports.get(value)!) cnf.add(-condition, is);
    cnf.addClause([-is, ...supports.get(value)!]);
    if (j > 0 && into !== undefined) cnf.add(integers.le(result, values[j - 1]), integers.ge(result, value));
  });
  return result;
}

/** An integer that equals the row. Over two narrow variables, each value of it is some pairs of theirs. */
export function cellOf(rows: Rows, row: Row): Int {
  const { cnf, integers } = rows;
  const { variables, weights, least } = row;
  const pairs = variables.reduce((total, s) => total * (integers.isEager(s) ? integers.sizeOf(s) : Infinity), 1);
  if (variables.length !== 2 || pairs > parameters.engine.cells) return rows.integer(row);
  const [first, second] = variables.map((s, side) =>
    integers
      .valuesOf(s)
      .map((value) => ({ is: integers.eq(s, value), share: weights[side] * (value - integers.lb(s)) }))
      .filter(({ is }) => is !== FALSE),
  );
  const sums = sortedSet(first.flatMap((a) => second.map((b) => least + a.share + b.share)));
  if (sums.length < first.length * second.length || sums.length === 0) return rows.integer(row);
  const cell = integers.create(domainFrom(sums), true);
  for (const [own, others] of [
    [first, second],
    [second, first],
  ]) {
    for (const { is, share } of own) {
      const cells = others.map((other) => integers.eq(cell, least + share + other.share));
      for (const literal of cells) cnf.add(-literal, is);
      cnf.addClause([-is, ...cells]);
    }
  }
  return cell;
}

export function chosen(rows: Rows, given: Cases, into?: Int): Int {
  const { context, integers } = rows;
  const cases = given.filter(([condition]) => condition !== FALSE);
  const [conditions, items] = [cases.map(([condition]) => condition), cases.map(([, item]) => item)];
  if (items.every((item) => item === items[0])) return items[0] ?? integers.constant(0);
  const [lows, highs] = [items.map((item) => integers.lb(item)), items.map((item) => integers.ub(item))];
  if (lows.every((low, i) => low === highs[i])) return amountBy(rows, conditions, lows, into);
  const result = into ?? rows.variable(intervalOf(least(lows), most(highs)));
  const choices = conditions.map(codeFor);
  for (const sign of [0, 1])
    new Element(
      context,
      result ^ sign,
      choices,
      items.map((item) => item ^ sign),
    );
  return result;
}

const least = (numbers: readonly number[]): number => numbers.reduce((a, b) => Math.min(a, b));
const most = (numbers: readonly number[]): number => numbers.reduce((a, b) => Math.max(a, b));

export function maximum(rows: Rows, given: readonly Int[], into?: Int): Int {
  const { context, integers } = rows;
  const floor = most(given.map((x) => integers.lb(x)));
  const items = [...new Set(given)].filter((x) => integers.ub(x) >= floor);
  if (items.length === 1) return items[0];
  const result = into ?? rows.variable(intervalOf(floor, most(items.map((x) => integers.ub(x)))));
  for (const item of items) rows.requireAtMost(rows.difference(item, result));
  new Maximum(context, result, items);
  return result;
}

export function absolute(rows: Rows, x: Int): Int {
  const { integers } = rows;
  if (integers.lb(x) >= 0 || integers.ub(x) <= 0) return integers.lb(x) >= 0 ? x : x ^ 1;
  return maximum(rows, [x, x ^ 1], rows.variable(intervalOf(0, Math.max(-integers.lb(x), integers.ub(x)))));
}

/** x where the sign is 0 or more, and −x elsewhere. */
function signedAs(rows: Rows, x: Int, sign: Int): Int {
  const { integers } = rows;
  if (integers.lb(sign) >= 0 || integers.ub(sign) < 0) return integers.lb(sign) >= 0 ? x : x ^ 1;
  const positive = integers.ge(sign, 0);
  return chosen(rows, [
    [positive, x],
    [-positive, x ^ 1],
  ]);
}

/** The product is known to lie within ±`limit`. */
export function product(rows: Rows, x: Int, y: Int, limit: number = Infinity): Int {
  const { context, integers } = rows;
  const [low, high] = [integers.lb(x), integers.ub(x)];
  const isSmaller = integers.ub(y) - integers.lb(y) < high - low;
  if (isSmaller) return product(rows, y, x, limit);
  if (low === high) return rows.integer(rows.row([[y, low]]));
  if (low === 0 && high === 1) {
    const isOne = integers.ge(x, 1);
    return chosen(rows, [
      [isOne, y],
      [-isOne, integers.constant(0)],
    ]);
  }
  const a = absolute(rows, x);
  const b = x === y ? a : absolute(rows, y);
  const size = rows.variable(intervalOf(0, Math.min(integers.ub(a) * integers.ub(b), limit)));
  new Product(context, a, b, size);
  return x === y ? size : signedAs(rows, signedAs(rows, size, x), y);
}

/** Rounded towards zero. A divisor of 0 counts as 1, and nothing relies on that. */
export function division(rows: Rows, x: Int, y: Int): { quotient(): Int; remainder(): Int } {
  const { integers } = rows;
  const [dividend, divisor] = [absolute(rows, x), maximum(rows, [absolute(rows, y), integers.constant(1)])];
  const size = integers.ub(dividend);
  const quotient = rows.variable(intervalOf(0, Math.floor(size / integers.lb(divisor))));
  const remainder = rows.variable(intervalOf(0, Math.min(size, integers.ub(divisor) - 1)));
  rows.requireZero(
    rows.row([
      [product(rows, quotient, divisor, size), 1],
      [remainder, 1],
      [dividend, -1],
    ]),
  );
  rows.requireAtMost(rows.difference(remainder, divisor, 1));
  return {
    quotient: () => signedAs(rows, signedAs(rows, quotient, x), y),
    remainder: () => signedAs(rows, remainder, x),
  };
}

/** Past this exponent only a base of −1, 0 or 1 is within the limit for integers, and only the parity matters. */
const HIGHEST_POWER = 52;

/** A negative power is rounded towards zero. That of 0 counts as 0, and nothing relies on that. */
export function power(rows: Rows, x: Int, exponent: Int): Int {
  const { integers } = rows;
  const [low, high] = [integers.lb(exponent), integers.ub(exponent)];
  const cases: [Lit, Int][] = [];
  for (let k = 0, raised = integers.constant(1); k <= Math.min(high, HIGHEST_POWER); k++) {
    if (k > 0) raised = product(rows, raised, x);
    cases.push([integers.eq(exponent, k), raised]);
  }
  if (low >= 0 && high <= HIGHEST_POWER) return chosen(rows, cases);
  const [zero, one] = [integers.constant(0), integers.constant(1)];
  const isEven = integers.eq(division(rows, exponent, integers.constant(2)).remainder(), 0);
  const [isOne, isMinusOne] = [integers.eq(x, 1), integers.eq(x, -1)];
  const sign = chosen(rows, [
    [isEven, one],
    [-isEven, one ^ 1],
  ]);
  const far = chosen(rows, [
    [isOne, one],
    [
      -isOne,
      chosen(rows, [
        [isMinusOne, sign],
        [-isMinusOne, zero],
      ]),
    ],
  ]);
  return chosen(rows, [...cases, [integers.le(exponent, -1), far], [integers.ge(exponent, HIGHEST_POWER + 1), far]]);
}
