import { describe, expect, it } from 'vitest';
import { branchAndBound } from '../../../src/auto/hitting-set/branch-and-bound.js';
import { hypergraphOf } from '../../../src/auto/hitting-set/hypergraph.js';
import { lenientOracle } from '../../../src/auto/hitting-set/oracle.js';
import { Board } from '../../../src/auto/schedule/board.js';
import { independentQuestion } from '../../../src/auto/simd/independent.js';
import { fastestModule, ownSubtrees, PLAIN, search } from '../../../src/auto/simd/search.js';
import { Random } from '../../../src/base/random.js';
import { listsOf, transposed } from '../../../src/graph/lists.js';
import { solve } from '../../../src/index.js';
import { interval } from '../../support/brute.js';
import { rounds } from '../../support/long.js';

function randomGraph(random, n, edges) {
  const graph = interval(1, n).map(() => new Set());
  for (let i = 0; i < edges; i++) {
    const [a, b] = [random.below(n), random.below(n)];
    if (a === b) continue;
    graph[a].add(b);
    graph[b].add(a);
  }
  return graph.map((neighbours) => [...neighbours]);
}

const randomSets = (random, values, sets, size) =>
  interval(1, sets).map(() => [...new Set(interval(1, size).map(() => random.below(values)))]);

const denseQuestion = (sets, values, target) => ({
  name: 'dense',
  sizes: [values, sets.length],
  links: transposed(listsOf(sets), values),
  target,
});

function independenceNumber(graph, left = [...graph.keys()]) {
  if (left.length === 0) return 0;
  const [v, ...rest] = left;
  const apart = rest.filter((other) => !graph[v].includes(other));
  const taken = 1 + independenceNumber(graph, apart);
  return rest.length - apart.length <= 1 ? taken : Math.max(taken, independenceNumber(graph, rest));
}

const canHit = (sets, k) =>
  sets.length === 0 ||
  (k > 0 &&
    sets[0].some((value) =>
      canHit(
        sets.filter((set) => !set.includes(value)),
        k - 1,
      ),
    ));

/** Runs the searches a step each in turn, as threads would. */
function interleaved(searches) {
  const replies = searches.map(() => undefined);
  const work = searches.map(() => 0);
  while (replies.includes(undefined)) {
    searches.forEach((running, i) => {
      if (replies[i] !== undefined) return;
      const step = running.next();
      if (step.done) replies[i] = step.value;
      else work[i] += step.value;
    });
  }
  return { replies, work };
}

/** The twins must agree step by step. */
function ask(question) {
  const { replies, work } = interleaved(
    [PLAIN, fastestModule()].map((searches) => search(question, ownSubtrees(), searches)),
  );
  expect([replies[1], work[1]]).toEqual([replies[0], work[0]]);
  return replies[0];
}

function expectIndependent(graph, reply, size) {
  expect(new Set(reply).size).toBeGreaterThanOrEqual(size);
  expect([...reply].filter((v) => graph[v].some((near) => reply.includes(near)))).toEqual([]);
}

function expectHitting(sets, reply, size) {
  expect(reply.length).toBeLessThanOrEqual(size);
  expect(sets.filter((set) => !set.some((value) => reply.includes(value)))).toEqual([]);
}

it('has WebAssembly for its fastest module', () => expect(fastestModule()).not.toBe(PLAIN));

describe('the search for an independent set', () => {
  it('finds one of the size that brute force does, and none larger', () => {
    const random = new Random(1);
    for (let round = 0; round < rounds(150, 3000); round++) {
      const n = 1 + random.below(34);
      const graph = randomGraph(random, n, n * (1 + random.below(8)));
      const size = independenceNumber(graph);
      expectIndependent(graph, ask(independentQuestion(graph, size)), size);
      expect(ask(independentQuestion(graph, size + 1))).toBe('refuted');
    }
  });

  it('finds the sum of the parts, in a shuffled union that is wider than a vector', () => {
    const random = new Random(2);
    for (let round = 0; round < rounds(2, 20); round++) {
      const parts = interval(1, 5).map(() => randomGraph(random, 61, 2500));
      const size = parts.reduce((total, part) => total + independenceNumber(part), 0);
      const graph = interval(0, 304).map((v) => parts[v % 5][Math.floor(v / 5)].map((near) => 5 * near + (v % 5)));
      const question = independentQuestion(graph, size - 2);
      expectIndependent(graph, ask(question), size - 2);
    }
  });
});

