/**
 * Random binary CSPs under one AtMostNValue: n variables over 1..d, m constraints on distinct pairs with t distinct
 * forbidden tuples each, and at most N values. Classes A to E stand in a part of the paper's source left out of print.
 */
import { NValueError } from '../base/errors.js';
import { LIMITS, within } from '../base/limits.js';
import { Random } from '../base/random.js';
import { intervalOf } from '../model/domain.js';
import { type Constraint, type Problem, range, variablesNamed } from '../model/problem.js';
import { constant } from '../model/term.js';

export type RandomShape = Record<'n' | 'd' | 'm' | 't' | 'N', number>;

export const CLASSES: Record<string, RandomShape> = {
  A: { n: 100, d: 10, m: 250, t: 52, N: 8 },
  B: { n: 50, d: 15, m: 120, t: 116, N: 6 },
  C: { n: 40, d: 20, m: 80, t: 240, N: 6 },
  D: { n: 200, d: 15, m: 600, t: 85, N: 8 },
  E: { n: 60, d: 30, m: 150, t: 350, N: 6 },
};

const MOST_TUPLES = 3_000_000;

/** `count` different numbers below `bound`, each subset as likely as any other (Floyd's method). */
function distinct(random: Random, count: number, bound: number): number[] {
  const chosen: Set<number> = new Set();
  for (let top = bound - count; top < bound; top++) {
    const drawn = random.below(top + 1);
    chosen.add(chosen.has(drawn) ? top : drawn);
  }
  return [...chosen].sort((a, b) => a - b);
}

export function randomCsp({ n, d, m, t, N }: RandomShape, seed: number): Problem {
  const pairs = (n * (n - 1)) / 2;
  within(n, 50_000, 'variables');
  within(d, LIMITS.totalValues / 50_000, 'values');
  within(m * Math.max(t, 1), MOST_TUPLES, 'forbidden tuples');
  if (d < 1) throw new NValueError('input', 'd must be at least 1');
  if (m > pairs) throw new NValueError('input', `m = ${m}, but ${n} variables make only ${pairs} pairs`);
  if (t > d * d) throw new NValueError('input', `t = ${t}, but ${d} values make only ${d * d} tuples`);
  const random = new Random(seed);
  const tables: Constraint[] = distinct(random, m, pairs).map((pair): Constraint => {
    const second = Math.floor((1 + Math.sqrt(1 + 8 * pair)) / 2);
    const tuples = distinct(random, t, d * d).map((k) => [1 + Math.floor(k / d), 1 + (k % d)]);
    return { type: 'table', vars: [pair - (second * (second - 1)) / 2, second], tuples, allowed: false };
  });
  return {
    names: variablesNamed(n),
    domains: new Array(n).fill(intervalOf(1, d)),
    constraints: [...tables, { type: 'atMostNValue', vars: range(0, n - 1), count: constant(N), except: [] }],
  };
}
