// Parts of problems for auto's methods, each with its optimum and a poor solution, both by exhaustive search.
import { planFor } from '../../src/auto/auto.js';
import { goalOf } from '../../src/auto/detect/goal.js';
import { costOfSolution } from '../../src/auto/general/general.js';
import { Random } from '../../src/base/random.js';
import { listOf } from '../../src/graph/lists.js';
import { violation } from '../../src/model/checker.js';
import { validate } from '../../src/model/validate.js';
import { membersOf } from '../../src/model/domain.js';
import { interval, product } from './brute.js';

const SETTINGS = { encoding: 'auto', sum: 'totalizer', impliedSum: false, maxClauses: 1e7 };

function cheapestCover({ sets, values, members, costs }) {
  const lists = interval(0, sets - 1).map((set) => [...listOf(members, set)]);
  const state = new Int8Array(values);
  let best = Infinity;
  const extend = (cost) => {
    if (cost >= best) return;
    const open = lists.find((list) => !list.some((value) => state[value] > 0));
    if (!open) return void (best = cost);
    const choices = open.filter((value) => state[value] === 0);
    for (const value of choices) {
      state[value] = 1;
      extend(cost + costs[value]);
      state[value] = -1;
    }
    for (const value of choices) state[value] = 0;
  };
  extend(0);
  return best;
}

function fewestColours(graph) {
  const colours = [];
  const fits = (v, used, k) =>
    v === graph.length ||
    interval(0, Math.min(used, k - 1)).some((colour) => {
      colours[v] = colour;
      return graph[v].every((u) => u > v || colours[u] !== colour) && fits(v + 1, Math.max(used, colour + 1), k);
    });
  interval(1, graph.length).find((k) => fits(0, 0, k));
  return colours;
}

const EXHAUST = {
  cover: (graph) => ({
    optimum: cheapestCover(graph),
    poor: { cost: graph.costs.reduce((a, b) => a + b), values: new Array(graph.values).fill(1) },
  }),
  colouring({ graph }) {
    const values = fewestColours(graph);
    const optimum = new Set(values).size;
    const repeats = [...values.keys()].filter((v) => values.indexOf(values[v]) < v).slice(-3);
    repeats.forEach((v, i) => (values[v] = optimum + i));
    return { optimum, poor: { cost: optimum + repeats.length, values } };
  },
  general(data) {
    const solutions = product(data.problem.domains.map(membersOf))
      .filter((values) => !violation(data.problem, values))
      .map((values) => ({ cost: costOfSolution(data, values), values }))
      .sort((a, b) => a.cost - b.cost);
    return { optimum: solutions[0]?.cost, poor: solutions.at(-1) };
  },
};

function modelsFrom(random) {
  const some = (count, below) => interval(1, count).map(() => random.below(below));
  const byValue = (values, amount) => Object.fromEntries(values.map((value) => [value, amount()]));
  const named = (domains) => Object.fromEntries(domains.map((domain, i) => [`x${i}`, domain]));
  const fewest = (domains, constraintsOn = () => [], objectiveOn = () => ({})) => {
    const vars = Object.keys(named(domains));
    const minimize = { nvalue: vars, ...objectiveOn(vars, [...new Set(domains.flat())]) };
    return { variables: named(domains), constraints: constraintsOn(vars), minimize };
  };
  const sets = (count, size, values) => interval(1, count).map(() => some(size, values));
  const weighted = (_, values) => ({ weights: byValue(values, () => 2 + random.below(9)) });
  const differ = (vars) => ({ type: 'allDifferent', vars });
  const colouring = (n, percent) =>
    fewest(
      interval(1, n).map(() => interval(1, n)),
      (vars) =>
        vars.flatMap((x, i) => vars.slice(0, i).flatMap((y) => (random.below(100) < percent ? differ([x, y]) : []))),
    );
  const packing = (vars, capacity) => ({
    type: 'binPacking',
    vars,
    sizes: vars.map(() => 3 + random.below(5)),
    capacity,
  });
  const alike = (n, values) => interval(1, n).map(() => interval(1, values));
  const priced = (vars, values) => ({
    ...weighted(vars, values),
    costs: byValue(vars, () => byValue(values, () => random.below(9))),
  });
  return [
    fewest(sets(50, 3, 22)),
    fewest(sets(50, 4, 22), undefined, weighted),
    fewest(sets(70, 2, 22).filter(([a, b]) => a !== b)),
    fewest(sets(120, 17, 45)),
    fewest(sets(150, 70, 200).map((set) => [...set, random.below(2)])),
    // A formula in disguise: a pair for each variable, and a triple for each clause.
    fewest([...interval(0, 9).map((x) => [2 * x, 2 * x + 1]), ...sets(50 + random.below(50), 3, 20)]),
    colouring(22, 45),
    colouring(18, 70),
    fewest(alike(6, 5), (vars) => [packing(vars, 10)]),
    fewest(alike(6, 4), (vars) => [packing(vars, 12)], priced),
    // Two lengths of stock, of which the shorter may be too short for an item.
    fewest(
      alike(6, 5),
      (vars) => [packing(vars, { 1: 6, 2: 6, 3: 6, 4: 15, 5: 15 })],
      () => ({ weights: { 1: 4, 2: 4, 3: 4, 4: 9, 5: 7 + random.below(4) } }),
    ),
    fewest(sets(8, 3, 9), (vars) => [0, 2, 4, 6].map((i) => differ([vars[i], vars[i + 1]]))),
    fewest(alike(6, 4), (vars) => [{ type: 'cardinality', vars, counts: { 1: '2..3', 2: '1..6' } }], priced),
    {
      variables: named(alike(5, 5)),
      constraints: some(4, 3).map((i) => ({
        type: 'expression',
        expr: `ge(add(mul(x${i},x${i + 1}),x${i + 2}),${6 + random.below(9)})`,
      })),
      minimize: { expr: `add(max(x0,x4),${interval(0, 4).map((i) => `mul(${1 + random.below(5)},x${i})`)})` },
    },
    {
      variables: named(interval(0, 14).map((i) => (i % 3 === 0 ? [i, i + 1] : i % 3 === 1 ? [i - 1, i] : [i]))),
      constraints: [differ(interval(0, 14).map((i) => `x${i}`))],
      minimize: { expr: `add(${interval(0, 14).map((i) => `mul(${random.below(9) - 4},x${i})`)})` },
    },
  ];
}

/** Each with the `lower` bound that its plan starts from. */
export function partsFrom(seed) {
  return modelsFrom(new Random(seed)).flatMap((model, family) => {
    const { parts, board } = planFor(goalOf(validate(model, String)), SETTINGS);
    return parts
      .map((data, i) => ({ data, lower: board.part(i).lower(), ...EXHAUST[data.kind](data) }))
      .filter(({ poor }) => poor)
      .map((part) => ({ ...part, name: `family ${family}, seed ${seed}` }));
  });
}
