import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { columns, count, NValueError, solve } from 'nvalue-sat';

const { deepEqual, equal } = assert;
const long = { item: 'product', option: 'shop' };
const priced = { ...long, cost: 'price' };
const limited = { ...long, capacity: 'limit', size: 'demand' };

for (const [file, options, objective] of [
  ['offers.csv', long, 1], // Hyper has everything
  ['offers.csv', priced, 8.4], // 5.20 + 2.10 + 1.10
  ['offers.csv', { ...long, weight: 'delivery' }, 4.5], // Roast and 007
  ['offers.csv', { ...priced, weight: 'delivery' }, 13.4], // 5.20 + 2.10 + 1.60 + 4.50; Hyper alone is 14.49
  ['offers.csv', { ...priced, maxOptions: 1 }, 9.5], // 5.95 + 2.45 + 1.10
  ['offers.csv', { ...priced, maxOptions: 2 }, 8.75], // 5.20 + 2.45 + 1.10
  ['offers.csv', { ...long, capacity: 1 }, 3],
  ['offers.csv', { ...long, capacity: '2' }, 2],
  ['offers.csv', { ...long, capacity: 'limit' }, 1], // three items, and Hyper takes 3
  ['offers.csv', limited, 2], // their sizes add up to 5
  ['offers.csv', { ...priced, maxOptions: 2, apart: 'demand' }, 8.75], // coffee apart from milk
  ['wide.csv', { item: 'product', wide: true, weight: 'delivery', capacity: 'limit', size: 'demand' }, 13.4],
  ['marks.tsv', { item: 'skill', wide: true }, 2], // Ada and Cy
  ['bits.csv', { item: 'skill', wide: true }, 2],
  ['pairs.csv', { item: 'exam', apart: 'student' }, 3], // a triangle
  ['services.csv', { item: 'service', size: 'memory', capacity: 64 }, 2], // 40 + 24, and 30 + 33
  ['services.csv', { item: 'service', size: 'memory', capacity: 64, apart: 'team' }, 3],
  ['utf-16.csv', priced, 1222.5], // 1234.50 - 12
  ['windows-1252.csv', priced, 1222.5],
  ['numbers.csv', priced, 3434.75], // 1200 + 1000.25 + 1234.50
  ['marked.csv', { ...priced, decimalMark: 'point' }, 1234],
  ['marked.csv', { ...priced, decimalMark: 'comma' }, 1.234],
]) {
  const result = await solve(file, { ...options, onWarning() {} });
  deepEqual([result.status, result.objective], ['OPTIMUM', objective], `${file} ${JSON.stringify(options)}`);
}

const bytes = readFileSync('offers.csv');
const { assignment } = await solve(bytes, { ...priced, inputFormat: 'csv' });
deepEqual({ ...assignment }, { coffee: 'Roast', tea: '007', milk: 'Hyper' });
equal((await solve('windows-1252.csv', { ...priced, onWarning() {} })).assignment.desk, 'Möbel');
// Of eight choices, two put coffee and milk on Hyper, and two use three shops.
equal((await count('offers.csv', limited)).count, 4);
await assert.rejects(solve('marked.csv', priced), NValueError);

const given = (layout) => Object.fromEntries(Object.entries(layout).filter(([, value]) => value !== undefined));
for (const file of ['plain.csv', readFileSync('plain.csv')]) {
  const { headers, layout } = await columns(file, { timeout: 100 });
  deepEqual([headers, given(layout)], [['product', 'shop', 'price', 'delivery'], { ...priced, weight: 'delivery' }]);
}
const { headers, layout } = await columns('priced.json');
deepEqual([headers, given(layout)], [[], {}]);
