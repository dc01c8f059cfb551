/** A job's view of the main thread. */
import { watchRoom } from '../base/room.js';
import type { ProcessOutcome } from '../base/solver.js';
import { type JobEvent, type Order, SLOT, type WorkerMessage } from './protocol.js';

/** A stream runs no further ahead of its reader than this, so memory stays bounded. */
const MOST_UNREAD = 16;

export interface Host {
  workspace?: string;
  report(event: JobEvent): void;
  /** Sends a piece of output, and waits while the reader lags. */
  stream(data: unknown, transfer?: ArrayBuffer[]): void;
  stopped(): boolean;
  runProcess(argv: readonly string[], outputFile: string): ProcessOutcome;
}

/** A worker's end of its channel to the main thread. */
export interface Port {
  post(message: WorkerMessage, transfer?: ArrayBuffer[]): void;
  /** The memory that this thread holds. */
  bytesInUse(): number;
  /** The most that its heap may hold. Only a host with processes needs it. */
  heapBytes?: () => number;
  /** How the workspace's last process ended. Only a host with processes needs it. */
  outcomeIn?(workspace: string): ProcessOutcome;
}

/** A job that has reported anything else has gone too far to start afresh. */
const REPEATABLE: readonly JobEvent['type'][] = ['phase', 'warning', 'note', 'outline', 'ledger'];

export function hostOf(port: Port, { control, workspace, movable }: Order): Host {
  watchRoom(movable ? port.heapBytes : undefined);
  const post = (message: WorkerMessage, transfer?: ArrayBuffer[]): void => {
    if (!REPEATABLE.some((type) => type === message.type)) watchRoom(undefined);
    port.post(message, transfer);
  };
  const stopped = (): boolean => control !== undefined && Atomics.load(control, SLOT.stop) !== 0;
  return {
    workspace,
    report: post,
    stopped,
    stream(data: unknown, transfer?: ArrayBuffer[]): void {
      const unread = control ? Atomics.add(control, SLOT.unread, 1) + 1 : 0;
      post({ type: 'stream', data }, transfer);
      if (unread >= MOST_UNREAD) Atomics.wait(control!, SLOT.unread, unread);
    },
    // The main thread owns the process, so that it dies even if this thread is terminated.
    runProcess(argv: readonly string[], outputFile: string): ProcessOutcome {
      Atomics.store(control!, SLOT.processDone, 0);
      post({ type: 'run', argv, outputFile });
      Atomics.wait(control!, SLOT.processDone, 0);
      return stopped() ? {} : port.outcomeIn!(workspace!);
    },
  };
}
