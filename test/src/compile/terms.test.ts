import { describe, expect, it } from 'vitest';
import { Cnf } from '../../../encodings/index.js';
import { compile } from '../../../src/compile/compile.js';
import { count, encode, solve } from '../../../src/index.js';
import { violation } from '../../../src/model/checker.js';
import { Random } from '../../../src/base/random.js';
import { call, constant, OPERATORS } from '../../../src/model/term.js';
import { rangeOf } from '../../../src/model/typing.js';
import { evaluate } from '../../../src/model/evaluate.js';
import { domainFrom, membersOf } from '../../../src/model/domain.js';
import { interval, product } from '../../support/brute.js';
import { LONG, rounds } from '../../support/long.js';
import { allSolutions } from '../../support/sat.js';

const ARITY = { ...OPERATORS, element: [2, 4], lex: [4, 4], nvalues: [1, 3] };
const LOGIC = ['not', 'and', 'or', 'xor', 'iff', 'imp'];
const CONDITIONS = [...LOGIC, 'lt', 'le', 'ge', 'gt', 'eq', 'ne', 'in', 'lex'];

function randomCase(random, op) {
  const pick = (items) => items[random.below(items.length)];
  const leaf = () => (random.below(4) ? random.below(3) : constant(random.below(7) - 3));
  const build = (name, depth) => {
    const [least, most] = ARITY[name];
    const arg = (_, i) => {
      if (LOGIC.includes(name) || (name === 'if' && i === 0)) return depth > 0 ? build(pick(CONDITIONS), depth - 1) : 3;
      return depth > 0 && name !== 'pow' && random.below(2) ? build(pick(Object.keys(ARITY)), depth - 1) : leaf();
    };
    return call(name, Array.from({ length: least + random.below(Math.min(most, least + 2) - least + 1) }, arg));
  };
  const inner = build(op, 1 + random.below(2));
  const condition = CONDITIONS.includes(op) ? inner : call(pick(['eq', 'le', 'gt', 'ne']), [inner, leaf()]);
  const domain = () => interval(-3, 3).filter((value) => random.below(2) || value === 1);
  const term = random.below(3) ? condition : call('not', [condition]);
  return {
    inner,
    problem: {
      names: [...'abcd'],
      domains: [domain(), domain(), domain(), [0, 1]].map(domainFrom),
      constraints: [{ type: 'expression', term }],
    },
  };
}

async function expectSameSolutions(problem) {
  const cnf = new Cnf();
  const { ints } = compile(problem, { encoding: 'occs', sum: 'totalizer' }, cnf);
  const expected = product(problem.domains.map(membersOf)).filter((values) => !violation(problem, values));
  expect(await allSolutions(cnf, ints), JSON.stringify(problem)).toEqual(expected.map(String).sort());
}

describe.each(Object.keys(ARITY))('the operator %s', (op) => {
  it('has the solutions that the checker accepts, and stays within its stated range', async () => {
    const random = new Random(op.length + op.charCodeAt(1));
    for (let round = 0; round < rounds(8, 60); round++) {
      const { inner, problem } = randomCase(random, op);
      const [low, high] = rangeOf(inner, problem);
      expect(
        product(problem.domains.map(membersOf))
          .map((values) => evaluate(inner, values))
          .filter((value) => value < low || value > high),
      ).toEqual([]);
      await expectSameSolutions(problem);
    }
  });
});

describe('the meaning of an expression', () => {
  it.each([
    ['div(-7,2)', -3],
    ['div(7,-2)', -3],
    ['mod(-7,2)', -1],
    ['mod(7,-2)', 1],
    ['pow(-2,3)', -8],
    ['pow(0,0)', 1],
    ['pow(2,-1)', 0],
    ['dist(-3,4)', 7],
    ['xor(1,1,1)', 1],
    ['iff(0,0,1)', 0],
    ['ne(1,2,1)', 0],
    ['notin(2,set())', 1],
    ['div(1,0)', undefined],
    ['not(eq(mod(1,0),5))', undefined],
    ['or(true,eq(div(1,0),5))', 1],
    ['if(eq(0,0),4,div(1,0))', 4],
  ])('of %s is %s', async (text, value) => {
    const { assignment } = await solve({
      variables: { x: '-9..9' },
      constraints: [{ type: 'expression', expr: `eq(x, ${text})` }],
    });
    expect(assignment?.x).toBe(value);
  });
});

describe('a linear constraint', () => {
  const HOLDS = {
    '<=': (d) => d <= 0,
    '<': (d) => d < 0,
    '=': (d) => d === 0,
    '!=': (d) => d !== 0,
    '>': (d) => d > 0,
    '>=': (d) => d >= 0,
  };

  it.each(Object.keys(HOLDS))('with %s has as many solutions as brute force finds', async (op) => {
    const random = new Random(9);
    for (let round = 0; round < rounds(5, 25); round++) {
      const domains = interval(1, 4).map(() => interval(-2, 3).filter((value) => value === 2 || random.below(2)));
      const picks = interval(1, random.below(6)).map(() => random.below(4));
      const coeffs = picks.map(() => (random.below(9) - 4) * (round % 3 ? 1 : 1000003));
      const expected = product(domains).filter((t) =>
        HOLDS[op](picks.reduce((sum, v, i) => sum + coeffs[i] * t[v], 0) - t[3]),
      );
      const variables = Object.fromEntries(domains.map((domain, i) => [`v${i}`, domain]));
      expect(
        (
          await count({
            variables,
            constraints: [{ type: 'linear', vars: picks.map((v) => `v${v}`), coeffs, op, rhs: 'v3' }],
          })
        ).count,
      ).toBe(expected.length);
    }
  });

  it.runIf(LONG)('solves a knapsack with large weights as dynamic programming does', async () => {
    const random = new Random(2);
    const items = interval(1, 42).map((i) => ({
      name: `i${i}`,
      weight: 1e9 + random.below(1e9),
      worth: random.below(2) * random.below(3),
    }));
    const capacity = 9e9;
    const lightest = items.reduce(
      (best, { weight, worth }) => best.map((w, v) => Math.min(w, (best[v - worth] ?? Infinity) + weight)),
      [0, ...Array(90).fill(Infinity)],
    );
    const vars = items.map(({ name }) => name);
    const { objective } = await solve({
      variables: { ...Object.fromEntries(vars.map((name) => [name, '0..1'])), worth: '0..90' },
      constraints: [
        { type: 'linear', vars, coeffs: items.map(({ weight }) => weight), op: '<=', rhs: capacity },
        { type: 'linear', vars, coeffs: items.map(({ worth }) => worth), op: '=', rhs: 'worth' },
      ],
      maximize: 'worth',
    });
    expect(objective).toBe(lightest.findLastIndex((weight) => weight <= capacity));
  });
});

it.each([40, 4000])('gt(dist(x,y),k) over %i values takes a few clauses a value', async (d) => {
  const variables = { x: `1..${d}`, y: `1..${d}` };
  const [bare, constrained] = await Promise.all(
    [[], [{ type: 'expression', expr: 'gt(dist(x,y),10)' }]].map((constraints) => encode({ variables, constraints })),
  );
  expect(constrained.clauses - bare.clauses).toBeLessThan(5 * d);
});
