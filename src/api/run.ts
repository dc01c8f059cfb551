/** One library call's clock: its time-out and signal, its progress, and the standard input that it may wait for. */
import type { ProblemSource } from '../formats/read.js';
import type { Source } from '../formats/source.js';
import type { JobEvent } from '../jobs/protocol.js';
import { runJob, type Supervision } from '../hosts/supervisor.js';
import type { JobName, RequestOf, ValueOf } from '../jobs/table.js';
import { NValueError, outOfHeap, quote } from '../base/errors.js';
import { SMALL_BYTES } from '../base/room.js';
import { platform, systemFor } from '../hosts/platform.js';
import { isGenerated } from '../problems/index.js';
import type { Model } from '../model/model.js';
import type { Progress, RunOptions } from './options.js';

/** A path (`-` is standard input), or a file's contents. */
export type File = string | Uint8Array;

/** A model, a file, or a generated problem such as `queens:8`. */
export type Input = Model | File;

const TICK_MS = 250;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

interface RunSettings extends RunOptions {
  verbose?: boolean;
  /** For a caller that keeps its own count of calls: the jobs never wait in the queue. */
  immediate?: boolean;
}

/** These only read, and report nothing but their value. */
const REPEATABLE: readonly JobName[] = ['check', 'columns', 'decode', 'propagate'];

/** What it takes to name a solution and print it, for each variable and each used value. */
const ANSWER_BYTES = { variable: 320, used: 250 } as const;

/** Nothing can stand in for the caller's own heap, so an answer that would exhaust it is refused. */
export function requireHeap(bytes: number): void {
  if (bytes > SMALL_BYTES && bytes > (platform().heapBytes?.() ?? Infinity)) throw outOfHeap();
}

export class Run {
  readonly #controller: AbortController = new AbortController();
  readonly #start: number = performance.now();
  readonly #progress: Omit<Progress, 'elapsedMs'> = { phase: 'reading' };
  #failure?: { error: unknown };
  readonly #warned: Set<string> = new Set();
  #stdinTaken: boolean = false;

  private constructor(private readonly options: RunSettings) {}

  static async with<T>(options: RunSettings, work: (run: Run) => Promise<T>): Promise<T> {
    const run = new Run(options);
    const { timeout = Infinity, signal, onProgress } = options;
    const stop = (): void => run.stop();
    const timer = 1000 * timeout < LONGEST_TIMER_MS ? setTimeout(stop, 1000 * timeout) : undefined;
    const ticker = onProgress && setInterval(() => run.update({}), TICK_MS);
    signal?.addEventListener('abort', stop);
    if (signal?.aborted || timeout === 0) stop();
    try {
      const value: T = await work(run);
      if (run.#failure) throw run.#failure.error;
      return value;
    } finally {
      run.stop();
      clearTimeout(timer);
      clearInterval(ticker);
      signal?.removeEventListener('abort', stop);
    }
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  get stopped(): boolean {
    return this.#controller.signal.aborted;
  }

  stop(): void {
    this.#controller.abort();
  }

  update(change: Partial<Progress>, note?: string): void {
    try {
      Object.assign(this.#progress, change);
      this.options.onProgress?.({
        ...this.#progress,
        elapsedMs: performance.now() - this.#start,
        ...(note && { note }),
      });
    } catch (error) {
      // This may run from a timer, where a throw would end the program instead of the call.
      this.fail(error);
    }
  }

  /** Stops the work, and makes the call reject. */
  fail(error: unknown): void {
    this.#failure ??= { error };
    this.stop();
  }

  async file(file: File, role: string): Promise<Source> {
    if (file instanceof Uint8Array) return { name: role, bytes: file };
    if (typeof file !== 'string') throw new NValueError('usage', `the ${role} must be a path or a Uint8Array`);
    if (file === '-') {
      if (this.#stdinTaken) throw new NValueError('usage', 'only one argument can be standard input');
      this.#stdinTaken = true;
    }
    return systemFor(`reading the ${role} from ${quote(file)}, and not from a Uint8Array,`).open(file, this.signal);
  }

  async input(input: unknown, role: string = 'model'): Promise<ProblemSource> {
    if (typeof input === 'string' && !platform().system && isGenerated(input)) return { name: input };
    return typeof input === 'string' || input instanceof Uint8Array
      ? this.file(input, role)
      : { name: role, model: input };
  }

  job<Name extends JobName>(
    job: Name,
    request: RequestOf<Name>,
    {
      onEvent,
      admission = REPEATABLE.includes(job) ? 'repeatable' : 'once',
      ...settings
    }: Omit<Supervision, 'stop'> = {},
  ): Promise<ValueOf<Name> | undefined> {
    const dispatch = (event: JobEvent): void | Promise<void> => {
      if (event.type === 'solution')
        requireHeap(ANSWER_BYTES.variable * event.values.length + ANSWER_BYTES.used * (event.used?.length ?? 0));
      // A call may read its input more than once.
      if (event.type === 'warning' && !this.#warned.has(event.message)) {
        this.#warned.add(event.message);
        this.options.onWarning?.(event.message);
      }
      if (event.type === 'note' && this.options.verbose) this.update({}, event.message);
      if (event.type === 'phase') this.update({ phase: event.phase });
      // The first thread reports for all, and ends the others through their board.
      if (event.type === 'help')
        this.job('assist', event.assistance, { admission: 'second' }).catch((error: unknown) => this.fail(error));
      return onEvent?.(event);
    };
    return runJob(job, request, {
      ...settings,
      stop: this.#controller.signal,
      onEvent: dispatch,
      admission: this.options.immediate ? 'immediate' : admission,
    });
  }

  /** For work that has no partial answer. */
  async wholeJob<Name extends JobName>(
    job: Name,
    request: RequestOf<Name>,
    onEvent?: Supervision['onEvent'],
  ): Promise<ValueOf<Name>> {
    const value: ValueOf<Name> | undefined = await this.job(job, request, { onEvent });
    if (value !== undefined) return value;
    const cause = this.options.signal?.aborted ? 'stopped' : `--timeout ${this.options.timeout} ran out`;
    throw new NValueError('limit', `${cause} before the work was done`);
  }
}
