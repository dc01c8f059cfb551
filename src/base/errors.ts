/**
 * - `input`: a file or model that cannot be read as it stands
 * - `usage`: options that make no sense, alone or together
 * - `limit`: well formed, but past a stated limit
 * - `unsupported`: well formed, but uses something that is not implemented
 * - `solver`: an external solver crashed or gave a wrong answer
 * - `internal`: a fault in this package
 */
export type ErrorCode = 'input' | 'usage' | 'limit' | 'unsupported' | 'solver' | 'internal';

export class NValueError extends Error {
  override readonly name: string = 'NValueError';

  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }
}

/** Runs `work`, which may be async, and starts the message of any refusal with `place`. */
export function at<T>(place: string | (() => string), work: () => T): T {
  const rethrow = (error: unknown): never => {
    if (!(error instanceof NValueError) || error.code === 'internal') throw error;
    throw new NValueError(error.code, `${typeof place === 'string' ? place : place()}: ${error.message}`);
  };
  try {
    const value = work();
    return value instanceof Promise ? (value.catch(rethrow) as T) : value;
  } catch (error) {
    return rethrow(error);
  }
}

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: 'no such file or directory',
  EACCES: 'permission denied',
  EISDIR: 'it is a directory',
  ENOTDIR: 'a part of the path is not a directory',
  EEXIST: 'a part of the path is not a directory',
  ENOSPC: 'no space left on the device',
};

export function fileError(action: string, path: string, error: unknown): NValueError {
  const { code = '', message } = error as Error & { code?: string };
  return new NValueError('input', `${path}: cannot ${action}: ${SYSTEM_CAUSES[code] ?? message}`);
}

export function outOfHeap(): NValueError {
  return new NValueError('limit', "out of memory; raise Node's heap with NODE_OPTIONS=--max-old-space-size=MEGABYTES");
}

/** Anything that was thrown, as one of our errors. An engine's refusal of memory is a limit, and no fault of ours. */
export function classified(error: unknown): NValueError {
  if (error instanceof NValueError) return error;
  const { name, message = String(error) } = Object(error) as Partial<Error>;
  if (name === 'ClauseLimitError') return new NValueError('limit', `${message} (--max-clauses)`);
  if (name !== 'RangeError') return new NValueError('internal', message);
  if (/WebAssembly.*memory/i.test(message)) {
    const remedy = 'raise "ulimit -v", or set NODE_OPTIONS=--disable-wasm-trap-handler';
    return new NValueError('limit', `out of memory for WebAssembly; if addresses are limited, ${remedy}`);
  }
  const isFull = /allocation failed|out of memory|maximum size exceeded|invalid string length/i.test(message);
  return isFull ? new NValueError('limit', `out of memory: ${message}`) : new NValueError('internal', message);
}

/** A user's text or value, short and on one line, for a message. */
export function quote(value: unknown): string {
  let text: string;
  try {
    text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? String(value));
  } catch {
    text = `a ${typeof value}`;
  }
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

/** 1,234,567. Not `toLocaleString`, whose first call costs more than a small solve. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}
