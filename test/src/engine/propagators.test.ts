import { describe, expect, it } from 'vitest';
import { Cnf } from '../../../encodings/cnf.js';
import { Random } from '../../../src/base/random.js';
import { compile } from '../../../src/compile/compile.js';
import { PROPAGATORS } from '../../../src/compile/globals.js';
import { Engine } from '../../../src/engine/lab/engine.js';
import { count, encode, nogoods, propagate, solve } from '../../../src/index.js';
import { propagateProblem } from '../../../src/lab/propagate.js';
import { validate } from '../../../src/model/validate.js';
import { domainFrom } from '../../../src/model/domain.js';
import { interval, nvalueHolds, solutionsOf } from '../../support/brute.js';
import { LONG, rounds } from '../../support/long.js';
import { models, sample } from '../../support/models.js';

const NAMES = Object.keys(PROPAGATORS);
const settingsFor = (encoding) => ({ encoding, sum: 'totalizer', impliedSum: false, maxClauses: Infinity });

/** One counting constraint over ranges with holes, and a few orderings, so that a search meets conflicts. */
function randomCase(random) {
  const type = ['atMostNValue', 'atLeastNValue', 'nvalue', 'allDifferent'][random.below(4)];
  const n = 5 + random.below(2);
  const d = type === 'atMostNValue' ? 10 : 5 + random.below(3);
  const domains = interval(1, n).map(() => {
    const low = 1 + random.below(d - 1);
    return interval(low, Math.min(low + 1 + random.below(4), d)).filter((_, j) => j < 2 || random.below(5) > 0);
  });
  const except = random.below(4) === 0 ? [1 + random.below(d)] : [];
  const pairs = interval(1, 2 + random.below(8))
    .map(() => [random.below(n), random.below(n)])
    .filter(([a, b]) => a !== b);
  const vars = domains.map((_, i) => `x${i}`);
  const model = {
    variables: { ...Object.fromEntries(vars.map((name, i) => [name, domains[i]])), N: '1..6' },
    constraints: [
      type === 'allDifferent' ? { type, vars } : { type, vars, count: 'N', except },
      ...pairs.map(([a, b]) => ({ type: 'expression', expr: `ne(x${a},add(x${b},1))` })),
    ],
  };
  const problem = validate(model, String);
  // Only XCSP3 can say allDifferent with except.
  if (type === 'allDifferent') problem.constraints[0].except = except;
  const differ = (xs) => xs.every((x, i) => except.includes(x) || xs.indexOf(x) === i);
  const holds = (xs, N) => (type === 'allDifferent' ? differ(xs) : nvalueHolds(type, xs, N, except));
  const solutions = [...domains, interval(1, 6)]
    .reduce((tuples, domain) => tuples.flatMap((tuple) => domain.map((value) => [...tuple, value])), [[]])
    .filter((tuple) => holds(tuple.slice(0, n), tuple[n]) && pairs.every(([a, b]) => tuple[a] !== tuple[b] + 1));
  const axis = [...new Set(domains.flat())].filter((value) => !except.includes(value)).sort((a, b) => a - b);
  return { model, problem, solutions, n, axis };
}

