import { describe, expect, it } from 'vitest';
import { Graph } from '../../../src/auto/general/walk/graph.js';
import { addRows } from '../../../src/auto/general/walk/rows.js';
import { Terms } from '../../../src/auto/general/walk/terms.js';
import { violationWalk } from '../../../src/auto/general/walk/walk.js';
import { Board } from '../../../src/auto/schedule/board.js';
import { Random } from '../../../src/base/random.js';
import { violation } from '../../../src/model/checker.js';
import { intervalOf } from '../../../src/model/domain.js';
import { type Constraint, holding, variablesNamed } from '../../../src/model/problem.js';
import { call, constant } from '../../../src/model/term.js';
import { interval, product } from '../../support/brute.js';
import { rounds } from '../../support/long.js';

const problemOf = (domains, constraints, objective?) => ({
  names: variablesNamed(domains.length),
  domains,
  constraints,
  objective,
});

/** Constraints on four variables. */
function makers(random: Random): Record<Constraint['type'], () => object> {
  const pick = (list) => list[random.below(list.length)];
  const some = (make, count = 3) => interval(1, count).map(make);
  const x = () => random.below(4);
  const small = () => constant(random.below(3));
  const plain = () => pick([x, x, small])();
  const op = () => pick(['lt', 'le', 'ge', 'gt', 'eq', 'ne']);
  const number = (depth = 1) =>
    depth === 0
      ? plain()
      : pick([
          x,
          x,
          () =>
            call(
              pick(['add', 'sub', 'mul', 'min', 'max', 'dist', 'div', 'mod']),
              some(() => number(depth - 1), 2),
            ),
          () => call('add', [call('mul', [small(), x()]), call('neg', [x()])]),
          () =>
            call(
              pick(['element', 'nvalues']),
              some(() => number(depth - 1)),
            ),
          () => call('if', [condition(0), number(depth - 1), plain()]),
          () => ({ op: 'lookup', args: [x()], table: new Map([[1, 2]]) }),
        ])();
  const condition = (depth = 2) =>
    depth === 0 || random.below(4) === 0
      ? call(op(), [number(depth), number(depth)])
      : pick([
          () => call(pick(['and', 'or', 'imp', 'iff', 'xor']), [condition(depth - 1), condition(depth - 1)]),
          () => call('not', [condition(depth - 1)]),
        ])();
  const reified = () => pick([{}, { truth: call('ge', [x(), constant(1)]), half: pick([true, false]) }]);
  const counted = () => ({ vars: some(() => number()), count: plain(), except: pick([[], [0]]) });
  /** Idle ones make a resource too large for pairs. */
  const tasks = (idle = 0) => ({
    starts: [...some(plain), ...some(() => constant(0), idle)],
    durations: [...some(plain), ...some(() => constant(0), idle)],
  });
  const demands = () => some(() => pick([small, () => call('abs', [x()])])());
  const amounts = () => new Map(interval(0, 2).map((value) => [value, random.below(4)]));
  return {
    nvalue: counted,
    atMostNValue: counted,
    atLeastNValue: counted,
    weightedNValue: () => ({ ...counted(), weights: amounts(), op: pick(['eq', 'le', 'ge']), scale: 1 }),
    expression: () => ({ term: condition() }),
    equation: () => ({ result: x(), term: number(2) }),
    linear: () => ({ vars: some(x), weights: some(() => random.below(4) - 1), op: op(), right: plain(), ...reified() }),
    element: () => ({ index: x(), first: random.below(2), items: some(plain), result: x(), ...reified() }),
    cardinality: () => ({ values: [[1, 1, 1]], takers: [some(x)], ops: [pick(['eq', 'le', 'ge'])], counts: [plain()] }),
    allDifferent: counted,
    notAllEqual: counted,
    table: () => ({ vars: some(x, 2), tuples: some(() => some(() => pick([0, 1, 2, '*']), 2)), allowed: x() > 1 }),
    binPacking: () => ({ vars: some(x), sizes: some(x), capacities: amounts(), scale: 1 }),
    automaton: () => ({
      vars: some(x),
      moves: some(() => some(() => ({ to: random.below(3), values: [random.below(3)] }))),
      finals: [random.below(3)],
    }),
    circuit: () => ({ vars: [0, 1, pick([2, constant(2)])] }),
    noOverlap() {
      const { starts, durations } = tasks(pick([0, 150]));
      return { starts, durations, on: pick([undefined, starts.map(plain)]) };
    },
    cumulative: () => ({ ...tasks(), demands: demands(), capacity: plain() }),
    boxes: () => ({ origins: some(() => some(plain, 2)), lengths: some(() => some(small, 2)), strict: x() > 1 }),
    profile() {
      const { starts, durations } = tasks(pick([0, 150]));
      return { starts, durations, demands: starts.map(plain), op: op(), operands: [plain()] };
    },
    clauses: () => ({ literals: Int32Array.from(some(() => [...some(() => pick([1, -1]) * (1 + x()), 2), 0]).flat()) }),
  };
}

function walked(problem, budget: number, enough: number) {
  const part = Board.create([{ size: problem.names.length, lower: -Infinity }]).part(0);
  let work = 0;
  for (const step of violationWalk({ problem, most: Infinity } as never, part, new Random(1)))
    if ((work += step) > budget || (part.upper() < Infinity && part.upper() <= enough)) break;
  if (part.upper() < Infinity) expect(violation(problem, part.incumbent())).toBeUndefined();
  return part.upper();
}

