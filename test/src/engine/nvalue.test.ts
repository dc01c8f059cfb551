// The NValue propagators in the engine, against brute force: their strength, each reason, and whole solution sets.
import assert from 'node:assert/strict';
import { afterEach, describe, expect, it } from 'vitest';
import { useParameters } from '../../../src/base/parameters.js';
import { Random } from '../../../src/base/random.js';
import { AtLeast } from '../../../src/engine/propagators/nvalue/at-least.js';
import { AtMost } from '../../../src/engine/propagators/nvalue/at-most.js';
import { NEVER, NONE, literalOf } from '../../../src/engine/sat/state.js';
import { Objective } from '../../../src/engine/search/objective.js';
import { Solver } from '../../../src/engine/solver.js';
import { violation } from '../../../src/model/checker.js';
import { domainFrom, domainOf, intervalOf, membersOf } from '../../../src/model/domain.js';
import { evaluate } from '../../../src/model/evaluate.js';
import { holding } from '../../../src/model/problem.js';
import { call, constant } from '../../../src/model/term.js';
import { consistent, interval, product } from '../../support/brute.js';
import { rounds } from '../../support/long.js';

afterEach(() => useParameters());

function finish(task) {
  for (;;) {
    const { done, value } = task.next();
    if (done) return value;
  }
}

const problemOf = (domains, constraints = []) => ({ names: domains.map((_, i) => `x${i}`), domains, constraints });
const differs = (a, b, gap) => holding(call('ne', [a, call('add', [b, constant(gap)])]));
const KINDS = ['atMost', 'atLeast', 'allDifferent', 'segment'];

/** The last domain is the count's. One variable may have a far run of values, which makes the matching pack its axis. */
function randomCase(random, kind, hasHoles) {
  const n = 4 + random.below(2);
  const d = kind === 'atMost' || kind === 'segment' ? 8 : 4 + random.below(3);
  const lists = interval(1, n).map(() => {
    const low = random.below(d - 1) - 2;
    return interval(low, low + random.below(4)).filter((_, j) => !hasHoles || j === 0 || random.below(5) > 0);
  });
  if (random.below(3) === 0) lists[0] = interval(lists[0][0], 22);
  const except = random.below(3) === 0 ? [...new Set([random.below(d) - 2, random.below(d) - 2])] : [];
  const within = kind === 'segment' ? [random.below(3) - 1, 2 + random.below(3)] : [-Infinity, Infinity];
  const counted = (tuple) =>
    tuple.slice(0, n).filter((value) => !except.includes(value) && value >= within[0] && value <= within[1]);
  const holds = (tuple) => {
    const { size } = new Set(counted(tuple));
    if (kind === 'allDifferent') return size === counted(tuple).length;
    return kind === 'atLeast' ? size >= tuple[n] : size <= tuple[n];
  };
  return { kind, n, lists: [...lists, interval(0, n)], except, within, counted, holds };
}

function posted({ kind, n, lists, except, within }, strength, constraints) {
  const solver = new Solver(problemOf(lists.map(domainFrom), constraints), 1, { cnf: { meanings: true } });
  const { context, integers, variables } = solver;
  finish(solver.load());
  const xs = variables.slice(0, n);
  const count = kind === 'allDifferent' ? integers.constant(n) : variables[n];
  const counting = { xs, count, except, strength, ...(kind !== 'segment' && { pyramid: { tag: '', made: 0 } }) };
  const values = strength === 'RC' ? lists.flat().filter((value) => !except.includes(value)) : [];
  const takers = new Map(values.map((value) => [value, xs.map((x) => integers.eq(x, value))]));
  const propagator =
    kind === 'atMost' || kind === 'segment'
      ? new AtMost(context, counting, { within, takers })
      : new AtLeast(context, counting, kind === 'allDifferent');
  return Object.assign(solver, { propagator });
}

