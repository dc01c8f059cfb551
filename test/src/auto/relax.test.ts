// The search over relaxations alone, with no method for the whole model beside it to hide a false bound.
import { afterEach, beforeEach, expect, it } from 'vitest';
import { solve } from '../../../src/index.js';
import { goalOf } from '../../../src/auto/detect/goal.js';
import { relaxedColouring } from '../../../src/auto/relax/colouring.js';
import { relaxedCover } from '../../../src/auto/relax/cover.js';
import { branchAndRelax } from '../../../src/auto/relax/search.js';
import { Board } from '../../../src/auto/schedule/board.js';
import { Team } from '../../../src/auto/team.js';
import { useParameters } from '../../../src/base/parameters.js';
import { Random } from '../../../src/base/random.js';
import { violation } from '../../../src/model/checker.js';
import { membersOf } from '../../../src/model/domain.js';
import { validate } from '../../../src/model/validate.js';
import { interval, product } from '../../support/brute.js';
import { rounds } from '../../support/long.js';

const SETTINGS = { encoding: 'auto', sum: 'totalizer', impliedSum: false, maxClauses: 1e7 };

beforeEach(() => useParameters('relaxation.share=1,relaxation.mostOdd=3'));
afterEach(() => useParameters());

/** `free` is a variable that is not counted. */
function modelOf(random, domains, edges) {
  const vars = domains.map((_, i) => `x${i}`);
  const pick = (items) => items[random.below(items.length)];
  const values = [...new Set(domains.flat())];
  const side = () => {
    const [a, b, c] = [...vars].sort(() => random.next() - 0.5);
    const value = pick(values);
    const rows = [`ne(${a},${b})`, `lt(${a},${b})`, `eq(${a},${b})`, `ne(${a},${value})`, `eq(add(${a},free),${b})`];
    return { type: 'expression', expr: pick([...rows, `ge(add(${a},${b},${c}),${2 * value})`]) };
  };
  const weights = Object.fromEntries(values.map((value) => [value, random.below(10) === 0 ? 1 + random.below(9) : 3]));
  for (let odd = random.below(3); odd > 0; odd--) weights[pick(values)] = 1 + random.below(9);
  return {
    variables: { ...Object.fromEntries(vars.map((name, i) => [name, domains[i]])), free: [1, 2] },
    constraints: [...edges, ...interval(1, random.below(4)).map(side)],
    minimize: { nvalue: vars, weights },
  };
}

const someOf = (random, count, most) => [...new Set(interval(1, count).map(() => 1 + random.below(most)))];

const FAMILIES = {
  cover: [
    relaxedCover,
    (random) =>
      modelOf(
        random,
        interval(1, 8).map(() => someOf(random, 3, 8)),
        [],
      ),
  ],
  colouring: [
    relaxedColouring,
    (random) =>
      modelOf(
        random,
        interval(0, 5).map((i) => (i < 2 && random.below(2) ? someOf(random, 2, 5) : [1, 2, 3, 4])),
        interval(0, 5)
          .flatMap((i) => interval(0, i - 1).map((j) => ({ type: 'allDifferent', vars: [`x${i}`, `x${j}`] })))
          .filter(() => random.below(2)),
      ),
  ],
};

/** A bound that a branch hands to its plan is hidden once the plan has a solution, so it is checked on the way. */
const watched = ({ bound, relax }) => ({
  bound,
  relax() {
    const relaxation = relax();
    if (!relaxation) return undefined;
    if (relaxation.least > 0) expect(relaxation.boundFrom(relaxation.least - 1)).toBeLessThan(bound);
    const lift = async (values) => {
      const { solution, split } = await relaxation.lift(values);
      return { solution, split: split && ((least) => split(least).map(watched)) };
    };
    return { ...relaxation, lift };
  },
});

function start(plan, over) {
  const team = new Team(plan, { seed: 1, maxClauses: 1e7, over, threads: 1, note() {}, askForHelp() {} });
  return { round: () => team.round().then(() => 1), end: () => team.end() };
}

it.each(Object.keys(FAMILIES))('relaxations of a %s give true bounds, and mostly proofs', async (family) => {
  const [relaxed, generate] = FAMILIES[family];
  let [tried, proved] = [0, 0];
  for (const seed of interval(1, rounds(150, 2000))) {
    const { problem, cheapest } = goalOf(validate(generate(new Random(seed)), String));
    const root = relaxed(problem, cheapest, SETTINGS);
    if (!root) continue;
    const costOf = (values) =>
      [...new Set(cheapest.vars.map((x) => values[x]))].reduce((sum, v) => sum + (cheapest.weights?.get(v) ?? 1), 0);
    const optimum = product(problem.domains.map(membersOf)).reduce(
      (least, values) => (costOf(values) < least && !violation(problem, values) ? costOf(values) : least),
      Infinity,
    );
    // A limit below the optimum leaves no incumbent to cut a bound off.
    const most = seed % 3 === 0 ? optimum - (seed % 2) : Infinity;
    const board = Board.create([{ size: problem.domains.length, lower: 0 }]);
    const search = branchAndRelax(watched(root), { board, most, costOf, start });
    while (!(await search.next()).done);
    const { lower, upper } = board.totals();
    expect(lower, `the bound for seed ${seed}`).toBeLessThanOrEqual(optimum);
    if (upper < Infinity) expect(violation(problem, board.solutions()), `seed ${seed}`).toBeUndefined();
    tried++;
    proved += Number(lower >= Math.min(upper, most + 1));
  }
  expect(tried).toBeGreaterThan(100);
  expect(proved / tried).toBeGreaterThanOrEqual(family === 'cover' ? 1 : 0.5);
});

it("a bound on the whole raises no part past that part's optimum, and settles all once it meets their incumbents", () => {
  for (const slacks of product([0, 1, 2].map(() => [0, 1, 3, Infinity]))) {
    const optima = [2, 5, 3];
    const incumbentOf = (cost) => (cost < Infinity ? { cost, values: [] } : undefined);
    const board = Board.create(optima.map((least, i) => ({ size: 0, lower: 0, best: incumbentOf(least + slacks[i]) })));
    board.raiseTotal(10);
    optima.forEach((least, i) => {
      const isKnown = slacks.every((slack, other) => other === i || slack === 0);
      expect(board.part(i).lower())[isKnown ? 'toBe' : 'toBeLessThan'](least);
    });
  }
});

it.each([1, 2])('a cover with a dear value and a side constraint keeps its own search: %i threads', async (threads) => {
  const [row, column] = [(i) => Math.floor(i / 9), (i) => i % 9];
  const attacks = (a, b) => {
    const [down, across] = [Math.abs(row(a) - row(b)), Math.abs(column(a) - column(b))];
    return down === 0 || across === 0 || down === across;
  };
  const squares = interval(0, 80);
  const variables = Object.fromEntries(squares.map((a) => [`x${a}`, squares.filter((b) => attacks(a, b))]));
  const weights = Object.fromEntries(squares.map((a) => [a, a === 1 ? 2 : 1]));
  const constraints = [{ type: 'expression', expr: 'lt(x80,x8)' }];
  const model = { variables, constraints, minimize: { nvalue: Object.keys(variables), weights } };
  // Five queens dominate the board of nine, in so many ways that these two changes leave some.
  expect(await solve(model, { threads })).toMatchObject({
    status: 'OPTIMUM',
    objective: 5,
    stats: { provedBy: 'dense-search' },
  });
});