/** What the words of a literal say about a solution; undefined for the counters of allDifferent, which have no stated meaning. */
function meaningOf(words, { n, axis }) {
  const [, subject, sign, number] = /^(.*) (=|≠|≤|≥) (\d+)$/.exec(words);
  const [, letter, from, to = from] = /^(M|E|B|ΣB)(?:#\d)?[[{](\d+)(?:\.\.(\d+))?[\]}]$/.exec(subject) ?? [];
  if (!letter && !/^(x\d|N)$/.test(subject)) return undefined;
  const [low, high] = letter === 'ΣB' ? [axis[from - 1], axis[to - 1]] : [Number(from), Number(to)];
  return (tuple) => {
    const inside = tuple.slice(0, n).filter((value) => value >= low && value <= high && axis.includes(value));
    const distinct = new Set(inside).size;
    const amount = !letter
      ? tuple[subject === 'N' ? n : subject[1]]
      : letter === 'E'
        ? inside.length - distinct
        : distinct;
    const k = Number(number);
    return { '=': amount === k, '≠': amount !== k, '≤': amount <= k, '≥': amount >= k }[sign];
  };
}

describe.each(NAMES)('%s', (encoding) => {
  it('has exactly the solutions that brute force finds', async () => {
    for (const [i, model] of sample(models, rounds(20, 300)).entries()) {
      const learn = ['1uip', 'none', 'model-only'][i % 3];
      const { solutions } = await solve(
        { ...model, minimize: undefined, maximize: undefined },
        {
          encoding,
          solver: 'lab',
          learn,
          all: true,
        },
      );
      const texts = (list) => list.map((assignment) => Object.values(assignment).join()).sort();
      expect(texts(solutions.map(({ assignment }) => assignment)), JSON.stringify(model)).toEqual(
        texts(solutionsOf(model)),
      );
    }
  });

  it('gives only reasons and nogoods that every solution satisfies, with M and E at their meanings', () => {
    const random = new Random(12);
    const families = new Set();
    let checked = 0;
    for (let round = 0; round < rounds(encoding === 'lazy-pyramid' ? 400 : 120, 600); round++) {
      const given = randomCase(random);
      const clauses = new Map();
      const keep = (literals) => clauses.set(literals.toSorted().join(), literals);
      const engine = new Engine({ seed: round + 1, stopped: () => false, tracer: { learned: keep, explained: keep } });
      const cnf = new Cnf({ drain: (literals) => engine.add(literals, cnf.variables) });
      const { ints, globals, lastModelVariable } = compile(given.problem, settingsFor(encoding), cnf);
      cnf.flush();
      engine.follow({ globals, lastModelVariable, choices: ints.map((x) => x.is), counts: new Set() });
      for (let call = 0; call < 30; call++) {
        const limits = interval(1, 6).map(() => {
          const x = random.below(ints.length);
          return { x, value: ints[x].values[random.below(ints[x].values.length - 1)], below: random.below(2) === 1 };
        });
        const outcome = engine.solve(limits.map(({ x, value, below }) => (below ? 1 : -1) * ints[x].le(value)));
        const exists = given.solutions.some((tuple) =>
          limits.every(({ x, value, below }) => tuple[x] <= value === below),
        );
        expect(outcome, JSON.stringify(given.model)).toBe(exists ? 'sat' : 'unsat');
      }
      for (const literals of clauses.values()) {
        const words = literals.map((literal) => cnf.describe(literal));
        const meanings = words.map((text) => meaningOf(text, given));
        if (meanings.includes(undefined)) continue;
        for (const literal of literals) families.add(cnf.familyOf(literal));
        checked++;
        const broken = given.solutions.find((tuple) => !meanings.some((holds) => holds(tuple)));
        expect(broken, `${words.join(' ∨ ')} in ${JSON.stringify(given.model)}`).toBeUndefined();
      }
    }
    expect(checked).toBeGreaterThan(50);
    expect([families.has('M'), families.has('E')]).toEqual(Array(2).fill(encoding === 'lazy-pyramid'));
  });

  it('removes what the clauses of its strength do, and explains it', () => {
    const random = new Random(13);
    const twin = PROPAGATORS[encoding].strength === 'BC' ? 'pyramid-bc' : 'ladder';
    for (let round = 0; round < rounds(60, 1000); round++) {
      const { model, problem, solutions } = randomCase(random);
      const N = 2 + random.below(5);
      const narrowed = { ...problem, domains: problem.domains.with(-1, domainFrom([N])) };
      const [ours, plain, theirs] = [
        [encoding, true],
        [encoding, false],
        [twin, false],
      ].map(([name, explain]) => propagateProblem(narrowed, settingsFor(name), [], explain));
      expect(ours.domains).toEqual(plain.domains);
      const left = Object.values(ours.domains ?? {});
      for (const tuple of solutions)
        if (tuple.at(-1) === N) expect(tuple.every((value, i) => left[i].includes(value))).toBe(true);
      // With except, allDifferent's clauses are not a pyramid.
      if (model.constraints[0].type === 'allDifferent' && problem.constraints[0].except.length > 0) continue;
      for (const [name, values] of Object.entries(ours.domains ?? {})) {
        const bounds = PROPAGATORS[encoding].strength === 'BC' ? [values[0], values.at(-1)] : values;
        expect(theirs.domains?.[name], JSON.stringify([model, N])).toEqual(expect.arrayContaining(bounds));
      }
    }
  });

  it('is refused by name where clauses are needed', async () => {
    const naming = new RegExp(encoding);
    await expect(encode('queens:4', { encoding })).rejects.toThrow(naming);
    await expect(solve('queens:4', { encoding })).rejects.toThrow(naming);
    await expect(count('queens:4', { encoding, solver: 'minisat' })).rejects.toThrow(naming);
    await expect(solve('queens:4', { encoding, solver: 'lab', proof: 'never.drat' })).rejects.toThrow(naming);
  });
});

it.each([
  [5, 3, 7],
  [6, 3, 118],
  ...(LONG
    ? [
        [7, 4, 83_731],
        [8, 5, 256_582],
      ]
    : []),
])('propagator-bc fails as often as the paper says on a board of %i', async (board, atMost, failures) => {
  const options = { atMost, encoding: 'propagator-bc', solver: 'lab', learn: 'none', branch: 'min-domain' };
  expect((await solve(`queens:${board}`, options)).stats.conflicts).toBe(failures);
});

it('the lazy pyramid makes a part of M, and nogoods speak of it', async () => {
  const { stats, summary } = await nogoods('queens:7', { atMost: 3, encoding: 'lazy-pyramid', solver: 'lab' });
  expect(stats.pyramidMade).toBeGreaterThan(0);
  expect(stats.pyramidMade).toBeLessThan(stats.pyramidSize / 4);
  expect(summary.families.M).toBeGreaterThan(0);
});

it("prunes the paper's running example", async () => {
  const outcomes = await propagate('examples/running-example.json', { encoding: NAMES });
  const rest = { x1: [2], x2: [2], x4: [4], x5: [4], N: [2] };
  expect(outcomes.map(({ domains }) => domains)).toEqual(
    [
      [2, 3, 4],
      [2, 4],
      [2, 4],
    ].map((x3) => ({ ...rest, x3 })),
  );
});

it('explains through M only under the lazy pyramid', async () => {
  const variables = { a: [1, 2], b: [3, 4], c: '4..6' };
  const model = { variables, constraints: [{ type: 'atMostNValue', vars: ['a', 'b', 'c'], count: 2 }] };
  const outcomes = await propagate(model, { encoding: ['propagator-rc', 'lazy-pyramid'], explain: true });
  for (const { domains } of outcomes) expect(domains).toEqual({ a: [1, 2], b: [4], c: [4] });
  expect(outcomes.map(({ explanations }) => explanations.some(({ text }) => text.includes('M[')))).toEqual([
    false,
    true,
  ]);
});
