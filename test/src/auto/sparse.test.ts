// Resolution, packings, the tight question, and the methods for sparse hitting sets, against brute force and HiGHS.
import { describe, expect, it } from 'vitest';
import { hypergraphOf } from '../../../src/auto/hitting-set/hypergraph.js';
import { kernelOf } from '../../../src/auto/hitting-set/kernel.js';
import { packingOf } from '../../../src/auto/hitting-set/packing.js';
import { restore } from '../../../src/auto/hitting-set/resolve.js';
import { splice } from '../../../src/auto/hitting-set/splice.js';
import { METHODS } from '../../../src/auto/methods.js';
import { Board } from '../../../src/auto/schedule/board.js';
import { Portfolio } from '../../../src/auto/schedule/portfolio.js';
import { Random } from '../../../src/base/random.js';
import { listOf, listsOf } from '../../../src/graph/lists.js';
import { solve } from '../../../src/index.js';
import { interval } from '../../support/brute.js';
import { rounds } from '../../support/long.js';

const random = new Random(13);
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const sorted = (values) => [...new Set(values)].sort((a, b) => a - b);
const pairsOf = (values) => values.flatMap((a, i) => values.slice(0, i).map((b) => [b, a]));
const ones = (n) => new Float64Array(n).fill(1);
const graphOf = (n, sets) => hypergraphOf(listsOf(sets.map(sorted)), ones(n));
const setsOf = (graph) => times(graph.sets, (set) => [...listOf(graph.members, set)]);
const hitsAll = (sets, cover) => sets.every((set) => set.some((v) => cover[v] === 1));
const costOf = (costs, cover) => costs.reduce((total, cost, v) => total + cost * cover[v], 0);
const modelOf = (sets, more = {}) => {
  const variables = Object.fromEntries(sets.map((set, i) => [`x${i}`, sorted(set)]));
  return { variables, constraints: [], minimize: { nvalue: Object.keys(variables) }, ...more };
};

function drawn(count, n) {
  const values = new Set();
  while (values.size < count) values.add(random.below(n));
  return sorted(values);
}

function cheapestCover(sets, costs) {
  const masks = sets.map((set) => set.reduce((mask, v) => mask | (1 << v), 0));
  let best = { cost: Infinity };
  for (let taken = 0; taken < 2 ** costs.length; taken++) {
    if (!masks.every((mask) => mask & taken)) continue;
    const cover = times(costs.length, (v) => (taken >> v) & 1);
    if (costOf(costs, cover) < best.cost) best = { cost: costOf(costs, cover), cover };
  }
  return best;
}

/** A clique whose first value has one outside set. Some just miss: a pair is lacking, or that value has two such sets. */
function aroundClique() {
  const rest = 5 + random.below(3);
  const clique = interval(rest, rest + 1 + random.below(3));
  const outside = (v) =>
    times(1 + Number(random.below(v === rest ? 5 : 2) === 0), () => [...drawn(1 + random.below(2), rest), v]);
  const sets = [
    ...pairsOf(clique).filter(() => random.below(15)),
    ...clique.flatMap(outside),
    ...times(5 + random.below(5), () => drawn(2 + random.below(2), rest)),
  ];
  return { n: rest + clique.length, sets };
}

/** Runs one method on one part, from the cover of all values. */
async function alone(name, graph, most = Infinity) {
  const board = Board.create([
    { size: graph.values, lower: 0, best: { cost: graph.values, values: ones(graph.values) } },
  ]);
  const portfolio = new Portfolio(board, [graph], { seed: 1, maxClauses: Infinity, over: () => false });
  portfolio.enrol([{ ...METHODS[name], applies: () => true }]);
  for (let round = 0; round < most && portfolio.busy; round++) await portfolio.round();
  portfolio.dismiss();
  const cover = board.solutions();
  expect(hitsAll(setsOf(graph), cover)).toBe(true);
  expect(costOf(graph.costs, cover)).toBe(board.totals().upper);
  return board.totals();
}

