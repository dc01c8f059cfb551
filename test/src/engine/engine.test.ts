import { describe, expect, it } from 'vitest';
import { ENCODING_NAMES } from '../../../encodings/index.js';
import { encode, nogoods, solve } from '../../../src/index.js';
import { DrupChecker } from '../../../src/lab/drup.js';
import { Random } from '../../../src/base/random.js';
import { createCadical } from '../../../src/solvers/cadical.js';
import { Engine } from '../../../src/engine/lab/engine.js';
import { BRANCHINGS, LEARNINGS } from '../../../src/base/solver.js';
import { expectedAnswer, interval } from '../../support/brute.js';
import { rounds, thinned } from '../../support/long.js';
import { models, sample } from '../../support/models.js';

const MODES = LEARNINGS.flatMap((learn) => BRANCHINGS.map((branch) => ({ learn, branch })));
const context = { seed: 1, stopped: () => false };

/** Near the threshold, with some short clauses, repeated literals and tautologies. */
function randomFormula(random, variables) {
  const literal = () => (1 + random.below(variables)) * (random.below(2) ? 1 : -1);
  const clause = () => Array.from({ length: random.below(25) ? 3 : 2 + 2 * random.below(2) }, literal);
  return { clauses: Array.from({ length: Math.round(4.1 * variables) }, clause), literal };
}

describe.each(MODES)('the engine with $learn and $branch', (mode) => {
  it('agrees with CaDiCaL on random formulas, with and without assumptions, and proves each refutation', async () => {
    const random = new Random(5);
    const seen = new Set();
    for (let round = 0; round < rounds(12, 150); round++) {
      const variables = 5 + random.below(40);
      const { clauses, literal } = randomFormula(random, variables);
      const checker = new DrupChecker(variables);
      for (const clause of clauses) checker.assume(clause);
      let last;
      const proof = {
        add: (lemma) => expect(checker.derive((last = lemma))).toBe(true),
        delete: (lemma) => checker.delete(lemma),
      };
      const [engine, peer] = [new Engine({ ...context, ...mode, tracer: { proof } }), await createCadical(context)];
      const half = variables >> 1;
      engine.follow({
        globals: [],
        lastModelVariable: half,
        choices: interval(1, half).map((v) => [-v, v]),
        counts: new Set(),
      });
      for (const solver of [engine, peer])
        solver.add(Int32Array.from(clauses.flatMap((clause) => [...clause, 0])), variables);
      let outcome;
      for (const assumptions of round % 2 ? [[literal(), literal(), literal()], []] : [[]]) {
        seen.add((outcome = engine.solve(assumptions)));
        expect(outcome).toBe(peer.solve(assumptions));
        const holds = (clause) => clause.some((lit) => engine.isTrue(Math.abs(lit)) === lit > 0);
        if (outcome === 'sat') expect([...clauses, ...assumptions.map((lit) => [lit])].every(holds)).toBe(true);
      }
      if (outcome === 'unsat') expect(last).toEqual([]);
      peer.dispose();
    }
    expect(seen.size).toBe(2);
  });

  it('agrees with brute force on random models', async () => {
    for (const [i, model] of sample(models, rounds(6, 100), 11).entries()) {
      const result = await solve(model, {
        ...mode,
        solver: 'lab',
        encoding: ENCODING_NAMES[i % ENCODING_NAMES.length],
      });
      expect(result, JSON.stringify(model)).toMatchObject(expectedAnswer(model));
    }
  });
});

describe('the engine', () => {
  it.each([
    ['occs', 5, 34],
    ['occs', 6, 540],
    ['pyramid-bc', 5, 7],
    ['pyramid-bc', 6, 118],
  ])("gives the paper's backtracks for %s on queens %i", async (encoding, size, conflicts) => {
    const { stats } = await solve(`queens:${size}`, {
      atMost: 3,
      encoding,
      solver: 'lab',
      learn: 'none',
      branch: 'min-domain',
    });
    expect(stats.conflicts).toBe(conflicts);
  });

  it('repeats itself for a seed, traced or not, and differs between seeds', async () => {
    const options = { atMost: 3, encoding: 'occs', solver: 'lab' };
    const work = async (run, seed) => (await run('queens:7', { ...options, seed })).stats.propagations;
    expect(await work(nogoods, 3)).toBe(await work(solve, 3));
    expect(await work(solve, 4)).not.toBe(await work(solve, 3));
  });

  it.each(thinned(ENCODING_NAMES, 2))(
    "learns only the model's literals in model-only mode under %s",
    async (encoding) => {
      const families = async (learn) =>
        Object.keys((await nogoods('queens:6', { encoding, solver: 'lab', learn })).summary.families);
      expect(await families('model-only')).toEqual(['X']);
      expect(await families('1uip')).not.toEqual(['X']);
    },
  );

  it('has a ladder for queens 8 of under 25,000 clauses, where pyramid-rc has over 300,000', async () => {
    const size = async (encoding) => (await encode('queens:8', { atMost: 5, encoding })).clauses;
    expect(await size('ladder')).toBeLessThanOrEqual(25_000);
    expect(await size('pyramid-rc')).toBeGreaterThan(300_000);
  });
});