/** What a literal's words say about a tuple. */
function meaningOf(words, { counted }) {
  const [, subject, sign, number] = /^(.*) (=|≠|≤|≥|>) (-?\d+)$/.exec(words);
  const [, letter, from, to] = /^([ME])\[(-?\d+)\.\.(-?\d+)\]$/.exec(subject) ?? [];
  return (tuple) => {
    const inside = letter ? counted(tuple).filter((value) => value >= from && value <= to) : [];
    const { size } = new Set(inside);
    const [first, second = 0] = subject.split(' − ').map((name) => tuple[name.slice(1)]);
    const amount = letter === 'M' ? size : letter === 'E' ? inside.length - size : first - second;
    if (sign === '>') return amount > +number;
    return { '=': amount === +number, '≠': amount !== +number, '≤': amount <= +number, '≥': amount >= +number }[sign];
  };
}

describe.each([
  ['BC', ''],
  ['BC', 'engine.eagerValues=0'],
  ['RC', ''],
])('%s %s', (strength, changes) => {
  const kinds = KINDS.filter((kind) => strength === 'BC' || kind !== 'segment');

  it.each(kinds)('%s gives only reasons that hold in each of its solutions', (kind) => {
    useParameters(changes);
    const random = new Random(kind.length + changes.length);
    let [checked, cells] = [0, 0];
    for (let round = 0; round < rounds(30, 400); round++) {
      const given = randomCase(random, kind, true);
      const { n, lists } = given;
      const solver = posted(
        given,
        strength,
        interval(1, n - 1).map((i) => differs(i, i - 1, random.below(2))),
      );
      const { context, integers, cnf, variables, posting } = solver;
      const tuples = product(lists).filter(given.holds);
      const solutions = tuples.filter((tuple) => !violation(posting.problem, tuple));
      const reasons = new Set();
      context.onInference = (variable) => {
        const codes = context.explain(variable, true);
        assert.ok(codes.every((code, i) => (i === 0 && variable !== 0) || context.state.values[code] < 0));
        const words = codes.filter((code) => code !== NEVER).map((code) => cnf.describe(literalOf(code)));
        reasons.add(words.join(' ∨ '));
      };
      for (let call = 0; call < 25; call++) {
        const limits = interval(0, random.below(6)).map(() => {
          const [x, sign] = [random.below(n + 1), random.below(2) ? 1 : -1];
          const least = sign * lists[x][random.below(Math.min(lists[x].length, 6))];
          return { literal: integers.ge(variables[x] ^ Number(sign < 0), least), x, sign, least };
        });
        const isMet = solutions.some((tuple) => limits.every(({ x, sign, least }) => sign * tuple[x] >= least));
        const literals = limits.map(({ literal }) => literal);
        assert.equal(finish(solver.solve(literals, Infinity)), isMet ? 'sat' : 'unsat', JSON.stringify(given));
      }
      for (const reason of reasons) {
        const meanings = reason ? reason.split(' ∨ ').map((words) => meaningOf(words, given)) : [];
        const broken = solutions.find((tuple) => !meanings.some((holds) => holds(tuple)));
        assert.equal(broken, undefined, `${reason} in ${JSON.stringify(given)}`);
        checked++;
        cells += Number(reason.includes('['));
      }
    }
    expect(checked).toBeGreaterThan(50);
    expect(cells > 0).toBe(kind === 'atMost' || kind === 'atLeast');
  });

  it.each(kinds)('%s leaves the bounds of brute force, as ranges shrink and grow again', (kind) => {
    useParameters(changes);
    const random = new Random(kind.length + 100);
    for (let round = 0; round < rounds(8, 150); round++) {
      const given = randomCase(random, kind, false);
      const { context, integers, variables, cdcl, cnf } = posted(given, strength);
      const { state } = context;
      const boundsOf = (lists) => lists && lists.map((list) => [list[0], list.at(-1)].map((value) => value + 0));
      cnf.flush();
      context.reserve();
      const path = [given.lists];
      for (let step = 0; step < 8; step++) {
        const expected = consistent('BC', path.at(-1), given.holds);
        const holds = context.propagate() === NONE;
        const found = holds ? variables.map((x) => [integers.lb(x), integers.ub(x)]) : null;
        assert.deepEqual(found, boundsOf(expected), JSON.stringify([given, path]));
        if (!expected || expected.every((list) => list.length === 1)) {
          if (path.length === 1) break;
          path.length = 1 + random.below(path.length - 1);
          cdcl.backtrack(path.length - 1);
          continue;
        }
        const open = [...expected.keys()].filter((i) => expected[i].length > 1);
        const i = open[random.below(open.length)];
        const [cut, isLow] = [1 + random.below(Math.min(expected[i].length - 1, 4)), random.below(2) === 0];
        const list = isLow ? expected[i].slice(0, cut) : expected[i].slice(cut);
        path.push(expected.with(i, list));
        const code = isLow ? context.decision(variables[i] ^ 1, -list.at(-1)) : context.decision(variables[i], list[0]);
        state.levelStarts.push(state.trailSize);
        state.assign(code, NONE);
      }
    }
  });
});

