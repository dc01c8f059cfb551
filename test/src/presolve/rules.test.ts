import { describe, expect, it } from 'vitest';
import { stepsFrom } from '../../../src/presolve/rules.js';
import { Random } from '../../../src/base/random.js';
import { violation } from '../../../src/model/checker.js';
import { evaluate } from '../../../src/model/evaluate.js';
import { parseTerm } from '../../../src/model/parse-term.js';
import { constant } from '../../../src/model/term.js';
import { domainFrom, membersOf } from '../../../src/model/domain.js';
import { interval, product } from '../../support/brute.js';
import { rounds } from '../../support/long.js';

const random = new Random(5);
const pick = (items) => items[random.below(items.length)];
const between = (from, to) => from + random.below(to - from + 1);
const rarely = () => random.below(6) === 0;
const some = (items) => {
  const kept = pick(items);
  return items.filter((item) => item === kept || random.below(3));
};
const sum = (parts) => `add(${parts.join(',')})`;

/** Conditions are text, and other constraints name their variables. */
function problemOf(variables, constraints, objective?, sense: 'minimize' | 'maximize' = 'minimize') {
  const names = Object.keys(variables);
  const term = (text) =>
    parseTerm(`${text}`, (word) => [names.includes(word) ? names.indexOf(word) : constant(Number(word))]);
  return {
    names,
    domains: Object.values(variables).map(domainFrom),
    constraints: constraints.map((c) =>
      typeof c === 'string'
        ? { type: 'expression', term: term(c) }
        : { except: [], ...c, vars: c.vars.map(term), count: c.count && term(c.count) },
    ),
    objective: objective && { sense, term: term(objective) },
  };
}

const solutionsOf = (problem) =>
  product(problem.domains.map(membersOf)).filter((values) => !violation(problem, values));
const valueOf = ({ objective }, values) => (objective ? evaluate(objective.term, values) : 0);
const optimum = (problem, solutions) =>
  Math.min(
    ...new Set<number>(solutions.map((s) => valueOf(problem, s) * (problem.objective?.sense === 'maximize' ? -1 : 1))),
  );
const presolved = (problem) => stepsFrom(problem).at(-1)?.problem ?? problem;
const noted = (words) => (problem) => stepsFrom(problem).some(({ note }) => note?.includes(words));

/** The generator must both trigger the rule and miss it. */
function agreesWithBruteForce(generate, applies) {
  const outcomes = new Set();
  for (let round = 0; round < rounds(80, 400); round++) {
    const problem = generate();
    const steps = stepsFrom(problem).reverse();
    const after = steps[0]?.problem ?? problem;
    const solutions = solutionsOf(after);
    const shown = JSON.stringify(problem);
    expect(optimum(after, solutions), shown).toBe(optimum(problem, solutionsOf(problem)));
    const wrong = solutions.find((solution) => {
      const values = Float64Array.from(solution);
      for (const step of steps) step.undo?.(values);
      return violation(problem, values) || valueOf(problem, values) !== valueOf(after, solution);
    });
    expect(wrong, shown).toBeUndefined();
    outcomes.add(applies(problem));
  }
  expect(outcomes).toEqual(new Set([true, false]));
}

