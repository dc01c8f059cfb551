// Each method alone, from a poor solution. Beside the others, a false bound would hide: the optimum arrives first, and
// every bound is cut off there.
import { afterEach, describe, expect, it } from 'vitest';
import '../../../src/index.js';
import { costOfSolution } from '../../../src/auto/general/general.js';
import { withObjective } from '../../../src/auto/general/linear.js';
import { relaxationBound } from '../../../src/auto/hitting-set/primal-dual.js';
import { METHODS } from '../../../src/auto/methods.js';
import { Board } from '../../../src/auto/schedule/board.js';
import { Portfolio } from '../../../src/auto/schedule/portfolio.js';
import { useParameters } from '../../../src/base/parameters.js';
import { compileLp } from '../../../src/compile/lp/compile.js';
import { listOf } from '../../../src/graph/lists.js';
import { violation } from '../../../src/model/checker.js';
import { linearBound, loadHighs } from '../../../src/solvers/highs.js';
import { interval } from '../../support/brute.js';
import { rounds } from '../../support/long.js';
import { partsFrom } from '../../support/parts.js';

const PARTS = interval(1, rounds(4, 30)).flatMap(partsFrom);
/** Work after which a method is stopped. */
const BUDGET = 100_000;
/** Optima reached, after which a method is let off the other parts. */
const ENOUGH = rounds(5, Infinity);

/** What only a large or hard instance reaches by default: limits that cut a search short, and calls that run out. */
const SHRUNK = [
  'optimise.coreConflicts=1,optimise.minimisingConflicts=1,optimise.largestMinimised=3,optimise.streak=0',
  'coverTree.rootSteps=3,coverTree.nodeSteps=2,coverTree.closing=0',
  'rowWeighting.sample=3,rowWeighting.leastSpliced=1',
  'frontier.statesPerTurn=500,frontier.mostTrails=0,frontier.relaxationSteps=5',
  'localCores.firstBall=4,localCores.ballConflicts=1,localCores.minimisingConflicts=1,localCores.mendAfterBall=1',
  'localCores.firstRestart=2000',
  'colouring.conflicts=5,colouring.mostClasses=10',
  'allocationTree.rootSteps=3,allocationTree.nodeSteps=2,allocationTree.mostBytes=0,allocationTree.reportEvery=2',
  'allocationTree.earlyOffers=0,allocationTree.earlyStep=1,lagrangian.knapsackSteps=0,lagrangian.mostProbed=0',
  'allocation.neighbourhoodNodes=1,allocation.sampledMembers=1,allocation.sampledOffers=2,squeeze.sample=2',
  'engine.conflicts=2,engine.lnsConflicts=1,engine.eagerValues=0,engine.slice=0',
  'formula.conflicts=1,formula.neighbourhoodConflicts=1,formula.oracleConflicts=1',
  'walk.values=2,walk.bumps=3',
].join();

/** These search for solutions, and need prove nothing. */
const HEURISTICS = [
  'row-weighting',
  'tight-walk',
  'partialcol',
  'partialcol-at-bound',
  'tabucol',
  'squeeze',
  'violation-walk',
  'allocation-lns',
  'engine-lns',
];

const COST_OF = {
  cover: ({ sets, members, costs }, cover) =>
    interval(0, sets - 1).every((set) => listOf(members, set).some((value) => cover[value] === 1))
      ? costs.reduce((total, cost, value) => total + cost * cover[value], 0)
      : NaN,
  colouring: ({ graph }, colours) =>
    graph.every((near, v) => near.every((u) => colours[u] !== colours[v])) ? new Set(colours).size : NaN,
  general: (data, values) => (violation(data.problem, values) ? NaN : costOfSolution(data, values)),
};

async function alone(method, { data, lower, poor, optimum, name }) {
  const board = Board.create([{ size: poor.values.length, lower, best: poor }]);
  const portfolio = new Portfolio(board, [data], { seed: 1, maxClauses: 1e7, over: () => portfolio.work > BUDGET });
  portfolio.enrol([method]);
  for (let round = 0; round < 10 && portfolio.busy; round++) await portfolio.round();
  portfolio.dismiss();
  const part = board.part(0);
  expect(part.lower(), `the bound on ${name}`).toBeLessThanOrEqual(optimum);
  expect(COST_OF[data.kind](data, part.incumbent()), `the solution of ${name}`).toBe(part.upper());
  return {
    proved: lower < optimum && part.lower() === optimum,
    found: part.upper() === optimum && poor.cost > optimum,
  };
}

const relaxation = {
  ...METHODS['cover-branch-and-bound'],
  applies: ({ kind }) => kind === 'cover',
  load: () => relaxationBound,
};

afterEach(() => useParameters());

/** The first step of `highs` on large numbers, here on any. */
const summedDuals = {
  ...METHODS.highs,
  async load() {
    const highs = await loadHighs();
    return function* (data, part) {
      const { program } = compileLp(withObjective(data), data.settings, 'relax');
      part.raise(linearBound(highs, program, () => false));
      yield 1;
    };
  },
};

/** The walk for a first solution has nothing to do here, and is tested in walk.test.ts. */
const METHODS_WITH_A_START = Object.entries(METHODS).filter(([name]) => name !== 'first-walk');

describe.each([
  ...METHODS_WITH_A_START,
  ['the linear relaxation', relaxation],
  ["the bound from HiGHS's duals", summedDuals],
])('%s', (name, method) => {
  it.each(['default', 'shrunk'])('raises no bound past the optimum, and offers only solutions: %s', async (sizes) => {
    useParameters(sizes === 'shrunk' ? SHRUNK : '');
    // A bound that stops short of the optimum could be one too high and pass.
    const goal = HEURISTICS.includes(name) ? 'found' : 'proved';
    let reached = 0;
    for (const part of PARTS)
      if (reached < ENOUGH && method.applies(part.data) && (await alone(method, part))[goal]) reached++;
    expect(reached, `optima ${goal}`).toBeGreaterThan(0);
  });
});