it('AtMost says that one variable is at least another only where its premises give that', () => {
  const random = new Random(7);
  let checked = 0;
  for (let round = 0; round < rounds(200, 2000); round++) {
    const given = randomCase(random, round % 2 ? 'atMost' : 'segment', true);
    const { context, integers, variables, cnf, propagator } = posted(given, 'BC');
    const tuples = product(given.lists).filter(given.holds);
    cnf.add(integers.le(variables[given.n], 2 + random.below(2)));
    given.lists.slice(0, given.n).forEach((list, i) => {
      const value = list[random.below(list.length)];
      cnf.add(random.below(2) ? integers.le(variables[i], value) : integers.ge(variables[i], value));
    });
    cnf.flush();
    context.reserve();
    if (context.propagate() !== NONE) continue;
    const valueOf = (s, tuple) => (s & 1 ? -1 : 1) * tuple[variables.indexOf(s & ~1)];
    // The kinds that move a bound start at 4, and follow the variables and their negations.
    variables
      .slice(0, given.n)
      .flatMap((x) => [x, x ^ 1])
      .forEach((x, k) => {
        for (const { source, gap, explain } of propagator.differences(4 + k)) {
          let left = tuples;
          context.becauseAtLeast = (s, least) => (left = left.filter((tuple) => valueOf(s, tuple) >= least));
          explain();
          assert.ok(
            left.every((tuple) => valueOf(x, tuple) >= valueOf(source, tuple) + gap),
            JSON.stringify(given),
          );
          checked += Number(source !== x);
        }
      });
  }
  expect(checked).toBeGreaterThan(20);
});

/** Counts of variables and of views, in a constraint, under a negation, and in the objective. */
function randomProblem(random) {
  const { n, lists, except } = randomCase(random, 'atLeast', true);
  const view = (x) =>
    [x, x, call('neg', [x]), call('add', [call('mul', [x, constant(2)]), constant(1)])][random.below(4)];
  const vars = () => interval(0, n).map((x) => (x < n ? view(x) : random.below(n)));
  const count = { op: 'nvalues', args: vars(), except };
  const constraints = [
    [
      { type: 'allDifferent', vars: vars().slice(random.below(2), n + Number(except.length > 1)), except },
      { type: ['nvalue', 'atMostNValue', 'atLeastNValue'][random.below(3)], vars: vars(), count: n, except },
      holding(call('not', [call(random.below(2) ? 'le' : 'ge', [count, n])])),
      holding(call('or', [call('lt', [count, n]), call('eq', [0, 1])])),
    ][random.below(4)],
    holding(call('lt', [random.below(2), 2 + random.below(2)])),
  ];
  const term = random.below(3) > 0 ? count : call('sub', [n, count]);
  return { ...problemOf(lists.map(domainFrom), constraints), objective: { sense: 'minimize', term } };
}