describe('resolution', () => {
  it('keeps the optimum, and rebuilds a cover of that cost', () => {
    const sizes = new Set();
    for (let round = 0; round < rounds(200, 2000); round++) {
      const { n, sets } = aroundClique();
      const costs = ones(n).map(() => (round % 4 === 0 ? 1 + Number(random.below(n) === 0) : 1 + (round % 2)));
      const { forced, components, originals, eliminations } = kernelOf(listsOf(sets), costs, new Uint8Array(n));
      const chosen = new Uint8Array(n);
      for (const v of forced) chosen[v] = 1;
      components
        .flatMap((graph) => cheapestCover(setsOf(graph), graph.costs).cover)
        .forEach((taken, i) => (chosen[originals[i]] = taken));
      restore(eliminations, chosen);
      expect(hitsAll(sets, chosen)).toBe(true);
      expect(costOf(costs, chosen)).toBe(cheapestCover(sets, costs).cost);
      for (const { clique } of eliminations) sizes.add(clique.length);
    }
    expect([...sizes]).toEqual(expect.arrayContaining([2, 3, 4]));
  });

  it('gives the optimum of plain occs beside weights and side constraints', async () => {
    for (let round = 0; round < rounds(8, 100); round++) {
      const { n, sets } = aroundClique();
      const model = modelOf([
        ...sets,
        ...times(2, () => drawn(2, round % 2 ? n : 3).map((v) => (round % 2 ? v : n + v))),
      ]);
      model.constraints.push({ type: 'allDifferent', vars: Object.keys(model.variables).slice(-2) });
      if (round % 3 === 0)
        model.minimize.weights = Object.fromEntries(
          sorted(Object.values(model.variables).flat()).map((v) => [v, 2 + Number(!random.below(n))]),
        );
      const { status, objective } = await solve(model, { encoding: 'occs' });
      expect(await solve(model, { threads: 1 })).toMatchObject({ status, objective });
    }
  });

  it('leaves a graph a graph, unless most of it goes', () => {
    for (let round = 0; round < rounds(10, 100); round++) {
      const sets = [...times(200, () => drawn(2, 60)), ...pairsOf([60, 61, 62]), ...times(3, (i) => [i, 60 + i])];
      const { components } = kernelOf(listsOf(sets), ones(63), new Uint8Array(63));
      expect(new Set(components.flatMap(setsOf).map(({ length }) => length))).toEqual(new Set([2]));
    }
  });
});

it('a packing is disjoint, and its bound never passes the optimum', () => {
  for (let round = 0; round < rounds(100, 3000); round++) {
    const sets = times(5 + random.below(20), () => drawn(2 + Number(!random.below(4)), 10));
    const packing = packingOf(graphOf(10, sets));
    const held = [...packing.cliques, ...packing.sets].flat();
    expect(new Set(held).size).toBe(held.length);
    expect(sets).toEqual(expect.arrayContaining([...packing.sets, ...packing.cliques.map(sorted).flatMap(pairsOf)]));
    expect(packing.bound).toBeLessThanOrEqual(cheapestCover(sets, ones(10)).cost);
  }
});

it('local cores find and prove the optimum, with cliques and sets of one value too', async () => {
  for (let round = 0; round < rounds(30, 600); round++) {
    const sets = times(10 + random.below(40), () =>
      drawn(random.below(40) ? 2 + random.below(1 + (round % 3)) : 1, 12),
    );
    const { cost } = cheapestCover(sets, ones(12));
    expect(await alone('local-cores', graphOf(12, sets))).toEqual({ lower: cost, upper: cost });
  }
});

it('local cores prove what HiGHS does where calls are long enough to follow a poor guide', async () => {
  for (let round = 0; round < rounds(1, 8); round++) {
    const sets = times(130, () => drawn(3, 45));
    const { objective } = await solve(modelOf(sets), { solver: 'highs' });
    expect(await alone('local-cores', graphOf(45, sets))).toEqual({ lower: objective, upper: objective });
  }
});

it('local cores improve a poor cover on the way, and end where CaDiCaL does, in parts of many balls', async () => {
  for (let round = 0; round < rounds(1, 6); round++) {
    const n = 450;
    const sets = times(n, (v) => [v, ...drawn(3, 12).map((step) => (v + step) % n)]);
    expect(await alone('local-cores', graphOf(n, sets))).toEqual(await alone('cover-cores', graphOf(n, sets)));
  }
});

