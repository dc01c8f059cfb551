/** The entry of a worker thread, and of a child process that holds one. */
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { useRuntime } from '../../base/runtime.js';
import { draftOf, type Order, OUTCOME_FILE } from '../../jobs/protocol.js';
import { server } from '../../jobs/serve.js';
import { type JobName, JOBS } from '../../jobs/table.js';
import { useCarried } from './assets.js';
import { heapBytes } from './heap.js';
import { relay } from './relay.js';
import { nodeRuntime } from './runtime.js';
import type { ThreadData } from './thread.js';

function work(port: MessagePort, { job = '', carried }: ThreadData): void {
  // Code that is run from memory has no path, and CaDiCaL's loader wants one.
  if (carried) Object.assign(globalThis, { __filename: process.execPath });
  useCarried(carried);
  useRuntime(nodeRuntime);

  const serve = server({
    post: (message, transfer) => port.postMessage(message, transfer),
    outcomeIn: (workspace) => JSON.parse(readFileSync(join(workspace, OUTCOME_FILE), 'utf8')),
    heapBytes,
    bytesInUse() {
      const { external, heapTotal } = process.memoryUsage();
      return external + heapTotal;
    },
  });
  port.on('message', async (order: Order) => {
    // Deno's threads do not share their open files.
    const draft = process.versions.deno ? draftOf(order.request) : undefined;
    if (draft) draft.file = openSync(draft.path, 'a');
    await serve(order);
    if (draft) closeSync(draft.file);
  });

  // Loading is done while the main thread is still reading the command line. A failure shows when the job runs.
  if (Object.hasOwn(JOBS, job)) JOBS[job as JobName]().catch(() => {});
}

if (parentPort) work(parentPort, workerData as ThreadData);
else relay(process.argv[1]);