describe.each(Object.keys(makers(new Random(0))))('%s', (type) => {
  const cases = interval(1, rounds(25, 400)).map((seed) => {
    const random = new Random(seed);
    const domain = type === 'clauses' ? intervalOf(0, 1) : intervalOf(-1, 2);
    const objective = { sense: 'minimize', term: call('add', [0, call('mul', [constant(-2), 1]), 2, 3]) };
    const constraint = { type, ...makers(random)[type]() };
    return { seed, random, domain, problem: problemOf(Array(4).fill(domain), [constraint], objective) };
  });

  it('has no violated row just where the checker is content, after any moves', () => {
    const verdicts = new Set();
    for (const { seed, random, domain, problem } of cases) {
      const terms = new Terms(new Graph(), problem);
      addRows(problem.constraints[0], terms);
      const variables = interval(0, 3).map((x) => terms.node(x));
      const leaves = [...terms.leaves.keys()];
      for (let move = 0; move < 60; move++) {
        const holds = !violation(
          problem,
          variables.map(({ value }) => value),
        );
        expect(terms.graph.violated.length === 0, `seed ${seed}`).toBe(holds);
        verdicts.add(holds);
        terms.graph.move(leaves[random.below(leaves.length)], domain.min + random.below(domain.size));
      }
    }
    expect(verdicts.size).toBe(2);
  });

  it('is nearly always walked to the optimum that brute force finds', () => {
    let misses = 0;
    for (const { seed, domain, problem } of cases.slice(0, rounds(3, 40))) {
      const solutions = product(Array(4).fill(interval(domain.min, domain.max))).filter((s) => !violation(problem, s));
      const optimum = Math.min(...solutions.map(([a, b, c, d]) => a - 2 * b + c + d));
      const reached = walked(problem, optimum < Infinity ? 200_000 : 500, optimum);
      expect(reached < Infinity, `seed ${seed}`).toBe(optimum < Infinity);
      if (reached !== optimum) misses++;
    }
    expect(misses).toBeLessThanOrEqual(rounds(0, 2));
  });
});

describe('on domains too wide to list', () => {
  const least = (term) => ({ sense: 'minimize', term });
  const plus = (x, amount) => call('add', [x, constant(amount)]);
  const wide = (count, reach = 4e14) => Array(count).fill(intervalOf(-reach, reach));

  it('meets an equation, and the end of a chain', () => {
    const constraints = [
      holding(call('eq', [call('mul', [constant(7), 0]), constant(7 * 12_345_678_901_234)])),
      ...[0, 1, 2].map((x) => holding(call('le', [plus(x, 1001), x + 1]))),
    ];
    const optimum = 12_345_678_901_234 + 3003;
    expect(walked(problemOf(wide(4, 1e14), constraints, least(3)), 200_000, optimum)).toBe(optimum);
  });

  it('reaches the ends of ±10^15, and values that are listed', () => {
    const constraints = [holding(call('in', [0, constant(3e14 + 1), constant(5)])), holding(call('lt', [0, 1]))];
    const objective = { sense: 'maximize', term: 0 };
    expect(walked(problemOf(wide(2, 1e15), constraints, objective), 200_000, -3e14 - 1)).toBe(-3e14 - 1);
  });

  it('computes the variables that equations define', () => {
    const chain = interval(0, 49).map((x) => holding(call('eq', [x + 1, plus(x, 1e12)])));
    const problem = problemOf(wide(51), [...chain, holding(call('ge', [50, constant(17)]))], least(0));
    const terms = new Terms(new Graph(), problem);
    for (const x of interval(0, 50)) terms.node(x);
    expect(terms.leaves.size).toBe(1);
    expect(walked(problem, 200_000, 17 - 50e12)).toBe(17 - 50e12);
  });

  it.each([
    ['noOverlap', 12, 1],
    ['noOverlap', 200, 1],
    ['cumulative', 40, 3],
  ])('schedules a %s of %i tasks with a quarter to spare', (type, n, capacity) => {
    const random = new Random(n);
    const lengths = interval(1, n).map(() => 1e9 + random.below(1e9));
    const horizon = Math.ceil((1.25 * lengths.reduce((a, b) => a + b)) / capacity);
    const domains = lengths.map((length) => intervalOf(9e14, 9e14 + horizon - length));
    const load = type === 'cumulative' && { demands: lengths.map(() => constant(1)), capacity: constant(capacity) };
    const tasks = { type, starts: interval(0, n - 1), durations: lengths.map(constant), ...load };
    expect(walked(problemOf(domains, [tasks], least(0)), 3_000_000, Infinity)).toBeLessThan(Infinity);
  });
});

describe('the walk for a first solution', () => {
  const upperAfter = (values: number): number => {
    const different = { type: 'allDifferent', vars: interval(0, 5) };
    const problem = problemOf(Array(6).fill(intervalOf(1, values)), [different], { sense: 'minimize', term: 0 });
    const part = Board.create([{ size: 6, lower: 0 }]).part(0);
    Array.from(violationWalk({ problem, most: Infinity } as never, part, new Random(1), true));
    return part.upper();
  };

  it('ends with one', () => expect(upperAfter(6)).toBeLessThanOrEqual(6));

  it('gives up where there is none', () => {
    expect(upperAfter(5)).toBe(Infinity);
  });
});