it('a splice is a cover, and no dearer than the cheaper of two covers', () => {
  let better = 0;
  for (let round = 0; round < rounds(100, 3000); round++) {
    const sets = times(12, () => drawn(2, 20));
    const costs = ones(20).map(() => 1 + random.below(3));
    const [cover, other] = times(2, () => new Uint8Array(20));
    for (const set of sets) {
      cover[set[random.below(2)]] = 1;
      if (round % 2 || random.below(4)) other[set[random.below(2)]] = 1;
    }
    const least = Math.min(costOf(costs, cover), hitsAll(sets, other) ? costOf(costs, other) : Infinity);
    splice(hypergraphOf(listsOf(sets), costs), cover, other);
    expect(hitsAll(sets, cover)).toBe(true);
    expect(costOf(costs, cover)).toBeLessThanOrEqual(least);
    if (costOf(costs, cover) < least) better++;
  }
  expect(better).toBeGreaterThan(0);
});

describe('the tight question', () => {
  /** Groups of each kind over 12 values, perhaps one value in none, and sets across them. */
  const cases = times(rounds(24, 300), (round) => {
    const n = 12 + Number(round % 5 === 0);
    const size = [2, 3, 3, 4][round % 4];
    const groups = times(12 / size, (i) => interval(i * size, i * size + size - 1));
    const across = times(4 + random.below(40), () => drawn(round % 4 < 2 ? 3 : 2, n));
    const sets = [...(round % 4 < 2 ? groups : groups.flatMap(pairsOf)), ...across];
    return { graph: graphOf(n, sets), optimum: cheapestCover(sets, ones(n)).cost };
  });

  it('tight-walk never passes the optimum, and finds tight covers', async () => {
    let found = 0;
    for (const { graph, optimum } of cases) {
      const { lower, upper } = await alone('tight-walk', graph, 2);
      expect(lower).toBeLessThanOrEqual(optimum);
      found += Number(upper === lower);
    }
    expect(found).toBeGreaterThan(0);
  });

  it('settles a formula that is hidden in a graph of triangles', async () => {
    for (let round = 0; round < rounds(2, 20); round++) {
      const clauses = times(35 + random.below(25), () => drawn(3, 8).map((x) => 2 * x + random.below(2)));
      const literals = times(8, (x) => [2 * x, 2 * x + 1]);
      const triangles = clauses.flatMap((clause, c) => [
        ...pairsOf(interval(16 + 3 * c, 18 + 3 * c)),
        ...clause.map((literal, i) => [literal, 16 + 3 * c + i]),
      ]);
      const { status, objective } = await solve(modelOf([...literals, ...triangles]), { threads: 1 });
      expect(status).toBe('OPTIMUM');
      expect(objective).toBe(2 * clauses.length + cheapestCover([...literals, ...clauses], ones(16)).cost);
    }
  });
});

it('cores and the frontier each find and prove what HiGHS does, on domination in lattices with gaps', async () => {
  for (let round = 0; round < rounds(1, 8); round++) {
    const [width, n] = [7, 7 * (9 + random.below(rounds(1, 8)))];
    const sets = times(n, (v) => [v]);
    for (const [a, b] of pairsOf(interval(0, n - 1))) {
      if (!(
        (b - a === width && (a < width || random.below(5))) ||
        (b - a === 1 && b % width > 0 && (b < width || random.below(5)))
      ))
        continue;
      sets[a].push(b);
      sets[b].push(a);
    }
    const { objective } = await solve(modelOf(sets), { solver: 'highs' });
    expect((await solve(modelOf(sets), { threads: 1 })).objective).toBe(objective);
    expect(await alone('cover-cores', graphOf(n, sets))).toEqual({ lower: objective, upper: objective });
    expect(await alone('local-cores', graphOf(n, sets))).toEqual({ lower: objective, upper: objective });
    let optimum = 0;
    const { forced, components, eliminations } = kernelOf(listsOf(sets.map(sorted)), ones(n), new Uint8Array(n));
    for (const graph of components) {
      const { lower, upper } = await alone('frontier-dp', graph);
      expect(upper).toBe(lower);
      optimum += upper;
    }
    expect(eliminations.reduce((total, { clique }) => total + clique.length - 1, optimum + forced.length)).toBe(
      objective,
    );
  }
});
