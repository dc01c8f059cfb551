import { describe, expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { type Decomposable, decomposed } from '../../../src/compile/decompose.js';
import { intervalOf } from '../../../src/model/domain.js';
import { evaluate } from '../../../src/model/evaluate.js';
import { failureOf, linearOf, mapTerms, scopeOf, wordsFor } from '../../../src/model/kinds.js';
import { constant, type Term } from '../../../src/model/term.js';
import { Words } from '../../../src/model/words.js';
import { interval, product } from '../../support/brute.js';

/** Three variables of either sign, one that is never negative, and a truth. */
const RANGES = [
  [-1, 2],
  [-1, 2],
  [0, 3],
  [0, 2],
  [0, 1],
];
const [NATURAL, TRUTH] = [3, 4];
const names = ['a', 'b', 'c', 'n', 't'];
const ASSIGNMENTS = product(RANGES.map(([from, to]) => interval(from, to)));
const TIMES = interval(-3, 8);
const THREE = [0, 1, 2];
const PAIRS = [
  [0, 1],
  [0, 2],
  [1, 2],
];
const OPS = {
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  ge: (a, b) => a >= b,
  gt: (a, b) => a > b,
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
};

type Case = [Decomposable, holds: (of: (term: Term) => number) => boolean];

function casesOf(random: Random): Record<string, Case> {
  const any = () => (random.below(3) > 0 ? random.below(4) : constant(random.below(4) - 1));
  const natural = () => (random.below(2) > 0 ? NATURAL : constant(random.below(3)));
  const [starts, durations, others, more] = [0, 1, 2, 3].map(() => THREE.map(any));
  const demands = THREE.map(natural);
  const [x, y] = [any(), any()];
  const op = Object.keys(OPS)[random.below(6)] as keyof typeof OPS;
  const weights = THREE.map(() => random.below(5) - 2);
  const flag = random.below(2) > 0;
  const first = random.below(3) - 1;
  const reified = random.below(3) > 0 ? { truth: TRUTH, half: flag } : {};
  const under = (of, holds) => (!reified.truth ? holds : of(TRUTH) === 1 ? holds : flag || !holds);
  const runs = (of, i, time) => of(starts[i]) <= time && time < of(starts[i]) + of(durations[i]);
  const load = (of, heights, time) => THREE.reduce((sum, i) => sum + (runs(of, i, time) ? of(heights[i]) : 0), 0);
  const [origins, lengths] = [THREE.map((i) => [starts[i], others[i]]), THREE.map((i) => [durations[i], more[i]])];
  const before = (of, i, j) => [0, 1].some((k) => of(origins[i][k]) + of(lengths[i][k]) <= of(origins[j][k]));
  const excused = (of, i) => !flag && lengths[i].map(of).includes(0);
  return {
    linear: [
      { type: 'linear', vars: starts, weights, op, right: x, ...reified },
      (of) =>
        under(
          of,
          OPS[op](
            THREE.reduce((sum, i) => sum + weights[i] * of(starts[i]), 0),
            of(x),
          ),
        ),
    ],
    element: [
      { type: 'element', index: x, first, items: starts, result: y, ...reified },
      (of) => under(of, starts.map(of)[of(x) - first] === of(y)),
    ],
    noOverlap: [
      { type: 'noOverlap', starts, durations, on: flag ? others : undefined },
      (of) =>
        PAIRS.every(
          ([i, j]) => (flag && of(others[i]) !== of(others[j])) || !TIMES.some((t) => runs(of, i, t) && runs(of, j, t)),
        ),
    ],
    cumulative: [
      { type: 'cumulative', starts, durations, demands, capacity: x },
      (of) => TIMES.every((time) => load(of, demands, time) <= of(x)),
    ],
    profile: [
      { type: 'profile', starts, durations, demands: others, op, operands: [x], negated: flag },
      (of) => TIMES.every((time) => OPS[op](load(of, others, time), of(x)) !== flag),
    ],
    boxes: [
      { type: 'boxes', origins, lengths, strict: flag },
      (of) => PAIRS.every(([i, j]) => before(of, i, j) || before(of, j, i) || excused(of, i) || excused(of, j)),
    ],
  };
}

describe.each(Object.keys(casesOf(new Random(0))))('%s', (kind) => {
  it('is checked and decomposed as it is defined, over narrow and wide domains', () => {
    for (let seed = 0; seed < 40; seed++) {
      const [constraint, holds] = casesOf(new Random(seed))[kind];
      const domains = RANGES.map(([from, to], x) => intervalOf(from, seed % 2 && x < NATURAL ? 10 ** 6 : to));
      const conditions = decomposed(constraint, { names, domains, constraints: [constraint] });
      const wrong = ASSIGNMENTS.find((values) => {
        const expected = holds((term) => evaluate(term, values));
        const met = conditions.every((term) => evaluate(term, values) === 1);
        return met !== expected || !failureOf(constraint, values) !== expected;
      });
      expect(wrong, `seed ${seed}`).toBeUndefined();
    }
  });

  it('has every variable in its scope, and renamed with its terms', () => {
    for (let seed = 0; seed < 10; seed++) {
      const [constraint] = casesOf(new Random(seed))[kind];
      const moved = mapTerms(constraint, (term) => (typeof term === 'number' ? term + 5 : term));
      const scope = scopeOf(moved);
      const words = new Words({
        names: [...names.map(() => '?'), ...names.map((name, x) => (scope.has(x + 5) ? name : '?'))],
      });
      expect(wordsFor(moved, words)).toBe(wordsFor(constraint, new Words({ names })));
    }
  });
});

it('reads a constraint as a linear comparison only if it is one', () => {
  const linear = { type: 'linear', vars: [0, 1], weights: [2, -3], op: 'gt', right: constant(4) } as const;
  expect(linearOf(linear)).toEqual({
    op: 'le',
    constant: 5n,
    weights: new Map([
      [0, -2n],
      [1, 3n],
    ]),
  });
  expect(linearOf({ ...linear, truth: TRUTH, half: true })).toBeUndefined();
  expect(linearOf({ type: 'allDifferent', vars: [0, 1, 2] })).toBeUndefined();
});
