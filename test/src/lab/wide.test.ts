// The lab on domains that are too wide for a literal a value.
import { afterEach, describe, expect, it } from 'vitest';
import { useParameters } from '../../../src/base/parameters.js';
import { Random } from '../../../src/base/random.js';
import { nogoods, propagate, solve } from '../../../src/index.js';
import { parseAssumption } from '../../../src/lab/assumption.js';
import { propagateProblem } from '../../../src/lab/propagate.js';
import { validate } from '../../../src/model/validate.js';
import { consistent, interval, nvalueHolds, product } from '../../support/brute.js';
import { ROOT } from '../../support/cli.js';
import { rounds } from '../../support/long.js';

afterEach(() => useParameters());

const ENCODINGS = ['propagator-bc', 'propagator-rc', 'lazy-pyramid'];
const VISITS = `${ROOT}/examples/visits.json`;
const DAY = 86_400;

describe('propagate', () => {
  it('gives ranges, and explains each bound that moved', async () => {
    const outcome = await propagate(VISITS, { assume: ['meter<=1700080000000', 'roof!=1700090000000'], explain: true });
    // The boiler and the roof need a time each, so the others must share those.
    expect(outcome.domains).toEqual({
      boiler: ['1700020000000..1700028800000'],
      meter: ['1700020000000..1700028800000'],
      roof: ['1700086400000..1700089999999', '1700090000001..1700115200000'],
      drains: ['1700086400000..1700115200000'],
    });
    const facts = [
      'boiler ≥ 1700020000000',
      'meter ≤ 1700028800000',
      'drains ≥ 1700086400000',
      'drains ≤ 1700115200000',
    ];
    expect(outcome.explanations.map(({ fact }) => fact)).toEqual(facts);
    expect(outcome.explanations[0].given).toContainEqual({ fact: 'meter ≤ 1700080000000', source: 'assumption' });
    expect(outcome.explanations[0].text).toContain('M[1700020000000..1700172800000] ≥ 2');
  });

  it('lists the values of a wide range while a literal for each fits', async () => {
    const model = { variables: { a: '1..20000', b: [7] }, constraints: [{ type: 'expression', expr: 'ne(a,b)' }] };
    const { encoding, domains } = await propagate(model);
    expect([encoding, domains.a]).toEqual(['ladder', interval(1, 20_000).filter((value) => value !== 7)]);
  });

  it('explains a cycle', async () => {
    const variables = { a: '0..1000000000000', b: '0..1000000000000' };
    const constraints = ['lt(a,b)', 'lt(b,a)'].map((expr) => ({ type: 'expression', expr }));
    const { consistent, explanations } = await propagate({ variables, constraints }, { explain: true });
    expect([consistent, explanations[0].fact]).toEqual([false, 'failure']);
  });

  it.each(['', 'engine.eagerValues=0'])('keeps every solution, and is bound consistent at least %s', (changes) => {
    useParameters(changes);
    const random = new Random(5);
    for (let round = 0; round < rounds(60, 600); round++) {
      const type = ['atMostNValue', 'atLeastNValue', 'nvalue'][random.below(3)];
      const lists = interval(0, 4).map(() => 1 + random.below(4));
      const domains = lists.map((low) => interval(low, low + 1 + random.below(2)));
      const vars = ['a', 'b', 'c', 'd'];
      const variables = Object.fromEntries([...vars, 'N'].map((name, i) => [name, domains[i]]));
      const constraints = [{ type, vars, count: 'N' }];
      const problem = validate({ variables: { ...variables, far: '0..1000000000' }, constraints }, String);
      const assumed = [parseAssumption(`N<=${lists[4]}`, problem), parseAssumption(`a>=${lists[0] + 1}`, problem)];
      const start = domains.with(0, domains[0].slice(1)).with(4, [lists[4]]);
      const holds = (tuple) => nvalueHolds(type, tuple.slice(0, 4), tuple[4]);
      const settings = { encoding: ENCODINGS[round % 3] };
      const [plain, explained] = [false, true].map((explain) =>
        propagateProblem(problem, settings, assumed, { explain, cells: explain }),
      );
      expect(explained.domains).toEqual(plain.domains);
      const left = Object.values(plain.domains ?? {}).slice(0, 5);
      for (const tuple of product(start).filter(holds)) tuple.forEach((value, i) => expect(left[i]).toContain(value));
      const expected = consistent('BC', start, holds);
      left.forEach((values, i) => expect(expected[i]).toEqual(expect.arrayContaining(values)));
    }
  });
});

it('finds the fewest times in seconds that brute force finds in days', async () => {
  const random = new Random(6);
  for (let round = 0; round < rounds(9, 90); round++) {
    const days = interval(0, 4)
      .map(() => 20_000 + random.below(5))
      .map((first) => interval(first, first + 1 + random.below(2)));
    const lags = [
      [0, 1],
      [1, 2],
      [3, 4],
    ];
    const counts = product(days)
      .filter((tuple) => lags.every(([a, b]) => tuple[b] > tuple[a]))
      .map((tuple) => new Set(tuple).size);
    // Rounding each time down to its day keeps a solution one.
    const variables = Object.fromEntries(days.map((own, i) => [`x${i}`, `${DAY * own[0]}..${DAY * own.at(-1) + 999}`]));
    const constraints = lags.map(([a, b]) => ({ type: 'expression', expr: `ge(sub(x${b},x${a}),${DAY})` }));
    const model = { variables, constraints, minimize: { nvalue: Object.keys(variables) } };
    const branch = ['vsids', 'min-domain', 'input-order'][Math.floor(round / 3) % 3];
    for (const options of [{ solver: 'lab', encoding: ENCODINGS[round % 3], branch }, {}]) {
      const { status, objective } = await solve(model, options);
      expect([status, objective]).toEqual(
        counts.length > 0 ? ['OPTIMUM', Math.min(...counts)] : ['UNSATISFIABLE', undefined],
      );
    }
  }
});

it("learns nogoods in the model's words", async () => {
  const variables = Object.fromEntries([...'abc'].map((name) => [name, '1700000000..1800000000']));
  const constraints = ['ne(a,b)', 'ne(b,c)', 'ne(a,c)'].map((expr) => ({ type: 'expression', expr }));
  const words = [];
  const { objective } = await nogoods(
    { variables, constraints, minimize: { nvalue: [...'abc'] } },
    { solver: 'lab', encoding: 'lazy-pyramid', onNogood: (nogood) => void words.push(...nogood.words) },
  );
  expect(objective).toBe(3);
  expect(words.length).toBeGreaterThan(0);
  for (const text of words) expect(text).toMatch(/^([abc] |nvalue |M\[)/);
});
