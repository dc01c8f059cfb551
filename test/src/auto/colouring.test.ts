// Each colouring rule against brute force, and each method alone against that or HiGHS.
import { describe, expect, it } from 'vitest';
import { boundByLargeSets } from '../../../src/auto/colouring/classes.js';
import { freeColour } from '../../../src/auto/colouring/graph.js';
import { maximalSets } from '../../../src/auto/colouring/listing.js';
import { mycielskiBound } from '../../../src/auto/colouring/mycielski.js';
import { removable } from '../../../src/auto/colouring/reduce.js';
import { colouringPlan } from '../../../src/auto/detect/colouring.js';
import { METHODS } from '../../../src/auto/methods.js';
import { Board } from '../../../src/auto/schedule/board.js';
import { Portfolio } from '../../../src/auto/schedule/portfolio.js';
import { Random } from '../../../src/base/random.js';
import { largeClique } from '../../../src/graph/clique.js';
import { induced } from '../../../src/graph/graph.js';
import { solve } from '../../../src/index.js';
import { violation } from '../../../src/model/checker.js';
import { fewestOf } from '../../../src/model/cover.js';
import { validate } from '../../../src/model/validate.js';
import { interval } from '../../support/brute.js';
import { LONG, rounds } from '../../support/long.js';

const random = new Random(6);

const graphOf = (n, joined) => {
  const graph = Array.from({ length: n }, () => []);
  for (let a = 0; a < n; a++)
    for (let b = 0; b < a; b++)
      if (joined(a, b)) {
        graph[a].push(b);
        graph[b].push(a);
      }
  return graph;
};
const edgesOf = (graph) => graph.flatMap((list, a) => list.filter((b) => b < a).map((b) => [a, b]));
const randomGraph = (n, density) => graphOf(n, () => random.next() < density);
const complete = (n) => graphOf(n, () => true);
const complement = (graph) => graphOf(graph.length, (a, b) => !graph[a].includes(b));
const without = (graph, [x, y]) => graphOf(graph.length, (a, b) => graph[a].includes(b) && !(a === x && b === y));
const shuffled = (graph) =>
  induced(
    graph,
    graph
      .map((_, v) => [random.next(), v])
      .sort(([a], [b]) => a - b)
      .map(([, v]) => v),
  );
const queens = (side) =>
  graphOf(side * side, (a, b) => {
    const [x, y] = [(a % side) - (b % side), Math.floor(a / side) - Math.floor(b / side)];
    return x === 0 || y === 0 || Math.abs(x) === Math.abs(y);
  });

function mycielski(base, layers) {
  const n = base.length;
  const layer = (v) => Math.floor(v / n);
  return graphOf((layers + 1) * n + 1, (a, b) =>
    layer(a) > layers ? layer(b) === layers : base[a % n].includes(b % n) && layer(b) === Math.max(layer(a) - 1, 0),
  );
}

/** With the fewest colours, by plain backtracking. */
function bestColouring(graph) {
  const colours = [];
  const extend = (v, used, k) => {
    if (v === graph.length) return true;
    for (colours[v] = 0; colours[v] < Math.min(used + 1, k); colours[v]++) {
      const clashes = graph[v].some((near) => near < v && colours[near] === colours[v]);
      if (!clashes && extend(v + 1, Math.max(used, colours[v] + 1), k)) return true;
    }
    return false;
  };
  for (let k = 0; ; k++) if (extend(0, 0, k)) return colours;
}
const chromatic = (graph) => new Set(bestColouring(graph)).size;

function independentSets(graph) {
  const sets = [[]];
  graph.forEach((list, v) => {
    for (const set of [...sets]) if (!set.some((member) => list.includes(member))) sets.push([...set, v]);
  });
  return sets;
}
const independence = (graph) => independentSets(graph).reduce((most, { length }) => Math.max(most, length), 0);

function finish(task) {
  for (;;) {
    const { done, value } = task.next();
    if (done) return value;
  }
}

function modelOf(graph, colours = graph.length) {
  const variables = Object.fromEntries(graph.map((_, v) => [`x${v}`, `1..${colours}`]));
  const constraints = edgesOf(graph).map((edge) => ({ type: 'allDifferent', vars: edge.map((v) => `x${v}`) }));
  return { variables, constraints, minimize: { nvalue: Object.keys(variables) } };
}

