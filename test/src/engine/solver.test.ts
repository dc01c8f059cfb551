// The lazy clause generation solver against brute force: whole solution sets, and every reason from scratch.
import assert from 'node:assert/strict';
import { afterEach, describe, expect, it } from 'vitest';
import { useParameters } from '../../../src/base/parameters.js';
import { Random } from '../../../src/base/random.js';
import { Solver } from '../../../src/engine/solver.js';
import { violation } from '../../../src/model/checker.js';
import { domainFrom, intervalOf, membersOf } from '../../../src/model/domain.js';
import { holding } from '../../../src/model/problem.js';
import { call, constant } from '../../../src/model/term.js';
import { interval, product } from '../../support/brute.js';
import { FAMILIES } from '../../support/constraints.js';
import { rounds } from '../../support/long.js';

afterEach(() => useParameters());

function finish(task) {
  for (;;) {
    const { done, value } = task.next();
    if (done) return value;
  }
}

function loaded(problem) {
  const solver = new Solver(problem, 1);
  finish(solver.load());
  return solver;
}

/** A literal in terms that outlast the search: a borrowed one changes its meaning. */
function meaningOf({ integers: { owner, bound } }, code) {
  return owner[code] ? { s: owner[code] - 1, least: bound[code] } : { code };
}

/** The reasons that propagators give under random assumptions. On the way, each answer and each core is checked. */
function reasonsIn(problem, solutions, random) {
  const solver = loaded(problem);
  const { context, integers } = solver;
  const reasons = new Map();
  context.onInference = (variable) => {
    const codes = context.explain(variable, true);
    assert.ok(
      codes.every((code, i) => (i === 0 && variable !== 0) || context.state.values[code] < 0),
      'a false premise',
    );
    const reason = codes.map((code) => meaningOf(solver, code));
    reasons.set(JSON.stringify(reason), reason);
  };
  for (let call = 0; call < 25; call++) {
    const limits = interval(1, random.below(6)).map(() => {
      const x = random.below(problem.domains.length);
      const [sign, value] = [random.below(2) ? 1 : -1, problem.domains[x].min + random.below(problem.domains[x].size)];
      const literal = integers.ge(solver.variables[x] ^ Number(sign < 0), sign * value);
      return { literal, holds: (values) => sign * values[x] >= sign * value };
    });
    const isMet = (some) => solutions.some((values) => some.every(({ holds }) => holds(values)));
    const outcome = finish(
      solver.solve(
        limits.map(({ literal }) => literal),
        Infinity,
      ),
    );
    assert.equal(outcome, isMet(limits) ? 'sat' : 'unsat');
    if (outcome === 'unsat')
      assert.ok(!isMet(limits.filter(({ literal }) => solver.core.includes(literal))), 'no core');
  }
  return [...reasons.values()];
}

/** By a solver that has never seen the reasons. Each must hold in each solution, with its parts' values. */
function enumerate(problem, reasons) {
  const solver = loaded(problem);
  const { integers, cnf } = solver;
  const holds = ({ s, least, code }) =>
    code === undefined ? integers.lower[s] >= least : integers.state.values[code] > 0;
  solver.brancher.follow = () =>
    assert.equal(
      reasons.find((reason) => !reason.some(holds)),
      undefined,
    );
  const solutions = [];
  while (finish(solver.solve([], Infinity)) === 'sat') {
    solutions.push(String(solver.values));
    cnf.addClause(solver.variables.map((x, i) => -integers.eq(x, solver.values[i])));
  }
  return solutions;
}

describe.each([
  ['with a literal for each value', ''],
  ['with literals on demand', 'engine.eagerValues=0,engine.restartUnit=2,engine.keptClauses=4,engine.keptStep=2'],
  [
    'with no literals for pairs',
    'engine.pairedValues=0,engine.orderedTasks=0,engine.minimisesLazily=1,engine.energyPause=1',
  ],
])('%s', (_, changes) => {
  it.each(Object.keys(FAMILIES))('%s has the solutions of brute force, and only sound reasons', (family) => {
    useParameters(changes);
    const random = new Random(family.length + changes.length);
    let solved = 0;
    for (let round = 0; round < rounds(2, 25) || solved === 0; round++) {
      const problem = FAMILIES[family](random);
      const expected = product(problem.domains.map(membersOf)).filter((values) => !violation(problem, values));
      const found = enumerate(problem, reasonsIn(problem, expected, random));
      assert.deepEqual(found.sort(), expected.map(String).sort(), JSON.stringify(problem));
      solved += Number(expected.length > 0);
    }
  });
});

describe('on the widest domains', () => {
  const widest = (constraints) => ({
    names: [...'xyz'],
    domains: [...'xyz'].map(() => intervalOf(-1e15, 1e15)),
    constraints,
  });
  const less = (a, b) => call('lt', [a, b]);

  it.each([
    ['a cycle', [less(0, 1), less(1, 2), less(2, 0)]],
    ['a cycle behind a choice', [less(0, 1), less(0, 2), call('or', [less(1, 0), less(2, 0)])]],
    [
      'a cycle through a maximum',
      [less(0, call('max', [1, 2])), less(1, 0), less(2, constant(0)), less(constant(5), 0)],
    ],
  ])('refutes %s without a step for each value', (_, conditions) => {
    const solver = loaded(widest(conditions.map(holding)));
    expect(finish(solver.solve([], 100))).toBe('unsat');
    expect(solver.context.work).toBeLessThan(10_000);
  });

  it('keeps to the holes', () => {
    const problem = widest([holding(less(constant(3), 0))]);
    const solver = loaded({ ...problem, domains: problem.domains.with(0, domainFrom([-1e15, 3, 1e15])) });
    expect([finish(solver.solve([], 100)), solver.values[0]]).toEqual(['sat', 1e15]);
  });
});
