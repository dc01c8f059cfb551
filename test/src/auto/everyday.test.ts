import { describe, expect, it } from 'vitest';
import { planFor } from '../../../src/auto/auto.js';
import { goalOf } from '../../../src/auto/detect/goal.js';
import { METHODS } from '../../../src/auto/methods.js';
import { Portfolio } from '../../../src/auto/schedule/portfolio.js';
import { Random } from '../../../src/base/random.js';
import { solve } from '../../../src/index.js';
import { violation } from '../../../src/model/checker.js';
import { evaluate } from '../../../src/model/evaluate.js';
import { validate } from '../../../src/model/validate.js';
import { interval } from '../../support/brute.js';
import { everydayModel, SHAPES } from '../../support/everyday.js';
import { LONG, rounds } from '../../support/long.js';

const SETTINGS = { encoding: 'auto', sum: 'totalizer', impliedSum: false, maxClauses: Infinity };

const cases = Object.entries(SHAPES).map(([name, shape], seed) => {
  const random = new Random(seed);
  const models = interval(1, rounds(12, 150)).map(() =>
    everydayModel(random, shape, shape.alike && 7, shape.alike && 4),
  );
  return [name, models.map(({ model, optimum }) => ({ model, optimum: optimum() }))];
});

describe.each(cases)('%s', (_, models) => {
  it('is solved as by brute force, and decided at and below its optimum', async () => {
    for (const { model, optimum } of models) {
      const { status, objective } = await solve(model, { threads: 1 });
      const finite = optimum < Infinity;
      expect({ status, objective }, JSON.stringify(model)).toEqual(
        finite ? { status: 'OPTIMUM', objective: optimum } : { status: 'UNSATISFIABLE' },
      );
      if (!finite) continue;
      expect((await solve(model, { threads: 1, atMost: optimum })).status).toBe('SATISFIABLE');
      expect((await solve(model, { threads: 1, atMost: optimum - 1 })).status).toBe('UNSATISFIABLE');
    }
  });
});

it('says when the limit keeps an allocation from its clauses, and still solves it', async () => {
  const model = {
    variables: { a: '1..3', b: '1..3', c: '1..3' },
    constraints: [{ type: 'expression', expr: 'gt(add(a,b,c),7)' }],
    minimize: {
      nvalue: ['a', 'b', 'c'],
      costs: { a: { 1: 1, 2: 2, 3: 9 }, b: { 1: 1, 2: 5, 3: 6 }, c: { 1: 1, 2: 3, 3: 5 } },
    },
  };
  const lastNote = (maxClauses) => planFor(goalOf(validate(model, String)), { ...SETTINGS, maxClauses }).notes.at(-1);
  expect(lastNote(Infinity)).toMatch(/^compiled with occs/);
  expect(lastNote(5)).toMatch(/^not compiled to clauses, which need a literal for each value/);
  expect(await solve(model, { maxClauses: 5 })).toMatchObject({ status: 'OPTIMUM', objective: 2 + 6 + 5 + 2 });
});

/** What the methods reach with no others, on each model that is still open and that the last of them works on. */
async function alone(names, turns) {
  const reached = [];
  for (const { model, optimum } of cases.flatMap(([, models]) => models)) {
    const problem = validate(model, String);
    const goal = goalOf(problem);
    const plan = planFor(goal, SETTINGS);
    const { board, parts } = plan;
    const open = parts.filter((_, i) => !board.part(i).settled());
    if (open.length === 0 || !open.every(METHODS[names.at(-1)].applies)) continue;
    const portfolio = new Portfolio(board, parts, { seed: 1, maxClauses: Infinity, over: () => false });
    portfolio.enrol(names.map((name) => METHODS[name]));
    for (let turn = 0; turn < turns && portfolio.busy; turn++) await portfolio.round();
    portfolio.dismiss();
    const [lower, upper] = Object.values(board.totals()).map(
      (total) => goal.offset + goal.unit * (total + plan.settledCost),
    );
    if (upper < Infinity) {
      const values = plan.assemble(board.solutions());
      expect(violation(problem, values)).toBeUndefined();
      expect(evaluate(problem.objective.term, values)).toBeLessThanOrEqual(upper);
    }
    expect(lower, JSON.stringify(model)).toBeLessThanOrEqual(optimum);
    reached.push({ lower, upper, optimum });
  }
  expect(reached.length).toBeGreaterThan(2);
  return reached;
}

it.each(['allocation-branch-and-bound', 'implicit-hitting-set', 'formula-cores', 'patterns', 'sat-unsat'])(
  '%s alone finds and proves the optimum',
  async (name) => {
    for (const { lower, upper, optimum } of await alone([name], 1000))
      expect([lower, upper]).toEqual([optimum, optimum]);
  },
);

it.each([[['squeeze']], [['squeeze', 'allocation-lns']]])('%s find solutions, and nearly always one', async (names) => {
  const feasible = (await alone(names, 2)).filter(({ optimum }) => optimum < Infinity);
  expect(feasible.filter(({ upper }) => upper < Infinity).length).toBeGreaterThan(0.9 * feasible.length);
});

it.runIf(LONG)('models of middle size are solved as by HiGHS, some with the second thread running', async () => {
  const random = new Random(11);
  let helped = 0;
  const onProgress = ({ note }) => (helped += Number(note?.includes('a second thread') ?? false));
  for (const shape of Object.values(SHAPES)) {
    const [items, options] = shape.alike ? [14, 8] : shape.capacities ? [40, 12] : [110, 36];
    for (let round = 0; round < 3; round++) {
      const { model } = everydayModel(random, shape, items, options);
      const ours = await solve(model, { threads: 2, verbose: true, onProgress });
      const theirs = await solve(model, { solver: 'highs' });
      expect([ours.status, ours.objective], JSON.stringify(model)).toEqual([theirs.status, theirs.objective]);
    }
  }
  expect(helped).toBeGreaterThan(0);
});
