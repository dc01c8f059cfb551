import { closeSync, fstatSync, openSync, readSync, writeFileSync } from 'node:fs';
import { getEnvironmentData } from 'node:worker_threads';
import type { Highs } from 'highs';
import { fileError, NValueError } from '../../base/errors.js';
import { HEAP_BYTES, needRoom, Outgrown } from '../../base/room.js';
import type { Runtime } from '../../base/runtime.js';
import { PastLimit } from '../../formats/codecs/bytes.js';
import { tooLarge } from '../../formats/source.js';
import { assetBytes, assetModule } from './assets.js';

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => object;
};

/** @internal */
export const nodeRuntime: Runtime = {
  cadical: compileCadical,
  highs: loadHighs,
  minisat: async () => assetModule('logic-solver/minisat.js'),
  gunzip,
  system: {
    read: fileChunks,
    write: (file, bytes) => writeFileSync(file, bytes),
    isPlainFile: (file) => fstatSync(file).isFile(),
    externalSolver: async (command, context) => (await import('./external.js')).createExternal(command, context),
  },
};

async function compileCadical(): Promise<object> {
  // By default V8 starts optimising CaDiCaL at once, and a small solve then waits for that before it can exit. It also
  // validates the functions that are never called. Flags are the whole process's, so they are set only where the process
  // is our own command, and this late because V8 refuses a code cache under other flags. Bun has no V8.
  if (getEnvironmentData('nvalue-command') && !process.versions.bun)
    process.getBuiltinModule('node:v8').setFlagsFromString('--wasm-tiering-budget=20000000 --wasm-lazy-validation');
  return new WebAssembly.Module(assetBytes('cadical-wasm/cadical.wasm'));
}

function loadHighs(): Promise<Highs> {
  const compiled = new WebAssembly.Module(assetBytes('highs/runtime'));
  return assetModule<(options: object) => Promise<Highs>>('highs')({
    instantiateWasm: (imports: object, ready: (instance: object) => void) =>
      ready(new WebAssembly.Instance(compiled, imports)),
  });
}

async function gunzip(bytes: Uint8Array, limit: number): Promise<Uint8Array> {
  const { gunzipSync } = await import('node:zlib');
  try {
    return gunzipSync(bytes, { maxOutputLength: limit });
  } catch (error) {
    throw error instanceof RangeError ? new PastLimit() : error;
  }
}

function* fileChunks(path: string, chunkBytes: number, limit: number): Generator<Uint8Array> {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    const length = fstatSync(file).size;
    if (length > limit) throw tooLarge(path, limit);
    needRoom(HEAP_BYTES.character * length);
    for (let size = chunkBytes, total = 0; size === chunkBytes;) {
      const chunk = Buffer.allocUnsafe(chunkBytes);
      size = fill(chunk, file);
      total += size;
      if (total > limit) throw tooLarge(path, limit);
      yield chunk.subarray(0, size);
    }
  } catch (error) {
    throw error instanceof NValueError || error instanceof Outgrown ? error : fileError('read', path, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** Gives the number of bytes read, which is short only at the file's end. */
function fill(chunk: Uint8Array, file: number): number {
  let size = 0;
  for (let read = 1; read > 0 && size < chunk.length; size += read)
    read = readSync(file, chunk, size, chunk.length - size, null);
  return size;
}