const small = interval(1, rounds(60, 3000)).map(() => randomGraph(1 + random.below(13), random.next()));

it('the clique is one, and in a small graph a largest', () => {
  for (const graph of small) {
    const clique = largeClique(graph);
    expect(induced(graph, clique)).toEqual(complete(independence(complement(graph))));
  }
  expect(largeClique([])).toEqual([]);
});

describe('removed vertices', () => {
  it('can be coloured last without a new colour', () => {
    for (const graph of small) {
      const removed = removable(graph, largeClique(graph, 1 + random.below(4)));
      const kept = [...graph.keys()].filter((v) => !removed.includes(v));
      const colours = graph.map(() => -1);
      bestColouring(induced(graph, kept)).forEach((colour, place) => (colours[kept[place]] = colour));
      const count = Math.max(...colours) + 1;
      for (const v of removed.toReversed()) colours[v] = freeColour(graph[v], colours);
      expect(Math.max(...colours) + 1).toBe(count);
    }
  });

  it('leave none that is dominated or has too few neighbours, but for the clique', () => {
    for (const graph of small) {
      const clique = largeClique(graph);
      const removed = removable(graph, clique);
      const kept = [...new Set([...clique, ...graph.keys()])].filter((v) => !removed.includes(v));
      const rest = induced(graph, kept);
      expect(induced(rest, [...clique.keys()])).toEqual(complete(clique.length));
      for (const list of rest.slice(clique.length)) {
        expect(list.length).toBeGreaterThanOrEqual(clique.length);
        expect(rest.filter((other) => list.every((near) => other.includes(near)))).toHaveLength(1);
      }
    }
  });

  it('include a twin, but not one with a neighbour of its own', () => {
    const withCycle = (list) => graphOf(8, (a, b) => (a === 7 ? list.includes(b) : [1, 6].includes(a - b)));
    expect(removable(withCycle([2, 4]), [0, 1])).toHaveLength(1);
    expect(removable(withCycle([2, 5]), [0, 1])).toEqual([]);
  });
});

describe('the Mycielski bound', () => {
  const bound = (graph) => mycielskiBound(graph, largeClique(graph).length, Infinity);
  const towers = [
    [2, 1, 1],
    [2, 2, 1],
    [2, 1, 2],
    [3, 1],
    [3, 3],
    [4, 2],
  ].map(([clique, ...layers]) => layers.reduce(mycielski, complete(clique)));

  it('is exact on towers over a clique', () => {
    for (const tower of towers) expect(bound(shuffled(tower))).toBe(chromatic(tower));
  });

  it('does not pass the optimum once any edge is gone', () => {
    for (const tower of towers)
      for (const graph of edgesOf(tower).map((edge) => without(tower, edge)))
        expect(bound(shuffled(graph))).toBeLessThanOrEqual(chromatic(graph));
  });

  it('does not count a step that needs no new colour', () => {
    // The complement of a 7-cycle needs four colours, and so does its cone with two layers.
    const base = graphOf(7, (a, b) => ![1, 6].includes(a - b));
    expect([chromatic(base), chromatic(mycielski(base, 2))]).toEqual([4, 4]);
    expect(bound(mycielski(base, 2))).toBeLessThanOrEqual(4);
  });

  it('does not pass the optimum of random graphs, or of noisy towers over them', () => {
    for (const graph of small) {
      const tower = mycielski(graph.length > 6 ? towers[3] : graph, 1 + random.below(2));
      const noisy = graphOf(tower.length, (a, b) => tower[a].includes(b) !== random.next() < 0.02);
      for (const each of [graph, noisy]) expect(bound(each)).toBeLessThanOrEqual(chromatic(each));
    }
  });

  it('settles a tower that no search could', async () => {
    // Stiebitz's theorem gives the number.
    const graph = shuffled([2, 3, 2, 1].reduce(mycielski, complete(2)));
    expect(await solve(modelOf(graph, 9), { threads: 1 })).toMatchObject({ status: 'OPTIMUM', objective: 6 });
  });
});

