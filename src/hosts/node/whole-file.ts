import { closeSync, openSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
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

/**
 * The file appears whole or not at all: `write` fills a neighbour, which then takes its name. If `keep` says no, or
 * anything fails, an existing file stays as it was. A device or pipe, such as /dev/null, is written directly.
 */
export async function writeWhole<T>(
  path: string,
  write: (file: number, draft: string) => T | Promise<T>,
  keep: (value: T) => boolean = (): boolean => true,
): Promise<T> {
  const existing = attempt(path, () => statSync(path, { throwIfNoEntry: false }));
  const direct = existing !== undefined && !existing.isFile();
  const target = existing?.isFile() ? realpathSync(path) : path;
  const draft = direct ? path : join(dirname(target), `.nvalue-${process.pid}-${serial++}.tmp`);
  attempt(path, () => makeFolder(dirname(target)));
  const cleanUp = await guard(() => void (direct || rmSync(draft, { force: true })));
  let file: number | undefined;
  try {
    file = attempt(path, () => openSync(draft, 'w'));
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
