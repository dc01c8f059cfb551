// Writes the code caches of the command and its worker (see src/hosts/node/code-cache.ts). V8 compiles a function when
// it is first called, so both run some small inputs first. The build starts this, and discards what it prints.
import { once } from 'node:events';
import { renameSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { isMainThread, MessageChannel, Worker, workerData } from 'node:worker_threads';
import caching from '../dist/code-cache.cjs';

const INPUTS = [
  'examples/running-example.json',
  'examples/exams.col',
  'examples/groceries.csv --item product --option shop --cost price --weight delivery',
  'queens:3',
];

/** Gives the bundle's exports, and the function that writes its cache. */
function record(name) {
  const bundle = resolve('dist', name);
  const { exports, cache } = caching.recordBundle(bundle);
  const draft = `${bundle}.${process.pid}`;
  const store = () => {
    writeFileSync(draft, cache());
    renameSync(draft, caching.cachePath(bundle));
  };
  return { exports, store };
}

if (isMainThread) {
  const { port1, port2 } = new MessageChannel();
  const worker = new Worker(import.meta.filename, { workerData: { port: port2 }, transferList: [port2] });
  const { exports, store } = record('program.cjs');
  const { exit } = process;
  process.exit = () => {};
  // The pool keeps the worker from one run to the next.
  for (const [i, input] of INPUTS.entries())
    await exports.runProgram(['solve', ...input.split(' '), '--timeout=10'], i === 0 ? worker : undefined);
  store();
  port1.postMessage('store');
  await Promise.race([once(port1, 'message'), once(port1, 'close')]);
  exit();
} else {
  const { store } = record('worker.cjs');
  workerData.port.on('message', () => workerData.port.postMessage(store()));
}