describe('presolve keeps the optimum, and restores every solution, when it', () => {
  it('substitutes totals', () => {
    agreesWithBruteForce(() => {
      const whole = interval(between(-8, 1), between(2, 9));
      const parts = [`mul(${between(-2, 3)},a)`, pick(['b', 'mul(2,eq(b,1))', 'mul(a,b)', 'div(a,b)'])];
      const other = pick([
        'le(add(t,a),5)',
        'ge(add(t,b),2)',
        'ne(t,a)',
        'eq(s,add(t,b))',
        'le(add(t,1),s)',
        'ne(a,b)',
      ]);
      return problemOf(
        { a: some([0, 1, 2]), b: some([0, 1, 2]), t: rarely() ? some(whole) : whole, s: interval(-2, between(0, 6)) },
        [`${pick(['eq', 'eq', 'le', 'lt', 'ge'])}(${sum(parts)},${pick(['t', 't', 'add(t,1)', 'mul(2,t)'])})`, other],
        pick(['t', 't', 'sub(mul(2,t),a)', 'sub(b,t)', 'add(s,t)', undefined]),
        pick(['minimize', 'minimize', 'maximize']),
      );
    }, noted('substituted'));
  });

  it('turns functions into lookups', () => {
    agreesWithBruteForce(() => {
      const tuples = some([0, 1, 2, 3]).map((x) => [x, pick([2, 5, 7, 9]), between(0, 2)]);
      if (rarely()) tuples.push([pick([0, 1, '*']), 5, 1]);
      const width = between(2, 3);
      const table = { type: 'table', vars: ['x', 'p', 'q'].slice(0, width), allowed: !rarely() };
      const problem = problemOf(
        { x: some([0, 1, 2, 3]), y: [0, 1, 2], p: some([2, 5, 7, 9]), q: [0, 1, 2] },
        [
          pick([
            { ...table, tuples: tuples.map((tuple) => tuple.slice(0, width)) },
            pick(['eq(p,div(7,x))', 'eq(min(x,2,5,7),p)']),
          ]),
          pick(['ne(x,y)', 'le(add(p,q),add(y,6))', 'ge(mul(p,y),5)', 'ne(q,y)', 'eq(q,mod(y,x))']),
        ],
        pick(['add(p,q)', 'sub(y,p)', 'mul(p,q)']),
      );
      const [{ term }] = problem.constraints;
      if (term?.args[0].op === 'min') term.args[0].op = 'element';
      return problem;
    }, noted('substituted'));
  });

  it('turns a count into nvalues', () => {
    agreesWithBruteForce(() => {
      const type = pick(['nvalue', 'atMostNValue', 'atMostNValue', 'atLeastNValue']);
      const counts = interval(between(0, 2), between(2, 4));
      return problemOf(
        { a: some([0, 1, 2]), b: some([0, 1, 2]), c: some([1, 2, 3]), N: rarely() ? some(counts) : counts },
        [
          { type, vars: ['a', 'b', 'c'], count: 'N', except: pick([[], [], [1]]) },
          pick(['ne(a,b)', 'le(add(N,a),3)', 'ge(add(N,a),3)', 'eq(add(N,a),add(b,c))']),
        ],
        pick(['add(mul(5,N),a,neg(c))', 'add(mul(2,N),b)', 'sub(a,N)', 'N', undefined]),
      );
    }, noted('substituted'));
  });

  const choices = (value) => (rarely() ? some(['a', 'b', 'c']) : ['a', 'b', 'c']).map((x) => `eq(${x},${value})`);
  const items = () => ({ a: some([1, 2, 3]), b: some([1, 2, 3]), c: some([1, 2]) });

  it('gathers fees', () => {
    agreesWithBruteForce(() => {
      const used = (v) =>
        pick([
          `or(${choices(v)})`,
          `max(${choices(v)})`,
          `${pick(['gt', 'ne', 'ge'])}(${sum(choices(v))},${pick([0, 0, 1])})`,
        ]);
      const fees = () => sum([...[1, 2, pick([2, 3])].map((v) => `mul(${between(-1, 6)},${used(v)})`), pick(['a', 3])]);
      const limit = pick(['ne(a,b)', `${pick(['le', 'lt', 'ge', 'eq'])}(${fees()},${between(4, 12)})`]);
      return problemOf(items(), [limit], fees(), rarely() ? 'maximize' : 'minimize');
    }, noted('fees'));
  });

  it('reads flags as fees', () => {
    agreesWithBruteForce(() => {
      const links = (v, u) =>
        pick([
          choices(v).map((choice) => pick([`imp(${choice},${u})`, `imp(${choice},eq(${u},1))`, `le(${choice},${u})`])),
          choices(v).map((choice) => `or(${choice.replace('eq', 'ne')},${u})`),
          [`le(${sum(choices(v).map((choice) => `mul(${between(-1, 4)},${choice})`))},mul(${between(1, 6)},${u}))`],
          [`iff(${u},or(${choices(v)}))`],
        ]);
      return problemOf(
        { ...items(), u: [0, 1], w: rarely() ? [0, 1, 2] : [0, 1] },
        [
          ...links(1, 'u'),
          ...links(2, 'w'),
          pick(['ne(a,b)', 'ne(a,c)', 'le(add(u,w),1)', 'ge(add(u,w),2)', 'le(u,w)']),
        ],
        `add(mul(${between(-1, 5)},u),mul(${between(1, 5)},w),a)`,
      );
    }, noted('fees'));
  });

  it('reads 0/1 rows as a cover', () => {
    const columns = ['a', 'b', 'c', 'd'];
    agreesWithBruteForce(() => {
      const weighted = (least) => sum(some(columns).map((x) => `mul(${between(least, 4)},${x})`));
      const row = () =>
        pick([
          `or(${some(columns).map((x) => pick([x, x, `eq(${x},${rarely() ? 0 : 1})`]))})`,
          `${pick(['ge', 'ge', 'gt'])}(${sum(some(columns))},${between(0, 2)})`,
          `${pick(['ge', 'le', 'le', 'eq'])}(${weighted(1)},${between(1, 5)})`,
        ]);
      const variables = Object.fromEntries(columns.map((x) => [x, random.below(10) ? [0, 1] : some([0, 1, 2])]));
      return problemOf(variables, [row(), row(), row()], rarely() ? undefined : weighted(rarely() ? -1 : 0));
    }, noted('covering'));
  });

  it('narrows domains', () => {
    agreesWithBruteForce(
      () => {
        const name = () => pick(['a', 'b', 'c']);
        const condition = () =>
          pick([
            `${pick(['le', 'lt', 'ge', 'eq'])}(add(mul(${between(-2, 2)},${name()}),${between(-1, 2)}),${name()})`,
            `le(add(${name()},${between(0, 2)}),${name()})`,
            pick([`ne(${name()},2)`, `ge(div(4,${name()}),2)`, `not(in(${name()},set(1,3)))`]),
            { type: 'table', vars: [name()], tuples: some([[0], [1], [3]]), allowed: rarely() },
            {
              type: 'table',
              vars: ['a', 'b'],
              tuples: [...some([0, 1]), 2, 3, 4].map((v) => [v, v]),
              allowed: rarely(),
            },
          ]);
        const variables = { a: some(interval(0, 4)), b: some(interval(0, 4)), c: some(interval(0, 4)) };
        const counted = { type: 'atMostNValue', vars: ['a', 'b', 'c'], count: '3' };
        return problemOf(
          variables,
          [condition(), condition(), condition(), counted],
          pick(['a', 'sub(b,c)', 'neg(b)']),
        );
      },
      (problem) => presolved(problem).constraints.length < problem.constraints.length,
    );
  });
});

