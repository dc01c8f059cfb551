import { closeSync, constants, openSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { guard } from './cleanup.js';
import { makeFolder } from './folder.js';
import { fileError, NValueError } from '../../base/errors.js';

let serial = 0;

function attempt<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw fileError('write', path, error);
  }
}

export function refuseOverwrite(input: unknown, output: string): void {
  const identity = (path: string): string | undefined => {
    try {
      const stats = statSync(path);
      return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
    } catch {
      return undefined;
    }
  };
  if (typeof input === 'string' && identity(input) && identity(input) === identity(output)) {
    throw new NValueError('usage', `${output}: this is the input file, and writing to it would lose it`);
  }
}

const READER_POLL_MS = 20;

/** Opens a pipe once it has a reader. A plain open would wait for that too, but deaf to signals and time-outs. */
async function openPipe(path: string, stop?: AbortSignal): Promise<number> {
  while (!stop?.aborted) {
    try {
      const probe = openSync(path, constants.O_WRONLY | constants.O_NONBLOCK);
      // Writes must wait for the reader, which the probe's would not.
      const file = openSync(path, 'w');
      closeSync(probe);
      return file;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENXIO') throw fileError('write', path, error);
    }
    await new Promise((done) => setTimeout(done, READER_POLL_MS));
  }
  throw new NValueError('limit', `${path}: stopped before the pipe had a reader`);
}

/**
 * The file appears whole or not at all: `write` fills a neighbour, which then takes its name. If `keep` says no, or
 * anything fails, an existing file stays as it was. A device or pipe, such as /dev/null, is written directly.
 */
export async function writeWhole<T>(
  path: string,
  write: (file: number, draft: string) => T | Promise<T>,
  keep: (value: T) => boolean = (): boolean => true,
  stop?: AbortSignal,
): Promise<T> {
  const existing = attempt(path, () => statSync(path, { throwIfNoEntry: false }));
  const direct = existing !== undefined && !existing.isFile();
  const target = existing?.isFile() ? realpathSync(path) : path;
  const draft = direct ? path : join(dirname(target), `.nvalue-${process.pid}-${serial++}.tmp`);
  attempt(path, () => makeFolder(dirname(target)));
  const cleanUp = await guard(() => void (direct || rmSync(draft, { force: true })));
  let file: number | undefined;
  try {
    file = existing?.isFIFO() ? await openPipe(path, stop) : attempt(path, () => openSync(draft, 'w'));
    const value: T = await write(file, draft);
    closeSync(file);
    file = undefined;
    if (!direct && keep(value)) attempt(path, () => renameSync(draft, target));
    return value;
  } finally {
    if (file !== undefined) closeSync(file);
    cleanUp();
  }
}
