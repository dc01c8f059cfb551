import { expect, it } from 'vitest';
import '../../../src/index.js';
import { Board } from '../../../src/auto/schedule/board.js';
import { costOfSolution } from '../../../src/auto/general/general.js';
import { isLinear, loadLinear } from '../../../src/auto/general/linear.js';
import { Random } from '../../../src/base/random.js';
import { compileLp } from '../../../src/compile/lp/compile.js';
import { violation } from '../../../src/model/checker.js';
import { validate } from '../../../src/model/validate.js';
import { isTested, loadHighs, linearBound } from '../../../src/solvers/highs.js';
import { pricedCase } from '../../support/linear.js';
import { rounds } from '../../support/long.js';

const settings = { encoding: 'auto', maxClauses: 1e6 };
const read = (model) => validate(model, () => 'the model');

async function search(problem, most = Infinity, pause = () => false) {
  const data = { kind: 'general', problem, settings, most };
  const part = Board.create([{ size: problem.names.length, lower: -Infinity }]).part(0);
  expect(isLinear(data)).toBe(true);
  Array.from((await loadLinear())(data, part, { random: new Random(1), pause }));
  if (part.upper() < Infinity) {
    expect(violation(problem, part.incumbent())).toBeUndefined();
    expect(costOfSolution(data, part.incumbent())).toBe(part.upper());
  }
  return part;
}

it('reaches the optimum that brute force finds, and proves it where the numbers are in the tested range', async () => {
  for (let seed = 0; seed < rounds(8, 300); seed++) {
    const { model, cents } = pricedCase(seed);
    const problem = read(model);
    const { scale = 1, sense } = problem.objective;
    const cost = cents === undefined ? Infinity : ((sense === 'minimize' ? 1 : -1) * cents * scale) / 100 + 0;
    const { program } = compileLp(problem, settings, 'relax');
    const relaxed = linearBound(await loadHighs(), program, () => false);
    expect(relaxed, `seed ${seed}`).toBeLessThanOrEqual(cost);
    const proved = isTested(program) ? cost : relaxed;
    const part = await search(problem);
    expect([part.lower(), part.upper()], `seed ${seed}`).toEqual([proved, cost]);
    if (cents === undefined) continue;
    expect((await search(problem, cost - 1)).lower(), `seed ${seed}`).toBe(proved);
    expect((await search(problem, cost)).upper(), `seed ${seed}`).toBe(cost);
    // The columns that HiGHS would be given for this solution meet every row.
    const columns = program.columnsFor(part.incumbent());
    program.relations.forEach((relation, row) => {
      let excess = -program.limits[row];
      for (let i = program.starts[row]; i < program.starts[row + 1]; i++)
        excess += program.weights[i] * columns[program.indexes[i]];
      expect({ '<=': excess <= 0, '>=': excess >= 0, '=': excess === 0 }[relation], `seed ${seed}`).toBe(true);
    });
  }
}, 120_000);

it('keeps its bound valid, and offers nothing wrong, where a constraint has no linear form', async () => {
  const variables = { x: '1..4', y: '1..4', z: '1..4' };
  const constraints = [{ type: 'expression', expr: 'ge(mul(x,y,z),8)' }];
  const part = await search(read({ variables, constraints, minimize: { expr: 'add(x,y,z)' } }));
  expect([part.lower(), part.upper()]).toEqual([3, Infinity]);
});

it('stops when asked', async () => {
  const part = await search(read(pricedCase(0).model), Infinity, () => true);
  expect(part.lower()).toBe(-Infinity);
});

it("counts the used values' weights, from a solution on the board", async () => {
  const variables = { a: [1, 2], b: [2, 3], c: [3, 4], d: [1, 4] };
  const problem = read({ variables, constraints: [{ type: 'expression', expr: 'ne(a,b)' }] });
  const weights = new Map([
    [1, 50],
    [2, 3],
    [3, 7],
    [4, 2],
  ]);
  const data = {
    kind: 'general',
    problem,
    settings,
    most: Infinity,
    counted: { vars: [0, 1, 2, 3], except: [], weights },
  };
  const part = Board.create([{ size: 4, lower: 0, best: { cost: 57, values: [1, 3, 3, 1] } }]).part(0);
  Array.from((await loadLinear())(data, part, { random: new Random(1), pause: () => false }));
  // Without value 1: a = 2, so b = 3, and d = 4.
  expect([part.lower(), part.upper()]).toEqual([12, 12]);
});
