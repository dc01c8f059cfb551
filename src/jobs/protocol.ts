/** What passes between the main thread and a worker. */
import type { Assistance } from '../auto/assistance.js';
import type { ErrorCode } from '../base/errors.js';
import type { Output } from '../model/problem.js';
import type { Finding } from '../search/findings.js';
import type { Ledger } from './ledger.js';

/** Slots of the Int32Array that both threads share. A worker in a synchronous search can read nothing else. */
export const SLOT = { stop: 0, unread: 1, processDone: 2 } as const;

/** The file in a workspace that holds the last `ProcessOutcome`, as JSON. Not every host lets a busy worker take a message. */
export const OUTCOME_FILE = 'outcome.json';

export function newControl(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * Object.keys(SLOT).length));
}

export function wake(control: Int32Array, slot: number, change: number): void {
  Atomics.add(control, slot, change);
  Atomics.notify(control, slot);
}

/** What a result is put together from. */
export interface Outline {
  names: readonly string[];
  sense?: 'minimize' | 'maximize';
  labels?: readonly string[];
  hasUsed: boolean;
  /** Whether the input was a formula. */
  isCnf: boolean;
  /** The sum of the domains' sizes. */
  values: number;
}

/** What `explain` adds to an UNSATISFIABLE result. */
export interface Explained {
  /** The indexes of constraints that cannot hold together, within `atMost` and `atLeast`. */
  conflict?: number[];
  /** Whether they could with any one left out. It is false if the work was stopped before that was known. */
  conflictMinimal?: boolean;
  /** The same in words, as lines of text. */
  explanation?: string[];
}

export type JobEvent =
  | Finding
  | { type: 'outline'; outline: Outline }
  | { type: 'ledger'; ledger: Ledger }
  | { type: 'outputs'; outputs: readonly Output[]; lists: boolean }
  | { type: 'conflict'; explained: Explained }
  | { type: 'warning' | 'note'; message: string }
  | { type: 'help'; assistance: Assistance }
  | { type: 'stream'; data: unknown };

export interface Order {
  job: string;
  request: unknown;
  /** Absent where threads cannot share memory. */
  control?: Int32Array;
  workspace?: string;
  /** Changes to the table of base/parameters.ts. */
  parameters?: string;
  /** Whether the worker may answer `outgrown`, to have the job started afresh in a process of its own. */
  movable?: boolean;
}

/** A file that the main thread has opened for a job. */
export interface Draft {
  file: number;
  path: string;
}

/** The part of a request that says where its export or its proof goes. */
export function draftOf(request: unknown): Draft | undefined {
  const { file, proof } = request as { file?: number; proof?: Draft };
  return file === undefined ? proof : (request as Draft);
}

export type WorkerMessage =
  | JobEvent
  | { type: 'ready' }
  | { type: 'outgrown' }
  | { type: 'run'; argv: readonly string[]; outputFile: string }
  | { type: 'done'; value: unknown; reusable: boolean }
  | { type: 'failed'; code: ErrorCode; message: string };
