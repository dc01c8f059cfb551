import { Worker } from 'node:worker_threads';
import { NValueError, outOfHeap } from '../../base/errors.js';
import type { Thread, ThreadListener } from '../platform.js';
import { assetText, type Carried, findAssets, installedWorker } from './assets.js';

export interface ThreadData {
  /** A job to load ahead of its order. */
  job?: string;
  carried?: Carried;
}

export function startThread(): Thread | Promise<Thread> {
  const path = installedWorker();
  if (path) return threadOf(newWorker(path, {}));
  return findAssets().then((carried) => threadOf(newWorker(assetText('#nvalue-worker'), { carried })));
}

/** `script` is a path, or with `carried` the code itself. */
export function newWorker(script: string, workerData: ThreadData): Worker {
  return new Worker(script, {
    eval: workerData.carried !== undefined,
    workerData,
    // Flags such as --input-type describe the caller's entry point, and would break ours.
    execArgv: [],
    resourceLimits: { stackSizeMb: 32 },
  });
}

export function threadOf(worker: Worker): Thread {
  let listener: ThreadListener | undefined;
  worker.on('message', (message) => listener?.onMessage(message));
  worker.on('error', (error) => listener?.onError(failureOf(error)));
  return {
    post: (message) => worker.postMessage(message),
    listen: (given) => void (listener = given),
    keepAlive: (on) => (on ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  };
}

function failureOf({ code, message }: Error & { code?: string }): NValueError {
  return code === 'ERR_WORKER_OUT_OF_MEMORY' ? outOfHeap() : new NValueError('internal', message);
}
