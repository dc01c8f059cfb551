import { expect, it } from 'vitest';
import '../../../src/index.js';
import { Random } from '../../../src/base/random.js';
import { compileLp } from '../../../src/compile/lp/compile.js';
import { violation } from '../../../src/model/checker.js';
import { membersOf } from '../../../src/model/domain.js';
import { constant, weightedSum } from '../../../src/model/term.js';
import { loadHighs, runMip } from '../../../src/solvers/highs.js';
import { product } from '../../support/brute.js';
import { FAMILIES } from '../../support/constraints.js';
import { rounds } from '../../support/long.js';

it('gives an automaton a linear program with the optimum of brute force', async () => {
  const [highs, random] = [await loadHighs(), new Random(2)];
  for (let round = 0; round < rounds(10, 100); round++) {
    const problem = FAMILIES.automaton(random);
    const weights = problem.domains.map(() => random.below(9) - 4);
    const objective = { sense: 'minimize', term: weightedSum([...weights.keys()], weights.map(constant)) };
    const costs = product(problem.domains.map(membersOf))
      .filter((values) => !violation(problem, values))
      .map((values) => values.reduce((total, value, i) => total + value * weights[i], 0));
    const { program } = compileLp({ ...problem, objective }, { encoding: 'auto', maxClauses: 1e6 });
    let lower = -Infinity;
    runMip(highs, program, { seed: 1, solution() {}, bound: (cost) => (lower = cost + 0), progress: () => false });
    expect(lower).toBe(Math.min(...costs));
  }
});
