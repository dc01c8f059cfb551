// Real threads racing on one board.
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { buildSync } from 'esbuild';
import { expect, it } from 'vitest';
import { Board } from '../../../src/auto/schedule/board.js';
import { interval } from '../../support/brute.js';

const [THREADS, STEPS, SIZE] = [3, 30_000, 200];

// Every solution is filled with its own cost, so one that is torn shows.
const RACER = `
  import { parentPort, workerData } from 'node:worker_threads';
  import { Board } from './board.js';
  const { data, start, index } = workerData;
  const board = new Board(data);
  const [parts, subtrees] = [[board.part(0), board.part(1)], board.subtrees(0, 1)];
  const claimed = [];
  let torn = 0;
  Atomics.add(start, 0, 1);
  while (Atomics.load(start, 0) < ${THREADS});
  for (let step = 0; step < ${STEPS}; step++) {
    const part = parts[(step + index) % 2];
    const cost = part.upper() - 1;
    part.offer(cost, new Float64Array(${SIZE}).fill(cost));
    part.raise(part.lower() + 1);
    const best = part.incumbent();
    torn += Number(best.some((value) => value !== best[0]));
    claimed.push(subtrees.claim());
    board.addToTally([1]);
  }
  parentPort.postMessage({ claimed, torn });`;

it('loses no update, tears no solution and gives no subtree twice', async () => {
  const stdin = { contents: RACER, resolveDir: join(import.meta.dirname, '../../../src/auto/schedule') };
  const [{ text }] = buildSync({ stdin, bundle: true, platform: 'node', write: false }).outputFiles;
  const opening = { size: SIZE, lower: 0, best: { cost: 1e9, values: new Float64Array(SIZE).fill(1e9) } };
  const board = Board.create([opening, opening]);
  const start = new Int32Array(new SharedArrayBuffer(4));
  const race = (index) =>
    new Promise((done, fail) =>
      new Worker(text, { eval: true, workerData: { data: board.data, start, index } })
        .on('message', done)
        .on('error', fail),
    );
  const results = await Promise.all(interval(1, THREADS).map(race));

  expect(results.map(({ torn }) => torn)).toEqual(results.map(() => 0));
  expect(new Set(results.flatMap(({ claimed }) => claimed)).size).toBe(THREADS * STEPS);
  expect(board.tally[0]).toBe(THREADS * STEPS);
  const [first, second] = [board.part(0), board.part(1)];
  expect(board.totals()).toEqual({ lower: first.lower() + second.lower(), upper: first.upper() + second.upper() });
  expect([first.incumbent()[0], second.incumbent()[0]]).toEqual([first.upper(), second.upper()]);
});
