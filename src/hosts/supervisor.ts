/** Runs a job on a worker thread, so that this one stays free to stop it and to keep what it has found. */
import { NValueError } from '../base/errors.js';
import { platform, type ProcessPlace, systemFor, type Thread } from './platform.js';
import { discardThread, releaseThread, takeThread } from './pool.js';
import {
  draftOf,
  type JobEvent,
  newControl,
  type Order,
  SLOT,
  wake as wakeSlot,
  type WorkerMessage,
} from '../jobs/protocol.js';
import { type Admission, Queue, Ticket, type Turn } from '../jobs/queue.js';
import type { JobName, RequestOf, ValueOf } from '../jobs/table.js';

/** A stopped job gets this long to hand in its statistics before its thread is terminated. */
const GRACE_MS = 300;

const OUTGROWN = Symbol('outgrown');

let queue: Queue | undefined;

export interface Supervision {
  stop: AbortSignal;
  /** Events come in order. A returned promise holds back the job's stream; a throw ends the job. */
  onEvent?: (event: JobEvent) => void | Promise<void>;
  /** Whether the job runs an external solver. */
  external?: boolean;
  /** `once` by default, which is safe for any job. */
  admission?: Admission;
  /** Changes to the request, for when it has so many cores to itself. */
  within?: (cores: number) => { threads: number };
}

/** Resolves to undefined if the job was stopped before it had a value. */
export async function runJob<Name extends JobName>(
  job: Name,
  request: RequestOf<Name>,
  supervision: Supervision,
): Promise<ValueOf<Name> | undefined> {
  const { stop, external, admission = 'once', within } = supervision;
  const { cores, sharedMemory } = platform();
  const system = external ? systemFor('--solver-command', 'a process') : undefined;
  queue ??= new Queue(cores);
  const ticket = new Ticket(admission);
  // A further thread shares its board with the first, so it stays in that one's process.
  const processes = admission === 'second' ? undefined : platform().processes?.();
  let apart = processes?.always ?? false;
  for (;;) {
    const turn = await queue.turn(ticket, stop);
    if (!turn) return undefined;
    let workspace: ProcessPlace | undefined;
    try {
      if (system) workspace = await system.openWorkspace();
      while (!stop.aborted && !turn.evicted.aborted) {
        const thread = apart ? processes!.start(draftOf(request)?.file) : await takeThread();
        if (stop.aborted || turn.evicted.aborted) {
          releaseThread(thread);
          break;
        }
        const order: Order = {
          job,
          request: within ? { ...request, ...within(turn.cores) } : request,
          control: sharedMemory ? newControl() : undefined,
          workspace: workspace?.directory,
          parameters: platform().parameters?.(),
          movable: processes && !apart,
        };
        const value = await supervise(thread, order, supervision, turn, workspace);
        if (value === OUTGROWN) apart = true;
        else if (!turn.evicted.aborted) return value as ValueOf<Name> | undefined;
      }
    } finally {
      turn.leave();
      workspace?.close();
    }
  }
}

function supervise(
  thread: Thread,
  order: Order,
  { stop, onEvent }: Supervision,
  turn: Turn,
  workspace?: ProcessPlace,
): Promise<unknown> {
  const { control } = order;
  return new Promise((resolve, reject: (error: unknown) => void) => {
    let handled = Promise.resolve();
    let grace: ReturnType<typeof setTimeout> | undefined;
    let over = false;

    const end = (reusable: boolean, keepTurn: boolean = false): void => {
      if (over) return;
      over = true;
      if (reusable) releaseThread(thread);
      else discardThread(thread);
      // A slow reader of the last events keeps nobody waiting.
      if (!keepTurn) turn.leave();
    };
    const settle = (outcome: () => void): void => {
      end(false);
      clearTimeout(grace);
      stop.removeEventListener('abort', onStop);
      turn.evicted.removeEventListener('abort', onEvicted);
      outcome();
    };
    const fail = (error: unknown): void => settle(() => reject(error));
    const inTurn = (step: () => void | Promise<void>): void => {
      handled = handled.then(step);
      handled.catch(fail);
    };
    const wake = (slot: number, change: number): void => {
      if (thread.wake) thread.wake(slot, change);
      else if (control) wakeSlot(control, slot, change);
    };

    const onStop = (): void => {
      wake(SLOT.stop, 1);
      workspace?.kill();
      // A job that cannot be told to stop has nothing more to hand in.
      grace = setTimeout(() => settle(() => resolve(undefined)), control ? GRACE_MS : 0);
    };
    const onEvicted = (): void => {
      end(false);
      inTurn(() => settle(() => resolve(undefined)));
    };
    const onMessage = (message: WorkerMessage): void => {
      if (message.type === 'done' || message.type === 'failed') {
        end(message.type === 'done' ? message.reusable : message.code === 'input' || message.code === 'usage');
        if (message.type === 'done') inTurn(() => settle(() => resolve(message.value)));
        else inTurn(() => fail(new NValueError(message.code, message.message)));
      } else if (message.type === 'outgrown') {
        end(false, true);
        inTurn(() => settle(() => resolve(OUTGROWN)));
      } else if (message.type === 'ready') {
        turn.ready();
      } else if (message.type === 'run') {
        inTurn(async () => {
          if (!stop.aborted) await workspace!.run(message.argv, message.outputFile);
          wake(SLOT.processDone, 1);
        });
      } else {
        inTurn(() => onEvent?.(message));
        if (message.type === 'stream') inTurn(() => wake(SLOT.unread, -1));
      }
    };

    // The signal that stopped the call may have ended the job's process too.
    const onError = (error: NValueError): void => (stop.aborted ? settle(() => resolve(undefined)) : fail(error));

    thread.listen({ onMessage, onError });
    stop.addEventListener('abort', onStop, { once: true });
    turn.evicted.addEventListener('abort', onEvicted);
    try {
      thread.post(order);
    } catch (error) {
      fail(new NValueError('input', `the input must be plain data: ${(error as Error).message}`));
    }
  });
}