describe('independent sets', () => {
  const wide = interval(1, rounds(3, 60)).map(() => randomGraph(30 + random.below(40), 0.7));

  it('are listed once each if they are maximal and large enough', () => {
    const spelt = (sets) => sets.map((set) => set.toSorted((a, b) => a - b).join()).sort();
    for (const graph of [...small, ...wide]) {
      const least = random.below(independence(graph) + 2);
      const wanted = independentSets(graph).filter(
        (set) => set.length >= least && graph.every((list, v) => set.some((u) => u === v || list.includes(u))),
      );
      expect(spelt(finish(maximalSets(graph, least, wanted.length)))).toEqual(spelt(wanted));
      if (wanted.length > 0) expect(finish(maximalSets(graph, least, wanted.length - 1))).toBeUndefined();
    }
  });

  it('give a bound that never passes the optimum, and can pass n / α', () => {
    const gains = small.slice(0, rounds(15, 500)).map((graph) => {
      const alpha = independence(graph);
      const part = Board.create([{ size: graph.length, lower: 0 }]).part(0);
      finish(boundByLargeSets(graph, alpha, part));
      expect(part.lower()).toBeLessThanOrEqual(chromatic(graph));
      return part.lower() - Math.ceil(graph.length / alpha);
    });
    expect(Math.max(...gains)).toBeGreaterThan(0);
  });
});

describe('each method alone', () => {
  const planned = (graph) => {
    const problem = validate(modelOf(graph), String);
    return { problem, plan: colouringPlan(problem, fewestOf(problem)) };
  };
  const isOpen = (graph) => !planned(graph).plan.board.part(0).settled();
  function openGraph(n) {
    for (;;) {
      const graph = randomGraph(n, 0.3 + 0.5 * random.next());
      if (isOpen(graph)) return graph;
    }
  }
  const cases = interval(1, rounds(12, 300))
    .map(() => openGraph(12 + random.below(8)))
    .map((graph) => [graph, chromatic(graph)]);
  // The published number. Its classes must be large, so only some sets are listed at first.
  cases.push([queens(6), 7]);

  async function outcome(name, graph, most, lower = 0) {
    const { problem, plan } = planned(graph);
    plan.board.part(0).raise(lower);
    const portfolio = new Portfolio(plan.board, plan.parts, { seed: 1, maxClauses: Infinity, over: () => false });
    portfolio.enrol([{ ...METHODS[name], applies: () => true }]);
    for (let round = 0; round < most && portfolio.busy; round++) await portfolio.round();
    portfolio.dismiss();
    const values = plan.assemble(plan.board.solutions());
    expect(violation(problem, values)).toBeUndefined();
    return { ...plan.board.totals(), used: new Set(values).size };
  }
  const exact = ['dsatur-backtracking', 'colouring-clauses', 'colour-classes'];
  const proved = (optimum) => ({ lower: optimum, upper: optimum, used: optimum });

  it.each(exact)('%s proves the optimum', async (name) => {
    for (const [graph, optimum] of cases) expect(await outcome(name, graph, Infinity)).toEqual(proved(optimum));
  });

  it.each(['tabucol', 'partialcol'])('%s reaches the optimum', async (name) => {
    for (const [graph, optimum] of cases) expect(await outcome(name, graph, 50, optimum)).toEqual(proved(optimum));
  });

  it('PartialCol at the bound finds a planted colouring', async () => {
    const random = new Random(1);
    const graph = graphOf(150, (a, b) => a % 6 !== b % 6 && (a < 6 || random.next() < 0.25));
    expect(planned(graph).plan.board.totals().upper).toBeGreaterThan(7);
    expect(await outcome('partialcol-at-bound', graph, 50)).toEqual(proved(6));
  });

  it.runIf(LONG)('agrees with HiGHS on larger graphs', { timeout: 600_000 }, async () => {
    for (let round = 0; round < 8; round++) {
      const graph = openGraph(21 + random.below(5));
      const { status, objective } = await solve(modelOf(graph, 16), { solver: 'highs' });
      expect(status).toBe('OPTIMUM');
      for (const name of exact) expect(await outcome(name, graph, Infinity)).toEqual(proved(objective));
    }
  });
});
