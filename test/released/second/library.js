import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { check, count, encode, propagate, solve } from 'nvalue-sat';
import * as layer from 'nvalue-sat/encodings';

const { deepEqual, equal, ok } = assert;
const require = createRequire(import.meta.url);
const PROPAGATORS = ['propagator-bc', 'propagator-rc', 'lazy-pyramid'];

for (const options of [
  ...['auto', 'occs', 'occs-gcc', 'pyramid', 'pyramid-bc', 'pyramid-rc', 'ladder'].map((encoding) => ({ encoding })),
  ...PROPAGATORS.map((encoding) => ({ encoding, solver: 'lab' })),
  ...['minisat', 'highs'].map((solver) => ({ solver })),
]) {
  const how = JSON.stringify(options);
  // Both parts do not fit on Globex's lorry. The other three choices cost 6.74, 9.15 and 14.09.
  const priced = await solve('priced.json', options);
  deepEqual([priced.status, priced.objective, priced.bound], ['OPTIMUM', 6.74, 6.74], how);
  deepEqual(priced.used, ['Acme', 'Initech'], how);
  // Only the value 2 can be taken twice, and none thrice. Of the six ways, a = 1 costs -0.5 + 2 + 2, and the next 4.
  const ranked = await solve('ranked.json', options);
  deepEqual([ranked.status, ranked.objective, ranked.objectives], ['OPTIMUM', 2, [2, 3.5]], how);
  deepEqual({ ...ranked.assignment }, { a: 1, b: 2, c: 2, k: 0 }, how);
  // Only the values 1 and 2 weigh exactly 0.3 together.
  const budget = await solve('budget.json', options);
  deepEqual([budget.objective, { ...budget.assignment }], [2.5, { x: 2, y: 1, total: 5 }], how);
}
equal((await count('priced.json', { atMost: 9.15 })).count, 2);
equal((await count('priced.json', { atLeast: 9.16 })).count, 1);
equal((await count('ranked.json', { atMost: 2 })).count, 6);
const optimal = await count('ranked.json');
deepEqual([optimal.count, optimal.objectives], [1, [2, 3.5]]);
deepEqual((await check('ranked.json', { a: 3, b: 2, c: 2, k: 1 })).objectives, [2, 4.25]);
equal((await check('priced.json', { bolt: 'Globex', nut: 'Globex' })).valid, false);

const held = new Proxy(JSON.parse(readFileSync('priced.json', 'utf8')), {});
equal((await require('nvalue-sat').solve(held)).objective, 6.74);
equal(typeof require('nvalue-sat/encodings').Cnf, 'function');
ok(layer.ENCODING_NAMES.includes('occs-gcc'));

const clash = await solve('clash.json', { explain: true });
deepEqual([clash.status, clash.conflict, clash.conflictMinimal], ['UNSATISFIABLE', [1], true]);
ok(clash.explanation.some((line) => line.includes('rooms')));

const { proof } = await solve('queens:5', { encoding: 'ladder', proof: 'q.drup' });
deepEqual([proof.file, proof.options.atMost, typeof proof.command], ['q.drup', 2, 'string']);
await encode('queens:5', { ...proof.options, output: 'q.cnf' });
equal((await check('q.cnf', 'q.drup')).valid, true);

// The paper's running example.
const { cells } = await propagate('running-example.json', { encoding: 'pyramid-bc', cells: true });
deepEqual({ ...cells['M[1..5]'] }, { min: 2, max: 2 });
for (const { domains } of await propagate('running-example.json', { encoding: PROPAGATORS })) {
  deepEqual([domains.N, domains.x5], [[2], [4]]);
}

// The last row of the cover needs column 3, which covers the others too.
for (const [file, inputFormat, objective] of [
  ['cover.scp', 'scp', 4],
  ['cover.scp.bz2', 'scp', 4],
  ['triangle.col.b', 'col', 3],
  ['lookup.fzn', 'fzn', 4],
]) {
  equal((await solve(file)).objective, objective, file);
  equal((await solve(readFileSync(file), { inputFormat })).objective, objective, file);
}
equal((await solve('golomb:5')).objective, 11);
