/**
 * A worker thread inside a child process, whose side is `relay.ts`. V8 aborts the whole process when a thread overruns its
 * heap by one large allocation, and a thread inside a long native call cannot be ended. Here neither touches the caller.
 */
import { readFileSync } from 'node:fs';
import { NValueError, outOfHeap } from '../../base/errors.js';
import type { Order, WorkerMessage } from '../../jobs/protocol.js';
import type { Processes, Thread, ThreadListener } from '../platform.js';
import { installedWorker } from './assets.js';

/** The one message besides the order. */
export interface Wake {
  wake: [slot: number, change: number];
}

/** The number under which the child has the job's file open. */
export const CHILD_FILE = 4;

const MEMORY_FLAG = /^--(max[-_](old[-_]space|semi[-_]space|heap)[-_]size(-percentage)?=|disable-wasm-trap-handler$)/;
const NO_RESERVATIONS = '--disable-wasm-trap-handler';

/** Worked out once. */
let known: { processes?: Processes } | undefined;

/** A user's bundle has no script to start, and the programs of Deno and Electron cannot be started as Node's is. */
export function processes(): Processes | undefined {
  if (known) return known.processes;
  known = canSpawn() && installedWorker() ? { processes: { always: alwaysApart(), start } } : {};
  return known.processes;
}

function canSpawn(): boolean {
  return !process.versions.deno && !process.versions.electron;
}

/** Whether every job of an installed package needs a process. Bun crashes when a busy thread is terminated. */
export function alwaysApart(): boolean {
  return canSpawn() && (process.versions.bun !== undefined || lacksAddresses());
}

/** Whether `ulimit -v` is in force on a Node that reserves 10 GB of addresses for each WebAssembly memory. */
function lacksAddresses(): boolean {
  try {
    return (
      process.platform === 'linux' &&
      !process.versions.bun &&
      /^Max address space +\d/m.test(readFileSync('/proc/self/limits', 'latin1')) &&
      ![...process.execArgv, process.env.NODE_OPTIONS].join(' ').includes(NO_RESERVATIONS)
    );
  } catch {
    return false;
  }
}

function start(file?: number): Thread {
  const { spawn } = process.getBuiltinModule('node:child_process');
  const flags = [
    ...process.execArgv.filter((flag) => MEMORY_FLAG.test(flag)),
    ...(lacksAddresses() ? [NO_RESERVATIONS] : []),
  ];
  const child = spawn(process.execPath, [...flags, installedWorker()!], {
    stdio: ['ignore', 'ignore', 'ignore', 'ipc', file ?? 'ignore'],
    serialization: 'advanced',
    windowsHide: true,
  });
  let listener: ThreadListener | undefined;
  child.on('message', (message) => listener?.onMessage(message as WorkerMessage));
  child.on('error', ({ message }) => listener?.onError(new NValueError('limit', `cannot start a process: ${message}`)));
  child.on('exit', (status, signal) => listener?.onError(failureOf(status, signal)));
  // A message is lost only if the child has died, and its exit says why.
  const send = (message: Order | Wake): void => void (child.connected && child.send(message, () => {}));
  return {
    post: (message) => send({ ...message, control: undefined }),
    wake: (slot, change) => send({ wake: [slot, change] }),
    listen: (given) => void (listener = given),
    terminate: () => void child.kill('SIGKILL'),
  };
}

function failureOf(status: number | null, signal: string | null): NValueError {
  if (signal === 'SIGKILL')
    return new NValueError('limit', 'the work was killed, as the system does when memory runs out');
  // These are how V8 aborts; 134 is on Windows.
  if (status === 134 || ['SIGABRT', 'SIGTRAP', 'SIGILL'].includes(signal!)) return outOfHeap();
  return new NValueError('internal', `the work's process ended with ${signal ?? `exit status ${status}`}`);
}
