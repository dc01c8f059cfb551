import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { check, count, decode, experiment, report } from 'nvalue-sat';

const { deepEqual, equal, ok } = assert;
const table = { item: 'product', option: 'shop', cost: 'price', weight: 'delivery' };

// Each optimum is the only one; library.js and tables.js say why.
const OPTIMA = {
  priced: ['priced.json', {}, { bolt: 'Acme', nut: 'Initech' }, 6.74],
  ranked: ['ranked.json', {}, { a: 1, b: 2, c: 2, k: 0 }, 2],
  budget: ['budget.json', {}, { x: 2, y: 1, total: 5 }, 2.5],
  offers: ['offers.csv', table, { coffee: 'Roast', tea: '007', milk: '007' }, 13.4],
};
const answers = [
  ...['priced', 'budget', 'offers'].map((name) => [name, 'cnf', 'answer']),
  ...['priced', 'ranked', 'offers'].flatMap((name) => [
    [name, 'wcnf', 'clasp'],
    [name, 'lp', 'glpsol'],
    [name, 'lp', 'cbc'],
  ]),
];
for (const [name, format, solver] of answers) {
  const [model, options, best, objective] = OPTIMA[name];
  const { status, assignment } = await decode(`${name}.${format}`, `${name}.${solver}`);
  deepEqual([status, { ...assignment }], ['SATISFIABLE', best], `${name}.${solver}`);
  equal((await check(model, assignment, options)).objective, objective, name);
}
deepEqual((await decode('gcc.cnf', 'gcc.answer')).used, [2, 4]);
deepEqual((await check('ranked.json', 'ranked.result.json')).objectives, [2, 3.5]);
equal((await check('offers.csv', 'offers.result.json', table)).objective, 13.4);
for (const proof of ['optimum.drup', 'optimum.drat']) equal((await check('optimum.cnf', proof)).valid, true, proof);

// Constraints that are decomposed may be given other clauses, but never other solutions.
const tuples = ([size, ...rest]) =>
  size ? tuples(rest).flatMap((tail) => Array.from({ length: size }, (_, value) => [value, ...tail])) : [[]];
const LENGTHS = [2, 2, 1];
const load = (starts, heights, time) =>
  starts.reduce((sum, start, i) => sum + (start <= time && time < start + LENGTHS[i] ? heights[i] : 0), 0);
const fits = (heights, most) => (starts) => [0, 1, 2, 3, 4].every((time) => load(starts, heights, time) <= most);
const X = ['x[0]', 'x[1]', 'x[2]'];
for (const [model, names, sizes, holds, bound = {}] of [
  ['element.xml', [...X, 'i', 'v'], [3, 3, 3, 4, 3], ([a, b, c, i, v]) => v >= 1 && [a, b, c][i] === v],
  ['cumulative.xml', X, [4, 4, 4], fits([2, 1, 2], 3)],
  ['no-overlap.xml', X, [4, 4, 4], fits([1, 1, 1], 1)],
  [
    'lookup.fzn',
    ['i', 'v', 'y'],
    [4, 10, 4],
    ([i, v, y]) => [4, 7, 2][i - 1] === v && y >= 1 && v + 2 * y <= 8,
    { atLeast: 0 },
  ],
]) {
  const stem = model.split('.')[0];
  const { assignment } = await decode(`${stem}.cnf`, `${stem}.answer`);
  ok(holds(names.map((name) => assignment[name])), model);
  equal((await check(model, assignment, bound)).valid, true, model);
  const solutions = tuples(sizes).filter(holds).length;
  equal((await count(model, bound)).count, solutions, model);
  equal((await count(`${stem}.cnf`)).count, solutions, `${stem}.cnf`);
}

const stored = readFileSync('results.jsonl', 'utf8');
const { rows, complete } = await experiment('grid.json', { output: 'results.jsonl' });
equal(readFileSync('results.jsonl', 'utf8'), stored, 'a finished grid is not run again');
deepEqual([complete, rows.length], [true, 24]);
for (const { instance, settings, outcome, objective } of rows) {
  const runs = settings.solver === 'lab' || settings.encoding === 'occs-gcc';
  const best = { 'queens:4': 2, 'priced.json': 6.74, 'golomb:4': 6 }[instance];
  deepEqual([outcome, objective], runs ? ['solved', best] : ['refused', undefined]);
}
const csv = readFileSync((await report('results.jsonl')).csv, 'utf8');
for (const word of ['occs-gcc', 'propagator-bc', 'propagator-rc', 'lazy-pyramid', '6.74']) ok(csv.includes(word), word);
