// Export speed and load speed, each against a peer in the same run.
import { join } from 'node:path';
import { alternate, machine, median, NVALUE, printTable, requirePrograms, scratchDirectory } from './measure.js';

requirePrograms({ cadical: 'cadical', time: 'time' });
const file = join(scratchDirectory(), 'queens.cnf');
const nativeRead = ['cadical', '-q', '-c', '0', file];
const problem = (size) => [`queens:${size}`, '--at-most', '7', '--encoding', 'pyramid-rc', '--json'];
console.log(machine());

const rows = [];
let readSeconds;
for (const size of [11, 13, 17]) {
  const [ours, read] = alternate([[...NVALUE, 'encode', ...problem(size), '-o', file], nativeRead], size > 13 ? 1 : 3);
  const { clauses } = JSON.parse(ours.outputs[0]);
  if (size === 13) readSeconds = read.seconds;
  rows.push([
    size,
    clauses.toLocaleString('en'),
    ours.seconds.toFixed(2),
    ((1e9 * ours.seconds) / clauses).toFixed(0),
    read.seconds.toFixed(2),
    (ours.seconds / read.seconds).toFixed(2),
    ours.megabytes.toFixed(0),
    read.megabytes.toFixed(0),
  ]);
}
printTable(['queens', 'clauses', 'encode, s', 'ns a clause', 'native read, s', 'ratio', 'peak MB', 'native MB'], rows);

const [load] = alternate([[...NVALUE, 'solve', ...problem(13), '--timeout', String(2 * readSeconds)]], 3);
const loadSeconds = median(load.outputs.map((output) => JSON.parse(output).stats.encodeMs)) / 1000;
printTable(
  ['measure', 'ours, s', 'peer', 'peer, s', 'result'],
  [
    [
      'count, encode and load queens 13 into WASM',
      loadSeconds.toFixed(2),
      'native read',
      readSeconds.toFixed(2),
      `ratio ${(loadSeconds / readSeconds).toFixed(2)}`,
    ],
  ],
);