describe('presolve', () => {
  it('follows a chain of lags, whatever its order', () => {
    const jobs = interval(0, 29);
    const variables = Object.fromEntries(jobs.map((j) => [`j${j}`, interval(0, 59)]));
    const lags = jobs.slice(1).map((j) => `le(add(j${j - 1},2),j${j})`);
    const { domains } = presolved(
      problemOf(variables, [...lags, { type: 'allDifferent', vars: Object.keys(variables) }]),
    );
    expect(domains.map(membersOf)).toEqual(jobs.map((j) => [2 * j, 2 * j + 1]));
  });

  it('keeps equal domains shared', () => {
    const slots = interval(1, 4);
    const { domains, constraints } = presolved(problemOf({ a: slots, b: slots }, ['ne(a,2)', 'ne(b,2)', 'ne(a,b)']));
    expect(membersOf(domains[0])).toEqual([1, 3, 4]);
    expect(domains[1]).toBe(domains[0]);
    expect(constraints).toHaveLength(1);
  });

  it('leaves a total whose sum would pass the limit for integers', () => {
    const variables = { a: [0, 1, 10 ** 14], b: [0, 1], t: [0, 1, 2] };
    const problem = problemOf(variables, ['eq(t,add(a,b))', 'ne(a,b)'], 'mul(1000,t)');
    expect(presolved(problem).objective).toBe(problem.objective);
  });
});