describe('the dense search', () => {
  it('finds a cover of the size that brute force does, and none smaller', () => {
    const random = new Random(3);
    for (let round = 0; round < rounds(40, 1500); round++) {
      const values = 4 + random.below(22);
      const sets = randomSets(
        random,
        values,
        1 + random.below(round % 4 ? 40 : 300),
        2 + (values >> 2) + random.below(5),
      );
      const size = interval(1, 7).find((k) => canHit(sets, k));
      if (size === undefined) continue;
      expectHitting(sets, ask(denseQuestion(sets, values, size)), size);
      if (size > 1) expect(ask(denseQuestion(sets, values, size - 1))).toBe('refuted');
    }
  });

  it('agrees with brute force where values are so many that it tallies them side by side', () => {
    const random = new Random(8);
    for (let round = 0; round < rounds(8, 200); round++) {
      const values = 60 + random.below(60);
      const sets = randomSets(random, values, 25 + random.below(35), Math.round(0.45 * values));
      const size = interval(1, 4).find((k) => canHit(sets, k));
      expectHitting(sets, ask(denseQuestion(sets, values, size)), size);
      expect(ask(denseQuestion(sets, values, size - 1))).toBe('refuted');
    }
  });

  // One value must be taken. Two more share the rest evenly, and many decoys look as good until it is.
  it.each([15, 16, 17, 511, 512, 513])('finds two values that each hit just half of %i sets', (rest) => {
    const random = new Random(rest);
    const decoys = (oneIn) => interval(3, 1199).filter(() => random.below(oneIn) === 0);
    const sets = [
      [0],
      ...interval(1, rest + 40).map(() => [0, ...decoys(2)]),
      ...interval(1, rest).map((set) => [1 + (set % 2), ...decoys(8)]),
    ];
    expectHitting(sets, ask(denseQuestion(sets, 1200, 3)), 3);
  });

  it('finds a cover whose values hit very unequal numbers of sets', () => {
    const random = new Random(9);
    for (let round = 0; round < rounds(30, 600); round++) {
      const planted = 4 + random.below(2);
      const sets = interval(0, planted - 1).flatMap((value) =>
        randomSets(random, 60, 1 + random.below(40), 4).map((set) => [value, ...set.map((other) => planted + other)]),
      );
      expectHitting(sets, ask(denseQuestion(sets, planted + 60, planted)), planted);
    }
  });

  it('finds a planted cover among many values', () => {
    const random = new Random(4);
    for (let round = 0; round < rounds(6, 60); round++) {
      const values = 100 + random.below(300);
      const planted = interval(1, 4).map(() => random.below(values));
      const sets = randomSets(random, values, 280, values >> 2).map((set) => [
        ...new Set([...set, planted[random.below(4)]]),
      ]);
      expectHitting(sets, ask(denseQuestion(sets, values, 4)), 4);
    }
  });
});

describe('a tree that several searches share', () => {
  const random = new Random(5);
  const graph = randomGraph(random, 150, 1200);
  const sets = randomSets(random, 150, 150, 32);
  const together = (question) => {
    const board = Board.create([{ size: 0, lower: 0 }]);
    return interleaved(interval(1, 3).map(() => search(question, board.subtrees(0, 1))));
  };

  it.each([
    ['independent', interval(30, 60).map((size) => independentQuestion(graph, size))],
    ['dense', interval(1, 9).map((less) => denseQuestion(sets, 150, 10 - less))],
  ])('is refuted by the last to end, and only where one search alone refutes it: %s', (_, questions) => {
    const alone = (question) => interleaved([search(question)]).replies[0];
    const first = questions.findIndex((question) => alone(question) === 'refuted');
    const { replies, work } = together(questions[first]);
    expect(replies.toSorted()).toEqual(['refuted', 'shared', 'shared']);
    expect(Math.min(...work)).toBeGreaterThan(0);
    const easier = together(questions[first - 1]).replies;
    expect([easier.includes('refuted'), easier.some((reply) => reply instanceof Int32Array)]).toEqual([false, true]);
  });

  it('gives the cover tree the optimum of the dense search, whichever thread is ahead', () => {
    const random = new Random(7);
    let claims = 0;
    for (let round = 0; round < rounds(4, 60); round++) {
      const sets = randomSets(random, 50, 110, 7);
      const optimum = interval(1, 16).find(
        (k) => interleaved([search(denseQuestion(sets, 50, k))]).replies[0] !== 'refuted',
      );
      const board = Board.create([{ size: 50, lower: 1, best: { cost: 50, values: Array(50).fill(1) } }]);
      const part = board.part(0);
      const oracle = lenientOracle(hypergraphOf(listsOf(sets), new Float64Array(50).fill(1)), part);
      const counting = (subtrees) => ({ ...subtrees, claim: () => (claims++, subtrees.claim()) });
      const threads = interval(1, 3).map(() =>
        branchAndBound(oracle, part, (limit) => counting(board.subtrees(0, limit))),
      );
      while (!part.settled()) threads[random.below(3)].next();
      expect(board.totals()).toEqual({ lower: optimum, upper: optimum });
    }
    expect(claims).toBeGreaterThan(20);
  });

  it('gives a round that is over no subtree and no refutation', () => {
    const board = Board.create([{ size: 0, lower: 0 }]);
    const [old, current] = [1, 2].map((round) => board.subtrees(0, round));
    expect([old.claim(), current.claim(), old.finish(1), current.finish(0), current.claim()]).toEqual([0, 0, -1, 0, 1]);
    expect(old.claim()).toBeGreaterThan(1e6);
  });
});

describe.each([
  ['vertex covers', (random) => randomSets(random, rounds(45, 80), rounds(180, 350), 2)],
  ['dense sets', (random) => randomSets(random, rounds(40, 70), rounds(50, 90), rounds(15, 16))],
])('on %s', (_, make) => {
  it('one thread and eight agree with HiGHS', async () => {
    const random = new Random(6);
    for (let round = 0; round < rounds(1, 3); round++) {
      const variables = Object.fromEntries(make(random).map((set, i) => [`x${i}`, set]));
      const model = { variables, minimize: { nvalue: Object.keys(variables) } };
      const { objective } = await solve(model, { solver: 'highs' });
      for (const threads of [1, 8])
        expect(await solve(model, { threads })).toMatchObject({ status: 'OPTIMUM', objective });
    }
  });
});
