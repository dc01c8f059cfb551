/** What a host hands the public functions, on the caller's thread. A worker's side of it is base/runtime.ts. */
import { NValueError } from '../base/errors.js';
import { notHere } from '../base/runtime.js';
import type { Source } from '../formats/source.js';
import type { Order, WorkerMessage } from '../jobs/protocol.js';

export interface Platform {
  cores: number;
  /** Without it, a stop terminates the worker, a stream never waits for its reader, and `auto` has one thread. */
  sharedMemory: boolean;
  /** The most that the caller's heap may hold, where that is known. */
  heapBytes?(): number;
  /** Changes to the table of base/parameters.ts, for each job from now on. */
  parameters?(): string | undefined;
  startThread(): Thread | Promise<Thread>;
  /** Undefined where a thread cannot be given a process of its own. */
  processes?(): Processes | undefined;
  /** Absent where there are no files and no processes. */
  system?: System;
}

export interface Processes {
  /** Whether even a small job needs one. */
  always: boolean;
  /** A thread for one job, which may write to the open `file`. */
  start(file?: number): Thread;
}

export interface ThreadListener {
  onMessage(message: WorkerMessage): void;
  /** The thread has died, or could not start. */
  onError(error: NValueError): void;
}

export interface Thread {
  post(order: Order): void;
  /** Only a thread in another process has this, in place of the order's `control`. */
  wake?(slot: number, change: number): void;
  /** Replaces the listener. */
  listen(listener: ThreadListener | undefined): void;
  /** Whether the thread keeps the program from ending. */
  keepAlive?(on: boolean): void;
  terminate(): void;
}

export interface System {
  /** A source that a worker can read any number of times. `-` is standard input. */
  open(path: string, stop: AbortSignal): Promise<Source>;
  refuseOverwrite(input: unknown, output: string): void;
  /** The file appears whole, if `keep` agrees, or not at all. `stop` ends the wait for a pipe's reader. */
  writeWhole<T>(
    path: string,
    write: (file: number, draft: string) => T | Promise<T>,
    keep?: (value: T) => boolean,
    stop?: AbortSignal,
  ): Promise<T>;
  openWorkspace(): Promise<ProcessPlace>;
}

/** An external solver's directory and process. */
export interface ProcessPlace {
  directory: string;
  /** How it ended is left in the directory, for the worker's `Port` to read. */
  run(argv: readonly string[], outputFile: string): Promise<void>;
  kill(): void;
  close(): void;
}

let current: Platform | undefined;

export function usePlatform(given: Platform): void {
  current = given;
}

export function platform(): Platform {
  if (!current) throw new NValueError('internal', 'no host has called usePlatform');
  return current;
}

/** Refuses `what` by name where there is none. */
export function systemFor(what: string, need: Parameters<typeof notHere>[1] = 'a file system'): System {
  const { system } = platform();
  if (!system) throw notHere(what, need);
  return system;
}