it.each([
  'pyramid.leastVariables=0',
  'pyramid.leastVariables=0,pyramid.removesValues=0',
  'engine.eagerValues=0',
  'engine.eagerValues=0,pyramid.leastVariables=0,pyramid.mostPairs=0,pyramid.segments=1',
])('has the solutions and the optimum of brute force with %s', (changes) => {
  useParameters(changes);
  const random = new Random(changes.length);
  for (let round = 0; round < rounds(12, 300); round++) {
    const problem = randomProblem(random);
    const solutions = product(problem.domains.map(membersOf)).filter((values) => !violation(problem, values));
    const solver = new Solver(problem, 1);
    const { cnf, integers, variables, posting } = solver;
    finish(solver.load());
    posting.rows.counts.inParts = round % 2 === 0;
    const objective = new Objective(solver);
    for (let most = -6; most <= 6; most++) {
      const outcome = finish(solver.solve([objective.atMost(most)], Infinity));
      const isMet = (values) => evaluate(problem.objective.term, values) <= most;
      assert.equal(outcome, solutions.some(isMet) ? 'sat' : 'unsat', JSON.stringify(problem));
      assert.ok(outcome === 'unsat' || isMet(solver.values));
    }
    if (solutions.length > 500) continue;
    const found = [];
    while (finish(solver.solve([], Infinity)) === 'sat') {
      found.push(String(solver.values));
      cnf.addClause(variables.map((x, i) => -integers.eq(x, solver.values[i])));
    }
    assert.deepEqual(found.sort(), solutions.map(String).sort(), JSON.stringify(problem));
  }
});

describe('on wide domains', () => {
  const counting = (type, n, count) => ({ type, vars: interval(0, n - 1), count: constant(count), except: [] });
  function outcomeOf(domains, constraints) {
    const solver = new Solver(problemOf(domains, constraints), 1);
    finish(solver.load());
    return { outcome: finish(solver.solve([], 200)), variables: solver.cnf.variables };
  }
  const widest = (n) => Array(n).fill(intervalOf(-1e15, 1e15));
  const chain = (op, n) => interval(1, n - 1).map((i) => holding(call(op, [i - 1, i])));

  it.each([
    ['ascending variables with too few values', [counting('atMostNValue', 4, 3), ...chain('lt', 4)]],
    ['equal variables with too many', [counting('atLeastNValue', 4, 2), ...chain('eq', 4)]],
    ['equal variables that differ', [counting('allDifferent', 4, 0), ...chain('eq', 2)]],
  ])('refutes %s without a step for each value', (_, constraints) => {
    expect(outcomeOf(widest(4), constraints).outcome).toBe('unsat');
  });

  it('sees a cycle through a shared value', () => {
    useParameters('pyramid.mostPairs=0');
    expect(outcomeOf(widest(2), [counting('atMostNValue', 2, 1), ...chain('lt', 2)]).outcome).toBe('unsat');
  });

  it('sees a Hall interval across a hole', () => {
    const crowded = domainOf([
      [0, 599],
      [1e12, 1e12 + 599],
    ]);
    const domains = [...widest(1), ...Array(1201).fill(crowded)];
    const all = { type: 'allDifferent', vars: interval(1, 1201), except: [] };
    expect(outcomeOf(domains, [all]).outcome).toBe('unsat');
  });

  it('makes no literal for a pair of windows', () => {
    const windows = interval(1, 2000).map((i) => intervalOf(1e9 + 1e5 * i, 1e9 + 1e5 * i + 150_000));
    const { outcome, variables } = outcomeOf(windows, [counting('nvalue', 2000, 1000)]);
    expect(outcome).toBe('sat');
    expect(variables).toBeLessThan(20_000);
  });
});
